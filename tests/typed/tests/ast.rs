//! The owned syntax trees. Users' programs depend on their names and types.

use std::collections::{HashMap, HashSet};

use spinney::{Error, Lexeme, Limit, Separated, Span};
use spinney_typed_tests::owned::ast::visit::{self, Visit};
use spinney_typed_tests::owned::ast::visit_mut::VisitMut;
use spinney_typed_tests::owned::ast::{Atom, Exp, Program, Statement};
use spinney_typed_tests::owned::{self, ast};
use spinney_typed_tests::{awkward, counted, nested};

fn name(text: &str) -> Exp {
    Atom::name(text).into()
}

fn sum(terms: usize) -> String {
    format!("print {};", vec!["a"; terms].join(" + "))
}

#[test]
fn a_parsed_tree_equals_one_built_by_hand() {
    let built = Program::new(vec![
        Statement::r#let(true, "x", Some(Exp::add(name("a"), name("b")))),
        Statement::compare(Separated { items: vec![name("x"), name("y")], separators: vec!["<=".into()] }),
        Statement::table(vec![("k".into(), '7')]),
    ]);
    let parsed = ast::parse("let mut x = ((a) + b); compare x <= y; table k: 7;").unwrap();
    assert_eq!(parsed, built);
    assert_eq!(HashSet::from([parsed.clone(), built]).len(), 1);
    assert_ne!(parsed, ast::parse("let mut x = a + b; compare x < y; table k: 7;").unwrap());
    let [Statement::Let { is_mutable: true, value: Some(Exp::Add { left, span, .. }), .. }, ..] =
        &parsed.statements[..]
    else {
        panic!()
    };
    assert!(matches!(&**left, Exp::Atom(Atom::Name { name, .. }) if name == "a" && name.span().range() == (14..15)));
    assert_eq!((span.range(), left.span().range(), parsed.span.range()), (13..20, 14..15, 0..50));
}

#[test]
fn tokens_of_any_length_keep_their_text() {
    for length in 1..50 {
        let word = "x".repeat(length);
        for text in [format!("print {word};"), format!("print {word};{}", " ".repeat(30))] {
            assert_eq!(ast::parse(&text).unwrap().statements, [Statement::print(name(&word))]);
        }
        assert_eq!(Lexeme::from("é".repeat(length)).chars().count(), length);
    }
}

#[test]
fn any_view_converts_and_so_does_a_repaired_tree() {
    let (tree, errors) = owned::parser().parse_recovering("print a + ; ? print (b + c;").unwrap().into_parts();
    assert_eq!(errors.len(), 3);
    let second = tree.descendants::<owned::Statement>().last().unwrap();
    assert_eq!(second.to_ast().unwrap(), Statement::print(Exp::add(name("b"), name("c"))));
    assert_eq!(tree.root().to_ast().unwrap().statements.len(), 2);
}

#[test]
fn visitors_reach_every_node_and_token_in_order() {
    #[derive(Default)]
    struct Names<'ast>(Vec<&'ast str>);
    impl<'ast> Visit<'ast> for Names<'ast> {
        fn visit_exp(&mut self, node: &'ast Exp) {
            self.0.push("exp");
            visit::visit_exp(self, node);
        }
        fn visit_identifier(&mut self, token: &'ast Lexeme) {
            self.0.push(token);
        }
        fn visit_relation(&mut self, token: &'ast Lexeme) {
            self.0.push(token);
        }
    }
    struct Shout;
    impl VisitMut for Shout {
        fn visit_identifier_mut(&mut self, token: &mut Lexeme) {
            *token = token.to_uppercase().into();
        }
    }
    let mut program = ast::parse("let x = a + b; compare c < d; table e: 1;").unwrap();
    Shout.visit_program_mut(&mut program);
    let mut names = Names::default();
    names.visit_program(&program);
    assert_eq!(names.0.join(" "), "X exp exp A exp B exp C < exp D E");
}

