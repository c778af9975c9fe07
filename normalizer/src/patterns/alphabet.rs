//! Cuts the characters into atoms: sets that no class of the grammar tells apart.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use spinney_tables::{CharClass, SymbolKind, Syntax};

pub struct Alphabet {
    /// The first code point of each range, with its atom. Atoms are numbered as they first appear.
    pub ranges: Vec<(u32, u32)>,
    /// The number of atoms. The last is the end of the input.
    pub atoms: usize,
}

impl Alphabet {
    pub fn new(syntax: &Syntax) -> Self {
        let starts_enclosures: Vec<CharClass> = syntax
            .symbols
            .iter()
            .filter_map(|symbol| if let SymbolKind::Enclosure(own) = &symbol.kind { Some(own.first()) } else { None })
            .collect();
        let own = syntax
            .symbols
            .iter()
            .filter_map(|symbol| if let SymbolKind::Class(class) = &symbol.kind { Some(class) } else { None })
            .chain(&starts_enclosures);
        Self::of(&own.chain(syntax.symbols.iter().flat_map(|symbol| symbol.restrictions.iter().flatten())).collect())
    }

    pub fn of(classes: &BTreeSet<&CharClass>) -> Self {
        let bounds = classes.iter().flat_map(|class| class.ranges()).flat_map(|&(low, high)| [low, high + 1]);
        let starts: Vec<u32> =
            bounds.chain([0]).filter(|&start| start <= CharClass::TOP).collect::<BTreeSet<_>>().into_iter().collect();
        let mut members: Vec<Vec<usize>> = vec![Vec::new(); starts.len()];
        for (index, class) in classes.iter().enumerate() {
            for &(low, high) in class.ranges() {
                let covered =
                    starts.partition_point(|&start| start < low)..starts.partition_point(|&start| start <= high);
                members[covered].iter_mut().for_each(|classes| classes.push(index));
            }
        }
        let mut atoms: FxHashMap<&[usize], u32> = FxHashMap::default();
        let range = |(&start, classes)| {
            let next = atoms.len() as u32;
            (start, *atoms.entry(classes).or_insert(next))
        };
        let ranges = starts.iter().zip(members.iter().map(Vec::as_slice)).map(range).collect();
        Self { ranges, atoms: atoms.len() + 1 }
    }

    /// For each atom, whether it is in the class.
    pub fn members(&self, class: &CharClass) -> Vec<bool> {
        let mut members = vec![false; self.atoms];
        for &(low, high) in class.ranges() {
            let covered = self.ranges[self.ranges.partition_point(|range| range.0 < low)..]
                .iter()
                .take_while(|range| range.0 <= high);
            covered.for_each(|&(_, atom)| members[atom as usize] = true);
        }
        members[self.atoms - 1] = class.contains(CharClass::END);
        members
    }

    /// For each value in a row that has one for each atom, the characters that have it.
    pub fn group<T: Copy + Ord>(&self, row: &[T]) -> BTreeMap<T, CharClass> {
        let ends = self.ranges.iter().skip(1).map(|range| range.0 - 1).chain([CharClass::TOP]);
        let ranges = self.ranges.iter().zip(ends).map(|(&(start, atom), end)| (atom as usize, (start, end)));
        let mut groups: BTreeMap<T, Vec<(u32, u32)>> = BTreeMap::new();
        for (atom, range) in ranges.chain([(self.atoms - 1, (CharClass::END, CharClass::END))]) {
            if let Some(&value) = row.get(atom) {
                groups.entry(value).or_default().push(range);
            }
        }
        groups.into_iter().map(|(value, ranges)| (value, CharClass::new(ranges))).collect()
    }

    pub fn atom(&self, c: char) -> usize {
        self.ranges[self.ranges.partition_point(|range| range.0 <= c as u32) - 1].1 as usize
    }
}
