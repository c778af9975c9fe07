//! Formats a text: lays its tree out, and makes sure of the result.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::caution::until_good;
use super::source::{Source, line_start};
use super::{PrintError, Printer, verify};
use crate::error::Error;

/// The most times that a text is formatted until it stays as it is.
const MOST_ROUNDS: usize = 12;

struct Round {
    text: String,
    /// Whether another round is known to change nothing.
    is_settled: bool,
}

/// The bytes at the start and at the end of a text that stay as they are.
#[derive(Clone, Copy)]
struct Frame {
    head: usize,
    tail: usize,
}

impl Printer {
    /// Lays a text out anew. The result has the same tokens, tree and comments, and formatting it changes nothing.
    ///
    /// In a grammar with `terminators: free`, terminators are not among those tokens.
    ///
    /// # Errors
    /// As for [`Parser::parse`](crate::Parser::parse); or [`Error::Print`], if no layout was found that keeps the tree.
    pub fn format(&self, text: &str) -> Result<String, Error> {
        self.settle(text, None)
    }

    /// The same for the lines that a range of bytes touches. The result is the whole text, with the other lines as
    /// they were.
    ///
    /// ```
    /// let text = spinney_grammars::lua::printer().format_range("a=1\nb=2\nc=3\n", 4..5)?;
    /// assert_eq!(text, "a=1\nb = 2\nc=3\n");
    /// # Ok::<(), spinney::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`format`](Self::format). All of the text must parse.
    pub fn format_range(&self, text: &str, range: Range<usize>) -> Result<String, Error> {
        let start = range.start.min(text.len());
        let last = range.end.saturating_sub(1).clamp(start, text.len());
        let rest = text.as_bytes()[last..].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let tail = rest.map_or(0, |end| text.len() - last - end);
        self.settle(text, Some(Frame { head: line_start(text, start), tail }))
    }

    fn settle(&self, text: &str, frame: Option<Frame>) -> Result<String, Error> {
        // The author's line ends bear on the layout, and so do those of an earlier round.
        let mut earlier: Vec<String> = Vec::new();
        while earlier.len() < MOST_ROUNDS {
            let round = self.round(earlier.last().map_or(text, String::as_str), frame)?;
            if round.is_settled {
                return Ok(round.text);
            }
            // From any text of a cycle, the rounds lead to the same choice.
            if let Some(start) = earlier.iter().position(|text| *text == round.text) {
                return Ok(earlier.drain(start..).min().unwrap_or(round.text));
            }
            earlier.push(round.text);
        }
        Err(PrintError::new("the layout of this text does not settle".into()).into())
    }

    fn round(&self, text: &str, frame: Option<Frame>) -> Result<Round, Error> {
        let tree = self.parser.parse(text)?;
        let source = Source::of(&tree, tree.data.top().tree.remarks(), self.habits.frees_terminators);
        let plan = self.plan(source);
        until_good(text.len(), |caution| {
            let lay_out = |source: Source<'_>| {
                let range = frame.map(|Frame { head, tail }| head..source.text.len().saturating_sub(tail));
                self.lay_out(&plan, source, range.as_ref(), caution)
            };
            let result = lay_out(source)?;
            let mut is_settled = result == text;
            if !is_settled {
                let read = verify::Reread::new(&self.parser, &result, source)?;
                verify::compare(source, read.source())?;
                is_settled =
                    caution.is_none() && plan.has_tokens_of(read.source()) && lay_out(read.source())? == result;
            }
            Ok(Round { text: result, is_settled })
        })
    }
}
