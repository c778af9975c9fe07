//! Syntax errors.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use spinney_tables::{SymbolId, SymbolKind, Syntax, invisible};

use super::cause;
use super::excerpt::{Excerpt, Lines, Position, quoted};
use super::expected::{Expected, expectation, list, named, shorten};
use super::failure::{Failure, Missing, is_word_character, word_end};
use super::memo::{Juncture, Memo};
use super::slips::keyword_like;
use super::words::{noun, spoken};
use crate::constraints::Violation;
use crate::interval::Interval;

/// The text is not in the language.
///
/// ```text
/// 1:7: expected `]` or `,`, found `}`
///  1 | [1, 2 }
///    |       ^
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    span: Range<usize>,
    found: Option<String>,
    expected: Vec<Expected>,
    message: String,
    excerpt: Excerpt,
    missing: Option<(Expected, Position)>,
    /// Where that belongs, if it is on another line or before other tokens.
    gap: Option<Note>,
    opened: Option<Note>,
    cause: Option<String>,
    dead_ends: Vec<DeadEnd>,
    /// A keyword, and the word that may be a slip for it.
    suggestion: Option<(String, Range<usize>)>,
    is_unfinished: bool,
}

/// The most things that a message lists before a keyword that it suggests.
const MOST_BEFORE_SUGGESTION: usize = 3;

/// A remark on another place.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Note {
    text: String,
    excerpt: Excerpt,
}

/// Where a reading that was given up before the error could not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeadEnd {
    position: Position,
    expected: Vec<Expected>,
}

impl SyntaxError {
    /// Where the first text that fits no reading starts.
    pub fn position(&self) -> Position {
        self.0.excerpt.position
    }

    /// The byte offsets of what was found.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The word or character that was found, or the phrase that needs brackets; `None` at the end of the input.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// What could have come instead: sorts, then tokens, then literals, then the end. Never layout.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// Where the string, comment or bracket that is still open began.
    pub fn opened_at(&self) -> Option<Position> {
        self.0.opened.as_ref().map(|note| note.excerpt.position)
    }

    /// The literal that most likely was left out, and where: right after the token that it should follow.
    ///
    /// It is the one that recovery would insert. The GLL engine does not look for it.
    pub fn missing(&self) -> Option<(&Expected, Position)> {
        self.0.missing.as_ref().map(|(literal, position)| (literal, *position))
    }

    /// If a priority, a reject or a restriction keeps what was found from being read: a sentence that names it.
    ///
    /// It quotes the grammar, so only the alternate form of the error, `{:#}`, shows it.
    pub fn cause(&self) -> Option<&str> {
        self.0.cause.as_deref()
    }

    /// The keyword that may have been meant, and the byte offsets of the word that is one slip away from it.
    pub fn suggestion(&self) -> Option<(&str, Range<usize>)> {
        self.0.suggestion.as_ref().map(|(keyword, span)| (keyword.as_str(), span.clone()))
    }

    /// Whether the text only ends too soon, between tokens or inside one, so that more text could mend it.
    ///
    /// ```
    /// let is_unfinished = |text| match spinney_grammars::json::parse(text) {
    ///     Err(spinney::Error::Syntax(error)) => error.is_unfinished(),
    ///     _ => false,
    /// };
    /// assert!(is_unfinished("[1,") && is_unfinished("[tr") && is_unfinished(r#"["a"#));
    /// assert!(!is_unfinished("[1,]") && !is_unfinished("[tx"));
    /// ```
    pub fn is_unfinished(&self) -> bool {
        self.0.is_unfinished
    }

    /// Where other readings were given up, if [`Parser::with_dead_ends`](crate::Parser::with_dead_ends) asked.
    pub fn dead_ends(&self) -> &[DeadEnd] {
        &self.0.dead_ends
    }

    /// The message alone, on one line: no position and no excerpt.
    pub fn message(&self) -> String {
        self.0.message.clone()
    }

