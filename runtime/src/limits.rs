//! Bounds on what one parse may use.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
#[cfg(feature = "std")]
use core::time::Duration;

#[cfg(feature = "std")]
use crate::deadline::Deadline;
use crate::error::{Limit, LimitError};

/// Offsets are `u32`s, and the last few values mark things.
const LARGEST_INPUT: usize = u32::MAX as usize - 16;
/// Keeps every arena's indices within `u32`.
const LARGEST_MEMORY: u64 = 32 << 30;

impl LimitError {
    pub(crate) const OFFSETS: Self = Self::new(Limit::Input, LARGEST_INPUT);
}

/// Bounds on what one parse may use. Past one, the parse stops with [`Error::Limit`](crate::Error::Limit).
///
/// ```
/// use std::time::Duration;
///
/// let limits = spinney::Limits::new().input(1 << 20).time(Duration::from_secs(2));
/// ```
#[derive(Clone, Debug)]
pub struct Limits {
    input: usize,
    memory: usize,
    output: usize,
    pub(crate) instances: usize,
    #[cfg(feature = "std")]
    time: Option<Duration>,
    cancel: Option<Arc<AtomicBool>>,
}

impl Limits {
    /// The defaults: 1 GiB each of input, memory and output, 250,000 instances, and no time limit.
    pub fn new() -> Self {
        Self {
            input: 1 << 30,
            memory: 1 << 30,
            output: 1 << 30,
            instances: 250_000,
            #[cfg(feature = "std")]
            time: None,
            cancel: None,
        }
    }

    /// The longest text, in bytes. Just under 4 GiB is the most that can be allowed.
    #[must_use]
    pub fn input(mut self, bytes: usize) -> Self {
        self.input = bytes.min(LARGEST_INPUT);
        self
    }

    /// The bytes that a forest and the parser's competing readings may take, 32 GiB at most.
    ///
    /// The tree does not count: its size is proportional to the input's.
    #[must_use]
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = (bytes as u64).min(LARGEST_MEMORY) as usize;
        self
    }

    /// The longest text, in bytes, that [`Forest::to_aterm`](crate::Forest::to_aterm) or a printer may return.
    #[must_use]
    pub fn output(mut self, bytes: usize) -> Self {
        self.output = bytes;
        self
    }

    /// The instances of parameterised nonterminals that the GLL engine may make in one parse.
    #[must_use]
    pub fn instances(mut self, instances: usize) -> Self {
        self.instances = instances;
        self
    }

    /// The time that each parse may take.
    ///
    /// `wasm32-unknown-unknown` has no clock. There the time is estimated from the steps that the parser has taken.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn time(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// A flag that stops the parse once another thread sets it.
    #[must_use]
    pub fn cancel(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel = Some(flag);
        self
    }

    pub(crate) fn admit(&self, text: &str) -> Result<(), LimitError> {
        if text.len() > self.input { Err(LimitError::new(Limit::Input, self.input)) } else { Ok(()) }
    }

    pub(crate) fn check_output(&self, bytes: usize) -> Result<(), LimitError> {
        if bytes > self.output { Err(LimitError::new(Limit::Output, self.output)) } else { Ok(()) }
    }

    /// Starts the clock.
    pub(crate) fn start(&self) -> Budget {
        Budget {
            limits: self.clone(),
            #[cfg(feature = "std")]
            deadline: self.time.and_then(Deadline::after),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// The limits of a parse that has begun.
#[derive(Debug)]
pub(crate) struct Budget {
    pub limits: Limits,
    #[cfg(feature = "std")]
    deadline: Option<Deadline>,
}

impl Budget {
    /// The number of steps between two checks.
    pub const INTERVAL: u32 = 4096;

    pub fn has_room_for(&self, memory: usize) -> bool {
        memory <= self.limits.memory
    }

    pub fn check(&self, memory: usize) -> Result<(), LimitError> {
        if !self.has_room_for(memory) {
            return Err(LimitError::new(Limit::Memory, self.limits.memory));
        }
        if self.limits.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(LimitError::new(Limit::Cancelled, 0));
        }
        #[cfg(feature = "std")]
        if self.deadline.as_ref().is_some_and(Deadline::has_passed) {
            return Err(LimitError::new(Limit::Time, self.limits.time.unwrap_or_default().as_millis() as usize));
        }
        Ok(())
    }
}

/// Grows a large arena ahead of need, so that the system's refusal is an error and no abort. Returns its bytes.
pub(crate) fn headroom<T>(arena: &mut Vec<T>) -> Result<usize, LimitError> {
    let length = arena.len();
    if length >= 1 << 16 && arena.capacity() - length < length / 8 {
        arena.try_reserve_exact(length / 4).map_err(|_| LimitError::OUT_OF_MEMORY)?;
    }
    Ok(size_of_val(arena.as_slice()))
}
