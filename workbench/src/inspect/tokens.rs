//! What the lexical options have derived.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use spinney_front::{quote, show};
use spinney_normalizer::Derived;
use spinney_tables::{CharClass, SymbolId};

use super::{Listing, Subject};

/// Of a class with more ranges, the text shows only those of ASCII.
const MOST_RANGES: usize = 24;

pub(super) fn view(subject: &Subject<'_>) -> Listing {
    let syntax = subject.syntax;
    let mut by_gap: BTreeMap<SymbolId, Vec<&Derived>> = BTreeMap::new();
    for derived in
        subject.analysis.normal.derived.iter().filter(|own| subject.has(own.symbol) && !own.lookaheads.is_empty())
    {
        by_gap.entry(derived.gap).or_default().push(derived);
    }
    let mut lines = Vec::new();
    let mut restrictions = Vec::new();
    for (&gap, derived) in &mut by_gap {
        derived.sort_by_key(|own| &*syntax.symbols[own.symbol].name);
        lines.push(format!("longest match, under {}", syntax.symbols[gap].name));
        lines.extend(restriction_lines(subject, derived));
        restrictions.extend(derived.iter().map(|own| restriction_json(subject, own)));
    }
    let terminator =
        syntax.symbols.ids().find_map(|id| syntax.written_terminator(id)).map(|id| &*syntax.symbols[id].name);
    let triggers = subject.analysis.normal.triggers.iter().filter(|&&id| subject.has(id));
    let triggers = Vec::from_iter(triggers.map(|&id| &*syntax.symbols[id].name).collect::<BTreeSet<_>>());
    if let Some(terminator) = terminator {
        lines.push(format!("a line end is {terminator} after"));
        lines.push(format!("  {}", triggers.join(" ")));
    }
    if lines.is_empty() {
        lines.push("nothing was derived: see `lexical options` in docs/layout.md".to_owned());
    }
    Listing { lines, json: json!({"restrictions": restrictions, "terminator": terminator, "triggers": triggers}) }
}

/// Tokens that have the same restriction share a line.
fn restriction_lines(subject: &Subject<'_>, derived: &[&Derived]) -> Vec<String> {
    let mut lines: Vec<(String, String)> = Vec::new();
    for Derived { symbol, example, lookaheads, .. } in derived {
        let name = &subject.syntax.symbols[*symbol].name;
        let sequences = lookaheads.iter().map(|classes| classes.iter().map(brief).collect::<Vec<_>>().join("."));
        let mut rest = format!("-/- {}", sequences.collect::<Vec<_>>().join(" | "));
        if let Some(example) = example {
            rest = format!("{rest}, after a text like {}", quote(example, '"'));
        }
        match lines.iter_mut().find(|(_, known)| *known == rest) {
            Some((names, _)) => *names = format!("{names} {name}"),
            None => lines.push((name.to_string(), rest)),
        }
    }
    lines.into_iter().map(|(names, rest)| format!("  {names} {rest}")).collect()
}

fn brief(class: &CharClass) -> String {
    let whole = show(class);
    if class.ranges().len() <= MOST_RANGES || whole.len() <= 2 * MOST_RANGES {
        return whole;
    }
    let ascii = show(&class.intersection(&CharClass::new([(0, 127)])));
    format!("{}…]", ascii.strip_suffix(']').unwrap_or(&ascii))
}

fn restriction_json(subject: &Subject<'_>, Derived { symbol, gap, example, lookaheads }: &Derived) -> Value {
    let [symbol, layout] = [symbol, gap].map(|&id| &*subject.syntax.symbols[id].name);
    let sequences: Vec<Vec<String>> = lookaheads.iter().map(|classes| classes.iter().map(show).collect()).collect();
    json!({"symbol": symbol, "layout": layout, "after_text_like": example, "not_followed_by": sequences})
}
