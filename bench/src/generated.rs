//! Long random texts of any grammar, each with exactly one reading.
//!
//! A text is the shortest sentence around one list, such as a module's definitions, with random items in that list.

use fastrand::Rng;
use spinney::Parser;
use spinney_normalizer::reachable;
use spinney_normalizer::sentences::{Paths, Recipe, Sentences};
use spinney_tables::{ProductionId, Shape, SymbolId, SymbolKind, Syntax};

/// The most choices in one item that need not be the shortest.
const MOST_FUEL: usize = 120;
/// How many lists are tried, and how many items in a row may be refused.
const LISTS: usize = 6;
const PATIENCE: usize = 500;

/// A text of at least `length` bytes, or `None` if no list of the grammar takes random items without an ambiguity.
pub fn text(parser: &Parser, length: usize) -> Option<String> {
    let syntax = parser.syntax();
    let sentences = Sentences::new(syntax);
    let paths = Paths::new(&sentences, syntax.entries[0].symbol);
    let mut lists: Vec<List> = paths.reached().iter().filter_map(|&id| List::of(syntax, &sentences, id)).collect();
    lists.sort_by_cached_key(|list| std::cmp::Reverse(variety(syntax, list.item)));
    let writer = Writer { parser: parser.clone().terse(), sentences: &sentences, paths };
    lists.iter().take(LISTS).find_map(|list| writer.fill(list, length))
}

struct List {
    production: ProductionId,
    item: SymbolId,
    separator: String,
}

impl List {
    fn of(syntax: &Syntax, sentences: &Sentences<'_>, id: ProductionId) -> Option<Self> {
        let production = &syntax.productions[id];
        if production.shape != Shape::ListMore || syntax.symbols[production.result].kind != SymbolKind::List {
            return None;
        }
        let (item, separator) = match syntax.visible(production).collect::<Vec<_>>()[..] {
            [_, item] => (item, "\n".to_owned()),
            [_, separator, item] => (item, format!(" {}\n", sentences.example(separator))),
            _ => return None,
        };
        Some(Self { production: id, item, separator })
    }
}

/// How much of the grammar lies below a symbol.
fn variety(syntax: &Syntax, symbol: SymbolId) -> usize {
    reachable(syntax, [symbol]).iter().filter(|&&is_reached| is_reached).count()
}

struct Writer<'a> {
    parser: Parser,
    sentences: &'a Sentences<'a>,
    paths: Paths<'a>,
}

impl Writer<'_> {
    fn fill(&self, list: &List, length: usize) -> Option<String> {
        let mut rng = Rng::with_seed(1);
        let mut items: Vec<String> = Vec::new();
        let mut written = 0;
        while written < length {
            let item = (0..PATIENCE).find_map(|_| self.item(list, items.last(), &mut rng))?;
            written += item.len() + list.separator.len();
            items.push(item);
        }
        self.sentence(list, &items.join(&list.separator))
    }

    /// A random item, if it has one reading between two copies of the item before it.
    fn item(&self, list: &List, previous: Option<&String>, rng: &mut Rng) -> Option<String> {
        let recipe = Recipe { fuel: rng.usize(1..MOST_FUEL), ..Recipe::default() };
        let item = self.sentences.make(list.item, recipe, Some(rng)).filter(|item| !item.is_empty())?;
        let neighbour = previous.unwrap_or(&item).as_str();
        self.sentence(list, &[neighbour, &item, neighbour].join(&list.separator))?;
        Some(item)
    }

    fn sentence(&self, list: &List, items: &str) -> Option<String> {
        self.paths.around(list.production, items).filter(|text| self.parser.parse(text).is_ok())
    }
}
