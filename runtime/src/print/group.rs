//! Tokens that share their indentation and break alike: a template, one line of it, a list, a chain of operators, or
//! what stands in a pair of brackets.

use core::ops::Range;

use spinney_tables::{Flow, ids};

ids!(GroupId);

#[derive(Clone, Default)]
pub(super) struct Group {
    pub tokens: Range<u32>,
    pub kind: GroupKind,
    pub flow: Flow,
    /// By how many steps a line that it continues is indented.
    pub hang: u32,
    /// The innermost pair of brackets that it lies in.
    pub enclosure: Option<GroupId>,
    /// It gives way before any group does that starts before this token.
    pub horizon: u32,
    /// Its first and its last joint between items.
    pub items: Option<(u32, u32)>,
    /// Its last joint between items, before an operator or at a link.
    pub last_part: Option<u32>,
    /// How many of its joints are links.
    pub links: u32,
    /// Of brackets: whether they stay a block if the author has ended the line after the first.
    pub is_sticky: bool,
    /// Of operators: whether an operand has the hint `first`, so that they break only if that is not enough.
    pub is_second: bool,
    /// Whether the author has broken the line at a joint that it owns.
    pub has_written_breaks: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum GroupKind {
    /// It is one line unless that gets too long.
    #[default]
    Run,
    /// The same, for a list that has no template.
    PlainList,
    /// It has line ends of its own, and a *margin* that their indentation counts from.
    Lines(Margin),
    /// From an opening bracket to its partner, or around a placeholder with the hint `block`.
    Enclosure,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Margin {
    /// The column at which the group starts, or the comments before it that start its line.
    #[default]
    Own,
    /// The very column of its first token, as layout constraints count.
    Exact,
    /// The column at which an earlier token starts.
    Token(u32),
    /// The indentation of the line on which a token stands.
    LineOf(u32),
}

impl Group {
    /// Whether there is anything to stack. One link alone makes no chain.
    pub fn has_parts(&self) -> bool {
        self.last_part.is_some() && self.links != 1
    }
}
