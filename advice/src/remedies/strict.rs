//! Sentences that SDF2's priorities refuse though they have no other reading. Complete priorities accept just those, so
//! the probes are made with a copy of the grammar that has them.

use std::collections::BTreeSet;

use fastrand::Rng;
use spinney::Parser;
use spinney_compiler::{Amendment, Analysis};
use spinney_front::{Diagnostic, Kind};
use spinney_normalizer::Grammar;
use spinney_normalizer::sentences::{Nesting, Paths, Sentences};
use spinney_tables::{Origin, Production};

use super::phrases::{USE_COMPLETE, has_strict_priorities};
use super::sample::Sample;
use crate::flaws::{Outliner, shown};

const PROBES: usize = 2000;
/// The most sentences that are shown besides the first.
const OTHERS: usize = 3;

pub(super) fn warning(analysis: &Analysis, parser: &Parser, sample: &Sample) -> Option<Diagnostic> {
    let is_allowed = !analysis.shows(&Diagnostic::warning(Kind::StrictPriority, ""));
    if is_allowed || !has_strict_priorities(&analysis.normal.syntax) {
        return None;
    }
    let copy = analysis.amended(&Amendment::CompletePriorities)?;
    let own = Outliner::new(parser.clone());
    let complete = Outliner::new(copy.parser().ok()?);
    let sentences = Sentences::new(&copy.normal.syntax);
    let mut paths = Paths::new(&sentences, copy.normal.syntax.entries[0].symbol);
    let mut refused = Vec::new();
    for nesting in suspects(&analysis.normal, &copy.normal, &mut paths) {
        let Some(text) = paths.nesting(nesting) else { continue };
        if own.forest(&text).is_none() && complete.read(&text).is_some_and(|readings| !readings.is_ambiguous()) {
            refused.push((word(&copy.normal, nesting, &text), text));
        }
    }
    refused.retain(|(warning, _)| analysis.shows(warning));
    refused.sort_by(|(_, a), (_, b)| (a.len(), a).cmp(&(b.len(), b)));
    refused.dedup_by(|(_, a), (_, b)| a == b);
    let others: Vec<String> = refused.iter().skip(1).take(OTHERS).map(|(_, text)| shown(text)).collect();
    let rest = if refused.len() > OTHERS + 1 { ", and more" } else { "" };
    let (mut warning, _) = refused.into_iter().next()?;
    if !others.is_empty() {
        warning = warning.note(format!("priorities also refuse {}{rest}", others.join(", ")));
    }
    Some(warning.help(if sample.is_kept_by(&complete) {
        format!("to accept such texts, {USE_COMPLETE}\n{} other texts keep their trees under it", sample.len())
    } else {
        "complete priorities accept it, but change the trees of other texts; see docs/recipes.md#operators".to_owned()
    }))
}

/// The nestings that the copy allows, of productions that the grammar's priorities speak of.
fn suspects(grammar: &Grammar, copy: &Grammar, paths: &mut Paths<'_>) -> Vec<Nesting> {
    let banned: BTreeSet<Origin> = grammar.syntax.filters.iter().flatten().copied().collect();
    let is_choosy = |production: &&Production| {
        !production.filters.is_empty() || production.symbols.iter().any(|&own| grammar.symbols[own].original != own)
    };
    let choosy: BTreeSet<Origin> = grammar.syntax.productions.iter().filter(is_choosy).map(|own| own.origin).collect();
    let production = |id| &copy.syntax.productions[id];
    let mut nestings = Vec::new();
    let mut seen = BTreeSet::new();
    for outer in
        paths.reached().iter().copied().filter(|&id| choosy.contains(&production(id).origin)).collect::<Vec<_>>()
    {
        for position in 0..production(outer).symbols.len() {
            let is_new = |own: &Nesting| {
                let origin = production(own.inner).origin;
                banned.contains(&origin) && seen.insert((outer, position, origin))
            };
            nestings.extend(paths.nestings(outer, position).into_iter().filter(is_new));
        }
    }
    Rng::with_seed(0).shuffle(&mut nestings);
    nestings.truncate(PROBES);
    nestings
}

fn word(copy: &Grammar, nesting: Nesting, text: &str) -> Diagnostic {
    let span = |id| copy.origins[copy.syntax.productions[id].origin].span;
    Diagnostic::warning(Kind::StrictPriority, format!("a priority refuses {}, which has no other reading", shown(text)))
        .label(span(nesting.inner), "this may not be a child")
        .label(span(nesting.outer), "of this")
}
