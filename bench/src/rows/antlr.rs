//! Grammars of ANTLR's collection, unchanged, against the speed of tree-sitter on Java.

use std::process::Command;

use spinney::Parser;
use spinney_build::Grammar;

use super::untuned::Yardstick;
use crate::measure::{allocations, cold_median, median, seconds};
use crate::readers::megabytes;
use crate::{Result, inputs};

const ROUNDS: usize = 15;

struct Language {
    name: &'static str,
    grammar: Grammar,
    texts: Vec<String>,
}

fn languages() -> Result<[Language; 3]> {
    let language = |name, file: &str, start, texts| -> Result<Language> {
        Ok(Language { name, grammar: Grammar::new(inputs::shared(&format!("antlr/{file}"))?).start(start), texts })
    };
    Ok([
        language("T-SQL", "sql/tsql/TSqlParser.g4", "tsql_file", inputs::samples("tsql")?)?,
        language("MariaDB", "sql/mariadb/MariaDBParser.g4", "root", inputs::samples("mariadb")?)?,
        language("XML", "xml/XMLParser.g4", "document", inputs::xml()?)?,
    ])
}

pub fn speed() -> Result {
    let yardstick = Yardstick::new()?;
    for Language { name, grammar, texts } in languages()? {
        yardstick.race(name, &grammar, &texts)?;
        let tables = median(3, || grammar.compile().unwrap());
        let compiled = grammar.compile()?;
        let loading = median(5, || Parser::from_bytes(compiled.bytes()).unwrap());
        println!("  tables in {tables:.2} s, loaded in {:.1} ms", loading * 1e3);
    }
    Ok(())
}

/// antlr-rust-runtime is a program of its own, which runs between two rounds of ours.
pub fn peer() -> Result {
    let languages = languages()?;
    let manifest = inputs::home().join("peers/antlr_rust/Cargo.toml");
    let target = inputs::home().join("target/antlr-rust");
    let mut build = Command::new("cargo");
    build.args(["build", "--release", "--quiet", "--manifest-path"]).arg(manifest).arg("--target-dir").arg(&target);
    inputs::ask(&mut build, &[])?;
    for Language { name, grammar, texts } in languages {
        let mut peer = Command::new(target.join("release/antlr-rust"));
        peer.arg(name);
        for (number, text) in texts.iter().enumerate() {
            let path = target.join(format!("{name}-{number}.txt"));
            std::fs::write(&path, text)?;
            peer.arg(path);
        }
        let parser = grammar.parser()?;
        let parse_all = || texts.iter().for_each(|text| drop(parser.parse(text).unwrap()));
        let first = seconds(parse_all);
        let printed = String::from_utf8(inputs::ask(&mut peer, &[])?)?;
        let ours = [("first", first), ("later", median(ROUNDS, parse_all))];
        for ((pass, own), theirs) in ours.into_iter().zip(printed.split_whitespace()) {
            let theirs: f64 = theirs.parse()?;
            let speed = megabytes(&texts) / theirs;
            println!(
                "{name:<8} {pass} pass: the peer reads {speed:.2} MB/s, and Spinney is {:.1} times as fast",
                theirs / own
            );
        }
    }
    Ok(())
}

/// One text, and the same ten times over. Nothing parts the statements of T-SQL into batches, which is the hard case.
pub fn scale() -> Result {
    for Language { name, grammar, texts } in languages()? {
        let parser = grammar.parser()?;
        let (open, unit, close) = match name {
            "XML" => ("<all>", texts.iter().filter_map(|text| inputs::xml_root(text)).collect(), "</all>"),
            _ => ("", joined(&parser, &texts), ""),
        };
        let [small, large] = [1, 10].map(|copies| {
            let text = format!("{open}{}{close}", unit.repeat(copies));
            (cold_median(7, || parser.parse(&text).unwrap()), allocations(|| parser.parse(&text).unwrap()).0 as f64)
        });
        println!(
            "{name:<8} {:.2} MB takes {:.1} MB; ten times that takes {:.1} times the time and {:.1} times the memory",
            unit.len() as f64 / 1e6,
            small.1 / 1e6,
            large.0 / small.0,
            large.1 / small.1,
        );
    }
    Ok(())
}

/// The texts without their lines of `GO`, as far as they can stand twice in a row.
fn joined(parser: &Parser, texts: &[String]) -> String {
    let is_kept = |line: &&str| !line.trim().eq_ignore_ascii_case("go");
    let without_go = |text: &String| text.lines().filter(is_kept).chain([";", ""]).collect::<Vec<_>>().join("\n");
    texts.iter().map(without_go).filter(|text| parser.parse(&text.repeat(2)).is_ok()).collect()
}
