//! Generates a module for each grammar that a conformance suite names on its first line, with the start symbols
//! of all its suites.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::Path;

use serde_json::{Map, Value};
use spinney_build::Grammar;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new("../../../shared/conformance");
    // The key is a first line without its start symbol.
    let mut heads = BTreeMap::<String, BTreeSet<String>>::new();
    for suite in std::fs::read_dir(root.join("suites"))?.chain(std::fs::read_dir(root.join("sdf3-suites"))?) {
        let text = std::fs::read_to_string(suite?.path())?;
        let mut head: Map<String, Value> = serde_json::from_str(text.lines().next().unwrap_or_default())?;
        let start = head.remove("start");
        let starts = heads.entry(serde_json::to_string(&head)?).or_default();
        starts.extend(start.as_ref().and_then(Value::as_str).map(str::to_owned));
    }
    let mut code = String::new();
    for (index, (head, starts)) in heads.iter().enumerate() {
        let head: Value = serde_json::from_str(head)?;
        let path = |value: &Value| root.join("grammars").join(value.as_str().unwrap_or_default());
        let grammar = Grammar::new(path(&head["grammar"])).name(format!("grammar_{index}"));
        let grammar = head["include"].as_array().into_iter().flatten().map(path).fold(grammar, Grammar::include);
        let grammar = head["module"].as_str().into_iter().fold(grammar, Grammar::module);
        starts.iter().fold(grammar, Grammar::start).ast().build()?;
        code += &format!("spinney::include_grammar!(pub grammar_{index});\n");
    }
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("all.rs"), code)?)
}
