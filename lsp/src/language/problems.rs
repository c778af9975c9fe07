//! A parser's errors, as an editor shows them.

use std::sync::Arc;

use spinney::{AmbiguityError, Error, SyntaxError};

use crate::document::Document;
use crate::service::{Problem, Remark};

/// Who reads the messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Audience {
    /// Those who write in the language, and have never seen its grammar.
    Users,
    Author,
}

/// A limit comes last, after the errors that were found before it.
pub(super) fn of(document: &Arc<Document>, errors: &[Error], audience: Audience) -> Vec<Problem> {
    let mut problems: Vec<Problem> = errors.iter().map(|error| of_one(document, error, audience)).collect();
    if let ([.., Error::Limit(error)], [.., last, limit]) = (errors, &mut problems[..]) {
        let message = format!("errors after this one are not shown: {error}");
        *limit = Problem::error(last.place.clone(), "limit", message);
    }
    problems
}

fn of_one(document: &Arc<Document>, error: &Error, audience: Audience) -> Problem {
    match error {
        Error::Syntax(error) => syntax(document, error, audience),
        Error::Ambiguity(error) => ambiguity(document, error, audience),
        Error::Limit(_) => Problem::error(document.place(0..0), "limit", format!("the text was not checked: {error}")),
        _ => Problem::error(document.place(0..0), "grammar", error.to_string()),
    }
}

fn syntax(document: &Arc<Document>, error: &SyntaxError, audience: Audience) -> Problem {
    let mut message = error.message();
    message.extend(error.cause().filter(|_| audience == Audience::Author).map(|cause| format!("\nnote: {cause}")));
    // The end of the input may lie on an empty line, which editors do not show.
    let end = document.text().trim_end().len();
    let span = if error.found().is_none() { end..end } else { error.span() };
    let remark = |offset: usize, text: String| Remark { place: document.place(offset..offset), text };
    let gap = error.missing().map(|(literal, at)| remark(at.offset(), format!("{literal} may be missing here")));
    let opened = error.opened_at().map(|at| remark(at.offset(), "this is still open".to_owned()));
    let remarks = gap.into_iter().chain(opened).filter(|remark| remark.place.span.start != span.start).collect();
    Problem { remarks, ..Problem::error(document.place(span), "syntax", message) }
}

fn ambiguity(document: &Arc<Document>, error: &AmbiguityError, audience: Audience) -> Problem {
    let mut message = format!("this {} is ambiguous", if audience == Audience::Author { error.sort() } else { "text" });
    for (number, (reading, production)) in (1..).zip(error.readings().into_iter().zip(error.productions())) {
        message += &format!("\nreading {number}: {reading}");
        message.extend((audience == Audience::Author).then(|| format!("\n  by {production}")));
    }
    Problem::error(document.place(error.span()), "ambiguous", message)
}
