//! The `spinney` command.

mod commands;
mod diff;
mod editor;
mod inputs;
mod options;
mod playground;
mod search;
mod shipped;
mod terminal;
mod tidy;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::commands::{ambiguities, check, compile, completions, format, generate, inspect, lsp, parse, rewrite, test};

/// Turns grammars in SDF, ANTLR or ABNF into parsers.
#[derive(Parser)]
#[command(
    name = "spinney",
    version,
    after_help = "\
Examples:
  spinney check Calc.sdf
  echo '1 + 2' | spinney parse Calc.sdf --format aterm
  spinney search Go 'fmt.Errorf($_, err)' src
  spinney compile Calc.sdf -o calc.tbl
  spinney generate Calc.sdf -o src
  spinney playground Calc.sdf

Exit status: 0 on success, 1 if an input was refused or a check failed, 2 for a bad grammar, table, option or file."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compile(compile::Arguments),
    Generate(generate::Arguments),
    Parse(parse::Arguments),
    Format(format::Arguments),
    Search(commands::search::Arguments),
    Rewrite(rewrite::Arguments),
    Check(check::Arguments),
    Inspect(inspect::Arguments),
    Test(test::Arguments),
    Ambiguities(ambiguities::Arguments),
    Playground(commands::playground::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
}

fn main() -> ExitCode {
    terminal::conclude(match Cli::parse().command {
        Command::Compile(arguments) => compile::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Parse(arguments) => parse::run(&arguments),
        Command::Format(arguments) => format::run(&arguments),
        Command::Search(arguments) => commands::search::run(&arguments),
        Command::Rewrite(arguments) => rewrite::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Ambiguities(arguments) => ambiguities::run(&arguments),
        Command::Playground(arguments) => commands::playground::run(&arguments),
        Command::Lsp(arguments) => lsp::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    })
}
