//! What a grammar says of how columns count, beyond the usual.

use serde::{Deserialize, Serialize};

/// Two characters of ASCII that bear on indentation. Python has both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Margin {
    /// After it, columns count from 1 again: a form feed.
    pub restart: Option<u8>,
    /// If an indented line has only this, the next line's first token is in its column: a backslash.
    pub joiner: Option<u8>,
}
