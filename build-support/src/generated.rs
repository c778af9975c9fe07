//! A parser as files to check in.

use std::fmt;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use spinney_compiler::codegen::Usage;
use spinney_compiler::{Purpose, Refusal, Report};
use spinney_front::Kind;

use crate::cargo::Finder;
use crate::diagnostics::{Diagnostic, Error, diagnostics};
use crate::grammar::Grammar;
use crate::output::{OutputFile, write};

impl Grammar {
    /// Makes the parser as files to check in, so that those who build your crate compile only the runtime.
    ///
    /// `spinney generate` does the same. Under Cargo, imports may come from the libraries of the crate being run or
    /// tested, unless [`Grammar::libraries_of`] names another.
    ///
    /// ```no_run
    /// let generated = spinney_build::Grammar::new("grammar/Json.sdf").generate()?;
    /// generated.write("src")?; // In an xtask. Then declare `mod json;`.
    /// generated.check("src")?; // In a test.
    /// # Ok::<(), spinney_build::Error>(())
    /// ```
    ///
    /// # Errors
    /// The grammar has errors, is past a limit, or has no name that a module can have.
    pub fn generate(&self) -> Result<Generated, Error> {
        let name = self.module_names()?.swap_remove(0);
        let finder = Arc::new(Finder::new(self.crate_folder.clone().or_else(Finder::running_crate)));
        let analysis = self.options_with(&finder).analyze(Purpose::Generating)?;
        let output = self.output(&analysis, &name, Usage::CheckedIn)?;
        Ok(Generated { files: output.files, warnings: diagnostics(output.warnings) })
    }
}

/// A parser to check in: for `Json.sdf`, the module `json.rs`, and `json.tbl` and `json.style`, which it embeds.
///
/// The same grammar and options give the same bytes on every machine. They work with every later runtime of the same
/// major version.
#[derive(Clone)]
#[must_use = "nothing is written or checked yet"]
pub struct Generated {
    files: [OutputFile; 3],
    warnings: Vec<Diagnostic>,
}

/// How a file in a folder compares with the one that was generated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Fresh,
    Stale,
    Missing,
    /// Someone else wrote it.
    Foreign,
}

impl Generated {
    /// The grammar's warnings, as a build script would show them.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Puts the files in a folder, which is made if need be. Each is replaced in one step, and only if it differs.
    ///
    /// # Errors
    /// A file cannot be read or written. Or one of these names is taken by a file that Spinney did not generate, and
    /// then nothing is written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let outdated = self.outdated(folder)?;
        if let Some((file, _)) = outdated.iter().find(|&&(_, state)| state == State::Foreign) {
            return Err(refusal([complaint(Kind::File, &folder.join(&file.name), State::Foreign)]));
        }
        outdated.iter().try_for_each(|(file, _)| write(folder, &file.name, &file.content))
    }

    /// Checks that a folder has just what [`Generated::write`] would put there, but for the code's line ends.
    ///
    /// # Errors
    /// It has a diagnostic of the kind `stale` for each file that differs or is missing. Or a file cannot be read.
    pub fn check(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let outdated = self.outdated(folder)?;
        if outdated.is_empty() {
            return Ok(());
        }
        Err(refusal(outdated.iter().map(|&(file, state)| complaint(Kind::Stale, &folder.join(&file.name), state))))
    }

    fn outdated(&self, folder: &Path) -> Result<Vec<(&OutputFile, State)>, Error> {
        let mut outdated = Vec::new();
        for file in &self.files {
            let path = folder.join(&file.name);
            let state = state_of(&path, file)
                .map_err(|error| Error::plain(format!("cannot read {}: {error}", path.display())))?;
            if state != State::Fresh {
                outdated.push((file, state));
            }
        }
        Ok(outdated)
    }
}

impl fmt::Debug for Generated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generated")
            .field("files", &self.files.each_ref().map(|file| &file.name))
            .finish_non_exhaustive()
    }
}

fn state_of(path: &Path, file: &OutputFile) -> std::io::Result<State> {
    match std::fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(State::Missing),
        Ok(metadata) if !metadata.is_file() => return Ok(State::Foreign),
        _ => {}
    }
    let mut found = std::fs::read(path)?;
    // Git may have given the code the line ends of Windows, and an editor its byte-order mark.
    if file.name.ends_with(".rs") {
        found = String::from_utf8_lossy(&found).trim_start_matches('\u{feff}').replace("\r\n", "\n").into_bytes();
    }
    // A merge may have put its own line before the mark.
    let mut starts = found.split(|&byte| byte == b'\n').take(2);
    let is_ours = found.is_empty() || starts.any(|line| line.starts_with(file.mark));
    Ok(match is_ours {
        true if found == file.content => State::Fresh,
        true => State::Stale,
        false => State::Foreign,
    })
}

fn complaint(kind: Kind, path: &Path, state: State) -> Report {
    let again = "run `spinney generate` without `--check`, or call `Generated::write`";
    let (problem, help) = match state {
        State::Missing => ("is missing", again),
        State::Foreign => ("was not generated by Spinney", "remove it, or choose another folder or name"),
        State::Fresh | State::Stale => ("is not what the grammar and these options generate", again),
    };
    Report::placeless(spinney_front::Diagnostic::error(kind, format!("{} {problem}", path.display())).help(help))
}

fn refusal(reports: impl IntoIterator<Item = Report>) -> Error {
    Refusal(reports.into_iter().collect()).into()
}
