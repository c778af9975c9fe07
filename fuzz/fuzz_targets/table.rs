//! Table bytes, through to a parse. The checksum is repaired, so that validation is reached.

#![no_main]

use spinney::{Limits, Parser};
use spinney_tables::reseal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(parser) = Parser::from_bytes(&reseal(bytes)) else { return };
    let parser = parser.with_limits(Limits::new().memory(1 << 20).output(1 << 20).instances(500));
    for text in ["", "a + b * (c, 12) /* é */", "let a = b; [a,b]", "a + a + a +", "\"a"] {
        drop(
            parser.parse(text).map(|tree| (tree.to_aterm(), tree.pieces().count())).map_err(|error| error.to_string()),
        );
        drop(
            parser.parse_forest(text).map(|forest| (forest.count(), forest.to_aterm(), forest.first().walk().count())),
        );
        drop(parser.parse_recovering(text).map(|recovered| recovered.tree().to_aterm()));
    }
});
