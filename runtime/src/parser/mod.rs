//! The parser that users hold.

mod hindsight;
mod job;
mod push;
mod recovered;
mod session;
mod settings;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use spinney_tables::Tables;

use spinney_tables::{Matcher, Strictness, SymbolId};

use self::job::Job;
pub use self::push::{Event, EventParser, PushParser};
pub use self::recovered::Recovered;
pub use self::session::Session;
use self::settings::{Core, Orders, Settings};
use crate::error::{Error, TableError};
use crate::forest::Forest;
use crate::limits::Limits;
use crate::lr::{Engine, Keep};
use crate::tokens::{Lexed, Token, TokenKind, Window};
use crate::tree::Tree;
use crate::tree::typed::Untyped;

/// A parser for one grammar and start symbol.
///
/// It is `Send + Sync`, and clones share its tables. Generated code returns one whose trees have a typed root; `S`
/// names that type.
///
/// ```no_run
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let parser = spinney::Parser::from_bytes(&std::fs::read("calc.tbl")?)?;
/// println!("{}", parser.parse("1 + 2")?);
/// # Ok(()) }
/// ```
pub struct Parser<S = Untyped> {
    settings: Settings,
    start: PhantomData<fn() -> S>,
}

impl Parser {
    /// Loads tables that `spinney compile` or `spinney-build` made.
    ///
    /// # Errors
    /// The bytes are not a table, or it is truncated, altered or from a newer release.
    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, TableError> {
        Self::from_tables(Tables::from_bytes(bytes).map_err(TableError::new)?)
    }

    /// Internal. The tables must be valid.
    #[doc(hidden)]
    #[inline]
    pub fn from_tables(tables: Tables) -> Result<Self, TableError> {
        Core::extended(tables).map(Self::new)
    }

    /// The same for tables that have neither orders nor a lexer with modes. It links no code for those.
    pub(crate) fn from_plain_tables(tables: Tables) -> Result<Self, TableError> {
        Core::new(tables).map(Self::new)
    }

    fn new(core: Core) -> Self {
        let settings = Settings {
            orders_in_forests: Orders::of(&core.syntax),
            core: Arc::new(core),
            entry: 0,
            limits: Limits::new(),
            dead_ends: false,
            is_terse: false,
            synchronizers: Vec::new(),
            tiers: crate::lr::Tiers::ALL,
        };
        Self { settings, start: PhantomData }
    }
}

