//! Makes probes, and keeps the best witness of each fault.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use spinney_normalizer::Grammar;
use spinney_normalizer::sentences::{Nesting, Paths, Sentences};
use spinney_tables::{Lexicon, ProductionId, Strictness};

use super::fault::{Fault, closest};
use super::lexis::{Lexis, is_word_character};
use super::outline::Outline;
use super::outliner::{Outliner, Readings};

/// In how many sentences two words are joined, in the hope that one becomes ambiguous.
const JOINS_OF_WORDS: usize = 4;
/// The most tokens that are hidden in each kind of comment.
const HIDDEN_TOKENS: usize = 150;

/// A fault and its witness.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub fault: Fault,
    pub text: String,
    pub readings: Readings,
    /// The two readings that show the fault; or the only one, which nobody can have meant.
    pub shown: Vec<Outline>,
    /// The place in a real text that has the fault too.
    pub sighting: Option<String>,
}

/// A probe that is in the language.
pub struct Probe {
    pub text: String,
    pub readings: Readings,
}

impl Flaw {
    /// The least is the best witness: it has two trees, few tokens but some, and spaces between those.
    pub fn rank(&self) -> [usize; 5] {
        let trees = self.readings.outlines.len();
        let tokens = &self.shown[0].tokens;
        let most_tokens = self.shown.iter().map(|outline| outline.tokens.len()).max().unwrap_or(0);
        let joins = tokens.windows(2).filter(|pair| pair[0].span.end == pair[1].span.start).count();
        let blank = self.shown.iter().filter(|outline| outline.tokens.is_empty()).count();
        [if trees == 1 { usize::MAX } else { trees }, blank, most_tokens, joins, self.text.len()]
    }
}

pub struct Search<'a> {
    grammar: &'a Grammar,
    pub sentences: &'a Sentences<'a>,
    pub paths: Paths<'a>,
    pub lexis: Lexis<'a>,
    pub outliner: Outliner,
    /// The most probes of one kind.
    most: usize,
    /// The sentences so far that have layout in every gap.
    pub spaced: Vec<Probe>,
    /// Those with one gap empty that can still be read as before: `a+ b`, and apart from these `leta`.
    pub joined: Vec<Probe>,
    pub run_on: Vec<Probe>,
    seen: BTreeSet<String>,
    /// How often a token has been joined to a character.
    joins: BTreeMap<(String, char), usize>,
    flaws: BTreeMap<Fault, Flaw>,
}

impl<'a> Search<'a> {
    pub fn new(sentences: &'a Sentences<'a>, grammar: &'a Grammar, outliner: Outliner, most: usize) -> Self {
        let paths = Paths::new(sentences, grammar.syntax.entries[0].symbol);
        let lexis = Lexis::new(sentences, &grammar.syntax);
        let (spaced, joined, run_on, seen, joins, flaws) = Default::default();
        Self { grammar, sentences, paths, lexis, outliner, most, spaced, joined, run_on, seen, joins, flaws }
    }

    /// Each production, in its shortest sentence.
    pub fn probe_productions(&mut self) {
        let syntax = &self.grammar.syntax;
        let mut productions = self.paths.reached().to_vec();
        productions.sort_by_key(|&id| syntax.symbols[syntax.productions[id].result].kind.is_leaf());
        for production in productions.into_iter().take(self.most) {
            let sentence = self.paths.using(production);
            if let Some(sentence) = sentence {
                self.probe_spaced(sentence);
            }
        }
    }

