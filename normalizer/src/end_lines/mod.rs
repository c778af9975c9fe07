//! The lexical option `line-end`: after a trigger, a line end is the terminator and no layout.
//!
//! The grammar is made to remember whether its last token was a trigger. If so, the place is *armed*: its gap is the
//! line gap, which stops at a line end, and its terminator can be a line end. Symbols are copied for how they start and
//! end. With `line-end: ";" after Id`, and a `!` for armed:
//!
//! ```text
//! Stat  = "return" LAYOUT? Id? LAYOUT? ";"
//!
//! Stat' = "return" LAYOUT? None LAYOUT? ";"  |  "return" LAYOUT? Some! Line? ";"!
//! ```
//!
//! `declared` reads the options, `symbols` makes the line gap and the armed terminator, and `split` the copies.

mod declared;
mod split;
mod symbols;

use spinney_front::ast::LineEnds;
use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::Lexicon;

pub(crate) use self::declared::define_terminator;
use crate::Grammar;

/// What a token is to `line-end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Plain,
    Trigger,
    Terminator,
}

pub(crate) fn run(
    grammar: &mut Grammar,
    options: &[LineEnds],
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    let Some(first) = options.first() else { return Ok(()) };
    let error = |message: &str| Diagnostic::error(Kind::Unsupported, message).label(first.span, "");
    let main = grammar.syntax.layout.filter(|_| grammar.syntax.lexicon == Lexicon::Characters);
    let main = main.ok_or_else(|| error("`line-end` needs a scannerless parser").help("parse without the lexer"))?;
    let line_gap = symbols::add_line_gap(grammar, main).ok_or_else(|| {
        error("the layout has no line end that could become a terminator").help("make `[\\n]` a part of `LAYOUT`")
    })?;
    let roles = declared::roles(grammar, options, diagnostics)?;
    grammar.triggers = roles.ids().filter(|&id| roles[id] == Role::Trigger).collect();
    split::run(grammar, &roles, main, line_gap)
}
