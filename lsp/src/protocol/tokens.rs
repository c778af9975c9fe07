//! Colours, as the protocol's semantic tokens.

use std::ops::Range;

use super::client::{Client, Position};
use crate::document::Document;
use crate::service::Coloured;

/// Five numbers for each line of each stretch that reaches into `window`, each place counted from the one before.
pub(super) fn encode(client: &Client, document: &Document, colours: &[Coloured], window: &Range<usize>) -> Vec<usize> {
    let mut data = Vec::new();
    let mut last = Position { line: 0, character: 0 };
    for Coloured { span, colour } in
        colours.iter().filter(|own| own.span.start < window.end && window.start < own.span.end)
    {
        let mut offset = span.start;
        for line in document.text()[span.clone()].split(['\n', '\r']) {
            let start = client.position(document, offset);
            let length = client.position(document, offset + line.len()).character - start.character;
            offset += line.len() + 1;
            if length > 0 {
                let column = start.character - if start.line == last.line { last.character } else { 0 };
                data.extend([start.line - last.line, column, length, *colour as usize, 0]);
                last = start;
            }
        }
    }
    data
}
