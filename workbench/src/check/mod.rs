//! Finds a grammar's flaws, and tries remedies on copies of it.
//!
//! - `survey` looks for flaws, with the probes of `spinney-build` and many more; `shrink` shortens their
//!   witnesses, and `strict` looks for refused sentences.
//! - `tokens` and `phrases` make *proposals*: changes that might mend a flaw, such as `Id -/- [a-z]`.
//! - `sample` holds the texts that must keep their trees. A *trial* parses them with a proposal applied.
//! - `advice` words the proposals that passed. One is *sure* if it leaves the author nothing to choose.
//! - `fix` writes the sure ones into the grammar's file, and `edit` makes any of them an editor's quick fix.

mod advice;
mod edit;
mod fix;
mod phrases;
mod sample;
mod shrink;
mod strict;
mod survey;
mod texts;
mod tokens;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use spinney::Parser;
use spinney_build::internal::{Analysis, Purpose, Reader};
use spinney_build::{Diagnostic, Grammar};
use spinney_normalizer::sentences::Sentences;

use self::advice::Adviser;
use self::fix::Declaration;
use self::sample::Sample;
use self::texts::RealText;
use crate::Error;

/// One flaw can hide another, so fixing takes up to this many rounds.
const MOST_ROUNDS: usize = 8;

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
    /// Once it is set, the rest of the work is skipped.
    cancel: Arc<AtomicBool>,
}

/// What one look at a grammar has found.
struct Findings {
    warnings: Vec<spinney_front::Diagnostic>,
    sure: Vec<Declaration>,
    sample: Sample,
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
        let findings = self.examine(&analysis, &analysis.parser()?, &texts, Scope::All);
        Ok(analysis.warnings_with(&findings.warnings))
    }

    /// Adds the remedies that need no choice to the end of the top module, and returns them. Its file keeps every byte
    /// that it had, and its owner, mode, links and attributes. No other file is changed.
    ///
    /// # Errors
    /// As for [`Check::run`], or the grammar is not in a file that can be written.
    pub fn fix(&self, grammar: &Grammar) -> Result<Vec<String>, Error> {
        let original = grammar.analyze(Purpose::Checking)?;
        let texts = self.texts(&original)?;
        let (mut analysis, mut added) = (original.clone(), Vec::new());
        for _ in 0..MOST_ROUNDS {
            let Findings { sure, sample, .. } = self.examine(&analysis, &analysis.parser()?, &texts, Scope::Sure);
            // Each has passed alone. Now they must pass together, and as they are written.
            let attempt = |new: &[Declaration]| {
                let all = [&added, new].concat();
                let text = fix::insertion(&original, &all).apply(&original.top_file().text);
                let fixed = grammar.with_unsaved(text).analyze(Purpose::Checking).ok()?;
                sample.is_kept_by(&Reader::new(fixed.parser().ok()?)).then_some((fixed, all))
            };
            let mut attempts = [&sure[..]].into_iter().filter(|all| all.len() > 1).chain(sure.chunks(1));
            let Some(fixed) = attempts.find_map(attempt) else { break };
            (analysis, added) = fixed;
        }
        if !added.is_empty() {
            fix::insertion(&original, &added).save(&original)?;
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
        let findings = Self { cancel, ..self }.examine(analysis, parser, &texts, Scope::Edits);
        Ok(analysis.warnings_with(&findings.warnings))
    }

    fn texts(&self, analysis: &Analysis) -> Result<Vec<RealText>, Error> {
        let mut all = Vec::new();
        for path in &self.files {
            all.extend(texts::of_files(path, analysis.encoding())?);
        }
        for path in &self.corpora {
            all.extend(texts::of_corpus(path, analysis.encoding())?);
        }
        Ok(all)
    }

    fn examine(&self, analysis: &Analysis, parser: &Parser, texts: &[RealText], scope: Scope) -> Findings {
        let goes_on = || !self.cancel.load(Ordering::Relaxed);
        let sentences = Sentences::new(&analysis.normal.syntax);
        let (mut search, found) = survey::run(analysis, &sentences, parser, texts, &goes_on);
        let sample = Sample::new(&search, texts);
        let mut adviser = Adviser::new(analysis, &mut search, &sample, scope);
        let (mut warnings, mut sure) = (texts::strangers(parser, texts), Vec::new());
        for warning in found.into_iter().take_while(|_| goes_on()) {
            let advice = adviser.advise(warning);
            warnings.push(advice.warning);
            sure.extend(advice.sure.filter(|own| !sure.contains(own)));
        }
        if scope != Scope::Sure && goes_on() {
            warnings.extend(strict::warning(analysis, parser, &sample));
        }
        Findings { warnings, sure, sample }
    }
}

/// Which remedies are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    All,
    Sure,
    /// All, each with its edit.
    Edits,
}
