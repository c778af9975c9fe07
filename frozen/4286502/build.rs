//! Generates code in each way that the release could.

use spinney_build::{Engine, Error, Grammar, Lexer, Lookahead};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/Calc.sdf").lookahead(Lookahead::Slr).build()?;
    Grammar::new("sdf/Awkward.sdf").build()?;
    Grammar::new("sdf/Nested.sdf").engine(Engine::Gll).build()?;
    Grammar::new("sdf/Settings.sdf").lexer(Lexer::External).build()?;
    Grammar::new("sdf/Lexed.sdf").start("E").name("classic").build()?;
    // Its import comes from the grammar library `spinney-grammars`.
    Grammar::from_text("module Main imports Json exports context-free start-symbols Value").name("imported").build()
}
