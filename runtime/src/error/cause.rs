//! Finds the priority, reject or restriction that keeps the text at an error from being read.
//!
//! The tables have these built in, so they are looked for in the normal form, around the productions under way.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{
    FilterId, Matcher, Obstacle, Origin, Production, ProductionId, Strictness, SymbolId, SymbolKind, Syntax,
};

use super::excerpt::quoted;
use super::failure::Failure;
use super::item::{Item, are_alike, below, child, first_tokens, front};
use super::memo::Memo;
use crate::map::Map;
use crate::sorting;

pub(super) fn between_tokens(syntax: &Syntax, failure: &Failure, text: &str, memo: &mut Memo) -> Option<String> {
    let (before, rest) = text.split_at_checked(failure.at as usize)?;
    let mut items = failure.items.clone();
    sorting::sort_by_key(&mut items, |item| (syntax.productions[item.production].origin, *item));
    items.dedup();
    let mut inquiry =
        Inquiry { syntax, matcher: Matcher::new(syntax, rest, Strictness::All), starts: Map::default(), memo };
    let priority = || {
        let at_token = items.iter().find_map(|&item| inquiry.priority(item));
        at_token.or_else(|| failure.waiting.iter().find_map(|&outer| inquiry.banned_phrase(outer, &items)))
    };
    if let Some(cause) = (syntax.filters.len() > 1).then(priority).flatten() {
        return Some(cause);
    }
    // After a line that lacks something, the first word of the next is innocent.
    if failure.missing.and_then(|missing| before.get(missing.at as usize..)).is_some_and(|gap| gap.contains('\n')) {
        return None;
    }
    let after_token = text.get(failure.refused.map_or(before.trim_end().len(), |end| end as usize)..)?;
    let mut tokens: Vec<SymbolId> = failure.tokens.iter().flatten().copied().collect();
    sorting::sort(&mut tokens);
    let in_token =
        tokens.iter().filter_map(|&token| refused_token(syntax, token, rest)).max_by_key(|&(length, _)| length);
    in_token.map(|(_, cause)| cause).or_else(|| items.iter().find_map(|&item| inquiry.finished(item, after_token)))
}

/// For a token that was read over `span`, and would end there but for a restriction.
pub(super) fn in_token(syntax: &Syntax, token: SymbolId, text: &str, span: Range<usize>) -> Option<String> {
    let rest = text.get(span.start..)?;
    let whole = Matcher::new(syntax, rest, Strictness::NoRestrictions).longest(token)?;
    let (length, cause) = refused_token(syntax, token, rest)?;
    (length == whole && whole == text.get(span)?.chars().count()).then_some(cause)
}

/// If a token does not match here, but would without some declaration: how many characters, and which that is.
fn refused_token(syntax: &Syntax, token: SymbolId, text: &str) -> Option<(usize, String)> {
    let mut strict = Matcher::new(syntax, text, Strictness::All);
    if strict.longest(token).is_some() || strict.obstacles.is_empty() {
        return None;
    }
    [Strictness::NoRejects, Strictness::NoRestrictions].into_iter().find_map(|strictness| {
        let length = Matcher::new(syntax, text, strictness).longest(token)?;
        let is_waived = |obstacle| matches!(obstacle, Obstacle::Reject(_)) == (strictness == Strictness::NoRejects);
        let mut obstacles = strict.obstacles.iter().rev();
        let word: String = text.chars().take(length).collect();
        let &(obstacle, _) = obstacles.find(|&&(obstacle, end)| is_waived(obstacle) && end == word.len())?;
        let word = quoted(&word);
        let cause = match obstacle {
            Obstacle::Reject(id) => {
                format!(
                    "{word} is no {}, because of the reject {}",
                    syntax.symbols[token].name,
                    cite(syntax, &syntax.productions[id])
                )
            }
            Obstacle::Restriction(symbol, index) => {
                format!("{word} cannot end here, because of the restriction {}", restriction(syntax, symbol, index))
            }
        };
        Some((length, cause))
    })
}

