//! In ANTLR and ABNF, each text must get the tree that a plain backtracking search finds first: from either engine,
//! with any tiers, and whatever the parser has learnt.

mod rules;
mod search;

use fastrand::Rng;
use spinney::{Error, Node, NodeKind, Parser};
use spinney_build::{Engine, Grammar};

use self::rules::{Notation, Rules};
use crate::checks::TIERS;

const TEXTS: usize = 40;

/// As [`search::first_tree`] writes it.
fn outline(node: Node<'_>) -> String {
    let inside = || node.children().map(outline).collect::<String>();
    match node.kind() {
        NodeKind::Sort => format!("({}{})", node.sort(), inside()),
        kind if kind.is_leaf() => node.text().to_owned(),
        _ => inside(),
    }
}

fn tree(parser: &Parser, text: &str) -> Option<String> {
    match parser.parse(text) {
        Ok(tree) => Some(outline(tree.root_node())),
        Err(Error::Syntax(_)) => None,
        Err(error) => panic!("{text:?}: {error}"),
    }
}

/// Returns how many texts were compared with the search, and how many of those had a tree.
fn check(notation: Notation, seed: u64) -> [usize; 2] {
    let rng = &mut Rng::with_seed(seed);
    let rules = Rules::random(notation, rng);
    let source = rules.to_string();
    let grammar = Grammar::from_text(&source).start("r0");
    let parser = |engine| grammar.clone().engine(engine).parser().unwrap_or_else(|error| panic!("{source}{error}"));
    let (lr, gll) = (parser(Engine::Glr), parser(Engine::Gll));
    let mut counts = [0, 0];
    for round in 0..TEXTS {
        let text = rules.text(rng, 4 + round / 2);
        let context = format!("seed {seed}, on {text:?}:\n{source}");
        let found = tree(&gll, &text);
        if let Ok(expected) = search::first_tree(&rules, &text) {
            assert_eq!(found, expected, "GLL, {context}");
            counts[0] += 1;
            counts[1] += usize::from(expected.is_some());
        }
        for tiers in TIERS {
            assert_eq!(tree(&lr.clone().with_tiers(tiers), &text), found, "{tiers:?}, {context}");
        }
        let Ok(recovered) = lr.parse_recovering(&text) else { continue };
        assert_eq!(recovered.errors().is_empty().then(|| outline(recovered.tree().root_node())), found, "{context}");
    }
    counts
}

fn run(notation: Notation, count: u64) {
    let seeds = crate::cases::seeds(count);
    let texts = seeds.len() * TEXTS;
    let [compared, accepted] =
        seeds.into_iter().map(|seed| check(notation, seed)).fold([0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
    assert!(compared > texts / 2 && accepted > texts / 4, "of {texts} texts, {compared} and {accepted}");
}

#[test]
fn antlr_gives_the_tree_that_a_search_finds_first() {
    run(Notation::Antlr, 40);
}

#[test]
fn abnf_gives_the_tree_that_a_search_finds_first() {
    run(Notation::Abnf, 40);
}
