//! What white space may stand between two tokens, and what must.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{Lexicon, Matcher, Strictness, SymbolId, SymbolKind, Syntax, is_word_character};

use super::source::Source;
use crate::map::FastMap;

/// The characters of the next token that are looked at.
const SIGHT: usize = 3;

/// What the layout at some place allows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Room {
    pub has_space: bool,
    pub has_line_end: bool,
    /// Whether it cannot be empty.
    pub is_needed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Filler {
    Nothing,
    Space,
    LineEnd,
}

/// What becomes of a token when another follows it. From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Apart,
    /// It can end where it should, but something longer can be read there too.
    Doubtful,
    Lost,
}

/// A token, and what comes after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Meeting<'a> {
    symbol: SymbolId,
    token: &'a str,
    filler: Filler,
    next: &'a str,
}

pub(super) struct Lexis<'a> {
    syntax: &'a Syntax,
    pub line_end: &'static str,
    /// What must not reach from the start of a token past its end: comments, and perhaps other tokens.
    rivals: Vec<SymbolId>,
    /// For the first characters of tokens: whether a rival can start so.
    initials: FastMap<char, bool>,
    rooms: Vec<(SymbolId, Room)>,
    verdicts: FastMap<Meeting<'a>, Verdict>,
}

impl Room {
    /// That of two layouts side by side.
    pub fn and(self, other: Self) -> Self {
        Self {
            has_space: self.has_space || other.has_space,
            has_line_end: self.has_line_end || other.has_line_end,
            is_needed: self.is_needed || other.is_needed,
        }
    }

    pub fn takes(self, filler: Filler) -> bool {
        match filler {
            Filler::Nothing => !self.is_needed,
            Filler::Space => self.has_space,
            Filler::LineEnd => self.has_line_end,
        }
    }
}

/// Whether a symbol matches all of a text; `None` if that is too hard to tell.
pub(super) fn matches(syntax: &Syntax, symbol: SymbolId, text: &str) -> Option<bool> {
    Matcher::new(syntax, text, Strictness::All).ends(symbol, 0..text.len()).map(|ends| ends.last() == Some(&text.len()))
}

impl<'a> Lexis<'a> {
    /// Line ends are those that the source has first, if the layout allows them.
    pub fn new(source: Source<'a>, fears_longer_literals: bool) -> Self {
        let syntax = source.syntax;
        let is_layout = |end: &&str| *end == "\n" || syntax.layouts().any(|layout| takes(syntax, layout, end));
        let line_end = source.first_line_end().filter(is_layout).unwrap_or("\n");
        let mut rivals = syntax.layout_pieces();
        if syntax.lexicon != Lexicon::Characters {
            rivals.extend(&syntax.tokens);
        } else if fears_longer_literals {
            rivals.extend(syntax.symbols.ids().filter(|&id| syntax.symbols[id].kind == SymbolKind::Literal));
        }
        Self { syntax, line_end, rivals, initials: FastMap::default(), rooms: Vec::new(), verdicts: FastMap::default() }
    }

    #[inline]
    pub fn room_in(&mut self, layout: SymbolId) -> Room {
        match self.rooms.iter().find(|known| known.0 == layout) {
            Some(&(_, room)) => room,
            None => self.measure(layout),
        }
    }

    fn measure(&mut self, layout: SymbolId) -> Room {
        let takes = |blank| takes(self.syntax, layout, blank);
        let room = Room { has_space: takes(" "), has_line_end: takes(self.line_end), is_needed: !takes("") };
        self.rooms.push((layout, room));
        room
    }

    /// The room between any two tokens. Without a lexer there is none but what productions have.
    pub fn room_everywhere(&mut self) -> Room {
        match (self.syntax.lexicon, self.syntax.layout) {
            (Lexicon::External, _) => Room { has_space: true, has_line_end: true, is_needed: false },
            (Lexicon::LongestMatch { .. }, Some(piece)) => Room { is_needed: false, ..self.room_in(piece) },
            _ => Room::default(),
        }
    }

    pub fn judge(&mut self, symbol: SymbolId, token: &'a str, filler: Filler, next: &'a str) -> Verdict {
        let next = next.char_indices().nth(SIGHT).map_or(next, |(end, _)| &next[..end]);
        let meeting = Meeting { symbol, token, filler, next };
        if let Some(&known) = self.verdicts.get(&meeting) {
            return known;
        }
        let verdict = self.try_out(meeting);
        self.verdicts.insert(meeting, verdict);
        verdict
    }

    fn may_start_rival(&mut self, token: &str) -> bool {
        let Some(initial) = token.chars().next() else { return true };
        *self.initials.entry(initial).or_insert_with(|| {
            let mut matcher = Matcher::new(self.syntax, &token[..initial.len_utf8()], Strictness::NoRestrictions);
            self.rivals.iter().any(|&rival| matcher.starts(rival))
        })
    }

    fn try_out(&mut self, Meeting { symbol, token, filler, next }: Meeting<'_>) -> Verdict {
        let filler = match filler {
            Filler::Nothing => "",
            Filler::Space => " ",
            Filler::LineEnd => self.line_end,
        };
        let text: String = [token, filler, next].concat();
        // All that is known of the user's own lexer is that it will hardly cut a word in two.
        let joins_words = token.ends_with(is_word_character) && text[token.len()..].starts_with(is_word_character);
        if self.syntax.lexicon == Lexicon::External && joins_words {
            return Verdict::Lost;
        }
        let mut matcher = Matcher::new(self.syntax, &text, Strictness::All);
        let is_defined =
            self.syntax.symbols[symbol].kind.is_primitive() || self.syntax.productions_of(symbol).count() > 0;
        let ends = matcher.ends(symbol, 0..text.len());
        if is_defined && ends.is_some_and(|ends| !ends.contains(&token.len())) {
            return Verdict::Lost;
        }
        let goes_on = ends.and_then(<[_]>::last) > Some(&token.len());
        let has_rivals = self.may_start_rival(token);
        let mut is_longer = |rival| matcher.ends(rival, 0..text.len()).and_then(<[_]>::last) > Some(&token.len());
        let is_doubtful = joins_words || goes_on || has_rivals && self.rivals.iter().any(|&rival| is_longer(rival));
        let starts_comment = |gap| self.syntax.restriction_on(gap, text.chars()).is_some();
        let is_comment = |gap| starts_comment(gap) && self.syntax.restriction_on(gap, token.chars()).is_none();
        if is_doubtful || self.syntax.gaps().any(is_comment) { Verdict::Doubtful } else { Verdict::Apart }
    }
}

/// Whether a layout can be this white space. With a lexer, the symbol is one piece, and may have to be repeated.
fn takes(syntax: &Syntax, layout: SymbolId, blank: &str) -> bool {
    let is_piece = |text: &str| matches(syntax, layout, text) == Some(true);
    is_piece(blank) || syntax.lexicon != Lexicon::Characters && blank == "\r\n" && is_piece("\r") && is_piece("\n")
}
