//! What has been learnt of the lookahead automaton, and how much more may be.

use alloc::vec::Vec;
use core::hash::Hash;
use core::ops::Range;

use spinney_tables::{Id, IdVec, ids};

use crate::NONE;
use crate::lr::machine::{Machine, ScanRows};
use crate::lr::stack::Reduced;
use crate::map::{FastMap, Index};

ids!(StageId, MoveId, WayStepId);

/// Past so many bytes, all is forgotten.
const MOST_BYTES: usize = 8 << 20;
/// Learning is paid for in cells, each about as slow as a step of a thread. So many are free, and the rest must be
/// earned by the moves that are used, and by the work of later tiers. That bounds what is lost if forks never repeat.
const FREE_CELLS: usize = 1_000_000;
/// With orders, most forks that are not learnt need the graph, which is as slow as a lesson.
const FREE_CELLS_WITH_ORDERS: usize = 50 * FREE_CELLS;
/// What a lesson costs besides its cells.
const CELLS_PER_LESSON: usize = 20;
const SMALL_STAGE: usize = 10;
/// Longer trails are all alike to a question.
pub(super) const LONGEST_TRAIL: usize = 400;

/// With a number of entries: the flat stack without those.
pub(super) const FLAT: u32 = 1 << 31;
/// These tell other labels from a terminal.
const PATTERN: u32 = 1 << 31;
const GRAFT: u32 = 1 << 30;

/// The place of a position among those of a move: 0 for the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Turn(pub u32);

/// Where a lexeme ends; or, with `NONE` for a terminal, where some ways wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub terminal: u32,
    pub turn: Turn,
}

/// An entry on the stacks of a stage. Ways share those that they had before they parted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub state: u32,
    /// Another entry of the stage, or a part of the flat stack.
    pub below: u32,
    /// Whether its phrase may be ambiguous.
    pub is_contested: bool,
    /// If it is the top of a way: where that goes on.
    pub position: Option<Turn>,
}

#[derive(Debug)]
pub(super) struct Stage {
    /// The links from here are labelled with lexemes.
    pub node: Node,
    /// Together they find all that any way can use.
    scans: Range<u32>,
}

/// A place at which links part: a stage, or a question on the way from it to a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);

impl Node {
    /// Where the paths of `columns` start.
    pub const PROFILES: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    /// The state of the flat stack without so many entries.
    StateBelow(u32),
    /// Whether the restrictions and the veto of a rule hold: at the move's position, or before one of its lexemes.
    MayEnd { rule: u32, before: Option<u8> },
    /// Which [`Spacing`] a lexeme has.
    Spacing(u8),
    /// Which moves have led here.
    Trail,
}

/// What lies between the position of a move and the start of a lexeme.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Nothing,
    Layout,
    /// Layout, inside or after which the token of another way ends.
    Shared,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    Ask(Node, Question),
    Move(MoveId),
    /// On the path of a profile.
    Branch(Node),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub then: Then,
    pub first_step: WayStepId,
    pub lexemes: u8,
    /// A bit for each turn that has a way afterwards.
    pub positions: u64,
    /// Whether it has dropped a way that might be needed.
    pub is_guess: bool,
    /// Whether all ways have one top afterwards, and that opens. See `nest`.
    pub opens: bool,
    /// If it is the move after a nest, and so has no lexemes: the number of entries that it grafts.
    pub grafts: u16,
}

