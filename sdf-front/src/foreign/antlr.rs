//! Reads ANTLR 4.

use super::characters;
use super::{Alternative, Code, CodeKind, Command, Element, Form, Header, Label, OPTIONAL, Role, Rules, Set, Word};
use crate::ast::{Count, Import, Module};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::peg::{ANTLR, Pair, Rule};
use crate::source::{FileId, Span};

struct Reader<'a> {
    file: FileId,
    /// That of the rule being read, or else of the file.
    code: Vec<Code>,
    warnings: &'a mut Diagnostics,
}

pub(crate) fn read(file: FileId, text: &str, warnings: &mut Diagnostics) -> Result<Module, Diagnostic> {
    let parts = ANTLR.parse(Rule::file, text).map_err(|error| super::refusal(file, text, &error, describe, help))?;
    let mut reader = Reader { file, code: Vec::new(), warnings };
    let mut module = Module::default();
    let mut own = Rules::default();
    for part in parts {
        match part.as_rule() {
            Rule::heading => {
                own.header.role = role(&part);
                let name = reader.names(part).remove(0);
                module.name = name.text;
                module.span = name.span;
            }
            Rule::rule_spec => {
                let mode = own.header.modes.last().map(|mode| mode.text.clone());
                own.rules.push(super::Rule { mode, ..reader.rule(part)? });
            }
            _ => reader.declaration(part, &mut own.header)?,
        }
        own.header.code.append(&mut reader.code);
    }
    // Only a parser's vocabulary says where tokens come from. A lexer's only numbers them.
    own.header.vocabulary.take_if(|_| own.header.role == Role::Lexer);
    let needed = own.header.imports.iter().chain(&own.header.vocabulary);
    module.exports.imports = needed.map(|name| Import::plain(&name.text, name.span)).collect();
    Ok(Module { foreign: Some(own.into()), ..module })
}

fn role(heading: &Pair<'_>) -> Role {
    match heading.clone().into_inner().next().map(|first| first.as_rule()) {
        Some(Rule::lexer_word) => Role::Lexer,
        Some(Rule::parser_word) => Role::Parser,
        _ => Role::Combined,
    }
}

