//! `spinney format`.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use spinney::{Limits, Printer};
use spinney_build::internal::{Purpose, replace};

use crate::inputs::{self, Input};
use crate::options::{self, GrammarOptions};
use crate::reencode::reencode;
use crate::terminal::{self, Failure, Outcome, Status};

/// Lay out files, or standard input, as the grammar's templates say
#[derive(clap::Args)]
#[command(after_help = "\
The result is parsed first, and is written only if it has the same tree and the same comments.
It keeps the encoding and the line ends of its file.

Examples:
  spinney format Lua.sdf3 init.lua
  spinney format Lua.sdf3 src/*.lua --write
  spinney format Python.sdf3 *.py --check --width 88")]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF or plain BNF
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
        let analysis = grammar.analyze(Purpose::Parsing)?;
        analysis.printer().map(|printer| (analysis.warnings(), printer))
    })?;
    terminal::show(&warnings);
    let printer = printer.with_width(arguments.width);
    let printer = printer.with_limits(arguments.timeout.into_iter().fold(Limits::new(), Limits::time));
    Ok(inputs::each("formatting", &arguments.files, |input| file(arguments, &printer, input))?)
}

/// Fails only if the output cannot be written.
fn file(arguments: &Arguments, printer: &Printer, input: &mut Input<'_>) -> io::Result<Status> {
    let label = arguments.options.encoding.as_deref();
    let bytes = match input.read(1 << 30) {
        Ok(bytes) => bytes,
        Err(status) => return Ok(status),
    };
    let decoded = match spinney::decode(&bytes, label) {
        Ok(decoded) => decoded,
        Err(error) => return Ok(input.complain(Status::Failed, &error)),
    };
    let text = match printer.format(decoded.text()) {
        Ok(text) => text,
        Err(error) => return Ok(input.report(&error)),
    };
    let is_same = text == decoded.text();
    if arguments.check && !is_same {
        let difference =
            similar::TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(decoded.text(), &text);
        write!(input.out, "{}", difference.unified_diff().header(&input.name, &input.name))?;
        return Ok(Status::Refused);
    }
    if is_same && (arguments.check || arguments.write) {
        return Ok(Status::Success);
    }
    let Some(result) = reencode(&text, &bytes, decoded.text(), label) else {
        return Ok(input.complain(Status::Failed, &"the result cannot be saved in the encoding of the input"));
    };
    if !arguments.write {
        return input.out.write_all(&result).map(|()| Status::Success);
    }
    Ok(match overwrite(input.path, &result) {
        Ok(()) => Status::Success,
        Err(error) => input.complain(Status::Failed, &format_args!("cannot replace it: {error}")),
    })
}

/// A new file is renamed over the old one, which that one's own permissions would not prevent.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = path.metadata()?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only, or no regular file"));
    }
    replace(path, bytes)
}
