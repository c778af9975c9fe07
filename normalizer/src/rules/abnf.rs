//! Defines the rules of ABNF files that a grammar reaches.
//!
//! Each rule of the file is a sort. A string is one token, and so is a *run*: a repetition of single characters, such
//! as `1*(DIGIT / "-")`. A core rule of one character is a token too.

use std::collections::BTreeMap;

use spinney_front::ast::{Level, Sections, Symbol, Term};
use spinney_front::foreign::{Alternative, Element, Form, OPTIONAL, Rule, Rules, Text};
use spinney_front::{Definition, Diagnostic, Diagnostics, FileId, Kind, Sources};
use spinney_tables::{CharClass, Lexicon, Notation, SymbolId, SymbolKind};

use super::helpers::abnf_repetition;
use super::{Atoms, Builder};
use crate::Grammar;
use crate::lint::closest;

/// Makes some rules of the top file its start symbols: those that are named, or else the first.
pub(crate) fn choose_starts(top: &Rules, names: &[String], sections: &mut Sections) -> Result<(), Diagnostic> {
    let first = &top.rules[0].name;
    for name in if names.is_empty() { std::slice::from_ref(&first.text) } else { names } {
        let Some(index) = find(top, name) else {
            let error =
                Diagnostic::error(Kind::UnknownStart, format!("the grammar has no rule `{name}` to start with"));
            return Err(error.label(first.span, "without a choice, this is the start").help(advice(top, name)));
        };
        let name = &top.rules[index].name;
        let term = Term::Rule(name.span.file, index, name.text.clone());
        sections.starts.push((Level::Kernel, Symbol::new(term, name.span)));
    }
    Ok(())
}

fn find(file: &Rules, name: &str) -> Option<usize> {
    file.rules.iter().position(|rule| rule.name.text.eq_ignore_ascii_case(name))
}

fn advice(file: &Rules, name: &str) -> String {
    let similar = closest(name, file.rules.iter().map(|rule| rule.name.text.clone()));
    similar.map_or_else(|| "add the rule to this file".to_owned(), |other| format!("did you mean `{other}`?"))
}

pub(crate) fn run(grammar: &mut Grammar, definition: &Definition, sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut builder = Builder::new(grammar, sources, Notation::Abnf);
    let mut has_rules = false;
    for module in definition.modules.values() {
        let Some(rules) = &module.foreign else { continue };
        let mut file = File::new(rules, module.span.file, builder.grammar, diagnostics);
        if builder.grammar.syntax.lexicon != Lexicon::Characters {
            let error = Diagnostic::error(Kind::Unsupported, "ABNF describes characters, so it cannot have a lexer");
            return diagnostics.push(error.label(module.span, "").help("build the grammar without one"));
        }
        while let Some((index, symbol)) = file.pending.pop() {
            builder.define(symbol, &rules.rules[index], &mut file);
            has_rules = true;
        }
    }
    if has_rules {
        builder.finish();
    }
}

