//! `{restarts-column}` and `{lends-column}`, which name a character by the production that starts with it.

use spinney_front::ast;
use spinney_front::{Diagnostic, Kind};

use super::Lowering;

impl Lowering<'_> {
    /// Does nothing for any other attribute.
    pub(super) fn declare_margin(&mut self, written: &ast::Production, attribute: &str) {
        let margin = &mut self.grammar.syntax.margin;
        let character = match attribute {
            "restarts-column" => &mut margin.restart,
            "lends-column" => &mut margin.joiner,
            _ => return,
        };
        let first = written.symbols.first().map(|symbol| &symbol.term).filter(|term| term.is_literal());
        let (message, help) = match first.and_then(ast::Term::text).map(str::as_bytes) {
            Some(&[only]) if !b" \t\r\n".contains(&only) => {
                if *character.get_or_insert(only) == only {
                    return;
                }
                (format!("another character has `{attribute}` already"), "keep one of the two")
            }
            _ => (
                format!("`{attribute}` needs a production that starts with one character in quotes"),
                "write it first, as in `\"\\f\"`; it must be of ASCII, and no space, tab or line end",
            ),
        };
        self.diagnostics.push(Diagnostic::error(Kind::Unsupported, message).label(written.span, "").help(help));
    }
}
