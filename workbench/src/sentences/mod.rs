//! Makes sentences of a grammar: the shortest ones, and random ones. Restrictions and rejects are the parser's to
//! check.

mod indenter;

use std::collections::VecDeque;

use fastrand::Rng;
use spinney_tables::{
    CharClass, CloserPart, Enclosure, FilterId, IdVec, Lexicon, ProductionId, Repeat, SymbolId, SymbolKind, Syntax,
};

use self::indenter::{Child, Indenter};

const NEVER: u32 = u32::MAX;
/// The most symbols expanded for one sentence.
const MOST_STEPS: usize = 20_000;

pub(crate) struct Sentences<'a> {
    syntax: &'a Syntax,
    /// For each symbol, the cost of its shortest sentence and the production for it.
    shortest: IdVec<SymbolId, (u32, ProductionId)>,
}

/// How one sentence is made.
pub(crate) struct Recipe<'a> {
    /// The productions, and the positions in them, that lead from the start to where the choices are made.
    pub path: &'a [(ProductionId, usize)],
    /// Productions to take whenever they fit.
    pub favourites: &'a [ProductionId],
    /// The number of choices that need not be the shortest.
    pub fuel: usize,
    /// The chance, in percent, of layout in a gap.
    pub spacing: u32,
}

impl<'a> Sentences<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        let own = |symbol: &spinney_tables::Symbol| match &symbol.kind {
            SymbolKind::Class(class) => sample(class, None).is_some(),
            SymbolKind::Enclosure(enclosure) => empty_enclosure(enclosure).is_some(),
            _ => false,
        };
        let shortest =
            syntax.symbols.iter().map(|symbol| (if own(symbol) { 1 } else { NEVER }, ProductionId(0))).collect();
        let mut sentences = Self { syntax, shortest };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, production) in syntax.productions.pairs() {
                let cost = sentences.cost(id);
                if cost < sentences.shortest[production.result].0 {
                    (sentences.shortest[production.result], changed) = ((cost, id), true);
                }
            }
        }
        sentences
    }

    fn cost(&self, id: ProductionId) -> u32 {
        let production = &self.syntax.productions[id];
        let own = if production.reject { NEVER } else { 0 };
        production.symbols.iter().fold(own, |sum, &symbol| sum.saturating_add(self.shortest[symbol].0))
    }

    /// The productions of a symbol that have a sentence.
    pub fn usable(&self, symbol: SymbolId) -> impl Iterator<Item = ProductionId> {
        self.syntax.symbols[symbol].productions.iter().copied().filter(|&id| self.cost(id) != NEVER)
    }

    /// For each symbol that `start` leads to, the last step of a shortest way there.
    pub fn ways_from(&self, start: SymbolId) -> IdVec<SymbolId, Option<(ProductionId, usize)>> {
        let (mut ways, mut queue) = (self.syntax.symbols.parallel(None), VecDeque::from([start]));
        while let Some(symbol) = queue.pop_front() {
            for id in self.usable(symbol) {
                for (position, &child) in self.syntax.productions[id].symbols.iter().enumerate() {
                    if ways[child].is_none() && child != start {
                        ways[child] = Some((id, position));
                        queue.push_back(child);
                    }
                }
            }
        }
        ways
    }

    /// The shortest text of a symbol; its name if it has none.
    pub fn example(&self, symbol: SymbolId) -> String {
        let text = self.make(symbol, Recipe { path: &[], favourites: &[], fuel: 0, spacing: 100 }, None);
        text.map_or_else(
            || self.syntax.symbols[symbol].name.to_string(),
            |text| if text.trim().is_empty() { text } else { text.trim().to_owned() },
        )
    }

    pub fn make(&self, start: SymbolId, mut recipe: Recipe<'_>, mut rng: Option<&mut Rng>) -> Option<String> {
        /// `step` is how far along the path it lies; beyond the path's end choices are free, and off it there are none.
        struct Task {
            symbol: SymbolId,
            filter: FilterId,
            step: Option<usize>,
            in_leaf: bool,
            /// Whether it lies below `{ignore-layout}`.
            is_ignored: bool,
        }
        enum Work {
            Expand(Task),
            Begin(Child),
            End(Child),
        }
        let syntax = self.syntax;
        let task = Task { symbol: start, filter: FilterId::OPEN, step: Some(0), in_leaf: false, is_ignored: false };
        let (mut tasks, mut text, mut indenter) = (vec![Work::Expand(task)], String::new(), Indenter::default());
        for _ in 0..MOST_STEPS {
            let Task { symbol, filter, step, in_leaf, is_ignored } = match tasks.pop() {
                None => return Some(text),
                Some(Work::Expand(task)) => task,
                Some(Work::Begin(child)) => {
                    indenter.begin(child);
                    continue;
                }
                Some(Work::End(child)) => {
                    indenter.end(child);
                    continue;
                }
            };
            let kind = &syntax.symbols[symbol].kind;
            let is_free = step.is_some_and(|step| step >= recipe.path.len());
            let is_gap = syntax.is_gap(symbol);
            if (is_gap && step.is_none_or(|step| step != recipe.path.len()))
                || kind.is_leaf() && !in_leaf && syntax.lexicon != Lexicon::Characters
            {
                if rng.as_mut().is_none_or(|rng| rng.u32(..100) < recipe.spacing)
                    && self.has_spaces()
                    && !text.is_empty()
                    && !text.ends_with(' ')
                {
                    text.push(' ');
                }
                if is_gap {
                    continue;
                }
            }
            if kind.is_leaf() && *kind != SymbolKind::Layout && !in_leaf && !is_ignored {
                indenter.place(&mut text);
            }
            if let SymbolKind::Class(class) = kind {
                text.push(sample(class, rng.as_deref_mut().filter(|_| is_free))?);
                continue;
            }
            if let SymbolKind::Enclosure(enclosure) = kind {
                text.push_str(&empty_enclosure(enclosure)?);
                continue;
            }
            let on_path = step.and_then(|step| recipe.path.get(step));
            let chosen = match (on_path, rng.as_deref_mut()) {
                (Some(&(production, _)), _) => production,
                (None, Some(rng)) if is_free && recipe.fuel > 0 => self.choose(symbol, filter, &mut recipe, rng)?,
                _ => self.cheapest(symbol, filter)?,
            };
            let production = &syntax.productions[chosen];
            let (phrase, mut children) = (indenter.add_phrase(production), syntax.visible(production).count() as u32);
            for (position, &symbol) in production.symbols.iter().enumerate().rev() {
                let is_visible = syntax.symbols[symbol].kind != SymbolKind::Layout;
                children -= u32::from(is_visible);
                let child = phrase.filter(|_| is_visible).map(|phrase| Child { phrase, position: children });
                tasks.extend(child.map(Work::End));
                tasks.push(Work::Expand(Task {
                    symbol,
                    filter: production.filter(position),
                    step: step.filter(|_| on_path.is_none_or(|way| way.1 == position)).map(|step| step + 1),
                    in_leaf: in_leaf || kind.is_leaf(),
                    is_ignored: is_ignored || production.ignores_layout,
                }));
                tasks.extend(child.map(Work::Begin));
            }
        }
        None
    }

    fn cheapest(&self, symbol: SymbolId, filter: FilterId) -> Option<ProductionId> {
        let allows = |&id: &ProductionId| self.syntax.allows(filter, &self.syntax.productions[id]);
        let (cost, best) = self.shortest[symbol];
        Some(best)
            .filter(|best| cost != NEVER && allows(best))
            .or_else(|| self.usable(symbol).filter(allows).min_by_key(|&id| self.cost(id)))
    }

    fn choose(
        &self,
        symbol: SymbolId,
        filter: FilterId,
        recipe: &mut Recipe<'_>,
        rng: &mut Rng,
    ) -> Option<ProductionId> {
        let allowed: Vec<ProductionId> =
            self.usable(symbol).filter(|&id| self.syntax.allows(filter, &self.syntax.productions[id])).collect();
        let favourite = rng.choice(recipe.favourites.iter().filter(|id| allowed.contains(id)).collect::<Vec<_>>());
        let chosen = match favourite {
            Some(&favourite) if rng.u8(..4) > 0 => favourite,
            _ if !recipe.favourites.is_empty() && rng.u8(..4) > 0 => return self.cheapest(symbol, filter),
            _ => rng.choice(&allowed).copied()?,
        };
        recipe.fuel -= usize::from(allowed.len() > 1);
        Some(chosen)
    }

    fn has_spaces(&self) -> bool {
        self.syntax.layout.is_some_and(|layout| {
            self.syntax.productions_of(layout).any(|p| p.symbols.iter().any(|&s| self.shortest[s].0 != NEVER))
        })
    }
}

