//! Grammar text, through to tables and generated code. Whatever compiles must load.

#![no_main]

use spinney::{Limits, Parser};
use spinney_build::{Engine, Grammar};
use spinney_compiler::Purpose;
use spinney_compiler::codegen::{OwnedTree, Request, Usage, generate};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let grammar = Grammar::from_text(text);
    let engine = if text.len().is_multiple_of(4) { Engine::Gll } else { Engine::Glr };
    let analysis = match grammar.engine(engine).max_states(2000).analyze(Purpose::Generating) {
        Ok(analysis) => analysis,
        Err(error) => return drop(error.to_string()),
    };
    analysis.warnings().iter().take(8).for_each(|warning| drop(warning.render(false)));
    if let Ok(tables) = analysis.tables() {
        let module = generate(
            &analysis,
            &tables,
            Request { name: "fuzz", owned_tree: OwnedTree::WithSerde, usage: Usage::CheckedIn },
        );
        let parser =
            Parser::from_bytes(&module.tables).unwrap().with_limits(Limits::new().memory(1 << 20).instances(500));
        drop(parser.parse("a + b"));
    }
});