#[test]
fn serde_gives_nested_values_and_needs_no_spans() {
    let program = ast::parse("print a;").unwrap();
    let json = serde_json::to_string(&program.statements[0]).unwrap();
    assert_eq!(json, r#"{"Print":{"exp":{"Atom":{"Name":{"name":"a","span":[6,7]}}},"span":[0,8]}}"#);
    let read: Statement = serde_json::from_str(&json).unwrap();
    assert_eq!((&read, read.span().range()), (&program.statements[0], 0..8));
    assert_eq!(
        serde_json::from_str::<Atom>(r#"{"Name":{"name":"a"}}"#).unwrap(),
        Atom::Name { name: "a".into(), span: Span::default() }
    );
}

#[test]
fn serde_reads_and_refuses_what_derived_code_would() {
    #[derive(serde::Serialize, serde::Deserialize)]
    #[serde(rename = "Statement")]
    enum Derived {
        Let {
            is_mutable: bool,
            name: String,
            value: Option<ast::Exp>,
            #[serde(default)]
            span: Span,
        },
    }
    fn read_back<T: serde::Serialize + serde::de::DeserializeOwned>(json: &str) -> Result<String, usize> {
        serde_json::from_str::<T>(json)
            .map(|value| serde_json::to_string(&value).unwrap())
            .map_err(|error| error.column())
    }
    for json in [
        r#"{"Let": {"name": "a", "span": [1, 2], "value": {"Atom": {"Nil": {}}}, "is_mutable": true}}"#,
        r#"{"Let": {"is_mutable": true, "name": "a"}}"#,
        r#"{"Let": {"is_mutable": true, "unknown": [{}], "name": "a"}}"#,
        r#"{"Let": {"is_mutable": true}}"#,
        r#"{"Let": {"name": "a", "name": "b", "is_mutable": true}}"#,
        r#"{"Let": [true, "a", null, [1, 2]]}"#,
        r#"{"Let": [true, "a", null]}"#,
        r#"{"Let": [true, "a"]}"#,
        r#"{"Unknown": {}}"#,
        r#""Let""#,
    ] {
        assert_eq!(read_back::<Statement>(json), read_back::<Derived>(json), "{json}");
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    // The program, the statement and the last atom count too.
    assert!(ast::parse(&sum(253)).is_ok());
    for terms in [254, 300_000] {
        let Err(Error::Limit(error)) = ast::parse(&sum(terms)) else { panic!() };
        assert_eq!(error.limit(), Limit::Depth);
        assert!(error.to_string().contains(": the syntax tree is deeper than the depth limit of 256 nodes\n 1 | "));
    }
    let error = ast::parse(&format!("print a;\n{}", sum(254))).unwrap_err();
    assert_eq!(error.position().unwrap().to_string(), "2:11");
    assert_eq!(error.span(), Some(19..20));
    assert!(format!("{error:?}").ends_with("help: a view's `to_deep_ast` converts a tree of any depth"));
    assert!(owned::parse(&sum(300)).unwrap().root().to_ast_within(303).is_ok());
    assert_eq!(ast::parse(&sum(1).repeat(100_000)).unwrap().statements.len(), 100_000);
    let brackets = format!("print {}a{};", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(ast::parse(&brackets).unwrap(), ast::parse("print a;").unwrap());
}

#[test]
fn a_deep_tree_has_a_chain_of_any_length() {
    fn terms(exp: &Exp) -> usize {
        if let Exp::Add { left, .. } = exp { 1 + terms(left) } else { 1 }
    }
    let convert = |terms| owned::parse(&sum(terms)).unwrap().root().to_deep_ast().unwrap();
    for length in [3, 254, 50_000] {
        let mut program = convert(length);
        assert_eq!(HashSet::from([program.clone(), convert(length), convert(length + 1)]).len(), 2);
        assert_ne!(program, convert(length + 1));
        assert_eq!(format!("{program:#?}").matches("Add").count(), length - 1);
        assert_eq!(program.with(serde_json::to_string).unwrap().matches("Add").count(), length - 1);
        let Statement::Print { exp, .. } = &program.statements[0] else { panic!() };
        assert_eq!(program.with(|_| terms(exp)), length);
        program.with_mut(|program| program.statements.clear());
        assert_eq!(program, owned::parse("").unwrap().root().to_deep_ast().unwrap());
    }
}

#[test]
fn what_recovery_made_up_is_marked() {
    let recovered = owned::parser().parse_recovering("print a; let = b; print c d;").unwrap();
    let program = recovered.tree().root().to_ast().unwrap();
    let has_errors: Vec<bool> = program.statements.iter().map(|statement| statement.span().has_errors()).collect();
    assert_eq!(has_errors, [false, true, true]);
    let Statement::Let { name, value: Some(value), span, .. } = &program.statements[1] else { panic!() };
    assert!(name.is_missing() && !span.is_missing() && !value.span().has_errors());
    assert!(!ast::parse("").unwrap().span.is_missing());
}

#[test]
fn a_span_is_a_key_and_leads_to_its_node() {
    let tree = owned::parse("print (a + b);").unwrap();
    let program = tree.root().to_ast().unwrap();
    let Statement::Print { exp: sum @ Exp::Add { left, .. }, span } = &program.statements[0] else { panic!() };
    let Exp::Atom(Atom::Name { name, span: atom }) = &**left else { panic!() };
    // The first two have the same offsets, and so have the last two.
    let spans = [program.span, *span, sum.span(), *atom, name.span()];
    let table: HashMap<_, _> = spans.iter().map(|&span| (span.id().unwrap(), tree.node(span).unwrap())).collect();
    let sorts = spans.map(|span| table[&span.id().unwrap()].sort());
    assert_eq!(sorts, ["Program", "Statement", "Exp", "Atom", "Identifier"]);
    assert_eq!(tree.node(sum.span()).unwrap().text(), "a + b");
    assert_eq!(Span::from(0..14).id(), None);
    assert!(tree.node(Span::from(0..14)).is_none() && owned::parse("").unwrap().node(*atom).is_none());
}

#[test]
fn the_deepest_tree_fits_on_a_threads_default_stack() {
    let work = || {
        let program = ast::parse(&sum(253)).unwrap();
        assert_eq!(HashSet::from([program.clone(), program.clone()]).len(), 1);
        assert_eq!(format!("{program:#?}").matches("Add").count(), 252);
        assert_eq!(serde_json::to_string(&program).unwrap().matches("Add").count(), 252);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn awkward_names_and_unknown_instances_have_types_too() {
    use awkward::ast::{Box, BoxOrNatural, Option, Root};
    let Root::Option(Option { natural: None, natural_chars, box_or_natural, .. }) =
        awkward::ast::parse("some , 1 a y $box").unwrap()
    else {
        panic!()
    };
    assert_eq!(natural_chars, [("1".into(), 'a')]);
    assert_eq!(box_or_natural, BoxOrNatural::Box(Box::meta_var("$box")));
    assert_eq!(nested::ast::parse("!").unwrap(), nested::ast::Growing::bang());
}

#[test]
fn a_count_is_a_list_like_any_other() {
    use counted::ast::{Line, Lines};
    let names = |text: &str| text.split(' ').map(Lexeme::from).collect::<Vec<_>>();
    let few = |items, separators| Line::few(Separated { items, separators });
    let built = Lines::new(vec![
        Line::one(names("a")),
        Line::three(names("a b c")),
        few(names("a"), Vec::new()),
        few(names("a b"), names("->")),
        Line::many(names("a b c d")),
        few(Vec::new(), Vec::new()),
    ]);
    let text = "1 a\n3 a, b,\nc\n? a; ? a->b\n+ a b c d\n?";
    assert_eq!(counted::ast::parse(text).unwrap(), built);
    assert_eq!(counted::ast::parse(&counted::printer().print(&built).unwrap()).unwrap(), built);
    assert!(counted::printer().print(&Lines::new(vec![Line::three(names("a b"))])).is_err());
    let tree = counted::parse(text).unwrap();
    let counted::Lines::Lines(lines) = tree.root();
    let Some(counted::Line::Three(three)) = lines.lines().nth(1) else { panic!("{tree}") };
    assert_eq!(three.names().map(|name| name.to_string()).collect::<Vec<_>>(), ["a", "b", "c"]);
}
