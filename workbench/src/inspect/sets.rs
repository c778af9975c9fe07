//! Nullable, FIRST, FOLLOW and LL(1), over tokens.
//!
//! Lists are taken as an LL parser would take them, as an item and the rest, not as the left recursion they are lowered
//! to.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use spinney_normalizer::nullable;
use spinney_tables::{Shape, SymbolKind};

use super::{Listing, Subject, align};

type Set<'a> = BTreeSet<&'a str>;

#[derive(Default)]
struct Sets<'a> {
    nullable: Set<'a>,
    first: BTreeMap<&'a str, Set<'a>>,
    follow: BTreeMap<&'a str, Set<'a>>,
}

impl<'a> Sets<'a> {
    /// What `symbols` can start with, and whether they can be empty.
    fn start(&self, symbols: &'a [String]) -> (Set<'a>, bool) {
        let mut first = Set::new();
        for symbol in symbols.iter().map(String::as_str) {
            first.extend(self.first.get(symbol).map_or_else(|| Set::from([symbol]), Set::clone));
            if !self.nullable.contains(symbol) {
                return (first, false);
            }
        }
        (first, true)
    }

    /// The tokens that can come next before `symbols`, which end a `result`.
    fn lookahead(&self, result: &str, symbols: &'a [String]) -> Set<'a> {
        let (mut first, is_nullable) = self.start(symbols);
        first.extend(self.follow[result].iter().filter(|_| is_nullable));
        first
    }

    fn size(&self) -> usize {
        self.nullable.len() + self.first.values().chain(self.follow.values()).map(Set::len).sum::<usize>()
    }
}

/// The sorts in order, and the rules by name.
fn rules(subject: &Subject<'_>) -> (Vec<String>, Vec<(String, Vec<String>)>) {
    let syntax = subject.syntax;
    let (mut sorts, mut rules) = (Vec::new(), Vec::new());
    for symbol in subject.phrases().into_iter().filter(|&symbol| !syntax.symbols[symbol].kind.is_leaf()) {
        let (name, rest) = (syntax.symbols[symbol].name.to_string(), format!("(more {})", syntax.symbols[symbol].name));
        if sorts.contains(&name) {
            continue;
        }
        sorts.push(name.clone());
        let loops = syntax.productions_of(symbol).any(|production| {
            production.shape == Shape::ListMore && *syntax.symbols[production.symbols[0]].name == *name
        });
        // Priorities may have split a production into several forms.
        let mut origins = BTreeSet::new();
        for production in syntax.productions_of(symbol).filter(|own| !own.reject && origins.insert(own.origin)) {
            let body = syntax.visible(production).map(|child| syntax.symbols[child].name.to_string());
            let is_more = loops && production.shape == Shape::ListMore;
            rules.push((
                if is_more { rest.clone() } else { name.clone() },
                body.skip(usize::from(is_more)).chain(loops.then(|| rest.clone())).collect(),
            ));
        }
        if loops {
            rules.push((rest.clone(), Vec::new()));
            sorts.push(rest);
        }
    }
    (sorts, rules)
}

pub(super) fn view(subject: &Subject<'_>) -> Listing {
    let (syntax, (sorts, rules)) = (subject.syntax, rules(subject));
    let empty: BTreeMap<&str, Set<'_>> = sorts.iter().map(|sort| (sort.as_str(), Set::new())).collect();
    let nullable = nullable(syntax);
    let empty_tokens =
        subject.phrases().into_iter().filter(|&id| nullable[id] && syntax.symbols[id].kind == SymbolKind::Lexical);
    let mut sets = Sets {
        nullable: empty_tokens.map(|id| &*syntax.symbols[id].name).collect(),
        first: empty.clone(),
        follow: empty,
    };
    sets.follow.entry(&sorts[0]).or_default().insert("$end");
    let mut size = 0;
    while std::mem::replace(&mut size, sets.size()) != size {
        for (result, body) in rules.iter().rev().chain(&rules) {
            let (first, is_nullable) = sets.start(body);
            sets.first.entry(result).or_default().extend(first);
            sets.nullable.extend(is_nullable.then_some(result.as_str()));
            for (position, symbol) in body.iter().enumerate() {
                let after =
                    sets.follow.contains_key(symbol.as_str()).then(|| sets.lookahead(result, &body[position + 1..]));
                after.into_iter().for_each(|after| sets.follow.entry(symbol).or_default().extend(after));
            }
        }
    }

    let is_shown = |sort: &str| subject.sort.is_none_or(|wanted| wanted == sort);
    let join = |set: &Set<'_>| set.iter().copied().collect::<Vec<_>>().join(" ");
    let (mut lines, mut sort_values) = (Vec::new(), Vec::<Value>::new());
    for sort in sorts.iter().skip(1).map(String::as_str).filter(|sort| is_shown(sort)) {
        let (is_nullable, first, follow) = (sets.nullable.contains(sort), &sets.first[sort], &sets.follow[sort]);
        lines.extend([
            format!("{sort}{}", if is_nullable { "  (nullable)" } else { "" }),
            format!("  FIRST   {}", join(first)),
            format!("  FOLLOW  {}", join(follow)),
        ]);
        sort_values.push(json!({"sort": sort, "nullable": is_nullable, "first": first, "follow": follow}));
    }
    let (mut rows, mut production_values) =
        (vec![vec![], vec!["production".to_owned(), "lookahead".to_owned()]], Vec::<Value>::new());
    let (mut claimed, mut clashes) = (BTreeSet::new(), BTreeMap::<&str, Set<'_>>::new());
    for (result, body) in &rules {
        let lookahead = sets.lookahead(result, body);
        lookahead
            .iter()
            .filter(|&&token| !claimed.insert((result, token)))
            .for_each(|token| _ = clashes.entry(result).or_default().insert(token));
        if is_shown(result) && *result != sorts[0] {
            let text = syntax.notation().production(body, result, None);
            production_values.push(json!({"production": text, "lookahead": lookahead}));
            rows.push(vec![text, join(&lookahead)]);
        }
    }
    lines.extend(align(&rows));
    lines.extend([String::new(), format!("The grammar is {}LL(1).", if clashes.is_empty() { "" } else { "not " })]);
    lines.extend(
        clashes
            .iter()
            .filter(|clash| is_shown(clash.0))
            .map(|(sort, tokens)| format!("  {sort} has several productions for {}", join(tokens))),
    );
    Listing {
        lines,
        json: json!({"sorts": sort_values, "productions": production_values, "ll1": clashes.is_empty(), "ll1_conflicts": clashes}),
    }
}
