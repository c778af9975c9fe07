//! A grammar in normal form, and what can be made from that: warnings, tables or a parser.

use std::sync::Arc;

use spinney_front::{Definition, Diagnostic, Diagnostics, FileId, Kind, SourceFile, Sources, Span};
use spinney_tablegen::{Lookahead, TooLarge};
use spinney_tables::Tables;

use crate::allowances::Allowances;
use crate::options::{Engine, Options};
use crate::report::{Refusal, Report, is_shown};
use crate::stack::with_room;

/// A grammar in normal form.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The normal form.
    pub normal: spinney_normalizer::Grammar,
    /// The files.
    pub sources: Arc<Sources>,
    /// The name of the top module.
    pub top: String,
    /// The modules, as they were read.
    pub definition: Arc<Definition>,
    pub(crate) options: Options,
    pub(crate) allowed: Allowances,
    pub(crate) diagnostics: Diagnostics,
}

/// Only canonical LR(1) makes states that the others do not.
fn cells_help(lookahead: Lookahead) -> &'static str {
    match lookahead {
        Lookahead::Lr1 => "use LALR lookahead, which has fewer states, or the GLL engine, which needs no tables",
        _ => {
            "use the GLL engine, which needs no tables; or, if there are thousands of keywords, make them the texts of one lexical sort"
        }
    }
}

impl Analysis {
    /// The warnings of the normaliser.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings_with(&[])
    }

    /// Those, and these.
    pub fn warnings_with(&self, more: &[Diagnostic]) -> Vec<Report> {
        Report::all(&[&self.diagnostics, more].concat(), &self.sources, &self.allowed)
    }

    /// Whether a warning is neither allowed nor about a dependency.
    pub fn shows(&self, warning: &Diagnostic) -> bool {
        is_shown(warning, &self.sources, &self.allowed)
    }

    /// Whether a warning of a likely slip is shown that says why the production at a place may be ambiguous.
    pub fn is_tainted(&self, production: Span) -> bool {
        let overlaps =
            |own: &Span| own.file == production.file && own.start < production.end && production.start < own.end;
        self.diagnostics.iter().any(|warning| warning.taints.iter().any(overlaps) && self.shows(warning))
    }

    /// The file of the top module.
    pub fn top_file(&self) -> &SourceFile {
        &self.sources[FileId(0)]
    }

    /// The encoding that was named for files.
    pub fn encoding(&self) -> Option<&str> {
        self.options.encoding.as_deref()
    }

    /// The normal form, with automata if the engine needs them.
    pub fn tables(&self) -> Result<Tables, Refusal> {
        let syntax = self.normal.syntax.clone();
        let automata = if self.options.engine == Engine::Gll { Vec::new() } else { self.automata(&syntax)? };
        Ok(Tables { syntax, automata })
    }

    /// The LR automata of this normal form, or of one derived from it.
    pub fn automata(&self, syntax: &spinney_tables::Syntax) -> Result<Vec<spinney_tables::Automaton>, Refusal> {
        let lookahead = self.options.lookahead;
        let states = self.options.max_states.unwrap_or_else(|| spinney_tablegen::usual_states(syntax));
        with_room(|| spinney_tablegen::generate(syntax, spinney_tablegen::Options { lookahead, states })).map_err(|what| {
            let raise =
                "raise it with `--max-states` or `Grammar::max_states`, or use the GLL engine, which needs no tables";
            let (message, help) = match what {
                TooLarge::States => (format!("the LR automaton grows past the state limit of {states}"), raise),
                TooLarge::Scanners => (format!("the scanners grow past the state limit of {states}"), raise),
                TooLarge::Cells => (
                    "the tables grow past the limit of 2^26 cells".to_owned(),
                    cells_help(lookahead),
                ),
            };
            let error = Diagnostic::error(Kind::Limit, message).help(help);
            Refusal(self.warnings_with(&[error]))
        })
    }

    /// A printer for the grammar.
    #[cfg(feature = "print")]
    pub fn printer(&self) -> Result<spinney::Printer, Refusal> {
        self.printer_with(self.parser()?)
    }

    /// The same, from its parser.
    #[cfg(feature = "print")]
    pub fn printer_with(&self, parser: spinney::Parser) -> Result<spinney::Printer, Refusal> {
        let notation = self.normal.syntax.notation();
        if notation.is_foreign() {
            let message = format!("a grammar in {notation} does not say how to lay out a text");
            let help = "formatting needs the templates of SDF3; see docs/printing.md";
            return Err(Refusal(vec![Report::placeless(Diagnostic::error(Kind::Unsupported, message).help(help))]));
        }
        Ok(spinney::Printer::new(parser, self.normal.style()))
    }

    /// A parser for the grammar.
    #[cfg(feature = "parser")]
    pub fn parser(&self) -> Result<spinney::Parser, Refusal> {
        spinney::Parser::from_tables(self.tables()?).map_err(|error| Refusal::plain(error.to_string()))
    }
}
