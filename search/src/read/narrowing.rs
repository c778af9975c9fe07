//! What a hole is narrowed to: by `$A:Sort`, or by being one of the grammar's `variables`.

use spinney_tables::{Matcher, Production, ProductionId, Shape, Strictness, SymbolId, SymbolKind, Syntax};

use super::Hole;
use super::grammar::used_by_phrases;
use crate::facts::{Facts, Sort};
use crate::outline::{Outline, PhraseId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Narrowing {
    pub name: String,
    /// A sort and those that are injected into it; or those that have the constructor.
    sorts: Vec<Sort>,
    /// Of a constructor. Sorted.
    productions: Option<Vec<ProductionId>>,
}

/// A name that is neither a sort nor a constructor.
pub(crate) struct Unknown {
    name: String,
    /// One that differs only in case, or that it abbreviates.
    similar: Option<String>,
}

impl Narrowing {
    pub fn named(syntax: &Syntax, facts: &Facts, name: &str) -> Result<Self, Unknown> {
        let used = used_by_phrases(syntax);
        let sorts = || syntax.symbols.pairs().filter(|&(id, _)| used[id] && syntax.is_named(id));
        if let Some((id, _)) = sorts().find(|(_, symbol)| &*symbol.name == name) {
            return Ok(Self::of(syntax, facts, id));
        }
        let productions = syntax.productions.pairs().filter(|(_, own)| own.constructor() == Some(name));
        let (productions, results): (Vec<_>, Vec<_>) =
            productions.map(|(id, own)| (id, facts.sort(own.result))).unzip();
        if !productions.is_empty() {
            return Ok(Self { name: name.to_owned(), sorts: results, productions: Some(productions) });
        }
        let names = sorts().map(|(_, symbol)| &*symbol.name);
        let names = names.chain(syntax.productions.iter().filter_map(Production::constructor));
        let is_similar = |other: &&str| {
            let [own, other] = [name, other].map(str::to_lowercase);
            own == other || own.len().min(other.len()) > 2 && (own.starts_with(&other) || other.starts_with(&own))
        };
        let similar = names.filter(is_similar).min_by_key(|other| other.len().abs_diff(name.len()));
        Err(Unknown { name: name.to_owned(), similar: similar.map(str::to_owned) })
    }

    fn of(syntax: &Syntax, facts: &Facts, symbol: SymbolId) -> Self {
        let injection = |production: &Production| match (&production.symbols[..], &production.shape) {
            (&[only], Shape::Plain | Shape::Rule(_)) if syntax.symbols[only].kind == SymbolKind::Sort => {
                Some([production.result, only].map(|own| facts.sort(own))).filter(|_| !production.reject)
            }
            _ => None,
        };
        let injections: Vec<[Sort; 2]> = syntax.productions.iter().filter_map(injection).collect();
        let mut sorts = vec![facts.sort(symbol)];
        let mut next = 0;
        while let Some(&sort) = sorts.get(next) {
            for &[outer, inner] in &injections {
                sorts.extend((outer == sort && !sorts.contains(&inner)).then_some(inner));
            }
            next += 1;
        }
        Self { name: syntax.symbols[symbol].name.to_string(), sorts, productions: None }
    }

    /// Whether a node of a sort can fit.
    pub fn may_be(&self, sort: Sort) -> bool {
        self.sorts.contains(&sort)
    }

    /// The record of the node by which a phrase fits, if it does. Brackets are looked through.
    pub fn node_in(&self, outline: &Outline<'_>, phrase: PhraseId) -> Option<u32> {
        let fits = |&record: &u32| match &self.productions {
            Some(all) => outline.production_of(record).is_some_and(|own| all.binary_search(&own).is_ok()),
            None => outline.sort_of(record).is_some_and(|sort| self.may_be(sort)),
        };
        outline.unwrapped(phrase).flat_map(|inner| outline.nodes(inner)).find(fits)
    }
}

impl Unknown {
    pub fn message(&self) -> String {
        format!("the grammar has no sort or constructor `{}`", self.name)
    }

    pub fn help(&self) -> Option<String> {
        self.similar.as_ref().map(|other| format!("did you mean `{other}`?"))
    }
}

/// The grammar's own variables.
pub(super) struct Variables<'a> {
    syntax: &'a Syntax,
    facts: &'a Facts,
    /// The productions that make a phrase of a variable.
    declared: Vec<&'a Production>,
}

impl<'a> Variables<'a> {
    pub fn new(syntax: &'a Syntax, facts: &'a Facts) -> Self {
        let is_variable = |id: SymbolId| syntax.symbols[id].kind == SymbolKind::Variable;
        let declares = |own: &&Production| matches!(own.symbols[..], [only] if is_variable(only) && !own.reject);
        Self { syntax, facts, declared: syntax.productions.iter().filter(declares).collect() }
    }

    /// If a leaf is a variable: what it stands for. That of a lexical sort is hidden in a token of that sort.
    pub fn find(&self, leaf: SymbolId, text: &str) -> Option<SymbolId> {
        let spells = |variable| {
            let mut matcher = Matcher::new(self.syntax, text, Strictness::All);
            matcher.ends(variable, 0..text.len()).is_some_and(|ends| ends.last() == Some(&text.len()))
        };
        let is_it = |own: &&&Production| {
            let variable = own.symbols[0];
            variable == leaf || self.facts.sort(own.result) == self.facts.sort(leaf) && spells(variable)
        };
        self.declared.iter().find(is_it).map(|own| own.result)
    }

    pub fn hole(&self, leaf: SymbolId, text: &str, bytes: Span) -> Option<Hole> {
        let symbol = self.find(leaf, text)?;
        let own = &self.syntax.symbols[symbol];
        // A list that has variables has a symbol of its own name for their place.
        let is_run = !own.kind.is_leaf() && own.name.ends_with(['*', '+']);
        let narrowing = (!is_run).then(|| Narrowing::of(self.syntax, self.facts, symbol));
        Some(Hole { name: Some(text.to_owned()), is_run, may_be_empty: own.name.ends_with('*'), narrowing, bytes })
    }
}
