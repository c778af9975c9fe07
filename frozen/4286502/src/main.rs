//! Uses all that the release 4286502 made public. Its one argument is the path of the `spinney` command.
//!
//! This folder is never edited: if it stops building or running, the change that stopped it is at fault.
//! It relies on nothing that the release left free to change, such as the wording of messages.

#![allow(deprecated, reason = "a later release may deprecate what this one offered")]

mod building;
mod command;
mod errors;
mod forests;
mod stored;
mod tokens;
mod traits;
mod trees;
mod types;
mod workbench;

spinney::include_grammar!(calc);
spinney::include_grammar!(pub(crate) awkward);
spinney::include_grammar!(pub nested);
spinney::include_grammar!(settings);
spinney::include_grammar!(classic);
spinney::include_grammar!(
    /// Attributes may come first.
    imported
);

/// `a+b+c` has two readings.
const SUMS: &str = r#"module Sums
exports
  context-free start-symbols Sum
  context-free syntax
    Name        -> Sum {cons("Name")}
    Sum "+" Sum -> Sum {cons("Add"), note("x")}
  lexical syntax
    [a-z] -> Name
"#;

fn sums() -> spinney::Parser {
    spinney_build::Grammar::from_text(SUMS).parser().unwrap()
}

fn main() {
    let spinney = std::fs::canonicalize(std::env::args().nth(1).expect("the path of the command")).unwrap();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    traits::run();
    types::run();
    trees::run();
    forests::run();
    errors::run();
    tokens::run();
    building::run();
    workbench::run();
    stored::run();
    command::run(&spinney);
    println!("the program for the release 4286502 runs");
}
