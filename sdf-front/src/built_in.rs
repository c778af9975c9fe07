//! The modules that every grammar can import, with no dependency.
//!
//! `spinney-grammars` offers the same files as a library. A package cannot reach into another's folder, so each has its
//! own, and a test there holds them equal.

macro_rules! modules {
    ($($name:literal)*) => {
        &[$((concat!("common/", $name, ".sdf"), include_str!(concat!("../common/", $name, ".sdf")))),*]
    };
}

const MODULES: &[(&str, &str)] = modules!(
    "Combinators" "Comments" "Identifiers" "Naturals" "NestedComments" "Numbers" "Strings" "Whitespace"
);

/// The text of a file such as `common/Whitespace.sdf`.
pub fn built_in(file: &str) -> Option<&'static str> {
    MODULES.iter().find(|(name, _)| *name == file).map(|(_, text)| *text)
}

/// Their names, such as `common/Whitespace`.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(file, _)| file.trim_end_matches(".sdf"))
}
