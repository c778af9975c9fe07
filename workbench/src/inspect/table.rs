//! The action and goto table.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use spinney_tables::{Automaton, RuleId, State, TerminalId};
use unicode_width::UnicodeWidthStr;

use super::{Listing, Subject, align, names};

/// A grid wider than this is shown state by state.
const WIDEST: usize = 160;

/// For each terminal: whether the state shifts it, and the rules that it reduces before it.
pub(super) fn actions(automaton: &Automaton, state: &State) -> BTreeMap<TerminalId, (bool, Vec<RuleId>)> {
    let mut actions: BTreeMap<TerminalId, (bool, Vec<RuleId>)> =
        state.shifts.iter().map(|&(terminal, _)| (terminal, (true, Vec::new()))).collect();
    for &(rule, set) in &state.reductions {
        automaton.sets[set].iter().for_each(|&terminal| actions.entry(terminal).or_default().1.push(rule));
    }
    actions
}

pub(super) fn view(subject: &Subject<'_>, automaton: &Automaton) -> Listing {
    let syntax = subject.syntax;
    let (terminals, classes) = (automaton.terminals.len(), names::classes(syntax, automaton));
    let shifted: BTreeSet<TerminalId> =
        automaton.states.iter().flat_map(|state| &state.shifts).map(|shift| shift.0).collect();
    let name = |id| if shifted.contains(&id) { names::terminal(syntax, automaton, id) } else { String::new() };
    let headings = [&names::numbered(automaton.terminals.ids().map(name).collect())[..], &classes].concat();
    // For each state, its cells by column: terminals, then classes.
    let mut rows: Vec<(u32, BTreeMap<usize, Vec<String>>)> = Vec::new();
    let mut reduced = BTreeSet::new();
    for (id, state) in automaton.states.pairs().filter(|&(id, _)| subject.has_state(automaton, id)) {
        let mut cells = BTreeMap::new();
        for (terminal, (_, rules)) in actions(automaton, state) {
            reduced.extend(rules.iter().copied());
            let shift = state
                .shift(terminal)
                .map(|to| if terminal.is_end() { "accept".to_owned() } else { format!("s{}", to.0) });
            cells.insert(
                terminal.0 as usize,
                shift.into_iter().chain(rules.iter().map(|rule| format!("r{}", rule.0))).collect(),
            );
        }
        cells.extend(state.gotos.iter().map(|&(class, to)| (terminals + class.0 as usize, vec![to.0.to_string()])));
        rows.push((id.0, cells));
    }

    let columns: BTreeSet<usize> = rows.iter().flat_map(|row| row.1.keys().copied()).collect();
    let mut lines = vec![
        format!(
            "{} states. sN shifts to state N, rN reduces by rule N, and a number alone is a goto.",
            automaton.states.len()
        ),
        String::new(),
    ];
    if columns.iter().map(|&column| headings[column].width().max(3) + 2).sum::<usize>() <= WIDEST {
        let row = |first: String, cell: &dyn Fn(usize) -> String| {
            [first].into_iter().chain(columns.iter().map(|&column| cell(column))).collect()
        };
        let mut grid: Vec<Vec<String>> = vec![row("state".to_owned(), &|column| headings[column].clone())];
        grid.extend(rows.iter().map(|(id, cells)| {
            row(id.to_string(), &|column| cells.get(&column).map(|cell| cell.join("/")).unwrap_or_default())
        }));
        lines.extend(align(&grid));
    } else {
        for (id, cells) in &rows {
            let mut by_action: BTreeMap<(bool, String), Vec<&str>> = BTreeMap::new();
            cells.iter().for_each(|(&column, cell)| {
                by_action.entry((column >= terminals, cell.join("/"))).or_default().push(&headings[column])
            });
            lines.push(format!("state {id}"));
            lines.extend(align(
                &by_action
                    .into_iter()
                    .map(|((_, action), on)| vec![String::new(), action, on.join(" ")])
                    .collect::<Vec<_>>(),
            ));
        }
    }
    let text = |rule| names::item(syntax, automaton, rule, None);
    lines.push(String::new());
    lines.extend(align(&reduced.iter().map(|&rule| vec![format!("r{}", rule.0), text(rule)]).collect::<Vec<_>>()));

    let state = |(id, cells): &(u32, BTreeMap<usize, Vec<String>>)| {
        let actions: BTreeMap<&str, _> =
            cells.range(..terminals).map(|(&column, cell)| (headings[column].as_str(), cell)).collect();
        let gotos: BTreeMap<&str, Option<u32>> =
            cells.range(terminals..).map(|(&column, cell)| (headings[column].as_str(), cell[0].parse().ok())).collect();
        json!({"state": id, "actions": actions, "gotos": gotos})
    };
    let rules: Vec<Value> = reduced.iter().map(|&rule| json!({"rule": rule.0, "production": text(rule)})).collect();
    Listing {
        lines,
        json: json!({"state_count": automaton.states.len(), "states": rows.iter().map(state).collect::<Vec<_>>(), "rules": rules}),
    }
}
