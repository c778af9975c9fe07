//! Tells from a few characters ahead whether a token that is under way will match.
//!
//! That is exact unless the token can loop before it has matched. A string or a comment can: it counts as matched once
//! it has been *opened*, as it does for a lexer. Any other such loop, as in `"<" [a-z]+ ">"`, is left *undecided*.

use rustc_hash::FxHashMap;
use spinney_tables::{CharClass, ConditionId, SymbolId, SymbolKind, ids};

use super::{Lookaheads, MOST_STATES};
use crate::graph::Graph;
use crate::patterns::{Connective, Expression, Patterns};

/// The most sequences of one restriction.
const MOST_LOOKAHEADS: usize = 5000;

ids!(Index);

/// What a token is known to do from some state on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Prospect {
    Matched,
    Opened,
    Undecided,
    /// The next characters will tell.
    Pending,
}

pub(super) struct Prospects<'a> {
    pub patterns: Patterns<'a>,
    prospects: FxHashMap<Expression, Prospect>,
    /// By the state, and by the worst prospect that counts as a match.
    known: FxHashMap<(Expression, Prospect), ConditionId>,
}

impl<'a> Prospects<'a> {
    pub fn new(patterns: Patterns<'a>) -> Self {
        Self { patterns, prospects: FxHashMap::default(), known: FxHashMap::default() }
    }

    pub fn combine(&mut self, connective: Connective, a: ConditionId, b: ConditionId) -> ConditionId {
        self.patterns.expressions.conditions.combine(connective, a, b)
    }

    /// That a state matches, here or further on. A prospect as good as `enough` counts as that.
    pub fn matches(&mut self, state: Expression, enough: Prospect) -> Option<ConditionId> {
        let here = self.patterns.expressions.nullable(state);
        match self.prospect(state)? {
            Prospect::Pending => self.goes_on(state, enough).map(|further| self.combine(Connective::Or, here, further)),
            prospect if prospect <= enough => Some(ConditionId::ALWAYS),
            _ => Some(here),
        }
    }

    /// That it matches further on.
    pub fn goes_on(&mut self, state: Expression, enough: Prospect) -> Option<ConditionId> {
        if state == Expression::NOTHING {
            return Some(ConditionId::NEVER);
        }
        if let Some(&known) = self.known.get(&(state, enough)) {
            return Some(known);
        }
        let derivatives = self.patterns.expressions.derivatives(state);
        let row = derivatives.iter().map(|&next| self.matches(next, enough)).collect::<Option<_>>()?;
        let mut condition = self.patterns.expressions.conditions.by_atom(row, ConditionId::NEVER);
        for leap in self.patterns.expressions.leaps(state) {
            let SymbolKind::Enclosure(enclosure) = &self.patterns.syntax.symbols[leap.enclosure].kind else { continue };
            // The letters after `<<` need not be the tag of a here-document.
            let (prospect, start) = match enclosure.first() {
                _ if enclosure.tag.is_empty() => (Prospect::Opened, ConditionId::ALWAYS),
                first if first.intersection(&word_characters()).is_empty() => (Prospect::Opened, leap.condition),
                _ => (Prospect::Undecided, leap.condition),
            };
            if prospect <= enough {
                condition = self.combine(Connective::Or, condition, start);
            }
        }
        self.known.insert((state, enough), condition);
        Some(condition)
    }

    /// That no piece of layout comes next, or that a token does which is at least as long.
    pub fn ends_layout(&mut self, piece: Expression, tokens: Expression, is_start: bool) -> Option<ConditionId> {
        let all = &mut self.patterns.expressions;
        let is_under_way = is_start || all.nullable(piece) == ConditionId::NEVER && !all.leaps(piece).is_empty();
        if tokens == Expression::NOTHING || !is_start && (is_under_way || self.prospect(piece)? != Prospect::Pending) {
            let is_piece =
                if is_start { self.goes_on(piece, Prospect::Opened)? } else { self.matches(piece, Prospect::Opened)? };
            let is_token = self.matches(tokens, Prospect::Opened)?;
            let is_only_piece = self.combine(Connective::AndNot, is_piece, is_token);
            return Some(self.combine(Connective::AndNot, ConditionId::ALWAYS, is_only_piece));
        }
        let [pieces, tokens] = [piece, tokens].map(|state| self.patterns.expressions.derivatives(state));
        let after = |(&piece, &tokens)| match piece {
            Expression::NOTHING => Some(ConditionId::ALWAYS),
            _ => self.ends_layout(piece, tokens, false),
        };
        let row = pieces.iter().zip(tokens.iter()).map(after).collect::<Option<_>>()?;
        Some(self.patterns.expressions.conditions.by_atom(row, ConditionId::ALWAYS))
    }

