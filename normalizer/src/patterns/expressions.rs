//! Regular expressions with difference and with tests on the text ahead, and their derivatives.
//!
//! Whether an expression matches the empty text is a condition on what follows. A derivative keeps what remains of
//! that condition as a test in front of the rest, so a restriction of any length dissolves into the automaton.
//!
//! An enclosure is passed in one *leap*, which is to it what a derivative is to a character.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use spinney_tables::{ConditionId, IdVec, SymbolId, ids};

use super::conditions::{Conditions, Connective};

ids!(Expression);

impl Expression {
    pub const NOTHING: Self = Self(0);
    pub const EMPTY: Self = Self(1);
    /// Stands where an approximation gives up. Reaching it is reported, not matched.
    pub const TOO_DEEP: Self = Self(2);
}

/// Sequences up to this long are kept leaning right, which makes equal states look equal.
const LONGEST_SPINE: u32 = 256;
/// How many new expressions a state may cost. Tokens that nest can have few states, each with thousands of sides.
const NODES_PER_STATE: usize = 16;
/// So many sides of a choice cost about as much as one expression.
const SIDES_PER_NODE: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Test(ConditionId),
    TooDeep,
    Set(Rc<[bool]>),
    Enclosure(SymbolId),
    Then(Expression, Expression),
    /// Sorted, with no choice among them.
    Choice(Rc<[Expression]>),
    Star(Expression),
    Without(Expression, Expression),
}

/// An enclosure that an expression can start with, if a condition holds before it, and what must match after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leap {
    pub enclosure: SymbolId,
    pub condition: ConditionId,
    pub rest: Expression,
}

struct Node {
    form: Form,
    nullable: ConditionId,
    /// How deep taking a derivative recurses.
    depth: u32,
    spine: u32,
    too_deep: bool,
    has_enclosure: bool,
    derivatives: Option<Rc<[Expression]>>,
}

pub struct Expressions {
    pub conditions: Conditions,
    /// The number of atoms, the end of the input not counted.
    atoms: usize,
    nodes: IdVec<Expression, Node>,
    known: FxHashMap<Form, Expression>,
    /// How many more expressions may be made. One derivative alone can have exponentially many sides.
    allowance: usize,
}

impl Expressions {
    /// `states` is how many the scanners may have.
    pub fn new(atoms: usize, states: usize) -> Self {
        let mut all = Self {
            conditions: Conditions::new(atoms),
            atoms: atoms - 1,
            nodes: IdVec::default(),
            known: FxHashMap::default(),
            allowance: states.saturating_mul(NODES_PER_STATE),
        };
        [Form::Test(ConditionId::NEVER), Form::Test(ConditionId::ALWAYS), Form::TooDeep]
            .into_iter()
            .for_each(|form| _ = all.intern(form));
        all
    }

    /// Whether the allowance is spent. New derivatives are then wrong, and whatever uses them must be given up.
    pub fn is_exhausted(&self) -> bool {
        self.allowance == 0
    }

    #[inline]
    pub fn nullable(&self, expression: Expression) -> ConditionId {
        self.nodes[expression].nullable
    }

    pub fn depth(&self, expression: Expression) -> u32 {
        self.nodes[expression].depth
    }

    pub fn is_too_deep(&self, expression: Expression) -> bool {
        self.nodes[expression].too_deep
    }

    pub fn has_enclosure(&self, expression: Expression) -> bool {
        self.nodes[expression].has_enclosure
    }

    /// `first` is what holds where it can start.
    pub fn enclosure(&mut self, symbol: SymbolId, first: ConditionId) -> Expression {
        let (test, enclosure) = (self.test(first), self.intern(Form::Enclosure(symbol)));
        self.then(test, enclosure)
    }

    pub fn test(&mut self, condition: ConditionId) -> Expression {
        // The first two tests are `NOTHING` and `EMPTY`.
        if condition.0 <= ConditionId::ALWAYS.0 { Expression(condition.0) } else { self.intern(Form::Test(condition)) }
    }

