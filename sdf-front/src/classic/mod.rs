//! Reads the SDF of 1987 and of 1989.

use std::collections::BTreeSet;

use pest::Parser as _;

use crate::ast::{Associativity, Attribute, Group, Level, Module, Operator, Priority, Production, Symbol, Term};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::escape::{Escapes, Range, Written, complement_help};
use crate::source::{FileId, Span};
use crate::syntax_error::syntax_error;

#[derive(pest_derive::Parser)]
#[grammar = "classic/classic.pest"]
#[grammar = "escapes.pest"]
struct Grammar;

type Pair<'text> = pest::iterators::Pair<'text, Rule>;

pub(crate) fn read(file: FileId, text: &str, warnings: &mut Diagnostics) -> Result<Module, Diagnostic> {
    let pairs = Grammar::parse(Rule::file, text).map_err(|error| syntax_error(file, text, &error, describe))?;
    let declarations = pairs.clone().filter(|pair| matches!(pair.as_rule(), Rule::sorts | Rule::layout));
    let results =
        pairs.clone().filter(|pair| pair.as_rule() == Rule::function).filter_map(|f| all(f, Rule::element).last());
    let results = results.filter(|result| result.clone().into_inner().count() == 1);
    let sorts = declarations.chain(results).flat_map(|pair| all(pair, Rule::word)).map(|word| word.as_str()).collect();
    let reader = Reader { file, sorts, escapes: Escapes::default() };
    let mut module = Module { span: Span { file, start: 0, end: 0 }, ..Module::default() };
    let grammar = &mut module.exports;
    let (mut level, mut in_variables) = (Level::ContextFree, false);
    let mut chains = Vec::new();
    for pair in pairs {
        match pair.as_rule() {
            Rule::module_name => (module.name, module.span) = (pair.as_str().to_owned(), Span::of(file, &pair)),
            Rule::lexical => (level, in_variables) = (Level::Lexical, false),
            Rule::context_free => (level, in_variables) = (Level::ContextFree, false),
            Rule::variables | Rule::FUNCTIONS => in_variables = pair.as_rule() == Rule::variables,
            Rule::priorities => chains.extend(all(pair, Rule::chain)),
            Rule::sorts => grammar.sorts.extend(all(pair, Rule::word).map(|word| reader.symbol(word))),
            Rule::layout => {
                grammar.productions.extend(all(pair, Rule::word).map(|word| reader.symbol(word)).map(|sort| {
                    let (span, result) = (sort.span, Symbol::new(Term::Layout, sort.span));
                    (Level::Lexical, Production { symbols: vec![sort], result, attributes: Vec::new(), span })
                }))
            }
            Rule::function if in_variables => {
                grammar.variables.push((Level::ContextFree, reader.function(pair, false)))
            }
            Rule::function => grammar.productions.push((level, reader.function(pair, level == Level::ContextFree))),
            _ => {}
        }
    }
    let functions: Vec<&Production> =
        grammar.productions.iter().filter(|p| p.0 == Level::ContextFree).map(|p| &p.1).collect();
    let priorities = chains.into_iter().flat_map(|chain| reader.chain(chain, &functions, warnings));
    grammar.priorities = priorities.map(|priority| (Level::ContextFree, priority)).collect();
    warnings.extend(reader.escapes.into_diagnostics());
    Ok(module)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::element | Rule::word | Rule::literal => "a sort or a literal",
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

struct Reader<'text> {
    file: FileId,
    /// The words that are declared as sorts, or are the result of a function. Any other is a literal.
    sorts: BTreeSet<&'text str>,
    escapes: Escapes,
}

