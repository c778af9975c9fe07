//! Safe and complete priorities. `tests/properties/operators.rs` tries them on random operators.

use spinney::{Error, Parser, Token};
use spinney_build::{Grammar, Lexer, Priorities};

use crate::common::{bare, check, engines, grammar, sdf3, warnings};

/// Checks that each text has one tree, and that it is the tree of the same text with brackets.
#[track_caller]
fn check_readings(grammar: &Grammar, readings: &[&str]) {
    for parser in engines(grammar) {
        for bracketed in readings {
            let parse = |text: &str| parser.parse(text).unwrap_or_else(|error| panic!("{error}")).to_aterm();
            assert_eq!(parse(&bracketed.replace(['(', ')'], "")), parse(bracketed), "{bracketed}");
        }
    }
}

fn language(productions: &str, priorities: &str) -> Grammar {
    sdf3(&format!(
        "context-free syntax S = Num  S = <(<S>)> {{bracket}} {productions} context-free priorities {priorities}"
    ))
}

#[test]
fn sdf2_has_them_on_request_and_names_productions_either_way() {
    let grammar = grammar(
        r#"context-free syntax Num -> S  "(" S ")" -> S {bracket}
          S "^" S -> S {cons("Pow"), right}  "-" S -> S {cons("Neg")}  S "+" S -> S {cons("Add"), left}
          "if" S "then" S -> S {cons("If")}  "if" S "then" S "else" S -> S {cons("IfElse")}
          "fun" S -> S {cons("Fun")}  "match" {Case "|"}+ -> S {cons("Match"), longest-match}  "=>" S -> Case
        context-free priorities S.Pow > S.Neg > S "+" S -> S > S.IfElse > S.If > {S.Fun S.Match}"#,
    );
    check(&grammar, &[("1 ^ - 2", &[]), ("1 + fun 2", &[]), ("-1 + 2", &[r#"Add(Neg("1"),"2")"#])]);
    let readings = [
        "1 + (if 2 then 3 else (4 + 5))",
        "-(1 ^ 2)",
        "(1 ^ (- 2)) + 3",
        "- (if 1 then 2 else (3 + 4))",
        "if 1 then (fun (if 2 then 3 else 4))",
        "match => (1 + (match => 2 | => 3))",
    ];
    check_readings(&grammar.priorities(Priorities::Complete), &readings);
}

#[test]
fn a_priority_between_two_postfix_operators_refuses_nothing() {
    let grammar = bare(
        r#"context-free syntax "x" -> T {cons("X")}  S "!" -> T {cons("Bang")}  S "?" -> T {cons("Ask")}  T -> S
        context-free priorities T.Bang > T.Ask"#,
    );
    check(&grammar, &[("x?!", &[])]);
    check(&grammar.priorities(Priorities::Complete), &[("x?!", &["Bang(Ask(X()))"]), ("x!?", &["Ask(Bang(X()))"])]);
}

#[test]
fn positions_ban_outright_and_only_the_child() {
    let grammar = language("S.Index = <<S>[<S>]>  S.Neg = <-<S>>  S.Add = <<S> + <S>>", "S.Index <2> > S.Neg");
    check(&grammar, &[("1[-2]", &[]), ("1[2 + -3]", &[r#"Index("1",Add("2",Neg("3")))"#])]);
}

#[test]
fn a_conflict_is_found_through_other_sorts() {
    let productions =
        "S.Add = <<S> + <S>> {left}  S.Do = <do <Body>>  Body.Body = <: <S>>  S.Wrapped = Low  Low.Low = <~<S>>";
    let grammar = language(productions, "S.Add > {S.Do Low.Low}");
    check_readings(&grammar, &["1 + (do : (2 + 3))", "1 + (~ (2 + 3))"]);
}

#[test]
fn a_prefix_and_a_postfix_operator_may_each_have_a_sort_of_their_own() {
    let productions = "S = Prefix  S = Postfix  Prefix.Neg = <-<S>>  Postfix.Ask = <<S>?>";
    check_readings(&language(productions, "Prefix.Neg > Postfix.Ask"), &["((-(-1))?)?"]);
    check_readings(&language(productions, "Postfix.Ask > Prefix.Neg"), &["-(-((1?)?))"]);
}

#[test]
fn an_operand_inside_another_sort_is_ranked_by_the_production_that_holds_it() {
    let productions = "S.Add = <<S> + <S>> {left}  S.Do = <do <Body>>  Body.Body = <: <S>>";
    check_readings(&language(productions, "{S.Do Body.Body} > S.Add"), &["1 + (do : 2) + 3"]);
}

#[test]
fn an_edge_passes_an_empty_option_and_ends_at_a_full_one() {
    let grammar = language(
        "S.Add = <<S> + <S>> {left}  S.Try = <try <S> <End?>>  End.End = <end>  S.Fun = <fun <S>>",
        "S.Try > S.Add > S.Fun",
    );
    check_readings(&grammar, &["try (fun (1 + 2))", "(try (fun 1) end) + 2"]);
}

#[test]
fn else_goes_to_the_nearest_if_that_has_a_sort_of_its_own() {
    let productions = "S = Test  Test.If = <if <S> then <S>>  Test.IfElse = <if <S> then <S> else <S>>  S.Ask = <<S>?>";
    let grammar = language(productions, "Test.IfElse > Test.If > S.Ask");
    check_readings(&grammar, &["if 1 then (if 2 then (3?) else 4)"]);
}

#[test]
fn else_passes_an_if_that_could_not_have_reached_it() {
    let productions =
        "S.If = <if <S>>  S.IfElse = <if <S> else <S>>  S.Ask = <<S>?>  S.Do = <do <Pair>>  Pair.Pair = <<S> : <S>>";
    check_readings(&language(productions, "S.Ask > S.IfElse > S.If"), &["if (do (if 1) : 2) else 3"]);
}

#[test]
fn a_dangling_prefix_mirrors_a_dangling_suffix() {
    let grammar = language("S.Both = <<S> , <S> !>  S.One = <<S> !>", "S.Both > S.One");
    check_readings(&grammar, &["(1 , 2 !) !"]);
}

#[test]
fn a_list_after_an_operand_belongs_to_the_innermost() {
    let grammar = language("S.Try = <try <S> <Catch*>> {longest-match}  Catch.Catch = <catch <S>>", "");
    check_readings(&grammar, &["try (try 1 catch 2 catch 3)", "try 1 catch (try 2 catch 3)"]);
}

fn comparisons() -> Grammar {
    let productions = "S.Add = <<S> + <S>> {left}  S = Test  Test.Eq = <<S> == <S>> {non-assoc}
        Test.Ne = <<S> != <S>> {non-assoc}  S.Arrow = <<S> ~ <S>> {non-nested}";
    language(productions, "S.Add > {non-assoc: Test.Eq Test.Ne} > S.Arrow")
}

#[test]
fn a_misuse_of_non_assoc_asks_for_brackets() {
    check_readings(&comparisons(), &["(1 + 2) == 3"]);
    assert_eq!(warnings(&comparisons()), ["unreachable-sort"]);
    let mut shown = Vec::new();
    for parser in engines(&comparisons()) {
        assert!(parser.parse("(1 == 2) != 3").is_ok() && parser.parse("1 ~ (2 ~ 3)").is_ok());
        for text in ["0 ~ 1 + 1 == 2 != 3 == 4", "1 ~ 2 ~ 3"] {
            let error = parser.parse(text).unwrap_err();
            assert!(matches!(error, Error::Syntax(_)));
            assert_eq!(parser.parse_first(text).unwrap_err(), error);
            assert_eq!(parser.parse_forest(text).unwrap_err(), error);
            shown.push(error.to_string());
        }
    }
    assert_eq!(shown[..2], shown[2..]);
    insta::assert_snapshot!(shown[..2].join("\n\n"));
}

#[test]
fn recovery_reports_each_misuse_and_keeps_the_tree() {
    let recovered = comparisons().parser().unwrap().parse_recovering("1 == 2 == 3 ~ (4 != 5 == 6").unwrap();
    let columns: Vec<_> = recovered.errors().iter().map(|error| error.position().unwrap().column()).collect();
    assert_eq!(columns, [1, 16, 27]);
    assert_eq!(recovered.tree().to_aterm(), r#"Arrow(Eq(Eq("1","2"),"3"),Eq(Ne("4","5"),"6"))"#);
}

#[test]
fn parsers_that_are_fed_tokens_find_misuses() {
    fn tokens<'a>(parser: &'a Parser, text: &'a str) -> impl Iterator<Item = Token> + 'a {
        text.char_indices().map(|(at, c)| Token::new(parser.token_kind(&c.to_string()).unwrap(), at..at + 1))
    }
    let text = "module Main context-free start-symbols S context-free syntax S.X = <x>  S = <(<S>)>  S.Eq = <<S> = <S>> {non-assoc}";
    for parser in engines(&Grammar::from_text(text).lexer(Lexer::External)) {
        for (text, is_sentence) in [("(x=x)=(x=x)", true), ("x=(x)=x", false), ("(x=x=x)=x", false)] {
            assert_eq!(parser.parse_tokens(text, tokens(&parser, text)).is_ok(), is_sentence, "{text}");
            let mut events = parser.event_parser().unwrap();
            let fed = tokens(&parser, text).try_for_each(|token| events.feed(token, |_| {}));
            assert_eq!(fed.and_then(|()| events.finish(|_| {})).is_ok(), is_sentence, "{text}");
        }
    }
}
