//! Text to bytes, in the encoding that some other bytes had.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// `text` differs only in white space from `original`, which is what `bytes` decode to under `label`.
///
/// Returns `None` unless the result decodes to `text`.
pub fn reencode(text: &str, bytes: &[u8], original: &str, label: Option<&str>) -> Option<Vec<u8>> {
    let named = label.and_then(|label| Encoding::for_label(label.as_bytes())).map(|encoding| (encoding, 0));
    let result = match Encoding::for_bom(bytes).or(named) {
        Some((encoding, mark)) => [&bytes[..mark], &encode(text, encoding)].concat(),
        None if bytes == original.as_bytes() => text.into(),
        None => with_strays(text, bytes, original),
    };
    spinney::decode(&result, label).is_ok_and(|decoded| decoded.text() == text).then_some(result)
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into()
    }
}

/// For a mixture of UTF-8 and stray bytes: gives each character beyond ASCII the bytes that it had.
fn with_strays(text: &str, mut bytes: &[u8], original: &str) -> Vec<u8> {
    let mut spellings = original.chars().map(|character| {
        let is_utf8 = bytes.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes());
        (character, bytes.split_off(..if is_utf8 { character.len_utf8() } else { 1 }).unwrap_or_default())
    });
    let mut result = Vec::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii() {
            result.push(character as u8);
        } else {
            result.extend(spellings.find(|&(own, _)| own == character).map_or(&[][..], |(_, spelling)| spelling));
        }
    }
    result
}
