//! The printer. A parsed tree, or an owned syntax tree, goes in; text comes out. `format` leads the one
//! through these steps, and `built` the other.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `term`, `derive` | An owned syntax tree is a derivation, with the brackets that the priorities need |
//! | `source`, `stream`, `lexis` | The tree is tokens with a `joint` between each two, which knows what layout it takes |
//! | `plan` | Each joint has its spaces, its role and its `group`. Layout constraints are line ends and columns |
//! | `verbatim`, `author` | Each joint has the comments and the line ends that the source had there, or is to stay |
//! | `force` | It is known where lines end however much would fit |
//! | `write` | There is a text |
//! | `verify`, `caution` | That text has been parsed, and gives the tree that went in; or else it is made again |
//!
//! The crates for pretty-printing take it that a line can end wherever there is a space, and know no column but the
//! current one. Here the grammar says what layout each joint takes, and constraints name the columns of earlier tokens.

mod author;
mod brackets;
mod built;
mod caution;
mod derive;
mod force;
mod format;
mod group;
mod joint;
mod layout;
mod lexis;
mod plan;
mod refusal;
mod source;
mod stream;
mod term;
mod verbatim;
mod verify;
mod write;

use alloc::sync::Arc;
use core::fmt;

use spinney_tables::{Habits, Style};

pub use self::term::Term;
pub use self::verify::PrintError;
use crate::error::Error;
use crate::limits::Limits;
use crate::parser::Parser;

/// Prints the texts and the owned syntax trees of one grammar, as its templates say.
///
/// Generated code has a function `printer()` once the feature `print` is on. A printer is cheap to clone.
///
/// ```
/// let printer = spinney_grammars::calc::printer();
/// assert_eq!(printer.format("max( 1,2 )*(-x)")?, "max(1, 2) * (-x)\n");
/// # Ok::<(), spinney::Error>(())
/// ```
#[derive(Clone)]
pub struct Printer {
    parser: Parser,
    style: Arc<Style>,
    /// Those of the style, but for what the user has set.
    habits: Habits,
}

impl Printer {
    /// Internal. The style must be that of the parser's grammar.
    #[doc(hidden)]
    pub fn new(parser: Parser, style: Style) -> Self {
        Self { parser, habits: style.habits, style: Arc::new(style) }
    }

    /// Sets the width to which long lines are filled, in characters. The default is the grammar's, or else 100.
    #[must_use]
    pub fn with_width(mut self, width: usize) -> Self {
        self.habits.width = width.min(Habits::UNBOUNDED as usize) as u32;
        self
    }

    /// Sets the columns of one step of indentation, from 1 to 64. The default is the grammar's.
    #[must_use]
    pub fn with_indent(mut self, columns: usize) -> Self {
        self.habits.indent = columns.clamp(1, 64) as u32;
        self
    }

    /// Sets whether a step of indentation is a tab. What lines up with a token has spaces after its tabs.
    #[must_use]
    pub fn with_tabs(mut self, has_tabs: bool) -> Self {
        self.habits.has_tabs = has_tabs;
        self
    }

    /// Sets the bounds on each parse that it makes, and on the length of its output.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.parser = self.parser.with_limits(limits);
        self
    }

    /// A printer that formats texts of another [start symbol](Parser::start_symbols).
    ///
    /// # Errors
    /// There is none of that name.
    pub fn with_start(&self, symbol: &str) -> Result<Self, Error> {
        Ok(Self { parser: self.parser.with_start(symbol)?, ..self.clone() })
    }
}

impl fmt::Debug for Printer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Printer")
            .field("parser", &self.parser)
            .field("width", &self.habits.width)
            .finish_non_exhaustive()
    }
}
