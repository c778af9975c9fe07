//! Grammar text, through to tables and generated code. Whatever compiles must load.

use spinney::{Limits, Parser};
use spinney_build::{Engine, Grammar};
use spinney_compiler::Purpose;
use spinney_compiler::codegen::{OwnedTree, Request, Usage, generate};

/// The extension chooses the notation.
pub fn run(file: &str, text: &str) {
    let grammar = Grammar::new(file).with_text(text.to_owned()).allow("predicate");
    let engine = if text.len().is_multiple_of(4) { Engine::Gll } else { Engine::Glr };
    let analysis = match grammar.engine(engine).max_states(2000).analyze(Purpose::Generating) {
        Ok(analysis) => analysis,
        Err(error) => return drop(error.to_string()),
    };
    analysis.warnings().iter().take(8).for_each(|warning| drop(warning.render(false)));
    if let Ok(tables) = analysis.tables() {
        let request = Request { name: "fuzz", owned_tree: OwnedTree::WithSerde, usage: Usage::CheckedIn };
        let module = generate(&analysis, &tables, request);
        let parser = Parser::from_bytes(&module.tables).unwrap();
        let parser = parser.with_limits(Limits::new().memory(1 << 20).instances(500));
        for input in ["a + b", "", "1.2 (a \"é\") # x\n"] {
            drop(parser.parse(input).map(|tree| tree.comments().count()));
        }
    }
}
