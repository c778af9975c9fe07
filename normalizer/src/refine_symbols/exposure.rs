//! Finds the bans that matter below a child. Only those need copies of symbols.
//!
//! A production *exposes* a ban if the banned one can stand somewhere below it, within the ban's reach, and no priority
//! on the way rules that out already. With `Mul > Add > If`, `Add` exposes a ban of `If` on the right edge, as in
//! `a + if b then c`. It does not expose one of `Add`, if it is left-associative.

use rustc_hash::{FxHashMap, FxHashSet};
use spinney_tables::{IdVec, Origin, ProductionId, Side, SymbolId};

use crate::Grammar;
use crate::bans::{Ban, Bans, Forbidden, Reach};
use crate::edges::Edges;

/// A way down from a production to a child.
#[derive(Clone, Copy)]
struct Descent {
    parent: ProductionId,
    position: usize,
    side: Side,
}

pub(super) struct Exposures<'a> {
    grammar: &'a Grammar,
    edges: &'a Edges,
    forbidden: &'a Forbidden,
    /// The steps that lead to each symbol.
    steps: IdVec<SymbolId, Vec<Descent>>,
    /// A production and its instances.
    by_origin: IdVec<Origin, Vec<ProductionId>>,
    exposing: FxHashMap<Ban, FxHashSet<ProductionId>>,
}

impl<'a> Exposures<'a> {
    pub fn new(grammar: &'a Grammar, edges: &'a Edges, forbidden: &'a Forbidden) -> Self {
        let mut steps = grammar.syntax.symbols.parallel(Vec::new());
        let mut by_origin = grammar.origins.parallel(Vec::new());
        for (parent, production) in grammar.syntax.productions.pairs().filter(|(_, production)| !production.reject) {
            by_origin[production.origin].push(parent);
            for side in Side::BOTH {
                for position in edges.continuations(grammar, production, side) {
                    steps[production.symbols[position]].push(Descent { parent, position, side });
                }
            }
        }
        Self { grammar, edges, forbidden, steps, by_origin, exposing: FxHashMap::default() }
    }

    /// Those of a position's bans that some production exposes which they allow there.
    pub fn deep(&mut self, symbol: SymbolId, bans: &Bans) -> Bans {
        let syntax = &self.grammar.syntax;
        let own = syntax.symbols[symbol].productions.iter().copied();
        let allowed: Vec<ProductionId> = own.filter(|&id| !bans.has(syntax.productions[id].origin)).collect();
        let mut deep = Bans::default();
        for &ban in bans.0.iter().filter(|ban| ban.reach != Reach::Child) {
            if !self.exposing.contains_key(&ban) {
                self.exposing.insert(ban, self.find_exposing(ban));
            }
            let exposing = &self.exposing[&ban];
            if !exposing.is_empty() && allowed.iter().any(|id| exposing.contains(id)) {
                deep.0.insert(ban);
            }
        }
        deep
    }

    /// Whether a production passes a ban on to the child at a position, when its edge on `side` goes through that.
    pub fn passes_on(&self, ban: Ban, parent: ProductionId, position: usize, side: Side) -> bool {
        let productions = &self.grammar.syntax.productions;
        match ban.reach {
            Reach::Child => false,
            Reach::Injections => self.grammar.is_written_injection(&productions[parent]),
            Reach::Edge(own) => own == side,
            Reach::Operands => {
                let child = productions[parent].symbols[position];
                let is_operand = self.edges.share_cycle(side, child, productions[parent].result);
                is_operand && self.by_origin[ban.origin].iter().any(|&id| self.could_hold(id, side, child))
            }
        }
    }

    /// Whether a production, or one of its operands, could hold the operators whose operand on `side` is `symbol`.
    fn could_hold(&self, holder: ProductionId, side: Side, symbol: SymbolId) -> bool {
        let holder = &self.grammar.syntax.productions[holder];
        let operands = Side::BOTH.into_iter().filter_map(|own| self.edges.operand(holder, own));
        let mut sorts = operands.map(|position| holder.symbols[position]).chain([holder.result]);
        sorts.any(|sort| self.edges.share_cycle(side, symbol, sort))
    }

    /// Searches upwards from the banned production.
    fn find_exposing(&self, ban: Ban) -> FxHashSet<ProductionId> {
        let productions = &self.grammar.syntax.productions;
        let mut exposing = FxHashSet::default();
        let mut pending = self.by_origin[ban.origin].clone();
        while let Some(child) = pending.pop() {
            for &Descent { parent, position, side } in &self.steps[productions[child].result] {
                if productions[parent].origin == ban.origin || !self.passes_on(ban, parent, position, side) {
                    continue;
                }
                let own = self.forbidden.at(productions[parent].origin, position);
                let is_ruled_out = own.is_some_and(|own| own.0.contains(&ban) || own.has(productions[child].origin));
                if !is_ruled_out && exposing.insert(parent) {
                    pending.push(parent);
                }
            }
        }
        exposing
    }
}
