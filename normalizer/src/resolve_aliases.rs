//! Replaces each alias by what it stands for.

use std::collections::BTreeMap;

use spinney_front::ast::{Sections, Term};
use spinney_front::{DEEPEST, Diagnostic, Diagnostics, Kind};

use crate::expand_imports::{each_term, is_bounded};

pub(crate) fn run(sections: &mut Sections, diagnostics: &mut Diagnostics) -> Option<()> {
    let aliases: Vec<_> =
        std::mem::take(&mut sections.aliases).into_iter().filter(|alias| alias.meaning != alias.name.term).collect();
    if aliases.is_empty() {
        return Some(());
    }
    let direct: BTreeMap<&Term, &Term> = aliases.iter().rev().map(|alias| (&alias.name.term, &alias.meaning)).collect();
    // Returns whether the term came to rest.
    let resolve = |term: &mut Term| {
        for _ in 0..4 * DEEPEST {
            let mut changed = false;
            term.replace(&mut |part| direct.get(part).map(|&meaning| meaning.clone()).inspect(|_| changed = true));
            if !changed || !is_bounded(term) {
                return !changed;
            }
        }
        false
    };
    let mut endless: Vec<_> = aliases.iter().filter(|alias| !resolve(&mut alias.name.term.clone())).collect();
    if endless.is_empty() {
        let mut fits = true;
        each_term(sections, &mut |term| fits = fits && resolve(term));
        endless.extend(aliases.first().filter(|_| !fits));
    }
    for alias in &endless {
        let error =
            Diagnostic::error(Kind::CyclicAlias, format!("the alias `{}` never stops expanding", alias.name.term));
        diagnostics.push(error.label(alias.name.span, "").help("a recursive symbol needs a production, not an alias"));
    }
    endless.is_empty().then_some(())
}
