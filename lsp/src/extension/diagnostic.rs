//! A problem that an author's code has found.

use std::ops::Range;
use std::sync::Arc;

use spinney::Spanned;

use crate::document::Document;
use crate::service::{Edit, Fix, Problem, Remark};

/// An error or a warning about a stretch of a document.
///
/// ```
/// use spinney_lsp::Diagnostic;
///
/// let unknown = Diagnostic::error(4..8, "`cont` is not declared").fix("Change to `count`", [(4..8, "count")]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Diagnostic {
    pub(super) span: Range<usize>,
    pub(super) is_error: bool,
    pub(super) message: String,
    code: String,
    notes: Vec<TextAt>,
    fixes: Vec<Offer>,
}

#[derive(Clone, Debug)]
struct TextAt {
    span: Range<usize>,
    text: String,
}

#[derive(Clone, Debug)]
struct Offer {
    title: String,
    replacements: Vec<TextAt>,
}

impl Diagnostic {
    /// An error at a node, a view, a span or a range.
    pub fn error(place: impl Spanned, message: impl Into<String>) -> Self {
        Self {
            span: place.byte_range(),
            is_error: true,
            message: message.into(),
            code: String::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// The same as a warning.
    pub fn warning(place: impl Spanned, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(place, message) }
    }

    /// Names its kind, such as `unknown-variable`.
    pub fn code(self, code: impl Into<String>) -> Self {
        Self { code: code.into(), ..self }
    }

    /// Points to another place in the document.
    pub fn note(mut self, place: impl Spanned, text: impl Into<String>) -> Self {
        self.notes.push(TextAt::new(place, text));
        self
    }

    /// Offers a quick fix, which puts each text in its place. An empty place inserts, and no two may overlap.
    pub fn fix<P: Spanned, T: Into<String>>(
        mut self,
        title: impl Into<String>,
        replacements: impl IntoIterator<Item = (P, T)>,
    ) -> Self {
        let replacements = replacements.into_iter().map(|(place, text)| TextAt::new(place, text)).collect();
        self.fixes.push(Offer { title: title.into(), replacements });
        self
    }

    pub(super) fn into_problem(self, document: &Arc<Document>) -> Problem {
        let remark = |TextAt { span, text }| Remark { place: document.place(span), text };
        let edit = |TextAt { span, text }| Edit { place: document.place(span), text };
        let fix = |Offer { title, replacements }| Fix {
            title,
            is_sure: false,
            edits: replacements.into_iter().map(edit).collect(),
        };
        Problem {
            place: document.place(self.span),
            is_error: self.is_error,
            code: self.code,
            message: self.message,
            remarks: self.notes.into_iter().map(remark).collect(),
            fixes: self.fixes.into_iter().map(fix).collect(),
        }
    }
}

impl TextAt {
    fn new(place: impl Spanned, text: impl Into<String>) -> Self {
        Self { span: place.byte_range(), text: text.into() }
    }
}
