//! Changes the files that users wrote, and nothing about them but what was meant.
//!
//! - `encoded` makes changes to a text in the bytes that it was decoded from;
//! - `overwrite` puts new bytes into a file, which keeps all else that it has.

mod encoded;
mod overwrite;

pub use self::encoded::{Change, Encoded};
pub use self::overwrite::overwrite;

/// How lines that are added to a text are to end.
pub fn line_end_of(text: &str) -> &'static str {
    ["\r\n", "\n", "\r"].into_iter().find(|ending| text.contains(ending)).unwrap_or("\n")
}
