//! Recovery from syntax errors.

use spinney::{NodeKind, Parser};

use crate::common::grammar;

fn parser() -> Parser {
    let sections = r#"context-free syntax Statement* -> S  Id "=" E ";" -> Statement {cons("Set")}
        Num -> E  Text -> E  "(" {E ","}+ ")" -> E  lexical syntax "{" (~[\{\}] | Text)* "}" -> Text"#;
    grammar(sections).parser().unwrap()
}

/// The columns of the errors, the skipped text, the missing tokens, and the number of whole statements.
fn repair(parser: &Parser, text: &str) -> (Vec<usize>, String, String, usize) {
    let recovered = parser.parse_recovering(text).unwrap();
    let nodes = || recovered.tree().walk().nodes();
    assert_eq!(recovered.tree().pieces().map(|piece| piece.text()).collect::<String>(), text);
    (
        recovered.errors().iter().map(|error| error.position().unwrap().column()).collect(),
        nodes().filter(|node| node.kind() == NodeKind::Error).map(|node| node.text()).collect(),
        nodes().filter(|node| node.is_missing()).map(|node| node.sort()).collect(),
        nodes().filter(|node| node.constructor() == Some("Set") && !node.has_errors()).count(),
    )
}

#[test]
fn each_error_gets_the_smallest_repair() {
    let parser = parser();
    assert_eq!(repair(&parser, "a = 1;"), (vec![], String::new(), String::new(), 1));
    assert_eq!(repair(&parser, "a = 1 b = 2; c = 3; d = = 4; e = 5;"), (vec![7, 25], "=".into(), r#"";""#.into(), 3));
    assert_eq!(repair(&parser, "a = 1; b = ((2"), (vec![15], String::new(), r#"")"")"";""#.into(), 1));
    assert_eq!(repair(&parser, "% ? % a = 1; b = 2;"), (vec![1], "% ? %".into(), String::new(), 2));
}

#[test]
fn skipping_to_the_end_is_no_repair_while_text_can_be_read() {
    assert_eq!(repair(&parser(), "a = % % 1; b = 2; c = 3; ) )").3, 2);
}

#[test]
fn skipping_ends_at_a_synchronising_token() {
    let text = "a = % % % b = 1; c = 2; d = 3;";
    assert_eq!(repair(&parser(), text).1, "% % %");
    assert_eq!(repair(&parser().with_synchronizers([";"]).unwrap(), text).1, "% % % b = 1");
    assert!(parser().with_synchronizers(["%"]).is_err());
}

#[test]
fn a_token_that_lost_its_end_does_not_swallow_the_rest() {
    for broken in ["a = {{x;", "a = {{{{{{{{{{{{{{{{x;"] {
        assert_eq!(repair(&parser(), &format!("{broken}{}", " b = {y};".repeat(100))).3, 100);
    }
}

#[test]
fn an_ambiguity_is_reported_and_passed() {
    let parser = grammar(r#"context-free syntax {E ";"}* -> S  Id -> E  E "+" E -> E"#).parser().unwrap();
    let recovered = parser.parse_recovering("a + b + c; d; e; f ?").unwrap();
    assert!(matches!(recovered.errors(), [spinney::Error::Ambiguity(_), spinney::Error::Syntax(_)]));
}
