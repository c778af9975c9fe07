//! Sorts that are undefined, unproductive, unreachable or cyclic.

use std::collections::BTreeSet;

use spinney_front::ast::{Level, Sections, Term};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Lexicon, SymbolId, SymbolKind};

use super::{Linter, MOST_SUGGESTIONS, closest, once_a_place, respelling};
use crate::classify_symbols::{deriving, reachable, same_span_components};
use crate::graph::Component;
use crate::lower::is_open;

/// pest skips the rules of these names, and most ANTLR grammars do.
const SKIPPED_ELSEWHERE: [&str; 3] = ["WHITESPACE", "COMMENT", "WS"];

/// What to write for a name that pest or ANTLR define themselves.
fn built_in_elsewhere(name: &str) -> Option<&'static str> {
    Some(match name {
        "SOI" | "EOI" | "EOF" => "it is not built in, and a start symbol needs none: it always spans the whole text",
        "ANY" => "it is not built in: for any character write `~[]`",
        _ if name.starts_with("ASCII_") => "it is not built in: write a class, such as `[0-9]` or `[a-zA-Z]`",
        _ => return None,
    })
}

impl Linter<'_> {
    /// The symbols that the author named.
    fn sorts(&self) -> Vec<SymbolId> {
        let named =
            self.grammar.symbols.pairs().filter(|(_, source)| matches!(source.term, Term::Sort(_) | Term::Applied(..)));
        named.filter(|(_, source)| source.level != Level::Variable).map(|(id, _)| id).collect()
    }

    pub(super) fn check_definitions(&mut self, sections: &Sections) {
        let (syntax, sources) = (&self.grammar.syntax, &self.grammar.symbols);
        let is_external = |id: SymbolId| syntax.lexicon == Lexicon::External && syntax.tokens.contains(&id);
        let is_template = |id: SymbolId| syntax.symbols[id].is_pending() || is_open(&sources[id].term);
        let is_undefined =
            |id: SymbolId| syntax.productions_of(id).all(|p| p.reject) && !is_external(id) && !is_template(id);
        let sorts = self.sorts();
        let defined: BTreeSet<&str> =
            sorts.iter().filter(|&&id| !is_undefined(id)).map(|&id| &*syntax.symbols[id].name).collect();
        let in_productions: BTreeSet<SymbolId> =
            syntax.productions.iter().flat_map(|production| production.symbols.clone()).collect();
        let is_unexpanded = |id: SymbolId| !self.used[id] && matches!(sources[id].term, Term::Applied(..));
        let undefined =
            sorts.iter().filter(|&&id| is_undefined(id) && in_productions.contains(&id) && !is_unexpanded(id));
        let undefined = undefined.filter(|&&id| self.used[id] || !defined.contains(&*syntax.symbols[id].name));
        let is_set_aside =
            |id: SymbolId| sections.absent.iter().any(|(_, other)| other.result.term == sources[id].term);
        let undefined = undefined.filter(|&&id| !is_set_aside(id));
        let mut is_new = once_a_place();
        for (count, &id) in undefined.filter(|&&id| is_new(sources[id].span)).enumerate() {
            let name = &*syntax.symbols[id].name;
            let notation = self.grammar.notation_at(sources[id].span);
            let is_declared = sections.sorts.iter().any(|sort| sort.term == sources[id].term);
            let others =
                defined.iter().filter(|_| count < MOST_SUGGESTIONS && !is_declared).map(|&name| name.to_owned());
            let mut fixes = Vec::new();
            let built_in = built_in_elsewhere(name).filter(|_| !is_declared && !defined.contains(name));
            let help = match (defined.contains(name), sources[id].level, closest(name, others)) {
                _ if built_in.is_some() => built_in.unwrap_or_default().to_owned(),
                (true, Level::Lexical, _) => {
                    format!("`{name}` has only context-free productions, which lexical syntax cannot use")
                }
                (true, Level::Kernel, _) => format!(
                    "in kernel syntax, write `{}` or `{}`",
                    notation.leveled(name, "CF"),
                    notation.leveled(name, "LEX")
                ),
                (.., Some(other)) => {
                    fixes.extend(sources[id].span.and_then(|span| respelling(self.files, span, name, &other)));
                    format!("did you mean `{other}`?")
                }
                _ if syntax.lexicon == Lexicon::External => {
                    format!("if it is a token of your lexer, declare it: `sorts {name}`")
                }
                _ => format!(
                    "add a production `{}`, or import the module that has one",
                    notation.production(&["…"], name, None)
                ),
            };
            let warning = Diagnostic::warning(Kind::UndefinedSort, format!("the sort `{name}` has no production"));
            let warning = warning.label(sources[id].span, "so nothing matches here").help(help);
            self.diagnostics.push(Diagnostic { fixes: fixes.into(), ..warning });
        }
        // What fails only for want of a definition has been reported above.
        let productive = deriving(syntax, |id| {
            matches!(syntax.symbols[id].kind, SymbolKind::Class(_))
                || is_template(id)
                || syntax.productions_of(id).all(|p| p.reject)
        });
        let (mut seen, mut is_new) = (BTreeSet::new(), once_a_place());
        let unproductive = sorts.iter().filter(|&&id| !productive[id] && seen.insert(&sources[id].term));
        for &id in unproductive.filter(|&&id| is_new(self.grammar.span_of(id))) {
            let name = &syntax.symbols[id].name;
            let warning = Diagnostic::warning(Kind::UnproductiveSort, format!("the sort `{name}` matches no text"));
            let warning =
                warning.label(self.grammar.span_of(id), "each of its productions needs a sort that never ends");
            self.diagnostics.push(warning.help(format!("add a production for `{name}` that ends the recursion")));
        }
    }

    pub(super) fn check_reachability(&mut self, sections: &Sections) {
        let (syntax, sources) = (&self.grammar.syntax, &self.grammar.symbols);
        let sorts = self.sorts();
        // What another tool's productions need is there on purpose.
        let is_needed_elsewhere = |id: &SymbolId| {
            let mut symbols = sections.absent.iter().flat_map(|(_, other)| other.symbols.iter().chain([&other.result]));
            symbols.any(|symbol| symbol.term.any(&mut |part| *part == sources[*id].term))
        };
        let elsewhere = reachable(syntax, sorts.iter().copied().filter(is_needed_elsewhere));
        // A sort counts as used at any level.
        let mut seen: BTreeSet<&Term> =
            sorts.iter().filter(|&&id| self.used[id] || elsewhere[id]).map(|&id| &sources[id].term).collect();
        for id in sorts.into_iter().filter(|&id| !is_open(&sources[id].term)) {
            let span = syntax.productions_of(id).find_map(|production| self.grammar.origins[production.origin].span);
            if span.is_some() && seen.insert(&sources[id].term) {
                let name = &syntax.symbols[id].name;
                let warning =
                    Diagnostic::warning(Kind::UnreachableSort, format!("no start symbol leads to the sort `{name}`"));
                let help = if SKIPPED_ELSEWHERE.contains(&&**name) {
                    format!(
                        "if it is to be skipped, add `{}`",
                        self.grammar.notation_at(span).production(&[&**name], "LAYOUT", None)
                    )
                } else {
                    format!("use it, remove it, or add `context-free start-symbols {name}`")
                };
                self.diagnostics.push(warning.label(span, "").help(help));
            }
        }
    }

    pub(super) fn check_cycles(&mut self) {
        let (syntax, mut is_new) = (&self.grammar.syntax, once_a_place());
        for members in same_span_components(syntax, false).into_iter().filter_map(Component::into_cycle) {
            let Some(&id) = members
                .iter()
                .filter(|&&id| self.used[id] && !syntax.symbols[id].kind.is_leaf())
                .max_by_key(|&&id| (syntax.is_named(id), !id.0))
            else {
                continue;
            };
            let closing = syntax
                .productions_of(id)
                .filter(|production| production.symbols.iter().any(|symbol| members.contains(symbol)));
            let span = closing
                .min_by_key(|production| production.symbols.len())
                .and_then(|production| self.grammar.origins[production.origin].span);
            let span = span.or(self.grammar.symbols[id].span);
            if !is_new(span) {
                continue;
            }
            let names: Vec<String> =
                members.iter().take(8).map(|&member| format!("`{}`", syntax.symbols[member].name)).collect();
            let help = match syntax.symbols[id].kind {
                SymbolKind::List => "make the items of the list non-empty".to_owned(),
                _ => format!("make one step of the cycle through {} read some text", names.join(", ")),
            };
            let warning = Diagnostic::warning(
                Kind::CyclicSort,
                format!("`{}` can derive itself without reading anything", syntax.symbols[id].name),
            );
            self.diagnostics.push(warning.label(span, "so some texts have infinitely many trees").help(help));
        }
    }
}
