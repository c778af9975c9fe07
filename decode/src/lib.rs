//! Internal to Spinney; use `spinney::decode`. Nothing here is promised to stay.
//!
//! Bytes, as people save them, go in, and text comes out. The runtime reads inputs so, and the front-end grammars.

#![doc(hidden)]
#![no_std]

extern crate alloc;

use alloc::borrow::Cow;
use alloc::string::String;

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use spinney_tables::LineColumn;

/// `spinney::decode` has the rules. An error is its message.
pub fn decode<'bytes>(bytes: &'bytes [u8], label: Option<&str>) -> Result<Decoded<'bytes>, String> {
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| alloc::format!("`{label}` is no known encoding"))
    });
    let named = named.transpose()?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err("the text is UTF-32, which is not supported; save it as UTF-8".into());
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or(named.map(|encoding| (encoding, 0))) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text.map(|text| Decoded { text, warning: None }).ok_or_else(|| malformed(encoding, &bytes[mark..]));
    }
    if let Some(encoding) = unmarked_utf16(bytes) {
        let name = encoding.name();
        return Err(alloc::format!("the text looks like {name} without a byte-order mark; name its encoding"));
    }
    Ok(core::str::from_utf8(bytes).map_or_else(|_| mixed(bytes), |text| Decoded { text: text.into(), warning: None }))
}

/// Reads bytes that are not all UTF-8.
fn mixed(bytes: &[u8]) -> Decoded<'_> {
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let sequences = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().bytes()).filter(|&byte| byte >= 0xc0).count();
    let may_be_all_legacy = strays >= sequences;
    let mut reading = Mixed { bytes, text: String::with_capacity(bytes.len()), at: 0, first_stray: None, strays: 0 };
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if may_be_all_legacy && reading.is_accident(character) {
                reading.push_strays(character.len_utf8());
            } else {
                reading.text.push(character);
                reading.at += character.len_utf8();
            }
        }
        reading.push_strays(chunk.invalid().len());
    }
    let warning = reading.first_stray.map(|(at, position)| {
        let which =
            if reading.strays == 1 { "it".into() } else { alloc::format!("it and {} more", reading.strays - 1) };
        alloc::format!(
            "{position}: byte 0x{:02X} at offset {at} is not UTF-8; reading {which} as Windows-1252",
            bytes[at]
        )
    });
    Decoded { text: reading.text.into(), warning }
}

struct Mixed<'bytes> {
    bytes: &'bytes [u8],
    /// What the bytes before `at` have become.
    text: String,
    at: usize,
    /// Its offset in the bytes, and its place in the text.
    first_stray: Option<(usize, LineColumn)>,
    strays: usize,
}

impl Mixed<'_> {
    fn push_strays(&mut self, count: usize) {
        if count > 0 && self.first_stray.is_none() {
            self.first_stray = Some((self.at, LineColumn::after(&self.text)));
        }
        self.text.push_str(&WINDOWS_1252.decode_without_bom_handling(&self.bytes[self.at..self.at + count]).0);
        self.at += count;
        self.strays += count;
    }

    /// Whether the next character is UTF-8 only by accident. In Windows-1252, the `ß“` that ends `„groß“` is the two bytes
    /// of a letter of N'Ko: an accented letter at the end of a word, and closing punctuation.
    fn is_accident(&self, character: char) -> bool {
        // … ‘ ’ “ ” – — ™ ›, a no-break space, ® and ».
        const CLOSING: &[u8] = b"\x85\x91\x92\x93\x94\x96\x97\x99\x9b\xa0\xae\xbb";
        // These do stand after ASCII letters: Latin letters and their accents, punctuation and symbols.
        let is_likely = matches!(character, '\0'..='\u{17f}' | '\u{300}'..='\u{36f}' | '\u{1e00}'..='\u{2bff}');
        !is_likely
            && self.text.ends_with(char::is_alphabetic)
            && self.bytes[self.at.saturating_sub(1)].is_ascii()
            && self.bytes[self.at + 1..self.at + character.len_utf8()].iter().all(|byte| CLOSING.contains(byte))
    }
}

/// Every other byte of the first eight is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| bytes.len() >= 8 && (0..8).all(|at| (bytes[at] == 0) == (at % 2 == parity));
    zeros(1).then_some(UTF_16LE).or(zeros(0).then_some(UTF_16BE))
}

fn malformed(encoding: &'static Encoding, bytes: &[u8]) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut good = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut good, true);
    let back = if let DecoderResult::Malformed(bad, after) = result { usize::from(bad + after) } else { 0 };
    let byte = bytes.get(read.saturating_sub(back)).copied().unwrap_or_default();
    alloc::format!("{}: byte 0x{byte:02X} is not valid {}", LineColumn::after(&good), encoding.name())
}

/// The result of [`decode`].
#[derive(Clone, Debug)]
pub struct Decoded<'bytes> {
    /// It borrows the bytes if they were UTF-8.
    pub text: Cow<'bytes, str>,
    /// A message, if the encoding was a guess.
    pub warning: Option<String>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(parts: &[&[u8]]) -> String {
        decode(&parts.concat(), None).unwrap().text.into()
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_alone() {
        let bytes = ["Müller 語\n😀 Erd".as_bytes(), b"\xf6s, \x93", "Hồ λ".as_bytes()].concat();
        let decoded = decode(&bytes, None).unwrap();
        assert_eq!(decoded.text, "Müller 語\n😀 Erdös, “Hồ λ");
        let warning = "2:6: byte 0xF6 at offset 20 is not UTF-8; reading it and 1 more as Windows-1252";
        assert_eq!(decoded.warning.as_deref(), Some(warning));
    }

    #[test]
    fn one_good_character_is_kept_among_many_strays() {
        assert_eq!(text(&[b"\xe9t\xe9 \xe0 ", "Kraków".as_bytes(), b" \xe2\x82"]), "été à Kraków â‚");
    }

    #[test]
    fn windows_1252_is_not_taken_for_utf_8_by_accident() {
        assert_eq!(text(&[b"\x84gro\xdf\x93, \xab\xa0caf\xe9\xa0\xbb"]), "„groß“, «\u{a0}café\u{a0}»");
        assert_eq!(text(&["é é kɔ".as_bytes(), b"\xe9"]), "é é kɔé");
    }
}