impl Reader<'_> {
    fn span(&self, pair: &Pair<'_>) -> Span {
        Span::of(self.file, pair)
    }

    fn word(&self, pair: &Pair<'_>) -> Word {
        Word { text: pair.as_str().to_owned(), span: self.span(pair) }
    }

    /// The names, numbers and values right inside a pair.
    fn names(&self, pair: Pair<'_>) -> Vec<Word> {
        let is_name = |own: &Pair<'_>| matches!(own.as_rule(), Rule::name | Rule::digits | Rule::setting_text);
        pair.into_inner().filter(is_name).map(|own| self.word(&own)).collect()
    }

    fn note(&mut self, kind: CodeKind, pair: &Pair<'_>) {
        self.code.push(Code { kind, span: self.span(pair) });
    }

    fn declaration(&mut self, part: Pair<'_>, header: &mut Header) -> Result<(), Diagnostic> {
        match part.as_rule() {
            Rule::settings => self.settings(part, &mut header.ignores_case, Some(&mut header.vocabulary))?,
            Rule::delegates => header.imports.extend(part.into_inner().filter_map(|own| self.names(own).pop())),
            Rule::token_list => header.tokens.extend(self.names(part)),
            Rule::channel_list => header.channels.extend(self.names(part)),
            Rule::mode_line => header.modes.extend(self.names(part)),
            Rule::named_action => self.note(CodeKind::Action, &part),
            _ => {}
        }
        Ok(())
    }

    fn settings(
        &mut self,
        settings: Pair<'_>,
        ignores_case: &mut Option<bool>,
        mut vocabulary: Option<&mut Option<Word>>,
    ) -> Result<(), Diagnostic> {
        for setting in settings.into_inner().filter(|own| own.as_rule() == Rule::setting) {
            let [name, value] = &self.names(setting.clone())[..] else { continue };
            let text = value.text.trim_matches('\'');
            match (name.text.as_str(), &mut vocabulary) {
                ("caseInsensitive", _) => {
                    let error = || Diagnostic::error(Kind::Syntax, "expected `true` or `false`").label(value.span, "");
                    *ignores_case = Some(text.parse().map_err(|_| error())?);
                }
                ("tokenVocab", Some(vocabulary)) => {
                    // The lexer is beside the parser, wherever ANTLR's own output went.
                    let text = text.rsplit(['/', '\\']).next().unwrap_or(text).to_owned();
                    **vocabulary = Some(Word { text, span: value.span });
                }
                _ => self.note(CodeKind::Option, &setting),
            }
        }
        Ok(())
    }

    fn rule(&mut self, pair: Pair<'_>) -> Result<super::Rule, Diagnostic> {
        let mut rule = super::Rule::default();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::fragment_word => rule.is_fragment = true,
                Rule::name => rule.name = self.word(&part),
                Rule::settings => self.settings(part, &mut rule.ignores_case, None)?,
                Rule::parameters => self.note(CodeKind::Arguments, &part),
                Rule::named_action | Rule::handler => self.note(CodeKind::Action, &part),
                Rule::side => rule.alternatives.push(self.alternative(part)?),
                _ => {}
            }
        }
        rule.code = std::mem::take(&mut self.code);
        Ok(rule)
    }

    fn alternative(&mut self, pair: Pair<'_>) -> Result<Alternative, Diagnostic> {
        let mut own = Alternative { span: self.span(&pair), ..Alternative::default() };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::element => own.elements.push(self.element(part)?),
                Rule::action => self.note(CodeKind::Action, &part),
                Rule::predicate => self.note(CodeKind::Predicate(own.span), &part),
                Rule::side_label => own.label = self.names(part).pop().map(|name| name.text),
                Rule::commands => own.commands = part.into_inner().map(|command| self.command(command)).collect(),
                _ => own.is_right_associative |= self.remarks(part, own.elements.is_empty()),
            }
        }
        Ok(own)
    }

    /// Reads `<assoc=right>` and the like. Returns whether they make their alternative associate to the right.
    fn remarks(&mut self, remarks: Pair<'_>, are_first: bool) -> bool {
        let mut is_right = false;
        for remark in remarks.into_inner() {
            let words = self.names(remark.clone());
            match words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>()[..] {
                ["assoc", side @ ("left" | "right")] if are_first => is_right = side == "right",
                ["assoc", _] => {
                    let message = "`assoc` counts only at the start of an alternative, as `left` or `right`";
                    let warning = Diagnostic::warning(Kind::IgnoredAttribute, message);
                    self.warnings.push(warning.label(self.span(&remark), "so this has no effect, in ANTLR either"));
                }
                _ => self.note(CodeKind::Option, &remark),
            }
        }
        is_right
    }

    fn command(&self, pair: Pair<'_>) -> Command {
        let mut words = self.names(pair).into_iter();
        Command { name: words.next().unwrap_or_default(), argument: words.next() }
    }

    fn element(&mut self, pair: Pair<'_>) -> Result<Element, Diagnostic> {
        let span = self.span(&pair);
        let mut element = Element::new(Form::Any, span);
        let mut label = None;
        for part in pair.into_inner() {
            match (part.as_rule(), &element.form) {
                (operator @ (Rule::assign | Rule::append), Form::Name(name)) => {
                    label = Some(Label { name: name.clone(), is_list: operator == Rule::append });
                }
                (Rule::remarks, _) => _ = self.remarks(part, false),
                (Rule::suffix, _) => {
                    let count = match part.as_str().as_bytes()[0] {
                        b'?' => OPTIONAL,
                        b'*' => Count::at_least(0),
                        _ => Count::at_least(1),
                    };
                    let is_lazy = part.into_inner().next().is_some();
                    element = Element::new(Form::Repeat { item: element.into(), count, is_lazy }, span);
                }
                _ => element = Element { label: label.take(), ..self.atom(part)? },
            }
        }
        Ok(element)
    }

    fn atom(&mut self, pair: Pair<'_>) -> Result<Element, Diagnostic> {
        let span = self.span(&pair);
        let inner: Vec<Pair<'_>> = pair.clone().into_inner().collect();
        let form = match (pair.as_rule(), &inner[..]) {
            (Rule::literal, _) => Form::Text(characters::literal(pair.as_str(), span, self.warnings)?),
            (Rule::char_set, _) => Form::Set(characters::set(pair.as_str(), span, self.warnings)?),
            (Rule::wildcard, _) => Form::Any,
            (Rule::negation, [operand]) => Form::Not(self.atom(operand.clone())?.into()),
            (Rule::interval, [low, high]) => {
                let range = characters::range(self.bound(low)?, self.bound(high)?, span)?;
                Form::Set(Set { ranges: vec![range], ..Set::default() })
            }
            (Rule::call, [name, arguments]) => {
                self.note(CodeKind::Arguments, arguments);
                Form::Name(name.as_str().to_owned())
            }
            (Rule::subrule, _) => Form::Block(self.block(inner)?),
            _ => Form::Name(pair.as_str().to_owned()),
        };
        Ok(Element::new(form, span))
    }

    fn bound(&mut self, literal: &Pair<'_>) -> Result<u32, Diagnostic> {
        let span = self.span(literal);
        match characters::literal(literal.as_str(), span, self.warnings)?.codes[..] {
            [only] => Ok(only),
            _ => Err(Diagnostic::error(Kind::Syntax, "each end of a range is one character").label(span, "")),
        }
    }

    fn block(&mut self, parts: Vec<Pair<'_>>) -> Result<Vec<Alternative>, Diagnostic> {
        let mut sides = Vec::new();
        for part in parts {
            match part.as_rule() {
                Rule::settings => self.note(CodeKind::Option, &part),
                Rule::named_action => self.note(CodeKind::Action, &part),
                Rule::side => sides.push(self.alternative(part)?),
                _ => {}
            }
        }
        let Some(side) = sides.iter().find(|side| side.label.is_some() || !side.commands.is_empty()) else {
            return Ok(sides);
        };
        let what = if side.label.is_some() { "`#`" } else { "`->`" };
        Err(Diagnostic::error(Kind::Syntax, format!("{what} cannot stand inside a subrule"))
            .label(side.span, "")
            .help("move it to the end of an alternative of the rule itself"))
    }
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::heading | Rule::grammar_word => "`grammar`",
        Rule::rule_spec => "a rule",
        Rule::name | Rule::command | Rule::delegate | Rule::remark | Rule::setting => "a name",
        Rule::element | Rule::negation => "an element",
        Rule::setting_text => "a value",
        Rule::semicolon => "`;`",
        Rule::colon => "`:`",
        Rule::equals => "`=`",
        Rule::bar => "`|`",
        Rule::close => "`)`",
        _ => return None,
    })
}

/// `rest` is the text from the error on.
fn help(rest: &str) -> &'static str {
    match rest.chars().next() {
        _ if rest.starts_with("/*") => "close the comment with `*/`",
        Some('\'') => "close the literal on its line, with a backslash before each quote inside it",
        Some('"') => "a literal has single quotes",
        Some('[') => "close the set on its line, with a backslash before each `]` inside it",
        Some('{') => "close the action with `}`",
        Some(':') => "if a new rule starts here, end the one before it with `;`",
        Some('^' | '!') => "if this builds a tree for ANTLR 3, remove it: only ANTLR 4 is read",
        _ => "a file starts with `grammar Name;`, and a rule is `name : alternative | alternative ;`",
    }
}
