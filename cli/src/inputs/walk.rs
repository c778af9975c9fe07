//! Finds the files in the folders that a command is given.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use super::{Files, Source};
use crate::shipped;
use crate::terminal::{self, Failure, Status};

#[derive(Args, Clone)]
#[command(next_help_heading = "Folders")]
pub struct FolderOptions {
    /// Take the files that match this, such as '*.sql'; with a ! before it, leave them out [default: the suffixes of a
    /// shipped language]
    #[arg(short, long, value_name = "GLOB")]
    glob: Vec<String>,
    /// Also take files that are hidden, or that .gitignore or .ignore names
    #[arg(long)]
    no_ignore: bool,
}

/// Says which files of a folder are texts of the language.
#[derive(Clone)]
struct Choice {
    globs: Override,
    suffixes: &'static [&'static str],
}

impl FolderOptions {
    /// A file that is named is always taken. Those of a folder are sorted, and links in it are not followed.
    pub fn files(&self, paths: &[PathBuf], grammar: &Path) -> Result<Files, Failure> {
        self.files_with(paths, suffixes_of(grammar))
    }

    /// The same, for texts that have these suffixes.
    pub fn files_with(&self, paths: &[PathBuf], suffixes: &'static [&'static str]) -> Result<Files, Failure> {
        let choice = self.choice(suffixes)?;
        let mut files = Files { sources: Vec::new(), has_folders: false, status: Status::Success };
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                files.sources.push(Source { path: path.clone(), is_named: true });
            } else if !choice.takes_any() {
                return Err(Failure::about(
                    path.display(),
                    "this is a folder; say which files to take, as in `--glob '*.txt'`",
                ));
            } else {
                self.walk(path, &choice, &mut files);
            }
        }
        if paths.is_empty() {
            files.sources.push(Source { path: "-".into(), is_named: true });
        }
        Ok(files)
    }

    /// The same, but with no path and nothing piped in, it takes the current folder if it knows which files to take.
    pub fn files_or_here(&self, paths: &[PathBuf], grammar: &Path) -> Result<Files, Failure> {
        let takes_here =
            paths.is_empty() && io::stdin().is_terminal() && self.choice(suffixes_of(grammar))?.takes_any();
        if takes_here { self.files(&[".".into()], grammar) } else { self.files(paths, grammar) }
    }

    fn choice(&self, suffixes: &'static [&'static str]) -> Result<Choice, Failure> {
        let failure = |error: ignore::Error| Failure::about("--glob", error);
        let mut globs = OverrideBuilder::new(".");
        self.glob.iter().try_for_each(|glob| globs.add(glob).map(drop)).map_err(failure)?;
        Ok(Choice { globs: globs.build().map_err(failure)?, suffixes })
    }

    fn walk(&self, folder: &Path, choice: &Choice, files: &mut Files) {
        let before = files.sources.len();
        let (choice, root) = (choice.clone(), folder.to_owned());
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(!self.no_ignore).sort_by_file_name(Ord::cmp);
        walk.filter_entry(move |entry| {
            choice.takes(&root, entry.path(), entry.file_type().is_some_and(|own| own.is_dir()))
        });
        for entry in walk.build() {
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|own| own.is_file()) => {
                    let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                    // On its own, `-` would be standard input.
                    let path = if path == Path::new("-") { entry.path() } else { path };
                    files.sources.push(Source { path: path.to_owned(), is_named: false });
                }
                Ok(_) => {}
                Err(error) => {
                    terminal::say(terminal::error(error));
                    files.status = Status::Failed;
                }
            }
        }
        if files.sources.len() == before {
            let folder = folder.display();
            terminal::say(terminal::warning(format_args!(
                "{folder}: no file in it was taken; see `--glob` and `--no-ignore`"
            )));
        }
        files.has_folders = true;
    }
}

fn suffixes_of(grammar: &Path) -> &'static [&'static str] {
    shipped::language(grammar).map_or(&[], |language| language.suffixes)
}

impl Choice {
    fn takes_any(&self) -> bool {
        self.globs.num_whitelists() > 0 || !self.suffixes.is_empty()
    }

    /// A glob may name a file from the folder, or as the command prints it.
    fn takes(&self, folder: &Path, path: &Path, is_folder: bool) -> bool {
        let names = [path.strip_prefix(folder).unwrap_or(path), path];
        // A file that no glob names is ignored too, if any glob is a wanted one. Asked as a folder, it is not.
        let is_left_out = names.iter().any(|own| self.globs.matched(own, true).is_ignore());
        let has_suffix = || path.extension().is_some_and(|suffix| self.suffixes.iter().any(|own| suffix == *own));
        let is_named = || names.iter().any(|own| self.globs.matched(own, false).is_whitelist());
        let is_wanted = if self.globs.num_whitelists() > 0 { is_named() } else { has_suffix() };
        !is_left_out && (is_folder || is_wanted)
    }
}
