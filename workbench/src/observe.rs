//! Watches the LR engine, and lists its steps.

use std::cell::RefCell;
use std::io::{self, Write};

use spinney::Parser;
use spinney::internal::{Event, Interval};
use spinney_tables::{Automaton, Syntax};

use crate::escape::{printable, shorten};
use crate::inspect::names::{item, terminal};

/// Writes each shift, reduction, fork and merge, with its byte offsets. The parse's own result is not reported.
pub fn trace(parser: &Parser, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let out = RefCell::new((out, Ok(())));
    let observer = |syntax: &Syntax, automaton: &Automaton, event| {
        let line = match event {
            Event::Shift { terminal: id, span: Interval { start, end }, state } => {
                let (name, found) = (
                    terminal(syntax, automaton, id),
                    shorten(text.get(start as usize..end as usize).unwrap_or(""), 30),
                );
                let found = if name.starts_with('"') || id.is_end() { String::new() } else { format!(" {found:?}") };
                format!("shift  {start}..{end} {name}{found}, to state {}", state.0)
            }
            Event::Reduce { rule, span: Interval { start, end }, state, rejected } => {
                let outcome = if rejected { "rejected".to_owned() } else { format!("to state {}", state.0) };
                format!("reduce {start}..{end} {}, {outcome}", item(syntax, automaton, rule, None))
            }
            Event::Fork { state, at, ways } => format!("fork   {at} state {} has {ways} actions", state.0),
            Event::Merge { state, at } => format!("merge  {at} stacks meet in state {}", state.0),
            Event::Halted { .. } | Event::LookedAhead { .. } | Event::Detour { .. } | Event::Forked { .. } => return,
        };
        let (out, result) = &mut *out.borrow_mut();
        if result.is_ok() {
            *result = writeln!(out, "{}", printable(&line));
        }
    };
    _ = parser.observe(text, true, &observer);
    out.into_inner().1
}
