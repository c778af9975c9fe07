//! What a search returns.

use std::ops::Range;

use spinney::{Node, NodeKind, Tree, View};

use crate::find::{Binding, Hit};
use crate::outline::{Outline, PhraseId};
use crate::pattern::Pattern;
use crate::read::Narrowing;

/// One place at which a pattern matches.
#[derive(Clone, Debug)]
pub struct Match<'tree> {
    whole: Fragment<'tree>,
    holes: Vec<(String, Fragment<'tree>)>,
}

/// A part of a text that has matched: one phrase or token, or a run of a list's items.
#[derive(Clone, Debug)]
pub struct Fragment<'tree> {
    span: Range<usize>,
    text: &'tree str,
    items: Vec<Item<'tree>>,
    is_run: bool,
}

/// The nodes that have the text of one phrase. Injections make several.
#[derive(Clone, Debug)]
struct Item<'tree> {
    text: &'tree str,
    /// The one that says most.
    node: Node<'tree>,
    /// The innermost first.
    all: Vec<Node<'tree>>,
}

impl<'tree> Match<'tree> {
    pub(crate) fn new<S>(pattern: &Pattern, tree: &'tree Tree<'_, S>, outline: &Outline<'_>, hit: &Hit) -> Self {
        let fragment = |binding: Binding, narrowing: Option<&Narrowing>, is_run| {
            let span = outline.bytes(binding.tokens).range();
            let phrases = binding.run.into_iter().flat_map(|run| outline.items(run));
            let items = phrases.map(|phrase| Item::new(tree, outline, phrase, narrowing)).collect();
            Fragment { text: &tree.text()[span.clone()], span, items, is_run }
        };
        let holes = pattern.names.iter().zip(&hit.bindings).filter_map(|(name, binding)| {
            let hole = &pattern.holes()[name.hole];
            Some((name.text.clone(), fragment((*binding)?, hole.narrowing.as_ref(), hole.is_run)))
        });
        let whole = Binding { tokens: hit.tokens, run: Some(hit.run) };
        Self { whole: fragment(whole, pattern.sort.as_ref(), hit.run.first != hit.run.last), holes: holes.collect() }
    }

    /// All that has matched.
    pub fn whole(&self) -> &Fragment<'tree> {
        &self.whole
    }

    /// Its byte offsets, from its first token to its last.
    pub fn span(&self) -> Range<usize> {
        self.whole.span()
    }

    /// Its text.
    pub fn text(&self) -> &'tree str {
        self.whole.text
    }

    /// What the hole of a name stands for: `"A"` for `$A` and for `$$$A`.
    pub fn hole(&self, name: &str) -> Option<&Fragment<'tree>> {
        self.holes().find(|(own, _)| *own == name).map(|(_, fragment)| fragment)
    }

    /// The holes that have names, in the order of the pattern.
    pub fn holes(&self) -> impl Iterator<Item = (&str, &Fragment<'tree>)> {
        self.holes.iter().map(|(name, fragment)| (name.as_str(), fragment))
    }
}

impl<'tree> Fragment<'tree> {
    /// Its byte offsets, from its first token to its last.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Its text, with the layout and the separators inside it.
    pub fn text(&self) -> &'tree str {
        self.text
    }

    /// Whether it is what a `$$$` stands for, or a match of several items.
    pub fn is_run(&self) -> bool {
        self.is_run
    }

    /// Its node, if it is one phrase. Of the nodes that have its text, that is the innermost of a sort, or the one that
    /// the hole was narrowed to.
    pub fn node(&self) -> Option<Node<'tree>> {
        self.only().map(|item| item.node)
    }

    /// The one phrase as a generated type, if any of the nodes that have its text is one: `hole.cast::<go::Exp>()`.
    pub fn cast<T: View<'tree>>(&self) -> Option<T> {
        self.only()?.cast()
    }

    /// The node of each of its phrases, without separators.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'tree>> {
        self.items.iter().map(|item| item.node)
    }

    /// The text of each of its phrases.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &'tree str> {
        self.items.iter().map(|item| item.text)
    }

    /// All its phrases as a generated type, if each is one.
    pub fn cast_all<T: View<'tree>>(&self) -> Option<Vec<T>> {
        self.items.iter().map(Item::cast).collect()
    }

    fn only(&self) -> Option<&Item<'tree>> {
        self.items.first().filter(|_| self.items.len() == 1)
    }
}

impl<'tree> Item<'tree> {
    fn new<S>(
        tree: &'tree Tree<'_, S>,
        outline: &Outline<'_>,
        phrase: PhraseId,
        narrowing: Option<&Narrowing>,
    ) -> Self {
        let all: Vec<Node<'tree>> = outline.nodes(phrase).map(|record| tree.node_of(record)).collect();
        let narrowed = narrowing.and_then(|own| own.node_in(outline, phrase)).map(|record| tree.node_of(record));
        // A name in a list of names is a token, whatever sort has nothing but that list.
        let mut lowest = all.iter().take_while(|node| node.kind() != NodeKind::List);
        let node = narrowed.or(lowest.find(|node| node.kind() == NodeKind::Sort).copied());
        let text = &tree.text()[outline.bytes(outline.phrases[phrase].tokens).range()];
        Self { text, node: node.unwrap_or(tree.node_of(outline.phrases[phrase].core)), all }
    }

    fn cast<T: View<'tree>>(&self) -> Option<T> {
        self.node.cast().or_else(|| self.all.iter().find_map(|node| node.cast()))
    }
}
