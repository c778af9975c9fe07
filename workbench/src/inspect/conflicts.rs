//! The conflicts of the table, and those that it would have without priorities.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use serde_json::{Value, json};
use spinney_normalizer::sentences::Sentences;
use spinney_tables::{Automaton, IdVec, Origin, Place, RuleId, StateId, SymbolId, Syntax, TerminalId};

use super::table::actions;
use super::{Listing, Subject, names};
use crate::Error;

struct Conflict {
    state: StateId,
    terminal: TerminalId,
    /// Items; those whose dot is at the end are reductions.
    shifts: Vec<(RuleId, u32)>,
    reductions: Vec<(RuleId, u32)>,
}

impl Conflict {
    /// What stays the same when priorities change the states.
    fn identity(&self, automaton: &Automaton, syntax: &Syntax) -> (Option<SymbolId>, bool, BTreeSet<Option<Origin>>) {
        let origins = self
            .reductions
            .iter()
            .map(|&(rule, _)| automaton.rules[rule].production.map(|id| syntax.productions[id].origin));
        (automaton.terminals[self.terminal].symbol, self.shifts.is_empty(), origins.collect())
    }

    /// Whether it is between copies of a production, which differ in what priorities allow below them.
    fn is_within_one_production(&self, automaton: &Automaton, syntax: &Syntax) -> bool {
        let (_, only_reduces, origins) = self.identity(automaton, syntax);
        only_reduces && origins.len() == 1 && !origins.contains(&None)
    }
}

fn find(automaton: &Automaton) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for (id, state) in automaton.states.pairs() {
        for (terminal, (_, rules)) in
            actions(automaton, state).into_iter().filter(|(_, (shifts, rules))| usize::from(*shifts) + rules.len() > 1)
        {
            let shifts = state
                .shift(terminal)
                .into_iter()
                .flat_map(|to| &automaton.states[to].items)
                .map(|&(rule, dot)| (rule, dot - 1))
                .collect();
            let reductions = rules.into_iter().map(|rule| (rule, automaton.rules[rule].places.len() as u32)).collect();
            conflicts.push(Conflict { state: id, terminal, shifts, reductions });
        }
    }
    conflicts
}

