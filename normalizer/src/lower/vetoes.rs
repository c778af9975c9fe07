//! The symbols that `{-/- A | B}` stands for: a gap and an `A`, or a gap and a `B`.

use spinney_front::ast::{self, Level, Operator, Term};
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{ProductionId, Shape, SymbolKind};

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn declare_veto(&mut self, level: Level, written: &ast::Production, id: ProductionId, tokens: &Term) {
        let error = |message: &str| Diagnostic::error(Kind::Unsupported, message).label(written.span, "");
        if level == Level::Lexical {
            let error = error("`-/-` on a production looks past layout, which lexical syntax does not have");
            return self.diagnostics.push(error.help("restrict the sort under `lexical restrictions`"));
        }
        if !self.has_layout(Level::ContextFree) {
            let error = error("`-/-` on a production needs a scannerless parser");
            return self.diagnostics.push(error.help("parse without the lexer"));
        }
        self.span = Some(written.span);
        let known = self.grammar.syntax.productions[id].veto;
        let veto = known.unwrap_or_else(|| self.new_symbol(Level::Kernel, tokens.clone(), SymbolKind::Alternative));
        self.grammar.syntax.productions[id].veto = Some(veto);
        let sides = match tokens {
            Term::Compound(Operator::Alternative, sides) => &sides[..],
            only => std::slice::from_ref(only),
        };
        for side in sides {
            let symbols = vec![self.optional_layout(), self.symbol(level, side)];
            self.add(veto, symbols, Shape::Choice);
        }
        self.span = None;
    }

    /// To be called once it is known which sorts are lexical.
    pub(super) fn check_vetoes(&mut self) {
        let (syntax, sources) = (&self.grammar.syntax, &self.grammar.symbols);
        for veto in syntax.productions.iter().filter_map(|production| production.veto) {
            let tokens = syntax.productions_of(veto).map(|production| &syntax.symbols[production.symbols[1]]);
            for phrase in tokens.filter(|token| !token.kind.is_leaf()) {
                let error = Diagnostic::error(Kind::Unsupported, format!("`{}` is no token", phrase.name));
                let help = "name literals, classes and lexical sorts after `-/-`, with `|` between them";
                self.diagnostics.push(error.label(sources[veto].span, "so `-/-` cannot look for it").help(help));
            }
        }
    }
}
