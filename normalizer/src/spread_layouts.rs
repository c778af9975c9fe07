//! Gives each production the gap of the place where it is used.
//!
//! A symbol below a production with `{LAYOUT = A}` becomes a copy with the gap `A?`. With `E'` for such a copy:
//!
//! ```text
//! E  = E LAYOUT? "+" LAYOUT? E  |  "(" A? E' A? ")"
//! E' = E' A? "+" A? E'          |  "(" A? E' A? ")"
//! ```
//!
//! Even a symbol without a gap is copied, so that the LR state after it knows which layout to skip next.

use rustc_hash::FxHashMap;
use spinney_front::Diagnostic;
use spinney_tables::{Production, SymbolId, Syntax};

use crate::Grammar;

struct Spreader<'a> {
    /// The normal form before this pass.
    base: &'a Syntax,
    grammar: &'a mut Grammar,
    /// `LAYOUT?`. Under that, a symbol stands for itself.
    main: SymbolId,
    copies: FxHashMap<Setting, SymbolId>,
    pending: Vec<Setting>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Setting {
    symbol: SymbolId,
    gap: SymbolId,
}

pub(crate) fn run(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let Some(main) = grammar.syntax.layout.filter(|_| !grammar.syntax.other_layouts.is_empty()) else { return Ok(()) };
    let base = &grammar.syntax.clone();
    let mut spreader = Spreader { base, grammar, main, copies: FxHashMap::default(), pending: Vec::new() };
    for (id, production) in base.productions.pairs() {
        spreader.grammar.syntax.productions[id] = spreader.spread(production, main);
    }
    while let Some(setting) = spreader.pending.pop() {
        spreader.grammar.require_expanded(setting.symbol, "LAYOUT =")?;
        let result = spreader.copies[&setting];
        for production in base.productions_of(setting.symbol) {
            let production = Production { result, ..spreader.spread(production, setting.gap) };
            spreader.grammar.syntax.add_production(production);
        }
    }
    Ok(())
}

impl Spreader<'_> {
    /// The production as it is in a place whose gap is `outer`.
    fn spread(&mut self, production: &Production, outer: SymbolId) -> Production {
        let gap = self.grammar.origins[production.origin].gap.unwrap_or(outer);
        let symbols = production.symbols.iter().map(|&symbol| self.place(Setting { symbol, gap })).collect();
        let veto = production.veto.map(|symbol| self.place(Setting { symbol, gap: outer }));
        Production { symbols, veto, ..production.clone() }
    }

    fn place(&mut self, setting: Setting) -> SymbolId {
        let Setting { symbol, gap } = setting;
        if symbol == self.main {
            return gap;
        }
        if gap == self.main || self.base.symbols[symbol].kind.is_leaf() {
            return symbol;
        }
        *self.copies.entry(setting).or_insert_with(|| {
            self.pending.push(setting);
            self.grammar.add_bare_copy(symbol)
        })
    }
}
