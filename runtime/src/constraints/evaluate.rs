//! Runs a constraint on a phrase that may be unfinished.
//!
//! A value is the range that it can still take. A test is a value too: 0 for false, 1 for true, and both while unknown.

use spinney_tables::{Arithmetic, Axis, Comparison, Constraint, Corner, Measure, Operation};

use super::ruler::Ruler;
use super::{Extent, Notes};
use crate::NONE;

pub(super) struct Phrase<'a> {
    pub children: &'a [Extent],
    pub whole: Extent,
    /// Whether the last of the children may grow, and more may come.
    pub is_open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Between(i64, i64),
    /// A corner that the phrase lacks. Any comparison with it is true.
    Missing,
    /// It may turn out to be anything, or to be missing.
    Unknown,
}

const FALSE: Value = Value::Between(0, 0);
const TRUE: Value = Value::Between(1, 1);
const EITHER: Value = Value::Between(0, 1);

impl Phrase<'_> {
    /// Whether the constraint is false, whatever else may come.
    #[inline(always)]
    pub fn breaks(&self, constraint: &Constraint, text: &str, notes: &mut Notes) -> bool {
        if let Some((left, how, right)) = constraint.as_comparison() {
            let (left_offset, right_offset) = (self.offset(left), self.offset(right));
            if left_offset == NONE || right_offset == NONE {
                return false;
            }
            let is_first_column = |own: Measure| (own.corner, own.axis) == (Corner::First, Axis::Column);
            if is_first_column(left) && is_first_column(right) {
                let left = notes.ruler.column(text, left_offset).into();
                let right = notes.ruler.column(text, right_offset).into();
                return compare(Value::Between(left, left), how, Value::Between(right, right)) == FALSE;
            }
        }
        self.run(constraint, text, notes) == Some(FALSE)
    }

    #[inline(never)]
    fn run(&self, constraint: &Constraint, text: &str, Notes { ruler, values, .. }: &mut Notes) -> Option<Value> {
        values.clear();
        for &operation in &constraint.0 {
            let mut pop = || values.pop().unwrap_or(Value::Unknown);
            let value = match operation {
                Operation::Number(number) => Value::Between(number.into(), number.into()),
                Operation::Measure(measure) => self.measure(measure, text, ruler),
                Operation::Not => calculate(TRUE, Arithmetic::Subtract, pop()),
                binary => {
                    let right = pop();
                    combine(pop(), binary, right)
                }
            };
            values.push(value);
        }
        values.pop()
    }

    /// Where the corner of a measure is so far, or `NONE`.
    #[inline]
    pub fn offset(&self, measure: Measure) -> u32 {
        let extent = measure.child.map_or(Some(&self.whole), |child| self.children.get(child as usize));
        extent.map_or(NONE, |extent| extent.corner(measure.corner))
    }

    #[inline]
    fn measure(&self, measure: Measure, text: &str, ruler: &mut Ruler) -> Value {
        let may_grow = self.is_open && measure.child.is_none_or(|child| child as usize + 1 >= self.children.len());
        let number = match (self.offset(measure), measure.axis) {
            (NONE, _) => return if may_grow { Value::Unknown } else { Value::Missing },
            (offset, Axis::Line) => ruler.line(text, offset).into(),
            (offset, Axis::Column) => ruler.column(text, offset).into(),
        };
        match (measure.corner, measure.axis) {
            _ if !may_grow => Value::Between(number, number),
            (Corner::First, _) => Value::Between(number, number),
            (Corner::Left, Axis::Column) => Value::Between(1, number),
            (Corner::Last, Axis::Column) => Value::Between(1, u32::MAX.into()),
            (Corner::Last | Corner::Left | Corner::Right, _) => Value::Between(number, u32::MAX.into()),
        }
    }
}

fn combine(left: Value, operation: Operation, right: Value) -> Value {
    match (operation, left, right) {
        (Operation::Compare(how), ..) => compare(left, how, right),
        (Operation::Arithmetic(how), ..) => calculate(left, how, right),
        (Operation::And, Value::Between(a, b), Value::Between(c, d)) => Value::Between(a.min(c), b.min(d)),
        (Operation::Or, Value::Between(a, b), Value::Between(c, d)) => Value::Between(a.max(c), b.max(d)),
        _ => EITHER,
    }
}

#[inline]
fn compare(left: Value, how: Comparison, right: Value) -> Value {
    let (a, b, c, d) = match (left, right) {
        (Value::Between(a, b), Value::Between(c, d)) => (a, b, c, d),
        (Value::Missing, _) | (_, Value::Missing) => return TRUE,
        _ => return EITHER,
    };
    let (must, may) = match how {
        Comparison::Less => (b < c, a < d),
        Comparison::AtMost => (b <= c, a <= d),
        Comparison::Equal => (a == d && b == c, a <= d && c <= b),
        Comparison::AtLeast => (a >= d, b >= c),
        Comparison::Greater => (a > d, b > c),
    };
    Value::Between(must.into(), may.into())
}

/// A quotient by zero is missing.
fn calculate(left: Value, how: Arithmetic, right: Value) -> Value {
    let (a, b, c, d) = match (left, right) {
        (Value::Between(a, b), Value::Between(c, d)) => (a, b, c, d),
        (Value::Missing, _) | (_, Value::Missing) => return Value::Missing,
        _ => return Value::Unknown,
    };
    let over_ends = |operation: fn(i64, i64) -> i64| {
        let ends = [operation(a, c), operation(a, d), operation(b, c), operation(b, d)];
        Value::Between(ends.into_iter().fold(i64::MAX, i64::min), ends.into_iter().fold(i64::MIN, i64::max))
    };
    match how {
        Arithmetic::Add => over_ends(i64::saturating_add),
        Arithmetic::Subtract => over_ends(i64::saturating_sub),
        Arithmetic::Multiply => over_ends(i64::saturating_mul),
        Arithmetic::Divide if (c, d) == (0, 0) => Value::Missing,
        Arithmetic::Divide if (c..=d).contains(&0) => Value::Unknown,
        Arithmetic::Divide => over_ends(i64::saturating_div),
    }
}
