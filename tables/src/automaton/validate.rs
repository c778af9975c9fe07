//! Checks every index of an automaton that came from outside: those of a packed item when it is first used.
//!
//! An automaton that passes may still be nonsense. The engine then stops with an error; it never panics or loops.

use alloc::sync::Arc;

use super::{
    Automaton, GapId, Leap, MOST_CELLS, Nesting, Place, RuleId, Scan, ScanId, ScanState, ScanStep, Scanners, SetId,
    State, StateId, TerminalId,
};
use crate::fault::{Fault, require};
use crate::ids::{Id, IdVec};
use crate::packed::Check;
use crate::syntax::{Lexicon, SymbolId, Syntax};

/// How many there are of each thing that a state names.
struct StateBounds {
    terminals: usize,
    classes: usize,
    states: usize,
    scans: usize,
    /// The length of each.
    rules: IdVec<RuleId, u32>,
    sets: IdVec<SetId, u32>,
}

/// The same for the states and the steps of scanners.
struct ScanBounds {
    terminals: usize,
    symbols: usize,
    atoms: u32,
    conditions: usize,
    states: usize,
    steps: usize,
}

impl Automaton {
    #[inline]
    pub(crate) fn validate(&mut self, syntax: &Syntax) -> Result<(), Fault> {
        let symbol = |symbol: Option<SymbolId>| symbol.is_none_or(|symbol| syntax.symbols.has(symbol));
        let scanner = |scanner: Option<ScanId>| scanner.is_none_or(|scanner| self.scanners.states.has(scanner));
        let gap = |gap: Option<GapId>| gap.is_none_or(|gap| self.scanners.gaps.has(gap));
        require(self.terminals.len() >= TerminalId::FIRST_TOKEN as usize + syntax.tokens.len(), "the terminals")?;
        require(self.terminals.iter().all(|terminal| symbol(terminal.symbol) && symbol(terminal.shown)), "a terminal")?;
        let columns = self.classes.len() as u32;
        require(self.classes.iter().all(|class| symbol(Some(class.symbol)) && class.column < columns), "a class")?;
        require(self.sets.iter().flatten().all(|&terminal| self.terminals.has(terminal)), "a lookahead set")?;
        require(self.entries.len() == syntax.entries.len(), "the entries")?;
        require(self.entries.iter().all(|&state| self.states.has(state)), "an entry")?;
        for rule in self.rules.iter() {
            let place = |place: &Place| match *place {
                Place::Terminal(terminal) => self.terminals.has(terminal),
                Place::Nonterminal { filter, shortest } => syntax.filters.has(filter) && self.rules.has(shortest),
            };
            require(
                self.classes.has(rule.class)
                    && rule.production.is_none_or(|production| syntax.productions.has(production))
                    && self.scanners.conditions.has(rule.condition)
                    && gap(rule.gap)
                    && rule.veto.is_none_or(|veto| scanner(Some(veto.scanner)) && self.sets.has(veto.suspects))
                    && rule.places.iter().all(place),
                "a rule",
            )?;
        }
        let scan = |scan: &Scan| gap(scan.gap) && scanner(Some(scan.scanner));
        require(!self.scans.is_empty() && self.scans.iter().flatten().all(scan), "a scan")?;
        let needs_lexer = matches!(syntax.lexicon, Lexicon::LongestMatch { .. });
        require(self.scanners.lexer.is_some() == needs_lexer, "the lexer")?;
        require(self.scanners.gaps.iter().copied().all(scanner) && scanner(self.scanners.lexer), "a scanner")?;
        self.validate_columns()?;
        self.scanners.validate(syntax, self.terminals.len())?;
        let bounds = StateBounds {
            terminals: self.terminals.len(),
            classes: self.classes.len(),
            states: self.states.len(),
            scans: self.scans.len(),
            rules: self.rules.iter().map(|rule| rule.places.len() as u32).collect(),
            sets: self.sets.iter().map(|set| set.len() as u32).collect(),
        };
        require(self.states.check_with(Arc::new(bounds)), "a state")
    }

