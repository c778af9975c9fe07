//! Gives the generator a stack of its own.
//!
//! It recurses on the nesting of a grammar, which is bounded, but not by little enough for every caller: a build script
//! is not optimised, and on Windows it has 1 MiB.

use std::sync::Mutex;

/// Several times what the deepest grammar takes in a debug build. Only what is used costs memory.
const SIZE: usize = 16 << 20;

pub fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    // Where there are no threads, the work must still be here to be done without one.
    let work = Mutex::new(Some(work));
    let run = || {
        let work = work.lock().ok().and_then(|mut work| work.take());
        work.expect("the work is taken once")()
    };
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(SIZE).spawn_scoped(scope, run) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => run(),
    })
}
