//! Writes a draft out. Text that has moved is indented to its new place, and comments that have lost their place go to
//! the end of their line.

use std::ops::Range;

use spinney_tables::shared_length;

use super::draft::{Claim, Piece, Source};
use super::plan::margin_of;
use super::template::Role;
use crate::outline::Span;

#[derive(Default)]
pub(super) struct Page {
    pub text: String,
    /// Those that have text.
    pub tokens: Vec<Written>,
    /// In the order of their ends, the inner before the outer.
    pub claims: Vec<Made>,
}

#[derive(Clone, Copy)]
pub(super) struct Written {
    pub bytes: Span,
    pub role: Role,
    pub source: Source,
    /// Whether a joint lies between it and the token before.
    pub follows_joint: bool,
    /// The tokens before it that are no added brackets. Remedies do not change that, so it is their measure of
    /// progress.
    pub progress: u32,
}

/// A claim, with the indices of its tokens.
pub(super) struct Made {
    pub claim: Claim,
    pub tokens: Range<usize>,
}

struct Writer<'a> {
    page: Page,
    line_end: &'static str,
    line_start: usize,
    progress: u32,
    follows_joint: bool,
    open: Vec<Unclosed>,
    /// One for each open joint.
    shifts: Vec<Shift<'a>>,
    waiting: Vec<(&'a str, Option<&'a str>)>,
}

struct Unclosed {
    claim: Claim,
    first_token: usize,
    has_shift: bool,
}

/// The indentation of the line in which a text began, and of the line in which it begins now.
struct Shift<'a> {
    old: &'a str,
    new: String,
}

pub(super) fn write(pieces: &[Piece<'_>], line_end: &'static str) -> Page {
    let page = Page::default();
    let mut writer = Writer {
        page,
        line_end,
        line_start: 0,
        progress: 0,
        follows_joint: false,
        open: Vec::new(),
        shifts: Vec::new(),
        waiting: Vec::new(),
    };
    for &piece in pieces {
        match piece {
            Piece::Token(text, role, source) => writer.token(text, role, source),
            Piece::OldGap(text) => writer.gap(text, false),
            Piece::NewGap(text) => writer.gap(text, true),
            Piece::Comment(text, space) => writer.waiting.push((text, space)),
            Piece::Open(claim, margin) => writer.open(claim, margin),
            Piece::Close => writer.close(),
            Piece::Vanished(_) | Piece::Parted => {}
        }
    }
    let ends_with_token =
        writer.page.tokens.last().is_some_and(|last| last.bytes.end as usize == writer.page.text.len());
    writer.write_comments(ends_with_token);
    writer.page
}

impl<'a> Writer<'a> {
    fn token(&mut self, text: &str, role: Role, source: Source) {
        let start = self.page.text.len();
        if !text.is_empty() {
            self.push(text);
            let bytes = Span::of(start..start + text.len());
            let follows_joint = std::mem::take(&mut self.follows_joint);
            self.page.tokens.push(Written { bytes, role, source, follows_joint, progress: self.progress });
            self.progress += u32::from(source != Source::Remedy);
        }
    }

    fn open(&mut self, claim: Claim, margin: Option<&'a str>) {
        let shift = margin.map(|old| Shift { old, new: self.margin().to_owned() });
        self.open.push(Unclosed { claim, first_token: self.page.tokens.len(), has_shift: shift.is_some() });
        self.follows_joint |= claim.joint.is_some();
        self.shifts.extend(shift);
    }

    fn close(&mut self) {
        let Some(Unclosed { claim, first_token, has_shift }) = self.open.pop() else { return };
        self.follows_joint |= claim.joint.is_some();
        self.shifts.pop_if(|_| has_shift);
        self.page.claims.push(Made { claim, tokens: first_token..self.page.tokens.len() });
    }

    fn gap(&mut self, text: &str, is_new: bool) {
        if !text.contains('\n') {
            return self.page.text.push_str(text);
        }
        let stop = self.stop_in(text);
        for (index, line) in text.split_inclusive('\n').chain(text.ends_with('\n').then_some("")).enumerate() {
            let content = line.trim_end_matches(['\r', '\n']);
            let ending = &line[content.len()..];
            let is_empty_line = content.trim().is_empty() && !ending.is_empty();
            match self.shifts.last().filter(|_| index > 0 && !is_empty_line) {
                Some(Shift { old, new }) => {
                    let shared = content.bytes().zip(old.bytes()).take_while(|(own, other)| own == other).count();
                    self.page.text.extend([new, &content[if is_new { 0 } else { shared }..]]);
                }
                None => self.page.text.push_str(content),
            }
            if stop == Some(index) {
                self.write_comments(index == 0 && is_bare(content) && !self.margin_is_all());
            }
            self.push(if is_new && !ending.is_empty() { self.line_end } else { ending });
        }
    }

    /// The line of a gap at whose end the waiting comments can stand. Those between the first and the last may lie in
    /// a comment, and a backslash takes the line end after it.
    fn stop_in(&self, gap: &str) -> Option<usize> {
        let lines: Vec<&str> = gap.split('\n').take_while(|_| !self.waiting.is_empty()).collect();
        let [first, .., last] = lines[..] else { return None };
        if lines.iter().any(|line| line.trim() == "\\") {
            return None;
        }
        if is_bare(first) { Some(0) } else { last.trim().is_empty().then_some(lines.len() - 2) }
    }

    /// `may_trail` if the line can take one at its end.
    fn write_comments(&mut self, mut may_trail: bool) {
        let margin = self.margin().to_owned();
        for (comment, space) in std::mem::take(&mut self.waiting) {
            match space.filter(|_| may_trail) {
                Some(space) => self.push(if space.is_empty() { " " } else { space }),
                None if self.margin_is_all() => {}
                None => [self.line_end, &margin].into_iter().for_each(|text| self.push(text)),
            }
            self.push(comment);
            may_trail = false;
        }
    }

    fn margin(&self) -> &str {
        margin_of(&self.page.text[self.line_start..])
    }

    fn margin_is_all(&self) -> bool {
        self.line_start + self.margin().len() == self.page.text.len()
    }

    fn push(&mut self, text: &str) {
        self.line_start = text.rfind('\n').map_or(self.line_start, |at| self.page.text.len() + at + 1);
        self.page.text.push_str(text);
    }
}

/// Whether a line of a gap has no comment.
fn is_bare(line: &str) -> bool {
    line.trim().trim_matches([',', ';']).is_empty()
}

impl Page {
    /// What makes this text of the old one: spans of that, in order, each with its new text.
    pub fn changes(&self, old: &str) -> Vec<(Range<usize>, Range<usize>)> {
        let kept = self.tokens.iter().filter_map(|token| match token.source {
            Source::Outside(offset) => Some((offset as usize, token.bytes.range())),
            _ => None,
        });
        let mut changes = Vec::new();
        let (mut old_at, mut new_at) = (0, 0);
        for (old_start, new) in kept.chain([(old.len(), self.text.len()..self.text.len())]) {
            let (from, to) = (&old[old_at..old_start], &self.text[new_at..new.start]);
            if from != to {
                let front = shared_length(from.chars(), to.chars());
                let back = shared_length(from[front..].chars().rev(), to[front..].chars().rev());
                changes.push((old_at + front..old_start - back, new_at + front..new.start - back));
            }
            old_at = old_start + new.len();
            new_at = new.end;
        }
        changes
    }
}
