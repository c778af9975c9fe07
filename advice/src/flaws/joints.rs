//! Sentences in which two given tokens stand side by side. The grammar tells which tokens can.

use std::collections::BTreeMap;

use spinney_normalizer::neighbours::{Neighbours, TokenPair};
use spinney_normalizer::sentences::{Paths, Sentences};
use spinney_tables::{SymbolId, Syntax};

use super::lexis::is_word_character;
use super::search::Search;

/// The most texts of one token.
const MOST_TEXTS: usize = 24;
/// The most probes for one token that two others spell, and for all of them.
const MOST_OF_A_SPLIT: usize = 400;
const MOST_OF_SPLITS: usize = 6000;

/// A sentence, cut between two tokens.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Joint {
    pub before: String,
    pub after: String,
}

pub struct Joints {
    pub neighbours: Neighbours,
    /// For each token, a short text for each of its productions. The first is the shortest.
    texts: BTreeMap<SymbolId, Vec<String>>,
}

impl Joint {
    pub fn with(&self, between: &str) -> String {
        [&self.before, between, &self.after].concat()
    }

    pub fn joins_words(&self) -> bool {
        self.before.ends_with(is_word_character) && self.after.starts_with(is_word_character)
    }
}

impl Joints {
    pub fn new(sentences: &Sentences<'_>, syntax: &Syntax) -> Self {
        let neighbours = Neighbours::new(syntax);
        let mut texts = BTreeMap::new();
        for token in neighbours.meetings.keys().flat_map(|pair| [pair.left, pair.right]) {
            texts.entry(token).or_insert_with(|| texts_of(sentences, token));
        }
        Self { neighbours, texts }
    }

    pub fn texts(&self, token: SymbolId) -> &[String] {
        self.texts.get(&token).map_or(&[], Vec::as_slice)
    }

    pub fn pairs(&self) -> impl Iterator<Item = TokenPair> {
        self.neighbours.meetings.keys().copied()
    }

    /// One for each of the first few places where a pair meets.
    pub fn of(&self, paths: &Paths<'_>, pair: TokenPair, texts: [&str; 2]) -> impl Iterator<Item = Joint> {
        let meetings = self.neighbours.meetings.get(&pair).into_iter().flatten();
        let sentences = meetings.filter_map(move |&meeting| paths.meeting(&self.neighbours, pair, meeting, texts));
        sentences.map(|[before, after]| Joint { before, after })
    }

    /// The same with the tokens' shortest texts.
    pub fn shortest(&self, paths: &Paths<'_>, pair: TokenPair) -> impl Iterator<Item = Joint> {
        let texts = self.texts(pair.left).first().zip(self.texts(pair.right).first());
        texts.into_iter().flat_map(move |(left, right)| self.of(paths, pair, [left, right]))
    }

    /// Probes for each mark that is also two neighbours, as `++` is. They have it before each token that can follow it,
    /// alone and with one more: `a ++ ⏎ b` is also `a + + b` where a line can end after an operator.
    fn split_marks(&self, paths: &Paths<'_>) -> Vec<String> {
        let is_mark = |text: &&String| text.len() > 1 && !text.contains(is_word_character);
        let marks =
            self.texts.iter().flat_map(|(&token, texts)| texts.iter().filter(is_mark).map(move |text| (token, text)));
        let mut probes = Vec::new();
        for (token, mark) in marks {
            let spells = |pair: &TokenPair| {
                let mut rests = self.texts(pair.left).iter().filter_map(|left| mark.strip_prefix(left.as_str()));
                rests.any(|rest| {
                    !rest.is_empty() && self.texts(pair.right).iter().any(|right| rest.starts_with(right.as_str()))
                })
            };
            if self.pairs().any(|pair| spells(&pair)) {
                probes.extend(self.after_mark(paths, token, mark).into_iter().take(MOST_OF_A_SPLIT));
            }
        }
        probes.truncate(MOST_OF_SPLITS);
        probes
    }

    fn after_mark(&self, paths: &Paths<'_>, token: SymbolId, mark: &str) -> Vec<String> {
        let mut alone = Vec::new();
        let mut longer = Vec::new();
        let first_text = |token: SymbolId| Some((token, self.texts(token).first()?));
        for (right, next) in self.neighbours.after(token).filter_map(first_text) {
            for joint in self.of(paths, TokenPair { left: token, right }, [mark, next]) {
                alone.push(joint.with(" "));
                let rest = &joint.after[next.len()..];
                let thirds = self.neighbours.after(right).filter_map(first_text);
                longer.extend(thirds.map(|(_, third)| format!("{} {next} {third}{rest}", joint.before)));
            }
        }
        longer.sort_by_key(String::len);
        [alone, longer].concat()
    }
}

fn texts_of(sentences: &Sentences<'_>, token: SymbolId) -> Vec<String> {
    let paths = Paths::new(sentences, token);
    let mut texts = Vec::new();
    for text in [sentences.example(token)].into_iter().chain(paths.reached().iter().filter_map(|&id| paths.using(id))) {
        if !text.is_empty() && texts.len() < MOST_TEXTS && !texts.contains(&text) {
            texts.push(text);
        }
    }
    texts
}

impl Search<'_> {
    /// Pairs of tokens, apart and joined; and the marks that a pair spells. `most` bounds the pairs.
    pub fn probe_pairs(&mut self, joints: &Joints, most: usize) {
        let mut pairs: Vec<TokenPair> = joints.pairs().collect();
        fastrand::Rng::with_seed(0).shuffle(&mut pairs);
        let sentences = pairs.into_iter().take(most).filter_map(|pair| joints.shortest(&self.paths, pair).next());
        let apart_and_joined = |joint: Joint| [Some(joint.with(" ")), (!joint.joins_words()).then(|| joint.with(""))];
        let mut probes: Vec<String> = sentences.flat_map(apart_and_joined).flatten().collect();
        probes.extend(joints.split_marks(&self.paths));
        for probe in probes {
            self.probe(&probe);
        }
    }
}
