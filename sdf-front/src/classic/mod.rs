//! Reads the SDF of 1987 and of 1989, and the modules of the 1990s.
//!
//! What a word or a priority means depends on the declarations of imported modules, which `link` brings in.

mod link;
#[cfg(feature = "sketch")]
mod sketch;

use spinney_tables::Notation;

pub(crate) use self::link::link;
#[cfg(feature = "sketch")]
pub(crate) use self::sketch::sketch;
use crate::ast::{Associativity, Attribute, Count, Import, Level, Module, Operator, Production, Symbol, Term};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::escape::{Escapes, Numbers, Range, Written, complement_help};
use crate::peg::{CLASSIC, Pair, Rule};
use crate::source::{FileId, Span};
use crate::syntax_error::syntax_error;

#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// A whole grammar.
    Flat,
    /// A module with `imports`, `exports` and `hiddens`.
    Modular,
}

/// A module as its own text has it: a word that may be a sort or a literal is a `Term::Word`.
pub(crate) struct Unlinked {
    pub module: Module,
    chains: Vec<Chain>,
    diagnostics: Diagnostics,
}

/// `a < {b, c} > d`
struct Chain {
    groups: Vec<Group>,
    /// For each link, whether it is `>`.
    descends: Vec<bool>,
}

struct Group {
    associativity: Option<Associativity>,
    references: Vec<Reference>,
}

/// How a priority names a function: whole, by its left part, or by its literals alone.
struct Reference {
    symbols: Vec<Symbol>,
    result: Option<Symbol>,
    span: Span,
}

pub(crate) fn read(file: FileId, text: &str, frame: Frame) -> Result<Unlinked, Diagnostic> {
    let (rule, escapes) = match frame {
        Frame::Flat => (Rule::flat_file, Escapes::default()),
        Frame::Modular => (Rule::modular_file, Escapes::new(Numbers::SomeOctal)),
    };
    let pairs =
        CLASSIC.parse(rule, text).map_err(|error| syntax_error(file, text, Notation::Sdf2, &error, describe))?;
    let reader = ClassicReader { file, escapes };
    let mut module = Module { span: Span { file, start: 0, end: 0 }, ..Module::default() };
    let mut chains = Vec::new();
    let mut level = Level::ContextFree;
    let mut in_variables = false;
    let mut in_hiddens = false;
    for pair in pairs {
        let part = if in_hiddens { &mut module.hiddens } else { &mut module.exports };
        match pair.as_rule() {
            Rule::module_name => {
                module.name = pair.as_str().to_owned();
                module.span = Span::of(file, &pair);
            }
            Rule::EXPORTS | Rule::HIDDENS => in_hiddens = pair.as_rule() == Rule::HIDDENS,
            Rule::lexical | Rule::context_free => {
                level = if pair.as_rule() == Rule::lexical { Level::Lexical } else { Level::ContextFree };
                in_variables = false;
            }
            Rule::variables | Rule::FUNCTIONS => in_variables = pair.as_rule() == Rule::variables,
            // Imports and priorities belong to the module, even where they follow its `hiddens`.
            Rule::imports => {
                module.exports.imports.extend(all(pair, Rule::module_name).map(|name| reader.import(name)))
            }
            Rule::priorities => chains.extend(all(pair, Rule::chain).map(|chain| reader.chain(chain))),
            Rule::sorts => part.sorts.extend(all(pair, Rule::word).map(|word| reader.sort(word))),
            Rule::layout => {
                part.productions.extend(all(pair, Rule::word).map(|word| (Level::Lexical, reader.layout(word))));
            }
            Rule::function if in_variables => part.variables.push((Level::ContextFree, reader.function(pair))),
            Rule::function => part.productions.push((level, reader.function(pair))),
            _ => {}
        }
    }
    Ok(Unlinked { module, chains, diagnostics: reader.escapes.into_diagnostics() })
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::element | Rule::call | Rule::result | Rule::word | Rule::literal => "a sort or a literal",
        Rule::function | Rule::reference | Rule::group => "a function",
        Rule::lexical | Rule::sorts => "a section",
        Rule::ARROW => "`->`",
        Rule::CLOSE_ROUND => "`)`",
        Rule::CLOSE_SQUARE => "`]`",
        Rule::CLOSE_BRACE => "`}`",
        _ => return None,
    })
}

