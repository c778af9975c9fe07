//! Bytes, as people save them, to text.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Position;

/// Decodes a file.
///
/// A byte-order mark chooses UTF-8 or UTF-16 and is dropped. Without one, `label` chooses the encoding: it is a name
/// that web browsers know, such as `latin2` or `shift_jis`. Without either, the bytes are UTF-8 if they can be and
/// Windows-1252 if not, and the result has a [warning](Decoded::warning).
///
/// ```
/// let decoded = spinney::decode(b"caf\xe9", None)?;
/// assert_eq!(decoded.text(), "café");
/// assert!(decoded.warning().unwrap().contains("0xE9"));
/// # Ok::<(), spinney::DecodeError>(())
/// ```
///
/// # Errors
/// The label is unknown, or the bytes are malformed in an encoding that the mark or the label chose.
pub fn decode<'bytes>(bytes: &'bytes [u8], label: Option<&str>) -> Result<Decoded<'bytes>, DecodeError> {
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| DecodeError(alloc::format!("`{label}` is no known encoding")))
    });
    let named = named.transpose()?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError("the text is UTF-32, which is not supported; save it as UTF-8".into()));
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or(named.map(|encoding| (encoding, 0))) {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text.map(|text| Decoded { text, warning: None }).ok_or_else(|| malformed(encoding, &bytes[mark..]));
    }
    if let Some(encoding) = unmarked_utf16(bytes) {
        let name = encoding.name();
        return Err(DecodeError(alloc::format!(
            "the text looks like {name} without a byte-order mark; name its encoding"
        )));
    }
    match core::str::from_utf8(bytes) {
        Ok(text) => Ok(Decoded { text: text.into(), warning: None }),
        Err(error) => {
            let at = error.valid_up_to();
            let position = Position::of(&UTF_8.decode_without_bom_handling(&bytes[..at]).0, at);
            let warning = alloc::format!(
                "{position}: byte 0x{:02X} at offset {at} is not UTF-8; reading the text as Windows-1252",
                bytes[at]
            );
            Ok(Decoded { text: WINDOWS_1252.decode_without_bom_handling(bytes).0, warning: Some(warning) })
        }
    }
}

/// Every other byte of the first eight is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity| bytes.len() >= 8 && (0..8).all(|at| (bytes[at] == 0) == (at % 2 == parity));
    zeros(1).then_some(UTF_16LE).or(zeros(0).then_some(UTF_16BE))
}

fn malformed(encoding: &'static Encoding, bytes: &[u8]) -> DecodeError {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut good = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut good, true);
    let back = if let DecoderResult::Malformed(bad, after) = result { usize::from(bad + after) } else { 0 };
    let byte = bytes.get(read.saturating_sub(back)).copied().unwrap_or_default();
    DecodeError(alloc::format!(
        "{}: byte 0x{byte:02X} is not valid {}",
        Position::of(&good, good.len()),
        encoding.name()
    ))
}

/// The result of [`decode`].
#[derive(Clone, Debug)]
pub struct Decoded<'bytes> {
    text: Cow<'bytes, str>,
    warning: Option<String>,
}

impl<'bytes> Decoded<'bytes> {
    /// The text. Spans of a parse are offsets into it, not into the bytes.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, which still borrows the bytes if they were UTF-8.
    pub fn into_text(self) -> Cow<'bytes, str> {
        self.text
    }

    /// If the encoding was a guess: a message with the line, column and value of the first byte that is not UTF-8.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

/// Why bytes could not be decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError(String);

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for DecodeError {}
