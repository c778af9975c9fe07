//! Parsers that are fed tokens.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use spinney_tables::{SymbolKind, Syntax};

use super::job::Job;
use super::settings::Settings;
use crate::constraints::Notes;
use crate::error::{Error, Stop};
use crate::limits::Budget;
use crate::lr::{Engine, Keep};
use crate::misuse::RecordCheck;
use crate::tokens::{Source, Token, TokenKind, Window};
use crate::tree::records::{Content, Record};
use crate::tree::typed::Untyped;
use crate::tree::{Production, Tree};

/// A step of the one reading that is alive. While there are several, steps are held back.
///
/// The events are the tree in postorder: a reduction follows its [children](Production::arity). A list grows by one
/// reduction for each item, whose first child is the list so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event<'grammar> {
    /// A token was read.
    #[non_exhaustive]
    Shift {
        /// Which of its kinds it turned out to be.
        kind: TokenKind,
        /// Its span.
        span: Range<usize>,
    },
    /// A phrase is complete.
    #[non_exhaustive]
    Reduce {
        /// Its production.
        production: Production<'grammar>,
    },
}

/// A parse in progress that takes one token at a time, and builds a tree. See
/// [`Parser::push_parser`](super::Parser::push_parser).
///
/// The GLL engine holds all events back until the end.
pub struct PushParser<'input, S = Untyped> {
    feed: Feed<'input>,
    start: PhantomData<fn() -> S>,
}

impl<'input, S> PushParser<'input, S> {
    pub(super) fn new(settings: &Settings, text: &'input str) -> Result<Self, Error> {
        Ok(Self { feed: Feed::new(settings, text)?, start: PhantomData })
    }

    /// Reads a token, and reports the steps that have become certain.
    ///
    /// # Errors
    /// The first syntax error, ambiguity or limit. Every later call returns it again.
    pub fn feed(&mut self, token: Token, mut on_event: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.feed.step(token, &mut on_event)
    }

    /// Ends the input, reports the last steps, and returns the tree.
    ///
    /// # Errors
    /// As for [`PushParser::feed`].
    pub fn finish(self, mut on_event: impl FnMut(Event<'_>)) -> Result<Tree<'input, S>, Error> {
        self.feed.finish(&mut on_event)
    }
}

/// A parse in progress that takes one token at a time, and builds nothing. See
/// [`Parser::event_parser`](super::Parser::event_parser).
///
/// With the LR engine it needs memory only for the nesting of the input and for readings that still compete,
/// unless the grammar has layout constraints.
pub struct EventParser {
    feed: Feed<'static>,
}

impl EventParser {
    pub(super) fn new(settings: &Settings) -> Result<Self, Error> {
        Ok(Self { feed: Feed::new(settings, "")? })
    }

    /// Reads a token, and reports the steps that have become certain.
    ///
    /// # Errors
    /// The first syntax error, ambiguity or limit. Every later call returns it again.
    pub fn feed(&mut self, token: Token, mut on_event: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.feed.step(token, &mut on_event)?;
        // Layout constraints measure what has been read.
        if !self.feed.settings.core.programs.iter().any(|program| program.machine.needs.any) {
            self.feed.engine.records().clear();
            self.feed.reported = 0;
        }
        Ok(())
    }

    /// Ends the input, and reports the last steps.
    ///
    /// # Errors
    /// As for [`EventParser::feed`].
    pub fn finish(self, mut on_event: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.feed.finish::<Untyped>(&mut on_event).map(drop)
    }
}

impl<S> fmt::Debug for PushParser<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PushParser").field("tokens", &self.feed.window.end()).finish_non_exhaustive()
    }
}

impl fmt::Debug for EventParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EventParser").field("tokens", &self.feed.window.end()).finish_non_exhaustive()
    }
}

/// Parses an iterator's tokens a batch at a time, so that they need not all be in memory.
pub(super) fn parse_all<'input, S>(
    settings: &Settings,
    text: &'input str,
    tokens: impl Iterator<Item = Token>,
) -> Result<Tree<'input, S>, Error> {
    const BATCH: u32 = 512;
    if settings.dead_ends || settings.core.programs.is_empty() {
        return Job::with_tokens(settings, text, tokens)?.tree(&mut Engine::default(), Keep::Smallest);
    }
    let mut feed = Feed::new(settings, text)?;
    for token in tokens {
        feed.window.push(token, text)?;
        if feed.window.end().is_multiple_of(BATCH) {
            feed.advance()?;
        }
    }
    feed.window.complete = true;
    feed.advance()?;
    settings.finish(&mut feed.engine, text)
}

