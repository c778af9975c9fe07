//! The LR automaton and its scanners as they are stored. The engine makes dense rows of the states that it meets.
//!
//! Glossary:
//! - A *terminal* is a regular symbol that one scan matches. It is never empty.
//! - *Loose* terminals and empty rules lie after a gap at the current position, *tight* ones before it.
//! - *Silent* terminals and rules lie inside a leaf and leave nothing in the tree.
//! - A *class* is a nonterminal of the automaton: those rules of one symbol that priorities treat alike.
//! - An *atom* is a set of characters that no scanner tells apart.
//! - A *condition* is a test on the text ahead, made from follow restrictions.
//! - A *leap* takes a scanner over an enclosure, such as the rest of `/* … */`, which no finite automaton need match.

mod columns;
mod validate;

use alloc::vec::Vec;

pub use self::columns::{Columns, Sharing};
use crate::ids::{IdVec, stored_ids};
use crate::packed::Packed;
use crate::stored::stored;
use crate::syntax::{Enclosure, FilterId, ProductionId, SymbolId};

stored_ids!(TerminalId, ClassId, RuleId, StateId, SetId, ScansId, ScanId, ScanStepId, ConditionId, GapId);

impl TerminalId {
    pub const END: Self = Self(0);
    pub const END_AFTER_LAYOUT: Self = Self(1);
    /// With a lexer, token kind `k` is terminal `FIRST_TOKEN + k`.
    pub const FIRST_TOKEN: u32 = 2;
    /// What scanners report for layout.
    pub const LAYOUT: Self = Self(0);
    /// What they report for text nested deeper than they can follow. Unlike the end of the input, it is not empty.
    pub const TOO_DEEP: Self = Self(1);

    #[inline]
    pub fn is_end(self) -> bool {
        self.0 < Self::FIRST_TOKEN
    }
}

impl GapId {
    /// `LAYOUT?`. Gaps are numbered as [`Syntax::gaps`](crate::Syntax::gaps) lists them.
    pub const MAIN: Self = Self(0);
}

impl ConditionId {
    pub const NEVER: Self = Self(0);
    pub const ALWAYS: Self = Self(1);
}

/// The most cells that the dense form of an automaton may have.
pub const MOST_CELLS: usize = 1 << 26;

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub terminals: IdVec<TerminalId, Terminal>,
    pub classes: IdVec<ClassId, Class>,
    pub rules: IdVec<RuleId, Rule>,
    pub states: Packed<StateId, State>,
    /// Lookahead sets, each sorted.
    pub sets: IdVec<SetId, Vec<TerminalId>>,
    /// The first state of each entry.
    pub entries: Vec<StateId>,
    pub scanners: Scanners,
    /// What states scan for: one scan for each gap that their terminals lie after. The tight one is the last.
    pub scans: IdVec<ScansId, Vec<Scan>>,
    pub columns: Columns,
}
stored! { struct Automaton { terminals, classes, rules, sets, entries, scanners, scans, columns; but not states } }

#[derive(Clone, Debug)]
pub struct Terminal {
    /// None for the end of the input.
    pub symbol: Option<SymbolId>,
    /// What an error message calls it.
    pub shown: Option<SymbolId>,
    pub silent: bool,
}
stored! { struct Terminal { symbol, shown, silent } }

#[derive(Clone, Debug)]
pub struct Class {
    pub symbol: SymbolId,
    pub silent: bool,
    /// Classes that no state has together share a column of the goto table.
    pub column: u32,
}
stored! { struct Class { symbol, silent, column } }

#[derive(Clone, Debug)]
pub struct Rule {
    pub class: ClassId,
    /// None for the rules that split a nullable token, and for the empty marks that stand in for layout.
    pub production: Option<ProductionId>,
    pub places: Vec<Place>,
    pub condition: ConditionId,
    pub veto: Option<Veto>,
    /// The gap that it lies after, if it is loose.
    pub gap: Option<GapId>,
    /// Whether it matters where in a stretch of layout its empty phrase lies: as at the edge of a phrase that is
    /// restricted, rejected or ranked.
    pub is_pinned: bool,
    /// The fewest terminals that it derives.
    pub shortest: u32,
}
stored! { struct Rule { class, production, places, condition, veto, gap, is_pinned, shortest } }

#[derive(Clone, Copy, Debug)]
pub struct Veto {
    /// Matches what may not come after the rule.
    pub scanner: ScanId,
    /// Before any other terminal, it cannot match.
    pub suspects: SetId,
}
stored! { struct Veto { scanner, suspects } }

