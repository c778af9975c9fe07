//! Traps at the two ends of a production: in its head, and in braces that are taken for its attributes.

use spinney_tables::Notation;

use super::{Node, Rule, Traps};
use crate::source::Span;
use crate::syntax_error::COUNTS;

impl Traps<'_> {
    /// In `Any = "\\" .` and then `Next = …`, the dot makes a constructor of the next production's sort.
    pub(super) fn check_head(&mut self, head: &Node<'_>) {
        let Some((sort, constructor)) = head.first(Rule::symbol).zip(head.first(Rule::name)) else { return };
        let between = Span { start: sort.span.end, end: constructor.span.start, ..head.span };
        if self.text_at(between).trim_start().contains(char::is_whitespace) {
            let (sort, name) = (self.text_at(sort.span), constructor.text);
            let message =
                format!("this is read as the start of a production of `{sort}`, with the constructor `{name}`");
            self.warn(head.span, message, "for any character write `~[]`; a production needs no dot at its end");
        }
    }

    pub(super) fn check_attributes(&mut self, braces: &Node<'_>) {
        let written = self.text_at(braces.span);
        let attributes: Vec<&Node<'_>> = braces.all(Rule::attribute).collect();
        let is_number = |attribute: &&Node<'_>| self.text_at(attribute.span).bytes().all(|byte| byte.is_ascii_digit());
        if !attributes.is_empty() && attributes.iter().all(is_number) {
            self.warn(braces.span, format!("`{written}` is read as an attribute, which has no effect"), COUNTS);
        }
        // A string there is an old way to write a constructor, and a constructor starts with a capital.
        let literal = attributes.iter().find_map(|attribute| attribute.first(Rule::literal));
        if let (Some(literal), [_]) = (literal, &attributes[..])
            && written.trim_matches(['{', '}', ' ']) == literal.text
            && !literal.text[1..].starts_with(char::is_uppercase)
        {
            let meaning = if self.notation == Notation::Sdf3 { "a constructor" } else { "an attribute" };
            let help = "braces hold attributes: for a repetition write `*`, and for a group parentheses";
            self.warn(braces.span, format!("`{written}` is read as {meaning}, and matches no text"), help);
        }
    }
}
