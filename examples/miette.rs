//! Shows a parser's errors with `miette`.
//!
//! `cargo run --example miette [TEXT]`

use miette::{LabeledSpan, NamedSource, Report, miette};
use spinney::Error;
use spinney_grammars::calc;

fn report(error: &Error, name: &str, text: &str) -> Report {
    let mut labels = Vec::from_iter(error.span().map(|span| LabeledSpan::at(span, "here")));
    if let Error::Syntax(error) = error {
        labels.extend(error.opened_at().map(|at| LabeledSpan::at_offset(at.offset(), "this is still open")));
    }
    miette!(labels = labels, "{}", error.message()).with_source_code(NamedSource::new(name, text.to_owned()))
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4 5".to_owned());
    match calc::parse(&text) {
        Ok(tree) => println!("{tree}"),
        Err(error) => println!("{:?}", report(&error, "argument", &text)),
    }
}

#[test]
fn an_error_has_its_places() {
    let report = report(&calc::parse("(1 +\n 2").unwrap_err(), "sum.txt", "(1 +\n 2");
    let offsets: Vec<usize> = report.labels().unwrap().map(|label| label.offset()).collect();
    assert_eq!(offsets, [7, 0]);
    assert!(report.to_string().ends_with("found the end of the input"));
    assert!(format!("{report:?}").contains("sum.txt:"));
}
