//! Gives each field of a BibTeX file a line of its own, and changes nothing else: it edits the text at nodes.
//!
//! `cargo run --example bibtex_format [FILE]`

use std::error::Error;

use spinney::{Edits, Node, Piece};
use spinney_grammars::bibtex::{self, item};

const SAMPLE: &str = "@book{knuth68, author = {Knuth}, title = {Fundamental Algorithms}, % to check\nyear=1968}\n";

fn format(text: &str) -> Result<String, Box<dyn Error>> {
    let tree = bibtex::parse(text)?;
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let mut edits = Edits::new(text);
    let pieces: Vec<Piece<'_>> = tree.pieces_with_comments().collect();
    // Replaces the white space right before a node.
    let mut start_line = |node: Node<'_>, indentation: &str| {
        let start = node.span().start;
        let before = &pieces[pieces.partition_point(|piece| piece.span().start < start) - 1];
        let is_blank = before.leaf().is_none() && !before.is_comment();
        edits.replace(if is_blank { before.span() } else { start..start }, format!("{line_end}{indentation}"));
    };
    for entry in tree.descendants::<item::Entry>().filter(|entry| !entry.fields().is_empty()) {
        entry.fields().for_each(|field| start_line(field.node(), "  "));
        entry.node().children().next_back().into_iter().for_each(|closer| start_line(closer, ""));
    }
    Ok(edits.apply()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let bytes = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    print!("{}", format(spinney::decode(&bytes, None)?.text())?);
    Ok(())
}

#[test]
fn only_the_white_space_before_fields_changes() {
    let expected =
        "@book{knuth68,\n  author = {Knuth},\n  title = {Fundamental Algorithms}, % to check\n  year=1968\n}\n";
    assert_eq!(format(SAMPLE).unwrap(), expected);
    assert_eq!(format(expected).unwrap(), expected);
    assert_eq!(format("x  y\r\n@a(k,b  =  1, % c \r\n)  ").unwrap(), "x  y\r\n@a(k,\r\n  b  =  1, % c \r\n)  ");
}
