//! Makes readings disjoint that have trees in common, so that a forest lists each tree once.
//!
//! Readings that differ only in layout are one. But an empty phrase can lie on either side of a space, and so one
//! stretch of tokens can have several vertices. With `D.Db = D "b"` and a `B` that is `"b"` or nothing, `D B` in `db ]`
//! has one vertex that ends before the space, with two trees, and one that ends after it, with only the second.
//!
//! To *sift* some vertices is to divide their trees by who has them. Each vertex is *claimed* by an owner, which is a
//! number; each *piece* of the result has the trees that just the same owners claim. With one owner that is a union.
//! To sift vertices, their children are sifted.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use spinney_tables::Syntax;

use super::graph::{Alternative, Graph, Seed, Vertex, VertexKind};
use crate::error::LimitError;
use crate::limits::{Budget, headroom};
use crate::map::Map;
use crate::{NONE, sorting};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Claim {
    owner: u32,
    vertex: u32,
}

#[derive(Clone, Copy)]
struct ClaimedReading {
    owner: u32,
    reading: Alternative,
}

#[derive(Clone)]
struct Piece<Trees> {
    /// Sorted.
    owners: Vec<u32>,
    trees: Trees,
}

/// These claims must be sifted first.
struct Need(Vec<Claim>);

/// What has been sifted so far.
#[derive(Default)]
pub(super) struct Sifted {
    pieces: Map<Vec<Claim>, Vec<Piece<u32>>>,
    bytes: usize,
}

pub(super) struct Sieve<'a> {
    pub syntax: &'a Syntax,
    pub graph: &'a mut Graph,
    pub sifted: &'a mut Sifted,
}

impl Sieve<'_> {
    /// Readings with the same trees as these, and with no tree in common.
    pub fn unite(&mut self, readings: &[Alternative], budget: &Budget) -> Result<Vec<Alternative>, LimitError> {
        let claimed: Vec<_> = readings.iter().map(|&reading| ClaimedReading { owner: 0, reading }).collect();
        let mut pending: Vec<Need> = Vec::new();
        loop {
            let Some(Need(claims)) = pending.pop() else {
                match self.sift_readings(claimed.clone()) {
                    Ok(pieces) => return Ok(pieces.into_iter().map(|piece| piece.trees).collect()),
                    Err(need) => pending.push(need),
                }
                continue;
            };
            match self.sift_vertices(&claims) {
                Ok(pieces) => {
                    self.sifted.bytes += size_of_val(&claims[..]) + 2 * size_of_val(&pieces[..]);
                    self.sifted.pieces.insert(claims, pieces);
                }
                Err(need) => pending.extend([Need(claims), need]),
            }
            budget.check(
                self.sifted.bytes + headroom(&mut self.graph.vertices)? + headroom(&mut self.graph.alternatives)?,
            )?;
        }
    }

    /// The pieces of some claims, if that takes no work or has been done.
    fn pieces_of(&self, mut claims: Vec<Claim>) -> Result<Vec<Piece<u32>>, Need> {
        sorting::sort(&mut claims);
        claims.dedup();
        let known = self.as_one(&claims).map(|only| alloc::vec![only]);
        known.or_else(|| self.sifted.pieces.get(&claims).cloned()).ok_or(Need(claims))
    }

    /// The one piece of claims that are plainly all to the same trees.
    fn as_one(&self, claims: &[Claim]) -> Option<Piece<u32>> {
        let trees =
            |claim: &Claim| self.graph.vertices.get(claim.vertex as usize).map(|own| (own.fingerprint, own.endless));
        let first = claims.first().filter(|&first| claims.iter().all(|claim| trees(claim) == trees(first)))?;
        Some(Piece { owners: sorted(claims.iter().map(|claim| claim.owner)), trees: first.vertex })
    }

    fn sift_vertices(&mut self, claims: &[Claim]) -> Result<Vec<Piece<u32>>, Need> {
        let mut pieces = Vec::new();
        let mut unbuilt: Vec<(Seed, Vec<Piece<Alternative>>)> = Vec::new();
        let kind = |claim: &Claim| self.graph.vertices.get(claim.vertex as usize).map(Kin::of);
        for cluster in clusters(self.without_choices(claims), kind, |claim| self.graph.ends_of(claim.vertex)) {
            if let Some(only) = self.as_one(&cluster) {
                pieces.push(only);
                continue;
            }
            let mut readings = Vec::new();
            let mut looping = None;
            let mut pending = cluster.clone();
            while let Some(Claim { owner, vertex }) = pending.pop() {
                looping = looping.max(self.graph.vertex(vertex).looping);
                for &reading in self.graph.alternatives_of(vertex) {
                    if self.syntax.is_list_chain(&self.syntax.productions[reading.production]) {
                        pending.push(Claim { owner, vertex: reading.left });
                    } else {
                        readings.push(ClaimedReading { owner, reading });
                    }
                }
            }
            let &Vertex { kind, rank, start, .. } = self.graph.vertex(cluster[0].vertex);
            unbuilt.push((Seed { kind, rank, looping, place: start }, self.sift_readings(readings)?));
        }
        for (seed, mut readings) in unbuilt {
            sorting::sort_by(&mut readings, |a, b| a.owners.cmp(&b.owners));
            for same in readings.chunk_by(|a, b| a.owners == b.owners) {
                let first = self.graph.alternatives.len();
                self.graph.alternatives.extend(same.iter().map(|piece| piece.trees));
                let vertex = self.graph.vertex_of(self.syntax, seed, first);
                pieces.push(Piece { owners: same[0].owners.clone(), trees: self.graph.vertices.len() as u32 });
                self.graph.vertices.push(vertex);
            }
        }
        Ok(pieces)
    }

    /// A vertex that leaves no node, and only chooses among others, stands for those.
    fn without_choices(&self, claims: &[Claim]) -> Vec<Claim> {
        let mut plain = Vec::new();
        let mut pending = claims.to_vec();
        while let Some(claim) = pending.pop() {
            let readings = if claim.vertex == NONE { &[] } else { self.graph.alternatives_of(claim.vertex) };
            let is_choice =
                |own: &Alternative| own.right == NONE && !self.graph.leaves_node(self.syntax, claim.vertex, own);
            // The loop of a part is known to its parent too.
            let has_own_loop = |vertex: &Vertex| vertex.looping.is_some() && vertex.kind != VertexKind::Part;
            if !readings.is_empty() && readings.iter().all(is_choice) && !has_own_loop(self.graph.vertex(claim.vertex))
            {
                pending.extend(readings.iter().map(|reading| Claim { vertex: reading.left, ..claim }));
            } else {
                plain.push(claim);
            }
        }
        plain
    }

    fn sift_readings(&self, readings: Vec<ClaimedReading>) -> Result<Vec<Piece<Alternative>>, Need> {
        let mut pieces = Vec::new();
        let origin = |own: &ClaimedReading| self.syntax.productions[own.reading.production].origin;
        for cluster in clusters(readings, origin, |own| self.graph.ends_of(own.reading.left)) {
            // The left children are told apart by what comes after them, for each owner.
            let sequel = |own: &ClaimedReading| Claim { owner: own.owner, vertex: own.reading.right };
            let sequels = sorted(cluster.iter().map(sequel));
            let left = |own: &ClaimedReading| Claim {
                owner: sequels.partition_point(|&other| other < sequel(own)) as u32,
                vertex: own.reading.left,
            };
            let production = cluster[0].reading.production;
            for left in self.pieces_of(cluster.iter().map(left).collect())? {
                for right in self.pieces_of(left.owners.iter().map(|&index| sequels[index as usize]).collect())? {
                    let trees = Alternative { production, left: left.trees, right: right.trees };
                    pieces.push(Piece { owners: right.owners, trees });
                }
            }
        }
        Ok(pieces)
    }
}

