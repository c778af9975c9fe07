//! Forests, and folds over them.

use spinney::{Count, Error, Fold, Forest, ForestNode, NodeKind, Reading};

use crate::sums;

/// Every reading, with its brackets.
struct Brackets;

impl<'forest> Fold<'forest> for Brackets {
    type Value = String;

    fn leaf(&mut self, leaf: ForestNode<'forest>) -> String {
        leaf.text().to_owned()
    }

    fn reading(&mut self, reading: &Reading<'forest>, children: &[&String]) -> Option<String> {
        let inside: String = children.iter().map(|child| child.as_str()).collect();
        Some(if reading.constructor() == Some("Add") { format!("({inside})") } else { inside })
    }

    fn choose(&mut self, _: ForestNode<'forest>, values: Vec<String>) -> Option<String> {
        Some(values.join(" or "))
    }
}

pub fn run() {
    let forest: Forest<'_> = sums().parse_forest("a+b+c").unwrap();
    let count: Count = forest.count();
    assert_eq!((count.to_u128(), count.to_digits(), count.is_infinite()), (Some(2), Some(vec![2]), false));
    assert_eq!((count.to_string(), count), ("2".to_owned(), Count::from(2)));
    assert_eq!((forest.text(), forest.is_ambiguous(), forest.ambiguities().count()), ("a+b+c", true, 1));
    assert_eq!(forest.fold(&mut Brackets).unwrap(), "((a+b)+c) or (a+(b+c))");

    let trees: Vec<String> = forest.trees().map(|tree| tree.to_aterm()).collect();
    assert_eq!(trees, [forest.first().to_aterm(), forest.nth(1).unwrap().to_aterm()]);
    assert_eq!(sums().parse_first("a+b+c").unwrap().to_aterm(), trees[0]);
    assert_eq!(forest.to_aterm().unwrap(), format!("amb([{}])", trees.join(",")));
    assert!(matches!(forest.to_tree(), Err(Error::Ambiguity(_))));

    let root: ForestNode<'_> = forest.root();
    assert_eq!((root.kind(), root.sort(), root.span(), root.is_ambiguous()), (NodeKind::Sort, "Sum", 0..5, true));
    let reading: Reading<'_> = root.readings().next().unwrap();
    assert_eq!((reading.node().id(), reading.production().arity(), reading.continues_list()), (root.id(), 3, false));
    assert_eq!((reading.children().len(), reading.children().next_back().unwrap().text()), (3, "c"));
}
