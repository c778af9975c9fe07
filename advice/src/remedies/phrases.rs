//! Proposals for the faults of phrases: associativity, priorities, `-/-` on a production, and `prefer`. Each is a
//! choice.

use spinney_compiler::{Amendment, Analysis};
use spinney_front::ast::{Associativity, Attribute};
use spinney_normalizer::Grammar;
use spinney_tables::{Notation, Origin, Production, ProductionId, Rank, Syntax};

use super::risks::Risks;
use super::sample::Specimen;
use super::trials::{Certainty, Proposal, Tier};
use crate::flaws::{Fault, Flaw, Joints, Outline, Phrase, Search};

pub(super) fn proposals(analysis: &Analysis, search: &mut Search<'_>, joints: &Joints, flaw: &Flaw) -> Vec<Tier> {
    let grammar = &analysis.normal;
    let syntax = &analysis.normal.syntax;
    let (Fault::Nesting(origins) | Fault::Phrases(origins)) = &flaw.fault else { return Vec::new() };
    let productions: Vec<&Production> = origins.iter().filter_map(|&origin| grammar.production_of(origin)).collect();
    let vetoes = vetoes(grammar, search, joints, flaw);
    let mut tiers = match (&flaw.fault, &productions[..]) {
        (Fault::Phrases(_), _) => {
            let preferences = productions.iter().filter_map(|own| prefer(grammar, search, flaw, own));
            vec![vetoes.into_iter().chain(preferences).collect()]
        }
        (_, [only]) => vec![associativities(grammar, only), complete(syntax), vetoes],
        (_, [a, b]) if syntax.extends(a, b) || syntax.extends(b, a) => vec![vetoes, complete(syntax)],
        (_, [a, b]) if !are_ranked(syntax, a, b) => vec![orders(syntax, a, b), complete(syntax), vetoes],
        _ => vec![complete(syntax), vetoes],
    };
    let at_risk = nestings(syntax, search, origins);
    tiers.iter_mut().flatten().for_each(|proposal| proposal.at_risk.extend(at_risk.iter().cloned()));
    tiers
}

pub(super) fn is_associativity(amendment: &Amendment) -> bool {
    matches!(amendment, Amendment::Attach { attribute: Attribute::Associativity(_), .. })
}

fn attaching(grammar: &Grammar, production: &Production, attribute: Attribute, text: &str) -> Option<Proposal> {
    let span = grammar.origins[production.origin].span?;
    let amendment = Amendment::Attach { production: span, attribute, written: text.to_owned() };
    let action = format!("add the attribute in `{} {{{text}}}`", grammar.syntax.describe(production));
    Some(Proposal { amendment, action, certainty: Certainty::Choice, at_risk: Vec::new() })
}

fn associativities(grammar: &Grammar, production: &Production) -> Tier {
    let sides = [(Associativity::Left, "left"), (Associativity::Right, "right")].into_iter();
    let sides = sides.filter(|_| grammar.origins[production.origin].associativities.is_empty());
    sides.filter_map(|(side, text)| attaching(grammar, production, Attribute::Associativity(side), text)).collect()
}

/// Whether priorities relate the two already, so that the conflict lies deeper than they reach.
fn are_ranked(syntax: &Syntax, a: &Production, b: &Production) -> bool {
    let bans = |parent: &Production, child: &Production| parent.filters.iter().any(|&own| !syntax.allows(own, child));
    bans(a, b) || bans(b, a)
}

/// Either above the other, and for two infix operators one level.
fn orders(syntax: &Syntax, a: &Production, b: &Production) -> Tier {
    let notation = syntax.notation();
    let priority = |text| Proposal::declaring("context-free priorities", text, Certainty::Choice);
    let [first, second] = [a, b].map(|production| syntax.mention(production, notation));
    let mut tier = vec![
        priority(format!("{first}{} > {second}", operands(syntax, a, b))),
        priority(format!("{second}{} > {first}", operands(syntax, b, a))),
    ];
    if [a, b].iter().all(|production| open_ends(syntax, production) == [true; 2]) {
        let apart = if notation == Notation::Sdf3 { " " } else { "  " };
        tier.push(priority(format!("{{left: {first}{apart}{second}}}")));
    }
    tier
}

/// Whether it starts with a phrase, and whether it ends with one.
fn open_ends(syntax: &Syntax, production: &Production) -> [bool; 2] {
    [production.symbols.first(), production.symbols.last()]
        .map(|end| end.is_some_and(|&end| !syntax.symbols[end].kind.is_leaf()))
}

/// SDF2's priorities hold at every position, so they need to be told those at which two productions can clash: `<0>`.
fn operands(syntax: &Syntax, high: &Production, low: &Production) -> String {
    let [first, last] = open_ends(syntax, high);
    let [low_first, low_last] = open_ends(syntax, low);
    let count = syntax.visible(high).count();
    let clashes = [(first && low_last).then_some(0), (last && low_first).then_some(count - 1)];
    let clashes: Vec<String> = clashes.iter().flatten().map(usize::to_string).collect();
    let phrases = syntax.visible(high).filter(|&symbol| !syntax.symbols[symbol].kind.is_leaf()).count();
    let is_complete = syntax.files.first().is_some_and(|file| file.has_complete_priorities);
    if is_complete || clashes.is_empty() || clashes.len() == phrases {
        String::new()
    } else {
        format!(" <{}>", clashes.join(", "))
    }
}

