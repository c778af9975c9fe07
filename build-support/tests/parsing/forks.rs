//! What a fork costs: none where looking ahead decides, and little memory where it lasts.

use spinney::{Error, Limit, Limits};
use spinney_build::{Grammar, Lexer};

use crate::common::{check, engines, forked_bytes, forks, grammar, sdf3};

fn names() -> Grammar {
    grammar(
        r#"context-free syntax
             {E ","}+ -> S
             Id -> Table  Id -> Module
             (Table ".")? Id -> E {cons("Column")}
             (Module ".")* Id "(" {E ","}* ")" -> E {cons("Call")}"#,
    )
}

#[test]
fn optional_qualifiers_take_one_stack() {
    let tree = r#"[Column(Some("a"),"b"),Call(["a","b"],"c",[Column(None(),"d")])]"#;
    for names in [names(), names().lexer(Lexer::Generated)] {
        check(&names, &[("a.b, a.b.c(d)", &[tree]), ("a.b.c", &[])]);
        assert_eq!(forked_bytes(&names, &["a.b, a.b.c(d, e.f), g"; 50].join(", ")), 0);
    }
}

#[test]
fn sorts_that_stay_alive_side_by_side_take_one_stack() {
    let terms = grammar(
        r#"context-free syntax
             R* -> S
             Pattern "->" Id ";" -> R {cons("Rule")}  Term ";" -> R {cons("Fact")}
             Id -> Pattern {cons("Var")}  Id "(" {Pattern ","}* ")" -> Pattern {cons("Match")}
             Id -> Term {cons("Atom")}  Id "(" {Term ","}* ")" -> Term {cons("Apply")}"#,
    );
    let tree = r#"[Fact(Apply("f",[Atom("a")])),Rule(Match("f",[Var("a")]),"b")]"#;
    check(&terms, &[("f(a); f(a) -> b;", &[tree])]);
    assert_eq!(forked_bytes(&terms, "f(a, g(b, h(c)), d); f(a, g(b, h(c)), d) -> e;"), 0);
}

