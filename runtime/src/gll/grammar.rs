//! The normal form as grammar slots: a slot is a production with a dot in it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::{CharClass, Enclosure, FilterId, IdVec, Lexicon, ProductionId, SymbolId, SymbolKind, Syntax};

use super::instantiate::Instances;
use super::lookahead::{Lookahead, Set};
use crate::constraints::Needs;
use crate::forest::raw::Slot;

/// How a symbol is matched without a call.
#[derive(Clone, Debug)]
pub(super) enum Terminal {
    No,
    Characters(Vec<CharClass>),
    Enclosure(Box<Enclosure>),
    Token(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    pub production: ProductionId,
    /// The number of symbols before it.
    pub position: u32,
    /// How many of those are no layout.
    pub child: u32,
    pub next: Option<SymbolId>,
    pub filter: FilterId,
    pub select: Set,
    /// Whether the production's derivations are ever read.
    pub recorded: bool,
    /// Whether the grammar has layout constraints, and those can see the production's children.
    pub is_measured: bool,
}

/// Grows during a parse, as parameterised nonterminals are instantiated.
#[derive(Clone, Debug)]
pub(super) struct Grammar {
    pub syntax: Arc<Syntax>,
    pub terminals: IdVec<SymbolId, Terminal>,
    pub rejectable: IdVec<SymbolId, bool>,
    pub first_slot: IdVec<ProductionId, u32>,
    pub dots: Vec<Dot>,
    pub slots: Vec<Slot>,
    /// The gaps that are empty wherever the next character starts no layout.
    pub plain_gaps: Vec<SymbolId>,
    pub blanks: Set,
    pub comments: Set,
    pub instances: Instances,
    pub needs: Needs,
}

impl Grammar {
    pub fn new(syntax: Arc<Syntax>, over_tokens: bool) -> Self {
        let mut terminals: IdVec<SymbolId, Terminal> = syntax.symbols.ids().map(|id| characters(&syntax, id)).collect();
        let mut roots: Vec<SymbolId> = syntax.entries.iter().map(|entry| entry.symbol).collect();
        let scannerless = syntax.lexicon == Lexicon::Characters;
        if over_tokens {
            syntax.tokens.iter().zip(0..).for_each(|(&symbol, kind)| terminals[symbol] = Terminal::Token(kind));
        } else if !scannerless {
            roots = syntax.tokens.iter().chain(&syntax.layout).copied().collect();
        }
        let after = if over_tokens || scannerless { Set::END } else { Set::ALL };
        let sets = Lookahead::new(&syntax, &terminals, (&roots, after));
        let is_plain = |&layout: &SymbolId| {
            let mut productions = syntax.productions_of(layout);
            productions.clone().any(|production| production.symbols.is_empty()) && productions.all(|p| !p.reject)
        };
        let mut grammar = Self {
            instances: Instances::new(&syntax, &terminals, &sets.nullable),
            rejectable: syntax.symbols.parallel(false),
            plain_gaps: syntax.gaps().filter(is_plain).collect(),
            syntax: syntax.clone(),
            terminals,
            first_slot: IdVec::default(),
            dots: Vec::new(),
            slots: Vec::new(),
            blanks: sets.blanks,
            comments: sets.comments,
            needs: Needs::of(&syntax),
        };
        syntax.productions.pairs().for_each(|(id, production)| grammar.add_slots(id, &sets.select(id, production)));
        grammar
    }

    /// Productions must be added in order. Without `select`, any lookahead passes.
    pub fn add_slots(&mut self, id: ProductionId, select: &[Set]) {
        let production = &self.syntax.productions[id];
        let result = &self.syntax.symbols[production.result];
        // A reject makes no node, but an error may need the places of its children.
        let recorded = !result.kind.is_leaf() || !production.reject && result.rank.is_none();
        self.rejectable[production.result] |= production.reject;
        self.first_slot.push(self.dots.len() as u32);
        let (is_measured, mut child) = (self.needs.any && !result.kind.is_leaf(), 0);
        for position in 0..=production.symbols.len() {
            let (next, filter) = (production.symbols.get(position).copied(), production.filter(position));
            let select = select.get(position).copied().unwrap_or(Set::ALL);
            self.dots.push(Dot {
                production: id,
                position: position as u32,
                child,
                next,
                filter,
                select,
                recorded,
                is_measured,
            });
            child += u32::from(next.is_some_and(|next| self.syntax.symbols[next].kind != SymbolKind::Layout));
            // A derivation has the symbols before the last on its left. One symbol alone is its own node.
            let left = if position == 2 { production.filter(0) } else { FilterId::OPEN };
            let right = position.checked_sub(1).map_or(FilterId::OPEN, |last| production.filter(last));
            self.slots.push(Slot { production: Some(id), left, right });
        }
    }
}

fn characters(syntax: &Syntax, id: SymbolId) -> Terminal {
    let class = |id: SymbolId| match &syntax.symbols[id].kind {
        SymbolKind::Class(class) => Some(class.clone()),
        _ => None,
    };
    let symbol = &syntax.symbols[id];
    if let SymbolKind::Enclosure(enclosure) = &symbol.kind {
        return Terminal::Enclosure(enclosure.clone());
    }
    let classes = match symbol.productions[..] {
        [only] if symbol.kind == SymbolKind::Literal && !syntax.productions[only].reject => {
            let unrestricted = |&id: &SymbolId| class(id).filter(|_| syntax.symbols[id].restrictions.is_empty());
            syntax.productions[only].symbols.iter().map(unrestricted).collect()
        }
        _ => class(id).map(|class| alloc::vec![class]),
    };
    classes.filter(|classes: &Vec<_>| !classes.is_empty()).map_or(Terminal::No, Terminal::Characters)
}
