//! What users are told of their texts.

use spinney::{Error, ExpectedKind, SyntaxError};
use spinney_build::Grammar;

use crate::common::{bare, both_errors, engines, grammar, refusal};

fn language() -> Grammar {
    grammar(
        r#"context-free syntax Id "=" E -> S  Id -> E  Num -> E  Text -> E  "[" {E ","}* "]" -> E  "(" E ")" -> E
        lexical syntax "\"" ~[\"\n]* "\"" -> Text  "/*" ~[\*]* "*/" -> LAYOUT  "nil" -> Id {reject}
        context-free restrictions LAYOUT? -/- [\/].[\*]"#,
    )
}

/// The LR engine's error. The GLL engine must agree on all but the missing literal, which it does not look for.
fn syntax_error(grammar: &Grammar, text: &str) -> SyntaxError {
    let [lr, gll] = both_errors(grammar, text);
    assert_eq!((lr.expected(), lr.opened_at()), (gll.expected(), gll.opened_at()));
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
    insta::assert_snapshot!(texts.map(|text| format!("{:#}", syntax_error(&language(), text))).join("\n\n"));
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
    assert_eq!(error.message(), "expected a line end, found a carriage return (U+000D)");
}

fn statements() -> Grammar {
    grammar(
        r#"context-free syntax Statement* -> S  E ";" -> Statement  "{" Statement* "}" -> Statement
        Id -> E  E Index -> E {cons("Index")}  "[" E "]" -> Index  E "(" {E Comma}* ")" -> E {cons("Call")}
        E "+" E -> E {cons("Add"), left}  E "*" E -> E {cons("Mul"), left}  E "=" E -> E {cons("Set"), right}
        lexical syntax [\,] -> Comma
        context-free priorities {E.Index E.Call} <0> > E.Mul > E.Add > E.Set"#,
    )
}

#[test]
fn messages_lead_with_what_lets_the_text_go_on() {
    let texts = ["a = b\nc;", "f(a, b;", "f(a b);", "a[b + c;", "{\n  a;\nb;\n", "a = ;", "f(a;\ng(b));"];
    insta::assert_snapshot!(texts.map(|text| syntax_error(&statements(), text).to_string()).join("\n\n"));
    let error = syntax_error(&statements(), "a = b\nc;");
    assert_eq!(error.missing().map(|(literal, at)| (literal.name(), at.offset())), Some((r#"";""#, 5)));
    assert!(error.expected().iter().any(|expected| expected.name() == r#""*""#));
}

#[test]
fn the_declaration_that_refuses_a_text_is_named() {
    let operators = |priorities: &str| {
        grammar(&format!(
            r#"context-free syntax Id -> S
            S "^" S -> S {{cons("Power"), right}}
            "-" S -> S {{cons("Minus")}}
            S "<" S -> S {{cons("Less"), non-assoc}}
            S "[" S "]" -> S {{cons("Index")}}
            S "!" -> S {{cons("Bang")}}
            S "." "f" -> S {{cons("Field")}}
            S "." "m" "()" -> S {{cons("Call")}}
            context-free priorities {priorities}"#
        ))
    };
    let words = grammar(
        r#"context-free syntax "let" Id -> S  Zero -> S  "?" Id -> S {-/- "!"}  S "!" -> S
        lexical syntax "let" -> Id {reject}  "0" -> Zero
        lexical restrictions "let" -/- [a-z]  Zero -/- [0-9]"#,
    );
    let cases = [
        (operators("S.Power > S.Minus"), "a ^ - b"),
        (operators("S.Power > S.Minus"), "a < b < c"),
        (operators("S.Index > S.Power"), "a[b ^ c]"),
        (operators("S.Index > S.Bang"), "a![b]"),
        (operators("S.Field > S.Call"), "a.m().f"),
        (words.clone(), "let let"),
        (words.clone(), "letx"),
        (words.clone(), "01"),
        (words, "? a !"),
    ];
    let causes = cases.map(|(grammar, text)| {
        let [lr, gll] = both_errors(&grammar, text);
        assert_eq!(lr.cause(), gll.cause(), "{text}");
        format!("{text}\n  {}\n  {}", lr.message(), lr.cause().expect(text))
    });
    insta::assert_snapshot!(causes.join("\n"));
    for text in ["a ^ ^ b", "- a ^ b c", "a ^ b ^ c d"] {
        let errors = both_errors(&operators("S.Power > S.Minus"), text);
        assert_eq!(errors.each_ref().map(spinney::SyntaxError::cause), [None; 2], "{text}");
    }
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
fn ambiguities_show_their_readings() {
    let operators = grammar("context-free syntax Id -> S\nS \"+\" S -> S\nS \"*\" S -> S\n\"(\" S \")\" -> S");
    let cases = [
        (&operators, "(a) * (a + b + c)"),
        (&operators, "a + b * c"),
        (&grammar("context-free syntax Num -> S\n\"if\" S -> S\n\"if\" S \"else\" S -> S"), "if if 1 else 2"),
        (&bare("context-free syntax Id+ -> S lexical syntax [a-z]+ -> Id"), "ab"),
        (&grammar("context-free syntax Id -> S\n\"nil\" -> S"), "nil"),
        (&grammar("context-free syntax A -> S  B -> S\nId -> A\nId -> B"), "a"),
        (&grammar("context-free syntax Id -> S\nS \"!\"? -> S"), "a"),
        (
            &grammar(
                "context-free syntax \"{\" T \"}\" -> S\nId \"!\"? -> T\nW \"!\"? -> T\nlexical syntax \"a!\" -> W",
            ),
            "{ a! }",
        ),
    ];
    let shown = cases.map(|(grammar, text)| {
        let [lr, gll] = engines(grammar).map(|parser| format!("{:#}", parser.parse(text).unwrap_err()));
        assert_eq!(lr, gll);
        lr
    });
    insta::assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn both_engines_blame_the_token_that_ends_a_rejected_phrase() {
    let grammar = bare(r#"context-free syntax "a" -> S  "a" "b" -> S  "a" "b" -> S {reject}"#);
    assert_eq!(refusal(&grammar, "ab"), "1:2: `b` cannot stand here");
    for error in both_errors(&grammar, "ab") {
        assert!(error.cause().unwrap().starts_with("this is no S, because of the reject"), "{error}");
    }
}

#[test]
fn an_error_inside_an_instance_is_worded_without_it() {
    let productions = r#"context-free syntax
        Parens[[E]] -> S  "n" -> E  E "+" E -> E {left}  E "*" E -> E {left}
        context-free priorities E "*" E -> E > E "+" E -> E"#;
    let text = format!("module Main imports common/Combinators exports context-free start-symbols S {productions}");
    let grammar = Grammar::from_text(text);
    for input in ["(n+n", "(n+n*)", "(nn"] {
        let [lr, gll] = both_errors(&grammar, input);
        assert_eq!(lr.found(), gll.found());
    }
}
