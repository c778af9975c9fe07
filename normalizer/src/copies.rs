//! What the passes after `lower` add to a grammar: copies of symbols, and helpers.

use spinney_front::ast::{Level, Term};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{CharClass, Production, ProductionId, Shape, Symbol, SymbolId, SymbolKind};

use crate::{Declaration, Grammar, SymbolSource};

impl Grammar {
    /// A copy that has no productions yet.
    pub(crate) fn add_bare_copy(&mut self, symbol: SymbolId) -> SymbolId {
        self.symbols.push(self.symbols[symbol].clone());
        self.syntax.symbols.push(Symbol { productions: Vec::new(), ..self.syntax.symbols[symbol].clone() })
    }

    pub(crate) fn add_copy(&mut self, symbol: SymbolId) -> SymbolId {
        let result = self.add_bare_copy(symbol);
        for id in self.syntax.symbols[symbol].productions.clone() {
            self.syntax.add_production(Production { result, ..self.syntax.productions[id].clone() });
        }
        result
    }

    /// A part of a token, which no tree shows. Its name is put in brackets: `<Number up to 0>`.
    pub(crate) fn add_helper(&mut self, name: &str, kind: SymbolKind) -> SymbolId {
        self.add_symbol(Term::Word(format!("<{name}>")), kind)
    }

    pub(crate) fn add_class(&mut self, class: CharClass) -> SymbolId {
        self.add_symbol(Term::Class(class.clone()), SymbolKind::Class(class))
    }

    pub(crate) fn add_symbol(&mut self, term: Term, kind: SymbolKind) -> SymbolId {
        let id = self.syntax.symbols.push(Symbol::new(&term.to_string(), kind));
        self.symbols.push(SymbolSource { level: Level::Kernel, term, span: None, original: id })
    }

    /// A production that nobody has written.
    pub fn add_production(&mut self, result: SymbolId, symbols: Vec<SymbolId>, shape: Shape) -> ProductionId {
        let origin = self.origins.push(Declaration::default());
        self.syntax.add_production(Production::new(result, symbols, shape, origin))
    }

    /// Fails for a symbol that is still to get its productions. `feature` is what needs the copy.
    pub(crate) fn require_expanded(&self, symbol: SymbolId, feature: &str) -> Result<(), Diagnostic> {
        let own = &self.syntax.symbols[symbol];
        if !own.is_pending() {
            return Ok(());
        }
        Err(Diagnostic::error(Kind::Unsupported, format!("`{feature}` cannot reach into `{}`", own.name))
            .label(self.symbols[symbol].span, "its instances are made during the parse, since there are too many")
            .help(format!("give the parameterised nonterminals few instances, or use this one without `{feature}`")))
    }
}
