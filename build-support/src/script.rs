//! What happens in a build script: outputs, and what Cargo is told.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use spinney_compiler::codegen::Usage;
use spinney_compiler::{Inputs, Loaded, Options, Purpose, Report};

use crate::cargo::Finder;
use crate::cargo::watch;
use crate::diagnostics::Error;
use crate::grammar::Grammar;
use crate::output::write;

/// The outputs that this run of the build script has made.
static TAKEN: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

struct Outputs {
    /// The code has the first name. Another, if any, includes it.
    names: Vec<String>,
    folder: PathBuf,
}

impl Grammar {
    /// For build scripts: writes the tables and the typed syntax tree for `spinney::include_grammar!`.
    ///
    /// It tells Cargo of every file that it read and passes warnings on. Nothing is generated again unless a module,
    /// an option or the build script has changed.
    ///
    /// # Errors
    /// The grammar has errors, or the output cannot be written. No output is left behind.
    pub fn build(&self) -> Result<(), Error> {
        let out = std::env::var_os("OUT_DIR")
            .ok_or_else(|| Error::plain("`Grammar::build` is for build scripts; elsewhere, use `Grammar::parser`"))?;
        let outputs = Outputs::claim(self, Path::new(&out).join("spinney"))?;
        let finder = Arc::new(Finder::for_build_script(self.crate_folder.clone()));
        let options = self.options_with(&finder);
        let (loaded, Inputs { read: mut watched, missed }) = options.load();
        if loaded.definition.is_some() {
            watched.extend(watch::for_missing(&missed, Path::new(&out), &outputs.names[0]));
        }
        watched.iter().for_each(|path| println!("cargo:rerun-if-changed={}", path.display()));
        if finder.may_be_shared() {
            println!("cargo:rerun-if-env-changed=PWD");
        }
        let warnings = outputs.update(self, &options, loaded).inspect_err(|_| outputs.remove())?;
        warnings.lines().for_each(|line| println!("cargo:warning={line}"));
        Ok(())
    }
}

impl Outputs {
    fn claim(grammar: &Grammar, folder: PathBuf) -> Result<Self, Error> {
        let mut names = grammar.module_names()?;
        let mut taken = TAKEN.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if taken.contains(&folder.join(&names[0])) {
            return Err(Error::plain(format!(
                "two grammars are called `{}`; rename one with `Grammar::name`",
                names[0]
            )));
        }
        names.retain(|name| taken.insert(folder.join(name)));
        Ok(Self { names, folder })
    }

    fn path(&self, name: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{name}.{extension}"))
    }

    fn files(&self) -> impl Iterator<Item = PathBuf> {
        let code = self.names.iter().map(|name| self.path(name, "rs"));
        ["stamp", "tbl", "style"].into_iter().map(|extension| self.path(&self.names[0], extension)).chain(code)
    }

    fn remove(&self) {
        self.files().for_each(|path| _ = std::fs::remove_file(path));
    }

    /// Returns the warnings. The stamp file has a hash of all inputs, then those.
    fn update(&self, grammar: &Grammar, options: &Options, loaded: Loaded) -> Result<String, Error> {
        let name = &self.names[0];
        let hash = format!("{:016x}\n", fingerprint(grammar, &loaded));
        let stamp = std::fs::read_to_string(self.path(name, "stamp")).unwrap_or_default();
        if let Some(warnings) =
            stamp.strip_prefix(&hash).filter(|_| loaded.definition.is_some() && self.files().all(|path| path.is_file()))
        {
            return Ok(warnings.to_owned());
        }
        self.remove();
        let analysis = options.normalize(loaded, Purpose::Generating)?;
        let output = grammar.output(&analysis, name, Usage::Included)?;
        for file in &output.files {
            write(&self.folder, &file.name, &file.content)?;
        }
        for other in &self.names[1..] {
            write(&self.folder, &format!("{other}.rs"), format!("::core::include!(\"{name}.rs\");\n").as_bytes())?;
        }
        let shown = |warning: &Report| format!("{}\n", warning.render(false).replacen("warning", "", 1));
        let warnings: String = output.warnings.iter().map(shown).collect();
        write(&self.folder, &format!("{name}.stamp"), (hash + &warnings).as_bytes())?;
        Ok(warnings)
    }
}

/// The generator is part of the build script, so the script's own file stands for its version.
fn fingerprint(grammar: &Grammar, loaded: &Loaded) -> u64 {
    let script = std::env::current_exe()
        .and_then(std::fs::metadata)
        .and_then(|metadata| Ok((metadata.len(), metadata.modified()?)));
    let mut hasher = DefaultHasher::new();
    (format!("{grammar:?}"), script.unwrap_or((0, std::time::SystemTime::now()))).hash(&mut hasher);
    format!("{:?}", loaded.diagnostics).hash(&mut hasher);
    loaded.sources.iter().for_each(|source| (&source.path, &source.text, source.is_dependency).hash(&mut hasher));
    hasher.finish()
}
