//! Tells whether the first argument is the grammar of the others, or itself the first of the grammars to format.

use std::io::{self, IsTerminal};
use std::path::Path;

use spinney::Printer;
use spinney_build::internal::diagnostics;
use spinney_compiler::Purpose;

use super::Arguments;
use crate::shipped;
use crate::terminal::{self, Failure};

/// Those of the grammars that can be formatted.
pub const SUFFIXES: &[&str] = &["sdf", "sdf3"];

pub enum Subject {
    /// The other arguments are texts of its language.
    Texts(Printer),
    /// The other arguments are grammars, and the first names their dialect.
    NamedGrammars,
    /// All arguments are grammars, or folders of them.
    Grammars,
}

pub fn of(arguments: &Arguments) -> Result<Subject, Failure> {
    let Arguments { grammar, files, .. } = arguments;
    match shipped::language(grammar) {
        _ if arguments.grammars => return Ok(Subject::Grammars),
        Some(language) if language.name.starts_with("Sdf") => return Ok(Subject::NamedGrammars),
        Some(_) => return texts(arguments),
        None if grammar.is_dir() => return Ok(Subject::Grammars),
        None if !is_sdf(grammar) => return texts(arguments),
        None => {}
    }
    match files.first() {
        None if has_no_input() => Ok(Subject::Grammars),
        None if arguments.write => {
            Err(Failure::Message("`--write` needs files; to lay out the grammar itself, add `--grammars`".to_owned()))
        }
        Some(next) if files.iter().all(|file| is_sdf(file)) && !reads(arguments, next) => Ok(Subject::Grammars),
        _ => texts(arguments),
    }
}

fn texts(arguments: &Arguments) -> Result<Subject, Failure> {
    let Arguments { grammar: path, options, .. } = arguments;
    let grammar = options.grammar(path)?;
    let (warnings, printer) = terminal::with_progress("compiling", None, |_| {
        let analysis = grammar.to_options().analyze(Purpose::Parsing)?;
        let printer = match options.shipped_parser(path) {
            Some(Ok(parser)) => analysis.printer_with(parser),
            _ => analysis.printer(),
        };
        printer.map(|printer| (analysis.warnings(), printer))
    })?;
    terminal::show(&diagnostics(warnings));
    Ok(Subject::Texts(printer))
}

fn is_sdf(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| SUFFIXES.iter().any(|own| suffix.eq_ignore_ascii_case(own)))
}

/// Whether the first argument is a grammar of SDF itself, which can read a file.
fn reads(Arguments { grammar, options, .. }: &Arguments, file: &Path) -> bool {
    let parser = options.grammar(grammar).ok().and_then(|grammar| grammar.parser().ok());
    let bytes = std::fs::read(file).unwrap_or_default();
    let text = spinney::decode(&bytes, options.encoding.as_deref());
    parser.zip(text.ok()).is_some_and(|(parser, text)| parser.parse_first(text.text()).is_ok())
}

/// Whether standard input is a terminal, or a device such as `/dev/null`; not a pipe or a file, however empty.
fn has_no_input() -> bool {
    #[cfg(unix)]
    if Path::new("/dev/stdin")
        .metadata()
        .is_ok_and(|own| std::os::unix::fs::FileTypeExt::is_char_device(&own.file_type()))
    {
        return true;
    }
    io::stdin().is_terminal()
}
