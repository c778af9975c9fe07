//! `spinney-build` at run time.

use spinney::Parser;
use spinney_build::{Compiled, Diagnostic, Engine, Grammar, Lexer, Location, Lookahead, Rule, Rules, Symbol};

use crate::SUMS;

pub fn run() {
    options();
    diagnostics();
    rules();
}

#[track_caller]
fn reads(grammar: Grammar, text: &str, tree: &str) {
    assert_eq!(grammar.parser().unwrap().parse(text).unwrap().to_aterm(), tree);
}

fn options() {
    let importing = |module: &str| Grammar::from_text(format!("module Main imports {module}"));
    reads(importing("Sums").include_text(SUMS), "a", r#"Name("a")"#);
    reads(importing("Calc").include("sdf"), "1", r#"Number("1")"#);
    reads(importing("Json").libraries_of("."), "null", "Null()");
    reads(Grammar::from_text(format!("definition {SUMS} module Other")).module("Sums"), "a", r#"Name("a")"#);
    reads(Grammar::new("sdf/Json.sdf").start("Member"), r#""":true"#, r#"Member("\"\"",True())"#);
    reads(Grammar::from_text("list -> item list | item"), "item item", r#"list("item",list("item"))"#);
    let calc = || Grammar::new("sdf/Calc.sdf").encoding("latin2").max_states(1000);
    for lookahead in [Lookahead::Lr0, Lookahead::Slr, Lookahead::Lalr, Lookahead::Lr1] {
        reads(calc().engine(Engine::Glr).lookahead(lookahead), "-1", r#"Neg(Number("1"))"#);
    }
    reads(calc().lexer(Lexer::Generated), "-1", r#"Neg(Number("1"))"#);

    let compiled: Compiled = calc().compile().unwrap();
    assert!(compiled.warnings().iter().all(|warning| !warning.is_error()));
    assert!(Parser::from_bytes(compiled.bytes()).unwrap().parse("1").is_ok());
}

fn diagnostics() {
    let warnings: Vec<Diagnostic> = Grammar::from_text(SUMS).check().unwrap();
    let warning = warnings.iter().find(|warning| warning.kind() == "missing-priority").unwrap();
    assert!(!warning.is_error() && warning.colored().contains('\u{1b}'));
    assert!(warning.to_string().contains(warning.message()));

    let error = Grammar::from_text("module Main imports Absent").check().unwrap_err();
    let [error] = error.diagnostics() else { panic!() };
    assert!(error.is_error() && error.kind() == "missing-module" && error.remedy().is_some());
    let location: &Location = &error.locations()[0];
    assert_eq!((location.file(), location.span(), location.position().column()), ("grammar.sdf", 20..26, 21));
    assert!(error.to_string().contains(location.label()));
}

fn rules() {
    let (exp, name, literal) = (Symbol::sort("Exp"), Symbol::sort("Name"), Symbol::literal);
    let letter = Symbol::chars(['a'..='z']);
    let infix = |text, name| Rule::new("Exp", [exp.clone(), literal(text), exp.clone()]).constructor(name);
    let items = exp.clone().separated_by(literal(","), 0);
    let rules: Rules = Rules::new("Exp")
        .layout([' '..=' '])
        .rule(Rule::lexical("Name", [letter.clone().plus(), literal("'").star(), literal("!").optional()]))
        .rule(Rule::lexical("Name", [literal("no")]).reject())
        .not_followed_by(name.clone(), ['a'..='z'])
        .rule(Rule::new("Exp", [name]).avoid())
        .rule(Rule::new("Exp", [literal("nil")]).constructor("Nil").prefer())
        .rule(Rule::new("Exp", [literal("["), items, literal("]")]).constructor("List"))
        .rule(infix("^", "Pow").right())
        .rule(infix("+", "Add").left())
        .rule(infix("=", "Eq").non_assoc())
        .priority(&infix("^", "Pow"), &infix("+", "Add"))
        .priority(&infix("+", "Add"), &infix("=", "Eq"));
    reads(Grammar::from_rules(&rules), "[a + b'! ^ nil]", r#"List([Add("a",Pow("b'!",Nil()))])"#);
    let parser = Grammar::from_text(rules.to_string()).parser().unwrap();
    assert!(parser.parse("no").is_err() && parser.parse("a = b = c").is_err());
}
