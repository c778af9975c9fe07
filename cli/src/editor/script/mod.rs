//! What a crate's `build.rs` says of its grammars, so that the user need not repeat it as flags.
//!
//! The script is read and never run: opening a file must not run code, and the crate may not build yet. `interpreter`
//! follows as much of Rust as such scripts are written in.

mod interpreter;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use spinney_build::{Engine, Grammar, Lexer, Lookahead, Priorities};
use spinney_front::identity;
use spinney_lsp::internal::Stamps;

use crate::options::GrammarOptions;

pub const SCRIPT: &str = "build.rs";

/// How a script builds one grammar: `Grammar::new("sdf/A.sdf").include("lib")` is a file and one setting.
#[derive(Clone, Default)]
pub struct Recipe {
    file: PathBuf,
    settings: Vec<Setting>,
    /// The methods whose arguments could not be worked out.
    unknown: Vec<String>,
}

/// A call of one of [`Grammar`]'s methods that bear on what the grammar means.
#[derive(Clone)]
enum Setting {
    Include(PathBuf),
    IncludeText(String),
    Module(String),
    Start(String),
    Allow(String),
    Encoding(String),
    MaxStates(usize),
    Lexer(Lexer),
    Engine(Engine),
    Lookahead(Lookahead),
    Priorities(Priorities),
}

impl Recipe {
    /// The script's settings, and then the flags, which override all but includes and allowed warnings.
    pub fn apply(&self, flags: &GrammarOptions, grammar: Grammar) -> Grammar {
        let apply = |grammar: Grammar, setting: &Setting| match setting.clone() {
            Setting::Include(path) => grammar.include(path),
            Setting::IncludeText(text) => grammar.include_text(text),
            Setting::Module(name) => grammar.module(name),
            Setting::Start(_) if !flags.start.is_empty() => grammar,
            Setting::Start(sort) => grammar.start(sort),
            Setting::Allow(kind) => grammar.allow(kind),
            Setting::Encoding(label) => grammar.encoding(label),
            Setting::MaxStates(states) => grammar.max_states(states),
            Setting::Lexer(lexer) => grammar.lexer(lexer),
            Setting::Engine(engine) => grammar.engine(engine),
            Setting::Lookahead(lookahead) => grammar.lookahead(lookahead),
            Setting::Priorities(priorities) => grammar.priorities(priorities),
        };
        flags.apply(self.settings.iter().fold(grammar, apply))
    }

    pub fn included(&self) -> impl Iterator<Item = &PathBuf> {
        self.settings.iter().filter_map(|own| if let Setting::Include(path) = own { Some(path) } else { None })
    }

    /// A line for the end of a message that may be wrong because of what is unknown. It is empty if nothing is.
    pub fn caveat(&self) -> String {
        let Some(method) = self.unknown.first() else { return String::new() };
        format!(
            "\nnote: {SCRIPT} computes an argument of `{method}`, which the server cannot work out; \
             write it as a literal there, or start the server with the flag for it"
        )
    }

    /// Takes in a call with one argument, and returns whether the method is one of those that return a grammar.
    /// `argument` is a text, a number, or the last word of a path such as `Engine::Gll`.
    fn call(&mut self, method: &str, argument: Option<&str>, folder: &Path) -> bool {
        let text = argument.map(str::to_owned);
        let setting = match (method, argument) {
            ("name" | "ast" | "ast_with_serde" | "libraries_of" | "clone", _) => return true,
            ("include", _) => text.map(|path| Setting::Include(folder.join(path))),
            ("include_text", _) => text.map(Setting::IncludeText),
            ("module", _) => text.map(Setting::Module),
            ("start", _) => text.map(Setting::Start),
            ("allow", _) => text.map(Setting::Allow),
            ("encoding", _) => text.map(Setting::Encoding),
            ("max_states", _) => text.and_then(|number| number.parse().ok()).map(Setting::MaxStates),
            ("lexer", Some("Generated")) => Some(Setting::Lexer(Lexer::Generated)),
            ("lexer", Some("External")) => Some(Setting::Lexer(Lexer::External)),
            ("engine", Some("Glr")) => Some(Setting::Engine(Engine::Glr)),
            ("engine", Some("Gll")) => Some(Setting::Engine(Engine::Gll)),
            ("lookahead", Some("Lr0")) => Some(Setting::Lookahead(Lookahead::Lr0)),
            ("lookahead", Some("Slr")) => Some(Setting::Lookahead(Lookahead::Slr)),
            ("lookahead", Some("Lalr")) => Some(Setting::Lookahead(Lookahead::Lalr)),
            ("lookahead", Some("Lr1")) => Some(Setting::Lookahead(Lookahead::Lr1)),
            ("priorities", Some("Dialect")) => Some(Setting::Priorities(Priorities::Dialect)),
            ("priorities", Some("Complete")) => Some(Setting::Priorities(Priorities::Complete)),
            ("lexer" | "engine" | "lookahead" | "priorities", _) => None,
            _ => return false,
        };
        match setting {
            Some(setting) => self.settings.push(setting),
            None => self.unknown.push(method.to_owned()),
        }
        true
    }
}

/// The scripts that have been read.
#[derive(Default)]
pub struct Scripts {
    /// By the script's path, and then by the [identity] of the grammar's file.
    recipes: BTreeMap<PathBuf, BTreeMap<PathBuf, Arc<Recipe>>>,
}

impl Scripts {
    /// The first recipe for a grammar, in the scripts above its file from the nearest on, and then in some others.
    pub fn recipe_for<'a>(
        &mut self,
        file: &Path,
        others: impl IntoIterator<Item = &'a PathBuf>,
        stamps: &mut Stamps,
    ) -> Option<Arc<Recipe>> {
        let key = identity(file);
        let file = std::path::absolute(file).ok()?;
        let above = file.ancestors().skip(1).map(|folder| folder.join(SCRIPT));
        above.chain(others.into_iter().cloned()).find_map(|script| {
            stamps.watch(&script);
            self.recipes.entry(script).or_insert_with_key(|script| read(script)).get(&key).cloned()
        })
    }

    pub fn forget(&mut self, changed: &[PathBuf]) {
        self.recipes.retain(|script, _| !changed.contains(script));
    }
}

/// Nothing if it is no crate's script, or is no Rust at the moment.
fn read(script: &Path) -> BTreeMap<PathBuf, Arc<Recipe>> {
    let folder = script.parent().filter(|folder| script.is_file() && folder.join("Cargo.toml").is_file());
    let text = folder.and_then(|_| std::fs::read_to_string(script).ok()).filter(|text| text.contains("Grammar"));
    let recipes = folder.zip(text).map(|(folder, text)| interpreter::recipes(&text, folder)).unwrap_or_default();
    recipes.into_iter().rev().map(|recipe| (identity(&recipe.file), Arc::new(recipe))).collect()
}
