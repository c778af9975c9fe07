//! Makes every ban a filter on a direct child.
//!
//! A ban that reaches deeper, and matters there, gives the position a *copy* of its symbol whose productions pass the
//! ban on. Engines then need to know of nothing but filters. With `Add > If`, and `E'` for "an `E` that does not end in
//! `If`":
//!
//! ```text
//! E.Add  = E' "+" E
//! E'.Add = E' "+" E'
//! ```
//!
//! The token after a phrase tells which of the two it is, so the copies bring the LR automaton no conflicts.
//!
//! Where an edge depends on whether a child is empty, the production is split into *forms*: `E' = "try" E Catch?` has
//! one whose option is absent and whose `E` is an `E'`, and one whose option is present.

mod copies;
mod exposure;

use std::collections::btree_map::Entry;

use rustc_hash::FxHashMap;
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{FilterId, Origin, Production, ProductionId, Side, SymbolId, SymbolKind};

use self::copies::{Copies, Place};
use self::exposure::Exposures;
use crate::Grammar;
use crate::bans::{Ban, Bans, Forbidden, Reach};
use crate::edges::Edges;

const MOST_COPIES: usize = 5000;
const MOST_PRODUCTIONS: usize = 200_000;

/// The bans at each position of a production.
type Form = Vec<Bans>;

struct Refiner<'a> {
    /// The grammar before this pass.
    base: &'a Grammar,
    grammar: &'a mut Grammar,
    edges: &'a Edges,
    forbidden: &'a Forbidden,
    exposures: Exposures<'a>,
    filters: FxHashMap<Vec<Origin>, FilterId>,
    copies: Copies<'a>,
    /// The copy that passes some bans on.
    passing: FxHashMap<(SymbolId, Bans), SymbolId>,
    /// What stands for a symbol under some bans.
    places: FxHashMap<(SymbolId, Bans), Place>,
    pending: Vec<Task>,
}

struct Task {
    result: SymbolId,
    production: ProductionId,
    inherited: Bans,
}

pub(crate) fn run(grammar: &mut Grammar, edges: &Edges, forbidden: &Forbidden) -> Result<(), Diagnostic> {
    if forbidden.always.is_empty() {
        return Ok(());
    }
    let base = &grammar.clone();
    let task = |(production, own): (ProductionId, &Production)| Task {
        result: own.result,
        production,
        inherited: Bans::default(),
    };
    let mut refiner = Refiner {
        base,
        grammar,
        edges,
        forbidden,
        exposures: Exposures::new(base, edges, forbidden),
        filters: FxHashMap::from_iter([(Vec::new(), FilterId::OPEN)]),
        copies: Copies::new(&base.syntax),
        passing: FxHashMap::default(),
        places: FxHashMap::default(),
        pending: base.syntax.productions.pairs().rev().map(task).collect(),
    };
    let mut added = 0;
    while let Some(task) = refiner.pending.pop() {
        let forms = refiner.forms(&task);
        added += forms.len() - usize::from(base.syntax.symbols.has(task.result));
        if refiner.passing.len() > MOST_COPIES || added > MOST_PRODUCTIONS {
            return Err(too_many(base, &task));
        }
        let productions = forms.into_iter().map(|form| refiner.refine(&task, form)).collect();
        refiner.copies.forms.insert((task.result, task.production), productions);
    }
    refiner.copies.install(refiner.grammar);
    Ok(())
}

fn too_many(base: &Grammar, task: &Task) -> Diagnostic {
    let message =
        format!("the priorities need more than {MOST_COPIES} variants of sorts, or {MOST_PRODUCTIONS} of productions");
    Diagnostic::error(Kind::Limit, message)
        .label(base.origins[base.syntax.productions[task.production].origin].span, "the limit is passed here")
        .help("put the operators into one chain of priorities, with fewer levels of prefix and postfix operators")
}

