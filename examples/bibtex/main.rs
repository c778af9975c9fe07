//! Lists the entries of BibTeX files, or of a bundled sample.
//!
//! `cargo run -p spinney-bibtex --example bibtex [FILE]...`

use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

use bibtex::{Database, Field, Item, Part};

spinney::include_grammar!(bibtex);

const SAMPLE: &str = include_str!("../../grammars/samples/sample.bib");

fn list(text: &str, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let tree = bibtex::parse(text)?;
    let Database::Database(database) = tree.root();
    for item in database.items() {
        let Item::Entry(entry) = item else { continue };
        let title =
            entry.fields().map(|Field::Field(field)| field).find(|field| field.name().eq_ignore_ascii_case("title"));
        let title: String = title.into_iter().flat_map(|field| field.value()).map(content).collect();
        let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
        writeln!(out, "{:<12} {:<20} {title}", entry.r#type(), entry.key())?;
    }
    Ok(())
}

fn content(part: Part<'_>) -> &str {
    match part {
        Part::Braced(braced) => braced.content(),
        Part::Quoted(quoted) => quoted.content(),
        Part::Number(number) => number.digits(),
        Part::Macro(name) => name.name(),
    }
}

fn list_file(path: &std::path::Path) -> Result<(), Box<dyn Error>> {
    let bytes = std::fs::read(path)?;
    let decoded = spinney::decode(&bytes, None)?;
    if let Some(warning) = decoded.warning() {
        eprintln!("{}: {warning}", path.display());
    }
    list(decoded.text(), &mut std::io::stdout().lock())
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    if paths.is_empty() {
        list(SAMPLE, &mut std::io::stdout())?;
    }
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        if let Err(error) = list_file(path) {
            eprintln!("{}: {error}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

#[test]
fn lists_the_sample() {
    let mut out = Vec::new();
    list(SAMPLE, &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    assert_eq!(out.lines().count(), 3);
    assert_eq!(out.lines().next(), Some("Article      scott2006            Right Nulled {GLR} Parsers"));
}
