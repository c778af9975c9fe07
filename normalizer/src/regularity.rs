//! Finds the symbols that do not embed themselves, and so can be matched by a finite automaton.

use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::{Lexicon, Production, SymbolId, SymbolKind, Syntax};

use crate::Grammar;
use crate::classify_symbols::components;
use crate::graph::Component;

/// Symbols that need each other, and nothing irregular besides.
#[derive(Clone, Debug)]
pub struct RegularComponent {
    /// Sorted.
    pub symbols: Vec<SymbolId>,
    pub recursion: Recursion,
}

/// Where in their productions the symbols of a component stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// One symbol, which may stand first in some of its productions and last in others.
    Direct,
    Left,
    Right,
}

/// Each comes after those that it needs. Symbols with gaps in them are left out: those are the parser's.
pub fn regular_components(syntax: &Syntax) -> Vec<RegularComponent> {
    let edges = syntax
        .productions
        .iter()
        .flat_map(|production| production.symbols.iter().map(|&symbol| (production.result, symbol)));
    let mut regular = syntax.symbols.parallel(false);
    let mut found = Vec::new();
    for Component { nodes: symbols, is_cycle } in components(syntax, edges) {
        let productions = || symbols.iter().flat_map(|&symbol| syntax.productions_of(symbol));
        let is_member = |symbol: &SymbolId| symbols.binary_search(symbol).is_ok();
        let is_plain = |production: &Production| {
            !(production.needs_parser() || is_cycle && production.reject)
                && production
                    .symbols
                    .iter()
                    .all(|symbol| is_member(symbol) || regular[*symbol] && !syntax.is_gap(*symbol))
        };
        if !productions().all(is_plain) {
            continue;
        }
        let only_at = |production: &Production, position: usize| {
            production.symbols.iter().enumerate().all(|(at, symbol)| at == position || !is_member(symbol))
        };
        let (left, right) =
            (|p: &Production| only_at(p, 0), |p: &Production| only_at(p, p.symbols.len().wrapping_sub(1)));
        let restrictions = |symbol: &SymbolId| &syntax.symbols[*symbol].restrictions;
        // A restriction holds where its symbol ends. With right recursion, all the members end together.
        let recursion =
            if symbols.len() == 1 && restrictions(&symbols[0]).is_empty() && productions().all(|p| left(p) || right(p))
                || !is_cycle
            {
                Recursion::Direct
            } else if productions().all(left) {
                Recursion::Left
            } else if productions().all(right)
                && symbols.iter().all(|symbol| restrictions(symbol) == restrictions(&symbols[0]))
            {
                Recursion::Right
            } else {
                continue;
            };
        symbols.iter().for_each(|&symbol| regular[symbol] = true);
        found.push(RegularComponent { symbols, recursion });
    }
    found
}

/// The generated lexer is a finite automaton, so its tokens and its layout must be regular.
pub(crate) fn check_tokens(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let syntax = &grammar.syntax;
    if !matches!(syntax.lexicon, Lexicon::LongestMatch { .. }) {
        return;
    }
    let mut regular = syntax.symbols.parallel(false);
    regular_components(syntax)
        .iter()
        .flat_map(|component| &component.symbols)
        .for_each(|&symbol| regular[symbol] = true);
    for &token in syntax.tokens.iter().chain(&syntax.layout).filter(|&&token| !regular[token]) {
        // Go down until a symbol comes round again: that one embeds itself.
        let (mut culprit, mut seen) = (token, syntax.symbols.parallel(false));
        while !std::mem::replace(&mut seen[culprit], true) {
            let below = syntax.productions_of(culprit).flat_map(|production| &production.symbols);
            culprit = below.copied().find(|&symbol| !regular[symbol] && symbol != culprit).unwrap_or(culprit);
        }
        let what = if syntax.symbols[token].kind == SymbolKind::Layout {
            "layout".to_owned()
        } else {
            format!("the lexical sort `{}`", syntax.symbols[token].name)
        };
        diagnostics.push(
            Diagnostic::error(Kind::NotRegular, format!("{what} is not regular, so no lexer can match it"))
                .label(
                    grammar.span_of(culprit),
                    format!("`{}` embeds itself, or has priorities", syntax.symbols[culprit].name),
                )
                .help("move the nesting to context-free syntax, or write SDF2 and parse without the lexer"),
        );
    }
}
