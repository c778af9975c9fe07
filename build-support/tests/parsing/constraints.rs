//! SDF3's layout constraints.

use spinney_build::{Grammar, Lexer};

use crate::common::{check, engines, fault, grammar, refusal, sdf3, warnings};

fn blocks() -> Grammar {
    sdf3(
        r#"context-free syntax
             S = body:T+ {layout(align-list body)}
             T.If = "?" Id body:T+ other:Else? {layout(indent "?" body && align "?" other)}
             T.Do = Id
             Else.Else = "!" body:T+ {layout(indent 0 1)}"#,
    )
}

/// Definitions whose right sides go on for as long as their lines are indented.
fn offside() -> Grammar {
    sdf3(
        r#"context-free syntax
             S = all:D+ {layout(align-list all)}
             D.D = Id "=" E {layout(offside 0 2)}
             E = Id
             E.App = E E {left}
             E.Braces = "{" E "}" {ignore-layout}"#,
    )
}

#[test]
fn indentation_makes_blocks() {
    check(
        &blocks(),
        &[
            ("? a\n  ? b\n    c\n  d\ne", &[r#"[If("a",[If("b",[Do("c")],None()),Do("d")],None()),Do("e")]"#]),
            ("? a\n  ? b c\n! d", &[r#"[If("a",[If("b",[Do("c")],None())],Some(Else([Do("d")])))]"#]),
            ("? a\r\n\tb\r\n        c", &[r#"[If("a",[Do("b"),Do("c")],None())]"#]),
        ],
    );
    check(&blocks().lexer(Lexer::Generated), &[("? a\n  b\nc", &[r#"[If("a",[Do("b")],None()),Do("c")]"#])]);
    assert_eq!(warnings(&blocks()), ["unreachable-sort"], "only `Num` is amiss");
}

#[test]
fn the_offside_rule_ends_a_phrase() {
    check(
        &offside(),
        &[
            ("a = f\n x\nb = g", &[r#"[D("a",App("f","x")),D("b","g")]"#]),
            ("a = f {x\ny} z", &[r#"[D("a",App(App("f",Braces(App("x","y"))),"z"))]"#]),
            ("a = f\nx", &[]),
        ],
    );
}

#[test]
fn a_violation_says_what_it_is() {
    let less = "3:3: this line is indented less than the block that starts at 2:5";
    assert_eq!(refusal(&blocks(), "? a\n    b\n  c\nd"), less);
    assert_eq!(refusal(&blocks(), "a\n b c"), "2:2: this line is indented more than the block that starts at 1:1");
    assert_eq!(refusal(&blocks(), "? a\nb\n1"), "2:1: this line must be indented more than `?` at 1:1");
    assert_eq!(refusal(&blocks(), "a b"), "1:3: this must be in the same column as the block that starts at 1:1");
    assert_eq!(refusal(&blocks(), "? a\n  b\n ! c"), "3:2: this line is indented more than `?` at 1:1");
    assert_eq!(
        refusal(&offside(), " a = f\n   x\ny = 1"),
        "3:1: this line is indented less than the block that starts at 1:2"
    );
    let lines = sdf3(r#"context-free syntax S.S = Id Id Num {layout(single-line 0 1 && 2.first.col == 2 * 2)}"#);
    assert_eq!(refusal(&lines, "a\nbc 1"), "2:1: this must be on the same line as `a` at 1:1");
    let margin = sdf3("context-free syntax S.S = Id {layout(0.first.col == 1)}");
    assert_eq!(refusal(&margin, " a"), "1:2: this must be in column 1");
    assert_eq!(refusal(&lines, "a b 1"), "1:5: this is in the wrong line or column");
}

#[test]
fn a_wrong_reading_is_not_blamed_for_another_error() {
    assert!(refusal(&blocks(), "? a\n  b\nc 1").starts_with("3:3: expected"));
    assert!(refusal(&offside(), "a = f\nb 1").starts_with("2:3: expected `=`"));
}

/// A reading that lived to the end of its phrase would make these quadratic, and take minutes.
#[test]
fn wrong_readings_die_at_their_first_token() {
    let statements = sdf3(
        r#"context-free syntax
             S = all:T+ {layout(align-list all)}
             T.T = E {layout(offside 0)}
             E = Id
             E.App = E E {left}"#,
    );
    for (grammar, lines) in [(statements, "f x\n  y\n"), (blocks(), "? a\n  ? b\n    c\n")] {
        for parser in engines(&grammar) {
            let text = lines.repeat(10_000);
            assert_eq!(parser.parse(&text).unwrap().root_node().span().len(), text.len() - 1);
            assert!(!parser.parse_forest(&text).unwrap().is_ambiguous());
        }
    }
}

/// So deep a nest is too much for the threads. The graph must drop the blocks that a line is not in just as soon.
#[test]
fn a_deep_nest_of_blocks_is_no_slower() {
    let text: String = (0..700).map(|depth| format!("{:depth$}? a\n{:depth$} b\n", "", "")).collect();
    let [parser, _] = engines(&blocks());
    let tree = parser.with_limits(spinney::Limits::new().memory(200 << 20)).parse(&text).unwrap();
    assert_eq!(tree.walk().nodes().filter(|node| node.constructor() == Some("If")).count(), 700);
}

#[test]
fn recovery_keeps_lines_that_are_out_of_line() {
    let [parser, _] = engines(&blocks());
    let recovered = parser.parse_recovering("? a\n    b\n  c\n  d\ne\n   f\n? g\n   h\n   i\n? j\nk\nl\nm").unwrap();
    let places: Vec<String> = recovered.errors().iter().map(|error| error.position().unwrap().to_string()).collect();
    assert_eq!(places, ["3:3", "6:4", "11:1"]);
    let kept = r#"[If("a",[Do("b"),Do("c"),Do("d")],None()),Do("e"),Do("f"),If("g",[Do("h"),Do("i")],None()),"#;
    assert!(recovered.tree().to_aterm().starts_with(kept), "{}", recovered.tree().to_aterm());
    assert!(recovered.tree().to_aterm().ends_with(r#"Do("k"),Do("l"),Do("m")]"#));
}

#[test]
fn expressions_have_the_usual_precedence() {
    let with = |constraint: &str| sdf3(&format!("context-free syntax S.S = a:Id b:Num? {{layout({constraint})}}"));
    let accepts = |constraint: &str, text: &str| engines(&with(constraint)).map(|parser| parser.parse(text).is_ok());
    for (constraint, text, expected) in [
        ("b.first.col == a.last.col + 2 * 2 - 1", "abc  1", true),
        ("b.first.col == (a.last.col + 2) * 2 / 3", "abc  1", false),
        ("a.first.col > 1 || a.first.line > 1 && b.first.line > 5", " a 1", true),
        ("!(a.first.col <= 1) && !single-line", " a\n1", true),
        ("b.first.col < 0", "a", true),
        ("!(b.first.col < 0)", "a", false),
        ("a.first.col / 0 >= 7", "a", true),
        ("pp-newline-indent-by(2) a b && pp-align a b", "a 1", true),
    ] {
        assert_eq!(accepts(constraint, text), [expected; 2], "{constraint}");
    }
}

#[test]
fn slips_are_reported() {
    let with =
        |constraint: &str| sdf3(&format!(r#"context-free syntax S.S = "x" a:Id "x" Num {{layout({constraint})}}"#));
    for (constraint, message) in [
        ("align 1 4", "there is no symbol 4: the production has 4"),
        ("align a", "`align` with one operand is from the dialect before February 2021"),
        ("align a b", "`b` names no symbol of this production"),
        ("align-list a", "`align-list` needs a list"),
        ("indent a", "`indent` needs more operands"),
        ("!pp-align 0 1", "`pp-align` is no test, so it cannot stand under `!` or `||`"),
        ("a.first.col + 1", "this is a number, not a test"),
    ] {
        assert_eq!(fault(&with(constraint)), message);
    }
    assert!(fault(&with("a.top.col == 1")).contains("`first`, `last`, `left` or `right`"));
    assert_eq!(warnings(&with(r#"align "x" a"#)).last(), Some(&"unclear-constraint"));
    assert!(fault(&sdf3("lexical syntax S = Id Num {layout(align 0 1)}")).contains("inside a token"));
}

#[test]
fn the_strings_of_an_older_dialect_are_still_only_warned_of() {
    let attribute = r#"{layout("1.first.col == 2.first.col")}"#;
    let sdf2 = grammar(&format!("context-free syntax Id Num -> S {attribute}"));
    for old in [sdf2, sdf3(&format!("context-free syntax S = Id Num {attribute}"))] {
        assert_eq!(warnings(&old), ["ignored-attribute"]);
        check(&old, &[("a 1", &[r#"("a","1")"#])]);
    }
}

#[test]
fn layout_can_restart_the_columns_and_lend_its_own() {
    let lines = |layout: &str| {
        let list = "context-free syntax S = all:Id+ {layout(align-list all)}";
        sdf3(&format!("{list} lexical syntax {layout} context-free restrictions LAYOUT? -/- [\\>\\&]"))
    };
    let both: &[&str] = &[r#"["a","b"]"#];
    let margin = lines(r#"LAYOUT = ">" {restarts-column}  LAYOUT = "&" "\n" {lends-column}"#);
    check(&margin, &[(" a\n  > b", both), (" a\n>b", &[]), (" a\n &\nb", both), ("a\n &\nb", &[])]);
    let plain = lines(r#"LAYOUT = ">"  LAYOUT = "&" "\n""#);
    check(&plain, &[(" a\n  > b", &[]), (" a\n>b", both), (" a\n &\nb", &[]), ("a\n &\nb", both)]);
    assert!(fault(&lines(r#"LAYOUT = ">>" {restarts-column}"#)).contains("one character"));
    assert!(fault(&lines(r#"LAYOUT = ">" {lends-column}  LAYOUT = "&" {lends-column}"#)).contains("already"));
}
