//! Backslash escapes in literals and character classes.

use spinney::internal::CharClass;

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

/// The text of a literal, given with its quotes.
pub(crate) fn unquote(quoted: &str) -> String {
    let mut text = String::new();
    let mut rest = &quoted[1..quoted.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let digits = escaped.bytes().take(3).take_while(u8::is_ascii_digit).count();
        let (escape, after) = escaped.split_at(digits.max(escaped.chars().next().map_or(0, char::len_utf8)));
        text.extend(escaped_code(escape).and_then(char::from_u32));
        rest = after;
    }
    text + rest
}

/// The code of a character of a class. `None` if it is a number beyond Unicode.
pub(crate) fn character(text: &str) -> Option<u32> {
    match text.strip_prefix('\\') {
        Some("TOP") => Some(CharClass::TOP),
        Some("BOT") => Some(0),
        Some("EOF" | "LABEL_START") => Some(CharClass::END),
        Some(escape) => escaped_code(escape),
        None => text.chars().next().map(u32::from),
    }
}

fn escaped_code(escape: &str) -> Option<u32> {
    match escape.chars().next()? {
        '0'..='9' => escape.parse().ok().filter(|&code| code <= CharClass::TOP),
        'n' => Some(10),
        't' => Some(9),
        'r' => Some(13),
        c => Some(c.into()),
    }
}

/// A class that holds all of `\128-\255` was written for bytes, and means every character beyond ASCII.
pub(crate) fn widen(class: CharClass) -> CharClass {
    let for_bytes = class.ranges().iter().any(|&(low, high)| low <= 128 && high >= 255);
    if for_bytes { class.union(&CharClass::new([(128, CharClass::TOP)])) } else { class }
}
