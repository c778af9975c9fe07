//! Compiles each grammar, and some random ones. `SPINNEY_GRAMMARS=0..200` chooses their seeds.

#[path = "../../build-support/tests/properties/random.rs"]
#[allow(dead_code, reason = "only its grammars are needed here")]
mod random;

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;

use fastrand::Rng;
use spinney_build::{Engine, Grammar, Priorities};
use spinney_compiler::Purpose;
use spinney_compiler::codegen::{OwnedTree, Request, Usage, generate};

/// In these grammars white space decides between readings, so a tree may need another spacing and no brackets.
const RARE: [u64; 2] = [136, 164];

fn main() -> Result<(), Box<dyn Error>> {
    let grammar = |name: &str| Grammar::new(format!("sdf/{name}")).ast_with_serde();
    grammar("Awkward.sdf").build()?;
    grammar("Awkward.sdf").engine(Engine::Gll).name("awkward_gll").build()?;
    grammar("Counted.sdf3").build()?;
    grammar("Owned.sdf3").build()?;
    grammar("Preferred.sdf").allow("missing-priority").build()?;
    grammar("Templates.sdf3").build()?;
    grammar("Nested.sdf").engine(Engine::Gll).build()?;
    random_grammars(Path::new(&std::env::var("OUT_DIR")?))
}

/// Writes `random.rs`, with a module for each and a function that checks them all. Their warnings are of no interest.
fn random_grammars(folder: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-env-changed=SPINNEY_GRAMMARS");
    let seeds = std::env::var("SPINNEY_GRAMMARS").unwrap_or("0..24".to_owned());
    let (start, end) = seeds.split_once("..").ok_or("write a range of seeds")?;
    let (mut modules, mut calls) = (String::new(), String::new());
    for seed in (start.parse()?..end.parse()?).chain(RARE).collect::<BTreeSet<u64>>() {
        let make = [random::grammar, random::entangled_operators][seed as usize % 2];
        let text = make(&mut Rng::with_seed(seed)) + "context-free syntax \"[\" S \"]\" -> S {bracket}\n";
        let priorities = if seed % 4 < 2 { Priorities::Complete } else { Priorities::Dialect };
        let analysis = Grammar::from_text(&text).priorities(priorities).analyze(Purpose::Parsing)?;
        let name = format!("random_{seed}");
        let path = folder.join("spinney").join(&name);
        let tables = analysis.tables().map_err(spinney_build::Error::from)?;
        let module =
            generate(&analysis, &tables, Request { name: &name, owned_tree: OwnedTree::Plain, usage: Usage::Included });
        std::fs::write(path.with_extension("tbl"), module.tables)?;
        std::fs::write(path.with_extension("style"), module.style)?;
        std::fs::write(path.with_extension("rs"), module.code)?;
        modules += &format!("spinney::include_grammar!({name});\n");
        calls += &format!("check(tally, {text:?}, {name}::parser(), {name}::printer(), {name}::ast::parse);\n");
    }
    Ok(std::fs::write(folder.join("random.rs"), format!("{modules}fn check_all(tally: &mut Tally) {{\n{calls}}}\n"))?)
}
