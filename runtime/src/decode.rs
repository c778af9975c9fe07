//! Bytes, as people save them, to text.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;

/// Decodes a file.
///
/// A byte-order mark chooses UTF-8 or UTF-16 and is dropped. Without one, `label` chooses the encoding: it is a name
/// that web browsers know, such as `latin2` or `shift_jis`. Without either, what is plainly UTF-8 is read as that, and
/// any other byte as Windows-1252, with a [warning](Decoded::warning).
///
/// ```
/// let decoded = spinney::decode(b"na\xc3\xafve caf\xe9", None)?;
/// assert_eq!(decoded.text(), "naïve café");
/// assert!(decoded.warning().unwrap().contains("0xE9"));
/// # Ok::<(), spinney::DecodeError>(())
/// ```
///
/// # Errors
/// The label is unknown, or the bytes are malformed in an encoding that the mark or the label chose.
pub fn decode<'bytes>(bytes: &'bytes [u8], label: Option<&str>) -> Result<Decoded<'bytes>, DecodeError> {
    let spinney_decode::Decoded { text, warning } = spinney_decode::decode(bytes, label).map_err(DecodeError)?;
    Ok(Decoded { text, warning })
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
