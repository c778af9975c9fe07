//! The meaning of SDF2.

use spinney_build::{Engine, Grammar};

use crate::common::{LAYOUT, WORDS, bare, check, engines, grammar};

#[test]
fn priorities_are_transitive_and_can_be_narrowed() {
    let sections = r#"context-free syntax
        Id -> S  S "!" S "." -> S {cons("Bang")}  S "*" S -> S {cons("Mul"), right}
        S "+" S -> S {cons("Add"), left}  S "=" S -> S {cons("Eq"), non-assoc}
      context-free priorities S "!" S "." -> S <0> > S "*" S -> S > S "+" S -> S,  S "+" S -> S > S "=" S -> S"#;
    check(
        &grammar(sections),
        &[
            ("a*b*c+d+e", &[r#"Add(Add(Mul("a",Mul("b","c")),"d"),"e")"#]),
            ("a=b!c=d.", &[r#"Eq("a",Bang("b",Eq("c","d")))"#]),
            ("a=b=c", &[]),
        ],
    );
}

#[test]
fn an_associativity_between_groups_keeps_that_inside_them() {
    let sections = r#"context-free syntax Id -> S  S "+" S -> S {left}  S "-" S -> S {left}  S "&" S -> S {left}
      context-free priorities {left: S "+" S -> S  S "-" S -> S} non-assoc S "&" S -> S"#;
    check(&grammar(sections), &[("a+b-c", &[r#"(("a","b"),"c")"#]), ("a+b&c", &[])]);
}

#[test]
fn a_ban_holds_below_injections() {
    let sections = r#"context-free syntax
        "neg" T -> S {cons("Neg")}  U -> T  S -> U  S "+" S -> S {cons("Add")}  Id -> S
      context-free priorities "neg" T -> S > S "+" S -> S"#;
    check(&grammar(sections), &[("neg a + b", &[r#"Add(Neg("a"),"b")"#])]);
}

#[test]
fn prefer_wins_whatever_the_priorities_of_the_readings() {
    let sections = r#"context-free syntax
        Id -> S  S "_" S "^" S -> S {cons("Both"), prefer}  S "_" S -> S {cons("Sub"), right}  S "^" S -> S {cons("Sup"), right}
      context-free priorities {right: S "_" S -> S  S "^" S -> S}"#;
    check(&grammar(sections), &[("a_b^c", &[r#"Both("a","b","c")"#])]);
}

#[test]
fn the_top_production_is_judged_before_what_is_below_injections() {
    let sections = r#"context-free syntax T -> S  U -> S  V -> U
        "p" -> S {cons("Top"), prefer}  "p" -> T {cons("Below"), prefer}
        "a" -> S {cons("Top"), avoid}   "a" -> T {cons("Below"), avoid}
        "n" -> S {cons("Top")}          "n" -> V {cons("Below"), prefer}
        "t" -> T {cons("Near"), prefer} "t" -> V {cons("Far"), prefer}"#;
    check(&bare(sections), &[("p", &["Top()"]), ("a", &["Below()"]), ("n", &["Below()"]), ("t", &["Near()", "Far()"])]);
}

#[test]
fn a_class_in_a_restriction_may_start_with_a_bracket() {
    let sections = r#"context-free syntax "<" Id -> S {cons("Tag")}
      lexical restrictions "<" -/- ([a-c] \/ [x]) / [b] . ([m] | [n].[o])"#;
    check(&grammar(sections), &[("<am", &[]), ("<xno", &[]), ("<bm", &[r#"Tag("bm")"#]), ("<xn", &[r#"Tag("xn")"#])]);
}

#[test]
fn rejects_nest_and_restrictions_are_long() {
    let sections = r#"context-free syntax Id -> S {cons("S")}  Bad -> S {reject}  Id -> Bad  Good -> Bad {reject}  "ok" -> Good
        "<" Id -> S {cons("Tag")}
      lexical restrictions "<" -/- [x].[m].[l]"#;
    check(
        &grammar(sections),
        &[
            ("ok", &[r#"S("ok")"#]),
            ("no", &[]),
            ("<xm", &[r#"Tag("xm")"#]),
            ("<xml", &[]),
            ("< xml", &[r#"Tag("xml")"#]),
        ],
    );
}

#[test]
fn hidden_left_recursion_and_cycles_parse() {
    check(
        &bare(r#"context-free syntax E S "x" -> S {cons("X")}  "y" -> S {cons("Y")}  -> E"#),
        &[("yxx", &["X((),X((),Y()))"])],
    );
    let cyclic = bare(r#"context-free syntax S S -> S {cons("Two")}  "a" -> S {cons("A")}  -> S {cons("Nil")}"#);
    for parser in engines(&cyclic) {
        let forest = parser.parse_forest("aa").unwrap();
        assert_eq!(forest.trees().map(|tree| tree.to_aterm()).collect::<Vec<_>>(), ["Two(A(),A())"]);
        assert!(forest.count().is_infinite() && matches!(parser.parse("aa"), Err(spinney::Error::Ambiguity(_))));
    }
}

#[test]
fn nesting_has_no_limit_in_tokens_or_layout() {
    let sections = r#"context-free syntax Id Block -> S
      lexical syntax "{" (Block | [x])* "}" -> Block  "<" (Note | [x])* ">" -> Note  Note -> LAYOUT
      context-free restrictions LAYOUT? -/- [\<]"#;
    for depth in [1, 11, 12, 13, 40] {
        let (block, note) = ("{x".repeat(depth) + &"}".repeat(depth), "<x".repeat(depth) + &">".repeat(depth));
        let tree = format!(r#"("a","{block}")"#);
        check(
            &grammar(sections),
            &[
                (&format!("a {block}"), &[&tree]),
                (&format!("a {note} {{}}"), &[r#"("a","{}")"#]),
                (&format!("a {{{block}"), &[]),
            ],
        );
    }
}

#[test]
fn mutually_recursive_tokens_are_regular() {
    let sections = r#"context-free syntax Odd "," Back -> S
      lexical syntax "a" -> Odd  "a" Even -> Odd  "b" Odd -> Even  "c" -> Back  Forth "c" -> Back  Back "d" -> Forth"#;
    check(&bare(sections).lexer(spinney_build::Lexer::Generated), &[("aba,cdc", &[r#"("aba","cdc")"#]), ("ab,c", &[])]);
}

#[test]
fn operators_have_their_terms() {
    let sections = r#"context-free syntax
        "1" Id? {Num Id}2+ -> S  "2" <Id, Num> ("x" | Num) -> S  f(Id, Num) -> S {cons("a b")}  "3" 'Up' [a-c] / [b] -> S"#;
    check(
        &grammar(sections),
        &[
            ("1 7 and 8", &[r#"(None(),["7","and","8"])"#]),
            ("1 7", &[]),
            ("2 <a,1> x", &[r#"(("a","1"),"x")"#]),
            ("f(a, 1)", &[r#""a b"("a","1")"#]),
            ("3 uP c", &["99"]),
            ("3 up b", &[]),
        ],
    );
}

#[test]
fn a_lifted_symbol_is_the_literal_that_spells_it() {
    check(&grammar("context-free syntax `Id`? Num -> S"), &[("Id 1", &[r#"(Some("Id"),"1")"#])]);
    let importing = |argument: &str| {
        let text =
            format!("module Main imports Named[{argument}] exports context-free start-symbols S {LAYOUT}{WORDS}");
        Grammar::from_text(text).include_text(r#"module Named[X] exports context-free syntax `X`? ":" X -> S"#)
    };
    check(&importing("Num"), &[("Num: 1", &[r#"(Some("Num"),"1")"#]), ("X: 1", &[])]);
    check(&importing("Num*"), &[("Num * : 1", &[r#"(Some(()),["1"])"#])]);
}

#[test]
fn a_hash_makes_a_tuple() {
    let sections = r#"context-free syntax "1" Id # Num+ # Id -> S  "2" (Id # Id) # Id | Num -> S"#;
    check(
        &grammar(sections),
        &[("1 <a, 7, b>", &[r#"("a",["7"],"b")"#]), ("2 <<a, b>, c>", &[r#"(("a","b"),"c")"#]), ("2 7", &[r#""7""#])],
    );
    check(&grammar(r#"context-free syntax <Id, Id> -> S  "!" -> Id # Id {cons("Pair")}"#), &[("!", &["Pair()"])]);
}

#[test]
fn a_variable_can_stand_for_part_of_a_list() {
    let sections = r#"context-free syntax "f" "(" {Num ","}* ")" -> S  variables "$rest" -> {Num ","}*"#;
    check(&grammar(sections), &[("f(1, $rest)", &[r#"["1",meta-var("$rest")]"#]), ("f()", &["[]"])]);
}

#[test]
fn modules_take_parameters_and_renamings_and_may_import_each_other() {
    let text = format!(
        r#"definition
        module Pair[X] imports Main exports context-free syntax X "&" X -> Pair {{cons("Pair")}} hiddens context-free syntax "no" -> S
        module Main imports Base Pair[Id][Pair => Ids] Pair[Num] exports context-free start-symbols S
          aliases Ids -> Names  context-free syntax Names ";" Pair -> S
        module Base exports {LAYOUT}{WORDS}"#
    );
    check(
        &Grammar::from_text(text.replace("imports Main", "imports Base Again") + "\nmodule Again imports Pair"),
        &[("no", &[])],
    );
    check(
        &Grammar::from_text(text.replace("imports Main", "imports Base")),
        &[("a&b;1&2", &[r#"(Pair("a","b"),Pair("1","2"))"#]), ("1&2;1&2", &[])],
    );
}

#[test]
fn parameterised_nonterminals_nest_at_both_levels() {
    let sections = r#"context-free syntax
        "(" x ")" -> Parens[[x]]  {x s}+ -> Many[[x, s]]  x -> Op[[x]]  Op[[x]] "-" Op[[x]] -> Op[[x]] {cons("Sub"), left}
        Parens[[Many[[Op[[Num]], ","]]]] Quoted[["'", Id]]? -> S
      lexical syntax q {x " "}* q -> Quoted[[q, x]]"#;
    check(
        &grammar(sections),
        &[("(1-2-3, 4) 'a b'", &[r#"([Sub(Sub("1","2"),"3"),"4"],Some("'a b'"))"#]), ("(1) ' a'", &[])],
    );
}

#[test]
fn a_growing_argument_that_reads_nothing_ends() {
    let grammar = bare(
        r#"context-free syntax P[["a", "b"]] -> S  x -> P[[x, y]]  y -> P[[x, y]]  P[[(x x), (y y)]] -> P[[x, y]]"#,
    );
    let parser = grammar.engine(Engine::Gll).parser().unwrap();
    assert_eq!(
        [1, 2, 3, 4, 6, 8].map(|length| parser.parse("b".repeat(length).as_str()).is_ok()),
        [true, true, false, true, false, true]
    );
}

#[test]
fn start_symbols_have_entries_and_gll_has_all() {
    let grammar = grammar(
        r#"context-free start-symbols T  context-free syntax Id -> S {cons("S")}  U -> T  Id -> U {cons("U")}"#,
    );
    check(&grammar, &[("a", &[r#"S("a")"#, r#"U("a")"#])]);
    let [lr, gll] = crate::common::engines(&grammar);
    assert_eq!(lr.with_start("T").unwrap().parse("a").unwrap().to_aterm(), r#"U("a")"#);
    assert!(lr.with_start("U").is_err());
    assert_eq!(gll.with_start("Num").unwrap().parse(" 12").unwrap().to_aterm(), r#""12""#);
}

#[test]
fn classes_for_bytes_read_unicode() {
    let sections = r#"context-free syntax A "," B -> S  lexical syntax [\128-\255]+ -> A  ~[λ]+ -> B"#;
    check(&bare(sections), &[("é語,😀", &[r#"("é語","😀")"#]), ("é,λ", &[])]);
}

#[test]
fn an_exponential_token_is_parsed_from_its_pieces() {
    let grammar = bare(&format!(r#"lexical syntax [ab]* "a" {} -> S"#, "[ab] ".repeat(22)));
    let text = format!("bba{}", "b".repeat(22));
    check(&grammar, &[(&text, &[&format!("\"{text}\"")]), (&text[3..], &[])]);
}

#[test]
fn an_empty_reject_holds_where_lookahead_is_merged() {
    let grammar = bare(
        r#"context-free syntax Y? "aa" -> S  "c"* Y? Y -> S
        lexical syntax [ab]* -> Y  -> Y {reject}  "x"? "b"?* -> Y {avoid}"#,
    );
    check(&grammar, &[("b", &[r#"([],None(),"b")"#])]);
}

#[test]
fn the_file_start_of_normalised_grammars_adds_no_reading() {
    check(&bare(r#"context-free syntax "a" -> S  syntax <START> [\EOF] -> <Start>"#), &[("a", &["()"])]);
}
