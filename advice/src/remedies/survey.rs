//! The search for flaws: the probes of a build without its hurry, random sentences, and real texts.

use std::ops::Range;

use fastrand::Rng;
use spinney::{Parser, Position};
use spinney_compiler::Analysis;
use spinney_normalizer::Grammar;
use spinney_normalizer::sentences::Sentences;

use super::shrink::{flaw_of, isolate, shrink};
use super::texts::{RealText, Source};
use crate::flaws::{Flaw, Joints, Outliner, Search, Warning, warnings};

/// The most probes of each kind that is not random.
const PROBES: usize = 3000;
/// Of each of the two random kinds, so many for each production, within these bounds.
const RANDOM_PER_PRODUCTION: usize = 20;
const RANDOM: Range<usize> = 500..3000;

pub(super) fn run<'a>(
    analysis: &'a Analysis,
    sentences: &'a Sentences<'a>,
    joints: &Joints,
    parser: &Parser,
    texts: &[RealText],
    goes_on: &dyn Fn() -> bool,
) -> (Search<'a>, Vec<Warning>) {
    let mut search = Search::new(sentences, &analysis.normal, Outliner::new(parser.clone()), PROBES);
    search.probe_productions();
    search.probe_operators();
    let mut rng = Rng::with_seed(0);
    let rounds = (search.paths.reached().len() * RANDOM_PER_PRODUCTION).clamp(RANDOM.start, RANDOM.end);
    for _ in (0..rounds).take_while(|_| goes_on()) {
        if let Some(sentence) = search.paths.random_nesting(&mut rng) {
            search.probe_spaced(sentence);
        }
        if let Some(sentence) = search.paths.random([0, 0, 0, 100][rng.usize(..4)], &mut rng) {
            search.probe(&sentence);
        }
    }
    search.probe_pairs(joints, PROBES);
    search.probe_comments();
    search.probe_speed();
    for text in texts.iter().filter(|text| text.source != Source::AmbiguousCase) {
        probe_real(&mut search, &analysis.normal, text);
    }
    for flaw in warnings(analysis, search.flaws()).into_iter().map(|mut warning| warning.flaws.swap_remove(0)) {
        let shorter = shrink(&search, &analysis.normal, flaw);
        search.keep(shorter);
    }
    let mut found = warnings(analysis, search.flaws());
    // Trials may run out, so what real texts have comes first, and then the faults of tokens.
    found.sort_by_key(|warning| (warning.flaws[0].sighting.is_none(), warning.flaws[0].fault.clone()));
    (search, found)
}

fn probe_real(search: &mut Search<'_>, grammar: &Grammar, real: &RealText) {
    let mut is_whole_needed = false;
    for (offset, flaw) in isolate(search, grammar, &real.text) {
        is_whole_needed |= flaw.is_none();
        let position = (real.source == Source::File).then(|| format!(":{}", Position::of(&real.text, offset)));
        let sighting = Some(real.name.clone() + &position.unwrap_or_default());
        if let Some(flaw) = flaw {
            search.keep(Flaw { sighting: sighting.clone(), ..flaw });
        }
    }
    if let Some(flaw) = is_whole_needed.then(|| flaw_of(search, &real.text)).flatten() {
        search.keep(Flaw { sighting: Some(real.name.clone()), ..flaw });
    }
}
