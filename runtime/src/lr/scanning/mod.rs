//! Finds the terminals that a state can use at a position.
//!
//! Later layers see an `input`, which is `text` or tokens. Text runs the machine's scanner, and leaves to the matcher
//! of the normal form what is too deep for that. The generated `lexer` and that with `modes` use the scanner too,
//! ahead of the parse.

pub(super) mod input;
pub(super) mod lexer;
pub(super) mod modes;
pub(super) mod text;

use self::input::{Input, Tokens};
use self::text::Text;
use crate::error::Stop;
use crate::tokens::Source;

/// Lets some work read a source. For recovery, scans that run on and on are cut short.
pub(super) fn read<T>(
    source: Source<'_>,
    is_for_recovery: bool,
    work: impl FnOnce(&mut dyn Input) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let mut text = if is_for_recovery { Text::for_recovery(source.text) } else { Text::new(source.text) };
    let mut tokens = source.tokens.map(|window| Tokens { window, text: source.text });
    let result = work(tokens.as_mut().map_or(&mut text, |tokens| tokens as &mut dyn Input));
    text.confirm(result)
}
