//! How the messages of both the generator and the runtime speak of a text.

use core::fmt;
use core::ops::Range;

use unicode_width::UnicodeWidthChar;

/// Both count from 1. Lines end in LF, CRLF or CR, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

impl LineColumn {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn after(text: &str) -> Self {
        Self::START.advance(text, 0..text.len())
    }

    /// Moves over the bytes of a text that start here.
    pub fn advance(mut self, text: &str, passed: Range<usize>) -> Self {
        let bytes = text.as_bytes();
        for at in passed.start..passed.end.min(bytes.len()) {
            if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                self = Self { line: self.line + 1, column: 1 };
            } else if text.is_char_boundary(at) {
                self.column += 1;
            }
        }
        self
    }
}

impl fmt::Display for LineColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The name of a character that cannot be seen.
pub fn invisible(c: char) -> Option<&'static str> {
    Some(match c {
        ' ' => "a space",
        '\t' => "a tab",
        '\n' => "a line feed",
        '\r' => "a carriage return",
        '\0' => "a null character",
        '\u{b}' => "a vertical tab",
        '\u{c}' => "a form feed",
        '\u{a0}' => "a no-break space",
        '\u{ad}' => "a soft hyphen",
        '\u{200b}' => "a zero-width space",
        '\u{200c}' => "a zero-width non-joiner",
        '\u{200d}' => "a zero-width joiner",
        '\u{2028}' => "a line separator",
        '\u{2029}' => "a paragraph separator",
        '\u{202f}' => "a narrow no-break space",
        '\u{2060}' => "a word joiner",
        '\u{3000}' => "an ideographic space",
        '\u{feff}' => "a byte-order mark",
        c if c.is_control() => "a control character",
        c if c.is_whitespace() => "an unusual space",
        c if c.width() == Some(0) => "a character of no width",
        _ => return None,
    })
}

/// Whether a character can be part of a name or a keyword, in most languages.
#[inline]
pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The bytes of the characters that two texts start with, or end with if both are reversed.
pub fn shared_length(characters: impl Iterator<Item = char>, others: impl Iterator<Item = char>) -> usize {
    characters.zip(others).take_while(|(own, other)| own == other).map(|(own, _)| own.len_utf8()).sum()
}

/// What a comment says to a formatter if it has no other words: `# fmt: off`, `/* fmt:on */`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Off,
    On,
    Skip,
}

impl Directive {
    #[inline]
    pub fn of(comment: &str) -> Option<Self> {
        let words = comment.trim_start_matches(|c: char| !c.is_alphanumeric()).strip_prefix("fmt:")?;
        match words.trim_matches(|c: char| !c.is_alphanumeric()) {
            "off" => Some(Self::Off),
            "on" => Some(Self::On),
            "skip" => Some(Self::Skip),
            _ => None,
        }
    }
}
