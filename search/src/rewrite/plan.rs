//! The matches that are to be rewritten in one text, and what has been decided about each.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;
use spinney::Tree;

use super::template::Template;
use crate::find::Hit;
use crate::outline::{Outline, Span};

/// The text as it was.
pub(super) struct Original<'a> {
    pub tree: &'a Tree<'a>,
    pub outline: &'a Outline<'a>,
    pub line_end: &'static str,
    line_starts: Vec<usize>,
    comments: OnceCell<Vec<Range<usize>>>,
}

/// A match with its replacement.
pub(super) struct Site<'a> {
    pub hit: Hit,
    pub template: &'a Template,
    /// Why it is left alone.
    pub refusal: Option<Refusal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Unparsed,
    Ambiguous,
    Misread,
    Indispensable,
    TooLarge,
    TooHard,
}

/// Where one text is put into another: a replacement into the old text, or a hole's text into a replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Joint {
    pub site: usize,
    /// The hole, as an index into the template's parts. None for the whole replacement.
    pub part: Option<usize>,
}

/// A way to keep a joint from being misread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Remedy {
    /// The index of one of the language's pairs.
    Brackets(usize),
    SpaceBefore,
    SpaceAfter,
    /// The replacement gets its own layout, and none of the match's.
    OwnLayout,
}

pub(super) struct Plan<'a> {
    /// In the order of their starts, the outer before the inner.
    pub sites: Vec<Site<'a>>,
    remedies: FxHashMap<Joint, Vec<Remedy>>,
}

impl<'a> Original<'a> {
    pub fn new(tree: &'a Tree<'a>, outline: &'a Outline<'a>) -> Self {
        let text = outline.text;
        let line_starts: Vec<usize> = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let has_returns = line_starts.get(1).is_some_and(|&second| text[..second].ends_with("\r\n"));
        Self {
            tree,
            outline,
            line_end: if has_returns { "\r\n" } else { "\n" },
            line_starts,
            comments: OnceCell::new(),
        }
    }

    pub fn text_of(&self, bytes: Span) -> &'a str {
        &self.outline.text[bytes.range()]
    }

    /// The indentation of a token's line.
    pub fn margin(&self, token: u32) -> &'a str {
        let offset = self.outline.token(token).bytes.start as usize;
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        margin_of(&self.outline.text[self.line_starts[line]..])
    }

    pub fn comments_in(&self, gap: Span) -> &[Range<usize>] {
        if self.text_of(gap).trim().is_empty() {
            return &[];
        }
        let all = self.comments.get_or_init(|| self.tree.comments().map(|comment| comment.span()).collect());
        let before = |offset: u32| all.partition_point(|comment| comment.start < offset as usize);
        &all[before(gap.start)..before(gap.end)]
    }
}

/// The spaces and tabs that a text starts with.
pub(super) fn margin_of(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
}

impl Refusal {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Unparsed => "the result would not parse",
            Self::Ambiguous => "the result would be ambiguous",
            Self::Misread => "the result would have another tree than the one that is meant",
            Self::Indispensable => "it is no item of a list, and is not optional, so it cannot be deleted",
            Self::TooLarge => "the result would be too large",
            Self::TooHard => "the search for the brackets that it needs took too long",
        }
    }
}

impl<'a> Plan<'a> {
    pub fn new(mut sites: Vec<Site<'a>>) -> Self {
        sites.sort_by_key(|site| (site.hit.tokens.start, std::cmp::Reverse(site.hit.tokens.end)));
        Self { sites, remedies: FxHashMap::default() }
    }

    pub fn remedies(&self, joint: Joint) -> &[Remedy] {
        self.remedies.get(&joint).map_or(&[], Vec::as_slice)
    }

    pub fn pair(&self, joint: Joint) -> Option<usize> {
        self.remedies(joint)
            .iter()
            .find_map(|remedy| if let Remedy::Brackets(pair) = remedy { Some(*pair) } else { None })
    }

    pub fn add(&mut self, joint: Joint, remedy: Remedy) {
        self.remedies.entry(joint).or_default().push(remedy);
    }

    pub fn remove(&mut self, joint: Joint, remedy: Remedy) {
        self.remedies.entry(joint).or_default().retain(|&own| own != remedy);
    }

    /// The first site from an index on that does not start before a token.
    pub fn site_from(&self, index: usize, token: u32) -> usize {
        index + self.sites[index..].partition_point(|site| site.hit.tokens.start < token)
    }
}
