//! A text with the bytes that it was decoded from.
//!
//! Encoding a text again does not give those bytes back: Shift-JIS has both `87 90` and `81 e0` for `≒`. So a change
//! is made in the bytes, and only what it adds is encoded.

use std::ops::Range;

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use spinney::DecodeError;

/// In ISO-2022-JP, these end a run of Japanese characters.
const BACK_TO_ASCII: [&[u8]; 2] = [b"\x1b(B", b"\x1b(J"];

/// A text to put in place of a span of another.
#[derive(Clone, Debug)]
pub struct Change {
    pub span: Range<usize>,
    pub text: String,
}

#[derive(Debug)]
pub struct Encoded {
    bytes: Vec<u8>,
    text: String,
    label: Option<String>,
}

/// Walks through the text and its bytes together.
struct Walk<'a> {
    encoded: &'a Encoded,
    /// None for UTF-8, with or without stray bytes.
    decoder: Option<encoding_rs::Decoder>,
    offset: usize,
    byte: usize,
}

impl Encoded {
    /// Decodes bytes as [`spinney::decode`] does.
    pub fn new(bytes: Vec<u8>, label: Option<&str>) -> Result<Self, DecodeError> {
        let text = spinney::decode(&bytes, label)?.into_text().into_owned();
        Ok(Self { bytes, text, label: label.map(str::to_owned) })
    }

    /// The same for grammars and corpus files, for which the label counts only if they are not UTF-8.
    pub fn unless_utf8(bytes: Vec<u8>, label: Option<&str>) -> Result<Self, DecodeError> {
        let is_sure = spinney::decode(&bytes, None).is_ok_and(|decoded| decoded.warning().is_none());
        Self::new(bytes, label.filter(|_| !is_sure))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes after some changes, which are in the order of the text. None if the encoding cannot hold them.
    pub fn with(&self, changes: &[Change]) -> Option<Vec<u8>> {
        let (declared, mark) = self.declared().unzip();
        let decoder = declared.filter(|&own| own != UTF_8).map(Encoding::new_decoder_without_bom_handling);
        let mut walk = Walk { encoded: self, decoder, offset: 0, byte: mark.unwrap_or(0) };
        let encoding = declared.unwrap_or_else(|| self.guessed());
        let mut bytes = self.bytes[..walk.byte].to_vec();
        let mut text = String::new();
        for change in changes {
            text.push_str(&self.text[walk.offset..change.span.start]);
            text.push_str(&change.text);
            bytes.extend(walk.bytes_up_to(change.span.start)?);
            bytes.extend(encode(&change.text, encoding));
            walk.bytes_up_to(change.span.end)?;
        }
        text.push_str(&self.text[walk.offset..]);
        bytes.extend(&self.bytes[walk.byte..]);
        let is_right = spinney::decode(&bytes, self.label.as_deref()).is_ok_and(|decoded| decoded.text() == text);
        is_right.then_some(bytes)
    }

    /// The encoding that the byte-order mark or the label names, and the length of that mark.
    fn declared(&self) -> Option<(&'static Encoding, usize)> {
        let named = || Some((Encoding::for_label(self.label.as_ref()?.as_bytes())?, 0));
        Encoding::for_bom(&self.bytes).or_else(named)
    }

    /// That of most of the characters beyond ASCII.
    fn guessed(&self) -> &'static Encoding {
        let strays: usize = self.bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        let beyond_ascii = self.text.chars().filter(|character| !character.is_ascii()).count();
        if 2 * strays > beyond_ascii { WINDOWS_1252 } else { UTF_8 }
    }
}

impl<'a> Walk<'a> {
    /// Moves on to an offset of the text, and returns the bytes on the way. None if the bytes have no such place.
    fn bytes_up_to(&mut self, offset: usize) -> Option<&'a [u8]> {
        let start = self.byte;
        while self.offset < offset {
            self.step()?;
        }
        (self.offset == offset).then(|| &self.encoded.bytes[start..self.byte])
    }

    /// Passes a character of UTF-8, or one byte of another encoding.
    fn step(&mut self) -> Option<()> {
        let rest = &self.encoded.bytes[self.byte..];
        let mut buffer = [0; 16];
        let Some(decoder) = &mut self.decoder else {
            let character = self.encoded.text[self.offset..].chars().next()?;
            let is_stray = !rest.starts_with(character.encode_utf8(&mut buffer).as_bytes());
            self.offset += character.len_utf8();
            self.byte += if is_stray { 1 } else { character.len_utf8() };
            return Some(());
        };
        // White space can only be put in after the switch back, so that counts as part of the character before it.
        let has_switches = decoder.encoding() == ISO_2022_JP;
        let switch = BACK_TO_ASCII.iter().find(|switch| has_switches && rest.get(1..4) == Some(**switch));
        let piece = rest.get(..1 + switch.map_or(0, |switch| switch.len()))?;
        let (_, _, written) = decoder.decode_to_utf8_without_replacement(piece, &mut buffer, false);
        self.offset += written;
        self.byte += piece.len();
        Some(())
    }
}

/// A character that the encoding lacks becomes other text, which [`Encoded::with`] then notices.
fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Puts a text in place of the first `=`.
    fn changed(bytes: &[u8], label: Option<&str>, text: &str) -> Option<Vec<u8>> {
        let encoded = Encoded::new(bytes.to_vec(), label).unwrap();
        let at = encoded.text().find('=').unwrap();
        encoded.with(&[Change { span: at..at + 1, text: text.to_owned() }])
    }

    #[test]
    fn characters_with_two_spellings_keep_theirs() {
        let spellings: [(&str, &[u8]); 6] = [
            ("shift_jis", b"\x87\x90\xed\x40"),
            ("euc-jp", b"\x8f\xb0\xa1\xad\xf0"),
            ("big5", b"\xa2\xcc\x88\x62"),
            ("gbk", b"\xa2\xe3\x81\x30\x81\x30"),
            ("gb18030", b"\x80\xa3\xa0"),
            ("iso-2022-jp", b"\x1b$@\x30\x21\x1b(J"),
        ];
        for (label, own) in spellings {
            let expected = [own, b" = ", own].concat();
            assert_eq!(changed(&[own, b"=", own].concat(), Some(label), " = "), Some(expected), "{label}");
        }
    }

    #[test]
    fn new_text_is_in_the_encoding_of_the_old() {
        let cases: [(&[u8], &[u8]); 6] = [
            (b"a=b", b"a\xc3\xa9b"),
            (b"\xef\xbb\xbfa=b", b"\xef\xbb\xbfa\xc3\xa9b"),
            (b"\xe0=\xe0", b"\xe0\xe9\xe0"),
            (b"\xc3\xa0\xc3\xa0 \xe0=b", b"\xc3\xa0\xc3\xa0 \xe0\xc3\xa9b"),
            (b"\xff\xfe\x3d\xd8\x00\xde=\0b\0", b"\xff\xfe\x3d\xd8\x00\xde\xe9\0b\0"),
            (b"\xfe\xff\0a\0=\0b", b"\xfe\xff\0a\0\xe9\0b"),
        ];
        for (old, new) in cases {
            assert_eq!(changed(old, None, "é").as_deref(), Some(new));
        }
    }

    #[test]
    fn what_the_encoding_cannot_hold_is_refused() {
        assert_eq!(changed(b"\xe0=", None, "λ"), None);
        assert_eq!(changed(b"a=", Some("shift_jis"), "é"), None);
    }
}
