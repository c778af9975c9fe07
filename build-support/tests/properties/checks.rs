//! What must hold of any grammar and input.

use std::collections::BTreeSet;
use std::ops::Range;

use spinney::internal::Tiers;
use spinney::{Count, Error, Node, NodeKind, Parser, Tree};

use crate::cases::{Case, Outcome};

/// Of a forest with more trees, or with larger ones, only the number is compared.
const MOST_TREES: usize = 100;
const MOST_NODES: usize = 1000;

/// Each tier in turn is the first, and each is left out from between the others.
pub const TIERS: [Tiers; 6] = [
    Tiers::ALL,
    Tiers { stack: false, lookahead: true, threads: false },
    Tiers { stack: false, lookahead: false, threads: true },
    Tiers { stack: false, lookahead: false, threads: false },
    Tiers { lookahead: false, ..Tiers::ALL },
    Tiers { threads: false, ..Tiers::ALL },
];

/// An engine has met the limit of memory.
struct PastLimit;

/// All readings of an input.
#[derive(Debug, PartialEq)]
struct Readings {
    count: Count,
    /// None if they are too many or too large.
    trees: Option<BTreeSet<String>>,
}

/// What `parse` says.
#[derive(Debug, PartialEq)]
enum Verdict {
    /// With the sort and the span of each node.
    Tree(String, Vec<(String, Range<usize>)>),
    Ambiguous,
    Refused,
}

fn readings(parser: &Parser, case: &Case<'_>) -> Result<Readings, PastLimit> {
    let forest = match parser.parse_forest(case.input) {
        Ok(forest) => forest,
        Err(Error::Syntax(_)) => return Ok(Readings { count: Count::from(0), trees: Some(BTreeSet::new()) }),
        Err(Error::Limit(_)) => return Err(PastLimit),
        Err(error) => panic!("{}\n{error}", case.context),
    };
    let count = forest.count();
    let is_few = count.is_infinite() || count.to_u128().is_some_and(|count| count <= MOST_TREES as u128);
    let small = |tree: Tree<'_>| (tree.root_node().id() < MOST_NODES).then(|| derivation(&tree));
    let trees: Option<Vec<String>> = forest.trees().take(if is_few { MOST_TREES + 1 } else { 0 }).map(small).collect();
    let trees = trees.filter(|trees| is_few && trees.len() <= MOST_TREES);
    let Some(trees) = trees else { return Ok(Readings { count, trees: None }) };
    assert!(count.is_infinite() || count == Count::from(trees.len() as u128), "{}", case.context);
    let mut distinct = BTreeSet::new();
    for tree in trees {
        assert!(distinct.insert(tree.clone()), "{tree} is listed twice\n{}", case.context);
    }
    Ok(Readings { count, trees: Some(distinct) })
}

/// All that tells a tree from another: its productions, and the text of its nodes. Empty ones may lie anywhere.
fn derivation(tree: &Tree<'_>) -> String {
    let node = |node: Node<'_>| {
        let span = Some(node.span()).filter(|span| !span.is_empty());
        let made_by = node.production().map_or_else(|| node.sort().to_owned(), |production| production.to_string());
        format!("[{made_by} {} {span:?}]", node.children().count())
    };
    tree.to_aterm() + &tree.walk().nodes().map(node).collect::<String>()
}

fn verdict(parser: &Parser, case: &Case<'_>) -> Result<Verdict, PastLimit> {
    match parser.parse(case.input) {
        Ok(tree) => {
            let nodes = tree.walk().nodes().map(|node| (node.sort().to_owned(), node.span()));
            Ok(Verdict::Tree(tree.to_aterm(), nodes.collect()))
        }
        Err(Error::Ambiguity(_)) => Ok(Verdict::Ambiguous),
        Err(Error::Syntax(_)) => Ok(Verdict::Refused),
        Err(Error::Limit(_)) => Err(PastLimit),
        Err(error) => panic!("{}\n{error}", case.context),
    }
}

/// Checks each way in which the LR engine can parse against the yardstick. Sentences are telling.
pub fn compare(case: &Case<'_>) -> Outcome {
    compare_within_limits(case).unwrap_or(Outcome::Skipped)
}

fn compare_within_limits(case: &Case<'_>) -> Result<Outcome, PastLimit> {
    let all = readings(case.yardstick, case)?;
    assert_eq!(readings(case.warm, case)?, all, "{}", case.context);
    let expected = verdict(case.yardstick, case)?;
    assert_eq!(expected == Verdict::Refused, all.count == Count::from(0), "{}", case.context);
    assert_eq!(matches!(expected, Verdict::Tree(..)), all.count == Count::from(1), "{}", case.context);
    let warm = TIERS.map(|tiers| (case.warm.clone().with_tiers(tiers), Some(tiers)));
    for (parser, tiers) in [(case.cold(), None)].into_iter().chain(warm) {
        assert_eq!(verdict(&parser, case)?, expected, "warm with {tiers:?}, {}", case.context);
        if let Some(trees) = all.trees.as_ref().filter(|_| expected == Verdict::Ambiguous) {
            let first = derivation(&parser.parse_first(case.input).unwrap());
            assert!(trees.contains(&first), "{first} is no reading; warm with {tiers:?}, {}", case.context);
        }
    }
    Ok(if expected == Verdict::Refused { Outcome::Dull } else { Outcome::Telling })
}

/// Checks that recovery gives a whole derivation with all the text in it. Inputs with errors are telling.
pub fn recover(case: &Case<'_>) -> Outcome {
    let Case { warm: parser, input, context, .. } = case;
    let words = || ["a", "b", "c", "ab", "aa", "+", "B", ""].into_iter();
    let recovered = match parser.parse_recovering(input) {
        Err(Error::Limit(_)) => return Outcome::Skipped,
        // Rejects and restrictions can leave a grammar with no sentence to repair towards.
        Err(Error::Syntax(_)) if words().all(|word| case.yardstick.parse_first(word).is_err()) => {
            return Outcome::Skipped;
        }
        recovered => recovered.unwrap_or_else(|error| panic!("{context}\n{error}")),
    };
    let tree = recovered.tree();
    assert_eq!(tree.pieces().map(|piece| piece.text()).collect::<String>(), *input, "{context}");
    assert_eq!(recovered.errors().is_empty(), parser.parse(input).is_ok(), "{context}");
    for node in tree.walk().nodes().filter(|node| node.kind() != NodeKind::List) {
        let children = node.children().filter(|child| child.kind() != NodeKind::Error).count();
        assert_eq!(children, node.production().map_or(0, |production| production.arity()), "{context}");
    }
    if recovered.errors().is_empty() { Outcome::Dull } else { Outcome::Telling }
}
