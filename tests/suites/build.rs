//! Generates a module for each grammar that a conformance suite names on its first line.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;

use spinney_build::Grammar;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new("../../../shared/conformance");
    let mut heads = BTreeSet::new();
    for suite in std::fs::read_dir(root.join("suites"))?.chain(std::fs::read_dir(root.join("sdf3-suites"))?) {
        heads.extend(std::fs::read_to_string(suite?.path())?.lines().next().map(str::to_owned));
    }
    let mut code = String::new();
    for (index, head) in heads.iter().enumerate() {
        let head: serde_json::Value = serde_json::from_str(head)?;
        let path = |value: &serde_json::Value| root.join("grammars").join(value.as_str().unwrap_or_default());
        let grammar = Grammar::new(path(&head["grammar"])).name(format!("grammar_{index}"));
        let grammar = head["include"].as_array().into_iter().flatten().map(path).fold(grammar, Grammar::include);
        let grammar = head["module"].as_str().into_iter().fold(grammar, Grammar::module);
        head["start"].as_str().into_iter().fold(grammar, Grammar::start).build()?;
        code += &format!("spinney::include_grammar!(pub grammar_{index});\n");
    }
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("all.rs"), code)?)
}
