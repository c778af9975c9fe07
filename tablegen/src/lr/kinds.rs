//! Sorts terminals into *kinds*, which no lookahead tells apart. Lookahead is worked out on those, a bit for each.
//!
//! With `"add" Id -> Op` and `"sub" Id -> Op`, wherever `"add"` can come next, so can `"sub"`. Ten thousand such words
//! are one kind.

use rustc_hash::FxHashMap;
use spinney_tables::{ClassId, Id, IdVec, RuleId, TerminalId, ids};

use super::bits::members;
use crate::rules::{Grammar, Next};

ids!(Kind);

/// A way for a terminal to get into a lookahead set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Starts(ClassId),
    FollowsPhrase(RuleId, usize),
    /// Only into the set of all terminals.
    FollowsTerminal,
    Ends(TerminalId),
}

pub(crate) struct Kinds {
    pub of: IdVec<TerminalId, Kind>,
    terminals: IdVec<Kind, Vec<TerminalId>>,
}

impl Kinds {
    pub fn new(grammar: &Grammar) -> Self {
        let own = |terminal: TerminalId| Vec::from_iter(terminal.is_end().then_some(Use::Ends(terminal)));
        let mut uses: IdVec<TerminalId, Vec<Use>> = grammar.tokens.ids().map(own).collect();
        for (rule, body) in grammar.bodies.pairs() {
            for (place, &next) in body.iter().enumerate() {
                let Next::Terminal(terminal) = next else { continue };
                uses[terminal].push(match body[..place].last() {
                    None => Use::Starts(grammar.rules[rule].class),
                    Some(Next::Choice(_)) => Use::FollowsPhrase(rule, place),
                    Some(Next::Terminal(_)) => Use::FollowsTerminal,
                });
            }
        }
        uses.iter_mut().for_each(Vec::dedup);
        let mut kinds = Self { of: IdVec::default(), terminals: IdVec::default() };
        let mut known: FxHashMap<&[Use], Kind> = FxHashMap::default();
        for (terminal, uses) in uses.pairs() {
            let kind = *known.entry(uses).or_insert_with(|| kinds.terminals.push(Vec::new()));
            kinds.terminals[kind].push(terminal);
            kinds.of.push(kind);
        }
        kinds
    }

    pub fn count(&self) -> usize {
        self.terminals.len()
    }

    /// The terminals of a set of kinds, sorted.
    pub fn spell_out(&self, bits: &[u64]) -> Vec<TerminalId> {
        let mut all: Vec<TerminalId> =
            members(bits).flat_map(|kind| &self.terminals[Kind::new(kind)]).copied().collect();
        all.sort();
        all
    }
}
