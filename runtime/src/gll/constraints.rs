//! Layout constraints in the GLL engine. A descriptor's node has the trail of the children before its dot.

use alloc::vec::Vec;

use spinney_tables::SymbolKind;

use super::descriptors::{Descriptor, Run};
use crate::NONE;
use crate::constraints::{Extent, HIGHEST_CLIMB, Newcomer, TrailId, Trails, Verdict, Violation};
use crate::forest::raw::RawKind;
use crate::forest::resolve::Offsets;
use crate::map::FastMap;

#[derive(Default)]
pub(super) struct Measures {
    pub trails: Trails,
    children: Vec<Extent>,
    /// Descriptors that a climb has come to, each with the extent of its open child.
    climbed: FastMap<(Descriptor, Extent), ()>,
    /// The last that was found, with the position of the token or of the phrase's end that showed it.
    pub violation: Option<(u32, Violation)>,
}

impl Run<'_> {
    /// The trail of a descriptor whose dot has moved over `child`. None if that is a token that may not stand there.
    pub(super) fn trail_past(&mut self, descriptor: Descriptor, child: u32) -> Option<TrailId> {
        let (extent, trail) = (self.extent_of(child), self.trail_of(descriptor));
        // A wrong reading can share the call of a right one, and so be handed a phrase whose tokens it would not take.
        let phrase = || self.judge.line_starter(extent).filter(|_| trail != TrailId::EMPTY);
        if let Some(newcomer) = self.newcomer(child).or_else(phrase).filter(|_| !extent.is_hollow()) {
            let may_come = self.climb(descriptor, newcomer);
            self.note_violation(self.raw.node(child).start);
            may_come.then_some(())?;
        }
        Some(self.extend(trail, descriptor.slot, extent))
    }

    /// What the phrases around a finished production see of it; none if it breaks a constraint.
    pub(super) fn finish_trail(&mut self, slot: u32, trail: TrailId) -> Option<TrailId> {
        let (syntax, Measures { trails, children, .. }) = (&*self.grammar.syntax, &mut self.measures);
        let id = self.grammar.dots[slot as usize].production;
        let production = &syntax.productions[id];
        trails.spell(trail, production.symbols.len(), children);
        if !self.judge.allows(syntax, id, children, trails.whole(trail)) {
            self.note_violation(self.at);
            return None;
        }
        let is_entry = syntax.symbols[production.result].kind == SymbolKind::Start;
        Some(if is_entry { TrailId::EMPTY } else { trails.finish(trail, production) })
    }

    fn note_violation(&mut self, at: u32) {
        // Without lookahead, phrases are finished that the next token would have made longer.
        let Some(found) = self.judge.take_violation().filter(|own| own.is_early || at < self.blind_from) else {
            return;
        };
        self.measures.violation = Some(match self.measures.violation {
            Some((known_at, known)) if known_at == at => (at, known.or_better(found)),
            Some(known) if known.0 > at => known,
            _ => (at, found),
        });
    }

    /// Whether some chain of callers breaks no constraint. All the callers are known, since the token is not empty.
    fn climb(&mut self, descriptor: Descriptor, newcomer: Newcomer) -> bool {
        self.measures.climbed.clear();
        let mut pending = alloc::vec![(descriptor, newcomer.extent)];
        while let Some((descriptor, open)) = pending.pop() {
            let dot = self.grammar.dots[descriptor.slot as usize];
            if !dot.is_measured || self.measures.climbed.len() >= HIGHEST_CLIMB {
                return true;
            }
            if self.measures.climbed.insert((descriptor, open), ()).is_some() {
                continue;
            }
            let trail = self.trail_of(descriptor);
            let (syntax, Measures { trails, children, .. }) = (&*self.grammar.syntax, &mut self.measures);
            trails.spell(trail, dot.child as usize, children);
            children.push(open);
            let (production, whole) = (&syntax.productions[dot.production], self.judge.join(trails.whole(trail), open));
            match self.judge.climb(syntax, dot.production, (children, whole), newcomer) {
                Verdict::Dead => {}
                Verdict::Onward(extent) if descriptor.call >= self.roots && !production.reject => {
                    let at = |index: u32| self.waiters.get(index as usize);
                    let waiters =
                        core::iter::successors(at(self.calls[descriptor.call as usize].waiters), |own| at(own.next));
                    let allows =
                        |caller: &Descriptor| syntax.allows(self.grammar.dots[caller.slot as usize].filter, production);
                    pending
                        .extend(waiters.map(|waiter| waiter.descriptor).filter(allows).map(|caller| (caller, extent)));
                }
                Verdict::Alive | Verdict::Onward(_) => return true,
            }
        }
        false
    }

    fn trail_of(&mut self, descriptor: Descriptor) -> TrailId {
        match self.grammar.dots[descriptor.slot as usize].position {
            0 => TrailId::EMPTY,
            // One child alone is its own node.
            1 => self.extend(TrailId::EMPTY, descriptor.slot - 1, self.extent_of(descriptor.node)),
            _ => self.measures.trails.of_node(descriptor.node),
        }
    }

    fn extend(&mut self, trail: TrailId, slot: u32, extent: Extent) -> TrailId {
        let dot = &self.grammar.dots[slot as usize];
        let production = &self.grammar.syntax.productions[dot.production];
        self.measures.trails.extend(self.judge, (trail, false), production, (dot.child, extent))
    }

    fn newcomer(&self, id: u32) -> Option<Newcomer> {
        let node = (id != NONE).then(|| self.raw.node(id))?;
        let RawKind::Symbol(symbol) = node.kind else { return None };
        let kind = &self.grammar.syntax.symbols[symbol].kind;
        let is_token = kind.is_token();
        is_token.then(|| self.judge.newcomer(self.positions.bytes(node.start, node.end)))
    }

    fn extent_of(&self, node: u32) -> Extent {
        let trails = &self.measures.trails;
        self.newcomer(node).map_or_else(|| trails.whole(trails.of_node(node)), |token| token.extent)
    }
}
