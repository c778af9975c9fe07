//! A tree as the printer sees it: tokens, and a *joint* before each of them and after the last.
//!
//! `f(a, --[[c]] b)` has six tokens. The joint after the comma has one remark, and room for spaces and line ends.

use alloc::vec::Vec;
use core::iter::Peekable;
use core::ops::Range;

use spinney_tables::{IdVec, SymbolId, SymbolKind, Syntax, ids};

use super::lexis::{Lexis, Room};
use crate::tree::Tree;
use crate::tree::comments::{is_blank, tokens};
use crate::tree::records::{Content, Record};

ids!(GroupId);

/// A tree to print. One that was built by hand has a text of nothing but its tokens.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub syntax: &'a Syntax,
    pub records: &'a [Record],
    pub text: &'a str,
    pub remarks: &'a [Range<usize>],
    /// Whether the text is one that parses.
    pub is_written: bool,
}

pub(super) struct Stream<'a> {
    pub source: Source<'a>,
    pub tokens: Vec<Token<'a>>,
    pub joints: Vec<Joint>,
    /// An outer one comes before those inside it.
    pub groups: IdVec<GroupId, Group>,
    /// The groups by their first tokens.
    pub order: Vec<GroupId>,
    pub demands: Vec<Demand>,
    /// For each record and for the end, the number of tokens before it. Only planning needs it.
    pub tokens_before: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// Its offset in the source.
    pub start: u32,
    pub symbol: SymbolId,
    /// The characters of its first line.
    pub width: u32,
    pub height: Height,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Height {
    OneLine,
    Several,
    /// White space with a line end in it, where the grammar makes that a token.
    LineEnd,
}

#[derive(Clone, Default)]
pub(super) struct Joint {
    pub role: Role,
    /// The group whose indentation it has.
    pub owner: GroupId,
    /// What stands there if the line goes on.
    pub spaces: u32,
    pub room: Room,
    /// Whether the line ends there, however much would fit.
    pub is_forced: bool,
    /// Whether it lies in a production that has no template.
    pub is_plain: bool,
    pub say: Say,
    /// Whether it is to stay just as it was.
    pub is_as_written: bool,
    /// Whether it is to stay empty unless that loses a token for sure.
    pub is_tight: bool,
    pub written: Written,
}

/// What the author has a say in at a joint, besides comments and blank lines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Say {
    Nothing,
    #[default]
    LineEnd,
    /// That, and whether there is a space.
    LineEndAndSpace,
}

/// Why a line might end at a joint.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// Only because the author ended it there.
    #[default]
    Glue,
    /// The template has line ends there.
    Line(Line),
    /// It is after an opening bracket.
    Opening,
    /// It is before a closing bracket.
    Closing,
    /// It is between the items of a list.
    Item,
    /// It is after an item that ends in `;` or `}`, in a list that has no template.
    Statement,
    /// It is before an infix operator.
    Operator,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Line {
    /// The number of line ends.
    pub count: u32,
    /// The indentation after them, from the margin of their group.
    pub offset: u32,
    /// The most that any line of the template has.
    pub deepest: u32,
    /// Whether just one token of the template is left, such as `end`.
    pub is_last: bool,
}

/// What the author had at a joint.
#[derive(Clone, Default)]
pub(super) struct Written {
    pub remarks: Range<u32>,
    /// If it has remarks, and they are on the line of the next token: the characters from the first up to that.
    pub width: Option<u32>,
    pub has_break: bool,
}

/// Tokens that share their indentation: a template, one line of it, a list, or what stands in a pair of brackets.
#[derive(Clone, Default)]
pub(super) struct Group {
    pub tokens: Range<u32>,
    pub kind: GroupKind,
    /// By how many steps a line that it continues is indented.
    pub hang: u32,
    /// The innermost pair of brackets that it lies in.
    pub enclosure: Option<GroupId>,
    /// Whether the author has broken the line at a joint that it owns.
    pub has_written_breaks: bool,
    /// Its first and its last joint between items.
    pub items: Option<(u32, u32)>,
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
    /// From an opening bracket to its partner.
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

/// What a layout constraint asks of the columns of some tokens.
#[derive(Clone)]
pub(super) struct Demand {
    pub tokens: Range<u32>,
    /// Whether it is only about those of them that start a line.
    pub is_for_lines: bool,
    /// The token that the column counts from; without one, it counts from 0.
    pub reference: Option<u32>,
    pub offset: u32,
    /// Whether a column further right will not do.
    pub is_exact: bool,
}

/// Whether an offset lies in one of some spans. Both come in ascending order.
fn reaches(spans: &mut Peekable<impl Iterator<Item = Range<usize>>>, offset: usize) -> bool {
    while spans.next_if(|span| span.end <= offset).is_some() {}
    spans.peek().is_some_and(|span| span.contains(&offset))
}

/// How many line ends some white space has.
#[inline]
pub(super) fn line_ends(blank: &str) -> u32 {
    let bytes = blank.as_bytes();
    if let [] | [b' '] = bytes {
        return 0;
    }
    let is_end = |at: usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(|&at| is_end(at)).count() as u32
}

/// Whether each byte of a text is one column.
#[inline]
pub(super) fn is_narrow(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & (b' '..=b'~').contains(&byte))
}

impl Joint {
    /// The spaces before remarks that stand inside a line.
    pub fn spaces_before_remarks(&self) -> u32 {
        u32::from(self.room.has_space && (self.role != Role::Opening || self.spaces > 0))
    }

