//! The LR automaton: item sets, then lookahead.

pub(crate) mod bits;
mod items;
mod kinds;
mod lookahead;

use std::mem::take;

use rustc_hash::FxHashMap;
use spinney_tables::{ClassId, IdVec, RuleId, SetId, StateId, Syntax, TerminalId};

use self::bits::Bits;
pub(crate) use self::items::Items;
use crate::rules::Grammar;
use crate::{Options, TooLarge};

/// The first states are those of the entries, in order.
pub(crate) struct Machine {
    pub states: IdVec<StateId, State>,
    pub sets: Sets,
}

pub(crate) struct State<Lookahead = SetId> {
    pub items: Vec<(RuleId, u32)>,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(ClassId, StateId)>,
    pub reductions: Vec<(RuleId, Lookahead)>,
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

pub(crate) fn build(syntax: &Syntax, grammar: &Grammar, options: Options) -> Result<Machine, TooLarge> {
    let items = Items::new(grammar);
    let cores = items::collect(syntax, grammar, &items, options.states)?;
    let mut machine = Machine { states: IdVec::default(), sets: Sets::default() };
    let mut spelled: FxHashMap<Bits, SetId> = FxHashMap::default();
    for state in lookahead::add(grammar, &items, &cores, options)?.iter_mut() {
        let spell = |(rule, bits)| {
            (rule, *spelled.entry(bits).or_insert_with_key(|bits| machine.sets.add(items.kinds.spell_out(bits))))
        };
        let reductions = state.reductions.drain(..).map(spell).collect();
        let (items, shifts, gotos) = (take(&mut state.items), take(&mut state.shifts), take(&mut state.gotos));
        machine.states.push(State { items, shifts, gotos, reductions });
    }
    Ok(machine)
}
