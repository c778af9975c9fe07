//! The generated longest-match lexer.

use alloc::vec::Vec;

use spinney_tables::{Syntax, TerminalId};

use crate::error::LimitError;
use crate::limits::Budget;
use crate::lr::machine::Machine;
use crate::tokens::Window;

/// Cuts a text into tokens. What matches nothing becomes a token of no kind.
pub(crate) fn tokenize(machine: &Machine, syntax: &Syntax, text: &str, budget: &Budget) -> Result<Window, LimitError> {
    let stored = &machine.automaton.scanners;
    let row = machine.scanner_row(stored.lexer);
    let mut window = Window::new(syntax.tokens.len());
    let mut kinds: Vec<u32> = Vec::new();
    let mut at = 0;
    let mut work = 0;
    while at < text.len() {
        let mut longest = at;
        kinds.clear();
        let reached = machine.scanner.run(stored, text, row, at, |terminal, end| {
            if end > longest {
                longest = end;
                kinds.clear();
            }
            kinds.extend(terminal.checked_sub(TerminalId::FIRST_TOKEN).filter(|&k| (k as usize) < syntax.tokens.len()));
        });
        let unfinished = if longest == at { machine.scanner.unfinished(stored, text, row, at, false) } else { None };
        at =
            window.add_match(syntax, text, at..longest, &mut kinds, unfinished.map(|(symbol, _, died)| (symbol, died)));
        work += 1 + reached.saturating_sub(at) / 16;
        if work > Budget::INTERVAL as usize {
            work = 0;
            budget.check(0)?;
        }
    }
    window.complete = true;
    Ok(window)
}
