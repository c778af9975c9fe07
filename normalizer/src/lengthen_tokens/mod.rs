//! The lexical option `longest-match`: derives the restrictions by which no token ends where a longer one can be read.
//!
//! - A *vocabulary* is the tokens that the modules which ask have under one layout, and the pieces of that layout. Its
//!   members are each other's *rivals*. `vocabularies` finds them, and gives each a copy that is used nowhere else.
//! - `prospects` tells from the text ahead whether a rival goes on: after `<`, one does if `=` is next.
//! - `endings` sorts the texts of a token by that. Every `Number` goes on with a digit, but only `0` with `x1`.
//! - `restrict` puts the result into the normal form, as restrictions and rejects of the copies.

mod endings;
mod prospects;
mod restrict;
mod vocabularies;

use spinney_front::ast::{LongestMatch, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind};
use spinney_tables::{CharClass, Lexicon, SymbolId, SymbolKind};

use self::endings::Endings;
use self::prospects::Prospects;
use self::vocabularies::Vocabulary;
use crate::Grammar;
use crate::neighbours::Neighbours;
use crate::patterns::{Expression, Patterns};

/// The most states of all the tokens of a vocabulary together.
const MOST_STATES: usize = 200_000;

/// Sequences that may not come next.
pub type Lookaheads = Vec<Vec<CharClass>>;

/// What `longest-match` has derived for a token or a gap.
#[derive(Clone, Debug)]
pub struct Derived {
    pub symbol: SymbolId,
    /// The layout that it is read under.
    pub gap: SymbolId,
    /// If it holds only for some texts of the token: the shortest of those.
    pub example: Option<String>,
    pub lookaheads: Lookaheads,
}

pub(crate) fn run(
    grammar: &mut Grammar,
    options: &[LongestMatch],
    roots: &[SymbolId],
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    let Some(first) = options.first() else { return Ok(()) };
    let exempt: Vec<_> = options.iter().flat_map(|option| &option.exempt).collect();
    if grammar.syntax.lexicon != Lexicon::Characters {
        let warning = |span| Diagnostic::warning(Kind::IgnoredDeclaration, "a lexer exempts no token").label(span, "");
        diagnostics.extend(exempt.first().map(|token| warning(token.span).help("parse without the lexer")));
        return Ok(());
    }
    let asks_for_entries = options.iter().any(|option| option.span.file.0 == 0);
    let vocabularies = vocabularies::find(grammar, roots, asks_for_entries)?;
    let is_member =
        |term: &Term| vocabularies.iter().flat_map(|own| &own.tokens).any(|&id| grammar.symbols[id].term == *term);
    for stranger in exempt.iter().filter(|token| !is_member(&token.term)) {
        let message = format!("`{}` is no token of a module that has `longest-match`", stranger.term);
        let warning =
            Diagnostic::warning(Kind::IgnoredDeclaration, message).label(stranger.span, "so this has no effect");
        diagnostics.push(warning.help("name a literal or a lexical sort that stands in a context-free production"));
    }
    let is_exempt = |token: SymbolId| exempt.iter().any(|own| own.term == grammar.symbols[token].term);
    let mut prospects = Prospects::new(Patterns::new(&grammar.syntax, MOST_STATES));
    let mut found = Vec::new();
    for vocabulary in &vocabularies {
        let too_large = || {
            Diagnostic::error(Kind::Limit, "the tokens are too intricate for their longest match to be derived")
                .label(first.span, "")
                .help("write restrictions in its place, or move the largest tokens to a module without it")
        };
        found.extend(study(&mut prospects, vocabulary, &is_exempt).ok_or_else(too_large)?);
    }
    diagnostics
        .extend(doubts(grammar, &mut prospects, &found).into_iter().map(|warning| warning.label(first.span, "")));
    found.into_iter().for_each(|endings| restrict::apply(grammar, endings));
    Ok(())
}

/// The endings of a vocabulary's members, and of its gap.
fn study(
    prospects: &mut Prospects<'_>,
    vocabulary: &Vocabulary,
    is_exempt: &dyn Fn(SymbolId) -> bool,
) -> Option<Vec<Endings>> {
    let patterns = &mut prospects.patterns;
    let mut rivals = vocabulary.tokens.clone();
    rivals.extend(vocabulary.tokens.iter().flat_map(|&token| reserved(patterns, token)));
    let rivals: Vec<Expression> = rivals.into_iter().filter_map(|rival| patterns.approximate(rival)).collect();
    let tokens = patterns.expressions.choice(rivals);
    let layout = vocabulary.piece.and_then(|piece| patterns.approximate(piece)).unwrap_or(Expression::NOTHING);
    let all = patterns.expressions.choice([tokens, layout]);
    let members = vocabulary.tokens.iter().chain(&vocabulary.others).chain(&vocabulary.piece).copied();
    let members = members.filter(|&member| !is_exempt(member));
    let mut found: Vec<Endings> =
        members.map(|member| Endings::of_token(prospects, member, vocabulary.gap, all)).collect::<Option<_>>()?;
    found.push(Endings::of_gap(prospects, vocabulary.gap, layout, tokens)?);
    Some(found)
}

/// What a token rejects. A reserved word is a rival even if no production has it.
fn reserved(patterns: &Patterns<'_>, token: SymbolId) -> Vec<SymbolId> {
    let syntax = patterns.syntax;
    let wrapped =
        syntax.productions_of(token).filter(|own| !own.reject && own.symbols.len() == 1).map(|own| own.symbols[0]);
    let productions = wrapped.chain([token]).flat_map(|symbol| syntax.productions_of(symbol));
    productions.filter(|own| own.reject && own.symbols.len() == 1).map(|own| own.symbols[0]).collect()
}

/// Warns of the tokens for which no restriction can say it all, where that leaves the parser a choice.
fn doubts(grammar: &Grammar, prospects: &mut Prospects<'_>, found: &[Endings]) -> Diagnostics {
    let syntax = &grammar.syntax;
    let neighbours = std::cell::LazyCell::new(|| Neighbours::new(syntax));
    let mut warnings = Diagnostics::new();
    for endings in
        found.iter().filter(|own| !own.doubtful.is_empty() && syntax.symbols[own.symbol].kind != SymbolKind::Layout)
    {
        let mut followers = neighbours.after(endings.symbol);
        let Some(next) =
            followers.find(|&next| !prospects.first_class(next).intersection(&endings.doubtful).is_empty())
        else {
            continue;
        };
        let [token, next] = [endings.symbol, next].map(|symbol| &syntax.symbols[symbol].name);
        let message = format!("`{token}` before `{next}` may be the start of a longer token, and both are tried");
        let warning = Diagnostic::warning(Kind::MissingRestriction, message)
            .note("no fixed number of characters tells them apart");
        warnings.push(
            warning.help(format!("if that is meant, write `longest-match except {token}`; else restrict `{token}`")),
        );
    }
    warnings
}
