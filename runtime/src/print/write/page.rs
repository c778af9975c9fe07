//! The text so far, and the indentation of comments that have a line to themselves.
//!
//! Such a comment is indented as the next token, so it stays *loose* until that is written. If the author indented it
//! further, it is the last of a block that has ended, and is indented as the lines were that it lined up with.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::Habits;

use crate::constraints::TAB;
use crate::print::source::{is_narrow, line_ends, line_start};

/// The indentation of a line, and what it was in the source.
#[derive(Clone, Copy, Default)]
pub(super) struct Indentation {
    pub output: u32,
    pub source: u32,
    /// If the line is lined up with a token: the column from which it has spaces, even where indentation is tabs.
    pub spaces_from: Option<u32>,
}

impl Indentation {
    pub fn lined_up_at(self, column: u32) -> Self {
        let spaces_from = self.spaces_from.or((column != self.output).then_some(self.output));
        Self { output: column, spaces_from, ..self }
    }

    pub fn is_lined_up(self) -> bool {
        self.spaces_from.is_some()
    }
}

struct Loose {
    offset: usize,
    /// Its indentation in the source.
    source: u32,
}

/// Where the comments go that come before a line which ends a block.
#[derive(Clone, Copy)]
pub(super) struct BlockEnd {
    /// The indentation inside the block.
    pub inner: u32,
    /// Whether they belong inside, however the author indented them.
    pub is_sure: bool,
}

pub(super) struct Page {
    pub text: String,
    /// From 0, as layout constraints count it.
    pub column: u32,
    /// It grows by one for a token of several lines, however many.
    pub line: u32,
    /// How many line ends the text ends in.
    pub ended: u32,
    loose: Vec<Loose>,
    /// Those of the last line and of the lines that it is nested in, from the outermost.
    levels: Vec<Indentation>,
    /// The columns of one step, and whether that is a tab.
    step: u32,
    has_tabs: bool,
}

fn last_line(text: &str) -> &str {
    &text[line_start(text, text.len())..]
}

impl Page {
    pub fn new(habits: &Habits, capacity: usize) -> Self {
        let (text, loose, levels) = (String::with_capacity(capacity), Vec::new(), Vec::new());
        Self { text, column: 0, line: 0, ended: 0, loose, levels, step: habits.indent, has_tabs: habits.has_tabs }
    }

    /// The column after some text that has no line end.
    fn advance(&self, column: u32, text: &str) -> u32 {
        let tab = if self.has_tabs { self.step } else { TAB };
        text.chars().fold(column, |column, c| match c {
            '\t' => (column / tab + 1) * tab,
            '\r' | '\x0C' | '\u{FEFF}' => column,
            _ => column + 1,
        })
    }

    /// The indentation of the line that an offset of some text lies on.
    pub fn indentation_at(&self, text: &str, offset: usize) -> u32 {
        let line = last_line(&text[..offset]);
        self.advance(0, &line[..line.len() - line.trim_start().len()])
    }

    pub fn is_at_line_start(&self) -> bool {
        self.ended > 0 || self.text.is_empty()
    }

    pub fn has_loose_comments(&self) -> bool {
        !self.loose.is_empty()
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        if is_narrow(text) {
            self.column += text.len() as u32;
            self.ended = 0;
        } else {
            self.count(text);
        }
    }

    fn count(&mut self, text: &str) {
        let Some(end) = text.rfind(['\n', '\r']) else {
            self.column = self.advance(self.column, text);
            self.ended = 0;
            return;
        };
        let solid = text.trim_end_matches(['\n', '\r']);
        self.column = self.advance(0, &text[end + 1..]);
        self.line += 1;
        self.ended = line_ends(&text[solid.len()..]) + if solid.is_empty() { self.ended } else { 0 };
    }

    pub fn push_spaces(&mut self, count: u32) {
        (0..count).for_each(|_| self.text.push(' '));
        self.column += count;
        self.ended *= u32::from(count == 0);
    }

    pub fn push_tabs(&mut self, count: u32) {
        (0..count).for_each(|_| self.push("\t"));
    }

    /// Makes the text end in so many line ends, unless it is empty.
    pub fn end_lines(&mut self, count: u32, line_end: &str) {
        while !self.text.is_empty() && self.ended < count {
            self.text.push_str(line_end);
            self.column = 0;
            self.line += 1;
            self.ended += 1;
        }
    }

    /// At the start of a line. `source` is its indentation in the source.
    pub fn push_loose(&mut self, comment: &str, source: u32) {
        self.loose.push(Loose { offset: self.text.len(), source });
        self.push(comment);
    }

    /// Indents the loose comments, and then the line that the next token is on.
    pub fn indent(&mut self, next: Indentation, block_end: Option<BlockEnd>, is_outdented: bool) {
        let is_at_line_start = self.is_at_line_start();
        if let Some(first) = self.loose.first().map(|comment| comment.offset) {
            let loose = core::mem::take(&mut self.loose);
            let unindented = self.text.split_off(first);
            let ends = loose.iter().skip(1).map(|comment| comment.offset - first).chain([unindented.len()]);
            for (comment, end) in loose.iter().zip(ends) {
                let is_before_token = !is_at_line_start && end == unindented.len();
                let output = if is_before_token { next.output } else { self.place(comment, next, block_end) };
                self.push_indentation(Indentation { output, ..next });
                self.text.push_str(&unindented[comment.offset - first..end]);
            }
            self.column = self.advance(0, last_line(&self.text));
        }
        if is_at_line_start {
            self.column = next.output.saturating_sub(if is_outdented { self.step } else { 0 });
            self.push_indentation(Indentation { output: self.column, ..next });
            self.ended *= u32::from(self.column == 0);
        }
        self.enter(next);
    }

    /// The indentation of a last line that was copied from the source.
    pub fn adopt_indentation(&mut self) -> Indentation {
        let output = self.indentation_at(&self.text, self.text.len());
        let has_spaces = last_line(&self.text).starts_with(' ');
        let own = Indentation { output, source: output, spaces_from: (self.has_tabs && has_spaces).then_some(0) };
        self.enter(own);
        own
    }

    fn enter(&mut self, next: Indentation) {
        while self.levels.pop_if(|level| level.source >= next.source || level.output >= next.output).is_some() {}
        self.levels.push(next);
    }

    /// Writes only the characters.
    fn push_indentation(&mut self, Indentation { output, spaces_from, .. }: Indentation) {
        let tabs = if self.has_tabs { spaces_from.unwrap_or(output).min(output) / self.step } else { 0 };
        self.text.extend(core::iter::repeat_n('\t', tabs as usize));
        self.text.extend(core::iter::repeat_n(' ', (output - tabs * self.step) as usize));
    }

    fn place(&self, comment: &Loose, next: Indentation, block_end: Option<BlockEnd>) -> u32 {
        let mut inner = self.levels.iter().rev().take_while(|own| own.source > next.source && own.output > next.output);
        let lined_up = inner.find(|level| level.source <= comment.source).map(|level| level.output);
        let in_block = block_end.filter(|end| end.is_sure || comment.source > next.source).map(|end| end.inner);
        lined_up.or(in_block).unwrap_or(next.output)
    }
}
