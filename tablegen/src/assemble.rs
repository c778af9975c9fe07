//! Puts states, lookahead sets, goto columns and scanners together as an automaton.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use spinney_normalizer::patterns::Patterns;
use spinney_tables::{
    Automaton, Class, ClassId, ConditionId, GapId, Guard, IdVec, Lexicon, MOST_CELLS, Rank, Scan, ScansId, SetId,
    State, StateId, SymbolId, SymbolKind, Syntax, TerminalId, Veto,
};

use crate::guards::Guards;
use crate::layout::{Fitness, Gaps, Plan};
use crate::lr::bits::Bits;
use crate::lr::{self, Machine};
use crate::rules::Grammar;
use crate::scanners::{Builder, Role, Target};
use crate::vetoes::Vetoes;
use crate::{TooLarge, targets};

type States = IdVec<StateId, lr::State>;

pub(crate) fn run(
    syntax: &Syntax,
    patterns: &mut Patterns<'_>,
    grammar: &Grammar,
    mut machine: Machine,
    plan: &Plan,
    most: usize,
) -> Result<(Automaton, Fitness), TooLarge> {
    let vetoes = Vetoes { syntax, grammar, gaps: plan.gaps };
    vetoes.prune(&mut machine);
    confine_ends(syntax, grammar, &mut machine);
    let mut automaton = Automaton {
        terminals: grammar.tokens.iter().map(|token| token.stored.clone()).collect(),
        classes: grammar.classes.clone(),
        rules: grammar.rules.clone(),
        entries: machine.states.ids().take(grammar.entries.len()).collect(),
        ..Automaton::default()
    };
    for rule in automaton.rules.iter_mut() {
        let Class { symbol, silent, .. } = grammar.classes[rule.class];
        // An empty piece says where its leaf starts, and an empty token has the restrictions of all that is inside it.
        let is_piece = silent && !syntax.is_gap(symbol);
        rule.is_pinned = plan.pinned[symbol] || is_piece || rule.condition != ConditionId::ALWAYS;
    }
    assign_columns(&mut automaton, &machine.states);

    let mut scanners = Builder::default();
    let (gaps, fitness) = targets::add(syntax, patterns, grammar, &machine, plan, &mut scanners)?;
    let Machine { states, mut sets, .. } = machine;
    let mut starts: FxHashMap<Usable, ScansId> = FxHashMap::default();
    let mut known: FxHashMap<Vec<Scan>, ScansId> = FxHashMap::default();
    let guards = Guards::new(syntax, grammar);
    let closing_gap = closing_gap(syntax, plan);
    for state in states.iter() {
        let scans = *starts.entry(Usable::of(state)).or_insert_with_key(|usable| {
            let usable = usable.terminals(&sets.all);
            let gap_of = |terminal: TerminalId| match closing_gap {
                Some(_)
                    if terminal == TerminalId::END_AFTER_LAYOUT
                        && usable.iter().any(|&own| grammar.tokens[own].gap == closing_gap) =>
                {
                    closing_gap
                }
                _ => grammar.tokens[terminal].gap,
            };
            let scan = |gap: Option<GapId>| {
                let terminals = usable.iter().filter(|&&terminal| gap_of(terminal) == gap);
                Some(Scan { gap, scanner: scanners.start(terminals.map(|terminal| terminal.0))? })
            };
            let ways = gaps.ids().map(Some).chain([None]).filter(|_| syntax.lexicon == Lexicon::Characters);
            let scans = ways.filter_map(scan).collect();
            *known.entry(scans).or_insert_with_key(|scans| automaton.scans.push(scans.clone()))
        });
        let guarded = guards.iter().flat_map(|guards| guards.of(state));
        automaton.states.push(State {
            shifts: state.shifts.clone(),
            reductions: state.reductions.clone(),
            gotos: state.gotos.clone(),
            items: state.items.clone(),
            scans,
            guards: guarded.map(|(items, terminals)| Guard { terminals: sets.add(terminals), items }).collect(),
        });
    }
    automaton.sets = sets.all;
    let tokens = TerminalId::FIRST_TOKEN..scanners.targets.len() as u32;
    let lexer = matches!(syntax.lexicon, Lexicon::LongestMatch { .. })
        .then(|| scanners.start(tokens).unwrap_or_else(|| scanners.dead()));
    let gaps = gaps.iter().map(|&target| scanners.start([target].into_iter())).collect();
    add_vetoes(&vetoes, patterns, &mut automaton, &mut scanners)?;
    automaton.scanners = scanners.finish(patterns, most)?;
    automaton.scanners.gaps = gaps;
    automaton.scanners.lexer = lexer;
    automaton.find_columns();
    if automaton.cells() > MOST_CELLS { Err(TooLarge::Cells) } else { Ok((automaton, fitness)) }
}

/// The empty rule of `EOF` applies before no token.
fn confine_ends(syntax: &Syntax, grammar: &Grammar, machine: &mut Machine) {
    for (rule, set) in machine.states.iter_mut().flat_map(|state| &mut state.reductions) {
        if syntax.symbols[grammar.classes[grammar.rules[*rule].class].symbol].kind == SymbolKind::End {
            let ends = machine.sets.all[*set].iter().copied().filter(|terminal| terminal.is_end());
            *set = machine.sets.add(ends.collect());
        }
    }
}

/// The line gap, if every text needs a terminator after its last trigger. The end of the input then comes right after
/// that gap or not at all, so a state that skips it need not skip `LAYOUT?` too.
fn closing_gap(syntax: &Syntax, plan: &Plan) -> Option<GapId> {
    let mut starts = syntax.entries.iter().flat_map(|entry| syntax.productions_of(entry.symbol));
    let is_needed = plan.gaps == Gaps::Skipped && starts.all(|start| start.rank != Rank::Avoid);
    plan.expressions.ids().last().filter(|_| is_needed && syntax.line_gap().is_some())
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
        scanners.targets.push(Target { terminal, expression, follow: None, inside: None, role: Role::Token });
        let scanner = scanners.start([scanners.targets.len() as u32 - 1].into_iter());
        let suspects = automaton.sets.push(vetoes.suspects(patterns, symbol));
        known.insert(symbol, scanner.map(|scanner| Veto { scanner, suspects }));
    }
    automaton.rules.iter_mut().for_each(|rule| rule.veto = vetoes.of(rule).and_then(|symbol| known[&symbol]));
    Ok(())
}

/// The terminals that a state can use: those that it shifts, and the lookahead of its reductions.
#[derive(PartialEq, Eq, Hash)]
struct Usable {
    shifted: Vec<TerminalId>,
    lookahead: Vec<SetId>,
}

impl Usable {
    fn of(state: &lr::State) -> Self {
        Self {
            shifted: state.shifts.iter().map(|shift| shift.0).collect(),
            lookahead: state.reductions.iter().map(|reduction| reduction.1).collect(),
        }
    }

    /// Sorted.
    fn terminals(&self, sets: &IdVec<SetId, Vec<TerminalId>>) -> Vec<TerminalId> {
        let mut all = self.shifted.clone();
        self.lookahead.iter().for_each(|&set| all.extend_from_slice(&sets[set]));
        all.sort();
        all.dedup();
        all
    }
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
