//! Spinney's own grammars, as parsers and as a grammar library.
//!
//! ```
//! use spinney_grammars::json::{self, Value};
//!
//! let tree = json::parse(r#"{"answer": 42}"#)?;
//! let Value::Object(object) = tree.root() else { panic!("not an object") };
//! assert_eq!(object.members().len(), 1);
//! # Ok::<(), spinney::Error>(())
//! ```
//!
//! A crate that depends on this one can import its modules into its own grammars: `BibTeX`, `Calc`, `Go`, `Json`,
//! `Lua`, `Ml`, `Pico`, `Python`, `Python314`, `Sdf2` and `Sdf3`. Those under `common/` are here too, though every
//! grammar can import them without a dependency.
//!
//! # Features
//! `go`, `lua`, `ml`, `python`, `python314` and `sdf3` add the parsers of those names. Their modules can be imported
//! without.
//! `ast` adds the owned syntax trees of all parsers, and `serde` their serialisation.

#![no_std]

spinney::include_grammar!(
    /// BibTeX databases.
    pub bibtex
);
spinney::include_grammar!(
    /// Arithmetic expressions.
    pub calc
);
#[cfg(feature = "go")]
spinney::include_grammar!(
    /// Go 1.25.
    pub go
);
spinney::include_grammar!(
    /// JSON, as RFC 8259 defines it.
    pub json
);
#[cfg(feature = "lua")]
spinney::include_grammar!(
    /// Lua 5.4.
    pub lua
);
#[cfg(feature = "ml")]
spinney::include_grammar!(
    /// A toy functional language in the manner of ML.
    pub ml
);
spinney::include_grammar!(
    /// Pico, a toy imperative language.
    pub pico
);
#[cfg(feature = "python")]
spinney::include_grammar!(
    /// Python 3.11.
    pub python
);
#[cfg(feature = "python314")]
spinney::include_grammar!(
    /// Python 3.14.
    pub python314
);
spinney::include_grammar!(
    /// SDF2 modules.
    pub sdf2
);
#[cfg(feature = "sdf3")]
spinney::include_grammar!(
    /// SDF3 modules.
    pub sdf3
);

/// Internal to the command.
#[doc(hidden)]
pub mod internal {
    macro_rules! files {
        ($($file:literal $(with $sample:literal)?,)*) => {
            &[$(File {
                name: $file,
                text: include_str!(concat!("../sdf/", $file)),
                sample: files!(@sample $($sample)?),
            }),*]
        };
        (@sample $sample:literal) => { Some(include_str!(concat!("../", $sample))) };
        (@sample) => { None };
    }

    pub struct File {
        /// From the folder `sdf`.
        pub name: &'static str,
        pub text: &'static str,
        /// A text of its language, if it is the top module of one.
        pub sample: Option<&'static str>,
    }

    #[cfg(feature = "tables")]
    pub struct Language {
        /// Of its top module.
        pub name: &'static str,
        /// Those of its files, without the dot.
        pub suffixes: &'static [&'static str],
        pub tables: &'static [u8],
    }

    #[cfg(feature = "tables")]
    macro_rules! languages {
        ($($name:literal in $module:literal for $suffixes:expr,)*) => {
            &[$(Language {
                name: $name,
                suffixes: &$suffixes,
                tables: include_bytes!(concat!(env!("OUT_DIR"), "/spinney/", $module, ".tbl")),
            }),*]
        };
    }

    #[cfg(feature = "tables")]
    pub static LANGUAGES: &[Language] = languages!(
        "BibTeX" in "bibtex" for ["bib"],
        "Calc" in "calc" for ["calc"],
        "Go" in "go" for ["go"],
        "Json" in "json" for ["json"],
        "Lua" in "lua" for ["lua"],
        "Ml" in "ml" for ["ml"],
        "Pico" in "pico" for ["pico"],
        "Python" in "python" for ["py", "pyi"],
        "Python314" in "python314" for ["py", "pyi"],
        "Sdf2" in "sdf2" for ["sdf"],
        "Sdf3" in "sdf3" for ["sdf3"],
    );

    /// All but the modules under `common/`, which are built in.
    pub const FILES: &[File] = files!(
        "Calc.sdf" with "samples/sample.calc",
        "Json.sdf" with "samples/sample.json",
        "Pico.sdf" with "samples/sample.pico",
        "Ml.sdf3" with "samples/sample.ml",
        "Go.sdf3" with "samples/go.txt",
        "Python.sdf3" with "samples/python.txt",
        "Python314.sdf3" with "samples/python314.txt",
        "Lua.sdf3" with "samples/lua.txt",
        "BibTeX.sdf" with "samples/sample.bib",
        "Sdf2.sdf" with "sdf/common/Comments.sdf",
        "Sdf3.sdf3" with "sdf/Ml.sdf3",
        "generic/Growing.sdf" with "samples/growing.txt",
        "generic/Abc.sdf" with "samples/abc.txt",
        "generic/Permutation.sdf" with "samples/permutation.txt",
        "bibtex/Layout.sdf3",
        "python/Expressions.sdf3",
        "python/Patterns.sdf3",
        "python/Statements.sdf3",
        "python/Tokens.sdf3",
    );
}
