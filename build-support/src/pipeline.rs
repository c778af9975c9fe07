//! Runs the stages in turn: load, normalise, generate.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use spinney::Parser;
use spinney_front::ast::Attribute;
use spinney_front::{Definition, Diagnostics, FileId, Kind, Request, Root, SourceFile, Sources, Span};
use spinney_normalizer::{Options, normalize};
use spinney_tablegen::TooLarge;
use spinney_tables::{Lexicon, Notation, Tables};

use crate::allowances::Allowances;
use crate::cargo::Finder;
use crate::diagnostics::{Diagnostic, Error, is_shown};
use crate::flaws;
use crate::grammar::{Engine, Grammar, Lexer, Lookahead, Priorities};
use crate::stack::with_room;

/// The most instances of parameterised nonterminals in LR tables.
const LR_INSTANCES: usize = 20_000;
/// The most that are expanded for the GLL engine, where that has a use.
const GLL_INSTANCES: usize = 200;

/// What an analysis is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// No warnings are looked for.
    Parsing,
    /// Warnings are.
    Checking,
    /// Warnings are, and instances should have types.
    Generating,
}

/// A grammar's modules, read and not yet normalised.
pub(crate) struct Loaded {
    pub sources: Arc<Sources>,
    pub definition: Option<Definition>,
    pub diagnostics: Diagnostics,
}

/// The files whose change can change a grammar.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Its modules, and the manifests that led to them.
    pub read: BTreeSet<PathBuf>,
    /// Those that would have been read, had they been there.
    pub missed: BTreeSet<PathBuf>,
}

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
    pub(crate) options: Grammar,
    allowed: Allowances,
    diagnostics: Diagnostics,
}

impl Grammar {
    /// Internal. Everything up to the tables.
    #[doc(hidden)]
    pub fn analyze(&self, purpose: Purpose) -> Result<Analysis, Error> {
        self.analyze_with_inputs(purpose).0
    }

    /// Internal. The same, and what it was made from.
    #[doc(hidden)]
    pub fn analyze_with_inputs(&self, purpose: Purpose) -> (Result<Analysis, Error>, Inputs) {
        let finder = self.finder.clone().unwrap_or_else(|| Arc::new(Finder::new(self.crate_folder.clone())));
        let (loaded, inputs) = self.load(&finder);
        (self.normalize(loaded, purpose), inputs)
    }

