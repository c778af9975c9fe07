//! `spinney ambiguities`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use spinney_workbench::AmbiguitySearch;

use crate::options::{self, GrammarOptions};
use crate::terminal::{self, Outcome, Status};

/// Generate sentences, and report the shortest ambiguous ones
#[derive(clap::Args)]
#[command(
    after_help = "The exit status is 1 if any is found.\n\nExample:\n  spinney ambiguities Calc.sdf --time 10 --seed 7"
)]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    /// How long to search
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = options::duration)]
    time: Duration,
    /// Stop after this many sentences, for a result that does not depend on the machine
    #[arg(long, value_name = "N")]
    sentences: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most ambiguities to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    show: usize,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let grammar = arguments.options.grammar(&arguments.grammar)?;
    let search = AmbiguitySearch::new()
        .seed(arguments.seed)
        .time(arguments.time)
        .sentences(arguments.sentences.unwrap_or(usize::MAX));
    let findings = terminal::with_progress("searching", None, |_| search.run(&grammar))?;
    let mut out = std::io::stdout().lock();
    findings.ambiguous().iter().take(arguments.show).try_for_each(|finding| writeln!(out, "{finding}\n"))?;
    let found = match findings.ambiguous().len() {
        0 => "no ambiguity".to_owned(),
        1 => "1 ambiguity".to_owned(),
        count => format!("{count} ambiguities"),
    };
    terminal::say(format_args!("found {found} in {} sentences", findings.accepted()));
    Ok(if findings.ambiguous().is_empty() { Status::Success } else { Status::Refused })
}
