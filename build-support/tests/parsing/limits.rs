//! Deep inputs, and the limits of a parse.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use spinney::{Error, Fold, ForestNode, Limit, Limits, Reading};
use spinney_build::{Engine, Lexer};

use crate::common::{bare, engines, grammar};

struct Depth;

impl<'forest> Fold<'forest> for Depth {
    type Value = usize;

    fn leaf(&mut self, _: ForestNode<'forest>) -> usize {
        0
    }

    fn reading(&mut self, _: &Reading<'forest>, children: &[&usize]) -> Option<usize> {
        Some(1 + children.iter().map(|&&depth| depth).max().unwrap_or(0))
    }

    fn choose(&mut self, _: ForestNode<'forest>, _: Vec<usize>) -> Option<usize> {
        None
    }
}

const DEPTH: usize = 1_000_000;

/// Parses, folds, prints and drops a text that is `DEPTH` levels deep, with both engines and a small stack.
fn needs_no_stack(text: String) {
    let parsers =
        engines(&grammar(r#"context-free syntax "(" S ")" -> S {cons("P")}  Id "^" S -> S {cons("P")}  Num -> S"#));
    let work = move || {
        for parser in &parsers {
            let forest = parser.parse_forest(&text).unwrap();
            assert_eq!((forest.fold(&mut Depth), forest.count().to_u128()), (Some(DEPTH + 1), Some(1)));
            assert_eq!(forest.to_aterm().unwrap(), forest.first().to_aterm());
        }
        let tree = parsers[0].parse(&text).unwrap();
        serde_json::to_writer(std::io::sink(), &tree).unwrap();
        assert_eq!(tree.to_aterm().matches('P').count(), DEPTH);
        assert_eq!(parsers[0].parse_recovering(text.split('1').next().unwrap()).unwrap().errors().len(), 1);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_million_brackets_need_no_stack() {
    needs_no_stack(format!("{}1{}", "(".repeat(DEPTH), ")".repeat(DEPTH)));
}

#[test]
fn a_chain_of_a_million_needs_no_stack() {
    needs_no_stack("a ^ ".repeat(DEPTH) + "1");
}

#[test]
fn a_deep_grammar_needs_no_stack_of_its_caller() {
    let work = || {
        let nested = |open: &str, close: &str, depth| {
            let symbol = format!("{}[a]{}", open.repeat(depth), close.repeat(depth));
            ["lexical", "context-free"].map(|level| bare(&format!("{level} syntax {symbol} -> S")).compile())
        };
        for (open, close) in [(r#"("b" "#, ")"), ("(", r#" | "b")"#), (r#"<"b", "#, ">"), ("{", r#" "b"}+"#)] {
            assert!(nested(open, close, 62).iter().all(Result::is_ok));
            for result in [80, 128, 129].into_iter().flat_map(|depth| nested(open, close, depth)) {
                assert_eq!(result.unwrap_err().diagnostics()[0].kind(), "limit");
            }
        }
        assert!(nested("(", ")", 127).iter().all(Result::is_ok));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn each_limit_stops_the_parse_and_is_named() {
    let text = "b".repeat(100_000);
    let cases = [
        (Limits::new().input(99_999), Limit::Input),
        (Limits::new().memory(1 << 20), Limit::Memory),
        (Limits::new().time(Duration::from_millis(20)), Limit::Time),
        (Limits::new().cancel(Arc::new(AtomicBool::new(true))), Limit::Cancelled),
    ];
    for parser in engines(&bare(r#"context-free syntax S S -> S  "b" -> S"#)) {
        for (limits, limit) in &cases {
            assert!(
                matches!(parser.clone().with_limits(limits.clone()).parse(&text), Err(Error::Limit(error)) if error.limit() == *limit)
            );
        }
        assert_eq!(parser.parse_forest(&text[..60]).unwrap().to_aterm().unwrap_err().limit(), Limit::Output);
    }
}

#[test]
fn a_text_that_only_opens_brackets_can_be_cancelled() {
    let limits = Limits::new().cancel(Arc::new(AtomicBool::new(true)));
    for parser in engines(&bare(r#"context-free syntax "(" S ")" -> S  "x" -> S"#)) {
        assert!(matches!(parser.with_limits(limits.clone()).parse(&"(".repeat(100_000)), Err(Error::Limit(_))));
    }
}

#[test]
fn instances_that_grow_without_length_reach_their_limit() {
    let grammar = bare(r#"context-free syntax P[["a"]] -> S  x -> P[[x]]  P[[x?]] -> P[[x]]"#).engine(Engine::Gll);
    let parser = grammar.parser().unwrap().with_limits(Limits::new().instances(100));
    assert!(matches!(parser.parse("a"), Err(Error::Limit(error)) if error.limit() == Limit::Instances));
}

#[test]
fn an_exponential_empty_tree_reaches_the_memory_limit() {
    let doubling: String = (0..40).map(|level| format!("E{0} E{0} -> E{level} ", level + 1)).collect();
    for parser in engines(&bare(&format!("context-free syntax E0 -> S  {doubling} -> E40"))) {
        assert!(matches!(parser.with_limits(Limits::new().memory(1 << 20)).parse(""), Err(Error::Limit(_))));
    }
}

#[test]
fn a_token_with_exponentially_many_sides_is_parsed_in_pieces_or_refused() {
    let doubling: String = (0..40).map(|level| format!("T{0}? T{0}? -> T{level} ", level + 1)).collect();
    let grammar = bare(&format!(r#"context-free syntax T0 -> S  lexical syntax {doubling} "t" -> T40"#));
    assert_eq!(grammar.parser().unwrap().parse("tt").unwrap().to_aterm(), r#""tt""#);
    assert_eq!(grammar.lexer(Lexer::Generated).parser().unwrap_err().diagnostics()[0].kind(), "limit");
}