    #[inline]
    fn validate_columns(&self) -> Result<(), Fault> {
        let mut count = 0;
        for terminal in self.terminals.ids() {
            require(self.columns.of(terminal) <= count, "a column")?;
            count = count.max(self.columns.of(terminal) + 1);
        }
        require([0, self.terminals.len()].contains(&self.columns.shared.len()), "a column")?;
        require(
            self.states.len().saturating_mul(count).saturating_add(self.columns.gotos as usize) <= MOST_CELLS,
            "the size",
        )
    }
}

impl Scanners {
    #[inline]
    pub(crate) fn validate(&mut self, syntax: &Syntax, terminals: usize) -> Result<(), Fault> {
        require(
            self.alphabet.first().is_some_and(|range| range.0 == 0)
                && self.alphabet.is_sorted_by(|a, b| a.0 < b.0)
                && self.atoms as usize <= self.alphabet.len() + 1
                && self.alphabet.iter().all(|&(start, atom)| {
                    // The atoms of ASCII fit a byte.
                    atom < self.atoms.saturating_sub(1) && (start >= 128 || atom < 128)
                }),
            "the alphabet",
        )?;
        require(self.cells() <= MOST_CELLS, "the size")?;
        require(self.conditions.len() >= 2, "the conditions")?;
        for (id, row) in self.conditions.pairs().skip(2) {
            // What remains is always an earlier condition, so a test ends.
            require(row.len() == self.atoms as usize && row.iter().all(|&rest| rest < id), "a condition")?;
        }
        let nesting = |own: &Nesting| self.states.has(own.scanner) && own.terminal.index() < terminals;
        require(self.nesting.iter().all(nesting), "a scanner")?;
        let bounds = Arc::new(ScanBounds {
            terminals,
            symbols: syntax.symbols.len(),
            atoms: self.atoms,
            conditions: self.conditions.len(),
            states: self.states.len(),
            steps: self.steps.len(),
        });
        require(self.steps.check_with(bounds.clone()), "a step")?;
        require(self.states.check_with(bounds), "a scanner state")
    }
}

impl Check<State> for StateBounds {
    #[inline]
    fn passes(&self, state: &State) -> bool {
        let item = |&(rule, dot): &(RuleId, u32)| self.rules.get(rule.index()).is_some_and(|&length| dot <= length);
        let is_state = |state: StateId| state.index() < self.states;
        let cells = state.reductions.iter().map(|&(_, set)| self.sets[set] as usize);
        state.shifts.iter().all(|&(terminal, to)| terminal.index() < self.terminals && is_state(to))
            && state.gotos.iter().all(|&(class, to)| class.index() < self.classes && is_state(to))
            && state.reductions.iter().all(|&(rule, set)| self.rules.has(rule) && self.sets.has(set))
            && state.items.iter().all(item)
            && state.guards.iter().all(|guard| self.sets.has(guard.terminals) && guard.items.iter().all(item))
            && state.scans.index() < self.scans
            && cells.fold(0, usize::saturating_add) <= MOST_CELLS
    }
}

impl Check<ScanState> for ScanBounds {
    #[inline]
    fn passes(&self, state: &ScanState) -> bool {
        let covered: u64 = state.steps.iter().map(|&(length, _)| u64::from(length)).sum();
        covered == u64::from(self.atoms)
            && state.steps.iter().all(|&(length, step)| length > 0 && step.index() < self.steps)
            && state.inside.is_none_or(|symbol| symbol.index() < self.symbols)
    }
}

impl Check<ScanStep> for ScanBounds {
    #[inline]
    fn passes(&self, step: &ScanStep) -> bool {
        let leap = |leap: &Leap| leap.condition.index() < self.conditions && leap.next.index() < self.states;
        step.accepts.iter().all(|accept| accept.0.index() < self.terminals && accept.1.index() < self.conditions)
            && step.next.is_none_or(|next| next.index() < self.states)
            && step.leaps.iter().all(leap)
    }
}
