//! The grammar of patterns. It is the language's own, with a token for holes that any phrase can be, and with each sort
//! as a start symbol. The GLL engine reads it as it is, so no tables are built.

use std::time::Duration;

use spinney::internal::token_kind;
use spinney::{Forest, Limits, Parser, Token, TokenKind};
use spinney_tables::{
    CharClass, Entry, IdVec, Lexicon, Origin, Production, Rank, Shape, Symbol, SymbolId, SymbolKind, Syntax, Tables,
};

use super::spelling::{FILLER, MARK, Marked};
use crate::facts::{HOLE, Leaf, free_texts, leaves, spread};

/// The bounds on the parse of one pattern.
const MOST_TIME: Duration = Duration::from_secs(10);
const MOST_MEMORY: usize = 256 << 20;

pub(crate) struct PatternGrammar {
    parser: Parser,
    /// With a lexer: the kinds of token that a hole can be.
    hole_kinds: Vec<TokenKind>,
}

/// Adds to a normal form.
struct Extension {
    syntax: Syntax,
    next_origin: u32,
}

impl PatternGrammar {
    pub fn new(language: &Syntax) -> Self {
        let used = used_by_phrases(language);
        let leaves = leaves(language);
        let is_solid = |&id: &SymbolId| matches!(leaves[id], Leaf::Lexical | Leaf::Opaque);
        let places: Vec<SymbolId> = language.symbols.ids().filter(|&id| used[id]).filter(is_solid).collect();
        let mut extension = Extension::new(language);
        let hole = extension.add_hole();
        let is_free_text = free_texts(language, &leaves);
        let mut roots = Vec::new();
        for &place in &places {
            let shape = match language.symbols[place].kind {
                SymbolKind::Sort | SymbolKind::Lexical => Shape::Plain,
                SymbolKind::List => Shape::ListStart,
                _ => continue,
            };
            // With a lexer, a hole is a token of each kind.
            if language.lexicon == Lexicon::Characters || !language.symbols[place].kind.is_leaf() {
                extension.add_production(place, vec![hole], shape);
            }
            // Any mistake would be read as one of those.
            roots.extend((!is_free_text[place] || language.symbols[place].kind == SymbolKind::Sort).then_some(place));
        }
        extension.drop_rejects_of(hole);
        extension.add_entry(&roots);
        let mut syntax = extension.syntax;
        let mut hole_kinds = Vec::new();
        if syntax.lexicon != Lexicon::Characters {
            syntax.lexicon = Lexicon::External;
            syntax.lexer = None;
            syntax.tokens.push(hole);
            let kinds = (0..).zip(&syntax.tokens).filter(|&(_, &id)| syntax.symbols[id].kind == SymbolKind::Lexical);
            hole_kinds.extend(kinds.map(|(kind, _)| token_kind(kind)));
        }
        let limits = Limits::new().time(MOST_TIME).memory(MOST_MEMORY);
        let parser = Parser::from_tables(Tables { syntax, automata: Vec::new() });
        let parser = parser.expect("this crate turns the GLL engine on").with_limits(limits).terse();
        Self { parser, hole_kinds }
    }

    pub fn syntax(&self) -> &Syntax {
        self.parser.syntax()
    }

    pub fn parse<'a>(&self, language: &Parser, pattern: &'a Marked) -> Result<Forest<'a>, spinney::Error> {
        let spaces = " ".repeat(MARK.len_utf8());
        let blanked = pattern.text.replace([MARK, FILLER], &spaces);
        let Some(lexed) = language.lex(&blanked)? else { return self.parser.parse_forest(&pattern.text) };
        // The lexer has seen spaces for a hole. If it made a token of them, the hole takes its place.
        let is_made_up = |token: &Token| {
            pattern.text[token.span()].contains(MARK) && blanked[token.span()].chars().all(char::is_whitespace)
        };
        let mut tokens: Vec<Token> = lexed.tokens.into_iter().filter(|token| !is_made_up(token)).collect();
        let taken: Vec<_> = tokens.iter().map(Token::span).chain(lexed.hidden).collect();
        let free = pattern
            .holes
            .iter()
            .filter(|hole| taken.iter().all(|taken| taken.end <= hole.span.start || hole.span.end <= taken.start));
        tokens.extend(free.map(|hole| Token::any_of(self.hole_kinds.iter().copied(), hole.span.clone())));
        tokens.sort_by_key(|token| (token.span().start, token.span().end));
        self.parser.parse_tokens_forest(&pattern.text, tokens)
    }
}

