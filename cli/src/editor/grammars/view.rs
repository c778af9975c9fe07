//! What one file's sketch shows by itself: colours, folds and an outline.

use std::ops::Range;

use spinney_front::sketch::{Mention, ModuleSketch, Name, Role, Sketch, Topic, Usage};
use spinney_lsp::internal::{Colour, Coloured, Fold, Heading, Kind};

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
            Some(name) => vec![Heading { children: sorts(module), ..heading(name, Kind::Module, module.span.clone()) }],
            None => sorts(module),
        }
    };
    sketch.modules.iter().flat_map(headings).collect()
}

fn sorts(module: &ModuleSketch) -> Vec<Heading> {
    let mut headings: Vec<Heading> = Vec::new();
    for mention in module.mentions.iter().filter(|mention| mention.usage == Usage::Definition) {
        let last = headings.last_mut();
        match (&mention.name, last) {
            (Name::Sort(name), Some(last)) if last.name == *name => last.span.end = mention.item.end,
            (Name::Sort(_), _) => headings.push(heading(mention, Kind::Sort, mention.item.clone())),
            (Name::Constructor { .. }, Some(last)) if last.span.end == mention.item.end => {
                last.children.push(heading(mention, Kind::Constructor, mention.item.clone()));
            }
            (Name::Constructor { .. }, _) => headings.push(heading(mention, Kind::Constructor, mention.item.clone())),
            (Name::Module(_), _) => {}
        }
    }
    headings.retain(|heading| !heading.name.trim().is_empty());
    headings
}

fn heading(mention: &Mention, kind: Kind, span: Range<usize>) -> Heading {
    let name_span = mention.span.clone();
    let span = span.start.min(name_span.start)..span.end.max(name_span.end);
    Heading { name: mention.name.text().to_owned(), kind, span, name_span, children: Vec::new() }
}
