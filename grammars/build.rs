//! Compiles the grammars that this crate offers as parsers.

fn main() {
    for name in ["BibTeX", "Calc", "Json", "Pico", "Sdf2"] {
        spinney_build::Grammar::new(format!("sdf/{name}.sdf")).build().unwrap();
    }
}
