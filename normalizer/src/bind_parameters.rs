//! Finds the productions of parameterised nonterminals, and numbers their parameters.
//!
//! An argument may be used in context-free and in lexical productions, where it is two different symbols. If a grammar
//! needs both, each parameter takes two numbers: the *stride* is 2.

use spinney_front::ast::{Level, Sections, Symbol, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind};

use crate::expand_imports::{each_production, each_term};

/// Returns the stride.
pub(crate) fn run(sections: &mut Sections, diagnostics: &mut Diagnostics) -> Option<u32> {
    let declared = sections.productions.iter().map(|(level, production)| (*level, production));
    let variables = sections.variables.iter().map(|(_, production)| (Level::Lexical, production));
    let needs_both = declared.chain(variables).filter(|(_, production)| has_word(&production.result.term)).any(
        |(level, production)| {
            level == Level::Lexical
                || production.symbols.iter().any(|symbol| symbol.term.any(&mut |t| matches!(t, Term::Leveled(..))))
        },
    );
    let stride = 1 + u32::from(needs_both);
    for production in each_production(sections) {
        let parameters = parameters_of(&production.result, diagnostics);
        for symbol in production.symbols.iter_mut().chain([&mut production.result]) {
            bind(symbol, &parameters, stride, diagnostics);
        }
    }
    let restricted = sections.restrictions.iter_mut().flat_map(|(_, restriction)| &mut restriction.symbols);
    let groups = sections.priorities.iter_mut().flat_map(|(_, priority)| &mut priority.groups);
    let referred = groups.flat_map(|group| &mut group.references).map(|reference| &mut reference.sort);
    for symbol in restricted.chain(referred) {
        let parameters = parameters_of(symbol, diagnostics);
        bind(symbol, &parameters, stride, diagnostics);
    }
    each_term(sections, &mut |term| term.replace(&mut |part| word(part).map(|word| Term::Literal(word.to_owned()))));
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error).then_some(stride)
}

fn word(term: &Term) -> Option<&str> {
    if let Term::Word(word) = term { Some(word) } else { None }
}

fn has_word(term: &Term) -> bool {
    matches!(term, Term::Applied(..)) && term.any(&mut |part| word(part).is_some())
}

fn parameters_of(head: &Symbol, diagnostics: &mut Diagnostics) -> Vec<String> {
    if !has_word(&head.term) {
        return Vec::new();
    }
    let names: Vec<String> = head.term.operands().iter().filter_map(word).map(str::to_owned).collect();
    if names.len() < head.term.operands().len() || (1..names.len()).any(|index| names[..index].contains(&names[index]))
    {
        let error = Diagnostic::error(
            Kind::Syntax,
            "a parameterised nonterminal is defined with different lower-case names only",
        );
        diagnostics.push(
            error.label(head.span, "").help("write it like `Pair[[x, y]]`, and quote what is meant as a literal"),
        );
    }
    names
}

fn bind(symbol: &mut Symbol, parameters: &[String], stride: u32, diagnostics: &mut Diagnostics) {
    symbol.term.replace(&mut |part| {
        let word = word(part)?;
        let index = parameters.iter().position(|parameter| parameter == word);
        if index.is_none() {
            let warning = Diagnostic::warning(Kind::UnquotedLiteral, format!("`{word}` is read as a literal"));
            diagnostics.push(
                warning
                    .label(symbol.span, "")
                    .help(format!("write \"{word}\" for a literal; a sort starts with a capital")),
            );
        }
        Some(index.map_or_else(|| Term::Literal(word.to_owned()), |index| Term::Parameter(index as u32 * stride)))
    });
}
