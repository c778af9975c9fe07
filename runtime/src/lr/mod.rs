//! The generalised LR engine. Each layer uses only those before it, and `tests/layers.rs` keeps it so.
//!
//! | Layer | Job | Knows nothing of |
//! |---|---|---|
//! | `machine` | Turns an automaton and its scanners into dense rows, as they are needed | A parse |
//! | `context` | Holds what stays the same during a parse | Its progress |
//! | `scanning` | Finds the terminals that a state can use at a position | Stacks |
//! | `stack` | Shifts and reduces while there is one thing to do | What comes of a fork |
//! | `forks` | Follows several ways until one is left, and hands back to the stack | Repairs |
//! | `recovery` | Repairs errors, so that any text gets a tree | Who asks |
//! | `driver` | Offers one call for each kind of parse | |
//!
//! Take `S -> A "x" "y"`, `S -> B "x" "z"`, `A -> "a"` and `B -> "a"`, and the text `a x z`. The stack shifts `a`, and
//! halts at two reductions. A tier of `forks` reads on to `z`, reduces to `B` on the stack, and hands back. For `a z`,
//! all ways die, and recovery finds that `x` is missing.

mod context;
mod driver;
mod forks;
mod machine;
mod recovery;
mod scanning;
mod stack;

pub(crate) use self::context::Context;
pub use self::context::{Event, Tiers};
pub(crate) use self::driver::{Engine, Program, Setup};
pub(crate) use self::forks::gss::Keep;
pub(crate) use self::scanning::lexer::tokenize;
pub(crate) use self::scanning::modes::{Tokenizer, tokenizer};
