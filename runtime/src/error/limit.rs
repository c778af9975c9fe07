//! Which limit stopped the work.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::excerpt::{Excerpt, Lines, Position};

/// Which of the [`Limits`](crate::Limits) was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::input`](crate::Limits::input).
    Input,
    /// [`Limits::memory`](crate::Limits::memory), or all the memory that the system would give.
    Memory,
    /// [`Limits::output`](crate::Limits::output).
    Output,
    /// `Limits::time`.
    Time,
    /// [`Limits::cancel`](crate::Limits::cancel).
    Cancelled,
    /// [`Limits::instances`](crate::Limits::instances).
    Instances,
    /// The depth of an owned syntax tree, which `to_ast_within` sets and `to_deep_ast` lifts.
    Depth,
    /// How often the mode of an ANTLR lexer may change without a character being read. It is fixed at 1,000.
    Modes,
    /// The ways in which an ANTLR lexer may be reading one nested token. It is fixed at 1,000.
    Paths,
}

/// Work stopped at one of the [`Limits`](crate::Limits).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitError {
    limit: Limit,
    value: Option<usize>,
    culprit: Option<Box<Culprit>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Culprit {
    /// The production that the parser was in a chain of, and what that lacks.
    Chain(String),
    /// The node that lies too deep.
    Node { span: Range<usize>, excerpt: Excerpt },
}

impl LimitError {
    pub(crate) const OUT_OF_MEMORY: Self = Self { limit: Limit::Memory, value: None, culprit: None };

    pub(crate) const fn new(limit: Limit, value: usize) -> Self {
        Self { limit, value: Some(value), culprit: None }
    }

    pub(crate) fn too_deep(depth: usize, text: &str, span: Range<usize>) -> Self {
        let excerpt = Lines::new(text).excerpt(span.clone());
        Self { culprit: Some(Box::new(Culprit::Node { span, excerpt })), ..Self::new(Limit::Depth, depth) }
    }

    pub(crate) fn suspecting(self, suspect: impl FnOnce() -> Option<String>) -> Self {
        match self.limit {
            Limit::Memory | Limit::Time => Self { culprit: suspect().map(Culprit::Chain).map(Box::new), ..self },
            _ => self,
        }
    }

    /// The limit that was reached.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// For [`Limit::Depth`], the byte offsets of a node that lies too deep.
    pub(super) fn span(&self) -> Option<Range<usize>> {
        match self.culprit.as_deref()? {
            Culprit::Node { span, .. } => Some(span.clone()),
            Culprit::Chain(_) => None,
        }
    }

    /// For [`Limit::Depth`], the start of a node that lies too deep.
    pub fn position(&self) -> Option<Position> {
        match self.culprit.as_deref()? {
            Culprit::Node { excerpt, .. } => Some(excerpt.position),
            Culprit::Chain(_) => None,
        }
    }

    pub(super) fn message(&self) -> String {
        let Some(value) = self.value else {
            return "the system's memory limit was reached; the input is too large or too ambiguous".into();
        };
        match self.limit {
            Limit::Input => format!("the input is longer than the input limit of {value} bytes"),
            Limit::Memory => format!("the memory limit of {value} bytes was reached; the input may be very ambiguous"),
            Limit::Output => format!("the result, spelled out, is longer than the output limit of {value} bytes"),
            Limit::Time => format!("the time limit of {value} ms was reached"),
            Limit::Depth => format!("the syntax tree is deeper than the depth limit of {value} nodes"),
            Limit::Modes => format!("the lexer reached the limit of {value} changes of mode at one place"),
            Limit::Paths => format!("the lexer reached the limit of {value} ways to read one nested token"),
            Limit::Cancelled => "the parse was cancelled".into(),
            Limit::Instances => format!(
                "the instance limit of {value} was reached; a parameterised nonterminal may grow without reading input"
            ),
        }
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.culprit.as_deref() {
            None => f.write_str(&self.message()),
            Some(Culprit::Chain(chain)) => {
                write!(f, "{}\n  note: the parser was in a chain of {chain}", self.message())
            }
            Some(Culprit::Node { excerpt, .. }) => {
                excerpt.write_place(f)?;
                write!(f, ": {}{excerpt}", self.message())?;
                if f.alternate() {
                    f.write_str("\n  help: a view's `to_deep_ast` converts a tree of any depth")
                } else {
                    Ok(())
                }
            }
        }
    }
}

impl core::error::Error for LimitError {}
