//! Random texts for a grammar. Rejects, restrictions and priorities are ignored, so not all are sentences.

use fastrand::Rng;
use spinney_tables::{IdVec, Production, SymbolId, SymbolKind, Syntax};

use crate::random::pick;

const ALPHABET: [char; 10] = ['a', 'b', 'c', ' ', '+', 'é', '(', ')', 'B', '\n'];
const ENDLESS: u32 = u32::MAX;

/// The characters of a symbol that has no productions.
fn characters(rng: &mut Rng, syntax: &Syntax, symbol: SymbolId) -> Vec<char> {
    match &syntax.symbols[symbol].kind {
        SymbolKind::Class(class) => {
            let members: Vec<char> = ALPHABET.into_iter().filter(|&own| class.contains(own as u32)).collect();
            // Only the separator of a row has none.
            vec![rng.choice(members).unwrap_or(';')]
        }
        SymbolKind::Enclosure(_) => pick(rng, &[")", "a)", "()", "b( )b", "c", "aa", "a\na"]).chars().collect(),
        _ => Vec::new(),
    }
}

/// The first few characters of a sentence, at times with a slip.
pub fn short(rng: &mut Rng, syntax: &Syntax) -> String {
    let mut pending: Vec<SymbolId> = vec![syntax.entries[0].symbol];
    let mut text: Vec<char> = Vec::new();
    for _ in 0..120 {
        let Some(symbol) = pending.pop().filter(|_| text.len() < 9) else { break };
        text.extend(characters(rng, syntax, symbol));
        let productions: Vec<_> = syntax.productions_of(symbol).collect();
        pending.extend(rng.choice(productions).into_iter().flat_map(|production| production.symbols.iter().rev()));
    }
    if rng.u32(..4) == 0 {
        text.insert(rng.usize(..=text.len()), ALPHABET[rng.usize(..4)]);
    }
    text.into_iter().collect()
}

/// So many of the sentences, in any order, with semicolons between them.
pub fn row(rng: &mut Rng, sentences: &[String], length: usize) -> String {
    let chosen: Vec<&str> = (0..length).filter_map(|_| rng.choice(sentences)).map(String::as_str).collect();
    chosen.join(";")
}

/// Makes whole derivations of any size.
pub struct Grower<'a> {
    syntax: &'a Syntax,
    /// That of each symbol's lowest tree.
    heights: IdVec<SymbolId, u32>,
}

impl<'a> Grower<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        let mut grower = Self { syntax, heights: syntax.symbols.parallel(ENDLESS) };
        for (id, symbol) in syntax.symbols.pairs() {
            if matches!(symbol.kind, SymbolKind::Class(_) | SymbolKind::Enclosure(_)) {
                grower.heights[id] = 0;
            }
        }
        while let Some(lower) = syntax.productions.iter().find(|own| grower.height(own) < grower.heights[own.result]) {
            grower.heights[lower.result] = grower.height(lower);
        }
        grower
    }

    fn height(&self, production: &Production) -> u32 {
        let highest = production.symbols.iter().map(|&symbol| self.heights[symbol]).max();
        if production.reject { ENDLESS } else { highest.unwrap_or(0).saturating_add(1) }
    }

    /// Expands symbols in any order, so that the text grows everywhere, and finishes once it has about so many.
    pub fn text(&self, rng: &mut Rng, size: usize) -> String {
        let mut form = vec![self.syntax.entries[0].symbol];
        for _ in 0..4 * size {
            let phrases = (0..form.len()).filter(|&at| !self.syntax.symbols[form[at]].kind.is_leaf());
            let phrases: Vec<usize> = phrases.collect();
            let Some(&at) = rng.choice(&phrases).filter(|_| form.len() < size) else { break };
            // The higher of two, so that the derivation seldom ends early.
            let choices = [(); 2].map(|()| self.choose(rng, form[at], ENDLESS - 1));
            let Some(higher) = choices.into_iter().flatten().max_by_key(|own| self.height(own)) else { break };
            form.splice(at..=at, higher.symbols.iter().copied());
        }
        let mut text = String::new();
        form.reverse();
        while let Some(symbol) = form.pop() {
            text.extend(characters(rng, self.syntax, symbol));
            // A higher tree now and then gives layout, and tokens of several characters.
            let slack = if rng.u32(..3) == 0 && form.len() < 2 * size { 3 } else { 0 };
            let chosen = self.choose(rng, symbol, self.heights[symbol].saturating_add(slack).min(ENDLESS - 1));
            form.extend(chosen.into_iter().flat_map(|production| production.symbols.iter().rev()));
        }
        text
    }

    fn choose(&self, rng: &mut Rng, symbol: SymbolId, highest: u32) -> Option<&'a Production> {
        let fitting: Vec<_> = self.syntax.productions_of(symbol).filter(|own| self.height(own) <= highest).collect();
        rng.choice(fitting)
    }
}
