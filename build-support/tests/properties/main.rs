//! On random grammars and inputs, the LR engine must agree with the GLL engine, which reads the normal form a character
//! at a time. `SPINNEY_SEEDS=a..b` runs other seeds.

mod layout;
mod operators;
mod random;

use std::collections::BTreeSet;

use fastrand::Rng;
use spinney::{Error, Limits, Parser};
use spinney_build::internal::Purpose;
use spinney_build::{Engine, Grammar, Lexer, Lookahead, Priorities};
use spinney_tables::Syntax;

const MOST_TREES: usize = 300;

/// Seeds of rare grammars that once showed a fault.
const RARE: [u64; 11] = [1283, 2731, 5217, 6964, 8897, 9712, 11815, 28986, 33570, 37630, 121_520];

fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let chosen = std::env::var("SPINNEY_SEEDS").ok();
    chosen
        .as_deref()
        .and_then(|range| range.split_once(".."))
        .map_or(0..count, |(a, b)| a.parse().unwrap()..b.parse().unwrap())
        .chain(RARE)
}

/// A reject that needs the very node that it rejects has no meaning.
fn is_paradoxical(syntax: &Syntax) -> bool {
    let mut rejects = syntax.productions.iter().filter(|production| production.reject);
    rejects.any(|reject| {
        reject
            .symbols
            .iter()
            .any(|&child| child != reject.result && syntax.symbols[child].order == syntax.symbols[reject.result].order)
    }) || syntax
        .productions
        .iter()
        .any(|production| production.reject && production.symbols.contains(&production.result))
}

/// The trees, and whether there are infinitely many; `None` if there are too many to compare.
fn trees(parser: &Parser, input: &str) -> Option<(BTreeSet<String>, bool)> {
    match parser.parse_forest(input) {
        Ok(forest) => {
            let small = |tree: spinney::Tree<'_>| (tree.root_node().id() < 300).then(|| tree.to_aterm());
            let trees: Vec<String> = forest.trees().take(MOST_TREES + 1).map(small).collect::<Option<_>>()?;
            (trees.len() <= MOST_TREES).then(|| (trees.into_iter().collect(), forest.count().is_infinite()))
        }
        Err(Error::Syntax(_)) => Some((BTreeSet::new(), false)),
        Err(_) => None,
    }
}

/// Checks each way of parsing against the forest of the yardstick. Returns whether the input is a sentence.
fn compare(parser: &Parser, yardstick: &Parser, input: &str, context: &str) -> bool {
    let Some((found, expected)) = trees(parser, input).zip(trees(yardstick, input)) else { return false };
    assert_eq!(found, expected, "{context}");
    match (parser.parse(input), yardstick.parse(input)) {
        (Ok(tree), Ok(other)) => {
            let leaves = |tree: &spinney::Tree<'_>| {
                tree.walk().nodes().map(|node| (node.sort().to_owned(), node.span())).collect::<Vec<_>>()
            };
            assert_eq!((tree.to_aterm(), leaves(&tree)), (other.to_aterm(), leaves(&other)), "{context}");
        }
        (Err(Error::Syntax(_)), Err(Error::Syntax(_))) | (Err(Error::Limit(_)), _) | (_, Err(Error::Limit(_))) => {}
        (Err(Error::Ambiguity(_)), Err(Error::Ambiguity(_))) => {
            assert!(expected.0.contains(&parser.parse_first(input).unwrap().to_aterm()), "{context}");
        }
        (found, expected) => panic!("{context}\nfound {found:?}\nexpected {expected:?}"),
    }
    !expected.0.is_empty()
}

/// Returns how many inputs were sentences.
fn for_random_cases(
    draw: fn(&mut Rng) -> String,
    grammars: u64,
    adjust: impl Fn(Grammar, u64) -> Grammar,
    check: impl Fn(&Parser, &Parser, &str, &str) -> bool,
) -> usize {
    let mut sentences = 0;
    for seed in seeds(grammars) {
        let mut rng = Rng::with_seed(seed);
        let text = draw(&mut rng);
        let grammar = adjust(Grammar::from_text(&text), seed);
        let analysis = match grammar.analyze(Purpose::Checking) {
            Ok(analysis) if is_paradoxical(&analysis.normal.syntax) => continue,
            Err(error) if error.diagnostics().iter().any(|diagnostic| diagnostic.kind() == "not-regular") => continue,
            analysis => analysis.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
        };
        let load = |bytes: &[u8]| {
            let parser = Parser::from_bytes(bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            parser.with_limits(Limits::new().memory(2 << 20))
        };
        let (parser, yardstick) = (
            load(&analysis.tables().unwrap().to_bytes()),
            load(grammar.engine(Engine::Gll).compile().unwrap().bytes()),
        );
        for input in (0..25).map(|_| random::input(&mut rng, &analysis.normal.syntax)).collect::<BTreeSet<_>>() {
            sentences +=
                usize::from(check(&parser, &yardstick, &input, &format!("seed {seed}, input {input:?}\n{text}")));
        }
    }
    sentences
}

#[test]
fn the_engines_agree() {
    assert!(for_random_cases(random::grammar, 600, |grammar, _| grammar, compare) > 1000);
}

#[test]
fn the_engines_agree_on_how_far_rejects_reach() {
    assert!(for_random_cases(random::ranked_rejects, 200, |grammar, _| grammar, compare) > 500);
}

#[test]
fn the_engines_agree_under_complete_priorities() {
    let complete = |grammar: Grammar, _| grammar.priorities(Priorities::Complete);
    assert!(for_random_cases(random::grammar, 200, complete, compare) > 300);
    assert!(for_random_cases(random::entangled_operators, 200, complete, compare) > 1000);
}

#[test]
fn every_lookahead_gives_the_same_trees() {
    let adjust =
        |grammar: Grammar, seed| grammar.lookahead([Lookahead::Lr0, Lookahead::Slr, Lookahead::Lr1][seed as usize % 3]);
    assert!(for_random_cases(random::grammar, 300, adjust, compare) > 500);
}

#[test]
fn the_engines_agree_with_the_generated_lexer() {
    assert!(for_random_cases(random::grammar, 400, |grammar, _| grammar.lexer(Lexer::Generated), compare) > 100);
}

/// Returns whether the input has errors.
fn recovery_covers_the_text(parser: &Parser, yardstick: &Parser, input: &str, context: &str) -> bool {
    let words = || ["a", "b", "c", "ab", "aa", "+", "B", ""].into_iter();
    let recovered = match parser.parse_recovering(input) {
        Err(Error::Limit(_)) => return false,
        // Rejects and restrictions can leave a grammar with no sentence to repair towards.
        Err(Error::Syntax(_)) if words().all(|word| yardstick.parse_first(word).is_err()) => return false,
        recovered => recovered.unwrap_or_else(|error| panic!("{context}\n{error}")),
    };
    let tree = recovered.tree();
    assert_eq!(tree.pieces().map(|piece| piece.text()).collect::<String>(), input, "{context}");
    assert_eq!(recovered.errors().is_empty(), parser.parse(input).is_ok(), "{context}");
    for node in tree.walk().nodes().filter(|node| node.kind() != spinney::NodeKind::List) {
        let children = node.children().filter(|child| child.kind() != spinney::NodeKind::Error).count();
        assert_eq!(children, node.production().map_or(0, |production| production.arity()), "{context}");
    }
    !recovered.errors().is_empty()
}

#[test]
fn recovery_always_covers_the_text() {
    assert!(for_random_cases(random::grammar, 300, |grammar, _| grammar, recovery_covers_the_text) > 1000);
}