    pub fn set(&mut self, members: &[bool]) -> Expression {
        let members = &members[..self.atoms];
        if members.contains(&true) { self.intern(Form::Set(members.into())) } else { Expression::NOTHING }
    }

    pub fn then(&mut self, mut first: Expression, mut second: Expression) -> Expression {
        match (first, second) {
            (Expression::NOTHING, _) | (_, Expression::NOTHING) => return Expression::NOTHING,
            (Expression::EMPTY, other) | (other, Expression::EMPTY) => return other,
            _ => {}
        }
        let mut heads = Vec::new();
        while let Node { form: Form::Then(head, tail), spine: ..=LONGEST_SPINE, .. } = self.nodes[first] {
            heads.push(head);
            first = tail;
        }
        for head in [first].into_iter().chain(heads.into_iter().rev()) {
            let (next, rest) = if let Form::Then(next, rest) = self.nodes[second].form {
                (next, rest)
            } else {
                (second, Expression::EMPTY)
            };
            second = match (&self.nodes[head].form, &self.nodes[next].form) {
                (&Form::Test(a), &Form::Test(b)) => {
                    let both = self.conditions.combine(Connective::And, a, b);
                    let both = self.test(both);
                    self.then(both, rest)
                }
                _ => self.intern(Form::Then(head, second)),
            };
        }
        second
    }

    pub fn choice(&mut self, sides: impl IntoIterator<Item = Expression>) -> Expression {
        let mut flat = Vec::new();
        for side in sides.into_iter().filter(|&side| side != Expression::NOTHING) {
            match &self.nodes[side].form {
                Form::Choice(inner) => flat.extend(inner.iter()),
                _ => flat.push(side),
            }
        }
        self.allowance = self.allowance.saturating_sub(flat.len() / SIDES_PER_NODE);
        // The sides come in sorted runs, which the stable sort merges.
        flat.sort();
        flat.dedup();
        match flat[..] {
            [] => Expression::NOTHING,
            [only] => only,
            _ => self.intern(Form::Choice(flat.into())),
        }
    }

    pub fn star(&mut self, item: Expression) -> Expression {
        match self.nodes[item].form {
            Form::Test(_) => Expression::EMPTY,
            Form::Star(_) => item,
            _ => self.intern(Form::Star(item)),
        }
    }

    pub fn without(&mut self, kept: Expression, removed: Expression) -> Expression {
        match (kept, removed) {
            (Expression::NOTHING, _) | (_, Expression::NOTHING) => kept,
            _ if kept == removed && !self.is_too_deep(kept) => Expression::NOTHING,
            _ => self.intern(Form::Without(kept, removed)),
        }
    }

    /// For each atom, what must match after it.
    pub fn derivatives(&mut self, expression: Expression) -> Rc<[Expression]> {
        if let Some(known) = &self.nodes[expression].derivatives {
            return known.clone();
        }
        let row: Rc<[Expression]> = match self.nodes[expression].form.clone() {
            _ if self.is_exhausted() => vec![Expression::NOTHING; self.atoms].into(),
            Form::Test(_) | Form::TooDeep | Form::Enclosure(_) => vec![Expression::NOTHING; self.atoms].into(),
            Form::Set(members) => {
                members.iter().map(|&member| if member { Expression::EMPTY } else { Expression::NOTHING }).collect()
            }
            Form::Star(item) => {
                let item = self.derivatives(item);
                self.by_atom(|atom| item[atom], |all, item| all.each_then(item, expression))
            }
            Form::Without(kept, removed) => {
                let (kept, removed) = (self.derivatives(kept), self.derivatives(removed));
                self.by_atom(|atom| (kept[atom], removed[atom]), |all, (kept, removed)| all.without(kept, removed))
            }
            Form::Choice(sides) => {
                let mut columns = vec![Vec::new(); self.atoms];
                for &side in sides.iter() {
                    let row = self.derivatives(side);
                    (0..self.atoms).filter(|&atom| row[atom].0 != 0).for_each(|atom| columns[atom].push(row[atom]));
                }
                self.by_atom(|atom| &columns[atom], |all, column| all.choice(column.iter().copied()))
            }
            Form::Then(first, second) => {
                let (inside, nullable) = (self.derivatives(first), self.nullable(first));
                let past = if nullable == ConditionId::NEVER {
                    self.derivatives(Expression::NOTHING)
                } else {
                    self.derivatives(second)
                };
                let tests: Vec<ConditionId> =
                    (0..self.atoms).map(|atom| self.conditions.after(nullable, atom)).collect();
                self.by_atom(
                    |atom| (inside[atom], tests[atom], past[atom]),
                    |all, (inside, test, past)| {
                        let (inside, test) = (all.each_then(inside, second), all.test(test));
                        let past = all.then(test, past);
                        all.choice([inside, past])
                    },
                )
            }
        };
        if !self.is_exhausted() {
            self.nodes[expression].derivatives = Some(row.clone());
        }
        row
    }

