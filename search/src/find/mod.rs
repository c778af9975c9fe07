//! Finds the matches of a pattern in an outline.
//!
//! `program` turns a pattern into steps, `machine` tries those in one place, `memory` bounds its work, and
//! `surroundings` decides the conditions on what lies around a match and in it.

mod machine;
mod memory;
mod program;
mod surroundings;

use std::cmp::Reverse;

pub(crate) use self::machine::{Binding, Bindings};
use self::machine::{Judge, Machine};
pub(crate) use self::memory::{Budget, Exhausted};
pub(crate) use self::program::{Program, Root, Step, is_plainly_list, merge, programs};
use self::surroundings::Surroundings;
use crate::outline::{Outline, PhraseId, Run, Span};
use crate::pattern::Pattern;

/// A match.
#[derive(Clone, Debug)]
pub(crate) struct Hit {
    pub run: Run,
    pub tokens: Span,
    pub bindings: Bindings,
}

/// In the order of their starts, the outer before the inner.
pub(crate) fn hits(pattern: &Pattern, outline: &Outline<'_>, budget: &mut Budget) -> Result<Vec<Hit>, Exhausted> {
    let mut surroundings = Surroundings::new(pattern, outline);
    let mut judge = |tokens, bindings: &Bindings, budget: &mut Budget| surroundings.allow(tokens, bindings, budget);
    let mut hits = Vec::new();
    for program in &pattern.programs {
        let machine = Machine::new(pattern, program, outline, vec![None; pattern.names.len()]);
        let mut search = Search { pattern, outline, machine, budget, judge: &mut judge, hits: &mut hits };
        match &program.root {
            Root::Items => search.in_lists()?,
            root => search.in_phrases(root)?,
        }
    }
    hits.sort_by_key(|hit| (hit.tokens.start, Reverse(hit.tokens.end)));
    hits.dedup_by_key(|hit| hit.tokens);
    Ok(hits)
}

/// One program on one text.
struct Search<'a, 'b> {
    pattern: &'a Pattern,
    outline: &'a Outline<'a>,
    machine: Machine<'a>,
    budget: &'b mut Budget,
    judge: &'b mut Judge<'b>,
    hits: &'b mut Vec<Hit>,
}

impl Search<'_, '_> {
    fn in_phrases(&mut self, root: &Root) -> Result<(), Exhausted> {
        for id in self.outline.phrases.ids() {
            if may_be_root(root, self.outline, id)
                && self.has_sort(id)
                && self.machine.fits(id, self.budget, self.judge)?
            {
                self.add(Run::only(id));
            }
        }
        Ok(())
    }

    /// The matches in one list do not overlap.
    fn in_lists(&mut self) -> Result<(), Exhausted> {
        let phrases = &self.outline.phrases;
        for (head, _) in phrases.pairs().filter(|(_, phrase)| phrase.last.is_some() && !phrase.has_previous) {
            let mut next = Some(head);
            while let Some(first) = next {
                next = phrases[first].next;
                let Some(end) = self.machine.fits_from(first, self.budget, self.judge)? else { continue };
                let mut rest = std::iter::successors(Some(first), |&item| phrases[item].next);
                let run = Run { first, last: rest.find(|&item| phrases[item].tokens.end >= end).unwrap_or(first) };
                next = phrases[run.last].next;
                if self.outline.items(run).all(|item| self.has_sort(item)) {
                    self.add(run);
                }
            }
        }
        Ok(())
    }

    fn has_sort(&self, phrase: PhraseId) -> bool {
        self.pattern.sort.as_ref().is_none_or(|sort| sort.node_in(self.outline, phrase).is_some())
    }

    fn add(&mut self, run: Run) {
        self.hits.push(Hit { run, tokens: self.outline.tokens_of(run), bindings: self.machine.bindings.clone() });
    }
}

#[inline]
fn may_be_root(root: &Root, outline: &Outline<'_>, id: PhraseId) -> bool {
    let phrase = &outline.phrases[id];
    match root {
        Root::Any | Root::Items => true,
        Root::Phrase { sorts, is_bracket } => {
            outline.sort_of(phrase.core).is_some_and(|sort| sorts.contains(&sort))
                && (*is_bracket || !phrase.is_bracket)
        }
    }
}
