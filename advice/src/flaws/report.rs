//! Words the warnings about flaws.

use std::collections::BTreeMap;

use spinney_compiler::Analysis;
use spinney_front::{Diagnostic, Kind, Span};
use spinney_normalizer::Grammar;
use spinney_tables::{Origin, ProductionId, SymbolId};

use super::display::shown;
use super::fault::Fault;
use super::search::Flaw;

/// The most warnings of one kind, and the most productions or keywords that one names.
const MOST_WARNINGS: usize = 8;
const MOST_NAMED: usize = 4;

/// A warning that has no help yet.
pub struct Warning {
    pub diagnostic: Diagnostic,
    /// One, or one for each keyword. The first is shown.
    pub flaws: Vec<Flaw>,
}

/// The warnings that are not allowed, nor about a dependency alone, nor the likely result of a slip that is reported.
pub fn warnings(analysis: &Analysis, mut flaws: Vec<Flaw>) -> Vec<Warning> {
    flaws.retain(|flaw| analysis.shows(&word(analysis, std::slice::from_ref(flaw))));
    flaws.retain(|flaw| !has_known_cause(analysis, &flaw.fault));
    flaws.sort_by_key(|flaw| (flaw.sighting.is_none(), flaw.rank()));
    let mut groups = Vec::<Vec<Flaw>>::new();
    for flaw in flaws {
        match groups.iter_mut().find(|group| go_together(&group[0].fault, &flaw.fault)) {
            Some(group) => group.push(flaw),
            None => groups.push(vec![flaw]),
        }
    }
    let mut by_kind = BTreeMap::<Kind, Vec<Warning>>::new();
    for flaws in groups {
        let diagnostic = word(analysis, &flaws);
        by_kind.entry(diagnostic.kind).or_default().push(Warning { diagnostic, flaws });
    }
    for warnings in by_kind.values_mut().filter(|warnings| warnings.len() > MOST_WARNINGS) {
        let note = format!("{} more of this kind will show once these are mended", warnings.len() - MOST_WARNINGS);
        warnings.truncate(MOST_WARNINGS);
        let last = warnings.iter_mut().max_by_key(|warning| warning.diagnostic.span());
        if let Some(last) = last {
            last.diagnostic.notes.push(note.clone());
        }
    }
    by_kind.into_values().flatten().collect()
}

fn has_known_cause(analysis: &Analysis, fault: &Fault) -> bool {
    let (Fault::Nesting(origins) | Fault::Phrases(origins)) = fault else { return false };
    origins.iter().filter_map(|&origin| analysis.normal.origins[origin].span).any(|span| analysis.is_tainted(span))
}

fn go_together(a: &Fault, b: &Fault) -> bool {
    match (a, b) {
        (
            Fault::RunningKeyword { name, is_reserved, .. },
            Fault::RunningKeyword { name: other, is_reserved: also, .. },
        ) => (name, is_reserved) == (other, also),
        (Fault::KeywordAsName { name: a, .. }, Fault::KeywordAsName { name: b, .. }) => a == b,
        (Fault::LateComment(_), Fault::LateComment(_)) => true,
        _ => false,
    }
}

fn word(analysis: &Analysis, flaws: &[Flaw]) -> Diagnostic {
    let grammar = &analysis.normal;
    let flaw = &flaws[0];
    let mut warning = headline(grammar, flaws);
    // A warning is as much the author's as any of its places.
    warning.labels.sort_by_key(|(span, _)| analysis.sources[span.file].is_dependency);
    let text = shown(&flaw.text);
    let count = match flaw.readings.outlines.len() {
        _ if !flaw.readings.are_all => "many".to_owned(),
        2 => "two".to_owned(),
        count => count.to_string(),
    };
    warning.notes.extend(flaw.sighting.iter().map(|place| format!("it makes {place} ambiguous")));
    warning.note(match &flaw.shown[..] {
        _ if matches!(flaw.fault, Fault::SlowLayout(_)) => {
            "so layout is parsed and not skipped, which is several times slower".to_owned()
        }
        [a, b] if a == b => format!("{text} has {count} readings, with an empty phrase before or after its layout"),
        [a, b] => {
            let such = if count == "two" { ":" } else { ", such as" };
            format!(
                "{text} has {count} readings{such} {} and {}",
                a.show(b, grammar, &flaw.text),
                b.show(a, grammar, &flaw.text)
            )
        }
        only => format!("{text} is read as {}", only[0].plain(&flaw.text)),
    })
}

