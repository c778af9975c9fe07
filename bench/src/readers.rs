//! Parsers by name, so that a new process can make one too; and how fast they read, warm and cold.
//!
//! - *Cold* is a new process that makes the parser, loading its tables, and reads each text once.
//! - *Warm* is a parser that has read the texts before.
//!
//! Neither counts the time to start the process and to fetch the texts.

use std::path::PathBuf;
use std::process::Command;

use pest::Parser as _;
use spinney_build::Grammar;
use spinney_grammars::{bibtex, go, json, lua, python, python314};

use crate::measure::{middle, seconds};
use crate::rows::json::{Pest, Rule, from_text};
use crate::{Result, inputs};

/// The first argument of a process that takes one cold time.
pub const COLD: &str = "--cold";

/// Parses a text and drops its tree.
type Read = Box<dyn FnMut(&str)>;

/// A parser with the texts that it is to read.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    /// One that [`make`] knows, or a table file.
    pub name: &'a str,
    pub texts: &'a [String],
}

/// In MB/s.
#[derive(Clone, Copy)]
struct Speed {
    warm: f64,
    cold: f64,
}

fn make(name: &str) -> Result<Read> {
    fn read<T>(parse: impl Fn(&str) -> T + 'static) -> Read {
        Box::new(move |text| drop(parse(text)))
    }
    fn tree_sitter(language: impl Into<tree_sitter::Language>) -> Result<Read> {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&language.into())?;
        Ok(Box::new(move |text| drop(parser.parse(text, None).unwrap())))
    }
    Ok(match name {
        "BibTeX" => read(|text| drop(bibtex::parse(text).unwrap())),
        "Go" => read(|text| drop(go::parse(text))),
        "Json" => read(|text| drop(json::parse(text).unwrap())),
        "Lua" => read(|text| drop(lua::parse(text).unwrap())),
        "Python" => read(|text| drop(python::parse(text).unwrap())),
        "Python314" => read(|text| drop(python314::parse(text).unwrap())),
        "tree-sitter-go" => tree_sitter(tree_sitter_go::LANGUAGE)?,
        "tree-sitter-java" => tree_sitter(tree_sitter_java::LANGUAGE)?,
        "tree-sitter-lua" => tree_sitter(tree_sitter_lua::LANGUAGE)?,
        "tree-sitter-python" => tree_sitter(tree_sitter_python::LANGUAGE)?,
        "ruff" => read(ruff_python_parser::parse_module),
        "full_moon" => read(|text| drop(full_moon::parse(text))),
        "LALRPOP" => {
            let parser = from_text::ValueParser::new();
            read(move |text| drop(parser.parse(text).unwrap()))
        }
        "pest" => read(|text| drop(Pest::parse(Rule::document, text).unwrap())),
        "serde_json" => read(|text| serde_json::from_str::<serde_json::Value>(text).unwrap()),
        "sonic-rs" => read(|text| sonic_rs::from_str::<sonic_rs::Value>(text).unwrap()),
        "biblatex" => read(|text| drop(biblatex::RawBibliography::parse(text).unwrap())),
        "serde_bibtex" => read(|text| {
            let entries = serde_bibtex::de::Deserializer::from_str(text).into_iter();
            let _: Vec<serde_bibtex::entry::BorrowEntry<'_>> = entries.map(|entry| entry.unwrap()).collect();
        }),
        file => {
            let parser = spinney::Parser::from_bytes(&std::fs::read(scratch(file)?)?)?;
            read(move |text| drop(parser.parse(text).unwrap()))
        }
    })
}

/// Writes the tables of a grammar, and returns the name of their reader.
pub fn tables(name: &str, grammar: &Grammar) -> Result<String> {
    let file = format!("{name}.tbl");
    std::fs::write(scratch(&file)?, grammar.compile()?.bytes())?;
    Ok(file)
}

fn scratch(file: &str) -> Result<PathBuf> {
    let folder = inputs::home().join("target/cold");
    std::fs::create_dir_all(&folder)?;
    Ok(folder.join(file))
}

pub fn megabytes(texts: &[String]) -> f64 {
    texts.iter().map(String::len).sum::<usize>() as f64 / 1e6
}

/// Prints the speeds of some parsers on the same texts. The first is ours.
pub fn race(title: &str, texts: &[String], rounds: usize, names: &[&str]) -> Result {
    let readers: Vec<Reader<'_>> = names.iter().map(|name| Reader { name, texts }).collect();
    compare(title, rounds, &readers)
}

/// The same if each has its own texts. They take turns, round after round, so that all meet the same noise.
pub fn compare(title: &str, rounds: usize, readers: &[Reader<'_>]) -> Result {
    let mut parsers = Vec::new();
    for reader in readers {
        let mut parser = make(reader.name)?;
        reader.texts.iter().for_each(|text| parser(text));
        parsers.push(parser);
        write_texts(reader)?;
    }
    let mut warm = vec![Vec::new(); readers.len()];
    let mut cold = warm.clone();
    for _ in 0..rounds {
        for ((reader, parser), times) in readers.iter().zip(&mut parsers).zip(&mut warm) {
            times.push(seconds(|| reader.texts.iter().for_each(|text| parser(text))));
        }
    }
    for _ in 0..rounds {
        for (reader, times) in readers.iter().zip(&mut cold) {
            let printed = inputs::ask(Command::new(std::env::current_exe()?).args([COLD, reader.name]), &[])?;
            times.push(String::from_utf8(printed)?.trim().parse()?);
        }
    }
    let speed = |(index, reader): (usize, &Reader<'_>)| {
        let size = megabytes(reader.texts);
        Speed { warm: size / middle(&mut warm[index]), cold: size / middle(&mut cold[index]) }
    };
    print(title, readers, &readers.iter().enumerate().map(speed).collect::<Vec<_>>());
    Ok(())
}

fn print(title: &str, readers: &[Reader<'_>], speeds: &[Speed]) {
    let texts = readers[0].texts;
    let count = if texts.len() == 1 { String::new() } else { format!("{} files, ", texts.len()) };
    println!("{title}: {count}{:.2} MB", megabytes(texts));
    let ours = speeds[0];
    println!("  {:<18} {:>7.1} MB/s warm, {:>7.1} cold", "Spinney", ours.warm, ours.cold);
    for (Reader { name, .. }, Speed { warm, cold }) in readers.iter().zip(speeds).skip(1) {
        let ratios = format!("{:.2} and {:.2}", ours.warm / warm, ours.cold / cold);
        println!("  {name:<18} {warm:>7.1} MB/s warm, {cold:>7.1} cold; Spinney is {ratios} times as fast");
    }
}

/// A line of lengths, and then the texts. To read that frees no memory, which would spare the parser some page faults.
fn write_texts(reader: &Reader<'_>) -> Result {
    let lengths: Vec<String> = reader.texts.iter().map(|text| text.len().to_string()).collect();
    Ok(std::fs::write(scratch(&format!("{}.texts", reader.name))?, lengths.join(" ") + "\n" + &reader.texts.concat())?)
}

/// All that the new process does. It prints its time in seconds.
pub fn read_cold(name: &str) -> Result {
    let file = std::fs::read_to_string(scratch(&format!("{name}.texts"))?)?;
    let (lengths, mut rest) = file.split_once('\n').ok_or("no lengths")?;
    let started = std::time::Instant::now();
    let mut parser = make(name)?;
    for length in lengths.split(' ') {
        let (text, later) = rest.split_at(length.parse()?);
        parser(text);
        rest = later;
    }
    println!("{}", started.elapsed().as_secs_f64());
    Ok(())
}
