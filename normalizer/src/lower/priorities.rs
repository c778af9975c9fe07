//! Finds the productions that priorities name.

use std::collections::BTreeMap;

use spinney_front::ast::{self, Associativity, Level, Reference, Sections};
use spinney_front::{Diagnostic, Diagnostics, FileId, Kind, Span};
use spinney_tables::ProductionId;

use super::Lowering;
use super::list_rules::ListRule;
use super::symbols::resolve;
use crate::lint::{MOST_SUGGESTIONS, closest};

pub(crate) struct Chain {
    /// From the highest to the lowest.
    pub groups: Vec<Group>,
    pub file: FileId,
}

pub(crate) struct Group {
    pub members: Vec<Member>,
    pub associativity: Option<Associativity>,
    /// As written: see [`Member::stride`].
    pub positions: Option<Vec<u32>>,
    pub non_transitive: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub subject: Subject,
    /// What a written position is multiplied by in the normal form: 2 if `LAYOUT?` is implied.
    pub stride: usize,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Production(ProductionId),
    /// One of the absent productions, by its index. It only links what is above it to what is below.
    Absent(usize),
    /// So does a `Sort.Cons` that names nothing, by where it is first written.
    Unknown(Span),
}

/// What `Sort.Cons` can name.
struct Directory<'a> {
    absent: &'a [(Level, ast::Production)],
    by_constructor: BTreeMap<String, Vec<ProductionId>>,
    unknown: BTreeMap<String, Span>,
    /// How many productions there were before priorities added any.
    declared: usize,
}

/// The productions that a priority may have meant.
struct Meant {
    name: String,
    places: Vec<Span>,
}

