//! The LR automaton: item sets, then lookahead.

pub(crate) mod bits;
mod items;
mod kinds;
mod lookahead;
mod split;

use std::mem::take;

use rustc_hash::FxHashMap;
use spinney_normalizer::patterns::Patterns;
use spinney_tables::{ClassId, IdVec, RuleId, SetId, StateId, Syntax, TerminalId};

use self::bits::{Bits, members};
pub(crate) use self::items::Items;
use crate::rules::Grammar;
use crate::{Lookahead, Options, TooLarge};

/// Keeping catch-alls apart may make so many times the states.
const MOST_GROWTH: usize = 4;

/// What LALR(1) does with states that differ in the catch-alls that can follow. `split` says what those are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CatchAlls {
    Apart,
    Merged,
}

/// The first states are those of the entries, in order.
pub(crate) struct Machine {
    pub states: IdVec<StateId, State>,
    pub sets: Sets,
    /// Whether it would have had fewer states with its catch-alls merged.
    pub has_grown: bool,
}

pub(crate) struct State<Terminals = SetId> {
    pub items: Vec<(RuleId, u32)>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(ClassId, StateId)>,
    pub reductions: Vec<(RuleId, Terminals)>,
}

/// Sorted sets of terminals, each of them once.
#[derive(Default)]
pub(crate) struct Sets {
    pub all: IdVec<SetId, Vec<TerminalId>>,
    known: FxHashMap<Vec<TerminalId>, SetId>,
}

impl Sets {
    pub fn add(&mut self, set: Vec<TerminalId>) -> SetId {
        *self.known.entry(set).or_insert_with_key(|set| self.all.push(set.clone()))
    }
}

pub(crate) fn build(
    syntax: &Syntax,
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    options: Options,
    catch_alls: CatchAlls,
) -> Result<Machine, TooLarge> {
    let items = Items::new(grammar);
    let cores = items::collect(syntax, grammar, &items, options.states)?;
    let split_by = |kinds: &[u64], most| split::by(kinds, &items, &cores, grammar.entries.len(), most);
    let splits = match options.lookahead {
        Lookahead::Lalr if catch_alls == CatchAlls::Apart => {
            let kinds = Some(split::catch_alls(patterns, grammar, &items)).filter(|own| members(own).next().is_some());
            kinds.and_then(|kinds| split_by(&kinds, options.states.min(MOST_GROWTH * cores.len())))
        }
        Lookahead::Lr0 | Lookahead::Slr | Lookahead::Lalr => None,
        Lookahead::Lr1 => Some(split_by(&vec![u64::MAX; items.words], options.states).ok_or(TooLarge::States)?),
    };
    let splits = splits.unwrap_or_else(|| split::none(&cores));
    let has_grown = options.lookahead == Lookahead::Lalr && splits.len() > cores.len();
    let mut machine = Machine { states: IdVec::default(), sets: Sets::default(), has_grown };
    let mut spelled: FxHashMap<Bits, SetId> = FxHashMap::default();
    for state in lookahead::add(grammar, &items, &cores, &splits, options.lookahead).iter_mut() {
        let spell = |(rule, bits)| {
            (rule, *spelled.entry(bits).or_insert_with_key(|bits| machine.sets.add(items.kinds.spell_out(bits))))
        };
        let reductions = state.reductions.drain(..).map(spell).collect();
        let (items, shifts, gotos) = (take(&mut state.items), take(&mut state.shifts), take(&mut state.gotos));
        machine.states.push(State { items, shifts, gotos, reductions });
    }
    Ok(machine)
}
