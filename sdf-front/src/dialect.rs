//! Tells the grammar languages apart by their first words.

use std::collections::BTreeMap;

use crate::ast::Module;
use crate::classic::Frame;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::source::{FileId, SourceFile};
use crate::{bnf, classic, sdf2};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Sdf2,
    Sdf1987,
    Sdf1989,
    Bnf,
}

/// Reads the modules of one file.
pub fn read(
    file: FileId,
    source: &SourceFile,
    warnings: &mut Diagnostics,
) -> Result<(Dialect, Vec<Module>), Diagnostic> {
    let (text, dialect) = (&source.text, recognize(&source.text));
    let mut modules = match dialect {
        Dialect::Sdf2 => sdf2::read(file, text, warnings)?,
        Dialect::Sdf1987 | Dialect::Sdf1989 => {
            let mut linked = BTreeMap::new();
            classic::link(vec![classic::read(file, text, Frame::Flat)?], &mut linked, warnings);
            linked.into_values().collect()
        }
        Dialect::Bnf => vec![bnf::read(file, text)?],
    };
    modules.iter_mut().for_each(|module| name_after_file(module, source));
    Ok((dialect, modules))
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
