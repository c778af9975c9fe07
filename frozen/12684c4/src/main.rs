//! Uses all that was new in the release 12684c4. Its one argument is the path of the `spinney` command.
//!
//! This folder is never edited: if it stops building or running, the change that stopped it is at fault.
//! It relies on nothing that the release left free to change, such as the wording of messages.

#![allow(deprecated, reason = "a later release may deprecate what this one offered")]

mod building;
mod command;
mod editor;
mod owned;
mod printing;
mod stored;
mod tools;
mod traits;
mod types;

spinney::include_grammar!(blocks);
spinney::include_grammar!(statements);

fn main() {
    let spinney = std::fs::canonicalize(std::env::args().nth(1).expect("the path of the command")).unwrap();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    traits::run();
    types::run();
    owned::run();
    tools::run();
    printing::run();
    building::run();
    stored::run();
    editor::run(&spinney);
    command::run(&spinney);
    println!("the program for the release 12684c4 runs");
}
