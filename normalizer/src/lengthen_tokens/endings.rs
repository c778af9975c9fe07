//! Follows a token and its rivals side by side, to find what may not come after each of the token's texts.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use spinney_tables::{CharClass, ConditionId, IdVec, SymbolId, ids};

use super::prospects::{Prospect, Prospects};
use super::{Lookaheads, MOST_STATES};
use crate::patterns::{Connective, Expression};

ids!(
    /// The texts after which a token and its rivals have the same left to match. The first is the empty text.
    PrefixId
);

#[derive(Default)]
pub(super) struct Endings {
    pub symbol: SymbolId,
    pub gap: SymbolId,
    /// What may follow none of its texts.
    pub common: Lookaheads,
    pub exceptions: Vec<Exception>,
    /// For each prefix, the steps that lead to it. The first is on a shortest way.
    pub steps: IdVec<PrefixId, Vec<Step>>,
    /// The characters with which an undecided rival goes on.
    pub doubtful: CharClass,
}

/// What may not follow just some of a token's texts.
pub(super) struct Exception {
    pub texts: Vec<PrefixId>,
    pub lookaheads: Lookaheads,
    /// All the texts that start with none of those start with one of these.
    pub complement: Lookaheads,
}

pub(super) struct Step {
    pub from: PrefixId,
    pub over: Passed,
}

