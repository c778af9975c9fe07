//! How far a reject reaches under priorities.

use spinney_build::Grammar;

use crate::common::{bare, check, grammar, warnings};

/// `&(a)` is an address and a call of `&`. The reject is for the two of them.
const ADDRESSES: &str = r#"context-free syntax
    Id -> S  "(" S ")" -> S {cons("Group")}  "&" S -> S {cons("Address")}  "&" "(" Id ")" -> S {cons("Call")}
    "&" "(" S ")" -> S {reject}"#;
const POSTFIX: &str = r#"S "?" -> S {cons("Try")}"#;
const ADDRESS: &str = r#"Address(Group("a"))"#;

fn with(productions: &str, priorities: &str) -> Grammar {
    grammar(&format!("{ADDRESSES} {productions} context-free priorities {priorities}"))
}

#[test]
fn a_reject_spares_what_is_outranked_as_a_first_child() {
    let grammar = with(POSTFIX, r#"S "?" -> S > "&" S -> S"#);
    check(&grammar, &[("&(a)", &[ADDRESS]), ("&(a)?", &[r#"Address(Try(Group("a")))"#])]);
}

#[test]
fn an_outranked_reject_reaches_only_its_like() {
    check(&with(POSTFIX, r#"S "?" -> S > {"&" S -> S  "&" "(" S ")" -> S}"#), &[("&(a)", &[r#"Call("a")"#])]);
    check(&with(POSTFIX, r#"S "?" -> S > "&" "(" S ")" -> S"#), &[("&(a)", &[ADDRESS, r#"Call("a")"#])]);
}

#[test]
fn the_left_recursion_may_be_indirect() {
    check(&with(r#"T "?" -> S  S -> T"#, r#"T "?" -> S > "&" S -> S"#), &[("&(a)", &[ADDRESS])]);
    check(&with(r#"S "?" -> T  T -> S"#, r#"S "?" -> T > "&" S -> S"#), &[("&(a)", &[ADDRESS])]);
}

#[test]
fn other_bans_leave_a_reject_its_whole_sort() {
    check(&with(r#""-" S -> S"#, r#""-" S -> S > "&" S -> S"#), &[("&(a)", &[])]);
    check(&with(r#"S "+" S -> S"#, r#"S "+" S -> S <2> > "&" S -> S"#), &[("&(a)", &[])]);
    check(&with(r#"S "?" -> T  "[" T "]" -> S"#, r#"S "?" -> T > "&" S -> S"#), &[("&(a)", &[])]);
}

#[test]
fn it_is_the_same_inside_a_token() {
    let grammar = bare(
        r#"lexical syntax "a" -> S  "b" -> S  "-" S -> S  S "?" -> S  "-" "a" -> S {reject}  "b" -> S {reject}
        lexical priorities S "?" -> S > "-" S -> S"#,
    );
    check(&grammar, &[("-a", &[r#""-a""#]), ("b", &[]), ("-b", &[])]);
}

#[test]
fn only_a_production_that_may_match_the_same_text_gets_a_warning() {
    let productions = format!(r#"{POSTFIX}  "*" S -> S  Num -> S  "nil" -> S {{reject}}"#);
    let warnings = with(&productions, r#"S "?" -> S > {"&" S -> S  "*" S -> S}"#).check().unwrap();
    let messages: Vec<&str> = warnings.iter().map(|warning| warning.message()).collect();
    assert_eq!(messages, [r#"this reject does not reach `"&" S -> S`"#]);
}

#[test]
fn rejects_on_too_many_levels_are_an_error() {
    let levels: Vec<String> =
        (0..40).map(|level| format!(r#"{{S "{level}" -> S  "{level}" -> S {{reject}}}}"#)).collect();
    let error = bare(&format!("context-free priorities {}", levels.join(" > "))).parser().unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), "limit");
}

#[test]
fn a_reject_that_needs_its_own_sort_removes_what_it_would_match() {
    let all = bare(r#"context-free syntax "a" -> S  S -> S {reject}"#);
    check(&all, &[("a", &[])]);
    assert!(warnings(&all).contains(&"circular-reject"));
    // `b` is a `B` without the help of `S`, and `a` is one only with it.
    let detour = r#"context-free syntax
        "a" -> S {cons("A")}  "b" -> S {cons("B")}  "c" "c" -> S {cons("C")}  "b" -> B  S "!"? -> B  B -> S {reject}"#;
    check(&bare(detour), &[("a", &[]), ("b", &[]), ("cc", &[])]);
    let longer =
        bare(r#"context-free syntax "a" -> S {cons("A")}  S "a" -> S {cons("More")}  S "a" "a" -> S {reject}"#);
    check(&longer, &[("aa", &["More(A())"]), ("aaa", &[])]);
    assert_eq!(warnings(&longer), [""; 0]);
}
