//! `spinney parse`.

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use rayon::prelude::*;
use spinney::{Error, Limits, Parser};
use spinney_workbench::internal::{Parse, Style, print, statistics, trace};

use crate::options::{self, GrammarOptions};
use crate::terminal::{self, Failure, Outcome, Status};

/// Parse files, or standard input
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '1 + 2' | spinney parse Calc.sdf
  spinney parse java.tbl src/*.java --format none
  spinney parse English.sdf story.txt --ambiguity keep --format svg > forest.svg")]
pub struct Arguments {
    /// A grammar or a table
    grammar: PathBuf,
    /// The inputs; none, or -, is standard input
    files: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
    /// What to do with a text that has several readings
    #[arg(long, value_enum, default_value = "error")]
    ambiguity: Ambiguity,
    /// Report every error, and print a repaired tree
    #[arg(long)]
    recover: bool,
    /// After skipping text, resume only next to this token
    #[arg(long, value_name = "TOKEN", requires = "recover", allow_hyphen_values = true)]
    sync: Vec<String>,
    /// With a syntax error, list where other readings were given up
    #[arg(long)]
    dead_ends: bool,
    /// List shifts, reductions, forks and merges on standard error
    #[arg(long)]
    trace: bool,
    /// Report the throughput, and the places that fork most, on standard error
    #[arg(long)]
    stats: bool,
    /// The longest input
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = options::size, help_heading = "Limits")]
    max_input: usize,
    /// The most memory for a forest and for competing readings
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = options::size, help_heading = "Limits")]
    max_memory: usize,
    /// The longest output for an ambiguous input
    #[arg(long, value_name = "BYTES", default_value = "1G", value_parser = options::size, help_heading = "Limits")]
    max_output: usize,
    /// The most instances of parameterised nonterminals, with the GLL engine
    #[arg(long, value_name = "N", default_value_t = 250_000, help_heading = "Limits")]
    max_instances: usize,
    /// The time that each input may take [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = options::duration, help_heading = "Limits")]
    timeout: Option<Duration>,
    #[command(flatten)]
    options: GrammarOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// An outline for people
    Tree,
    /// The abstract syntax
    Aterm,
    Json,
    Xml,
    Dot,
    Svg,
    /// The exact number of trees
    Count,
    /// Build the tree and print nothing
    None,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Ambiguity {
    /// Refuse it
    Error,
    /// Print them all
    Keep,
    /// Print the first
    First,
}

struct Job<'a> {
    arguments: &'a Arguments,
    parser: Parser,
    limits: Limits,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.recover && (arguments.format == Format::Count || arguments.ambiguity == Ambiguity::Keep) {
        return Err(Failure::Message(
            "`--recover` gives one tree, so it goes with neither `--format count` nor `--ambiguity keep`".to_owned(),
        ));
    }
    let limits = Limits::new()
        .input(arguments.max_input)
        .memory(arguments.max_memory)
        .output(arguments.max_output)
        .instances(arguments.max_instances);
    let limits = arguments.timeout.into_iter().fold(limits, Limits::time);
    let parser = arguments.options.parser(&arguments.grammar)?.with_limits(limits.clone());
    let parser = parser.with_synchronizers(&arguments.sync).map_err(|error| Failure::Message(error.to_string()))?;
    let job = Job { arguments, parser: if arguments.dead_ends { parser.with_dead_ends() } else { parser }, limits };
    let mut out = BufWriter::new(io::stdout());
    let status = match &arguments.files[..] {
        [] => job.file(Path::new("-"), &mut out, &mut io::stderr(), true)?,
        [only] => job.file(only, &mut out, &mut io::stderr(), true)?,
        files => terminal::with_progress("parsing", Some(files.len() as u64), |bar| {
            let mut status = Status::Success;
            // A batch at a time, so that results come in order without all being held.
            for batch in files.chunks(16 * rayon::current_num_threads()) {
                let parse = |path: &PathBuf| {
                    let (mut output, mut messages) = (Vec::new(), Vec::new());
                    (job.file(path, &mut output, &mut messages, false).inspect(|_| bar.inc(1)), output, messages)
                };
                for (result, output, messages) in batch.par_iter().map(parse).collect::<Vec<_>>() {
                    bar.suspend(|| {
                        _ = io::stderr().write_all(&messages);
                        out.write_all(&output).and_then(|()| out.flush())
                    })?;
                    status = status.max(result?);
                }
            }
            io::Result::Ok(status)
        })?,
    };
    out.flush()?;
    Ok(status)
}

impl Job<'_> {
    /// Fails only if the output cannot be written.
    fn file(&self, path: &Path, out: &mut dyn Write, messages: &mut dyn Write, is_only: bool) -> io::Result<Status> {
        let name = if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() };
        // A message that starts with a line and column is joined to the name without a space.
        let complain = |messages: &mut dyn Write, status, message: &dyn std::fmt::Display| {
            let message = message.to_string();
            let space = if message.starts_with(|c: char| c.is_ascii_digit()) { "" } else { " " };
            _ = writeln!(messages, "{}", terminal::error(format_args!("{name}:{space}{message}")));
            status
        };
        let bytes = match self.read(path) {
            Ok(bytes) => bytes,
            Err(error) => {
                return Ok(complain(
                    messages,
                    if error.kind() == io::ErrorKind::FileTooLarge { Status::Refused } else { Status::Failed },
                    &error,
                ));
            }
        };
        let decoded = match spinney::decode(&bytes, self.arguments.options.encoding.as_deref()) {
            Ok(decoded) => decoded,
            Err(error) => return Ok(complain(messages, Status::Failed, &error)),
        };
        let parse = || self.parse(decoded.text());
        let (parse, errors) = if is_only { terminal::with_progress("parsing", None, |_| parse()) } else { parse() };
        self.watch(&name, &decoded, messages);
        let each = errors.iter().map(|error| {
            complain(messages, if matches!(error, Error::Usage(_)) { Status::Failed } else { Status::Refused }, error)
        });
        let status = each.max().unwrap_or(Status::Success);
        if parse.is_some() && !is_only && self.arguments.format == Format::Tree {
            writeln!(out, "==> {name} <==")?;
        }
        match parse.map_or(Ok(()), |parse| self.print(&parse, out)) {
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                Ok(complain(messages, Status::Refused, &error))
            }
            written => written.map(|()| status),
        }
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let most = self.arguments.max_input as u64;
        let too_long = || {
            io::Error::new(
                io::ErrorKind::FileTooLarge,
                format!("the input is longer than the input limit of {most} bytes"),
            )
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
        if source.take(most.saturating_add(1)).read_to_end(&mut bytes)? as u64 > most {
            Err(too_long())
        } else {
            Ok(bytes)
        }
    }

    fn parse<'input>(&self, text: &'input str) -> (Option<Parse<'input>>, Vec<Error>) {
        let Arguments { format, ambiguity, recover, .. } = *self.arguments;
        let result = if recover {
            match self.parser.parse_recovering(text).map(spinney::Recovered::into_parts) {
                Ok((tree, mut errors)) => {
                    errors.retain(|error| ambiguity == Ambiguity::Error || !matches!(error, Error::Ambiguity(_)));
                    return (Some(Parse::Tree(tree)), errors);
                }
                Err(error) => Err(error),
            }
        } else if format == Format::Count || ambiguity == Ambiguity::Keep {
            self.all_readings(text)
        } else if ambiguity == Ambiguity::First {
            self.parser.parse_first(text).map(Parse::Tree)
        } else {
            self.parser.parse(text).map(Parse::Tree)
        };
        result.map_or_else(|error| (None, vec![error]), |parse| (Some(parse), Vec::new()))
    }

    /// A tree is much cheaper than a forest, so that is tried first, but not for long once readings multiply.
    fn all_readings<'input>(&self, text: &'input str) -> Result<Parse<'input>, Error> {
        let frugal =
            self.parser.clone().with_limits(self.limits.clone().memory(self.arguments.max_memory.min(16 << 20)));
        match frugal.parse(text) {
            Err(Error::Limit(error)) if error.limit() != spinney::Limit::Memory => Err(error.into()),
            Err(Error::Ambiguity(_) | Error::Limit(_)) => self.parser.parse_forest(text).map(Parse::Forest),
            result => result.map(Parse::Tree),
        }
    }

    fn watch(&self, name: &str, decoded: &spinney::Decoded<'_>, messages: &mut dyn Write) {
        if let Some(warning) = decoded.warning() {
            _ = writeln!(
                messages,
                "{}",
                terminal::warning(format_args!("{name}:{warning}; `--encoding` chooses another"))
            );
        }
        if self.arguments.trace {
            _ = trace(&self.parser, decoded.text(), &mut BufWriter::new(&mut *messages));
        }
        if self.arguments.stats {
            _ = write!(messages, "{name}: {}", statistics(&self.parser, decoded.text()));
        }
    }

    fn print(&self, parse: &Parse<'_>, out: &mut dyn Write) -> io::Result<()> {
        let style = match (self.arguments.format, parse) {
            (Format::None, _) => return Ok(()),
            (Format::Count, Parse::Tree(_)) => return writeln!(out, "1"),
            (Format::Count, Parse::Forest(forest)) => return writeln!(out, "{}", forest.count()),
            (Format::Aterm, Parse::Tree(tree)) => return writeln!(out, "{tree}"),
            (Format::Aterm, Parse::Forest(forest)) => {
                return writeln!(
                    out,
                    "{}",
                    forest.to_aterm().map_err(|error| io::Error::new(io::ErrorKind::FileTooLarge, error))?
                );
            }
            (Format::Tree, _) => Style::Outline,
            (Format::Json, _) => Style::Json,
            (Format::Xml, _) => Style::Xml,
            (Format::Dot, _) => Style::Dot,
            (Format::Svg, _) => Style::Svg,
        };
        // A tree's text is proportional to the input, which has a limit of its own.
        print(parse, style, if matches!(parse, Parse::Tree(_)) { usize::MAX } else { self.arguments.max_output }, out)
    }
}
