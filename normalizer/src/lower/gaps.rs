//! The gaps that `{LAYOUT = A}` asks for. Each is any number of `A`, and has the restrictions of `A?`.

use spinney_front::ast::{self, Level, Operator, Term};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{Origin, Shape, SymbolId, SymbolKind};

use super::Lowering;

fn optional(term: &Term) -> Term {
    Term::Compound(Operator::Optional, vec![term.clone()])
}

impl Lowering<'_> {
    pub(super) fn declare_spacing(&mut self, level: Level, written: &ast::Production, origin: Origin, piece: &Term) {
        let error = |message: &str| Diagnostic::error(Kind::Unsupported, message).label(written.span, "");
        if level == Level::Lexical {
            let error = error("a lexical production has no layout for `LAYOUT =` to replace");
            return self
                .diagnostics
                .push(error.help("move the production to context-free syntax, or drop the attribute"));
        }
        if !self.has_layout(Level::ContextFree) {
            let error = error("a lexer cannot tell which layout applies, so `LAYOUT =` needs a scannerless parser");
            return self.diagnostics.push(error.help("parse without the lexer"));
        }
        self.span = Some(written.span);
        let gap = self.gap(piece);
        self.span = None;
        if self.grammar.origins[origin].gap.replace(gap).is_some() {
            self.diagnostics.push(error("this production is given two layouts").help("keep one `LAYOUT =`"));
        }
    }

    fn gap(&mut self, piece: &Term) -> SymbolId {
        if *piece == Term::Layout {
            return self.optional_layout();
        }
        let term = optional(piece);
        let mut known = self.grammar.syntax.other_layouts.iter();
        if let Some(&gap) = known.find(|&&gap| self.grammar.symbols[gap].term == term) {
            return gap;
        }
        let one = self.symbol(Level::ContextFree, piece);
        let several = Term::Compound(Operator::PLUS, vec![piece.clone()]);
        let several = self.new_symbol(Level::ContextFree, several, SymbolKind::Layout);
        self.add(several, vec![one], Shape::ListStart);
        self.add(several, vec![several, one], Shape::ListMore);
        let gap = self.new_symbol(Level::ContextFree, term, SymbolKind::Layout);
        self.add(gap, Vec::new(), Shape::None);
        self.add(gap, vec![several], Shape::Some);
        self.grammar.syntax.other_layouts.push(gap);
        gap
    }

    pub(super) fn restrict_gaps(&mut self) {
        let (syntax, sources) = (&mut self.grammar.syntax, &self.grammar.symbols);
        for &gap in &syntax.other_layouts {
            if let Some(&option) = self.symbols.get(&(Level::ContextFree, sources[gap].term.clone())) {
                syntax.symbols[gap].restrictions = syntax.symbols[option].restrictions.clone();
            }
        }
    }
}