    /// The texts that pass a condition start with these sequences.
    pub fn lookaheads(&self, condition: ConditionId) -> Option<Lookaheads> {
        let mut found = Vec::new();
        let mut pending = vec![(condition, Vec::new())];
        while let Some((condition, before)) = pending.pop() {
            match condition {
                ConditionId::NEVER => {}
                ConditionId::ALWAYS => found.push(before),
                _ => {
                    let branches = self.patterns.alphabet.group(&self.patterns.expressions.conditions.rows[condition]);
                    pending.extend(
                        branches.into_iter().rev().map(|(rest, class)| (rest, [&before[..], &[class]].concat())),
                    );
                }
            }
            if found.len() > MOST_LOOKAHEADS {
                return None;
            }
        }
        Some(found)
    }

    /// The characters that a token can start with.
    pub fn first_class(&mut self, token: SymbolId) -> CharClass {
        let Some(expression) = self.patterns.approximate(token) else { return CharClass::default().complement() };
        let atoms = self.patterns.expressions.first_atoms(expression);
        self.patterns.alphabet.group(&atoms).remove(&true).unwrap_or_default()
    }

    fn prospect(&mut self, state: Expression) -> Option<Prospect> {
        if !self.prospects.contains_key(&state) {
            self.judge_from(state)?;
        }
        self.prospects.get(&state).copied()
    }

    /// Finds the prospects of a state and of all after it.
    fn judge_from(&mut self, start: Expression) -> Option<()> {
        let space = self.patterns.alphabet.atom(' ');
        let all = &mut self.patterns.expressions;
        let states = all.explore(start, MOST_STATES)?;
        let indices: FxHashMap<Expression, Index> = states.iter().copied().zip((0..).map(Index)).collect();
        let mut edges = Vec::new();
        for state in states.iter().filter(|&&state| state != Expression::NOTHING) {
            let mut targets = all.derivatives(*state).to_vec();
            targets.dedup();
            edges.extend(targets.iter().filter_map(|next| Some((indices[state], *indices.get(next)?))));
        }
        let loops = |edges: &[(Index, Index)]| -> Vec<Vec<Expression>> {
            let components = Graph::new(states.len(), edges.iter().copied()).components().into_iter();
            components
                .filter_map(|own| Some(own.into_cycle()?.iter().map(|index| states[index.0 as usize]).collect()))
                .collect()
        };
        let prospect = |&state: &Expression| match all.nullable(state) {
            ConditionId::ALWAYS => (state, Prospect::Matched),
            _ if all.is_too_deep(state) => (state, Prospect::Opened),
            _ => (state, Prospect::Pending),
        };
        let mut prospects: FxHashMap<Expression, Prospect> = states.iter().map(prospect).collect();
        // With `Id -/- [a-z]`, a name that cannot end here will end later.
        let looping = loops(&edges).into_iter().flatten();
        prospects
            .extend(looping.filter(|&own| all.nullable(own) != ConditionId::NEVER).map(|own| (own, Prospect::Matched)));
        edges.retain(|&(from, _)| prospects[&states[from.0 as usize]] == Prospect::Pending);
        for cycle in loops(&edges) {
            let is_text = cycle.iter().any(|&state| cycle.contains(&all.derivatives(state)[space]));
            prospects.extend(
                cycle.into_iter().map(|state| (state, if is_text { Prospect::Opened } else { Prospect::Undecided })),
            );
        }
        self.prospects.extend(prospects);
        Some(())
    }
}

/// What no keyword may be followed by, whatever the names of its language are.
pub(super) fn word_characters() -> CharClass {
    CharClass::of(('0'..='9').chain('A'..='Z').chain('a'..='z').chain(['_']))
}