    /// Its characters, if the line goes on.
    pub fn width(&self) -> u32 {
        self.written.width.map_or(self.spaces, |remarks| self.spaces_before_remarks() + remarks)
    }
}

impl<'a> Source<'a> {
    pub fn tokens(self) -> impl Iterator<Item = (usize, Range<usize>)> {
        tokens(self.syntax, self.records, self.text)
    }

    /// The first line end that is not part of what a token or a comment says.
    pub fn first_line_end(&self) -> Option<&'static str> {
        let tokens = self.tokens().map(|(_, span)| span);
        let mut tokens =
            tokens.filter(|span| self.text.get(span.clone()).is_some_and(|own| !own.chars().all(is_blank))).peekable();
        let mut remarks = self.remarks.iter().cloned().peekable();
        let mut ends = self.text.match_indices(['\n', '\r']);
        let (at, found) = ends.find(|&(at, _)| !reaches(&mut tokens, at) && !reaches(&mut remarks, at))?;
        // A token that takes the rest of its line may have taken the first half.
        let is_pair = self.text[at..].starts_with("\r\n") || self.text[..=at].ends_with("\r\n");
        Some(match found {
            _ if is_pair => "\r\n",
            "\r" => "\r",
            _ => "\n",
        })
    }

    /// The line ends in each stretch of white space that some remarks leave of a span: one more than there are remarks.
    pub fn line_ends_around(self, remarks: Range<usize>, span: Range<usize>) -> impl Iterator<Item = u32> + Clone {
        let remarks = &self.remarks[remarks];
        let starts = [span.start].into_iter().chain(remarks.iter().map(|remark| remark.end));
        let ends = remarks.iter().map(|remark| remark.start).chain([span.end]);
        starts.zip(ends).map(move |(start, end)| line_ends(&self.text[start..end]))
    }

    pub fn of(tree: &'a Tree<'_>, remarks: &'a [Range<usize>]) -> Self {
        let data = &tree.data;
        Self { syntax: &data.syntax, records: &data.records, text: &data.text, remarks, is_written: true }
    }
}

impl<'a> Token<'a> {
    fn new(text: &'a str, start: u32, symbol: SymbolId) -> Self {
        if is_narrow(text) {
            return Self { text, start, symbol, width: text.len() as u32, height: Height::OneLine };
        }
        let first_line = text.split(['\n', '\r']).next().unwrap_or(text);
        let height = match first_line.len() == text.len() {
            true => Height::OneLine,
            false if text.chars().all(is_blank) => Height::LineEnd,
            false => Height::Several,
        };
        Self { text, start, symbol, width: first_line.chars().count() as u32, height }
    }

    pub fn end(&self) -> usize {
        self.start as usize + self.text.len()
    }
}

impl<'a> Stream<'a> {
    /// The tokens, and joints that know only their room.
    pub fn new(source: Source<'a>, lexis: &mut Lexis<'a>) -> Self {
        let mut tokens = Vec::with_capacity(source.records.len() / 2);
        let mut tokens_before = Vec::with_capacity(source.records.len() + 1);
        for (index, span) in source.tokens() {
            tokens_before.resize(index + 1, tokens.len() as u32);
            if let Content::Leaf(symbol) = source.records[index].content() {
                tokens.push(Token::new(&source.text[span.clone()], span.start as u32, symbol));
            }
        }
        tokens_before.resize(source.records.len() + 1, tokens.len() as u32);
        let joints = alloc::vec![Joint { room: lexis.room_everywhere(), ..Joint::default() }; tokens.len() + 1];
        let mut stream = Self {
            source,
            tokens,
            joints,
            groups: IdVec::default(),
            order: Vec::new(),
            demands: Vec::new(),
            tokens_before,
        };
        stream.find_room(lexis);
        stream
    }

    /// The tokens of the subtree at a record.
    pub fn tokens_of(&self, record: u32) -> Range<u32> {
        let first = self.source.records[record as usize].first(record);
        self.tokens_before[first as usize]..self.tokens_before[record as usize + 1]
    }

    /// The bytes of the source that a joint had.
    pub fn span_of(&self, joint: usize) -> Range<usize> {
        let start = joint.checked_sub(1).map_or(0, |before| self.tokens[before].end());
        start..self.tokens.get(joint).map_or(self.source.text.len(), |token| token.start as usize)
    }

    /// Each layout symbol of the tree gives its room to the joint at which it lies, and `{as-written}` keeps its
    /// joints.
    fn find_room(&mut self, lexis: &mut Lexis<'a>) {
        let Source { syntax, records, .. } = self.source;
        for (index, record) in records.iter().enumerate() {
            let Content::Node(production) = record.content() else { continue };
            if self.source.is_written
                && syntax.productions[production].attributes.iter().any(|own| &**own == "as-written")
            {
                let inside = self.tokens_of(index as u32).skip(1);
                inside.for_each(|joint| self.joints[joint as usize].is_as_written = true);
            }
            let mut end = index;
            for &symbol in syntax.productions[production].symbols.iter().rev() {
                if matches!(syntax.symbols[symbol].kind, SymbolKind::Layout) {
                    let room = &mut self.joints[self.tokens_before[end] as usize].room;
                    *room = room.and(lexis.room_in(symbol));
                } else if let Some(child) = end.checked_sub(1) {
                    end = records[child].first(child as u32) as usize;
                }
            }
        }
    }
}
