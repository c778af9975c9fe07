//! The tables that generated code has in the binary.

use once_cell::race::OnceBox;
use spinney_tables::Tables;

use super::Parser;
use crate::error::TableError;

/// Tables in the binary, loaded at their first use.
pub struct Embedded {
    bytes: &'static [u8],
    parser: OnceBox<Parser>,
}

impl Embedded {
    /// Loads nothing yet.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self { bytes, parser: OnceBox::new() }
    }

    /// The parser for one entry.
    pub fn parser<S>(&self, entry: usize) -> Parser<S> {
        let load =
            || match Tables::from_embedded_bytes(self.bytes).map_err(TableError::new).and_then(Parser::from_tables) {
                Ok(parser) => alloc::boxed::Box::new(parser),
                Err(error) => panic!("the embedded tables do not load: {error}"),
            };
        self.parser.get_or_init(load).with_entry(entry)
    }
}

/// What a printer needs besides the tables. It is in the binary only if a printer is made.
#[cfg(feature = "print")]
pub struct EmbeddedStyle {
    bytes: &'static [u8],
    printer: OnceBox<crate::Printer>,
}

#[cfg(feature = "print")]
impl EmbeddedStyle {
    /// Loads nothing yet.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self { bytes, printer: OnceBox::new() }
    }

    /// The printer, for the default entry.
    pub fn printer(&self, tables: &Embedded) -> crate::Printer {
        let load = || {
            let style = spinney_tables::Style::from_bytes(self.bytes).expect("the embedded style is of this release");
            crate::Printer::new(tables.parser(0), style).into()
        };
        self.printer.get_or_init(load).clone()
    }
}

/// Internal. Stops the build of a grammar for the GLL engine, if that is not compiled in.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "gll"))]
macro_rules! __require_gll {
    () => {
        ::core::compile_error!(
            "this grammar uses the GLL engine; add `features = [\"gll\"]` to the `spinney` dependency"
        );
    };
}

/// Internal. The GLL engine is compiled in.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "gll")]
macro_rules! __require_gll {
    () => {};
}

/// Internal. Generated code that is only for printing.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "print")]
macro_rules! __if_print {
    ($($item:tt)*) => { $($item)* };
}

/// Internal. The printer is not compiled in.
#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "print"))]
macro_rules! __if_print {
    ($($item:tt)*) => {};
}
