//! The first two steps: reads the modules, and normalises them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use spinney_front::ast::Attribute;
use spinney_front::{Definition, Diagnostics, Dialect, Kind, Request, Root, Sources};
use spinney_tables::{Lexicon, Notation};

use crate::allowances::Allowances;
use crate::analysis::Analysis;
use crate::options::{Engine, Lexer, Options};
use crate::report::{Refusal, Report};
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
pub struct Loaded {
    pub sources: Arc<Sources>,
    /// None after an error.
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

impl Options {
    /// Everything up to the tables.
    pub fn analyze(&self, purpose: Purpose) -> Result<Analysis, Refusal> {
        let (loaded, _) = self.load();
        self.normalize(loaded, purpose)
    }

    pub fn load(&self) -> (Loaded, Inputs) {
        let mut missed = BTreeSet::new();
        let mut sources = Sources::default();
        let mut diagnostics = Diagnostics::new();
        let definition = with_room(|| {
            let request = Request {
                root: &self.root,
                include: &self.include,
                texts: &self.texts,
                module: self.module.as_deref(),
                encoding: self.encoding.as_deref(),
                libraries: &|files| self.libraries.as_ref().map_or(Ok(Vec::new()), |own| own.to_search(files)),
                unsaved: &self.unsaved,
            };
            spinney_front::load(&request, &mut sources, &mut missed, &mut diagnostics)
        });
        let mut read: BTreeSet<PathBuf> = sources.iter().filter_map(|source| source.path.clone()).collect();
        if let Root::File(path) = &self.root {
            read.insert(path.clone());
        }
        if let Some(libraries) = &self.libraries {
            read.extend(libraries.consulted());
        }
        (Loaded { sources: Arc::new(sources), definition, diagnostics }, Inputs { read, missed })
    }

    pub fn normalize(&self, loaded: Loaded, purpose: Purpose) -> Result<Analysis, Refusal> {
        let Loaded { sources, definition, diagnostics } = loaded;
        let allowed = Allowances::new(&sources, &self.allowed);
        let refusal = |found: &Diagnostics| Refusal(Report::all(found, &sources, &allowed));
        let definition = Arc::new(definition.ok_or_else(|| refusal(&diagnostics))?);
        let lexicon = match self.lexer {
            Some(Lexer::Generated) if definition.dialect.is_scannerless() => {
                Some(Lexicon::LongestMatch { literals_win: false })
            }
            Some(Lexer::External) => Some(Lexicon::External),
            _ => None,
        };
        let attempt = |instances| {
            let options = spinney_normalizer::Options {
                starts: self.starts.clone(),
                lexicon,
                instances,
                all_entries: self.engine == Engine::Gll,
                lint: purpose != Purpose::Parsing,
                complete_priorities: self.has_complete_priorities,
            };
            let mut diagnostics = diagnostics.clone();
            let normal = with_room(|| normalize(&definition, &sources, &options, &mut diagnostics));
            for warning in diagnostics.iter_mut().filter(|warning| warning.kind == Kind::Predicate) {
                warning.is_error = !allowed.allow(warning, &sources);
            }
            let is_sound = diagnostics.iter().all(|diagnostic| !diagnostic.is_error);
            let normal = normal.filter(|_| is_sound).ok_or_else(|| refusal(&diagnostics))?;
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
        match self.engine {
            Engine::Glr => attempt(Some(LR_INSTANCES)),
            // Types are made for instances that exist.
            Engine::Gll if purpose == Purpose::Generating || self.needs_copies(&definition, &sources) => {
                attempt(Some(GLL_INSTANCES)).or_else(|_: Refusal| attempt(None))
            }
            Engine::Gll => attempt(None),
        }
    }

    /// Whether symbols may be copied, to carry a priority through injections or down an edge, or a layout or a lexical
    /// option down a tree. Only instances that exist can be.
    fn needs_copies(&self, definition: &Definition, sources: &Sources) -> bool {
        let sections = || definition.modules.values().flat_map(|module| [&module.exports, &module.hiddens]);
        let mut attributes = sections().flat_map(|own| &own.productions).flat_map(|(_, own)| &own.attributes);
        self.has_complete_priorities
            || sources.iter().any(|source| source.notation == Notation::Sdf3)
            || sections()
                .any(|own| !own.priorities.is_empty() || !own.longest_matches.is_empty() || !own.line_ends.is_empty())
            || attributes.any(|attribute| matches!(attribute, Attribute::Spacing(_)))
    }
}

fn normalize(
    definition: &Definition,
    sources: &Sources,
    options: &spinney_normalizer::Options,
    diagnostics: &mut Diagnostics,
) -> Option<spinney_normalizer::Grammar> {
    match definition.dialect {
        #[cfg(feature = "antlr")]
        Dialect::Antlr => spinney_antlr::normalize(definition, sources, options, diagnostics),
        #[cfg(not(feature = "antlr"))]
        Dialect::Antlr => {
            let error = spinney_front::Diagnostic::error(Kind::Unsupported, "this grammar is in ANTLR's notation");
            diagnostics.push(error.help("turn on the feature `antlr` of `spinney-build`"));
            None
        }
        _ => spinney_normalizer::normalize(definition, sources, options, diagnostics),
    }
}