/// Vertices that can have a tree in common are of the same kin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kin {
    Part,
    /// Of any symbol: copies of one have trees in common, and so have `A*` and `A+`.
    Phrase,
    /// A vertex without children, by its fingerprint.
    Single(u64),
}

impl Kin {
    fn of(vertex: &Vertex) -> Self {
        match vertex.kind {
            VertexKind::Part => Self::Part,
            VertexKind::Symbol(_) => Self::Phrase,
            VertexKind::Leaf(_) | VertexKind::Done(_) | VertexKind::Frozen { .. } => Self::Single(vertex.fingerprint),
        }
    }
}

/// Groups items so that two of different groups surely have no tree in common: they differ in `kind`, or in where their
/// last token can end. Those that end last come first.
fn clusters<T, Kind: Ord>(
    mut items: Vec<T>,
    kind: impl Fn(&T) -> Kind,
    ends: impl Fn(&T) -> RangeInclusive<u32>,
) -> Vec<Vec<T>> {
    sorting::sort_by_key(&mut items, |item| (kind(item), !*ends(item).end()));
    let mut clusters: Vec<Vec<T>> = Vec::new();
    let mut earliest = 0;
    for item in items {
        let own = ends(&item);
        match clusters.last_mut().filter(|last| kind(&last[0]) == kind(&item) && *own.end() >= earliest) {
            Some(last) => {
                earliest = earliest.min(*own.start());
                last.push(item);
            }
            None => {
                earliest = *own.start();
                clusters.push(alloc::vec![item]);
            }
        }
    }
    clusters
}

/// Without repeats.
fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    sorting::sort(&mut items);
    items.dedup();
    items
}
