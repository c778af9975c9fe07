//! The automaton of version 1, and its conversion to that of version 3.

use alloc::vec::Vec;

use super::each;
use crate::file::version_3;
use crate::stored::decoded;
use crate::{
    ClassId, ConditionId, FilterId, GapId, ProductionId, RuleId, Scan, ScanId, ScanStepId, SetId, StateId, SymbolId,
    TerminalId,
};

pub(super) struct Automaton {
    terminals: Vec<Terminal>,
    classes: Vec<Class>,
    rules: Vec<Rule>,
    states: Vec<State>,
    sets: Vec<Vec<TerminalId>>,
    entries: Vec<StateId>,
    scanners: Scanners,
}
decoded! { struct Automaton { terminals, classes, rules, states, sets, entries, scanners } }

struct Terminal {
    symbol: Option<SymbolId>,
    shown: Option<SymbolId>,
    silent: bool,
}
decoded! { struct Terminal { symbol, shown, silent } }

struct Class {
    symbol: SymbolId,
    silent: bool,
    column: u32,
}
decoded! { struct Class { symbol, silent, column } }

struct Rule {
    class: ClassId,
    production: Option<ProductionId>,
    places: Vec<Place>,
    condition: ConditionId,
    loose: bool,
    shortest: u32,
}
decoded! { struct Rule { class, production, places, condition, loose, shortest } }

enum Place {
    Terminal(TerminalId),
    Nonterminal { filter: FilterId, shortest: RuleId },
}
decoded! { enum Place { Terminal(inner), Nonterminal { filter, shortest } } }

struct State {
    shifts: Vec<(TerminalId, StateId)>,
    reductions: Vec<(RuleId, SetId)>,
    gotos: Vec<(ClassId, StateId)>,
    items: Vec<(RuleId, u32)>,
    loose_scanner: Option<ScanId>,
    tight_scanner: Option<ScanId>,
}
decoded! { struct State { shifts, reductions, gotos, items, loose_scanner, tight_scanner } }

struct Scanners {
    alphabet: Vec<(u32, u32)>,
    atoms: u32,
    states: Vec<ScanState>,
    steps: Vec<ScanStep>,
    conditions: Vec<Vec<ConditionId>>,
    layout: Option<ScanId>,
    lexer: Option<ScanId>,
}
decoded! { struct Scanners { alphabet, atoms, states, steps, conditions, layout, lexer } }

struct ScanState {
    steps: Vec<(u32, ScanStepId)>,
    inside: Option<SymbolId>,
}
decoded! { struct ScanState { steps, inside } }

struct ScanStep {
    accepts: Vec<(TerminalId, ConditionId)>,
    next: Option<ScanId>,
}
decoded! { struct ScanStep { accepts, next } }

impl From<Automaton> for version_3::Automaton {
    #[inline]
    fn from(old: Automaton) -> Self {
        Self {
            terminals: each(old.terminals),
            classes: each(old.classes),
            rules: each(old.rules),
            states: each(old.states),
            sets: old.sets,
            entries: old.entries,
            scanners: old.scanners.into(),
        }
    }
}

impl From<Terminal> for crate::Terminal {
    #[inline]
    fn from(old: Terminal) -> Self {
        Self { symbol: old.symbol, shown: old.shown, silent: old.silent }
    }
}

impl From<Class> for crate::Class {
    #[inline]
    fn from(old: Class) -> Self {
        Self { symbol: old.symbol, silent: old.silent, column: old.column }
    }
}

impl From<Rule> for crate::Rule {
    #[inline]
    fn from(old: Rule) -> Self {
        Self {
            class: old.class,
            production: old.production,
            places: each(old.places),
            condition: old.condition,
            veto: None,
            gap: old.loose.then_some(GapId::MAIN),
            is_pinned: true,
            shortest: old.shortest,
        }
    }
}

impl From<Place> for crate::Place {
    #[inline]
    fn from(old: Place) -> Self {
        match old {
            Place::Terminal(terminal) => Self::Terminal(terminal),
            Place::Nonterminal { filter, shortest } => Self::Nonterminal { filter, shortest },
        }
    }
}

impl From<State> for version_3::State {
    #[inline]
    fn from(old: State) -> Self {
        let scans = [(Some(GapId::MAIN), old.loose_scanner), (None, old.tight_scanner)];
        Self {
            shifts: old.shifts,
            reductions: old.reductions,
            gotos: old.gotos,
            items: old.items,
            guards: Vec::new(),
            scans: scans.into_iter().filter_map(|(gap, scanner)| Some(Scan { gap, scanner: scanner? })).collect(),
        }
    }
}

impl From<Scanners> for version_3::Scanners {
    #[inline]
    fn from(old: Scanners) -> Self {
        Self {
            alphabet: old.alphabet,
            atoms: old.atoms,
            states: each(old.states),
            steps: each(old.steps),
            conditions: old.conditions,
            gaps: alloc::vec![old.layout],
            lexer: old.lexer,
            nesting: Vec::new(),
        }
    }
}

impl From<ScanState> for crate::ScanState {
    #[inline]
    fn from(old: ScanState) -> Self {
        Self { steps: old.steps, inside: old.inside }
    }
}

impl From<ScanStep> for crate::ScanStep {
    #[inline]
    fn from(old: ScanStep) -> Self {
        Self { accepts: old.accepts, next: old.next, leaps: Vec::new() }
    }
}
