//! `spinney parse`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use clap::ValueEnum;
use serde_json::{Value, json};
use spinney::{Error, Limits, Parser};
use spinney_lsp::internal::lock;
use spinney_workbench::internal::{
    Labels, Parse, Statistics, Style, past_limit, print, print_compact, print_lisp, trace,
};

use crate::inputs::{FolderOptions, Input};
use crate::options::{self, GrammarOptions};
use crate::terminal::{self, Failure, Outcome, Status};

/// Parse files, folders or standard input
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '1 + 2' | spinney parse Calc.sdf
  spinney parse java.tbl src/*.java --format none
  spinney parse Go src --format jsonl
  spinney parse English.sdf story.txt --ambiguity keep --format svg > forest.svg")]
pub struct Arguments {
    /// A grammar, a table, or a shipped language such as Go
    grammar: PathBuf,
    /// Files and folders; none, or -, is standard input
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
    folders: FolderOptions,
    #[command(flatten)]
    options: GrammarOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// An outline for people
    Tree,
    /// The abstract syntax
    Aterm,
    /// Rules in brackets, as ANTLR prints them
    Lisp,
    /// Every node, with its byte offsets
    Json,
    /// A line of JSON for each file: its name, and the abstract syntax with labels and lines, or its errors
    Jsonl,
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
    labels: Labels,
    total: Mutex<Statistics>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.recover && (arguments.format == Format::Count || arguments.ambiguity == Ambiguity::Keep) {
        return Err(Failure::Message(
            "`--recover` gives one tree, so it goes with neither `--format count` nor `--ambiguity keep`".to_owned(),
        ));
    }
    if arguments.format == Format::Jsonl && arguments.ambiguity == Ambiguity::Keep {
        return Err(Failure::Message("`--format jsonl` has one tree; `--format json` can have a forest".to_owned()));
    }
    let files = arguments.folders.files(&arguments.files, &arguments.grammar)?;
    let limits = Limits::new()
        .input(arguments.max_input)
        .memory(arguments.max_memory)
        .output(arguments.max_output)
        .instances(arguments.max_instances);
    let limits = arguments.timeout.into_iter().fold(limits, Limits::time);
    let (parser, analysis) = match arguments.format {
        Format::Jsonl => arguments.options.compile(&arguments.grammar)?,
        _ => (arguments.options.parser(&arguments.grammar)?, None),
    };
    let labels = analysis.map(|analysis| Labels::of(&analysis.normal)).unwrap_or_default();
    let parser = parser.with_limits(limits.clone());
    let parser = parser.with_synchronizers(&arguments.sync).map_err(|error| Failure::Message(error.to_string()))?;
    let parser = if arguments.dead_ends { parser.with_dead_ends() } else { parser };
    let job = Job { arguments, parser, limits, labels, total: Mutex::default() };
    let status = files.each("parsing", |input| job.file(input))?;
    if arguments.stats && !files.is_one() {
        terminal::say(format_args!("total: {}", lock(&job.total).report(&job.parser).trim_end()));
    }
    Ok(status)
}

impl Job<'_> {
    /// Fails only if the output cannot be written.
    fn file(&self, input: &mut Input<'_>) -> io::Result<Status> {
        let bytes = match input.read(self.arguments.max_input) {
            Ok(bytes) => bytes,
            Err(status) => return self.unread(input, status),
        };
        let decoded = match input.decode(&bytes, self.arguments.options.encoding.as_deref()) {
            Ok(decoded) => decoded,
            Err(status) => return self.unread(input, status),
        };
        // The statistics are to see what the parser has yet to learn.
        self.watch(input, &decoded);
        let parse = || self.parse(decoded.text());
        let (parse, errors) =
            if input.is_only { terminal::with_progress("parsing", None, |_| parse()) } else { parse() };
        let status =
            errors.iter().map(|error| input.report(error, &self.arguments.grammar)).max().unwrap_or(Status::Success);
        if self.arguments.format == Format::Jsonl {
            return self.print_line(input, parse.as_ref(), errors.iter().map(error_as_json).collect()).map(|()| status);
        }
        if parse.is_some() && !input.is_only && self.arguments.format == Format::Tree {
            writeln!(input.out, "==> {} <==", input.name)?;
        }
        match parse.map_or(Ok(()), |parse| self.print(&parse, input.out)) {
            Err(error) if error.kind() == io::ErrorKind::FileTooLarge => Ok(input.complain(Status::Refused, &error)),
            written => written.map(|()| status),
        }
    }

    /// A file that cannot be read has its line too.
    fn unread(&self, input: &mut Input<'_>, status: Status) -> io::Result<Status> {
        if self.arguments.format == Format::Jsonl {
            self.print_line(input, None, vec![json!({"message": input.complaint})])?;
        }
        Ok(status)
    }

    fn print_line(&self, input: &mut Input<'_>, parse: Option<&Parse<'_>>, errors: Vec<Value>) -> io::Result<()> {
        write!(input.out, "{{\"file\":{}", json!(input.name))?;
        if !errors.is_empty() {
            write!(input.out, ",\"errors\":{}", Value::Array(errors))?;
        }
        if let Some(Parse::Tree(tree)) = parse {
            write!(input.out, ",\"tree\":")?;
            print_compact(tree, &self.labels, input.out)?;
        }
        writeln!(input.out, "}}")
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
        // In ABNF, a tree is the first reading of many.
        if self.parser.syntax().files.iter().any(|file| file.notation == spinney_tables::Notation::Abnf) {
            return self.parser.parse_forest(text).map(Parse::Forest);
        }
        let frugal =
            self.parser.clone().with_limits(self.limits.clone().memory(self.arguments.max_memory.min(16 << 20)));
        match frugal.parse(text) {
            Err(Error::Limit(error)) if error.limit() != spinney::Limit::Memory => Err(error.into()),
            Err(Error::Ambiguity(_) | Error::Limit(_)) => self.parser.parse_forest(text).map(Parse::Forest),
            result => result.map(Parse::Tree),
        }
    }

    fn watch(&self, input: &mut Input<'_>, decoded: &spinney::Decoded<'_>) {
        let Input { name, messages, is_named, .. } = input;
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
            let statistics = Statistics::of(&self.parser, decoded.text());
            lock(&self.total).add(&statistics);
            if *is_named {
                _ = write!(messages, "{name}: {}", statistics.report(&self.parser));
            }
        }
    }

    /// One tree a line.
    fn print_each(&self, forest: &spinney::Forest<'_>, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = Vec::new();
        for tree in forest.trees() {
            print_lisp(&tree, &mut lines)?;
            if lines.len() > self.arguments.max_output {
                return Err(past_limit(self.arguments.max_output));
            }
        }
        out.write_all(&lines)
    }

    fn print(&self, parse: &Parse<'_>, out: &mut dyn Write) -> io::Result<()> {
        let style = match (self.arguments.format, parse) {
            (Format::None | Format::Jsonl, _) => return Ok(()),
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
            (Format::Lisp, Parse::Tree(tree)) => return print_lisp(tree, out),
            (Format::Lisp, Parse::Forest(forest)) => return self.print_each(forest, out),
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

fn error_as_json(error: &Error) -> Value {
    let message = match error {
        Error::Syntax(error) => error.message(),
        Error::Ambiguity(error) => format!("this {} is ambiguous", error.sort()),
        other => other.to_string(),
    };
    match error.position() {
        Some(at) => json!({"line": at.line(), "column": at.column(), "message": message}),
        None => json!({"message": message}),
    }
}
