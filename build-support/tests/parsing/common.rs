//! What the tests of this crate share.

use spinney::Parser;
use spinney::internal::{Event, Interval};
use spinney_build::{Engine, Grammar};

pub const LAYOUT: &str = r"
    lexical syntax [\ \t\n\r] -> LAYOUT
    context-free restrictions LAYOUT? -/- [\ \t\n\r]";
pub const WORDS: &str = r"
    lexical syntax [a-z]+ -> Id  [0-9]+ -> Num
    lexical restrictions Id -/- [a-z]  Num -/- [0-9]";

/// A module with these sections, and `S` as its start symbol.
pub fn bare(sections: &str) -> Grammar {
    Grammar::from_text(format!("module Main exports context-free start-symbols S\n{sections}"))
}

/// The same, with white space as layout, `Id` and `Num`.
pub fn grammar(sections: &str) -> Grammar {
    bare(&format!("{sections}{LAYOUT}{WORDS}"))
}

/// An SDF3 module with these sections, and with the same start symbol, layout and tokens.
pub fn sdf3(sections: &str) -> Grammar {
    Grammar::from_text(format!("module Main imports Tokens context-free start-symbols S\n{sections}"))
        .include_text(format!("module Tokens exports {LAYOUT}{WORDS}"))
}

/// An SDF3 module with these sections, `S` as its start symbol, and nothing else.
pub fn bare_sdf3(sections: &str) -> Grammar {
    Grammar::from_text(format!("module Main context-free start-symbols S\n{sections}"))
}

/// The kinds of a grammar's warnings, in the order of their places.
#[track_caller]
pub fn warnings(grammar: &Grammar) -> Vec<&'static str> {
    grammar.check().unwrap().iter().map(|warning| warning.kind()).collect()
}

/// A parser with each engine, loaded from table bytes.
pub fn engines(grammar: &Grammar) -> [Parser; 2] {
    [Engine::Glr, Engine::Gll]
        .map(|engine| Parser::from_bytes(grammar.clone().engine(engine).compile().unwrap().bytes()).unwrap())
}

/// Checks with both engines that each input has these trees, in any order.
#[track_caller]
pub fn check(grammar: &Grammar, cases: &[(&str, &[&str])]) {
    for (parser, engine) in engines(grammar).iter().zip(["GLR", "GLL"]) {
        for &(input, expected) in cases {
            let mut trees: Vec<String> = match parser.parse_forest(input) {
                Ok(forest) => forest.trees().map(|tree| tree.to_aterm()).collect(),
                Err(spinney::Error::Syntax(_)) => Vec::new(),
                Err(error) => panic!("{engine} on {input:?}: {error}"),
            };
            let mut expected = expected.to_vec();
            trees.sort();
            expected.sort_unstable();
            assert_eq!(trees, expected, "{engine} on {input:?}");
            match (parser.parse(input), &expected[..]) {
                (Ok(tree), [only]) => assert_eq!(tree.to_aterm(), *only, "{engine} on {input:?}"),
                (Err(spinney::Error::Syntax(_)), []) | (Err(spinney::Error::Ambiguity(_)), [_, _, ..]) => {}
                (other, _) => panic!("{engine} on {input:?}: `parse` gives {other:?}"),
            }
        }
    }
}

/// The error of each engine for an input. They must have the same place.
#[track_caller]
pub fn both_errors(grammar: &Grammar, input: &str) -> [spinney::SyntaxError; 2] {
    let [lr, gll] = engines(grammar).map(|parser| match parser.parse(input) {
        Err(spinney::Error::Syntax(error)) => error,
        other => panic!("{input:?} gives {other:?}"),
    });
    assert_eq!(lr.span(), gll.span(), "on {input:?}");
    [lr, gll]
}

/// The LR engine's error, with its place. Unless it names a missing literal, the GLL engine must have the same words.
#[track_caller]
pub fn refusal(grammar: &Grammar, input: &str) -> String {
    let [lr, gll] = both_errors(grammar, input);
    assert!(lr.missing().is_some() || lr.message() == gll.message(), "on {input:?}:\n{lr}\n{gll}");
    format!("{}: {}", lr.position(), lr.message())
}

/// The message of the first error in a grammar.
#[track_caller]
pub fn fault(grammar: &Grammar) -> String {
    let error = grammar.check().unwrap_err();
    error.diagnostics().iter().find(|diagnostic| diagnostic.is_error()).unwrap().message().to_owned()
}

/// How many stretches of a sentence have a conflict for the LR engine.
#[track_caller]
pub fn forks(grammar: &Grammar, input: &str) -> usize {
    let (count, [parser, _]) = (std::cell::Cell::new(0), engines(grammar));
    let observer = |_: &_, _: &_, event| count.set(count.get() + usize::from(matches!(event, Event::Halted { .. })));
    parser.observe(input, false, &observer).unwrap();
    count.get()
}

/// How many bytes of a sentence take the LR engine more than one stack, even though it looks ahead.
#[track_caller]
pub fn forked_bytes(grammar: &Grammar, input: &str) -> usize {
    let bytes = std::cell::Cell::new(0);
    let observer = |_: &_, _: &_, event| {
        if let Event::Forked { span: Interval { start, end }, .. } = event {
            bytes.update(|all| all + (end - start) as usize);
        }
    };
    grammar.parser().unwrap().observe(input, false, &observer).unwrap();
    bytes.get()
}