    /// One production as the last child of another, where it could be the parent too.
    pub fn probe_operators(&mut self) {
        let syntax = &self.grammar.syntax;
        let is_operator = |&&id: &&ProductionId| {
            let production = &syntax.productions[id];
            production.place.is_some()
                && production.symbols.len() > 1
                && !syntax.symbols[production.result].kind.is_leaf()
        };
        let mut nestings = Vec::new();
        for outer in self.paths.reached().iter().filter(is_operator).copied().collect::<Vec<_>>() {
            let own = &syntax.productions[outer];
            for nesting in self.paths.nestings(outer, own.symbols.len() - 1) {
                let is_own = |other: &Nesting| syntax.productions[other.inner].origin == own.origin;
                let inner = &syntax.productions[nesting.inner];
                if syntax.extends(inner, own) || self.paths.nestings(nesting.inner, 0).iter().any(is_own) {
                    nestings.push(nesting);
                }
            }
        }
        Rng::with_seed(0).shuffle(&mut nestings);
        for nesting in nestings.into_iter().take(self.most) {
            let sentence = self.paths.nesting(nesting);
            if let Some(sentence) = sentence {
                self.probe_spaced(sentence);
            }
        }
    }

    /// Hides a token in what can be read as one comment: `a --b`, or `a /**/ b /**/`. In a line comment, the token must
    /// then be gone.
    pub fn probe_comments(&mut self) {
        let mut probes = Vec::new();
        for comment in &self.lexis.comments {
            let tokens = self.spaced.iter().flat_map(|Probe { text, readings }| {
                let outline = &readings.outlines[0];
                outline.tokens.iter().rev().map(move |token| (text, outline, &token.span))
            });
            for (text, outline, span) in tokens.take((self.most / 4).min(HIDDEN_TOKENS)) {
                let before = &text[..span.start];
                let token = &text[span.clone()];
                let rest = &text[span.end..];
                let closer = if comment.is_open { "" } else { &comment.text };
                let hidden = format!("{}{token}{closer}", comment.text);
                if self.lexis.matches(comment.gap, &hidden, Strictness::NoRestrictions) && !token.trim().is_empty() {
                    let end = if comment.is_open && !rest.is_empty() { "\n" } else { "" };
                    let words: Vec<String> = outline.words(text).into_iter().map(str::to_owned).collect();
                    let early = comment.is_open.then_some(Fault::EarlyComment(comment.production));
                    probes.push((format!("{before}{hidden}{end}{}", rest.trim_start_matches(' ')), words, early));
                }
            }
        }
        for (probe, words, early) in probes {
            let Some(readings) = self.probe(&probe).filter(|readings| !readings.is_ambiguous()) else { continue };
            if let Some(fault) = early.filter(|_| readings.outlines[0].words(&probe) == words) {
                self.keep_misreading(fault, probe, readings);
            }
        }
    }

    /// Any sentence is a witness of slow layout.
    pub fn probe_speed(&mut self) {
        let gap = self.outliner.parser().slow_gaps().into_iter().next();
        let witness = self.spaced.iter().find(|probe| !probe.readings.is_ambiguous());
        if let Some((gap, Probe { text, readings })) = gap.zip(witness) {
            self.keep_misreading(Fault::SlowLayout(gap), text.clone(), readings.clone());
        }
    }

    /// A sentence with layout in every gap, and then without that of one gap or another.
    pub fn probe_spaced(&mut self, text: String) {
        let Some(mut readings) = self.probe(&text) else { return };
        readings.outlines.sort_by_cached_key(|outline| run_ons(outline, &text).len());
        // If words must be cut up to read it, though spaces would do there, it is in the language by a flaw.
        let mut apart = text.clone();
        run_ons(&readings.outlines[0], &text).into_iter().rev().for_each(|offset| apart.insert(offset, ' '));
        if apart != text && self.outliner.read(&apart).is_some() {
            return;
        }
        if self.grammar.syntax.lexicon == Lexicon::Characters {
            (1..readings.outlines[0].tokens.len()).for_each(|index| self.join(&text, &readings.outlines[0], index));
        }
        self.spaced.push(Probe { text, readings });
    }

