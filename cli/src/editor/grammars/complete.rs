//! What may be typed at a place in a grammar.

use std::collections::BTreeMap;

use spinney_compiler::Libraries;
use spinney_front::built_in_names;
use spinney_front::sketch::{Name, Role, Topic, Usage};
use spinney_lsp::internal::Completions;
use spinney_lsp::{Completion, Kind};
use spinney_tables::Notation;

use super::disk::Listing;
use super::names::sites_in;
use super::project::Project;

const AFTER_LEVEL: [&str; 5] = ["syntax", "restrictions", "priorities", "start-symbols", "names"];
const KEYWORDS: [&str; 5] = ["module", "imports", "sorts", "lexical options", "LAYOUT"];
const LEXICAL_OPTIONS: [&str; 4] = ["longest-match", "except", "line-end", "after"];
const KEYWORDS_OF_SDF2: [&str; 4] = ["exports", "hiddens", "aliases", "variables"];
const KEYWORDS_OF_SDF3: [&str; 3] = ["template options", "context-free sorts", "lexical sorts"];
const ATTRIBUTES: [&str; 7] = ["left", "right", "non-assoc", "bracket", "reject", "prefer", "avoid"];
const ATTRIBUTES_OF_SDF2: [&str; 1] = ["cons"];
const ATTRIBUTES_OF_SDF3: [&str; 4] = ["non-nested", "longest-match", "case-insensitive", "layout"];

pub fn at(project: &Project, file: usize, offset: usize) -> Completions {
    let own = &project.files[file].file;
    let (before, sketch) = (&own.document.text()[..offset], &own.sketch);
    let sections = &sketch.modules[sketch.module_at(offset)].sections;
    let topic = sections.iter().rfind(|section| section.span.start < offset).map_or(Topic::Nothing, |own| own.topic);
    let is_in_word = |c: char| c.is_alphanumeric() || "_-".contains(c) || topic == Topic::Imports && "/.".contains(c);
    let front = before.trim_end_matches(is_in_word);
    let line = front.rsplit(['\n', '\r']).next().unwrap_or("");
    let is_open = |opener: char, closer: char| line.rfind(opener) > line.rfind(closer);
    let mut offer = Offer { project, top: project.top_of(file), items: BTreeMap::new() };
    let is_sdf3 = sketch.notation == Notation::Sdf3;

    let around = sketch.marks.iter().find(|mark| mark.span.start < offset && offset <= mark.span.end);
    if around.is_some_and(|mark| matches!(mark.role, Role::Comment | Role::Literal | Role::Class)) {
    } else if let Some(qualifier) = front.strip_suffix('.') {
        offer.constructors(&qualifier[qualifier.trim_end_matches(is_in_word).len()..]);
    } else if ["lexical", "context-free"].iter().any(|level| front.trim_end().ends_with(level)) {
        offer.keywords(&AFTER_LEVEL);
        offer.keywords(if is_sdf3 { &["sorts"] } else { &[] });
        offer.keywords(if front.trim_end().ends_with("lexical") { &["options"] } else { &[] });
    } else if is_open('{', '}') {
        offer.sorts();
        offer.keywords(&ATTRIBUTES);
        offer.keywords(if is_sdf3 { &ATTRIBUTES_OF_SDF3 } else { &ATTRIBUTES_OF_SDF2 });
    } else {
        match topic {
            Topic::Imports if !is_open('[', ']') => offer.modules(file),
            Topic::Header | Topic::Nothing => {}
            _ => offer.sorts(),
        }
        offer.keywords(if topic == Topic::Lexing { &LEXICAL_OPTIONS } else { &[] });
        offer.keywords(&KEYWORDS);
        offer.keywords(if is_sdf3 { &KEYWORDS_OF_SDF3 } else { &KEYWORDS_OF_SDF2 });
        for level in ["lexical", "context-free"] {
            AFTER_LEVEL.iter().for_each(|word| offer.add(Kind::Keyword, &format!("{level} {word}")));
        }
    }
    Completions { span: front.len()..offset, items: offer.items.into_values().collect() }
}

struct Offer<'a> {
    project: &'a Project,
    top: usize,
    /// By the number of their kind, and then by their text.
    items: BTreeMap<(u8, String), Completion>,
}

impl<'a> Offer<'a> {
    fn add(&mut self, kind: Kind, text: &str) {
        self.items.insert((kind as u8, text.to_owned()), Completion::new(text, kind));
    }

    fn keywords(&mut self, words: &[&str]) {
        words.iter().for_each(|word| self.add(Kind::Keyword, word));
    }

    /// All that the grammar defines or declares.
    fn names(&self) -> impl Iterator<Item = &'a Name> + use<'a> {
        let project = self.project;
        let modules = project.grammar_of(self.top).into_iter().flat_map(|file| project.modules_of(file));
        let sites = modules.flat_map(|module| sites_in(project, module));
        sites.filter(|site| site.mention.usage != Usage::Use).map(|site| &site.mention.name)
    }

    fn sorts(&mut self) {
        self.names().filter(|name| matches!(name, Name::Sort(_))).for_each(|name| self.add(Kind::Type, name.text()));
    }

    fn constructors(&mut self, of: &str) {
        let own = self.names().filter(|name| matches!(name, Name::Constructor { sort, .. } if sort == of));
        own.for_each(|name| self.add(Kind::Constructor, name.text()));
    }

    /// Those of the file itself, of the folders and libraries that are searched, and the built-in ones.
    fn modules(&mut self, file: usize) {
        let project = self.project;
        let context = project.context(self.top);
        let libraries = context.finder.to_search(&[]).unwrap_or_default().into_iter().map(|library| library.folder);
        for folder in context.folders().into_iter().chain(libraries) {
            for path in Listing::of([folder.clone()].into()).files {
                let is_other = Some(&*path) != project.files[file].file.document.path();
                let is_module = is_other && path.extension().is_some_and(|extension| extension != "def");
                if let Some(inner) = path.strip_prefix(&folder).ok().filter(|_| is_module) {
                    self.add(Kind::Module, &inner.with_extension("").to_string_lossy().replace('\\', "/"));
                }
            }
        }
        built_in_names().for_each(|name| self.add(Kind::Module, name));
        if let modules @ [_, _, ..] = &project.files[file].file.sketch.modules[..] {
            modules.iter().for_each(|module| self.add(Kind::Module, &module.name));
        }
    }
}