struct File<'a> {
    rules: &'a Rules,
    id: FileId,
    /// The place of each rule, by its name in lower case.
    places: BTreeMap<String, usize>,
    sorts: BTreeMap<usize, SymbolId>,
    /// The sorts that have no productions yet.
    pending: Vec<(usize, SymbolId)>,
    tokens: BTreeMap<String, SymbolId>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> File<'a> {
    fn new(rules: &'a Rules, id: FileId, grammar: &Grammar, diagnostics: &'a mut Diagnostics) -> Self {
        let places = rules.rules.iter().zip(0..).map(|(rule, place)| (rule.name.text.to_ascii_lowercase(), place));
        let used = grammar.symbols.pairs().filter_map(|(symbol, source)| match source.term {
            Term::Rule(file, index, _) if file == id => Some((index, symbol)),
            _ => None,
        });
        let pending: Vec<(usize, SymbolId)> = used.collect();
        let sorts = pending.iter().copied().collect();
        Self { rules, id, places: places.collect(), sorts, pending, tokens: BTreeMap::new(), diagnostics }
    }

    fn rule(&self, name: &str) -> Option<(usize, &'a Rule)> {
        self.places.get(&name.to_ascii_lowercase()).map(|&place| (place, &self.rules.rules[place]))
    }

    fn sort(&mut self, builder: &mut Builder<'_>, place: usize, rule: &Rule) -> SymbolId {
        *self.sorts.entry(place).or_insert_with(|| {
            let sort = builder.add_symbol(&rule.name.text, SymbolKind::Sort, Some(rule.name.span));
            builder.grammar.symbols[sort].term = Term::Rule(self.id, place, rule.name.text.clone());
            self.pending.push((place, sort));
            sort
        })
    }

    /// The characters of an element that reads just one and makes no node, and how it is written.
    fn character(&self, element: &Element) -> Option<(CharClass, String)> {
        match &element.form {
            Form::Set(set) => Some((CharClass::new(set.ranges.iter().copied()), show_ranges(&set.ranges))),
            Form::Text(text) if text.codes.len() == 1 => Some((classes(text).next()?, show_text(text))),
            Form::Block(sides) => self.one_of(sides),
            Form::Name(name) => {
                let (_, core) = self.rule(name).filter(|(_, rule)| rule.is_fragment)?;
                Some((self.one_of(&core.alternatives)?.0, core.name.text.clone()))
            }
            _ => None,
        }
    }

    fn one_of(&self, sides: &[Alternative]) -> Option<(CharClass, String)> {
        let only = |side: &Alternative| if let [only] = &side.elements[..] { self.character(only) } else { None };
        let (classes, names): (Vec<CharClass>, Vec<String>) = sides.iter().map(only).collect::<Option<_>>()?;
        let name = if let [only] = &names[..] { only.clone() } else { format!("({})", names.join(" / ")) };
        Some((CharClass::new(classes.iter().flat_map(|class| class.ranges()).copied()), name))
    }

    /// The token of a name, and whether it is new.
    fn token(&mut self, builder: &mut Builder<'_>, name: String, kind: SymbolKind) -> (SymbolId, bool) {
        let before = self.tokens.len();
        let token = *self.tokens.entry(name).or_insert_with_key(|name| builder.add_symbol(name, kind, None));
        (token, self.tokens.len() > before)
    }

    fn literal(&mut self, builder: &mut Builder<'_>, text: &Text) -> SymbolId {
        let (token, is_new) = self.token(builder, show_text(text), SymbolKind::Literal);
        if is_new {
            // The runtime reads the text of a literal from its name.
            builder.grammar.syntax.symbols[token].name = Term::Literal(text.spelling()).to_string().as_str().into();
            builder.spell(token, classes(text));
        }
        token
    }
}

impl Atoms for File<'_> {
    fn symbol(&mut self, builder: &mut Builder<'_>, element: &Element) -> Option<SymbolId> {
        let error = match (&element.form, self.character(element)) {
            (Form::Text(text), _) => return (!text.codes.is_empty()).then(|| self.literal(builder, text)),
            (Form::Set(_) | Form::Name(_), Some((class, name))) => {
                let (token, is_new) = self.token(builder, name, SymbolKind::Lexical);
                if is_new {
                    builder.spell(token, [class]);
                }
                return Some(token);
            }
            (Form::Repeat { item, count, .. }, _) if *count != OPTIONAL && count.most != Some(0) => {
                let (class, name) = self.character(item)?;
                let (run, is_new) = self.token(builder, abnf_repetition(&name, *count), SymbolKind::Lexical);
                if is_new {
                    let item = builder.class(class);
                    builder.define_list(run, item, *count, false);
                }
                return Some(run);
            }
            (Form::Name(name), _) => match self.rule(name) {
                Some((place, rule)) => return Some(self.sort(builder, place, rule)),
                None => Diagnostic::error(Kind::UndefinedRule, format!("the rule `{name}` is not defined"))
                    .help(advice(self.rules, name)),
            },
            (Form::Prose, _) => {
                Diagnostic::error(Kind::Prose, "a text could reach this prose, which no parser can read")
                    .help("put the rules that it describes in its place")
            }
            _ => return None,
        };
        self.diagnostics.push(error.label(element.span, ""));
        None
    }
}

fn classes(text: &Text) -> impl Iterator<Item = CharClass> {
    text.codes.iter().map(|&code| match u8::try_from(code) {
        Ok(byte) if text.ignores_case => {
            CharClass::of([byte.to_ascii_lowercase(), byte.to_ascii_uppercase()].map(char::from))
        }
        _ => CharClass::new([(code, code)]),
    })
}

fn show_text(text: &Text) -> String {
    let spelling = text.spelling();
    if spelling.chars().all(|c| c != '"' && (c == ' ' || c.is_ascii_graphic())) {
        let minds_case = !text.ignores_case && spelling.contains(char::is_alphabetic);
        return format!("{}\"{spelling}\"", if minds_case { "%s" } else { "" });
    }
    let codes: Vec<String> = text.codes.iter().map(|code| format!("{code:02X}")).collect();
    format!("%x{}", codes.join("."))
}

fn show_ranges(ranges: &[(u32, u32)]) -> String {
    let show = |&(low, high): &(u32, u32)| match low == high {
        true => format!("%x{low:02X}"),
        false => format!("%x{low:02X}-{high:02X}"),
    };
    match ranges {
        [only] => show(only),
        _ => format!("({})", ranges.iter().map(show).collect::<Vec<_>>().join(" / ")),
    }
}
