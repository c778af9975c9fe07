//! The LR automaton: item sets, then lookahead.

mod items;
mod lookahead;

use spinney_tables::{ClassId, IdVec, RuleId, StateId, Syntax, TerminalId};

pub(crate) use self::items::Items;
use crate::rules::Grammar;
use crate::{Options, TooLarge};

/// A set of terminals.
pub(crate) type Bits = Vec<u64>;

pub(crate) struct State {
    pub items: Vec<(RuleId, u32)>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(ClassId, StateId)>,
    pub reductions: Vec<(RuleId, Bits)>,
}

/// The first states are those of the entries, in order.
pub(crate) fn build(syntax: &Syntax, grammar: &Grammar, options: Options) -> Result<IdVec<StateId, State>, TooLarge> {
    let items = Items::new(grammar);
    let cores = items::collect(syntax, grammar, &items, options.states)?;
    lookahead::add(grammar, &items, &cores, options)
}

pub(crate) fn members(bits: &[u64]) -> impl Iterator<Item = TerminalId> + Clone {
    (0..).step_by(64).zip(bits).flat_map(|(base, &word)| {
        let rest =
            std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1))).take_while(|&word| word != 0);
        rest.map(move |word| TerminalId(base + word.trailing_zeros()))
    })
}

pub(crate) fn insert(bits: &mut [u64], terminal: TerminalId) {
    bits[terminal.0 as usize / 64] |= 1 << (terminal.0 % 64);
}

pub(crate) fn remove(bits: &mut [u64], terminal: TerminalId) {
    bits[terminal.0 as usize / 64] &= !(1 << (terminal.0 % 64));
}

/// Returns whether that added anything. Written with an index, since build scripts run it unoptimised.
#[inline]
pub(crate) fn absorb(bits: &mut [u64], other: &[u64]) -> bool {
    let (mut index, mut added) = (0, 0);
    while index < bits.len() {
        added |= other[index] & !bits[index];
        bits[index] |= other[index];
        index += 1;
    }
    added != 0
}
