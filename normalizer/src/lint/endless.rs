//! Tokens that look for their closer with `~[]*`, and so are read to the end of the input each time.

use spinney_front::{Diagnostic, Kind};
use spinney_tables::{CharClass, Production, Shape, SymbolId, SymbolKind, Syntax};

use super::Linter;

/// The lexical productions in use that have a list of any characters, and something after it.
///
/// What only a reject needs is not among them: that is read no further than what it rejects.
pub fn endless_tokens(syntax: &Syntax) -> Vec<&Production> {
    let mut pending: Vec<SymbolId> =
        syntax.entries.iter().take(1).map(|entry| entry.symbol).chain(syntax.layout).collect();
    let (mut seen, mut found) = (syntax.symbols.parallel(false), Vec::new());
    while let Some(symbol) = pending.pop() {
        if std::mem::replace(&mut seen[symbol], true) {
            continue;
        }
        for production in syntax.productions_of(symbol).filter(|production| !production.reject) {
            pending.extend(&production.symbols);
            let is_written = production.place.is_some() && syntax.symbols[symbol].kind.is_leaf();
            let mut inner = production.symbols.iter().rev().skip(1);
            found.extend((is_written && inner.any(|&own| is_any_text(syntax, own))).then_some(production));
        }
    }
    found
}

fn is_any_text(syntax: &Syntax, list: SymbolId) -> bool {
    let anything = SymbolKind::Class(CharClass::default().complement());
    let is_free = |symbol: SymbolId| syntax.symbols[symbol].restrictions.is_empty();
    let takes_anything = |production: &Production| match production.symbols[..] {
        _ if production.shape != Shape::ListMore => false,
        [plus] => is_any_text(syntax, plus),
        [_, item] => is_free(item) && syntax.symbols[item].kind == anything,
        _ => false,
    };
    is_free(list) && syntax.productions_of(list).any(takes_anything)
}

impl Linter<'_> {
    pub(super) fn check_endless_tokens(&mut self) {
        let (syntax, origins) = (&self.grammar.syntax, &self.grammar.origins);
        let mut endless = endless_tokens(syntax).into_iter();
        let Some(first) = endless.next() else { return };
        let name = &syntax.symbols[first.result].name;
        let message = format!("each `{name}` is read to the end of the input, so many of them take quadratic time");
        let warning = Diagnostic::warning(Kind::EndlessToken, message)
            .label(origins[first.origin].span, "any text can go on here");
        let warning = endless.fold(warning, |warning, other| warning.label(origins[other.origin].span, "and here"));
        self.diagnostics.push(
            warning.help("`...` stops at the first closer, if that is what is meant; see docs/recipes.md#raw-strings"),
        );
    }
}
