//! Refuses a lexer rule that can call itself before it has read anything.

use std::collections::BTreeMap;

use spinney_front::foreign::{Alternative, Element, Form};
use spinney_front::{Diagnostic, Kind};
use spinney_normalizer::graph::Graph;
use spinney_tables::{Id, ids};

use crate::book::Book;

ids!(RuleId);

struct Starts<'a> {
    ids: BTreeMap<&'a str, RuleId>,
    nullable: Vec<bool>,
    /// The rules that the last one can call first.
    called: Vec<RuleId>,
}

pub(super) fn check(book: &Book<'_>) -> Result<(), Diagnostic> {
    let rules = &book.lexer_rules;
    let ids = rules.iter().zip(0..).map(|(rule, id)| (rule.name.text.as_str(), RuleId(id))).collect();
    let mut starts = Starts { ids, nullable: vec![false; rules.len()], called: Vec::new() };
    let mut calls = Vec::new();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        calls.clear();
        for (index, rule) in rules.iter().enumerate().rev() {
            let is_nullable = starts.sides(&rule.alternatives);
            has_changed |= std::mem::replace(&mut starts.nullable[index], is_nullable) != is_nullable;
            calls.extend(starts.called.drain(..).map(|called| (RuleId::new(index), called)));
        }
    }
    let Some(cycle) = Graph::new(rules.len(), calls).components().into_iter().find_map(|own| own.into_cycle()) else {
        return Ok(());
    };
    let name = &rules[cycle[0].index()].name;
    let message = format!("the lexer rule `{}` can use itself before it has read a character", name.text);
    let error = Diagnostic::error(Kind::LeftRecursion, message).label(name.span, "");
    let others = cycle[1..].iter().take(4).map(|other| rules[other.index()].name.span);
    Err(others.fold(error, |error, span| error.label(span, "through this one")).help("write a loop, with `*` or `+`"))
}

// Each method returns whether the text can be empty.
impl Starts<'_> {
    fn sides(&mut self, sides: &[Alternative]) -> bool {
        let mut is_nullable = false;
        for side in sides {
            is_nullable |= side.elements.iter().all(|element| self.element(element));
        }
        is_nullable
    }

    fn element(&mut self, element: &Element) -> bool {
        match &element.form {
            Form::Name(name) => {
                let called = self.ids.get(name.as_str()).copied();
                self.called.extend(called);
                called.is_some_and(|called| self.nullable[called.index()])
            }
            Form::Block(sides) => self.sides(sides),
            Form::Repeat { item, count, .. } => self.element(item) || count.least == 0,
            _ => false,
        }
    }
}
