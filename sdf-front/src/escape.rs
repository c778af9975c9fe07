//! Backslash escapes in literals and character classes.

use std::cell::RefCell;

use spinney_tables::CharClass;

use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::peg::Pair;
use crate::source::{FileId, Span};
use crate::unicode;

/// A literal as SDF writes it.
pub fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            '\r' => quoted.push_str("\\r"),
            c if c == mark || c == '\\' => quoted.extend(['\\', c]),
            c if c.is_control() => quoted.push_str(&format!("\\{:03}", c as u32)),
            c => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

/// A part of a grammar's text, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Written<'text> {
    text: &'text str,
    span: Span,
}

impl<'text> Written<'text> {
    pub fn new(text: &'text str, span: Span) -> Self {
        Self { text, span }
    }

    pub fn end(self) -> usize {
        self.span.end
    }

    pub fn of(file: FileId, pair: &Pair<'text>) -> Self {
        Self { text: pair.as_str(), span: Span { file, start: pair.as_span().start(), end: pair.as_span().end() } }
    }
}

/// A member of a class: `a-z`, or with both ends the same, `a`.
pub(crate) struct Range<'text> {
    low: Written<'text>,
    high: Written<'text>,
}

impl<'text> Range<'text> {
    /// From a pair whose children are its one or two ends.
    pub fn of(file: FileId, pair: Pair<'text>) -> Self {
        Self::new(Written::of(file, &pair), pair.into_inner().map(|end| Written::of(file, &end)))
    }

    pub fn new(whole: Written<'text>, mut ends: impl Iterator<Item = Written<'text>>) -> Self {
        let low = ends.next().unwrap_or(whole);
        Self { low, high: ends.next().unwrap_or(low) }
    }
}

/// How a dialect reads a backslash and digits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Numbers {
    #[default]
    Decimal,
    /// `\000` to `\177` are octal, as in the modules of the 1990s.
    SomeOctal,
    /// SDF3. In a class, `\0x2A`, `\052` and `\0b101010` are `\42`, and no number stands for a byte.
    CodePoints,
}

/// Reads escapes, and keeps what there is to say about them.
#[derive(Default)]
pub(crate) struct Escapes {
    numbers: Numbers,
    diagnostics: RefCell<Diagnostics>,
}

impl Escapes {
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, ..Self::default() }
    }

    pub fn into_diagnostics(self) -> Diagnostics {
        self.diagnostics.into_inner()
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    /// The text of a literal, given with its quotes.
    pub fn literal(&self, quoted: Written<'_>) -> Result<String, Diagnostic> {
        let mut text = String::new();
        let mut rest = &quoted.text[1..quoted.text.len() - 1];
        while let Some(at) = rest.find('\\') {
            text.push_str(&rest[..at]);
            let start = quoted.span.start + quoted.text.len() - 1 - rest.len() + at;
            let (escape, after) = rest[at..].split_at(length(&rest[at..]));
            let escape = Written { text: escape, span: Span { start, end: start + escape.len(), ..quoted.span } };
            text.push(char::from_u32(self.code(escape)?).ok_or_else(|| surrogate(escape))?);
            rest = after;
        }
        Ok(text + rest)
    }

    pub fn class<'text>(&self, members: impl Iterator<Item = Range<'text>>) -> Result<CharClass, Diagnostic> {
        let mut maybe_bytes = Vec::new();
        let mut exact = Vec::new();
        for Range { low, high } in members {
            let is_single = low.span == high.span;
            if is_single && let Some(members) = property(low)? {
                exact.extend(members.ranges());
                continue;
            }
            let from = self.member(low)?;
            let to = if is_single { from } else { self.member(high)? };
            if from > to {
                let warning = Diagnostic::warning(Kind::OddCharacter, "this range runs backwards, so it is empty");
                let help = "put the lower character first, or write `\\-` for a dash";
                self.report(warning.label(Span { end: high.span.end, ..low.span }, "").help(help));
            }
            if is_unicode(low.text) || is_unicode(high.text) { &mut exact } else { &mut maybe_bytes }.push((from, to));
        }
        Ok(self.widen(CharClass::new(maybe_bytes)).union(&CharClass::new(exact)))
    }

    /// A class that holds all of `\128-\255` was written for bytes, and means every character beyond ASCII.
    pub fn widen(&self, class: CharClass) -> CharClass {
        let for_bytes = class.ranges().iter().any(|&(low, high)| low <= 128 && high >= 255);
        if for_bytes && self.numbers != Numbers::CodePoints {
            class.union(&CharClass::new([(128, CharClass::TOP)]))
        } else {
            class
        }
    }

    /// The code of a character in a class.
    fn member(&self, written: Written<'_>) -> Result<u32, Diagnostic> {
        let after_zero = written.text.strip_prefix("\\0").filter(|_| self.numbers == Numbers::CodePoints);
        let (digits, radix) = match after_zero.and_then(|rest| Some((rest, rest.chars().next()?))) {
            Some((rest, 'x')) => (&rest[1..], 16),
            Some((rest, 'b')) => (&rest[1..], 2),
            Some((rest, '0'..='7')) => (rest, 8),
            _ => return self.code(written),
        };
        u32::from_str_radix(digits, radix).ok().filter(|&code| code <= CharClass::TOP).ok_or_else(|| {
            let error = Diagnostic::error(Kind::Syntax, "this number is beyond Unicode");
            error.label(written.span, "").help("the last character is `\\0x10FFFF`")
        })
    }

    /// The code of a character, escaped or not.
    fn code(&self, written: Written<'_>) -> Result<u32, Diagnostic> {
        let first = |text: &str| text.chars().next().unwrap_or('\\');
        let Some(escape) = written.text.strip_prefix('\\') else { return Ok(first(written.text).into()) };
        let error = |message| Diagnostic::error(Kind::Syntax, message).label(written.span, "");
        let number = |digits, radix, help| {
            let code = u32::from_str_radix(digits, radix).ok().filter(|&code| code <= CharClass::TOP);
            code.ok_or_else(|| error("this number is beyond Unicode").help(help))
        };
        match (first(escape), escape) {
            (_, "TOP") => Ok(CharClass::TOP),
            (_, "BOT") => Ok(0),
            (_, "EOF" | "LABEL_START") => Ok(CharClass::END),
            _ if self.numbers == Numbers::SomeOctal
                && matches!(escape.as_bytes(), [b'0' | b'1', b'0'..=b'7', b'0'..=b'7']) =>
            {
                number(escape, 8, "")
            }
            ('0'..='9', _) => number(escape, 10, "numbers are decimal, and the last character is `\\1114111`"),
            ('x' | 'u', _) if escape.len() > 1 => {
                number(escape[1..].trim_matches(['{', '}']), 16, "the last character is `\\u{10FFFF}`")
            }
            ('p' | 'P', _) if escape.len() > 1 => {
                Err(error("a range cannot start or end with a property").help("write `\\-` for a dash"))
            }
            ('n', _) => Ok('\n'.into()),
            ('t', _) => Ok('\t'.into()),
            ('r', _) => Ok('\r'.into()),
            ('v', _) if self.numbers == Numbers::CodePoints => Ok(0x0B),
            ('f', _) if self.numbers == Numbers::CodePoints => Ok(0x0C),
            (other, _) => {
                if other.is_alphabetic() {
                    self.report(no_escape(other, written.span));
                }
                Ok(other.into())
            }
        }
    }
}

