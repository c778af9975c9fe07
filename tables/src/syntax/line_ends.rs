//! What the lexical option `line-end` leaves in the normal form.
//!
//! - The *line gap* takes all the layout that lies within the line. It is the gap whose productions have a veto.
//! - A *terminator* is the token after that which can be a line end. Its three productions are the token as the grammar
//!   has it, a piece of layout, and the end of the input.

use super::{SymbolId, SymbolKind, Syntax};

impl Syntax {
    pub fn line_gap(&self) -> Option<SymbolId> {
        self.other_layouts.last().copied().filter(|&gap| self.productions_of(gap).any(|own| own.veto.is_some()))
    }

    /// If a symbol is a terminator: the token as the grammar has it.
    pub fn written_terminator(&self, symbol: SymbolId) -> Option<SymbolId> {
        let [written, line_end, _] = self.symbols[symbol].productions[..] else { return None };
        let is_layout = self.productions[line_end].symbols[..] == [self.piece_of(self.line_gap().and(self.layout)?)?];
        self.productions[written]
            .symbols
            .first()
            .copied()
            .filter(|_| is_layout && self.symbols[symbol].kind != SymbolKind::Layout)
    }
}
