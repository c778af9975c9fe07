//! Compiles the grammars that this crate offers as parsers.

use spinney_build::{Error, Grammar};

fn build(file: String) -> Result<(), Error> {
    let grammar = Grammar::new(file);
    match (cfg!(feature = "ast"), cfg!(feature = "serde")) {
        (_, true) => grammar.ast_with_serde().build(),
        (true, _) => grammar.ast().build(),
        _ => grammar.build(),
    }
}

fn main() -> Result<(), Error> {
    for name in ["BibTeX", "Calc", "Json", "Pico", "Sdf2"] {
        build(format!("sdf/{name}.sdf"))?;
    }
    let optional = [
        ("Go", cfg!(feature = "go")),
        ("Lua", cfg!(feature = "lua")),
        ("Ml", cfg!(feature = "ml")),
        ("Python", cfg!(feature = "python")),
        ("Python314", cfg!(feature = "python314")),
        ("Sdf3", cfg!(feature = "sdf3")),
    ];
    for (name, _) in optional.into_iter().filter(|&(_, is_wanted)| is_wanted || cfg!(feature = "tables")) {
        build(format!("sdf/{name}.sdf3"))?;
    }
    Ok(())
}
