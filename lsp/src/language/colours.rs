//! Colours for a language of which only the grammar is known. `docs/editors.md` has the rules.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use spinney::{Node, NodeKind, Tree};
use spinney_tables::{SymbolId, SymbolKind, Syntax};

use super::keywords::keywords_of;
use crate::service::{Colour, Coloured};

const QUOTES: [char; 3] = ['"', '\'', '`'];
/// The letters before a quote, as in `rb"…"`.
const LONGEST_PREFIX: usize = 3;

/// What a token's symbol says of its colour.
#[derive(Clone, Copy)]
enum Hint {
    Sure(Colour),
    Name,
    None,
}

pub(super) fn of(syntax: &Syntax, tree: &Tree<'_>) -> Vec<Coloured> {
    let leaves = syntax.symbols.pairs().filter(|(_, symbol)| symbol.kind.is_leaf());
    let symbols: HashMap<&str, SymbolId> = leaves.map(|(id, symbol)| (&*symbol.name, id)).collect();
    let mut hints = HashMap::new();
    let mut colours: Vec<Coloured> = Vec::new();
    for node in tree.walk().nodes() {
        let colour = match node.kind() {
            NodeKind::Literal | NodeKind::Token => {
                let of_symbol = || symbols.get(node.sort()).map_or(Hint::None, |&symbol| hint(syntax, symbol));
                token_colour(node.text(), *hints.entry(node.sort()).or_insert_with(of_symbol))
            }
            NodeKind::Sort if is_quotation(node) => Some(Colour::String),
            _ => None,
        };
        colours.extend(colour.map(|colour| Coloured { span: node.span(), colour }));
    }
    colours.extend(tree.comments().map(|comment| Coloured { span: comment.span(), colour: Colour::Comment }));
    colours.sort_by_key(|coloured| coloured.span.start);
    // A quotation hides what is in it.
    let mut covered = 0;
    colours.retain(|Coloured { span: Range { start, end }, .. }| {
        let is_shown = covered <= *start && start < end;
        covered = covered.max(*end);
        is_shown
    });
    colours
}

fn hint(syntax: &Syntax, symbol: SymbolId) -> Hint {
    let name = &*syntax.symbols[symbol].name;
    let has_word = |word: &str| {
        let ends_word = |(at, _): (usize, &str)| !name[at + word.len()..].starts_with(char::is_lowercase);
        syntax.symbols[symbol].kind != SymbolKind::Literal
            && (name.match_indices(word).any(ends_word)
                || name.split(['-', '_']).any(|own| own.eq_ignore_ascii_case(word)))
    };
    if !keywords_of(syntax, symbol).is_empty() {
        Hint::Sure(Colour::Keyword)
    } else if has_word("Comment") {
        Hint::Sure(Colour::Comment)
    } else if has_word("String") {
        Hint::Sure(Colour::String)
    } else if can_start_name(syntax, symbol) {
        Hint::Name
    } else {
        Hint::None
    }
}

fn token_colour(text: &str, hint: Hint) -> Option<Colour> {
    let unprefixed = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_quoted = |&quote: &char| unprefixed.strip_prefix(quote).is_some_and(|rest| rest.ends_with(quote));
    let is_numeral = text.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit());
    match hint {
        Hint::Sure(Colour::Keyword) if !text.contains(char::is_alphabetic) => None,
        Hint::Sure(colour) => Some(colour),
        _ if text.len() - unprefixed.len() <= LONGEST_PREFIX && QUOTES.iter().any(is_quoted) => Some(Colour::String),
        Hint::None if is_numeral => Some(Colour::Number),
        _ => None,
    }
}

/// Whether it is a phrase whose first and last children are one kind of quote, as in `"\"" Part* "\"" -> String`.
fn is_quotation(node: Node<'_>) -> bool {
    let mut children = node.children();
    let ends = children.next().zip(children.next_back());
    ends.is_some_and(|(first, last)| {
        let is_quote = |own: Node<'_>| own.kind().is_leaf() && own.text().ends_with(['"', '\'']);
        let closes = || last.text().trim_matches(QUOTES).is_empty() && first.text().ends_with(last.text());
        is_quote(first) && is_quote(last) && closes()
    })
}

/// Whether a text of the symbol can start with any letter of one case. Those of hexadecimal digits are not enough.
fn can_start_name(syntax: &Syntax, symbol: SymbolId) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![symbol];
    while let Some(symbol) = pending.pop() {
        if let SymbolKind::Class(class) = &syntax.symbols[symbol].kind
            && ['a'..='z', 'A'..='Z'].into_iter().any(|mut letters| letters.all(|letter| class.contains(letter.into())))
        {
            return true;
        }
        if seen.insert(symbol) {
            pending.extend(syntax.productions_of(symbol).filter_map(|production| production.symbols.first()));
        }
    }
    false
}
