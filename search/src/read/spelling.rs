//! Finds the holes in a pattern, and puts marks that no language has in their place.
//!
//! A hole keeps its width, so that columns stay: `f($AB)` becomes `f(`, one [`MARK`], two [`FILLER`]s, and `)`.

use std::ops::Range;

use spinney_tables::is_word_character;

use crate::error::PatternError;

/// Unicode keeps both for the inner use of programs.
pub(super) const MARK: char = '\u{FDD0}';
pub(super) const FILLER: char = '\u{FDD1}';

/// The most bytes of a pattern.
const LONGEST: usize = 10_000;

#[derive(Clone, Debug)]
pub(crate) struct Marked {
    pub source: String,
    pub text: String,
    pub holes: Vec<Hole>,
    /// For each byte of the text and for its end, the offset in the source.
    origins: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Hole {
    /// None if it binds nothing.
    pub name: Option<String>,
    pub is_run: bool,
    /// What stands after its colon.
    pub sort: Option<String>,
    /// In the marked text.
    pub span: Range<usize>,
}

impl Marked {
    /// Blank lines around the pattern are dropped, and so is the indentation that all its lines have.
    pub fn new(source: &str) -> Result<Self, PatternError> {
        if source.len() > LONGEST {
            return Err(PatternError::new(source, 0..0, format!("this is longer than the limit of {LONGEST} bytes")));
        }
        if let Some(at) = source.find([MARK, FILLER]) {
            return Err(PatternError::new(source, at..at + MARK.len_utf8(), "a pattern cannot have this character"));
        }
        let mut marked =
            Self { source: source.to_owned(), text: String::new(), holes: Vec::new(), origins: Vec::new() };
        let end = source.trim_end().len();
        let margin = margin(source);
        let mut at = (source.len() - source.trim_start().len()).min(end);
        while let Some(next) = source[at..end].chars().next() {
            let rest = &source[at..end];
            if let Some(hole) = hole_at(rest) {
                at = marked.add_hole(hole, at);
                at += usize::from(source[at..end].starts_with("\\:"));
            } else if rest.starts_with("\\$") {
                marked.push('$', at);
                at += 2;
            } else if rest.starts_with("\r\n") {
                at += 1;
            } else {
                marked.push(next, at);
                at += next.len_utf8();
                at += if next == '\n' && source[at..end].starts_with(margin) { margin.len() } else { 0 };
            }
        }
        marked.origins.push(end);
        Ok(marked)
    }

    /// The same with a line end after it, which some languages need.
    pub fn with_line_end(&self) -> Self {
        let mut longer = self.clone();
        longer.push('\n', self.origins[self.text.len()]);
        longer
    }

    pub fn hole_at(&self, span: Range<usize>) -> Option<&Hole> {
        let index = self.holes.binary_search_by_key(&span.start, |hole| hole.span.start).ok()?;
        Some(&self.holes[index]).filter(|hole| hole.span == span)
    }

    /// A part of the marked text, as it was written.
    pub fn spelling(&self, span: Range<usize>) -> &str {
        &self.source[self.origins[span.start]..self.origins[span.end]]
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> PatternError {
        PatternError::new(&self.source, self.origins[span.start]..self.origins[span.end], message)
    }

    /// `hole` has the span that it has in the source from `at` on. Returns its end there.
    fn add_hole(&mut self, hole: Hole, at: usize) -> usize {
        let start = self.text.len();
        let end = at + hole.span.end;
        self.push(MARK, at);
        (1..self.source[at..end].chars().count()).for_each(|_| self.push(FILLER, at));
        self.holes.push(Hole { span: start..self.text.len(), ..hole });
        end
    }

    fn push(&mut self, character: char, origin: usize) {
        self.text.push(character);
        self.origins.resize(self.origins.len() + character.len_utf8(), origin);
    }
}

/// The hole that a text starts with.
pub(crate) fn hole_at(text: &str) -> Option<Hole> {
    let is_run = text.starts_with("$$$");
    let after_sign = text.strip_prefix(if is_run { "$$$" } else { "$" })?;
    let name = word(after_sign, |first| first.is_ascii_uppercase() || first == '_');
    if name.is_empty() && !is_run {
        return None;
    }
    let after_name = &after_sign[name.len()..];
    let sort = after_name.strip_prefix(':').map(sort_name).filter(|sort| !sort.is_empty());
    let length = text.len() - after_name.len() + sort.map_or(0, |sort| 1 + sort.len());
    let name = (!name.is_empty() && !name.starts_with('_')).then(|| name.to_owned());
    Some(Hole { name, is_run, sort: sort.map(str::to_owned), span: 0..length })
}

fn word(text: &str, may_start: impl Fn(char) -> bool) -> &str {
    let end = text.find(|next| !is_word_character(next)).unwrap_or(text.len());
    if text.starts_with(may_start) { &text[..end] } else { "" }
}

/// The name of a sort may have hyphens between its words.
fn sort_name(text: &str) -> &str {
    let mut end = word(text, char::is_alphabetic).len();
    while let Some(more) = text[end..].strip_prefix('-').map(|rest| word(rest, char::is_alphabetic)) {
        if end == 0 || more.is_empty() {
            break;
        }
        end += 1 + more.len();
    }
    &text[..end]
}

/// The indentation of the first line that is not blank, if all the others have it too.
fn margin(source: &str) -> &str {
    let mut lines = source.lines().filter(|line| !line.trim().is_empty());
    let margin = lines.next().map_or("", |first| &first[..first.len() - first.trim_start().len()]);
    if lines.all(|line| line.starts_with(margin)) { margin } else { "" }
}
