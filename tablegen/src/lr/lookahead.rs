//! Gives reductions their lookahead, by propagation through the item sets (Aho, Sethi and Ullman, section 4.7).
//!
//! LALR(1) merges what reaches each state. SLR(1) merges further, for each class. For LR(1), the states are split
//! first.

use spinney_normalizer::graph::Graph;
use spinney_tables::{IdVec, StateId};

use super::bits::{Bits, absorb};
use super::items::{Core, Items, Label};
use super::split::{Split, Splits};
use crate::Lookahead;
use crate::rules::Grammar;

type Cores = IdVec<StateId, Core>;
type State = super::State<Bits>;

pub(super) fn add(
    grammar: &Grammar,
    items: &Items,
    cores: &Cores,
    splits: &Splits,
    method: Lookahead,
) -> IdVec<StateId, State> {
    let mut states = merged(items, cores, splits);
    if matches!(method, Lookahead::Lr0 | Lookahead::Slr) {
        let mut follow = grammar.classes.parallel(vec![0; items.words]);
        for (rule, lookahead) in states.iter().flat_map(|state| &state.reductions) {
            absorb(&mut follow[grammar.rules[*rule].class], lookahead);
        }
        for (rule, lookahead) in states.iter_mut().flat_map(|state| &mut state.reductions) {
            // Nothing follows an entry's rule.
            let follow = &follow[grammar.rules[*rule].class];
            let is_blind = method == Lookahead::Lr0 && follow.iter().any(|&word| word != 0);
            lookahead.copy_from_slice(if is_blind { items.first(items.anything) } else { follow });
        }
    }
    states
}

impl Core {
    /// The lookahead of all its nodes, from that of its kernel.
    pub(super) fn spread(&self, items: &Items, kernel: &[u64], nodes: &mut Bits) {
        let words = items.words;
        nodes.clear();
        nodes.extend_from_slice(kernel);
        nodes.resize(self.nodes as usize * words, 0);
        for &(node, item) in &self.seeds {
            absorb(&mut nodes[node as usize * words..][..words], items.first(item));
        }
        let nodes = nodes.as_mut_slice();
        let mut changed = !self.flows.is_empty();
        while std::mem::take(&mut changed) {
            for &(from, to) in &self.flows {
                let (from, to, mut word) = (from as usize * words, to as usize * words, 0);
                while word < words {
                    changed |= nodes[from + word] & !nodes[to + word] != 0;
                    nodes[to + word] |= nodes[from + word];
                    word += 1;
                }
            }
        }
    }
}

fn state(items: &Items, core: &Core, nodes: &[u64], targets: &[StateId]) -> State {
    let reduction = |&(rule, node)| (rule, nodes[node as usize * items.words..][..items.words].to_vec());
    let (reductions, items) = (
        core.reductions.iter().map(reduction).collect(),
        core.kernel.iter().map(|&item| items.rules[item as usize]).collect(),
    );
    let mut state = State { items, shifts: Vec::new(), gotos: Vec::new(), reductions };
    for (&(label, _), &target) in core.transitions.iter().zip(targets) {
        match label {
            Label::Terminal(terminal) => state.shifts.push((terminal, target)),
            Label::Class(class) => state.gotos.push((class, target)),
        }
    }
    state
}

fn merged(items: &Items, cores: &Cores, splits: &Splits) -> IdVec<StateId, State> {
    let words = items.words;
    let no_lookahead = |split: &Split| vec![0; cores[split.core].kernel.len() * words];
    let mut kernels: IdVec<StateId, Bits> = splits.iter().map(no_lookahead).collect();
    let mut stale = splits.parallel(true);
    let mut nodes = Bits::new();
    // Each component is finished before those that it leads to are begun.
    let edges = splits.pairs().flat_map(|(id, split)| split.targets.iter().map(move |&target| (id, target)));
    for component in Graph::new(splits.len(), edges).components().into_iter().rev() {
        while component.nodes.iter().any(|&id| stale[id]) {
            for &id in &component.nodes {
                if !std::mem::take(&mut stale[id]) || splits[id].targets.is_empty() {
                    continue;
                }
                let core = &cores[splits[id].core];
                core.spread(items, &kernels[id], &mut nodes);
                let mut sources = core.sources.iter();
                for &target in &splits[id].targets {
                    for (lookahead, &source) in kernels[target].chunks_exact_mut(words).zip(sources.by_ref()) {
                        stale[target] |= absorb(lookahead, &nodes[source as usize * words..]);
                    }
                }
            }
        }
    }
    let finish = |(split, kernel): (&Split, &Bits)| {
        let core = &cores[split.core];
        if !core.reductions.is_empty() {
            core.spread(items, kernel, &mut nodes);
        }
        state(items, core, &nodes, &split.targets)
    };
    splits.iter().zip(kernels.iter()).map(finish).collect()
}
