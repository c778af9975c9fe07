//! Finds a derivation for an owned syntax tree, with the fewest brackets.
//!
//! Priorities are all in the normal form, as filters and copies of symbols, so the tree must merely be derived there. A
//! *goal* is a part of the tree at a place of the normal form. `Add(a, b)` as the left operand of `*` has no production
//! that the filter allows; wrapped in brackets it has one, at the cost of 1. Each goal is solved once.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{
    FilterId, Id, IdVec, Origin, Production, ProductionId, Shape, Side, Style, SymbolId, SymbolKind, Syntax,
};

use super::brackets::{self, Wrapping};
use super::lexis;
use super::term::{Part, PartId};
use crate::interval::Interval;
use crate::map::FastMap;
use crate::misuse::passes_on;
use crate::tree::records::{Record, Records};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    /// None for a literal that the tree leaves out.
    pub part: Option<PartId>,
    /// Of a list: how many of its last items are not meant.
    pub dropped: u32,
    pub symbol: SymbolId,
    filter: FilterId,
    /// For each side, the production of which it is the outermost child there, if `non-assoc` may matter.
    parents: [Option<Origin>; 2],
    may_wrap: bool,
}

/// One way to reach a goal.
#[derive(Clone)]
pub(super) struct Way {
    /// None for a token, or for the step from a part to its wrapper.
    pub production: Option<ProductionId>,
    pub goals: Vec<Goal>,
    /// The pairs of brackets that it adds, those below included.
    cost: u32,
}

pub(super) struct Deriver<'a> {
    pub syntax: &'a Syntax,
    style: &'a Style,
    pub parts: IdVec<PartId, Part<'a>>,
    /// The phrases that are to have brackets wherever they can.
    bracketed: FastMap<PartId, ()>,
    pub solved: FastMap<Goal, Option<Way>>,
    wrappings: FastMap<SymbolId, Vec<Wrapping>>,
    /// The outermost wrapper of a part, for each of its sort's wrappings.
    wrappers: FastMap<(PartId, SymbolId), Vec<PartId>>,
    tokens: FastMap<(SymbolId, alloc::borrow::Cow<'a, str>), bool>,
}

/// A tree, over a text that has nothing between its tokens.
pub(super) struct Derivation {
    pub records: Vec<Record>,
    pub text: String,
    /// The phrases that have no brackets, and could have some that leave no node.
    pub bare: Vec<PartId>,
}

impl Goal {
    pub fn root(symbol: SymbolId) -> Self {
        Self { part: Some(PartId(0)), dropped: 0, symbol, filter: FilterId::OPEN, parents: [None; 2], may_wrap: true }
    }
}

impl<'a> Deriver<'a> {
    pub fn new(syntax: &'a Syntax, style: &'a Style, parts: IdVec<PartId, Part<'a>>) -> Self {
        let (bracketed, solved, wrappings, wrappers, tokens) = Default::default();
        Self { syntax, style, parts, bracketed, solved, wrappings, wrappers, tokens }
    }

    /// The derivation in which these phrases have brackets, needed or not. Without one, `solved` shows why.
    pub fn derive(&mut self, root: Goal, bracketed: &[PartId]) -> Option<Derivation> {
        self.bracketed = bracketed.iter().map(|&part| (part, ())).collect();
        self.solved.clear();
        let mut pending = alloc::vec![root];
        while let Some(&goal) = pending.last() {
            if self.solved.contains_key(&goal) {
                pending.pop();
            } else if let Some(best) = self.try_to_solve(goal, &mut pending) {
                self.solved.insert(goal, best);
            }
        }
        self.solved[&root].is_some().then(|| self.write(root))
    }

    /// The cheapest way, if there is any. Returns `None` after adding goals that must be solved first.
    fn try_to_solve(&mut self, goal: Goal, pending: &mut Vec<Goal>) -> Option<Option<Way>> {
        let is_bracketed = goal.may_wrap && goal.part.is_some_and(|part| self.bracketed.contains_key(&part));
        let ways = self.ways(goal);
        let bare = self.cheapest(ways, pending)?;
        if !is_bracketed && bare.as_ref().is_some_and(|way| way.cost <= 1) {
            return Some(bare);
        }
        let ways = self.wrapped_ways(goal);
        let wrapped = self.cheapest(ways, pending)?;
        let is_better = |own: &Way| is_bracketed || bare.as_ref().is_none_or(|bare| own.cost < bare.cost);
        Some(wrapped.filter(is_better).or(bare))
    }

