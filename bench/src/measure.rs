//! Medians of time, and peaks of memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::time::Instant;

pub type Contender<'a> = (&'a str, &'a mut dyn FnMut());

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    black_box(work());
    started.elapsed().as_secs_f64()
}

pub fn middle(times: &mut [f64]) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn median<T>(rounds: usize, mut work: impl FnMut() -> T) -> f64 {
    middle(&mut Vec::from_iter((0..rounds).map(|_| seconds(&mut work))))
}

/// Runs each contender in turn, round after round, so that all meet the same noise.
///
/// Dropping the tree is part of the time.
pub fn medians(rounds: usize, contenders: &mut [Contender<'_>]) -> Vec<f64> {
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..rounds {
        contenders.iter_mut().zip(&mut times).for_each(|((_, work), times)| times.push(seconds(work)));
    }
    times.iter_mut().map(|times| middle(times)).collect()
}

/// Prints the [`medians`] as speeds. The first contender is ours.
pub fn race(title: &str, bytes: usize, rounds: usize, contenders: &mut [Contender<'_>]) {
    let medians = medians(rounds, contenders);
    println!("{title}, {:.2} MB", bytes as f64 / 1e6);
    for (index, ((name, _), time)) in contenders.iter().zip(&medians).enumerate() {
        let ratio = if index == 0 {
            String::new()
        } else {
            format!("  {} is {:.2} times as fast", contenders[0].0, time / medians[0])
        };
        println!("  {name:<14} {:>8.2} MB/s{ratio}", bytes as f64 / 1e6 / time);
    }
}

/// The median time when every page is fresh from the system. Left alone, glibc reuses freed blocks of up to 32 MB and
/// maps larger ones anew, so that only the larger of two inputs would pay for page faults.
pub fn cold_median<T>(rounds: usize, mut work: impl FnMut() -> T) -> f64 {
    let round = |_| {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: it only gives pages that are free back to the system.
        unsafe {
            libc::malloc_trim(0);
        }
        seconds(&mut work)
    };
    middle(&mut Vec::from_iter((0..rounds).map(round)))
}

struct Counting;

static ON: AtomicBool = AtomicBool::new(false);
static NOW: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static CALLS: AtomicIsize = AtomicIsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    if ON.load(Relaxed) {
        PEAK.fetch_max(NOW.fetch_add(change, Relaxed) + change, Relaxed);
        CALLS.fetch_add(isize::from(change > 0), Relaxed);
    }
}

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

/// The most bytes that `work` has allocated at once, spare capacity included, and its number of allocations.
pub fn allocations<T>(work: impl FnOnce() -> T) -> (usize, usize) {
    [&NOW, &PEAK, &CALLS].into_iter().for_each(|counter| counter.store(0, Relaxed));
    ON.store(true, Relaxed);
    drop(black_box(work()));
    ON.store(false, Relaxed);
    (PEAK.load(Relaxed) as usize, CALLS.load(Relaxed) as usize)
}
