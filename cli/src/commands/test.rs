//! `spinney test`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use spinney::Parser;
use spinney_search::Language;
use spinney_workbench::Corpus;

use crate::options::GrammarOptions;
use crate::search::read_rules;
use crate::terminal::{self, Failure, Outcome, Status};

/// Run corpus files of inputs and expected results, and the examples of rules
#[derive(clap::Args)]
#[command(after_help = "\
A case is a title between two lines of ===, the input, a line of ---, and the result: an ATerm, `error` or `ambiguous`.

Examples:
  spinney test Calc.sdf corpus/calc.txt
  spinney test Calc.sdf --filter priority --update
  spinney test Go --rules rules.toml")]
pub struct Arguments {
    /// A grammar, a table, or a shipped language such as Go
    grammar: PathBuf,
    /// Files, folders of .txt files, or .toml files of rules [default: the folder `corpus` beside the grammar]
    corpus: Vec<PathBuf>,
    /// Run the examples in this file of rules; the default corpus is then not run
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
    /// Run only the cases with this text in their title, and the rules with it in their name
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
    let is_toml = |path: &PathBuf| path.extension().is_some_and(|suffix| suffix == "toml") && !is_corpus(path);
    let (mut rules, mut corpus): (Vec<PathBuf>, Vec<PathBuf>) = arguments.corpus.iter().cloned().partition(is_toml);
    rules.extend_from_slice(&arguments.rules);
    if rules.is_empty() && corpus.is_empty() {
        corpus.push(arguments.grammar.with_file_name("corpus"));
    }
    let mut status = if corpus.is_empty() { Status::Success } else { run_corpus(arguments, &parser, &corpus)? };
    for path in rules {
        status = status.max(run_examples(arguments, &Language::new(parser.clone()), &path)?);
    }
    Ok(status)
}

/// A corpus file may have any name.
fn is_corpus(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|bytes| !bytes.windows(6).any(|part| part == b"[[rule"))
}

fn run_corpus(arguments: &Arguments, parser: &Parser, paths: &[PathBuf]) -> Outcome {
    let corpus = Corpus::new(paths).filter(arguments.filter.as_deref().unwrap_or(""));
    let corpus = arguments.options.encoding.iter().fold(corpus, Corpus::encoding);
    let report = terminal::with_progress("testing", None, |_| {
        if arguments.update { corpus.update(parser) } else { corpus.run(parser) }
    })?;
    print(&report.to_string())?;
    Ok(if report.failed() == 0 { Status::Success } else { Status::Refused })
}

fn run_examples(arguments: &Arguments, language: &Language, path: &Path) -> Outcome {
    if arguments.update {
        return Err(Failure::about(path.display(), "`--update` rewrites only corpus files, and no examples of rules"));
    }
    let rules = read_rules(language, path).map_err(Failure::Message)?;
    let (mut passed, mut failed) = (0, 0);
    for rule in rules.iter().filter(|rule| rule.name().contains(arguments.filter.as_deref().unwrap_or(""))) {
        let outcomes = rule.test();
        if outcomes.is_empty() {
            terminal::say(terminal::warning(format_args!(
                "{}: the rule `{}` has no example",
                path.display(),
                rule.name()
            )));
        }
        for outcome in outcomes {
            let Some(fault) = outcome.fault() else {
                passed += 1;
                continue;
            };
            failed += 1;
            let fault: String = fault.lines().map(|line| format!("\n  {}", terminal::printable(line))).collect();
            print(&format!("FAILED {}:{}: {}{fault}\n\n", path.display(), outcome.line(), rule.name()))?;
        }
    }
    print(&format!("{passed} passed, {failed} failed"))?;
    Ok(if failed == 0 { Status::Success } else { Status::Refused })
}

fn print(report: &str) -> io::Result<()> {
    let (mut out, colored) = (io::stdout().lock(), terminal::has_color(&io::stdout()));
    for line in report.lines() {
        match [("FAILED", "1;31"), ("  -", "31"), ("  +", "32")]
            .into_iter()
            .find(|style| colored && line.starts_with(style.0))
        {
            Some((_, style)) => writeln!(out, "\x1b[{style}m{line}\x1b[0m")?,
            None => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}