/// One position of a rule.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Terminal(TerminalId),
    Nonterminal {
        filter: FilterId,
        /// The allowed rule with the fewest terminals, which recovery fills a gap with.
        shortest: RuleId,
    },
}
stored! { enum Place { Terminal(inner), Nonterminal { filter, shortest } } }

#[derive(Clone, Debug, Default)]
pub struct State {
    /// Sorted.
    pub shifts: Vec<(TerminalId, StateId)>,
    pub reductions: Vec<(RuleId, SetId)>,
    /// Sorted.
    pub gotos: Vec<(ClassId, StateId)>,
    /// The kernel: rules with the number of places before the dot.
    pub items: Vec<(RuleId, u32)>,
    pub scans: ScansId,
    pub guards: Vec<Guard>,
}
stored! { struct State { shifts, reductions, gotos, items, scans, guards } }

/// Shifts that a layout constraint may forbid at once.
#[derive(Clone, Debug)]
pub struct Guard {
    pub terminals: SetId,
    /// All the items of the kernel whose next place can start with those terminals.
    pub items: Vec<(RuleId, u32)>,
}
stored! { struct Guard { terminals, items } }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scan {
    pub gap: Option<GapId>,
    pub scanner: ScanId,
}
stored! { struct Scan { gap, scanner } }

/// All scanner automata of a grammar, which share their states.
#[derive(Clone, Debug, Default)]
pub struct Scanners {
    /// The first code point of each range, ascending from 0, with its atom.
    pub alphabet: Vec<(u32, u32)>,
    /// The number of atoms. The last is the end of the input.
    pub atoms: u32,
    pub states: Packed<ScanId, ScanState>,
    pub steps: Packed<ScanStepId, ScanStep>,
    /// For each atom, what remains to be tested after it. `NEVER` and `ALWAYS` have no rows.
    pub conditions: IdVec<ConditionId, Vec<ConditionId>>,
    /// What skips each gap before loose terminals.
    pub gaps: IdVec<GapId, Option<ScanId>>,
    /// The generated lexer. It reports layout as [`TerminalId::LAYOUT`].
    pub lexer: Option<ScanId>,
    pub nesting: Vec<Nesting>,
}
stored! { struct Scanners { alphabet, atoms, conditions, gaps, lexer, nesting; but not states, steps } }

/// A terminal that a scanner follows only so deep, after which it reports [`TerminalId::TOO_DEEP`].
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    pub scanner: ScanId,
    pub terminal: TerminalId,
}
stored! { struct Nesting { scanner, terminal } }

#[derive(Clone, Debug, Default)]
pub struct ScanState {
    /// Runs of atoms that take the same step: the length of the run, and the step.
    pub steps: Vec<(u32, ScanStepId)>,
    /// A lexical sort that has begun, or layout that cannot end here.
    pub inside: Option<SymbolId>,
}
stored! { struct ScanState { steps, inside } }

/// What a scanner does on seeing an atom.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScanStep {
    /// The terminals that end before the atom, each if its condition holds after the atom.
    pub accepts: Vec<(TerminalId, ConditionId)>,
    pub next: Option<ScanId>,
    /// Those that can start with the atom.
    pub leaps: Vec<Leap>,
}
stored! { struct ScanStep { accepts, next, leaps } }

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Leap {
    pub enclosure: Enclosure,
    /// What must hold after its first atom.
    pub condition: ConditionId,
    /// The state after the closer.
    pub next: ScanId,
}
stored! { struct Leap { enclosure, condition, next } }

impl State {
    #[inline]
    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        self.shifts.binary_search_by_key(&terminal, |shift| shift.0).ok().map(|at| self.shifts[at].1)
    }

    #[inline]
    pub fn goto(&self, class: ClassId) -> Option<StateId> {
        self.gotos.binary_search_by_key(&class, |goto| goto.0).ok().map(|at| self.gotos[at].1)
    }
}

impl Scanners {
    /// The size of all dense rows, give or take their headers.
    #[inline]
    pub fn cells(&self) -> usize {
        self.states.len().saturating_mul(self.atoms as usize)
    }
}

impl Automaton {
    /// The symbol at one place of a rule; none for the end of the input.
    pub fn symbol_at(&self, place: Place) -> Option<SymbolId> {
        match place {
            Place::Terminal(terminal) => self.terminals[terminal].symbol,
            Place::Nonterminal { shortest, .. } => Some(self.classes[self.rules[shortest].class].symbol),
        }
    }

    /// The place that was passed to reach a state.
    pub fn entered_by(&self, state: StateId) -> Option<Place> {
        let &(rule, dot) = self.states[state].items.first()?;
        Some(self.rules[rule].places[dot.checked_sub(1)? as usize])
    }
}
