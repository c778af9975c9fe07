//! Paths from a start symbol: to each production, to one production inside another, and at random.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, VecDeque};

use fastrand::Rng;
use spinney_tables::{FilterId, Origin, Production, ProductionId, SymbolId};

use super::{Recipe, Sentences};
use crate::neighbours::{Meeting, Neighbours, TokenPair};

/// A production, and the position in it at which the path goes on, if it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PathStep {
    pub production: ProductionId,
    pub position: Option<usize>,
}

/// One production as a child of another, with at most productions of one symbol between them.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    pub outer: ProductionId,
    pub position: usize,
    pub inner: ProductionId,
}

/// A symbol, and what is forbidden where it stands.
type Slot = (SymbolId, FilterId);
/// For each production that can be reached, the step before it.
type Ways = BTreeMap<ProductionId, Option<PathStep>>;

pub struct Paths<'a> {
    sentences: &'a Sentences<'a>,
    start: SymbolId,
    ways: Ways,
    /// One production for each origin that can be reached; those with the shortest sentences come first.
    reached: Vec<ProductionId>,
    /// The ways down from a slot through productions of one symbol.
    chains: BTreeMap<Slot, Ways>,
}

impl<'a> Paths<'a> {
    /// Finds the way to each production that adds the least text. None leads into layout from outside.
    pub fn new(sentences: &'a Sentences<'a>, start: SymbolId) -> Self {
        let syntax = sentences.syntax;
        let (mut ways, mut seen, mut reached) = (Ways::new(), BTreeSet::new(), Vec::new());
        let mut queue = BinaryHeap::from([Reverse((0u32, (start, FilterId::OPEN), None))]);
        while let Some(Reverse((around, slot, before))) = queue.pop() {
            if !seen.insert(slot) {
                continue;
            }
            for id in sentences.usable(slot.0, slot.1).filter(|id| !ways.contains_key(id)).collect::<Vec<_>>() {
                let (production, cost) = (&syntax.productions[id], around.saturating_add(sentences.cost(id)));
                ways.insert(id, before);
                reached.push((cost, id));
                for (position, &child) in production.symbols.iter().enumerate().filter(|own| !syntax.is_gap(*own.1)) {
                    let step = PathStep { production: id, position: Some(position) };
                    let around = cost - sentences.shortest[child].0;
                    queue.push(Reverse((around, (child, production.filter(position)), Some(step))));
                }
            }
        }
        reached.sort_unstable();
        let mut origins = BTreeSet::<Origin>::new();
        let reached = reached.into_iter().map(|(_, id)| id).filter(|&id| origins.insert(syntax.productions[id].origin));
        Self { sentences, start, ways, reached: reached.collect(), chains: BTreeMap::new() }
    }

    pub fn reached(&self) -> &[ProductionId] {
        &self.reached
    }

    /// The shortest sentence that uses a production.
    pub fn using(&self, production: ProductionId) -> Option<String> {
        self.along(&path_to(&self.ways, production))
    }

    /// The shortest sentence that has this text where a production could stand.
    pub fn around(&self, production: ProductionId, text: &str) -> Option<String> {
        let mut path = path_to(&self.ways, production);
        path.pop();
        self.sentences.make(self.start, Recipe { path: &path, filling: Some(text), ..Recipe::default() }, None)
    }

    /// The shortest sentence in which two tokens meet and have these texts: up to the end of the first, and from the
    /// start of the second.
    pub fn meeting(
        &self,
        neighbours: &Neighbours,
        pair: TokenPair,
        meeting: Meeting,
        texts: [&str; 2],
    ) -> Option<[String; 2]> {
        const JOINT: char = char::MAX;
        let sentences = self.sentences;
        let syntax = sentences.syntax;
        let mut phrase = String::new();
        for (position, &symbol) in syntax.productions[meeting.production].symbols.iter().enumerate() {
            let leading_to = |path: Vec<PathStep>, text| {
                sentences.make(symbol, Recipe { path: &path, filling: Some(text), ..Recipe::default() }, None)
            };
            match position {
                _ if position == meeting.left => {
                    phrase += &leading_to(neighbours.lasts.path(syntax, symbol, pair.left), texts[0])?;
                    phrase.push(JOINT);
                }
                _ if position == meeting.right => {
                    phrase += &leading_to(neighbours.firsts.path(syntax, symbol, pair.right), texts[1])?
                }
                _ if (meeting.left..meeting.right).contains(&position) => {}
                _ if syntax.is_gap(symbol) => phrase.extend(
                    sentences.spaces.get(&symbol).filter(|&&space| !phrase.is_empty() && !phrase.ends_with(space)),
                ),
                _ => phrase += &sentences.make(symbol, Recipe::default(), None)?,
            }
        }
        let sentence = self.around(meeting.production, &phrase)?;
        sentence.split_once(JOINT).map(|(before, after)| [before.to_owned(), after.to_owned()])
    }

