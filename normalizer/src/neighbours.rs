//! Which tokens can follow each other, and in which production they then meet. Priorities are left aside.
//!
//! With `E = E "+" E | "(" E ")"`, the tokens `)` and `+` meet in the first production, between its first two symbols.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use spinney_tables::{IdVec, Production, ProductionId, SymbolId, Syntax};

use crate::sentences::PathStep;
use crate::{nullable, reachable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenPair {
    pub left: SymbolId,
    pub right: SymbolId,
}

/// Two positions of a production, between which all can be empty.
#[derive(Clone, Copy, Debug)]
pub struct Meeting {
    pub production: ProductionId,
    pub left: usize,
    pub right: usize,
}

/// For each symbol, the tokens that it can have at one of its two ends, each with the first step down to it.
pub struct Ends(IdVec<SymbolId, BTreeMap<SymbolId, Option<PathStep>>>);

pub struct Neighbours {
    pub firsts: Ends,
    pub lasts: Ends,
    /// The first few meetings of each pair.
    pub meetings: BTreeMap<TokenPair, Vec<Meeting>>,
}

/// The most meetings that are kept for one pair.
const MOST_MEETINGS: usize = 3;

impl Neighbours {
    /// For the sentences of the first entry.
    pub fn new(syntax: &Syntax) -> Self {
        let used = reachable(syntax, [syntax.entries[0].symbol]);
        let is_phrase =
            |own: &Production| used[own.result] && !own.reject && !syntax.symbols[own.result].kind.is_leaf();
        let phrases: Vec<_> = syntax.productions.pairs().filter(|(_, production)| is_phrase(production)).collect();
        let nullable = nullable(syntax);
        let mut first_steps = Vec::new();
        let mut last_steps = Vec::new();
        let mut joints = Vec::new();
        for &(production, Production { symbols, .. }) in &phrases {
            let is_solid = |position: &usize| !nullable[symbols[*position]];
            let step = |position| PathStep { production, position: Some(position) };
            first_steps.extend(up_to_first(0..symbols.len(), is_solid).map(step));
            last_steps.extend(up_to_first((0..symbols.len()).rev(), is_solid).map(step));
            for left in 0..symbols.len() {
                joints.extend(up_to_first(left + 1..symbols.len(), is_solid).map(|right| Meeting {
                    production,
                    left,
                    right,
                }));
            }
        }
        let mut neighbours = Self {
            firsts: Ends::new(syntax, &first_steps),
            lasts: Ends::new(syntax, &last_steps),
            meetings: BTreeMap::new(),
        };
        let mut seen = BTreeSet::new();
        for meeting in joints {
            let symbols = &syntax.productions[meeting.production].symbols;
            if seen.insert([symbols[meeting.left], symbols[meeting.right]]) {
                neighbours.add(symbols[meeting.left], symbols[meeting.right], meeting);
            }
        }
        neighbours
    }

    fn add(&mut self, before: SymbolId, after: SymbolId, meeting: Meeting) {
        for left in self.lasts.tokens(before) {
            for right in self.firsts.tokens(after) {
                let known = self.meetings.entry(TokenPair { left, right }).or_default();
                known.extend((known.len() < MOST_MEETINGS).then_some(meeting));
            }
        }
    }

    pub fn after(&self, left: SymbolId) -> impl Iterator<Item = SymbolId> {
        let later = self.meetings.range(TokenPair { left, right: SymbolId(0) }..).map(|(pair, _)| pair);
        later.take_while(move |pair| pair.left == left).map(|pair| pair.right)
    }
}

/// The positions up to the first that passes a test, and that one.
fn up_to_first(positions: impl Iterator<Item = usize>, test: impl Fn(&usize) -> bool) -> impl Iterator<Item = usize> {
    let mut is_past = false;
    positions.take_while(move |position| !std::mem::replace(&mut is_past, test(position)))
}

impl Ends {
    /// `steps` has the children that can hold the end of their production.
    fn new(syntax: &Syntax, steps: &[PathStep]) -> Self {
        let mut uses = syntax.symbols.parallel(Vec::new());
        for &step in steps {
            uses[child(syntax, step)].push(step);
        }
        let mut ends = syntax.symbols.parallel(BTreeMap::new());
        for (token, _) in syntax.symbols.pairs().filter(|(_, own)| own.kind.is_token()) {
            let mut queue = VecDeque::from([(token, None)]);
            while let Some((symbol, step)) = queue.pop_front() {
                if let Entry::Vacant(entry) = ends[symbol].entry(token) {
                    entry.insert(step);
                    queue
                        .extend(uses[symbol].iter().map(|&own| (syntax.productions[own.production].result, Some(own))));
                }
            }
        }
        Self(ends)
    }

    pub fn tokens(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> {
        self.0[symbol].keys().copied()
    }

    /// The way from a symbol down to a token at this end of it.
    pub fn path(&self, syntax: &Syntax, symbol: SymbolId, token: SymbolId) -> Vec<PathStep> {
        let step_from = |symbol: SymbolId| *self.0[symbol].get(&token)?;
        std::iter::successors(step_from(symbol), |&step| step_from(child(syntax, step))).collect()
    }
}

fn child(syntax: &Syntax, step: PathStep) -> SymbolId {
    syntax.productions[step.production].symbols[step.position.unwrap_or(0)]
}
