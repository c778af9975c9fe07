//! Compiles each grammar. Their imports come from the `spinney-grammars` library.

use spinney_build::{Error, Grammar, Lexer};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/PicoJson.sdf").build()?;
    Grammar::new("sdf/Typedefs.sdf").build()?;
    Grammar::new("sdf/English.sdf").lexer(Lexer::External).build()?;
    Grammar::new("sdf/Settings.sdf").lexer(Lexer::External).build()
}