impl<S> Parser<S> {
    /// Parses a text that has exactly one reading.
    ///
    /// # Errors
    /// A syntax error, an ambiguity or a limit; or the grammar takes tokens from your own lexer.
    pub fn parse<'input>(&self, text: &'input str) -> Result<Tree<'input, S>, Error> {
        Job::new(&self.settings, text)?.tree(&mut Engine::default(), Keep::Smallest)
    }

    /// Parses a text, taking the first reading wherever there are several.
    ///
    /// # Errors
    /// As for [`Parser::parse`], but never an ambiguity.
    pub fn parse_first<'input>(&self, text: &'input str) -> Result<Tree<'input, S>, Error> {
        Job::new(&self.settings, text)?.tree(&mut Engine::default(), Keep::None)
    }

    /// Finds all the readings of a text. Where there is only one, this is several times slower than [`Parser::parse`].
    ///
    /// In ANTLR a text has one reading. In ABNF it may have several, of which [`Parser::parse`] takes the first.
    ///
    /// # Errors
    /// As for [`Parser::parse`], but never an ambiguity.
    pub fn parse_forest<'input>(&self, text: &'input str) -> Result<Forest<'input, S>, Error> {
        Job::new(&self.settings, text)?.forest(self.settings.orders_in_forests)
    }

    /// Parses any text, repairing its errors by skipping text and making up tokens.
    ///
    /// # Errors
    /// A limit; or the parser uses the GLL engine, which does not recover; or the grammar has no sentence at all.
    pub fn parse_recovering<'input>(&self, text: &'input str) -> Result<Recovered<'input, S>, Error> {
        Job::new(&self.settings, text)?.recover(None)
    }

    /// Internal. The same, but if it meets a limit, the first errors that it had found go to `errors`.
    #[doc(hidden)]
    pub fn parse_recovering_partly<'input>(
        &self,
        text: &'input str,
        errors: &mut Vec<Error>,
    ) -> Result<Recovered<'input, S>, Error> {
        Job::new(&self.settings, text)?.recover(Some(errors))
    }

    /// Like [`Parser::parse`], with tokens from your own lexer. Their spans point into `text`, which may be empty.
    ///
    /// # Errors
    /// A syntax error, an ambiguity or a limit; or the grammar is scannerless, or the spans are out of order.
    pub fn parse_tokens<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Tree<'input, S>, Error> {
        push::parse_all(&self.settings, text, tokens.into_iter())
    }

    /// Like [`Parser::parse_forest`], with tokens from your own lexer.
    ///
    /// # Errors
    /// As for [`Parser::parse_tokens`], but never an ambiguity.
    pub fn parse_tokens_forest<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Forest<'input, S>, Error> {
        Job::with_tokens(&self.settings, text, tokens)?.forest(self.settings.orders_in_forests)
    }

    /// Like [`Parser::parse_recovering`], with tokens from your own lexer.
    ///
    /// # Errors
    /// As for [`Parser::parse_recovering`]; or the grammar is scannerless, or the spans are out of order.
    pub fn parse_tokens_recovering<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Recovered<'input, S>, Error> {
        Job::with_tokens(&self.settings, text, tokens)?.recover(None)
    }

    /// Starts a parse that you feed tokens, and that builds a tree. Their spans point into `text`, which may be empty.
    ///
    /// # Errors
    /// The grammar is scannerless, or the text is over the input limit.
    pub fn push_parser<'input>(&self, text: &'input str) -> Result<PushParser<'input, S>, Error> {
        PushParser::new(&self.settings, text)
    }

    /// Starts a parse that you feed tokens, and that keeps nothing but its stack.
    ///
    /// # Errors
    /// The grammar is scannerless.
    pub fn event_parser(&self) -> Result<EventParser, Error> {
        EventParser::new(&self.settings)
    }

    /// Sets the bounds on each parse.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Makes the LR engine's syntax errors list the last places where other readings were given up.
    ///
    /// A text with an error is then parsed twice. Push parsers list none.
    #[must_use]
    pub fn with_dead_ends(mut self) -> Self {
        self.settings.dead_ends = true;
        self
    }

    /// Names the tokens next to which recovery may resume after skipping text: literals by their text, sorts by name.
    ///
    /// # Errors
    /// The grammar has no such token.
    pub fn with_synchronizers<Name: AsRef<str>>(
        mut self,
        names: impl IntoIterator<Item = Name>,
    ) -> Result<Self, Error> {
        let symbols = &self.settings.core.syntax.symbols;
        for name in names {
            let name = name.as_ref();
            let before = self.settings.synchronizers.len();
            let matching = symbols.pairs().filter(|(_, symbol)| symbol.kind.is_leaf() && is_called(symbol, name));
            self.settings.synchronizers.extend(matching.map(|(id, _)| id));
            if self.settings.synchronizers.len() == before {
                return Err(Error::usage(alloc::format!("the grammar has no token `{name}`")));
            }
        }
        Ok(self)
    }

    /// The symbols that [`Parser::with_start`] takes: the start symbols, or with the GLL engine every sort.
    pub fn start_symbols(&self) -> impl Iterator<Item = &str> {
        self.settings.core.syntax.entries.iter().map(|entry| &*entry.name).filter(|name| !name.is_empty())
    }

    /// A parser for one of the [start symbols](Parser::start_symbols).
    ///
    /// # Errors
    /// There is none of that name.
    pub fn with_start(&self, symbol: &str) -> Result<Parser, Error> {
        let entries = &self.settings.core.syntax.entries;
        let entry = entries.iter().position(|entry| !symbol.is_empty() && &*entry.name == symbol);
        entry.map(|entry| self.with_entry(entry)).ok_or_else(|| {
            let known: Vec<&str> = self.start_symbols().take(20).collect();
            Error::usage(alloc::format!(
                "`{symbol}` is no start symbol of these tables, which have {}",
                known.join(", ")
            ))
        })
    }

    /// The kind of a token of a lexer-fed grammar: a sort by its name, or a literal by its text.
    ///
    /// Where a sort and a literal are spelled alike, the literal is found with its quotes.
    pub fn token_kind(&self, name: &str) -> Option<TokenKind> {
        let syntax = &self.settings.core.syntax;
        let tokens = || syntax.tokens.iter().map(|&symbol| &syntax.symbols[symbol]);
        let exact = tokens().position(|symbol| &*symbol.name == name);
        exact.or_else(|| tokens().position(|symbol| is_called(symbol, name))).map(|kind| TokenKind(kind as u32))
    }

    pub(crate) fn with_entry<T>(&self, entry: usize) -> Parser<T> {
        Parser { settings: Settings { entry, ..self.settings.clone() }, start: PhantomData }
    }

    #[cfg(feature = "print")]
    pub(crate) fn entry(&self) -> usize {
        self.settings.entry
    }

    #[cfg(feature = "print")]
    pub(crate) fn limits(&self) -> &Limits {
        &self.settings.limits
    }

    /// Internal. Forgets the type of the root.
    #[doc(hidden)]
    pub fn untyped(&self) -> Parser {
        self.with_entry(self.settings.entry)
    }

    /// Internal. The layouts that can end before a space, if that keeps the LR engine from skipping any. It then parses
    /// them, which is several times slower.
    #[doc(hidden)]
    pub fn slow_gaps(&self) -> Vec<SymbolId> {
        let syntax = self.syntax();
        let is_parsed =
            self.settings.core.programs.first().is_some_and(|own| own.machine.automaton.scanners.gaps.is_empty());
        let is_divisible = |&gap: &SymbolId| {
            let mut matcher = Matcher::new(syntax, " ", Strictness::All);
            Some(gap) != syntax.line_gap() && matcher.ends(gap, 0..1) == Some(&[0, 1])
        };
        syntax.gaps().filter(|_| is_parsed).filter(is_divisible).collect()
    }

    /// Internal. Makes syntax errors quick, for tools that only ask whether there is one.
    #[doc(hidden)]
    #[must_use]
    pub fn terse(mut self) -> Self {
        self.settings.is_terse = true;
        self
    }

    /// Internal. Leaves out of its forests the readings that order puts after another, as [`Parser::parse`] does.
    #[doc(hidden)]
    #[must_use]
    pub fn with_ordered_forests(mut self) -> Self {
        self.settings.orders_in_forests = Orders::Count;
        self
    }

    /// Internal. Runs the grammar's own lexer. None if it is scannerless.
    #[doc(hidden)]
    pub fn lex(&self, text: &str) -> Result<Option<Lexed>, Error> {
        Ok(Job::new(&self.settings, text)?.tokens.map(Window::into_lexed))
    }

    /// Internal. The normal form of the grammar.
    #[doc(hidden)]
    pub fn syntax(&self) -> &spinney_tables::Syntax {
        &self.settings.core.syntax
    }

    /// Internal. Leaves tiers of the LR engine out, so that tests can force the others.
    #[doc(hidden)]
    #[cfg(feature = "observe")]
    #[must_use]
    pub fn with_tiers(mut self, tiers: crate::internal::Tiers) -> Self {
        self.settings.tiers = tiers;
        self
    }

    /// Internal. Parses with the LR engine, telling `observer` what it does; with `forest`, all in the last tier.
    #[doc(hidden)]
    #[cfg(feature = "observe")]
    pub fn observe(&self, text: &str, forest: bool, observer: &crate::internal::Observer<'_>) -> Result<(), Error> {
        Job::new(&self.settings, text)?.observe(forest, observer)
    }
}

fn is_called(symbol: &spinney_tables::Symbol, name: &str) -> bool {
    &*symbol.name == name || symbol.literal_text().is_some_and(|text| text == name)
}

impl<S> Clone for Parser<S> {
    fn clone(&self) -> Self {
        self.with_entry(self.settings.entry)
    }
}

impl<S> fmt::Debug for Parser<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = &*self.settings.core.syntax.entries[self.settings.entry].name;
        f.debug_struct("Parser").field("start", &start).finish_non_exhaustive()
    }
}
