//! A list whose items stay bytes until they are first used.
//!
//! A text needs a small part of a large grammar's states, and decoding them all would take longer than parsing it.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Index;
use core::panic::{RefUnwindSafe, UnwindSafe};

use once_cell::race::OnceBox;

use crate::ids::{Id, IdVec};

/// It is read like an [`IdVec`]. An item that does not decode, or fails its check, reads as the default one.
#[derive(Clone)]
pub struct Packed<I, T> {
    items: Vec<OnceBox<T>>,
    bytes: Cow<'static, [u8]>,
    /// Where the bytes of each item start, and where those of the last one end.
    bounds: Vec<u32>,
    decode: fn(&[u8]) -> Option<T>,
    check: Option<Arc<dyn Check<T>>>,
    index: PhantomData<fn(I)>,
}

/// Says whether every index in an item is in range.
pub(crate) trait Check<T>: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn passes(&self, item: &T) -> bool;
}

impl<I: Id, T: Default> Packed<I, T> {
    /// `bytes` has the items one after the other, with these lengths.
    pub(crate) fn of_bytes(lengths: &[u32], bytes: Cow<'static, [u8]>, decode: fn(&[u8]) -> Option<T>) -> Self {
        let items = lengths.iter().map(|_| OnceBox::new()).collect();
        Self { items, bytes, bounds: bounds(lengths), decode, check: None, index: PhantomData }
    }

    /// Has each item checked when it is decoded. Returns whether those that are no bytes any more pass.
    pub(crate) fn check_with(&mut self, check: Arc<dyn Check<T>>) -> bool {
        let passes = self.items.iter().filter_map(OnceBox::get).all(|item| check.passes(item));
        self.check = Some(check);
        passes
    }

    pub fn push(&mut self, item: T) -> I {
        self.items.push(OnceBox::with_value(Box::new(item)));
        I::new(self.items.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn has(&self, id: I) -> bool {
        id.index() < self.items.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.items.len()).map(I::new)
    }

    /// It decodes every item.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.ids().map(|id| &self[id])
    }

    /// It decodes every item.
    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.ids().map(|id| (id, &self[id]))
    }

    /// A vector of the same length, filled with `value`.
    pub fn parallel<U: Clone>(&self, value: U) -> IdVec<I, U> {
        alloc::vec![value; self.items.len()].into()
    }

    #[cold]
    fn unpack(&self, index: usize) -> &T {
        self.items[index].get_or_init(|| {
            let bytes = self.bytes.get(self.bounds[index] as usize..self.bounds[index + 1] as usize);
            let is_sound = |item: &T| self.check.as_ref().is_none_or(|check| check.passes(item));
            Box::new(bytes.and_then(self.decode).filter(is_sound).unwrap_or_default())
        })
    }
}

#[inline(never)]
fn bounds(lengths: &[u32]) -> Vec<u32> {
    let mut bounds = alloc::vec![0u32; lengths.len() + 1];
    for (index, &length) in lengths.iter().enumerate() {
        bounds[index + 1] = bounds[index].saturating_add(length);
    }
    bounds
}

impl<I: Id, T: Default> Index<I> for Packed<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        self.items[id.index()].get().unwrap_or_else(|| self.unpack(id.index()))
    }
}

impl<I: Id, T: Default> Default for Packed<I, T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bytes: Cow::default(),
            bounds: Vec::new(),
            decode: |_| None,
            check: None,
            index: PhantomData,
        }
    }
}

impl<I: Id, T: Default> FromIterator<T> for Packed<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let items = items.into_iter().map(|item| OnceBox::with_value(Box::new(item))).collect();
        Self { items, ..Self::default() }
    }
}

impl<I: Id, T: Default + fmt::Debug> fmt::Debug for Packed<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::StateId;

    struct Below(u8);

    impl Check<u8> for Below {
        fn passes(&self, item: &u8) -> bool {
            *item < self.0
        }
    }

    fn last_bytes(lengths: &[u32], bytes: &'static [u8]) -> Packed<StateId, u8> {
        Packed::of_bytes(lengths, bytes.into(), |bytes| bytes.last().copied())
    }

    #[test]
    fn an_item_that_is_damaged_reads_as_the_default() {
        let mut packed = last_bytes(&[2, 0, 1, 1, u32::MAX, 1], &[1, 2, 9, 4]);
        assert!(packed.check_with(Arc::new(Below(5))));
        assert_eq!(packed.iter().copied().collect::<Vec<_>>(), [2, 0, 0, 4, 0, 0]);
    }

    #[test]
    fn an_item_that_was_never_packed_is_checked_at_once() {
        let mut packed: Packed<StateId, u8> = [1, 7].into_iter().collect();
        assert!(packed.check_with(Arc::new(Below(8))));
        assert!(!packed.check_with(Arc::new(Below(7))));
    }
}
