//! Reads plain BNF.

use std::collections::BTreeSet;

use spinney_tables::{CharClass, Notation};

use crate::ast::{Attribute, Level, Module, Production, Restriction, Symbol, Term};
use crate::diagnostic::Diagnostic;
use crate::peg::{BNF, Pair, Rule};
use crate::source::{FileId, Span};
use crate::syntax_error::syntax_error;

pub(crate) fn read(file: FileId, text: &str) -> Result<Module, Diagnostic> {
    let describe = |attempted| match attempted {
        Rule::symbol | Rule::line => Some("a symbol"),
        Rule::arrow => Some("`->`"),
        Rule::EOI => Some("the end of the line"),
        _ => None,
    };
    let parsed = BNF.parse(Rule::file, text);
    let rules = parsed.map_err(|error| {
        syntax_error(file, text, Notation::Sdf2, &error, describe).help("write one rule a line: `a -> b c | d`")
    })?;
    let heads: BTreeSet<&str> =
        rules.clone().filter_map(|rule| rule.into_inner().next()).map(|head| head.as_str()).collect();
    let symbol = |pair: Pair<'_>| {
        let kind = if heads.contains(pair.as_str()) { Term::Sort } else { Term::Literal };
        Symbol::new(kind(pair.as_str().to_owned()), Span::of(file, &pair))
    };
    let mut module = Module::default();
    let grammar = &mut module.exports;
    for mut parts in rules.map(Pair::into_inner) {
        let Some(head) = parts.next() else { continue };
        for alternative in parts.skip(1) {
            let (span, attributes) = (Span::of(file, &alternative), vec![Attribute::Rule(head.as_str().to_owned())]);
            let symbols = alternative.into_inner().map(symbol).collect();
            grammar.productions.push((
                Level::ContextFree,
                Production { symbols, result: symbol(head.clone()), attributes, template: None, span },
            ));
        }
    }
    let all = grammar.productions.iter().map(|(_, production)| production);
    grammar.starts.extend(all.clone().take(1).map(|first| (Level::ContextFree, first.result.clone())));
    // White space is layout, and must follow each terminal.
    let blank = CharClass::of([' ', '\t', '\n', '\r', '\u{b}', '\u{c}']);
    let terminals = all.flat_map(|production| &production.symbols).filter(|symbol| symbol.term.is_literal());
    let restriction = Restriction { symbols: terminals.cloned().collect(), lookaheads: vec![vec![blank.complement()]] };
    grammar.restrictions.push((Level::Lexical, restriction));
    let span = Span { file, start: 0, end: 0 };
    let (symbols, result) = (vec![Symbol::new(Term::Class(blank), span)], Symbol::new(Term::Layout, span));
    grammar
        .productions
        .push((Level::Lexical, Production { symbols, result, attributes: Vec::new(), template: None, span }));
    Ok(Module { span, ..module })
}
