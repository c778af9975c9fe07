//! Makes the symbol for a term, with the productions that its operator stands for.

use spinney_front::ast::{Count, Level, Operator, Term};
use spinney_front::cases;
use spinney_tables::{CharClass, Shape, Symbol, SymbolId, SymbolKind};

use super::Lowering;
use crate::SymbolSource;

/// The level that a term really has in a section, and the term without it.
pub(super) fn resolve(mut level: Level, mut term: &Term) -> (Level, &Term) {
    while let Term::Leveled(own, inner) = term {
        level = *own;
        term = inner;
        if level == Level::Variable {
            return (level, term);
        }
    }
    match term {
        Term::Literal(_) | Term::CaseInsensitive(_) | Term::Class(_) | Term::Enclosure(..) => (Level::Kernel, term),
        Term::Start | Term::Rule(..) => (Level::Kernel, term),
        _ => (level, term),
    }
}

fn compound(operator: Operator, operands: &[Term]) -> Term {
    Term::Compound(operator, operands.to_vec())
}

/// No grammar can write an alternative with one side, so these are free to name helpers.
fn helper(term: Term) -> Term {
    Term::Compound(Operator::Alternative, vec![term])
}

/// A term's name in messages and trees, where levels would only be noise.
fn name(term: &Term) -> String {
    let mut plain = term.clone();
    while plain.any(&mut |part| {
        matches!(part, Term::Leveled(..) | Term::Compound(Operator::Alternative, _)) && part.operands().len() == 1
    }) {
        plain.replace(&mut |part| match (part, part.operands()) {
            (Term::Leveled(..) | Term::Compound(Operator::Alternative, _), [only]) => Some(only.clone()),
            _ => None,
        });
    }
    plain.to_string()
}

