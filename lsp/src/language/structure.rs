//! What can be folded, and what can be selected.

use std::ops::Range;

use spinney::{Node, NodeKind, Tree};

use crate::service::Fold;

/// Phrases that have a literal of their own, such as a keyword or a bracket; long tokens; and runs of comments.
pub(super) fn folds(tree: &Tree<'_>) -> Vec<Fold> {
    let text = tree.text();
    let spans = tree.walk().nodes().filter_map(|node| foldable(text, node));
    let mut folds: Vec<Fold> = spans.map(|span| Fold { span, is_comment: false }).collect();
    for span in tree.comments().map(|comment| comment.span()).filter(|span| starts_line(text, span.start)) {
        let is_on_next_line = |last: &&mut Fold| {
            last.is_comment && text[last.span.end..span.start].split('\n').map(str::trim).eq(["", ""])
        };
        match folds.last_mut().filter(is_on_next_line) {
            Some(run) => run.span.end = span.end,
            None => folds.push(Fold { span, is_comment: true }),
        }
    }
    folds
}

fn foldable(text: &str, node: Node<'_>) -> Option<Range<usize>> {
    let is_literal = |child: &Node<'_>| child.kind() == NodeKind::Literal && !child.text().trim().is_empty();
    let start = match node.kind() {
        NodeKind::Token => node.span().start,
        // A phrase that only follows another, as a body does its head, folds from its own first literal.
        NodeKind::Sort | NodeKind::Group => node.children().find(is_literal)?.span().start,
        _ => return None,
    };
    // A line that starts with the closer stays in sight.
    let closer = node.children().next_back().filter(|last| is_literal(last) && starts_line(text, last.span().start));
    let end = match closer {
        Some(closer) => text[..closer.span().start].trim_end_matches([' ', '\t']).len().saturating_sub(1),
        None => text[..node.span().end].trim_end().len(),
    };
    (start < end).then_some(start..end)
}

fn starts_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// From the smallest to the largest. A cursor right after a word is in that word.
pub(super) fn spans_around(tree: &Tree<'_>, offset: usize) -> Vec<Range<usize>> {
    let is_word = |node: &Node<'_>| node.kind().is_leaf() && node.text().contains(char::is_alphanumeric);
    let here = tree.node_at(offset);
    let before = offset.checked_sub(1).and_then(|offset| tree.node_at(offset));
    let node = here.filter(is_word).or(before.filter(is_word)).or(here);
    let comment = tree.comments().map(|comment| comment.span()).find(|span| span.contains(&offset));
    let nodes = std::iter::successors(node.filter(|node| comment.is_none() || !node.kind().is_leaf()), Node::parent);
    let whole = 0..tree.text().len();
    let mut spans: Vec<_> = comment.iter().cloned().chain(nodes.map(|node| node.span())).chain([whole]).collect();
    spans.dedup();
    spans
}
