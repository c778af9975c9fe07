//! What the tiers need to know of each rule, worked out when a table is loaded.

use spinney_tables::{Automaton, Cohort, ConditionId, FilterId, Place, ProductionId, SymbolId, SymbolKind, Syntax};

use super::Machine;
use crate::NONE;
use crate::forest::raw::Slot;
use crate::tree::records::LEAF;

/// What the hot loop needs of a rule.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct Reduction {
    pub length: u32,
    /// The offset of its class's goto in a row.
    pub column: u32,
    /// The tag of the record that it leaves in the tree, or `NONE`.
    pub tag: u32,
    /// Whether it has places, and makes no leaf.
    pub is_node: bool,
    /// Whether it lies after a gap.
    pub is_loose: bool,
}

/// What the slower tiers need of a rule.
#[derive(Clone, Copy, Debug)]
pub(in crate::lr) struct RuleFacts {
    pub symbol: SymbolId,
    /// Rules of one group that span the same text share a forest node.
    pub group: u32,
    pub order: u32,
    /// Its first slot; it has one for each place, and at least one.
    pub slot: u32,
    /// The scanner row of the gap that it lies after, if it is loose.
    pub gap: Option<u32>,
    /// The scanner row of what may not come after it.
    pub veto: Option<u32>,
    pub condition: ConditionId,
    /// Whether it has a condition or a veto.
    pub looks_ahead: bool,
    pub reject: bool,
    pub cohort: Cohort,
    /// Whether its symbol has a reject rule.
    pub rejectable: bool,
    pub is_start: bool,
    /// Whether its derivations are ever read.
    pub recorded: bool,
    /// Its production, if the grammar has layout constraints and those can see its children.
    pub measured: Option<ProductionId>,
    /// Whether that has constraints itself.
    pub is_constrained: bool,
    /// Its production, if that makes a node and has an order.
    pub ordered: Option<ProductionId>,
}

impl Machine {
    pub(super) fn add_rules(&mut self, automaton: &Automaton, syntax: &Syntax) {
        let mut rejectable = syntax.symbols.parallel(false);
        syntax.productions.iter().for_each(|production| rejectable[production.result] |= production.reject);
        for (id, rule) in automaton.rules.pairs() {
            let class = &automaton.classes[rule.class];
            let symbol = &syntax.symbols[class.symbol];
            let tag = match rule.production {
                _ if class.silent => NONE,
                Some(production) if syntax.is_list_chain(&syntax.productions[production]) => NONE,
                Some(production) if !symbol.kind.is_leaf() => production.0,
                _ => class.symbol.0 | LEAF,
            };
            let column = self.gotos + class.column;
            self.reductions.push(Reduction {
                length: rule.places.len() as u32,
                column,
                tag,
                is_node: !rule.places.is_empty() && (tag == NONE || tag & LEAF == 0),
                is_loose: rule.gap.is_some(),
            });
            let production = rule.production.map(|production| &syntax.productions[production]);
            let reject = production.is_some_and(|production| production.reject);
            let measured = rule.production.filter(|_| self.needs.any && !class.silent && !symbol.kind.is_leaf());
            let recorded = !reject && if symbol.kind.is_leaf() { symbol.rank.is_none() } else { !class.silent };
            let is_ordered = recorded && !symbol.kind.is_leaf() && production.is_some_and(|own| own.order.is_some());
            self.facts.push(RuleFacts {
                ordered: rule.production.filter(|_| is_ordered),
                measured,
                is_constrained: measured.is_some_and(|id| !syntax.productions[id].constraints.is_empty()),
                symbol: class.symbol,
                group: class.symbol.0 * 2 + u32::from(class.silent),
                order: symbol.order,
                slot: self.slots.len() as u32,
                gap: rule.gap.map(|gap| self.scanner.row(&automaton.scanners, automaton.scanners.gaps[gap])),
                veto: rule.veto.map(|veto| self.scanner.row(&automaton.scanners, Some(veto.scanner))),
                condition: rule.condition,
                looks_ahead: rule.condition != ConditionId::ALWAYS || rule.veto.is_some(),
                reject,
                cohort: production.map_or(Cohort::WHOLE, |production| production.cohort),
                rejectable: rejectable[class.symbol],
                is_start: symbol.kind == SymbolKind::Start,
                recorded,
            });
            let filter = |position: usize| match rule.places.get(position) {
                Some(Place::Nonterminal { filter, .. }) => *filter,
                _ => FilterId::OPEN,
            };
            for position in 0..rule.places.len().max(1) {
                let right = if position + 2 == rule.places.len() { filter(position + 1) } else { FilterId::OPEN };
                self.slots.push(Slot { production: rule.production, left: filter(position), right });
                self.slot_rules.push(id.0);
            }
            if self.needs.any {
                self.number_children(automaton, syntax, &rule.places);
            }
        }
    }

    fn number_children(&mut self, automaton: &Automaton, syntax: &Syntax, places: &[Place]) {
        let mut numbers = 0..;
        for &place in places {
            let symbol = automaton.symbol_at(place).filter(|&own| syntax.symbols[own].kind != SymbolKind::Layout);
            self.children.push(symbol.and_then(|_| numbers.next()));
        }
        self.children.resize(self.slots.len(), None);
    }
}
