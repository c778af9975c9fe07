//! Finds what the formatter has changed, so that all other bytes can stay in their encoding.

use spinney::internal::is_blank;
use spinney_tables::shared_length;
use spinney_workbench::internal::Change;

/// What makes one text of another that has other white space, and may lack some terminators.
pub fn between(old: &str, mut new: &str) -> Vec<Change> {
    let mut changes = Vec::new();
    let mut rest = old;
    while rest != new {
        let shared = shared_length(rest.chars(), new.chars());
        rest = &rest[shared..];
        new = &new[shared..];
        let [mut from, mut to] = [rest, new].map(|text| &text[..text.find(|c| !is_blank(c)).unwrap_or(text.len())]);
        if from.is_empty() && to.is_empty() {
            match rest.chars().next() {
                Some(dropped) => from = &rest[..dropped.len_utf8()],
                None => to = new,
            }
        }
        let kept = shared_length(from.chars().rev(), to.chars().rev());
        let start = old.len() - rest.len();
        changes.push(Change { span: start..start + from.len() - kept, text: to[..to.len() - kept].to_owned() });
        rest = &rest[from.len()..];
        new = &new[to.len()..];
    }
    changes
}
