//! `{LAYOUT = …}`: layout that depends on the place.

use spinney_build::{Grammar, Lexer};

use crate::common::{check, fault, forks, grammar, refusal, sdf3, warnings};

const INLINE: &str = r"lexical syntax Inline = [\ ] context-free restrictions Inline? -/- [\ ]";

/// Sums on lines of their own. In brackets, a line end is layout.
fn lines() -> Grammar {
    sdf3(&format!(
        r#"{INLINE}
           context-free syntax
             S = Line*
             Line.Line = E "\n" {{LAYOUT = Inline}}
             E.Var = Id
             E.Num = Num
             E.Neg = "-" E
             E.Sub = E "-" E {{left}}
             E = "(" E ")" {{bracket, LAYOUT = LAYOUT}}
           context-free priorities E.Neg > E.Sub"#
    ))
}

#[test]
fn a_layout_holds_in_its_production_and_below() {
    check(
        &lines(),
        &[
            ("a - b\n\n -c \n", &[r#"[Line(Sub(Var("a"),Var("b"))),Line(Neg(Var("c")))]"#]),
            ("(a\n-\n(b\n)) - c\n", &[r#"[Line(Sub(Sub(Var("a"),Var("b")),Var("c")))]"#]),
            ("a - -\nb\n", &[]),
        ],
    );
    assert_eq!(refusal(&lines(), "a -\nb\n"), r#"1:4: expected Id, Num, `(` or `-`, found a line feed (U+000A)"#);
    assert!(warnings(&lines()).is_empty());
}

#[test]
fn the_generator_settles_which_layout_applies() {
    assert_eq!(forks(&lines(), "a - (b\n- (c) - 1) - (d) - e\n-f\n"), 0);
}

#[test]
fn an_embedded_language_keeps_its_own_comments() {
    let guest = r##"module Guest exports
        context-free syntax "[" {Num ","}* "]" -> List {cons("List")}
        lexical syntax [\ ] | "#" -> LAYOUT
        context-free restrictions LAYOUT? -/- [\ \#]"##;
    let host = grammar(
        r#"imports Guest[LAYOUT => GuestLayout]
           context-free syntax List* -> S  "<" List ">" -> List {cons("Quote"), LAYOUT = GuestLayout}"#,
    );
    let cases: &[(&str, &[&str])] = &[
        ("[1,\n2] <[3 # ,4]#>", &[r#"[List(["1","2"]),Quote(List(["3","4"]))]"#]),
        ("[1 # ,2]", &[]),
        ("<[1,\n2]>", &[]),
    ];
    check(&host.include_text(guest), cases);
}

#[test]
fn two_layouts_may_meet_at_an_empty_phrase() {
    let meeting = sdf3(
        r#"context-free syntax S.S = "<" T ">"  T.T = Id? Num? {LAYOUT = Dot}
           lexical syntax Dot = "." context-free restrictions Dot? -/- [\.]"#,
    );
    check(&meeting, &[("< ..1 >", &[r#"S(T(None(),Some("1")))"#]), ("<a.. >", &[r#"S(T(Some("a"),None()))"#])]);
    check(&meeting, &[("<a 1>", &[]), ("<. 1>", &[])]);
}

#[test]
fn an_empty_class_allows_no_layout() {
    let tight = sdf3(r#"context-free syntax S = T*  T.T = Id "." Num {LAYOUT = ([])}"#);
    check(&tight, &[("a.1 b.2", &[r#"[T("a","1"),T("b","2")]"#]), ("a .1", &[])]);
}

#[test]
fn a_layout_reaches_into_parameterised_nonterminals() {
    let pairs = grammar(
        r#"context-free syntax x x -> Two[[x]] {cons("Two")}  Two[[Id]] "!" -> S {cons("S"), LAYOUT = Dot}
           lexical syntax "." -> Dot"#,
    );
    check(&pairs, &[("a.b.!", &[r#"S(Two("a","b"))"#]), ("a b!", &[])]);
}

#[test]
fn slips_are_reported() {
    let dotted = sdf3(r#"context-free syntax S.S = Id Num {LAYOUT = Dot} lexical syntax Dot = ".""#);
    assert_eq!(warnings(&dotted), [""; 0]);
    assert_eq!(warnings(&sdf3("context-free syntax S.S = Id Num {LAYOUT = Dot}")), ["undefined-sort"]);
    assert!(fault(&dotted.lexer(Lexer::Generated)).contains("needs a scannerless parser"));
    assert!(fault(&sdf3("lexical syntax S = Id Num {LAYOUT = Id}")).contains("has no layout"));
    assert!(fault(&sdf3("context-free syntax S = Id Num {LAYOUT = Id, LAYOUT = Num}")).contains("two layouts"));
}
