//! Start symbols become entries; with a lexer, the leaves of context-free productions become tokens.

use std::collections::BTreeSet;

use spinney_front::ast::{self, Level, Sections, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::{Entry, Lexicon, Notation, Shape, SymbolId, SymbolKind};

use super::Lowering;
use super::symbols::resolve;
use super::templates::is_open;
use crate::lint::closest;

impl Lowering<'_> {
    /// Returns the symbols that the grammar means to use.
    pub(super) fn add_entries(&mut self, sections: &Sections, diagnostics: &mut Diagnostics) -> Option<Vec<SymbolId>> {
        let declared = self.declared_starts(sections);
        let bare = self.bare_starts(sections, &declared);
        let mut starts = match &self.settings.options.starts[..] {
            [] => self.default_starts(sections, &declared, diagnostics),
            names => names.iter().filter_map(|name| self.named_start(name, &bare, diagnostics)).collect(),
        };
        if diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
            return None;
        }
        let mut seen = BTreeSet::new();
        starts.retain(|&start| seen.insert(start));
        if starts.len() > 1 {
            self.add_entry("", &starts, &bare);
        }
        let name = |this: &Self, start: SymbolId| this.grammar.syntax.symbols[start].name.clone();
        starts.iter().for_each(|&start| self.add_entry(&name(self, start), &[start], &bare));
        self.grammar.start_entries = self.grammar.syntax.entries.len();
        if self.settings.options.all_entries {
            let others = self
                .sorts(Level::ContextFree)
                .into_iter()
                .chain(self.sorts(Level::Kernel))
                .filter(|sort| !seen.contains(sort));
            others.collect::<Vec<_>>().into_iter().for_each(|sort| self.add_entry(&name(self, sort), &[sort], &bare));
        }
        match self.settings.lexicon {
            Lexicon::Characters => _ = self.optional_layout(),
            Lexicon::LongestMatch { .. } => self.grammar.syntax.layout = Some(self.layout_piece()),
            Lexicon::External | Lexicon::Modes => {}
        }
        Some(starts.into_iter().chain(declared).chain(self.grammar.syntax.layouts()).collect())
    }

    fn declared_starts(&mut self, sections: &Sections) -> Vec<SymbolId> {
        let declared = sections.starts.iter().map(|(level, symbol)| {
            self.span = Some(symbol.span);
            self.symbol(*level, &symbol.term)
        });
        let mut declared: Vec<SymbolId> = declared.collect();
        self.span = None;
        declared.extend(self.symbols.get(&(Level::Kernel, Term::Start)));
        declared
    }

    /// The start symbols that SDF3 declares only outside `context-free start-symbols`. No layout may surround them.
    fn bare_starts(&self, sections: &Sections, declared: &[SymbolId]) -> Vec<SymbolId> {
        let is_bare = |(level, symbol): &(Level, ast::Symbol)| {
            *level != Level::ContextFree && self.grammar.notation_at(Some(symbol.span)) == Notation::Sdf3
        };
        let (mut bare, others): (Vec<_>, Vec<_>) =
            sections.starts.iter().zip(declared).partition(|(start, _)| is_bare(start));
        let name = |id: SymbolId| &self.grammar.syntax.symbols[id].name;
        bare.retain(|(_, own)| others.iter().all(|(_, other)| name(**other) != name(**own)));
        bare.into_iter().map(|(_, &id)| id).collect()
    }

    /// The named sorts of a level that have productions.
    fn sorts(&self, level: Level) -> Vec<SymbolId> {
        let is_sort = |term: &Term| matches!(term, Term::Sort(_) | Term::Applied(..)) && !is_open(term);
        let named = self.grammar.symbols.pairs().filter(|(_, source)| source.level == level && is_sort(&source.term));
        named.map(|(id, _)| id).filter(|&id| self.is_defined(id)).collect()
    }

    fn is_defined(&self, id: SymbolId) -> bool {
        let symbol = &self.grammar.syntax.symbols[id];
        !symbol.productions.is_empty()
            || matches!(symbol.kind, SymbolKind::Class(_))
            || matches!(self.grammar.symbols[id].term, Term::Applied(..) | Term::Rule(..))
    }

    fn default_starts(
        &mut self,
        sections: &Sections,
        declared: &[SymbolId],
        diagnostics: &mut Diagnostics,
    ) -> Vec<SymbolId> {
        let is_known = |&id: &SymbolId| {
            self.is_defined(id) || sections.sorts.iter().any(|sort| sort.term == self.grammar.symbols[id].term)
        };
        if !declared.iter().any(is_known) {
            let unknown = declared.iter().map(|&id| {
                self.unknown_start(&self.grammar.syntax.symbols[id].name).label(self.grammar.symbols[id].span, "")
            });
            diagnostics.extend(unknown.collect::<Vec<_>>());
        }
        if !declared.is_empty() {
            return declared.to_vec();
        }
        let written = sections.productions.iter().filter(|(level, _)| *level != Level::Lexical);
        let phrases: BTreeSet<(Level, &Term)> =
            written.map(|(level, production)| resolve(*level, &production.result.term)).collect();
        let (context_free, kernel) = (self.sorts(Level::ContextFree), self.sorts(Level::Kernel));
        let is_phrase = |id: &&SymbolId| phrases.contains(&(Level::ContextFree, &self.grammar.symbols[**id].term));
        let choices = [context_free.iter().filter(is_phrase).copied().collect(), context_free.clone(), kernel];
        let starts: Vec<SymbolId> = choices.into_iter().find(|sorts| !sorts.is_empty()).unwrap_or_default();
        let example = self.grammar.syntax.notation().production(&["\"hello\""], "Greeting", None);
        diagnostics.push(match starts.first() {
            None => Diagnostic::error(Kind::NoStart, "the grammar has no sort to parse")
                .label(self.settings.top, "")
                .help(format!("add a production, such as `context-free syntax {example}`")),
            Some(&first) => {
                let name = &self.grammar.syntax.symbols[first].name;
                let message = "no start symbol is declared, so every context-free sort is one";
                let warning = Diagnostic::warning(Kind::NoStart, message).label(self.settings.top, "");
                let choose = format!("choose one with `--start {name}` or `Grammar::start`");
                if self.settings.options.lexicon.is_none() && self.settings.lexicon != Lexicon::Characters {
                    warning.note("the grammar is read as classic SDF, with a generated lexer").help(choose)
                } else {
                    warning.help(format!("add `context-free start-symbols {name}`, or {choose}"))
                }
            }
        });
        starts
    }

    fn named_start(&mut self, name: &str, bare: &[SymbolId], diagnostics: &mut Diagnostics) -> Option<SymbolId> {
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        let all = [Level::ContextFree, Level::Kernel, Level::Lexical].into_iter().flat_map(|level| self.sorts(level));
        let found =
            bare.iter().copied().chain(all).find(|&id| squeeze(&self.grammar.syntax.symbols[id].name) == squeeze(name));
        if found.is_none() {
            diagnostics.push(self.unknown_start(name).label(self.settings.top, "not in this module or its imports"));
        }
        found
    }

    fn unknown_start(&self, name: &str) -> Diagnostic {
        let sorts =
            self.sorts(Level::ContextFree).into_iter().map(|id| self.grammar.syntax.symbols[id].name.to_string());
        let help = closest(name, sorts)
            .map_or_else(|| "name a sort that has a production".to_owned(), |other| format!("did you mean `{other}`?"));
        Diagnostic::error(Kind::UnknownStart, format!("the start symbol `{name}` is no sort of the grammar")).help(help)
    }

    fn add_entry(&mut self, name: &str, starts: &[SymbolId], bare: &[SymbolId]) {
        let symbol = self.new_symbol(Level::Kernel, Term::Start, SymbolKind::Start);
        for &start in starts {
            let level = self.grammar.symbols[start].level;
            let symbols = if self.has_layout(level) && !bare.contains(&start) {
                vec![self.optional_layout(), start, self.optional_layout()]
            } else {
                vec![start]
            };
            self.add(symbol, symbols, Shape::Choice);
        }
        self.grammar.syntax.entries.push(Entry { name: name.into(), symbol });
    }

    /// Unreachable productions count too, so that the choice of start symbol does not change how a text is cut up.
    pub(super) fn list_tokens(&mut self, sections: &Sections) {
        let (syntax, sources) = (&mut self.grammar.syntax, &self.grammar.symbols);
        if syntax.lexicon == Lexicon::Characters {
            return;
        }
        if syntax.lexicon == Lexicon::External {
            // A sort that is declared and not defined is the lexer's to recognise.
            for (id, source) in
                sources.pairs().filter(|(_, source)| sections.sorts.iter().any(|sort| sort.term == source.term))
            {
                let symbol = &mut syntax.symbols[id];
                if symbol.kind == SymbolKind::Sort
                    && symbol.productions.is_empty()
                    && matches!(source.term, Term::Sort(_))
                {
                    symbol.kind = SymbolKind::Lexical;
                }
            }
        }
        let is_extra = |symbol| syntax.entries[self.grammar.start_entries..].iter().any(|entry| entry.symbol == symbol);
        let phrases = syntax
            .productions
            .iter()
            .filter(|production| !syntax.symbols[production.result].kind.is_leaf() && !is_extra(production.result));
        let applications = syntax
            .symbols
            .iter()
            .filter(|symbol| !symbol.kind.is_leaf())
            .filter_map(|symbol| symbol.application.as_ref());
        let arguments =
            applications.flat_map(|application| application.arguments.iter().step_by(self.settings.stride as usize));
        let is_token = |&id: &SymbolId| {
            syntax.symbols[id].kind.is_leaf()
                && syntax.symbols[id].kind != SymbolKind::Layout
                && !is_open(&sources[id].term)
        };
        let tokens: BTreeSet<SymbolId> =
            phrases.flat_map(|production| &production.symbols).chain(arguments).copied().filter(is_token).collect();
        // A lexical sort that is only a part of tokens is never delivered, so a parse cannot start there.
        let can_start = |entry: &Entry| {
            syntax
                .productions_of(entry.symbol)
                .flat_map(|p| &p.symbols)
                .all(|start| !is_token(start) || tokens.contains(start))
        };
        syntax.entries = syntax.entries.iter().filter(|entry| can_start(entry)).cloned().collect();
        syntax.tokens = tokens.into_iter().collect();
    }
}
