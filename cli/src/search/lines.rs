//! Shows matches as ripgrep does, in the lines that have them.

use std::io::{self, Write};
use std::ops::Range;

use spinney::{Columns, LineIndex};
use spinney_search::Finding;

use super::severity;
use crate::terminal::{has_color, printable};

/// The characters of a long line that are shown before a match, and from its start on.
const BEFORE: usize = 200;
const AFTER: usize = 400;

const FILE: &str = "35";
const NUMBER: &str = "32";
const MATCH: &str = "1;31";

/// One text.
pub struct Listing<'a> {
    pub name: &'a str,
    text: &'a str,
    lines: LineIndex,
    has_color: bool,
}

/// Both count from 1, and the column in characters.
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl<'a> Listing<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, lines: LineIndex::new(text), has_color: has_color(&io::stdout()) }
    }

    pub fn place(&self, offset: usize) -> Place {
        let (line, column) = self.lines.line_column(offset, Columns::Characters).unwrap_or_default();
        Place { line: line + 1, column: column + 1 }
    }

    /// `file:line:column:text`, and `file-line-text` for each further line.
    pub fn write_match(&self, span: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        let Place { line: first, column } = self.place(span.start);
        let name = self.paint(FILE, &printable(self.name));
        writeln!(out, "{name}:{}:{column}:{}", self.paint(NUMBER, &first.to_string()), self.marked(first, &span))?;
        for line in first + 1..=self.place(span.end).line {
            writeln!(out, "{name}-{}-{}", self.paint(NUMBER, &line.to_string()), self.marked(line, &span))?;
        }
        Ok(())
    }

    /// `file:line:column: warning[rule]: message`, and the first line of the match.
    pub fn write_finding(&self, finding: &Finding<'_>, out: &mut dyn Write) -> io::Result<()> {
        let span = finding.found().span();
        let Place { line, column } = self.place(span.start);
        let rule = finding.rule();
        let color = if rule.is_error() { "1;31" } else { "1;33" };
        let tag = self.paint(color, &format!("{}[{}]", severity(rule), rule.name()));
        let message = finding.message().lines().map(printable).collect::<Vec<_>>().join("\n    ");
        writeln!(out, "{}:{line}:{column}: {tag}: {message}", printable(self.name))?;
        writeln!(out, "    {}", self.marked(line, &span).trim_start())
    }

    /// A line, with what it has of a span in colour.
    fn marked(&self, line: usize, span: &Range<usize>) -> String {
        let line = self.lines.line(line - 1).unwrap_or_default();
        let start = span.start.clamp(line.start, line.end);
        let from =
            self.text[line.start..start].char_indices().nth_back(BEFORE).map_or(line.start, |(at, _)| line.start + at);
        let to = self.text[start..line.end].char_indices().nth(AFTER).map_or(line.end, |(at, _)| start + at);
        let end = span.end.clamp(start, to);
        let [before, own, after] = [from..start, start..end, end..to].map(|part| printable(&self.text[part]));
        let [front, back] = [from > line.start, to < line.end].map(|is_cut| if is_cut { "…" } else { "" });
        format!("{front}{before}{}{after}{back}", self.paint(MATCH, &own))
    }

    fn paint(&self, color: &str, text: &str) -> String {
        if self.has_color { format!("\x1b[{color}m{text}\x1b[0m") } else { text.to_owned() }
    }
}
