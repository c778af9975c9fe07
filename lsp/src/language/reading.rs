//! What a parser makes of a text. A document keeps that, so each of its versions is parsed once.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use self_cell::self_cell;
use spinney::{Error, Limit, Parser, Tree};

use super::Language;
use crate::fault::lock;

type MaybeTree<'text> = Option<Tree<'text>>;

self_cell!(
    struct Parsed {
        owner: String,
        #[covariant]
        dependent: MaybeTree,
    }
);

pub(crate) struct Reading {
    parsed: Parsed,
    pub errors: Vec<Error>,
}

impl Reading {
    pub fn new(language: &Language, text: &str, cancel: &Arc<AtomicBool>) -> Self {
        let parser = language.parser.clone().with_limits(language.limits(cancel));
        let mut errors = Vec::new();
        let parsed = Parsed::new(text.to_owned(), |text| parse(&parser, text, &mut errors));
        Self { parsed, errors }
    }

    /// None past a limit. Without recovery, a text with an error has none either.
    pub fn tree(&self) -> Option<&Tree<'_>> {
        self.parsed.borrow_dependent().as_ref()
    }

    fn was_cancelled(&self) -> bool {
        matches!(self.errors.last(), Some(Error::Limit(error)) if error.limit() == Limit::Cancelled)
    }
}

fn parse<'text>(parser: &Parser, text: &'text str, errors: &mut Vec<Error>) -> MaybeTree<'text> {
    let outcome = match parser.parse_recovering_partly(text, errors) {
        Ok(recovered) => {
            let (tree, all) = recovered.into_parts();
            *errors = all;
            Ok(tree)
        }
        // The GLL engine does not recover.
        Err(Error::Usage(_)) => parser.parse(text).or_else(|error| match error {
            Error::Ambiguity(_) => {
                errors.push(error);
                parser.parse_first(text)
            }
            _ => Err(error),
        }),
        Err(error) => Err(error),
    };
    outcome.map_err(|error| errors.push(error)).ok()
}

/// The reading of one document, and the language that made it.
#[derive(Default)]
pub(crate) struct Memo(Mutex<Option<(Arc<Language>, Arc<Reading>)>>);

impl Memo {
    /// Whoever asks while the text is being parsed waits for that.
    pub fn get(&self, language: &Arc<Language>, text: &str, cancel: &Arc<AtomicBool>) -> Arc<Reading> {
        let mut last = lock(&self.0);
        if let Some((_, reading)) = last.as_ref().filter(|(own, _)| Arc::ptr_eq(own, language)) {
            return reading.clone();
        }
        let reading = Arc::new(Reading::new(language, text, cancel));
        if !reading.was_cancelled() {
            *last = Some((language.clone(), reading.clone()));
        }
        reading
    }
}

impl fmt::Debug for Memo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memo").finish_non_exhaustive()
    }
}
