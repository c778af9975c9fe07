//! Texts that people wrote: the files that the user names, and the inputs of a corpus.

use spinney::Parser;
use spinney_front::{Diagnostic, Kind};

pub struct RealText {
    /// Its file, and for a case of a corpus its line.
    pub name: String,
    pub text: String,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    File,
    Case,
    /// A case that expects an ambiguity.
    AmbiguousCase,
}

const SEE_PARSE: &str = "`spinney parse` shows the error in full";

/// The warning about the files that are not in the language, and so protect nothing.
pub(super) fn strangers(parser: &Parser, texts: &[RealText]) -> Vec<Diagnostic> {
    let files = texts.iter().filter(|text| text.source == Source::File);
    let mut refused = files.filter_map(|file| Some((file, parser.parse_forest(&file.text).err()?)));
    let Some((file, error)) = refused.next() else { return Vec::new() };
    let message = match refused.count() {
        0 => format!("the grammar refuses {}, so no remedy was tried on it", file.name),
        more => format!("the grammar refuses {} and {more} more, so no remedy was tried on them", file.name),
    };
    vec![Diagnostic::warning(Kind::File, message).note(reason(&error)).help(SEE_PARSE)]
}

/// A warning for each file that is not in the language.
pub(super) fn refused(parser: &Parser, texts: &[RealText]) -> Vec<Diagnostic> {
    let warning = |file: &RealText| {
        let error = parser.parse(&file.text).err()?;
        let warning = Diagnostic::warning(Kind::File, format!("the grammar refuses {}", file.name));
        Some(warning.note(reason(&error)).help(SEE_PARSE))
    };
    texts.iter().filter(|text| text.source == Source::File).filter_map(warning).collect()
}

fn reason(error: &spinney::Error) -> String {
    match error {
        spinney::Error::Syntax(error) => format!("{}: {}", error.position(), error.cause().unwrap_or(&error.message())),
        other => other.to_string(),
    }
}
