//! Lowers rules with subrules, as ANTLR and ABNF have them, to ordered productions.
//!
//! A subrule or a loop becomes a *helper*: an option, a list, a group or an alternative. Equal ones are one symbol,
//! whatever their labels, so that an LR parser need not choose between them.
//!
//! `helpers` makes those, `operators` gives left recursion its levels, and `abnf` has what is peculiar to ABNF.

pub(crate) mod abnf;
mod helpers;
mod operators;

use rustc_hash::FxHashMap;
use spinney_front::ast::Term;
use spinney_front::foreign::{Alternative, Element, Form, Label, Rule};
use spinney_front::{Sources, Span};
use spinney_tables::{CharClass, Entry, Growth, Notation, Order, ProductionId, Shape, SymbolId, SymbolKind};

use self::helpers::Helper;
use self::operators::Standing;
use crate::classify_symbols::{components, nullable};
use crate::{Declaration, Grammar};

/// A symbol of a rule, with the labels on it and inside it.
#[derive(Clone, Debug)]
pub struct Part {
    pub symbol: SymbolId,
    pub label: Option<Label>,
    /// Of a helper: its item, its members or its sides.
    pub inner: Vec<Part>,
}

/// What a notation makes of names, texts and sets.
pub trait Atoms {
    /// The symbol of an element that is a rule or one token. None for a subrule, a loop or the empty text.
    fn symbol(&mut self, builder: &mut Builder<'_>, element: &Element) -> Option<SymbolId>;
}

pub struct Builder<'a> {
    pub grammar: &'a mut Grammar,
    sources: &'a Sources,
    notation: Notation,
    helpers: FxHashMap<Helper, SymbolId>,
    classes: FxHashMap<CharClass, SymbolId>,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a mut Grammar, sources: &'a Sources, notation: Notation) -> Self {
        Self { grammar, sources, notation, helpers: FxHashMap::default(), classes: FxHashMap::default() }
    }

    pub fn add_symbol(&mut self, name: &str, kind: SymbolKind, span: Option<Span>) -> SymbolId {
        let id = self.grammar.add_symbol(Term::Word(name.to_owned()), kind);
        self.grammar.symbols[id].span = span;
        id
    }

    /// Gives a leaf the one production that has a character of each class.
    pub fn spell(&mut self, leaf: SymbolId, classes: impl IntoIterator<Item = CharClass>) {
        let symbols = classes.into_iter().map(|class| self.class(class)).collect();
        self.grammar.add_production(leaf, symbols, Shape::Plain);
    }

    fn class(&mut self, class: CharClass) -> SymbolId {
        *self.classes.entry(class).or_insert_with_key(|class| self.grammar.add_class(class.clone()))
    }

    /// Gives the symbol of a rule a production for each alternative.
    pub fn define(&mut self, symbol: SymbolId, rule: &Rule, atoms: &mut dyn Atoms) {
        let standings = operators::standings(rule, self.notation);
        for (alternative, &Standing { order, .. }) in rule.alternatives.iter().zip(&standings) {
            let parts = self.sequence(&alternative.elements, atoms);
            let shape = Shape::Rule(alternative.label.as_ref().unwrap_or(&rule.name.text).as_str().into());
            let id = self.add_production(symbol, parts.iter().map(|part| part.symbol).collect(), shape, order);
            let span = alternative.span;
            let production = &mut self.grammar.syntax.productions[id];
            production.place = Some((span.file.0, self.sources[span.file].line(span.start) as u32));
            let labels = parts.iter().map(|part| part.label.as_ref().map(|label| label.name.clone())).collect();
            self.grammar.origins[production.origin] =
                Declaration { span: Some(span), labels, parts, ..Declaration::default() };
        }
        self.settle_operators(symbol, &standings);
    }

    fn add_production(&mut self, result: SymbolId, symbols: Vec<SymbolId>, shape: Shape, order: Order) -> ProductionId {
        let id = self.grammar.add_production(result, symbols, shape);
        self.grammar.syntax.productions[id].order = Some(order);
        id
    }

    /// Brackets that only group leave no helper.
    fn sequence(&mut self, elements: &[Element], atoms: &mut dyn Atoms) -> Vec<Part> {
        let mut parts = Vec::new();
        for element in elements {
            let label = element.label.clone();
            match (atoms.symbol(self, element), &element.form) {
                (Some(symbol), _) => parts.push(Part { symbol, label, inner: Vec::new() }),
                (None, Form::Block(sides)) => match &sides[..] {
                    [only] if label.is_none() => parts.extend(self.sequence(&only.elements, atoms)),
                    _ => parts.push(Part { label, ..self.block(sides, atoms) }),
                },
                (None, Form::Repeat { item, count, is_lazy }) if count.most != Some(0) => {
                    let item = self.single(std::slice::from_ref(item), atoms);
                    let symbol = self.helper(Helper::Repeat { item: item.symbol, count: *count, is_lazy: *is_lazy });
                    parts.push(Part { symbol, label, inner: vec![item] });
                }
                (None, _) => {}
            }
        }
        parts
    }

    fn block(&mut self, sides: &[Alternative], atoms: &mut dyn Atoms) -> Part {
        let mut inner: Vec<Part> = sides.iter().map(|side| self.single(&side.elements, atoms)).collect();
        if inner.len() == 1 {
            return inner.remove(0);
        }
        let symbol = self.alternative(inner.iter().map(|side| side.symbol).collect());
        Part { symbol, label: None, inner }
    }

    pub fn alternative(&mut self, sides: Vec<SymbolId>) -> SymbolId {
        self.helper(Helper::Alternative(sides))
    }

    /// One symbol for some elements.
    fn single(&mut self, elements: &[Element], atoms: &mut dyn Atoms) -> Part {
        let mut inner = self.sequence(elements, atoms);
        if inner.len() == 1 {
            return inner.remove(0);
        }
        let symbol = self.helper(Helper::Group(inner.iter().map(|member| member.symbol).collect()));
        Part { symbol, label: None, inner }
    }

    /// `others` are the rules that a parse may start with, though they are no start symbols.
    pub fn add_entries(&mut self, starts: &[SymbolId], others: impl Iterator<Item = SymbolId>) {
        let is_first = |&(index, start): &(usize, &SymbolId)| !starts[..index].contains(start);
        let starts: Vec<SymbolId> = starts.iter().enumerate().filter(is_first).map(|(_, &start)| start).collect();
        if starts.len() > 1 {
            self.add_entry(&starts);
        }
        starts.iter().for_each(|&start| self.add_entry(&[start]));
        self.grammar.start_entries = self.grammar.syntax.entries.len();
        others.filter(|other| !starts.contains(other)).for_each(|other| self.add_entry(&[other]));
    }

    fn add_entry(&mut self, starts: &[SymbolId]) {
        let symbol = self.grammar.add_symbol(Term::Start, SymbolKind::Start);
        for (place, &start) in (0..).zip(starts) {
            self.add_production(symbol, vec![start], Shape::Choice, Order { growth: Growth::Base, place });
        }
        let syntax = &mut self.grammar.syntax;
        let name = if let [only] = *starts { syntax.symbols[only].name.clone() } else { "".into() };
        syntax.entries.push(Entry { name, symbol });
    }

    /// Comes after the last rule.
    pub fn finish(mut self) {
        self.refuse_empty_rounds();
        self.mark_indirect_layers();
    }

    /// A loop that may stop makes no round that reads nothing. As `A* = A* A`, such a round is a cycle, and is cut.
    fn refuse_empty_rounds(&mut self) {
        let syntax = &mut self.grammar.syntax;
        let nullable = nullable(syntax);
        for (helper, &star) in &self.helpers {
            if let Helper::Repeat { item, count, is_lazy } = *helper
                && (count.least, count.most) == (0, None)
                && nullable[item]
            {
                let more = &mut syntax.productions[syntax.symbols[star].productions[1]];
                more.symbols = vec![star, item];
                more.order = Some(helpers::one_more(is_lazy));
            }
        }
    }

    /// Left recursion through other rules is a loop too.
    fn mark_indirect_layers(&mut self) {
        let syntax = &mut self.grammar.syntax;
        let firsts = syntax.productions.iter().filter_map(|own| Some((own.result, *own.symbols.first()?)));
        let mut cycles = syntax.symbols.parallel(None);
        for (index, component) in components(syntax, firsts).into_iter().enumerate() {
            component.into_cycle().into_iter().flatten().for_each(|symbol| cycles[symbol] = Some(index));
        }
        for production in syntax.productions.iter_mut() {
            let cycle = cycles[production.result];
            if let Some(order) = &mut production.order
                && order.growth == Growth::Base
                && cycle.is_some()
                && production.symbols.first().is_some_and(|&first| cycles[first] == cycle)
            {
                order.growth = Growth::Greedy;
            }
        }
    }
}
