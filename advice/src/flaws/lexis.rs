//! Questions about the tokens and the layout of a grammar.

use std::collections::{BTreeMap, BTreeSet};

use spinney_normalizer::sentences::{Paths, Sentences};
pub use spinney_tables::is_word_character;
use spinney_tables::{Matcher, ProductionId, Strictness, SymbolId, SymbolKind, Syntax};

/// The most kinds of comment in one layout that are looked at.
const MOST_COMMENTS: usize = 12;

pub struct Lexis<'a> {
    syntax: &'a Syntax,
    /// The leaves of phrases, by the names that trees give them.
    pub tokens: BTreeMap<&'a str, SymbolId>,
    pub comments: Vec<Comment>,
}

/// A piece of layout that is more than white space.
pub struct Comment {
    pub gap: SymbolId,
    pub production: ProductionId,
    /// Its shortest text: `/**/`, or `--`.
    pub text: String,
    /// The literal that it starts with, or else its first character.
    pub opener: String,
    /// Whether words after that text can be a part of it, as in a line comment.
    pub is_open: bool,
}

impl<'a> Lexis<'a> {
    pub fn new(sentences: &Sentences<'_>, syntax: &'a Syntax) -> Self {
        let phrases = syntax.productions.iter().filter(|own| !syntax.symbols[own.result].kind.is_leaf());
        let is_token = |id: &&SymbolId| syntax.symbols[**id].kind.is_leaf() && !syntax.is_gap(**id);
        let tokens = phrases.flat_map(|own| &own.symbols).filter(is_token).map(|&id| (&*syntax.symbols[id].name, id));
        let mut lexis = Self { syntax, tokens: tokens.collect(), comments: Vec::new() };
        syntax.gaps().for_each(|gap| lexis.find_comments(sentences, gap));
        lexis
    }

    fn find_comments(&mut self, sentences: &Sentences<'_>, gap: SymbolId) {
        let paths = Paths::new(sentences, gap);
        let pieces = paths.reached().iter().filter(|&&id| !self.syntax.productions[id].is_list());
        let mut pieces: Vec<_> = pieces.filter_map(|&id| Some((paths.using(id)?, id))).collect();
        // `"--" ~[\n]* -> Comment` says more than `Comment -> LAYOUT`, which has the same text.
        pieces.sort_by_key(|(text, id)| {
            let production = &self.syntax.productions[*id];
            let is_literal = self.syntax.symbols[production.result].kind == SymbolKind::Literal;
            (text.len(), is_literal, production.symbols.len() < 2, production.place.is_none())
        });
        let mut own = Vec::<Comment>::new();
        for (text, production) in pieces.into_iter().filter(|(text, _)| !text.trim().is_empty()) {
            let is_open = self.matches(gap, &format!("{text}a b"), Strictness::NoRestrictions);
            let is_known =
                |known: &Comment| known.text == text || is_open && known.is_open && text.starts_with(&known.text);
            if own.len() < MOST_COMMENTS && !own.iter().any(is_known) {
                own.push(Comment { gap, production, opener: self.opener(gap, &text), text, is_open });
            }
        }
        self.comments.extend(own);
    }

    fn opener(&self, gap: SymbolId, text: &str) -> String {
        let mut pending = vec![gap];
        let mut seen = BTreeSet::new();
        let mut opener: String = text.chars().take(1).collect();
        while let Some(symbol) = pending.pop() {
            let firsts = self.syntax.productions_of(symbol).filter_map(|production| production.symbols.first());
            match self.syntax.symbols[symbol].literal_text() {
                Some(literal) if literal.len() > opener.len() && text.starts_with(&literal) => opener = literal,
                None if seen.insert(symbol) => pending.extend(firsts),
                _ => {}
            }
        }
        opener
    }

    /// How many characters of a text a symbol matches at most.
    pub fn longest(&self, symbol: SymbolId, text: &str, strictness: Strictness) -> usize {
        Matcher::new(self.syntax, text, strictness).longest(symbol).unwrap_or(0)
    }

    pub fn matches(&self, symbol: SymbolId, text: &str, strictness: Strictness) -> bool {
        self.longest(symbol, text, strictness) == text.chars().count()
    }

    /// Whether a word has the shape of a sort that stops at a space and at punctuation. Free text does not.
    pub fn is_name(&self, sort: SymbolId, word: &str) -> bool {
        let stops_at =
            |end: &&str| self.longest(sort, &format!("{word}{end}"), Strictness::NoRejects) == word.chars().count();
        self.syntax.symbols[sort].kind == SymbolKind::Lexical
            && word.starts_with(|c: char| !c.is_ascii_digit())
            && [" a", "(a"].iter().all(stops_at)
    }

    /// Whether a word would be a name but for a reject.
    pub fn is_reserved(&self, sort: SymbolId, word: &str) -> bool {
        self.is_name(sort, word) && !self.matches(sort, word, Strictness::All)
    }

    /// The line comment that a stretch of layout ends in; or else a comment that it has whole.
    pub fn last_comment(&self, layout: &str) -> Option<&Comment> {
        let line = layout.rsplit('\n').next()?;
        let open = self.comments.iter().find(|comment| comment.is_open && line.contains(&comment.text));
        open.or_else(|| self.comments.iter().find(|comment| !comment.is_open && layout.contains(&comment.text)))
    }
}