#[test]
fn preferences_rejects_and_tokens_of_two_lengths_take_one_stack() {
    let words = grammar(
        r#"context-free syntax
             {E ";"}+ -> S
             Id -> Name {cons("Name")}  "no" -> Name {reject}
             Name -> E  "nil" -> E {cons("Nil"), prefer}  "no" -> E {cons("No")}
             Id "<" "=" Id "!" -> E {cons("Odd")}  Id "<=" Id -> E {cons("Most")}"#,
    );
    let text = "nil; no; not; a <= b; a <= b!";
    check(&words, &[(text, &[r#"[Nil(),No(),Name("not"),Most("a","b"),Odd("a","b")]"#])]);
    assert_eq!(forked_bytes(&words, text), 0);
}

#[test]
fn a_preference_between_two_levels_of_priority_takes_one_stack() {
    let signs = grammar(
        r#"context-free syntax
             {T ";"}+ -> S  "let" E -> T
             Num -> E  "-" Num -> E {cons("Negative"), prefer}  "-" E -> E {cons("Minus")}  E "!" -> E {cons("Bang")}
           context-free priorities E "!" -> E > "-" E -> E"#,
    );
    check(&signs, &[("let -1; let --2", &[r#"[Negative("1"),Minus(Negative("2"))]"#])]);
    assert_eq!(forked_bytes(&signs, "let -1; let --2; let 3"), 0);
}

#[test]
fn a_reject_of_a_phrase_that_ends_in_an_empty_one_takes_one_stack() {
    let calls = grammar(
        r#"context-free syntax
             {T ";"}+ -> S
             Id Num* -> T {cons("Call")}  "no" Num* -> T {reject}  "no" "!" -> T {cons("No")}"#,
    );
    check(
        &calls,
        &[("no ! ; not ; a 1", &[r#"[No(),Call("not",[]),Call("a",["1"])]"#]), ("no ; a", &[]), ("no;a", &[])],
    );
    assert_eq!(forked_bytes(&calls, "no ! ; not ; a 1"), 0);
}

#[test]
fn what_was_learnt_in_one_place_is_not_used_where_the_stack_differs() {
    let places = grammar(
        r#"context-free syntax
             T* -> S
             Id -> A {cons("A")}  Id -> B {cons("B")}
             "(" A "." "1" -> T  "(" B "." "2" -> T  "[" A "." "2" -> T  "[" B "." "1" -> T"#,
    );
    check(&places, &[("(a.1 [a.1 (a.2 [a.2 (a.1", &[r#"[A("a"),B("a"),B("a"),A("a"),A("a")]"#])]);
}

#[test]
fn threads_that_share_a_parser_get_the_same_trees() {
    let ([lr, gll], text) = (engines(&names()), "a.b, a.b.c(d, e.f(g.h)), i()");
    let expected = gll.parse(text).unwrap().to_aterm();
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| (0..200).for_each(|_| assert_eq!(lr.parse(text).unwrap().to_aterm(), expected)));
        }
    });
}

#[test]
fn forks_that_never_repeat_are_still_parsed_when_learning_stops() {
    let brackets = grammar(
        r#"context-free syntax
             T* -> S  "-" -> P  "-" -> Q  P A "!" -> T {cons("A")}  Q B "?" -> T {cons("B")}
             "x" -> A  "(" A ")" -> A {cons("Round")}  "[" A "]" -> A {cons("Square")}
             "x" -> B  "(" B ")" -> B {cons("Round")}  "[" B "]" -> B {cons("Square")}"#,
    );
    let nest = |bits: u32| {
        let wrap = |inner, bit: u32| if bits >> bit & 1 == 0 { format!("({inner})") } else { format!("[{inner}]") };
        format!("-{}{}", (0..24).fold("x".to_owned(), wrap), ["!", "?"][bits as usize % 2])
    };
    let text: String = (0..400u32).map(|index| nest(index.wrapping_mul(0x9e37_79b9))).collect();
    let [lr, gll] = engines(&brackets);
    assert!(forked_bytes(&brackets, &text) > 0);
    assert_eq!(lr.parse(&text).unwrap().to_aterm(), gll.parse(&text).unwrap().to_aterm());
}

/// Each `(` forks anew, so that the ways would double at each depth.
fn casts() -> Grammar {
    grammar(
        r#"context-free syntax
             E -> S  Id -> E  "@" -> P  "@" -> Q
             P Group "!" -> E {cons("P")}  Q Group "?" -> E {cons("Q")}
             "(" {E ","}* ")" -> Group {cons("Group")}"#,
    )
}

#[test]
fn forks_inside_forks_take_one_stack() {
    let wrap = |inner, depth: usize| format!("@(a, {inner}, @()?){}", ["!", "?", "?"][depth % 3]);
    for casts in [casts(), casts().lexer(Lexer::Generated)] {
        let [lr, gll] = engines(&casts);
        assert_eq!(forked_bytes(&casts, &(0..20).fold("x".to_owned(), wrap)), 0);
        for text in [20, 100].map(|depth| (0..depth).fold("x".to_owned(), wrap)) {
            assert_eq!(lr.parse(&text).unwrap().to_aterm(), gll.parse(&text).unwrap().to_aterm());
            let broken = text.replace('x', "x x");
            assert_eq!(lr.parse(&broken).unwrap_err().position(), gll.parse(&broken).unwrap_err().position());
        }
    }
}

#[test]
fn a_keyword_that_is_rejected_as_a_name_takes_one_stack_after_a_reduction() {
    let calls = grammar(
        r#"context-free syntax
             T* -> S  Name Args? -> T {cons("Call")}  "(" ")" -> Args {cons("Args")}
             "var" Id ";" -> T {cons("Var")}  Id -> Name  Word -> Name {reject}  "var" -> Word"#,
    );
    let text = "f() var x; g()";
    check(&calls, &[(text, &[r#"[Call("f",Some(Args())),Var("x"),Call("g",Some(Args()))]"#])]);
    assert_eq!(forked_bytes(&calls, text), 0);
}

#[test]
fn free_text_that_follows_a_phrase_in_a_template_costs_nothing_elsewhere() {
    let templates = grammar(
        r#"context-free syntax
             (E ";")* -> S  Id -> E  E "." Id -> E {cons("Field")}
           syntax
             "<" Part* ">" -> <E-CF> {cons("Template")}  "~" <E-CF> -> Part  <Text-LEX> -> Part
           lexical syntax ~[\~\<\>]+ -> Text
           lexical restrictions Text -/- ~[\~\<\>]"#,
    );
    assert_eq!(forks(&templates, "a.b; c; d.e.f;"), 0);
    check(&templates, &[("<x ~a y>;", &[r#"[Template(["x ","a"," y"])]"#])]);
}

#[test]
fn a_line_that_starts_as_an_earlier_one_did_takes_one_stack() {
    let blocks = sdf3(
        r#"context-free syntax
             S = all:T+ {layout(align-list all)}  T.Leaf = Num
             T.Block = head:Id ":" body:T+ {layout(indent head body && align-list body)}"#,
    );
    let unit = "a:\n  1\n  b:\n    2\n  3\n";
    assert_eq!(forked_bytes(&blocks, &unit.repeat(50)), forked_bytes(&blocks, &unit.repeat(3)));
    let parser = blocks.parser().unwrap();
    let misplaced = format!("{}a:\n  1\n  b:\n    2\n   3\n", unit.repeat(3));
    assert_eq!(parser.parse(&misplaced).unwrap_err().position().map(|at| at.line()), Some(20));
}

/// Both readings of `S` last from the first token to the last.
fn overlapping() -> Grammar {
    grammar(
        r#"context-free syntax
             "@"? Block -> S {cons("Chunk")}  Block -> S {cons("Plain")}
             Stm* -> Block
             Id "=" {E ","}* ";" -> Stm {cons("Set")}  "{" Block "}" -> Stm {cons("Nest")}
             Id -> E {cons("Var")}  "nil" -> E {cons("Nil"), prefer}  E "+" E -> E {cons("Add"), left}"#,
    )
}

const STATEMENTS: &str = "first = alpha + beta, nil;\n{ second = ; { } third = gamma; }\n";

#[test]
fn a_fork_that_lasts_gives_the_tree_of_the_forest() {
    let text = format!("{0}{{ {0} }}", STATEMENTS.repeat(1000));
    for overlapping in [overlapping(), overlapping().lexer(Lexer::Generated)] {
        let parser = overlapping.parser().unwrap();
        let nodes = |tree: spinney::Tree<'_>| {
            tree.walk().nodes().map(|node| (node.sort().to_owned(), node.span())).collect::<Vec<_>>()
        };
        let expected = nodes(parser.parse_forest(&text).unwrap().first());
        assert!(nodes(parser.parse_first(&text).unwrap()) == expected);
        let Err(Error::Ambiguity(error)) = parser.parse(&text) else { panic!("one reading") };
        assert_eq!((error.sort(), error.span()), ("S", 0..text.len()));
    }
}

#[test]
fn a_fork_that_lasts_needs_less_than_twenty_times_its_text() {
    let text = STATEMENTS.repeat(10_000);
    let parser = overlapping().parser().unwrap().with_limits(Limits::new().memory(20 * text.len()));
    assert_eq!(parser.parse_first(&text).unwrap().root_node().span(), 0..text.len() - 1);
}

#[test]
fn a_limit_inside_a_chain_names_what_its_operators_lack() {
    let note = |attributes: &str| {
        let text = format!(r#"context-free syntax "x" -> S  S "&" S -> S {attributes}  S "|" S -> S {{left}}"#);
        let parser = grammar(&text).parser().unwrap().with_limits(Limits::new().memory(1 << 20));
        let Err(Error::Limit(error)) = parser.parse(&["x"; 2000].join("&")) else { panic!("no limit") };
        assert_eq!(error.limit(), Limit::Memory);
        error.to_string()
    };
    let unrelated = note("{left}");
    assert!(unrelated.contains(r#"in a chain of S "&" S -> S"#), "{unrelated}");
    assert!(unrelated.contains(r#"no priority against S "|" S -> S"#), "{unrelated}");
    assert!(note("").ends_with("which has no associativity"));
}
