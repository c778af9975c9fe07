//! Layout constraints: tests on the lines and columns of a production's children.
//!
//! `indent 0 2` is `2.first.col > 0.first.col`, and is stored in postfix order: two measures, then `Greater`.

use alloc::vec::Vec;

use crate::stored::stored;

/// It leaves one truth value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint(pub Vec<Operation>);
stored! { struct Constraint(operations) }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Number(u32),
    Measure(Measure),
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Not,
    And,
    Or,
}
stored! { enum Operation { Number(inner), Measure(inner), Arithmetic(inner), Compare(inner), Not, And, Or } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measure {
    /// Counted without layout. None for the whole phrase.
    pub child: Option<u32>,
    pub corner: Corner,
    pub axis: Axis,
}
stored! { struct Measure { child, corner, axis } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corner {
    /// The first character.
    First,
    /// The last character.
    Last,
    /// The leftmost start of a token below the first line.
    Left,
    /// The rightmost end of a token above the last line.
    Right,
}
stored! { enum Corner { First, Last, Left, Right } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Line,
    Column,
}
stored! { enum Axis { Line, Column } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}
stored! { enum Arithmetic { Add, Subtract, Multiply, Divide } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}
stored! { enum Comparison { Less, AtMost, Equal, AtLeast, Greater } }

impl Constraint {
    pub fn comparing(left: Measure, comparison: Comparison, right: Measure) -> Self {
        Self(alloc::vec![Operation::Measure(left), Operation::Measure(right), Operation::Compare(comparison)])
    }

    /// `align x y`.
    pub fn aligning(x: u32, y: u32) -> Self {
        let column = |child| Measure { child: Some(child), corner: Corner::First, axis: Axis::Column };
        Self::comparing(column(y), Comparison::Equal, column(x))
    }

    /// Its parts, if it just compares two measures.
    #[inline]
    pub fn as_comparison(&self) -> Option<(Measure, Comparison, Measure)> {
        match self.0[..] {
            [Operation::Measure(left), Operation::Measure(right), Operation::Compare(how)] => Some((left, how, right)),
            _ => None,
        }
    }

    pub fn measures(&self) -> impl Iterator<Item = Measure> {
        self.0.iter().filter_map(|operation| if let Operation::Measure(own) = operation { Some(*own) } else { None })
    }
}

impl Comparison {
    /// The same test with its operands swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Equal => Self::Equal,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
        }
    }
}
