//! The texts that must keep their trees, and what a changed grammar does to them.

use std::panic::resume_unwind;

use spinney::Parser;

use super::texts::{RealText, Source};
use crate::flaws::{Joint, Outliner, Readings, Search};

/// The most spaced sentences, and the most that each kind of comment is put into.
const SPACED: usize = 1500;
const COMMENTED: usize = 8;
const MOST_THREADS: usize = 8;

#[derive(Clone, PartialEq, Eq)]
enum Standing {
    /// Someone wrote it. This is its name.
    Real(String),
    /// Not one of its readings may go.
    Guarded,
    Generated,
    /// It has two words with nothing between them, as `leta` has.
    RunOn,
}

#[derive(Clone)]
pub(super) struct Specimen {
    text: String,
    readings: Readings,
    standing: Standing,
}

#[derive(Default)]
pub(super) struct Sample {
    specimens: Vec<Specimen>,
}

/// The shortest texts that a change refuses.
pub(super) struct Losses {
    pub generated: Option<String>,
    pub run_on: Option<String>,
}

/// Why a change is no remedy.
pub(super) enum Harm {
    /// It refuses the real text of this name, or reads it anew.
    ToRealText(String),
    /// It leaves this text no reading.
    Refuses(String),
    /// A text gets a tree that it did not have, or a guarded one loses a reading.
    ToTrees,
}

impl Specimen {
    pub fn generated(outliner: &Outliner, text: String) -> Option<Self> {
        Some(Self { readings: outliner.read(&text)?, text, standing: Standing::Generated })
    }

    /// With nothing between the two tokens, or some white space.
    pub fn joined(outliner: &Outliner, joint: &Joint, between: &str) -> Option<Self> {
        let text = joint.with(between);
        let readings = outliner.read(&text)?;
        let mut tokens = readings.outlines.iter().flat_map(|outline| &outline.tokens);
        let standing = if between.is_empty() && joint.joins_words() { Standing::RunOn } else { Standing::Generated };
        tokens.any(|token| token.span.end == joint.before.len()).then_some(Self { text, readings, standing })
    }

    /// Whether a changed grammar refuses it, if it may.
    fn is_lost(&self, changed: &Outliner) -> Result<bool, Harm> {
        let trees = self.readings.outlines.len();
        match (changed.read(&self.text), &self.standing) {
            (Some(now), Standing::Guarded) if now.outlines.len() != trees => Err(Harm::ToTrees),
            (Some(now), _) if now.are_among(&self.readings) => Ok(false),
            (_, Standing::Real(name)) => Err(Harm::ToRealText(name.clone())),
            // `prefer` may have hidden the reading with one long word, so it is no harm that this is new.
            (Some(_), Standing::RunOn) => Ok(false),
            (Some(_), _) | (None, Standing::Guarded) => Err(Harm::ToTrees),
            (None, Standing::Generated | Standing::RunOn) => Ok(true),
        }
    }

    pub fn guarded(text: &str, readings: &Readings) -> Self {
        Self { text: text.to_owned(), readings: readings.clone(), standing: Standing::Guarded }
    }
}

impl Sample {
    pub fn new(search: &Search<'_>, texts: &[RealText]) -> Self {
        let real = |real: &RealText| {
            let is_guarded = real.source == Source::AmbiguousCase;
            let standing = if is_guarded { Standing::Guarded } else { Standing::Real(real.name.clone()) };
            Some(Specimen { text: real.text.clone(), readings: search.outliner.read(&real.text)?, standing })
        };
        let spaced = search.spaced.iter().take(SPACED).map(|probe| (probe, Standing::Generated));
        let joined = search.joined.iter().map(|probe| (probe, Standing::Generated));
        let run_on = search.run_on.iter().map(|probe| (probe, Standing::RunOn));
        let probes = spaced.chain(joined).chain(run_on);
        let probes = probes.map(|(probe, standing)| Specimen {
            text: probe.text.clone(),
            readings: probe.readings.clone(),
            standing,
        });
        Self { specimens: texts.iter().filter_map(real).chain(probes).chain(commented(search)).collect() }
    }

    pub fn len(&self) -> usize {
        self.specimens.len()
    }

    /// A measure of the time that it takes to read the generated texts, which is the same on every machine.
    pub fn weight(&self) -> usize {
        let generated =
            self.specimens.iter().filter(|own| matches!(own.standing, Standing::Generated | Standing::RunOn));
        generated.map(|own| own.readings.outlines[0].phrases.len() * own.readings.outlines.len().min(3)).sum()
    }

    /// Reads the sample, and some more, with a changed grammar.
    pub fn compare(&self, changed: &Outliner, more: &[Specimen]) -> Result<Losses, Harm> {
        let specimens: Vec<&Specimen> = self.specimens.iter().chain(more).collect();
        let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        let judge_all = |part: &[&Specimen], parser: Parser| {
            let outliner = Outliner::new(parser);
            part.iter().map(|specimen| specimen.is_lost(&outliner)).collect::<Result<Vec<bool>, Harm>>()
        };
        let parts = std::thread::scope(|scope| {
            let parts = specimens.chunks(specimens.len().div_ceil(threads).max(1));
            let parts = parts.zip(std::iter::repeat(changed.parser().clone()));
            let workers: Vec<_> = parts.map(|(part, parser)| scope.spawn(move || judge_all(part, parser))).collect();
            let results = workers.into_iter().map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic)));
            results.collect::<Result<Vec<_>, Harm>>()
        })?;
        let lost = specimens.iter().zip(parts.concat()).filter(|(_, is_lost)| *is_lost).map(|(specimen, _)| specimen);
        let shortest = |test: fn(&Specimen) -> bool| {
            lost.clone().filter(|own| test(own)).map(|own| own.text.clone()).min_by_key(String::len)
        };
        Ok(Losses {
            generated: shortest(|own| own.standing == Standing::Generated),
            run_on: shortest(|own| own.standing == Standing::RunOn),
        })
    }

    /// Whether a changed grammar loses nothing but words that run on.
    pub fn is_kept_by(&self, changed: &Outliner) -> bool {
        self.compare(changed, &[]).is_ok_and(|losses| losses.generated.is_none())
    }
}

/// Sentences with a comment before a token or at their end, where it is read as a comment.
fn commented(search: &Search<'_>) -> Vec<Specimen> {
    let mut specimens = Vec::new();
    let sentences = search.spaced.iter().step_by(search.spaced.len() / COMMENTED + 1);
    for (comment, probe) in
        search.lexis.comments.iter().flat_map(|own| sentences.clone().map(move |probe| (own, probe)))
    {
        let text = &probe.text;
        let outline = &probe.readings.outlines[0];
        let (before, after) = text.split_at(outline.tokens.last().map_or(0, |token| token.span.start));
        let (words, ends): (_, &[&str]) =
            if comment.is_open { (" a b", &["\n", "\r\n", "\n\n"]) } else { ("", &["", " "]) };
        let comment = format!("{}{words}", comment.text);
        let inner = ends.iter().map(|end| format!("{before}{comment}{end}{after}"));
        let last = [format!("{text} {comment}"), format!("{text} {comment}{}{comment}{0}", ends[0])];
        let read = inner.chain(last).filter_map(|text| Specimen::generated(&search.outliner, text));
        specimens.extend(read.filter(|own| own.readings.has_words(&own.text, &outline.words(text))));
    }
    specimens
}