impl Reader<'_> {
    fn symbol(&self, pair: Pair<'_>) -> Symbol {
        Symbol::new(self.term(pair.clone()), Span::of(self.file, &pair))
    }

    fn term(&self, pair: Pair<'_>) -> Term {
        match (pair.as_rule(), pair.as_str()) {
            (Rule::word, "LAYOUT") => Term::Layout,
            (Rule::word, word) if self.sorts.contains(word) => Term::Sort(word.to_owned()),
            (Rule::word, word) => Term::Literal(word.to_owned()),
            (Rule::literal, _) => Term::Literal(self.or_report(self.escapes.literal(Written::of(self.file, &pair)))),
            (Rule::class, _) => self.class(pair),
            _ => {
                let repeat = all(pair.clone(), Rule::repeat).next().map(|repeat| u32::from(repeat.as_str() == "+"));
                let mut operands: Vec<Term> =
                    pair.into_inner().filter(|p| p.as_rule() != Rule::repeat).map(|p| self.term(p)).collect();
                match repeat {
                    Some(least) => Term::Compound(Operator::List(least), operands),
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

    fn function(&self, pair: Pair<'_>, is_constructor: bool) -> Production {
        let span = Span::of(self.file, &pair);
        let mut symbols: Vec<Symbol> = all(pair.clone(), Rule::element).map(|element| self.symbol(element)).collect();
        let result = symbols.pop().expect("the pest grammar gives a function its result");
        let attribute = |name: Pair<'_>| match name.as_str() {
            "par" => Attribute::Par,
            name @ ("left-assoc" | "right-assoc") => Attribute::named(name.trim_end_matches("-assoc")),
            name => Attribute::named(name),
        };
        let mut attributes: Vec<Attribute> =
            all(pair, Rule::attributes).flat_map(|list| all(list, Rule::name)).map(attribute).collect();
        let is_chain = matches!(&symbols[..], [only] if !only.term.is_literal());
        if is_constructor && !is_chain && !attributes.contains(&Attribute::Bracket) {
            let pattern = symbols.iter().map(|symbol| if let Term::Literal(text) = &symbol.term { text } else { "_" });
            attributes.push(Attribute::Constructor(pattern.collect::<Vec<_>>().join(" ")));
        }
        Production { symbols, result, attributes, span }
    }

    /// One priority for each link, since `<` and `>` may be mixed.
    fn chain(&self, pair: Pair<'_>, functions: &[&Production], warnings: &mut Diagnostics) -> Vec<Priority> {
        let mut group = |pair: Pair<'_>| Group {
            associativity: all(pair.clone(), Rule::name).find_map(|name| Associativity::named(name.as_str())),
            productions: all(pair, Rule::reference)
                .filter_map(|r| self.find(r, functions).map_err(|w| warnings.push(w)).ok())
                .collect(),
            ..Group::default()
        };
        let groups: Vec<Group> = all(pair.clone(), Rule::group).map(&mut group).collect();
        let link = |(sides, order): (&[Group], Pair<'_>)| match order.as_str() {
            ">" => Priority { groups: sides.to_vec() },
            _ => Priority { groups: sides.iter().rev().cloned().collect() },
        };
        if groups.len() == 1 {
            vec![Priority { groups }]
        } else {
            groups.windows(2).zip(all(pair, Rule::order)).map(link).collect()
        }
    }

    /// The function that a priority names, by its left part or by its literals alone.
    fn find(&self, pair: Pair<'_>, functions: &[&Production]) -> Result<Production, Diagnostic> {
        let span = Span::of(self.file, &pair);
        let terms: Vec<Term> = all(pair.clone(), Rule::element).map(|element| self.term(element)).collect();
        let result = all(pair, Rule::result).next().map(|result| self.term(result));
        let matching = |literals_only: bool| -> Vec<&Production> {
            let candidates =
                functions.iter().copied().filter(|f| result.as_ref().is_none_or(|result| *result == f.result.term));
            candidates
                .filter(|f| {
                    f.symbols.iter().map(|s| &s.term).filter(|term| !literals_only || term.is_literal()).eq(&terms)
                })
                .collect()
        };
        let found = Some(matching(false)).filter(|found| !found.is_empty()).unwrap_or_else(|| matching(true));
        let warning = |message| Diagnostic::warning(Kind::UnknownPriority, message).label(span, "it is ignored");
        match found[..] {
            [only] => Ok(Production { span, ..only.clone() }),
            [] => Err(warning("this priority names no function")
                .help("write the function as it is declared, or its literals alone")),
            _ => {
                let warning = found
                    .iter()
                    .fold(warning("this priority names several functions"), |w, f| w.label(f.span, "it fits this one"));
                Err(warning.help("write the whole function"))
            }
        }
    }
}
