//! Gives reductions their lookahead, by propagation through the item sets (Aho, Sethi and Ullman, section 4.7).
//!
//! LALR(1) merges what reaches each core. LR(1) keeps it apart. SLR(1) merges further, for each class.

use rustc_hash::FxHashMap;
use spinney_normalizer::graph::Graph;
use spinney_tables::{IdVec, StateId};

use super::bits::{Bits, absorb};
use super::items::{Core, Items, Label};
use crate::rules::Grammar;
use crate::{Lookahead, Options, TooLarge};

type Cores = IdVec<StateId, Core>;
type State = super::State<Bits>;

pub(super) fn add(
    grammar: &Grammar,
    items: &Items,
    cores: &Cores,
    options: Options,
) -> Result<IdVec<StateId, State>, TooLarge> {
    if options.lookahead == Lookahead::Lr1 {
        return canonical(grammar, items, cores, options.states);
    }
    let mut states = merged(items, cores);
    if options.lookahead != Lookahead::Lalr {
        let mut follow = grammar.classes.parallel(vec![0; items.words]);
        for (rule, lookahead) in states.iter().flat_map(|state| &state.reductions) {
            absorb(&mut follow[grammar.rules[*rule].class], lookahead);
        }
        for (rule, lookahead) in states.iter_mut().flat_map(|state| &mut state.reductions) {
            // Nothing follows an entry's rule.
            let follow = &follow[grammar.rules[*rule].class];
            let is_blind = options.lookahead == Lookahead::Lr0 && follow.iter().any(|&word| word != 0);
            lookahead.copy_from_slice(if is_blind { items.first(items.anything) } else { follow });
        }
    }
    Ok(states)
}

/// The lookahead of all of a core's nodes, from that of its kernel.
fn spread(items: &Items, core: &Core, kernel: &[u64], nodes: &mut Bits) {
    let words = items.words;
    nodes.clear();
    nodes.extend_from_slice(kernel);
    nodes.resize(core.nodes as usize * words, 0);
    for &(node, item) in &core.seeds {
        absorb(&mut nodes[node as usize * words..][..words], items.first(item));
    }
    let nodes = nodes.as_mut_slice();
    let mut changed = !core.flows.is_empty();
    while std::mem::take(&mut changed) {
        for &(from, to) in &core.flows {
            let (from, to, mut word) = (from as usize * words, to as usize * words, 0);
            while word < words {
                changed |= nodes[from + word] & !nodes[to + word] != 0;
                nodes[to + word] |= nodes[from + word];
                word += 1;
            }
        }
    }
}

fn state(items: &Items, core: &Core, nodes: &[u64], targets: impl Iterator<Item = StateId>) -> State {
    let reduction = |&(rule, node)| (rule, nodes[node as usize * items.words..][..items.words].to_vec());
    let (reductions, items) = (
        core.reductions.iter().map(reduction).collect(),
        core.kernel.iter().map(|&item| items.rules[item as usize]).collect(),
    );
    let mut state = State { items, shifts: Vec::new(), gotos: Vec::new(), reductions };
    for (&(label, _), target) in core.transitions.iter().zip(targets) {
        match label {
            Label::Terminal(terminal) => state.shifts.push((terminal, target)),
            Label::Class(class) => state.gotos.push((class, target)),
        }
    }
    state
}

fn merged(items: &Items, cores: &Cores) -> IdVec<StateId, State> {
    let words = items.words;
    let mut kernels: IdVec<StateId, Bits> = cores.iter().map(|core| vec![0; core.kernel.len() * words]).collect();
    let mut stale = cores.parallel(true);
    let mut nodes = Bits::new();
    // Each component is finished before those that it leads to are begun.
    let edges = cores.pairs().flat_map(|(id, core)| core.transitions.iter().map(move |&(_, target)| (id, target)));
    for component in Graph::new(cores.len(), edges).components().into_iter().rev() {
        while component.nodes.iter().any(|&id| stale[id]) {
            for &id in &component.nodes {
                if !std::mem::take(&mut stale[id]) || cores[id].transitions.is_empty() {
                    continue;
                }
                spread(items, &cores[id], &kernels[id], &mut nodes);
                let mut sources = cores[id].sources.iter();
                for &(_, target) in &cores[id].transitions {
                    for (lookahead, &source) in kernels[target].chunks_exact_mut(words).zip(sources.by_ref()) {
                        stale[target] |= absorb(lookahead, &nodes[source as usize * words..]);
                    }
                }
            }
        }
    }
    let finish = |(core, kernel): (&Core, &Bits)| {
        if !core.reductions.is_empty() {
            spread(items, core, kernel, &mut nodes);
        }
        state(items, core, &nodes, core.transitions.iter().map(|transition| transition.1))
    };
    cores.iter().zip(kernels.iter()).map(finish).collect()
}

fn canonical(grammar: &Grammar, items: &Items, cores: &Cores, most: usize) -> Result<IdVec<StateId, State>, TooLarge> {
    let words = items.words;
    let first = |id: StateId| (id, vec![0; cores[id].kernel.len() * words]);
    let mut splits: IdVec<StateId, (StateId, Bits)> = cores.ids().take(grammar.entries.len()).map(first).collect();
    let mut known: FxHashMap<(StateId, Bits), StateId> = FxHashMap::default();
    let (mut states, mut nodes) = (IdVec::default(), Bits::new());
    while let Some((core, kernel)) = splits.get_mut(states.len()).map(std::mem::take) {
        spread(items, &cores[core], &kernel, &mut nodes);
        let mut sources = cores[core].sources.iter();
        let target = |&(_, target): &(Label, StateId)| {
            let own = sources.by_ref().take(cores[target].kernel.len());
            let kernel = own.flat_map(|&source| &nodes[source as usize * words..][..words]).copied().collect();
            *known.entry((target, kernel)).or_insert_with_key(|split| splits.push(split.clone()))
        };
        states.push(state(items, &cores[core], &nodes, cores[core].transitions.iter().map(target)));
        if splits.len() > most {
            return Err(TooLarge::States);
        }
    }
    Ok(states)
}
