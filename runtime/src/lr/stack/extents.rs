//! The extents of what is on the flat stack, for layout constraints. They are worked out from its records.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::Sight;

use super::Stack;
use crate::constraints::Extent;
use crate::interval::Interval;
use crate::lr::context::Context;
use crate::tree::records::Content;

#[derive(Debug, Default)]
pub(in crate::lr) struct Extents {
    /// One for each record, as far as they have been asked for. None if extents are shallow.
    of_records: Vec<Extent>,
    children: Vec<Extent>,
}

impl Extents {
    #[inline]
    pub fn truncate(&mut self, records: usize) {
        self.of_records.truncate(records);
    }
}

impl Stack {
    /// Must come between a change to the records and [`Stack::extent_of`].
    #[inline]
    pub fn measure(&mut self, context: &Context<'_>) {
        if context.judge.needs.any && !context.machine.has_shallow_extents() {
            self.measure_new_records(context);
        }
    }

    #[inline(never)]
    fn measure_new_records(&mut self, context: &Context<'_>) {
        let judge = context.judge;
        let records = &self.records.items;
        let extents = &mut self.extents.of_records;
        for (index, record) in (extents.len() as u32..).zip(records.get(extents.len()..).unwrap_or_default()) {
            let mut extent = Extent::HOLLOW;
            match record.content() {
                Content::Leaf(_) => extent = judge.token(Interval::new(record.from, record.end)),
                Content::Node(production) if !context.syntax.productions[production].ignores_layout => {
                    let mut end = index;
                    while end > record.first(index) {
                        extent = judge.join(extents[end as usize - 1], extent);
                        end = records[end as usize - 1].first(end - 1);
                    }
                }
                Content::Node(_) | Content::Skipped => {}
            }
            extents.push(extent);
        }
    }

    /// That of an entry, in a stack of `depth` entries.
    #[inline]
    pub fn extent_of(&self, context: &Context<'_>, entry: usize, depth: usize) -> Extent {
        let records = self.records_of(entry, depth).map(|index| index as usize);
        let root = records.rev().find(|&index| self.records.items.get(index).is_some_and(|own| !own.is_skipped()));
        match root {
            Some(root) if context.machine.has_shallow_extents() => self.shallow_extent(context, root, Sight::DEEP),
            _ => root.and_then(|root| self.extents.of_records.get(root)).copied().unwrap_or(Extent::HOLLOW),
        }
    }

    /// Goes down only while the first token may be hidden, and at most `levels` times.
    fn shallow_extent(&self, context: &Context<'_>, root: usize, levels: u8) -> Extent {
        let records = &self.records.items;
        let first = records[root].first(root as u32) as usize;
        let hiding = match records[root].content() {
            Content::Node(id) if levels > 0 && context.machine.hides_start[id.0 as usize] => id,
            _ => return self.first_token(context, first..root + 1),
        };
        let mut extent = Extent::HOLLOW;
        let mut end = root;
        while end > first && !context.syntax.productions[hiding].ignores_layout {
            extent = context.judge.join(self.shallow_extent(context, end - 1, levels - 1), extent);
            end = records[end - 1].first(end as u32 - 1) as usize;
        }
        extent
    }

    #[inline]
    pub fn first_token(&self, context: &Context<'_>, records: Range<usize>) -> Extent {
        let mut records = self.records.items.get(records).unwrap_or_default().iter();
        let token = records.find(|record| record.is_leaf() && record.from < record.end && !record.is_skipped());
        token.map_or(Extent::HOLLOW, |token| context.judge.token(Interval::new(token.from, token.end)))
    }

    /// Whether the top entries keep the constraints of a rule.
    #[inline(never)]
    pub(super) fn keeps_constraints(&mut self, context: &Context<'_>, rule: u32, entries: Range<usize>) -> bool {
        let Some(production) = context.machine.facts[rule as usize].measured else { return true };
        self.measure(context);
        let mut children = core::mem::take(&mut self.extents.children);
        children.clear();
        let visible = (0..).zip(entries.clone()).filter(|&(place, _)| context.machine.child_at(rule, place).is_some());
        children.extend(visible.map(|(_, entry)| self.extent_of(context, entry, entries.end)));
        let holds = context.judge.allows(context.syntax, production, &children, context.judge.join_all(&children));
        self.extents.children = children;
        holds
    }
}
