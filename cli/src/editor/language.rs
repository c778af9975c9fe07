//! The language of a grammar or a table file, compiled again whenever one of its files, or its file of rules, is saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use spinney::Tree;
use spinney_compiler::{Inputs, Purpose};
use spinney_front::identity;
use spinney_lsp::internal::{Answer, Depth, Document, Language, News, Problem, Query, Stamps, Supplier, lock};
use spinney_search::Rules;

use super::lints;
use super::script::{SCRIPT, Scripts};
use crate::options::{GrammarOptions, is_table};
use crate::search::read_rules;
use crate::shipped;

pub struct Watched {
    path: PathBuf,
    options: GrammarOptions,
    /// A file of rules.
    rules: Option<PathBuf>,
    /// It is first compiled when it is first needed, so that the editor is greeted at once.
    state: OnceLock<Mutex<State>>,
}

struct State {
    /// The last that compiled, if any has.
    language: Answer<Arc<Language>>,
    rules: Answer<Option<Arc<Rules>>>,
    /// The identities of the grammar's files, and of the file of rules.
    files: BTreeSet<PathBuf>,
    stamps: Stamps,
}

impl Watched {
    pub fn new(path: &Path, options: GrammarOptions, rules: Option<PathBuf>) -> Self {
        Self { path: path.to_owned(), options, rules, state: OnceLock::new() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(self.state.get_or_init(|| Mutex::new(self.compile(Stamps::default()))))
    }

    /// What is known to be an input has been stamped before it is read, so that no save in between goes unseen.
    fn compile(&self, mut stamps: Stamps) -> State {
        self.rules.iter().for_each(|path| stamps.watch(path));
        let mut state = self.compile_grammar(stamps);
        if let (Some(path), Ok(language)) = (&self.rules, &state.language) {
            let rules = read_rules(&spinney_search::Language::new(language.parser().clone()), path);
            state.rules = rules.map(|rules| Some(Arc::new(rules)));
            state.files.insert(identity(path));
        }
        state
    }

    fn compile_grammar(&self, mut stamps: Stamps) -> State {
        stamps.watch(&self.path);
        if is_table(&self.path) {
            let parser = self.options.load(&self.path).map_err(|error| format!("{}: {error}", self.path.display()));
            return State {
                language: parser.map(Language::new).map(Arc::new),
                rules: Ok(None),
                files: BTreeSet::new(),
                stamps,
            };
        }
        let nearby = std::path::absolute(SCRIPT).ok();
        let recipe = Scripts::default().recipe_for(&self.path, &nearby, &mut stamps).unwrap_or_default();
        let grammar = recipe.apply(&self.options, shipped::grammar(&self.path));
        let options = grammar.libraries_of(self.path.with_file_name(".")).to_options();
        let (loaded, Inputs { read, missed }) = options.load();
        read.iter().chain(&missed).for_each(|path| stamps.watch(path));
        let language = options.normalize(loaded, Purpose::Parsing).and_then(|analysis| {
            let parser = analysis.parser()?;
            let printer = analysis.printer_with(parser.clone());
            let language = printer.into_iter().fold(Language::new(parser), Language::with_printer);
            Ok(Arc::new(if shipped::language(&self.path).is_some() { language } else { language.for_author() }))
        });
        let files = read.iter().map(|path| identity(path)).collect();
        let language = language.map_err(|error| self.complaint(&error.into()) + &recipe.caveat());
        State { language, rules: Ok(None), files, stamps }
    }

    fn complaint(&self, error: &spinney_build::Error) -> String {
        let first = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
        let place = first.and_then(|first| first.locations().into_iter().next());
        let place = place.map(|place| format!("{}:{}: ", place.file(), place.position())).unwrap_or_default();
        format!(
            "the grammar {} does not compile: {place}{}",
            self.path.display(),
            first.map_or("", |own| own.message())
        )
    }
}

impl Supplier for Watched {
    fn language(&self, document: &Document) -> Answer<Option<Arc<Language>>> {
        let state = self.state();
        let is_of_grammar = document.path().is_some_and(|path| state.files.contains(&identity(path)));
        (!is_of_grammar).then(|| state.language.clone()).transpose()
    }

    fn can_format(&self) -> bool {
        let is_foreign = self
            .path
            .extension()
            .is_some_and(|extension| ["g4", "abnf"].iter().any(|own| extension.eq_ignore_ascii_case(own)));
        !is_table(&self.path) && !is_foreign
    }

    fn lints(&self) -> bool {
        self.rules.is_some()
    }

    fn lint(&self, query: &Query, tree: &Tree<'_>, depth: Depth) -> Vec<Problem> {
        let rules = self.state().rules.clone();
        match rules {
            Ok(rules) => rules.map(|rules| lints::problems(&rules, query, tree, depth)).unwrap_or_default(),
            Err(error) => {
                let message = format!("the rules cannot be used: {}", error.lines().next().unwrap_or_default());
                vec![Problem::error(query.document.place(0..0), "rules", message)]
            }
        }
    }

    fn refresh(&self) -> Option<News> {
        let mut stamps = self.state().stamps.clone();
        if stamps.changed().is_empty() {
            return None;
        }
        // Texts are served by the old language in the meantime.
        let mut new = self.compile(stamps);
        let mut state = self.state();
        let mut complaint = None;
        if let (Err(error), Ok(old)) = (&new.language, &state.language) {
            complaint = Some(format!("{error}; the last version that did is still in use"));
            new.language = Ok(old.clone());
            new.rules = state.rules.clone();
        }
        *state = new;
        Some(News { complaint })
    }
}
