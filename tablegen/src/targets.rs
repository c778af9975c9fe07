//! Says what the scanners look for, and which atoms can come after each such thing.

use std::collections::BTreeSet;

use spinney_normalizer::patterns::{Expression, Patterns};
use spinney_tables::{ConditionId, GapId, IdVec, Lexicon, SetId, SymbolKind, Syntax, TerminalId};

use crate::TooLarge;
use crate::layout::{self, Fitness, Gaps, Plan};
use crate::lr::Machine;
use crate::lr::bits::{Bits, absorb, insert, members};
use crate::rules::Grammar;
use crate::scanners::{Builder, Role, Target};
use crate::vetoes::Vetoes;

/// One target for each terminal, then those for layout. Returns the targets of the gaps that are to be skipped.
pub(crate) fn add(
    syntax: &Syntax,
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    machine: &Machine,
    plan: &Plan,
    scanners: &mut Builder,
) -> Result<(IdVec<GapId, u32>, Fitness), TooLarge> {
    let atoms = patterns.alphabet.atoms;
    let first: IdVec<TerminalId, Bits> =
        grammar.tokens.pairs().map(|(id, token)| first_atoms(patterns, token.expression, id.is_end())).collect();
    let follow = follow_atoms(patterns, grammar, machine, plan, &first);
    for (terminal, token) in grammar.tokens.pairs() {
        let is_literal = token.stored.symbol.is_none_or(|symbol| syntax.symbols[symbol].kind == SymbolKind::Literal);
        let is_layout = token.stored.symbol.filter(|&symbol| syntax.symbols[symbol].kind == SymbolKind::Layout);
        let is_followed = syntax.lexicon == Lexicon::Characters && !terminal.is_end();
        let follow = is_followed.then(|| flags(&follow[terminal], atoms));
        let inside = token.stored.shown.filter(|_| !is_literal).or(is_layout);
        let scanned = token.stored.symbol.filter(|_| syntax.lexicon != Lexicon::Modes);
        let nests = scanned.is_some_and(|symbol| patterns.exact(symbol).is_none());
        let role = if nests { Role::NestingToken } else { Role::Token };
        scanners.targets.push(Target { terminal, expression: token.expression, follow, inside, role });
    }
    let (terminal, inside) = (TerminalId::LAYOUT, syntax.layout);
    if let (Lexicon::LongestMatch { .. }, Some(piece)) = (syntax.lexicon, syntax.layout) {
        // The normaliser has checked that they are regular, so only their size can have left them without an
        // expression.
        let piece =
            patterns.exact(piece).filter(|_| syntax.tokens.iter().all(|&token| patterns.exact(token).is_some()));
        let expression = patterns.expressions.without(piece.ok_or(TooLarge::Scanners)?, Expression::EMPTY);
        scanners.targets.push(Target { terminal, expression, follow: None, inside, role: Role::Token });
    }
    // Where layout ends before a vetoed token, a terminal found after other layout does not clear the veto.
    let vetoes = Vetoes { syntax, grammar, gaps: plan.gaps };
    let mut vetoed = vec![0; atoms.div_ceil(64)];
    let phrases = syntax.productions.iter().filter(|production| !syntax.is_gap(production.result));
    for veto in phrases.filter_map(|production| production.veto) {
        let own = vetoes.first_atoms(patterns, veto);
        (0..own.len()).filter(|&atom| own[atom]).for_each(|atom| insert(&mut vetoed, atom));
    }
    let (mut targets, mut worst) = (IdVec::default(), Fitness::Always);
    for (gap, &expression) in plan.expressions.pairs().filter(|_| plan.gaps == Gaps::Skipped) {
        let mut starts = vetoed.clone();
        let loose = grammar.tokens.ids().filter(|&terminal| grammar.tokens[terminal].gap == Some(gap));
        loose.for_each(|terminal| _ = absorb(&mut starts, &first[terminal]));
        let (fitness, follow) = if syntax.gaps().nth(gap.0 as usize) == syntax.line_gap() {
            layout::judge_line_gap(patterns, expression)
        } else {
            layout::judge(plan, patterns, expression, flags(&starts, atoms))
        };
        worst = worst.max(fitness);
        targets.push(scanners.targets.len() as u32);
        scanners.targets.push(Target { terminal, expression, follow, inside, role: Role::Gap });
    }
    Ok((targets, worst))
}

fn flags(bits: &[u64], atoms: usize) -> Vec<bool> {
    let mut flags = vec![false; atoms];
    members(bits).for_each(|atom| flags[atom] = true);
    flags
}

fn first_atoms(patterns: &mut Patterns<'_>, expression: Expression, is_end: bool) -> Bits {
    let atoms = patterns.alphabet.atoms;
    let mut first = vec![0; atoms.div_ceil(64)];
    let row = patterns.expressions.first_atoms(expression);
    (0..atoms).filter(|&atom| row.get(atom).copied().unwrap_or(is_end)).for_each(|atom| insert(&mut first, atom));
    first
}

/// What can follow each terminal: what the states after it can shift, or reduce before unless a restriction forbids it.
fn follow_atoms(
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    Machine { states, sets, .. }: &Machine,
    plan: &Plan,
    first: &IdVec<TerminalId, Bits>,
) -> IdVec<TerminalId, Bits> {
    let none: Bits = vec![0; patterns.alphabet.atoms.div_ceil(64)];
    let of_gaps: IdVec<GapId, Bits> = plan.expressions.iter().map(|&gap| first_atoms(patterns, gap, false)).collect();
    let mut with_layout = first.clone();
    for (terminal, token) in grammar.tokens.pairs() {
        token
            .gap
            .into_iter()
            .filter(|&gap| of_gaps.has(gap))
            .for_each(|gap| _ = absorb(&mut with_layout[terminal], &of_gaps[gap]));
    }
    let mut of_sets: IdVec<SetId, Bits> = sets.all.parallel(none.clone());
    for (id, set) in sets.all.pairs() {
        set.iter().for_each(|&terminal| _ = absorb(&mut of_sets[id], &with_layout[terminal]));
    }
    let mut follow = grammar.tokens.parallel(none);
    let mut restricted: BTreeSet<(TerminalId, ConditionId, SetId)> = BTreeSet::new();
    let mut seen = states.parallel(false);
    for &(terminal, target) in states.iter().flat_map(|state| &state.shifts) {
        if std::mem::replace(&mut seen[target], true) {
            continue;
        }
        states[target].shifts.iter().for_each(|shift| _ = absorb(&mut follow[terminal], &with_layout[shift.0]));
        for &(rule, set) in &states[target].reductions {
            match &grammar.rules[rule] {
                rule if rule.places.is_empty() || rule.condition == ConditionId::ALWAYS => {
                    _ = absorb(&mut follow[terminal], &of_sets[set])
                }
                rule => _ = restricted.insert((terminal, rule.condition, set)),
            }
        }
    }
    for (terminal, condition, set) in restricted {
        let may_follow = |&atom: &usize| patterns.expressions.conditions.after(condition, atom) != ConditionId::NEVER;
        members(&of_sets[set]).filter(may_follow).for_each(|atom| insert(&mut follow[terminal], atom));
    }
    follow
}