    /// Takes out the layout before a token.
    fn join(&mut self, text: &str, outline: &Outline, index: usize) {
        let left = &outline.tokens[index - 1];
        let right = &outline.tokens[index];
        let before = &text[..left.span.end];
        let after = &text[right.span.start..];
        let Some(next) = after.chars().next().filter(|_| left.span.end < right.span.start) else { return };
        let are_words = before.ends_with(is_word_character) && is_word_character(next);
        // No token goes on with a character of the other kind, as a rule.
        let are_alike = are_words || !before.ends_with(is_word_character) && !is_word_character(next);
        if !are_words && self.joins.len() >= self.most / if are_alike { 1 } else { 2 } {
            return;
        }
        let kind = if next.is_alphabetic() && !right.is_literal { 'a' } else { next };
        let count = self.joins.entry((left.symbol.clone(), kind)).or_default();
        *count += 1;
        if *count > if are_words { JOINS_OF_WORDS } else { 1 } {
            return;
        }
        let joined = format!("{before}{after}");
        let Some(readings) = self.probe(&joined).filter(|own| own.has_words(&joined, &outline.words(text))) else {
            return;
        };
        if are_words && !readings.is_ambiguous() && left.is_literal != right.is_literal {
            let fault = Fault::of_run_on(&self.lexis, &joined, left, &readings.outlines[0].tokens[index]);
            if let Some(fault) = fault {
                self.keep_misreading(fault, joined.clone(), readings.clone());
            }
        }
        if are_words { &mut self.run_on } else { &mut self.joined }.push(Probe { text: joined, readings });
    }

    /// Returns the readings of a text that is new and in the language.
    pub fn probe(&mut self, text: &str) -> Option<Readings> {
        let readings = self.seen.insert(text.to_owned()).then(|| self.outliner.read(text))??;
        if let Some(flaw) = self.examine(text, &readings) {
            self.keep(flaw);
        }
        Some(readings)
    }

    /// The flaw that an ambiguous text shows.
    pub fn examine(&self, text: &str, readings: &Readings) -> Option<Flaw> {
        let pair = closest(readings)?;
        let fault = Fault::between(self.grammar, &self.lexis, text, pair)?;
        Some(Flaw {
            fault,
            text: text.to_owned(),
            readings: readings.clone(),
            shown: pair.map(Outline::clone).into(),
            sighting: None,
        })
    }

    fn keep_misreading(&mut self, fault: Fault, text: String, readings: Readings) {
        self.keep(Flaw { fault, text, shown: readings.outlines.clone(), readings, sighting: None });
    }

    pub fn keep(&mut self, flaw: Flaw) {
        let known = self.flaws.entry(flaw.fault.clone()).or_insert_with(|| flaw.clone());
        let sighting = known.sighting.take().or_else(|| flaw.sighting.clone());
        if flaw.rank() < known.rank() {
            *known = flaw;
        }
        known.sighting = sighting;
    }

    /// Those so far, in the order of their faults, but for those that follow from another.
    pub fn flaws(&self) -> Vec<Flaw> {
        let follows = |flaw: &Flaw, other: &Fault| match (&flaw.fault, other) {
            (Fault::Nesting(own), Fault::Nesting(part)) => {
                let is_part = part.len() < own.len() && part.iter().all(|origin| own.contains(origin));
                is_part && (own.len() > 2 || flaw.readings.outlines.len() > 2)
            }
            (Fault::ShortToken { token, next: Some(next) }, Fault::ShortToken { token: other, next: None }) => {
                token == other && is_word_character(*next)
            }
            (Fault::SlowLayout(_), Fault::DividedLayout) => true,
            _ => false,
        };
        self.flaws.values().filter(|flaw| !self.flaws.keys().any(|other| follows(flaw, other))).cloned().collect()
    }
}

/// The offsets at which a token ends between two characters of a word.
fn run_ons(outline: &Outline, text: &str) -> Vec<usize> {
    let ends = outline.tokens.iter().map(|token| token.span.end);
    ends.filter(|&end| text[..end].ends_with(is_word_character) && text[end..].starts_with(is_word_character)).collect()
}
