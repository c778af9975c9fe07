//! SDF3's priorities, which are safe and complete.
//!
//! *Safe*: a child is banned only at an operand, and only if it has an operand that faces its parent's operator. Then
//! the two can change places, so the text keeps a reading. With `Add > If`, `a + if b then c` stays, and
//! `(if a then b) + c` goes.
//!
//! *Complete*: such a ban holds down the whole edge where it must. `(a + if b then c) + d` goes too.

use spinney_front::ast::Associativity;
use spinney_tables::{Misuse, Notation, Production, Side, Syntax};

use super::pairs::{Pair, Relation};
use super::strict;
use crate::bans::{Forbidden, Reach};
use crate::edges::{Edges, inwards};

struct Relater<'a> {
    syntax: &'a Syntax,
    edges: &'a Edges,
    forbidden: &'a mut Forbidden,
    /// The bans at operands so far, each with its side and position.
    at_operands: Vec<(&'a Pair<'a>, Side, usize)>,
    misuses: Vec<Misuse>,
}

/// Returns the misuses of `non-assoc` and `non-nested`, sorted.
pub(super) fn relate(syntax: &Syntax, edges: &Edges, pairs: &[&Pair<'_>], forbidden: &mut Forbidden) -> Vec<Misuse> {
    let mut relater = Relater { syntax, edges, forbidden, at_operands: Vec::new(), misuses: Vec::new() };
    pairs.iter().for_each(|pair| relater.relate(pair));
    relater.deepen();
    relater.misuses.sort_unstable();
    relater.misuses.dedup();
    relater.misuses
}

impl<'a> Relater<'a> {
    fn relate(&mut self, pair: &'a Pair<'a>) {
        match pair.relation {
            Relation::Above => {
                for side in Side::BOTH {
                    self.ban_at_operand(pair, side);
                    self.ban_dangling(pair, side);
                }
            }
            Relation::AboveAt(position) => {
                // Positions leave nothing to complete, so SDF2's keep their own meaning.
                let is_sdf3 = self.syntax.files[pair.file.0 as usize].notation == Notation::Sdf3;
                self.forbid(pair, position, if is_sdf3 { Reach::Child } else { Reach::Injections });
            }
            Relation::Associate(Associativity::Left) => self.ban_at_operand(pair, Side::Right),
            Relation::Associate(Associativity::Right) => self.ban_at_operand(pair, Side::Left),
            Relation::Associate(Associativity::Neither) => {
                self.ban_at_operand(pair, Side::Right);
                self.note_misuse(pair, Side::Left);
            }
            Relation::Associate(Associativity::NonNested) => self.note_misuse(pair, Side::Right),
        }
    }

    fn forbid(&mut self, pair: &Pair<'_>, position: usize, reach: Reach) {
        strict::forbid(self.syntax, pair, position, reach, self.forbidden);
    }

    fn can_nest(&self, pair: &Pair<'_>) -> bool {
        Side::BOTH.into_iter().any(|side| self.edges.share_cycle(side, pair.parent.result, pair.child.result))
    }

    /// Whether each production can stand in the other's operand, facing its operator. So can `Low.Neg = "-" E` and
    /// `High.Ask = E "?"` if both sorts are injected into `E`, though `Low` and `High` share no cycle.
    fn can_change_places(&self, pair: &Pair<'_>, side: Side) -> bool {
        let holds = |outer: &Production, side: Side, inner: &Production| {
            let operand = self.edges.operand(outer, side).map(|position| outer.symbols[position]);
            operand.is_some_and(|operand| self.edges.share_cycle(side.opposite(), operand, inner.result))
        };
        holds(pair.parent, side, pair.child) && holds(pair.child, side.opposite(), pair.parent)
    }

    fn ban_at_operand(&mut self, pair: &'a Pair<'a>, side: Side) {
        // An injection has no operator of its own, so a priority over it can only mean to ban it.
        let is_short = matches!(pair.relation, Relation::Above) && pair.child.symbols.len() < 2;
        if let Some(position) = self.edges.operand(pair.parent, side)
            && (self.can_nest(pair) || self.can_change_places(pair, side))
            && (is_short || self.edges.operand(pair.child, side.opposite()).is_some())
        {
            self.forbid(pair, position, Reach::Child);
            self.at_operands.push((pair, side, position));
        }
    }

    /// Extends bans at operands along the edge that faces the parent's operator.
    fn deepen(&mut self) {
        for (pair, side, position) in std::mem::take(&mut self.at_operands) {
            let Pair { parent, child, .. } = *pair;
            let facing = self.edges.operand(child, side.opposite());
            // An infix child needs no more: whatever could hold it on this edge is banned, or bans it.
            let is_unary = self.edges.operand(child, side).is_none();
            let is_one_way = facing.is_some_and(|at| !self.forbidden.has(child.origin, at, parent.origin));
            let is_indirect = parent.symbols[position] != child.result;
            if is_unary && is_one_way || is_indirect {
                self.forbid(pair, position, Reach::Edge(side.opposite()));
            }
        }
    }

    /// `if a then b` and `if a then b else c`: one is the other with more on `side`, after an operand that they share.
    fn ban_dangling(&mut self, pair: &Pair<'_>, side: Side) {
        let Pair { parent, child, .. } = *pair;
        let mut shared = inwards(parent, side.opposite()).zip(inwards(child, side.opposite()));
        let mut innermost = None;
        let is_contained = shared.all(|(own, other)| {
            innermost = Some((own, other));
            parent.symbols[own] == child.symbols[other]
        });
        let is_operand = |production: &Production, position| self.edges.operand(production, side) == Some(position);
        if let Some((own, other)) = innermost
            && is_contained
            && parent.symbols.len() != child.symbols.len()
            && parent.symbols.len().min(child.symbols.len()) > 1
            && self.can_nest(pair)
            && (is_operand(parent, own) || is_operand(child, other))
        {
            self.forbid(pair, own, Reach::Operands);
        }
    }

    fn note_misuse(&mut self, &Pair { parent, child, .. }: &Pair<'_>, side: Side) {
        let visible: Vec<_> = self.syntax.visible(parent).collect();
        let outermost = if side == Side::Left { visible.first() } else { visible.last() };
        if outermost.is_some_and(|&symbol| !self.syntax.symbols[symbol].kind.is_leaf()) {
            self.misuses.push(Misuse { parent: parent.origin, side, child: child.origin });
        }
    }
}