impl Extension {
    /// Order, `prefer` and `avoid` would drop some of what a hole can be.
    fn new(language: &Syntax) -> Self {
        let mut syntax = language.clone();
        for production in syntax.productions.iter_mut() {
            production.order = None;
            production.rank = Rank::Neutral;
        }
        for symbol in syntax.symbols.iter_mut() {
            // The symbols of the hole come before all others.
            symbol.order = symbol.order.saturating_add(1);
            symbol.rank = Some(Rank::Neutral);
        }
        let next_origin = syntax.productions.iter().map(|own| own.origin.0 + 1).max().unwrap_or(0);
        Self { syntax, next_origin }
    }

    fn add_hole(&mut self) -> SymbolId {
        let [mark, filler] = [MARK, FILLER].map(|own| self.add_symbol(HOLE, SymbolKind::Class(CharClass::of([own]))));
        let [begun, hole] = [(); 2].map(|()| self.add_symbol(HOLE, SymbolKind::Lexical));
        self.add_production(begun, vec![mark], Shape::Plain);
        self.add_production(begun, vec![begun, filler], Shape::Plain);
        self.add_production(hole, vec![begun, filler], Shape::Plain);
        self.syntax.symbols[hole].restrictions.push(vec![CharClass::of([FILLER])]);
        hole
    }

    /// A hole can be whatever a reject speaks of, so such a reject would refuse all that has a hole there.
    fn drop_rejects_of(&mut self, hole: SymbolId) {
        let has_hole =
            |own: &Production, marks: &IdVec<SymbolId, bool>| own.symbols.iter().any(|&symbol| marks[symbol]);
        let marks = spread(&self.syntax, self.syntax.symbols.ids().map(|id| id == hole).collect(), has_hole);
        let Syntax { symbols, productions, .. } = &mut self.syntax;
        for symbol in symbols.iter_mut() {
            symbol.productions.retain(|&id| !productions[id].reject || !has_hole(&productions[id], &marks));
        }
    }

    fn add_entry(&mut self, roots: &[SymbolId]) {
        let symbol = self.add_symbol("<START>", SymbolKind::Start);
        self.syntax.symbols[symbol].order = u32::MAX - 1;
        let gap = self.syntax.gaps().next();
        for &root in roots {
            self.add_production(symbol, [gap, Some(root), gap].into_iter().flatten().collect(), Shape::Choice);
        }
        self.syntax.entries.insert(0, Entry { name: "".into(), symbol });
    }

    fn add_symbol(&mut self, name: &str, kind: SymbolKind) -> SymbolId {
        self.syntax.symbols.push(Symbol { rank: Some(Rank::Neutral), ..Symbol::new(name, kind) })
    }

    fn add_production(&mut self, result: SymbolId, symbols: Vec<SymbolId>, shape: Shape) {
        self.syntax.add_production(Production::new(result, symbols, shape, Origin(self.next_origin)));
        self.next_origin += 1;
    }
}

/// The symbols that a tree can have a node of.
pub(super) fn used_by_phrases(syntax: &Syntax) -> IdVec<SymbolId, bool> {
    let mut used = syntax.symbols.parallel(false);
    let mut pending: Vec<SymbolId> = syntax.entries.iter().map(|entry| entry.symbol).collect();
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut used[symbol], true) && !syntax.symbols[symbol].kind.is_leaf() {
            pending.extend(syntax.productions_of(symbol).filter(|own| !own.reject).flat_map(|own| &own.symbols));
            let applications = syntax.symbols[symbol].application.iter();
            pending.extend(applications.flat_map(|application| &application.arguments));
        }
    }
    used
}
