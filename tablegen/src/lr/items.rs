//! The LR(0) item sets, each with the paths along which lookahead flows through it.

use rustc_hash::FxHashMap;
use spinney_tables::{ClassId, Id, IdVec, RuleId, StateId, Syntax, TerminalId};

use super::bits::{absorb, insert};
use super::kinds::Kinds;
use crate::TooLarge;
use crate::rules::{ChoiceId, Grammar, Next};

/// An item is a number: that of its rule's first item, plus the position of the dot.
pub(crate) struct Items {
    first_item: IdVec<RuleId, u32>,
    pub rules: Vec<(RuleId, u32)>,
    next: Vec<Option<Next>>,
    pub(super) kinds: Kinds,
    /// The words in a set of kinds.
    pub words: usize,
    /// For each item, the kinds that what follows its dot can start with, and whether that can be empty.
    first: Vec<u64>,
    nullable: Vec<bool>,
    /// Stands for an item that can start with every terminal in use.
    pub anything: u32,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Self {
        let kinds = Kinds::new(grammar);
        let words = kinds.count().div_ceil(64);
        let (mut first_item, mut rules, mut next) = (IdVec::default(), Vec::new(), Vec::new());
        for (rule, body) in grammar.bodies.pairs() {
            first_item.push(rules.len() as u32);
            rules.extend((0..=body.len() as u32).map(|dot| (rule, dot)));
            next.extend(body.iter().copied().map(Some).chain([None]));
        }
        let (anything, nullable) = (rules.len() as u32, next.iter().map(Option::is_none).collect());
        let mut first = vec![0; (rules.len() + 1) * words];
        for &next in next.iter().flatten() {
            if let Next::Terminal(terminal) = next {
                insert(&mut first[rules.len() * words..], kinds.of[terminal].index());
            }
        }
        let mut items = Self { first_item, rules, next, kinds, words, first, nullable, anything };
        items.find_first(grammar);
        items
    }

    pub fn first(&self, item: u32) -> &[u64] {
        &self.first[item as usize * self.words..][..self.words]
    }

