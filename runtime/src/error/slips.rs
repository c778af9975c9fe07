//! Finds the keyword that a word may be a slip for: `func` for `fucn`.

use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{SymbolId, SymbolKind, Syntax, is_word_character};

use super::words::spellings;

/// A shorter word is a slip only if its letters are swapped or in the wrong case. `it` is none for `if`.
const SHORTEST: usize = 3;

/// The first keyword of some tokens that is one slip away, unless the word is a keyword itself.
pub(crate) fn keyword_like(syntax: &Syntax, word: &str, tokens: &mut dyn Iterator<Item = SymbolId>) -> Option<String> {
    let is_word = |text: &str| text.starts_with(char::is_alphabetic) && text.chars().all(is_word_character);
    if !is_word(word) {
        return None;
    }
    let keywords = tokens.flat_map(|token| spellings(syntax, token));
    let keyword = keywords.filter(|keyword| is_word(keyword) && is_slip(word, keyword)).min()?;
    let mut literals = syntax.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Literal);
    let is_keyword = literals.any(|literal| match literal.name.split_at_checked(1) {
        Some(("'", rest)) => rest.trim_end_matches('\'').eq_ignore_ascii_case(word),
        _ => literal.name.trim_matches('"') == word,
    });
    (!is_keyword).then_some(keyword)
}

/// Whether two words differ in letter case, and in at most one letter that is added, dropped, changed or swapped.
fn is_slip(word: &str, keyword: &str) -> bool {
    let [word, keyword] = [word, keyword].map(|text| text.chars().map(|c| c.to_ascii_lowercase()).collect::<Vec<_>>());
    let is_long = word.len().min(keyword.len()) >= SHORTEST;
    let shared = word.iter().zip(&keyword).take_while(|(a, b)| a == b).count();
    match (&word[shared..], &keyword[shared..]) {
        ([], []) => true,
        ([a, b, ours @ ..], [c, d, theirs @ ..]) if a == d && b == c && ours == theirs => true,
        (ours, theirs) => {
            is_long
                && (ours.get(1..) == theirs.get(1..) || ours.get(1..) == Some(theirs) || theirs.get(1..) == Some(ours))
        }
    }
}
