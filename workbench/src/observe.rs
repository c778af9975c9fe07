//! Watches the LR engine: a trace of its steps, and statistics on its forks.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Instant;

use spinney::Parser;
use spinney::internal::{Event, Interval};
use spinney_normalizer::endless_tokens;
use spinney_tables::{Automaton, StateId, Syntax};

use crate::escape::{printable, shorten};
use crate::inspect::names::{cited, item, terminal};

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
            Event::Fork { state, at, ways, .. } => format!("fork   {at} state {} has {ways} actions", state.0),
            Event::Merge { state, at } => format!("merge  {at} stacks meet in state {}", state.0),
            Event::LookedAhead { .. } | Event::Detour { .. } | Event::Forked { .. } => return,
        };
        let (out, result) = &mut *out.borrow_mut();
        if result.is_ok() {
            *result = writeln!(out, "{}", printable(&line));
        }
    };
    _ = parser.observe(text, true, &observer);
    out.into_inner().1
}

/// The throughput of a parse, the share of the text that took one stack, and the places that fork most.
/// Of a parse that fails, only those places count.
pub fn statistics(parser: &Parser, text: &str) -> String {
    let started = Instant::now();
    let failure = parser.parse_first(text).err();
    let seconds = started.elapsed().as_secs_f64();
    let (length, milliseconds) = (text.len(), seconds * 1e3);
    // A parse that fails has not read the text, and has spent time on saying why.
    let mut out = match failure.as_ref().map(spinney::Error::position) {
        None => {
            format!("{length} bytes in {milliseconds:.3} ms: {:.1} MB/s\n", length as f64 / 1e6 / seconds.max(1e-9))
        }
        Some(Some(at)) => format!("the parse failed at byte {} of {length}, after {milliseconds:.3} ms\n", at.offset()),
        Some(None) => format!("the parse of {length} bytes stopped after {milliseconds:.3} ms\n"),
    };

    let (forked, places) = (RefCell::new([0u64; 2]), RefCell::new(BTreeMap::new()));
    let looked_ahead = Cell::new(0u64);
    let detours = Cell::new(0u64);
    let observer = |syntax: &Syntax, automaton: &Automaton, event| match event {
        Event::LookedAhead { span: Interval { start, end } } => {
            looked_ahead.update(|all| all + u64::from(end.saturating_sub(start)))
        }
        Event::Detour { span: Interval { start, end } } => {
            detours.update(|all| all + u64::from(end.saturating_sub(start)))
        }
        Event::Forked { span: Interval { start, end }, graph } => {
            forked.borrow_mut()[usize::from(graph)] += u64::from(end.saturating_sub(start))
        }
        Event::Fork { state, terminal, .. } => {
            places
                .borrow_mut()
                .entry((state, terminal))
                .or_insert_with(|| (0u64, describe(syntax, automaton, state, terminal)))
                .0 += 1
        }
        _ => {}
    };
    if let Err(spinney::Error::Usage(_)) = parser.observe(text, false, &observer) {
        return out;
    }
    if failure.is_none() {
        let percent = |bytes: u64| 100.0 * bytes as f64 / length.max(1) as f64;
        let [short, long] = forked.into_inner();
        let [short, long] = [short, long.saturating_sub(detours.get())].map(percent);
        out += &format!(
            "one stack: {:.1}% of the input; short forks: {short:.1}%; long forks and ambiguities: {long:.1}%\n",
            (100.0 - short - long).max(0.0)
        );
        if looked_ahead.get() > 0 {
            out += &format!(
                "for {:.1}% of the input, that stack had to look further ahead\n",
                percent(looked_ahead.get())
            );
        }
    }
    let syntax = parser.syntax();
    for gap in parser.slow_gaps() {
        let name = &syntax.symbols[gap].name;
        out += &format!(
            "`{name}` can end before a space, so layout is parsed and not skipped, which is several times slower:\n"
        );
        out += "    add `lexical options longest-match`, or the restriction that `spinney check` shows\n";
    }
    for production in endless_tokens(syntax) {
        let place = syntax.place(production).map_or(String::new(), |(file, line)| format!("  ({file}:{line})"));
        out += &format!(
            "each of these is read to the end of the input, which `...` would not be:\n    {}{place}\n",
            syntax.describe(production)
        );
    }
    let mut totals: BTreeMap<String, u64> = BTreeMap::new();
    places.into_inner().into_values().for_each(|(count, place)| *totals.entry(place).or_default() += count);
    let mut totals: Vec<(String, u64)> = totals.into_iter().collect();
    totals.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    out.extend(
        totals
            .iter()
            .take(8)
            .map(|(place, count)| format!("{count} fork{} {place}", if *count == 1 { "" } else { "s" })),
    );
    out
}

fn describe(syntax: &Syntax, automaton: &Automaton, state: StateId, lookahead: Option<u32>) -> String {
    let (state, lookahead) = (&automaton.states[state], lookahead.map(spinney_tables::TerminalId));
    let reductions = state
        .reductions
        .iter()
        .filter(|&&(_, set)| lookahead.is_none_or(|terminal| automaton.sets[set].contains(&terminal)));
    let mut items: Vec<_> = reductions.map(|&(rule, _)| (rule, automaton.rules[rule].places.len() as u32)).collect();
    match lookahead {
        Some(terminal) => items.extend(
            state
                .shift(terminal)
                .iter()
                .flat_map(|&to| &automaton.states[to].items)
                .map(|&(rule, dot)| (rule, dot - 1)),
        ),
        None => items.clone_from(&state.items),
    }
    let heading = lookahead.map_or("where several tokens or actions fit, at".to_owned(), |id| {
        format!("before {}, between", terminal(syntax, automaton, id))
    });
    items.iter().take(6).fold(heading + "\n", |text, &(rule, dot)| {
        format!("{text}    {}\n", printable(&cited(syntax, automaton, rule, dot)))
    })
}
