//! `...`: tokens that end at their first closer.

use spinney_build::{Grammar, Lexer};

use crate::common::{check, engines, fault, grammar, refusal, sdf3, warnings};

/// A list of `T`, with these lexical productions.
fn tokens(productions: &str) -> Grammar {
    sdf3(&format!("context-free syntax S = T* lexical syntax {productions}"))
}

const LONG: &str = r#"T = "[" level:"="* "[" ... "]" level "]""#;

#[test]
fn a_token_ends_at_its_first_closer() {
    let comment = tokens(r#"T = "/*" ... "*/""#);
    check(&comment, &[("/**/ /* é **/", &[r#"["/**/","/* é **/"]"#]), ("/*/", &[]), ("/* */ */", &[])]);
    assert_eq!(warnings(&comment), ["unreachable-sort"; 2], "only `Id` and `Num` are amiss");
    let sdf2 = grammar(r#"context-free syntax T* -> S lexical syntax "<" ... 'end' -> T"#);
    check(&sdf2, &[("<enEnD <end", &[r#"["<enEnD","<end"]"#])]);
}

#[test]
fn a_closer_repeats_a_labelled_part_of_the_opener() {
    let cases: &[(&str, &[&str])] =
        &[("[[a]] [==[]]]=]]===]]==]", &[r#"["[[a]]","[==[]]]=]]===]]==]"]"#]), ("[=[a]]", &[]), ("[=a]=]", &[])];
    check(&tokens(LONG), cases);
    check(&tokens(LONG).lexer(Lexer::Generated), cases);
    let raw = tokens(r##"T = "b"? "r" hashes:"#"* "'" ... "'" hashes"##);
    check(&raw, &[("br#'a'b'# r''", &[r#"["br#'a'b'#","r''"]"#]), ("r#'a'##", &[])]);
}

#[test]
fn a_here_document_may_end_with_the_input() {
    let here = tokens(r#"T = "<<" tag:([A-Z] [A-Z0-9]*) ~[\n]* ... "\n" [\ ]* tag [\n\EOF]"#);
    check(&here, &[("<<E1 x\nE12\n E1\n<<A\nA", &[r#"["<<E1 x\nE12\n E1\n","<<A\nA"]"#]), ("<<A\nAB", &[])]);
}

#[test]
fn layout_may_have_enclosures() {
    let lua = sdf3(
        r#"context-free syntax S = Id*
           lexical syntax
             LAYOUT = "--" "[" level:"="* "[" ... "]" level "]"
             LAYOUT = "--" Rest
             Rest = ~[\n]*
             Rest = "[" "="* "[" ~[\n]* {reject}
           lexical restrictions Rest -/- ~[\n]
           context-free restrictions LAYOUT? -/- [\-].[\-]"#,
    );
    check(&lua, &[("a --[[ \n b ]] c --[= d \n e --[=[]=]--[[]]", &[r#"["a","c","e"]"#])]);
    assert_eq!(refusal(&lua, "a --[[ b\n c"), "2:3: expected the rest of the comment, found the end of the input");
}

#[test]
fn rejects_and_restrictions_hold() {
    let picky = tokens(r#"T = "<" ... ">"  T = "<no>" {reject} lexical restrictions T -/- [\<]"#);
    check(&picky, &[("<a> <not>", &[r#"["<a>","<not>"]"#]), ("<no>", &[]), ("<a><b>", &[])]);
}

#[test]
fn an_unclosed_token_is_shown_where_it_starts() {
    for parser in engines(&tokens(LONG)) {
        let Err(spinney::Error::Syntax(error)) = parser.parse("[[a]]\n [=[b]]") else { panic!() };
        assert_eq!(error.message(), "expected the rest of the T, found the end of the input");
        assert_eq!(error.opened_at().unwrap().to_string(), "2:2");
    }
}

/// Reading to the end of the input for each token would take minutes.
#[test]
fn many_tokens_are_read_once_each() {
    for parser in engines(&tokens(LONG)) {
        assert_eq!(parser.parse(&"[[hello]]\n".repeat(50_000)).unwrap().root_node().span().len(), 499_999);
    }
}

#[test]
fn looking_for_a_closer_with_any_text_gets_a_warning() {
    let is_warned = |productions: &str| warnings(&tokens(productions)).contains(&"endless-token");
    assert!(is_warned(r#"T = "<" ~[]* ">""#));
    assert!(!is_warned(r#"T = "<" [a-z]* ">"  T = "<a" ~[]* ">" {reject}"#));
    assert!(!is_warned(r#"T = "__END__" ~[]*"#));
    assert!(!is_warned(r#"T = "<" ~[\>]* ">""#));
}

#[test]
fn what_cannot_be_read_so_is_an_error() {
    let misplaced = "`...` can only stand among the symbols of a lexical production";
    assert_eq!(fault(&sdf3(r#"context-free syntax S = "a" ... "b""#)), misplaced);
    assert_eq!(fault(&tokens(r#"T = ("a" ... "b")+"#)), misplaced);
    assert_eq!(fault(&tokens(r#"T = "a" lexical restrictions ... -/- [a]"#)), misplaced);
    assert_eq!(fault(&tokens(r#"T = "a" ..."#)), "`...` has no closer");
    assert_eq!(fault(&tokens(r#"T = tag:Id ... tag"#)), "`Id` cannot be part of a delimiter of `...`");
    assert_eq!(fault(&tokens(r#"T = "a" ... "b" ... "c""#)), "`...` cannot be part of a delimiter of `...`");
    assert!(fault(&tokens(r#"T = "a" ... "*"+ "/""#)).contains("may leave out or repeat"));
}
