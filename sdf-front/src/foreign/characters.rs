//! What ANTLR's literals and sets mean.

use spinney_tables::CharClass;

use super::{Set, Text};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::source::Span;
use crate::unicode;

const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

enum Piece {
    Character(u32),
    /// A `-` without a backslash.
    Dash,
    Property(CharClass),
}

/// What is left to read of a literal or a set.
struct Pieces<'a> {
    rest: &'a str,
    span: Span,
    is_in_set: bool,
    warnings: &'a mut Diagnostics,
}

/// `written` has its quotes.
pub(super) fn literal(written: &str, span: Span, warnings: &mut Diagnostics) -> Result<Text, Diagnostic> {
    let mut pieces = Pieces { rest: &written[1..written.len() - 1], span, is_in_set: false, warnings };
    let mut codes: Vec<u32> = Vec::new();
    while let Some(Piece::Character(code)) = pieces.next()? {
        match (codes.last_mut(), code) {
            (Some(high @ 0xD800..0xDC00), 0xDC00..0xE000) => *high = 0x10000 + ((*high - 0xD800) << 10) + code - 0xDC00,
            _ => codes.push(code),
        }
    }
    if codes.is_empty() {
        let error = Diagnostic::error(Kind::Syntax, "a literal cannot be empty").label(span, "");
        return Err(error.help("leave the alternative empty, or make the others optional"));
    }
    Ok(Text { codes, ignores_case: false })
}

/// `written` has its brackets.
pub(super) fn set(written: &str, span: Span, warnings: &mut Diagnostics) -> Result<Set, Diagnostic> {
    let mut pieces = Pieces { rest: &written[1..written.len() - 1], span, is_in_set: true, warnings };
    let mut set = Set::default();
    // The character before, if a range could start with it.
    let mut low = None;
    while let Some(piece) = pieces.next()? {
        let code = match (piece, low.take()) {
            (Piece::Dash, Some(low)) if !pieces.rest.is_empty() => {
                let high = match pieces.next()? {
                    Some(Piece::Character(high)) => high,
                    Some(Piece::Dash) => '-'.into(),
                    _ => {
                        return Err(Diagnostic::error(Kind::Syntax, "a range cannot end in a property").label(span, ""));
                    }
                };
                set.ranges.pop();
                set.ranges.push(range(low, high, span)?);
                continue;
            }
            (Piece::Property(class), _) => {
                set.properties = set.properties.union(&class);
                continue;
            }
            (Piece::Dash, _) => '-'.into(),
            (Piece::Character(code), _) => code,
        };
        set.ranges.push((code, code));
        low = Some(code);
    }
    if written.len() == 2 {
        Err(Diagnostic::error(Kind::Syntax, "a set cannot be empty").label(span, ""))
    } else {
        Ok(set)
    }
}

pub(super) fn range(low: u32, high: u32, span: Span) -> Result<(u32, u32), Diagnostic> {
    if low <= high {
        return Ok((low, high));
    }
    let message = format!("the range from U+{low:04X} to U+{high:04X} runs backwards");
    Err(Diagnostic::error(Kind::Syntax, message).label(span, "").help("put the lower character first"))
}

impl<'a> Pieces<'a> {
    fn take(&mut self) -> Option<char> {
        let first = self.rest.chars().next()?;
        self.rest = &self.rest[first.len_utf8()..];
        Some(first)
    }

    fn take_braces(&mut self) -> Option<&'a str> {
        let (inside, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
        self.rest = rest;
        Some(inside)
    }

    fn next(&mut self) -> Result<Option<Piece>, Diagnostic> {
        Ok(match self.take() {
            Some('\\') => Some(self.escape()?),
            Some('-') if self.is_in_set => Some(Piece::Dash),
            other => other.map(|own| Piece::Character(own.into())),
        })
    }

    fn escape(&mut self) -> Result<Piece, Diagnostic> {
        let character = match self.take().unwrap_or('\\') {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\u{8}',
            'f' => '\u{c}',
            'u' => return self.code().map(Piece::Character),
            'p' if self.is_in_set => return self.property().map(Piece::Property),
            'P' if self.is_in_set => return self.property().map(|class| Piece::Property(class.complement())),
            other if other.is_alphanumeric() => {
                let warning = Diagnostic::warning(Kind::OddCharacter, format!("`\\{other}` is no escape of ANTLR"));
                self.warnings.push(warning.label(self.span, format!("so it stands for `{other}`")));
                other
            }
            other => other,
        };
        Ok(Piece::Character(character.into()))
    }

    fn code(&mut self) -> Result<u32, Diagnostic> {
        let digits = self.take_braces().or_else(|| {
            let (digits, rest) = self.rest.split_at_checked(4)?;
            self.rest = rest;
            Some(digits)
        });
        let digits = digits.filter(|digits| digits.chars().all(|digit| digit.is_ascii_hexdigit()));
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        code.filter(|&code| code <= CharClass::TOP).ok_or_else(|| {
            let error = Diagnostic::error(Kind::Syntax, "`\\u` is not followed by the code of a character");
            error.label(self.span, "").help("write four hexadecimal digits, or up to `\\u{10FFFF}` in braces")
        })
    }

    fn property(&mut self) -> Result<CharClass, Diagnostic> {
        let name = self.take_braces().unwrap_or_default();
        property(name).ok_or_else(|| {
            let help = "categories, scripts, blocks and binary properties are known";
            let message = format!("`\\p{{{name}}}` is no Unicode property that Spinney knows");
            Diagnostic::error(Kind::Unsupported, message).label(self.span, "").help(help)
        })
    }
}

/// Unicode's own properties, and those that ANTLR adds.
fn property(name: &str) -> Option<CharClass> {
    let plain = name.to_lowercase().replace(['_', '-'], "");
    let known = unicode::property;
    match plain.trim_start_matches("generalcategory=").trim_start_matches("gc=") {
        "cs" | "surrogate" => Some(CharClass::new([SURROGATES])),
        "alnum" => Some(known("Alphabetic")?.union(&known("Nd")?)),
        "blank" => Some(known("Zs")?.union(&CharClass::of(['\t']))),
        "xdigit" => Some(known("Hex_Digit")?.union(&known("Nd")?)),
        "emojipresentation=emojidefault" => known("Emoji_Presentation"),
        "emojipresentation=textdefault" => Some(known("Emoji")?.difference(&known("Emoji_Presentation")?)),
        "emojipresentation=text" => Some(known("Emoji")?.complement()),
        #[cfg(feature = "blocks")]
        plain => {
            known(name).or_else(|| block(["in", "block=", "blk="].iter().find_map(|mark| plain.strip_prefix(mark))?))
        }
        #[cfg(not(feature = "blocks"))]
        _ => known(name),
    }
}

/// `name` is in lower case, without separators. Each block starts at a multiple of 16.
#[cfg(feature = "blocks")]
fn block(name: &str) -> Option<CharClass> {
    let name = if name == "greek" { "greekandcoptic" } else { name };
    let starts = (0..=CharClass::TOP).step_by(16).filter_map(char::from_u32);
    let blocks = starts.filter_map(|c| unicode_blocks::find_unicode_block(c).filter(|own| own.start() == u32::from(c)));
    let mut named = blocks.filter(|own| own.name().to_lowercase().replace([' ', '-'], "") == name);
    named.next().map(|own| CharClass::new([(own.start(), own.end())]))
}
