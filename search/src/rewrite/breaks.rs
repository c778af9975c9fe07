//! Keeps one item a line in the brackets of a replacement, if the match had its items so.
//!
//! ```text
//! f(                  f($A, $B)          g(
//!     a,                 to                  b,
//!     b,           g($B, $A, None)           a,
//! )                                          None,
//!                                        )
//! ```

use super::template::{Element, Part};

const PAIRS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

/// The layout of a pair of brackets whose items have lines of their own.
#[derive(Clone, Copy)]
pub(super) struct Breaks<'a> {
    /// A line end, and the indentation of an item.
    pub before_item: &'a str,
    /// A comma after the last item, if there was one.
    pub spare: &'a str,
    pub before_close: &'a str,
}

/// What a match says of the layout of its replacement.
pub(super) trait Model<'a> {
    /// Of its first pair of these brackets that has a line end after the one and before the other.
    fn breaks(&self, pair: [&str; 2]) -> Option<Breaks<'a>>;

    fn starts_line(&self, hole: usize) -> bool;
}

/// A bracket of the replacement that is open.
struct Open<'a> {
    pair: [&'static str; 2],
    /// The parts that start an item.
    items: Vec<usize>,
    /// Those of the match, if a hole right in this bracket started a line there.
    breaks: Option<Breaks<'a>>,
}

/// For each part, the layout before it, if the match decides that.
pub(super) fn gaps<'a>(parts: &[Part], model: &dyn Model<'a>) -> Vec<Vec<&'a str>> {
    let mut gaps = vec![Vec::new(); parts.len()];
    let mut open: Vec<Open<'a>> = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        match (&part.element, open.last_mut()) {
            (Element::Hole(name, _), Some(last)) if model.starts_line(*name) => last.breaks = model.breaks(last.pair),
            (Element::Token(text, _), Some(last)) if text == "," => last.items.push(index + 1),
            (Element::Token(text, _), Some(last)) if text == last.pair[1] => {
                if let Some(Open { items, breaks: Some(breaks), .. }) = open.pop() {
                    items.iter().for_each(|&item| gaps[item] = vec![breaks.before_item]);
                    let spare = if items.contains(&index) { "" } else { breaks.spare };
                    gaps[index] = vec![spare, breaks.before_close];
                }
            }
            (Element::Token(text, _), _) => {
                let pair = PAIRS.into_iter().find(|pair| pair[0] == text);
                open.extend(pair.map(|pair| Open { pair, items: vec![index + 1], breaks: None }));
            }
            (Element::Hole(..), _) => {}
        }
    }
    gaps
}
