//! `spinney test`.

use std::io::{self, Write};
use std::path::PathBuf;

use spinney_workbench::Corpus;

use crate::options::GrammarOptions;
use crate::terminal::{self, Outcome, Status};

/// Run corpus files of inputs and expected results
#[derive(clap::Args)]
#[command(after_help = "\
A case is a title between two lines of ===, the input, a line of ---, and the result: an ATerm, `error` or `ambiguous`.

Examples:
  spinney test Calc.sdf corpus/calc.txt
  spinney test Calc.sdf --filter priority --update")]
pub struct Arguments {
    /// A grammar, a table, or a shipped language such as Go
    grammar: PathBuf,
    /// Files, or folders of .txt files [default: the folder `corpus` beside the grammar]
    corpus: Vec<PathBuf>,
    /// Run only the cases with this text in their title
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Rewrite the result of each case that fails
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let parser = arguments.options.parser(&arguments.grammar)?;
    let paths =
        if arguments.corpus.is_empty() { &vec![arguments.grammar.with_file_name("corpus")] } else { &arguments.corpus };
    let corpus = Corpus::new(paths).filter(arguments.filter.as_deref().unwrap_or(""));
    let corpus = arguments.options.encoding.iter().fold(corpus, Corpus::encoding);
    let report = terminal::with_progress("testing", None, |_| {
        if arguments.update { corpus.update(&parser) } else { corpus.run(&parser) }
    })?;
    let (mut out, colored) = (io::stdout().lock(), terminal::has_color(&io::stdout()));
    for line in report.to_string().lines() {
        match [("FAILED", "1;31"), ("  -", "31"), ("  +", "32")]
            .into_iter()
            .find(|style| colored && line.starts_with(style.0))
        {
            Some((_, style)) => writeln!(out, "\x1b[{style}m{line}\x1b[0m")?,
            None => writeln!(out, "{line}")?,
        }
    }
    Ok(if report.failed() == 0 { Status::Success } else { Status::Refused })
}