    /// Whether some text leads `kept` to an enclosure, while `removed` may still match it.
    pub fn leaps_beside(&mut self, kept: Expression, removed: Expression, most: usize) -> bool {
        let both = self.without(kept, removed);
        let Some(states) = self.explore(both, most) else { return true };
        states
            .into_iter()
            .any(|state| matches!(self.nodes[state].form, Form::Without(..)) && !self.leaps(state).is_empty())
    }

    /// Nothing but the empty text is ever taken away from an expression that can start with an enclosure.
    pub fn leaps(&mut self, expression: Expression) -> Vec<Leap> {
        if !self.has_enclosure(expression) {
            return Vec::new();
        }
        match self.nodes[expression].form.clone() {
            Form::Test(_) | Form::TooDeep | Form::Set(_) => Vec::new(),
            Form::Enclosure(enclosure) => {
                vec![Leap { enclosure, condition: ConditionId::ALWAYS, rest: Expression::EMPTY }]
            }
            Form::Without(kept, _) => self.leaps(kept),
            Form::Star(item) => self.leaps_then(item, expression),
            Form::Choice(sides) => sides.iter().flat_map(|&side| self.leaps(side)).collect(),
            Form::Then(first, second) => {
                let (mut leaps, nullable) = (self.leaps_then(first, second), self.nullable(first));
                for leap in if nullable == ConditionId::NEVER { Vec::new() } else { self.leaps(second) } {
                    let condition = self.conditions.combine(Connective::And, nullable, leap.condition);
                    leaps.extend((condition != ConditionId::NEVER).then_some(Leap { condition, ..leap }));
                }
                leaps
            }
        }
    }

    fn leaps_then(&mut self, first: Expression, second: Expression) -> Vec<Leap> {
        let leaps = self.leaps(first).into_iter();
        leaps.map(|leap| Leap { rest: self.each_then(leap.rest, second), ..leap }).collect()
    }

    /// For each atom but the end of the input, whether a match can start with it.
    pub fn first_atoms(&mut self, expression: Expression) -> Vec<bool> {
        let (row, leaps) = (self.derivatives(expression), self.leaps(expression));
        let opens = |atom| leaps.iter().any(|leap| self.conditions.after(leap.condition, atom) != ConditionId::NEVER);
        (0..self.atoms).map(|atom| row[atom] != Expression::NOTHING || opens(atom)).collect()
    }

    /// Neighbouring atoms mostly behave alike, so each result is reused until the inputs change.
    fn by_atom<Key: Copy + PartialEq>(
        &mut self,
        key: impl Fn(usize) -> Key,
        mut make: impl FnMut(&mut Self, Key) -> Expression,
    ) -> Rc<[Expression]> {
        let (atoms, mut previous) = (self.atoms, None::<(Key, Expression)>);
        let derive = |atom| {
            let key = key(atom);
            let result =
                previous.filter(|previous| previous.0 == key).map_or_else(|| make(self, key), |previous| previous.1);
            previous.insert((key, result)).1
        };
        (0..atoms).map(derive).collect()
    }

