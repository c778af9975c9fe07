//! Decides the variants of a rule in ANTLR or ABNF, and the names of its symbols.
//!
//! A label names a variant. Without one, an alternative is called after how it starts, so that most edits to it, and
//! most to the others, leave its name alone.

use spinney_front::ast::Term;
use spinney_tables::{Production, SymbolId, SymbolKind};

use super::model::{Enum, Model, Payload, Variant};
use super::names::{Scope, camel, spell};

/// The most symbols that a name is made of.
const LONGEST: usize = 5;

impl<'a> Model<'a> {
    /// Whether a symbol is a rule in ANTLR or ABNF, or a choice in one.
    pub fn is_of_rules(&self, id: SymbolId) -> bool {
        let syntax = &self.grammar.syntax;
        matches!(syntax.symbols[id].kind, SymbolKind::Sort | SymbolKind::Alternative)
            && syntax.productions_of(id).next().is_some_and(|first| first.order.is_some())
    }

    pub fn is_word(&self, literal: SymbolId) -> bool {
        let symbol = &self.grammar.syntax.symbols[literal];
        symbol.literal_text().is_none_or(|text| text.contains(char::is_alphanumeric))
    }

    /// The name of a symbol that ANTLR or ABNF has made, if that has none in the grammar.
    pub fn nameless_title(&self, id: SymbolId) -> Option<String> {
        let symbol = &self.grammar.syntax.symbols[id];
        let Term::Word(name) = &self.grammar.symbols[id].term else { return None };
        self.has_orders.then_some(())?;
        let is_name = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphabetic());
        Some(match (&symbol.kind, name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '*')) {
            (SymbolKind::Literal, _) => spell(&symbol.literal_text()?),
            (SymbolKind::Alternative, _) => self.owner(id).map_or_else(String::new, |rule| self.title(rule)) + "Item",
            (SymbolKind::Sort | SymbolKind::End, _) => camel(name),
            (_, item) if name.ends_with(" token") && !item.is_empty() => "Token".to_owned(),
            (_, item) => {
                let stem = if is_name(item) { camel(item) } else { "Char".to_owned() };
                if item == name { stem } else { stem + "s" }
            }
        })
    }

    /// The first rule that has a choice in it.
    fn owner(&self, choice: SymbolId) -> Option<SymbolId> {
        fn has(parts: &[spinney_normalizer::rules::Part], symbol: SymbolId) -> bool {
            parts.iter().any(|part| part.symbol == symbol || has(&part.inner, symbol))
        }
        let mut productions = self.grammar.syntax.productions.iter();
        productions.find(|own| has(&self.grammar.origins[own.origin].parts, choice)).map(|own| own.result)
    }

    fn label(&self, production: &'a Production) -> Option<&'a str> {
        production.constructor().filter(|&name| *name != *self.grammar.syntax.symbols[production.result].name)
    }

    /// The rule that is all of an alternative without labels.
    pub fn only_rule(&self, production: &Production) -> Option<SymbolId> {
        let syntax = &self.grammar.syntax;
        let [only] = production.symbols[..] else { return None };
        let is_plain = production.constructor().is_none_or(|name| *name == *syntax.symbols[production.result].name)
            && self.grammar.origins[production.origin].labels.iter().all(Option::is_none);
        (is_plain && syntax.symbols[only].kind == SymbolKind::Sort).then(|| self.original(only))
    }

    pub fn rule_variants(&self, id: SymbolId) -> Enum<'a> {
        let mut groups: Vec<Vec<&'a Production>> = Vec::new();
        for production in self.productions(id) {
            let label = self.label(production);
            match groups.iter_mut().find(|group| label.is_some() && self.label(group[0]) == label) {
                Some(group) => group.push(production),
                None => groups.push(vec![production]),
            }
        }
        let is_only = groups.len() == 1;
        // Labels are claimed first, so that no other name can take them.
        let mut scope = Scope::default();
        let mut claim = |group: &Vec<&'a Production>| self.label(group[0]).map(|label| scope.claim(&spell(label), "N"));
        let labels: Vec<Option<String>> = groups.iter().map(&mut claim).collect();
        let variant = |(productions, label): (Vec<&'a Production>, Option<String>)| {
            let name = label.unwrap_or_else(|| {
                let name = if is_only { self.title(id) } else { self.name_by_start(productions[0], &scope) };
                scope.claim(&name, "N")
            });
            let payload = match self.only_rule(productions[0]) {
                Some(inner) if !is_only && !self.holds(inner, id) => Payload::Child(0, inner),
                _ => Payload::Constructor(self.gathered(&productions)),
            };
            Variant { name, productions, payload }
        };
        let variants = groups.into_iter().zip(labels).map(variant).collect();
        Enum { name: String::new(), module: String::new(), variants, brackets: Vec::new() }
    }

    /// After its first keyword, operator or rule. If that name is taken, its other symbols are added.
    fn name_by_start(&self, production: &Production, taken: &Scope) -> String {
        let syntax = &self.grammar.syntax;
        let is_literal = |symbol: SymbolId| syntax.symbols[symbol].kind == SymbolKind::Literal;
        let is_rule = |symbol: SymbolId| self.original(symbol) == self.original(production.result);
        let mut all = production.symbols.iter().filter_map(|&symbol| self.spokesman(symbol)).collect::<Vec<_>>();
        let is_required = |symbol: &SymbolId| syntax.productions_of(*symbol).all(|own| !own.symbols.is_empty());
        let required: Vec<SymbolId> = production.symbols.iter().copied().filter(is_required).collect();
        let required = || required.iter().filter_map(|&symbol| self.spokesman(symbol));
        let keyword = required().find(|&symbol| is_literal(symbol) && self.is_word(symbol));
        let Some(first) = keyword.or_else(|| required().find(|&own| !is_rule(own))).or(all.first().copied()) else {
            return "Empty".to_owned();
        };
        let pairs = [("(", "Parens"), ("[", "Brackets"), ("{", "Braces")];
        let pair = pairs.iter().find(|pair| syntax.symbols[first].literal_text().is_some_and(|text| text == pair.0));
        let mut name = pair.filter(|_| all.len() > 1).map_or_else(|| self.title(first), |pair| pair.1.to_owned());
        let place = all.iter().position(|&own| own == first).unwrap_or(0);
        all.rotate_left(place);
        for next in all.iter().skip(1).map(|&next| self.title(next)).take(LONGEST) {
            if taken.has(&name) && !name.ends_with(&next) {
                name += &next;
            }
        }
        name
    }

    /// The first token or rule in a symbol.
    fn spokesman(&self, mut symbol: SymbolId) -> Option<SymbolId> {
        let syntax = &self.grammar.syntax;
        while !syntax.symbols[symbol].kind.is_leaf() && syntax.symbols[symbol].kind != SymbolKind::Sort {
            let mut children = syntax.productions_of(symbol).flat_map(|own| &own.symbols);
            symbol = *children.find(|&&child| child != symbol)?;
        }
        Some(symbol)
    }
}
