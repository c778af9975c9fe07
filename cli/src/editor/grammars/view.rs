//! What one file's sketch shows by itself: colours, folds and an outline.

use std::ops::Range;

use spinney_front::sketch::{Mention, ModuleSketch, Name, Role, Sketch, Topic, Usage};
use spinney_lsp::internal::{Colour, Coloured, Fold};
use spinney_lsp::{Heading, Kind};

pub fn colours(sketch: &Sketch) -> Vec<Coloured> {
    let colour = |role| match role {
        Role::Keyword => Colour::Keyword,
        Role::Comment => Colour::Comment,
        Role::Literal => Colour::String,
        Role::Class => Colour::Class,
        Role::Number => Colour::Number,
        Role::Attribute => Colour::Attribute,
        Role::Label => Colour::Label,
        Role::Module => Colour::Module,
        Role::Sort => Colour::Sort,
        Role::Constructor => Colour::Constructor,
    };
    sketch.marks.iter().map(|mark| Coloured { span: mark.span.clone(), colour: colour(mark.role) }).collect()
}

/// Modules, sections, productions and long comments.
pub fn folds(sketch: &Sketch) -> Vec<Fold> {
    let mut spans = Vec::new();
    for module in &sketch.modules {
        spans.push(&module.span);
        spans.extend(module.sections.iter().filter(|own| own.topic != Topic::Header).map(|own| &own.span));
        spans.extend(module.mentions.iter().filter(|own| own.usage == Usage::Definition).map(|own| &own.item));
    }
    let comments = sketch.marks.iter().filter(|mark| mark.role == Role::Comment);
    let comments = comments.map(|mark| Fold { span: mark.span.clone(), is_comment: true });
    spans.into_iter().map(|span| Fold { span: span.clone(), is_comment: false }).chain(comments).collect()
}

/// Modules; in each, the sorts that it defines, once for each run of productions; and in those, their constructors.
pub fn outline(sketch: &Sketch) -> Vec<Heading> {
    let headings = |module: &ModuleSketch| {
        let is_own = |mention: &&Mention| matches!(mention.name, Name::Module(_)) && mention.usage == Usage::Definition;
        match module.mentions.iter().find(is_own) {
            Some(name) => vec![heading(name, module.span.clone()).children(sorts(module))],
            None => sorts(module),
        }
    };
    sketch.modules.iter().flat_map(headings).collect()
}

/// A definition, and those of the same sort and of its constructors that follow it.
struct Run<'a> {
    first: &'a Mention,
    end: usize,
    constructors: Vec<Heading>,
}

fn sorts(module: &ModuleSketch) -> Vec<Heading> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    for mention in module.mentions.iter().filter(|mention| mention.usage == Usage::Definition) {
        match (&mention.name, runs.last_mut()) {
            (Name::Module(_), _) => {}
            (Name::Sort(name), Some(last)) if last.first.name.text() == name => last.end = mention.item.end,
            (Name::Constructor { .. }, Some(last)) if last.end == mention.item.end => {
                last.constructors.push(heading(mention, mention.item.clone()));
            }
            _ => runs.push(Run { first: mention, end: mention.item.end, constructors: Vec::new() }),
        }
    }
    runs.into_iter().map(|run| heading(run.first, run.first.item.start..run.end).children(run.constructors)).collect()
}

fn heading(mention: &Mention, span: Range<usize>) -> Heading {
    let kind = match mention.name {
        Name::Module(_) => Kind::Module,
        Name::Sort(_) => Kind::Type,
        Name::Constructor { .. } => Kind::Constructor,
    };
    Heading::new(mention.name.text(), kind, span).named_at(mention.span.clone())
}
