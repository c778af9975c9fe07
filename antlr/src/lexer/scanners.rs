//! Makes a finite automaton of the network. Each state is a list of paths.
//!
//! Rules that recurse have no end of such lists. Past a few levels, and past a number of states, the scanner gives up,
//! and leaves that token to the network.

use rustc_hash::FxHashMap;
use spinney_normalizer::patterns::Alphabet;
use spinney_tables::{
    CharClass, ConditionId, Id, IdVec, Lexer, ModeId, Network, Path, ScanId, ScanState, ScanStep, ScanStepId, Scanners,
    Station, StationId, TerminalId, Walker,
};

use super::network::Owners;

/// How often a path may be inside one and the same call.
const MOST_LEVELS: usize = 4;
/// The states that a lexer may have: so many, and two more for each station.
const SPARE_STATES: usize = 5_000;
/// The paths of all states: so many, and 50 more for each station.
const SPARE_PATHS: usize = 500_000;
const MOST_CELLS: usize = 1 << 24;
const MOST_VISITS: usize = 100_000;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Paths(ModeId, Vec<Path>),
    GivenUp,
}

struct Builder<'a> {
    network: &'a Network,
    owners: &'a Owners,
    walker: Walker<'a>,
    /// One character of each atom.
    samples: Vec<u32>,
    /// The atoms of each class.
    members: Vec<Vec<usize>>,
    keys: IdVec<ScanId, Key>,
    known: FxHashMap<Key, ScanId>,
    steps: FxHashMap<ScanStep, ScanStepId>,
    most_states: usize,
    spare_paths: usize,
    scanners: Scanners,
}

pub(super) fn add(lexer: &mut Lexer, owners: &Owners) {
    let mut builder = Builder::new(&lexer.network, owners);
    for id in lexer.modes.ids() {
        let paths = builder.walker.start(&lexer.modes[id]);
        lexer.modes[id].scanner = builder.state(id, paths);
    }
    while let Some(key) = builder.keys.get(builder.scanners.states.len()).cloned() {
        let state = match key {
            Key::Paths(mode, paths) => builder.build(mode, &paths),
            Key::GivenUp => {
                let step =
                    ScanStep { accepts: vec![(TerminalId::TOO_DEEP, ConditionId::ALWAYS)], ..ScanStep::default() };
                ScanState { steps: vec![(builder.scanners.atoms, builder.step(step))], inside: None }
            }
        };
        builder.scanners.states.push(state);
    }
    let needs_network = builder.known.contains_key(&Key::GivenUp);
    lexer.scanners = builder.scanners;
    if !needs_network {
        lexer.network = Network::default();
        lexer.modes.iter_mut().for_each(|mode| mode.rules.clear());
    }
}

impl<'a> Builder<'a> {
    fn new(network: &'a Network, owners: &'a Owners) -> Self {
        let alphabet = Alphabet::of(&network.classes.iter().collect());
        let mut samples = vec![CharClass::END; alphabet.atoms];
        alphabet.ranges.iter().for_each(|&(start, atom)| samples[atom as usize] = start);
        let members = |class: &CharClass| (0..samples.len()).filter(|&atom| class.contains(samples[atom])).collect();
        Self {
            network,
            owners,
            walker: Walker::new(network, MOST_VISITS),
            members: network.classes.iter().map(members).collect(),
            samples,
            keys: IdVec::default(),
            known: FxHashMap::default(),
            steps: FxHashMap::default(),
            most_states: (SPARE_STATES + 2 * network.stations.len()).min(MOST_CELLS / alphabet.atoms),
            spare_paths: SPARE_PATHS + 50 * network.stations.len(),
            scanners: Scanners {
                atoms: alphabet.atoms as u32,
                alphabet: alphabet.ranges,
                conditions: vec![Vec::new(); 2].into(),
                ..Scanners::default()
            },
        }
    }

    fn state(&mut self, mode: ModeId, paths: Option<Vec<Path>>) -> ScanId {
        let key = paths.map_or(Key::GivenUp, |paths| Key::Paths(mode, paths));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        if let Key::Paths(_, paths) = &key {
            self.spare_paths = self.spare_paths.saturating_sub(paths.len());
            let is_full = self.keys.len() >= self.most_states || self.spare_paths == 0;
            if is_full || paths.iter().any(|path| self.is_too_deep(path)) {
                return self.state(mode, None);
            }
        }
        let id = self.keys.push(key.clone());
        self.known.insert(key, id);
        id
    }

    fn is_too_deep(&self, path: &Path) -> bool {
        let mut returns: Vec<StationId> = self.walker.returns(path).collect();
        returns.sort_unstable();
        returns.chunk_by(|a, b| a == b).any(|same| same.len() > MOST_LEVELS)
    }

    fn build(&mut self, mode: ModeId, paths: &[Path]) -> ScanState {
        // Atoms that the same paths can read take the same step.
        let mut readers: Vec<Vec<u32>> = vec![Vec::new(); self.samples.len()];
        for (index, path) in (0..).zip(paths) {
            if let Station::Read { class, .. } = self.network.stations[path.station] {
                self.members[class as usize].iter().for_each(|&atom| readers[atom].push(index));
            }
        }
        let mut known: FxHashMap<&[u32], ScanStepId> = FxHashMap::default();
        let mut steps: Vec<(u32, ScanStepId)> = Vec::new();
        for (atom, own) in readers.iter().enumerate() {
            if let Some((length, _)) = steps.last_mut().filter(|_| *own == readers[atom - 1]) {
                *length += 1;
                continue;
            }
            let step = *known.entry(own).or_insert_with(|| self.advance(mode, paths, self.samples[atom]));
            steps.push((1, step));
        }
        let is_whole = self.walker.effect(paths).is_some();
        let inside = paths.iter().find_map(|path| self.owners[mode][path.rule as usize]).filter(|_| !is_whole);
        ScanState { steps, inside }
    }

    /// A match is reported only if the next character does not make a longer one at once.
    fn advance(&mut self, mode: ModeId, paths: &[Path], code: u32) -> ScanStepId {
        let moved = self.walker.step(paths, code);
        let own = self.walker.effect(paths);
        let longer = moved.as_ref().and_then(|moved| self.walker.effect(moved));
        let effect = if code == CharClass::END { longer.or(own) } else { own.filter(|_| longer.is_none()) };
        let goes_on = code != CharClass::END && moved.as_ref().is_none_or(|moved| !moved.is_empty());
        let accept = |effect: usize| (TerminalId(TerminalId::FIRST_TOKEN + effect as u32), ConditionId::ALWAYS);
        let next = goes_on.then(|| self.state(mode, moved));
        self.step(ScanStep { accepts: Vec::from_iter(effect.map(Id::index).map(accept)), next, leaps: Vec::new() })
    }

    fn step(&mut self, step: ScanStep) -> ScanStepId {
        *self.steps.entry(step).or_insert_with_key(|step| self.scanners.steps.push(step.clone()))
    }
}
