//! Compiles the grammars that this crate offers as parsers.

use spinney_build::{Error, Grammar};

fn main() -> Result<(), Error> {
    for name in ["BibTeX", "Calc", "Json", "Pico", "Sdf2"] {
        Grammar::new(format!("sdf/{name}.sdf")).build()?;
    }
    let optional = [
        ("Lua", cfg!(feature = "lua")),
        ("Ml", cfg!(feature = "ml")),
        ("Python", cfg!(feature = "python")),
        ("Sdf3", cfg!(feature = "sdf3")),
    ];
    for (name, _) in optional.into_iter().filter(|&(_, is_wanted)| is_wanted) {
        Grammar::new(format!("sdf/{name}.sdf3")).build()?;
    }
    Ok(())
}
