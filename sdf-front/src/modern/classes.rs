//! Reads character classes, and the lookaheads of restrictions.

use spinney_tables::CharClass;

use super::node::{Node, Rule};
use super::symbols::{MOST, too_many};
use super::{ModuleReader, Result};
use crate::diagnostic::{Diagnostic, Kind};
use crate::escape::{Range, is_unicode};

impl ModuleReader {
    /// Evaluates the operators among a node's children. `first` is the first operand, if it is not among them.
    pub(super) fn class(&self, first: Option<CharClass>, node: &Node<'_>) -> Result<CharClass> {
        let mut operands: Vec<(&str, CharClass)> = first.into_iter().map(|first| ("", first)).collect();
        let (mut operator, mut complement) = ("", false);
        for part in &node.children {
            let class = match part.rule {
                Rule::simple_class => self.simple_class(part)?,
                Rule::inner_class => self.class(None, part)?,
                rule => {
                    complement ^= rule == Rule::complement;
                    operator = if rule == Rule::class_operator { part.text } else { operator };
                    continue;
                }
            };
            operands.push((operator, if std::mem::take(&mut complement) { class.complement() } else { class }));
        }
        let union = |a: &CharClass, b: &CharClass| {
            let is_bytes = |class: &CharClass| class.ranges().last().is_none_or(|range| range.1 <= 255);
            let has_unicode = || node.any(&|part| part.rule == Rule::character && is_unicode(part.text));
            let plain = a.union(b);
            let widened = self.escapes.widen(plain.clone());
            if plain != widened && is_bytes(a) && is_bytes(b) && !has_unicode() { widened } else { plain }
        };
        type Combine<'a> = &'a dyn Fn(&CharClass, &CharClass) -> CharClass;
        let by_precedence: [(&str, Combine<'_>); 3] =
            [("/", &CharClass::difference), ("/\\", &CharClass::intersection), ("\\/", &union)];
        for (name, combine) in by_precedence {
            operands.dedup_by(|right, left| {
                if right.0 == name {
                    if name == "/" && left.1.intersection(&right.1).is_empty() {
                        self.warn_of_choice(node);
                    }
                    left.1 = combine(&left.1, &right.1);
                }
                right.0 == name
            });
        }
        Ok(operands.pop().unwrap_or_default().1)
    }

    /// `[a] / [b]` is a choice in a PEG.
    fn warn_of_choice(&self, node: &Node<'_>) {
        let warning = Diagnostic::warning(Kind::ForeignNotation, "`/` is read as a difference, and takes nothing away");
        self.escapes
            .report(warning.label(node.span, "").help("for a choice write `|`; else leave the second class out"));
    }

    fn simple_class(&self, node: &Node<'_>) -> Result<CharClass> {
        let ranges =
            node.all(Rule::range).map(|range| Range::new(range.written(), range.children.iter().map(Node::written)));
        self.escapes.class(ranges)
    }

    /// What stands after the `-/-` of a restriction.
    pub(super) fn not_followed(&self, node: &Node<'_>) -> Result<Vec<Vec<CharClass>>> {
        node.first(Rule::lookaheads).map_or(Ok(Vec::new()), |lookaheads| self.lookaheads(lookaheads))
    }

    /// Every sequence of classes that a lookahead expression stands for.
    fn lookaheads(&self, node: &Node<'_>) -> Result<Vec<Vec<CharClass>>> {
        let is_sequence = match node.rule {
            Rule::inner_class => return Ok(vec![vec![self.class(None, node)?]]),
            rule => rule == Rule::lookahead,
        };
        let mut sequences = if is_sequence { vec![Vec::new()] } else { Vec::new() };
        for part in node.children.iter().filter(|part| !matches!(part.rule, Rule::CLOSE_ROUND | Rule::CLOSE_SQUARE)) {
            let more = self.lookaheads(part)?;
            if is_sequence {
                let joined =
                    sequences.iter().flat_map(|front| more.iter().map(move |back| [&front[..], back].concat()));
                sequences = joined.take(MOST + 1).collect();
            } else {
                sequences.extend(more);
            }
            if sequences.len() > MOST || sequences.iter().any(|sequence| sequence.len() > MOST) {
                return Err(too_many(
                    node,
                    "a restriction cannot have more than 1000 sequences, or one longer than that",
                ));
            }
        }
        Ok(sequences)
    }
}
