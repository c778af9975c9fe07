//! Joins the lexer rules into a network. Each part is built from its end, so that it knows what comes next.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use spinney_front::foreign::{Alternative, Command, Element, Form, Rule};
use spinney_front::{Diagnostic, Kind};
use spinney_normalizer::closest;
use spinney_tables::{CharClass, Effect, EffectId, Fate, IdVec, Lexer, Mode, ModeId, Station, StationId, SymbolId};

use super::characters::Characters;
use super::commands;
use crate::book::{Book, is_token_name};
use crate::vocabulary::{TokenKind, Vocabulary};

/// For each mode, the symbol of each rule whose text is not fixed. An error inside such a token names it.
pub(super) type Owners = IdVec<ModeId, Vec<Option<SymbolId>>>;

/// That of the fragments, which is never asked for.
const NO_EFFECT: EffectId = EffectId(0);

struct Joiner<'a> {
    book: &'a Book<'a>,
    vocabulary: &'a Vocabulary<'a>,
    characters: Characters<'a>,
    /// The first station of each rule.
    starts: BTreeMap<&'a str, StationId>,
    classes: FxHashMap<CharClass, u32>,
    /// Of the rule that is being built.
    ignores_case: bool,
    lexer: Lexer,
}

pub(super) fn build(book: &Book<'_>, vocabulary: &Vocabulary<'_>) -> Result<(Lexer, Owners), Diagnostic> {
    let effects = vec![Effect { fate: Fate::Skip, hides: None, switches: Vec::new() }].into();
    let lexer = Lexer { modes: vec![Mode::default(); 1 + book.modes.len()].into(), effects, ..Lexer::default() };
    let mut owners: Owners = lexer.modes.parallel(Vec::new());
    let characters = Characters::new(book);
    let (starts, classes) = Default::default();
    let mut joiner = Joiner { book, vocabulary, characters, starts, classes, ignores_case: book.ignores_case, lexer };
    for &(text, kind) in &vocabulary.implicit {
        let end = joiner.end(Some(kind), &[])?;
        let start = joiner.read_all(joiner.characters.of_text(text, book.ignores_case), end);
        joiner.lexer.modes[ModeId::DEFAULT].rules.push(start);
        owners[ModeId::DEFAULT].push(None);
    }
    for rule in &book.lexer_rules {
        let start = joiner.fork(Vec::new(), false);
        joiner.starts.insert(&rule.name.text, start);
    }
    for rule in &book.lexer_rules {
        let kind = vocabulary.names.get(rule.name.text.as_str()).copied().filter(|_| !rule.is_fragment);
        let start = joiner.rule(rule, kind)?;
        let Some(kind) = kind else { continue };
        let mode = rule.mode.as_ref().and_then(|name| commands::mode_named(name, book)).unwrap_or(ModeId::DEFAULT);
        joiner.lexer.modes[mode].rules.push(start);
        owners[mode].push(joiner.characters.spelling(rule).is_none().then(|| vocabulary.symbol(kind)));
    }
    Ok((joiner.lexer, owners))
}

impl Joiner<'_> {
    fn rule(&mut self, rule: &Rule, kind: Option<TokenKind>) -> Result<StationId, Diagnostic> {
        self.ignores_case = self.characters.ignores_case(rule);
        let mut ways = Vec::new();
        for alternative in &rule.alternatives {
            let end = self.end(kind, &alternative.commands)?;
            ways.push(self.sequence(alternative, end)?);
        }
        let start = self.starts[rule.name.text.as_str()];
        self.lexer.network.stations[start] = Station::Fork { ways, is_lazy: false };
        Ok(start)
    }

    fn end(&mut self, kind: Option<TokenKind>, commands: &[Command]) -> Result<StationId, Diagnostic> {
        let effect = kind.map(|kind| commands::effect(kind, commands, self.book, self.vocabulary)).transpose()?;
        let effect = match effect {
            // The alternatives of a rule mostly have the same.
            Some(effect) if self.lexer.effects.last() == Some(&effect) => EffectId(self.lexer.effects.len() as u32 - 1),
            Some(effect) => self.lexer.effects.push(effect),
            None => NO_EFFECT,
        };
        Ok(self.lexer.network.stations.push(Station::Return(effect)))
    }

    fn sequence(&mut self, side: &Alternative, next: StationId) -> Result<StationId, Diagnostic> {
        side.elements.iter().rev().try_fold(next, |next, element| self.element(element, next))
    }

    fn element(&mut self, element: &Element, next: StationId) -> Result<StationId, Diagnostic> {
        if let Some(class) = self.characters.of_element(element, self.ignores_case) {
            return Ok(self.read_all(vec![class], next));
        }
        match &element.form {
            Form::Text(text) => Ok(self.read_all(self.characters.of_text(text, self.ignores_case), next)),
            Form::Name(name) if name == "EOF" => {
                Ok(self.read_all(vec![CharClass::new([(CharClass::END, CharClass::END)])], next))
            }
            Form::Name(name) => {
                let rule =
                    *self.starts.get(name.as_str()).ok_or_else(|| self.undefined(name).label(element.span, ""))?;
                Ok(self.lexer.network.stations.push(Station::Call { rule, next }))
            }
            Form::Block(sides) => {
                let ways = sides.iter().map(|side| self.sequence(side, next)).collect::<Result<_, _>>()?;
                Ok(self.fork(ways, false))
            }
            &Form::Repeat { ref item, count, is_lazy } => {
                let fork = self.fork(Vec::new(), is_lazy);
                let body = self.element(item, if count.most.is_some() { next } else { fork })?;
                let ways = if is_lazy { vec![next, body] } else { vec![body, next] };
                self.lexer.network.stations[fork] = Station::Fork { ways, is_lazy };
                Ok(if count.least == 0 { fork } else { body })
            }
            _ => Err(Diagnostic::error(Kind::Syntax, "in a lexer rule, `~` takes only single characters and sets")
                .label(element.span, "")
                .help("to stop at a longer text, write `.*?` before it")),
        }
    }

    fn undefined(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(Kind::UndefinedRule, format!("the lexer has no rule `{name}`"));
        match closest(name, self.starts.keys().map(|&own| own.to_owned())) {
            Some(other) => error.help(format!("did you mean `{other}`?")),
            None if !is_token_name(name) => {
                error.help("a lexer rule can use only rules whose names start with a capital")
            }
            None => error,
        }
    }

    fn fork(&mut self, ways: Vec<StationId>, is_lazy: bool) -> StationId {
        self.lexer.network.stations.push(Station::Fork { ways, is_lazy })
    }

    fn read_all(&mut self, classes: Vec<CharClass>, mut next: StationId) -> StationId {
        let network = &mut self.lexer.network;
        for class in classes.into_iter().rev() {
            let class = *self.classes.entry(class).or_insert_with_key(|class| {
                network.classes.push(class.clone());
                network.classes.len() as u32 - 1
            });
            next = network.stations.push(Station::Read { class, next });
        }
        next
    }
}