impl Move {
    /// One that has no steps.
    pub fn new(then: Then) -> Self {
        Self { then, first_step: WayStepId(0), lexemes: 0, positions: 0, is_guess: false, opens: false, grafts: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then {
    Stage(StageId),
    /// One way is left, and has one reading.
    Settled,
    /// No move says this. The moves that are left of the trail lead to this way, and the fork starts again after them.
    Shared(u8),
    /// The threads are to start again from the fork.
    Threads,
    /// The graph-structured stack is: the text is wrong or ambiguous, or there are too many ways.
    Graph,
}

#[derive(Clone, Debug)]
pub(super) struct WayStep {
    /// Ways are numbered in the order of their tops.
    pub from: u8,
    /// None if the way only waits.
    pub lexeme: Option<u8>,
    pub reductions: Range<u32>,
    pub shift: u32,
}

#[derive(Debug, Default)]
pub(super) struct Automaton {
    pub stages: IdVec<StageId, Stage>,
    pub moves: IdVec<MoveId, Move>,
    pub steps: IdVec<WayStepId, WayStep>,
    /// Those of all steps.
    reductions: Vec<Reduced>,
    /// Those of all stages.
    scans: Vec<ScanRows>,
    entries: Interner<Entry>,
    patterns: Interner<Pattern>,
    trails: Interner<MoveId>,
    grafts: Interner<u32>,
    /// For each LR state, the stage whose one way is the flat stack, or `NONE`.
    first_stages: Vec<StageId>,
    links: FastMap<(Node, u32), Link>,
    nodes: u32,
    /// The cells that learning has cost, less those that have been earned.
    debt: usize,
    pub is_full: bool,
}

impl Automaton {
    #[inline]
    pub fn first_stage(&mut self, machine: &Machine, state: u32) -> StageId {
        match self.first_stages.get(machine.id(state).index()) {
            Some(&stage) if stage.0 != NONE => stage,
            _ => self.add_first_stage(machine, state),
        }
    }

    #[cold]
    fn add_first_stage(&mut self, machine: &Machine, state: u32) -> StageId {
        let top = Entry { state, below: FLAT | 1, is_contested: false, position: Some(Turn(0)) };
        let stage = self.stage(machine, &[top]);
        self.first_stages.resize(machine.automaton.states.len(), StageId(NONE));
        self.first_stages[machine.id(state).index()] = stage;
        stage
    }

    #[inline]
    pub fn link(&self, node: Node, label: u32) -> Option<Link> {
        self.links.get(&(node, label)).copied()
    }

    /// The next node of a profile. It is added if it is new.
    #[inline]
    pub fn branch(&mut self, node: Node, label: u32) -> Node {
        if let Some(Link::Branch(known)) = self.link(node, label) {
            return known;
        }
        let next = self.add_node();
        self.links.insert((node, label), Link::Branch(next));
        self.weigh();
        next
    }

    /// Links a node to a new move, by a label and then the answers to some questions.
    pub fn add_move(&mut self, mut node: Node, mut label: u32, answers: &[(Question, u32)], new: Move) -> MoveId {
        for &(question, answer) in answers {
            let next = match self.link(node, label) {
                Some(Link::Ask(known, _)) => known,
                _ => self.add_node(),
            };
            self.links.insert((node, label), Link::Ask(next, question));
            node = next;
            label = answer;
        }
        let id = self.moves.push(new);
        self.links.insert((node, label), Link::Move(id));
        self.weigh();
        id
    }

    fn add_node(&mut self) -> Node {
        self.nodes += 1;
        Node(self.nodes)
    }

    pub fn label(&mut self, pattern: &[Pattern]) -> u32 {
        let known = self.patterns.slices.len();
        let id = self.patterns.intern(pattern);
        if id as usize == known {
            self.weigh();
        }
        id | PATTERN
    }

    /// That of a move which grafts some states.
    #[inline]
    pub fn graft_label(&mut self, states: &[u32]) -> u32 {
        let known = self.grafts.slices.len();
        let id = self.grafts.intern(states);
        if id as usize == known {
            self.weigh();
        }
        id | GRAFT
    }

    /// Adds the reductions of a step, which are given last first.
    pub fn add_reductions(&mut self, reductions: &mut dyn Iterator<Item = Reduced>) -> Range<u32> {
        let first = self.reductions.len();
        self.reductions.extend(reductions);
        self.reductions[first..].reverse();
        first as u32..self.reductions.len() as u32
    }

    /// The number of a trail, or `NONE` if no move depends on it.
    #[inline(never)]
    pub fn trail(&self, trail: &[MoveId]) -> u32 {
        let trail = Self::told_apart(trail);
        self.trails.find(Index::hash(trail), trail).unwrap_or(NONE)
    }

    pub fn add_trail(&mut self, trail: &[MoveId]) -> u32 {
        self.trails.intern(Self::told_apart(trail))
    }

    fn told_apart(trail: &[MoveId]) -> &[MoveId] {
        if trail.len() > LONGEST_TRAIL { &[MoveId(NONE)] } else { trail }
    }

    pub fn stage(&mut self, machine: &Machine, entries: &[Entry]) -> StageId {
        let id = StageId(self.entries.intern(entries));
        if !self.stages.has(id) {
            let scans = self.add_scans(machine, entries);
            let node = self.add_node();
            self.stages.push(Stage { node, scans });
        }
        id
    }

    /// Leaves out each state whose terminals another one scans for.
    fn add_scans(&mut self, machine: &Machine, entries: &[Entry]) -> Range<u32> {
        let mut states: Vec<u32> = Vec::new();
        for top in entries.iter().filter(|entry| entry.position == Some(Turn(0))) {
            if !states.iter().any(|&other| machine.scans_for(other, top.state)) {
                states.retain(|&other| !machine.scans_for(top.state, other));
                states.push(top.state);
            }
        }
        let first = self.scans.len() as u32;
        for state in states {
            self.scans.extend_from_slice(machine.each_scan(&machine.scanners(state)));
        }
        first..self.scans.len() as u32
    }

    pub fn entries(&self, stage: StageId) -> &[Entry] {
        self.entries.get(stage.0)
    }

    #[inline]
    pub fn scans(&self, stage: StageId) -> &[ScanRows] {
        part(&self.scans, &self.stages[stage].scans)
    }

    #[inline]
    pub fn step(&self, id: MoveId, way: u8) -> &WayStep {
        &self.steps[WayStepId(self.moves[id].first_step.0 + u32::from(way))]
    }

    #[inline]
    pub fn reductions(&self, step: &WayStep) -> &[Reduced] {
        part(&self.reductions, &step.reductions)
    }

    #[inline]
    pub fn earn(&mut self, cells: usize) {
        self.debt = self.debt.saturating_sub(cells);
    }

    /// Pays for a lesson. Its cells are copied once into it and once out of it.
    pub fn pay(&mut self, cells: usize) {
        self.debt += CELLS_PER_LESSON + 2 * cells;
    }

    /// Small stages come again most often, so they may go deepest into debt.
    #[cold]
    pub fn may_learn(&mut self, stage: StageId, has_orders: bool) -> bool {
        let free = if has_orders { FREE_CELLS_WITH_ORDERS } else { FREE_CELLS };
        !self.is_full && self.debt < free / (1 + self.entries(stage).len() / SMALL_STAGE)
    }

    /// A fork that is under way still needs its moves, so this is for the start of one.
    #[cold]
    pub fn forget(&mut self) {
        *self = Self { debt: self.debt, ..Self::default() };
    }

    fn weigh(&mut self) {
        let lists = size_of_val(&*self.stages) + size_of_val(&*self.moves) + size_of_val(&*self.steps);
        let sets = self.entries.bytes() + self.patterns.bytes() + self.trails.bytes() + self.grafts.bytes();
        self.is_full =
            lists + sets + self.links.allocation_size() + size_of_val(&*self.reductions) + size_of_val(&*self.scans)
                > MOST_BYTES;
    }
}

#[inline]
fn part<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

/// Numbers slices, so that equal ones have the same number.
#[derive(Debug)]
struct Interner<T> {
    items: Vec<T>,
    /// Where each slice lies among the items.
    slices: Vec<Range<u32>>,
    index: Index,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), slices: Vec::new(), index: Index::default() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = Index::hash(slice);
        if let Some(id) = self.find(hash, slice) {
            return id;
        }
        let start = self.items.len() as u32;
        self.items.extend_from_slice(slice);
        self.slices.push(start..self.items.len() as u32);
        self.index.push(hash) as u32
    }

    fn find(&self, hash: u64, slice: &[T]) -> Option<u32> {
        self.index.find(hash, &|id| self.get(id as u32) == slice).map(|id| id as u32)
    }

    fn get(&self, id: u32) -> &[T] {
        part(&self.items, &self.slices[id as usize])
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.slices[..]) + self.index.bytes()
    }
}
