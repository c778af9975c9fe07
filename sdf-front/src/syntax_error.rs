//! Words a pest error for grammar writers.

use pest::error::{Error, ErrorVariant, InputLocation};
use spinney_tables::{Notation, invisible};

use crate::diagnostic::{Diagnostic, Kind};
use crate::escape::complement_help;
use crate::peg::Rule;
use crate::source::{FileId, Span};

pub(crate) const COUNTS: &str = "a count stands after its symbol, as in `H{4}`, `H{0,4}` or `H{2,}`";

/// `describe` names the rules worth mentioning.
pub(crate) fn syntax_error(
    file: FileId,
    text: &str,
    notation: Notation,
    error: &Error<Rule>,
    describe: fn(Rule) -> Option<&'static str>,
) -> Diagnostic {
    let start = offset(error);
    let mut expected: Vec<&str> = Vec::new();
    if let ErrorVariant::ParsingError { positives, .. } = &error.variant {
        for name in positives.iter().filter_map(|&rule| describe(rule)) {
            expected.extend((!expected.contains(&name)).then_some(name));
        }
    }
    // SDF3 still reads arrows, but nobody should be asked for one.
    if notation == Notation::Sdf3 && expected.len() > 1 {
        expected.retain(|&name| name != "`->`");
    }
    let rest = &text[start..];
    let first = rest.chars().next();
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(rest.len());
    let end = start + word.max(first.map_or(0, char::len_utf8));
    let found = match first.map(|c| (c, invisible(c))) {
        None => "the end of the file".to_owned(),
        Some((c, Some(name))) => format!("{name} (U+{:04X})", c as u32),
        Some(_) => format!("`{}`", text[start..end].chars().take(40).collect::<String>()),
    };
    let message = match expected.split_last() {
        None => format!("unexpected {found}"),
        Some((last, [])) => format!("expected {last}, found {found}"),
        Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
    };
    let complement = rest.strip_prefix('^').filter(|_| text[..start].trim_end().ends_with('[')).map(complement_help);
    let help = match first {
        _ if is_at_count(text, start) => COUNTS,
        _ if expected.contains(&"a character") => {
            "in a character class, put a backslash before all but letters and digits"
        }
        Some('"' | '\'') => "close the literal on its line, with a backslash before each quote inside it",
        _ if notation == Notation::Sdf3 => help_in_sdf3(rest, &expected),
        _ if rest.starts_with("::=") || rest.starts_with('=') => {
            "a production has its sort last: `Exp \"+\" Exp -> Exp`"
        }
        _ if rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#') => "a comment starts with `%%`",
        _ if expected.contains(&"`->`") => {
            "a production is its symbols, `->`, a sort, and perhaps attributes in braces"
        }
        _ if expected.contains(&"`exports`") => {
            "declarations stand after `exports` or `hiddens`, in sections such as `context-free syntax`"
        }
        _ => "see the SDF reference for what may stand here",
    };
    // The end of the file is shown on its last line.
    let (start, end) = if first.is_none() { (text.trim_end().len(), text.trim_end().len()) } else { (start, end) };
    Diagnostic::error(Kind::Syntax, message)
        .label(Span { file, start, end }, "")
        .help(complement.as_deref().unwrap_or(help))
}

/// Whether an error lies in something like `{1,4}`.
fn is_at_count(text: &str, error: usize) -> bool {
    let is_count = |start: usize| {
        let count = text[start..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let is_inside = |character: char| character.is_ascii_digit() || matches!(character, ',' | ' ');
        count.is_some_and(|(count, _)| count.chars().all(is_inside) && count.contains(char::is_numeric))
    };
    is_count(error) || text[..error].rfind(['{', '}']).is_some_and(is_count)
}

pub(crate) fn offset<R>(error: &Error<R>) -> usize {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    start
}

/// `opener` is the template's first bracket.
pub(crate) fn blame_template(error: Diagnostic, text: &str, opener: Span) -> Diagnostic {
    let (open, close) = if text[opener.start..].starts_with('<') { ('<', '>') } else { ('[', ']') };
    error.label(opener, "in this template").help(format!(
        "`{close}` ends this template, and `{open}…{close}` inside it holds one symbol; as text, write `\\{open}` and `\\{close}`"
    ))
}

fn help_in_sdf3(rest: &str, expected: &[&str]) -> &'static str {
    match rest.chars().next() {
        _ if rest.starts_with("/*") => "close the comment with `*/`",
        _ if rest.starts_with("exports") || rest.starts_with("hiddens") => "SDF3 has neither `exports` nor `hiddens`",
        _ if expected.contains(&"`=`") && !rest.starts_with(['<', '>', ']']) => {
            "a production is `Sort.Constructor =`, its symbols or a template, and perhaps attributes in braces"
        }
        Some('<') if !expected.contains(&"`>`") => {
            "a template is a whole right side, and only in `context-free syntax`"
        }
        _ => "see the SDF3 reference for what may stand here",
    }
}
