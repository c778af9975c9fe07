//! Decides layout constraints, for both engines.
//!
//! Each phrase has an *extent*: the offsets of its four corners. A production's constraints are decided when it is
//! finished, and that alone gives them their meaning. So that a wrong reading dies at once, an engine also *climbs*
//! from a new token through the productions under way. The child that holds the token is *open*: its first corner is
//! known, and the others have bounds.
//!
//! | Part | Job |
//! |---|---|
//! | `ruler` | Turns offsets into lines and columns |
//! | `extent` | Joins the extents of children |
//! | `evaluate` | Runs a constraint on what is known so far |
//! | `trails` | Names the extents of a production's children, for engines that share unfinished productions |
//! | `violation` | Words the error, and waives it for recovery |

mod evaluate;
mod extent;
mod ruler;
mod trails;
mod violation;

use alloc::vec::Vec;
use core::cell::RefCell;

use spinney_tables::{Axis, Constraint, Corner, ProductionId, Syntax};

use self::evaluate::{Phrase, Value};
pub(crate) use self::extent::Extent;
use self::ruler::Ruler;
pub(crate) use self::ruler::{TAB, starts_line};
pub(crate) use self::trails::{TrailId, Trails};
pub(crate) use self::violation::Violation;
use self::violation::Waivers;
use crate::NONE;
use crate::interval::Interval;

/// The most productions that one climb looks at. Beyond that, the reading lives until its phrase is finished.
pub(crate) const HIGHEST_CLIMB: usize = 1000;

/// What the constraints of a grammar look at.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    pub any: bool,
    /// A corner other than the first.
    pub last: bool,
    /// The line of any corner.
    lines: bool,
    /// The left or the right one.
    sides: bool,
    /// Whether a token that starts a line can break one, though it starts no child that is measured.
    pub line_starts: bool,
}

impl Needs {
    pub fn of(syntax: &Syntax) -> Self {
        let constraints = syntax.productions.iter().flat_map(|production| &production.constraints);
        let has = |test: fn(Corner, Axis) -> bool| {
            constraints.clone().flat_map(Constraint::measures).any(|measure| test(measure.corner, measure.axis))
        };
        Self {
            any: constraints.clone().next().is_some(),
            last: has(|corner, _| corner != Corner::First),
            lines: has(|_, axis| axis == Axis::Line),
            sides: has(|corner, _| matches!(corner, Corner::Left | Corner::Right)),
            line_starts: has(|corner, axis| matches!((corner, axis), (Corner::Left, _) | (Corner::Last, Axis::Line))),
        }
    }
}

/// What a judge keeps during one parse.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    ruler: Ruler,
    values: Vec<Value>,
    waivers: Waivers,
    /// The one to report, of those since it was last taken.
    violation: Option<Violation>,
}

impl Notes {
    pub fn new(syntax: &Syntax) -> Self {
        Self { ruler: Ruler::new(syntax.margin), ..Self::default() }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub needs: Needs,
    pub text: &'a str,
    pub notes: &'a RefCell<Notes>,
}

/// The token that a climb starts from.
#[derive(Clone, Copy)]
pub(crate) struct Newcomer {
    pub extent: Extent,
    /// Whether it can break a constraint on a phrase that it does not start.
    pub starts_line: bool,
}

/// What one production under way makes of a new token.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    Dead,
    /// Nothing further up is likely to object.
    Alive,
    /// The productions around it decide. This is its extent so far.
    Onward(Extent),
}

impl Judge<'_> {
    pub fn newcomer(self, Interval { start, end }: Interval) -> Newcomer {
        let starts_line = self.needs.line_starts && starts_line(self.text, start);
        Newcomer { extent: self.token(Interval { start, end }), starts_line }
    }

    /// A finished phrase as a newcomer, if it starts a line and that can matter.
    #[cfg(feature = "gll")]
    pub fn line_starter(self, extent: Extent) -> Option<Newcomer> {
        let starts_line = self.needs.line_starts && !extent.is_hollow() && starts_line(self.text, extent.first);
        starts_line.then_some(Newcomer { extent, starts_line })
    }

    /// Whether a finished production keeps its constraints. `whole` is the join of `children`.
    pub fn allows(self, syntax: &Syntax, production: ProductionId, children: &[Extent], whole: Extent) -> bool {
        self.decide(syntax, production, &Phrase { children, whole, is_open: false })
    }

    /// The last of `children` is open, and ends in the newcomer. `whole` is their join.
    pub fn climb(
        self,
        syntax: &Syntax,
        id: ProductionId,
        (children, whole): (&[Extent], Extent),
        newcomer: Newcomer,
    ) -> Verdict {
        if !self.decide(syntax, id, &Phrase { children, whole, is_open: true }) {
            return Verdict::Dead;
        }
        let production = &syntax.productions[id];
        let open = children.len().saturating_sub(1) as u32;
        // The innermost rule for the left edge is nearly always the strictest.
        let has_passed_edge = || {
            let mut measures = production.constraints.iter().flat_map(Constraint::measures);
            children.last().is_some_and(|child| child.left != NONE)
                && measures.any(|measure| measure.child == Some(open) && measure.corner == Corner::Left)
        };
        let may_matter = whole.first == newcomer.extent.first || newcomer.starts_line && !has_passed_edge();
        if may_matter && !production.ignores_layout { Verdict::Onward(whole) } else { Verdict::Alive }
    }

    /// Whether a verdict depends on nothing but the [first columns](Self::first_column) of the phrases.
    #[inline]
    pub fn asks_only_columns(self) -> bool {
        !self.needs.last && !self.needs.lines && self.notes.borrow().waivers.is_empty()
    }

    /// `NONE` if the extent is hollow.
    #[inline]
    pub fn first_column(self, extent: Extent) -> u32 {
        if extent.is_hollow() { NONE } else { self.notes.borrow_mut().ruler.column(self.text, extent.first) }
    }

    pub fn take_violation(self) -> Option<Violation> {
        self.notes.borrow_mut().violation.take()
    }

    /// Returns whether no constraint is known to be false.
    fn decide(self, syntax: &Syntax, production: ProductionId, phrase: &Phrase<'_>) -> bool {
        let notes = &mut *self.notes.borrow_mut();
        for (index, constraint) in (0..).zip(&syntax.productions[production].constraints) {
            if !phrase.breaks(constraint, self.text, notes) {
                continue;
            }
            let violation = Violation::new(production, (index, constraint), phrase);
            if !notes.waivers.cover(&violation, self.text, &mut notes.ruler) {
                notes.violation = Some(notes.violation.map_or(violation, |known| known.or_better(violation)));
                return false;
            }
        }
        true
    }
}
