//! The keywords that may come next. They are what the parser expects, if it is made to fail at the cursor.

use std::collections::BTreeSet;
use std::sync::Arc;

use spinney::internal::spellings;
use spinney::{Error, NodeKind, Parser, Tree};
use spinney_tables::{SymbolId, Syntax};

use super::Language;
use crate::answers::{Completion, Kind, typed_start};
use crate::service::{Completions, Query};

/// No token starts with it. A string or a comment takes it in, and then there is no error at the cursor.
const STUMBLING_BLOCK: char = '\u{1}';

pub(super) fn at(language: &Arc<Language>, Query { document, cancel, .. }: &Query, offset: usize) -> Completions {
    let text = document.text();
    let syntax = language.parser.syntax();
    let parser = language.parser.clone().with_limits(language.limits(cancel));
    let start = word_start(syntax, &text[..offset]);
    let after_repairs =
        || expected_after(&parser, &repaired(syntax, document.reading(language, cancel).tree()?, start));
    let expected = expected_after(&parser, &text[..start]).or_else(after_repairs).unwrap_or_default();
    let tokens = syntax.symbols.pairs().filter(|(_, symbol)| expected.contains(&*symbol.name));
    let words: BTreeSet<String> = tokens.flat_map(|(token, _)| keywords_of(syntax, token)).collect();
    let items = words.into_iter().map(|text| Completion::new(text, Kind::Keyword)).collect();
    Completions { span: start..offset, items }
}

/// The names of the tokens. None if the text has an error.
fn expected_after(parser: &Parser, before: &str) -> Option<BTreeSet<String>> {
    match parser.parse_first(&format!("{before}{STUMBLING_BLOCK}")) {
        Err(Error::Syntax(error)) if error.span().start < before.len() => None,
        Err(Error::Syntax(error)) if error.span().start == before.len() => {
            Some(error.expected().iter().map(|token| token.name().to_owned()).collect())
        }
        _ => Some(BTreeSet::new()),
    }
}

/// The text before an offset, as recovery has read it: with what that made up, and with spaces for what it skipped.
fn repaired(syntax: &Syntax, tree: &Tree<'_>, end: usize) -> String {
    let leaves = || tree.walk().nodes().filter(|node| node.kind().is_leaf());
    let stand_in = |sort: &str| {
        let symbol = syntax.symbols.pairs().find(|(_, symbol)| symbol.kind.is_leaf() && *symbol.name == *sort);
        let other = || leaves().find(|own| own.sort() == sort && !own.is_missing()).map(|own| own.text().to_owned());
        symbol.and_then(|(symbol, _)| spellings(syntax, symbol).into_iter().next()).or_else(other).unwrap_or_default()
    };
    let mut text = String::new();
    let mut copied = 0;
    // What is missing after the last token is for the user to type.
    let mut made_up = Vec::new();
    for leaf in leaves().take_while(|leaf| leaf.span().start < end) {
        if leaf.is_missing() {
            made_up.push(leaf.sort());
        } else if !leaf.text().is_empty() {
            text.extend(made_up.drain(..).map(|sort| format!(" {} ", stand_in(sort))));
            text.push_str(&tree.text()[copied..leaf.span().start]);
            copied = leaf.span().end.min(end);
            let own = tree.text()[leaf.span().start..copied].chars();
            text.extend(own.map(|c| if leaf.kind() == NodeKind::Error && !c.is_whitespace() { ' ' } else { c }));
        }
    }
    text + &tree.text()[copied..end]
}

/// The texts of a literal, or of a token such as `"true" | "false" -> Boolean`, that are words.
pub(super) fn keywords_of(syntax: &Syntax, token: SymbolId) -> Vec<String> {
    let mut texts = if syntax.symbols[token].kind.is_leaf() { spellings(syntax, token) } else { Vec::new() };
    texts.retain(|text| is_keyword(text));
    texts
}

/// `if`, `@interface` and `context-free` are keywords; `+=` and `r"` are not.
fn is_keyword(text: &str) -> bool {
    text.contains(char::is_alphabetic) && !text.contains(['"', '\'']) && !text.starts_with(|c: char| c.is_ascii_digit())
}

/// Where the word before the cursor starts. It takes in marks, as far as it is then the start of a keyword.
fn word_start(syntax: &Syntax, before: &str) -> usize {
    let plain = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    let keywords = syntax.symbols.iter().filter_map(|symbol| symbol.literal_text()).filter(|text| is_keyword(text));
    keywords
        .filter(|keyword| !keyword.contains(' '))
        .filter_map(|keyword| typed_start(&keyword, before))
        .fold(plain, usize::min)
}