    /// The terminals that one place of a rule can start with; none past its end.
    pub fn first_of_place(&self, grammar: &Grammar, rule: RuleId, place: u32) -> Vec<TerminalId> {
        let mut first = vec![0; self.words];
        match grammar.bodies[rule].get(place as usize) {
            Some(&Next::Terminal(terminal)) => return vec![terminal],
            Some(&Next::Choice(choice)) => {
                let rules = grammar.choices[choice].iter().flat_map(|&class| &grammar.class_rules[class]);
                rules.for_each(|&own| _ = absorb(&mut first, self.first(self.first_item[own])));
            }
            None => {}
        }
        self.kinds.spell_out(&first)
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let words = self.words;
        let mut choices = grammar.choices.parallel((vec![0; words], false));
        let mut containing = grammar.classes.parallel(Vec::new());
        grammar
            .choices
            .pairs()
            .for_each(|(choice, classes)| classes.iter().for_each(|&class| containing[class].push(choice)));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for item in (0..self.next.len()).rev() {
                let (own, rest) = self.first[item * words..].split_at_mut(words);
                match self.next[item] {
                    Some(Next::Terminal(terminal)) => insert(own, self.kinds.of[terminal].index()),
                    Some(Next::Choice(choice)) => {
                        absorb(own, &choices[choice].0);
                        if choices[choice].1 {
                            absorb(own, &rest[..words]);
                            self.nullable[item] = self.nullable[item + 1];
                        }
                    }
                    None => {}
                }
                if let (rule, 0) = self.rules[item] {
                    grammar.final_ends[rule].iter().for_each(|&end| insert(own, self.kinds.of[end].index()));
                    let is_nullable = self.nullable[item] && grammar.final_ends[rule].is_empty();
                    for &choice in &containing[grammar.rules[rule].class] {
                        let (first, nullable) = &mut choices[choice];
                        changed |= absorb(first, own) | (is_nullable && !std::mem::replace(nullable, true));
                    }
                }
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Label {
    Terminal(TerminalId),
    Class(ClassId),
}

/// An item set. Its *nodes* hold lookahead: first its kernel items, then the choices and classes that it predicts.
#[derive(Default)]
pub(super) struct Core {
    pub kernel: Vec<u32>,
    pub nodes: u32,
    /// A node, and an item whose first terminals it gets.
    pub seeds: Vec<(u32, u32)>,
    /// A node, and one that gets all that it has.
    pub flows: Vec<(u32, u32)>,
    /// Sorted by label.
    pub transitions: Vec<(Label, StateId)>,
    /// For each transition in turn, the node that each kernel item of its target comes from.
    pub sources: Vec<u32>,
    pub reductions: Vec<(RuleId, u32)>,
}

struct Collector<'a> {
    syntax: &'a Syntax,
    grammar: &'a Grammar,
    items: &'a Items,
    /// The state that each choice and each class was last predicted in, and its node there.
    choices: IdVec<ChoiceId, (usize, u32)>,
    classes: IdVec<ClassId, (usize, u32)>,
    /// For each terminal, then each class: the items after it, with the nodes that they come from.
    buckets: Vec<Vec<(u32, u32)>>,
    filled: Vec<usize>,
}

pub(super) fn collect(
    syntax: &Syntax,
    grammar: &Grammar,
    items: &Items,
    most: usize,
) -> Result<IdVec<StateId, Core>, TooLarge> {
    let kernel = |rules: &Vec<RuleId>| Core {
        kernel: rules.iter().map(|&rule| items.first_item[rule]).collect(),
        ..Core::default()
    };
    let mut cores: IdVec<StateId, Core> = grammar.entries.iter().map(kernel).collect();
    let mut known: FxHashMap<Vec<u32>, StateId> = FxHashMap::default();
    let (choices, classes) = (grammar.choices.parallel((usize::MAX, 0)), grammar.classes.parallel((usize::MAX, 0)));
    let buckets = vec![Vec::new(); grammar.tokens.len() + grammar.classes.len()];
    let mut collector = Collector { syntax, grammar, items, choices, classes, buckets, filled: Vec::new() };
    let (mut index, mut size, mut kernel) = (0, 0, Vec::new());
    while index < cores.len() {
        let mut core = collector.close(index, std::mem::take(&mut cores[StateId::new(index)].kernel));
        collector.filled.sort_unstable();
        for bucket in collector.filled.drain(..) {
            let moved = &mut collector.buckets[bucket];
            moved.sort_unstable();
            kernel.clear();
            for (item, node) in moved.drain(..) {
                kernel.push(item);
                core.sources.push(node);
            }
            let target = known.get(&kernel).copied().unwrap_or_else(|| {
                let target = cores.push(Core { kernel: kernel.clone(), ..Core::default() });
                *known.entry(kernel.clone()).or_insert(target)
            });
            let class = bucket.checked_sub(grammar.tokens.len());
            core.transitions.push((
                class.map_or(Label::Terminal(TerminalId::new(bucket)), |class| Label::Class(ClassId::new(class))),
                target,
            ));
        }
        size += core.sources.len() + core.flows.len();
        // A few huge states are as bad as too many.
        if cores.len() > most || size > most.saturating_mul(1000) {
            return Err(TooLarge::States);
        }
        cores[StateId::new(index)] = core;
        index += 1;
    }
    Ok(cores)
}

impl Collector<'_> {
    fn close(&mut self, state: usize, kernel: Vec<u32>) -> Core {
        let mut pending: Vec<(u32, u32)> = kernel.iter().copied().zip(0..).collect();
        let mut core = Core { nodes: kernel.len() as u32, kernel, ..Core::default() };
        let mut next = 0;
        while let Some(&(item, node)) = pending.get(next) {
            next += 1;
            let choice = match self.items.next[item as usize] {
                Some(Next::Choice(choice)) => choice,
                Some(Next::Terminal(terminal)) => {
                    self.advance(terminal.index(), item, node);
                    continue;
                }
                None => {
                    core.reductions.push((self.items.rules[item as usize].0, node));
                    continue;
                }
            };
            let (own, is_new) = visit(&mut self.choices[choice], state, &mut core.nodes);
            core.seeds.push((own, item + 1));
            if self.items.nullable[item as usize + 1] {
                core.flows.push((node, own));
            }
            for &class in &self.grammar.choices[choice] {
                self.advance(self.grammar.tokens.len() + class.index(), item, node);
                if is_new {
                    let (predicted, is_new) = visit(&mut self.classes[class], state, &mut core.nodes);
                    core.flows.push((own, predicted));
                    if is_new {
                        let rules = self.grammar.class_rules[class].iter();
                        pending.extend(rules.map(|&rule| self.predict(rule, predicted, &mut core)));
                    }
                }
            }
        }
        core.reductions.sort_unstable();
        core
    }

    /// The first item of a rule, and its node: mostly that of its class.
    ///
    /// A reject that can be empty is tried whatever comes next. Merged lookahead can let another rule of the symbol
    /// reduce where the reject's would not, and the empty node is shared with other stacks before they could reject it.
    #[inline]
    fn predict(&self, rule: RuleId, class: u32, core: &mut Core) -> (u32, u32) {
        let item = self.items.first_item[rule];
        let is_reject = || self.grammar.rules[rule].production.is_some_and(|id| self.syntax.productions[id].reject);
        if !self.items.nullable[item as usize] || !is_reject() {
            return (item, class);
        }
        core.seeds.push((core.nodes, self.items.anything));
        core.nodes += 1;
        (item, core.nodes - 1)
    }

    #[inline]
    fn advance(&mut self, bucket: usize, item: u32, node: u32) {
        if self.buckets[bucket].is_empty() {
            self.filled.push(bucket);
        }
        self.buckets[bucket].push((item + 1, node));
    }
}

/// The node of a choice or a class in a state, and whether it is new.
#[inline]
fn visit(mark: &mut (usize, u32), state: usize, nodes: &mut u32) -> (u32, bool) {
    let is_new = mark.0 != state;
    if is_new {
        *mark = (state, *nodes);
        *nodes += 1;
    }
    (mark.1, is_new)
}
