//! Keeps apart the uses of an item set that differ in some of their lookahead, as canonical LR(1) does for all of it.
//!
//! By default that is the *catch-alls*: tokens that can start with most characters, as the text of a template does.
//!
//! ```text
//! Part = Text        Part = "~" Exp        Statement = Exp ";"
//! ```
//!
//! `Text` can follow an expression in a template. If all expressions had the same states, it would be scanned for after
//! each name in each statement too. It would always match, and the parser would have to fork to see it die.

use rustc_hash::FxHashMap;
use spinney_normalizer::patterns::Patterns;
use spinney_tables::{Id, IdVec, StateId};

use super::bits::{Bits, insert};
use super::items::{Core, Items};
use crate::rules::Grammar;

/// One use of a core.
pub(super) struct Split {
    pub core: StateId,
    /// One for each transition of the core.
    pub targets: Vec<StateId>,
}

pub(super) type Splits = IdVec<StateId, Split>;

/// A catch-all can start with more than so many of the 94 visible characters of ASCII. A name can with 64 at most.
const MANY_STARTS: usize = 75;

/// Their kinds.
pub(super) fn catch_alls(patterns: &mut Patterns<'_>, grammar: &Grammar, items: &Items) -> Bits {
    let visible: Vec<usize> = ('!'..='~').map(|character| patterns.alphabet.atom(character)).collect();
    let mut kinds = vec![0; items.words];
    for (terminal, token) in grammar.tokens.pairs() {
        let first = patterns.expressions.first_atoms(token.expression);
        if visible.iter().filter(|&&atom| first.get(atom) == Some(&true)).count() > MANY_STARTS {
            insert(&mut kinds, items.kinds.of[terminal].index());
        }
    }
    kinds
}

/// Each core once.
pub(super) fn none(cores: &IdVec<StateId, Core>) -> Splits {
    let targets = |core: &Core| core.transitions.iter().map(|&(_, target)| target).collect();
    cores.pairs().map(|(id, core)| Split { core: id, targets: targets(core) }).collect()
}

/// Splits by some kinds of terminals. The first `entries` cores stay the first. None if that makes more than `most`.
pub(super) fn by(
    kinds: &[u64],
    items: &Items,
    cores: &IdVec<StateId, Core>,
    entries: usize,
    most: usize,
) -> Option<Splits> {
    let words = items.words;
    let first = |id: StateId| (id, vec![0; cores[id].kernel.len() * words]);
    let mut uses: IdVec<StateId, (StateId, Bits)> = cores.ids().take(entries).map(first).collect();
    let mut known: FxHashMap<(StateId, Bits), StateId> = FxHashMap::default();
    let mut splits = Splits::default();
    let mut nodes = Bits::new();
    while let Some((core, kernel)) = uses.get_mut(splits.len()).map(std::mem::take) {
        cores[core].spread(items, &kernel, &mut nodes);
        nodes.iter_mut().zip(kinds.iter().cycle()).for_each(|(word, kinds)| *word &= kinds);
        let mut sources = cores[core].sources.iter();
        let target = |&(_, target): &(_, StateId)| {
            let own = sources.by_ref().take(cores[target].kernel.len());
            let kernel = own.flat_map(|&source| &nodes[source as usize * words..][..words]).copied().collect();
            *known.entry((target, kernel)).or_insert_with_key(|new| uses.push(new.clone()))
        };
        splits.push(Split { core, targets: cores[core].transitions.iter().map(target).collect() });
        if uses.len() > most {
            return None;
        }
    }
    Some(splits)
}
