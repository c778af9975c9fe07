//! What scannerless grammars must say for themselves: longest match, and reserved words.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::ast::Term;
use spinney_front::{Diagnostic, Kind, show};
use spinney_tables::{CharClass, IdVec, Production, Shape, SymbolId, SymbolKind, Syntax};

use super::Linter;
use crate::classify_symbols::{components, deriving};

type Classes = IdVec<SymbolId, CharClass>;

impl Linter<'_> {
    pub(super) fn check_tokens(&mut self) {
        let syntax = &self.grammar.syntax;
        let nullable = deriving(syntax, |_| false);
        let (first, tails) = first_and_tails(syntax, &nullable);
        let phrases = syntax
            .productions
            .iter()
            .filter(|p| self.used[p.result] && !p.reject && !syntax.symbols[p.result].kind.is_leaf());
        // A lexical start symbol is left out: it spans the whole text, so it cannot end early.
        let tokens: BTreeSet<SymbolId> = phrases.flat_map(|production| production.symbols.iter().copied()).collect();
        for &id in tokens.iter().filter(|&&id| syntax.symbols[id].kind == SymbolKind::Lexical) {
            let name = &syntax.symbols[id].name;
            if !tails[id].is_empty() {
                let tail = show(&tails[id]);
                let warning = Diagnostic::warning(
                    Kind::MissingRestriction,
                    format!("the lexical sort `{name}` has no follow restriction for {tail}"),
                );
                let help = format!("add `lexical restrictions {name} -/- {tail}`");
                self.diagnostics
                    .push(warning.label(self.grammar.span_of(id), "so it can end in the middle of a word").help(help));
            }
            // A sort that can start with most punctuation is free text, not an identifier.
            if ('!'..='~').filter(|&c| c.is_ascii_punctuation() && first[id].contains(c as u32)).count() < 16 {
                self.check_keywords(id, &tokens, &first[id]);
            }
        }
        syntax.gaps().for_each(|layout| self.check_layout(layout, &first));
    }

    fn check_keywords(&mut self, sort: SymbolId, tokens: &BTreeSet<SymbolId>, first: &CharClass) {
        let (syntax, sources) = (&self.grammar.syntax, &self.grammar.symbols);
        let is_keyword = |&&id: &&SymbolId| {
            let (Term::Literal(text) | Term::CaseInsensitive(text)) = &sources[id].term else { return false };
            let word: Vec<char> = text.chars().collect();
            word.first().is_some_and(|&c| c.is_alphabetic() && first.contains(c as u32))
                && word.len() < 64
                && Matcher { syntax, word: &word, ends: BTreeMap::new() }.ends(sort, 0, 0) >> word.len() & 1 == 1
        };
        // A word that the sort's own productions spell out is meant to be both.
        let soft = spelled_by(syntax, sort);
        let keywords: Vec<SymbolId> = tokens.iter().filter(is_keyword).copied().filter(|&id| !soft[id]).collect();
        let Some(&keyword) = keywords.first() else { return };
        let names: Vec<&str> = keywords.iter().map(|&id| &*syntax.symbols[id].name).collect();
        let name = &syntax.symbols[sort].name;
        let reject = self.grammar.notation_at(sources[keyword].span).production(&[names.join(" | ")], name, None);
        let others = if names.len() > 1 { format!(", and {} more", names.len() - 1) } else { String::new() };
        self.diagnostics.push(
            Diagnostic::warning(
                Kind::UnreservedKeyword,
                format!("`{name}` also matches the keyword {}{others}", names[0]),
            )
            .label(sources[keyword].span, "used as a keyword here")
            .label(self.grammar.span_of(sort), "matched by this too")
            .help(format!("add `lexical syntax {reject} {{reject}}`"))
            .note("a word that is not to be reserved needs the production below without `{reject}`"),
        );
    }

    fn check_layout(&mut self, layout: SymbolId, first: &Classes) {
        let syntax = &self.grammar.syntax;
        let restrictions = &syntax.symbols[layout].restrictions;
        let (mut single, mut longer, mut span) = (CharClass::default(), BTreeSet::new(), None);
        let mut seen = syntax.symbols.parallel(false);
        let mut pending = vec![(layout, None)];
        while let Some((symbol, outer)) = pending.pop() {
            for production in syntax.productions_of(symbol).filter(|production| !production.reject) {
                let Some(&head) = production.symbols.first() else { continue };
                let place = self.grammar.origins[production.origin].span.or(outer);
                let start: Vec<CharClass> = match &self.grammar.symbols[head].term {
                    Term::Literal(text) => text.chars().take(2).map(|c| CharClass::of([c])).collect(),
                    Term::Class(_) | Term::CaseInsensitive(_) => vec![first[head].clone()],
                    _ => {
                        pending.extend((!std::mem::replace(&mut seen[head], true)).then_some((head, place)));
                        continue;
                    }
                };
                // A restriction that starts alike is taken to cover it.
                let covering = restrictions
                    .iter()
                    .filter(|r| r.iter().zip(&start).skip(1).all(|(a, b)| !a.intersection(b).is_empty()));
                let Some(front) = start.first() else { continue };
                let missing =
                    covering.filter_map(|r| r.first()).fold(front.clone(), |rest, class| rest.difference(class));
                match &start[..] {
                    _ if missing.is_empty() => continue,
                    [a, b] => _ = longer.insert(format!("{a}.{b}")),
                    _ => single = single.union(&missing),
                }
                span = span.or(place);
            }
        }
        let lookaheads: Vec<String> = (!single.is_empty()).then(|| show(&single)).into_iter().chain(longer).collect();
        if !lookaheads.is_empty() {
            let (name, span) = (&syntax.symbols[layout].name, span.or(self.grammar.symbols[layout].span));
            let warning = Diagnostic::warning(Kind::MissingRestriction, format!("`{name}` lacks a follow restriction"));
            let help = format!("add `context-free restrictions {name} -/- {}`", lookaheads.join(" | "));
            self.diagnostics.push(warning.label(span, "so a stretch of layout can end before this").help(help));
        }
    }
}

