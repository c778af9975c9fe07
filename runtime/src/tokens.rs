//! Tokens from a lexer, and the window of them that an engine is looking at.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use spinney_tables::{Lexicon, SymbolId, SymbolKind, Syntax};

use crate::error::{Error, Failure, LimitError, word_end};
use crate::interval::Interval;

/// One of the literals and lexical sorts of a lexer-fed grammar.
///
/// The generated `TokenKind` enum converts into it, and [`Parser::token_kind`](crate::Parser::token_kind) finds one by
/// name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(pub(crate) u32);

/// Text or tokens, with the text that they came from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub tokens: Option<&'a Window>,
}

impl Source<'_> {
    /// In positions.
    pub fn length(self) -> u32 {
        self.tokens.map_or(self.text.len() as u32, Window::end)
    }
}

/// What a lexer found at one place: a span of the text, and the kinds that it may be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    kinds: Kinds,
    span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kinds {
    One(TokenKind),
    Any(Box<[TokenKind]>),
}

impl Token {
    /// A token of one kind. Spans are byte offsets, in order and not overlapping.
    #[inline]
    pub fn new(kind: impl Into<TokenKind>, span: Range<usize>) -> Self {
        Self { kinds: Kinds::One(kind.into()), span }
    }

    /// A token that the lexer cannot tell the kind of. The parser tries them all.
    pub fn any_of<Kind: Into<TokenKind>>(kinds: impl IntoIterator<Item = Kind>, span: Range<usize>) -> Self {
        Self { kinds: Kinds::Any(kinds.into_iter().map(Into::into).collect()), span }
    }

    /// Text that the lexer could not read. It is a syntax error.
    pub fn invalid(span: Range<usize>) -> Self {
        Self { kinds: Kinds::Any(Box::default()), span }
    }

    /// Internal. Its byte offsets.
    #[doc(hidden)]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// Internal. What a grammar's own lexer makes of a text.
pub struct Lexed {
    /// Those for the parser.
    pub tokens: Vec<Token>,
    /// What a lexer with modes has hidden, white space aside.
    pub hidden: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Buffered {
    /// The kind, or with `SEVERAL` an index into the window's sets.
    pub kind: u32,
    pub start: u32,
    pub end: u32,
}

pub(crate) const SEVERAL: u32 = 1 << 31;

/// The tokens that an engine may still need. A position is the number of tokens before it.
#[derive(Debug, Default)]
pub(crate) struct Window {
    /// The position of the first of `tokens`.
    pub base: u32,
    pub tokens: Vec<Buffered>,
    sets: Vec<Vec<u32>>,
    /// The end of the token before `base`.
    before: u32,
    last_end: u32,
    /// The number of kinds that the grammar has.
    kinds: u32,
    pub complete: bool,
    /// Tokens that the generated lexer saw begin and not end: their position and their symbol.
    pub unfinished: Vec<(u32, SymbolId)>,
    /// What a lexer with modes has hidden from the parser, white space aside.
    pub hidden: Vec<Range<usize>>,
    /// Where the text starts that `more` has gathered and no token has taken. As in ANTLR, `EOF` takes it.
    pub rest: Option<u32>,
    /// The positions at which a kind of token can be empty, sorted.
    #[cfg(feature = "gll")]
    pub empty: Vec<(u32, u32)>,
}

impl Window {
    pub fn new(kinds: usize) -> Self {
        Self { kinds: kinds as u32, ..Self::default() }
    }

    pub fn end(&self) -> u32 {
        self.base + self.tokens.len() as u32
    }

    #[inline]
    pub fn get(&self, position: u32) -> Option<&Buffered> {
        self.tokens.get(position.wrapping_sub(self.base) as usize)
    }

    pub fn kinds_of<'a>(&'a self, token: &'a Buffered) -> &'a [u32] {
        if token.kind & SEVERAL == 0 {
            core::slice::from_ref(&token.kind)
        } else {
            &self.sets[(token.kind ^ SEVERAL) as usize]
        }
    }

    pub fn into_lexed(self) -> Lexed {
        let token = |own: &Buffered| {
            Token::any_of(self.kinds_of(own).iter().map(|&kind| TokenKind(kind)), own.start as usize..own.end as usize)
        };
        Lexed { tokens: self.tokens.iter().map(token).collect(), hidden: self.hidden }
    }

    /// Adds a user's token. With an empty `text`, its span is not checked against one.
    #[inline]
    pub fn push(&mut self, token: Token, text: &str) -> Result<(), Error> {
        let Range { start, end } = token.span;
        let in_order = self.last_end as usize <= start && start <= end;
        if let Kinds::One(TokenKind(kind)) = token.kinds
            && kind < self.kinds
            && in_order
            && end <= text.len()
        {
            self.add_one(kind, start as u32, end as u32);
            return Ok(());
        }
        self.push_unusual(token, in_order, text)
    }

