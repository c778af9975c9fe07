//! Runs one parse on whichever engine the tables are for.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::RefCell;

use spinney_tables::{Lexicon, Syntax};

use super::hindsight::Hindsight;
use super::recovered::Recovered;
use super::settings::{Orders, Settings};
use crate::constraints::Notes;
use crate::error::{Error, Failure, Lines, Memo, Stop, SyntaxError};
use crate::forest::Forest;
use crate::forest::graph::Graph;
use crate::limits::Budget;
use crate::lr::{Context, Engine, Keep, Setup};
use crate::misuse::{self, RecordCheck};
use crate::sorting;
use crate::tokens::{Source, Token, Window};
use crate::tree::Tree;

/// Wording them takes time, and that has run out.
const MOST_ERRORS_BEFORE_LIMIT: usize = 500;

pub(super) struct Job<'settings, 'input> {
    pub settings: &'settings Settings,
    pub text: &'input str,
    pub budget: Budget,
    pub tokens: Option<Window>,
}

impl<'settings, 'input> Job<'settings, 'input> {
    pub fn new(settings: &'settings Settings, text: &'input str) -> Result<Self, Error> {
        settings.limits.admit(text)?;
        let budget = settings.limits.start();
        budget.check(0)?;
        let tokens = match settings.core.syntax.lexicon {
            Lexicon::Characters => None,
            Lexicon::LongestMatch { .. } | Lexicon::Modes => Some(settings.core.tokenize(text, &budget)?),
            Lexicon::External => return Err(Error::usage("this grammar takes tokens from your own lexer, not text")),
        };
        Ok(Self { settings, text, budget, tokens })
    }

    pub fn with_tokens(
        settings: &'settings Settings,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Self, Error> {
        let mut window = settings.window(text)?;
        tokens.into_iter().try_for_each(|token| window.push(token, text))?;
        window.complete = true;
        Ok(Self { settings, text, budget: settings.limits.start(), tokens: Some(window) })
    }

