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
//! A crate that depends on this one can import its modules into its own grammars: `BibTeX`, `Calc`, `Json`, `Lua`,
//! `Ml`, `Pico`, `Python`, `Sdf2` and `Sdf3`. Those under `common/` are here too, though every grammar can import them
//! without a dependency.
//!
//! # Features
//! `lua`, `ml`, `python` and `sdf3` add the parsers of those names. Their modules can be imported without.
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
spinney::include_grammar!(
    /// SDF2 modules.
    pub sdf2
);
#[cfg(feature = "sdf3")]
spinney::include_grammar!(
    /// SDF3 modules.
    pub sdf3
);

/// Internal to the playground: the text of each grammar, and a sample for it.
#[doc(hidden)]
pub mod internal {
    macro_rules! examples {
        ($($name:literal $extension:literal $sample:literal)*) => {
            &[$(($name, include_str!(concat!("../sdf/", $name, $extension)), include_str!(concat!("../", $sample)))),*]
        };
    }

    /// A name, a grammar and an input.
    pub const EXAMPLES: &[(&str, &str, &str)] = examples!(
        "Calc" ".sdf" "samples/sample.calc"
        "Json" ".sdf" "samples/sample.json"
        "Pico" ".sdf" "samples/sample.pico"
        "Ml" ".sdf3" "samples/sample.ml"
        "Python" ".sdf3" "samples/python.txt"
        "Lua" ".sdf3" "samples/lua.txt"
        "BibTeX" ".sdf" "samples/sample.bib"
        "Sdf2" ".sdf" "sdf/common/Comments.sdf"
        "Sdf3" ".sdf3" "sdf/Ml.sdf3"
        "generic/Growing" ".sdf" "samples/growing.txt"
        "generic/Abc" ".sdf" "samples/abc.txt"
        "generic/Permutation" ".sdf" "samples/permutation.txt"
    );
}
