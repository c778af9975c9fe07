//! Notation of other tools that is valid SDF too. `INSTA_UPDATE=always` rewrites the snapshot.

use spinney_build::{Diagnostic, Grammar};

use crate::common::{check, grammar, sdf3, warnings};

/// The kinds that a trap can have. What else is wrong with these small grammars does not matter.
const KINDS: [&str; 6] = [
    "foreign-notation",
    "unclear-alternative",
    "lost-constructor",
    "ignored-attribute",
    "ignored-space",
    "odd-character",
];

fn phrases(productions: &str) -> Grammar {
    sdf3(&format!("context-free syntax\n{productions}\n  Item.Item = \"i\""))
}

fn token(symbols: &str) -> Grammar {
    sdf3(&format!("context-free syntax S.S = X\nlexical syntax\n  X = {symbols}\n  H = [0-9a-f]"))
}

fn traps(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut found = grammar.check().unwrap();
    found.retain(|warning| KINDS.contains(&warning.kind()));
    found
}

#[test]
fn each_trap_has_one_warning_with_a_remedy() {
    let tokens = [
        r#""/*" H*? "*/""#,
        "H++",
        r#""a" ~ [b]"#,
        "[a] / [b]",
        r#""a"..."z""#,
        r#""[0-9]+""#,
        r#""\033""#,
        "[a-z ]",
        "[(a)]",
        "[a%b%]",
        r#""x" {"y"}"#,
    ];
    let productions = [
        r#"  S = "a" "b" | "c" "d""#,
        r#"  S.S = ("a" | "b" "c")*"#,
        "  S.Plus = Item \"+\" Item\n  S.Minus = Item \"+\" Item",
        r#"  S = "(" Item ")" {braket}"#,
        r#"  S.Add = S "+" S {leftassoc}"#,
        r#"  S.S = "x" {Item}"#,
        r#"  S.S = Item {"," Item}*"#,
        r#"  S.S = "x" [Item]"#,
        "  S = <Item>",
        "  S.S = [a-zA-Z_]",
        "  S.S = ([0-9])+",
        "  S.S = 'if' '(' Item ')'",
        r#"  S = Item "+" Item # Item"#,
        "  S = \"x\" Item .\n  T = \"y\"",
    ];
    let mut shown = String::new();
    for (text, grammar) in
        tokens.map(|text| (text, token(text))).into_iter().chain(productions.map(|text| (text, phrases(text))))
    {
        let found = traps(&grammar);
        assert!(found.len() == 1 && found[0].remedy().is_some(), "{text}: {found:#?}");
        shown += &format!("{}\n\n", found[0]);
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn what_authors_of_sdf_write_has_none() {
    let tokens = [
        r#""a" ~[b]"#,
        "[a-z] / [b]",
        "(H*)?",
        r#""/*" ... "*/""#,
        r#""[" H "]""#,
        r#""\\033""#,
        "[ a-z 0-9 ]",
        r"[\(\)\%\ ]",
        "[Ee]",
    ];
    let productions = [
        r#"  S.S = "a" ("b" | "c") "d""#,
        r#"  S.S = ("a" "b") | ("c" "d")"#,
        r#"  S.S = "a" | "b" | "c""#,
        "  S.Same = Item\n  S.Same = Item",
        r#"  S.S = {Item ","}* {deprecated, left}"#,
        r#"  S.S = {"a" Item}*"#,
        r#"  S.S = 'select' Item ";""#,
        "  S.S = <<Item>>",
    ];
    for (text, grammar) in
        tokens.map(|text| (text, token(text))).into_iter().chain(productions.map(|text| (text, phrases(text))))
    {
        assert!(traps(&grammar).is_empty(), "{text}: {:#?}", traps(&grammar));
    }
}

#[test]
fn a_trap_keeps_the_meaning_that_sdf_gives_it() {
    let grammar = grammar(r#"context-free syntax "a" "b" | "c" "d" -> S {cons("S")}"#);
    assert_eq!(warnings(&grammar).iter().filter(|&&kind| kind == "unclear-alternative").count(), 1);
    assert!(grammar.parser().unwrap().parse("a c d").is_ok());
    check(&grammar, &[("a b", &[]), ("c d", &[])]);
}

#[test]
fn a_count_that_cannot_be_read_is_named() {
    for symbols in ["H{,2} \"x\"", "(H{1,4,})", "H{2 3}"] {
        let error = token(symbols).check().unwrap_err();
        assert!(error.to_string().contains("a count stands after"), "{symbols}: {error}");
    }
}

#[test]
fn names_that_other_tools_define_are_explained() {
    for (productions, help) in [("  S.S = Item EOI", "needs none"), ("  S.S = Item\n  WS.WS = \"_\"", "LAYOUT = WS")] {
        let shown: String = phrases(productions).check().unwrap().iter().map(Diagnostic::to_string).collect();
        assert!(shown.contains(help), "{shown}");
    }
}

#[test]
fn a_slip_in_a_priority_comes_first_and_alone() {
    let sums = |sign: &str| {
        let productions = r#"Num -> S  S "*" S -> S {left}  S "+" S -> S {left}  S "-" S -> S {left}"#;
        let priorities = format!(r#"S "{sign}" S -> S > {{left: S "+" S -> S  S "-" S -> S}}"#);
        let kinds =
            warnings(&grammar(&format!("context-free syntax {productions} context-free priorities {priorities}")));
        kinds.into_iter().filter(|&kind| kind != "unreachable-sort").collect::<Vec<_>>()
    };
    assert_eq!(sums("*"), [""; 0]);
    assert_eq!(sums("**"), ["unknown-priority"]);
}
