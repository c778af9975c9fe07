//! The white space between two children of a production: from its template, or by default.

use core::ops::Range;

use spinney_tables::{Hint, Slot, Space, SymbolId, SymbolKind};

use crate::print::joint::Line;

/// A child that has tokens.
#[derive(Clone)]
pub(super) struct Child<'a> {
    pub record: u32,
    /// Among all children, the empty ones too.
    pub position: usize,
    pub symbol: SymbolId,
    pub kind: &'a SymbolKind,
    pub tokens: Range<u32>,
    pub first: &'a str,
    pub last: &'a str,
    pub is_literal: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Spaces(u32),
    Tabs(u32),
    Line(Line),
    /// Around a placeholder with the hint `empty`: spaces, or the line end if a comment needs one.
    Empty(Line, u32),
    /// A guess, for where no author has chosen between a space and none.
    Unsure(u32),
}

impl Spacing {
    pub fn of(space: Space) -> Self {
        match space {
            Space { lines: 0, width, is_tabs: true } => Self::Tabs(width),
            Space { lines: 0, width, .. } => Self::Spaces(width),
            Space { lines, width, .. } => Self::Line(Line { count: lines, offset: width, ..Line::default() }),
        }
    }

    /// Its characters if the line goes on.
    pub fn width(self) -> u32 {
        match self {
            Self::Spaces(count) | Self::Tabs(count) | Self::Empty(_, count) | Self::Unsure(count) => count,
            Self::Line(_) => 1,
        }
    }

    pub fn line(self) -> Option<Line> {
        match self {
            Self::Line(line) | Self::Empty(line, _) => Some(line),
            _ => None,
        }
    }
}

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

pub(in crate::print) fn is_separator(token: &str) -> bool {
    matches!(token, "," | ";")
}

fn is_opener(token: &str) -> bool {
    matches!(token, "(" | "[" | "{")
}

pub(super) fn is_closer(token: &str) -> bool {
    matches!(token, ")" | "]" | "}")
}

impl Child<'_> {
    /// The character that closes it, if it is a literal that ends in an opening bracket.
    pub fn closer(&self) -> Option<char> {
        PAIRS.iter().find(|pair| self.is_literal && self.last.ends_with(pair.0)).map(|pair| pair.1)
    }

    pub fn is_semicolon(&self) -> bool {
        self.first == ";" && self.tokens.len() == 1
    }

    pub fn is_punctuation(&self) -> bool {
        self.is_literal && !self.first.contains(char::is_alphanumeric)
    }

    fn is(&self, literal: &str) -> bool {
        self.is_literal && self.first == literal
    }
}

/// The line ends that a template has between the symbol at a position and a later child.
pub(super) fn line_between(slots: &[Slot], left: usize, right: &Child<'_>) -> Option<Line> {
    let between = &slots[left + 1..=right.position];
    let starts_line = |slot: &&Slot| slot.before.lines > 0;
    let last = between.iter().rfind(starts_line)?;
    Some(Line {
        count: between.iter().map(|slot| slot.before.lines).max().unwrap_or(1),
        offset: last.before.width,
        deepest: slots.iter().filter(starts_line).map(|slot| slot.before.width).max().unwrap_or(0),
        is_last: right.is_literal && right.position + 1 == slots.len(),
    })
}

/// What a template has between two children. The white space around empty ones in between becomes one.
pub(super) fn of_template(slots: &[Slot], left: &Child<'_>, right: &Child<'_>) -> Spacing {
    let between = &slots[left.position + 1..=right.position];
    let mut hints_of_empty = between[..between.len() - 1].iter().flat_map(|slot| &slot.hints);
    let hinted = hints_of_empty.find_map(|hint| if let Hint::Empty(spaces) = hint { Some(*spaces) } else { None });
    match (line_between(slots, left.position, right), hinted) {
        (Some(line), Some(spaces)) => return Spacing::Empty(line, spaces),
        // An empty statement is there to end the one before it.
        (Some(_), None) if right.is_semicolon() && *right.kind == SymbolKind::Option => return Spacing::Spaces(0),
        (Some(line), None) => return Spacing::Line(line),
        (None, Some(spaces)) => return Spacing::Spaces(spaces),
        (None, None) => {}
    }
    match between {
        [only] => Spacing::of(only.before),
        // `return <Exp?>;` is `return;`, `(<Modifier?> <Name>)` is `(x)`, and `<Exp>.<Types?> <Name>` is `a.b`.
        [.., last] if last.before.width == 0 && right.first.starts_with([',', ';', ':', ')', ']', '}']) => {
            Spacing::Spaces(0)
        }
        [first, ..] if first.before.width == 0 && (is_opener(left.last) || left.last == ".") => Spacing::Spaces(0),
        _ => Spacing::Spaces(between.iter().any(|slot| slot.before.width > 0).into()),
    }
}

/// What stands before an item or a separator of a list that has no template.
pub(super) fn of_plain_list(left: &Child<'_>, right: &Child<'_>) -> Spacing {
    let is_tight = left.is(".") || right.is(".") || is_separator(right.first);
    let is_spaced =
        is_separator(left.last) || left.is_literal || right.is_literal || left.tokens.len() + right.tokens.len() > 2;
    if is_tight || is_spaced { Spacing::Spaces(u32::from(!is_tight)) } else { Spacing::Unsure(1) }
}

/// What stands before the child at `index` of a production that has no template: a space, but for punctuation.
pub(super) fn of_plain(children: &[Child<'_>], index: usize) -> Spacing {
    let (left, right) = (&children[index - 1], &children[index]);
    let (before, after) = (&children[..index], &children[index..]);
    let is_inside_angles = (left.is("<") && after.iter().any(|child| child.is(">")))
        || (right.is(">") && before.iter().any(|child| child.is("<")));
    let is_first_mark = !before.iter().any(Child::is_punctuation);
    let is_one_of = |child: &Child<'_>, marks: &str| child.is_literal && child.first.chars().all(|c| marks.contains(c));
    if is_separator(right.first) || right.is_literal && is_closer(right.first) || left.closer().is_some() {
        Spacing::Spaces(0)
    } else if is_separator(left.last) {
        Spacing::Spaces(1)
    } else if is_inside_angles || left.is(".") || right.is(".") || right.is(":") && is_first_mark {
        Spacing::Unsure(0)
    } else if index == 1 && left.is_punctuation() {
        Spacing::Unsure(u32::from(!is_one_of(left, "-+!~@#$&*^'`?\\")))
    } else if index + 1 == children.len() && right.is_punctuation() {
        Spacing::Unsure(u32::from(!is_one_of(right, "-+!*?':")))
    } else if !left.is_punctuation() && (is_opener(right.first) || right.first == "<" && !right.is_literal) {
        Spacing::Unsure(u32::from(left.is_literal || right.first == "{"))
    } else {
        Spacing::Spaces(1)
    }
}