/// The length of the escape that the rest of a literal starts with.
fn length(rest: &str) -> usize {
    let count = |from: usize, test: fn(&u8) -> bool| rest.bytes().skip(from).take_while(test).count();
    let braced = count(3, u8::is_ascii_hexdigit);
    match rest[1..].chars().next() {
        Some('0'..='9') => 1 + count(1, u8::is_ascii_digit).min(3),
        Some('x') if count(2, u8::is_ascii_hexdigit) >= 2 => 4,
        Some('u') if count(2, u8::is_ascii_hexdigit) >= 4 => 6,
        Some('u') if rest[2..].starts_with('{') && braced > 0 && rest[3 + braced..].starts_with('}') => 4 + braced,
        other => 1 + other.map_or(0, char::len_utf8),
    }
}

/// Whether a character of a class is written by its Unicode name or number, and so cannot have been meant as a byte.
pub(crate) fn is_unicode(character: &str) -> bool {
    character.len() > 2 && ["\\u", "\\p", "\\P"].iter().any(|start| character.starts_with(start))
}

/// The members of `\p{…}`, or with a capital of its complement. `None` for any other character.
fn property(written: Written<'_>) -> Result<Option<CharClass>, Diagnostic> {
    let braced = ["\\p{", "\\P{"].iter().find_map(|start| written.text.strip_prefix(start));
    let Some(name) = braced.and_then(|braced| braced.strip_suffix('}')) else { return Ok(None) };
    let members = unicode::property(name).ok_or_else(|| {
        let help = "name a category such as `L`, a script such as `Greek`, or a property such as `XID_Start`";
        Diagnostic::error(Kind::Syntax, format!("`{name}` is no Unicode property")).label(written.span, "").help(help)
    })?;
    Ok(Some(if written.text.starts_with("\\P") { members.complement() } else { members }))
}

fn surrogate(escape: Written<'_>) -> Diagnostic {
    Diagnostic::error(Kind::Syntax, format!("`{}` is half of a UTF-16 pair, and no character", escape.text))
        .label(escape.span, "")
        .help("write the whole character, as in `\\u{1F600}`")
}

fn no_escape(letter: char, span: Span) -> Diagnostic {
    let meant = match letter {
        'd' => "for a digit write the class `[0-9]`",
        's' => "for white space write the class `[\\ \\t\\r\\n]`",
        'w' => "for a character of a word write the class `[a-zA-Z0-9\\_]`",
        'f' => "for a form feed write `\\x0C`",
        'v' => "for a vertical tab write `\\x0B`",
        'b' => "for a backspace write `\\x08`",
        'x' | 'u' | 'U' => "for a character by its number write `\\x41`, `\\u03b1` or `\\u{3b1}`",
        'p' | 'P' => "for a property write a class such as `[\\p{L}]`",
        _ => "for a backslash write `\\\\`",
    };
    Diagnostic::warning(Kind::OddCharacter, format!("`\\{letter}` is read as the letter `{letter}`"))
        .label(span, "")
        .help(format!("{meant}; for the letter, leave out the backslash"))
}

/// The help for a class that starts with `[^`, given the text after that.
pub(crate) fn complement_help(after_caret: &str) -> String {
    let line = after_caret.lines().next().unwrap_or("");
    let mut is_escaped = false;
    let end = line.find(|c| {
        let is_end = c == ']' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    format!(
        "for all characters but these, write `~[{}]`; for a caret, write `\\^`",
        end.map_or("…", |end| &line[..end])
    )
}
