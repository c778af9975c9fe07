//! The tokens: their kinds, their symbols, and the names and literals that stand for them.
//!
//! A token that always has the same text, in whatever case, is a literal, so that errors and recovery can spell it.
//!
//! A *set* is a token that stands for many, as `.` does, or a long list of the keywords that may be names. Each of its
//! members has it as a *guise*, so the tables need one entry for it where they would need hundreds.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::Span;
use spinney_front::ast::Term;
use spinney_front::foreign::{Alternative, Element, Form, Rule, Text};
use spinney_normalizer::rules::Builder;
use spinney_tables::{CharClass, SymbolId, SymbolKind};

use crate::book::Book;
use crate::lexer::Characters;

/// The place of a token among all.
pub(crate) type TokenKind = u32;

#[derive(Default)]
pub(crate) struct Vocabulary<'a> {
    pub symbols: Vec<SymbolId>,
    pub names: BTreeMap<&'a str, TokenKind>,
    pub literals: BTreeMap<&'a Text, TokenKind>,
    /// The literals that no lexer rule has. They come before all rules.
    pub implicit: Vec<(&'a Text, TokenKind)>,
    /// Each set by its members.
    pub sets: BTreeMap<BTreeSet<TokenKind>, TokenKind>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(book: &Book<'a>, builder: &mut Builder<'_>) -> Self {
        let mut vocabulary = Self::default();
        let characters = Characters::new(book);
        let rules = || book.lexer_rules.iter().filter(|rule| !rule.is_fragment);
        let commands = rules().flat_map(|rule| &rule.alternatives).flat_map(|own| &own.commands);
        let renamings = commands.filter(|command| command.name.text == "type");
        let renamed: BTreeSet<&str> = renamings.filter_map(|own| Some(own.argument.as_ref()?.text.as_str())).collect();
        for rule in rules() {
            let name = &rule.name;
            let kind = match characters.spelling(rule).filter(|_| !renamed.contains(name.text.as_str())) {
                Some((text, classes)) => vocabulary.add_literal(builder, &text, classes, name.span),
                None => vocabulary.add(builder, &name.text, SymbolKind::Lexical, name.span),
            };
            vocabulary.give_name(builder, kind, &name.text);
            // In a combined grammar, ANTLR makes a token of its own for the literal of a rule with options.
            if let Some(text) = only_literal(rule).filter(|_| rule.ignores_case.is_none() || !book.is_combined) {
                vocabulary.literals.entry(text).or_insert(kind);
            }
        }
        for word in &book.tokens {
            vocabulary.declare(builder, &word.text, word.span);
        }
        for element in book.parser_rules.iter().flat_map(|rule| rule.elements()).filter(|_| book.is_combined) {
            if let Form::Text(text) = &element.form
                && !vocabulary.literals.contains_key(text)
            {
                let classes = characters.of_text(text, book.ignores_case);
                let kind = vocabulary.add_literal(builder, &text.spelling(), classes, element.span);
                vocabulary.literals.insert(text, kind);
                vocabulary.implicit.push((text, kind));
            }
        }
        vocabulary
    }

    /// Makes a token of a name that no lexer rule has, unless there is one.
    pub fn declare(&mut self, builder: &mut Builder<'_>, name: &'a str, span: Span) {
        if !self.names.contains_key(name) {
            let kind = self.add(builder, name, SymbolKind::Lexical, span);
            self.give_name(builder, kind, name);
        }
    }

    pub fn set(
        &mut self,
        builder: &mut Builder<'_>,
        members: BTreeSet<TokenKind>,
        name: &str,
        span: Span,
    ) -> TokenKind {
        self.sets.get(&members).copied().unwrap_or_else(|| {
            let kind = self.add(builder, name, SymbolKind::Lexical, span);
            self.sets.insert(members, kind);
            kind
        })
    }

    /// All kinds but the sets.
    pub fn plain_kinds(&self) -> BTreeSet<TokenKind> {
        self.names.values().chain(self.literals.values()).copied().collect()
    }

    pub fn symbol(&self, kind: TokenKind) -> SymbolId {
        self.symbols[kind as usize]
    }

    pub fn guises(&self) -> Vec<Vec<TokenKind>> {
        let mut guises = vec![Vec::new(); self.symbols.len()];
        for (members, &set) in &self.sets {
            members.iter().for_each(|&member| guises[member as usize].push(set));
        }
        for (kind, own) in (0..).zip(&mut guises).filter(|(_, own)| !own.is_empty()) {
            own.push(kind);
            own.sort_unstable();
        }
        guises
    }

    fn add(&mut self, builder: &mut Builder<'_>, name: &str, kind: SymbolKind, span: Span) -> TokenKind {
        self.symbols.push(builder.add_symbol(name, kind, Some(span)));
        self.symbols.len() as TokenKind - 1
    }

    fn add_literal(&mut self, builder: &mut Builder<'_>, text: &str, classes: Vec<CharClass>, span: Span) -> TokenKind {
        let kind = self.add(builder, &quote(text), SymbolKind::Literal, span);
        builder.spell(self.symbol(kind), classes);
        kind
    }

    fn give_name(&mut self, builder: &mut Builder<'_>, kind: TokenKind, name: &'a str) {
        builder.grammar.symbols[self.symbol(kind)].term = Term::Sort(name.to_owned());
        self.names.insert(name, kind);
    }
}

/// The literal that a rule is, commands aside.
fn only_literal(rule: &Rule) -> Option<&Text> {
    let [Alternative { elements, .. }] = &rule.alternatives[..] else { return None };
    let [Element { form: Form::Text(text), .. }] = &elements[..] else { return None };
    Some(text)
}

pub(crate) fn quote(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\'', "\\'");
    format!("'{}'", escaped.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
}