    /// `then`, spread over the sides of a choice, so that states are flat sets.
    fn each_then(&mut self, first: Expression, second: Expression) -> Expression {
        let Form::Choice(sides) = self.nodes[first].form.clone() else { return self.then(first, second) };
        let sides: Vec<Expression> =
            sides.iter().map_while(|&side| (!self.is_exhausted()).then(|| self.then(side, second))).collect();
        self.choice(sides)
    }

    /// The expression and all that its derivatives lead to, unless those are more than `most`, or large on average.
    ///
    /// It has an allowance of its own, so a token that proves too large costs the others nothing.
    pub fn explore(&mut self, start: Expression, most: usize) -> Option<Vec<Expression>> {
        let outer = std::mem::replace(&mut self.allowance, most.saturating_mul(NODES_PER_STATE));
        let found = self.reach(start, most);
        self.allowance = outer;
        found
    }

    fn reach(&mut self, start: Expression, most: usize) -> Option<Vec<Expression>> {
        let (mut found, mut seen, mut next) = (vec![start], FxHashSet::from_iter([start, Expression::NOTHING]), 0);
        while let Some(&expression) = found.get(next) {
            let mut previous = Expression::NOTHING;
            for &derivative in self.derivatives(expression).iter() {
                if derivative.0 != previous.0 && seen.insert(derivative) {
                    found.push(derivative);
                }
                previous = derivative;
            }
            found.extend(self.leaps(expression).iter().map(|leap| leap.rest).filter(|&rest| seen.insert(rest)));
            if found.len() > most || self.is_exhausted() {
                return None;
            }
            next += 1;
        }
        Some(found)
    }

    fn intern(&mut self, form: Form) -> Expression {
        if let Some(&known) = self.known.get(&form) {
            return known;
        }
        let (nodes, conditions) = (&self.nodes, &mut self.conditions);
        let (nullable, depth, too_deep) = match form {
            Form::Test(condition) => (condition, 0, false),
            Form::TooDeep => (ConditionId::NEVER, 0, true),
            Form::Set(_) | Form::Enclosure(_) => (ConditionId::NEVER, 0, false),
            Form::Star(item) => (ConditionId::ALWAYS, nodes[item].depth + 1, nodes[item].too_deep),
            Form::Then(first, second) => {
                let (a, b, reaches) = (&nodes[first], &nodes[second], nodes[first].nullable != ConditionId::NEVER);
                let depth = (a.depth + 1).max(b.depth + u32::from(reaches));
                (
                    conditions.combine(Connective::And, a.nullable, b.nullable),
                    depth,
                    a.too_deep || reaches && b.too_deep,
                )
            }
            Form::Without(kept, removed) => {
                let (a, b) = (&nodes[kept], &nodes[removed]);
                (
                    conditions.combine(Connective::AndNot, a.nullable, b.nullable),
                    a.depth.max(b.depth) + 1,
                    a.too_deep || b.too_deep,
                )
            }
            Form::Choice(ref sides) => {
                sides.iter().map(|&side| &nodes[side]).fold((ConditionId::NEVER, 0, false), |all, side| {
                    (
                        conditions.combine(Connective::Or, all.0, side.nullable),
                        all.1.max(side.depth + 1),
                        all.2 || side.too_deep,
                    )
                })
            }
        };
        let has_enclosure = match form {
            Form::Test(_) | Form::TooDeep | Form::Set(_) => false,
            Form::Enclosure(_) => true,
            Form::Star(item) => nodes[item].has_enclosure,
            Form::Then(a, b) | Form::Without(a, b) => nodes[a].has_enclosure || nodes[b].has_enclosure,
            Form::Choice(ref sides) => sides.iter().any(|&side| nodes[side].has_enclosure),
        };
        self.allowance = self.allowance.saturating_sub(1);
        let spine = if let Form::Then(_, second) = form { nodes[second].spine + 1 } else { 0 };
        let node = Node { form: form.clone(), nullable, depth, spine, too_deep, has_enclosure, derivatives: None };
        let id = self.nodes.push(node);
        self.known.insert(form, id);
        id
    }
}
