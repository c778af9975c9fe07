//! The ways to put a phrase in brackets.
//!
//! The plainest is `Exp = "(" Exp ")" {bracket}`. Lua's brackets are a `Prefix`, so its *wrapping* has two steps: the
//! injection `Exp = Prefix`, and `Prefix = "(" Exp ")"`.

use alloc::vec::Vec;

use spinney_tables::{Origin, Production, Shape, Style, SymbolId, SymbolKind, Syntax};

/// Productions that lead from a sort back to it, from the outermost, each with the position of the next.
pub(super) type Wrapping = Vec<(Origin, usize)>;

/// The one child that is no literal, with its position.
fn only_member(syntax: &Syntax, production: &Production) -> Option<(usize, SymbolId)> {
    let children = syntax.visible(production).enumerate();
    let mut members = children.filter(|&(_, child)| syntax.symbols[child].kind != SymbolKind::Literal);
    members.next().filter(|_| members.next().is_none() && !production.reject)
}

/// The shortest for each `bracket` production, shortest first.
pub(super) fn wrappings(syntax: &Syntax, style: &Style, sort: SymbolId) -> Vec<Wrapping> {
    struct Path {
        steps: Wrapping,
        end: SymbolId,
        bracket: Option<Origin>,
    }
    let mut paths = alloc::vec![Path { steps: Vec::new(), end: sort, bracket: None }];
    let mut found = Vec::new();
    let mut next = 0;
    while let Some(&Path { end, bracket, .. }) = paths.get(next) {
        for production in syntax.productions_of(end) {
            let Some((position, child)) = only_member(syntax, production) else { continue };
            let bracket = match bracket {
                _ if production.shape == Shape::Plain && syntax.is_injection(production) => bracket,
                None if style.looks[production.origin].is_bracket => Some(production.origin),
                _ => continue,
            };
            let name = &syntax.symbols[child].name;
            if paths.iter().all(|path| path.bracket != bracket || syntax.symbols[path.end].name != *name) {
                let steps = [&paths[next].steps[..], &[(production.origin, position)]].concat();
                found.extend((*name == syntax.symbols[sort].name).then(|| steps.clone()));
                paths.push(Path { steps, end: child, bracket });
            }
        }
        next += 1;
    }
    found
}

/// Whether the brackets leave no node in an owned syntax tree.
pub(super) fn is_invisible(syntax: &Syntax, sort: SymbolId, wrapping: &Wrapping) -> bool {
    let is_plain = |origin| syntax.productions_of(sort).any(|own| own.origin == origin && own.shape == Shape::Plain);
    matches!(wrapping[..], [(origin, _)] if is_plain(origin))
}
