//! Adds to a vector that has room, and keeps the length apart until it is done. A loop can then have that in a
//! register.

use alloc::vec::Vec;

pub(super) struct Appender<'a, T> {
    items: &'a mut Vec<T>,
    /// These three are those of `items`, as far as it has been written.
    start: *mut T,
    length: usize,
    capacity: usize,
}

#[allow(unsafe_code)]
impl<'a, T: Copy> Appender<'a, T> {
    #[inline(always)]
    pub fn new(items: &'a mut Vec<T>) -> Self {
        Self { start: items.as_mut_ptr(), length: items.len(), capacity: items.capacity(), items }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.length < self.capacity
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// It does not branch on `is_wanted`. Without room, the item is lost.
    #[inline(always)]
    pub fn add_if(&mut self, is_wanted: bool, item: T) {
        if self.has_room() {
            // SAFETY: the place is within the vector's capacity, and nothing else can use the vector.
            unsafe { self.start.add(self.length).write(item) };
            self.length += usize::from(is_wanted);
        }
    }

    #[inline(always)]
    pub fn finish(self) {
        // SAFETY: the length has grown only over places that were written, which are within the capacity.
        unsafe { self.items.set_len(self.length) };
    }
}

#[test]
fn it_adds_what_is_wanted_while_there_is_room() {
    let mut items = Vec::with_capacity(3);
    items.push(0);
    let capacity = items.capacity();
    let mut appender = Appender::new(&mut items);
    (1..=2 * capacity + 2).for_each(|item| appender.add_if(item % 2 == 0, item));
    assert!(!appender.has_room());
    appender.finish();
    assert_eq!(items, Vec::from_iter((0..capacity).map(|index| 2 * index)));
}
