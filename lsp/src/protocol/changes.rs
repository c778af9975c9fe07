//! Applies the editor's changes to a text.

use std::borrow::Cow;

use serde::Deserialize;
use spinney::LineIndex;

use super::client::{Client, Stretch};
use crate::document::Document;

#[derive(Deserialize)]
pub(super) struct TextChange {
    /// None for the whole text.
    range: Option<Stretch>,
    text: String,
}

/// Each change is to the text that the one before has left.
pub(super) fn apply(client: &Client, document: &Document, changes: Vec<TextChange>) -> String {
    let mut text = document.whole.clone();
    let mut lines = Cow::Borrowed(document.lines());
    // Many changes at once come from the last to the first, and the index still holds before this offset.
    let mut intact = usize::MAX;
    for change in changes {
        let Some(Stretch { start, end }) = change.range else {
            text = change.text;
            intact = 0;
            continue;
        };
        let offsets = |lines: &LineIndex| [start, end].map(|position| client.offset_in(lines, position));
        if offsets(&lines).into_iter().any(|offset| offset >= intact) {
            lines = Cow::Owned(LineIndex::new(&text));
        }
        let mut span = offsets(&lines);
        span.sort_unstable();
        text.replace_range(span[0]..span[1], &change.text);
        intact = span[0];
    }
    text
}
