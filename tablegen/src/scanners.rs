//! Builds the scanners. A state is the terminals that are still alive, each with what it has left to match, so scanners
//! for different sets of terminals share whatever states they can.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use spinney_normalizer::patterns::{Expression, Expressions, Patterns};
use spinney_tables::{
    ConditionId, IdVec, Leap, Nesting, ScanId, ScanState, ScanStep, ScanStepId, Scanners, SymbolId, SymbolKind,
    TerminalId,
};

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
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Token,
    /// A terminal whose expression holds only to some depth.
    NestingToken,
    /// All the layout before a token, of which only a piece can be left unfinished.
    Gap,
}

type Live = Rc<[(u32, Expression)]>;

#[derive(Default)]
pub(crate) struct Builder {
    pub targets: Vec<Target>,
    lives: IdVec<ScanId, Live>,
    known: FxHashMap<Live, ScanId>,
    steps: FxHashMap<ScanStep, ScanStepId>,
    scanners: Scanners,
}

impl Builder {
    /// The first state of the scanner for some targets, given in ascending order.
    pub fn start(&mut self, targets: impl Iterator<Item = u32>) -> Option<ScanId> {
        let live: Vec<_> = targets
            .map(|target| (target, self.targets[target as usize].expression))
            .filter(|live| live.1 != Expression::NOTHING)
            .collect();
        let is_new = !self.known.contains_key(&live[..]);
        let scanner = self.state(&live)?;
        let targets = live.iter().map(|&(target, _)| &self.targets[target as usize]);
        let nesting = targets.filter(|target| is_new && target.role == Role::NestingToken);
        self.scanners.nesting.extend(nesting.map(|target| Nesting { scanner, terminal: target.terminal }));
        Some(scanner)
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
        // The engine matches those that have gone too deep. The others go on.
        let shallow: Vec<_> = live.iter().copied().filter(|live| !patterns.expressions.is_too_deep(live.1)).collect();
        let too_deep = (shallow.len() < live.len()).then_some((TerminalId::TOO_DEEP, ConditionId::ALWAYS));
        let live = &shallow[..];
        let leaps = self.leaps(patterns, live);
        let all = &mut patterns.expressions;
        let leaps_at = |all: &Expressions, atom: usize| -> Vec<Leap> {
            let rest = |leap: &Leap| all.conditions.after(leap.condition, atom);
            let open = leaps.iter().filter(|leap| rest(leap) != ConditionId::NEVER);
            open.map(|leap| Leap { condition: rest(leap), ..leap.clone() }).collect()
        };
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
        // Between two pieces, layout can end wherever it could at its start.
        let is_between = |gap: &Target| ending.iter().any(|ending| ending.1 == all.nullable(gap.expression));
        let inside = live
            .iter()
            .map(|&(target, _)| &self.targets[target as usize])
            .find_map(|target| target.inside.filter(|_| target.role != Role::Gap || !is_between(target)));
        let accepts = |atom: usize| -> Vec<(TerminalId, ConditionId)> {
            let here = ending
                .iter()
                .map(|&(target, condition)| (target, all.conditions.after(condition, atom)))
                .filter(|own| own.1 != ConditionId::NEVER);
            let useful =
                |(target, _): &(&Target, ConditionId)| target.follow.as_ref().is_none_or(|follow| follow[atom]);
            // The last match standing is reported anyway, so that the error lies after it.
            let is_last =
                columns[atom].is_empty() && leaps_at(all, atom).is_empty() && !here.clone().any(|own| useful(&own));
            here.filter(|own| is_last || useful(own)).map(|(target, condition)| (target.terminal, condition)).collect()
        };
        let mut accepts: Vec<_> =
            (0..columns.len()).map(|atom| if ending.is_empty() { Vec::new() } else { accepts(atom) }).collect();
        accepts.iter_mut().for_each(|accepts| accepts.extend(too_deep));
        let mut steps: Vec<(u32, ScanStepId)> = Vec::new();
        for atom in 0..columns.len() {
            let is_like = |other: usize| {
                columns[atom] == columns[other]
                    && accepts[atom] == accepts[other]
                    && (leaps.is_empty() || leaps_at(all, atom) == leaps_at(all, other))
            };
            match steps.last_mut() {
                Some((length, _)) if is_like(atom - 1) => *length += 1,
                _ => {
                    let next = self.state(&columns[atom]);
                    let step = ScanStep { accepts: accepts[atom].clone(), next, leaps: leaps_at(all, atom) };
                    steps.push((1, self.step(step)));
                }
            }
        }
        ScanState { steps, inside }
    }

    /// The leaps from a state, each with the condition that must hold before it.
    fn leaps(&mut self, patterns: &mut Patterns<'_>, live: &[(u32, Expression)]) -> Vec<Leap> {
        let mut landings: BTreeMap<(SymbolId, ConditionId), BTreeMap<u32, Expression>> = BTreeMap::new();
        for &(target, expression) in live {
            for leap in patterns.expressions.leaps(expression) {
                let landing = landings.entry((leap.enclosure, leap.condition)).or_default();
                let rest = landing.entry(target).or_insert(Expression::NOTHING);
                *rest = patterns.expressions.choice([*rest, leap.rest]);
            }
        }
        let leap = |((symbol, condition), landing): ((SymbolId, _), BTreeMap<_, _>)| {
            let SymbolKind::Enclosure(enclosure) = &patterns.syntax.symbols[symbol].kind else { return None };
            let next = self.state(&Vec::from_iter(landing))?;
            Some(Leap { enclosure: (**enclosure).clone(), condition, next })
        };
        landings.into_iter().filter_map(leap).collect()
    }

    fn step(&mut self, step: ScanStep) -> ScanStepId {
        *self.steps.entry(step).or_insert_with_key(|step| self.scanners.steps.push(step.clone()))
    }
}
