//! Makes sentences of a grammar: the shortest ones, those that use given productions, and random ones. Restrictions and
//! rejects are the parser's to check.
//!
//! A *path* says which productions a sentence nests, from the start symbol down. `Stm = Exp ";"` at 0 and then
//! `Exp = Exp "+" Exp` gives `a + b ;`, since all that is off the path is as short as it can be.

mod characters;
mod indenter;
mod paths;
mod spellings;
mod unfold;
mod writer;

use std::collections::BTreeMap;

use fastrand::Rng;
use spinney_tables::{
    CharClass, FilterId, IdVec, Lexicon, Matcher, Production, ProductionId, Strictness, SymbolId, SymbolKind, Syntax,
};

pub use self::characters::plainest;
pub use self::paths::{Nesting, PathStep, Paths};
use self::spellings::Spellings;
pub use self::unfold::unfolded;
use self::writer::Writer;

const NEVER: u32 = u32::MAX;
/// The cost of a production that holds only at the end of the input. Most places need another.
const FINAL: u32 = 1000;

pub struct Sentences<'a> {
    syntax: &'a Syntax,
    /// For each symbol, the cost of its shortest sentence and the production for it.
    shortest: IdVec<SymbolId, (u32, ProductionId)>,
    /// For each layout, a character that it matches.
    spaces: BTreeMap<SymbolId, char>,
    /// The letters that are no literals, to name things with.
    letters: Vec<char>,
    spellings: Spellings,
}

/// How one sentence is made.
#[derive(Clone, Copy, Default)]
pub struct Recipe<'a> {
    pub path: &'a [PathStep],
    /// The text at the end of the path. Without one, choices are made there.
    pub filling: Option<&'a str>,
    /// Productions to take whenever they fit.
    pub favourites: &'a [ProductionId],
    /// The number of choices that need not be the shortest.
    pub fuel: usize,
    /// The chance, in percent, that a gap stays empty.
    pub tightness: u32,
    /// Whether tokens are as short as they can be even where choices are free.
    pub has_plain_tokens: bool,
    /// The depth below which no choice is free. Without one, the first phrase tends to take all the fuel.
    pub deepest_choice: Option<usize>,
}

impl<'a> Sentences<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        let spellings = syntax.lexer.as_ref().map_or_else(Spellings::default, |lexer| Spellings::new(syntax, lexer));
        let has_own_text = |id: SymbolId| match &syntax.symbols[id].kind {
            _ if spellings.tokens.contains_key(&id) => true,
            _ if syntax.lexicon == Lexicon::External => syntax.tokens.contains(&id),
            SymbolKind::Class(class) => characters::plainest(class).is_some(),
            SymbolKind::Enclosure(enclosure) => characters::empty_enclosure(enclosure).is_some(),
            _ => false,
        };
        let shortest = syntax.symbols.ids().map(|id| (if has_own_text(id) { 1 } else { NEVER }, ProductionId(0)));
        let space = |layout| {
            let matches = |c: &char| Matcher::new(syntax, &c.to_string(), Strictness::All).longest(layout).is_some();
            Some((layout, " \n\t".chars().find(matches)?))
        };
        let literals: Vec<String> = syntax.symbols.iter().filter_map(|symbol| symbol.literal_text()).collect();
        let is_literal = |letter: &char| literals.iter().any(|text| text.eq_ignore_ascii_case(&letter.to_string()));
        let mut sentences = Self {
            syntax,
            shortest: shortest.collect(),
            spaces: syntax.layouts().filter_map(space).collect(),
            letters: ('a'..='z').filter(|letter| !is_literal(letter)).take(4).collect(),
            spellings,
        };
        sentences.find_shortest();
        sentences
    }

    /// A production is looked at again whenever one of its symbols has become cheaper.
    fn find_shortest(&mut self) {
        let syntax = self.syntax;
        let mut users = syntax.symbols.parallel(Vec::new());
        for (id, production) in syntax.productions.pairs() {
            production.symbols.iter().for_each(|&symbol| users[symbol].push(id));
        }
        let mut pending: std::collections::VecDeque<ProductionId> = syntax.productions.ids().collect();
        while let Some(id) = pending.pop_front() {
            let (cost, result) = (self.cost(id), syntax.productions[id].result);
            if cost < self.shortest[result].0 {
                self.shortest[result] = (cost, id);
                pending.extend(&users[result]);
            }
        }
    }

    fn cost(&self, id: ProductionId) -> u32 {
        let production = &self.syntax.productions[id];
        let own = match production {
            _ if production.reject => NEVER,
            _ if self.is_final(production) => FINAL,
            _ => 0,
        };
        production.symbols.iter().fold(own, |sum, &symbol| sum.saturating_add(self.shortest[symbol].0))
    }

    fn is_final(&self, production: &Production) -> bool {
        let is_anything =
            |class: &CharClass| class.ranges().first().is_some_and(|&(low, high)| low == 0 && high >= CharClass::TOP);
        let mut vetoed =
            production.veto.into_iter().flat_map(|veto| self.syntax.productions_of(veto)).map(Production::vetoed);
        let mut restrictions = self.syntax.symbols[production.result].restrictions.iter();
        vetoed.any(|token| matches!(&self.syntax.symbols[token].kind, SymbolKind::Class(class) if is_anything(class)))
            || restrictions.any(|lookahead| matches!(&lookahead[..], [class] if is_anything(class)))
    }

    /// The productions of a symbol that have a sentence, and that a filter allows.
    fn usable(&self, symbol: SymbolId, filter: FilterId) -> impl Iterator<Item = ProductionId> {
        let is_usable = move |&id: &ProductionId| {
            self.cost(id) != NEVER && self.syntax.allows(filter, &self.syntax.productions[id])
        };
        self.syntax.symbols[symbol].productions.iter().copied().filter(is_usable)
    }

    fn cheapest(&self, symbol: SymbolId, filter: FilterId) -> Option<ProductionId> {
        let (cost, best) = self.shortest[symbol];
        if cost != NEVER && self.syntax.allows(filter, &self.syntax.productions[best]) {
            return Some(best);
        }
        self.usable(symbol, filter).min_by_key(|&id| self.cost(id))
    }

    /// The shortest text of a symbol; its name if it has none.
    pub fn example(&self, symbol: SymbolId) -> String {
        self.make(symbol, Recipe::default(), None).unwrap_or_else(|| self.syntax.symbols[symbol].name.to_string())
    }

    /// None if it grows too long.
    pub fn make(&self, start: SymbolId, recipe: Recipe<'_>, rng: Option<&mut Rng>) -> Option<String> {
        Writer::new(self, recipe, rng).write(start)
    }
}

/// How a sentence writes a token of an external lexer: as a literal's text, or a sort's name.
pub fn external_word(syntax: &Syntax, token: SymbolId) -> String {
    let symbol = &syntax.symbols[token];
    let is_one_word = |text: &String| !text.is_empty() && !text.contains(char::is_whitespace);
    symbol.literal_text().filter(is_one_word).unwrap_or_else(|| symbol.name.replace(char::is_whitespace, "·"))
}
