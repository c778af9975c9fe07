//! Keeps lookahead automata from one parse to the next.
//!
//! A parse takes one for itself, so threads never wait for each other, and it needs no lock from the standard library.

use alloc::boxed::Box;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

use super::Scout;

/// So many parses can run at once and all keep what they learn.
const SLOTS: usize = 128;

/// Each slot is null, or owns what it points to.
#[derive(Debug)]
pub(in crate::lr) struct Shelf([AtomicPtr<Scout>; SLOTS]);

// Scouts pass from thread to thread, which the pointers hide from the compiler.
const _: fn(Scout) -> Box<dyn Send> = |scout| Box::new(scout);

impl Shelf {
    pub fn new() -> Self {
        Self([const { AtomicPtr::new(null_mut()) }; SLOTS])
    }

    #[inline(never)]
    pub(super) fn take(&self) -> Box<Scout> {
        self.0.iter().find_map(empty).unwrap_or_default()
    }

    #[inline(never)]
    pub(super) fn put(&self, mut scout: Box<Scout>) {
        scout.reading.shrink();
        let pointer = Box::into_raw(scout);
        let fill = |slot: &AtomicPtr<Scout>| {
            slot.compare_exchange(null_mut(), pointer, Ordering::Release, Ordering::Relaxed).is_ok()
        };
        if !self.0.iter().any(fill) {
            empty(&AtomicPtr::new(pointer));
        }
    }
}

impl Drop for Shelf {
    fn drop(&mut self) {
        self.0.iter().filter_map(empty).for_each(drop);
    }
}

#[allow(unsafe_code)]
fn empty(slot: &AtomicPtr<Scout>) -> Option<Box<Scout>> {
    if slot.load(Ordering::Relaxed).is_null() {
        return None;
    }
    let pointer = slot.swap(null_mut(), Ordering::Acquire);
    // SAFETY: slots are filled only from `Box::into_raw`, and the swap hands each pointer out once.
    (!pointer.is_null()).then(|| unsafe { Box::from_raw(pointer) })
}
