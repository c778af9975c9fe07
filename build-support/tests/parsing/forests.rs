//! Counting, listing and folding.

use spinney::{Count, Fold, ForestNode, Reading};
use spinney_build::Grammar;

use crate::common::{bare, check, engines, sdf3};

fn sums() -> [spinney::Parser; 2] {
    engines(&bare(r#"context-free syntax S "+" S -> S {cons("Add")}  "i" -> S {cons("I")}"#))
}

fn sum(operators: usize) -> String {
    "i+".repeat(operators) + "i"
}

#[test]
fn counts_are_catalan_numbers() {
    const CATALAN_200: &str = "512201493211017079467541693136328292324432464582475861864920694407578768023144072628540276213813397768975366156750120";
    for parser in sums() {
        let count = |operators| parser.parse_forest(&sum(operators)).unwrap().count();
        assert_eq!([0, 9, 10].map(count), [1, 4862, 16_796].map(Count::from));
        assert_eq!((count(200).to_string(), count(200).to_u128()), (CATALAN_200.to_owned(), None));
    }
}

#[test]
fn a_cycle_counts_as_infinite() {
    for parser in engines(&bare(r#"context-free syntax S -> S  "a" -> S"#)) {
        let forest = parser.parse_forest("a").unwrap();
        assert_eq!((forest.count().to_string(), forest.trees().count()), ("infinite".to_owned(), 1));
    }
}

#[test]
fn the_nth_tree_is_the_nth_listed() {
    let text = sum(5);
    let [lr, gll] = sums().map(|parser| {
        let forest = parser.parse_forest(&text).unwrap();
        let listed: Vec<String> = forest.trees().map(|tree| tree.to_aterm()).collect();
        assert_eq!((0..).map_while(|index| forest.nth(index)).map(|tree| tree.to_aterm()).collect::<Vec<_>>(), listed);
        assert_eq!(parser.parse_first(&text).unwrap().to_aterm(), listed[0]);
        listed
    });
    assert_eq!((lr.iter().collect::<std::collections::BTreeSet<_>>().len(), &lr), (42, &gll));
    assert!(lr[0].starts_with("Add(Add(Add(Add(Add("));
}

#[test]
fn a_tree_far_down_the_list_is_built_at_once() {
    let text = sum(100);
    assert_eq!(sums()[0].parse_forest(&text).unwrap().nth(1 << 120).unwrap().root().text(), text);
}

#[test]
fn ambiguous_spans_are_listed_with_their_readings() {
    let forest = sums()[0].parse_forest("i+i+i+i").unwrap();
    let spans: Vec<_> = forest.ambiguities().map(|node| (node.span(), node.readings().count())).collect();
    assert_eq!(spans, [(0..7, 3), (0..5, 2), (2..7, 2)]);
    assert_eq!(forest.root().readings().nth(1).unwrap().to_string(), "[i+i] + [i+i]");
}

#[test]
fn an_ambiguous_list_prints_as_whole_lists() {
    for parser in engines(&bare(r#"context-free syntax (W | ",")+ -> S  lexical syntax [a-z]+ -> W"#)) {
        assert_eq!(parser.parse_forest("ab,").unwrap().to_aterm().unwrap(), r#"amb([["ab",","],["a","b",","]])"#);
    }
}

/// Counts trees in which no right operand is a sum, and its own calls.
struct LeftOnly(usize);

impl<'forest> Fold<'forest> for LeftOnly {
    type Value = u64;

    fn leaf(&mut self, _: ForestNode<'forest>) -> u64 {
        1
    }

    fn reading(&mut self, reading: &Reading<'forest>, children: &[&u64]) -> Option<u64> {
        self.0 += 1;
        (reading.children().next_back()?.text().len() == 1).then(|| children.iter().copied().product())
    }

    fn choose(&mut self, _: ForestNode<'forest>, values: Vec<u64>) -> Option<u64> {
        Some(values.into_iter().sum())
    }
}

#[test]
fn a_fold_sees_each_reading_once_and_can_veto() {
    for parser in sums() {
        let mut folder = LeftOnly(0);
        assert_eq!(parser.parse_forest(&sum(30)).unwrap().fold(&mut folder), Some(1));
        // One reading for each operand, and one for each way to split each longer stretch.
        assert_eq!(folder.0, 31 + 32 * 31 * 30 / 6);
    }
}

#[test]
fn a_tree_is_listed_once_wherever_its_empty_phrases_lie() {
    // Without a restriction, the layout can be divided around each empty phrase.
    let spaced = |productions: &str| {
        let layout = r"lexical syntax LAYOUT = [\ ]";
        Grammar::from_text(format!(
            "module Main context-free start-symbols S context-free syntax {productions} {layout}"
        ))
    };
    let options = r#"S.List = {Item ","}+  Item.Star = "*" {prefer}  Item.Mark = "?" "x"* Y? Y?  Y.Y = "y""#;
    let marks = ["List([Mark([],Some(Y()),None())])", "List([Mark([],None(),Some(Y()))])"];
    let tails = r#"S.All = Head Tail "."  Tail.Y = "y"  Tail.No =  Head.X = "x"  Head.More = Head "y""#;
    let heads = ["All(X(),Y())", "All(More(X()),No())"];
    for (productions, input, trees) in [(options, "? y", marks), (tails, "xy .", heads), (tails, " x  y  . ", heads)] {
        for grammar in [spaced(productions), sdf3(&format!("context-free syntax {productions}"))] {
            check(&grammar, &[(input, &trees)]);
            for parser in engines(&grammar) {
                assert_eq!(parser.parse_forest(input).unwrap().count(), Count::from(2), "{input}");
            }
        }
    }
}
