//! Finds the comments in a tree's layout. The parser skips layout whole, so it is read again here, piece by piece.
//!
//! A *remark* is a piece of layout that is not white space, less the line end that it may include. That is a comment,
//! or the backslash that continues a line. A token is *solid* unless it is white space, as Python's line ends are.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Matcher, Strictness, Syntax};

use super::data::TreeData;
use super::node::Node;
use super::pieces::{self, Piece};
use super::records::{Content, Record};

/// Whether a character is white space, as the printer and the search for comments see it.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c.is_control() || c == '\u{FEFF}'
}

pub(crate) fn is_continuation(remark: &str) -> bool {
    remark == "\\"
}

/// The leaves that have text, each with the index of its record.
///
/// A comment that holds a line end may be a terminator. It is a remark all the same, so only a line end after it is
/// left.
pub(crate) fn tokens<'a>(
    syntax: &'a Syntax,
    records: &'a [Record],
    text: &'a str,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let has_terminators = syntax.line_gap().is_some();
    let token = move |(index, record): (usize, &Record)| {
        let mut span = record.from as usize..record.end as usize;
        if has_terminators
            && matches!(record.content(), Content::Leaf(symbol) if syntax.written_terminator(symbol).is_some())
        {
            let own = text.get(span.clone())?;
            let is_remark = own.contains('\n') && !own.chars().all(is_blank);
            span.start += if is_remark { own.trim_end_matches(['\n', '\r']).len() } else { 0 };
        }
        (span.start < span.end).then_some((index, span))
    };
    records.iter().enumerate().filter(|(_, record)| record.is_leaf()).filter_map(token)
}

/// `known` has the remarks that are expected, each with the character that came after it in another text. Where both
/// are found, the remark is not matched again.
pub(crate) fn find_remarks<'a>(
    tree: &TreeData<'_>,
    mut known: impl Iterator<Item = (&'a str, Option<char>)>,
) -> Vec<Range<usize>> {
    let text = &*tree.text;
    let mut matcher = Matcher::new(&tree.syntax, text, Strictness::All);
    let pieces = tree.syntax.layout_pieces();
    // The length of the remark that the rest of a gap starts with.
    let mut cut = |rest: Range<usize>| {
        let ends = pieces.iter().filter_map(|&piece| matcher.ends(piece, rest.clone())?.last().copied());
        let hidden = tree.hidden().get(tree.hidden().partition_point(|token| token.end <= rest.start));
        match ends.chain(hidden.map(|token| token.end.min(rest.end))).max().filter(|&end| end > rest.start) {
            Some(end) => text[rest.start..end].trim_end_matches(['\n', '\r']).len(),
            // The layout is that of the user's own lexer, or is too hard to follow.
            None => text[rest].trim_end_matches(is_blank).len(),
        }
    };
    let tokens = tokens(&tree.syntax, &tree.records, text).map(|(_, span)| span);
    let mut remarks = Vec::new();
    let mut at = 0;
    for token in tokens.chain(core::iter::once(text.len()..text.len())) {
        while let Some(skipped) = text.get(at..token.start).and_then(|gap| gap.find(|c| !is_blank(c))) {
            let rest = at + skipped..token.start;
            let is_there = |&(remark, next): &(&str, Option<char>)| {
                remark.len() <= rest.len()
                    && text[rest.start..].strip_prefix(remark).is_some_and(|own| own.chars().next() == next)
            };
            let length = known.next().filter(is_there).map_or_else(|| cut(rest.clone()), |(remark, _)| remark.len());
            at = rest.start + length;
            remarks.push(rest.start..at);
        }
        at = token.end;
    }
    remarks
}

impl<'tree> Node<'tree> {
    /// The comments between the token before it and its first token, but for those that end that token's line.
    pub fn comments_before(&self) -> impl DoubleEndedIterator<Item = Piece<'tree>> + use<'tree> {
        let first = self.records().find(|&index| is_solid(self.tree, index));
        let remarks = first.map(|first| {
            let before = (0..first).rfind(|&index| is_solid(self.tree, index));
            remarks_between(self.tree, before, Some(first)).leading
        });
        pieces::comments(self.tree, remarks.unwrap_or_default())
    }

    /// The comments after its last token that end that token's line.
    pub fn comments_after(&self) -> impl DoubleEndedIterator<Item = Piece<'tree>> + use<'tree> {
        let last = self.records().rfind(|&index| is_solid(self.tree, index));
        let remarks = last.map(|last| {
            let after = (last + 1..self.tree.records.len()).find(|&index| is_solid(self.tree, index));
            remarks_between(self.tree, Some(last), after).trailing
        });
        pieces::comments(self.tree, remarks.unwrap_or_default())
    }

    fn records(&self) -> Range<usize> {
        self.record().first(self.index) as usize..self.id() + 1
    }
}

fn is_solid(tree: &TreeData<'_>, index: usize) -> bool {
    let mut own = tokens(&tree.syntax, &tree.records[index..=index], &tree.text);
    own.any(|(_, span)| tree.text.get(span).is_some_and(|text| !text.chars().all(is_blank)))
}

/// The remarks between two tokens: those that belong to the first, and those that belong to the second.
struct Between<'tree> {
    trailing: &'tree [Range<usize>],
    leading: &'tree [Range<usize>],
}

/// The tokens are given by their records. Without one, the text begins or ends there.
fn remarks_between<'tree>(tree: &'tree TreeData<'tree>, before: Option<usize>, after: Option<usize>) -> Between<'tree> {
    let start = before.map_or(0, |index| tree.records[index].end as usize);
    let end = after.map_or(tree.text.len(), |index| tree.records[index].from as usize);
    let all = tree.remarks();
    let own =
        &all[all.partition_point(|remark| remark.start < start)..all.partition_point(|remark| remark.start < end)];
    let starts = core::iter::once(start).chain(own.iter().map(|remark| remark.end));
    let ends = own.iter().map(|remark| remark.start).chain([end]);
    let line_end = starts.zip(ends).position(|(start, end)| tree.text[start..end].contains(['\n', '\r']));
    let count = line_end.or(after.is_none().then_some(own.len())).filter(|_| before.is_some());
    let (trailing, leading) = own.split_at(count.unwrap_or(0));
    Between { trailing, leading }
}
