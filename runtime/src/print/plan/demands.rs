//! Turns layout constraints into what the writer can do: end a line, keep one whole, or start in some column.
//!
//! `indent 0 2` is `2.first.col > 0.first.col`. It becomes the demand that the first token of child 2 lie at least one
//! column right of the first token of child 0. Constraints with `||`, `*` or `/`, or on the corner `right`, are
//! left to the templates. The result is parsed, so a text that breaks one is never returned.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Arithmetic, Axis, Comparison, Constraint, Corner, Look, Measure, Operation, Production};

use crate::print::joint::{Line, Role};
use crate::print::stream::{Demand, Height, Stream};
use crate::tree::children::Backwards;
use crate::tree::records::Content;

/// One side of a comparison: a number, perhaps added to a measure.
#[derive(Clone, Copy)]
struct Sum {
    measure: Option<Measure>,
    number: i64,
}

/// `later` compares with `earlier` plus `offset`. Without `earlier`, it compares with `offset` alone.
struct Relation {
    later: Place,
    comparison: Comparison,
    earlier: Option<Place>,
    offset: i64,
}

/// A measure of one node.
#[derive(Clone)]
struct Place {
    measure: Measure,
    /// The node's tokens, without line ends at either end. Never empty.
    tokens: Range<u32>,
}

impl Place {
    fn token(&self) -> u32 {
        if self.measure.corner == Corner::Last { self.tokens.end - 1 } else { self.tokens.start }
    }

    fn order(&self) -> (u32, bool) {
        (self.token(), self.measure.corner != Corner::First)
    }
}

/// `phrases` has the record of each phrase that has constraints.
pub(super) fn add(stream: &mut Stream<'_>, phrases: &[(u32, &Production, &Look)]) {
    // For each token, up to which token the line must go on.
    let mut unbroken = alloc::vec![0; if phrases.is_empty() { 0 } else { stream.tokens.len() }];
    for &(record, production, look) in phrases {
        for constraint in production.constraints.iter().chain(&look.constraints) {
            match relation(stream, record, constraint) {
                Some(relation) if relation.later.measure.axis == Axis::Line => {
                    on_lines(stream, &relation, &mut unbroken)
                }
                Some(relation) => on_columns(stream, &relation),
                None => {}
            }
        }
    }
    let mut reach = 0;
    for (index, &end) in unbroken.iter().enumerate() {
        if index as u32 <= reach && index > 0 {
            let joint = &mut stream.joints[index];
            joint.room.has_line_end = false;
            joint.is_forced = false;
        }
        reach = reach.max(end);
    }
    stream.marks.demands.sort_by_key(|demand| demand.tokens.start);
}

fn on_lines(stream: &mut Stream<'_>, Relation { later, comparison, earlier, offset }: &Relation, unbroken: &mut [u32]) {
    let Some(earlier) = earlier else { return };
    match offset + i64::from(*comparison == Comparison::Greater) {
        0 if matches!(comparison, Comparison::Equal | Comparison::AtMost) => {
            let end = &mut unbroken[earlier.token() as usize];
            *end = later.token().max(*end);
        }
        1 if later.measure.corner == Corner::Last && has_line_end(stream, earlier.token(), later.token()) => {}
        lines @ 1.. if !matches!(comparison, Comparison::Less | Comparison::AtMost) && later.token() > 0 => {
            let joint = &mut stream.joints[later.token() as usize];
            let line = if let Role::Line(line) = joint.role { line } else { Line::default() };
            joint.role = Role::Line(Line { count: line.count.max(lines.min(100) as u32), ..line });
            joint.is_forced = true;
        }
        _ => {}
    }
}

fn has_line_end(stream: &Stream<'_>, from: u32, to: u32) -> bool {
    (from + 1..=to).rev().any(|token| stream.joints[token as usize].is_forced)
}