/// The symbols that a sort can be as a whole, rejects aside.
fn spelled_by(syntax: &Syntax, sort: SymbolId) -> IdVec<SymbolId, bool> {
    let (mut found, mut pending) = (syntax.symbols.parallel(false), vec![sort]);
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut found[symbol], true) {
            let chains = syntax.productions_of(symbol).filter(|own| !own.reject && own.symbols.len() == 1);
            pending.extend(chains.map(|production| production.symbols[0]));
        }
    }
    found
}

/// For each leaf, the characters that it can start with, and those that may follow it though they could continue it.
fn first_and_tails(syntax: &Syntax, nullable: &IdVec<SymbolId, bool>) -> (Classes, Classes) {
    let own = |symbol: &spinney_tables::Symbol| match &symbol.kind {
        SymbolKind::Class(class) => class.clone(),
        SymbolKind::Enclosure(enclosure) => enclosure.first(),
        _ => CharClass::default(),
    };
    let (mut first, mut tails): (Classes, Classes) =
        (syntax.symbols.iter().map(own).collect(), syntax.symbols.parallel(CharClass::default()));
    let is_lexical = |production: &&Production| !production.reject && syntax.symbols[production.result].kind.is_leaf();
    let edges =
        syntax.productions.iter().filter(is_lexical).flat_map(|p| p.symbols.iter().map(|&symbol| (p.result, symbol)));
    // The union over the symbols up to the first that cannot be empty.
    let gather = |classes: &Classes, symbols: &mut dyn Iterator<Item = &SymbolId>| {
        let mut open = true;
        let reached = symbols.take_while(|&&symbol| std::mem::replace(&mut open, nullable[symbol]));
        reached.fold(CharClass::default(), |all, &symbol| all.union(&classes[symbol]))
    };
    for (members, is_cycle) in components(syntax, edges) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in members.iter().flat_map(|&member| syntax.productions_of(member)).filter(is_lexical) {
                let result = production.result;
                let mut tail = gather(&tails, &mut production.symbols.iter().rev());
                if production.shape == Shape::ListMore {
                    tail = tail.union(&gather(&first, &mut production.symbols.iter().skip(1)));
                }
                let restricted =
                    syntax.symbols[result].restrictions.iter().filter_map(|restriction| restriction.first());
                let tail = restricted.fold(tail, |rest, class| rest.difference(class)).union(&tails[result]);
                let start = gather(&first, &mut production.symbols.iter()).union(&first[result]);
                changed |= is_cycle && (tail != tails[result] || start != first[result]);
                (first[result], tails[result]) = (start, tail);
            }
        }
    }
    (first, tails)
}

/// Matches lexical symbols against one short word, restrictions aside.
struct Matcher<'a> {
    syntax: &'a Syntax,
    word: &'a [char],
    /// A bit for each position at which a symbol that starts at a position can end.
    ends: BTreeMap<(SymbolId, usize), u64>,
}

impl Matcher<'_> {
    fn ends(&mut self, symbol: SymbolId, start: usize, depth: usize) -> u64 {
        if let SymbolKind::Class(class) = &self.syntax.symbols[symbol].kind {
            return if self.word.get(start).is_some_and(|&c| class.contains(c as u32)) { 2 << start } else { 0 };
        }
        if let Some(&known) = self.ends.get(&(symbol, start)).or((depth > 200).then_some(&0)) {
            return known;
        }
        // Left recursion sees the ends so far, until there are no more.
        let mut found = 0;
        loop {
            self.ends.insert((symbol, start), found);
            let (mut accepted, mut rejected, mut recurs) = (found, 0, false);
            for production in self.syntax.productions_of(symbol) {
                let mut positions = 1u64 << start;
                for &next in &production.symbols {
                    let from = positions;
                    positions = (start..=self.word.len())
                        .filter(|at| from >> at & 1 == 1)
                        .fold(0, |all, at| all | self.ends(next, at, depth + 1));
                    if positions == 0 {
                        break;
                    }
                }
                *(if production.reject { &mut rejected } else { &mut accepted }) |= positions;
                recurs |= production.symbols.first() == Some(&symbol);
            }
            if accepted == found || !recurs {
                self.ends.insert((symbol, start), accepted & !rejected);
                return accepted & !rejected;
            }
            found = accepted;
        }
    }
}
