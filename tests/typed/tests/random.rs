//! Properties of owned syntax trees and of the printer, on the random grammars that the build script has made.

use std::fmt::Debug;

use fastrand::Rng;
use spinney::{Ast, Error, Node, Parser, Printer};
use spinney_normalizer::sentences::{Recipe, Sentences};

const SENTENCES: u64 = 150;

#[derive(Debug, Default)]
struct Tally {
    tried: usize,
    /// Of those, the ones that gave a sentence with one tree.
    texts: usize,
    brackets: usize,
    /// Trees that have a text, though the printer found none.
    unprinted: usize,
}

fn is_bracket(node: &Node<'_>) -> bool {
    node.text().starts_with('[')
        && node.production().is_some_and(|own| own.location().is_some() && own.arity() == 3)
        && node.children().next().is_some_and(|first| first.sort() == "\"[\"")
}

fn check<S, T: Ast + PartialEq + Debug>(
    tally: &mut Tally,
    grammar: &str,
    parser: Parser<S>,
    printer: Printer,
    read: fn(&str) -> Result<T, Error>,
) {
    let sentences = Sentences::new(parser.syntax());
    for seed in 0..SENTENCES {
        let rng = &mut Rng::with_seed(seed);
        let recipe = Recipe { fuel: rng.usize(1..14), tightness: rng.u32(..100), ..Recipe::default() };
        tally.tried += 1;
        let Some(text) = sentences.make(parser.syntax().entries[0].symbol, recipe, Some(rng)) else { continue };
        let tree = match read(&text) {
            Ok(tree) => tree,
            Err(Error::Syntax(_) | Error::Ambiguity(_)) => continue,
            Err(error) => panic!("{error}, for {text:?} in\n{grammar}"),
        };
        let case = format!("{text:?} in\n{grammar}");
        let printer = printer.clone().with_width(rng.choice([4, 10, 100]).unwrap());
        tally.texts += 1;

        let once = printer.format(&text).unwrap_or_else(|error| panic!("{error}, for {case}"));
        assert_eq!(printer.format(&once).unwrap(), once, "for {case}");
        assert_eq!(read(&once).unwrap(), tree, "for {case}");

        let Ok(printed) = printer.print(&tree) else {
            tally.unprinted += 1;
            continue;
        };
        assert_eq!(read(&printed).unwrap(), tree, "for {case}");
        for span in parser.parse(&printed).unwrap().walk().nodes().filter(is_bracket).map(|node| node.span()) {
            let parts = [&printed[..span.start], &printed[span.start + 1..span.end - 1], &printed[span.end..]];
            let shorter = parts.concat();
            assert!(
                read(&shorter).ok().is_none_or(|other| other != tree),
                "{printed:?} could be {shorter:?}, for {case}"
            );
            tally.brackets += 1;
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));

#[test]
fn trees_print_and_texts_format() {
    let tally = &mut Tally::default();
    check_all(tally);
    println!("{tally:?}");
    assert!(tally.texts > tally.tried / 2 && tally.brackets > tally.texts / 50, "{tally:?}");
    // That is none for the usual seeds, and the share that `docs/printing.md` gives for a wider run.
    assert!(tally.unprinted <= tally.texts / 3000, "{tally:?}");
}
