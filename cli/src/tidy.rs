//! Formats the text of a grammar, for the command and for the server.

use std::ops::Range;

use spinney_front::{Shape, tidy};
use spinney_lsp::internal::Preferences;
use spinney_tables::LineColumn;

/// Why a grammar was not formatted.
pub struct Refusal {
    /// It starts with its line and column, if it has a place.
    pub message: String,
    pub is_syntax_error: bool,
}

/// `name` is that of its file, whose suffix tells the dialect.
pub fn grammar(name: &str, text: &str, wanted: Preferences, range: Option<Range<usize>>) -> Result<String, Refusal> {
    let own = Shape::default();
    let shape = Shape {
        indent: wanted.indent.map_or(own.indent, |columns| columns.clamp(1, 64)),
        has_tabs: wanted.has_tabs.unwrap_or(own.has_tabs),
        width: wanted.width.unwrap_or(own.width),
    };
    tidy(name, text, shape, range).map_err(|error| {
        let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let place = error.labels.first().and_then(|(span, _)| body.get(..span.start)).map(LineColumn::after);
        let message = place.map_or(error.message.to_string(), |place| format!("{place}: {}", error.message));
        Refusal { message, is_syntax_error: place.is_some() }
    })
}
