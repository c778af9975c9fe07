//! Checks one tree, in a single pass over its records. They may come in instalments, and be dropped after each.

use alloc::vec::Vec;

use spinney_tables::{IdVec, Origin, ProductionId, Side, Syntax};

use super::{Offence, Suspect, passes_on};
use crate::interval::Interval;
use crate::sorting;
use crate::tree::records::{Content, Record, extent};

/// What the check needs to know of each production. Empty if the grammar has no misuses.
#[derive(Default)]
pub(crate) struct Roles(IdVec<ProductionId, Role>);

#[derive(Clone, Copy)]
struct Role {
    arity: usize,
    is_suspect: bool,
}

impl Roles {
    pub fn new(syntax: &Syntax) -> Self {
        if syntax.misuses.is_empty() {
            return Self::default();
        }
        let mut children: Vec<Origin> = syntax.misuses.iter().map(|misuse| misuse.child).collect();
        sorting::sort(&mut children);
        let role = |production| Role {
            arity: syntax.visible(production).count(),
            is_suspect: children.binary_search(&production.origin).is_ok(),
        };
        Self(syntax.productions.iter().map(role).collect::<Vec<_>>().into())
    }
}

/// Follows the stack of nodes that have no parent yet, but holds only the suspects among them.
#[derive(Default)]
pub(crate) struct RecordCheck {
    height: usize,
    /// Each with its index in that stack.
    suspects: Vec<(usize, Suspect)>,
}

impl RecordCheck {
    /// Reads the records from `from` on. The offences are in the order in which they are to be reported.
    pub fn read(&mut self, syntax: &Syntax, roles: &Roles, records: &[Record], from: usize) -> Vec<Offence> {
        let mut offences = Vec::new();
        if roles.0.is_empty() {
            return offences;
        }
        for (index, record) in records.iter().enumerate().skip(from) {
            let production = match record.content() {
                Content::Node(production) => production,
                Content::Leaf(_) => {
                    self.height += 1;
                    continue;
                }
                Content::Skipped => continue,
            };
            let role = roles.0[production];
            let first = self.height.saturating_sub(role.arity);
            if self.suspects.last().is_some_and(|&(slot, _)| slot >= first) {
                self.adopt(syntax, production, first, &mut offences);
            }
            self.height = first + 1;
            if role.is_suspect {
                let own = &records[record.first(index as u32) as usize..=index];
                let Interval { start, end } = extent(own).unwrap_or(Interval::empty_at(record.end));
                self.suspects.push((first, Suspect { production, start, end }));
            }
        }
        sorting::sort_by_key(&mut offences, Offence::order);
        offences
    }

    /// Judges the suspects among the children of `parent`, which are the stack from `first` up.
    fn adopt(&mut self, syntax: &Syntax, parent: ProductionId, first: usize, offences: &mut Vec<Offence>) {
        let others = self.suspects.partition_point(|&(slot, _)| slot < first);
        for &(slot, suspect) in &self.suspects[others..] {
            for (side, outermost) in [(Side::Left, first), (Side::Right, self.height - 1)] {
                if slot == outermost {
                    offences.extend(suspect.offence(syntax, parent, side));
                }
            }
        }
        if !passes_on(syntax, &syntax.productions[parent]) {
            self.suspects.truncate(others);
        }
    }
}
