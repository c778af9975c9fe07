//! Joins the top module and its imports into one grammar.
//!
//! An import's parameters and renamings apply to the imported module and to all that it imports in turn. A production
//! renaming matches a production as it is written, whatever symbols inner imports rename.

mod productions;

use std::collections::BTreeSet;
use std::rc::Rc;

use spinney_front::ast::{Attribute, Import, Module, Production, Sections, Term};
use spinney_front::{DEEPEST, Definition, Diagnostic, Diagnostics, Kind};

use self::productions::{Renamer, Role};

const MOST_INSTANCES: usize = 5000;
const LARGEST_TERM: usize = 2000;

/// A module with the imports that led to it, innermost first.
#[derive(Clone)]
struct Instance<'a> {
    module: &'a Module,
    path: Option<Rc<ImportLink<'a>>>,
}

struct ImportLink<'a> {
    import: &'a Import,
    parameters: &'a [Term],
    outer: Option<Rc<ImportLink<'a>>>,
}

/// Returns the grammar, and the pairs of importing and imported module.
pub(crate) fn run(definition: &Definition, diagnostics: &mut Diagnostics) -> Option<(Sections, Vec<(String, String)>)> {
    let top = &definition.modules[&definition.top];
    let modules = definition.modules.values();
    let imports = modules.clone().flat_map(|module| module.exports.imports.iter().chain(&module.hiddens.imports));
    // Two instances of a module are the same if they do the same to everything that is ever renamed.
    let renamed = imports.flat_map(|import| import.renamings.iter().map(|renaming| &renaming.0));
    let probes: BTreeSet<&Term> = renamed.chain(modules.flat_map(|module| &module.parameters)).collect();
    let (mut grammar, mut edges, mut seen) = (Sections::default(), BTreeSet::new(), BTreeSet::new());
    let mut renamer = Renamer::new(definition);
    let mut pending = vec![Instance { module: top, path: None }];
    while let Some(instance) = pending.pop() {
        let mut images: Vec<Term> = probes.iter().map(|&probe| probe.clone()).collect();
        if !images.iter_mut().all(|image| instance.rename(image)) || seen.len() > MOST_INSTANCES {
            diagnostics.push(endless(&instance));
            return None;
        }
        let rewrites: BTreeSet<_> =
            instance.steps().filter(|s| !s.import.production_renamings.is_empty()).map(|s| s.import.span).collect();
        if !seen.insert((&instance.module.name, images, rewrites)) {
            continue;
        }
        let mut sections = instance.module.exports.clone();
        let hiddens = instance.path.is_none().then_some(&instance.module.hiddens);
        if let Some(hiddens) = hiddens {
            sections.append(hiddens.clone());
        }
        if !instance.apply(&mut sections, &mut renamer) {
            diagnostics.push(endless(&instance));
            return None;
        }
        if !sections.longest_matches.is_empty() {
            for (_, production) in &mut sections.productions {
                production.attributes.push(Attribute::LongestTokens);
            }
        }
        grammar.append(sections);
        for import in instance.module.exports.imports.iter().chain(hiddens.iter().flat_map(|h| &h.imports)).rev() {
            let module = &definition.modules[&import.module];
            edges.insert((instance.module.name.clone(), module.name.clone()));
            diagnostics.extend(check_arguments(import, module));
            renamer.expect(import);
            let step = ImportLink { import, parameters: &module.parameters, outer: instance.path.clone() };
            // An import that changes nothing needs no step, which keeps long chains of them cheap.
            let is_plain =
                import.arguments.is_empty() && import.renamings.is_empty() && import.production_renamings.is_empty();
            let path = if is_plain && instance.path.is_some() { instance.path.clone() } else { Some(Rc::new(step)) };
            pending.push(Instance { module, path });
        }
    }
    diagnostics.extend(renamer.unused());
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error).then(|| (grammar, edges.into_iter().collect()))
}

fn check_arguments(import: &Import, module: &Module) -> Option<Diagnostic> {
    let (given, wanted) = (import.arguments.len(), module.parameters.len());
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("the module `{}` has {wanted} parameter{plural}, but is given {given}", module.name);
    let names: Vec<String> = module.parameters.iter().map(Term::to_string).collect();
    let brackets = if wanted == 0 { String::new() } else { format!("[{}]", names.join(" ")) };
    // Without any arguments, the parameters stay as they are named, which the reference tools accept.
    let diagnostic = if given == 0 {
        Diagnostic::warning(Kind::ParameterCount, message)
    } else {
        Diagnostic::error(Kind::ParameterCount, message)
    };
    let diagnostic = diagnostic.label(import.span, "imported here").label(module.span, "declared here");
    (given != wanted)
        .then(|| diagnostic.help(format!("give one symbol for each parameter: `imports {}{brackets}`", module.name)))
}

