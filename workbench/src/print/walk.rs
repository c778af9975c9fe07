//! One depth-first walk for trees and forests alike.

use std::collections::HashSet;
use std::io;
use std::ops::Range;

use spinney::{ForestNode, Node, NodeKind, Production};

use crate::escape::{printable, shorten};

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Tree(Node<'a>),
    Forest(ForestNode<'a>),
}

pub(super) struct Reading<'a> {
    pub production: Production<'a>,
    pub children: Vec<Item<'a>>,
    pub continues_list: bool,
}

pub(super) enum WalkEvent<'a, 'b> {
    /// A node with its readings: none for a leaf. If there are several, each is entered in turn.
    Enter(Item<'a>, &'b [Reading<'a>]),
    Leave,
    /// A reading of an ambiguous node, numbered from 1.
    EnterReading(usize, Production<'a>),
    LeaveReading,
    /// A node that has been entered before.
    Again(Item<'a>),
}

macro_rules! either {
    ($($method:ident -> $result:ty),*) => {$(
        pub fn $method(self) -> $result {
            match self {
                Self::Tree(node) => node.$method(),
                Self::Forest(node) => node.$method(),
            }
        }
    )*};
}

impl<'a> Item<'a> {
    either!(id -> usize, kind -> NodeKind, sort -> &'a str, span -> Range<usize>, text -> &'a str);

    pub fn is_missing(self) -> bool {
        matches!(self, Self::Tree(node) if node.is_missing())
    }

    pub fn is_ambiguous(self) -> bool {
        matches!(self, Self::Forest(node) if node.is_ambiguous())
    }

    /// What people call it: `Exp.Add`, `Id "x"`, `"+"`.
    pub fn label(self, readings: &[Reading<'_>], most: usize) -> String {
        let text = || format!("{:?}", shorten(self.text(), most));
        printable(&match (self.kind(), readings) {
            _ if self.is_missing() => format!("missing {}", self.sort()),
            (NodeKind::Error, _) => format!("error {}", text()),
            (NodeKind::Literal, _) if self.sort().starts_with('"') => self.sort().to_owned(),
            (kind, _) if kind.is_leaf() => format!("{} {}", self.sort(), text()),
            (_, [only]) => only
                .production
                .constructor()
                .filter(|_| !only.production.is_unlabelled())
                .map_or_else(|| self.sort().to_owned(), |name| format!("{}.{name}", self.sort())),
            _ => self.sort().to_owned(),
        })
    }

    /// One node can have so many readings that they alone pass the output limit.
    fn readings(self, limit: usize) -> io::Result<Vec<Reading<'a>>> {
        let node = match self {
            Self::Forest(node) => node,
            Self::Tree(node) => {
                let reading = |production| Reading {
                    production,
                    children: node.children().map(Self::Tree).collect(),
                    continues_list: false,
                };
                return Ok(node.production().map(reading).into_iter().collect());
            }
        };
        let mut size = 0;
        let readings = node.readings().map(|reading| {
            let children: Vec<Self> = reading.children().map(Self::Forest).collect();
            size += 64 + size_of_val(children.as_slice());
            let reading =
                Reading { production: reading.production(), children, continues_list: reading.continues_list() };
            if size > limit.max(1 << 16) { Err(super::past_limit(limit)) } else { Ok(reading) }
        });
        readings.collect()
    }
}

/// Tells `visit` of each step, and of its depth.
pub(super) fn walk<'a>(
    tops: &[Item<'a>],
    limit: usize,
    mut visit: impl FnMut(WalkEvent<'a, '_>, usize) -> io::Result<()>,
) -> io::Result<()> {
    enum Task<'a> {
        Item(Item<'a>),
        Reading(usize, Reading<'a>),
        Leave,
        LeaveReading,
    }
    let mut tasks: Vec<Task<'a>> = tops.iter().rev().map(|&top| Task::Item(top)).collect();
    let (mut seen, mut depth) = (HashSet::new(), 0);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Item(item @ Item::Forest(node)) if !seen.insert(node.id()) => visit(WalkEvent::Again(item), depth)?,
            Task::Item(item) => {
                let mut readings = item.readings(limit)?;
                visit(WalkEvent::Enter(item, &readings), depth)?;
                tasks.push(Task::Leave);
                depth += 1;
                if readings.len() == 1 {
                    tasks.extend(readings.remove(0).children.into_iter().rev().map(Task::Item));
                }
                tasks.extend(
                    readings.into_iter().enumerate().rev().map(|(index, reading)| Task::Reading(index + 1, reading)),
                );
            }
            Task::Reading(number, reading) => {
                visit(WalkEvent::EnterReading(number, reading.production), depth)?;
                tasks.push(Task::LeaveReading);
                depth += 1;
                tasks.extend(reading.children.into_iter().rev().map(Task::Item));
            }
            Task::Leave | Task::LeaveReading => {
                depth -= 1;
                visit(if matches!(task, Task::Leave) { WalkEvent::Leave } else { WalkEvent::LeaveReading }, depth)?;
            }
        }
    }
    Ok(())
}
