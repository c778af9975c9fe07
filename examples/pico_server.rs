//! A language server for Pico, with all that an author can add. An editor starts it, as `docs/editors.md` says.

use std::collections::HashMap;
use std::ops::Range;
use std::process::ExitCode;

use spinney_grammars::pico::{self, declaration::Declaration, exp, statement};
use spinney_lsp::{Completion, Diagnostic, Heading, Hover, Kind, Mention, Server, Source};

fn declarations(source: &Source) -> impl Iterator<Item = Declaration<'_>> {
    source.tree().descendants::<Declaration>().filter(|declaration| !declaration.name().is_empty())
}

/// The first declaration of each name.
fn scope(source: &Source) -> HashMap<&str, Declaration<'_>> {
    let mut scope = HashMap::new();
    for declaration in declarations(source) {
        scope.entry(declaration.name()).or_insert(declaration);
    }
    scope
}

/// The places where a variable is read or assigned to.
fn uses(source: &Source) -> impl Iterator<Item = Range<usize>> {
    let reads = source.tree().descendants::<exp::Variable>().map(|variable| variable.name_span());
    reads.chain(source.tree().descendants::<statement::Assign>().map(|assignment| assignment.name_span()))
}

fn diagnostics(source: &Source) -> Vec<Diagnostic> {
    let scope = scope(source);
    let mut found = Vec::new();
    for again in declarations(source).filter(|own| scope[own.name()] != *own) {
        let twice = Diagnostic::error(again.name_span(), format!("`{}` is declared twice", again.name()));
        found.push(twice.code("declared-twice").note(scope[again.name()].name_span(), "it is first declared here"));
    }
    let end = declarations(source).last().map(|last| last.span().end);
    for span in uses(source).filter(|span| !scope.contains_key(&source.text()[span.clone()])) {
        let name = &source.text()[span.clone()];
        let unknown = Diagnostic::error(span, format!("unknown variable `{name}`")).code("unknown-variable");
        found.push(match end {
            Some(end) => unknown.fix(format!("Declare `{name}`"), [(end..end, format!(", {name} : natural"))]),
            None => unknown,
        });
    }
    found
}

fn hover(source: &Source, offset: usize) -> Option<Hover> {
    let span = uses(source).find(|span| span.contains(&offset))?;
    let declaration = *scope(source).get(&source.text()[span.clone()])?;
    Some(Hover::new(span).markdown("A **variable**, declared as").code(declaration.text()))
}

fn completion(source: &Source, _offset: usize) -> Vec<Completion> {
    let offer = |own: Declaration<'_>| Completion::new(own.name(), Kind::Variable).detail(own.r#type().text());
    declarations(source).map(offer).collect()
}

fn outline(source: &Source) -> Vec<Heading> {
    declarations(source).map(|own| Heading::new(own.name(), Kind::Variable, own).named_at(own.name_span())).collect()
}

/// A program has one scope, so a name is its own key.
fn names(source: &Source) -> Vec<Mention> {
    let definitions = declarations(source).map(|own| Mention::definition(own.name_span(), own.name()));
    definitions.chain(uses(source).map(|span| Mention::usage(span.clone(), &source.text()[span]))).collect()
}

fn main() -> ExitCode {
    Server::new(pico::parser())
        .name("pico")
        .printer(pico::printer())
        .diagnostics(diagnostics)
        .hover(hover)
        .completion(completion)
        .outline(outline)
        .names(names)
        .run()
}
