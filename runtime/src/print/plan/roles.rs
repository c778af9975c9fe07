//! Says where a line may end inside a production: where its hints say, or else by a guess from its look.

use core::ops::Range;

use spinney_tables::{Hint, Production, SymbolId};

use super::Planner;
use super::phrase::Phrase;
use super::spacing::{Child, is_closer, is_separator};
use crate::print::joint::Role;

/// What kind of phrase one line of a template is.
#[derive(Clone, Copy)]
pub(super) struct Form {
    /// As `a + b` and `a ? b : c` are.
    pub is_infix: bool,
    /// As `a.b` and `a(b)` are. It matters only to a grammar that has links.
    pub is_postfix: bool,
    /// Whether its template has the hint `break`, so that no operator is guessed.
    pub is_marked: bool,
}

impl<'a> Planner<'_, 'a> {
    pub(super) fn form(&self, phrase: &Phrase<'_, 'a>, range: Range<usize>) -> Form {
        let is_whole = range.len() == phrase.children.len();
        Form {
            is_infix: is_whole && self.is_infix(phrase),
            is_postfix: is_whole && self.style.has_links && is_postfix(phrase),
            is_marked: phrase.look.slots.iter().flatten().any(|slot| slot.hints.contains(&Hint::Break)),
        }
    }

    /// That of the joint before a child, if it is not next to a bracket.
    pub(super) fn role(&self, phrase: &Phrase<'_, 'a>, index: usize, is_enclosed: bool, form: Form) -> Role {
        let (left, right) = (&phrase.children[index - 1], &phrase.children[index]);
        let hinted = phrase.hints(index).iter().find_map(|hint| match hint {
            Hint::Break if is_enclosed => Some(Role::Item),
            Hint::Break => Some(Role::Operator),
            Hint::Link { is_always } if *is_always || self.follows_call(phrase, index) => Some(Role::Link),
            Hint::Hang => Some(Role::Hang),
            Hint::Glue => Some(Role::Glue),
            _ => None,
        });
        if let Some(role) = hinted {
            return role;
        } else if phrase.spacings[index].width() == 0 {
            return Role::Glue;
        }
        let is_item = is_enclosed && !form.is_marked && !left.is_literal && !right.is_literal;
        if is_separator(left.last) || is_item {
            Role::Item
        } else if form.is_infix && !form.is_marked && self.is_at_operator(phrase, index) {
            Role::Operator
        } else if right.is_punctuation() {
            Role::Glue
        } else {
            Role::Spare
        }
    }

    /// Whether a joint is the one before an operator; or the one after it, where a line end before it would be a
    /// terminator.
    fn is_at_operator(&self, phrase: &Phrase<'_, 'a>, index: usize) -> bool {
        let (left, right) = (&phrase.children[index - 1], &phrase.children[index]);
        if left.is_literal {
            let has_room = |child: &Child<'_>| self.stream.joints[child.tokens.start as usize].room.has_line_end;
            return self.stream.source.syntax.line_gap().is_some() && index > 1 && !has_room(left) && has_room(right);
        }
        right.first != "=" && if right.is_literal { index + 1 < phrase.children.len() } else { index == 1 }
    }

    /// Whether a closing bracket comes before a child, or before the dot that is before it.
    fn follows_call(&self, phrase: &Phrase<'_, 'a>, index: usize) -> bool {
        phrase.children[..index].iter().rfind(|child| !child.is_literal).is_some_and(|child| is_closer(child.last))
    }

    /// Whether a phrase has three parts or two operands, and starts or ends with its own sort.
    fn is_infix(&self, Phrase { production, children, spacings, .. }: &Phrase<'_, 'a>) -> bool {
        let (first, last) = (&children[0], &children[children.len() - 1]);
        let is_own = |child: &Child<'_>| self.is_sort_of(child.symbol, production);
        let is_spaced = spacings[children.len() - 1].width() > 0;
        is_spaced && !last.is_literal && (children.len() > 2 || !first.is_literal) && (is_own(first) || is_own(last))
    }

    fn is_sort_of(&self, symbol: SymbolId, production: &Production) -> bool {
        let symbols = &self.stream.source.syntax.symbols;
        symbol == production.result || symbols[symbol].name == symbols[production.result].name
    }

    /// Whether an operand binds just as tightly as its operator: `a - b` in `a - b + c`, but not `a * b` there.
    pub(super) fn is_peer(&self, operand: &Child<'a>, phrase: &Phrase<'_, 'a>) -> bool {
        let is_peer = |own: &Production| self.style.looks[own.origin].tier == phrase.look.tier;
        self.is_sort_of(operand.symbol, phrase.production) && self.production_at(operand.record).is_some_and(is_peer)
    }

    /// Whether a child is made by a production that starts and ends with its own sort.
    pub(super) fn has_operator(&self, child: &Child<'a>) -> bool {
        self.productions_of(child).any(|own| match own.symbols[..] {
            [first, _, .., last] => self.is_sort_of(first, own) && self.is_sort_of(last, own),
            _ => false,
        })
    }
}

/// Whether a phrase starts with a placeholder, and something is put right after that.
fn is_postfix(Phrase { children, spacings, .. }: &Phrase<'_, '_>) -> bool {
    let is_suffix = spacings[1].width() == 0 && !is_separator(children[1].first);
    !children[0].is_literal && is_suffix && !(children[1].first == ":" && spacings.iter().any(|own| own.width() > 0))
}
