//! Warns of *traps*: text that is valid SDF, and means something else in regular expressions, EBNF, pest or ANTLR.
//!
//! `A*?` is one: elsewhere a lazy repetition, and here an optional list. The meaning stays SDF's. So that grammars
//! which mean what they say are left in peace, a trap is reported only in a spelling that an author of SDF has no use
//! for.
//!
//! Each file looks at one kind of node. The traps that only the whole grammar shows are in the normaliser's `lint`.

mod alternatives;
mod classes;
mod productions;
mod symbols;

use spinney_tables::Notation;

use super::node::{Node, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::source::Span;

struct Traps<'a> {
    /// Of the whole file.
    text: &'a str,
    notation: Notation,
    warnings: &'a mut Diagnostics,
}

pub(super) fn find(module: &Node<'_>, text: &str, notation: Notation, warnings: &mut Diagnostics) {
    let mut traps = Traps { text, notation, warnings };
    traps.visit(module);
    traps.check_single_quotes(module);
}

impl<'a> Traps<'a> {
    fn visit(&mut self, node: &Node<'_>) {
        match node.rule {
            Rule::production | Rule::defined | Rule::round => {
                let sequence = sequence_of(node);
                self.check_alternatives(&sequence);
                self.check_sequence(&sequence);
            }
            Rule::operand => self.check_postfixes(node),
            Rule::product => self.check_tuple(node),
            Rule::separated => self.check_separator(node),
            Rule::literal => self.check_literal(node),
            Rule::simple_class => self.check_class(node),
            Rule::head => self.check_head(node),
            Rule::attributes => return self.check_attributes(node),
            _ => {}
        }
        node.children.iter().for_each(|child| self.visit(child));
    }

    /// The message says what Spinney reads. The help is the same for all traps of a kind, which are then shown as one.
    fn warn(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.warnings.push(Diagnostic::warning(Kind::ForeignNotation, message).label(span, "").help(help));
    }

    fn text_at(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }
}

/// The symbols that follow each other in a production or between parentheses, without a result.
fn sequence_of<'node, 'text>(node: &'node Node<'text>) -> Vec<&'node Node<'text>> {
    let before_arrow = node.children.iter().take_while(|child| !matches!(child.rule, Rule::ARROW | Rule::DOUBLE_ARROW));
    before_arrow.filter(|child| child.rule == Rule::symbol).collect()
}

/// What a symbol is, if it has no operator: the literal of `"a"`, the class of `~[a]`.
fn primary_of<'node, 'text>(symbol: &'node Node<'text>) -> Option<&'node Node<'text>> {
    let only = |node: &'node Node<'text>| node.children.first().filter(|_| node.children.len() == 1);
    only(only(only(symbol)?)?)
}
