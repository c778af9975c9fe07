//! What a grammar says of how columns count, beyond the usual.

use crate::stored::stored;

/// Two characters of ASCII that bear on indentation. Python has both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Margin {
    /// After it, columns count from 1 again: a form feed.
    pub restart: Option<u8>,
    /// If an indented line has only this, the next line's first token is in its column: a backslash.
    pub joiner: Option<u8>,
}
stored! { struct Margin { restart, joiner } }
