//! `spinney format`.

mod changes;
mod subject;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use spinney::Limits;
use spinney_lsp::internal::Preferences;

use self::subject::Subject;
use crate::inputs::{Delivery, FolderOptions, Input, Revision, Tally};
use crate::options::{self, GrammarOptions, LayoutOptions};
use crate::terminal::{self, Outcome, Status};
use crate::tidy;

/// Lay out files, folders or standard input, as the grammar's templates say; or lay out grammars
#[derive(clap::Args)]
#[command(after_help = "\
The result is parsed first, and is written only if it has the same tree and the same comments.
Only layout changes: every other byte stays, in any encoding.
What no flag says of the indentation and the width is taken from .editorconfig, and else from the grammar.

Examples:
  spinney format Lua.sdf3 init.lua
  spinney format Lua.sdf3 src/*.lua --write
  spinney format Python src --check --width 88
  spinney format --grammars sdf --write")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// Files and folders; none, or -, is standard input
    files: Vec<PathBuf>,
    /// Take all arguments for grammars to format, or folders of them [default: if they can be nothing else]
    #[arg(long)]
    grammars: bool,
    /// Print what would change, and exit with status 1 if anything would
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace the files that change
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    layout: LayoutOptions,
    /// The time that each parse may take [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = options::duration)]
    timeout: Option<Duration>,
    /// Report one total of files and time, on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    folders: FolderOptions,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let delivery = match (arguments.check, arguments.write) {
        (true, _) => Delivery::Diff,
        (_, true) => Delivery::Replace,
        _ => Delivery::Print,
    };
    let subject = subject::of(arguments)?;
    let files = match subject {
        Subject::Grammars => {
            let paths: Vec<PathBuf> = [&arguments.grammar].into_iter().chain(&arguments.files).cloned().collect();
            arguments.folders.files_with(&paths, subject::SUFFIXES)?
        }
        _ => arguments.folders.files(&arguments.files, &arguments.grammar)?,
    };
    let job = Job { arguments, subject, delivery, tally: Tally::start() };
    let status = delivery.admit(files)?.each("formatting", |input| job.file(input))?;
    if arguments.stats {
        terminal::say(job.tally.total(&format!("{} with another layout", job.tally.found())));
    }
    Ok(status)
}

struct Job<'a> {
    arguments: &'a Arguments,
    subject: Subject,
    delivery: Delivery,
    tally: Tally,
}

impl Job<'_> {
    /// Fails only if the output cannot be written.
    fn file(&self, input: &mut Input<'_>) -> io::Result<Status> {
        self.tally.begin_file();
        let old = match input.read_encoded(self.arguments.options.encoding.as_deref()) {
            Ok(old) => old,
            Err(status) => return Ok(status),
        };
        let text = match self.format(input, old.text()) {
            Ok(text) => text,
            Err(status) => return Ok(status),
        };
        let is_changed = text != old.text();
        self.tally.finish_file(old.bytes().len(), usize::from(is_changed));
        if !is_changed && self.delivery != Delivery::Print {
            return Ok(Status::Success);
        }
        let is_utf8 = old.bytes() == old.text().as_bytes() && self.arguments.options.encoding.is_none();
        let bytes = if is_utf8 { Some(text.clone().into()) } else { old.with(&changes::between(old.text(), &text)) };
        let Some(bytes) = bytes else {
            return Ok(input.complain(Status::Failed, &"its encoding cannot hold the new layout; save it as UTF-8"));
        };
        let status = input.deliver(self.delivery, Revision { old: &old, text: &text, bytes: &bytes })?;
        Ok(if self.delivery == Delivery::Diff { Status::Refused } else { status })
    }

    /// An error has been reported.
    fn format(&self, input: &mut Input<'_>, text: &str) -> Result<String, Status> {
        let Arguments { grammar, layout, timeout, .. } = self.arguments;
        let configured =
            if input.is_standard() { Ok(Preferences::default()) } else { Preferences::of_file(input.path) };
        let configured = configured.map_err(|error| input.complain(Status::Failed, &error))?;
        let wanted = layout.preferences().or(configured);
        let name = match &self.subject {
            Subject::Texts(printer) => {
                let limits = timeout.iter().copied().fold(Limits::new(), Limits::time);
                let printer = wanted.apply(printer.clone()).with_limits(limits);
                return printer.format(text).map_err(|error| input.report(&error, grammar));
            }
            Subject::NamedGrammars if grammar.as_os_str().eq_ignore_ascii_case("Sdf3") => Path::new(".sdf3"),
            _ => input.path,
        };
        tidy::grammar(&name.to_string_lossy(), text, wanted, None)
            .map_err(|own| input.complain(Status::Refused, &own.message))
    }
}
