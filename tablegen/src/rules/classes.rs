//! Makes priorities part of the grammar's structure, and drops the rules that derive nothing.
//!
//! The rules of a variant that the same filters allow, and the same rejects reach, form a class, with a goto of its
//! own. An item moves only over the classes that its filter allows, so a forbidden tree is never built.

use std::collections::BTreeMap;

use spinney_tables::{Class, ClassId, Cohort, FilterId, IdVec, Place, Rule, RuleId, Syntax};

use super::variants::{Draft, Expanded, VariantId};
use super::{ChoiceId, Grammar, Next};

const UNKNOWN: u32 = u32::MAX;

pub(super) fn split(syntax: &Syntax, expanded: Expanded) -> Grammar {
    let mut uses: IdVec<VariantId, Vec<(ChoiceId, FilterId)>> = expanded.variants.parallel(Vec::new());
    expanded.choices.pairs().for_each(|(choice, &(variant, filter))| uses[variant].push((choice, filter)));
    for &(star, plus) in &expanded.bypasses {
        let inherited = uses[star].clone();
        uses[plus].extend(inherited);
    }
    let allowing = |draft: &Draft| -> Vec<ChoiceId> {
        let allows =
            |filter| draft.production.is_none_or(|production| syntax.allows(filter, &syntax.productions[production]));
        uses[draft.variant].iter().filter(|&&(_, filter)| allows(filter)).map(|&(choice, _)| choice).collect()
    };
    let signatures: Vec<Vec<ChoiceId>> = expanded.drafts.iter().map(allowing).collect();
    let shortest = shortest_drafts(syntax, &expanded, &signatures);
    let kept: Vec<usize> =
        (0..expanded.drafts.len()).filter(|&index| length(&expanded.drafts[index], &shortest) != UNKNOWN).collect();
    let rule_of = |draft: usize| RuleId(kept.partition_point(|&other| other < draft) as u32);

    let (rules, bodies, classes, class_rules, final_ends) = Default::default();
    let (choices, entries) = (expanded.choices.parallel(Vec::new()), vec![Vec::new(); expanded.entries.len()]);
    let mut grammar =
        Grammar { tokens: expanded.tokens, rules, bodies, classes, class_rules, choices, entries, final_ends };
    let mut known: BTreeMap<(VariantId, &[ChoiceId], Cohort), ClassId> = BTreeMap::new();
    for (draft, signature) in kept.iter().map(|&index| (&expanded.drafts[index], &signatures[index])) {
        let cohort = draft.production.map_or(Cohort::WHOLE, |production| syntax.productions[production].cohort);
        let class = *known.entry((draft.variant, signature, cohort)).or_insert_with(|| {
            let variant = &expanded.variants[draft.variant];
            let class = grammar.classes.push(Class { symbol: variant.symbol, silent: variant.silent, column: 0 });
            signature.iter().for_each(|&choice| grammar.choices[choice].push(class));
            grammar.class_rules.push(Vec::new())
        });
        let place = |next: &Next| match *next {
            Next::Terminal(terminal) => Place::Terminal(terminal),
            Next::Choice(choice) => {
                Place::Nonterminal { filter: expanded.choices[choice].1, shortest: rule_of(shortest[choice].1) }
            }
        };
        let (&Draft { production, condition, gap, .. }, places) = (draft, draft.body.iter().map(place).collect());
        let rule = grammar.rules.push(Rule {
            class,
            production,
            places,
            condition,
            veto: None,
            gap,
            is_pinned: false,
            shortest: length(draft, &shortest),
        });
        grammar.bodies.push(draft.body.clone());
        grammar.class_rules[class].push(rule);
        if let Ok(entry) = expanded.entries.binary_search(&draft.variant) {
            grammar.entries[entry].push(rule);
        }
    }
    grammar
}

fn length(draft: &Draft, shortest: &IdVec<ChoiceId, (u32, usize)>) -> u32 {
    let own = |next: &Next| if let Next::Choice(choice) = *next { shortest[choice].0 } else { 1 };
    draft
        .body
        .iter()
        .map(own)
        .try_fold(0u32, |sum, own| (own != UNKNOWN).then(|| sum.saturating_add(own).min(UNKNOWN - 1)))
        .unwrap_or(UNKNOWN)
}

/// For each choice, its fewest terminals and the draft that has them. Following those drafts never goes round a cycle.
fn shortest_drafts(
    syntax: &Syntax,
    expanded: &Expanded,
    signatures: &[Vec<ChoiceId>],
) -> IdVec<ChoiceId, (u32, usize)> {
    let mut shortest = expanded.choices.parallel((UNKNOWN, 0));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        // Children were mostly made after their parents.
        for (index, draft) in expanded.drafts.iter().enumerate().rev() {
            let own = if draft.production.is_some_and(|id| syntax.productions[id].reject) {
                UNKNOWN
            } else {
                length(draft, &shortest)
            };
            for &choice in &signatures[index] {
                if own < shortest[choice].0 {
                    shortest[choice] = (own, index);
                    changed = true;
                }
            }
        }
    }
    shortest
}
