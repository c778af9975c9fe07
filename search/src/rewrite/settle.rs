//! Finds the remedies that a plan needs, by trying them.
//!
//! No table of priorities is asked. The text is written with no remedy, and parsed. At its first fault, the remedies of
//! the joints nearby are tried in turn, and the first that moves the fault on is kept. If none does, that match is left
//! alone. In the end each remedy is taken out again if the text is good without it. So whatever the grammar has, be it
//! priorities, layout or the longest match, the parser has the last word.

use std::cmp::Reverse;
use std::collections::VecDeque;

use spinney_tables::is_word_character;

use super::check::{Verdict, check, progress};
use super::draft::{Scope, TooLarge, draft};
use super::excerpts;
use super::page::{self, Made, Page};
use super::plan::{Joint, Original, Plan, Refusal, Remedy};
use super::vanish::close_gaps;
use crate::language::Language;

/// The joints at which a fault may have its cause.
const SUSPECTS: usize = 12;
/// The pieces that are drafted for one text: so many in any case, and so many more for each token.
const PIECES: usize = 40_000_000;
const PIECES_EACH: usize = 1000;

/// Remedies that are tried together.
type Proposal = Vec<(Joint, Remedy)>;

struct Settler<'a, 'b> {
    language: &'a Language,
    original: &'a Original<'a>,
    plan: &'b mut Plan<'a>,
    spent: usize,
    budget: usize,
}

struct Trial {
    page: Page,
    /// None if it is good.
    verdict: Option<Verdict>,
}

/// Returns the new text, and leaves in the plan which matches were refused.
pub(super) fn settle<'a>(language: &'a Language, original: &'a Original<'a>, plan: &mut Plan<'a>) -> Option<Page> {
    let whole = Scope { sites: 0..plan.sites.len(), cuts: Vec::new() };
    let budget = PIECES + PIECES_EACH * original.outline.tokens.len();
    let mut settler = Settler { language, original, plan, spent: 0, budget };
    let first = settler.attempt(&whole);
    if first.verdict.is_none() {
        return Some(first.page);
    }
    for scope in excerpts::scopes(original.outline, settler.plan) {
        let before: Vec<_> = settler.plan.sites[scope.sites.clone()].iter().map(|site| site.refusal).collect();
        // An excerpt may be no text of the language, and then it proves nothing.
        if settler.settle(&scope).is_none() {
            settler.plan.sites[scope.sites].iter_mut().zip(before).for_each(|(site, refusal)| site.refusal = refusal);
        }
    }
    settler.settle(&whole)
}

impl Settler<'_, '_> {
    /// None if the text is bad even without any site.
    fn settle(&mut self, scope: &Scope) -> Option<Page> {
        let mut added = Proposal::new();
        let mut has_refused = false;
        let mut trial = self.attempt(scope);
        while let Some(verdict) = &trial.verdict {
            let suspects = suspects(&trial.page, verdict);
            let innermost = suspects.iter().take_while(|own| own.tokens == suspects[0].tokens).last();
            let Some(Joint { site: blamed, .. }) = innermost.and_then(|made| made.claim.joint) else {
                added.into_iter().for_each(|(joint, remedy)| self.plan.remove(joint, remedy));
                return None;
            };
            let refusal = verdict.refusal();
            if self.spent > self.budget {
                let sites = self.plan.sites[scope.sites.clone()].iter_mut();
                sites.for_each(|site| _ = site.refusal.get_or_insert(Refusal::TooHard));
            } else if let Some((proposal, better)) = self.improve(scope, &trial.page, verdict, &suspects) {
                added.extend(proposal);
                trial = better;
                continue;
            } else {
                self.plan.sites[blamed].refusal = Some(refusal);
            }
            has_refused = true;
            trial = self.attempt(scope);
        }
        Some(if added.len() > 1 || has_refused { self.take_back(scope, added, trial.page) } else { trial.page })
    }

    fn attempt(&mut self, scope: &Scope) -> Trial {
        let pieces = loop {
            match draft(self.original, self.plan, scope) {
                Ok(pieces) => break close_gaps(pieces),
                Err(TooLarge(site)) => self.plan.sites[site].refusal = Some(Refusal::TooLarge),
            }
        };
        self.spent += pieces.len();
        let page = page::write(&pieces, self.original.line_end);
        Trial { verdict: check(self.language, &page), page }
    }