    fn push_unusual(&mut self, token: Token, in_order: bool, text: &str) -> Result<(), Error> {
        let Range { start, end } = token.span;
        if end >= u32::MAX as usize - 16 || self.end() >= u32::MAX - 16 {
            return Err(LimitError::OFFSETS.into());
        }
        if !in_order || end > text.len() && !text.is_empty() {
            return Err(Error::usage(alloc::format!("the token at {start}..{end} is out of order or beyond the text")));
        }
        let kinds = match &token.kinds {
            Kinds::One(kind) => core::slice::from_ref(kind),
            Kinds::Any(kinds) => kinds,
        };
        if kinds.iter().any(|kind| kind.0 >= self.kinds) {
            return Err(Error::usage(alloc::format!("the token at {start}..{end} has a kind of another grammar")));
        }
        self.add(kinds.iter().map(|kind| kind.0), start as u32, end as u32);
        Ok(())
    }

    /// Adds the longest match of a generated lexer, which is layout if it has no kinds. Returns where to go on.
    #[inline]
    pub fn add_match(
        &mut self,
        syntax: &Syntax,
        text: &str,
        mut span: Range<usize>,
        kinds: &mut Vec<u32>,
        unfinished: Option<(SymbolId, usize)>,
    ) -> usize {
        let is_literal = |&kind: &u32| syntax.symbols[syntax.tokens[kind as usize]].kind == SymbolKind::Literal;
        if span.is_empty() {
            span.end = unfinished.map_or(word_end(text, span.start), |(_, died)| died).max(span.start + 1);
            self.add_invalid(span.clone(), unfinished.map(|(symbol, _)| symbol));
            return span.end;
        } else if kinds.is_empty() {
            return span.end;
        } else if syntax.lexicon == (Lexicon::LongestMatch { literals_win: true }) && kinds.iter().any(is_literal) {
            kinds.retain(is_literal);
        }
        self.add(kinds.iter().copied(), span.start as u32, span.end as u32);
        span.end
    }

    /// Adds text that is no token, though it may be the start of one.
    pub fn add_invalid(&mut self, span: Range<usize>, unfinished: Option<SymbolId>) {
        self.unfinished.extend(unfinished.map(|symbol| (self.end(), symbol)));
        let label = self.label(Vec::new());
        self.add_one(label, span.start as u32, span.end as u32);
    }

    /// What stands for some kinds in a token. They are sorted.
    pub fn label(&mut self, kinds: Vec<u32>) -> u32 {
        self.sets.push(kinds);
        (self.sets.len() as u32 - 1) | SEVERAL
    }

    fn add(&mut self, mut kinds: impl ExactSizeIterator<Item = u32>, start: u32, end: u32) {
        if kinds.len() == 1 {
            return self.add_one(kinds.next().unwrap_or_default(), start, end);
        }
        let mut set: Vec<u32> = kinds.collect();
        crate::sorting::sort(&mut set);
        set.dedup();
        let label = self.label(set);
        self.add_one(label, start, end);
    }

    #[inline]
    pub fn add_one(&mut self, kind: u32, start: u32, end: u32) {
        self.tokens.push(Buffered { kind, start, end });
        self.last_end = end;
    }

    /// If `position` is past all tokens, forgets all but the span of the last, which a reduction may yet make a leaf
    /// of.
    pub fn release(&mut self, position: u32) {
        if let Some(&last) = self.tokens.last().filter(|_| position == self.end()) {
            self.before = self.offset_after(position - 1);
            self.base = position - 1;
            self.tokens.clear();
            self.sets.clear();
            self.tokens.push(Buffered { kind: 0, ..last });
        }
    }

    /// The offset after the token before `position`.
    pub fn offset_after(&self, position: u32) -> u32 {
        let previous = self.get(position.wrapping_sub(1)).map(|token| token.end);
        previous.unwrap_or(if position > self.base { self.last_end } else { self.before })
    }

    /// The byte offsets of the tokens between two positions.
    #[inline]
    pub fn bytes(&self, start: u32, end: u32) -> Interval {
        match self.get(start) {
            Some(token) if end == start + 1 => Interval::new(token.start, token.end),
            Some(token) if end > start => Interval::new(token.start, self.offset_after(end)),
            _ => Interval::empty_at(self.offset_after(end)),
        }
    }

    /// Puts what was found at `position` into a failure.
    pub fn locate(&self, position: u32, text: &str, failure: &mut Failure) {
        let at_end = self.last_end.max(text.len() as u32);
        let (start, end) = self.get(position).map_or((at_end, at_end), |token| (token.start, token.end));
        failure.at = start;
        failure.end = Some(end);
        if let Ok(index) = self.unfinished.binary_search_by_key(&position, |unfinished| unfinished.0) {
            failure.at = end;
            failure.end = None;
            failure.inside = Some((self.unfinished[index].1, start));
        }
    }
}
