//! Parses what was printed, and compares it with what went in.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::source::Source;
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
    pub(crate) message: String,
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
    frees_terminators: bool,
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
        Ok(Self { remarks: find_remarks(&tree.data, known), tree, frees_terminators: source.frees_terminators })
    }

    pub fn source(&self) -> Source<'_> {
        Source::of(&self.tree, &self.remarks, self.frees_terminators)
    }
}

/// A record, with the number of those that count before the first one below it.
#[derive(Clone, Copy)]
struct Counted {
    record: Record,
    first: u32,
}

/// The records that count if terminators are free: those that have some other token in them.
fn without_terminators(source: Source<'_>) -> Vec<Counted> {
    let mut counted = Vec::with_capacity(source.records.len());
    let mut counted_before = Vec::with_capacity(source.records.len());
    for (&record, index) in source.records.iter().zip(0..) {
        counted_before.push(counted.len() as u32);
        let first = counted_before[record.first(index) as usize];
        let counts = match record.content() {
            Content::Leaf(symbol) => {
                let span = record.from as usize..record.end as usize;
                !span.is_empty() && !source.is_free(&span) && source.syntax.written_terminator(symbol).is_none()
            }
            _ => first < counted.len() as u32,
        };
        counted.extend(counts.then_some(Counted { record, first }));
    }
    counted
}

/// The offset in the result at which the trees first differ. A derivation may lack the last record, that of the entry.
fn difference(source: Source<'_>, result: Source<'_>) -> Option<usize> {
    let is_same = |before: &Record, after: &Record| match (before.content(), after.content()) {
        (Content::Node(old), Content::Node(new)) => {
            old == new || source.syntax.productions[old].origin == result.syntax.productions[new].origin
        }
        (Content::Node(_), _) | (_, Content::Node(_)) => false,
        (leaf, _) => {
            let old = &source.text.as_bytes()[before.from as usize..before.end as usize];
            let new = &result.text.as_bytes()[after.from as usize..after.end as usize];
            // It may have become a line end.
            let is_terminator =
                || matches!(leaf, Content::Leaf(symbol) if source.syntax.written_terminator(symbol).is_some());
            old == new || is_terminator() && (old.trim_ascii() == new.trim_ascii() || new.trim_ascii().is_empty())
        }
    };
    let differs = source.records.iter().zip(result.records).find(|(old, new)| !is_same(old, new));
    let lengths = source.records.len()..=source.records.len() + usize::from(!source.is_written);
    let end = |is_as_long: bool| (!is_as_long).then_some(result.text.len());
    let offset = differs.map(|(_, new)| new.end as usize).or(end(lengths.contains(&result.records.len())))?;
    if !source.frees_terminators {
        return Some(offset);
    }
    let (old, new) = (without_terminators(source), without_terminators(result));
    let differs = old.iter().zip(&new).find(|(old, new)| old.first != new.first || !is_same(&old.record, &new.record));
    differs.map(|(_, new)| new.record.end as usize).or(end(old.len() == new.len()))
}

pub(super) fn compare(source: Source<'_>, result: Source<'_>) -> Result<(), PrintError> {
    let mut remarks = source.remarks.iter().zip(result.remarks);
    let remark =
        remarks.find(|&(old, new)| source.text[old.clone()] != result.text[new.clone()]).map(|pair| pair.1.start);
    let (offset, what) = match (difference(source, result), remark) {
        (Some(offset), _) => (offset, "would have another tree"),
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
