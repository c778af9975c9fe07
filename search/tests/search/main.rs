//! Searches and rewrites through the public API.

mod finding;
mod notations;
mod operators;
mod patterns;
mod rewriting;
mod rules;
mod scale;

use std::sync::LazyLock;

use spinney_build::Grammar;
use spinney_grammars::{bibtex, go, json, lua, python314};
use spinney_search::{Language, Pattern};

static PYTHON: LazyLock<Language> = LazyLock::new(|| Language::new(python314::parser()));
static GO: LazyLock<Language> = LazyLock::new(|| Language::new(go::parser()));
static LUA: LazyLock<Language> = LazyLock::new(|| Language::new(lua::parser()));
static JSON: LazyLock<Language> = LazyLock::new(|| Language::new(json::parser()));
static BIBTEX: LazyLock<Language> = LazyLock::new(|| Language::new(bibtex::parser()));

fn language_of(grammar: &str) -> Language {
    Language::new(Grammar::from_text(grammar).parser().unwrap())
}

/// Each match, and then its holes: `f(a) A=a`.
fn matches_of(language: &Language, pattern: &Pattern, text: &str) -> Vec<String> {
    let tree = language.parser().parse(text).unwrap();
    let show = |found: &spinney_search::Match<'_>| {
        found.holes().fold(found.text().to_owned(), |shown, (name, hole)| format!("{shown} {name}={}", hole.text()))
    };
    pattern.find(&tree).unwrap().iter().map(show).collect()
}

/// A case is a pattern, a text, and its matches.
#[track_caller]
fn finds(language: &Language, cases: &[(&str, &str, &[&str])]) {
    let mut faults = String::new();
    for &(pattern, text, expected) in cases {
        let found = language.pattern(pattern).map(|own| matches_of(language, &own, text));
        if !found.as_ref().is_ok_and(|found| found == expected) {
            faults += &format!("\n{pattern:?} in {text:?}\n  gives {found:?}\n  not      {expected:?}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// The new text, and after it a `!` for each match that was left alone.
fn rewritten(language: &Language, pattern: &str, replacement: &str, text: &str) -> String {
    let rewrite = match language.pattern(pattern).and_then(|pattern| pattern.replace_with(replacement)) {
        Ok(rewrite) => rewrite,
        Err(error) => return error.to_string(),
    };
    let result = rewrite.apply(text).unwrap();
    let mut edits = spinney::Edits::new(text);
    result.changes().for_each(|(span, new)| edits.replace(span, new));
    assert_eq!(edits.apply().unwrap(), result.text());
    format!("{}{}", result.text(), "!".repeat(result.left_alone().len()))
}

/// A case is a pattern, a replacement, a text, and what becomes of it.
#[track_caller]
fn rewrites(language: &Language, cases: &[[&str; 4]]) {
    let mut faults = String::new();
    for &[pattern, replacement, text, expected] in cases {
        let found = rewritten(language, pattern, replacement, text);
        if found != expected {
            faults += &format!("\n{pattern:?} to {replacement:?} in {text:?}\n  gives {found:?}\n  not   {expected:?}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// A Go file with these statements.
fn in_go(statements: &str) -> String {
    format!("package p\nfunc f() {{\n{statements}\n}}\n")
}
