//! The ways in which a symbol can be entered and can end: tightly, or after one of the gaps.

use spinney_tables::{GapId, Id, IdVec, SymbolId, Syntax};

/// The gap that has been passed since the last terminal, if any.
pub(super) type Way = Option<GapId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Ways(u32);

impl Ways {
    const NONE: Self = Self(0);
    pub const TIGHT: Self = Self(1);
    pub const ANY: Self = Self(u32::MAX);

    pub fn only(way: Way) -> Self {
        Self(1 << index(way))
    }

    pub fn has(self, way: Way) -> bool {
        self.meets(Self::only(way))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

fn index(way: Way) -> usize {
    way.map_or(0, |gap| gap.index() + 1)
}

/// How each symbol can end, for each way to enter it.
pub(super) struct Endings {
    /// The ways that there are, the tight one first.
    pub all: Vec<Way>,
    by_entry: Vec<IdVec<SymbolId, Ways>>,
}

impl Endings {
    /// `skipped` has the symbols of the gaps that are skipped.
    pub fn new(syntax: &Syntax, skipped: &IdVec<GapId, SymbolId>) -> Self {
        let all: Vec<Way> = [None].into_iter().chain(skipped.ids().map(Some)).collect();
        let is_tight = |symbol: &spinney_tables::Symbol| skipped.is_empty() || symbol.kind.is_primitive();
        let mut own: IdVec<SymbolId, Ways> =
            syntax.symbols.iter().map(|symbol| if is_tight(symbol) { Ways::TIGHT } else { Ways::NONE }).collect();
        skipped.pairs().for_each(|(gap, &symbol)| own[symbol] = Ways::only(Some(gap)));
        let mut endings = Self { by_entry: vec![own; all.len()], all };
        let mut changed = !skipped.is_empty();
        while std::mem::take(&mut changed) {
            for production in syntax.productions.iter().filter(|own| !own.reject && !skipped.contains(&own.result)) {
                for &entry in &endings.all {
                    let through = |ways, &symbol: &SymbolId| endings.after(symbol, ways);
                    let ways = production.symbols.iter().fold(Ways::only(entry), through);
                    let known = &mut endings.by_entry[index(entry)][production.result];
                    changed |= !ways.is_within(*known);
                    *known = known.with(ways);
                }
            }
        }
        endings
    }

    pub fn of(&self, symbol: SymbolId, entry: Way) -> Ways {
        self.by_entry[index(entry)][symbol]
    }

    fn after(&self, symbol: SymbolId, entries: Ways) -> Ways {
        let taken = self.all.iter().filter(|&&entry| entries.has(entry));
        taken.fold(Ways::NONE, |ways, &entry| ways.with(self.of(symbol, entry)))
    }
}
