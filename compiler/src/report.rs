//! Chooses the errors and warnings that users see, and their order.

use std::collections::BTreeMap;
use std::sync::Arc;

use spinney_front::{Diagnostic, Kind, Sources};

use crate::allowances::Allowances;

/// More warnings than this that differ only in their subject are folded into one.
const MOST_APART: usize = 3;

/// An error or a warning, with the files that it is about.
#[derive(Clone, Debug)]
pub struct Report {
    pub diagnostic: Diagnostic,
    /// The warnings that it stands for, if it is folded from many.
    folded: Vec<Diagnostic>,
    pub sources: Arc<Sources>,
}

/// Why a grammar did not compile: its warnings, then its errors.
#[derive(Clone, Debug)]
pub struct Refusal(pub Vec<Report>);

/// What warnings that differ only in their subject have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Idiom<'a> {
    kind: Kind,
    label: &'a str,
    notes: &'a [String],
    help: Option<&'a str>,
}

impl Report {
    /// One that is about no place in the grammar.
    pub fn placeless(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, folded: Vec::new(), sources: Arc::default() }
    }

    /// Puts likely slips first and the rest by place, drops repeats and what is not to be shown, and folds the warnings
    /// about one idiom.
    pub(crate) fn all(found: &[Diagnostic], sources: &Arc<Sources>, allowed: &Allowances) -> Vec<Self> {
        let mut shown: Vec<&Diagnostic> = found.iter().chain(&allowed.slips).collect();
        shown.retain(|own| is_shown(own, sources, allowed));
        shown.sort_by_key(|&own| (own.is_error, own.taints.is_empty(), own.span(), own.kind, &own.message));
        shown.dedup();
        fold(&shown, sources)
    }

    /// Itself, or all that were folded into it.
    pub fn unfolded(&self) -> &[Diagnostic] {
        if self.folded.is_empty() { std::slice::from_ref(&self.diagnostic) } else { &self.folded }
    }

    pub fn render(&self, has_color: bool) -> String {
        self.diagnostic.render(&self.sources, has_color)
    }
}

impl Refusal {
    /// For an error that is about no place in the grammar.
    pub fn plain(message: impl Into<String>) -> Self {
        Self(vec![Report::placeless(Diagnostic::error(Kind::File, message))])
    }
}

impl<'a> Idiom<'a> {
    fn of(own: &'a Diagnostic) -> Option<Self> {
        let [(_, label)] = &own.labels[..] else { return None };
        (!own.is_error).then(|| Self { kind: own.kind, label, notes: &own.notes, help: own.help.as_deref() })
    }
}

/// A warning is not shown if it is allowed, or about a dependency.
pub(crate) fn is_shown(diagnostic: &Diagnostic, sources: &Sources, allowed: &Allowances) -> bool {
    let is_foreign = diagnostic.span().is_some_and(|span| sources[span.file].is_dependency);
    diagnostic.is_error || !is_foreign && !allowed.allow(diagnostic, sources)
}

fn fold(all: &[&Diagnostic], sources: &Arc<Sources>) -> Vec<Report> {
    let mut groups = BTreeMap::<Idiom<'_>, Vec<Diagnostic>>::new();
    for &own in all {
        if let Some(idiom) = Idiom::of(own) {
            groups.entry(idiom).or_default().push(own.clone());
        }
    }
    let mut reports = Vec::new();
    for &own in all {
        let mut diagnostic = own.clone();
        let mut folded = Vec::new();
        match Idiom::of(own).and_then(|idiom| groups.get_mut(&idiom)) {
            Some(group) if group.is_empty() => continue,
            Some(group) if group.len() > MOST_APART => {
                folded = std::mem::take(group);
                diagnostic.message = format!("{}, and {} more like it", own.message, folded.len() - 1).into();
                for other in &folded[1..MOST_APART] {
                    diagnostic = diagnostic.label(other.span(), "and here");
                }
            }
            _ => {}
        }
        reports.push(Report { diagnostic, folded, sources: sources.clone() });
    }
    reports
}