struct Inquiry<'a, 'memo> {
    syntax: &'a Syntax,
    /// For the text from the error on.
    matcher: Matcher<'a>,
    /// For the tokens that were asked about, whether they come next.
    starts: Map<SymbolId, bool>,
    memo: &'memo mut Memo,
}

impl<'a> Inquiry<'a, '_> {
    fn can_start(&mut self, symbol: SymbolId) -> bool {
        let tokens = self.memo.first_tokens.get_or_make(symbol, |_| first_tokens(self.syntax, symbol));
        tokens.iter().any(|&token| *self.starts.get_or_make(token, |_| self.matcher.longest(token).is_some()))
    }

    /// The productions that may not be a child, there or below injections.
    fn banned(&mut self, parent: &Production, index: usize) -> Vec<&'a Production> {
        let syntax = self.syntax;
        let Some(top) = child(syntax, parent, index) else { return Vec::new() };
        let found = self.memo.banned.get_or_make(top, |_| banned_below(syntax, top));
        found.iter().map(|&id| &syntax.productions[id]).collect()
    }

    fn goes_on(&mut self, production: &Production, index: usize) -> bool {
        child(self.syntax, production, index).is_some_and(|(symbol, _)| self.can_start(symbol))
    }

    /// Whether a production can start with a phrase of its own sort.
    fn is_left_open(&mut self, production: &Production) -> bool {
        let syntax = self.syntax;
        let is_own = |&symbol: &SymbolId| are_alike(syntax, symbol, production.result);
        let first = production.symbols.first().filter(|&&first| syntax.symbols[first].kind == SymbolKind::Sort);
        first.is_some_and(|first| {
            let search = |_: &_| is_own(first) || below(syntax, *first, |own| front(syntax, own)).iter().any(is_own);
            *self.memo.left_open.get_or_make((*first, production.result), search)
        })
    }

    /// If a phrase was read to its end and then refused: why.
    fn finished(&self, item: Item, after_token: &str) -> Option<String> {
        let syntax = self.syntax;
        let production = Some(&syntax.productions[item.production]).filter(|_| item.next(syntax).is_none())?;
        let sort = &syntax.symbols[production.result].name;
        if production.reject {
            return Some(format!("this is no {sort}, because of the reject {}", cite(syntax, production)));
        }
        if let Some(index) = syntax.restriction_on(production.result, after_token.chars()) {
            let restriction = restriction(syntax, production.result, index);
            return Some(format!("the {sort} cannot end here, because of the restriction {restriction}"));
        }
        let mut vetoed = syntax.productions_of(production.veto?).filter_map(|own| own.symbols.last());
        let mut next = Matcher::new(syntax, after_token.trim_start(), Strictness::All);
        let token = &syntax.symbols[*vetoed.find(|&&token| next.longest(token).is_some())?].name;
        Some(format!(
            "the {sort} cannot end here, because of the restriction `-/- {token}` on {}",
            cite(syntax, production)
        ))
    }

    /// `a ^ - b •`: a banned phrase was read to its end, since a postfix operator could still have been put around it.
    fn banned_phrase(&mut self, outer: Item, items: &[Item]) -> Option<String> {
        let syntax = self.syntax;
        let parent = &syntax.productions[outer.production];
        let is_last = child(syntax, parent, outer.child.saturating_add(1)).is_none();
        if !is_last && !self.goes_on(parent, outer.child + 1) {
            return None;
        }
        let banned = origins(self.banned(parent, outer.child));
        let finished = items.iter().filter(|item| item.next(syntax).is_none());
        let inner =
            finished.map(|item| &syntax.productions[item.production]).find(|own| banned.contains(&own.origin))?;
        Some(ban(syntax, parent, inner))
    }

    /// The examples have `Power > Minus`, `Index > Add`, `Index > Bang` and `Field > Call`.
    fn priority(&mut self, item: Item) -> Option<String> {
        let syntax = self.syntax;
        let own = Some(&syntax.productions[item.production]).filter(|own| !own.reject && own.place.is_some())?;
        let read = item.child.min(syntax.visible(own).count());
        // `a ^ • - b`: the child to come is banned.
        let ahead = self.banned(own, read);
        if let Some(other) = ahead.into_iter().find(|other| !self.is_left_open(other) && self.goes_on(other, 0)) {
            return Some(ban(syntax, own, other));
        }
        // `a[b • + c]`: the child that was read would grow into one that is banned.
        let behind = self.banned(own, read.checked_sub(1)?);
        if let Some(other) = behind.into_iter().find(|other| self.is_left_open(other) && self.goes_on(other, 1)) {
            return Some(ban(syntax, own, other));
        }
        let is_finished = item.next(syntax).is_none();
        // A copy of a sort has all its productions.
        for other in syntax.productions_of(own.result) {
            if other.reject || !self.is_left_open(other) {
                continue;
            }
            let is_sibling =
                syntax.visible(other).zip(syntax.visible(own)).take(read).all(|(a, b)| are_alike(syntax, a, b));
            // `a! • [b]`: this is banned as the first child of what comes next.
            if is_finished && self.goes_on(other, 1) {
                if origins(self.banned(other, 0)).contains(&own.origin) {
                    return Some(ban(syntax, other, own));
                }
            // `x.m(). • f`: a production that starts like this one bans a first child that this one allows.
            } else if read > 1 && is_sibling && self.goes_on(other, read) {
                let shared = origins(self.banned(own, 0));
                if let Some(first) = self.banned(other, 0).into_iter().find(|first| !shared.contains(&first.origin)) {
                    return Some(ban(syntax, other, first));
                }
            }
        }
        None
    }
}

