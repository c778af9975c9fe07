//! Puts states, lookahead sets, goto columns and scanners together as an automaton.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use spinney_tables::{
    Automaton, ClassId, ConditionId, GapId, Guard, IdVec, Lexicon, MOST_CELLS, Scan, SetId, State, StateId, SymbolId,
    SymbolKind, Syntax, TerminalId, Veto,
};

use crate::TooLarge;
use crate::guards::Guards;
use crate::layout::{self, Fitness, Gaps, Plan};
use crate::lr::{self, Bits, absorb, insert, members};
use crate::rules::Grammar;
use crate::scan::dfa::{Builder, Target};
use crate::scan::expressions::Expression;
use crate::scan::patterns::Patterns;
use crate::vetoes::Vetoes;

type States = IdVec<StateId, lr::State>;

pub(crate) fn run(
    syntax: &Syntax,
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    mut states: States,
    plan: &Plan,
    most: usize,
) -> Result<(Automaton, Fitness), TooLarge> {
    let vetoes = Vetoes { syntax, grammar, gaps: plan.gaps };
    vetoes.prune(&mut states);
    let usable: IdVec<StateId, Bits> = states.iter().map(|state| usable_terminals(grammar, state)).collect();
    let mut automaton = Automaton {
        terminals: grammar.tokens.iter().map(|token| token.stored.clone()).collect(),
        classes: grammar.classes.clone(),
        rules: grammar.rules.clone(),
        entries: states.ids().take(grammar.entries.len()).collect(),
        ..Automaton::default()
    };
    assign_columns(&mut automaton, &states);

    let mut scanners = Builder::default();
    let (gaps, fitness) = add_targets(syntax, patterns, grammar, &states, plan, &mut scanners)?;
    let mut sets: FxHashMap<Bits, SetId> = FxHashMap::default();
    let mut starts: FxHashMap<&Bits, Vec<Scan>> = FxHashMap::default();
    let guards = Guards::new(syntax, grammar);
    for (state, usable) in states.iter().zip(usable.iter()) {
        let scan = |gap: Option<GapId>| {
            let terminals = members(usable).filter(|&terminal| grammar.tokens[terminal].gap == gap);
            Some(Scan { gap, scanner: scanners.start(terminals.map(|terminal| terminal.0))? })
        };
        let ways = gaps.ids().map(Some).chain([None]).filter(|_| syntax.lexicon == Lexicon::Characters);
        let scans = starts.entry(usable).or_insert_with(|| ways.filter_map(scan).collect()).clone();
        let mut set = |bits: &Bits| {
            sets.get(bits)
                .copied()
                .unwrap_or_else(|| *sets.entry(bits.clone()).or_insert(automaton.sets.push(members(bits).collect())))
        };
        let reductions = state.reductions.iter().map(|(rule, bits)| (*rule, set(bits))).collect();
        let guarded = guards.iter().flat_map(|guards| guards.of(state));
        let guards =
            guarded.map(|(items, terminals)| Guard { terminals: automaton.sets.push(terminals), items }).collect();
        let (shifts, gotos, items) = (state.shifts.clone(), state.gotos.clone(), state.items.clone());
        automaton.states.push(State { shifts, reductions, gotos, items, scans, guards });
    }
    let tokens = TerminalId::FIRST_TOKEN..scanners.targets.len() as u32;
    let lexer = matches!(syntax.lexicon, Lexicon::LongestMatch { .. })
        .then(|| scanners.start(tokens).unwrap_or_else(|| scanners.dead()));
    let gaps = gaps.iter().map(|&target| scanners.start([target].into_iter())).collect();
    add_vetoes(&vetoes, patterns, &mut automaton, &mut scanners)?;
    automaton.scanners = scanners.finish(patterns, most)?;
    (automaton.scanners.gaps, automaton.scanners.lexer) = (gaps, lexer);
    if automaton.cells() > MOST_CELLS { Err(TooLarge::Cells) } else { Ok((automaton, fitness)) }
}

