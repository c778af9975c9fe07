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
fn a_neighbouring_fault_does_not_count_against_a_repair() {
    assert_eq!(repair(&parser(), "a = (1 2 3 4);"), (vec![8, 10, 12], String::new(), r#"","","",""#.into(), 0));
    assert_eq!(repair(&parser(), "a = 1 b = 2 c = 3 d = 4;").2, r#"";"";"";""#);
}

#[test]
fn a_closer_too_many_is_dropped_and_no_opener_is_invented() {
    assert_eq!(repair(&parser(), "a = (1, 2));"), (vec![11], ")".into(), String::new(), 0));
}

#[test]
fn indentation_says_where_a_closer_belongs() {
    let parser = grammar(r#"context-free syntax Item* -> S  Id ";" -> Item  Id "{" Item* "}" -> Item {cons("B")}"#);
    let parser = parser.parser().unwrap();
    let many = "  x;\n".repeat(50);
    let whole = format!("a {{\n  b {{\n    c;\n  }}\n{many}}}\nd {{\n{many}}}\n");
    let unclosed = whole.replacen("\n  }", "", 1);
    let recovered = parser.parse_recovering(&unclosed).unwrap();
    assert_eq!(recovered.tree().to_aterm(), parser.parse(&whole).unwrap().to_aterm());
    let [spinney::Error::Syntax(error)] = recovered.errors() else { panic!("{recovered:?}") };
    assert_eq!(error.missing().map(|(literal, at)| (literal.name(), at.line())), Some((r#""}""#, 3)));
}

#[test]
fn any_text_gets_a_tree_that_holds_all_of_it() {
    let (parser, mut rng) = (parser(), fastrand::Rng::with_seed(0));
    let pieces = ["a", "=", "1", ";", "(", ")", ",", "{", "}", "\n", "\n  ", " ", "%", "é", "a = 1;"];
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..24)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        assert_eq!(repair(&parser, &text).0.is_empty(), parser.parse(&text).is_ok(), "{text:?}");
    }
}

#[test]
fn an_ambiguity_is_reported_and_passed() {
    let parser = grammar(r#"context-free syntax {E ";"}* -> S  Id -> E  E "+" E -> E"#).parser().unwrap();
    let recovered = parser.parse_recovering("a + b + c; d; e; f ?").unwrap();
    assert!(matches!(recovered.errors(), [spinney::Error::Ambiguity(_), spinney::Error::Syntax(_)]));
}

/// There are more errors than sprints, and the first is further from the start than a repair can reach.
#[test]
fn errors_far_apart_are_repaired_as_they_are_alone() {
    let parser = parser();
    let whole = |count| "a = (1, (2), {b});\n".repeat(count);
    let text = whole(4000) + &format!("b = (1 2);\n{}", whole(150)).repeat(70);
    assert_eq!(repair(&parser, &text), (vec![8; 70], String::new(), r#"",""#.repeat(70), 4000 + 70 * 150));
}

#[test]
fn an_ambiguity_before_a_far_error_is_reported_once() {
    let sections = r#"context-free syntax (E ";")* -> S  Num -> E  E "+" E -> E"#;
    let parser = grammar(sections).parser().unwrap();
    let text = format!("1 + 2 + 3;{}", " 12345;".repeat(300)).repeat(40);
    let text = format!("{text} 1 2; {text}");
    let recovered = parser.parse_recovering(&text).unwrap();
    let is_ambiguity = recovered.errors().iter().map(|error| matches!(error, spinney::Error::Ambiguity(_)));
    assert_eq!(is_ambiguity.collect::<Vec<_>>(), [vec![true; 40], vec![false], vec![true; 40]].concat());
    assert_eq!(recovered.tree().pieces().map(|piece| piece.text()).collect::<String>(), text);
}

#[test]
fn a_slip_in_every_line_gets_the_same_repair_each_time() {
    let parser = parser();
    for (line, skipped, missing) in
        [("a = (1;\n", "", r#"")""#), ("a = ((1\n", "", r#"")"")"";""#), ("a = = 1;\n", "=", "")]
    {
        let (errors, all_skipped, all_missing, _) = repair(&parser, &line.repeat(300));
        assert_eq!((errors.len(), all_skipped, all_missing), (300, skipped.repeat(300), missing.repeat(300)), "{line}");
    }
}

#[test]
fn a_leaf_that_lost_its_end_in_every_line_leaves_each_line_a_statement() {
    let text = "a = {{{x;\n".repeat(300);
    let parser = parser();
    let recovered = parser.parse_recovering(&text).unwrap();
    let statements = recovered.tree().walk().nodes().filter(|node| node.constructor() == Some("Set"));
    assert_eq!((recovered.errors().len(), statements.count()), (300, 300));
}

#[test]
fn a_repair_that_has_been_right_is_not_made_where_it_does_not_fit() {
    let text = "a = 1\n".repeat(40) + "b = (2\nc = 3;\n" + &"a = 1\n".repeat(40);
    let missing = [r#"";""#.repeat(40), r#"")"";""#.to_owned(), r#"";""#.repeat(40)].concat();
    assert_eq!(repair(&parser(), &text).2, missing);
}

#[test]
fn the_errors_before_a_limit_can_be_had() {
    let parser = parser().with_limits(spinney::Limits::new().memory(1 << 20));
    let mut errors = Vec::new();
    let error = parser.parse_recovering_partly(&"a = (1;\n".repeat(10_000), &mut errors).unwrap_err();
    assert!(matches!(error, spinney::Error::Limit(_)), "{error}");
    let lines: Vec<usize> = errors.iter().map(|error| error.position().unwrap().line()).collect();
    assert_eq!(lines, (1..=500).collect::<Vec<_>>());
}