fn banned_below(syntax: &Syntax, top: (SymbolId, FilterId)) -> Vec<ProductionId> {
    let (mut found, mut seen, mut pending) = (Vec::new(), Vec::new(), alloc::vec![top]);
    while let Some((symbol, filter)) = pending.pop() {
        if syntax.symbols[symbol].kind.is_leaf() || !crate::sorting::insert(&mut seen, (symbol, filter)) {
            continue;
        }
        for &id in syntax.symbols[symbol].productions.iter().filter(|&&id| !syntax.productions[id].reject) {
            let production = &syntax.productions[id];
            if !syntax.allows(filter, production) {
                found.push(id);
            } else if syntax.is_injection(production) {
                pending.extend(child(syntax, production, 0));
            }
        }
    }
    found
}

fn origins(productions: Vec<&Production>) -> Vec<Origin> {
    productions.into_iter().map(|production| production.origin).collect()
}

fn ban(syntax: &Syntax, parent: &Production, child: &Production) -> String {
    let (outer, inner) = (cite(syntax, parent), cite(syntax, child));
    if parent.origin == child.origin {
        format!("its associativity, a kind of priority, forbids {inner} inside itself here")
    } else {
        format!("a priority forbids {inner} as a child of {outer} here")
    }
}

fn cite(syntax: &Syntax, production: &Production) -> String {
    let text = quoted(&syntax.describe(production));
    syntax.place(production).map_or(text.clone(), |(file, line)| format!("{text} ({file}:{line})"))
}

fn restriction(syntax: &Syntax, symbol: SymbolId, index: usize) -> String {
    let classes: Vec<String> = syntax.symbols[symbol].restrictions[index].iter().map(ToString::to_string).collect();
    let mut classes = classes.join(".");
    // A class of Unicode's letters takes pages.
    if let Some((cut, _)) = classes.char_indices().nth(60) {
        classes.replace_range(cut.., "…");
    }
    quoted(&format!("{} -/- {classes}", syntax.symbols[symbol].name))
}
