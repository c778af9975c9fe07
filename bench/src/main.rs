//! Measures Spinney against its peers, on one thread.
//!
//! `cargo run --release --manifest-path bench/Cargo.toml [ROW]...`

mod generated;
mod inputs;
mod json_value;
mod measure;
mod readers;
mod rows;

use rows::{
    advice, ambiguous, antlr, bibtex, cliffs, damage, editor, footprint, go, java, json, layouts, lua, printing,
    priorities, python, recovery, scale, search, untuned,
};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Row = (&'static str, fn() -> Result);

const ROWS: [Row; 52] = [
    ("python", || python::speed(python::OLD)),
    ("python-trees", || python::trees(python::OLD)),
    ("python-slips", || python::slips(python::OLD)),
    ("python314", || python::speed(python::NEW)),
    ("python314-trees", || python::trees(python::NEW)),
    ("python314-slips", || python::slips(python::NEW)),
    ("python-projects", python::projects),
    ("go", go::speed),
    ("go-trees", go::trees),
    ("go-slips", go::slips),
    ("lua", lua::speed),
    ("owned", printing::owned),
    ("format", printing::speed),
    ("format-corpora", printing::corpora),
    ("format-kept", layouts::kept),
    ("search", search::speed),
    ("search-small", search::small),
    ("search-python", search::against_python),
    ("search-go", search::against_gofmt),
    ("layout-scale", scale::layout),
    ("java", java::speed),
    ("json", json::text),
    ("tokens", json::tokens),
    ("bibtex", bibtex::speed),
    ("bibtex-corpus", bibtex::corpus),
    ("cubic", ambiguous::lr),
    ("gll", ambiguous::gll),
    ("tables", java::tables),
    ("check", java::check),
    ("advice", advice::run),
    ("java8", java::in_sdf3),
    ("priorities", priorities::run),
    ("others", java::ambiguous_c),
    ("untuned", untuned::written),
    ("first-draft", untuned::first_draft),
    ("untuned-random", untuned::random),
    ("antlr", antlr::speed),
    ("antlr-peer", antlr::peer),
    ("antlr-scale", antlr::scale),
    ("edit", java::after_an_edit),
    ("lsp-text", editor::text),
    ("lsp-grammar", editor::grammar),
    ("deep-token", cliffs::deep_token),
    ("long-fork", cliffs::long_fork),
    ("vocabulary", cliffs::vocabulary),
    ("small", scale::small),
    ("messages", damage::messages),
    ("survival", damage::survival),
    ("every-line", damage::every_line),
    ("recovery", recovery::run),
    ("scale", scale::memory),
    ("footprint", footprint::run),
];

fn main() -> Result {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, name] = &wanted[..]
        && flag == readers::COLD
    {
        return readers::read_cold(name);
    }
    if let Some(unknown) = wanted.iter().find(|name| ROWS.iter().all(|row| row.0 != *name)) {
        return Err(format!("no row `{unknown}`; there are {}", ROWS.map(|row| row.0).join(", ")).into());
    }
    for (name, row) in ROWS.into_iter().filter(|row| wanted.is_empty() || wanted.iter().any(|name| name == row.0)) {
        println!("\n## {name}");
        match row() {
            Err(error) if error.is::<inputs::Absent>() => println!("skipped: {error}"),
            result => result?,
        }
    }
    Ok(())
}