pub const USE_COMPLETE: &str = "use `--priorities complete`, or `Grammar::priorities(Priorities::Complete)`";

pub(super) fn has_strict_priorities(syntax: &Syntax) -> bool {
    syntax.filters.len() > 1 && syntax.files.iter().any(|file| !file.has_complete_priorities)
}

fn complete(syntax: &Syntax) -> Tier {
    let amendment = Amendment::CompletePriorities;
    let action = USE_COMPLETE.to_owned();
    let proposal = Proposal { amendment, action, certainty: Certainty::Choice, at_risk: Vec::new() };
    has_strict_priorities(syntax).then_some(proposal).into_iter().collect()
}

/// Where one reading ends a phrase that the other goes on with, it may be kept from ending before the next token.
fn vetoes(grammar: &Grammar, search: &Search<'_>, joints: &Joints, flaw: &Flaw) -> Tier {
    let [a, b] = &flaw.shown[..] else { return Vec::new() };
    let veto = |own: &Outline, other: &Outline| {
        let goes_on = |phrase: &Phrase| {
            let rivals = other.phrases.iter().filter(|rival| rival.span.start == phrase.span.start);
            rivals.clone().any(|rival| rival.span.end > phrase.span.end)
                && rivals.filter(|rival| rival.span == phrase.span).all(|rival| rival.origin != phrase.origin)
        };
        let is_written = |phrase: &Phrase| grammar.origins[phrase.origin].span.is_some();
        let mut early = own.own_phrases(other);
        early.retain(|phrase| !phrase.span.is_empty() && is_written(phrase) && goes_on(phrase));
        let phrase = early.into_iter().rev().min_by_key(|phrase| (phrase.span.end, phrase.cuts.len() == 1))?;
        let next = own.tokens.iter().find(|token| token.span.start >= phrase.span.end)?;
        let term = grammar.symbols[*search.lexis.tokens.get(&*next.symbol)?].term.clone();
        let production = grammar.production_of(phrase.origin)?;
        let mut proposal = attaching(grammar, production, Attribute::Veto(term), &format!("-/- {}", next.symbol))?;
        let mut reached = search.paths.reached().iter().copied();
        let id = reached.find(|&id| grammar.syntax.productions[id].origin == phrase.origin)?;
        proposal.at_risk = Risks { syntax: &grammar.syntax, search, joints }.of_veto(id, &next.symbol);
        Some(proposal)
    };
    let mut tier: Tier = veto(a, b).into_iter().chain(veto(b, a)).collect();
    tier.dedup_by(|second, first| second.amendment == first.amendment);
    tier
}

/// A preference holds wherever its production is a reading, so it must leave every other ambiguity as it is.
fn prefer(grammar: &Grammar, search: &Search<'_>, flaw: &Flaw, production: &Production) -> Option<Proposal> {
    let mut proposal =
        attaching(grammar, production, Attribute::Prefer, "prefer").filter(|_| production.rank == Rank::Neutral)?;
    let others = search.flaws().into_iter().filter(|other| other.fault != flaw.fault && other.readings.is_ambiguous());
    proposal.at_risk = others.map(|other| Specimen::guarded(&other.text, &other.readings)).collect();
    Some(proposal)
}

/// Lets a word be a keyword where it can, and a name elsewhere.
pub(super) fn prefer_keyword(analysis: &Analysis, search: &Search<'_>, flaw: &Flaw) -> Option<Proposal> {
    let [a, b] = &flaw.shown[..] else { return None };
    let (own, other) = if a.own_tokens(b).first()?.is_literal { (a, b) } else { (b, a) };
    let keyword = &own.own_tokens(other).first()?.span;
    let holds = |phrase: &&Phrase| phrase.span.contains(&keyword.start) && phrase.cuts.contains(&keyword.end);
    let is_written = |phrase: &&Phrase| analysis.normal.origins[phrase.origin].span.is_some();
    let phrase = own.phrases.iter().filter(holds).rfind(is_written)?;
    prefer(&analysis.normal, search, flaw, analysis.normal.production_of(phrase.origin)?)
}

/// Each of the productions at each position of each.
fn nestings(syntax: &Syntax, search: &mut Search<'_>, origins: &[Origin]) -> Vec<Specimen> {
    let is_own = |id: ProductionId| origins.contains(&syntax.productions[id].origin);
    let mut specimens = Vec::new();
    for outer in search.paths.reached().iter().copied().filter(|&id| is_own(id)).collect::<Vec<_>>() {
        for position in 0..syntax.productions[outer].symbols.len() {
            for nesting in search.paths.nestings(outer, position).into_iter().filter(|own| is_own(own.inner)) {
                specimens
                    .extend(search.paths.nesting(nesting).and_then(|text| Specimen::generated(&search.outliner, text)));
            }
        }
    }
    specimens
}
