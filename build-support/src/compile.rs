//! What can be made from a grammar at run time: warnings, tables or a parser.

use std::sync::Arc;

use spinney::Parser;
use spinney_compiler::{Analysis, Options, Purpose, Refusal, Report, with_room};
use spinney_front::{FileId, Root};

use crate::cargo::Finder;
use crate::diagnostics::{Diagnostic, Error, diagnostics};
use crate::grammar::Grammar;

impl Grammar {
    /// Checks the grammar as [`Grammar::compile`] does, and returns its warnings.
    ///
    /// This is quick. `spinney_workbench::Check` searches further, and tries remedies.
    ///
    /// # Errors
    /// The grammar has errors, or is past a limit.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Error> {
        Ok(self.compile()?.warnings)
    }

    /// Generates the tables.
    ///
    /// # Errors
    /// The grammar has errors, or is past a limit.
    pub fn compile(&self) -> Result<Compiled, Error> {
        let analysis = self.analyze(Purpose::Checking)?;
        let tables = analysis.tables()?;
        let bytes = tables.to_bytes();
        let flaws = spinney_advice::probe(&analysis, Parser::from_tables(tables).ok());
        Ok(Compiled { bytes, warnings: diagnostics(analysis.warnings_with(&flaws)) })
    }

    /// Generates a parser. Warnings are not looked for.
    ///
    /// # Errors
    /// The grammar has errors, or is past a limit; or it is for the GLL engine and the `gll` feature is off.
    pub fn parser(&self) -> Result<Parser, Error> {
        Ok(self.analyze(Purpose::Parsing)?.parser()?)
    }

    /// Generates a printer, with which to format texts. Warnings are not looked for.
    ///
    /// # Errors
    /// As for [`Grammar::parser`].
    #[cfg(feature = "print")]
    pub fn printer(&self) -> Result<spinney::Printer, Error> {
        Ok(self.analyze(Purpose::Parsing)?.printer()?)
    }

    /// Internal. Everything up to the tables.
    #[doc(hidden)]
    pub fn analyze(&self, purpose: Purpose) -> Result<Analysis, Error> {
        Ok(self.to_options().analyze(purpose)?)
    }

    /// Internal. What the compiler is told. Outside an editor, Cargo is asked anew for each.
    #[doc(hidden)]
    pub fn to_options(&self) -> Options {
        match self.options.libraries {
            Some(_) => self.options.clone(),
            None => self.options_with(&Arc::new(Finder::new(self.crate_folder.clone()))),
        }
    }

    pub(crate) fn options_with(&self, finder: &Arc<Finder>) -> Options {
        Options { libraries: Some(finder.clone()), ..self.options.clone() }
    }

    /// Internal. The top file's text, and this grammar with a search path that no edit of that text can change.
    #[doc(hidden)]
    pub fn pinned(&self) -> Result<(String, Self), Error> {
        let finder = Arc::new(Finder::new(self.crate_folder.clone()));
        let (loaded, _) = self.options_with(&finder).load();
        let Some(text) = loaded.sources.first().map(|source| source.text.clone()) else {
            return Err(Refusal(loaded.diagnostics.into_iter().map(Report::placeless).collect()).into());
        };
        let first = with_room(|| spinney_front::read(FileId(0), &loaded.sources[FileId(0)], &mut Vec::new()))
            .ok()
            .and_then(|(_, modules)| modules.into_iter().next());
        let mut pinned = Self { crate_folder: None, ..self.with_text(text.clone()) };
        if let Root::File(path) = &self.options.root {
            pinned.options.include.push(spinney_front::implied_root(path, &first.unwrap_or_default().name));
        }
        pinned.options.include.extend(finder.all_if_used().into_iter().map(|library| library.folder.clone()));
        Ok((text, pinned))
    }
}

/// The tables of a grammar.
#[derive(Clone, Debug)]
pub struct Compiled {
    bytes: Vec<u8>,
    warnings: Vec<Diagnostic>,
}

impl Compiled {
    /// The table file, for [`Parser::from_bytes`]. The same grammar always gives the same bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The warnings, but for those that are allowed or about modules of a dependency.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
