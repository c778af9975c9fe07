//! Compiles each grammar.

use spinney_build::{Engine, Error, Grammar};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/Awkward.sdf").ast_with_serde().build()?;
    Grammar::new("sdf/Awkward.sdf").engine(Engine::Gll).name("awkward_gll").ast_with_serde().build()?;
    Grammar::new("sdf/Owned.sdf3").ast_with_serde().build()?;
    Grammar::new("sdf/Templates.sdf3").ast_with_serde().build()?;
    Grammar::new("sdf/Nested.sdf").engine(Engine::Gll).ast_with_serde().build()
}
