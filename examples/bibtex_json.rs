//! Converts a BibTeX file to JSON, with `@string` macros and `#` resolved.
//!
//! `cargo run --example bibtex_json [FILE]`

use std::collections::HashMap;
use std::error::Error;

use serde_json::{Map, Value, json};
use spinney::{List, Position};
use spinney_grammars::bibtex::{self, Database, Field, Item, Part};

const SAMPLE: &str = include_str!("../grammars/samples/sample.bib");
const MONTHS: &str = "January February March April May June July August September October November December";

struct Macros<'text> {
    text: &'text str,
    /// Names are in lower case.
    values: HashMap<String, String>,
}

impl Macros<'_> {
    /// As in BibTeX, an undefined macro is a warning and stands for nothing.
    fn resolve(&self, parts: List<'_, Part<'_>>) -> String {
        let resolve = |part| match part {
            Part::Braced(braced) => braced.content().to_owned(),
            Part::Quoted(quoted) => quoted.content().to_owned(),
            Part::Number(number) => number.digits().to_owned(),
            Part::Macro(name) => self.values.get(&name.name().to_lowercase()).cloned().unwrap_or_else(|| {
                eprintln!("{}: `{}` is not defined", Position::of(self.text, name.span().start), name.name());
                String::new()
            }),
        };
        parts.map(resolve).collect()
    }
}

fn convert(text: &str) -> Result<Value, spinney::Error> {
    let tree = bibtex::parse(text)?;
    let Database::Database(database) = tree.root();
    let values = MONTHS.split(' ').map(|month| (month[..3].to_lowercase(), month.to_owned())).collect();
    let mut macros = Macros { text, values };
    let mut entries = Vec::new();
    for item in database.items() {
        match item {
            Item::String(definition) => {
                let value = macros.resolve(definition.value());
                macros.values.insert(definition.name().to_lowercase(), value);
            }
            Item::Entry(entry) => {
                let mut fields = Map::new();
                for Field::Field(field) in entry.fields() {
                    // BibTeX keeps the first of two fields of one name.
                    fields.entry(field.name().to_lowercase()).or_insert(macros.resolve(field.value()).into());
                }
                entries.push(json!({"type": entry.r#type().to_lowercase(), "key": entry.key(), "fields": fields}));
            }
            Item::Preamble(_) | Item::Comment(_) | Item::Text(_) => {}
        }
    }
    Ok(entries.into())
}

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    println!("{:#}", convert(spinney::decode(&bytes, None)?.text())?);
    Ok(())
}

#[test]
fn resolves_macros_and_concatenation() {
    let converted = convert(r#"@string{A = "x" # 1} @string{b = a # {y}} @Misc{k, Note = B # "/" # mar}"#).unwrap();
    assert_eq!(converted, json!([{"type": "misc", "key": "k", "fields": {"note": "x1y/March"}}]));
}
