//! Lowers the parser rules.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::ast::Term;
use spinney_front::foreign::{Alternative, Element, Form, Rule, Word};
use spinney_front::{Diagnostic, Diagnostics, Kind, Span};
use spinney_normalizer::rules::{Atoms, Builder};
use spinney_normalizer::{Options, closest};
use spinney_tables::{Lexicon, Shape, SymbolId, SymbolKind};

use crate::book::{Book, is_token_name};
use crate::vocabulary::{TokenKind, Vocabulary, quote};

/// More alternatives in a row than this, each of one token, are a set.
const MOST_APART: usize = 32;
const END: &str = "EOF";

struct Names<'a, 'book> {
    sorts: BTreeMap<&'book str, SymbolId>,
    vocabulary: &'a mut Vocabulary<'book>,
    end: SymbolId,
    /// The user's own lexer knows nothing of sets.
    has_sets: bool,
    /// The rule that is being lowered.
    rule: &'book str,
    diagnostics: &'a mut Diagnostics,
}

pub(crate) fn lower<'book>(
    book: &Book<'book>,
    vocabulary: &mut Vocabulary<'book>,
    mut builder: Builder<'_>,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let has_sets = builder.grammar.syntax.lexicon == Lexicon::Modes;
    let end = builder.add_symbol(END, SymbolKind::End, None);
    builder.grammar.add_production(end, Vec::new(), Shape::Plain);
    let mut names = Names { sorts: BTreeMap::new(), vocabulary, end, has_sets, rule: "", diagnostics };
    for &rule in &book.parser_rules {
        let sort = builder.add_symbol(&rule.name.text, SymbolKind::Sort, Some(rule.name.span));
        builder.grammar.symbols[sort].term = Term::Sort(rule.name.text.clone());
        names.sorts.insert(&rule.name.text, sort);
        names.declare_tokens(&mut builder, rule, options.lint);
        names.diagnostics.extend(misplaced(rule));
    }
    for &rule in &book.parser_rules {
        let sort = names.sorts[rule.name.text.as_str()];
        names.rule = &rule.name.text;
        builder.define(sort, &Rule { alternatives: names.with_sets(&rule.alternatives), ..rule.clone() }, &mut names);
    }
    let starts = match &options.starts[..] {
        [] => vec![names.sorts[default_start(book).text.as_str()]],
        chosen => chosen.iter().filter_map(|name| names.start(name, book.heading)).collect(),
    };
    builder.add_entries(&starts, names.sorts.into_values().filter(|_| options.all_entries));
    builder.finish();
}

/// The first rule that has `EOF` and that no other uses; or else the first.
fn default_start<'book>(book: &Book<'book>) -> &'book Word {
    let names = |rule: &'book Rule| {
        rule.elements().into_iter().filter_map(|own| if let Form::Name(name) = &own.form { Some(name) } else { None })
    };
    let others = |&rule: &&'book Rule| names(rule).filter(move |&name| *name != rule.name.text);
    let used: BTreeSet<&String> = book.parser_rules.iter().flat_map(others).collect();
    let is_whole = |rule: &&&'book Rule| !used.contains(&rule.name.text) && names(rule).any(|name| name == END);
    &book.parser_rules.iter().find(is_whole).unwrap_or(&book.parser_rules[0]).name
}

/// The error for what only a lexer rule can have.
fn misplaced(rule: &Rule) -> Option<Diagnostic> {
    let command = rule.alternatives.iter().flat_map(|own| &own.commands).next().map(|own| ("have `->`", own.name.span));
    let set = rule.elements().into_iter().find(|own| matches!(own.form, Form::Set(_)));
    let fragment = rule.is_fragment.then_some(("be a fragment", rule.name.span));
    let (what, span) = command.or(set.map(|own| ("match single characters", own.span))).or(fragment)?;
    let error = Diagnostic::error(Kind::Syntax, format!("the parser rule `{}` cannot {what}", rule.name.text));
    Some(error.label(span, "").help("that is for lexer rules, whose names start with a capital"))
}

