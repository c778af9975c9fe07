//! `spinney search`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ValueEnum;
use spinney::Tree;
use spinney_search::{Finding, Language, Match, Pattern, Rules};

use crate::inputs::{FolderOptions, Input, LONGEST, Tally};
use crate::options::GrammarOptions;
use crate::search::{self, Conditions, Listing, write_json};
use crate::terminal::{self, Failure, Outcome, Status};

/// Find code by a pattern in its own syntax
#[derive(clap::Args)]
#[command(after_help = "\
Put a pattern in single quotes. In it, $A is one phrase or token, $_ is any, and $$$A is any run of a list's items. \
A name that is used twice needs equal trees. $A:Sort narrows a hole. \
\\$ is a dollar sign, and \\: after a hole is a colon.

Examples:
  spinney search Go 'fmt.Errorf($_, err)' src
  spinney search Python314 '$F($$$)' --where 'F=^get' --inside 'class $_: $$$' lib
  spinney search Sql.g4 'DELETE FROM $T' --glob '*.sql' .
  spinney search Go --rules rules.toml .

Exit status: 0 if anything was found, 1 if nothing was, 2 if a file could not be searched. \
With --rules it is 1 only if a rule with the severity `error` has matched.")]
pub struct Arguments {
    /// A grammar, a table, or a shipped language such as Go
    grammar: PathBuf,
    /// Text of the language, with holes
    #[arg(allow_hyphen_values = true, required_unless_present = "rules")]
    pattern: Option<OsString>,
    /// Files and folders; - is standard input [default: that, or on a terminal the current folder]
    paths: Vec<PathBuf>,
    /// Report the matches of a file of rules, in place of a pattern's
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Show how the pattern was read, and search nothing
    #[arg(long)]
    explain: bool,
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

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The place of each match, and its lines
    Text,
    /// A line for each match, with its holes
    Json,
}

enum Query {
    Pattern(Box<Pattern>),
    Rules(Rules),
}

struct Job<'a> {
    arguments: &'a Arguments,
    language: Language,
    query: Query,
    tally: Tally,
    has_errors: AtomicBool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let language = Language::new(arguments.options.parser(&arguments.grammar)?);
    let (query, unused) = match &arguments.rules {
        Some(path) => {
            (Query::Rules(search::read_rules(&language, path).map_err(Failure::Message)?), &arguments.pattern)
        }
        None => (Query::Pattern(arguments.conditions.pattern(&language, arguments.pattern.as_ref())?.into()), &None),
    };
    if arguments.explain {
        return Ok(query.explain(&mut io::stdout()).map(|()| Status::Success)?);
    }
    let files = arguments.folders.files_or_here(&search::paths(&[unused], &arguments.paths), &arguments.grammar)?;
    let job = Job { arguments, language, query, tally: Tally::start(), has_errors: AtomicBool::new(false) };
    let status = files.each("searching", |input| job.file(input))?;
    if arguments.stats {
        terminal::say(job.tally.total(&job.tally.matches()));
    }
    let is_refused = if arguments.rules.is_some() { job.has_errors.into_inner() } else { job.tally.found() == 0 };
    Ok(match status {
        Status::Success if is_refused => Status::Refused,
        Status::Success => Status::Success,
        _ => Status::Failed,
    })
}

impl Query {
    fn explain(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Pattern(pattern) => write!(out, "{}", pattern.explain()),
            Self::Rules(rules) => {
                rules.iter().try_for_each(|rule| write!(out, "{}:\n{}", rule.name(), rule.pattern().explain()))
            }
        }
    }
}

impl Job<'_> {
    /// Fails only if the output cannot be written.
    fn file(&self, input: &mut Input<'_>) -> io::Result<Status> {
        self.tally.begin_file();
        let bytes = match input.read(LONGEST) {
            Ok(bytes) => bytes,
            Err(status) => return Ok(status),
        };
        let decoded = match input.decode(&bytes, self.arguments.options.encoding.as_deref()) {
            Ok(decoded) => decoded,
            Err(status) => return Ok(status),
        };
        let searched = self.language.parser().parse(decoded.text()).map_err(Into::into);
        match searched.and_then(|tree| self.search(&tree, input)) {
            Ok(count) => self.tally.finish_file(bytes.len(), count?),
            Err(error) => return Ok(input.report_search(&error, &self.arguments.grammar)),
        }
        Ok(Status::Success)
    }

    /// Prints the matches, and counts them.
    fn search(&self, tree: &Tree<'_>, input: &mut Input<'_>) -> Result<io::Result<usize>, spinney_search::Error> {
        let Input { name, out, .. } = input;
        let listing = std::cell::LazyCell::new(|| Listing::new(name, tree.text()));
        let mut write = |found: &Match<'_>, finding: Option<&Finding<'_>>| match (self.arguments.format, finding) {
            (Format::Json, _) => write_json(&listing, found, finding, out),
            (Format::Text, Some(finding)) => listing.write_finding(finding, out),
            (Format::Text, None) => listing.write_match(found.span(), out),
        };
        Ok(match &self.query {
            Query::Pattern(pattern) => {
                let all = pattern.find(tree)?;
                all.iter().try_for_each(|found| write(found, None)).map(|()| all.len())
            }
            Query::Rules(rules) => {
                let all = rules.find(tree)?;
                self.has_errors.fetch_or(all.iter().any(|own| own.rule().is_error()), Ordering::Relaxed);
                all.iter().try_for_each(|finding| write(finding.found(), Some(finding))).map(|()| all.len())
            }
        })
    }
}
