//! Tokens and layout that a scanner cannot follow. They cost only where they stand.

use spinney::Parser;
use spinney_build::Grammar;
use spinney_compiler::Purpose;

use crate::common::{WORDS, bare, both_errors, check, engines, forked_bytes, grammar};

fn words(layout: &str) -> Grammar {
    bare(&format!(
        r#"context-free syntax T* -> S  Id -> T  "/" "!" -> T  lexical syntax [\ \n] -> LAYOUT {layout}{WORDS}"#
    ))
}

fn among_words(hard: &str) -> String {
    format!("{0}{hard}{0}", "some more words\n".repeat(300))
}

fn nest(depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", "{".repeat(depth), "}".repeat(depth))
}

#[track_caller]
fn assert_local(grammar: &Grammar, hard: &str) {
    let ([lr, gll], text) = (engines(grammar), among_words(hard));
    assert_eq!(lr.parse(&text).unwrap().to_aterm(), gll.parse(&text).unwrap().to_aterm());
    let mut tables = grammar.analyze(Purpose::Parsing).unwrap().tables().unwrap();
    tables.automata.truncate(1);
    assert!(Parser::from_tables(tables).unwrap().parse(&text).is_ok(), "it needs the second automaton");
    assert!(forked_bytes(grammar, &text) < hard.len() + 20);
}

fn braces() -> Grammar {
    grammar(r#"context-free syntax (Id | Group)* -> S  lexical syntax "{" (~[\{\}] | Group)* "}" -> Group"#)
}

#[test]
fn a_deep_token_costs_only_itself() {
    for depth in [12, 13, 500] {
        assert_local(&braces(), &nest(depth, "é {} x"));
    }
}

#[test]
fn a_deep_comment_costs_only_itself() {
    let comments = words(r#""{" (~[\{\}] | C)* "}" -> C  C -> LAYOUT  context-free restrictions LAYOUT? -/- [\ \n\{]"#);
    assert_local(&comments, &format!("{} {{}}", nest(40, "note")));
}

#[test]
fn a_reject_that_starts_with_its_own_sort_costs_only_its_comments() {
    let comments = words(
        r##""#" [a-z]* [\n] -> LAYOUT  "#" Raw -> LAYOUT
            "<" ">" -> Raw  "<" Raw ">" -> Raw  "<" Raw ">" ">" -> Raw  Raw ~[]* ">" -> Raw {reject}
            context-free restrictions LAYOUT? -/- [\ \n\#]"##,
    );
    assert_local(&comments, "#note\n");
    assert_local(&comments, "#<<>>");
    check(&comments, &[("a #<<>> b", &[r#"["a","b"]"#]), ("a #<<>>> b", &[])]);
}

#[test]
fn layout_that_can_end_before_a_comment_too_costs_only_there() {
    let comments = words(r#""/" [\!\*] [a-z]* "*/" -> LAYOUT  context-free restrictions LAYOUT? -/- [\ \n]"#);
    assert_local(&comments, "/!note*/ ");
    assert_local(&comments, "/! ");
}

#[test]
fn rejects_and_restrictions_hold_at_any_depth() {
    let groups = grammar(
        r#"context-free syntax Group -> S
           lexical syntax "{" (Letter | Group)* "}" -> Group  [a-z] -> Letter  "{no}" -> Group {reject}
           lexical restrictions Letter -/- [z]"#,
    );
    let good = nest(30, "yes");
    check(&groups, &[(&good, &[&format!("{good:?}")]), (&nest(30, "no"), &[]), (&nest(30, "az"), &[])]);
}

#[test]
fn a_shallow_token_is_found_where_a_deep_one_starts() {
    let both = grammar(
        r#"context-free syntax Group -> S {cons("Group")}  Opens "!" -> S {cons("Opens")}
           lexical syntax "{" Group? "}" -> Group  [\{]+ -> Opens"#,
    );
    let opens = "{".repeat(30);
    check(&both, &[(&format!("{opens}!"), &[&format!("Opens({opens:?})")])]);
}

#[test]
fn an_error_in_a_deep_token_lies_where_it_goes_wrong() {
    let text = format!("a {}", &nest(30, "x")[..50]);
    assert_eq!(both_errors(&braces(), &text)[0].span(), text.len()..text.len());
}

#[test]
fn a_text_that_is_all_deep_tokens_is_parsed_too() {
    let text = nest(20, &"x".repeat(200)).repeat(600);
    let parser = braces().parser().unwrap();
    assert_eq!(parser.parse(&text).unwrap().to_aterm().matches(',').count(), 599);
}
