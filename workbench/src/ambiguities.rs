//! Searches for ambiguous sentences.

use std::collections::BTreeMap;
use std::fmt;
use std::time::{Duration, Instant};

use fastrand::Rng;
use spinney::{AmbiguityError, Limits, Parser};
use spinney_build::Grammar;
use spinney_compiler::Purpose;
use spinney_normalizer::sentences::{Paths, Sentences};
use spinney_tables::Lexicon;

use crate::Error;

/// The search stops once it knows this many different ambiguities.
const MOST_FINDINGS: usize = 200;

/// A search for ambiguous sentences. Finding none proves nothing.
///
/// ```
/// use spinney_workbench::AmbiguitySearch;
///
/// let grammar = spinney_build::Grammar::from_text("sum -> sum + sum | n");
/// let findings = AmbiguitySearch::new().sentences(500).run(&grammar)?;
/// assert_eq!(findings.ambiguous()[0].sentence(), "n + n + n");
/// # Ok::<(), spinney_workbench::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct AmbiguitySearch {
    seed: u64,
    time: Duration,
    sentences: usize,
}

/// What a search found.
#[derive(Clone, Debug)]
pub struct Findings {
    ambiguous: Vec<Finding>,
    accepted: usize,
}

/// The shortest sentence found for one ambiguity. It displays with both readings.
#[derive(Clone, Debug)]
pub struct Finding {
    sentence: String,
    error: AmbiguityError,
}

impl AmbiguitySearch {
    /// Three seconds, with seed 0.
    pub fn new() -> Self {
        Self { seed: 0, time: Duration::from_secs(3), sentences: usize::MAX }
    }

    /// The same seed gives the same sentences in the same order.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Stops after this long.
    pub fn time(mut self, time: Duration) -> Self {
        self.time = time;
        self
    }

    /// Stops after this many sentences, which makes the result the same on every machine that has the time.
    pub fn sentences(mut self, sentences: usize) -> Self {
        self.sentences = sentences;
        self
    }

    /// Searches.
    ///
    /// # Errors
    /// The grammar has errors, takes tokens from an external lexer, or is in ANTLR or ABNF.
    pub fn run(&self, grammar: &Grammar) -> Result<Findings, Error> {
        let analysis = grammar.analyze(Purpose::Generating)?;
        let syntax = &analysis.normal.syntax;
        if syntax.lexicon == Lexicon::External {
            return Err(Error::Other(
                "sentences cannot be made for an external lexer; use the generated one".to_owned(),
            ));
        }
        if syntax.notation().is_foreign() {
            let hint = if syntax.lexer.is_some() { "" } else { "; `spinney parse --ambiguity keep` shows the others" };
            let notation = syntax.notation();
            return Err(Error::Other(format!(
                "in {notation} no text is ambiguous, since its first reading counts{hint}"
            )));
        }
        let parser = analysis.parser()?.with_limits(Limits::new().memory(32 << 20));
        let sentences = Sentences::new(syntax);
        let paths = Paths::new(&sentences, syntax.entries[0].symbol);
        let (mut rng, started) = (Rng::with_seed(self.seed), Instant::now());
        let in_time = || started.elapsed() < self.time;
        let (mut found, mut accepted) = (BTreeMap::<[String; 2], Finding>::new(), 0);
        for _ in (0..self.sentences).take_while(|_| in_time()) {
            let tightness = [0, 0, 50, 100][rng.usize(..4)];
            let Some(sentence) = paths.random(tightness, &mut rng) else { continue };
            let result = parser.parse(&sentence).map(drop);
            accepted += usize::from(matches!(result, Ok(()) | Err(spinney::Error::Ambiguity(_))));
            let Err(spinney::Error::Ambiguity(error)) = result else { continue };
            let finding = Finding { sentence, error };
            if found.get(&finding.kind()).is_none_or(|known| finding.sentence.len() < known.sentence.len()) {
                found.insert(finding.kind(), finding.shrink(&parser, &in_time));
            }
            if found.len() >= MOST_FINDINGS {
                break;
            }
        }
        let mut ambiguous: Vec<Finding> = found.into_values().collect();
        ambiguous.sort_by(|a, b| (a.sentence.len(), &a.sentence).cmp(&(b.sentence.len(), &b.sentence)));
        Ok(Findings { ambiguous, accepted })
    }
}

impl Default for AmbiguitySearch {
    fn default() -> Self {
        Self::new()
    }
}

impl Findings {
    /// One for each pair of productions that was found to clash, the shortest first.
    pub fn ambiguous(&self) -> &[Finding] {
        &self.ambiguous
    }

    /// How many of the sentences that were tried are in the language.
    pub fn accepted(&self) -> usize {
        self.accepted
    }
}

impl Finding {
    /// The sentence.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// Its smallest ambiguity.
    pub fn error(&self) -> &AmbiguityError {
        &self.error
    }

    fn kind(&self) -> [String; 2] {
        let mut productions = self.error.productions().map(str::to_owned);
        productions.sort();
        productions
    }

    /// Cuts out whatever the ambiguity survives without. Single spaces between words stay, for the reader's sake.
    fn shrink(mut self, parser: &Parser, in_time: &dyn Fn() -> bool) -> Self {
        for length in (1..=self.sentence.chars().count().min(24)).rev() {
            let mut start = 0;
            while start + length <= self.sentence.chars().count() && in_time() {
                let characters: Vec<char> = self.sentence.chars().collect();
                let (before, rest) = characters.split_at(start);
                let (removed, after) = rest.split_at(length);
                let joins_words = removed.contains(&' ')
                    && [before.last(), after.first()].iter().all(|c| c.is_some_and(|&c| c != ' '));
                let sentence: String = before.iter().chain(after).collect();
                let shorter =
                    match Some(&sentence).filter(|_| !joins_words).map(|sentence| parser.parse(sentence).map(drop)) {
                        Some(Err(spinney::Error::Ambiguity(error))) => Some(Self { sentence, error }),
                        _ => None,
                    };
                match shorter.filter(|shorter| shorter.kind() == self.kind()) {
                    Some(shorter) => self = shorter,
                    None => start += 1,
                }
            }
        }
        self
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ambiguous: {:?}\n{:#}", self.sentence, self.error)
    }
}
