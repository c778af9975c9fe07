//! When a time limit has passed.

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use self::counted::Deadline;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) use self::timed::Deadline;

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod timed {
    use std::time::{Duration, Instant};

    #[derive(Debug)]
    pub struct Deadline(Instant);

    impl Deadline {
        /// `None` if it is too far off to tell.
        pub fn after(time: Duration) -> Option<Self> {
            Instant::now().checked_add(time).map(Self)
        }

        pub fn has_passed(&self) -> bool {
            Instant::now() >= self.0
        }
    }
}

/// WebAssembly without a system has no clock, so the work that is done stands for the time.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod counted {
    use core::sync::atomic::{AtomicUsize, Ordering};
    use core::time::Duration;

    /// About what the steps between two checks take under Node.
    const BETWEEN_CHECKS: Duration = Duration::from_micros(100);

    /// The checks that are left.
    #[derive(Debug)]
    pub struct Deadline(AtomicUsize);

    impl Deadline {
        /// `None` if it is too far off to tell.
        pub fn after(time: Duration) -> Option<Self> {
            let checks = time.as_nanos().div_ceil(BETWEEN_CHECKS.as_nanos());
            Some(Self(AtomicUsize::new(checks.try_into().ok()?)))
        }

        pub fn has_passed(&self) -> bool {
            let left = self.0.load(Ordering::Relaxed);
            self.0.store(left.saturating_sub(1), Ordering::Relaxed);
            left == 0
        }
    }
}
