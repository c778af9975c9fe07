//! `"a" "b" | "c" "d"`. Almost everywhere else, `|` binds more loosely than a sequence.

use super::{Node, Rule, Traps};
use crate::diagnostic::{Diagnostic, Fix, Kind};
use crate::source::Span;

/// The most characters of a bracketing that a message shows.
const LONGEST: usize = 120;

impl Traps<'_> {
    pub(super) fn check_alternatives(&mut self, sequence: &[&Node<'_>]) {
        let [first, .., last] = sequence else { return };
        if !sequence.iter().any(|symbol| symbol.all(Rule::product).count() > 1) {
            return;
        }
        let span = Span { end: last.span.end, ..first.span };
        let [tight, loose] = [self.as_read(sequence), self.as_elsewhere(sequence)];
        let message = format!("this is read as `{}`, not as `{}`", shortened(&tight), shortened(&loose));
        let fix = |text: String| Fix { title: format!("write `{}`", shortened(&text)), is_sure: false, span, text };
        let warning = Diagnostic::warning(Kind::UnclearAlternative, message)
            .label(span, "`|` binds tighter than a sequence")
            .help("write the brackets that you mean, or a production for each alternative");
        self.warnings.push(Diagnostic { fixes: [fix(loose), fix(tight)].into(), taints: [span].into(), ..warning });
    }

    /// The text between the bars of a symbol.
    fn sides(&self, symbol: &Node<'_>) -> Vec<&str> {
        let mut sides = Vec::new();
        let mut start = None;
        for part in &symbol.children {
            let from = *start.get_or_insert(part.span.start);
            if part.rule == Rule::product {
                sides.push(self.text_at(Span { start: from, ..part.span }));
                start = None;
            }
        }
        sides
    }

    fn as_read(&self, sequence: &[&Node<'_>]) -> String {
        let symbols = sequence.iter().map(|symbol| bracketed(&self.sides(symbol), " | "));
        symbols.collect::<Vec<_>>().join(" ")
    }

    fn as_elsewhere(&self, sequence: &[&Node<'_>]) -> String {
        let mut alternatives = Vec::new();
        let mut current = Vec::new();
        for symbol in sequence {
            for (index, side) in self.sides(symbol).into_iter().enumerate() {
                if index > 0 {
                    alternatives.push(bracketed(&std::mem::take(&mut current), " "));
                }
                current.push(side);
            }
        }
        alternatives.push(bracketed(&current, " "));
        alternatives.join(" | ")
    }
}

fn bracketed(parts: &[&str], separator: &str) -> String {
    if let [only] = parts { (*only).to_owned() } else { format!("({})", parts.join(separator)) }
}

/// On one line.
fn shortened(text: &str) -> String {
    let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &line[..cut]),
        None => line,
    }
}
