//! Puts the tokens of a sentence where `align`, `indent` and `newline-indent` want them. Other layout constraints are
//! the parser's to check.

use spinney_tables::{Axis, Comparison, Constraint, Corner, Production};

/// A child of one use of a production that has constraints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Child {
    pub phrase: usize,
    pub position: u32,
}

#[derive(Default)]
pub(super) struct Indenter<'a> {
    /// The constraints of each phrase.
    phrases: Vec<&'a [Constraint]>,
    /// The children that have begun, and have no token yet.
    waiting: Vec<Child>,
    /// The children that have one, and how many characters are before it on its line.
    placed: Vec<(Child, usize)>,
}

impl<'a> Indenter<'a> {
    /// Returns the number of the new phrase, unless it has no constraints.
    pub fn add_phrase(&mut self, production: &'a Production) -> Option<usize> {
        (!production.constraints.is_empty()).then(|| {
            self.phrases.push(&production.constraints);
            self.phrases.len() - 1
        })
    }

    pub fn begin(&mut self, child: Child) {
        self.waiting.push(child);
    }

    pub fn end(&mut self, child: Child) {
        self.waiting.retain(|&other| other != child);
    }

    /// Adds the layout before a token.
    pub fn place(&mut self, text: &mut String) {
        for child in self.waiting.clone() {
            let comparisons = self.phrases[child.phrase].iter().filter_map(Constraint::as_comparison);
            let own =
                comparisons.filter(|(left, ..)| (left.child, left.corner) == (Some(child.position), Corner::First));
            for (left, comparison, right) in own {
                let is_other =
                    |(other, _): &&(Child, usize)| other.phrase == child.phrase && Some(other.position) == right.child;
                match (left.axis, comparison, self.placed.iter().rfind(is_other)) {
                    (Axis::Column, Comparison::Equal, Some(&(_, other))) => move_to(text, other),
                    (Axis::Column, Comparison::Greater, Some(&(_, other))) if column(text) <= other => {
                        move_to(text, other + 2)
                    }
                    (Axis::Line, Comparison::Greater, Some(_)) => move_to(text, 0),
                    _ => {}
                }
            }
        }
        let column = if self.waiting.is_empty() { 0 } else { column(text) };
        self.placed.extend(self.waiting.drain(..).map(|child| (child, column)));
    }
}

fn column(text: &str) -> usize {
    text.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count()
}

fn move_to(text: &mut String, wanted: usize) {
    text.truncate(text.trim_end_matches(' ').len());
    if column(text) > 0 && column(text) >= wanted {
        text.push('\n');
    }
    text.push_str(&" ".repeat(wanted - column(text)));
}