impl Lowering<'_> {
    pub(super) fn chains(&mut self, sections: &Sections, diagnostics: &mut Diagnostics) -> Vec<Chain> {
        let declared = self.grammar.syntax.productions.len();
        let mut directory =
            Directory { absent: &sections.absent, by_constructor: BTreeMap::new(), unknown: BTreeMap::new(), declared };
        for (id, production) in self.grammar.syntax.productions.pairs() {
            for name in self.grammar.origins[production.origin].attributes.iter().filter_map(ast::Attribute::name) {
                directory.by_constructor.entry(name.to_owned()).or_default().push(id);
            }
        }
        let chain = |(level, priority): &(Level, ast::Priority)| {
            let groups = priority.groups.iter().map(|group| self.group(*level, group, &mut directory, diagnostics));
            Chain { groups: groups.collect(), file: priority.file }
        };
        sections.priorities.iter().map(chain).collect()
    }

    fn group(
        &mut self,
        level: Level,
        group: &ast::Group,
        directory: &mut Directory<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Group {
        let mut members = Vec::new();
        let stride = if self.has_layout(level) { 2 } else { 1 };
        for written in &group.productions {
            let member = |subject| Member { subject, stride, span: written.span };
            match directory.absent.iter().position(|(own, other)| *own == level && other.has_sides_of(written)) {
                Some(index) => members.push(member(Subject::Absent(index))),
                None => {
                    let named = self.named(level, written, directory.declared, diagnostics);
                    members.extend(named.into_iter().map(Subject::Production).map(member));
                }
            }
        }
        for reference in &group.references {
            members.extend(self.referred(level, reference, directory, diagnostics));
        }
        let positions = group.arguments.clone();
        Group { members, associativity: group.associativity, positions, non_transitive: group.non_transitive }
    }

    /// The productions of a `Sort.Cons`: at the level of its section, or failing that at any.
    fn referred(
        &self,
        level: Level,
        reference: &Reference,
        directory: &mut Directory<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Member> {
        let (syntax, span) = (&self.grammar.syntax, reference.span);
        let (level, sort) = resolve(level, &reference.sort.term);
        let result = |id: ProductionId| &self.grammar.symbols[syntax.productions[id].result];
        let mut found = directory.by_constructor.get(&reference.constructor).cloned().unwrap_or_default();
        found.retain(|&id| result(id).term == *sort);
        if found.iter().any(|&id| result(id).level == level) {
            found.retain(|&id| result(id).level == level);
        }
        let member = |id: ProductionId| {
            let is_spaced = self.grammar.origins[syntax.productions[id].origin].is_spaced;
            Member { subject: Subject::Production(id), stride: 1 + usize::from(is_spaced), span }
        };
        if !found.is_empty() {
            return found.into_iter().map(member).collect();
        }
        let is_named = |(_, other): &(Level, ast::Production)| {
            other.result.term == reference.sort.term
                && other.attributes.iter().any(|attribute| attribute.name() == Some(&reference.constructor))
        };
        let subject = directory.absent.iter().position(is_named).map(Subject::Absent).unwrap_or_else(|| {
            diagnostics.push(self.unknown_reference(reference, directory));
            Subject::Unknown(*directory.unknown.entry(reference.to_string()).or_insert(span))
        });
        vec![Member { subject, stride: 1, span }]
    }

    fn unknown_reference(&self, reference: &Reference, directory: &Directory<'_>) -> Diagnostic {
        let syntax = &self.grammar.syntax;
        let name = |constructor: &str, id: ProductionId| {
            format!("{}.{constructor}", syntax.symbols[syntax.productions[id].result].name)
        };
        let known = directory.by_constructor.iter().filter(|_| directory.unknown.len() < MOST_SUGGESTIONS);
        let known = known.flat_map(|(constructor, ids)| ids.iter().map(move |&id| (name(constructor, id), id)));
        let meant = self.meant_by(&reference.to_string(), known.collect());
        let help = match &meant {
            Some(meant) => format!("did you mean `{}`?", meant.name),
            None => "name a sort and one of its constructors, or import the module that has them".to_owned(),
        };
        let warning = Diagnostic::warning(Kind::UnknownPriority, format!("no production is called `{reference}`"))
            .label(reference.span, "so this forbids nothing")
            .help(help);
        Diagnostic { taints: meant.map(|meant| meant.places.into()).unwrap_or_default(), ..warning }
    }

    /// What a text is most likely a slip for, of some productions with their names.
    fn meant_by(&self, text: &str, known: Vec<(String, ProductionId)>) -> Option<Meant> {
        let name = closest(text, known.iter().map(|(name, _)| name.clone()))?;
        let productions =
            known.iter().filter(|(own, _)| *own == name).map(|&(_, id)| &self.grammar.syntax.productions[id]);
        let places = productions.filter_map(|production| self.grammar.origins[production.origin].span).collect();
        Some(Meant { name, places })
    }

    /// A production that only a priority mentions is declared by it, as in the reference tools.
    fn named(
        &mut self,
        level: Level,
        written: &ast::Production,
        declared: usize,
        diagnostics: &mut Diagnostics,
    ) -> Vec<ProductionId> {
        if let Some(rule) = ListRule::of(level, written) {
            let declared = rule.is_declared().then(|| self.declare(level, written));
            return declared.into_iter().chain([self.counterpart(&rule)]).collect();
        }
        let (symbols, result) = self.lower_sides(level, written);
        if !self.productions.contains_key(&(result, symbols)) && self.settings.options.lint {
            let syntax = &self.grammar.syntax;
            let text = written.describe(self.grammar.notation_at(Some(written.span)));
            let others = syntax.symbols[result].productions.iter().filter(|id| (id.0 as usize) < declared);
            let others = others.filter(|&&id| syntax.productions[id].place.is_some());
            let meant =
                self.meant_by(&text, others.map(|&id| (syntax.describe(&syntax.productions[id]), id)).collect());
            let help = match &meant {
                Some(meant) => {
                    format!("did you mean `{}`? If not, declare the production in a syntax section too", meant.name)
                }
                None => "declare the production in a syntax section too, or remove it here".to_owned(),
            };
            let message = format!("no syntax section has the production `{text}`");
            let warning = Diagnostic::warning(Kind::UnknownPriority, message);
            let warning = warning.label(written.span, "so this priority adds it to the grammar").help(help);
            let taints = meant.into_iter().flat_map(|meant| meant.places.into_iter().chain([written.span])).collect();
            diagnostics.push(Diagnostic { taints, ..warning });
        }
        vec![self.declare(level, written)]
    }
}
