//! The lexical options must do what a plain lexer does before a plain parser.

use fastrand::Rng;
use spinney::Parser;
use spinney_build::{Engine, Grammar};

const TOKENS: [&str; 14] = [
    r#""<""#,
    r#""<=""#,
    r#""<=<""#,
    r#""=" | "." | "==""#,
    r#""..""#,
    "[ab]+",
    "[ab] [ab01]*",
    "[01]+",
    r#"[01]+ "." [01]+"#,
    r#"[01]+ "."? "a" "="? [01]+"#,
    r#""0b" [01]+"#,
    r#""." [01]{2,3}"#,
    r#"[01] ("a"? [01])*"#,
    r#""b" [\<\=]"#,
];

fn engines(sections: &str) -> [Parser; 2] {
    let grammar = Grammar::from_text(format!("module Main context-free start-symbols S\n{sections}"));
    [Engine::Glr, Engine::Gll]
        .map(|engine| grammar.clone().engine(engine).parser().unwrap_or_else(|error| panic!("{error}")))
}

fn text(pieces: &[&str], rng: &mut Rng) -> String {
    (0..rng.usize(..8)).filter_map(|_| rng.choice(pieces).copied()).collect()
}

/// The longest token at each place; None if there is none.
fn cut<'a>(mut text: &'a str, token: &Parser) -> Option<Vec<&'a str>> {
    let mut words = Vec::new();
    while !text.trim_start().is_empty() {
        text = text.trim_start();
        let length = (1..=text.len()).rfind(|&length| token.parse_first(&text[..length]).is_ok())?;
        words.push(&text[..length]);
        text = &text[length..];
    }
    Some(words)
}

#[test]
fn texts_are_cut_as_by_a_lexer() {
    let mut accepted = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let chosen = rng.choose_multiple(TOKENS, 6);
        let sorts: String =
            chosen.iter().zip("AABBCD".chars()).map(|(token, sort)| format!("{sort} = {token}\n")).collect();
        let [token, _] = engines(&format!("context-free syntax S = A | B | C | D lexical syntax {sorts}"));
        let list = "lexical options longest-match context-free syntax S = (A | B | C | D)*";
        let parsers = engines(&format!("{list} lexical syntax LAYOUT = [\\ ] {sorts}"));
        for text in (0..150).map(|_| text(&["a", "b", "0", "1", "1", ".", "<", "=", " "], &mut rng)) {
            let expected = cut(&text, &token);
            accepted += usize::from(expected.is_some());
            for parser in &parsers {
                let forest = parser.parse_forest(&text).ok();
                assert_eq!(forest.is_some(), expected.is_some(), "{text:?} with\n{sorts}");
                for tree in forest.iter().flat_map(|forest| forest.trees().take(20)) {
                    let words = tree.pieces().filter(|piece| piece.leaf().is_some()).map(|piece| &text[piece.span()]);
                    assert_eq!(Some(words.collect()), expected, "{text:?} with\n{sorts}");
                }
            }
        }
    }
    assert!(accepted > 1500, "{accepted}");
}

/// Each production has a constructor, so the terms tell all.
fn random_productions(rng: &mut Rng) -> String {
    let symbols =
        [r#""x""#, r#""x""#, r#""+""#, r#""+""#, r#"";""#, r#"";""#, "T", "U", "T?", r#""x"*"#, r#"{U ";"}+"#];
    let mut productions = "S.Top = T \";\"\nT.X = \"x\"\nU.Plus = \"+\"\n".to_owned();
    for index in 0..5 {
        let body: Vec<&str> = (0..rng.usize(1..4)).filter_map(|_| rng.choice(symbols)).collect();
        let end = rng.choice(["\"+\"", "\"x\"", "\";\""]).unwrap_or_default();
        productions += &format!("{}.C{index} = {} {end}\n", ["T", "U"][index % 2], body.join(" "));
    }
    productions
}

/// The text with a `;` for each line end after an `x`.
fn with_semicolons(text: &str) -> String {
    let words = text.replace("/*\n*/", "\n").replace("/**/", "").replace(' ', "") + "\n";
    words.replace("x\n", "x;")
}

#[test]
fn terminators_are_those_that_a_lexer_would_insert() {
    let mut accepted = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let rest = format!("imports common/Comments context-free syntax {}", random_productions(&mut rng));
        let [plain, _] = engines(&rest);
        let parsers = engines(&format!("lexical options line-end: \";\" after \"x\" {rest}"));
        let count =
            |parser: &Parser, text: &str| parser.parse_forest(text).ok().map(|forest| forest.count().to_string());
        for text in (0..400).map(|_| text(&["x", "x", "x", "+", "+", ";", "\n", "\n", " ", "/**/", "/*\n*/"], &mut rng))
        {
            let expected = count(&plain, &with_semicolons(&text));
            accepted += usize::from(expected.is_some());
            for parser in &parsers {
                assert_eq!(count(parser, &text), expected, "{text:?} with\n{rest}");
            }
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
