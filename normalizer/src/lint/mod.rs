//! Warnings about grammars that compile, and probably do not mean what they say.

mod endless;
mod rejects;
mod sorts;
mod traps;

use std::collections::BTreeSet;

use spinney_front::ast::Sections;
use spinney_front::{Diagnostics, Fix, Sources, Span};
use spinney_tables::{IdVec, SymbolId};

pub use self::endless::endless_tokens;
use crate::{Grammar, reachable};

/// Suggestions take time in proportion to the grammar, so only the first few warnings get one.
pub(crate) const MOST_SUGGESTIONS: usize = 100;

struct Linter<'a> {
    grammar: &'a Grammar,
    files: &'a Sources,
    used: IdVec<SymbolId, bool>,
    diagnostics: &'a mut Diagnostics,
}

pub(crate) fn run(
    grammar: &Grammar,
    sections: &Sections,
    files: &Sources,
    roots: &[SymbolId],
    diagnostics: &mut Diagnostics,
) {
    let mut linter = Linter { grammar, files, used: reachable(&grammar.syntax, roots.iter().copied()), diagnostics };
    linter.check_traps(sections);
    linter.check_definitions(sections);
    linter.check_reachability(sections);
    linter.check_cycles();
    linter.check_rejects();
    linter.check_circular_rejects();
    linter.check_endless_tokens();
}

/// Tells whether a place has had no warning yet. One slip in a parameterised nonterminal shows in all its instances.
fn once_a_place<T: Ord>() -> impl FnMut(Option<T>) -> bool {
    let mut seen = BTreeSet::new();
    move |place| place.is_none_or(|place| seen.insert(place))
}

/// Puts another name in place of one that a span has just once.
fn respelling(files: &Sources, span: Span, name: &str, other: &str) -> Option<Fix> {
    let mut matches = files[span.file].text[span.start..span.end].match_indices(name);
    let (offset, _) = matches.next().filter(|_| matches.next().is_none())?;
    let start = span.start + offset;
    let span = Span { start, end: start + name.len(), ..span };
    Some(Fix { title: format!("write `{other}`"), is_sure: false, span, text: other.to_owned() })
}

/// The candidate that `name` is most likely a slip for.
pub fn closest(name: &str, candidates: impl Iterator<Item = String>) -> Option<String> {
    let most = (name.chars().count() / 3).clamp(1, 4);
    let plausible = candidates
        .filter(|candidate| candidate != name && candidate.len().abs_diff(name.len()) <= 4 && name.len() < 200);
    let scored =
        plausible.map(|candidate| (strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase()), candidate));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, candidate)| candidate)
}
