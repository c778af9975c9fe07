//! Finds and rewrites code by patterns in its own syntax, for any language that has a Spinney parser.
//!
//! ```
//! use spinney_grammars::python314 as python;
//! use spinney_search::Language;
//!
//! let language = Language::new(python::parser());
//! let pattern = language.pattern("len($A)")?;
//!
//! let tree = python::parse("n = len(a or b) * 2\n")?;
//! let found = &pattern.find(&tree)?[0];
//! let or: python::exp::Or = found.hole("A").unwrap().cast().unwrap();
//! assert_eq!(or.left().text(), "a");
//!
//! let rewritten = pattern.replace_with("$A + 1")?.apply(tree.text())?;
//! assert_eq!(rewritten.text(), "n = ((a or b) + 1) * 2\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//! - `rules`: `Rules`, which reads files of rules in TOML.

// | Module | Job |
// |---|---|
// | `facts` | What the grammar's productions are to a search: brackets, lists, separators |
// | `outline` | A tree as tokens and phrases. Texts, patterns and results all become one |
// | `read` | The text of a pattern to its trees |
// | `find` | Those to programs, and the programs over the outline of a text |
// | `rewrite` | Matches to a new text |

mod error;
mod explain;
mod facts;
mod find;
mod found;
mod language;
mod outline;
mod pattern;
mod read;
mod rewrite;
#[cfg(feature = "rules")]
mod rules;

pub use self::error::{Error, PatternError};
pub use self::found::{Fragment, Match};
pub use self::language::Language;
pub use self::pattern::Pattern;
pub use self::rewrite::{LeftAlone, Rewrite, Rewritten};
#[cfg(feature = "rules")]
pub use self::rules::{Finding, Outcome, Rule, Rules};