fn on_columns(stream: &mut Stream<'_>, Relation { later, comparison, earlier, offset }: &Relation) {
    // The writer counts columns from 0.
    let offset = offset + i64::from(*comparison == Comparison::Greater) - i64::from(earlier.is_none());
    let Ok(offset) = u16::try_from(offset) else { return };
    let reference = earlier.as_ref().map(Place::token);
    let is_exact = *comparison == Comparison::Equal;
    let tokens = match later.measure.corner {
        _ if matches!(comparison, Comparison::Less | Comparison::AtMost) => return,
        _ if earlier.as_ref().is_some_and(|earlier| earlier.measure.corner != Corner::First) => return,
        Corner::First => later.tokens.start..later.tokens.start + 1,
        Corner::Left => later.tokens.start + 1..later.tokens.end,
        Corner::Last | Corner::Right => return,
    };
    if is_exact && offset == 0 && reference.is_some() && later.measure.corner == Corner::First {
        stream.joints[tokens.start as usize].is_forced = true;
    }
    if !tokens.is_empty() {
        stream.marks.demands.push(Demand {
            tokens,
            is_for_lines: later.measure.corner == Corner::Left,
            reference,
            offset: offset.into(),
            is_exact,
        });
    }
}

/// None if the constraint has another form, or is true because a corner is missing.
fn relation(stream: &Stream<'_>, record: u32, constraint: &Constraint) -> Option<Relation> {
    let (operands, comparison, is_negated) = match &constraint.0[..] {
        [operands @ .., Operation::Compare(comparison)] => (operands, comparison, false),
        [operands @ .., Operation::Compare(comparison), Operation::Not] => (operands, comparison, true),
        _ => return None,
    };
    let [left, right] = sums(operands)?;
    let place = |sum: Sum| sum.measure.map_or(Some(None), |measure| place(stream, record, measure).map(Some));
    let (left_place, right_place) = (place(left)?, place(right)?);
    let offset = right.number - left.number;
    let mut relation = if left_place.as_ref().map(Place::order) > right_place.as_ref().map(Place::order) {
        Relation { later: left_place?, comparison: *comparison, earlier: right_place, offset }
    } else {
        Relation { later: right_place?, comparison: comparison.mirrored(), earlier: left_place, offset: -offset }
    };
    if is_negated {
        relation.comparison = opposite(relation.comparison);
    }
    relation.earlier.as_ref().is_none_or(|own| own.measure.axis == relation.later.measure.axis).then_some(relation)
}

/// Of the two ways to be unequal, a later token can always take the greater.
fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::AtLeast,
        Comparison::AtMost | Comparison::Equal => Comparison::Greater,
        Comparison::AtLeast => Comparison::Less,
        Comparison::Greater => Comparison::AtMost,
    }
}

fn sums(operations: &[Operation]) -> Option<[Sum; 2]> {
    let mut stack: Vec<Sum> = Vec::new();
    for operation in operations {
        let sum = match *operation {
            Operation::Number(number) => Sum { measure: None, number: number.into() },
            Operation::Measure(measure) => Sum { measure: Some(measure), number: 0 },
            Operation::Arithmetic(how) => match (stack.pop()?, stack.pop()?, how) {
                (Sum { measure: None, number }, other, Arithmetic::Add)
                | (other, Sum { measure: None, number }, Arithmetic::Add) => {
                    Sum { number: other.number + number, ..other }
                }
                (Sum { measure: None, number }, other, Arithmetic::Subtract) => {
                    Sum { number: other.number - number, ..other }
                }
                _ => return None,
            },
            _ => return None,
        };
        stack.push(sum);
    }
    stack.try_into().ok()
}

fn place(stream: &Stream<'_>, phrase: u32, measure: Measure) -> Option<Place> {
    let source = stream.source;
    let children = Backwards::new(source.syntax, source.records, phrase);
    let record = match measure.child {
        Some(child) => children.clone().nth(children.count().checked_sub(child as usize + 1)?)?,
        None => phrase,
    };
    if matches!(source.records[record as usize].content(), Content::Node(own) if source.syntax.productions[own].ignores_layout)
    {
        return None;
    }
    let is_solid = |&token: &u32| stream.tokens[token as usize].height != Height::LineEnd;
    let all = stream.tokens_of(record);
    Some(Place { measure, tokens: all.clone().find(is_solid)?..all.clone().rfind(is_solid)? + 1 })
}