struct Feed<'input> {
    settings: Settings,
    text: &'input str,
    budget: Budget,
    window: Window,
    engine: Engine,
    notes: Notes,
    /// The number of records whose events have been reported.
    reported: usize,
    check: RecordCheck,
    /// For each symbol that is a token, its kind.
    kinds: Vec<TokenKind>,
    failed: Option<Error>,
}

impl<'input> Feed<'input> {
    fn new(settings: &Settings, text: &'input str) -> Result<Self, Error> {
        let window = settings.window(text)?;
        let budget = settings.limits.start();
        let mut engine = Engine::default();
        if let Some(program) = settings.core.programs.first() {
            engine.start(program, settings.entry, Keep::Smallest);
        }
        let syntax = &settings.core.syntax;
        let mut kinds = alloc::vec![TokenKind(0); syntax.symbols.len()];
        syntax.tokens.iter().zip(0..).for_each(|(symbol, kind)| kinds[symbol.0 as usize] = TokenKind(kind));
        Ok(Self {
            settings: settings.clone(),
            text,
            budget,
            window,
            engine,
            notes: Notes::new(&settings.core.syntax),
            reported: 0,
            check: RecordCheck::default(),
            kinds,
            failed: None,
        })
    }

    /// Parses the tokens in the window.
    fn advance(&mut self) -> Result<(), Error> {
        let Some(program) = self.settings.core.programs.first() else { return Ok(()) };
        // Tokens that are only shifted never make the engine look at its limits.
        if self.window.end().is_multiple_of(512) {
            self.budget.check(0)?;
        }
        let notes = RefCell::new(core::mem::take(&mut self.notes));
        let setup = self.settings.setup(program, &self.budget, self.text, &notes);
        let result = self.engine.feed(&setup, Source { text: self.text, tokens: Some(&self.window) });
        self.notes = notes.into_inner();
        match result {
            Ok(()) | Err(Stop::Starved) => self.window.release(self.engine.settled()),
            Err(stop) => return Err(self.settings.explain(stop, self.text)),
        }
        Ok(())
    }

    fn advance_and_check(&mut self) -> Result<(), Error> {
        self.advance()?;
        self.settings.check(&mut self.engine, &mut self.check, self.reported, self.text)
    }

    fn step(&mut self, token: Token, on_event: &mut dyn FnMut(Event<'_>)) -> Result<(), Error> {
        if self.failed.is_none() {
            self.failed = self.window.push(token, self.text).and_then(|()| self.advance_and_check()).err();
        }
        self.failed.clone().map_or(Ok(()), Err)?;
        let records = self.engine.records();
        report(&self.settings.core.syntax, &self.kinds, records.get(self.reported..).unwrap_or_default(), on_event);
        self.reported = records.len();
        Ok(())
    }

    fn finish<S>(mut self, on_event: &mut dyn FnMut(Event<'_>)) -> Result<Tree<'input, S>, Error> {
        self.failed.take().map_or(Ok(()), Err)?;
        self.window.complete = true;
        let tree: Tree<'input, S> = if self.settings.core.programs.is_empty() {
            let job = Job { settings: &self.settings, text: self.text, budget: self.budget, tokens: Some(self.window) };
            job.tree(&mut self.engine, Keep::Smallest)?
        } else {
            self.advance_and_check()?;
            self.settings.take_tree(&mut self.engine, self.text)?
        };
        report(&tree.data.syntax, &self.kinds, tree.data.records.get(self.reported..).unwrap_or_default(), on_event);
        Ok(tree)
    }
}

fn report(syntax: &Syntax, kinds: &[TokenKind], records: &[Record], on_event: &mut dyn FnMut(Event<'_>)) {
    for record in records {
        match record.content() {
            Content::Leaf(symbol) => {
                let kind = kinds.get(symbol.0 as usize).copied().unwrap_or(TokenKind(0));
                on_event(Event::Shift { kind, span: record.from as usize..record.end as usize });
            }
            Content::Node(id) if syntax.symbols[syntax.productions[id].result].kind != SymbolKind::Start => {
                on_event(Event::Reduce { production: Production::new(syntax, id) });
            }
            Content::Node(_) | Content::Skipped => {}
        }
    }
}