    pub(crate) fn new(syntax: &Syntax, failure: Failure, lines: &mut Lines<'_>, memo: &mut Memo) -> Self {
        let text = lines.text;
        if let Some(violation) = failure.violation {
            return Self::out_of_line(syntax, &violation, failure.at, lines);
        }
        let start = failure.at as usize;
        if failure.runaway {
            return Self::refusal(
                "the token that starts here seems to have no end".into(),
                start..word_end(text, start),
                lines,
            );
        }
        let end = failure.end.map_or_else(|| word_end(text, start), |end| end as usize);
        let mut error = Self::refusal(String::new(), start..end, lines);
        let details = &mut *error.0;
        details.found = details.found.take().filter(|_| start < end);
        details.is_unfinished = start >= text.len();
        match failure.inside {
            Some((token, from)) => details.describe_token(syntax, token, from as usize, lines),
            None => details.describe_phrase(syntax, &failure, lines, memo),
        }
        if let Some(missing) = failure.missing.filter(|_| details.suggestion.is_none()) {
            details.describe_missing(syntax, missing, lines);
        }
        let dead_end = |(at, symbols): &(u32, Vec<_>)| DeadEnd {
            position: lines.position(*at as usize),
            expected: named(syntax, symbols),
        };
        details.dead_ends = failure.dead_ends.iter().map(dead_end).collect();
        error
    }

    /// `at` is the place to show if the violation has none, because its phrase is empty.
    fn out_of_line(syntax: &Syntax, violation: &Violation, at: u32, lines: &mut Lines<'_>) -> Self {
        let text = lines.text;
        let culprit = if text.is_char_boundary(violation.culprit as usize) { violation.culprit } else { at } as usize;
        // A constraint may measure the last character of a word.
        let before = text.get(..culprit).filter(|_| text[culprit..].starts_with(is_word_character));
        let start = before.map_or(culprit, |before| before.trim_end_matches(is_word_character).len());
        let mut error = Self::refusal(violation.message(syntax, lines), start..word_end(text, start), lines);
        error.0.cause = violation.cause(syntax);
        error
    }

    pub(crate) fn mark_unfinished(&mut self) {
        self.0.is_unfinished = true;
    }

    /// For a slip in an earlier word, which was read as a name.
    pub(crate) fn suggest(&mut self, keyword: String, word: &str, span: Range<usize>) {
        let details = &mut *self.0;
        if details.expected.len() > MOST_BEFORE_SUGGESTION {
            details.message = format!("unexpected {}", details.found_in_words());
        }
        details.message = format!("{}; did you mean {} for {}?", details.message, quoted(&keyword), quoted(word));
        details.suggestion = Some((keyword, span));
        details.gap = None;
        details.opened = None;
    }

    /// For a phrase that is well formed, but may not stand where it does.
    pub(crate) fn refusal(message: String, span: Range<usize>, lines: &mut Lines<'_>) -> Self {
        Self(Box::new(Details {
            found: Some(found_at(lines.text, span.clone())),
            expected: Vec::new(),
            message,
            excerpt: lines.excerpt(span.clone()),
            missing: None,
            gap: None,
            opened: None,
            cause: None,
            dead_ends: Vec::new(),
            suggestion: None,
            is_unfinished: false,
            span,
        }))
    }
}

impl Details {
    /// For an error between two tokens.
    fn describe_phrase(&mut self, syntax: &Syntax, failure: &Failure, lines: &mut Lines<'_>, memo: &mut Memo) {
        let missing = failure.missing.map(|missing| missing.literal);
        let juncture = Juncture { tokens: failure.tokens.clone(), items: failure.items.clone(), missing };
        let expectation = memo.expectations.get_or_make(juncture, |_| expectation(syntax, failure));
        self.expected = expectation.all.clone();
        let found = self.found_in_words();
        let keyword =
            keyword_like(syntax, self.found.as_deref().unwrap_or(""), &mut failure.tokens.iter().flatten().copied());
        self.message = match &expectation.headline[..] {
            [] => format!("{found} cannot stand here"),
            names if keyword.is_some() && names.len() > MOST_BEFORE_SUGGESTION => format!("unexpected {found}"),
            names => format!("expected {}, found {found}", list(names)),
        };
        self.cause = cause::between_tokens(syntax, failure, lines.text, memo);
        if let Some(keyword) = keyword {
            self.message = format!("{}; did you mean {}?", self.message, quoted(&keyword));
            self.suggestion = Some((keyword, self.span.clone()));
            return;
        }
        if let Some((literal, Interval { start: from, end: to })) = failure.bracket {
            let excerpt = lines.excerpt(from as usize..to as usize);
            // Before the end or another closing bracket, this one is the fault. Elsewhere it is only worth a note from
            // afar.
            let is_fault = self.found.as_ref().is_none_or(|found| found.starts_with([')', ']', '}']));
            let is_far = excerpt.position.line() < self.excerpt.position.line();
            let text = format!(
                "this {} is {}",
                list(&spoken(syntax, literal)),
                if is_fault { "not closed" } else { "still open" }
            );
            self.opened = (is_fault || is_far).then_some(Note { text, excerpt });
        }
    }

