//! Gives the words and the priorities of classic modules their meaning, from what each module can see.

use std::collections::{BTreeMap, BTreeSet};

use super::{Chain, Reference, Unlinked};
use crate::ast::{Attribute, Group, Level, Module, Priority, Production, Sections, Symbol, Term};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};

type Modules = BTreeMap<String, Module>;

/// Puts the modules among `modules`, which has whatever else they import.
pub(crate) fn link(unlinked: Vec<Unlinked>, modules: &mut Modules, diagnostics: &mut Diagnostics) {
    let mut pending = Vec::new();
    for Unlinked { module, chains, diagnostics: own } in unlinked {
        diagnostics.extend(own);
        pending.push((module.name.clone(), chains));
        modules.insert(module.name.clone(), module);
    }
    let sorts: Vec<BTreeSet<String>> = pending.iter().map(|(name, _)| sorts(&visible(modules, name))).collect();
    for ((name, _), sorts) in pending.iter().zip(&sorts) {
        modules.entry(name.clone()).and_modify(|module| resolve_words(module, sorts));
    }
    for ((name, chains), sorts) in pending.into_iter().zip(&sorts) {
        let scope = Scope { sections: visible(modules, &name), sorts };
        let priorities = chains.iter().flat_map(|chain| scope.priorities(chain, diagnostics));
        let priorities = priorities.map(|priority| (Level::ContextFree, priority)).collect();
        modules.entry(name).and_modify(|module| {
            module.exports.priorities = priorities;
            // A priority is exported, and must not take a hidden function with it.
            module.exports.absent = module.hiddens.productions.clone();
        });
    }
}

/// A module's own exports and hiddens, and then the exports of all that it imports.
fn visible<'a>(modules: &'a Modules, name: &str) -> Vec<&'a Sections> {
    let own = &modules[name];
    let mut sections = vec![&own.exports, &own.hiddens];
    let mut seen = BTreeSet::from([name]);
    let mut pending: Vec<_> = own.exports.imports.iter().collect();
    while let Some(import) = pending.pop() {
        if let Some(module) = modules.get(&import.module).filter(|_| seen.insert(&import.module)) {
            sections.push(&module.exports);
            pending.extend(&module.exports.imports);
        }
    }
    sections
}

/// The words that are declared as sorts, or are the result of a function.
fn sorts(visible: &[&Sections]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for sections in visible {
        let functions = sections.productions.iter().chain(&sections.variables).map(|(_, function)| function);
        let symbols = functions.flat_map(|function| function.symbols.iter().chain([&function.result]));
        for symbol in symbols.chain(&sections.sorts) {
            if let Term::Sort(name) = symbol.term.operands().first().unwrap_or(&symbol.term) {
                names.insert(name.clone());
            }
        }
    }
    names
}

fn resolved(symbol: &Symbol, sorts: &BTreeSet<String>) -> Term {
    let mut term = symbol.term.clone();
    term.replace(&mut |part| match part {
        Term::Word(word) if sorts.contains(word) => Some(Term::Sort(word.clone())),
        Term::Word(word) => Some(Term::Literal(word.clone())),
        _ => None,
    });
    term
}

fn resolve_words(module: &mut Module, sorts: &BTreeSet<String>) {
    for sections in [&mut module.exports, &mut module.hiddens] {
        for (_, function) in sections.productions.iter_mut().chain(&mut sections.variables) {
            for symbol in function.symbols.iter_mut().chain([&mut function.result]) {
                symbol.term = resolved(symbol, sorts);
            }
        }
        for (_, function) in sections.productions.iter_mut().filter(|(level, _)| *level == Level::ContextFree) {
            function.attributes.extend(constructor(function));
        }
    }
}

/// A function is named by its pattern, as `_ + _`. Brackets and chains have no node.
fn constructor(function: &Production) -> Option<Attribute> {
    let is_chain = matches!(&function.symbols[..], [only] if !only.term.is_literal());
    if is_chain || function.attributes.contains(&Attribute::Bracket) {
        return None;
    }
    let pattern = function.symbols.iter().map(|symbol| if let Term::Literal(text) = &symbol.term { text } else { "_" });
    Some(Attribute::Constructor(pattern.collect::<Vec<_>>().join(" ")))
}

struct Scope<'a> {
    /// The first two are the module's own.
    sections: Vec<&'a Sections>,
    sorts: &'a BTreeSet<String>,
}

impl Scope<'_> {
    /// One priority for each link, since `<` and `>` may be mixed.
    fn priorities(&self, chain: &Chain, diagnostics: &mut Diagnostics) -> Vec<Priority> {
        let mut groups = Vec::new();
        for group in &chain.groups {
            let found = group.references.iter().map(|reference| self.find(reference));
            let productions =
                found.filter_map(|found| found.map_err(|warning| diagnostics.push(warning)).ok()).collect();
            groups.push(Group { productions, associativity: group.associativity, ..Group::default() });
        }
        let mut references = chain.groups.iter().flat_map(|group| &group.references);
        let file = references.next().map(|reference| reference.span.file).unwrap_or_default();
        if groups.len() == 1 {
            return vec![Priority { groups, file }];
        }
        let link = |(sides, &descends): (&[Group], &bool)| Priority {
            groups: if descends { sides.to_vec() } else { sides.iter().rev().cloned().collect() },
            file,
        };
        groups.windows(2).zip(&chain.descends).map(link).collect()
    }

    /// A whole left part comes before literals alone, and a function of the module's own before an imported one.
    fn find(&self, reference: &Reference) -> Result<Production, Diagnostic> {
        let (own, imported) = self.sections.split_at(2);
        let attempts = [(own, false), (imported, false), (own, true), (imported, true)];
        let mut attempts =
            attempts.into_iter().map(|(sections, by_literals)| self.fits(reference, sections, by_literals));
        let found = attempts.find(|found| !found.is_empty()).unwrap_or_default();
        let warning =
            |message| Diagnostic::warning(Kind::UnknownPriority, message).label(reference.span, "it is ignored");
        match found[..] {
            [only] => Ok(Production { span: reference.span, ..only.clone() }),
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

    fn fits<'a>(&self, reference: &Reference, sections: &[&'a Sections], by_literals: bool) -> Vec<&'a Production> {
        let terms: Vec<Term> = reference.symbols.iter().map(|symbol| resolved(symbol, self.sorts)).collect();
        let result = reference.result.as_ref().map(|result| resolved(result, self.sorts));
        let mut found: Vec<&Production> = Vec::new();
        for (level, function) in sections.iter().flat_map(|sections| &sections.productions) {
            let shown =
                function.symbols.iter().map(|symbol| &symbol.term).filter(|term| !by_literals || term.is_literal());
            let fits = shown.eq(&terms) && result.as_ref().is_none_or(|result| *result == function.result.term);
            if fits && *level == Level::ContextFree && !found.iter().any(|other| other.has_sides_of(function)) {
                found.push(function);
            }
        }
        found
    }
}
