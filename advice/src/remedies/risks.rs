//! Searches on purpose for the sentences that a proposal may lose.

use std::collections::BTreeSet;

use spinney_normalizer::reachable;
use spinney_normalizer::sentences::{PathStep, Recipe};
use spinney_tables::{CharClass, Origin, ProductionId, SymbolId, SymbolKind, Syntax};

use super::sample::Specimen;
use crate::flaws::{Joint, Joints, Search};

/// The most sentences for one restriction.
const MOST_JOINTS: usize = 600;
/// For a veto: the most texts of its production, and the most sentences that each is put into.
const MOST_PHRASES: usize = 12;
const MOST_PLACES: usize = 40;

pub(super) struct Risks<'a> {
    pub syntax: &'a Syntax,
    pub search: &'a Search<'a>,
    pub joints: &'a Joints,
}

impl Risks<'_> {
    /// The pairs of tokens that `symbols -/- class` parts, each with nothing between the two. Every text of the first
    /// is tried, so `RelOp -/- [\-]` meets `a==-b`.
    pub fn of_restriction(&self, symbols: &[SymbolId], class: &CharClass) -> Vec<Specimen> {
        let names: BTreeSet<&str> = symbols.iter().map(|&symbol| &*self.syntax.symbols[symbol].name).collect();
        let holds_one = |&token: &SymbolId| {
            let below = reachable(self.syntax, [token]);
            self.syntax.symbols.pairs().any(|(id, symbol)| below[id] && names.contains(&*symbol.name))
        };
        let lefts: BTreeSet<SymbolId> = self.joints.pairs().map(|pair| pair.left).collect();
        let lefts: BTreeSet<SymbolId> = lefts.into_iter().filter(holds_one).collect();
        let is_parted = |text: &&String| text.starts_with(|first: char| class.contains(first.into()));
        let mut candidates = Vec::new();
        for pair in self.joints.pairs().filter(|pair| lefts.contains(&pair.left)) {
            for (row, left) in self.joints.texts(pair.left).iter().enumerate() {
                let rights = self.joints.texts(pair.right).iter().filter(is_parted).enumerate();
                candidates
                    .extend(rights.map(|(column, right)| (row.max(column), pair, [left.as_str(), right.as_str()])));
            }
        }
        // Words that run on are the least of a loss, and may be very many.
        let joins_words = |[left, right]: [&str; 2]| Joint { before: left.into(), after: right.into() }.joins_words();
        candidates.sort_by_cached_key(|&(rank, _, texts)| (joins_words(texts), rank));
        let joints =
            candidates.into_iter().flat_map(|(_, pair, texts)| self.joints.of(&self.search.paths, pair, texts));
        let joined = joints.take(MOST_JOINTS).filter_map(|joint| Specimen::joined(&self.search.outliner, &joint, ""));
        joined.chain(self.before_layout(&lefts, class)).collect()
    }

    /// A restriction also parts its tokens from the white space that it names.
    fn before_layout(&self, lefts: &BTreeSet<SymbolId>, class: &CharClass) -> Vec<Specimen> {
        let blanks = [" ", "\n"].into_iter().filter(|blank| blank.chars().all(|own| class.contains(own.into())));
        let mut specimens = Vec::new();
        for blank in blanks {
            for pair in self.joints.pairs().filter(|pair| lefts.contains(&pair.left)) {
                let Some(right) = self.joints.texts(pair.right).first() else { continue };
                let texts = self.joints.texts(pair.left).iter();
                let joints = texts.filter_map(|left| self.joints.of(&self.search.paths, pair, [left, right]).next());
                let read = joints.filter_map(|joint| Specimen::joined(&self.search.outliner, &joint, blank));
                specimens.extend(read.take(MOST_JOINTS.saturating_sub(specimens.len())));
            }
        }
        specimens
    }

    /// Sentences in which a production comes before a token. Its text ends in each token that it can end in.
    pub fn of_veto(&self, production: ProductionId, token: &str) -> Vec<Specimen> {
        let phrases = self.phrases(production);
        let places = self.places_before(self.syntax.productions[production].result, token);
        let texts = places.iter().flat_map(|place| phrases.iter().map(|phrase| place.with(phrase)));
        texts.filter_map(|text| Specimen::generated(&self.search.outliner, text)).collect()
    }

    fn phrases(&self, production: ProductionId) -> BTreeSet<String> {
        let own = &self.syntax.productions[production];
        let lasts = &self.joints.neighbours.lasts;
        let mut paths = vec![vec![PathStep { production, position: None }]];
        for (position, &child) in own
            .symbols
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, child)| self.syntax.symbols[**child].kind != SymbolKind::Layout)
        {
            let step = PathStep { production, position: Some(position) };
            paths.extend(lasts.tokens(child).map(|token| [vec![step], lasts.path(self.syntax, child, token)].concat()));
        }
        let text =
            |path: &Vec<PathStep>| self.search.sentences.make(own.result, Recipe { path, ..Recipe::default() }, None);
        paths.iter().take(MOST_PHRASES).filter_map(text).collect()
    }

    /// Sentences with a hole where a phrase of a sort stood before a token.
    fn places_before(&self, sort: SymbolId, token: &str) -> Vec<Joint> {
        let name = |symbol: SymbolId| &*self.syntax.symbols[symbol].name;
        let siblings = self.syntax.productions.iter().filter(|own| name(own.result) == name(sort));
        let siblings: BTreeSet<Origin> = siblings.map(|own| own.origin).collect();
        let lasts: BTreeSet<SymbolId> = self.joints.neighbours.lasts.tokens(sort).collect();
        let pairs = self.joints.pairs().filter(|pair| lasts.contains(&pair.left) && name(pair.right) == token);
        let sought = pairs.flat_map(|pair| self.joints.shortest(&self.search.paths, pair)).map(|joint| joint.with(" "));
        let sought: Vec<_> =
            sought.take(MOST_PLACES).filter_map(|text| Some((self.search.outliner.read(&text)?, text))).collect();
        let known = self.search.spaced.iter().map(|probe| (&probe.readings, &probe.text));
        let mut places = Vec::new();
        for (readings, text) in sought.iter().map(|(readings, text)| (readings, text)).chain(known) {
            let outline = &readings.outlines[0];
            for phrase in outline.phrases.iter().filter(|own| siblings.contains(&own.origin) && !own.span.is_empty()) {
                let next = outline.tokens.iter().find(|own| own.span.start >= phrase.span.end);
                let place =
                    Joint { before: text[..phrase.span.start].to_owned(), after: text[phrase.span.end..].to_owned() };
                if places.len() < MOST_PLACES
                    && next.is_some_and(|next| next.symbol == token)
                    && !places.contains(&place)
                {
                    places.push(place);
                }
            }
        }
        places
    }
}
