//! Lines, columns, and a line of the text with a caret under it.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use spinney_tables::LineColumn;
use unicode_width::UnicodeWidthStr;

/// The characters shown on either side of the caret in a long line.
const CONTEXT: usize = 60;
/// The bytes between two known positions.
const STRIDE: usize = 512;

/// A place in a text. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The position of a byte offset, such as the start of a node's span.
    pub fn of(text: &str, offset: usize) -> Self {
        Self::START.advance(text, offset)
    }

    /// The byte offset.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line, from 1. Lines end in LF, CRLF or CR.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    fn advance(self, text: &str, offset: usize) -> Self {
        let here = LineColumn { line: self.line, column: self.column };
        let LineColumn { line, column } = here.advance(text, self.offset..offset);
        Self { offset, line, column }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds positions in constant time each, after one pass, so that many errors in one text stay linear.
pub(crate) struct Lines<'text> {
    pub text: &'text str,
    known: Vec<Position>,
}

impl<'text> Lines<'text> {
    pub fn new(text: &'text str) -> Self {
        Self { text, known: Vec::new() }
    }

    pub fn position(&mut self, offset: usize) -> Position {
        let index = offset.min(self.text.len()) / STRIDE;
        while self.known.len() <= index {
            let previous = self.known.last().unwrap_or(&Position::START);
            self.known.push(previous.advance(self.text, self.known.len() * STRIDE));
        }
        self.known[index].advance(self.text, offset)
    }

    pub fn excerpt(&mut self, span: Range<usize>) -> Excerpt {
        let position = self.position(span.start);
        let mut excerpt = Excerpt { position, line: None, indent: 0, width: 0 };
        let Some((before, after)) = self.text.split_at_checked(span.start).filter(|_| !self.text.is_empty()) else {
            return excerpt;
        };
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let front: Vec<char> = before.chars().rev().take_while(in_line).take(CONTEXT + 1).collect();
        let mut line = String::from(if front.len() > CONTEXT { "…" } else { "" });
        front.iter().take(CONTEXT).rev().for_each(|&c| push_visible(&mut line, c));
        excerpt.indent = line.width();
        for (count, (at, c)) in after.char_indices().take_while(|(_, c)| in_line(c)).enumerate() {
            if count == CONTEXT {
                line.push('…');
                break;
            }
            push_visible(&mut line, c);
            if at < span.len() {
                excerpt.width = line.width().saturating_sub(excerpt.indent);
            }
        }
        excerpt.line = Some(line);
        excerpt
    }
}

/// A tab becomes spaces, and nothing in the text gets to control the terminal.
pub(super) fn push_visible(line: &mut String, c: char) {
    match c {
        '\t' => line.push_str("    "),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => line.push('\u{fffd}'),
        c if c.is_control() => line.push('\u{fffd}'),
        c => line.push(c),
    }
}

/// A piece of the text, or of the grammar, between backquotes.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown = String::from("`");
    text.chars().for_each(|c| push_visible(&mut shown, c));
    shown + "`"
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub position: Position,
    /// `None` when the parser was given tokens without their text.
    line: Option<String>,
    indent: usize,
    width: usize,
}

impl Excerpt {
    /// `line:column`, or the offset if there is no text.
    pub fn write_place(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            None if self.position.offset > 0 => write!(f, "offset {}", self.position.offset),
            _ => write!(f, "{}", self.position),
        }
    }
}

/// Starts on a new line.
impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(line) = &self.line else { return Ok(()) };
        let number = self.position.line;
        let gutter = number.ilog10() as usize + 2;
        write!(f, "\n{number:gutter$} | {}", line.trim_end_matches(' '))?;
        write!(f, "\n{:gutter$} | {:indent$}{:^<width$}", "", "", "", indent = self.indent, width = self.width.max(1))
    }
}