    fn cheapest(&self, ways: Vec<Way>, pending: &mut Vec<Goal>) -> Option<Option<Way>> {
        let known = pending.len();
        pending.extend(ways.iter().flat_map(|way| &way.goals).filter(|goal| !self.solved.contains_key(*goal)));
        let priced = |way: Way| {
            let below: Option<u32> = way.goals.iter().map(|goal| Some(self.solved[goal].as_ref()?.cost)).sum();
            Some(Way { cost: way.cost + below?, ..way })
        };
        (pending.len() == known).then(|| ways.into_iter().filter_map(priced).min_by_key(|way| way.cost))
    }

    /// Those without brackets around the part itself.
    pub fn ways(&mut self, goal: Goal) -> Vec<Way> {
        let syntax = self.syntax;
        let symbol = &syntax.symbols[goal.symbol];
        if symbol.kind.is_leaf()
            || symbol.is_pending() && matches!(goal.part.map(|id| &self.parts[id]), Some(Part::Text(_)))
        {
            let is_token = match goal.part.map(|id| &self.parts[id]) {
                None => true,
                Some(Part::Text(text))
                    if symbol.productions.is_empty() && !symbol.kind.is_primitive() || symbol.is_pending() =>
                {
                    !text.is_empty()
                }
                Some(Part::Text(text)) => {
                    let entry = self.tokens.entry((goal.symbol, text.clone()));
                    *entry.or_insert_with(|| lexis::matches(syntax, goal.symbol, text) != Some(false))
                }
                Some(_) => false,
            };
            return Vec::from_iter(is_token.then_some(Way { production: None, goals: Vec::new(), cost: 0 }));
        }
        let way = |&id: &ProductionId| {
            let production = &syntax.productions[id];
            let goals = self.goals(goal, production).filter(|_| self.allows(goal, production))?;
            Some(Way { production: Some(id), goals, cost: 0 })
        };
        symbol.productions.iter().filter_map(way).collect()
    }

    fn allows(&self, goal: Goal, production: &Production) -> bool {
        let is_misuse = |(side, parent): (Side, Option<Origin>)| {
            parent.is_some_and(|parent| self.syntax.is_misuse(parent, side, production.origin))
        };
        !production.reject
            && self.syntax.allows(goal.filter, production)
            && !Side::BOTH.into_iter().zip(goal.parents).any(is_misuse)
    }

    /// The goals for the children of a production, if it can make the part.
    fn goals(&self, goal: Goal, production: &Production) -> Option<Vec<Goal>> {
        let (syntax, id) = (self.syntax, goal.part?);
        let part = &self.parts[id];
        match *part {
            Part::Phrase { origins, .. } if origins.contains(&production.origin.0) => {}
            Part::Wrapper { origin, .. } if origin == production.origin => {}
            Part::Phrase { .. } | Part::Wrapper { .. } if !syntax.is_plain_group(goal.symbol) => return None,
            _ => {}
        }
        let mut goals = self.unassigned(goal, production);
        let is_member = |own: &&mut Goal| syntax.symbols[own.symbol].kind != SymbolKind::Literal;
        match (part, &production.shape) {
            (Part::Phrase { origins, fields }, _) if origins.contains(&production.origin.0) => {
                for &(position, field) in fields {
                    goals.get_mut(position)?.part = Some(field);
                }
            }
            (&Part::Wrapper { origin, position, inner }, _) if origin == production.origin => {
                goals[position] = Goal { part: Some(inner), may_wrap: false, ..goals[position] };
            }
            _ if syntax.is_plain_group(goal.symbol) => {
                match (&mut goals.iter_mut().filter(is_member).collect::<Vec<_>>()[..], part) {
                    ([only], _) => only.part = Some(id),
                    (members, Part::Tuple(own)) if members.len() == own.len() => {
                        members.iter_mut().zip(own.clone()).for_each(|(member, own)| member.part = Some(PartId(own)));
                    }
                    _ => return None,
                }
            }
            (Part::Text(_), Shape::Choice) => goals.first_mut()?.part = Some(id),
            (Part::Flag(true), Shape::Some) | (Part::Flag(false) | Part::Option(None), Shape::None) => {}
            (&Part::Option(Some(item)), Shape::Some) => goals.first_mut()?.part = Some(item),
            (Part::List { .. }, Shape::ListStart | Shape::ListMore) => {
                self.assign_list(goal, production, &mut goals)?
            }
            _ => return None,
        }
        Some(goals)
    }

