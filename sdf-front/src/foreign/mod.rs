//! Reads the notations of other tools. ANTLR 4 and ABNF have rules with subrules, and are read into one syntax tree.
//!
//! - `antlr` and `abnf` are the readers, and `characters` gives ANTLR's escapes their meaning;
//! - `notations` recognises those two, and names the notations that are not read.

pub(crate) mod abnf;
pub(crate) mod antlr;
mod characters;
pub(crate) mod notations;

use pest::error::{Error, ErrorVariant};
use spinney_tables::{CharClass, Notation};

use crate::ast::Count;
use crate::diagnostic::Diagnostic;
use crate::nesting::DEEPEST;
use crate::peg;
use crate::source::{FileId, Span};
use crate::syntax_error::{offset, syntax_error};

/// What one file declares.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub header: Header,
}

/// What an ANTLR file says besides its rules.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub role: Role,
    pub imports: Vec<Word>,
    /// The lexer grammar that `tokenVocab` names.
    pub vocabulary: Option<Word>,
    pub ignores_case: Option<bool>,
    pub tokens: Vec<Word>,
    pub channels: Vec<Word>,
    pub modes: Vec<Word>,
    pub code: Vec<Code>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Combined,
    Parser,
    Lexer,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: Word,
    pub alternatives: Vec<Alternative>,
    pub is_fragment: bool,
    /// None for the default mode.
    pub mode: Option<String>,
    pub ignores_case: Option<bool>,
    pub code: Vec<Code>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub label: Option<String>,
    pub is_right_associative: bool,
    pub commands: Vec<Command>,
    pub span: Span,
}

/// `skip`, or `channel(HIDDEN)`.
#[derive(Clone, Debug)]
pub struct Command {
    pub name: Word,
    pub argument: Option<Word>,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub form: Form,
    pub label: Option<Label>,
    pub span: Span,
}

/// `x=`, or `xs+=`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub name: String,
    pub is_list: bool,
}

impl Label {
    /// For what only parts the items of a list, and so is no field.
    pub const SEPARATOR: Self = Self { name: String::new(), is_list: false };
}

#[derive(Clone, Debug)]
pub enum Form {
    Name(String),
    Text(Text),
    Set(Set),
    /// `.`
    Any,
    /// `~`
    Not(Box<Element>),
    Block(Vec<Alternative>),
    /// An option is from none to one.
    Repeat {
        item: Box<Element>,
        count: Count,
        is_lazy: bool,
    },
    /// `<a description for people>`
    Prose,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Text {
    /// A grammar may name a surrogate, which no text has.
    pub codes: Vec<u32>,
    /// Of ASCII letters.
    pub ignores_case: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Set {
    /// As they are written, since ANTLR ignores case range by range.
    pub ranges: Vec<(u32, u32)>,
    /// The characters of `\p{…}`.
    pub properties: CharClass,
}

/// What is meant for the parser that ANTLR would generate.
#[derive(Clone, Debug)]
pub struct Code {
    pub kind: CodeKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeKind {
    Action,
    /// `[int x]`, `returns […]`, `locals […]` or `throws`.
    Arguments,
    /// Such as `superClass`.
    Option,
    /// With the alternative that it guards.
    Predicate(Span),
}

pub const OPTIONAL: Count = Count { least: 0, most: Some(1) };

impl Element {
    pub fn new(form: Form, span: Span) -> Self {
        Self { form, label: None, span }
    }

    pub fn repeated(self, count: Count) -> Self {
        let span = self.span;
        Self::new(Form::Repeat { item: self.into(), count, is_lazy: false }, span)
    }

    pub fn sequence(elements: Vec<Self>, span: Span) -> Self {
        Self::new(Form::Block(vec![Alternative { elements, span, ..Alternative::default() }]), span)
    }

    /// Calls `visit` with it, and then with all that is inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match &self.form {
            Form::Not(inner) | Form::Repeat { item: inner, .. } => inner.walk(visit),
            Form::Block(sides) => sides.iter().flat_map(|side| &side.elements).for_each(|own| own.walk(visit)),
            _ => {}
        }
    }
}

impl Rule {
    /// All its elements, however deep.
    pub fn elements(&self) -> Vec<&Element> {
        let mut all = Vec::new();
        let outer = self.alternatives.iter().flat_map(|alternative| &alternative.elements);
        outer.for_each(|element| element.walk(&mut |own| all.push(own)));
        all
    }
}

impl Text {
    /// A surrogate becomes U+FFFD.
    pub fn spelling(&self) -> String {
        self.codes.iter().map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }
}

/// Words a reader's error. `describe` names the rules worth mentioning.
fn refusal(
    file: FileId,
    text: &str,
    error: &Error<peg::Rule>,
    describe: fn(peg::Rule) -> Option<&'static str>,
    help: fn(&str) -> &'static str,
) -> Diagnostic {
    let start = offset(error);
    match &error.variant {
        ErrorVariant::ParsingError { negatives, .. } if negatives.contains(&peg::Rule::TOO_DEEP) => {
            let message = format!("the grammar nests more than {DEEPEST} levels deep");
            let error = Diagnostic::error(crate::Kind::Limit, message).help("give the inner part a rule of its own");
            error.label(Span { file, start, end: start }, "the limit is passed here")
        }
        _ => syntax_error(file, text, Notation::Sdf2, error, describe).help(help(&text[start..])),
    }
}
