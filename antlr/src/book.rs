//! Gathers the rules of a grammar, of the files that it imports, and of its lexer grammar.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::ast::Module;
use spinney_front::foreign::{Code, Role, Rule, Rules, Word};
use spinney_front::{Definition, Diagnostic, Kind, Span};
use spinney_tables::Lexicon;

/// All that a grammar has, in the order in which it counts.
#[derive(Default)]
pub(crate) struct Book<'a> {
    /// The name in the top file's heading.
    pub heading: Span,
    pub parser_rules: Vec<&'a Rule>,
    pub lexer_rules: Vec<&'a Rule>,
    /// Whether a literal that no lexer rule has is a token of its own.
    pub is_combined: bool,
    pub ignores_case: bool,
    /// Those of `tokens { … }`.
    pub tokens: Vec<&'a Word>,
    /// But for the default one.
    pub modes: Vec<&'a str>,
    pub code: Vec<&'a Code>,
    /// Pairs of a file and one that it needs.
    pub imports: Vec<(String, String)>,
}

pub(crate) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl<'a> Book<'a> {
    pub fn gather(definition: &'a Definition, lexicon: Lexicon) -> Result<Self, Diagnostic> {
        let top = &definition.modules[&definition.top];
        let header = &rules_of(top)?.header;
        let mut book = Self::with_imports(definition, top)?;
        let is_without_lexer = book.lexer_rules.is_empty();
        match &header.vocabulary {
            Some(name) if is_without_lexer => {
                let lexer = Self::with_imports(definition, &definition.modules[&name.text])?;
                book.imports.push((top.name.clone(), name.text.clone()));
                book.take_lexer(lexer, lexicon);
            }
            None if is_without_lexer && header.role == Role::Parser && lexicon != Lexicon::External => {
                return Err(Diagnostic::error(Kind::UnmatchedToken, "this parser grammar names no lexer grammar")
                    .label(top.span, "")
                    .help("add `options { tokenVocab = Name; }`, with the name of the lexer's file"));
            }
            _ => book.is_combined = true,
        }
        if book.parser_rules.is_empty() {
            let help = match header.role {
                Role::Lexer => "give the parser grammar whose `tokenVocab` names this one",
                _ => "add one: its name starts with a small letter",
            };
            return Err(Diagnostic::error(Kind::NoStart, "the grammar has no parser rule")
                .label(top.span, "")
                .help(help));
        }
        Ok(book)
    }

    /// With the user's own lexer, the grammar's gives just the names of the tokens.
    fn take_lexer(&mut self, lexer: Self, lexicon: Lexicon) {
        self.lexer_rules = lexer.lexer_rules;
        self.ignores_case = lexer.ignores_case;
        self.modes = lexer.modes;
        self.tokens.extend(lexer.tokens);
        self.imports.extend(lexer.imports);
        if lexicon != Lexicon::External {
            self.code.extend(lexer.code);
        }
    }

    /// The options of an imported file do not count.
    fn with_imports(definition: &'a Definition, top: &'a Module) -> Result<Self, Diagnostic> {
        let ignores_case = rules_of(top)?.header.ignores_case.unwrap_or(false);
        let mut book = Self { heading: top.span, ignores_case, ..Self::default() };
        let mut taken = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut pending = vec![top];
        while let Some(module) = pending.pop() {
            if !seen.insert(&module.name) {
                continue;
            }
            let Rules { rules, header } = rules_of(module)?;
            refuse_duplicates(rules)?;
            for rule in rules.iter().filter(|rule| taken.insert(&rule.name.text)) {
                let own = if is_token_name(&rule.name.text) { &mut book.lexer_rules } else { &mut book.parser_rules };
                own.push(rule);
                book.code.extend(&rule.code);
            }
            book.tokens.extend(&header.tokens);
            book.code.extend(&header.code);
            for mode in &header.modes {
                if !book.modes.contains(&mode.text.as_str()) && mode.text != "DEFAULT_MODE" {
                    book.modes.push(&mode.text);
                }
            }
            book.imports.extend(header.imports.iter().map(|import| (module.name.clone(), import.text.clone())));
            pending.extend(header.imports.iter().rev().map(|import| &definition.modules[&import.text]));
        }
        Ok(book)
    }
}

fn rules_of(module: &Module) -> Result<&Rules, Diagnostic> {
    module.foreign.as_deref().filter(|_| module.exports.aliases.is_empty()).ok_or_else(|| {
        let message = format!("`{}` is not in ANTLR's notation, and a grammar that is needs it", module.name);
        Diagnostic::error(Kind::ForeignNotation, message).label(module.span, "")
    })
}

fn refuse_duplicates(rules: &[Rule]) -> Result<(), Diagnostic> {
    let mut places = BTreeMap::new();
    for Rule { name, .. } in rules {
        if let Some(first) = places.insert(&name.text, name.span) {
            return Err(Diagnostic::error(Kind::DuplicateRule, format!("the rule `{}` is defined twice", name.text))
                .label(name.span, "")
                .label(first, "first here")
                .help("remove one, or join their alternatives with `|`"));
        }
    }
    Ok(())
}
