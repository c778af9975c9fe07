//! Direct left recursion, as ANTLR reads it: a *primary*, and then a loop of operators.
//!
//! | Alternative of `e` | Is | Level | Floor |
//! |---|---|---|---|
//! | `'-' e` | A prefix, which is a primary | | 4 |
//! | `e '*' e` | An infix | 3 | 4 |
//! | `e '!'` | A suffix | 2 | |
//! | `ID` | A primary | | |
//!
//! The last operand of an alternative has only operators whose level reaches its *floor*.

use std::collections::BTreeMap;

use spinney_front::foreign::{Alternative, Element, Form, Rule};
use spinney_tables::{FilterId, Growth, Notation, Order, Origin, Production, SymbolId};

use super::Builder;

/// One for each alternative.
pub(super) fn orders(rule: &Rule, notation: Notation) -> Vec<Order> {
    let is_own = |element: Option<&Element>| match element.map(|element| &element.form) {
        Some(Form::Name(name)) if notation == Notation::Abnf => name.eq_ignore_ascii_case(&rule.name.text),
        Some(Form::Name(name)) => *name == rule.name.text,
        _ => false,
    };
    let starts = |own: &Alternative| is_own(own.elements.first());
    let ends = |own: &Alternative| own.elements.len() > 1 && is_own(own.elements.last());
    let has_operators = rule.alternatives.iter().any(starts);
    let count = rule.alternatives.len() as u32;
    let order = |(place, own): (u32, &Alternative)| {
        let level = count - place;
        match (starts(own), ends(own)) {
            (true, true) => {
                Order { growth: Growth::Greedy, place, level, floor: level + u32::from(!own.is_right_associative) }
            }
            (true, false) => Order { growth: Growth::Greedy, place: count + place, level, floor: 0 },
            (false, true) if has_operators => Order { floor: level, ..Order::new(Growth::Base, place) },
            (false, _) => Order::new(Growth::Base, place),
        }
    };
    (0..).zip(&rule.alternatives).map(order).collect()
}

fn is_suffix(order: &Order) -> bool {
    order.growth == Growth::Greedy && order.floor == 0
}

impl Builder<'_> {
    /// Puts the levels of a rule's operators into filters, so that most trees that would lose are never built.
    ///
    /// A filter sees only the top of an operand, and below an operator that is high enough there can be a suffix that
    /// is not. So an operand whose floor is above some suffixes is a copy of the rule without those.
    pub fn settle_operators(&mut self, sort: SymbolId) {
        let syntax = &self.grammar.syntax;
        let with_order = |own: &Production| Some((own.clone(), syntax.order(own)?));
        let alternatives: Vec<(Production, Order)> = syntax.productions_of(sort).filter_map(with_order).collect();
        let orders = || alternatives.iter().map(|(_, order)| order);
        // The highest level that an operand must not have anywhere along its left edge; 0 if the filter sees to that.
        let cut = |floor| orders().filter(|own| is_suffix(own) && own.level < floor).map(|own| own.level).max();
        let cut = |floor| cut(floor).unwrap_or(0);
        let mut copies = BTreeMap::from([(0, sort)]);
        for order in orders() {
            copies.entry(cut(order.floor)).or_insert_with(|| self.grammar.add_bare_copy(sort));
        }
        let ids = self.grammar.syntax.symbols[sort].productions.clone();
        for (id, (production, order)) in ids.into_iter().zip(&alternatives) {
            let mut production = production.clone();
            let last = production.symbols.len().saturating_sub(1);
            if order.growth == Growth::Greedy {
                // Such a first operand would take this operator into its own last one.
                self.forbid(&mut production, 0, &alternatives, |other| (1..=order.level).contains(&other.floor));
            }
            if order.floor > 0 {
                self.forbid(&mut production, last, &alternatives, |other| other.level < order.floor);
                production.symbols[last] = copies[&cut(order.floor)];
            }
            for (_, &result) in copies.range(1..order.level) {
                let mut copy = Production { result, ..production.clone() };
                if order.growth == Growth::Greedy {
                    copy.symbols[0] = result;
                }
                self.grammar.syntax.add_production(copy);
            }
            self.grammar.syntax.productions[id] = production;
        }
    }

    fn forbid(
        &mut self,
        parent: &mut Production,
        position: usize,
        children: &[(Production, Order)],
        is_forbidden: impl Fn(&Order) -> bool,
    ) {
        let forbidden = children.iter().filter(|(_, order)| is_forbidden(order));
        let origins: Vec<Origin> = forbidden.map(|(production, _)| production.origin).collect();
        if origins.is_empty() {
            return;
        }
        let filters = &mut self.grammar.syntax.filters;
        let known = filters.ids().find(|&id| filters[id] == origins);
        parent.filters.resize(parent.symbols.len(), FilterId::OPEN);
        parent.filters[position] = known.unwrap_or_else(|| filters.push(origins));
    }
}
