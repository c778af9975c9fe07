//! The options that commands share.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use spinney::Parser;
use spinney_build::internal::diagnostics;
use spinney_build::{Grammar, Lexer};
use spinney_compiler::{Analysis, Purpose};
use spinney_lsp::internal::Preferences;
use spinney_tables::{MAGIC, Tables};

use crate::shipped;
use crate::terminal::{self, Failure};

#[derive(Args, Clone)]
#[command(next_help_heading = "Grammar options")]
pub struct GrammarOptions {
    /// Search this folder, or `definition` file, for imported modules
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// The top module of a `definition` file
    #[arg(long, value_name = "NAME")]
    module: Option<String>,
    /// Start at this sort, in place of the declared start symbols
    #[arg(long, value_name = "SORT")]
    pub start: Vec<String>,
    /// Cut the text into tokens with a generated longest-match lexer
    #[arg(long)]
    lexer: bool,
    /// What priorities mean [default: dialect]
    #[arg(long, value_enum)]
    priorities: Option<Priorities>,
    /// The parsing algorithm [default: glr]
    #[arg(long, value_enum)]
    pub engine: Option<Engine>,
    /// The kind of LR table [default: lalr]
    #[arg(long, value_enum)]
    lookahead: Option<Lookahead>,
    /// The encoding of inputs, and of grammars and corpus files that are not UTF-8 [default: UTF-8, stray bytes as
    /// Windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<String>,
    /// The most states of the LR automaton, and of the scanners [default: 100000]
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
    /// Turn off a kind of warning, such as unreachable-sort
    #[arg(long, value_name = "KIND")]
    allow: Vec<String>,
}

#[derive(Args, Clone)]
pub struct LayoutOptions {
    /// The width at which long lines are broken
    #[arg(long, value_name = "CHARACTERS")]
    width: Option<usize>,
    /// One step of indentation: a number of spaces, or `tab`
    #[arg(long, value_name = "STEP", value_parser = indent)]
    indent: Option<Preferences>,
}

