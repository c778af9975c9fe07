//! `spinney check` as a library. `spinney-advice` does the search; this reads the texts, and writes the remedies.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use spinney::Parser;
use spinney_advice::remedies::{self, Declaration, Insertion, RealText, Source};
use spinney_build::internal::diagnostics;
use spinney_build::{Diagnostic, Grammar};
use spinney_compiler::{Analysis, Purpose};
use spinney_front::SourceFile;

use crate::Error;
use crate::corpus::{about, collect, inputs};
use crate::files::{Change, Encoded, line_end_of, overwrite};

/// What `spinney check` does: all of a grammar's warnings, each ambiguity with a text that shows it and with the
/// remedies that passed a trial. The result is the same on every run.
///
/// ```
/// let grammar = spinney_build::Grammar::from_text(
///     "module Main exports context-free start-symbols S
///      context-free syntax Id+ -> S
///      lexical syntax [a-z]+ -> Id  [\\ ] -> LAYOUT",
/// );
/// let warnings = spinney_workbench::Check::new().run(&grammar)?;
/// assert_eq!(warnings[0].remedy(), Some("add `lexical restrictions Id -/- [a-z]`"));
/// # Ok::<(), spinney_workbench::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Check {
    files: Vec<PathBuf>,
    corpora: Vec<PathBuf>,
}

impl Check {
    /// With no texts but those that it generates.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a text of the language, or all in a folder. Its ambiguities are reported, and no remedy may lose its tree.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Adds the inputs of a [corpus](crate::Corpus) file, or of all in a folder. No remedy may lose their trees.
    pub fn corpus(mut self, path: impl Into<PathBuf>) -> Self {
        self.corpora.push(path.into());
        self
    }

    /// Returns the warnings.
    ///
    /// # Errors
    /// The grammar has errors or is past a limit, or a file cannot be read.
    pub fn run(&self, grammar: &Grammar) -> Result<Vec<Diagnostic>, Error> {
        let analysis = grammar.analyze(Purpose::Checking)?;
        let texts = self.texts(&analysis)?;
        let found = remedies::warnings(&analysis, &analysis.parser()?, &texts);
        Ok(diagnostics(analysis.warnings_with(&found)))
    }

    /// Adds the remedies that need no choice to the end of the top module, and returns them. Its file keeps every byte
    /// that it had, and its owner, mode, links and attributes. No other file is changed.
    ///
    /// # Errors
    /// As for [`Check::run`], or the grammar is not in a file that can be written.
    pub fn fix(&self, grammar: &Grammar) -> Result<Vec<String>, Error> {
        let analysis = grammar.analyze(Purpose::Checking)?;
        let added = remedies::sure_ones(&analysis, &self.texts(&analysis)?)?;
        if !added.is_empty() {
            save(&analysis, &remedies::insertions(&analysis, &added))?;
        }
        Ok(added.iter().map(Declaration::to_string).collect())
    }

    /// Internal. With the folder `corpus` beside a grammar, if there is one.
    #[doc(hidden)]
    pub fn beside(grammar: &Path) -> Self {
        let corpus = Some(grammar.with_file_name("corpus")).filter(|corpus| corpus.is_dir());
        corpus.into_iter().fold(Self::new(), Self::corpus)
    }

    /// Internal. The warnings of a grammar that is already compiled, with their remedies as edits. They mean nothing
    /// once `cancel` is set.
    #[doc(hidden)]
    pub fn with_edits(
        self,
        analysis: &Analysis,
        parser: &Parser,
        cancel: Arc<AtomicBool>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let texts = self.texts(analysis)?;
        let found = remedies::warnings_with_edits(analysis, parser, &texts, &cancel);
        Ok(diagnostics(analysis.warnings_with(&found)))
    }

    fn texts(&self, analysis: &Analysis) -> Result<Vec<RealText>, Error> {
        let mut all = Vec::new();
        for path in &self.files {
            all.extend(of_files(path, analysis.encoding())?);
        }
        for path in &self.corpora {
            all.extend(of_corpus(path, analysis.encoding())?);
        }
        Ok(all)
    }
}

fn of_files(path: &Path, encoding: Option<&str>) -> Result<Vec<RealText>, Error> {
    let read = |path: &Path| {
        let bytes = std::fs::read(path).map_err(|error| about(path, &error))?;
        let text = spinney::decode(&bytes, encoding).map_err(|error| about(path, &error))?;
        Ok(RealText { name: path.display().to_string(), text: text.into_text().into_owned(), source: Source::File })
    };
    collect(path, None)?.iter().map(|path| read(path)).collect()
}

/// A file without cases is taken as one input.
fn of_corpus(path: &Path, encoding: Option<&str>) -> Result<Vec<RealText>, Error> {
    let mut texts = Vec::new();
    for path in collect(path, Some("txt"))? {
        for input in inputs(&path, encoding)? {
            let source = if input.is_ambiguous { Source::AmbiguousCase } else { Source::Case };
            texts.push(RealText { name: format!("{}:{}", path.display(), input.line), text: input.text, source });
        }
    }
    Ok(texts)
}

fn save(analysis: &Analysis, insertions: &[Insertion]) -> Result<(), Error> {
    let source = analysis.top_file();
    let path = source.path.as_deref().ok_or_else(|| Error::Other("the grammar is in no file to fix".to_owned()))?;
    let refusal = |reason: &dyn fmt::Display| about(path, &format_args!("nothing was fixed: {reason}"));
    if !path.is_file() {
        return Err(refusal(&"it is no regular file"));
    }
    let bytes = std::fs::read(path).map_err(|error| refusal(&error))?;
    let old = Encoded::unless_utf8(bytes, analysis.encoding()).map_err(|error| refusal(&error))?;
    if SourceFile::new("", None, old.text()).text != source.text {
        return Err(refusal(&"it has changed since it was read"));
    }
    // A second byte-order mark is no part of the source.
    let margin = old.text().len() - source.text.len();
    let change = |Insertion { offset, text }: &Insertion| Change {
        span: margin + offset..margin + offset,
        text: text.replace('\n', line_end_of(old.text())),
    };
    let changes: Vec<Change> = insertions.iter().map(change).collect();
    let new = old.with(&changes).ok_or_else(|| refusal(&"its encoding cannot hold the remedies; save it as UTF-8"))?;
    overwrite(path, old.bytes(), &new).map_err(|error| refusal(&error))
}
