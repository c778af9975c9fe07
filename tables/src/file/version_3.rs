//! Version 3 of the format, and its conversion to today's. Nothing in it was packed.
//!
//! The types here never change. Those that they take from today's are still as they were: before one of those changes,
//! it must be copied here.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{AnySupplement, Payload, Supplement, take};
use crate::fault::Fault;
use crate::stored::decoded;
use crate::{
    Class, ClassId, Columns, ConditionId, Effect, Guard, Id, Mode, Nesting, Network, Order, Rule, RuleId, Scan, ScanId,
    ScanState, ScanStep, ScansId, SetId, StateId, Syntax, Terminal, TerminalId, Title,
};

struct Tables {
    syntax: Syntax,
    automata: Vec<Automaton>,
}
decoded! { struct Tables { syntax, automata } }

enum OldSupplement {
    Titles(Vec<Title>),
    Orders(Vec<Option<Order>>),
    Lexer(Box<Lexer>),
}
decoded! { enum OldSupplement { Titles(inner), Orders(inner), Lexer(inner) } }

pub(super) struct Automaton {
    pub terminals: Vec<Terminal>,
    pub classes: Vec<Class>,
    pub rules: Vec<Rule>,
    pub states: Vec<State>,
    pub sets: Vec<Vec<TerminalId>>,
    pub entries: Vec<StateId>,
    pub scanners: Scanners,
}
decoded! { struct Automaton { terminals, classes, rules, states, sets, entries, scanners } }

pub(super) struct State {
    pub shifts: Vec<(TerminalId, StateId)>,
    pub reductions: Vec<(RuleId, SetId)>,
    pub gotos: Vec<(ClassId, StateId)>,
    pub items: Vec<(RuleId, u32)>,
    pub scans: Vec<Scan>,
    pub guards: Vec<Guard>,
}
decoded! { struct State { shifts, reductions, gotos, items, scans, guards } }

pub(super) struct Scanners {
    pub alphabet: Vec<(u32, u32)>,
    pub atoms: u32,
    pub states: Vec<ScanState>,
    pub steps: Vec<ScanStep>,
    pub conditions: Vec<Vec<ConditionId>>,
    pub gaps: Vec<Option<ScanId>>,
    pub lexer: Option<ScanId>,
    pub nesting: Vec<Nesting>,
}
decoded! { struct Scanners { alphabet, atoms, states, steps, conditions, gaps, lexer, nesting } }

struct Lexer {
    modes: Vec<Mode>,
    effects: Vec<Effect>,
    scanners: Scanners,
    network: Network,
    guises: Vec<Vec<u32>>,
}
decoded! { struct Lexer { modes, effects, scanners, network, guises } }

#[inline]
pub(super) fn decode_plain(mut payload: Payload<'_>) -> Result<crate::Tables, Fault> {
    let tables: Tables = take(&mut payload.rest)?;
    crate::Tables::from(tables)
        .with_supplements(payload, |payload| take::<Supplement>(&mut payload.rest).map(Into::into))
}

#[inline]
pub(super) fn decode_any(mut payload: Payload<'_>) -> Result<crate::Tables, Fault> {
    let tables: Tables = take(&mut payload.rest)?;
    crate::Tables::from(tables)
        .with_supplements(payload, |payload| take::<OldSupplement>(&mut payload.rest).map(Into::into))
}

impl From<Tables> for crate::Tables {
    #[inline]
    fn from(Tables { syntax, automata }: Tables) -> Self {
        Self { syntax, automata: automata.into_iter().map(Into::into).collect() }
    }
}

impl From<OldSupplement> for AnySupplement {
    #[inline]
    fn from(old: OldSupplement) -> Self {
        match old {
            OldSupplement::Titles(titles) => Self::Titles(titles),
            OldSupplement::Orders(orders) => Self::Orders(orders),
            OldSupplement::Lexer(lexer) => Self::Lexer(Box::new(crate::Lexer {
                modes: lexer.modes.into(),
                effects: lexer.effects.into(),
                scanners: lexer.scanners.into(),
                network: lexer.network,
                guises: lexer.guises,
            })),
        }
    }
}

impl From<Automaton> for crate::Automaton {
    #[inline]
    fn from(old: Automaton) -> Self {
        let mut scans: Vec<Vec<Scan>> = Vec::new();
        // States with the same scans get the same id. It is looked for among those with the same first scanner.
        let mut by_scanner: Vec<Vec<usize>> = alloc::vec![Vec::new(); old.scanners.states.len() + 1];
        let state = |State { shifts, reductions, gotos, items, scans: own, guards }| {
            let first = own.first().map_or(usize::MAX, |scan: &Scan| scan.scanner.index());
            let alike = &mut by_scanner[first.min(old.scanners.states.len())];
            let index = alike.iter().copied().find(|&index| scans[index] == own).unwrap_or_else(|| {
                alike.push(scans.len());
                scans.push(own);
                scans.len() - 1
            });
            crate::State { shifts, reductions, gotos, items, scans: ScansId::new(index), guards }
        };
        let mut automaton = Self {
            terminals: old.terminals.into(),
            classes: old.classes.into(),
            rules: old.rules.into(),
            states: old.states.into_iter().map(state).collect(),
            sets: old.sets.into(),
            entries: old.entries,
            scanners: old.scanners.into(),
            scans: scans.into(),
            columns: Columns::default(),
        };
        automaton.find_columns();
        automaton
    }
}

impl From<Scanners> for crate::Scanners {
    #[inline]
    fn from(old: Scanners) -> Self {
        Self {
            alphabet: old.alphabet,
            atoms: old.atoms,
            states: old.states.into_iter().collect(),
            steps: old.steps.into_iter().collect(),
            conditions: old.conditions.into(),
            gaps: old.gaps.into(),
            lexer: old.lexer,
            nesting: old.nesting,
        }
    }
}