pub(super) enum Passed {
    Class(CharClass),
    Enclosure(SymbolId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Prefix {
    token: Expression,
    rivals: Expression,
}

/// A place where the token can end.
struct End {
    prefix: PrefixId,
    /// That its own restrictions let it.
    is_allowed: ConditionId,
    /// That a rival is longer.
    is_short: ConditionId,
}

impl Endings {
    pub fn of_gap(prospects: &mut Prospects<'_>, gap: SymbolId, piece: Expression, tokens: Expression) -> Option<Self> {
        let may_end = prospects.ends_layout(piece, tokens, true)?;
        let is_allowed = prospects.patterns.restriction(gap);
        let is_short = prospects.combine(Connective::AndNot, is_allowed, may_end);
        Some(Self { symbol: gap, gap, common: prospects.lookaheads(is_short)?, ..Self::default() })
    }

    pub fn of_token(
        prospects: &mut Prospects<'_>,
        symbol: SymbolId,
        gap: SymbolId,
        rivals: Expression,
    ) -> Option<Self> {
        let mut endings = Self { symbol, gap, ..Self::default() };
        if prospects.patterns.syntax.symbols[symbol].kind.is_primitive() {
            return Some(endings);
        }
        let token = prospects.patterns.approximate(symbol)?;
        let rivals = prospects.patterns.expressions.choice([rivals, token]);
        let mut ends = Vec::new();
        for (id, prefix) in endings.follow(prospects, Prefix { token, rivals })?.pairs() {
            let is_allowed = prospects.patterns.expressions.nullable(prefix.token);
            if is_allowed != ConditionId::NEVER {
                // An empty token is no shorter than the one after it.
                let rivals = if id == PrefixId(0) { prefix.token } else { prefix.rivals };
                ends.push(End { prefix: id, is_allowed, is_short: endings.is_short(prospects, rivals, is_allowed)? });
            }
        }
        endings.sort(prospects, &ends)?;
        Some(endings)
    }

    /// Finds all prefixes of the token, and the steps between them.
    fn follow(&mut self, prospects: &mut Prospects<'_>, start: Prefix) -> Option<IdVec<PrefixId, Prefix>> {
        let mut prefixes: IdVec<PrefixId, Prefix> = vec![start].into();
        let mut known: FxHashMap<Prefix, PrefixId> = FxHashMap::default();
        self.steps.push(Vec::new());
        for from in (0..MOST_STATES as u32).map(PrefixId) {
            if !prefixes.has(from) {
                return Some(prefixes);
            }
            for (next, over) in steps_from(prospects, prefixes[from]) {
                let id = *known.entry(next).or_insert_with(|| {
                    prefixes.push(next);
                    self.steps.push(Vec::new())
                });
                self.steps[id].push(Step { from, over });
            }
        }
        None
    }

    /// That a rival goes on. Notes the characters for which that cannot be told.
    fn is_short(
        &mut self,
        prospects: &mut Prospects<'_>,
        rivals: Expression,
        is_allowed: ConditionId,
    ) -> Option<ConditionId> {
        let [matched, opened, undecided] =
            [Prospect::Matched, Prospect::Opened, Prospect::Undecided].map(|enough| prospects.goes_on(rivals, enough));
        // If a space after the token opens a rival, as it would after `/` with `/…/`, the token could never be used.
        let space = prospects.patterns.alphabet.atom(' ');
        let is_swallowed = prospects.patterns.expressions.conditions.after(opened?, space) == ConditionId::ALWAYS;
        let is_short = if is_swallowed { matched? } else { opened? };
        let may_be_short = prospects.combine(Connective::And, undecided?, is_allowed);
        let is_doubtful = prospects.combine(Connective::AndNot, may_be_short, is_short);
        for lookahead in prospects.lookaheads(is_doubtful)? {
            self.doubtful =
                lookahead.first().map_or_else(|| CharClass::default().complement(), |own| self.doubtful.union(own));
        }
        Some(is_short)
    }

    /// Parts what holds at all ends from what holds at some.
    fn sort(&mut self, prospects: &mut Prospects<'_>, ends: &[End]) -> Option<()> {
        let mut is_needed = ConditionId::NEVER;
        let mut is_wrong = ConditionId::NEVER;
        for end in ends {
            let refused = prospects.combine(Connective::And, end.is_allowed, end.is_short);
            let accepted = prospects.combine(Connective::AndNot, end.is_allowed, end.is_short);
            is_needed = prospects.combine(Connective::Or, is_needed, refused);
            is_wrong = prospects.combine(Connective::Or, is_wrong, accepted);
        }
        let common = prospects.combine(Connective::AndNot, is_needed, is_wrong);
        self.common = prospects.lookaheads(common)?;
        let mut groups: BTreeMap<ConditionId, Vec<PrefixId>> = BTreeMap::new();
        for end in ends {
            let refused = prospects.combine(Connective::And, end.is_allowed, end.is_short);
            groups.entry(prospects.combine(Connective::AndNot, refused, common)).or_default().push(end.prefix);
        }
        groups.remove(&ConditionId::NEVER);
        for (condition, texts) in groups {
            let others = prospects.combine(Connective::AndNot, ConditionId::ALWAYS, condition);
            self.exceptions.push(Exception {
                texts,
                lookaheads: prospects.lookaheads(condition)?,
                complement: prospects.lookaheads(others)?,
            });
        }
        Some(())
    }
}

fn steps_from(prospects: &mut Prospects<'_>, Prefix { token, rivals }: Prefix) -> Vec<(Prefix, Passed)> {
    let all = &mut prospects.patterns.expressions;
    let [own, others] = [token, rivals].map(|state| all.derivatives(state));
    let after = |(&token, &rivals)| (token != Expression::NOTHING).then_some(Prefix { token, rivals });
    let row: Vec<Option<Prefix>> = own.iter().zip(others.iter()).map(after).collect();
    let classes = prospects.patterns.alphabet.group(&row).into_iter();
    let mut steps: Vec<_> = classes.filter_map(|(next, class)| Some((next?, Passed::Class(class)))).collect();
    let rival_leaps = all.leaps(rivals);
    for leap in all.leaps(token) {
        let rivals =
            all.choice(rival_leaps.iter().filter(|other| other.enclosure == leap.enclosure).map(|other| other.rest));
        steps.push((Prefix { token: leap.rest, rivals }, Passed::Enclosure(leap.enclosure)));
    }
    steps
}
