//! Sketches plain BNF. A word that starts a rule is a sort, wherever it stands, and any other is a literal.

use std::collections::BTreeSet;

use spinney_tables::Notation;

use super::{Mention, Name, Role, Sketch, Usage};

pub(super) fn sketch(text: &str) -> Sketch {
    let sorts: BTreeSet<&str> = text.lines().filter_map(|line| Some(line.split_once("->")?.0.trim())).collect();
    let mut sketch = Sketch::empty(Notation::Sdf2);
    // Spaces in place of the marks keep every offset.
    let words = text.replace("->", "  ").replace('|', " ");
    let mut end = 0;
    for word in words.split_whitespace() {
        let start = words.len() - words[end..].trim_start().len();
        end = start + word.len();
        let mut mention = Mention::new(Name::Sort(word.to_owned()), start..end, Usage::Use);
        if text[end..].trim_start().starts_with("->") {
            mention.usage = Usage::Definition;
            mention.item.end += text[end..].lines().next().map_or(0, str::len);
        }
        if sorts.contains(word) { sketch.mention(mention) } else { sketch.mark(start..end, Role::Literal) }
    }
    sketch.reach(end);
    sketch
}
