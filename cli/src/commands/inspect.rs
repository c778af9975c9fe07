//! `spinney inspect`.

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use spinney_workbench::Inspection;

use crate::options::GrammarOptions;
use crate::terminal::{self, Outcome, Status};

/// Show a grammar's normal form, sets, table, conflicts or graphs
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  spinney inspect Calc.sdf conflicts\n  spinney inspect Calc.sdf dfa --state 4 --format svg > state.svg"
)]
pub struct Arguments {
    /// A file in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, or a shipped language such as Go
    grammar: PathBuf,
    view: View,
    /// [default: text, or dot for a graph]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Show only this sort
    #[arg(long)]
    sort: Option<String>,
    /// Show only this state
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    #[command(flatten)]
    options: GrammarOptions,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum View {
    /// The normal form
    Bnf,
    /// What the lexical options have derived
    Tokens,
    /// The context-free part as a file for Bison
    Yacc,
    /// Nullable, FIRST, FOLLOW and LL(1)
    Sets,
    /// The action and goto table
    Table,
    /// Conflicts, with examples
    Conflicts,
    /// Graph: which sorts use which
    Graph,
    /// Graph: which modules import which
    Modules,
    /// Graph: the LR(0) items
    Nfa,
    /// Graph: the item sets
    Dfa,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

impl From<View> for spinney_workbench::View {
    fn from(view: View) -> Self {
        match view {
            View::Bnf => Self::Bnf,
            View::Tokens => Self::Tokens,
            View::Yacc => Self::Yacc,
            View::Sets => Self::Sets,
            View::Table => Self::Table,
            View::Conflicts => Self::Conflicts,
            View::Graph => Self::Graph,
            View::Modules => Self::Modules,
            View::Nfa => Self::Nfa,
            View::Dfa => Self::Dfa,
        }
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let format = arguments.format.map(|format| match format {
        Format::Text => spinney_workbench::Format::Text,
        Format::Json => spinney_workbench::Format::Json,
        Format::Dot => spinney_workbench::Format::Dot,
        Format::Svg => spinney_workbench::Format::Svg,
    });
    let mut inspection = format.into_iter().fold(Inspection::new(arguments.view.into()), Inspection::format);
    inspection = arguments.sort.iter().fold(inspection, Inspection::sort);
    inspection = arguments.state.into_iter().fold(inspection, Inspection::state);
    let grammar = arguments.options.grammar(&arguments.grammar)?;
    let view = terminal::with_progress("inspecting", None, |_| inspection.run(&grammar))?;
    std::io::stdout().write_all(view.as_bytes())?;
    Ok(Status::Success)
}
