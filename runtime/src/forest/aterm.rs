//! Prints a forest as an ATerm.

use alloc::string::String;
use alloc::vec::Vec;

use super::data::ForestData;
use super::graph::{Prefixes, Sequence};
use super::view::ForestNode;
use crate::error::LimitError;
use crate::limits::Budget;
use crate::tree::{Brackets, write_leaf};

enum Task<Readings> {
    Node(u32),
    Reading(Sequence),
    /// The readings of an ambiguous node that are still to come.
    Others(alloc::boxed::Box<Readings>),
    Text(&'static str),
}

pub(super) fn print(forest: &ForestData<'_>) -> Result<String, LimitError> {
    forest.limits.check_output(least_length(forest))?;
    let budget = forest.limits.start();
    let node = |id| ForestNode::new(forest, id);
    let mut out = String::new();
    let mut tasks = alloc::vec![Task::Node(forest.top)];
    let mut steps = 0u32;
    while let Some(task) = tasks.pop() {
        steps = steps.wrapping_add(1);
        if steps.is_multiple_of(Budget::INTERVAL) {
            budget.check(0)?;
            out.try_reserve(out.len() / 8).map_err(|_| LimitError::OUT_OF_MEMORY)?;
        }
        forest.limits.check_output(out.len())?;
        match task {
            Task::Text(text) => out.push_str(text),
            Task::Node(id) if forest.is_leaf(id) => _ = write_leaf(node(id).kind(), node(id).text(), &mut out),
            Task::Node(id) => {
                let mut readings = forest.graph.sequences(&forest.syntax, id, Prefixes::All);
                let (first, second) = (readings.next(), readings.next());
                if let Some(second) = second {
                    out.push_str("amb([");
                    tasks.extend([Task::Others(readings.into()), Task::Reading(second), Task::Text(",")]);
                }
                tasks.extend(first.map(Task::Reading));
            }
            Task::Others(mut readings) => match readings.next() {
                Some(next) => tasks.extend([Task::Others(readings), Task::Reading(next), Task::Text(",")]),
                None => out.push_str("])"),
            },
            Task::Reading(Sequence { production, mut children, .. }) => {
                let production = &forest.syntax.productions[production];
                let brackets =
                    Brackets::open(&forest.syntax, production, &mut children, |&id| node(id).kind(), &mut out);
                tasks.extend(brackets.map(|brackets| Task::Text(brackets.close)));
                for (position, &child) in children.iter().enumerate().rev() {
                    tasks.push(Task::Node(child));
                    tasks.extend((position > 0).then_some(Task::Text(",")));
                }
            }
        }
    }
    Ok(out)
}

/// A lower bound on the length of the text: each reading after a node's first takes a comma and a character.
fn least_length(forest: &ForestData<'_>) -> usize {
    let mut lengths: Vec<usize> = alloc::vec![0; forest.graph.vertices.len()];
    for &id in &forest.live {
        let alternatives = forest.graph.alternatives_of(id);
        let below = alternatives.iter().flat_map(|alternative| alternative.children());
        let own = 2 * alternatives.len().saturating_sub(1);
        lengths[id as usize] = below.map(|child| lengths[child as usize]).fold(own, usize::saturating_add);
    }
    lengths[forest.top as usize]
}
