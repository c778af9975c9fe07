//! Deals with the attributes that are meant for other tools.

use std::collections::BTreeMap;

use spinney_front::ast::{Associativity, Attribute, Production, Sections};
use spinney_front::{Diagnostic, Diagnostics, Kind, Sources, Span};

use crate::Options;
use crate::expand_imports::each_production;

/// They mark productions that exist for another tool's error recovery.
const FOR_RECOVERY: [&str; 2] = ["recover", "completion"];

/// They change the language or its trees elsewhere, and nothing here.
const IGNORED: [&str; 7] =
    ["ast", "case-insensitive", "enforce-newline", "layout", "longest-match", "non-nested", "shortest-match"];

pub(crate) fn run(sections: &mut Sections, sources: &Sources, options: &Options, diagnostics: &mut Diagnostics) {
    set_aside(sections);
    for production in each_production(sections) {
        if options.has_complete_priorities(&sources[production.span.file]) {
            production.attributes.iter_mut().for_each(give_meaning);
        }
    }
    diagnostics.extend(ignored(sections, sources));
}

/// The attributes that only complete priorities know.
fn give_meaning(attribute: &mut Attribute) {
    match attribute {
        Attribute::Other(name) if name == "longest-match" => *attribute = Attribute::LongestMatch,
        Attribute::Other(name) if name == "non-nested" => {
            *attribute = Attribute::Associativity(Associativity::NonNested)
        }
        _ => {}
    }
}

fn is_for_recovery(production: &Production) -> bool {
    production.other_attributes().any(|name| FOR_RECOVERY.contains(&name))
}

fn set_aside(sections: &mut Sections) {
    let ranked = sections.ranked().filter(|(_, production)| is_for_recovery(production));
    let ranked: Vec<_> = ranked.map(|(level, production)| (level, production.clone())).collect();
    let Sections { productions, variables, absent, .. } = sections;
    absent.extend(productions.extract_if(.., |(_, production)| is_for_recovery(production)));
    absent.extend(ranked);
    variables.retain(|(_, variable)| !is_for_recovery(variable));
    // The same production may be declared without the mark too.
    absent.retain(|(level, marked)| !productions.iter().any(|(own, kept)| own == level && kept.has_sides_of(marked)));
}

/// One warning for the whole grammar, which shows the first use of each attribute.
fn ignored(sections: &Sections, sources: &Sources) -> Option<Diagnostic> {
    let mut uses: BTreeMap<&str, Vec<Span>> = BTreeMap::new();
    let declared = sections.productions.iter().chain(&sections.variables).map(|(_, production)| production);
    for production in declared.chain(sections.ranked().map(|(_, production)| production)) {
        for name in production.other_attributes().filter(|name| IGNORED.contains(name)) {
            uses.entry(name).or_default().push(production.span);
        }
    }
    // The user's own modules come first, since a warning about a dependency is not shown.
    let order = |span: &Span| (sources[span.file].is_dependency, *span);
    let mut uses: Vec<(&str, Vec<Span>)> = uses.into_iter().collect();
    for (_, spans) in &mut uses {
        spans.sort_by_key(order);
        spans.dedup();
    }
    uses.sort_by_key(|(_, spans)| order(&spans[0]));
    let names: Vec<String> = uses.iter().map(|(name, _)| format!("`{name}`")).collect();
    let message = match names.split_last()? {
        (only, []) => format!("the attribute {only} has no effect in Spinney"),
        (last, others) => format!("the attributes {} and {last} have no effect in Spinney", others.join(", ")),
    };
    let mut warning = Diagnostic::warning(Kind::IgnoredAttribute, message);
    for (name, spans) in &uses {
        let more = if spans.len() > 1 { format!(", and on {} more", spans.len() - 1) } else { String::new() };
        warning = warning.label(spans[0], format!("`{name}` is here{more}"));
    }
    let warning = warning.note("the tool that the grammar was written for may accept other texts, or give other trees");
    let needs_complete = uses.iter().any(|(name, _)| ["longest-match", "non-nested"].contains(name));
    Some(warning.help(if needs_complete {
        "`--priorities complete` and `Grammar::priorities` give `longest-match` and `non-nested` their meaning in SDF3"
    } else {
        "say what is meant with priorities, restrictions or constructors if you can, and remove the attribute"
    }))
}