impl Refiner<'_> {
    fn forms(&mut self, task: &Task) -> Vec<Form> {
        let production = &self.base.syntax.productions[task.production];
        let own = |position| self.forbidden.at(production.origin, position).cloned().unwrap_or_default();
        let mut forms = vec![(0..production.symbols.len()).map(own).collect()];
        if !task.inherited.0.is_empty() || self.forbidden.before_items.contains(&production.origin) {
            for side in Side::BOTH {
                forms = forms.into_iter().flat_map(|form| self.pass_on(task, form, side)).collect();
            }
        }
        forms
    }

    /// One form for each position at which the edge on `side` can go on, as far as that makes a difference.
    fn pass_on(&mut self, task: &Task, mut form: Form, side: Side) -> Vec<Form> {
        let syntax = &self.base.syntax;
        let production = &syntax.productions[task.production];
        let positions = self.edges.continuations(self.base, production, side);
        let passed = |&position: &usize| {
            let bans = task.inherited.0.iter().copied();
            Bans(bans.filter(|&ban| self.exposures.passes_on(ban, task.production, position, side)).collect())
        };
        let passed: Vec<Bans> = positions.iter().map(passed).collect();
        let is_greedy = side == Side::Right && self.forbidden.before_items.contains(&production.origin);
        let mut matters = |index: usize| {
            let symbol = production.symbols[positions[index]];
            syntax.productions_of(symbol).any(|own| passed[index].has(own.origin))
                || !self.exposures.deep(symbol, &passed[index]).0.is_empty()
        };
        let innermost = (1..positions.len()).rfind(|&index| matters(index)).unwrap_or(usize::from(is_greedy));
        let mut forms = Vec::new();
        for (index, (&position, passed)) in positions.iter().zip(passed).enumerate().take(innermost + 1) {
            let mut solid = form.clone();
            solid[position].0.extend(passed.0);
            if index < innermost
                && let Some(emptiness) = self.edges.emptiness(syntax, production.symbols[position])
            {
                let as_child = |origin| Ban { origin, reach: Reach::Child };
                solid[position].0.extend(emptiness.empty.into_iter().map(as_child));
                form[position].0.extend(emptiness.solid.into_iter().map(as_child));
            }
            if is_greedy && index == 0 {
                solid[positions[1]].0.insert(Ban { origin: production.origin, reach: Reach::Edge(Side::Right) });
            }
            forms.push(solid);
        }
        if forms.is_empty() { vec![form] } else { forms }
    }

    fn refine(&mut self, task: &Task, form: Form) -> Production {
        let mut production =
            Production { result: task.result, ..self.base.syntax.productions[task.production].clone() };
        let mut filters = vec![FilterId::OPEN; form.len()];
        for (position, bans) in form.into_iter().enumerate().filter(|(_, bans)| !bans.0.is_empty()) {
            let place = self.place(production.symbols[position], bans);
            production.symbols[position] = place.symbol;
            filters[position] = place.filter;
        }
        if filters.iter().any(|&filter| filter != FilterId::OPEN) {
            production.filters = filters;
        }
        production
    }

    fn place(&mut self, symbol: SymbolId, bans: Bans) -> Place {
        let key = (symbol, bans);
        if let Some(&known) = self.places.get(&key) {
            return known;
        }
        let filter = self.filter(symbol, &key.1);
        let deep = self.exposures.deep(symbol, &key.1);
        let symbol = if deep.0.is_empty() { symbol } else { self.copy(symbol, deep, filter) };
        let place = Place { symbol, filter };
        self.places.insert(key, place);
        place
    }

    fn filter(&mut self, symbol: SymbolId, bans: &Bans) -> FilterId {
        let syntax = &self.base.syntax;
        // What an instance or an argument will be made of is not known yet.
        let is_unknown = syntax.symbols[symbol].application.is_some()
            || matches!(syntax.symbols[symbol].kind, SymbolKind::Parameter(_));
        let mut origins: Vec<Origin> = if is_unknown {
            bans.0.iter().map(|ban| ban.origin).collect()
        } else {
            syntax
                .productions_of(symbol)
                .filter(|own| !own.reject && bans.has(own.origin))
                .map(|own| own.origin)
                .collect()
        };
        origins.sort_unstable();
        origins.dedup();
        *self.filters.entry(origins).or_insert_with_key(|origins| self.grammar.syntax.filters.push(origins.clone()))
    }

    /// The copy that passes `bans` on, with at least the productions that `filter` allows.
    fn copy(&mut self, original: SymbolId, bans: Bans, filter: FilterId) -> SymbolId {
        let copy = *self.passing.entry((original, bans.clone())).or_insert_with(|| self.copies.add(original));
        for production in copies::needed(&self.grammar.syntax, original, filter) {
            if let Entry::Vacant(forms) = self.copies.forms.entry((copy, production)) {
                forms.insert(Vec::new());
                self.pending.push(Task { result: copy, production, inherited: bans.clone() });
            }
        }
        copy
    }
}
