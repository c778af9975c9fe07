//! Checks every index of a normal form that came from outside.

use super::{Cohort, Lexicon, SymbolKind, Syntax};
use crate::fault::{Fault, require};
use crate::ids::Id;

impl Syntax {
    #[inline]
    pub(crate) fn validate(&mut self) -> Result<(), Fault> {
        self.validate_grammar()?;
        require(self.lexer.is_some() == (self.lexicon == Lexicon::Modes), "the lexer")?;
        let Some(mut lexer) = self.lexer.take() else { return Ok(()) };
        lexer.validate(self)?;
        self.lexer = Some(lexer);
        Ok(())
    }

    #[inline]
    fn validate_grammar(&self) -> Result<(), Fault> {
        let known = |symbol| self.symbols.has(symbol);
        require(!self.filters.is_empty(), "the filters")?;
        require(!self.entries.is_empty() && self.entries.iter().all(|entry| known(entry.symbol)), "an entry")?;
        let mut taken = self.symbols.parallel(false);
        let is_new_token = |symbol| known(symbol) && !core::mem::replace(&mut taken[symbol], true);
        require(self.tokens.iter().copied().chain(self.layouts()).all(is_new_token), "a token")?;
        require(self.templates.iter().all(|template| known(template.pattern)), "a template")?;
        require([self.margin.restart, self.margin.joiner].iter().flatten().all(u8::is_ascii), "the margin")?;
        for production in self.productions.iter() {
            require(
                known(production.result)
                    && production.symbols.iter().chain(&production.veto).all(|&symbol| known(symbol))
                    && production.filters.iter().all(|&filter| self.filters.has(filter))
                    && production.cohort <= Cohort::LAST
                    && production.place.is_none_or(|(file, _)| (file as usize) < self.files.len()),
                "a production",
            )?;
        }
        for (id, symbol) in self.symbols.pairs() {
            let owned = |&production| self.productions.has(production) && self.productions[production].result == id;
            require(symbol.productions.iter().all(owned), "a symbol")?;
            require(symbol.productions.is_sorted_by(|a, b| a < b), "a symbol")?;
            if let SymbolKind::Class(class) = &symbol.kind {
                require(class.ranges().iter().all(|(low, high)| low <= high), "a character class")?;
            }
            if let Some(application) = &symbol.application {
                // Arguments come first, so substitution ends.
                let earlier = application.arguments.iter().all(|argument| argument.index() < id.index());
                require(self.templates.has(application.template) && earlier, "an application")?;
            }
        }
        Ok(())
    }
}
