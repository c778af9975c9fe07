//! The language of a grammar or a table file, compiled again whenever one of its files is saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock};

use spinney_compiler::{Inputs, Purpose};
use spinney_front::identity;
use spinney_lsp::internal::{Answer, Document, Language, News, Supplier};

use super::lock;
use super::stamps::Stamps;
use crate::options::{GrammarOptions, is_table};
use crate::shipped;

pub struct Watched {
    path: PathBuf,
    options: GrammarOptions,
    /// It is first compiled when it is first needed, so that the editor is greeted at once.
    state: OnceLock<Mutex<State>>,
}

struct State {
    /// The last that compiled, if any has.
    language: Answer<Language>,
    /// The identities of the grammar's files.
    files: BTreeSet<PathBuf>,
    stamps: Stamps,
}

impl Watched {
    pub fn new(path: &Path, options: GrammarOptions) -> Self {
        Self { path: path.to_owned(), options, state: OnceLock::new() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(self.state.get_or_init(|| Mutex::new(self.compile(Stamps::default()))))
    }

    /// What is known to be an input has been stamped before it is read, so that no save in between goes unseen.
    fn compile(&self, mut stamps: Stamps) -> State {
        stamps.watch(&self.path);
        if is_table(&self.path) {
            let parser = self.options.load(&self.path).map_err(|error| format!("{}: {error}", self.path.display()));
            return State { language: parser.map(Language::new), files: BTreeSet::new(), stamps };
        }
        let grammar = self.options.apply(shipped::grammar(&self.path)).libraries_of(self.path.with_file_name("."));
        let options = grammar.to_options();
        let (loaded, Inputs { read, missed }) = options.load();
        read.iter().chain(&missed).for_each(|path| stamps.watch(path));
        let language = options.normalize(loaded, Purpose::Parsing).and_then(|analysis| {
            let parser = analysis.parser()?;
            let printer = analysis.printer_with(parser.clone());
            let language = printer.into_iter().fold(Language::new(parser), Language::with_printer);
            Ok(if shipped::language(&self.path).is_some() { language } else { language.for_author() })
        });
        let files = read.iter().map(|path| identity(path)).collect();
        State { language: language.map_err(|error| self.complaint(&error.into())), files, stamps }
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
    fn language(&self, document: &Document) -> Answer<Option<Language>> {
        let state = self.state();
        let is_of_grammar = document.path().is_some_and(|path| state.files.contains(&identity(path)));
        (!is_of_grammar).then(|| state.language.clone()).transpose()
    }

    fn can_format(&self) -> bool {
        let is_foreign = self.path.extension().is_some_and(|extension| extension == "g4" || extension == "abnf");
        !is_table(&self.path) && !is_foreign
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
        }
        *state = new;
        Some(News { complaint })
    }
}
