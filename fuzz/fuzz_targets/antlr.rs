//! Grammars in ANTLR 4.

#![no_main]

mod pipeline;

libfuzzer_sys::fuzz_target!(|text: &str| pipeline::run("grammar.g4", text));
