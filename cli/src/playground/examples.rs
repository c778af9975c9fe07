//! The grammars that the page offers: the user's own first, as its file is now.

use std::path::{Path, PathBuf};

use serde::Serialize;
use spinney_front::{SourceFile, identity, read_text};

use crate::shipped;

/// The grammar that the command line names.
pub struct Own {
    path: PathBuf,
    /// As it was at the start. A pipe, or a shipped language, is not read again.
    text: String,
    is_file: bool,
    encoding: Option<String>,
    gll: bool,
}

#[derive(Default, Serialize)]
pub struct Example {
    /// The page keeps edits under it.
    id: String,
    name: String,
    /// The name for a download.
    file: String,
    grammar: String,
    input: &'static str,
    shipped: bool,
    gll: bool,
    /// Of the user's own: a number for this run of the command, and why its file cannot be read.
    run: Option<u32>,
    fault: Option<String>,
}

impl Own {
    pub fn new(path: &Path, text: String, encoding: Option<String>, gll: bool) -> Self {
        Self { path: path.to_owned(), text, is_file: path.is_file(), encoding, gll }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn read(&self) -> Result<String, String> {
        if !self.is_file {
            return Ok(self.text.clone());
        }
        let mut faults = Vec::new();
        let text = read_text(&self.path, self.encoding.as_deref(), &mut faults);
        let fault = || faults.iter().find(|fault| fault.is_error).map(|fault| fault.message.to_string());
        text.map(|text| SourceFile::new("", None, &text).text).ok_or_else(|| fault().unwrap_or_default())
    }

    fn example(&self) -> Example {
        let text = self.read();
        Example {
            id: format!("file:{}", identity(&self.path).display()),
            name: self.name(),
            file: self.name(),
            fault: text.clone().err(),
            grammar: text.unwrap_or_else(|_| self.text.clone()),
            gll: self.gll,
            run: Some(std::process::id()),
            ..Example::default()
        }
    }
}

pub fn all(own: Option<&Own>) -> Vec<Example> {
    let ours = |name: &str, file: &str, grammar: &str, input| Example {
        id: file.to_owned(),
        name: name.to_owned(),
        file: file.rsplit('/').next().unwrap_or(file).to_owned(),
        grammar: grammar.to_owned(),
        input,
        shipped: true,
        gll: name.starts_with("generic/"),
        ..Example::default()
    };
    let files = spinney_grammars::internal::FILES.iter();
    let shipped = files.filter_map(|file| Some(ours(shipped::module_of(file), file.name, file.text, file.sample?)));
    let ambiguous = include_str!("../../assets/Ambiguous.sdf");
    let ambiguous = ours("An ambiguous grammar", "Ambiguous.sdf", ambiguous, "1 + 2 * 3 + 4");
    own.map(Own::example).into_iter().chain(shipped).chain([ambiguous]).collect()
}
