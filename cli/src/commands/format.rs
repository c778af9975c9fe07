//! `spinney format`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use spinney::internal::is_blank;
use spinney::{Limits, Printer};
use spinney_build::internal::diagnostics;
use spinney_compiler::Purpose;
use spinney_workbench::internal::{Change, Encoded, overwrite};

use crate::diff;
use crate::inputs::{self, Input};
use crate::options::{self, GrammarOptions};
use crate::terminal::{self, Failure, Outcome, Status};

/// Lay out files, or standard input, as the grammar's templates say
#[derive(clap::Args)]
#[command(after_help = "\
The result is parsed first, and is written only if it has the same tree and the same comments.
Only white space changes: every other byte stays, in any encoding.

Examples:
  spinney format Lua.sdf3 init.lua
  spinney format Lua.sdf3 src/*.lua --write
  spinney format Python *.py --check --width 88")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// The inputs; none, or -, is standard input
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
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.write && (arguments.files.is_empty() || arguments.files.iter().any(|path| path == Path::new("-"))) {
        return Err(Failure::Message("`--write` needs files; standard input cannot be replaced".to_owned()));
    }
    let grammar = arguments.options.grammar(&arguments.grammar)?;
    let (warnings, printer) = terminal::with_progress("compiling", None, |_| {
        let analysis = grammar.to_options().analyze(Purpose::Parsing)?;
        analysis.printer().map(|printer| (analysis.warnings(), printer))
    })?;
    terminal::show(&diagnostics(warnings));
    let printer = printer.with_width(arguments.width);
    let printer = printer.with_limits(arguments.timeout.into_iter().fold(Limits::new(), Limits::time));
    let files =
        if arguments.write || arguments.check { inputs::once_each(&arguments.files) } else { arguments.files.clone() };
    Ok(inputs::each("formatting", &files, |input| file(arguments, &printer, input))?)
}

/// Fails only if the output cannot be written.
fn file(arguments: &Arguments, printer: &Printer, input: &mut Input<'_>) -> io::Result<Status> {
    let bytes = match input.read(1 << 30) {
        Ok(bytes) => bytes,
        Err(status) => return Ok(status),
    };
    let old = match Encoded::new(bytes, arguments.options.encoding.as_deref()) {
        Ok(old) => old,
        Err(error) => return Ok(input.complain(Status::Failed, &error)),
    };
    let text = match printer.format(old.text()) {
        Ok(text) => text,
        Err(error) => return Ok(input.report(&error, &arguments.grammar)),
    };
    if text == old.text() && (arguments.check || arguments.write) {
        return Ok(Status::Success);
    }
    let Some(new) = changes_of_space(old.text(), &text).and_then(|changes| old.with(&changes)) else {
        return Ok(input.complain(Status::Failed, &"its encoding cannot hold the new layout; save it as UTF-8"));
    };
    if arguments.check {
        let name = if input.is_standard() { input.name.clone().into() } else { diff::name_of(input.path) };
        // A person reads the text, and a tool the bytes.
        let [old, new] =
            if io::stdout().is_terminal() { [old.text(), &text].map(str::as_bytes) } else { [old.bytes(), &new] };
        return diff::write(input.out, &name, old, new).map(|()| Status::Refused);
    }
    if !arguments.write {
        return input.out.write_all(&new).map(|()| Status::Success);
    }
    Ok(match overwrite(input.path, old.bytes(), &new) {
        Ok(()) => Status::Success,
        Err(error) => input.complain(Status::Failed, &format_args!("cannot replace it: {error}")),
    })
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
