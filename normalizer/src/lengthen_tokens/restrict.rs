//! Puts a token's endings into the normal form.
//!
//! What holds for all its texts is a restriction. That only `0` may not be followed by `x1` is a reject:
//!
//! ```text
//! Number = <Number up to 0> <goes on> {reject}
//! <goes on> -/- ~[x] | [x].~[0-9]
//! ```

use std::collections::BTreeMap;

use spinney_tables::{Shape, SymbolId, SymbolKind, is_word_character};

use super::Derived;
use super::endings::{Endings, Passed, PrefixId};
use super::prospects::word_characters;
use crate::Grammar;
use crate::sentences::plainest;

pub(super) fn apply(grammar: &mut Grammar, mut endings: Endings) {
    let Endings { symbol, gap, .. } = endings;
    if grammar.symbols[symbol].term.text().is_some_and(|text| text.ends_with(is_word_character)) {
        let single = endings.common.iter().position(|lookahead| lookahead.len() == 1);
        let known = single.map(|index| endings.common.remove(index).remove(0)).unwrap_or_default();
        endings.common.insert(0, vec![known.union(&word_characters())]);
    }
    grammar.syntax.symbols[symbol].restrictions.extend(endings.common.iter().cloned());
    grammar.derived.push(Derived { symbol, gap, example: None, lookaheads: endings.common.clone() });
    let prefixes = add_prefixes(grammar, &endings);
    for exception in &endings.exceptions {
        let goes_on = grammar.add_helper("goes on", SymbolKind::Lexical);
        grammar.add_production(goes_on, Vec::new(), Shape::Plain);
        grammar.syntax.symbols[goes_on].restrictions.clone_from(&exception.complement);
        for text in &exception.texts {
            let reject = grammar.add_production(symbol, vec![prefixes[text], goes_on], Shape::Plain);
            grammar.syntax.productions[reject].reject = true;
        }
        let example = exception.texts.first().map(|&text| example(&endings, text));
        grammar.derived.push(Derived { symbol, gap, example, lookaheads: exception.lookaheads.clone() });
    }
}

/// Adds a symbol for each prefix that leads to an exception.
fn add_prefixes(grammar: &mut Grammar, endings: &Endings) -> BTreeMap<PrefixId, SymbolId> {
    let name = grammar.syntax.symbols[endings.symbol].name.clone();
    let mut symbols = BTreeMap::new();
    let mut pending: Vec<PrefixId> = endings.exceptions.iter().flat_map(|exception| exception.texts.clone()).collect();
    while let Some(prefix) = pending.pop() {
        symbols.entry(prefix).or_insert_with(|| {
            pending.extend(endings.steps[prefix].iter().map(|step| step.from));
            grammar.add_helper(&format!("{name} up to {:?}", example(endings, prefix)), SymbolKind::Lexical)
        });
    }
    for (&prefix, &symbol) in &symbols {
        if prefix == PrefixId(0) {
            grammar.add_production(symbol, Vec::new(), Shape::Plain);
        }
        for step in &endings.steps[prefix] {
            let passed = match &step.over {
                Passed::Class(class) => grammar.add_class(class.clone()),
                Passed::Enclosure(enclosure) => *enclosure,
            };
            grammar.add_production(symbol, vec![symbols[&step.from], passed], Shape::Plain);
        }
    }
    symbols
}

fn example(endings: &Endings, prefix: PrefixId) -> String {
    let steps = std::iter::successors(endings.steps[prefix].first(), |step| endings.steps[step.from].first());
    let mut backwards: Vec<char> = steps
        .map(|step| match &step.over {
            Passed::Class(class) => plainest(class).unwrap_or('?'),
            Passed::Enclosure(_) => '…',
        })
        .collect();
    backwards.reverse();
    backwards.into_iter().collect()
}
