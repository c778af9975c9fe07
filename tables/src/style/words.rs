//! What the author of a grammar can say about layout, besides the white space of templates: a *hint* on one symbol, a
//! *trait* of one production, and the *habits* of the whole grammar. `docs/printing.md` has an example of each.

use crate::stored::stored;

/// Where a phrase that does not fit ends its lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    /// Each line takes all that it can.
    #[default]
    Wrap,
    /// One item a line.
    Stack,
    /// The same, unless all that is in brackets fits on one line of its own.
    Fold,
    /// Wherever the author did, however much would fit; and else as `Wrap`.
    Keep,
}
stored! { enum Flow { Wrap, Stack, Fold, Keep } }

impl Flow {
    /// Whether all the breaks of a phrase are taken together.
    pub fn is_all_or_none(self) -> bool {
        matches!(self, Self::Stack | Self::Fold)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Float,
    Anchor,
    Flow(Flow),
    Break,
    /// If not always, then only after a closing bracket.
    Link {
        is_always: bool,
    },
    Glue,
    Block,
    Hang,
    First,
    Sticky,
    Column {
        is_short: bool,
    },
    Spaced,
    /// The spaces between its neighbours if it is empty.
    Empty(u32),
    Blank {
        least: u32,
        most: u32,
    },
    Depth(Depth),
    /// Nobody writes this one. It is on a list that has a line to itself, and no white space in its separator.
    Alone,
}
stored! {
    enum Hint {
        Float, Anchor, Flow(inner), Break, Link { is_always }, Glue, Block, Hang, First, Sticky, Column { is_short }, Spaced,
        Empty(inner), Blank { least, most }, Depth(inner), Alone
    }
}

/// How a placeholder changes the depth that [`Tightness::Nested`] asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Deeper,
    DeeperIfSeveral,
    Top,
}
stored! { enum Depth { Deeper, DeeperIfSeveral, Top } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    Float,
    Flow(Flow),
    Inline,
    Apart,
    Outdent,
    Tight(Tightness),
}
stored! { enum Trait { Float, Flow(inner), Inline, Apart, Outdent, Tight(inner) } }

/// When a template loses its spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tightness {
    /// In an operand of another operator: `a*b + c`.
    Nested,
    /// No child has more than two tokens: `x**-1`.
    Simple,
    /// A placeholder is empty, or none has an operator: `s[i:f(j)]`.
    Plain,
    /// It has stayed on one line by [`Trait::Inline`]: `struct{ a int }`.
    Inline,
}
stored! { enum Tightness { Nested, Simple, Plain, Inline } }

/// What stands before a comment that ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentGap {
    AsWritten,
    Spaces(u32),
    Column,
}
stored! { enum CommentGap { AsWritten, Spaces(inner), Column } }

#[derive(Clone, Copy, Debug)]
pub struct Habits {
    /// The columns of one step of indentation in the output, and whether that is a tab.
    pub indent: u32,
    pub has_tabs: bool,
    pub width: u32,
    pub flow: Flow,
    /// The steps by which a continued line is indented, if the grammar says.
    pub hang: Option<u32>,
    pub floats: bool,
    /// Whether a body loses the blank lines at its ends.
    pub trims: bool,
    pub most_blank_lines: u32,
    pub comment_gap: CommentGap,
    /// Whether line ends that are tokens may be added and dropped.
    pub frees_terminators: bool,
}
stored! {
    struct Habits {
        indent, has_tabs, width, flow, hang, floats, trims, most_blank_lines, comment_gap, frees_terminators
    }
}

impl Habits {
    /// A width that stands for none.
    pub const UNBOUNDED: u32 = 1 << 30;

    /// Those of a grammar that declares none.
    pub fn new(indent: u32) -> Self {
        Self {
            indent,
            has_tabs: false,
            width: 100,
            flow: Flow::Wrap,
            hang: None,
            floats: false,
            trims: false,
            most_blank_lines: 1,
            comment_gap: CommentGap::AsWritten,
            frees_terminators: false,
        }
    }
}
