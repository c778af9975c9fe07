//! The two services of `spinney lsp`: one for `grammars`, and one for the `language` of a grammar.

pub mod grammars;
pub mod language;
mod lints;
mod stamps;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a mutex guards here is only ever a cache or a count, so it is as good after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
