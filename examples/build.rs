//! Compiles each grammar. The imports of those in SDF come from the `spinney-grammars` library.

use spinney_build::{Error, Grammar, Lexer};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/PicoJson.sdf").build()?;
    Grammar::new("sdf/Typedefs.sdf").build()?;
    Grammar::new("g4/Query.g4").ast().build()?;
    Grammar::new("sdf/English.sdf").lexer(Lexer::External).build()?;
    Grammar::new("sdf/Settings.sdf").lexer(Lexer::External).build()
}
