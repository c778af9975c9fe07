//! Compiles the grammar.

fn main() -> Result<(), spinney_build::Error> {
    spinney_build::Grammar::new("../../grammars/sdf/BibTeX.sdf").name("bibtex").build()
}
