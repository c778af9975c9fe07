//! Writes the ways into a parser: the start symbols, the functions that parse, and the kinds of token.

use spinney_tables::{Entry, Lexicon, SymbolId, SymbolKind, Syntax};

use super::code::line;
use super::names::{Scope, snake};
use super::{RESULT, STR, Writer};

/// A function that parses.
pub(super) struct EntryPoint {
    pub parse: String,
    /// The symbol whose type its trees have.
    pub root: SymbolId,
    /// What it reads, for the documentation.
    pub start: String,
}

/// The symbol whose type an entry's trees have: its start symbol, or the choice among several.
pub(super) fn root(syntax: &Syntax, entry: &Entry) -> SymbolId {
    let only = syntax.productions_of(entry.symbol).next().and_then(|production| syntax.visible(production).next());
    only.filter(|_| !entry.name.is_empty()).unwrap_or(entry.symbol)
}

impl Writer<'_> {
    pub(super) fn entries(&mut self, entries: &[Entry], roots: &[SymbolId]) -> Vec<EntryPoint> {
        let mut markers = Scope::default();
        let names: Vec<String> = roots.iter().map(|&root| markers.claim(&self.model.title(root), "Sort")).collect();
        self.code.gap();
        self.code.doc("The start symbols, as types for `Parser`, `Tree` and `Forest`.");
        line!(self.code, "pub mod starts {{");
        for ((entry, name), &root) in entries.iter().zip(&names).zip(roots) {
            self.marker(entry, name, root);
        }
        self.code.close();
        let mut functions = Scope::with(&["parse", "parser"]);
        let mut all = vec![self.entry_point(0, &names[0], "parser", "parse")];
        for (index, name) in names.iter().enumerate().filter(|&(index, _)| !entries[index].name.is_empty()) {
            let parser = functions.claim(&format!("{}_parser", snake(name)), "");
            let parse = functions.claim(&format!("parse_{}", snake(name)), "");
            all.push(self.entry_point(index, name, &parser, &parse));
        }
        all
    }

    fn marker(&mut self, entry: &Entry, name: &str, root: SymbolId) {
        self.code.gap();
        self.code.doc_quoting(
            "Stands for this start symbol.",
            if entry.name.is_empty() { "any of them" } else { &entry.name },
        );
        line!(self.code, "#[derive(Clone, Copy, Debug)]");
        line!(self.code, "pub enum {name} {{}}");
        let ty = self.view_type(&self.model.ty(root), "super::");
        self.code.implement();
        line!(self.code, "start {name}<'t> = {ty}, is choice {}", root == entry.symbol);
        self.code.close();
    }

    fn entry_point(&mut self, index: usize, marker: &str, parser: &str, parse: &str) -> EntryPoint {
        let entry = &self.syntax.entries[index];
        let start = if entry.name.is_empty() { "any start symbol" } else { &entry.name };
        self.code.gap();
        self.code.doc_quoting(
            "The parser, for forests, recovery, limits and the like. Its tables load once. It reads:",
            start,
        );
        line!(self.code, "pub fn {parser}() -> ::spinney::Parser<starts::{marker}> {{");
        line!(self.code, "TABLES.parser({index})");
        self.code.close();
        self.code.gap();
        let summary = "Parses a text that has exactly one reading; a syntax error, an ambiguity or a limit is an\nerror. It reads:";
        self.code.doc_quoting(summary, start);
        let arguments = self.open_parse_function(parse, &format!("::spinney::Tree<'_, starts::{marker}>"));
        let method = if self.syntax.lexicon == Lexicon::External { "parse_tokens" } else { "parse" };
        line!(self.code, "{parser}().{method}({arguments})");
        self.code.close();
        EntryPoint { parse: parse.to_owned(), root: root(self.syntax, entry), start: start.to_owned() }
    }

    /// Returns its parameters as arguments.
    pub(super) fn open_parse_function(&mut self, name: &str, tree: &str) -> &'static str {
        let takes_tokens = self.syntax.lexicon == Lexicon::External;
        let mut parameters = vec![format!("text: &{STR}")];
        if takes_tokens {
            parameters.push("tokens: impl ::core::iter::IntoIterator<Item = ::spinney::Token>".to_owned());
        }
        self.code.function(&format!("pub fn {name}"), &parameters, &format!("{RESULT}<{tree}, ::spinney::Error>"));
        if takes_tokens { "text, tokens" } else { "text" }
    }

    pub(super) fn token_kinds(&mut self) {
        let tokens = &self.syntax.tokens;
        // Sorts get their names before literals do.
        let mut order: Vec<usize> = (0..tokens.len()).collect();
        order.sort_by_key(|&kind| self.syntax.symbols[tokens[kind]].kind != SymbolKind::Lexical);
        let mut scope = Scope::default();
        let mut names = vec![String::new(); order.len()];
        for kind in order {
            names[kind] = scope.claim(&self.model.title(tokens[kind]), "N");
        }
        self.code.gap();
        self.code.doc("The kinds of token that a lexer delivers.");
        line!(self.code, "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]");
        line!(self.code, "pub enum TokenKind {{");
        for (name, &symbol) in names.iter().zip(tokens) {
            self.code.doc_quoting("The token:", &self.syntax.symbols[symbol].name);
            line!(self.code, "{name},");
        }
        self.code.close();
        self.code.implement();
        self.code.list("tokens TokenKind {", &names, "}");
        self.code.close();
    }
}
