//! The grammars that come with the command. They lie in a folder that exists only in memory.

use std::path::{Path, PathBuf};

use spinney_build::Grammar;
use spinney_front::Unsaved;
use spinney_grammars::internal::{FILES, File, LANGUAGES, Language};

const FOLDER: &str = "<shipped>";

/// A file's name without its suffix: `Go`, or `generic/Abc`.
pub fn module_of(file: &File) -> &'static str {
    file.name.rsplit_once('.').map_or(file.name, |(module, _)| module)
}

/// The language that an argument names, in any letter case, unless there is a file of that name.
pub fn language(argument: &Path) -> Option<&'static Language> {
    let is_free = argument.is_dir() || !argument.exists();
    LANGUAGES.iter().find(|language| is_free && argument.as_os_str().eq_ignore_ascii_case(language.name))
}

/// The grammar of a language or of a file.
pub fn grammar(argument: &Path) -> Grammar {
    match language(argument).and_then(|language| FILES.iter().find(|file| module_of(file) == language.name)) {
        Some(file) => with_modules(Grammar::new(path_of(file))),
        None => Grammar::new(argument),
    }
}

/// Lets a grammar import ours.
pub fn with_modules(grammar: Grammar) -> Grammar {
    let mut files = Unsaved::default();
    FILES.iter().for_each(|file| files.insert(&path_of(file), file.text));
    grammar.with_unsaved(files).include(FOLDER)
}

/// For an argument that looks like the name of a language, and is neither that nor a file.
pub fn complaint(argument: &Path) -> Option<String> {
    let is_word = argument.to_str().is_some_and(|name| name.chars().all(char::is_alphanumeric));
    let names: Vec<&str> = LANGUAGES.iter().map(|language| language.name).collect();
    let is_unknown = is_word && !argument.exists() && language(argument).is_none();
    is_unknown.then(|| {
        format!("there is no such file, and no such language; those that come with Spinney are {}", names.join(", "))
    })
}

fn path_of(file: &File) -> PathBuf {
    Path::new(FOLDER).join(file.name)
}