fn all(pair: Pair<'_>, rule: Rule) -> impl Iterator<Item = Pair<'_>> {
    pair.into_inner().filter(move |inner| inner.as_rule() == rule)
}

/// Makes a sort of a word that stands where only a sort can, or of such a list's item.
fn declare(term: &mut Term) {
    match term {
        Term::Word(name) => *term = Term::Sort(std::mem::take(name)),
        Term::Compound(_, operands) => declare(&mut operands[0]),
        _ => {}
    }
}

struct ClassicReader {
    file: FileId,
    escapes: Escapes,
}

impl ClassicReader {
    fn import(&self, name: Pair<'_>) -> Import {
        Import {
            module: name.as_str().to_owned(),
            arguments: Vec::new(),
            renamings: Vec::new(),
            production_renamings: Vec::new(),
            span: Span::of(self.file, &name),
        }
    }

    fn symbol(&self, pair: Pair<'_>) -> Symbol {
        Symbol::new(self.term(pair.clone()), Span::of(self.file, &pair))
    }

    fn sort(&self, pair: Pair<'_>) -> Symbol {
        let mut symbol = self.symbol(pair);
        declare(&mut symbol.term);
        symbol
    }

    fn layout(&self, word: Pair<'_>) -> Production {
        let sort = self.sort(word);
        let span = sort.span;
        Production {
            symbols: vec![sort],
            result: Symbol::new(Term::Layout, span),
            attributes: Vec::new(),
            template: None,
            span,
        }
    }

    fn term(&self, pair: Pair<'_>) -> Term {
        match (pair.as_rule(), pair.as_str()) {
            (Rule::word, "LAYOUT") => Term::Layout,
            (Rule::word, word) => Term::Word(word.to_owned()),
            (Rule::literal, _) => Term::Literal(self.or_report(self.escapes.literal(Written::of(self.file, &pair)))),
            (Rule::class, _) => self.class(pair),
            _ => {
                let repeat = all(pair.clone(), Rule::repeat).next().map(|repeat| u32::from(repeat.as_str() == "+"));
                let mut operands: Vec<Term> =
                    pair.into_inner().filter(|p| p.as_rule() != Rule::repeat).map(|p| self.term(p)).collect();
                match repeat {
                    Some(least) => Term::Compound(Operator::List(Count::at_least(least)), operands),
                    None => operands.remove(0),
                }
            }
        }
    }

    fn class(&self, pair: Pair<'_>) -> Term {
        let text = pair.as_str();
        if let Some(after_caret) = text.strip_prefix("[^").filter(|&rest| rest != "]") {
            let warning = Diagnostic::warning(Kind::OddCharacter, "this class holds a caret, and is no complement");
            self.escapes.report(warning.label(Span::of(self.file, &pair), "").help(complement_help(after_caret)));
        }
        let members = all(pair, Rule::range).map(|range| Range::of(self.file, range));
        let class = self.or_report(self.escapes.class(members));
        Term::Class(if text.starts_with('~') { class.complement() } else { class })
    }

    fn or_report<T: Default>(&self, result: Result<T, Diagnostic>) -> T {
        result.map_err(|error| self.escapes.report(error)).unwrap_or_default()
    }

    /// What stands before the arrow.
    fn left_part(&self, pair: Pair<'_>) -> Vec<Symbol> {
        let symbols = |part: Pair<'_>| match part.as_rule() {
            Rule::element => vec![self.symbol(part)],
            Rule::call => self.call(part),
            _ => Vec::new(),
        };
        pair.into_inner().flat_map(symbols).collect()
    }

    fn call(&self, pair: Pair<'_>) -> Vec<Symbol> {
        let name = match pair.clone().into_inner().next().map(|name| self.term(name)) {
            Some(Term::Word(name) | Term::Literal(name)) => name,
            _ => Term::Layout.to_string(),
        };
        let span = Span::of(self.file, &pair);
        Symbol::call(&name, all(pair, Rule::element).map(|argument| self.symbol(argument)), span)
    }

    fn result(&self, pair: Pair<'_>) -> Option<Symbol> {
        all(pair, Rule::result).flat_map(|result| all(result, Rule::element)).next().map(|sort| self.sort(sort))
    }

    fn function(&self, pair: Pair<'_>) -> Production {
        let attribute = |name: Pair<'_>| match name.as_str() {
            "par" => Attribute::Par,
            name @ ("left-assoc" | "right-assoc") => Attribute::named(name.trim_end_matches("-assoc")),
            name => Attribute::named(name),
        };
        Production {
            template: None,
            symbols: self.left_part(pair.clone()),
            result: self.result(pair.clone()).expect("the pest grammar gives a function its result"),
            span: self.span(&pair),
            attributes: pair.into_inner().flat_map(|part| all(part, Rule::attribute)).map(attribute).collect(),
        }
    }

    /// Up to the end of its last part, and so without the comments after it.
    fn span(&self, pair: &Pair<'_>) -> Span {
        let own = Span::of(self.file, pair);
        let last = pair.clone().into_inner().next_back();
        Span { end: last.map_or(own.end, |last| Span::of(self.file, &last).end), ..own }
    }

    fn chain(&self, pair: Pair<'_>) -> Chain {
        let reference = |pair: Pair<'_>| Reference {
            symbols: self.left_part(pair.clone()),
            span: self.span(&pair),
            result: self.result(pair),
        };
        let group = |pair: Pair<'_>| Group {
            associativity: all(pair.clone(), Rule::name).find_map(|name| Associativity::named(name.as_str())),
            references: all(pair, Rule::reference).map(reference).collect(),
        };
        Chain {
            groups: all(pair.clone(), Rule::group).map(group).collect(),
            descends: all(pair, Rule::order).map(|order| order.as_str() == ">").collect(),
        }
    }
}