fn add_vetoes(
    vetoes: &Vetoes<'_>,
    patterns: &mut Patterns<'_>,
    automaton: &mut Automaton,
    scanners: &mut Builder,
) -> Result<(), TooLarge> {
    let mut known: BTreeMap<SymbolId, Option<Veto>> = BTreeMap::new();
    for symbol in automaton.rules.iter().filter_map(|rule| vetoes.of(rule)).collect::<BTreeSet<_>>() {
        let expression = patterns.approximate(symbol).ok_or(TooLarge::Scanners)?;
        let terminal = TerminalId::LAYOUT;
        scanners.targets.push(Target { terminal, expression, follow: None, inside: None, is_gap: false });
        let scanner = scanners.start([scanners.targets.len() as u32 - 1].into_iter());
        let suspects = automaton.sets.push(vetoes.suspects(patterns, symbol));
        known.insert(symbol, scanner.map(|scanner| Veto { scanner, suspects }));
    }
    automaton.rules.iter_mut().for_each(|rule| rule.veto = vetoes.of(rule).and_then(|symbol| known[&symbol]));
    Ok(())
}

fn usable_terminals(grammar: &Grammar, state: &lr::State) -> Bits {
    let mut usable = vec![0; grammar.tokens.len().div_ceil(64)];
    state.shifts.iter().for_each(|&(terminal, _)| insert(&mut usable, terminal));
    state.reductions.iter().for_each(|(_, lookahead)| _ = absorb(&mut usable, lookahead));
    usable
}

/// Gives each class the first column that is free in all the states that have a goto on it, the most used first.
fn assign_columns(automaton: &mut Automaton, states: &States) {
    let mut users = automaton.classes.parallel(Vec::new());
    states.pairs().for_each(|(id, state)| state.gotos.iter().for_each(|&(class, _)| users[class].push(id)));
    let mut classes: Vec<ClassId> = automaton.classes.ids().collect();
    classes.sort_by_key(|&class| std::cmp::Reverse(users[class].len()));
    let mut taken: IdVec<StateId, Bits> = states.parallel(Vec::new());
    for class in classes {
        let word =
            |index| users[class].iter().fold(0, |all, &state| all | taken[state].get(index).copied().unwrap_or(0));
        let (index, word) =
            (0..).map(|index| (index, word(index))).find(|&(_, word)| word != u64::MAX).unwrap_or_default();
        automaton.classes[class].column = index as u32 * 64 + word.trailing_ones();
        for &state in &users[class] {
            let length = taken[state].len().max(index + 1);
            taken[state].resize(length, 0);
            taken[state][index] |= 1 << word.trailing_ones();
        }
    }
}

