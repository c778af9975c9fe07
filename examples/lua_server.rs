//! A language server that knows Lua's local variables: definitions, references, highlights, renaming, and a warning
//! for each that is never used. Uses of a global are found in all files.

use std::collections::HashSet;
use std::ops::Range;
use std::process::ExitCode;

use spinney::{Node, Visit};
use spinney_grammars::lua::{self, Block, Body, Declared, Parameters, Statement, Variable};
use spinney_lsp::{Diagnostic, Mention, Server, Source};

/// What the walk has found.
#[derive(Default)]
struct Names<'a> {
    text: &'a str,
    /// The locals that are in sight, the innermost last.
    visible: Vec<Local<'a>>,
    /// For each open scope, how many were in sight before it.
    scopes: Vec<usize>,
    mentions: Vec<Mention>,
    /// What `local` statements declare.
    declared: Vec<Range<usize>>,
    used: HashSet<usize>,
}

struct Local<'a> {
    name: &'a str,
    /// Where it is declared, which is its key.
    offset: usize,
}

impl<'a> Names<'a> {
    fn of(source: &'a Source) -> Self {
        let mut names = Self { text: source.text(), ..Self::default() };
        for visit in source.tree().walk() {
            match visit {
                Visit::Enter(node) => names.enter(node),
                Visit::Leave(node) => names.leave(node),
            }
        }
        names
    }

    fn enter(&mut self, node: Node<'_>) {
        if is_scope(node) {
            self.scopes.push(self.visible.len());
        }
        // A loop's variables are in sight in its block, and not in its head.
        match node.parent().and_then(Statement::cast) {
            Some(Statement::For(own)) if own.body().node() == node => self.define([own.name_span()]),
            Some(Statement::ForIn(own)) if own.body().node() == node => self.define(own.names_spans()),
            Some(Statement::Method(own)) if own.body().node() == node => {
                self.visible.push(Local { name: "self", offset: node.span().start });
            }
            _ => {}
        }
        match Parameters::cast(node) {
            Some(Parameters::Fixed(own)) => self.define(own.names_spans()),
            Some(Parameters::Variadic(own)) => self.define(own.names_spans()),
            _ => {}
        }
        match Statement::cast(node) {
            Some(Statement::LocalFunction(own)) => self.declare(own.name_span()),
            // In `function a.b.c()`, only `a` is a variable.
            Some(Statement::Function(own)) => own.path_spans().take(1).for_each(|span| self.refer(span)),
            Some(Statement::Method(own)) => own.path_spans().take(1).for_each(|span| self.refer(span)),
            _ => {}
        }
        if let Some(Variable::Name(own)) = Variable::cast(node) {
            self.refer(own.name_span());
        }
    }

    fn leave(&mut self, node: Node<'_>) {
        // In `local x = x`, the second is an older one.
        match Statement::cast(node) {
            Some(Statement::Local(own)) => own.names().for_each(|name| self.declare(span_of(name))),
            Some(Statement::Define(own)) => own.names().for_each(|name| self.declare(span_of(name))),
            _ => {}
        }
        if is_scope(node) {
            self.visible.truncate(self.scopes.pop().unwrap_or_default());
        }
    }

    fn declare(&mut self, span: Range<usize>) {
        self.declared.push(span.clone());
        self.define([span]);
    }

    fn define(&mut self, spans: impl IntoIterator<Item = Range<usize>>) {
        for span in spans {
            let name = &self.text[span.clone()];
            self.visible.push(Local { name, offset: span.start });
            // Each global is a field of `_ENV`. With no definition, that cannot be renamed.
            let mention = if name == "_ENV" { Mention::usage } else { Mention::definition };
            self.mentions.push(mention(span.clone(), span.start));
        }
    }

    fn refer(&mut self, span: Range<usize>) {
        let name = &self.text[span.clone()];
        let key = self.visible.iter().rfind(|local| local.name == name).map(|local| local.offset);
        self.used.extend(key);
        self.mentions.push(match key {
            Some(key) => Mention::usage(span, key),
            None => Mention::usage(span, name).shared(),
        });
    }
}

/// The test of a `repeat` sees the locals of its block, so the two are one scope.
fn is_scope(node: Node<'_>) -> bool {
    let is_repeat = |node| matches!(Statement::cast(node), Some(Statement::Repeat(_)));
    let is_block = Block::cast(node).is_some() && !node.parent().is_some_and(is_repeat);
    is_block || is_repeat(node) || Body::cast(node).is_some()
}

fn span_of(declared: Declared<'_>) -> Range<usize> {
    match declared {
        Declared::Plain(own) => own.name_span(),
        Declared::Qualified(own) => own.name_span(),
    }
}

fn unused(source: &Source) -> Vec<Diagnostic> {
    let Names { text, mut declared, used, .. } = Names::of(source);
    declared.retain(|span| !used.contains(&span.start) && !text[span.clone()].starts_with('_'));
    let warning = |span: Range<usize>| {
        let name = &text[span.clone()];
        let warning = Diagnostic::warning(span.clone(), format!("`{name}` is never used")).code("unused");
        warning.fix(format!("Change to `_{name}`"), [(span.start..span.start, "_")])
    };
    declared.into_iter().map(warning).collect()
}

fn main() -> ExitCode {
    let server = Server::new(lua::parser()).name("lua").printer(lua::printer());
    server.names(|source| Names::of(source).mentions).diagnostics(unused).run()
}
