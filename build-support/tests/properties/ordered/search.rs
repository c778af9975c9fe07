//! A backtracking search, with left recursion rewritten as ANTLR does it. It shares no code with the product.

use std::cell::Cell;

use super::rules::{Alternative, Element, Rules};

const MOST_STEPS: usize = 20_000;

pub struct TooSlow;

/// What is to be done after a match, given its end and its trees. It gives the tree of the whole text, if it gets there.
type Then<'a> = &'a dyn Fn(usize, String) -> Option<String>;

struct Search<'a> {
    rules: &'a Rules,
    text: &'a str,
    steps: Cell<usize>,
}

/// As `(r0a(r1bc))`.
pub fn first_tree(rules: &Rules, text: &str) -> Result<Option<String>, TooSlow> {
    let search = Search { rules, text, steps: Cell::new(0) };
    let found = search.rule(0, 0, 0, &|end, tree| (end == text.len()).then_some(tree));
    if search.steps.get() > MOST_STEPS { Err(TooSlow) } else { Ok(found) }
}

impl Search<'_> {
    /// One primary, and then operators whose level is at least `floor`.
    fn rule(&self, rule: usize, floor: usize, at: usize, then: Then<'_>) -> Option<String> {
        let is_recursive = self.rules.rules[rule].iter().any(|side| is_rule(side.elements.first(), rule));
        self.levels(rule).filter(|(side, _)| !is_rule(side.elements.first(), rule)).find_map(|(side, level)| {
            let after = |end, inside| self.operators(rule, floor, end, format!("(r{rule}{inside})"), then);
            self.operands(rule, &side.elements, if is_recursive { level } else { 0 }, at, &after)
        })
    }

    fn operators(&self, rule: usize, floor: usize, at: usize, tree: String, then: Then<'_>) -> Option<String> {
        let all = self.levels(rule).filter(|&(side, level)| is_rule(side.elements.first(), rule) && level >= floor);
        let (infixes, suffixes): (Vec<_>, Vec<_>) = all.partition(|(side, _)| is_rule(side.elements.last(), rule));
        let longer = infixes.into_iter().chain(suffixes).find_map(|(side, level)| {
            let after = |end, inside| self.operators(rule, floor, end, format!("(r{rule}{tree}{inside})"), then);
            self.operands(rule, &side.elements[1..], level + usize::from(!side.is_right_associative), at, &after)
        });
        longer.or_else(|| then(at, tree))
    }

    fn levels(&self, rule: usize) -> impl Iterator<Item = (&Alternative, usize)> {
        self.rules.rules[rule].iter().zip((1..=self.rules.rules[rule].len()).rev())
    }

    /// If the last element is the rule itself, it has this floor.
    fn operands(&self, rule: usize, elements: &[Element], floor: usize, at: usize, then: Then<'_>) -> Option<String> {
        if !is_rule(elements.last(), rule) {
            return self.sequence(elements, at, then);
        }
        let last = |end, before: String| self.rule(rule, floor, end, &|end, own| then(end, format!("{before}{own}")));
        self.sequence(&elements[..elements.len() - 1], at, &last)
    }

    fn sequence(&self, elements: &[Element], at: usize, then: Then<'_>) -> Option<String> {
        let Some((first, rest)) = elements.split_first() else { return then(at, String::new()) };
        self.element(first, at, &|end, own| self.sequence(rest, end, &|end, more| then(end, format!("{own}{more}"))))
    }

    fn element(&self, element: &Element, at: usize, then: Then<'_>) -> Option<String> {
        self.steps.update(|steps| steps + 1);
        let next = self.text[at..].chars().next();
        match element {
            _ if self.steps.get() > MOST_STEPS => None,
            Element::Letter(letter) => then(at + 1, next.filter(|own| own == letter)?.into()),
            Element::Any => then(at + 1, next?.into()),
            Element::End => next.is_none().then(|| then(at, String::new()))?,
            Element::Rule(rule) => self.rule(*rule, 0, at, then),
            Element::Block(sides) => sides.iter().find_map(|side| self.sequence(side, at, then)),
            Element::Repeat { .. } => self.rounds(element, 0, at, then),
        }
    }

    /// A loop without a bound makes no round that it need not make and that reads nothing.
    fn rounds(&self, repeat: &Element, done: usize, at: usize, then: Then<'_>) -> Option<String> {
        let &Element::Repeat { ref item, least, most, is_lazy } = repeat else { return None };
        let again = |end, own: String| {
            let is_idle = end == at && done >= least && most == usize::MAX;
            (!is_idle).then(|| self.rounds(repeat, done + 1, end, &|end, more| then(end, format!("{own}{more}"))))?
        };
        let more = || (done < most).then(|| self.element(item, at, &again))?;
        let stop = || (done >= least).then(|| then(at, String::new()))?;
        if is_lazy { stop().or_else(more) } else { more().or_else(stop) }
    }
}

fn is_rule(element: Option<&Element>, rule: usize) -> bool {
    matches!(element, Some(&Element::Rule(own)) if own == rule)
}