fn headline(grammar: &Grammar, flaws: &[Flaw]) -> Diagnostic {
    let syntax = &grammar.syntax;
    let name_of = |symbol: SymbolId| &*syntax.symbols[symbol].name;
    let place_of = |id: ProductionId| {
        let production = &syntax.productions[id];
        grammar.origins[production.origin].span.or(grammar.symbols[production.result].span)
    };
    let restriction = |message: String| Diagnostic::warning(Kind::MissingRestriction, message);
    match &flaws[0].fault {
        Fault::EarlyComment(comment) => restriction("a comment can end before its line does".to_owned())
            .label(place_of(*comment), "nothing makes this take all it can"),
        Fault::LateComment(comment) => {
            restriction("a comment can go on past its closer".to_owned()).label(place_of(*comment), "")
        }
        Fault::DividedLayout => {
            restriction("a stretch of layout can be divided in two".to_owned()).label(first_layout(grammar), "")
        }
        Fault::SlowLayout(gap) => {
            restriction(format!("`{}` can end before a space", name_of(*gap))).label(first_layout(grammar), "")
        }
        Fault::ShortToken { token, next } => {
            let place = if next.is_some() { "where a longer token goes on" } else { "in more than one place" };
            let declared = grammar.span_of(*token);
            let used = use_of(grammar, *token).filter(|used| declared.is_some_and(|own| own.file != used.file));
            restriction(format!("`{}` can end {place}", name_of(*token))).label(declared, "").label(used, "used here")
        }
        Fault::TokenOrLayout(token) => restriction(format!("`{}` can start where layout does", name_of(*token)))
            .label(grammar.span_of(*token), "")
            .label(first_layout(grammar), "layout is declared here"),
        Fault::RunningKeyword { name, keyword, .. } => {
            restriction(format!("{} can run into a name", keywords(grammar, flaws)))
                .label(use_of(grammar, *keyword), "a letter may come right after this")
                .label(grammar.span_of(*name), "names are declared here")
        }
        Fault::KeywordAsName { name, keyword } => {
            let message = format!("`{}` also matches {}", name_of(*name), keywords(grammar, flaws));
            Diagnostic::warning(Kind::UnreservedKeyword, message)
                .label(use_of(grammar, *keyword), "used as a keyword here")
                .label(grammar.span_of(*name), "matched by this too")
        }
        Fault::Nesting(origins) => {
            let message = match &described(grammar, origins)[..] {
                [only] => format!("{only} nests in itself in two ways"),
                several => format!("no priority settles how {} nest", listed(several)),
            };
            labelled(grammar, Diagnostic::warning(Kind::MissingPriority, message), origins)
        }
        Fault::Phrases(origins) => {
            let message = match &described(grammar, origins)[..] {
                [] => "a text has two readings".to_owned(),
                [only] => format!("a text with {only} has two readings"),
                several => format!("{} can read the same text", listed(several)),
            };
            labelled(grammar, Diagnostic::warning(Kind::Ambiguous, message), origins)
        }
    }
}

fn keywords(grammar: &Grammar, flaws: &[Flaw]) -> String {
    let names = flaws.iter().filter_map(|flaw| flaw.fault.keyword());
    let names: Vec<String> = names.map(|keyword| grammar.syntax.symbols[keyword].name.to_string()).collect();
    format!("the keyword{} {}", if names.len() == 1 { "" } else { "s" }, listed(&names))
}

fn described(grammar: &Grammar, origins: &[Origin]) -> Vec<String> {
    let productions = origins.iter().filter_map(|&origin| grammar.production_of(origin));
    productions.map(|production| format!("`{}`", grammar.syntax.describe(production))).collect()
}

fn labelled(grammar: &Grammar, warning: Diagnostic, origins: &[Origin]) -> Diagnostic {
    let mut spans: Vec<Span> = origins.iter().filter_map(|&origin| grammar.origins[origin].span).collect();
    spans.sort();
    spans.dedup();
    spans.into_iter().take(MOST_NAMED).fold(warning, |warning, span| warning.label(span, ""))
}

/// `a, b and c`, or `a, b, c, d and 5 more`.
fn listed(names: &[String]) -> String {
    match names {
        _ if names.len() > MOST_NAMED => {
            format!("{} and {} more", names[..MOST_NAMED].join(", "), names.len() - MOST_NAMED)
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Where a phrase first has a token. Its own first place may be in a reject.
fn use_of(grammar: &Grammar, token: SymbolId) -> Option<Span> {
    let syntax = &grammar.syntax;
    let first = grammar.symbols[token].span;
    let phrases = syntax.productions.iter().filter(|own| !syntax.symbols[own.result].kind.is_leaf() && !own.reject);
    let mut users = phrases.filter(|own| own.symbols.contains(&token));
    let Some(user) = users.find_map(|own| grammar.origins[own.origin].span) else { return first };
    first.filter(|first| first.file == user.file && (user.start..user.end).contains(&first.start)).or(Some(user))
}

fn first_layout(grammar: &Grammar) -> Option<Span> {
    let is_layout = |symbol: SymbolId| grammar.symbols[symbol].term.is_layout();
    let mut productions = grammar.syntax.productions.iter().filter(|production| is_layout(production.result));
    productions.find_map(|production| grammar.origins[production.origin].span)
}