fn endless(instance: &Instance<'_>) -> Diagnostic {
    let steps: Vec<&ImportLink<'_>> = instance.steps().collect();
    let repeats =
        |step: &&&ImportLink<'_>| steps.iter().filter(|other| other.import.span == step.import.span).count() > 1;
    let Some(step) = steps.iter().find(repeats) else {
        let error = Diagnostic::error(Kind::Limit, "the imports make too many instances of modules, or too large ones");
        return error
            .label(steps.first().map(|step| step.import.span), "the limit is passed here")
            .help("pass sorts as arguments, not large symbols");
    };
    Diagnostic::error(
        Kind::EndlessImport,
        format!("the module `{}` instantiates itself without end", step.import.module),
    )
    .label(step.import.span, "each round of this import makes its symbols larger")
    .help("pass the same arguments round the cycle, or use a parameterised nonterminal and the GLL engine")
}

impl<'a> Instance<'a> {
    fn steps(&self) -> impl Iterator<Item = &ImportLink<'a>> {
        std::iter::successors(self.path.as_deref(), |step| step.outer.as_deref())
    }

    /// Returns whether the term stayed within bounds.
    fn rename(&self, term: &mut Term) -> bool {
        self.steps().all(|step| step.rename(term))
    }

    /// Returns whether all terms stayed within bounds.
    fn apply(&self, sections: &mut Sections, renamer: &mut Renamer<'a>) -> bool {
        let steps: Vec<&ImportLink<'a>> = self.steps().collect();
        let imports: Vec<&Import> = steps.iter().map(|step| step.import).collect();
        let mut fits = true;
        let mut rename =
            |term: &mut Term, steps: &[&ImportLink<'_>]| fits = fits && steps.iter().all(|step| step.rename(term));
        for (production, role) in productions_with_roles(sections) {
            let passed = renamer.replace(production, role, &imports);
            terms_of(production).for_each(|term| rename(term, &steps[passed..]));
        }
        other_terms(sections).for_each(|term| rename(term, &steps));
        fits
    }
}

impl ImportLink<'_> {
    fn rename(&self, term: &mut Term) -> bool {
        let Import { arguments, renamings, .. } = self.import;
        if arguments.is_empty() && renamings.is_empty() {
            return true;
        }
        term.replace(&mut |part| {
            self.parameters.iter().zip(arguments).find(|pair| pair.0 == part).map(|pair| pair.1.clone())
        });
        term.replace(&mut |part| {
            renamings.iter().find(|renaming| renaming.0 == *part).map(|renaming| renaming.1.clone())
        });
        is_bounded(term)
    }
}

pub(crate) fn is_bounded(term: &Term) -> bool {
    term.depth() <= DEEPEST + 1 && term.size() <= LARGEST_TERM
}

fn productions_with_roles(sections: &mut Sections) -> impl Iterator<Item = (&mut Production, Role)> {
    let declared = sections.productions.iter_mut().chain(&mut sections.variables).chain(&mut sections.absent);
    let groups = sections.priorities.iter_mut().flat_map(|(_, priority)| &mut priority.groups);
    let ranked = groups.flat_map(|group| &mut group.productions).map(|production| (production, Role::InPriority));
    declared.map(|(_, production)| (production, Role::Declared)).chain(ranked)
}

pub(crate) fn each_production(sections: &mut Sections) -> impl Iterator<Item = &mut Production> {
    productions_with_roles(sections).map(|(production, _)| production)
}

fn terms_of(production: &mut Production) -> impl Iterator<Item = &mut Term> {
    let sides = production.symbols.iter_mut().chain([&mut production.result]).map(|symbol| &mut symbol.term);
    sides.chain(production.attributes.iter_mut().filter_map(Attribute::term_mut))
}

/// Those that are in no production.
fn other_terms(sections: &mut Sections) -> impl Iterator<Item = &mut Term> {
    let restricted = sections.restrictions.iter_mut().flat_map(|(_, restriction)| &mut restriction.symbols);
    let starts = sections.starts.iter_mut().map(|(_, symbol)| symbol);
    let groups = sections.priorities.iter_mut().flat_map(|(_, priority)| &mut priority.groups);
    let referred = groups.flat_map(|group| &mut group.references).map(|reference| &mut reference.sort);
    let exempt = sections.longest_matches.iter_mut().flat_map(|option| &mut option.exempt);
    let line_ends =
        sections.line_ends.iter_mut().flat_map(|option| option.triggers.iter_mut().chain([&mut option.terminator]));
    let titled = sections.titles.iter_mut().map(|title| &mut title.symbol);
    let symbols = sections.sorts.iter_mut().chain(restricted).chain(starts).chain(referred);
    let symbols = symbols.chain(exempt).chain(line_ends).chain(titled).map(|symbol| &mut symbol.term);
    symbols.chain(sections.aliases.iter_mut().flat_map(|alias| [&mut alias.meaning, &mut alias.name.term]))
}

pub(crate) fn each_term(sections: &mut Sections, visit: &mut impl FnMut(&mut Term)) {
    each_production(sections).flat_map(terms_of).for_each(&mut *visit);
    other_terms(sections).for_each(visit);
}
