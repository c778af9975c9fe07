//! What a match has besides its holes, and the replacement must not lose: its line ends and its comments.
//!
//! Where the replacement has two things next to each other that the match had too, it takes the match's layout between
//! them. So `f($$$A)` to `g($$$A)` leaves a call of many lines as it was. Any other comment follows the hole that it
//! followed.

use std::ops::Range;

use super::breaks::{self, Breaks, Model};
use super::draft::Piece;
use super::plan::{Original, Site, margin_of};
use super::template::{Element, Template};
use crate::outline::Span;

pub(super) struct Remnants<'a> {
    original: &'a Original<'a>,
    template: &'a Template,
    may_keep_layout: bool,
    /// Those with a line end or a comment that have no place yet.
    gaps: Vec<Gap<'a>>,
    /// For each part of the replacement, the line end that it gets if it has no gap of the match.
    breaks: Vec<Vec<&'a str>>,
}

struct Gap<'a> {
    bytes: Span,
    before: Side<'a>,
    after: Side<'a>,
    /// The name of the last hole before it.
    follows: Option<usize>,
}

/// What stands next to a gap.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side<'a> {
    Token(&'a str),
    Hole(usize),
}

impl<'a> Remnants<'a> {
    pub fn new(original: &'a Original<'a>, site: &Site<'a>, may_keep_layout: bool) -> Self {
        let outline = original.outline;
        let bound = site.hit.bindings.iter().enumerate().filter_map(|(name, own)| Some((name, (*own)?.tokens)));
        let used: Vec<(usize, Span)> =
            bound.filter(|&(name, own)| own.length() > 0 && site.template.uses(name)).collect();
        let mut gaps = Vec::new();
        let mut previous: Option<Side<'a>> = None;
        let mut follows = None;
        let mut token = site.hit.tokens.start;
        while token < site.hit.tokens.end {
            let hole = used.iter().find(|(_, tokens)| tokens.start == token);
            let after = hole.map_or(Side::Token(outline.text_of_token(token)), |&(name, _)| Side::Hole(name));
            let bytes = outline.gap_before(token);
            if let Some(before) = previous.replace(after)
                && (original.text_of(bytes).contains('\n') || !original.comments_in(bytes).is_empty())
            {
                gaps.push(Gap { bytes, before, after, follows });
            }
            follows = hole.map(|&(name, _)| name).or(follows);
            token = hole.map_or(token + 1, |(_, tokens)| tokens.end);
        }
        let remnants = Self { original, template: site.template, may_keep_layout, gaps, breaks: Vec::new() };
        Self { breaks: breaks::gaps(&site.template.parts, &remnants), ..remnants }
    }

    /// The layout before a part of the replacement.
    pub fn gap_before(&mut self, part: usize) -> Vec<Piece<'a>> {
        let parts = &self.template.parts;
        let own = parts[part].gap.as_str();
        let side = |part: usize| match parts[part].element {
            Element::Token(ref text, _) => Side::Token(text),
            Element::Hole(name, _) => Side::Hole(name),
        };
        if let Some(last_line) = own.rfind('\n').map(|at| &own[at..]) {
            let comments = self.take_heading(side(part)).into_iter();
            let lines = comments.flat_map(|comment| [Piece::OldGap(comment), Piece::NewGap(last_line)]);
            return [Piece::NewGap(own)].into_iter().chain(lines).collect();
        }
        let is_alike = |gap: &Gap<'_>| part > 0 && gap.before == side(part - 1) && gap.after == side(part);
        match self.gaps.iter().position(is_alike) {
            _ if !self.may_keep_layout || !own.trim().is_empty() => vec![Piece::NewGap(own)],
            Some(index) => vec![Piece::OldGap(self.original.text_of(self.gaps.remove(index).bytes))],
            None if self.breaks[part].is_empty() => vec![Piece::NewGap(own)],
            None => self.breaks[part].iter().map(|&gap| Piece::OldGap(gap)).collect(),
        }
    }

    /// The comments that have lines of their own right before a hole.
    fn take_heading(&mut self, hole: Side<'_>) -> Vec<&'a str> {
        let original = self.original;
        let text = original.outline.text;
        let Some(gap) = self.gaps.iter_mut().find(|gap| gap.after == hole && matches!(hole, Side::Hole(_))) else {
            return Vec::new();
        };
        let comments = original.comments_in(gap.bytes);
        let first = comments.iter().position(|comment| space_before(text, comment).is_none()).unwrap_or(comments.len());
        gap.bytes.end = comments.get(first).map_or(gap.bytes.end, |comment| comment.start as u32);
        comments[first..].iter().map(|comment| &text[comment.clone()]).collect()
    }

    /// The comments that are left and came after a hole; or, without one, before all holes.
    pub fn comments_after(&mut self, hole: Option<usize>) -> Vec<Piece<'a>> {
        let text = self.original.outline.text;
        let mut pieces = Vec::new();
        for gap in self.gaps.extract_if(.., |gap| gap.follows == hole) {
            for span in self.original.comments_in(gap.bytes) {
                let comment = &text[span.clone()];
                // One that code follows on its line can stand anywhere.
                let after = text[span.end..].trim_start_matches([' ', '\t']);
                match (after.is_empty() || after.starts_with(['\r', '\n']), hole) {
                    (true, _) => pieces.push(Piece::Comment(comment, space_before(text, span))),
                    (false, None) => pieces.extend([Piece::OldGap(comment), Piece::NewGap(" ")]),
                    (false, Some(_)) => pieces.extend([Piece::NewGap(" "), Piece::OldGap(comment)]),
                }
            }
        }
        pieces
    }
}

impl<'a> Model<'a> for Remnants<'a> {
    fn breaks(&self, [open, close]: [&str; 2]) -> Option<Breaks<'a>> {
        let with_line_end = |gap: &Gap<'a>| {
            let text = self.original.text_of(gap.bytes);
            let last_line = &text[text.rfind(self.original.line_end)?..];
            last_line.trim().is_empty().then_some((text, last_line))
        };
        let (_, before_item) =
            self.gaps.iter().filter(|gap| gap.before == Side::Token(open)).find_map(with_line_end)?;
        let (whole, before_close) =
            self.gaps.iter().filter(|gap| gap.after == Side::Token(close)).find_map(with_line_end)?;
        Some(Breaks { before_item, spare: if whole.starts_with(',') { "," } else { "" }, before_close })
    }

    fn starts_line(&self, hole: usize) -> bool {
        self.gaps.iter().any(|gap| gap.after == Side::Hole(hole) && self.original.text_of(gap.bytes).contains('\n'))
    }
}

/// None if a comment is the first thing in its line.
fn space_before<'a>(text: &'a str, comment: &Range<usize>) -> Option<&'a str> {
    let before = text[..comment.start].trim_end_matches([' ', '\t']);
    (!before.ends_with('\n')).then(|| margin_of(&text[before.len()..]))
}
