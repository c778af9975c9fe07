//! Grammars in SDF.

#![no_main]

mod pipeline;

libfuzzer_sys::fuzz_target!(|text: &str| pipeline::run("grammar.sdf", text));
