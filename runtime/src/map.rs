//! Hash maps. None is iterated where order could show.
//!
//! Each type of hashbrown's map is about 2 KB of code, to be compiled and linked. So only hot loops get a [`FastMap`],
//! and every [`Map`] shares the code of one [`Index`].

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub(crate) type FastMap<K, V> = hashbrown::HashMap<K, V, FxBuildHasher>;

/// Clearing takes time in proportion to the capacity, so a map that once was huge is replaced.
pub(crate) fn clear_map<K, V>(map: &mut FastMap<K, V>) {
    if map.capacity() > 1024 && map.len() < map.capacity() / 32 {
        *map = FastMap::default();
    } else {
        map.clear();
    }
}

/// Finds the items of a list by their hashes. It is told of each item as that is added.
#[derive(Debug, Default)]
pub(crate) struct Index {
    places: HashTable<usize>,
    hashes: Vec<u64>,
}

impl Index {
    pub fn hash(key: impl Hash) -> u64 {
        FxBuildHasher.hash_one(key)
    }

    #[inline(never)]
    pub fn find(&self, hash: u64, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        self.places.find(hash, |&place| is_wanted(place)).copied()
    }

    /// Returns the place of the new item.
    #[inline(never)]
    pub fn push(&mut self, hash: u64) -> usize {
        let place = self.hashes.len();
        self.hashes.push(hash);
        self.places.insert_unique(hash, place, |&place| self.hashes[place]);
        place
    }

    pub fn bytes(&self) -> usize {
        self.places.allocation_size() + size_of_val(&self.hashes[..])
    }
}

#[derive(Debug)]
pub(crate) struct Map<K, V> {
    entries: Vec<(K, V)>,
    index: Index,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index::default() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.entries[self.place_of(key)?].1)
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.place_of(key).map(|place| &mut self.entries[place].1)
    }

    pub fn get_or_make(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let place = self.place_of(&key).unwrap_or_else(|| {
            let value = make(&key);
            self.push(key, value)
        });
        &mut self.entries[place].1
    }

    pub fn insert(&mut self, key: K, value: V) {
        match self.get_mut(&key) {
            Some(known) => *known = value,
            None => _ = self.push(key, value),
        }
    }

    fn place_of(&self, key: &K) -> Option<usize> {
        self.index.find(Index::hash(key), &|place| self.entries[place].0 == *key)
    }

    fn push(&mut self, key: K, value: V) -> usize {
        let hash = Index::hash(&key);
        self.entries.push((key, value));
        self.index.push(hash)
    }
}

#[test]
fn a_map_keeps_one_value_for_each_key() {
    let mut map = Map::default();
    for number in 0..1000 {
        *map.get_or_make(number % 300, |&key| key) += 1000;
    }
    map.insert(7, 0);
    assert_eq!([7, 8, 299, 300].map(|key| map.get(&key).copied()), [Some(0), Some(4008), Some(3299), None]);
}
