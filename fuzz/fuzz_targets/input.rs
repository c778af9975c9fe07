//! Inputs for the shipped grammars, with recovery. The tree must cover the text and be a derivation.

#![no_main]

use spinney::{NodeKind, Parser};
use spinney_grammars::{bibtex, calc, json, pico, sdf2};

fn check<S>(parser: &Parser<S>, text: &str) {
    let recovered = parser.parse_recovering(text).unwrap();
    assert_eq!(recovered.errors().is_empty(), parser.parse(text).is_ok());
    recovered.errors().iter().for_each(|error| drop(error.to_string()));
    let tree = recovered.tree();
    assert_eq!(tree.pieces().map(|piece| piece.text()).collect::<String>(), text);
    for node in tree.walk().nodes().filter(|node| node.kind() != NodeKind::List) {
        let children = node.children().filter(|child| child.kind() != NodeKind::Error).count();
        assert_eq!(children, node.production().map_or(0, |production| production.arity()));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(&bibtex::parser(), text);
    check(&calc::parser(), text);
    check(&json::parser(), text);
    check(&pico::parser(), text);
    check(&sdf2::parser(), text);
});