    fn unassigned(&self, goal: Goal, production: &Production) -> Vec<Goal> {
        let syntax = self.syntax;
        let children = production.symbols.iter().enumerate();
        let children = children.filter(|&(_, &symbol)| syntax.symbols[symbol].kind != SymbolKind::Layout);
        let own = |(index, &symbol)| Goal { part: None, filter: production.filter(index), ..Goal::root(symbol) };
        let mut goals: Vec<Goal> = children.map(own).collect();
        let parent = syntax.misuses.binary_search_by_key(&production.origin, |misuse| misuse.parent).is_ok();
        let inherited = if passes_on(syntax, production) { goal.parents } else { [None; 2] };
        let parents = inherited.map(|outer| outer.or(parent.then_some(production.origin)));
        if let Some(first) = goals.first_mut() {
            first.parents[0] = parents[0];
        }
        if let Some(last) = goals.last_mut() {
            last.parents[1] = parents[1];
        }
        goals
    }

    /// A production of a list takes its last items, and leaves the others to its first child.
    fn assign_list(&self, goal: Goal, production: &Production, goals: &mut [Goal]) -> Option<()> {
        let Part::List { items, separators } = &self.parts[goal.part?] else { return None };
        let count = items.len() as u32 - goal.dropped;
        if separators.as_ref().is_some_and(|own| own.len() != items.len().saturating_sub(1)) {
            return None;
        }
        if production.shape == Shape::ListStart {
            goals.iter_mut().for_each(|item| item.part = Some(PartId(items.start)));
            return (goals.len() as u32 == count).then_some(());
        }
        let (shorter, added) = goals.split_first_mut()?;
        let stride = 1 + usize::from(self.syntax.has_separators(production.result));
        let taken = (added.len() / stride) as u32;
        let left = count.checked_sub(taken).filter(|&left| left > 0)?;
        *shorter = Goal { part: goal.part, dropped: goal.dropped + taken, ..*shorter };
        for (chunk, index) in added.chunks_mut(stride).zip(left..) {
            chunk[0].part = separators.as_ref().map(|own| PartId(own.start + index - 1));
            chunk[stride - 1].part = Some(PartId(items.start + index));
        }
        Some(())
    }

    fn wrapped_ways(&mut self, goal: Goal) -> Vec<Way> {
        let is_phrase = |&id: &PartId| matches!(self.parts[id], Part::Phrase { .. });
        let Some(part) = goal.part.filter(is_phrase).filter(|_| goal.may_wrap) else { return Vec::new() };
        let wrappings = self.wrappings(goal.symbol).to_vec();
        let mut wrap = |wrapping: &Wrapping| {
            let around = |inner, &(origin, position)| self.parts.push(Part::Wrapper { origin, position, inner });
            wrapping.iter().rev().fold(part, around)
        };
        let wrappers =
            self.wrappers.entry((part, goal.symbol)).or_insert_with(|| wrappings.iter().map(&mut wrap).collect());
        let way =
            |&wrapper| Way { production: None, goals: alloc::vec![Goal { part: Some(wrapper), ..goal }], cost: 1 };
        wrappers.iter().map(way).collect()
    }

    pub fn wrappings(&mut self, sort: SymbolId) -> &[Wrapping] {
        self.wrappings.entry(sort).or_insert_with(|| brackets::wrappings(self.syntax, self.style, sort))
    }

    fn write(&mut self, root: Goal) -> Derivation {
        enum Task {
            Goal(Goal),
            /// With the index of the first record below it.
            Node(ProductionId, u32),
        }
        let syntax = self.syntax;
        let (mut records, mut text, mut bare) = (Records::default(), String::new(), Vec::new());
        let mut tasks = alloc::vec![Task::Goal(root)];
        while let Some(task) = tasks.pop() {
            let goal = match task {
                Task::Goal(goal) => goal,
                Task::Node(production, first) => {
                    records.node(production, first);
                    continue;
                }
            };
            let Some(Way { production, goals, .. }) = self.solved[&goal].clone() else { continue };
            if production.is_none() && goals.is_empty() {
                let start = text.len() as u32;
                match goal.part.map(|id| &self.parts[id]) {
                    Some(Part::Text(own)) => text.push_str(own),
                    _ => text.extend(syntax.spelling(goal.symbol)),
                }
                records.leaf(goal.symbol, Interval::new(start, text.len() as u32));
            }
            let is_bare =
                |&id: &PartId| goal.may_wrap && production.is_some() && matches!(self.parts[id], Part::Phrase { .. });
            if let Some(part) = goal.part.filter(is_bare).filter(|part| part.index() > 0) {
                let shortest = self.wrappings(goal.symbol).first();
                bare.extend(
                    shortest.is_some_and(|own| brackets::is_invisible(syntax, goal.symbol, own)).then_some(part),
                );
            }
            let node = production.filter(|&id| !syntax.is_list_chain(&syntax.productions[id]));
            tasks.extend(node.map(|production| Task::Node(production, records.len())));
            tasks.extend(goals.into_iter().rev().map(Task::Goal));
        }
        Derivation { records: records.items, text, bare }
    }
}
