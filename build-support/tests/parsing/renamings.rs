//! Renamings of whole productions.

use spinney_build::Grammar;

use crate::common::{check, warnings};

const TERMS: &str = r#"module Terms exports
    context-free syntax "1" -> T {cons("One")}  T "*" T -> T {left, cons("Mul")}  T "+" T -> T {left, cons("Add")}
    context-free priorities T "*" T -> T > T "+" T -> T"#;

/// `Main` imports `Middle`, which imports `Terms`, each with its renamings.
fn renaming(inner: &str, outer: &str) -> Grammar {
    Grammar::from_text(format!("module Main imports Middle[{outer}] exports context-free start-symbols S"))
        .include_text(format!("module Middle imports Terms[T => S  {inner}]"))
        .include_text(TERMS)
}

#[test]
fn it_matches_as_written_and_priorities_follow() {
    let grammar = renaming("", r#"T "+" T -> T {cons("Add"), left} => S "or" S -> S {cons("Or"), right}"#);
    check(&grammar, &[("1or1*1or1", &["Or(One(),Or(Mul(One(),One()),One()))"]), ("1+1", &[])]);
    assert_eq!(warnings(&grammar), [""; 0]);
}

#[test]
fn one_that_matches_nothing_does_nothing_and_gets_a_warning() {
    for from in [r#"T "+" T -> T"#, r#"T "+" T -> T {left}"#, r#"S "+" S -> S {left, cons("Add")}"#] {
        let grammar = renaming("", &format!(r#"{from} => S "or" S -> S"#));
        check(&grammar, &[("1+1", &["Add(One(),One())"]), ("1or1", &[])]);
        assert_eq!(warnings(&grammar), ["unused-renaming"]);
    }
}

#[test]
fn only_outer_imports_touch_the_replacement() {
    check(&renaming("", r#""1" -> T {cons("One")} => "2" -> T"#), &[("1", &[]), ("2", &[])]);
    let inner = r#""1" -> T {cons("One")} => "2" -> U {cons("Two")}"#;
    check(&renaming(inner, "U => S"), &[("2", &["Two()"])]);
    check(&renaming(inner, r#""2" -> U {cons("Two")} => "3" -> S"#), &[("2", &[]), ("3", &["()"])]);
}