    fn describe_missing(&mut self, syntax: &Syntax, missing: Missing, lines: &mut Lines<'_>) {
        let (at, name) = (missing.at as usize, list(&spoken(syntax, missing.literal)));
        let excerpt = lines.excerpt(at..at);
        self.missing = named(syntax, &[Some(missing.literal)]).pop().map(|literal| (literal, excerpt.position));
        let fits_here = self.missing.as_ref().is_some_and(|(literal, _)| self.expected.contains(literal));
        if let Some(here) = self.message.strip_prefix("expected ").filter(|_| !fits_here) {
            self.message = format!("expected {name} at {}, or else {here}", excerpt.position);
        }
        let is_apart = lines.text.get(at..self.span.start).is_some_and(|gap| gap.bytes().any(|byte| byte != b' '));
        self.gap = is_apart.then(|| Note { text: format!("{name} may be missing here"), excerpt });
    }

    /// For an error inside a token or layout, which began at `from`.
    fn describe_token(&mut self, syntax: &Syntax, token: SymbolId, from: usize, lines: &mut Lines<'_>) {
        let read = lines.text.get(from..self.span.start).unwrap_or("");
        let is_layout = syntax.symbols[token].kind == SymbolKind::Layout;
        // One character may be a backslash that joins lines.
        let layout = if read.chars().count() > 1 { "comment" } else { "layout" };
        let name = if is_layout { layout } else { noun(syntax, token).unwrap_or("token") };
        self.expected = if is_layout { Vec::new() } else { named(syntax, &[Some(token)]) };
        let is_one_word = !read.contains(char::is_whitespace);
        self.cause = cause::in_token(syntax, token, lines.text, from..self.span.start).filter(|_| is_one_word);
        if self.cause.is_some() {
            self.message = format!("{} cannot come right after the {name} {}", self.found_in_words(), quoted(read));
        } else {
            self.message = format!("expected the rest of the {name}, found {}", self.found_in_words());
            self.opened = Some(Note { text: format!("the {name} starts here"), excerpt: lines.excerpt(from..from) });
        }
    }

    fn found_in_words(&self) -> String {
        match self.found.as_deref() {
            None => String::from("the end of the input"),
            Some("") => String::from("another token"),
            Some(text) => match text.chars().next().and_then(|c| Some((invisible(c)?, u32::from(c)))) {
                Some((name, code)) => format!("{name} (U+{code:04X})"),
                None => quoted(text),
            },
        }
    }
}

fn found_at(text: &str, span: Range<usize>) -> String {
    text.get(span).unwrap_or("").chars().take(40).collect()
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, excerpt, gap, opened, cause, dead_ends, .. } = &*self.0;
        excerpt.write_place(f)?;
        write!(f, ": {message}{excerpt}")?;
        let cause = cause.as_ref().filter(|_| f.alternate());
        cause.iter().try_for_each(|cause| write!(f, "\n  note: {cause}"))?;
        for Note { text, excerpt } in gap.iter().chain(opened) {
            f.write_str("\n")?;
            excerpt.write_place(f)?;
            write!(f, ": {text}{excerpt}")?;
        }
        for DeadEnd { position, expected } in dead_ends {
            let mut names =
                expected.iter().map(|expected| expected.title().unwrap_or(expected.name()).into()).collect();
            shorten(&mut names);
            write!(f, "\n{position}: another reading ended here, expecting {}", list(&names))?;
        }
        Ok(())
    }
}

impl core::error::Error for SyntaxError {}

impl DeadEnd {
    /// Where it ended.
    pub fn position(&self) -> Position {
        self.position
    }

    /// What would have let it go on.
    pub fn expected(&self) -> &[Expected] {
        &self.expected
    }
}
