//! Compiles one grammar for each engine.

use spinney_build::{Engine, Error, Grammar};

fn main() -> Result<(), Error> {
    Grammar::new("Lists.sdf").build()?;
    Grammar::new("Lists.sdf").engine(Engine::Gll).name("lists_gll").build()
}
