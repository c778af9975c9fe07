//! A tree as the printer sees it: tokens, and a *joint* before each of them and after the last.
//!
//! `f(a, --[[c]] b)` has six tokens. The joint after the comma has one remark, and room for spaces and line ends.

use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Habits, IdVec, SymbolId, SymbolKind};

use super::group::{Group, GroupId};
use super::joint::Joint;
use super::lexis::Lexis;
use super::source::{Source, is_narrow};
use crate::tree::comments::is_blank;
use crate::tree::records::Content;

pub(super) struct Stream<'a> {
    pub source: Source<'a>,
    pub habits: &'a Habits,
    pub tokens: Vec<Token<'a>>,
    pub joints: Vec<Joint>,
    /// An outer one comes before those inside it.
    pub groups: IdVec<GroupId, Group>,
    pub marks: Marks,
    /// For each record and for the end, the number of tokens before it. Only planning needs it.
    pub tokens_before: Vec<u32>,
}

/// What planning finds besides joints and groups.
#[derive(Clone, Default)]
pub(super) struct Marks {
    /// The groups by their first tokens.
    pub order: Vec<GroupId>,
    pub demands: Vec<Demand>,
    /// An outer one comes before those inside it.
    pub inlines: Vec<Inline>,
    pub cells: Vec<Cell>,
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
    /// Whether it is an optional literal, as the last comma of `[a, b,]` is.
    pub is_optional: bool,
    /// Whether it is a terminator that gives way to the line end after it.
    pub is_dropped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Height {
    OneLine,
    Several,
    /// White space with a line end in it, where the grammar makes that a token.
    LineEnd,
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

/// A phrase that stays on one line if its author had it so.
#[derive(Clone)]
pub(super) struct Inline {
    pub tokens: Range<u32>,
    /// The joints that then lose their spaces.
    pub tightened: Vec<u32>,
}

/// A token with the hint `column`.
#[derive(Clone)]
pub(super) struct Cell {
    pub token: u32,
    /// How many such hints its template has before its own.
    pub rank: u32,
    /// The tokens of that template.
    pub phrase: Range<u32>,
    pub is_short: bool,
}

impl<'a> Token<'a> {
    fn new(text: &'a str, start: u32, symbol: SymbolId) -> Self {
        let width = text.len() as u32;
        let narrow =
            Self { text, start, symbol, width, height: Height::OneLine, is_optional: false, is_dropped: false };
        if is_narrow(text) {
            return narrow;
        }
        let first_line = text.split(['\n', '\r']).next().unwrap_or(text);
        let height = match first_line.len() == text.len() {
            true => Height::OneLine,
            false if text.chars().all(is_blank) => Height::LineEnd,
            false => Height::Several,
        };
        Self { width: first_line.chars().count() as u32, height, ..narrow }
    }

    pub fn end(&self) -> usize {
        self.start as usize + self.text.len()
    }
}

impl<'a> Stream<'a> {
    /// The tokens, and joints that know only their room. A line end that is free is part of a joint, and forces it.
    pub fn new(source: Source<'a>, habits: &'a Habits, lexis: &mut Lexis<'a>) -> Self {
        let mut tokens = Vec::with_capacity(source.records.len() / 2);
        let mut tokens_before = Vec::with_capacity(source.records.len() + 1);
        let mut ended = Vec::new();
        for (index, span) in source.leaves() {
            tokens_before.resize(index + 1, tokens.len() as u32);
            if source.is_free(&span) {
                ended.push(tokens.len());
            } else if let Content::Leaf(symbol) = source.records[index].content() {
                tokens.push(Token::new(&source.text[span.clone()], span.start as u32, symbol));
            }
        }
        tokens_before.resize(source.records.len() + 1, tokens.len() as u32);
        let most_blank_lines = habits.most_blank_lines as u8;
        let joint = Joint { room: lexis.room_everywhere(), most_blank_lines, ..Joint::default() };
        let mut joints = alloc::vec![joint; tokens.len() + 1];
        for index in ended {
            joints[index].room.has_line_end = true;
            joints[index].is_forced = true;
        }
        joints[tokens.len()].room.has_line_end |= source.frees_terminators;
        let (groups, marks) = Default::default();
        let mut stream = Self { source, habits, tokens, joints, groups, marks, tokens_before };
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

    /// The same, less those that are copied.
    pub fn rest_of(&self, joint: usize) -> Range<usize> {
        let span = self.span_of(joint);
        span.start + self.joints[joint].written.copied as usize..span.end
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