pub(super) fn view(subject: &Subject<'_>, automaton: &Automaton) -> Result<Listing, Error> {
    let (syntax, remaining) = (subject.syntax, find(automaton));
    // Counted as Bison counts them.
    let shift_reduce = remaining.iter().filter(|conflict| !conflict.shifts.is_empty()).count();
    let reduce_reduce: usize = remaining.iter().map(|conflict| conflict.reductions.len() - 1).sum();
    let mut listing = Listing { lines: Vec::new(), json: json!([]) };
    describe(subject, automaton, &remaining, false, &mut listing);

    let mut settled = 0;
    if syntax.filters.len() > 1 && subject.state.is_none() {
        let mut plain = syntax.clone();
        for production in plain.productions.iter_mut() {
            production.filters.clear();
            production
                .symbols
                .iter_mut()
                .for_each(|symbol| *symbol = subject.analysis.normal.symbols[*symbol].original);
        }
        let unfiltered = subject.analysis.automata(&plain)?.swap_remove(0);
        let mut seen: BTreeSet<_> = remaining.iter().map(|conflict| conflict.identity(automaton, syntax)).collect();
        let gone: Vec<Conflict> = find(&unfiltered)
            .into_iter()
            .filter(|conflict| !conflict.is_within_one_production(&unfiltered, syntax))
            .filter(|conflict| seen.insert(conflict.identity(&unfiltered, syntax)))
            .collect();
        describe(subject, &unfiltered, &gone, true, &mut listing);
        settled = gone.len();
    }
    let states = automaton.states.len();
    let summary = format!(
        "{states} states, {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts, {settled} more settled by priorities."
    );
    let meaning = "The parser tries every side of a conflict: one costs time, and is not always an ambiguity.";
    listing.lines.splice(..0, [summary].into_iter().chain((!remaining.is_empty()).then(|| meaning.to_owned())));
    listing.json = json!({"state_count": states, "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce, "settled": settled, "conflicts": listing.json});
    Ok(listing)
}

fn describe(
    subject: &Subject<'_>,
    automaton: &Automaton,
    conflicts: &[Conflict],
    settled: bool,
    listing: &mut Listing,
) {
    let (syntax, ways) = (subject.syntax, shortest_ways(automaton));
    let sentences = Sentences::new(syntax);
    let sample = |terminal| {
        automaton.terminals[terminal].symbol.map_or_else(|| "$end".to_owned(), |symbol| sentences.example(symbol))
    };
    let samples: IdVec<TerminalId, String> = automaton.terminals.ids().map(sample).collect();
    for conflict in conflicts.iter().filter(|conflict| subject.has_state(automaton, conflict.state)) {
        let mut pending: Vec<Place> =
            std::iter::successors(ways[conflict.state], |way| ways[way.0]).map(|way| way.1).collect();
        let mut words = Vec::new();
        for _ in 0..10_000 {
            match pending.pop() {
                Some(Place::Terminal(terminal)) => words.push(samples[terminal].as_str()),
                Some(Place::Nonterminal { shortest, .. }) => {
                    pending.extend(automaton.rules[shortest].places.iter().rev())
                }
                None => break,
            }
        }
        let example = [&words[..], &["•", &samples[conflict.terminal]]].concat().join(" ");
        let (kind, on) = (
            if conflict.shifts.is_empty() { "reduce/reduce" } else { "shift/reduce" },
            names::terminal(syntax, automaton, conflict.terminal),
        );
        let heading = if settled {
            format!("settled by a priority: {kind} on {on}")
        } else {
            format!("state {}: {kind} on {on}, not settled", conflict.state.0)
        };
        listing.lines.extend([String::new(), heading, format!("  example  {example}")]);
        if conflict.is_within_one_production(automaton, syntax) {
            listing.lines.push("  note     one production, in places that only later text tells apart".to_owned());
        }
        let mut items = Vec::new();
        for (action, &(rule, dot)) in conflict
            .shifts
            .iter()
            .map(|item| ("shift", item))
            .chain(conflict.reductions.iter().map(|item| ("reduce", item)))
        {
            listing.lines.push(format!("  {action:7}  {}", names::cited(syntax, automaton, rule, dot)));
            let source = names::source(syntax, automaton, rule).map(|(file, line)| json!({"file": file, "line": line}));
            items.push(
                json!({"action": action, "item": names::item(syntax, automaton, rule, Some(dot)), "source": source}),
            );
        }
        let state = (!settled).then_some(conflict.state.0);
        let value =
            json!({"state": state, "kind": kind, "on": on, "settled": settled, "example": example, "items": items});
        if let Value::Array(all) = &mut listing.json {
            all.push(value);
        }
    }
}

/// For each state, the state before it on a way with the fewest terminals, and what is passed between them.
fn shortest_ways(automaton: &Automaton) -> IdVec<StateId, Option<(StateId, Place)>> {
    let mut best = automaton.classes.parallel(None::<RuleId>);
    for (id, rule) in automaton.rules.pairs() {
        best[rule.class] =
            best[rule.class].filter(|&known| automaton.rules[known].shortest <= rule.shortest).or(Some(id));
    }
    let (mut ways, mut costs) = (automaton.states.parallel(None), automaton.states.parallel(u64::MAX));
    let mut queue: BinaryHeap<_> = automaton.entries.iter().map(|&entry| Reverse((0, entry))).collect();
    while let Some(Reverse((cost, id))) = queue.pop() {
        let state = &automaton.states[id];
        let shifts = state.shifts.iter().map(|&(terminal, to)| (1, Place::Terminal(terminal), to));
        let gotos = state.gotos.iter().filter_map(|&(class, to)| {
            let shortest = best[class]?;
            Some((automaton.rules[shortest].shortest, Place::Nonterminal { filter: Default::default(), shortest }, to))
        });
        for (length, place, to) in shifts.chain(gotos) {
            if cost + u64::from(length) < costs[to] {
                costs[to] = cost + u64::from(length);
                ways[to] = Some((id, place));
                queue.push(Reverse((costs[to], to)));
            }
        }
    }
    ways
}