    pub fn tree<S>(&self, engine: &mut Engine, keep: Keep) -> Result<Tree<'input, S>, Error> {
        self.bare_tree(engine, keep).map(|tree| self.with_untaken_text(tree))
    }

    /// Adds what only a lexer with modes knows.
    fn with_untaken_text<S>(&self, mut tree: Tree<'input, S>) -> Tree<'input, S> {
        if let Some(window) = &self.tokens {
            tree.note_hidden(&window.hidden);
            window.rest.into_iter().for_each(|start| tree.give_rest_to_end(start));
        }
        tree
    }

    fn bare_tree<S>(&self, engine: &mut Engine, keep: Keep) -> Result<Tree<'input, S>, Error> {
        let core = &self.settings.core;
        let by_forest = || {
            let forest = self.forest(Orders::Count)?;
            if keep == Keep::None { Ok(forest.first()) } else { forest.to_tree() }
        };
        if core.programs.is_empty() {
            return by_forest();
        }
        // A misuse in any reading refuses the text, and only a forest has them all.
        let has_misuses = !core.syntax.misuses.is_empty();
        let noticed = if has_misuses { Keep::Smallest } else { keep };
        match self.on_programs(engine, noticed, |engine, setup| self.run(engine, setup)) {
            Ok(()) if has_misuses && !engine.ambiguities().is_empty() => by_forest(),
            Ok(()) => self.settings.finish(engine, self.text),
            Err(error @ Error::Syntax(_)) if self.settings.dead_ends => {
                Err(self.forest::<S>(Orders::Count).err().unwrap_or(error))
            }
            Err(error) => Err(error),
        }
    }

    pub fn forest<S>(&self, orders: Orders) -> Result<Forest<'input, S>, Error> {
        let (syntax, graph, top) = self.readings(orders)?;
        match misuse::first_in_forest(&syntax, &graph, top) {
            Some(offence) => Err(offence.into_error(&syntax, &mut Lines::new(self.text))),
            None => Ok(Forest::new(syntax, self.text, graph, top, self.settings.limits.clone())),
        }
    }

    /// If it meets a limit, the first errors that it had found go to `before_limit`.
    pub fn recover<S>(&self, before_limit: Option<&mut Vec<Error>>) -> Result<Recovered<'input, S>, Error> {
        let Settings { core, synchronizers, .. } = self.settings;
        if core.programs.is_empty() {
            return Err(Error::usage("the GLL engine does not recover from errors; use the LR engine"));
        }
        let mut engine = Engine::default();
        let mut failures = Vec::new();
        let result = self.on_programs(&mut engine, Keep::All, |engine, setup| {
            let terminals = setup.program.machine.automaton.terminals.pairs();
            let named = terminals.filter(|(_, terminal)| terminal.symbol.is_some_and(|s| synchronizers.contains(&s)));
            let named: Vec<u32> = named.map(|(id, _)| id.0).collect();
            failures.clear();
            engine.parse_recovering(setup, self.source(), &named, &mut failures)
        });
        if let (Err(Error::Limit(_)), Some(errors)) = (&result, before_limit) {
            errors.extend(self.worded(failures.drain(..).take(MOST_ERRORS_BEFORE_LIMIT)));
        }
        result?;
        let mut lines = Lines::new(self.text);
        let mut errors: Vec<Error> =
            engine.ambiguities().drain(..).map(|error| error.located(&mut lines).into()).collect();
        errors.extend(self.worded(failures.into_iter()));
        errors.extend(core.misuses(&mut RecordCheck::default(), engine.records(), 0, self.text));
        sorting::sort_by_key(&mut errors, Error::position);
        let mut tree = self.with_untaken_text(self.settings.take_tree(&mut engine, self.text)?);
        tree.data.caches.may_have_repairs = !errors.is_empty();
        Ok(Recovered { tree, errors })
    }

    fn worded(&self, failures: impl Iterator<Item = Failure>) -> impl Iterator<Item = Error> {
        let mut lines = Lines::new(self.text);
        let mut memo = Memo::default();
        failures.map(move |failure| SyntaxError::new(&self.settings.core.syntax, failure, &mut lines, &mut memo).into())
    }

    #[cfg(feature = "observe")]
    pub fn observe(&self, forest: bool, observer: &crate::internal::Observer<'_>) -> Result<(), Error> {
        if self.settings.core.programs.is_empty() {
            return Err(Error::usage("only the LR engine can be watched"));
        }
        self.on_programs(&mut Engine::default(), Keep::None, |engine, setup| {
            use crate::lr::Event;
            let offset = |at| self.tokens.as_ref().map_or(at, |window| window.offset_after(at));
            let tell = |event| {
                let event = match event {
                    Event::Fork { state, at, ways } => Event::Fork { state, at: offset(at), ways },
                    Event::Merge { state, at } => Event::Merge { state, at: offset(at) },
                    other => other,
                };
                observer(setup.context.syntax, &setup.program.machine.automaton, event);
            };
            let setup = Setup { context: Context { observer: Some(&tell), ..setup.context }, ..*setup };
            if forest { engine.parse_forest(&setup, self.source()).map(drop) } else { self.run(engine, &setup) }
        })
    }

    /// Only finds out whether the text is in the language, and why not.
    pub fn recognize(&self) -> Result<(), Stop> {
        #[cfg(feature = "gll")]
        if let Some(gll) = &self.settings.core.gll {
            return gll.parse(self.settings.entry, self.source(), &self.budget, self.settings.core.compare).map(drop);
        }
        self.on_first_fit(&mut Engine::default(), Keep::None, |engine, setup| self.run(engine, setup))
    }

    /// All readings, their top vertex, and the normal form, which the GLL engine may have added to.
    fn readings(&self, orders: Orders) -> Result<(Arc<Syntax>, Graph, u32), Error> {
        let core = &self.settings.core;
        let compare = core.compare.filter(|_| orders == Orders::Count);
        #[cfg(feature = "gll")]
        if let Some(gll) = &core.gll {
            let result = gll.parse(self.settings.entry, self.source(), &self.budget, compare);
            return result.map_err(|stop| self.explain(stop));
        }
        let parse = |engine: &mut Engine, setup: &Setup<'_>| {
            let context = Context { compare, dead_ends: self.settings.dead_ends, ..setup.context };
            engine.parse_forest(&Setup { context, ..*setup }, self.source())
        };
        let (graph, top) = self.on_programs(&mut Engine::default(), Keep::None, parse)?;
        Ok((core.syntax.clone(), graph, top))
    }

    fn source(&self) -> Source<'_> {
        Source { text: self.text, tokens: self.tokens.as_ref() }
    }

    fn run(&self, engine: &mut Engine, setup: &Setup<'_>) -> Result<(), Stop> {
        engine.records().reserve((self.text.len() + 8).min(1024));
        engine.parse(setup, self.source())
    }

    fn on_programs<T>(
        &self,
        engine: &mut Engine,
        keep: Keep,
        parse: impl FnMut(&mut Engine, &Setup<'_>) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        self.on_first_fit(engine, keep, parse).map_err(|stop| self.explain(stop))
    }

    fn on_first_fit<T>(
        &self,
        engine: &mut Engine,
        keep: Keep,
        mut parse: impl FnMut(&mut Engine, &Setup<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let results = self.settings.core.programs.iter().map(|program| {
            engine.start(program, self.settings.entry, keep);
            let notes = RefCell::new(Notes::new(&self.settings.core.syntax));
            parse(engine, &self.settings.setup(program, &self.budget, self.text, &notes))
        });
        let result = results.into_iter().find(|result| !matches!(result, Err(Stop::Unfit)));
        result.unwrap_or(Err(Stop::Unfit))
    }

    #[cold]
    fn explain(&self, stop: Stop) -> Error {
        let expected = match &stop {
            Stop::Failed(failure) if !self.settings.is_terse => {
                Some(if failure.inside.is_none() { failure.tokens.clone() } else { Vec::new() })
            }
            _ => None,
        };
        let mut error = self.settings.explain(stop, self.text);
        if let (Error::Syntax(error), Some(expected)) = (&mut error, expected) {
            Hindsight::new(self.settings, self.text).improve(error, &expected);
        }
        error
    }
}
