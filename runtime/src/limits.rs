//! Bounds on what one parse may use.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicBool, Ordering};
#[cfg(feature = "std")]
use core::time::Duration;

#[cfg(feature = "std")]
use crate::deadline::Deadline;

/// Offsets are `u32`s, and the last few values mark things.
const LARGEST_INPUT: usize = u32::MAX as usize - 16;
/// Keeps every arena's indices within `u32`.
const LARGEST_MEMORY: u64 = 32 << 30;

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

/// Which of the [`Limits`] was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::input`].
    Input,
    /// [`Limits::memory`], or all the memory that the system would give.
    Memory,
    /// [`Limits::output`].
    Output,
    /// `Limits::time`.
    Time,
    /// [`Limits::cancel`].
    Cancelled,
    /// [`Limits::instances`].
    Instances,
    /// The depth of an owned syntax tree, which `to_ast_within` sets.
    Depth,
    /// How often the mode of an ANTLR lexer may change without a character being read. It is fixed at 1,000.
    Modes,
    /// The ways in which an ANTLR lexer may be reading one nested token. It is fixed at 1,000.
    Paths,
}

/// Work stopped at one of the [`Limits`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitError {
    limit: Limit,
    value: Option<usize>,
    /// The production that the parser was in a chain of, and what that lacks.
    suspect: Option<Box<str>>,
}

impl LimitError {
    pub(crate) const OUT_OF_MEMORY: Self = Self { limit: Limit::Memory, value: None, suspect: None };
    pub(crate) const OFFSETS: Self = Self { limit: Limit::Input, value: Some(LARGEST_INPUT), suspect: None };

    pub(crate) fn new(limit: Limit, value: usize) -> Self {
        Self { limit, value: Some(value), suspect: None }
    }

    pub(crate) fn suspecting(self, suspect: impl FnOnce() -> Option<String>) -> Self {
        match self.limit {
            Limit::Memory | Limit::Time => Self { suspect: suspect().map(Into::into), ..self },
            _ => self,
        }
    }

    /// The limit that was reached.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    fn write_limit(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(value) = self.value else {
            return f.write_str("the system's memory limit was reached; the input is too large or too ambiguous");
        };
        match self.limit {
            Limit::Input => write!(f, "the input is longer than the input limit of {value} bytes"),
            Limit::Memory => {
                write!(f, "the memory limit of {value} bytes was reached; the input may be very ambiguous")
            }
            Limit::Output => write!(f, "the result, spelled out, is longer than the output limit of {value} bytes"),
            Limit::Time => write!(f, "the time limit of {value} ms was reached"),
            Limit::Depth => write!(f, "the syntax tree is deeper than the depth limit of {value} nodes"),
            Limit::Modes => write!(f, "the lexer reached the limit of {value} changes of mode at one place"),
            Limit::Paths => write!(f, "the lexer reached the limit of {value} ways to read one nested token"),
            Limit::Cancelled => f.write_str("the parse was cancelled"),
            Limit::Instances => write!(
                f,
                "the instance limit of {value} was reached; a parameterised nonterminal may grow without reading input"
            ),
        }
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_limit(f)?;
        self.suspect.iter().try_for_each(|suspect| write!(f, "\n  note: the parser was in a chain of {suspect}"))
    }
}

impl core::error::Error for LimitError {}
