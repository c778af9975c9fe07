//! Checks every reading of a forest. An offence in one refuses the text: that is all that `non-nested` does.

use alloc::vec::Vec;

use spinney_tables::{Side, Syntax};

use super::{Offence, Suspect, passes_on};
use crate::forest::graph::{Alternative, Graph, VertexKind};
use crate::map::Map;

/// The suspects that a vertex can be. For a part of a production, those that its outermost child on a side can be.
type Suspects = Map<(u32, Side), Vec<Suspect>>;

pub(crate) fn first_in_forest(syntax: &Syntax, graph: &Graph, top: u32) -> Option<Offence> {
    if syntax.misuses.is_empty() {
        return None;
    }
    let mut children = Map::default();
    for misuse in &syntax.misuses {
        children.insert(misuse.child, ());
    }
    let mut suspects = Suspects::default();
    let mut first: Option<Offence> = None;
    for id in graph.reachable(&[top]) {
        let vertex = graph.vertex(id);
        let is_part = vertex.kind == VertexKind::Part;
        for side in Side::BOTH {
            let mut own = Vec::new();
            for alternative in graph.alternatives_of(id) {
                let production = &syntax.productions[alternative.production];
                let below = outermost(&suspects, alternative, side);
                if is_part || passes_on(syntax, production) {
                    add(syntax, &mut own, below);
                }
                if !is_part {
                    let offences = below.iter().filter_map(|child| child.offence(syntax, alternative.production, side));
                    first = first.into_iter().chain(offences).min_by_key(Offence::order);
                }
                if !is_part && children.get(&production.origin).is_some() {
                    let suspect = Suspect { production: alternative.production, start: vertex.start, end: vertex.end };
                    add(syntax, &mut own, &[suspect]);
                }
            }
            if !own.is_empty() {
                suspects.insert((id, side), own);
            }
        }
    }
    first
}

fn outermost<'a>(suspects: &'a Suspects, alternative: &Alternative, side: Side) -> &'a [Suspect] {
    let mut children = alternative.children();
    let child = if side == Side::Left { children.next() } else { children.next_back() };
    child.and_then(|child| suspects.get(&(child, side))).map_or(&[], Vec::as_slice)
}

/// One suspect of each origin is enough to find an offence.
fn add(syntax: &Syntax, own: &mut Vec<Suspect>, more: &[Suspect]) {
    let origin = |suspect: &Suspect| syntax.productions[suspect.production].origin;
    for suspect in more {
        if own.iter().all(|known| origin(known) != origin(suspect)) {
            own.push(*suspect);
        }
    }
}
