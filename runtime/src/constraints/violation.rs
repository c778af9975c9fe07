//! A constraint that a text breaks: its message, and what recovery does about it.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use spinney_tables::{Axis, Comparison, Constraint, Operation, ProductionId, Syntax};

use super::Judge;
use super::evaluate::Phrase;
use super::ruler::{Ruler, starts_line};
use crate::NONE;
use crate::error::{Lines, word_end};
use crate::map::FastMap;

/// The most bytes that one waiver covers.
const LONGEST_WAIVER: usize = 4096;
const MISPLACED: &str = "this is in the wrong line or column";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Violation {
    production: ProductionId,
    /// Which of its constraints.
    constraint: u32,
    /// The last and the first corner that it measures.
    pub culprit: u32,
    pub anchor: u32,
    /// What the culprit should be to the anchor, if the constraint just compares the two.
    demand: Option<(Axis, Comparison)>,
    /// Whether it was found at the culprit's own token, and not once the phrase was finished.
    pub is_early: bool,
}

impl Violation {
    #[inline]
    pub(super) fn new(production: ProductionId, (index, constraint): (u32, &Constraint), phrase: &Phrase<'_>) -> Self {
        let offsets = || constraint.measures().map(|measure| phrase.offset(measure)).filter(|&offset| offset != NONE);
        let culprit = offsets().max().unwrap_or(phrase.whole.first);
        let comparison = constraint.as_comparison().filter(|(left, _, right)| left.axis == right.axis);
        let demand = comparison
            .map(|(left, how, _)| (left.axis, if phrase.offset(left) == culprit { how } else { how.mirrored() }));
        let anchor = offsets().min().unwrap_or(culprit);
        Self { production, constraint: index, culprit, anchor, demand, is_early: phrase.is_open }
    }

    /// The one that lies further on, and then the innermost.
    #[inline]
    pub fn or_better(self, other: Self) -> Self {
        let order = |own: Self| (own.culprit.wrapping_add(1), own.anchor, !own.production.0, !own.constraint);
        if order(other) > order(self) { other } else { self }
    }

    /// Whether the text is more likely out of line than short of something.
    pub fn is_worth_waiving(&self) -> bool {
        !self.is_early || self.demand == Some((Axis::Column, Comparison::Equal))
    }

    /// For the author of the grammar, if the message cannot say what the constraint wants.
    pub fn cause(&self, syntax: &Syntax) -> Option<String> {
        let production = syntax.productions.get(self.production.0 as usize)?;
        let is_told = self.demand.is_some() && self.anchor != self.culprit
            || production.constraints[self.constraint as usize].measures().count() == 1;
        (!is_told)
            .then(|| format!("it breaks a layout constraint of `{}`", syntax.mention(production, syntax.notation())))
    }

    pub fn message(&self, syntax: &Syntax, lines: &mut Lines<'_>) -> String {
        // The GLL engine may have made the production during the parse.
        let Some(production) = syntax.productions.get(self.production.0 as usize) else {
            return String::from(MISPLACED);
        };
        let text = lines.text;
        if let [Operation::Measure(measure), Operation::Number(number), Operation::Compare(Comparison::Equal)] =
            production.constraints[self.constraint as usize].0[..]
        {
            return format!(
                "this must be {} {number}",
                if measure.axis == Axis::Line { "on line" } else { "in column" }
            );
        }
        let Some((axis, demand)) = self.demand.filter(|_| self.anchor != self.culprit) else {
            return String::from(MISPLACED);
        };
        let place = lines.position(self.anchor as usize);
        let word = text.get(place.offset()..word_end(text, place.offset())).filter(|word| word.len() <= 40);
        let anchor = match word.filter(|word| !word.contains(|c: char| c.is_control() || c.is_whitespace())) {
            _ if production.is_list() => format!("the block that starts at {place}"),
            Some(word) => format!("`{word}` at {place}"),
            None => format!("the phrase at {place}"),
        };
        let mut ruler = Ruler::new(syntax.margin);
        let is_less = ruler.column(text, self.culprit) < ruler.column(text, self.anchor);
        let complaint = match (axis, demand, starts_line(text, self.culprit)) {
            (Axis::Column, Comparison::Equal | Comparison::AtLeast, true) if is_less => "line is indented less than",
            (Axis::Column, Comparison::Equal | Comparison::AtMost, true) => "line is indented more than",
            (Axis::Column, Comparison::Greater, true) => "line must be indented more than",
            (Axis::Column, Comparison::Less, true) => "line must be indented less than",
            (Axis::Column, Comparison::Equal, false) => "must be in the same column as",
            (Axis::Column, Comparison::Greater, _) => "must be further right than",
            (Axis::Column, Comparison::AtLeast, _) => "must not be further left than",
            (Axis::Column, Comparison::Less, _) => "must be further left than",
            (Axis::Column, Comparison::AtMost, _) => "must not be further right than",
            (Axis::Line, Comparison::Greater | Comparison::AtLeast, _) => "must start a new line after",
            (Axis::Line, ..) => "must be on the same line as",
        };
        format!("this {complaint} {anchor}")
    }
}

/// For an anchor and a column, the stretch of text in which that column is to break no constraint.
#[derive(Debug, Default)]
pub(super) struct Waivers(FastMap<(u32, u32), Range<u32>>);

impl Waivers {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn cover(&self, violation: &Violation, text: &str, ruler: &mut Ruler) -> bool {
        let mut stretch = || self.0.get(&(violation.anchor, ruler.column(text, violation.culprit)));
        !self.is_empty() && stretch().is_some_and(|stretch| stretch.contains(&violation.culprit))
    }
}

impl Judge<'_> {
    /// Lets a violation pass, and those of the lines after it that are out of line in the same way.
    ///
    /// Returns whether that changes anything.
    pub fn waive(self, violation: &Violation) -> bool {
        let notes = &mut *self.notes.borrow_mut();
        let Some(rest) = self.text.as_bytes().get(violation.culprit as usize..) else { return false };
        let (column, mut end) = (notes.ruler.column(self.text, violation.culprit), violation.culprit);
        for line in rest[..rest.len().min(LONGEST_WAIVER)].split_inclusive(|&byte| byte == b'\n') {
            let blanks = line.iter().position(|byte| !byte.is_ascii_whitespace());
            if blanks.is_some_and(|blanks| notes.ruler.column(self.text, end + blanks as u32) < column) {
                break;
            }
            end += line.len() as u32;
        }
        let stretch = notes.waivers.0.entry((violation.anchor, column)).or_insert(violation.culprit..violation.culprit);
        let wider = stretch.start.min(violation.culprit)..stretch.end.max(end);
        core::mem::replace(stretch, wider.clone()) != wider
    }
}
