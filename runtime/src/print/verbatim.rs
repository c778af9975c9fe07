//! Marks what the formatter must leave alone: all outside the range that it was asked for, what lies between the
//! comments `fmt: off` and `fmt: on`, and a line that ends in the comment `fmt: skip`.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::Directive;

use super::group::{GroupKind, Margin};
use super::joint::Role;
use super::source::{Source, line_start};
use super::stream::Stream;

/// The spans of a text that stay as they are, in no order.
pub(super) fn spans(source: Source<'_>, range: Option<&Range<usize>>) -> Vec<Range<usize>> {
    let length = source.text.len();
    let mut spans = Vec::new();
    let mut off = None;
    let ends_line = |remark: &Range<usize>| {
        let rest = source.text[remark.end..].trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\n', '\r'])
    };
    for remark in source.remarks {
        match Directive::of(&source.text[remark.clone()]) {
            Some(Directive::Off) => off = off.or(Some(remark.start)),
            Some(Directive::On) => spans.extend(off.take().map(|start| start..remark.end)),
            Some(Directive::Skip) if ends_line(remark) => {
                let line = &source.text[line_start(source.text, remark.start)..remark.start];
                spans.push(remark.start - line.trim_start().len()..remark.end);
            }
            _ => {}
        }
    }
    spans.extend(off.map(|start| start..length));
    if let Some(range) = range {
        let start = source
            .remarks
            .iter()
            .find(|own| own.start < range.start && range.start < own.end)
            .map_or(range.start, |own| own.end);
        spans.extend([0..start, range.end..length].into_iter().filter(|span| !span.is_empty()));
    }
    spans
}

impl Stream<'_> {
    /// Keeps each joint that a span reaches into. Of the one that it ends in, only that part is kept.
    pub fn keep(&mut self, span: &Range<usize>) {
        let first = self.tokens.partition_point(|token| (token.start as usize) <= span.start);
        for index in first..self.joints.len() {
            let own = self.span_of(index);
            if own.start >= span.end && span.end < self.source.text.len() {
                break;
            }
            let joint = &mut self.joints[index];
            if own.end < span.end || span.end == self.source.text.len() {
                joint.is_as_written = true;
            } else {
                joint.written.copied = joint.written.copied.max((span.end - own.start) as u32);
            }
        }
    }

    /// Where indentation has a meaning, lines that are kept hold those around them in place too. So this keeps the
    /// line ends of all templates in each outermost item that a span has a part of.
    pub fn keep_indentation(&mut self, span: &Range<usize>) {
        let has_lists = self.groups.iter().any(|group| group.kind == GroupKind::Lines(Margin::Exact));
        if !has_lists && self.marks.demands.is_empty() {
            return;
        }
        let text = self.source.text;
        let is_inside =
            |&index: &usize| line_start(text, self.tokens[index].start as usize) < self.tokens[index].start as usize;
        let at = |offset: usize| self.tokens.partition_point(|token| (token.start as usize) < offset);
        let edges = [at(span.start), at(span.end)].into_iter().filter(|&index| index < self.tokens.len());
        let items = edges.flat_map(|edge| {
            let before = (0..=edge).rev().take_while(is_inside);
            before.chain((edge..self.tokens.len()).take_while(is_inside))
        });
        for index in items.collect::<Vec<_>>() {
            let joint = &mut self.joints[index];
            joint.is_as_written |= matches!(joint.role, Role::Line(_));
        }
    }
}
