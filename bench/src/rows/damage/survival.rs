//! Compares a parser's tree of a damaged file with its own tree of the whole one.

use std::collections::HashSet;
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::time::{Duration, Instant};

use spinney::{NodeKind, Tree, Visit};

use super::slips::Slip;

/// A named node that has text.
pub struct Phrase {
    span: Range<usize>,
    kind: u64,
    /// Its kind, and those of all the named nodes above it.
    lineage: u64,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

pub fn of_spinney(tree: &Tree<'_>) -> Vec<Phrase> {
    let (mut phrases, mut lineages) = (Vec::new(), vec![0]);
    for visit in tree.walk() {
        let Visit::Enter(node) = visit else {
            lineages.pop();
            continue;
        };
        let (above, kind) = (lineages[lineages.len() - 1], hash((node.sort(), node.constructor())));
        let is_named = node.constructor().is_some() || node.kind() == NodeKind::Token;
        let lineage = if is_named { hash((above, kind)) } else { above };
        phrases.extend((is_named && !node.text().trim().is_empty()).then(|| Phrase {
            span: node.span(),
            kind,
            lineage,
        }));
        lineages.push(lineage);
    }
    phrases
}

/// Error nodes are looked through, so that what they hold counts as kept.
pub fn of_peer(tree: &tree_sitter::Tree) -> Vec<Phrase> {
    let (mut phrases, mut pending) = (Vec::new(), vec![(tree.root_node(), 0)]);
    while let Some((node, above)) = pending.pop() {
        let is_named = node.is_named() && !node.is_error() && !node.is_extra() && node.parent().is_some();
        let kind = u64::from(node.kind_id());
        let lineage = if is_named { hash((above, kind)) } else { above };
        let span = node.byte_range();
        phrases.extend((is_named && !span.is_empty()).then_some(Phrase { span, kind, lineage }));
        pending.extend(node.children(&mut node.walk()).map(|child| (child, lineage)));
    }
    phrases
}

/// Counts the phrases that no slip touches.
#[derive(Default)]
pub struct Tally {
    pub files: usize,
    phrases: usize,
    /// No node of that kind has its text any more.
    lost: usize,
    /// It is lost, or lies below other kinds of nodes than before.
    moved: usize,
    /// The files in which none is.
    whole: usize,
    time: Duration,
}

impl Tally {
    pub fn timed<T>(&mut self, parse: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = parse();
        self.time += started.elapsed();
        result
    }

    pub fn add(&mut self, before: &[Phrase], after: &[Phrase], slips: &[Slip]) {
        let kinds: HashSet<_> = after.iter().map(|phrase| (phrase.span.clone(), phrase.kind)).collect();
        let lineages: HashSet<_> = after.iter().map(|phrase| (phrase.span.clone(), phrase.lineage)).collect();
        let moved_before = self.moved;
        for Phrase { span, kind, lineage } in before {
            if slips.iter().any(|slip| slip.span.start < span.end && span.start < slip.span.end) {
                continue;
            }
            let earlier = slips.iter().filter(|slip| slip.span.end <= span.start);
            let start = earlier.fold(span.start, |start, slip| start + slip.text.len() - slip.span.len());
            let span = start..start + span.len();
            self.phrases += 1;
            self.lost += usize::from(!kinds.contains(&(span.clone(), *kind)));
            self.moved += usize::from(!lineages.contains(&(span, *lineage)));
        }
        self.files += 1;
        self.whole += usize::from(self.moved == moved_before);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = |gone: usize| 100.0 - 100.0 * gone as f64 / self.phrases as f64;
        write!(f, "{:.3}% of nodes kept, {:.2}% in their place; ", share(self.lost), share(self.moved))?;
        write!(f, "all in {} of {} files; {:.2} s", self.whole, self.files, self.time.as_secs_f64())
    }
}
