//! What could have come next: all of it as data, and the gist of it for people.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use spinney_tables::{SymbolId, SymbolKind, Syntax};

use super::failure::Failure;
use super::item::{Role, first_tokens};
use super::memo::Expectation;
use super::words::{name_of, named_sort, spoken};
use crate::sorting;

/// The most things that a message names, and the most operators.
const MOST_LISTED: usize = 8;
const MOST_OPERATORS: usize = 2;
/// A sort with no more first tokens than this says less than they do.
const FEW: usize = 3;

/// Something that could have come next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expected {
    kind: ExpectedKind,
    name: String,
    title: Option<String>,
}

/// What sort of thing an [`Expected`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ExpectedKind {
    /// A context-free sort. The tokens that can start it are listed too.
    Sort,
    /// A lexical sort, or the rest of one.
    Token,
    /// A literal.
    Literal,
    /// The end of the input.
    End,
}

impl Expected {
    /// What sort of thing it is.
    pub fn kind(&self) -> ExpectedKind {
        self.kind
    }

    /// Its name as the grammar writes it; a literal has its quotes.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name that the grammar gives it for messages, if it does: `an expression`.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}

pub(super) fn named(syntax: &Syntax, symbols: &[Option<SymbolId>]) -> Vec<Expected> {
    let expected = |symbol: &Option<SymbolId>| {
        let Some(symbol) = *symbol else {
            return Some(Expected { kind: ExpectedKind::End, name: "the end of the input".into(), title: None });
        };
        let id = syntax.spokesman(symbol)?;
        let symbol = &syntax.symbols[id];
        let kind = match symbol.kind {
            SymbolKind::Literal => ExpectedKind::Literal,
            SymbolKind::Sort => ExpectedKind::Sort,
            _ => ExpectedKind::Token,
        };
        Some(Expected { kind, name: String::from(&*symbol.name), title: syntax.title(id).map(String::from) })
    };
    let mut all: Vec<Expected> = symbols.iter().filter_map(expected).collect();
    sorting::sort(&mut all);
    all.dedup();
    all
}

pub(super) fn expectation(syntax: &Syntax, failure: &Failure) -> Expectation {
    let next: Vec<_> =
        failure.items.iter().filter_map(|item| named_sort(syntax, item.next(syntax)?)).map(Some).collect();
    let mut all = named(syntax, &failure.tokens);
    all.extend(named(syntax, &next));
    sorting::sort(&mut all);
    all.dedup();
    Expectation { all, headline: headline(syntax, failure) }
}

/// What a message names, in order: the missing literal, closers, separators, the rest, and operators in one word.
fn headline(syntax: &Syntax, failure: &Failure) -> Vec<String> {
    let tokens: Vec<SymbolId> = failure.tokens.iter().flatten().copied().collect();
    let name = |token: &SymbolId| &*syntax.symbols[*token].name;
    let mut by_name = tokens.clone();
    sorting::sort_by_key(&mut by_name, name);
    let is_expected = |token: &SymbolId| by_name.binary_search_by_key(&name(token), name).is_ok();
    let mut ways: Vec<Way> = Vec::new();
    for item in &failure.items {
        let Some(next) = item.next(syntax) else { continue };
        let firsts: Vec<SymbolId> = first_tokens(syntax, next).into_iter().filter(is_expected).collect();
        let starts = all_spoken(syntax, &firsts);
        // One of many fixed tokens after a phrase is an operator, whatever sort it is written in.
        let is_infix = item.follows_phrase(syntax)
            && starts.len() > FEW
            && starts.iter().all(|start| start.starts_with('`'))
            && starts.iter().any(|start| !start.contains(char::is_alphanumeric));
        let role = if is_infix { Role::Operator } else { item.role(syntax) };
        ways.push(Way { role, sort: named_sort(syntax, next), starts });
    }
    let all = all_spoken(syntax, &tokens);
    // The widest sort speaks for those within it.
    sorting::sort_by(&mut ways, |a, b| {
        let name = |way: &Way| way.sort.map(|sort| &*syntax.symbols[sort].name);
        (a.role, b.starts.len(), &a.starts, name(a)).cmp(&(b.role, a.starts.len(), &b.starts, name(b)))
    });
    ways.extend(all.iter().map(|token| Way { role: Role::Start, sort: None, starts: alloc::vec![token.clone()] }));

    let missing = failure.missing.filter(|missing| is_expected(&missing.literal));
    let mut names = missing.map_or(Vec::new(), |missing| spoken(syntax, missing.literal));
    let (mut covered, mut operators) = (names.clone(), Vec::new());
    sorting::sort(&mut covered);
    for Way { role, sort, mut starts } in ways {
        let has_title = sort.is_some_and(|sort| syntax.title(sort).is_some());
        let is_wide = starts.len() > FEW && all.len() > MOST_LISTED || has_title && starts.len() > 1;
        starts.retain(|token| sorting::insert(&mut covered, token.clone()));
        match sort.and_then(|sort| name_of(syntax, sort)) {
            _ if role == Role::Operator => operators.append(&mut starts),
            Some(name) if is_wide && names.iter().any(|known| known == name) => {}
            Some(name) if is_wide && !starts.is_empty() => names.push(name.into()),
            _ => names.append(&mut starts),
        }
    }
    shorten(&mut names);
    sorting::sort(&mut operators);
    names.extend(if operators.len() > MOST_OPERATORS { alloc::vec!["an operator".into()] } else { operators });
    names.extend(failure.tokens.contains(&None).then(|| "the end of the input".into()));
    names
}

/// One way in which a production goes on.
struct Way {
    role: Role,
    sort: Option<SymbolId>,
    /// The tokens that can start it here.
    starts: Vec<String>,
}

fn all_spoken(syntax: &Syntax, tokens: &[SymbolId]) -> Vec<String> {
    let mut names: Vec<String> = tokens.iter().flat_map(|&token| spoken(syntax, token)).collect();
    sorting::sort(&mut names);
    names.dedup();
    names
}

pub(super) fn shorten(names: &mut Vec<String>) {
    if names.len() > MOST_LISTED + 2 {
        let others = names.len() - MOST_LISTED;
        names.truncate(MOST_LISTED);
        names.push(format!("one of {others} others"));
    }
}

/// `a, b or c`.
pub(super) fn list(names: &[String]) -> String {
    match names {
        [front @ .., last] if !front.is_empty() => format!("{} or {last}", front.join(", ")),
        _ => names.concat(),
    }
}
