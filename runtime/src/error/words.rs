//! What messages call symbols: by the title that the grammar gives them, by their texts, or else by their names. Never
//! by the grammar's notation.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{CharClass, SymbolId, SymbolKind, Syntax, invisible};

use super::excerpt::quoted;
use super::item::are_alike;

/// A token with more texts than this goes by its name.
const MOST_SPELLINGS: usize = 16;
/// How far a symbol without a name is looked into.
const DEEPEST: usize = 8;

/// The title of a symbol, or the name that its author chose. `Lines[[Stat]]` and `[a-z]+` have none.
pub(super) fn name_of(syntax: &Syntax, symbol: SymbolId) -> Option<&str> {
    let name = &*syntax.symbols[symbol].name;
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '\'' | '.'));
    syntax.title(symbol).or(is_plain.then_some(name))
}

/// The same without an article: `string`.
pub(super) fn noun(syntax: &Syntax, symbol: SymbolId) -> Option<&str> {
    let name = name_of(syntax, symbol)?;
    ["a ", "an ", "the "].into_iter().find_map(|article| name.strip_prefix(article)).or(Some(name))
}

/// The sort to name when a symbol is expected. Of `Lines[[Stat]]` it is `Stat`, if all its productions start with that.
pub(super) fn named_sort(syntax: &Syntax, mut symbol: SymbolId) -> Option<SymbolId> {
    for _ in 0..DEEPEST {
        let sort = syntax.spokesman(symbol).filter(|&sort| syntax.symbols[sort].kind == SymbolKind::Sort)?;
        if name_of(syntax, sort).is_some() {
            return Some(sort);
        }
        let mut firsts = syntax.productions_of(sort).filter_map(|own| syntax.spokesman(*own.symbols.first()?));
        symbol = firsts.next().filter(|&first| firsts.all(|other| are_alike(syntax, first, other)))?;
    }
    None
}

/// A token as a message names it.
pub(super) fn spoken(syntax: &Syntax, token: SymbolId) -> Vec<String> {
    let token = syntax.spokesman(token).unwrap_or(token);
    let written = syntax.written_terminator(token);
    let mut names = match (syntax.title(token), &spellings(syntax, written.unwrap_or(token))[..]) {
        (Some(title), _) => return alloc::vec![title.into()],
        (None, []) if written.is_some() => Vec::new(),
        (None, []) => alloc::vec![name_of(syntax, token).map_or_else(|| start_of(syntax, token), String::from)],
        (None, texts) => texts.iter().map(|text| spoken_text(text)).collect(),
    };
    names.extend(written.map(|_| spoken_text("\n")));
    names
}

fn spoken_text(text: &str) -> String {
    match text.chars().next().and_then(invisible) {
        _ if matches!(text, "\n" | "\r\n" | "\r") => "a line end".into(),
        Some(name) if text.chars().count() == 1 => name.into(),
        _ => quoted(text),
    }
}

/// For a token without a name: what it starts with.
fn start_of(syntax: &Syntax, mut symbol: SymbolId) -> String {
    for _ in 0..DEEPEST {
        let own = &syntax.symbols[symbol];
        match (&own.kind, own.literal_text(), name_of(syntax, symbol)) {
            (SymbolKind::Class(class), ..) => return kind_of(class).into(),
            (_, Some(text), _) => return spoken_text(&text),
            (.., Some(name)) => return name.into(),
            _ => {}
        }
        let Some(&first) = syntax.productions_of(symbol).find_map(|production| production.symbols.first()) else {
            break;
        };
        symbol = first;
    }
    "other text".into()
}

fn kind_of(class: &CharClass) -> &'static str {
    let all_are = |test: fn(char) -> bool| {
        class.ranges().iter().all(|&(low, high)| [low, high].into_iter().filter_map(char::from_u32).all(test))
    };
    match (all_are(char::is_numeric), all_are(char::is_alphabetic), all_are(char::is_alphanumeric)) {
        (true, ..) => "a digit",
        (_, true, _) => "a letter",
        (.., true) => "a letter or digit",
        _ => "other text",
    }
}

/// The texts of a literal, or of a token that is one of a few literals or marks; else none.
pub fn spellings(syntax: &Syntax, token: SymbolId) -> Vec<String> {
    fn of_symbol(syntax: &Syntax, id: SymbolId, depth: usize) -> Option<Vec<String>> {
        let symbol = &syntax.symbols[id];
        if let Some(text) = symbol.literal_text() {
            return Some(alloc::vec![text]);
        }
        let mut texts = Vec::new();
        if let SymbolKind::Class(class) = &symbol.kind {
            let codes = class.ranges().iter().flat_map(|&(low, high)| low..=high).take(MOST_SPELLINGS + 1);
            let mark = |code| char::from_u32(code).filter(|c| !c.is_alphanumeric()).map(String::from);
            texts = codes.map(mark).collect::<Option<_>>()?;
        }
        for production in syntax.productions_of(id).filter(|production| !production.reject) {
            let [only] = production.symbols[..] else { return None };
            texts.extend(of_symbol(syntax, only, depth.checked_sub(1)?)?);
        }
        Some(texts).filter(|texts| (1..=MOST_SPELLINGS).contains(&texts.len()))
    }
    of_symbol(syntax, token, 4).unwrap_or_default()
}