    pub(crate) fn load(&self, finder: &Finder) -> (Loaded, Inputs) {
        let mut missed = BTreeSet::new();
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::new());
        let definition = with_room(|| {
            let request = Request {
                root: &self.root,
                include: &self.include,
                texts: &self.texts,
                module: self.module.as_deref(),
                encoding: self.encoding.as_deref(),
                libraries: &|files| finder.libraries(files),
                unsaved: &self.unsaved,
            };
            spinney_front::load(&request, &mut sources, &mut missed, &mut diagnostics)
        });
        let root = if let Root::File(path) = &self.root { Some(path.clone()) } else { None };
        let read =
            sources.iter().filter_map(|source| source.path.clone()).chain(root).chain(finder.consulted()).collect();
        (Loaded { sources: Arc::new(sources), definition, diagnostics }, Inputs { read, missed })
    }

    pub(crate) fn normalize(
        &self,
        Loaded { sources, definition, diagnostics }: Loaded,
        purpose: Purpose,
    ) -> Result<Analysis, Error> {
        let allowed = Allowances::new(&sources, &self.allowed);
        let failure = |found: &Diagnostics| Error { diagnostics: Diagnostic::all(found, &sources, &allowed) };
        let definition = Arc::new(definition.ok_or_else(|| failure(&diagnostics))?);
        let lexicon = match self.lexer {
            Some(Lexer::Generated) if definition.dialect.is_scannerless() => {
                Some(Lexicon::LongestMatch { literals_win: false })
            }
            Some(Lexer::External) => Some(Lexicon::External),
            _ => None,
        };
        let attempt = |instances| {
            let options = Options {
                starts: self.starts.clone(),
                lexicon,
                instances,
                all_entries: self.engine == Engine::Gll,
                lint: purpose != Purpose::Parsing,
                complete_priorities: self.priorities == Priorities::Complete,
            };
            let mut diagnostics = diagnostics.clone();
            let normal = with_room(|| normalize(&definition, &sources, &options, &mut diagnostics))
                .ok_or_else(|| failure(&diagnostics))?;
            Ok(Analysis {
                normal,
                sources: sources.clone(),
                top: definition.top.clone(),
                definition: definition.clone(),
                options: self.clone(),
                allowed: allowed.clone(),
                diagnostics,
            })
        };
        // Types are made for instances that exist, and so are the variants that carry a priority through injections
        // or down an edge, or a layout down a tree.
        let has_priorities = self.priorities == Priorities::Complete
            || sources.iter().any(|source| source.notation == Notation::Sdf3)
            || definition
                .modules
                .values()
                .any(|module| !module.exports.priorities.is_empty() || !module.hiddens.priorities.is_empty());
        let sections = definition.modules.values().flat_map(|module| [&module.exports, &module.hiddens]);
        let mut attributes = sections.flat_map(|own| &own.productions).flat_map(|(_, own)| &own.attributes);
        let has_layouts = attributes.any(|attribute| matches!(attribute, Attribute::Spacing(_)));
        match self.engine {
            Engine::Glr => attempt(Some(LR_INSTANCES)),
            Engine::Gll if purpose == Purpose::Generating || has_priorities || has_layouts => {
                attempt(Some(GLL_INSTANCES)).or_else(|_: Error| attempt(None))
            }
            Engine::Gll => attempt(None),
        }
    }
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
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings_with(&[])
    }

    /// Those, and these.
    pub fn warnings_with(&self, more: &[spinney_front::Diagnostic]) -> Vec<Diagnostic> {
        Diagnostic::all(&[&self.diagnostics, more].concat(), &self.sources, &self.allowed)
    }

    /// The same, and those that a few sentences show. Without the `gll` feature, there is no parser for that engine.
    pub fn probed_warnings(&self, parser: Option<Parser>, mut more: Diagnostics) -> Vec<Diagnostic> {
        more.extend(parser.into_iter().flat_map(|parser| with_room(|| flaws::quick(self, parser))));
        self.warnings_with(&more)
    }

    /// Whether a warning is neither allowed nor about a dependency.
    pub fn shows(&self, warning: &spinney_front::Diagnostic) -> bool {
        is_shown(warning, &self.sources, &self.allowed)
    }

    /// Whether a warning of a likely slip is shown that says why the production at a place may be ambiguous.
    pub(crate) fn is_tainted(&self, production: Span) -> bool {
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
    pub fn tables(&self) -> Result<Tables, Error> {
        let syntax = self.normal.syntax.clone();
        let automata = if self.options.engine == Engine::Gll { Vec::new() } else { self.automata(&syntax)? };
        Ok(Tables { syntax, automata })
    }

    /// The LR automata of this normal form, or of one derived from it.
    pub fn automata(&self, syntax: &spinney_tables::Syntax) -> Result<Vec<spinney_tables::Automaton>, Error> {
        let lookahead = match self.options.lookahead {
            Lookahead::Lr0 => spinney_tablegen::Lookahead::Lr0,
            Lookahead::Slr => spinney_tablegen::Lookahead::Slr,
            Lookahead::Lalr => spinney_tablegen::Lookahead::Lalr,
            Lookahead::Lr1 => spinney_tablegen::Lookahead::Lr1,
        };
        let states = self.options.max_states.unwrap_or_else(|| spinney_tablegen::usual_states(syntax));
        with_room(|| spinney_tablegen::generate(syntax, spinney_tablegen::Options { lookahead, states })).map_err(|what| {
            let raise =
                "raise it with `--max-states` or `Grammar::max_states`, or use the GLL engine, which needs no tables";
            let (message, help) = match what {
                TooLarge::States => (format!("the LR automaton grows past the state limit of {states}"), raise),
                TooLarge::Scanners => (format!("the scanners grow past the state limit of {states}"), raise),
                TooLarge::Cells => (
                    "the tables grow past the limit of 2^26 cells".to_owned(),
                    cells_help(self.options.lookahead),
                ),
            };
            let error = spinney_front::Diagnostic::error(Kind::Limit, message).help(help);
            Error { diagnostics: self.warnings_with(&[error]) }
        })
    }

    /// A printer for the grammar.
    #[cfg(feature = "print")]
    pub fn printer(&self) -> Result<spinney::Printer, Error> {
        Ok(spinney::Printer::new(self.parser()?, self.normal.style()))
    }

    /// A parser for the grammar.
    pub fn parser(&self) -> Result<Parser, Error> {
        Parser::from_tables(self.tables()?).map_err(|error| Error::plain(error.to_string()))
    }
}
