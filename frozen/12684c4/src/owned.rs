//! The owned syntax tree of a user's grammar, and trees that own their text.

use std::sync::Arc;

use spinney::{Error, Lexeme, Limit, OwnedTree, Separated, Span};

use crate::statements::ast::visit::{self, Visit};
use crate::statements::ast::visit_mut::{self, VisitMut};
use crate::statements::ast::{self, Atom, Exp, Program, Statement};
use crate::statements::{self, starts};

pub fn run() {
    building();
    visiting();
    serialising();
    owning();
}

fn name(text: &str) -> Exp {
    Atom::name(text).into()
}

fn building() {
    let built = Program::new(vec![
        Statement::r#let(true, "x", Some(Exp::add(name("a"), Exp::Atom(Atom::nil())))),
        Statement::compare(Separated::new(vec![name("x"), name("y")], "<=".into())),
        Statement::table(vec![("k".into(), '7')]),
    ]);
    let parsed = ast::parse_program("let mut x = (a) + nil; compare x <= y; table k: 7;").unwrap();
    assert_eq!(parsed, built);
    let Statement::Let { is_mutable, name, value, span } = &parsed.statements[0] else { panic!() };
    assert_eq!((*is_mutable, name.as_str(), name.span().range(), span.range()), (true, "x", 8..9, 0..22));
    assert_eq!(value.as_ref().map(|value| value.span().range()), Some(12..21));
    let Statement::Compare { operands: Separated { items, separators }, .. } = &parsed.statements[1] else { panic!() };
    assert_eq!((items.len(), &*separators[0]), (2, "<="));
    assert_eq!(Span::from(1..2), Span::default());

    let tree = statements::parse("print a + b + c;").unwrap();
    assert_eq!(tree.root().to_ast_within(2).unwrap_err().limit(), Limit::Depth);
    assert!(tree.root().to_ast().is_ok());
    assert!(matches!(ast::parse("print"), Err(Error::Syntax(_))));
}

fn visiting() {
    struct Names<'ast>(Vec<&'ast str>);
    impl<'ast> Visit<'ast> for Names<'ast> {
        fn visit_exp(&mut self, node: &'ast Exp) {
            self.0.push("exp");
            visit::visit_exp(self, node);
        }
        fn visit_identifier(&mut self, token: &'ast Lexeme) {
            self.0.push(token);
        }
    }
    struct Shout;
    impl VisitMut for Shout {
        fn visit_atom_mut(&mut self, node: &mut Atom) {
            visit_mut::visit_atom_mut(self, node);
        }
        fn visit_identifier_mut(&mut self, token: &mut Lexeme) {
            *token = token.to_uppercase().into();
        }
    }
    let mut program = ast::parse("let x = a + b;").unwrap();
    Shout.visit_program_mut(&mut program);
    let mut names = Names(Vec::new());
    names.visit_program(&program);
    assert_eq!(names.0, ["X", "exp", "exp", "A", "exp", "B"]);
}

fn serialising() {
    let stored =
        r#"{"statements":[{"Print":{"exp":{"Atom":{"Name":{"name":"a","span":[6,7]}}},"span":[0,8]}}],"span":[0,8]}"#;
    let program = ast::parse("print a;").unwrap();
    assert_eq!(serde_json::to_string(&program).unwrap(), stored);
    assert_eq!(serde_json::from_str::<Program>(stored).unwrap(), program);
    assert_eq!(serde_json::from_str::<Atom>(r#"{"Name":{"name":"a"}}"#).unwrap(), Atom::name("a"));
    let separated = r#"{"items":["a","b"],"separators":["<"]}"#;
    assert_eq!(serde_json::from_str::<Separated<Lexeme, Lexeme>>(separated).unwrap().items, ["a", "b"]);
}

fn owning() {
    let parser = statements::parser();
    let tree: OwnedTree<starts::Program> = parser.parse_owned(String::from("print a;")).unwrap();
    let tree = std::thread::spawn(move || tree).join().unwrap();
    assert_eq!((tree.text(), tree.root().span()), ("print a;", 0..8));
    let borrowed = parser.parse("print a;").unwrap();
    assert_eq!(serde_json::to_value(&tree).unwrap(), serde_json::to_value(&borrowed).unwrap());
    assert_eq!(tree.clone().untyped().to_aterm(), borrowed.into_owned().to_aterm());
    assert_eq!(tree.root_node().span(), 0..8);
    assert_eq!((tree.pieces().count(), tree.pieces_with_comments().count(), tree.comments().count()), (4, 4, 0));
    assert!(tree.walk().count() > 0 && tree.node_at(6).is_some());
    assert_eq!(tree.descendants::<statements::Atom>().count(), 1);
    assert!(parser.parse_owned(Arc::<str>::from("print")).is_err());
    let (tree, errors) = parser.parse_recovering("print a").unwrap().into_owned();
    assert!(errors.len() == 1 && tree.root_node().has_errors());
}
