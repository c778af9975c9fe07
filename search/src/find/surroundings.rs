//! Decides whether a match lies inside a match of another pattern, or contains one.

use super::machine::{Bindings, Machine};
use super::memory::{Budget, Exhausted};
use super::{Hit, Root, hits, may_be_root};
use crate::outline::{Outline, Span};
use crate::pattern::{Pattern, Relation, Relative};

pub(super) struct Surroundings<'a> {
    pattern: &'a Pattern,
    outline: &'a Outline<'a>,
    /// One for each relation, once it has been asked about.
    known: Vec<Option<Others>>,
}

/// The matches of a relation's pattern, whatever its names stand for.
struct Others {
    hits: Vec<Hit>,
    /// For each, the nearest before it that ends later.
    outer: Vec<Option<usize>>,
}

impl<'a> Surroundings<'a> {
    pub fn new(pattern: &'a Pattern, outline: &'a Outline<'a>) -> Self {
        Self { pattern, outline, known: pattern.relations.iter().map(|_| None).collect() }
    }

    pub fn allow(&mut self, tokens: Span, bindings: &Bindings, budget: &mut Budget) -> Result<bool, Exhausted> {
        for (relation, known) in self.pattern.relations.iter().zip(&mut self.known) {
            let others = match known {
                Some(others) => others,
                None => known.insert(Others::new(hits(&relation.pattern, self.outline, budget)?)),
            };
            let mut is_found = false;
            for other in others.related(relation.relative, tokens) {
                budget.spend(1, tokens.start)?;
                is_found = agrees(relation, other, bindings, self.outline, budget)?;
                if is_found {
                    break;
                }
            }
            if is_found != relation.is_wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Others {
    fn new(hits: Vec<Hit>) -> Self {
        let mut outer: Vec<Option<usize>> = Vec::new();
        for (index, hit) in hits.iter().enumerate() {
            let mut earlier = std::iter::successors(index.checked_sub(1), |&earlier| outer[earlier]);
            outer.push(earlier.find(|&earlier| hits[earlier].tokens.end >= hit.tokens.end));
        }
        Self { hits, outer }
    }

    fn related(&self, relative: Relative, tokens: Span) -> Box<dyn Iterator<Item = &Hit> + '_> {
        let is_other = move |hit: &&Hit| hit.tokens != tokens;
        match relative {
            Relative::Outer => {
                let last = self.hits.partition_point(|hit| hit.tokens.start <= tokens.start).checked_sub(1);
                let hits = std::iter::successors(last, |&index| self.outer[index]).map(|index| &self.hits[index]);
                Box::new(hits.filter(move |hit| hit.tokens.contains(tokens)).filter(is_other))
            }
            Relative::Inner => {
                let hits = &self.hits[self.hits.partition_point(|hit| hit.tokens.start < tokens.start)..];
                let hits = hits.iter().take_while(move |hit| hit.tokens.start < tokens.end);
                Box::new(hits.filter(move |hit| tokens.contains(hit.tokens)).filter(is_other))
            }
        }
    }
}

/// Whether the other pattern still matches there when the names that both have stand for the same.
fn agrees(
    relation: &Relation,
    other: &Hit,
    bindings: &Bindings,
    outline: &Outline<'_>,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    if relation.shared.iter().all(Option::is_none) {
        return Ok(true);
    }
    let pattern = &relation.pattern;
    let given: Bindings = relation.shared.iter().map(|name| name.and_then(|name| bindings[name])).collect();
    let mut surroundings = Surroundings::new(pattern, outline);
    let mut judge = |tokens: Span, bindings: &Bindings, budget: &mut Budget| {
        Ok(tokens == other.tokens && surroundings.allow(tokens, bindings, budget)?)
    };
    for program in &pattern.programs {
        let mut machine = Machine::new(pattern, program, outline, given.clone());
        let first = other.run.first;
        let fits = match &program.root {
            Root::Items => machine.fits_from(first, budget, &mut judge)?.is_some(),
            root => may_be_root(root, outline, first) && machine.fits(first, budget, &mut judge)?,
        };
        if fits {
            return Ok(true);
        }
    }
    Ok(false)
}
