//! Works through the input files of a command in parallel, with their results in order.

mod changed;
mod tally;
mod walk;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use spinney::{Decoded, Error};
use spinney_workbench::internal::Encoded;

pub use self::changed::{Delivery, Revision};
pub use self::tally::Tally;
pub use self::walk::FolderOptions;
use crate::shipped;
use crate::terminal::{self, Status};

/// The longest input of a command that has no flag for that.
pub const LONGEST: usize = 1 << 30;

/// What a command is to work through.
pub struct Files {
    sources: Vec<Source>,
    has_folders: bool,
    /// Of the search for them.
    status: Status,
}

struct Source {
    path: PathBuf,
    /// Otherwise it was found in a folder.
    is_named: bool,
}

/// One file, or standard input, and where its results go.
pub struct Input<'a> {
    pub path: &'a Path,
    pub name: String,
    pub out: &'a mut dyn Write,
    pub messages: &'a mut dyn Write,
    pub is_only: bool,
    pub is_named: bool,
    /// The last error that was reported about it.
    pub complaint: Option<String>,
}

impl Files {
    /// Returns the worst status. `work` fails only if the output cannot be written.
    pub fn each(
        &self,
        activity: &'static str,
        work: impl Fn(&mut Input<'_>) -> io::Result<Status> + Sync,
    ) -> io::Result<Status> {
        let run = |&Source { ref path, is_named }: &Source, out: &mut dyn Write, messages: &mut dyn Write| {
            let name = if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() };
            work(&mut Input { path, name, out, messages, is_only: self.is_one(), is_named, complaint: None })
        };
        let mut out = BufWriter::new(io::stdout());
        let status = match &self.sources[..] {
            [only] => run(only, &mut out, &mut io::stderr())?,
            sources => terminal::with_progress(activity, Some(sources.len() as u64), |bar| {
                let mut status = Status::Success;
                // A batch at a time, so that results come in order without all being held.
                for batch in sources.chunks(16 * rayon::current_num_threads()) {
                    let buffered = |source: &Source| {
                        let (mut output, mut messages) = (Vec::new(), Vec::new());
                        (run(source, &mut output, &mut messages).inspect(|_| bar.inc(1)), output, messages)
                    };
                    for (result, output, messages) in batch.par_iter().map(buffered).collect::<Vec<_>>() {
                        if !output.is_empty() || !messages.is_empty() {
                            bar.suspend(|| {
                                _ = io::stderr().write_all(&messages);
                                out.write_all(&output).and_then(|()| out.flush())
                            })?;
                        }
                        status = status.max(result?);
                    }
                }
                io::Result::Ok(status)
            })?,
        };
        out.flush()?;
        Ok(status.max(self.status))
    }

    /// Whether it is just one file that was named, or standard input.
    pub fn is_one(&self) -> bool {
        self.sources.len() == 1 && !self.has_folders
    }

    pub fn has_standard_input(&self) -> bool {
        self.sources.iter().any(|source| source.path == Path::new("-"))
    }

    /// Drops those that are another name for an earlier one, which must not be read while that is written.
    pub fn once_each(mut self) -> Self {
        let mut seen = BTreeSet::new();
        self.sources.retain(|source| identity(&source.path).is_none_or(|identity| seen.insert(identity)));
        self
    }
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<impl Ord + use<>> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<impl Ord + use<>> {
    path.canonicalize().ok()
}

impl Input<'_> {
    pub fn is_standard(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Reports an error about it, and returns the status.
    pub fn complain(&mut self, status: Status, message: &dyn Display) -> Status {
        let message = message.to_string();
        // A message that starts with a line and column is joined to the name without a space.
        let space = if message.starts_with(|c: char| c.is_ascii_digit()) { "" } else { " " };
        _ = writeln!(self.messages, "{}", terminal::error(format_args!("{}:{space}{message}", self.name)));
        self.complaint = Some(message);
        status
    }

    /// Reports an error of a search or a rewrite.
    pub fn report_search(&mut self, error: &spinney_search::Error, grammar: &Path) -> Status {
        match error {
            spinney_search::Error::Parse(error) => self.report(error, grammar),
            other => self.complain(Status::Failed, other),
        }
    }

    /// Reports an error of the parser or the printer. Only a misuse is not the fault of the input.
    ///
    /// Notes that quote the grammar are for its author, who is not at hand if it is one of ours.
    pub fn report(&mut self, error: &Error, grammar: &Path) -> Status {
        let status = if matches!(error, Error::Usage(_)) { Status::Failed } else { Status::Refused };
        if shipped::language(grammar).is_some() {
            self.complain(status, error)
        } else {
            self.complain(status, &format_args!("{error:#}"))
        }
    }

    /// Its bytes, if there are at most so many. An error has been reported.
    pub fn read(&mut self, most: usize) -> Result<Vec<u8>, Status> {
        read(self.path, most as u64).map_err(|error| {
            let status = if error.kind() == io::ErrorKind::FileTooLarge { Status::Refused } else { Status::Failed };
            self.complain(status, &error)
        })
    }

    /// The text of its bytes. An error has been reported.
    pub fn decode<'a>(&mut self, bytes: &'a [u8], encoding: Option<&str>) -> Result<Decoded<'a>, Status> {
        spinney::decode(bytes, encoding).map_err(|error| self.complain(Status::Failed, &error))
    }

    /// Its bytes with their text, for a command that changes that.
    pub fn read_encoded(&mut self, encoding: Option<&str>) -> Result<Encoded, Status> {
        Encoded::new(self.read(LONGEST)?, encoding).map_err(|error| self.complain(Status::Failed, &error))
    }
}

fn read(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let too_long = || {
        io::Error::new(io::ErrorKind::FileTooLarge, format!("the input is longer than the input limit of {most} bytes"))
    };
    let (source, length): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = std::fs::File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(if length > most { return Err(too_long()) } else { length as usize + 1 })?;
    if source.take(most.saturating_add(1)).read_to_end(&mut bytes)? as u64 > most { Err(too_long()) } else { Ok(bytes) }
}
