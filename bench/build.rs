//! Generates the LALRPOP peers, and our JSON parser for tokens.

use spinney_build::{Grammar, Lexer};

fn main() {
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .set_in_dir("peers")
        .set_out_dir(std::env::var("OUT_DIR").unwrap())
        .process()
        .unwrap();
    Grammar::new("../grammars/sdf/Json.sdf").lexer(Lexer::External).name("json_tokens").build().unwrap();
}