    /// The shortest sentence with a nesting.
    pub fn nesting(&mut self, nesting: Nesting) -> Option<String> {
        let mut path = path_to(&self.ways, nesting.outer);
        self.extend(&mut path, nesting);
        self.along(&path)
    }

    /// The productions of several symbols that priorities allow at a position.
    pub fn nestings(&mut self, outer: ProductionId, position: usize) -> Vec<Nesting> {
        let syntax = self.sentences.syntax;
        let inner = self.chains_below(outer, position).keys();
        let inner = inner.filter(|&&inner| syntax.productions[inner].symbols.len() > 1);
        inner.map(|&inner| Nesting { outer, position, inner }).collect()
    }

    /// A short sentence with up to four productions inside each other, mostly at their edges.
    pub fn random_nesting(&mut self, rng: &mut Rng) -> Option<String> {
        let syntax = self.sentences.syntax;
        let phrases = |production: &Production| -> Vec<usize> {
            let positions = 0..production.symbols.len();
            positions.filter(|&position| !syntax.symbols[production.symbols[position]].kind.is_leaf()).collect()
        };
        let mut draws = std::iter::repeat_with(|| rng.choice(&self.reached).copied()).take(16).flatten();
        let mut outer = draws.find(|&id| !phrases(&syntax.productions[id]).is_empty())?;
        let mut path = path_to(&self.ways, outer);
        for _ in 0..rng.u8(1..4) {
            let positions = phrases(&syntax.productions[outer]);
            let position =
                [positions.first(), positions.last(), positions.last(), rng.choice(&positions)][rng.usize(..4)];
            let Some(nesting) = position.and_then(|&position| rng.choice(self.nestings(outer, position))) else {
                break;
            };
            self.extend(&mut path, nesting);
            outer = nesting.inner;
        }
        self.along(&path)
    }

    /// Most ambiguities come from two productions of one sort meeting. So most of these sentences take the shortest way
    /// to a sort, favour two of its productions there, and keep the rest short. The others are random throughout.
    pub fn random(&self, tightness: u32, rng: &mut Rng) -> Option<String> {
        let siblings = |id: ProductionId| -> Vec<ProductionId> {
            self.sentences.usable(self.sentences.syntax.productions[id].result, FilterId::OPEN).collect()
        };
        let mut draws = std::iter::repeat_with(|| rng.choice(&self.reached).copied()).take(16).flatten();
        let Some(first) = draws.find(|&id| siblings(id).len() > 1).filter(|_| rng.u8(..4) > 0) else {
            let recipe = Recipe { fuel: rng.usize(1..40), tightness, ..Recipe::default() };
            return self.sentences.make(self.start, recipe, Some(rng));
        };
        let favourites = [first, rng.choice(siblings(first))?];
        let mut path = path_to(&self.ways, first);
        path.pop();
        let recipe =
            Recipe { path: &path, favourites: &favourites, fuel: rng.usize(1..8), tightness, ..Recipe::default() };
        self.sentences.make(self.start, recipe, Some(rng))
    }

    fn along(&self, path: &[PathStep]) -> Option<String> {
        self.sentences.make(self.start, Recipe { path, ..Recipe::default() }, None)
    }

    /// Makes a path that ends in the outer production go on to the inner.
    fn extend(&mut self, path: &mut Vec<PathStep>, Nesting { outer, position, inner }: Nesting) {
        path.pop();
        path.push(PathStep { production: outer, position: Some(position) });
        path.extend(path_to(self.chains_below(outer, position), inner));
    }

    fn chains_below(&mut self, outer: ProductionId, position: usize) -> &Ways {
        let (sentences, syntax) = (self.sentences, self.sentences.syntax);
        let slot =
            |id: ProductionId, at: usize| (syntax.productions[id].symbols[at], syntax.productions[id].filter(at));
        self.chains.entry(slot(outer, position)).or_insert_with_key(|&top| {
            let (mut ways, mut queue) = (Ways::new(), VecDeque::from([(top, None)]));
            while let Some(((symbol, filter), before)) = queue.pop_front() {
                for id in sentences.usable(symbol, filter).filter(|_| !syntax.symbols[symbol].kind.is_leaf()) {
                    if !ways.contains_key(&id) && syntax.productions[id].symbols.len() == 1 {
                        queue.push_back((slot(id, 0), Some(PathStep { production: id, position: Some(0) })));
                    }
                    ways.entry(id).or_insert(before);
                }
            }
            ways
        })
    }
}

fn path_to(ways: &Ways, production: ProductionId) -> Vec<PathStep> {
    let last = PathStep { production, position: None };
    let mut path: Vec<PathStep> = std::iter::successors(Some(last), |step| *ways.get(&step.production)?).collect();
    path.reverse();
    path
}
