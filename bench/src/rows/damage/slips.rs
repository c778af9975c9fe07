//! The ways in which files are damaged.

use std::ops::Range;

use fastrand::Rng;
use spinney::Node;

/// How many lines in a row have a slip.
const RUN: usize = 5;
const STRAYS: [&str; 10] = ["(", ")", "{", "}", "[", "]", ",", "=", "\"", "x"];

/// Other text in place of a token.
pub struct Slip {
    pub span: Range<usize>,
    pub text: &'static str,
}

/// Chooses slips, in the order of the text, given a file and its tokens.
pub type Draw = fn(&str, &[Range<usize>], &mut Rng) -> Option<Vec<Slip>>;

pub const DAMAGES: [(&str, Draw); 3] = [
    ("a token deleted", |file, tokens, rng| Some(vec![Slip::deletion(file, rng.choice(tokens)?.clone())])),
    ("a run of deletions", |file, tokens, rng| {
        Some(run(file, tokens, rng)?.into_iter().map(|span| Slip::deletion(file, span)).collect())
    }),
    ("a run of wrong tokens", |file, tokens, rng| {
        let spans = run(file, tokens, rng)?;
        Some(spans.into_iter().map(|span| Slip { span, text: STRAYS[rng.usize(..STRAYS.len())] }).collect())
    }),
];

/// For row `every-line`.
pub const DENSE_DAMAGES: [(&str, Draw); 2] = [
    ("the `;` or `)` that ends a line deleted", |file, tokens, _| {
        let lasts =
            lines(file, tokens).filter_map(<[_]>::last).filter(|&last| matches!(&file[last.clone()], ";" | ")"));
        Some(lasts.map(|last| Slip::deletion(file, last.clone())).collect())
    }),
    ("any token of each line deleted", |file, tokens, rng| {
        lines(file, tokens).map(|line| Some(Slip::deletion(file, rng.choice(line)?.clone()))).collect()
    }),
];

impl Slip {
    /// It joins no two tokens, and leaves the indentation of its line as it was.
    pub fn deletion(file: &str, span: Range<usize>) -> Self {
        if file[..span.start].ends_with(char::is_whitespace) {
            let end = file.len() - file[span.end..].trim_start_matches(' ').len();
            let starts_line = file[..span.start].trim_end_matches([' ', '\t']).ends_with('\n');
            Self { span: if starts_line { span.start..end } else { span }, text: "" }
        } else {
            Self { span, text: " " }
        }
    }
}

fn lines<'a>(file: &str, tokens: &'a [Range<usize>]) -> impl Iterator<Item = &'a [Range<usize>]> {
    tokens.chunk_by(|before, after| !file[before.end..after.start].contains('\n'))
}

/// One token from each of some lines in a row.
fn run(file: &str, tokens: &[Range<usize>], rng: &mut Rng) -> Option<Vec<Range<usize>>> {
    let lines: Vec<_> = lines(file, tokens).collect();
    let first = rng.usize(..=lines.len().checked_sub(RUN)?);
    lines[first..first + RUN].iter().map(|&line| rng.choice(line).cloned()).collect()
}

pub fn apply(file: &str, slips: &[Slip]) -> String {
    let mut text = file.to_owned();
    slips.iter().rev().for_each(|slip| text.replace_range(slip.span.clone(), slip.text));
    text
}

/// The spans of the tokens below a node, but for line ends.
pub fn tokens(node: Node<'_>) -> Vec<Range<usize>> {
    let leaves = node.walk().nodes().filter(|node| node.kind().is_leaf() && !node.text().trim().is_empty());
    leaves.map(|node| node.span()).collect()
}
