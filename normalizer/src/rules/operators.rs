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

/// How an alternative stands among those of its rule.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub order: Order,
    /// A primary has the highest.
    level: u32,
    /// 0 if it has no last operand.
    floor: u32,
}

/// One for each alternative. Infixes are tried before suffixes.
pub(super) fn standings(rule: &Rule, notation: Notation) -> Vec<Standing> {
    let is_own = |element: Option<&Element>| match element.map(|element| &element.form) {
        Some(Form::Name(name)) if notation == Notation::Abnf => name.eq_ignore_ascii_case(&rule.name.text),
        Some(Form::Name(name)) => *name == rule.name.text,
        _ => false,
    };
    let starts = |own: &Alternative| is_own(own.elements.first());
    let ends = |own: &Alternative| own.elements.len() > 1 && is_own(own.elements.last());
    let has_operators = rule.alternatives.iter().any(starts);
    let count = rule.alternatives.len() as u32;
    let standing = |(place, own): (u32, &Alternative)| {
        let level = count - place;
        let operator = |place, floor| Standing { order: Order { growth: Growth::Greedy, place }, level, floor };
        let primary = |floor| Standing { order: Order { growth: Growth::Base, place }, level: u32::MAX, floor };
        match (starts(own), ends(own)) {
            (true, true) => operator(place, level + u32::from(!own.is_right_associative)),
            (true, false) => operator(count + place, 0),
            (false, true) if has_operators => primary(level),
            (false, _) => primary(0),
        }
    };
    (0..).zip(&rule.alternatives).map(standing).collect()
}

impl Builder<'_> {
    /// Gives each last operand a copy of the rule in which the operators below its floor come last.
    ///
    /// A tree with such an operator always loses, and in ANTLR nobody can ask for it. There the copy has none, and filters
    /// keep most others that would lose from being built. That takes few copies, since only a suffix can hide from a
    /// filter, below an operator that is high enough.
    pub(super) fn settle_operators(&mut self, sort: SymbolId, standings: &[Standing]) {
        let has_filters = self.notation == Notation::Antlr;
        let ids = self.grammar.syntax.symbols[sort].productions.clone();
        // SDF may have given the rule productions of its own.
        let ids = &ids[ids.len() - standings.len()..];
        let origins: Vec<Origin> = ids.iter().map(|&id| self.grammar.syntax.productions[id].origin).collect();
        let those = |test: &dyn Fn(&Standing) -> bool| -> Vec<Origin> {
            origins.iter().zip(standings).filter(|(_, own)| test(own)).map(|(&origin, _)| origin).collect()
        };
        // A copy is known by the highest level that it puts last. The rule itself is copy 0.
        let cut = |floor: u32| {
            let too_low = standings.iter().filter(|own| own.level < floor && (own.floor == 0 || !has_filters));
            too_low.map(|own| own.level).max().unwrap_or(0)
        };
        let mut copies = BTreeMap::from([(0, sort)]);
        for own in standings {
            copies.entry(cut(own.floor)).or_insert_with(|| self.grammar.add_bare_copy(sort));
        }
        for (&id, &Standing { order, level, floor }) in ids.iter().zip(standings) {
            let mut production = self.grammar.syntax.productions[id].clone();
            let last = production.symbols.len().saturating_sub(1);
            let is_operator = order.growth == Growth::Greedy;
            if floor > 0 {
                production.symbols[last] = copies[&cut(floor)];
            }
            if has_filters && is_operator {
                // Such a first operand would take this operator into its own last one.
                self.forbid(&mut production, 0, those(&|other| (1..=level).contains(&other.floor)));
            }
            if has_filters {
                self.forbid(&mut production, last, those(&|other| other.level < floor));
            }
            for (&cut, &result) in copies.range(1..).filter(|&(&cut, _)| cut < level || !has_filters) {
                let growth = if cut < level { order.growth } else { Growth::Lazy };
                let mut copy = Production { result, order: Some(Order { growth, ..order }), ..production.clone() };
                if is_operator {
                    copy.symbols[0] = result;
                }
                self.grammar.syntax.add_production(copy);
            }
            self.grammar.syntax.productions[id] = production;
        }
    }

    fn forbid(&mut self, parent: &mut Production, position: usize, origins: Vec<Origin>) {
        if origins.is_empty() {
            return;
        }
        let filters = &mut self.grammar.syntax.filters;
        let known = filters.ids().find(|&id| filters[id] == origins);
        parent.filters.resize(parent.symbols.len(), FilterId::OPEN);
        parent.filters[position] = known.unwrap_or_else(|| filters.push(origins));
    }
}