impl<'book> Names<'_, 'book> {
    /// As in ANTLR, a name that no lexer rule has is a token all the same.
    fn declare_tokens(&mut self, builder: &mut Builder<'_>, rule: &'book Rule, warns: bool) {
        for element in rule.elements() {
            let Form::Name(name) = &element.form else { continue };
            if !is_token_name(name) || name == END || self.vocabulary.names.contains_key(name.as_str()) {
                continue;
            }
            if warns && self.has_sets {
                let similar = closest(name, self.vocabulary.names.keys().map(|&own| own.to_owned()));
                let add = || "add a lexer rule for it; a fragment makes no token".to_owned();
                let warning = Diagnostic::warning(Kind::UnmatchedToken, format!("no lexer rule makes `{name}`"))
                    .label(element.span, "so no text matches this")
                    .help(similar.map_or_else(add, |other| format!("did you mean `{other}`?")));
                self.diagnostics.push(warning);
            }
            self.vocabulary.declare(builder, name, element.span);
        }
    }

    fn start(&mut self, name: &str, heading: Span) -> Option<SymbolId> {
        let sort = self.sorts.get(name).copied();
        if sort.is_none() {
            let message = format!("the grammar has no parser rule `{name}` to start with");
            self.diagnostics
                .push(self.with_suggestion(Diagnostic::error(Kind::UnknownStart, message), name).label(heading, ""));
        }
        sort
    }

    fn with_suggestion(&self, error: Diagnostic, name: &str) -> Diagnostic {
        match closest(name, self.sorts.keys().map(|&own| own.to_owned())) {
            Some(other) => error.help(format!("did you mean `{other}`?")),
            None => error,
        }
    }

    fn token(&self, element: &Element) -> Option<TokenKind> {
        match &element.form {
            Form::Name(name) => self.vocabulary.names.get(name.as_str()).copied(),
            Form::Text(text) => self.vocabulary.literals.get(text).copied(),
            _ => None,
        }
    }

    /// The token that is all of an alternative, without a label.
    fn only_token(&self, side: &Alternative) -> Option<TokenKind> {
        let [only] = &side.elements[..] else { return None };
        self.token(only).filter(|_| only.label.is_none() && side.label.is_none())
    }

    /// The same alternatives, with each long run of single tokens in brackets of its own.
    fn with_sets(&self, sides: &[Alternative]) -> Vec<Alternative> {
        let mut all = Vec::new();
        for run in sides.chunk_by(|one, next| self.only_token(one).is_some() && self.only_token(next).is_some()) {
            if run.len() > MOST_APART && self.has_sets {
                let span = Span { end: run[run.len() - 1].span.end, ..run[0].span };
                let elements = vec![Element::new(Form::Block(run.to_vec()), span)];
                all.push(Alternative { elements, span, ..Alternative::default() });
                continue;
            }
            for mut side in run.iter().cloned() {
                side.elements.iter_mut().for_each(|element| self.bracket_sets(element));
                all.push(side);
            }
        }
        all
    }

    fn bracket_sets(&self, element: &mut Element) {
        match &mut element.form {
            Form::Block(sides) => *sides = self.with_sets(sides),
            Form::Repeat { item, .. } => self.bracket_sets(item),
            _ => {}
        }
    }

    /// Takes the operand of a `~` out of some tokens.
    fn exclude(&mut self, element: &Element, kinds: &mut BTreeSet<TokenKind>) {
        match (&element.form, self.token(element)) {
            (_, Some(kind)) => _ = kinds.remove(&kind),
            (Form::Name(name), _) if name == END => {}
            (Form::Block(sides), _) if sides.iter().all(|side| side.elements.len() == 1) => {
                sides.iter().for_each(|side| self.exclude(&side.elements[0], kinds));
            }
            _ => {
                let error = Diagnostic::error(Kind::Syntax, "in a parser rule, `~` takes only tokens of the lexer");
                self.diagnostics.push(error.label(element.span, "this is not one"));
            }
        }
    }

    fn set(&mut self, builder: &mut Builder<'_>, members: BTreeSet<TokenKind>, span: Span) -> SymbolId {
        if !self.has_sets {
            return builder.alternative(members.iter().map(|&kind| self.vocabulary.symbol(kind)).collect());
        }
        let is_wildcard = members.len() == self.vocabulary.plain_kinds().len();
        let name = if is_wildcard { "any token".to_owned() } else { format!("{} token", self.rule) };
        let kind = self.vocabulary.set(builder, members, &name, span);
        self.vocabulary.symbol(kind)
    }
}

impl Atoms for Names<'_, '_> {
    fn symbol(&mut self, builder: &mut Builder<'_>, element: &Element) -> Option<SymbolId> {
        if let Some(kind) = self.token(element) {
            return Some(self.vocabulary.symbol(kind));
        }
        let error = match &element.form {
            Form::Name(name) if name == END => return Some(self.end),
            Form::Name(name) => match self.sorts.get(name.as_str()) {
                Some(&sort) => return Some(sort),
                None => {
                    let error = Diagnostic::error(Kind::UndefinedRule, format!("the rule `{name}` is not defined"));
                    self.with_suggestion(error, name)
                }
            },
            Form::Text(text) => {
                let literal = quote(&text.spelling());
                Diagnostic::error(Kind::UnmatchedToken, format!("no rule of the lexer grammar is just `{literal}`"))
                    .help(format!("add one, such as `NAME : {literal} ;`"))
            }
            Form::Any => return Some(self.set(builder, self.vocabulary.plain_kinds(), element.span)),
            Form::Not(operand) => {
                let mut members = self.vocabulary.plain_kinds();
                self.exclude(operand, &mut members);
                return Some(self.set(builder, members, element.span));
            }
            Form::Block(sides) if sides.len() > MOST_APART && self.has_sets => {
                let members = sides.iter().map(|side| self.only_token(side)).collect::<Option<_>>()?;
                return Some(self.set(builder, members, element.span));
            }
            _ => return None,
        };
        self.diagnostics.push(error.label(element.span, ""));
        None
    }
}
