//! A language, made ready for patterns.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use spinney::Parser;
use spinney_tables::Syntax;

use crate::error::{Error, PatternError};
use crate::facts::Facts;
use crate::pattern::Pattern;
use crate::read::PatternGrammar;

/// Reads the patterns of one language. Making it takes some milliseconds, and clones are cheap.
#[derive(Clone)]
pub struct Language(Arc<Parts>);

struct Parts {
    parser: Parser,
    patterns: PatternGrammar,
    /// Of the grammar of patterns, which starts with all that the language has.
    facts: Facts,
}

impl Language {
    /// The language of a parser that reads text. Rewritten texts are checked by this parser, within its limits.
    pub fn new<S>(parser: Parser<S>) -> Self {
        let patterns = PatternGrammar::new(parser.syntax());
        let facts = Facts::new(patterns.syntax());
        Self(Arc::new(Parts { parser: parser.untyped(), patterns, facts }))
    }

    /// Reads a pattern, as whatever sorts it can be.
    ///
    /// # Errors
    /// It is no text of the language, or one of its holes is wrong.
    pub fn pattern(&self, text: &str) -> Result<Pattern, PatternError> {
        Pattern::new(self, text)
    }

    /// Its parser.
    pub fn parser(&self) -> &Parser {
        &self.0.parser
    }

    pub(crate) fn patterns(&self) -> &PatternGrammar {
        &self.0.patterns
    }

    pub(crate) fn facts(&self) -> &Facts {
        &self.0.facts
    }

    /// Those for the normal form of a tree. With the GLL engine, that may have instances of its own.
    pub(crate) fn facts_for(&self, syntax: &Syntax) -> Result<Cow<'_, Facts>, Error> {
        let own = self.0.parser.syntax();
        let starts_alike = || own.symbols.iter().zip(syntax.symbols.iter()).all(|(own, other)| own.name == other.name);
        let sizes = |syntax: &Syntax| (syntax.symbols.len(), syntax.productions.len());
        if std::ptr::eq(own, syntax) || sizes(own) == sizes(syntax) && starts_alike() {
            Ok(Cow::Borrowed(self.facts()))
        } else if !own.templates.is_empty() && sizes(own) < sizes(syntax) && starts_alike() {
            Ok(Cow::Owned(Facts::new(syntax)))
        } else {
            Err(Error::OtherLanguage)
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language").field("parser", self.parser()).finish_non_exhaustive()
    }
}
