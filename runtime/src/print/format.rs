//! Formats a text: lays its tree out, and makes sure of the result.

use alloc::string::String;
use alloc::vec::Vec;

use super::caution::until_good;
use super::stream::Source;
use super::{PrintError, Printer, verify};
use crate::error::Error;

/// The most times that a text is formatted until it stays as it is.
const MOST_ROUNDS: usize = 12;

struct Round {
    text: String,
    /// Whether another round is known to change nothing.
    is_settled: bool,
}

impl Printer {
    /// Lays a text out anew. The result has the same tokens, tree and comments, and formatting it changes nothing.
    ///
    /// # Errors
    /// As for [`Parser::parse`](crate::Parser::parse); or [`Error::Print`], if no layout was found that keeps the tree.
    pub fn format(&self, text: &str) -> Result<String, Error> {
        // The author's line ends bear on the layout, and so do those of an earlier round.
        let mut earlier: Vec<String> = Vec::new();
        while earlier.len() < MOST_ROUNDS {
            let round = self.round(earlier.last().map_or(text, String::as_str))?;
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

    fn round(&self, text: &str) -> Result<Round, Error> {
        let tree = self.parser.parse(text)?;
        let source = Source::of(&tree, tree.data.top().tree.remarks());
        let plan = self.plan(source);
        until_good(text.len(), |caution| {
            let result = self.lay_out(&plan, source, caution)?;
            let mut is_settled = result == text;
            if !is_settled {
                let read = verify::Reread::new(&self.parser, &result, source)?;
                verify::compare(source, read.source())?;
                is_settled = caution.is_none() && self.lay_out(&plan, read.source(), caution)? == result;
            }
            Ok(Round { text: result, is_settled })
        })
    }
}
