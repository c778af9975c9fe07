//! Checks every index of an automaton that came from outside.
//!
//! An automaton that passes may still be nonsense. The engine then stops with an error; it never panics or loops.

use alloc::vec::Vec;

use super::{Automaton, GapId, Leap, MOST_CELLS, Nesting, Place, ScanId, Scanners, TerminalId};
use crate::fault::{Fault, require};
use crate::syntax::{Lexicon, SymbolId, Syntax};

impl Automaton {
    #[inline]
    pub(crate) fn validate(&self, syntax: &Syntax) -> Result<(), Fault> {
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
        for state in self.states.iter() {
            let item = |&(rule, dot)| self.rules.has(rule) && dot as usize <= self.rules[rule].places.len();
            require(
                state.shifts.iter().all(|&(terminal, to)| self.terminals.has(terminal) && self.states.has(to))
                    && state.gotos.iter().all(|&(class, to)| self.classes.has(class) && self.states.has(to))
                    && state.reductions.iter().all(|&(rule, set)| self.rules.has(rule) && self.sets.has(set))
                    && state.items.iter().all(item)
                    && state.guards.iter().all(|guard| self.sets.has(guard.terminals) && guard.items.iter().all(item))
                    && state.scans.iter().all(|scan| gap(scan.gap) && scanner(Some(scan.scanner))),
                "a state",
            )?;
        }
        let needs_lexer = matches!(syntax.lexicon, Lexicon::LongestMatch { .. });
        require(self.scanners.lexer.is_some() == needs_lexer, "the lexer")?;
        require(self.scanners.gaps.iter().copied().all(scanner) && scanner(self.scanners.lexer), "a scanner")?;
        require(self.scanners.states.iter().all(|state| symbol(state.inside)), "a scanner")?;
        self.scanners.validate(self.terminals.len())?;
        // A terminal that could be empty would be shifted for ever.
        let mut is_start = self.scanners.states.parallel(false);
        self.states.iter().flat_map(|state| &state.scans).for_each(|scan| is_start[scan.scanner] = true);
        let only_end: Vec<bool> =
            self.scanners.steps.iter().map(|step| step.accepts.iter().all(|a| a.0.is_end())).collect();
        let mut first_steps =
            self.scanners.states.pairs().filter(|&(id, _)| is_start[id]).flat_map(|(_, start)| &start.steps);
        require(first_steps.all(|&(_, step)| only_end[step.0 as usize]), "a scanner")?;
        require(self.cells() <= MOST_CELLS, "the size")
    }
}

impl Scanners {
    #[inline]
    pub(crate) fn validate(&self, terminals: usize) -> Result<(), Fault> {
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
        require(self.conditions.len() >= 2, "the conditions")?;
        for (id, row) in self.conditions.pairs().skip(2) {
            // What remains is always an earlier condition, so a test ends.
            require(row.len() == self.atoms as usize && row.iter().all(|&rest| rest < id), "a condition")?;
        }
        let nesting = |own: &Nesting| self.states.has(own.scanner) && (own.terminal.0 as usize) < terminals;
        require(self.nesting.iter().all(nesting), "a scanner")?;
        for step in self.steps.iter() {
            let accept = |&(terminal, condition): &(TerminalId, _)| {
                (terminal.0 as usize) < terminals && self.conditions.has(condition)
            };
            require(step.accepts.iter().all(accept) && step.next.is_none_or(|next| self.states.has(next)), "a step")?;
            let leap = |leap: &Leap| self.conditions.has(leap.condition) && self.states.has(leap.next);
            require(step.leaps.iter().all(leap), "a leap")?;
        }
        for state in self.states.iter() {
            let covered: u64 = state.steps.iter().map(|&(length, _)| u64::from(length)).sum();
            let known = state.steps.iter().all(|&(length, step)| length > 0 && self.steps.has(step));
            require(covered == u64::from(self.atoms) && known, "a scanner state")?;
            // Nothing lies beyond the end of the input.
            require(state.steps.last().is_some_and(|&(_, step)| self.steps[step].next.is_none()), "a scanner state")?;
        }
        Ok(())
    }
}
