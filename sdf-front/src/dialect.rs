//! Tells the grammar languages apart by their first words, and SDF3 by its extension or its productions.

use std::collections::BTreeMap;

use spinney_tables::Notation;

use crate::ast::Module;
use crate::classic::Frame;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::foreign::{abnf, antlr, notations};
use crate::source::{FileId, SourceFile};
use crate::{bnf, classic, modern};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Sdf2,
    Sdf3,
    Sdf1987,
    Sdf1989,
    Bnf,
    Antlr,
    Abnf,
}

impl Dialect {
    pub fn notation(self) -> Notation {
        match self {
            Self::Sdf3 => Notation::Sdf3,
            Self::Antlr => Notation::Antlr,
            Self::Abnf => Notation::Abnf,
            _ => Notation::Sdf2,
        }
    }

    /// Whether its grammars describe characters, unless a lexer is asked for.
    pub fn is_scannerless(self) -> bool {
        matches!(self, Self::Sdf2 | Self::Sdf3 | Self::Abnf)
    }
}

/// Reads the modules of one file.
pub fn read(
    file: FileId,
    source: &SourceFile,
    warnings: &mut Diagnostics,
) -> Result<(Dialect, Vec<Module>), Diagnostic> {
    let text = &source.text;
    let of_sdf = || if is_sdf3_file(&source.name) { Dialect::Sdf3 } else { recognize(text) };
    let dialect = notations::recognize(source).unwrap_or_else(of_sdf);
    let mut modules = match dialect {
        Dialect::Sdf2 | Dialect::Sdf3 => modern::read(file, text, dialect.notation(), warnings)?,
        Dialect::Sdf1987 | Dialect::Sdf1989 => {
            let mut linked = BTreeMap::new();
            classic::link(vec![classic::read(file, text, Frame::Flat)?], &mut linked, warnings);
            linked.into_values().collect()
        }
        Dialect::Bnf => vec![bnf::read(file, text)?],
        Dialect::Antlr => vec![antlr::read(file, text, warnings)?],
        Dialect::Abnf => vec![abnf::read(file, text)?],
    };
    modules.iter_mut().for_each(|module| name_after_file(module, source));
    Ok((dialect, modules))
}

pub(crate) fn is_sdf3_file(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("sdf3"))
}

/// Tries as SDF3 a text that is in no other dialect, and has no extension to say so. Of two errors, the later counts.
///
/// SDF2 without its `exports` is valid SDF3, with other priorities. So the text must define a sort with `=`, or be in
/// memory and have no arrow.
pub(crate) fn read_as_sdf3(
    file: FileId,
    source: &SourceFile,
    error: Diagnostic,
    warnings: &mut Diagnostics,
) -> Result<Vec<Module>, Diagnostic> {
    let defines = defines_sort(&source.text);
    if !defines && (source.path.is_some() || source.text.contains("->")) {
        return Err(error);
    }
    modern::read(file, &source.text, Notation::Sdf3, warnings).map_err(|own| {
        let start = |error: &Diagnostic| error.labels.iter().map(|label| label.0.start).max();
        if defines && start(&own) > start(&error) { own } else { error }
    })
}

/// Whether a sort stands before an `=`, as in SDF3.
pub(crate) fn defines_sort(text: &str) -> bool {
    let ends_in_sort = |text: &str| {
        let word = text.trim_end().rsplit(|c: char| !c.is_alphanumeric() && !"._-".contains(c)).next();
        word.is_some_and(|word| word.starts_with(char::is_uppercase))
    };
    text.split('=').rev().skip(1).any(ends_in_sort)
}

/// Gives a module that has no name that of its file.
pub(crate) fn name_after_file(module: &mut Module, source: &SourceFile) {
    if module.name.is_empty() {
        module.name = source.name.rsplit_once('.').map_or(&*source.name, |(stem, _)| stem).to_owned();
    }
}

/// A module with `imports` or `exports` counts as SDF2 here. `modular` has the last word on those.
pub(crate) fn recognize(text: &str) -> Dialect {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("--"));
    // What stands between two percent signs, or after a double one, is a comment.
    let code = lines.flat_map(|line| line.split("%%").next().unwrap_or("").split('%').step_by(2));
    let words: Vec<&str> = code.flat_map(str::split_whitespace).take(3).collect();
    let is_section = |word: &str| ["sorts", "lexical", "context-free", "priorities", "variables"].contains(&word);
    match words[..] {
        [first, ..] if first.contains("->") => Dialect::Bnf,
        [_, second, ..] if second.starts_with("->") => Dialect::Bnf,
        ["module", _, "begin"] => Dialect::Sdf1987,
        ["module", _, third] if is_section(third) => Dialect::Sdf1989,
        [first, ..] if is_section(first) => Dialect::Sdf1989,
        _ => Dialect::Sdf2,
    }
}
