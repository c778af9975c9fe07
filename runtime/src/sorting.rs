//! A stable sort that takes little code, and sets that are sorted lists.
//!
//! The standard sorts put up to 10 KB of code into a program for each place that calls them. These sort indices
//! instead, so all their callers share one copy.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Up to so many items are sorted by insertion.
const FEW: usize = 4;

/// Adds to a sorted set. Returns whether the item is new.
pub(crate) fn insert<T: Ord>(set: &mut Vec<T>, item: T) -> bool {
    set.binary_search(&item).map_err(|at| set.insert(at, item)).is_err()
}

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() > 1 {
        sort_list(items.len(), &mut Compared { items, compare });
    }
}

/// A list that is sorted without knowing what its items are.
trait List {
    fn compare(&self, a: usize, b: usize) -> Ordering;
    fn swap(&mut self, a: usize, b: usize);
}

struct Compared<'a, T, Compare> {
    items: &'a mut [T],
    compare: Compare,
}

impl<T, Compare: Fn(&T, &T) -> Ordering> List for Compared<'_, T, Compare> {
    fn compare(&self, a: usize, b: usize) -> Ordering {
        (self.compare)(&self.items[a], &self.items[b])
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.items.swap(a, b);
    }
}

#[inline(never)]
fn sort_list(length: usize, list: &mut dyn List) {
    if length <= FEW {
        for mut index in 1..length {
            while index > 0 && list.compare(index - 1, index).is_gt() {
                list.swap(index - 1, index);
                index -= 1;
            }
        }
        return;
    }
    // Where each item belongs: `[2, 0, 1]` for the items `c a b`.
    let mut places = alloc::vec![0; length];
    let mut sorted: Vec<usize> = (0..length).collect();
    sorted.sort_by(|&a, &b| list.compare(a, b));
    for (place, index) in sorted.into_iter().enumerate() {
        places[index] = place;
    }
    for index in 0..length {
        // Each swap puts one item in its place.
        while places[index] != index {
            let place = places[index];
            list.swap(index, place);
            places.swap(index, place);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_sorted_as_by_the_standard_stable_sort() {
        for length in 0..=6 {
            for digits in 0..4_u32.pow(length) {
                let mut ours: Vec<(u32, u32)> = (0..length).map(|index| (digits >> (2 * index) & 3, index)).collect();
                let mut standard = ours.clone();
                sort_by_key(&mut ours, |&(key, _)| key);
                standard.sort_by_key(|&(key, _)| key);
                assert_eq!(ours, standard);
            }
        }
    }
}
