//! Finishes the phrases that a stack has begun, with as few invented terminals as it can.

use alloc::vec::Vec;

use spinney_tables::{Place, RuleId, StateId, TerminalId};

use super::search::Search;
use crate::interval::Interval;
use crate::lr::forks::threads::Action;
use crate::lr::machine::Machine;

/// The most steps for one phrase. Only a grammar built for it has a shortest sentence this long.
const MOST_STEPS: usize = 1 << 16;

pub(super) enum Completed {
    /// The new top.
    Phrase(u32),
    /// The end of the input can be shifted from this top, as this terminal.
    Input { top: u32, terminal: TerminalId },
}

/// The two top states of a stack, which are all that its way out depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Corner {
    top: u32,
    below: Option<u32>,
}

/// Rules, each with how many of its places have been passed.
pub(super) type WayOut = Vec<(RuleId, u32)>;

impl Search<'_> {
    pub(super) fn corner(&self, top: u32) -> Corner {
        let state = |cell| self.threads.state(self.view.stack, cell);
        let below = self.threads.pop(self.view.stack, top, 1, 0).map(|below| state(below.top));
        Corner { top: state(top), below }
    }

    /// Finishes the innermost phrase that reaches below the top symbol. Reports the top after each invented terminal.
    pub(super) fn complete(&mut self, mut top: u32, at: u32, invented: &mut dyn FnMut(u32)) -> Option<Completed> {
        enum Task {
            Place(Place),
            Reduce(RuleId),
        }
        let corner = self.corner(top);
        let Self { view, threads, lore, .. } = self;
        let machine = view.context.machine;
        let rules = &machine.automaton.rules;
        let mut tasks = Vec::new();
        let expand = |tasks: &mut Vec<Task>, rule: RuleId, dot: u32| {
            tasks.push(Task::Reduce(rule));
            tasks.extend(rules[rule].places[dot as usize..].iter().rev().map(|&place| Task::Place(place)));
        };
        for &(rule, dot) in lore.ways_out.entry(corner).or_insert_with(|| way_out(machine, corner)).as_ref()? {
            expand(&mut tasks, rule, dot);
        }
        for _ in 0..MOST_STEPS {
            match tasks.pop() {
                None => return Some(Completed::Phrase(top)),
                Some(Task::Reduce(rule)) => top = threads.reduce(*view, top, rule.0, at)?,
                Some(Task::Place(Place::Nonterminal { shortest, .. })) => expand(&mut tasks, shortest, 0),
                Some(Task::Place(Place::Terminal(terminal))) if terminal.is_end() => {
                    return Some(Completed::Input { top, terminal });
                }
                Some(Task::Place(Place::Terminal(terminal))) => {
                    let target = machine.state(threads.state(view.stack, top)).shift(terminal)?;
                    top =
                        threads.push(machine.row(target), top, Interval::empty_at(at), Action::Invent(terminal.0), top);
                    invented(top);
                }
            }
        }
        None
    }
}

/// The cheapest items to finish, last first, to pop the top symbol and the one below it or to end the parse.
fn way_out(machine: &Machine, Corner { top, below }: Corner) -> Option<WayOut> {
    struct Route {
        cost: u64,
        item: Option<(RuleId, u32)>,
        /// The state after the item is finished; none if that is the way out.
        state: Option<StateId>,
        previous: usize,
        open: bool,
    }
    let automaton = &machine.automaton;
    let below = below.map(|row| machine.state(row));
    let state = Some(machine.id(top));
    let mut routes = alloc::vec![Route { cost: 0, item: None, state, previous: 0, open: true }];
    loop {
        let index = (0..routes.len()).filter(|&index| routes[index].open).min_by_key(|&index| routes[index].cost)?;
        let Some(state) = routes[index].state else {
            let back = core::iter::successors(Some(&routes[index]), |route| Some(&routes[route.previous]));
            return Some(back.map_while(|route| route.item).collect());
        };
        routes.iter_mut().filter(|route| route.state == Some(state)).for_each(|route| route.open = false);
        for &(id, dot) in &automaton.states[state].items {
            let rule = &automaton.rules[id];
            let facts = &machine.facts[id.0 as usize];
            let next = if dot == 1 && !facts.is_start { below.and_then(|below| below.goto(rule.class)) } else { None };
            let is_known = next.is_some() && routes.iter().any(|route| route.state == next && !route.open);
            if facts.reject || is_known || next.is_none() && dot < 2 && !facts.is_start {
                continue;
            }
            let missing = rule.places[dot as usize..].iter().map(|place| match *place {
                Place::Terminal(_) => 1,
                Place::Nonterminal { shortest, .. } => u64::from(automaton.rules[shortest].shortest),
            });
            let cost = routes[index].cost + missing.sum::<u64>();
            routes.push(Route { cost, item: Some((id, dot)), state: next, previous: index, open: true });
        }
    }
}
