//! Renamings of whole productions: `imports Exp["-" E -> E {cons("Neg")} => "not" E -> E {cons("Not")}]`.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::ast::{Import, Production};
use spinney_front::{Definition, Diagnostic, Kind, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Declared,
    /// It stands for the declared production with its sides, whatever attributes either has, and so goes with that.
    InPriority,
}

pub(super) struct Renamer<'a> {
    /// Every production that a renaming could match, as it is written.
    written: Vec<&'a Production>,
    /// The left sides of the renamings in force, and the places of those that have matched.
    expected: BTreeMap<Span, &'a Production>,
    matched: BTreeSet<Span>,
}

fn is_same(a: &Production, b: &Production) -> bool {
    let within = |a: &Production, b: &Production| a.attributes.iter().all(|attribute| b.attributes.contains(attribute));
    a.has_sides_of(b) && within(a, b) && within(b, a)
}

impl<'a> Renamer<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let sections = definition.modules.values().flat_map(|module| [&module.exports, &module.hiddens]);
        let declared = sections.clone().flat_map(|sections| sections.productions.iter().chain(&sections.variables));
        let renamings = sections.flat_map(|sections| &sections.imports).flat_map(|import| &import.production_renamings);
        let written = declared.map(|(_, production)| production).chain(renamings.map(|(_, to)| to)).collect();
        Self { written, expected: BTreeMap::new(), matched: BTreeSet::new() }
    }

    pub fn expect(&mut self, import: &'a Import) {
        self.expected.extend(import.production_renamings.iter().map(|(from, _)| (from.span, from)));
    }

    /// Applies the renamings of `imports`, which has the innermost first. Returns how many imports the production is
    /// past: only the symbol renamings of the others apply to it.
    pub fn replace(&mut self, production: &mut Production, role: Role, imports: &[&Import]) -> usize {
        let mut passed = 0;
        for (index, import) in imports.iter().enumerate() {
            let mut renamings = import.production_renamings.iter();
            if let Some((from, to)) = renamings.find(|(from, _)| self.matches(from, production, role)) {
                self.matched.insert(from.span);
                production.clone_from(to);
                passed = index + 1;
            }
        }
        passed
    }

    fn matches(&self, from: &Production, production: &Production, role: Role) -> bool {
        if role == Role::Declared || !from.has_sides_of(production) {
            return is_same(from, production);
        }
        let mut declarations = self.namesakes(from).peekable();
        match declarations.peek() {
            None => is_same(from, production),
            Some(_) => declarations.any(|declared| is_same(from, declared)),
        }
    }

    fn namesakes(&self, from: &Production) -> impl Iterator<Item = &'a Production> {
        self.written.iter().copied().filter(|written| written.has_sides_of(from))
    }

    /// A warning for each renaming that has matched nothing.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        self.expected.values().filter(|from| !self.matched.contains(&from.span)).map(|from| {
            let warning = Diagnostic::warning(Kind::UnusedRenaming, "this renaming matches no imported production");
            let near = self.namesakes(from).find(|written| !is_same(from, written));
            warning
                .label(from.span, "so it has no effect")
                .label(near.map(|written| written.span), "this has other attributes")
                .help("write the production as its own module does: with its attributes, and its sorts not yet renamed")
        })
    }
}
