//! The files that generated code has in the binary.
//!
//! Both types are made in statics, so a file that does not fit its code stops the build, and only the decoder for its
//! version is linked.

use once_cell::race::OnceBox;
use spinney_tables::{Embedded, Tables};

use crate::error::TableError;
use crate::parser::Parser;

/// Tables, loaded at their first use.
pub struct EmbeddedTables {
    file: Embedded<Tables>,
    load: fn(Tables) -> Result<Parser, TableError>,
    parser: OnceBox<Parser>,
}

impl EmbeddedTables {
    /// `checksum` is the one that the file had when the code was generated.
    #[inline]
    pub const fn new(bytes: &'static [u8], checksum: u32) -> Self {
        Self { file: Embedded::tables(bytes, checksum), load: Parser::from_plain_tables, parser: OnceBox::new() }
    }

    /// The parser for one entry.
    pub fn parser<S>(&self, entry: usize) -> Parser<S> {
        self.loaded().with_entry(entry)
    }

    fn loaded(&self) -> &Parser {
        self.parser.get_or_init(|| match self.file.decode().map_err(TableError::new).and_then(self.load) {
            Ok(parser) => parser.into(),
            Err(error) => panic!("the embedded tables do not load: {error}"),
        })
    }
}

/// The same as [`EmbeddedTables::new`], for tables that may have orders or a lexer with modes.
#[inline]
pub const fn extended_tables(bytes: &'static [u8], checksum: u32) -> EmbeddedTables {
    EmbeddedTables {
        file: Embedded::extended_tables(bytes, checksum),
        load: Parser::from_tables,
        parser: OnceBox::new(),
    }
}

/// What a printer needs besides the tables. It is in the binary only if a printer is made.
#[cfg(feature = "print")]
pub struct EmbeddedStyle {
    file: Embedded<spinney_tables::Style>,
    printer: OnceBox<crate::Printer>,
}

#[cfg(feature = "print")]
impl EmbeddedStyle {
    /// `checksum` is the one that the file had when the code was generated.
    pub const fn new(bytes: &'static [u8], checksum: u32) -> Self {
        Self { file: Embedded::style(bytes, checksum), printer: OnceBox::new() }
    }

    /// The printer, for the default entry.
    pub fn printer(&self, tables: &EmbeddedTables) -> crate::Printer {
        let load = || {
            let style = self.file.decode().expect("the embedded style is as it was generated");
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
