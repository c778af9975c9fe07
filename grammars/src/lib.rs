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
//! A crate that depends on this one can import its modules into its own grammars: `BibTeX`, `Calc`, `Json`, `Pico` and
//! `Sdf2`. Those under `common/` are here too, though every grammar can import them without a dependency.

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
spinney::include_grammar!(
    /// Pico, a toy imperative language.
    pub pico
);
spinney::include_grammar!(
    /// SDF2 modules.
    pub sdf2
);

/// Internal to the playground: the text of each grammar, and a sample for it.
#[doc(hidden)]
pub mod internal {
    macro_rules! examples {
        ($($name:literal $sample:literal)*) => {
            &[$(($name, include_str!(concat!("../sdf/", $name, ".sdf")), include_str!(concat!("../", $sample)))),*]
        };
    }

    /// A name, a grammar and an input.
    pub const EXAMPLES: &[(&str, &str, &str)] = examples!(
        "Calc" "samples/sample.calc"
        "Json" "samples/sample.json"
        "Pico" "samples/sample.pico"
        "BibTeX" "samples/sample.bib"
        "Sdf2" "sdf/common/Comments.sdf"
        "generic/Growing" "samples/growing.txt"
        "generic/Abc" "samples/abc.txt"
        "generic/Permutation" "samples/permutation.txt"
    );
}
