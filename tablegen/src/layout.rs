//! Decides how gaps, such as `LAYOUT?`, are read.
//!
//! Skipping one before each token is exact wherever it can end in just one place. Where it has several ends, the engine
//! tries each. That is exact too, unless a pinned empty phrase lies there; then the parse starts again with an
//! automaton that has layout as a symbol.

use spinney_normalizer::patterns::{Expression, Patterns};
use spinney_tables::{ConditionId, GapId, IdVec, SymbolId, Syntax};

use crate::floating::Floating;

/// More are not skipped: a set of them, and the tight way besides, fits one word.
const MOST_GAPS: usize = 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gaps {
    /// There is no layout, or a lexer deals with it.
    Absent,
    Skipped,
    Parsed,
}

pub(crate) struct Plan {
    pub gaps: Gaps,
    /// Whether some phrase is watched, as [`Floating`] says.
    has_watched: bool,
    /// For each symbol, whether it can matter where in a stretch of layout its empty phrase lies.
    pub pinned: IdVec<SymbolId, bool>,
    /// What is skipped for each gap.
    pub expressions: IdVec<GapId, Expression>,
}

/// For which inputs skipping is exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fitness {
    Always,
    Mostly,
    /// Not even across a space.
    Hardly,
}

pub(crate) fn plan(syntax: &Syntax, patterns: &mut Patterns<'_>) -> Plan {
    let expression = |gap: SymbolId| {
        // Two stretches of layout are one only while the gap has no productions but its own.
        let is_plain = syntax.productions_of(gap).all(|production| production.place.is_none())
            && syntax.symbols[gap].productions.len() == 2;
        patterns.approximate(gap).filter(|_| is_plain)
    };
    let (gaps, expressions) = match syntax.gaps().map(expression).collect::<Option<Vec<_>>>() {
        Some(all) if all.iter().all(|&expression| expression == Expression::EMPTY) => (Gaps::Absent, Vec::new()),
        Some(all) if all.len() <= MOST_GAPS => (Gaps::Skipped, all),
        _ => (Gaps::Parsed, Vec::new()),
    };
    let floating = Floating::new(syntax, patterns);
    Plan {
        gaps,
        has_watched: floating.watched().next().is_some(),
        pinned: floating.pinned(),
        expressions: expressions.into(),
    }
}

/// Returns the fitness, and the atoms before which layout may end if that is to be narrowed.
///
/// `token_starts` has the atoms that a token after layout can start with.
pub(crate) fn judge(
    plan: &Plan,
    patterns: &mut Patterns<'_>,
    gap: Expression,
    token_starts: Vec<bool>,
) -> (Fitness, Option<Vec<bool>>) {
    match fitness(patterns, gap, None) {
        Fitness::Always => (Fitness::Always, None),
        _ if !plan.has_watched => (fitness(patterns, gap, Some(&token_starts)), Some(token_starts)),
        other => (other, None),
    }
}

/// The same for the line gap. The engine takes the last of its ends, so those before a space need not even be reported.
pub(crate) fn judge_line_gap(patterns: &mut Patterns<'_>, gap: Expression) -> (Fitness, Option<Vec<bool>>) {
    let all = &mut patterns.expressions;
    let nests = all.explore(gap, usize::MAX).unwrap_or_default().into_iter().any(|state| all.is_too_deep(state));
    let after_atom = all.derivatives(gap);
    let may_end_before = after_atom.iter().map(|&rest| all.nullable(rest) != ConditionId::ALWAYS).chain([true]);
    (if nests { Fitness::Mostly } else { Fitness::Always }, Some(may_end_before.collect()))
}

fn fitness(patterns: &mut Patterns<'_>, layout: Expression, ends_before: Option<&[bool]>) -> Fitness {
    let (all, space) = (&mut patterns.expressions, patterns.alphabet.atom(' '));
    let mut fitness = Fitness::Always;
    for state in all.explore(layout, usize::MAX).unwrap_or_default() {
        // Only the first state can make it worse than this.
        if fitness == Fitness::Mostly {
            break;
        }
        fitness = if all.is_too_deep(state) { Fitness::Mostly } else { fitness };
        let ends = all.test(all.nullable(state));
        let ends_or_leaps = all.then(ends, state);
        fitness = if all.leaps(ends_or_leaps).is_empty() { fitness } else { Fitness::Mostly };
        for (atom, &next) in
            all.derivatives(state).iter().enumerate().filter(|&(atom, _)| ends_before.is_none_or(|ends| ends[atom]))
        {
            // Can layout end before the atom, and also go on to end later?
            let ends = all.test(all.conditions.after(all.nullable(state), atom));
            let both = all.then(ends, next);
            let later = all.explore(both, 1000).filter(|_| both != Expression::NOTHING);
            let can_end = |&e: &Expression| all.nullable(e) != ConditionId::NEVER || all.is_too_deep(e);
            if both != Expression::NOTHING && later.is_none_or(|later| later.iter().any(can_end)) {
                if (state, atom) == (layout, space) {
                    return Fitness::Hardly;
                }
                fitness = Fitness::Mostly;
            }
        }
    }
    fitness
}
