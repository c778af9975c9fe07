//! `spinney format`.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use spinney::internal::is_blank;
use spinney::{Limits, Printer};
use spinney_build::internal::diagnostics;
use spinney_compiler::Purpose;
use spinney_workbench::internal::Change;

use crate::inputs::{Delivery, FolderOptions, Input, Revision, Tally};
use crate::options::{self, GrammarOptions};
use crate::terminal::{self, Outcome, Status};

/// Lay out files, folders or standard input, as the grammar's templates say
#[derive(clap::Args)]
#[command(after_help = "\
The result is parsed first, and is written only if it has the same tree and the same comments.
Only white space changes: every other byte stays, in any encoding.

Examples:
  spinney format Lua.sdf3 init.lua
  spinney format Lua.sdf3 src/*.lua --write
  spinney format Python src --check --width 88")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// Files and folders; none, or -, is standard input
    files: Vec<PathBuf>,
    /// Print what would change, and exit with status 1 if anything would
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace the files that change
    #[arg(long)]
    write: bool,
    /// The width to which long lines are filled
    #[arg(long, value_name = "CHARACTERS", default_value_t = 100)]
    width: usize,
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
    let files = delivery.admit(arguments.folders.files(&arguments.files, &arguments.grammar)?)?;
    let grammar = arguments.options.grammar(&arguments.grammar)?;
    let (warnings, printer) = terminal::with_progress("compiling", None, |_| {
        let analysis = grammar.to_options().analyze(Purpose::Parsing)?;
        analysis.printer().map(|printer| (analysis.warnings(), printer))
    })?;
    terminal::show(&diagnostics(warnings));
    let printer = printer.with_width(arguments.width);
    let printer = printer.with_limits(arguments.timeout.into_iter().fold(Limits::new(), Limits::time));
    let job = Job { arguments, printer, delivery, tally: Tally::start() };
    let status = files.each("formatting", |input| job.file(input))?;
    if arguments.stats {
        terminal::say(job.tally.total(&format!("{} with another layout", job.tally.found())));
    }
    Ok(status)
}

struct Job<'a> {
    arguments: &'a Arguments,
    printer: Printer,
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
        let text = match self.printer.format(old.text()) {
            Ok(text) => text,
            Err(error) => return Ok(input.report(&error, &self.arguments.grammar)),
        };
        let is_changed = text != old.text();
        self.tally.finish_file(old.bytes().len(), usize::from(is_changed));
        if !is_changed && self.delivery != Delivery::Print {
            return Ok(Status::Success);
        }
        let Some(bytes) = changes_of_space(old.text(), &text).and_then(|changes| old.with(&changes)) else {
            return Ok(input.complain(Status::Failed, &"its encoding cannot hold the new layout; save it as UTF-8"));
        };
        let status = input.deliver(self.delivery, Revision { old: &old, text: &text, bytes: &bytes })?;
        Ok(if self.delivery == Delivery::Diff { Status::Refused } else { status })
    }
}

/// What makes one text of another. None if the two differ in more than white space.
fn changes_of_space(old: &str, mut new: &str) -> Option<Vec<Change>> {
    let mut changes = Vec::new();
    let mut rest = old;
    loop {
        let shared = shared_length(rest.chars(), new.chars());
        rest = &rest[shared..];
        new = &new[shared..];
        let [from, to] = [rest, new].map(|text| &text[..text.find(|c| !is_blank(c)).unwrap_or(text.len())]);
        if from.is_empty() && to.is_empty() {
            return (rest == new).then_some(changes);
        }
        let kept = shared_length(from.chars().rev(), to.chars().rev());
        let start = old.len() - rest.len();
        changes.push(Change { span: start..start + from.len() - kept, text: to[..to.len() - kept].to_owned() });
        rest = &rest[from.len()..];
        new = &new[to.len()..];
    }
}

/// In bytes.
fn shared_length(characters: impl Iterator<Item = char>, others: impl Iterator<Item = char>) -> usize {
    characters.zip(others).take_while(|(own, other)| own == other).map(|(own, _)| own.len_utf8()).sum()
}
