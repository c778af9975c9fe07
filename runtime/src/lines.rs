//! Between byte offsets and lines and columns, as editors count them.

use alloc::vec::Vec;
use core::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Columns {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode scalar values.
    Characters,
    /// Code units of UTF-16, as in JavaScript and the Language Server Protocol.
    Utf16,
}

/// Turns byte offsets into lines and columns, and back, in logarithmic time. It does not keep the text.
///
/// Lines and columns count from 0, unlike those of a [`Position`](crate::Position). Lines end in LF, CRLF or CR.
///
/// ```
/// use spinney::{Columns, LineIndex};
///
/// let index = LineIndex::new("a\r\n😀 b");
/// assert_eq!(index.line_column(8, Columns::Characters), Some((1, 2)));
/// assert_eq!(index.line_column(8, Columns::Utf16), Some((1, 3)));
/// assert_eq!(index.offset(1, 3, Columns::Utf16), Some(8));
/// assert_eq!(index.line(0), Some(0..1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Without their line ends. Never empty.
    lines: Vec<Range<usize>>,
    /// The start of the text, and the places before and after each character that is not ASCII.
    marks: Vec<Mark>,
}

/// How much text lies before a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Mark {
    bytes: usize,
    characters: usize,
    utf16: usize,
}

impl Mark {
    fn count(self, columns: Columns) -> usize {
        match columns {
            Columns::Bytes => self.bytes,
            Columns::Characters => self.characters,
            Columns::Utf16 => self.utf16,
        }
    }

    fn after_ascii(self, count: usize) -> Self {
        Self { bytes: self.bytes + count, characters: self.characters + count, utf16: self.utf16 + count }
    }

    fn after(self, c: char) -> Self {
        Self { bytes: self.bytes + c.len_utf8(), characters: self.characters + 1, utf16: self.utf16 + c.len_utf16() }
    }
}

impl LineIndex {
    /// Reads a text once.
    pub fn new(text: &str) -> Self {
        let mut index = Self { lines: Vec::new(), marks: alloc::vec![Mark::default()] };
        let mut start = 0;
        // Most bytes are none of these, and are passed over without being decoded.
        let is_notable = |&(_, byte): &(usize, u8)| matches!(byte, b'\n' | b'\r' | 0xc0..);
        let notable = text.bytes().enumerate().filter(is_notable);
        for (at, c) in notable.filter_map(|(at, _)| Some((at, text[at..].chars().next()?))) {
            if c == '\n' || c == '\r' {
                if at >= start {
                    index.lines.push(start..at);
                    start = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
                }
            } else {
                let last = index.marks[index.marks.len() - 1];
                let before = last.after_ascii(at - last.bytes);
                index.marks.extend((before != last).then_some(before));
                index.marks.push(before.after(c));
            }
        }
        index.lines.push(start..text.len());
        index
    }

    /// The number of lines. A last line end starts one more, which is empty.
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The byte offsets of a line, without its line end.
    pub fn line(&self, line: usize) -> Option<Range<usize>> {
        self.lines.get(line).cloned()
    }

    /// The line and the column of an offset; `None` past the end of the text.
    ///
    /// An offset inside a character or a line end counts as the start of that.
    pub fn line_column(&self, offset: usize, columns: Columns) -> Option<(usize, usize)> {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let span = &self.lines[line];
        let count = |offset| self.mark(offset, Columns::Bytes).count(columns);
        let is_in_text = offset <= span.end || line + 1 < self.lines.len();
        is_in_text.then(|| (line, count(offset.min(span.end)) - count(span.start)))
    }

    /// The offset of a line and a column; `None` past the last line.
    ///
    /// A column past the end of its line counts as that end, and one inside a character as its start.
    pub fn offset(&self, line: usize, column: usize, columns: Columns) -> Option<usize> {
        let span = self.lines.get(line)?;
        let start = self.mark(span.start, Columns::Bytes).count(columns);
        Some(self.mark(start + column.min(span.len()), columns).bytes.min(span.end))
    }

    /// The last start of a character that has at most so much text before it.
    fn mark(&self, count: usize, columns: Columns) -> Mark {
        let next = self.marks.partition_point(|mark| mark.count(columns) <= count);
        let mark = self.marks[next - 1];
        let is_before_wide = self.marks.get(next).is_some_and(|next| next.characters == mark.characters + 1);
        if is_before_wide { mark } else { mark.after_ascii(count - mark.count(columns)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Position;

    #[test]
    fn every_offset_agrees_with_counting() {
        let text = "aé😀\r\n\n語語 b\r\rx😀y\n";
        let index = LineIndex::new(text);
        assert_eq!(index.line_count(), 6);
        for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !text[..at].ends_with("😀\r")) {
            let line = Position::of(text, offset).line() - 1;
            let before = &text[index.line(line).unwrap().start..offset];
            let counts = [before.len(), before.chars().count(), before.encode_utf16().count()];
            for (columns, column) in [Columns::Bytes, Columns::Characters, Columns::Utf16].into_iter().zip(counts) {
                assert_eq!(index.line_column(offset, columns), Some((line, column)));
                assert_eq!(index.offset(line, column, columns), Some(offset));
            }
        }
    }

    #[test]
    fn places_that_are_none_move_back() {
        let index = LineIndex::new("a😀b\r\nc");
        assert_eq!(index.line_column(3, Columns::Utf16), Some((0, 1)));
        assert_eq!(index.line_column(7, Columns::Utf16), Some((0, 4)));
        assert_eq!(index.line_column(10, Columns::Bytes), None);
        assert_eq!(index.offset(0, 2, Columns::Utf16), Some(1));
        assert_eq!(index.offset(0, usize::MAX, Columns::Characters), Some(6));
        assert_eq!(index.offset(2, 0, Columns::Bytes), None);
    }
}
