//! Makes the trials of one match cost little in a large text.
//!
//! An *excerpt* is the text without the other items of each long list that a match lies in: a file with one class, with
//! one method, with one statement. Most remedies are found there, and the whole text only confirms them.

use std::cmp::Reverse;

use super::draft::{Cut, Scope};
use super::plan::Plan;
use crate::outline::{Outline, Run, Span};

/// The tokens of a list that is worth cutting.
const LONG: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    tokens: Span,
    list: Span,
}

/// One for each group of sites that have the same excerpt, if that is less than the text.
pub(super) fn scopes(outline: &Outline<'_>, plan: &Plan<'_>) -> Vec<Scope> {
    let mut items = items_of_long_lists(outline).into_iter().peekable();
    let mut open: Vec<Item> = Vec::new();
    let mut scopes: Vec<Scope> = Vec::new();
    let mut last_innermost = None;
    let mut next = 0;
    while let Some(site) = plan.sites.get(next) {
        let tokens = site.hit.tokens;
        let sites = next..plan.site_from(next + 1, tokens.end);
        next = sites.end;
        while let Some(item) = items.next_if(|item| item.tokens.start <= tokens.start) {
            open.truncate(open.partition_point(|outer| outer.tokens.end > item.tokens.start));
            open.push(item);
        }
        // Whether an item can be deleted depends on its neighbours.
        let is_deleted = |item: &Item| site.template.parts.is_empty() && item.tokens == tokens;
        let around = &open[..open.partition_point(|item| item.tokens.contains(tokens) && !is_deleted(item))];
        let innermost = around.last().copied();
        match scopes.last_mut() {
            _ if innermost.is_none() => {}
            Some(scope) if innermost == last_innermost => scope.sites.end = sites.end,
            _ => scopes.push(Scope { sites, cuts: cuts(around) }),
        }
        last_innermost = innermost;
    }
    scopes
}

/// In the order of their starts, the outer before the inner.
fn items_of_long_lists(outline: &Outline<'_>) -> Vec<Item> {
    let heads = outline.phrases.pairs().filter(|(_, phrase)| !phrase.has_previous);
    let lists =
        heads.filter_map(|(first, phrase)| Some(Run { first, last: phrase.last.filter(|&last| last != first)? }));
    let items = lists.filter(|&list| outline.tokens_of(list).length() > LONG).flat_map(|list| {
        outline
            .items(list)
            .map(move |item| Item { tokens: outline.phrases[item].tokens, list: outline.tokens_of(list) })
    });
    let mut items: Vec<Item> = items.collect();
    items.sort_by_key(|item| (item.tokens.start, Reverse(item.tokens.end)));
    items
}

fn cuts(around: &[Item]) -> Vec<Cut> {
    let front = |item: &Item| Cut { tokens: Span { start: item.list.start, end: item.tokens.start }, is_front: true };
    let back = |item: &Item| Cut { tokens: Span { start: item.tokens.end, end: item.list.end }, is_front: false };
    around.iter().map(front).chain(around.iter().rev().map(back)).filter(|cut| cut.tokens.length() > 0).collect()
}
