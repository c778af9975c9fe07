//! Traps between square brackets, where a regular expression takes every character as it stands.

use spinney_tables::Notation;

use super::{Node, Rule, Traps};
use crate::diagnostic::{Diagnostic, Kind};

impl Traps<'_> {
    pub(super) fn check_class(&mut self, class: &Node<'_>) {
        // What stands before each range, and before the closing bracket.
        let mut skipped = Vec::new();
        let mut end = class.span.start + 1;
        for part in &class.children {
            skipped.push(&self.text[end..part.span.start]);
            // An escaped space is no part of a span.
            end = part.children.last().unwrap_or(part).written().end();
        }
        if skipped.iter().any(|text| text.trim().starts_with(['(', ')'])) {
            let help = "for a parenthesis write `\\(` or `\\)`; else leave it out";
            self.warn(class.span, "a class skips its parentheses, so this one holds none", help);
        }
        if skipped.iter().any(|text| text.contains('%')) && !class.text.contains('\n') {
            let help = "for a percent sign write `\\%`; else move the comment out of the class";
            self.warn(class.span, "what stands between two `%` is read as a comment, also in a class", help);
        }
        // Spaces at both ends, or between all ranges, only set things apart.
        let spaces = skipped.iter().filter(|text| **text == " ").count();
        let is_at_one_end = spaces == 1 && [skipped.first(), skipped.last()].contains(&Some(&" "));
        let is_blank = |range: &Node<'_>| matches!(range.text.trim_end(), "\\t" | "\\n" | "\\r" | "\\f" | "\\v");
        let is_among_blanks = class.text.contains(' ') && class.all(Rule::range).all(is_blank);
        let has_space = class.all(Rule::range).any(|range| range.text.starts_with("\\ "));
        if (is_at_one_end || is_among_blanks) && !has_space {
            self.warnings.push(ignored_space(class, self.notation));
        }
    }
}

fn ignored_space(class: &Node<'_>, notation: Notation) -> Diagnostic {
    Diagnostic::warning(Kind::IgnoredSpace, "this class does not hold a space")
        .label(class.span, format!("{notation} skips white space in a class"))
        .help("for a space write `\\ `; else leave it out")
}