    fn improve(
        &mut self,
        scope: &Scope,
        page: &Page,
        verdict: &Verdict,
        suspects: &[&Made],
    ) -> Option<(Proposal, Trial)> {
        let singles: Vec<Proposal> = suspects.iter().flat_map(|made| self.remedies_for(page, made)).collect();
        for proposal in self.bracket_all(page, verdict).into_iter().chain(singles) {
            proposal.iter().for_each(|&(joint, remedy)| self.plan.add(joint, remedy));
            let trial = self.attempt(scope);
            if trial.verdict.as_ref().is_none_or(|new| new.merit() > verdict.merit()) {
                return Some((proposal, trial));
            }
            proposal.iter().for_each(|&(joint, remedy)| self.plan.remove(joint, remedy));
        }
        None
    }

    /// Brackets for all the joints that were misread, if there are several. That saves a round for each.
    fn bracket_all(&self, page: &Page, verdict: &Verdict) -> Option<Proposal> {
        let mut broken: Vec<&Made> = verdict.broken.iter().rev().map(|&claim| &page.claims[claim]).collect();
        broken.retain(|made| made.claim.joint.is_some_and(|joint| self.plan.pair(joint).is_none()));
        broken.dedup_by_key(|made| made.tokens.clone());
        let proposal: Proposal =
            broken.iter().filter_map(|made| Some((made.claim.joint?, Remedy::Brackets(0)))).collect();
        (proposal.len() > 1 && !self.original.outline.facts.pairs.is_empty()).then_some(proposal)
    }

    /// A space comes first only between two words. Elsewhere people write brackets: `(1).real`, `-(-x)`.
    fn remedies_for(&self, page: &Page, made: &Made) -> Vec<Proposal> {
        let Some(joint) = made.claim.joint.filter(|_| !made.tokens.is_empty()) else { return Vec::new() };
        let start = page.tokens[made.tokens.start].bytes.start as usize;
        let end = page.tokens[made.tokens.end - 1].bytes.end as usize;
        let touch = |test: fn(char) -> bool| {
            let edges = [(start, Remedy::SpaceBefore), (end, Remedy::SpaceAfter)].into_iter();
            edges.filter(move |&(at, _)| page.text[..at].ends_with(test) && page.text[at..].starts_with(test))
        };
        let has_lines = joint.part.is_none() && page.text[start..end].contains('\n');
        let mut remedies = Vec::from_iter(has_lines.then_some(Remedy::OwnLayout));
        remedies.extend(touch(is_word_character).map(|(_, remedy)| remedy));
        if self.plan.pair(joint).is_none() {
            remedies.extend((0..self.original.outline.facts.pairs.len()).map(Remedy::Brackets));
        }
        remedies.extend(touch(|own| !own.is_whitespace()).map(|(_, remedy)| remedy));
        remedies.retain(|remedy| !self.plan.remedies(joint).contains(remedy));
        remedies.into_iter().map(|remedy| vec![(joint, remedy)]).collect()
    }

    /// Takes out the remedies that others have made needless. Taking one out can make another so.
    fn take_back(&mut self, scope: &Scope, added: Proposal, mut good: Page) -> Page {
        let mut left = VecDeque::from(added);
        let mut needed_in_a_row = 0;
        while needed_in_a_row < left.len()
            && self.spent < self.budget / 2
            && let Some((joint, remedy)) = left.pop_front()
        {
            self.plan.remove(joint, remedy);
            if let Trial { page, verdict: None } = self.attempt(scope) {
                good = page;
                needed_in_a_row = 0;
            } else {
                self.plan.add(joint, remedy);
                left.push_back((joint, remedy));
                needed_in_a_row += 1;
            }
        }
        good
    }
}

/// The joints nearest to the first fault: a broken one, those around it from the inside out, and then the others.
///
/// Of two with the same text the outer is first, since the inner one may be written twice, with other needs.
fn suspects<'a>(page: &'a Page, verdict: &Verdict) -> Vec<&'a Made> {
    let first_broken = verdict.broken.first().map(|&claim| &page.claims[claim].tokens);
    let distance = |index: usize| {
        let Made { tokens, .. } = &page.claims[index];
        let [first, last] = [tokens.start, tokens.end.saturating_sub(1)].map(|token| progress(page, token));
        let is_later = first > verdict.progress;
        let away = if is_later { first - verdict.progress } else { verdict.progress.saturating_sub(last) };
        let is_broken = first_broken == Some(tokens);
        (!is_broken, is_later, away, tokens.len(), Reverse(index))
    };
    let joints = (0..page.claims.len()).filter(|&index| page.claims[index].claim.joint.is_some());
    let mut joints: Vec<_> = joints.map(distance).collect();
    joints.sort_unstable();
    joints.into_iter().take(SUSPECTS).map(|(.., Reverse(index))| &page.claims[index]).collect()
}
