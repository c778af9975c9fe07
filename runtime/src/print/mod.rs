//! The printer. A parsed tree, or an owned syntax tree, goes in; text comes out. `format` leads the one
//! through these steps, and `built` the other.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `term`, `derive` | An owned syntax tree is a derivation, with the brackets that the priorities need |
//! | `stream`, `lexis` | The tree is tokens with joints between them. Each joint knows what layout it takes |
//! | `plan`, `spacing` | Each joint has its spaces and its role, from a template or by default |
//! | `demands` | Layout constraints are line ends and columns |
//! | `author` | Each joint has the comments and the line ends that the source had there |
//! | `write`, `fit`, `page` | There is a text |
//! | `verify`, `caution` | That text has been parsed, and gives the tree that went in; or else it is made again |
//!
//! The crates for pretty-printing take it that a line can end wherever there is a space, and know no column but the
//! current one. Here the grammar says what layout each joint takes, and constraints name the columns of earlier tokens.

mod author;
mod brackets;
mod built;
mod caution;
mod demands;
mod derive;
mod fit;
mod format;
mod layout;
mod lexis;
mod page;
mod plan;
mod refusal;
mod spacing;
mod stream;
mod term;
mod verify;
mod write;

use alloc::sync::Arc;
use core::fmt;

use spinney_tables::Style;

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
    width: u32,
}

impl Printer {
    /// Internal. The style must be that of the parser's grammar.
    #[doc(hidden)]
    pub fn new(parser: Parser, style: Style) -> Self {
        Self { parser, style: Arc::new(style), width: 100 }
    }

    /// Sets the width to which long lines are filled, in characters. The default is 100.
    #[must_use]
    pub fn with_width(mut self, width: usize) -> Self {
        self.width = width.min(1 << 16) as u32;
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
        f.debug_struct("Printer").field("parser", &self.parser).field("width", &self.width).finish_non_exhaustive()
    }
}
