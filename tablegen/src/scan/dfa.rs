//! Builds the scanners. A state is the terminals that are still alive, each with what it has left to match, so scanners
//! for different sets of terminals share whatever states they can.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use spinney_tables::{ConditionId, IdVec, ScanId, ScanState, Scanners, Step, StepId, SymbolId, TerminalId};

use super::expressions::Expression;
use super::patterns::Patterns;
use crate::TooLarge;

/// Something that scanners look for.
pub(crate) struct Target {
    /// What a match reports.
    pub terminal: TerminalId,
    pub expression: Expression,
    /// For each atom, whether it can come next in any sentence. A match before one that cannot is not worth a fork.
    pub follow: Option<Vec<bool>>,
    /// What to call it if a scan dies inside it.
    pub inside: Option<SymbolId>,
    /// Whether it is all the layout before a token, of which only a piece can be left unfinished.
    pub is_gap: bool,
}

type Live = Rc<[(u32, Expression)]>;

#[derive(Default)]
pub(crate) struct Builder {
    pub targets: Vec<Target>,
    lives: IdVec<ScanId, Live>,
    known: FxHashMap<Live, ScanId>,
    steps: FxHashMap<Step, StepId>,
    scanners: Scanners,
}

impl Builder {
    /// The first state of the scanner for some targets, given in ascending order.
    pub fn start(&mut self, targets: impl Iterator<Item = u32>) -> Option<ScanId> {
        let live: Vec<_> = targets
            .map(|target| (target, self.targets[target as usize].expression))
            .filter(|live| live.1 != Expression::NOTHING)
            .collect();
        self.state(&live)
    }

    /// A scanner that matches nothing.
    pub fn dead(&mut self) -> ScanId {
        self.lives.push(Live::default())
    }

    fn state(&mut self, live: &[(u32, Expression)]) -> Option<ScanId> {
        if live.is_empty() {
            return None;
        }
        Some(self.known.get(live).copied().unwrap_or_else(|| {
            let id = self.lives.push(live.into());
            self.known.insert(self.lives[id].clone(), id);
            id
        }))
    }

    pub fn finish(mut self, patterns: &mut Patterns<'_>, most: usize) -> Result<Scanners, TooLarge> {
        let mut columns = vec![Vec::new(); patterns.alphabet.atoms];
        while let Some(live) = self.lives.get(self.scanners.states.len()).cloned() {
            let state = self.build_state(patterns, &live, &mut columns);
            if self.lives.len() > most || patterns.expressions.is_exhausted() {
                return Err(TooLarge::Scanners);
            }
            self.scanners.states.push(state);
        }
        let (alphabet, conditions) = (patterns.alphabet.ranges.clone(), patterns.expressions.conditions.rows.clone());
        Ok(Scanners { alphabet, atoms: patterns.alphabet.atoms as u32, conditions, ..self.scanners })
    }

    fn build_state(
        &mut self,
        patterns: &mut Patterns<'_>,
        live: &[(u32, Expression)],
        columns: &mut [Vec<(u32, Expression)>],
    ) -> ScanState {
        let all = &mut patterns.expressions;
        if live.iter().any(|&(_, expression)| all.is_too_deep(expression)) {
            let step = self.step(Step { accepts: vec![(TerminalId::TOO_DEEP, ConditionId::ALWAYS)], next: None });
            return ScanState { steps: vec![(columns.len() as u32, step)], inside: None };
        }
        columns.iter_mut().for_each(Vec::clear);
        for &(target, expression) in live {
            let row = all.derivatives(expression);
            (0..row.len()).filter(|&atom| row[atom].0 != 0).for_each(|atom| columns[atom].push((target, row[atom])));
        }
        let ending: Vec<(&Target, ConditionId)> = live
            .iter()
            .map(|&(target, e)| (&self.targets[target as usize], all.nullable(e)))
            .filter(|ending| ending.1 != ConditionId::NEVER)
            .collect();
        let inside = live
            .iter()
            .map(|&(target, _)| &self.targets[target as usize])
            .find_map(|target| target.inside.filter(|_| !target.is_gap || ending.is_empty()));
        let accepts = |atom: usize| -> Vec<(TerminalId, ConditionId)> {
            let here = ending
                .iter()
                .map(|&(target, condition)| (target, all.conditions.after(condition, atom)))
                .filter(|own| own.1 != ConditionId::NEVER);
            let useful =
                |(target, _): &(&Target, ConditionId)| target.follow.as_ref().is_none_or(|follow| follow[atom]);
            // The last match standing is reported anyway, so that the error lies after it.
            let is_last = columns[atom].is_empty() && !here.clone().any(|own| useful(&own));
            here.filter(|own| is_last || useful(own)).map(|(target, condition)| (target.terminal, condition)).collect()
        };
        let accepts: Vec<_> =
            (0..columns.len()).map(|atom| if ending.is_empty() { Vec::new() } else { accepts(atom) }).collect();
        let mut steps: Vec<(u32, StepId)> = Vec::new();
        for atom in 0..columns.len() {
            match steps.last_mut() {
                Some((length, _)) if columns[atom] == columns[atom - 1] && accepts[atom] == accepts[atom - 1] => {
                    *length += 1
                }
                _ => {
                    let next = self.state(&columns[atom]);
                    steps.push((1, self.step(Step { accepts: accepts[atom].clone(), next })));
                }
            }
        }
        ScanState { steps, inside }
    }

    fn step(&mut self, step: Step) -> StepId {
        *self.steps.entry(step).or_insert_with_key(|step| self.scanners.steps.push(step.clone()))
    }
}
