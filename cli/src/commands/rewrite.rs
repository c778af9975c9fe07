//! `spinney rewrite`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use spinney_search::{Language, Rewrite, Rewritten, Rules};
use spinney_workbench::internal::Change;

use crate::inputs::{Delivery, FolderOptions, Input, Revision, Tally};
use crate::options::GrammarOptions;
use crate::search::{self, Conditions, Listing};
use crate::terminal::{self, Failure, Outcome, Status};

/// Replace the matches of a pattern, with the brackets that are needed
#[derive(clap::Args)]
#[command(after_help = "\
It prints a diff, or for standard input the new text. Comments stay, and so does every byte outside the matches. \
The result is parsed, and a match that would not give the tree that is meant is left alone and reported. \
`spinney search --help` explains patterns.

Examples:
  spinney rewrite Python314 'len($A) == 0' 'not $A' src
  spinney rewrite Go 'ioutil.ReadAll($R)' 'io.ReadAll($R)' . --write
  spinney rewrite Python314 'breakpoint()' '' main.py --write
  spinney rewrite Go --rules rules.toml . --write

Exit status: 0 on success, 1 if a match was left alone or a file does not parse, 2 for other errors.")]
pub struct Arguments {
    /// A grammar, a table, or a shipped language such as Go
    grammar: PathBuf,
    /// Text of the language, with holes
    #[arg(allow_hyphen_values = true, required_unless_present = "rules")]
    pattern: Option<OsString>,
    /// Text of the language, with holes of the pattern; an empty one deletes
    #[arg(allow_hyphen_values = true, required_unless_present = "rules")]
    replacement: Option<OsString>,
    /// Files and folders; - is standard input [default: that, or on a terminal the current folder]
    paths: Vec<PathBuf>,
    /// Replace the files that change
    #[arg(long)]
    write: bool,
    /// Make the replacements of a file of rules, in place of a pattern's
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Report one total of files, matches and time, on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    conditions: Conditions,
    #[command(flatten)]
    folders: FolderOptions,
    #[command(flatten)]
    options: GrammarOptions,
}

enum Work {
    One(Box<Rewrite>),
    Rules(Rules),
}

struct Job<'a> {
    arguments: &'a Arguments,
    work: Work,
    delivery: Delivery,
    tally: Tally,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let language = Language::new(arguments.options.parser(&arguments.grammar)?);
    let (work, unused) = match &arguments.rules {
        Some(path) => {
            let rules = search::read_rules(&language, path).map_err(Failure::Message)?;
            (Work::Rules(rules), vec![&arguments.pattern, &arguments.replacement])
        }
        None => {
            let pattern = arguments.conditions.pattern(&language, arguments.pattern.as_ref())?;
            let replacement = search::text_of("the replacement", arguments.replacement.as_ref())?;
            (Work::One(pattern.replace_with(replacement).map_err(search::about("<replacement>"))?.into()), Vec::new())
        }
    };
    let delivery = if arguments.write { Delivery::Replace } else { Delivery::Diff };
    let files = arguments.folders.files_or_here(&search::paths(&unused, &arguments.paths), &arguments.grammar)?;
    let job = Job { arguments, work, delivery, tally: Tally::start() };
    let status = delivery.admit(files)?.each("rewriting", |input| job.file(input))?;
    if arguments.stats {
        terminal::say(job.tally.total(&job.tally.matches()));
    } else if arguments.write {
        terminal::say(format_args!("rewrote {}", job.tally.matches()));
    }
    Ok(status)
}

impl Job<'_> {
    /// Fails only if the output cannot be written.
    fn file(&self, input: &mut Input<'_>) -> io::Result<Status> {
        self.tally.begin_file();
        let old = match input.read_encoded(self.arguments.options.encoding.as_deref()) {
            Ok(old) => old,
            Err(status) => return Ok(status),
        };
        let result = match &self.work {
            Work::One(rewrite) => rewrite.apply(old.text()),
            Work::Rules(rules) => rules.apply(old.text()),
        };
        let result = match result {
            Ok(result) => result,
            Err(error) => return Ok(input.report_search(&error, &self.arguments.grammar)),
        };
        let changes: Vec<Change> =
            result.changes().map(|(span, text)| Change { span, text: text.to_owned() }).collect();
        let Some(bytes) = (if changes.is_empty() { Some(old.bytes().to_vec()) } else { old.with(&changes) }) else {
            return Ok(input.complain(Status::Failed, &"its encoding cannot hold the new text; save it as UTF-8"));
        };
        let delivery = if input.is_standard() { Delivery::Print } else { self.delivery };
        let status = input.deliver(delivery, Revision { old: &old, text: result.text(), bytes: &bytes })?;
        if status == Status::Success {
            self.tally.finish_file(old.bytes().len(), result.count());
        }
        Ok(status.max(report_left_alone(&result, old.text(), input)))
    }
}

fn report_left_alone(result: &Rewritten, text: &str, input: &mut Input<'_>) -> Status {
    if result.left_alone().is_empty() {
        return Status::Success;
    }
    let listing = Listing::new(&input.name, text);
    for left in result.left_alone() {
        let place = listing.place(left.span().start);
        let message = format!("{}:{}:{}: this match was left alone: {left}", input.name, place.line, place.column);
        _ = writeln!(input.messages, "{}", terminal::warning(message));
    }
    Status::Refused
}
