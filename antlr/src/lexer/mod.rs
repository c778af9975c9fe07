//! Builds the lexer.
//!
//! `characters` says what sets and literals match, `commands` what comes of a match, and `recursion` refuses rules that
//! never start. `network` then joins the rules, and `scanners` makes finite automata of that.

mod characters;
mod commands;
mod network;
mod recursion;
mod scanners;

use spinney_front::Diagnostic;
use spinney_tables::Lexer;

pub(crate) use self::characters::Characters;
use crate::book::Book;
use crate::vocabulary::Vocabulary;

pub(crate) fn build(book: &Book<'_>, vocabulary: &Vocabulary<'_>) -> Result<Lexer, Diagnostic> {
    recursion::check(book)?;
    let (mut lexer, owners) = network::build(book, vocabulary)?;
    scanners::add(&mut lexer, &owners);
    lexer.guises = vocabulary.guises();
    Ok(lexer)
}
