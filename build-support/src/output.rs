//! What a build script and `generate` both make of a grammar: a name, three files and warnings.

use std::path::Path;

use heck::ToSnakeCase;
use spinney::Parser;
use spinney_compiler::codegen::{self, Request, Usage, is_identifier};
use spinney_compiler::{Analysis, Report};
use spinney_front::Root;

use crate::diagnostics::Error;
use crate::files::replace;
use crate::grammar::Grammar;

pub(crate) struct Output {
    /// The code is the last, since it names the others.
    pub files: [OutputFile; 3],
    pub warnings: Vec<Report>,
}

#[derive(Clone)]
pub(crate) struct OutputFile {
    pub name: String,
    pub content: Vec<u8>,
    /// How every file of its kind starts.
    pub mark: &'static [u8],
}

impl Grammar {
    /// What its module may be called. There is at least one name.
    pub(crate) fn module_names(&self) -> Result<Vec<String>, Error> {
        let names = match (&self.name, &self.options.root) {
            (Some(name), _) => vec![name.clone()],
            (None, Root::File(path)) => {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                vec![stem.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_"), stem.to_snake_case()]
            }
            (None, Root::Text(..)) => Vec::new(),
        };
        if !names.first().is_some_and(|name| is_identifier(name)) {
            return Err(Error::plain(
                "the grammar needs a name that is a Rust identifier; give it one with `Grammar::name` or `--name`",
            ));
        }
        Ok(names)
    }

    pub(crate) fn output(&self, analysis: &Analysis, name: &str, usage: Usage) -> Result<Output, Error> {
        let tables = analysis.tables()?;
        let module = codegen::generate(analysis, &tables, Request { name, owned_tree: self.owned_tree, usage });
        let flaws = spinney_advice::probe(analysis, Parser::from_tables(tables).ok());
        let file = |extension, content, mark| OutputFile { name: format!("{name}.{extension}"), content, mark };
        let files = [
            file("tbl", module.tables, spinney_tables::MAGIC.as_slice()),
            file("style", module.style, spinney_tables::STYLE_MAGIC),
            file("rs", module.code.into_bytes(), codegen::MARK.as_bytes()),
        ];
        Ok(Output { files, warnings: analysis.warnings_with(&[module.warnings, flaws].concat()) })
    }
}

/// Replaces a file in one step, and makes its folder if need be.
pub(crate) fn write(folder: &Path, name: &str, content: &[u8]) -> Result<(), Error> {
    let path = folder.join(name);
    let written = std::fs::create_dir_all(folder).and_then(|()| replace(&path, content));
    written.map_err(|error| Error::plain(format!("cannot write {}: {error}", path.display())))
}
