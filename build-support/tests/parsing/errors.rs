//! What users are told of their texts.

use spinney::{Error, ExpectedKind, SyntaxError};
use spinney_build::Grammar;

use crate::common::{bare, engines, grammar};

fn language() -> Grammar {
    grammar(
        r#"context-free syntax Id "=" E -> S  Id -> E  Num -> E  Text -> E  "[" {E ","}* "]" -> E  "(" E ")" -> E
        lexical syntax "\"" ~[\"\n]* "\"" -> Text  "/*" ~[\*]* "*/" -> LAYOUT  "nil" -> Id {reject}
        context-free restrictions LAYOUT? -/- [\/].[\*]"#,
    )
}

/// The error, which both engines must agree on.
fn syntax_error(grammar: &Grammar, text: &str) -> SyntaxError {
    let [lr, gll] = engines(grammar).map(|parser| match parser.parse(text) {
        Err(Error::Syntax(error)) => error,
        other => panic!("{other:?}"),
    });
    assert_eq!(lr.to_string(), gll.to_string());
    lr
}

#[test]
fn syntax_errors_show_their_place() {
    let texts = [
        "a = [1, 2)",
        "a = [(1), [2]\n",
        "a = [1\n b]",
        "a = \"b\nc\"",
        "a = /* b\n",
        "a = nil",
        "a =\t\"語語\"\u{a0}",
        "a = \u{1b}[2J",
        "",
    ];
    insta::assert_snapshot!(texts.map(|text| syntax_error(&language(), text).to_string()).join("\n\n"));
}

#[test]
fn syntax_errors_are_data() {
    let error = syntax_error(&language(), "/*é*/\r\nb = [ )");
    assert_eq!(
        (error.position().line(), error.position().column(), error.span(), error.found()),
        (2, 7, 14..15, Some(")"))
    );
    let expected: Vec<_> = error.expected().iter().map(|expected| (expected.kind(), expected.name())).collect();
    assert_eq!(expected[..3], [(ExpectedKind::Sort, "E"), (ExpectedKind::Token, "Id"), (ExpectedKind::Token, "Num")]);
    assert_eq!(error.opened_at().map(|position| position.column()), Some(5));
}

#[test]
fn a_refused_carriage_return_is_named() {
    let error = syntax_error(&bare(r#"context-free syntax "a" "\n" -> S"#), "a\r\n");
    assert_eq!(error.message(), r#"expected "\n", found a carriage return (U+000D)"#);
}

#[test]
fn abandoned_readings_are_listed_on_request() {
    let parser =
        grammar(r#"context-free syntax A Id "!" -> S  B Id Id "?" -> S  "." -> A  "." -> B"#).parser().unwrap();
    let Err(Error::Syntax(error)) = parser.with_dead_ends().parse(". a b;") else { panic!() };
    let ends: Vec<_> =
        error.dead_ends().iter().map(|end| (end.position().column(), end.expected()[0].name())).collect();
    assert_eq!((error.position().column(), ends), (6, vec![(5, "\"!\"")]));
}

#[test]
fn ambiguities_show_readings_and_a_remedy() {
    let operators = grammar("context-free syntax Id -> S\nS \"+\" S -> S\nS \"*\" S -> S\n\"(\" S \")\" -> S");
    let cases = [
        (&operators, "(a) * (a + b + c)"),
        (&operators, "a + b * c"),
        (&grammar("context-free syntax Num -> S\n\"if\" S -> S\n\"if\" S \"else\" S -> S"), "if if 1 else 2"),
        (&bare("context-free syntax Id+ -> S lexical syntax [a-z]+ -> Id"), "ab"),
        (&grammar("context-free syntax Id -> S\n\"nil\" -> S"), "nil"),
        (&grammar("context-free syntax A -> S  B -> S\nId -> A\nId -> B"), "a"),
        (&grammar("context-free syntax Id -> S\nS \"!\"? -> S"), "a"),
    ];
    let shown = cases.map(|(grammar, text)| {
        let [lr, gll] = engines(grammar).map(|parser| parser.parse(text).unwrap_err().to_string());
        assert_eq!(lr, gll);
        lr
    });
    insta::assert_snapshot!(shown.join("\n\n"));
}