/// The shortest opener, and its closer.
fn empty_enclosure(enclosure: &Enclosure) -> Option<String> {
    let shortest = |repeat: &Repeat| Some(sample(&repeat.class, None)?.to_string().repeat(repeat.least as usize));
    let tag: String = enclosure.tag.iter().map(shortest).collect::<Option<_>>()?;
    let closer = enclosure.closer.iter().map(|part| match part {
        CloserPart::Repeat(repeat) => shortest(repeat),
        CloserPart::Tag => Some(tag.clone()),
    });
    [Some(tag.clone())].into_iter().chain(enclosure.opener.iter().map(shortest)).chain(closer).collect()
}

/// A character of a class: without chance, the plainest.
fn sample(class: &CharClass, rng: Option<&mut Rng>) -> Option<char> {
    let plain = "ab1A xz0_".chars().filter(|&c| class.contains(c as u32));
    let printable = ('!'..='~').filter(|&c| class.contains(c as u32));
    let ends = class.ranges().iter().flat_map(|&(low, high)| [low, high]).filter_map(char::from_u32);
    let Some(rng) = rng else { return plain.chain(printable).chain(ends).next() };
    let pool: Vec<char> = if rng.bool() { plain.take(2).collect() } else { printable.collect() };
    rng.choice(pool).filter(|_| rng.u8(..16) > 0).or_else(|| rng.choice(ends.collect::<Vec<_>>()))
}
