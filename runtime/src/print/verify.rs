//! Parses what was printed, and compares it with what went in.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::stream::Source;
use crate::error::{Error, Position};
use crate::parser::Parser;
use crate::tree::Tree;
use crate::tree::comments::{find_remarks, is_blank};
use crate::tree::records::{Content, Record};

/// The characters of a text that a message quotes on either side of a place.
const CONTEXT: usize = 25;

/// Why a tree has no text, or a text could not be laid out anew.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintError {
    message: String,
    position: Option<Position>,
    /// In the source, even if that is only the tokens of a tree.
    pub(super) offset: usize,
}

impl PrintError {
    pub(super) fn new(message: String) -> Self {
        Self { message, position: None, offset: 0 }
    }

    /// Where in the text that was to be formatted the fault lies.
    pub fn position(&self) -> Option<Position> {
        self.position
    }
}

impl fmt::Display for PrintError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.position.iter().try_for_each(|position| write!(f, "{position}: "))?;
        f.write_str(&self.message)
    }
}

impl core::error::Error for PrintError {}

impl From<PrintError> for Error {
    fn from(error: PrintError) -> Self {
        Self::Print(error)
    }
}

/// A printed text, parsed.
pub(super) struct Reread<'text> {
    pub tree: Tree<'text>,
    remarks: Vec<Range<usize>>,
}

impl<'text> Reread<'text> {
    pub fn new(parser: &Parser, text: &'text str, source: Source<'_>) -> Result<Self, Error> {
        let tree = parser.clone().terse().parse(text).map_err(|error| match &error {
            Error::Syntax(own) => describe(source, text, own.span().start, "would not parse").into(),
            Error::Ambiguity(own) => describe(source, text, own.span().start, "would be ambiguous").into(),
            _ => error,
        })?;
        let known =
            source.remarks.iter().map(|span| (&source.text[span.clone()], source.text[span.end..].chars().next()));
        Ok(Self { remarks: find_remarks(&tree.data, known), tree })
    }

    pub fn source(&self) -> Source<'_> {
        Source::of(&self.tree, &self.remarks)
    }
}

/// A derivation may lack the last record, that of the entry.
pub(super) fn compare(source: Source<'_>, result: Source<'_>) -> Result<(), PrintError> {
    let is_same = |&(before, after): &(&Record, &Record)| match (before.content(), after.content()) {
        (Content::Node(old), Content::Node(new)) => {
            source.syntax.productions[old].origin == result.syntax.productions[new].origin
        }
        (Content::Node(_), _) | (_, Content::Node(_)) => false,
        (leaf, _) => {
            let old = &source.text[before.from as usize..before.end as usize];
            let new = &result.text[after.from as usize..after.end as usize];
            // The end of the input may have become a line end.
            let is_terminator =
                || matches!(leaf, Content::Leaf(symbol) if source.syntax.written_terminator(symbol).is_some());
            old == new || is_terminator() && old.trim() == new.trim()
        }
    };
    let differs = source.records.iter().zip(result.records).find(|pair| !is_same(pair)).map(|pair| pair.1.end as usize);
    let is_as_long =
        (source.records.len()..=source.records.len() + usize::from(!source.is_written)).contains(&result.records.len());
    let mut remarks = source.remarks.iter().zip(result.remarks);
    let remark =
        remarks.find(|&(old, new)| source.text[old.clone()] != result.text[new.clone()]).map(|pair| pair.1.start);
    let (offset, what) = match (differs, remark) {
        (Some(offset), _) => (offset, "would have another tree"),
        _ if !is_as_long => (result.text.len(), "would have another tree"),
        (_, Some(offset)) => (offset, "would have other comments"),
        _ if source.remarks.len() != result.remarks.len() => (result.text.len(), "would have other comments"),
        _ => return Ok(()),
    };
    Err(describe(source, result.text, offset, what))
}

/// The two texts differ only in white space, so a place in one is found in the other by counting what is none.
fn describe(source: Source<'_>, printed: &str, offset: usize, what: &str) -> PrintError {
    let (before, after) = printed.split_at_checked(offset).unwrap_or((printed, ""));
    let start = before.char_indices().rev().take(CONTEXT).last().map_or(0, |(at, _)| at);
    let end = after.char_indices().nth(CONTEXT).map_or(printed.len(), |(at, _)| before.len() + at);
    let passed = before.chars().filter(|&c| !is_blank(c)).count();
    let next = source.text.char_indices().filter(|&(_, c)| !is_blank(c)).nth(passed);
    let offset = next.map_or(source.text.len(), |(at, _)| at);
    let message = format!("the printed text {what}, near {:?}", &printed[start..end]);
    PrintError { message, position: source.is_written.then(|| Position::of(source.text, offset)), offset }
}