impl Lowering<'_> {
    pub(super) fn symbol(&mut self, level: Level, term: &Term) -> SymbolId {
        let (level, term) = match resolve(level, term) {
            (level, &Term::Parameter(index)) => (
                Level::Kernel,
                Term::Parameter(if level == Level::Lexical { index | (self.settings.stride - 1) } else { index }),
            ),
            (level, term) => (level, term.clone()),
        };
        let key = (level, term);
        if let Some(&id) = self.symbols.get(&key) {
            let span = &mut self.grammar.symbols[id].span;
            *span = span.or(self.span);
            return id;
        }
        let term = &key.1;
        let application = self.application(level, term);
        // Making the application may have made this very symbol, as its template's pattern.
        if let Some(&id) = self.symbols.get(&key) {
            return id;
        }
        let id = self.new_symbol(level, term.clone(), kind(level, term));
        self.grammar.syntax.symbols[id].application = application;
        self.symbols.insert(key.clone(), id);
        if level != Level::Variable {
            self.define(id, level, term);
        }
        id
    }

    pub(super) fn new_symbol(&mut self, level: Level, term: Term, kind: SymbolKind) -> SymbolId {
        let id = self.grammar.syntax.symbols.push(Symbol::new(&name(&term), kind));
        self.grammar.symbols.push(SymbolSource { level, term, span: self.span, original: id })
    }

    /// The symbol that gets the productions written for a term. For a list that is its item, for layout one piece.
    pub(super) fn target(&mut self, level: Level, term: &Term) -> SymbolId {
        match resolve(level, term) {
            (Level::ContextFree, Term::Layout) => self.layout_piece(),
            (level @ (Level::ContextFree | Level::Kernel), Term::Compound(Operator::List(_), operands)) => {
                self.item(level, operands)
            }
            (level, term) => self.symbol(
                level,
                &if level == Level::Variable { Term::Leveled(level, term.clone().into()) } else { term.clone() },
            ),
        }
    }

    pub(super) fn optional_layout(&mut self) -> SymbolId {
        let layout = self
            .grammar
            .syntax
            .layout
            .unwrap_or_else(|| self.symbol(Level::ContextFree, &compound(Operator::Optional, &[Term::Layout])));
        *self.grammar.syntax.layout.insert(layout)
    }

    pub(super) fn layout_piece(&mut self) -> SymbolId {
        self.symbol(Level::ContextFree, &helper(Term::Layout))
    }

    /// The item of a list. Where the list has productions of its own, they are further kinds of item.
    fn item(&mut self, level: Level, operands: &[Term]) -> SymbolId {
        if !self.spliced.contains(&(level, operands.to_vec())) {
            return self.symbol(level, &operands[0]);
        }
        let (item, either) =
            (self.symbol(level, &operands[0]), self.symbol(level, &helper(compound(Operator::STAR, operands))));
        self.add(either, vec![item], Shape::Choice);
        either
    }

    fn define(&mut self, id: SymbolId, level: Level, term: &Term) {
        let literal = |text: &str| Term::Literal(text.to_owned());
        let mut add = |terms: &[Term], level, shape| self.add_terms(id, level, terms, shape);
        match term {
            Term::Literal(text) => add(
                &text.chars().map(|c| Term::Class(CharClass::of([c]))).collect::<Vec<_>>(),
                Level::Kernel,
                Shape::Plain,
            ),
            Term::CaseInsensitive(text) => {
                add(&text.chars().map(|c| Term::Class(cases(c))).collect::<Vec<_>>(), Level::Kernel, Shape::Plain);
            }
            Term::Layout if level == Level::ContextFree => {
                let piece = self.layout_piece();
                self.add(id, vec![piece], Shape::ListStart);
                self.add(id, vec![id, piece], Shape::ListMore);
            }
            Term::Compound(Operator::Sequence, members) => add(members, level, Shape::Plain),
            Term::Compound(Operator::Alternative, sides) if sides.len() > 1 => {
                sides.chunks(1).for_each(|side| add(side, level, Shape::Choice));
            }
            Term::Compound(Operator::Optional, item) => {
                add(&[], level, Shape::None);
                add(item, level, Shape::Some);
            }
            Term::Compound(Operator::Tuple, members) => {
                let inner = members.iter().flat_map(|member| [literal(","), member.clone()]).skip(1);
                add(
                    &[literal("<")].into_iter().chain(inner).chain([literal(">")]).collect::<Vec<_>>(),
                    level,
                    Shape::Plain,
                );
            }
            Term::Compound(Operator::List(count), operands) => self.define_list(id, level, *count, operands),
            Term::Compound(Operator::Function | Operator::Strategy, operands) => {
                if let Some((result, arguments)) = operands.split_last() {
                    let result = self.target(level, result);
                    self.add_terms(
                        result,
                        level,
                        &[&[term.clone(), literal("(")], arguments, &[literal(")")]].concat(),
                        Shape::Plain,
                    );
                }
            }
            _ => {}
        }
    }

    /// Lists are left-recursive, and grow by one item at a time:
    ///
    /// ```text
    /// A{3}   = A{2} A
    /// A{3,}  = A{2} A | A{3,} A
    /// A{0,2} = A{2} | A{1} | nothing
    /// A*     = nothing | A+
    /// ```
    fn define_list(&mut self, id: SymbolId, level: Level, count: Count, operands: &[Term]) {
        let list = |this: &mut Self, count| this.symbol(level, &compound(Operator::List(count), operands));
        if count.least == 0 {
            self.add(id, Vec::new(), Shape::ListStart);
        }
        let parts = match count {
            Count { least: 0, most: None } => vec![Count::at_least(1)],
            Count { least, most: Some(most) } if least == 0 || least < most => {
                (least.max(1)..=most).rev().map(Count::exactly).collect()
            }
            Count { least, most } => {
                let shorter = (least > 1).then(|| list(self, Count::exactly(least - 1)));
                self.add_item_after(shorter, id, level, operands);
                if most.is_none() {
                    self.add_item_after(Some(id), id, level, operands);
                }
                return;
            }
        };
        for part in parts {
            let part = list(self, part);
            self.add(id, vec![part], Shape::ListMore);
        }
    }

    /// Gives a list the production that puts one item after a shorter list, or that starts it.
    fn add_item_after(&mut self, shorter: Option<SymbolId>, list: SymbolId, level: Level, operands: &[Term]) {
        let item = self.item(level, operands);
        let Some(shorter) = shorter else {
            self.add(list, vec![item], Shape::ListStart);
            return;
        };
        let separator = operands.get(1).map(|separator| self.symbol(level, separator));
        let symbols = self.spaced(level, [shorter].into_iter().chain(separator).chain([item]).collect());
        self.add(list, symbols, Shape::ListMore);
    }

    fn add_terms(&mut self, result: SymbolId, level: Level, terms: &[Term], shape: Shape) {
        let symbols = terms.iter().map(|term| self.symbol(level, term)).collect();
        let symbols = self.spaced(level, symbols);
        self.add(result, symbols, shape);
    }
}

fn kind(level: Level, term: &Term) -> SymbolKind {
    match term {
        _ if level == Level::Variable => SymbolKind::Variable,
        Term::Class(class) => SymbolKind::Class(class.intersection(&CharClass::default().complement())),
        Term::Literal(_) | Term::CaseInsensitive(_) => SymbolKind::Literal,
        Term::Enclosure(enclosure, _) => SymbolKind::Enclosure(enclosure.clone()),
        Term::Parameter(index) => SymbolKind::Parameter(*index),
        _ if term.is_layout() => SymbolKind::Layout,
        _ if level == Level::Lexical => SymbolKind::Lexical,
        Term::Compound(Operator::Sequence | Operator::Tuple, _) => SymbolKind::Group,
        Term::Compound(Operator::Alternative, _) => SymbolKind::Alternative,
        Term::Compound(Operator::Optional, _) => SymbolKind::Option,
        Term::Compound(Operator::List(_), _) => SymbolKind::List,
        _ => SymbolKind::Sort,
    }
}
