//! The context-free part of a grammar as a file for Bison.
//!
//! Priorities become layers of nonterminals, one for each set of productions that some position allows, as a textbook
//! would write them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;
use spinney_tables::{FilterId, Lexicon, ProductionId, Rank, SymbolId, SymbolKind, Syntax};

use super::{Listing, Subject};

type Layer = (SymbolId, Vec<ProductionId>);

pub(super) fn view(subject: &Subject<'_>) -> Listing {
    let (syntax, phrases) = (subject.syntax, subject.phrases());
    let layer = |symbol: SymbolId, filter| -> Layer {
        let allowed =
            |&id: &ProductionId| !syntax.productions[id].reject && syntax.allows(filter, &syntax.productions[id]);
        (
            symbol,
            syntax.symbols[symbol]
                .productions
                .iter()
                .copied()
                .filter(allowed)
                .filter(|_| !syntax.symbols[symbol].kind.is_leaf())
                .collect(),
        )
    };
    let children = |id: ProductionId| {
        let production = &syntax.productions[id];
        let visible = production
            .symbols
            .iter()
            .enumerate()
            .filter(|&(_, &child)| syntax.symbols[child].kind != SymbolKind::Layout);
        visible.map(|(position, &child)| layer(child, production.filter(position))).collect::<Vec<_>>()
    };
    // Bison adds a rule for the start of its own, so one start symbol needs none from us.
    let entry = layer(phrases[0], FilterId::OPEN);
    let start = if let [only] = entry.1[..] {
        children(only).pop().filter(|start| !start.1.is_empty()).unwrap_or(entry)
    } else {
        entry
    };
    let (mut layers, mut seen, mut next) = (vec![start.clone()], BTreeSet::from([start]), 0);
    while let Some((_, productions)) = layers.get(next).cloned() {
        layers.extend(productions.into_iter().flat_map(children).filter(|child| seen.insert(child.clone())));
        next += 1;
    }
    let mut taken: BTreeSet<String> = ["error", "YYEOF", "YYUNDEF", "YYerror"].map(str::to_owned).into();
    let names: BTreeMap<&Layer, String> =
        layers.iter().map(|layer| (layer, identifier(syntax, layer.0, &mut taken))).collect();

    let losses = losses(syntax, &phrases);
    let mut lines: Vec<String> = losses.iter().map(|loss| comment(&format!("Not expressed: {loss}"))).collect();
    let tokens = layers.iter().filter(|layer| layer.1.is_empty());
    lines.extend(tokens.map(|token| format!("%token {} {}", names[token], comment(&syntax.symbols[token.0].name))));
    lines.extend([format!("%start {}", names[&layers[0]]), "%%".to_owned()]);
    for own in layers.iter().filter(|layer| !layer.1.is_empty()) {
        let is_inside = |other: &&Layer| {
            other.0 == own.0 && (1..own.1.len()).contains(&other.1.len()) && other.1.iter().all(|id| own.1.contains(id))
        };
        let inner = layers.iter().filter(is_inside).max_by_key(|other| other.1.len());
        let added = own.1.iter().filter(|id| inner.is_none_or(|inner| !inner.1.contains(id)));
        let bodies =
            added.map(|&id| children(id).iter().map(|child| names[child].as_str()).collect::<Vec<_>>().join(" "));
        lines.push(names[own].clone());
        for (index, body) in bodies.chain(inner.map(|inner| names[inner].clone())).enumerate() {
            lines.push(format!(
                "  {} {}",
                if index == 0 { ':' } else { '|' },
                if body.is_empty() { "%empty" } else { &body }
            ));
        }
        lines.push("  ;".to_owned());
    }
    let json = json!({"text": lines.join("\n") + "\n", "not_expressed": losses});
    Listing { lines, json }
}

fn comment(text: &str) -> String {
    format!("/* {} */", text.replace("*/", "* /"))
}

fn identifier(syntax: &Syntax, symbol: SymbolId, taken: &mut BTreeSet<String>) -> String {
    let symbol = &syntax.symbols[symbol];
    let words: Vec<&str> =
        symbol.name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let (prefix, suffix) = match symbol.kind {
        SymbolKind::Literal | SymbolKind::Class(_) => ("T_", ""),
        SymbolKind::List => ("", "_list"),
        SymbolKind::Option => ("", "_opt"),
        _ => ("", ""),
    };
    let base = format!("{prefix}{}{suffix}", words.join("_"));
    let base = if base.starts_with(|c: char| c.is_ascii_alphabetic()) { base } else { format!("n{base}") };
    let numbered = (2..).map(|number| format!("{}_{number}", base.trim_end_matches('_')));
    [base.clone()]
        .into_iter()
        .filter(|_| !words.is_empty())
        .chain(numbered)
        .find(|name| taken.insert(name.clone()))
        .unwrap_or_default()
}

fn losses(syntax: &Syntax, phrases: &[SymbolId]) -> Vec<String> {
    let mut losses = vec!["lexical syntax and layout; a lexer must deliver the tokens".to_owned()];
    for &symbol in phrases.iter().filter(|&&symbol| !syntax.symbols[symbol].kind.is_leaf()) {
        losses.extend(
            (!syntax.symbols[symbol].restrictions.is_empty())
                .then(|| format!("the follow restriction on {}", syntax.symbols[symbol].name)),
        );
        for production in syntax.productions_of(symbol) {
            let is_tight = syntax.lexicon == Lexicon::Characters
                && production.place.is_some()
                && syntax.visible(production).count() * 2 > production.symbols.len() + 1;
            let features = [
                (production.reject, "the reject"),
                (production.rank != Rank::Neutral, "prefer or avoid on"),
                (is_tight, "the absence of layout in"),
                (
                    syntax.misuses.iter().any(|misuse| misuse.parent == production.origin),
                    "the need for brackets within",
                ),
            ];
            losses.extend(
                features
                    .into_iter()
                    .filter(|feature| feature.0)
                    .map(|feature| format!("{} {}", feature.1, syntax.describe(production))),
            );
        }
    }
    let mut seen = BTreeSet::new();
    losses.retain(|loss| seen.insert(loss.clone()));
    losses
}
