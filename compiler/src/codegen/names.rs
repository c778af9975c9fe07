//! Makes Rust identifiers from whatever a grammar calls things. They are ASCII, so no lint can object to them.

use std::collections::BTreeSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen \
    if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof \
    unsafe unsized use virtual where while yield";
/// The keywords that cannot be raw identifiers.
const PATH_KEYWORDS: [&str; 5] = ["crate", "self", "Self", "super", "_"];

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split_whitespace().any(|keyword| keyword == word)
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !is_keyword(name)
        && !PATH_KEYWORDS.contains(&name)
}

fn spelled(c: char) -> String {
    const NAMES: &str = "!Bang \"Quote #Hash $Dollar %Percent &And 'Apostrophe (LParen )RParen *Star +Plus ,Comma -Minus .Dot /Slash \
        :Colon ;Semicolon <Lt =Eq >Gt ?Question @At [LBracket \\Backslash ]RBracket ^Caret _Underscore `Backquote {LBrace |Bar }RBrace ~Tilde";
    match c {
        ' ' => "Space".to_owned(),
        '\n' => "Newline".to_owned(),
        _ => NAMES
            .split_whitespace()
            .find_map(|entry| entry.strip_prefix(c))
            .map_or_else(|| format!("U{:04x}", c as u32), str::to_owned),
    }
}

/// A name in camel case, its punctuation dropped.
pub(super) fn camel(name: &str) -> String {
    let ascii: String =
        name.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!(" {} ", spelled(c)) }).collect();
    ascii.to_upper_camel_case()
}

/// A literal in camel case: its words, or if it has none, its punctuation spelled out.
pub(super) fn spell(literal: &str) -> String {
    if literal.contains(|c: char| c.is_ascii_alphanumeric()) {
        camel(literal)
    } else {
        literal.chars().map(spelled).collect()
    }
}

pub(super) fn snake(camel: &str) -> String {
    camel.to_snake_case()
}

/// The names of one Rust namespace.
#[derive(Default)]
pub(super) struct Scope(BTreeSet<String>);

impl Scope {
    pub fn with(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// `wanted`, or if that is taken, the same with the first free number. `prefix` mends an empty name or a leading digit.
    pub fn claim(&mut self, wanted: &str, prefix: &str) -> String {
        let mut base: String = wanted.chars().take(80).collect();
        if !base.starts_with(|c: char| c.is_ascii_alphabetic()) {
            base.insert_str(0, prefix);
        }
        if PATH_KEYWORDS.contains(&base.as_str()) {
            base.push('_');
        }
        let candidates =
            [base.clone()].into_iter().chain((2..).map(|number| format!("{}{number}", base.trim_end_matches('_'))));
        let name = candidates.into_iter().find(|name| !self.has(name)).unwrap_or_default();
        self.0.insert(name.clone());
        if is_keyword(&name) { format!("r#{name}") } else { name }
    }
}