/// One target for each terminal, then those for layout. Returns the targets of the gaps that are to be skipped.
fn add_targets(
    syntax: &Syntax,
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    states: &States,
    plan: &Plan,
    scanners: &mut Builder,
) -> Result<(IdVec<GapId, u32>, Fitness), TooLarge> {
    let atoms = patterns.alphabet.atoms;
    let mut first_atoms = |expression, is_end: bool| -> Bits {
        let mut first = vec![0; atoms.div_ceil(64)];
        let row = patterns.expressions.first_atoms(expression);
        let own = (0..atoms).filter(|&atom| row.get(atom).copied().unwrap_or(is_end));
        own.for_each(|atom| first[atom / 64] |= 1 << (atom % 64));
        first
    };
    let first: IdVec<TerminalId, Bits> =
        grammar.tokens.pairs().map(|(id, token)| first_atoms(token.expression, id.is_end())).collect();
    let first_of_gaps: IdVec<GapId, Bits> = plan.expressions.iter().map(|&gap| first_atoms(gap, false)).collect();
    let starts_of = |terminals: &mut dyn Iterator<Item = TerminalId>, with_layout: bool| -> Vec<bool> {
        let mut all = vec![0; atoms.div_ceil(64)];
        for terminal in terminals {
            absorb(&mut all, &first[terminal]);
            if let Some(gap) = grammar.tokens[terminal].gap.filter(|&gap| with_layout && first_of_gaps.has(gap)) {
                absorb(&mut all, &first_of_gaps[gap]);
            }
        }
        (0..atoms).map(|atom| all[atom / 64] >> (atom % 64) & 1 == 1).collect()
    };
    // What can follow a terminal: what the states after it can shift, or reduce before unless a restriction forbids it.
    let mut follow: IdVec<TerminalId, BTreeMap<ConditionId, Bits>> = grammar.tokens.parallel(BTreeMap::new());
    let mut seen = states.parallel(false);
    for &(terminal, target) in
        states.iter().flat_map(|state| &state.shifts).filter(|shift| !std::mem::replace(&mut seen[shift.1], true))
    {
        let (follow, empty) = (&mut follow[terminal], || vec![0; grammar.tokens.len().div_ceil(64)]);
        states[target]
            .shifts
            .iter()
            .for_each(|shift| insert(follow.entry(ConditionId::ALWAYS).or_insert_with(empty), shift.0));
        for (rule, lookahead) in
            states[target].reductions.iter().map(|(rule, lookahead)| (&grammar.rules[*rule], lookahead))
        {
            let condition = if rule.places.is_empty() { ConditionId::ALWAYS } else { rule.condition };
            absorb(follow.entry(condition).or_insert_with(empty), lookahead);
        }
    }
    let follow_atoms = |terminal: TerminalId| {
        let mut all = vec![false; atoms];
        for (&condition, terminals) in &follow[terminal] {
            for (atom, starts) in starts_of(&mut members(terminals), true).into_iter().enumerate() {
                all[atom] |= starts && patterns.expressions.conditions.after(condition, atom) != ConditionId::NEVER;
            }
        }
        all
    };
    for (terminal, token) in grammar.tokens.pairs() {
        let is_literal = token.stored.symbol.is_none_or(|symbol| syntax.symbols[symbol].kind == SymbolKind::Literal);
        let is_layout = token.stored.symbol.filter(|&symbol| syntax.symbols[symbol].kind == SymbolKind::Layout);
        let follow = (syntax.lexicon == Lexicon::Characters && !terminal.is_end()).then(|| follow_atoms(terminal));
        let inside = token.stored.shown.filter(|_| !is_literal).or(is_layout);
        scanners.targets.push(Target { terminal, expression: token.expression, follow, inside, is_gap: false });
    }
    let (terminal, inside) = (TerminalId::LAYOUT, syntax.layout);
    if let (Lexicon::LongestMatch { .. }, Some(piece)) = (syntax.lexicon, syntax.layout) {
        // The normaliser has checked that they are regular, so only their size can have left them without an
        // expression.
        let piece =
            patterns.exact(piece).filter(|_| syntax.tokens.iter().all(|&token| patterns.exact(token).is_some()));
        let expression = patterns.expressions.without(piece.ok_or(TooLarge::Scanners)?, Expression::EMPTY);
        scanners.targets.push(Target { terminal, expression, follow: None, inside, is_gap: false });
    }
    // Where layout ends before a vetoed token, a terminal found after other layout does not clear the veto.
    let vetoes = Vetoes { syntax, grammar, gaps: plan.gaps };
    let mut vetoed = vec![false; atoms];
    for veto in syntax.productions.iter().filter_map(|production| production.veto) {
        vetoed.iter_mut().zip(vetoes.first_atoms(patterns, veto)).for_each(|(all, own)| *all |= own);
    }
    let (mut targets, mut worst) = (IdVec::default(), Fitness::Always);
    for (gap, &expression) in plan.expressions.pairs().filter(|_| plan.gaps == Gaps::Skipped) {
        let mut tokens = grammar.tokens.ids().filter(|&terminal| grammar.tokens[terminal].gap == Some(gap));
        let starts = starts_of(&mut tokens, false).into_iter().zip(&vetoed).map(|(own, &vetoed)| own || vetoed);
        let (fitness, follow) = layout::judge(syntax, patterns, expression, starts.collect());
        worst = worst.max(fitness);
        targets.push(scanners.targets.len() as u32);
        scanners.targets.push(Target { terminal, expression, follow, inside, is_gap: true });
    }
    Ok((targets, worst))
}
