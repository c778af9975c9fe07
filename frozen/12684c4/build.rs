//! Generates code in each way that was new in the release.

use spinney_build::{Error, Grammar};

fn main() -> Result<(), Error> {
    Grammar::new("sdf/Owned.sdf3").name("statements").ast_with_serde().build()?;
    Grammar::new("sdf/Blocks.sdf3").ast().allow("unreachable-sort").build()
}
