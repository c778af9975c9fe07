//! A remedy as an edit of the grammar's text, for an editor to offer.

use spinney_compiler::{Amendment, Analysis, Purpose};
use spinney_front::{FileId, Fix, Span};

use super::fix::{Declaration, apply, insertions};
use super::trials::Proposal;

/// None if it is an option and no text, if it belongs in a dependency, or if the text that it gives has an error.
pub(super) fn of(analysis: &Analysis, proposal: &Proposal, is_sure: bool) -> Option<Fix> {
    let (span, text) = match &proposal.amendment {
        Amendment::Declare { .. } => {
            let own = insertions(analysis, &[Declaration::of(proposal.amendment.clone())?]);
            let span = Span { file: FileId(0), start: own.first()?.offset, end: own.last()?.offset };
            (span, apply(&own, &analysis.top_file().text, span.start..span.end))
        }
        Amendment::Attach { production, written, .. } => attachment(analysis, *production, written),
        Amendment::CompletePriorities => return None,
    };
    let source = &analysis.sources[span.file];
    let edited = [&source.text[..span.start], &text, &source.text[span.end..]].concat();
    let is_good = !source.is_dependency && analysis.with_text(span.file, &edited, Purpose::Parsing).is_some();
    is_good.then(|| Fix { title: proposal.action.clone(), is_sure, span, text })
}

/// Only a production's attributes can end it with a brace.
fn attachment(analysis: &Analysis, production: Span, attribute: &str) -> (Span, String) {
    let own = &analysis.sources[production.file].text[production.start..production.end];
    let (length, text) = match own.strip_suffix('}').map(str::trim_end) {
        Some(open) if open.ends_with('{') => (open.len(), attribute.to_owned()),
        // A comment may end the line before the brace.
        Some(open) if own[open.len()..].contains('\n') => (own.len() - 1, format!(", {attribute}")),
        Some(open) => (open.len(), format!(", {attribute}")),
        None => (own.len(), format!(" {{{attribute}}}")),
    };
    let end = production.start + length;
    (Span { start: end, end, ..production }, text)
}
