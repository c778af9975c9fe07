//! A tree to print, with its text.

use core::iter::Peekable;
use core::ops::Range;

use spinney_tables::Syntax;

use crate::tree::Tree;
use crate::tree::comments::{is_blank, tokens};
use crate::tree::records::Record;

/// One that was built by hand has a text of nothing but its tokens.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub syntax: &'a Syntax,
    pub records: &'a [Record],
    pub text: &'a str,
    pub remarks: &'a [Range<usize>],
    /// Whether the text is one that parses.
    pub is_written: bool,
    /// Whether the line ends that are tokens count as layout, so that the printer may add and drop them.
    pub frees_terminators: bool,
}

impl<'a> Source<'a> {
    pub fn of(tree: &'a Tree<'_>, remarks: &'a [Range<usize>], frees_terminators: bool) -> Self {
        let data = &tree.data;
        let (syntax, records, text) = (&*data.syntax, &*data.records, &*data.text);
        Self { syntax, records, text, remarks, is_written: true, frees_terminators }
    }

    /// The leaves that have text, each with the index of its record.
    pub fn leaves(self) -> impl Iterator<Item = (usize, Range<usize>)> {
        tokens(self.syntax, self.records, self.text)
    }

    /// The spans of those that are tokens to the printer: all but the line ends that are free.
    pub fn tokens(self) -> impl Iterator<Item = Range<usize>> {
        self.leaves().map(|(_, span)| span).filter(move |span| !self.is_free(span))
    }

    /// Whether a leaf is a line end that counts as layout.
    #[inline]
    pub fn is_free(self, span: &Range<usize>) -> bool {
        self.frees_terminators && matches!(&self.text.as_bytes()[span.clone()], b"\n" | b"\r\n" | b"\r")
    }

    /// The first line end that is not part of what a token or a comment says.
    pub fn first_line_end(&self) -> Option<&'static str> {
        let tokens = self.leaves().map(|(_, span)| span);
        let mut tokens =
            tokens.filter(|span| self.text.get(span.clone()).is_some_and(|own| !own.chars().all(is_blank))).peekable();
        let mut remarks = self.remarks.iter().cloned().peekable();
        let mut ends = self.text.match_indices(['\n', '\r']);
        let (at, found) = ends.find(|&(at, _)| !reaches(&mut tokens, at) && !reaches(&mut remarks, at))?;
        // A token that takes the rest of its line may have taken the first half.
        let is_pair = self.text[at..].starts_with("\r\n") || self.text[..=at].ends_with("\r\n");
        Some(match found {
            _ if is_pair => "\r\n",
            "\r" => "\r",
            _ => "\n",
        })
    }

    /// The line ends in each stretch of white space that some remarks leave of a span: one more than there are remarks.
    pub fn line_ends_around(self, remarks: Range<usize>, span: Range<usize>) -> impl Iterator<Item = u32> + Clone {
        let remarks = &self.remarks[remarks];
        let starts = [span.start].into_iter().chain(remarks.iter().map(|remark| remark.end));
        let ends = remarks.iter().map(|remark| remark.start).chain([span.end]);
        starts.zip(ends).map(move |(start, end)| line_ends(&self.text[start..end]))
    }
}

/// Whether an offset lies in one of some spans. Both come in ascending order.
fn reaches(spans: &mut Peekable<impl Iterator<Item = Range<usize>>>, offset: usize) -> bool {
    while spans.next_if(|span| span.end <= offset).is_some() {}
    spans.peek().is_some_and(|span| span.contains(&offset))
}

/// How many line ends some white space has.
#[inline]
pub(super) fn line_ends(blank: &str) -> u32 {
    let bytes = blank.as_bytes();
    if let [] | [b' '] = bytes {
        return 0;
    }
    let is_end = |at: usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(|&at| is_end(at)).count() as u32
}

/// The offset at which the line of another starts.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset].iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(0, |end| end + 1)
}

/// Whether each byte of a text is one column.
#[inline]
pub(super) fn is_narrow(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte))
}
