//! Compiles each grammar.

use spinney_build::{Engine, Error, Grammar};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/Awkward.sdf").build()?;
    Grammar::new("sdf/Awkward.sdf").engine(Engine::Gll).name("awkward_gll").build()?;
    Grammar::new("sdf/Templates.sdf3").build()?;
    Grammar::new("sdf/Nested.sdf").engine(Engine::Gll).build()
}