impl LayoutOptions {
    pub fn preferences(&self) -> Preferences {
        Preferences { width: self.width, ..self.indent.unwrap_or_default() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// Generalised LR, the fast one
    Glr,
    /// Generalised LL, which needs no tables
    Gll,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Priorities {
    /// What each module's dialect says
    Dialect,
    /// What they mean in SDF3, in SDF2 modules too
    Complete,
}

#[derive(Clone, Copy, ValueEnum)]
enum Lookahead {
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

impl GrammarOptions {
    pub fn apply(&self, grammar: Grammar) -> Grammar {
        let mut grammar = self.include.iter().fold(grammar.libraries_of("."), Grammar::include);
        grammar = self.module.iter().fold(grammar, Grammar::module);
        grammar = self.start.iter().fold(grammar, Grammar::start);
        grammar = self.allow.iter().fold(grammar, Grammar::allow);
        grammar = self.encoding.iter().fold(grammar, Grammar::encoding);
        grammar = self.max_states.into_iter().fold(grammar, Grammar::max_states);
        grammar = self.lexer.then_some(Lexer::Generated).into_iter().fold(grammar, Grammar::lexer);
        let priorities = self.priorities.map(|priorities| match priorities {
            Priorities::Dialect => spinney_build::Priorities::Dialect,
            Priorities::Complete => spinney_build::Priorities::Complete,
        });
        let lookahead = self.lookahead.map(|lookahead| match lookahead {
            Lookahead::Lr0 => spinney_build::Lookahead::Lr0,
            Lookahead::Slr => spinney_build::Lookahead::Slr,
            Lookahead::Lalr => spinney_build::Lookahead::Lalr,
            Lookahead::Lr1 => spinney_build::Lookahead::Lr1,
        });
        let engine = self.engine.map(|engine| match engine {
            Engine::Glr => spinney_build::Engine::Glr,
            Engine::Gll => spinney_build::Engine::Gll,
        });
        grammar = priorities.into_iter().fold(grammar, Grammar::priorities);
        grammar = lookahead.into_iter().fold(grammar, Grammar::lookahead);
        engine.into_iter().fold(grammar, Grammar::engine)
    }

    /// The grammar in a file, or that of a shipped language.
    pub fn grammar(&self, path: &Path) -> Result<Grammar, Failure> {
        if is_table(path) {
            return Err(Failure::about(path.display(), "this command needs a grammar, not a table"));
        }
        shipped::complaint(path).map_or(Ok(()), |complaint| Err(Failure::about(path.display(), complaint)))?;
        Ok(self.apply(shipped::grammar(path)))
    }

    /// The parser of a grammar, a table file or a shipped language.
    pub fn parser(&self, path: &Path) -> Result<Parser, Failure> {
        self.shipped_parser(path).unwrap_or_else(|| self.compile(path).map(|(parser, _)| parser))
    }

    /// That of a shipped language from its embedded tables, unless an option asks for others.
    pub fn shipped_parser(&self, path: &Path) -> Option<Result<Parser, Failure>> {
        let is_as_shipped = !self.changes_tables() && self.start.is_empty() && self.engine != Some(Engine::Gll);
        let language = shipped::language(path).filter(|_| is_as_shipped)?;
        Some(Parser::from_bytes(language.tables).map_err(|error| Failure::about(language.name, error)))
    }

    /// The same from the grammar itself, with its analysis. A table file has none.
    pub fn compile(&self, path: &Path) -> Result<(Parser, Option<Analysis>), Failure> {
        if is_table(path) {
            return self.load(path).map(|parser| (parser, None)).map_err(|error| Failure::about(path.display(), error));
        }
        let grammar = self.grammar(path)?;
        let (analysis, parser) = terminal::with_progress("compiling", None, |_| {
            let analysis = grammar.to_options().analyze(Purpose::Parsing)?;
            analysis.parser().map(|parser| (analysis, parser))
        })?;
        terminal::show(&diagnostics(analysis.warnings()));
        Ok((parser, Some(analysis)))
    }

    fn changes_tables(&self) -> bool {
        !self.include.is_empty()
            || self.module.is_some()
            || self.lexer
            || self.priorities.is_some()
            || self.lookahead.is_some()
            || self.max_states.is_some()
    }

    /// The parser of a table file.
    pub fn load(&self, path: &Path) -> Result<Parser, Box<dyn std::error::Error>> {
        if self.changes_tables() || self.start.len() > 1 {
            return Err(
                "a table is compiled already; of the grammar options it takes only `--engine` and one `--start`".into(),
            );
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(1 << 30).read_to_end(&mut bytes)?;
        let mut tables = Tables::from_bytes(&bytes).map_err(spinney::internal::table_error)?;
        match self.engine {
            Some(Engine::Gll) => tables.automata.clear(),
            Some(Engine::Glr) if tables.automata.is_empty() => {
                return Err("the table was compiled for the GLL engine".into());
            }
            _ => {}
        }
        let parser = Parser::from_tables(tables)?;
        Ok(self.start.first().map_or(Ok(parser.clone()), |start| parser.with_start(start))?)
    }
}

/// Whether a file is, or was once, a table. Only regular files are looked into, since a pipe can be read just once.
pub fn is_table(path: &Path) -> bool {
    let mut head = Vec::new();
    _ = path.is_file().then(|| std::fs::File::open(path).and_then(|file| file.take(20).read_to_end(&mut head)));
    // Three zero bytes in a row are the header's version number, and are in no UTF-16 grammar.
    let is_marked =
        !head.is_empty() && (head.starts_with(MAGIC) || MAGIC.starts_with(&head)) || head.get(9..12) == Some(&[0; 3]);
    is_marked || path.extension().is_some_and(|extension| extension == "tbl")
}

fn indent(step: &str) -> Result<Preferences, &'static str> {
    match step.parse() {
        _ if step == "tab" => Ok(Preferences { has_tabs: Some(true), ..Preferences::default() }),
        Ok(spaces @ 1..=64) => Ok(Preferences { indent: Some(spaces), has_tabs: Some(false), width: None }),
        _ => Err("write `tab`, or a number from 1 to 64"),
    }
}

fn encoding(label: &str) -> Result<String, spinney::DecodeError> {
    spinney::decode(b"", Some(label)).map(|_| label.to_owned())
}

/// A number of bytes, perhaps with K, M or G.
pub fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let units = [["", "b", ""], ["k", "kb", "kib"], ["m", "mb", "mib"], ["g", "gb", "gib"]];
    let power = units.iter().position(|names| names.contains(&unit.to_lowercase().as_str()));
    let bytes = power.and_then(|power| digits.parse::<usize>().ok()?.checked_mul(1 << (10 * power)));
    bytes.ok_or("write a number of bytes, such as 4096, 64K, 500M or 2G")
}

/// A number of seconds, perhaps with `s` or `ms`.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let (number, scale) = text.strip_suffix("ms").map_or((text.trim_end_matches('s'), 1.0), |number| (number, 1e-3));
    let seconds = number.parse::<f64>().ok().and_then(|number| Duration::try_from_secs_f64(number * scale).ok());
    seconds.ok_or("write a number of seconds, such as 5 or 0.5")
}
