//! Looks whether what `{-/- …}` forbids comes next, by a second parse from the current position.

use alloc::boxed::Box;

use spinney_tables::SymbolId;

use super::descriptors::Run;
use super::grammar::Grammar;
use crate::error::LimitError;

pub(super) struct Vetoes<'a> {
    /// None in the second parse, which starts no third.
    grammar: Option<&'a Grammar>,
    scout: Option<Box<Run<'a>>>,
    /// The last veto and position that were looked at, and the answer.
    latest: Option<((SymbolId, u32), bool)>,
    /// What stopped the second parse, and must stop the first.
    pub error: Option<LimitError>,
}

impl<'a> Vetoes<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar: Some(grammar), scout: None, latest: None, error: None }
    }
}

impl Run<'_> {
    pub(super) fn is_vetoed(&mut self, veto: SymbolId) -> bool {
        let Some(grammar) = self.vetoes.grammar else { return false };
        if let Some((_, answer)) = self.vetoes.latest.filter(|latest| latest.0 == (veto, self.at)) {
            return answer;
        }
        let scout = self
            .vetoes
            .scout
            .get_or_insert_with(|| Box::new(Run::new(grammar, self.positions, self.budget, self.judge.notes)));
        scout.vetoes.grammar = None;
        if let Err(error) = scout.parse(&[veto], self.at) {
            self.vetoes.error = Some(error);
        }
        self.vetoes.latest.insert(((veto, self.at), !scout.answers.is_empty())).1
    }
}
