//! Recognises the notations of other tools, by a file's extension or else by its text.

use crate::diagnostic::{Diagnostic, Kind};
use crate::dialect::Dialect;
use crate::source::{FileId, SourceFile, Span};

/// The extensions of the notations that are not read, and their names.
const UNREAD: [(&[&str], &str); 8] = [
    (&["pest"], "pest"),
    (&["y", "yy", "ypp", "yacc", "bison"], "Yacc"),
    (&["ebnf"], "EBNF"),
    (&["lalrpop"], "LALRPOP"),
    (&["js"], "tree-sitter"),
    (&["peg", "pegjs", "peggy"], "PEG"),
    (&["lark"], "Lark"),
    (&["g", "g3"], "ANTLR 3"),
];

fn extension(source: &SourceFile) -> String {
    source.name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

/// The text after any white space and comments.
fn code_of<'text>(mut text: &'text str, line_comments: &[&str]) -> &'text str {
    loop {
        text = text.trim_start();
        let closer = match line_comments.iter().any(|opener| text.starts_with(opener)) {
            true => "\n",
            false if text.starts_with("/*") => "*/",
            false => return text,
        };
        text = text.split_once(closer).map_or("", |(_, rest)| rest);
    }
}

/// The first word of a text, and the code after it.
fn first_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').unwrap_or(text.len());
    (&text[..end], code_of(&text[end..], &["//"]))
}

/// ANTLR or ABNF, if a file is in one of those. Whatever its name, a file that starts as SDF does is SDF.
pub(crate) fn recognize(source: &SourceFile) -> Option<Dialect> {
    let (word, rest) = first_word(code_of(&source.text, &["//", ";", "%%"]));
    let is_defined = rest.starts_with('=');
    let is_heading = match word {
        "lexer" | "parser" => first_word(rest).0 == "grammar",
        "grammar" => !first_word(rest).0.is_empty() && first_word(rest).1.starts_with(';'),
        _ => false,
    };
    match extension(source).as_str() {
        _ if ["module", "definition"].contains(&word) && !is_defined => None,
        "g4" => Some(Dialect::Antlr),
        "abnf" => Some(Dialect::Abnf),
        "g" | "g3" | "sdf3" => None,
        _ if is_heading => Some(Dialect::Antlr),
        _ if is_defined && !word.is_empty() && unread(source).is_none() => Some(Dialect::Abnf),
        _ => None,
    }
}

/// The name of a notation that is not read, if a file seems to be in one.
fn unread(source: &SourceFile) -> Option<&'static str> {
    let extension = extension(source);
    let named = UNREAD.iter().find(|(extensions, _)| extensions.contains(&extension.as_str()));
    named.map(|&(_, name)| name).or_else(|| {
        let code = code_of(&source.text, &["//", "#"]);
        let (word, rest) = first_word(code);
        let body = rest.strip_prefix('=').map(|body| body.trim_start().trim_start_matches(['_', '@', '$', '!']));
        let has_line = |test: fn(&str) -> bool| code.lines().map(str::trim).any(test);
        match word {
            "module" if rest.starts_with(".exports") => Some("tree-sitter"),
            "module" | "definition" if body.is_none() => None,
            _ if has_line(|line| line == "%%")
                && has_line(|line| line.starts_with("%token") || line.ends_with(';')) =>
            {
                Some("Yacc")
            }
            _ if has_line(|line| line == "grammar;") => Some("LALRPOP"),
            _ if body.is_some_and(|body| body.starts_with('{')) && !code.contains("};") => Some("pest"),
            _ if has_line(|line| line.split_whitespace().take(3).any(|word| word == "::=")) => Some("EBNF"),
            _ if body.is_some() && code.trim_end().ends_with([';', '.']) && !has_line(is_abnf_comment) => Some("EBNF"),
            "" if code.starts_with("(*") => Some("EBNF"),
            _ => None,
        }
    })
}

/// Whether a line has text after a semicolon.
fn is_abnf_comment(line: &str) -> bool {
    line.rsplit_once(';')
        .is_some_and(|(_, rest)| rest.contains(char::is_alphabetic) && !rest.contains(['"', '\'', '*']))
}

/// For a file that no reader has taken: the error that names its notation.
pub(crate) fn refusal(file: FileId, source: &SourceFile) -> Option<Diagnostic> {
    let name = unread(source)?;
    let start = source.text.len() - code_of(&source.text, &["//"]).len();
    let end = start + source.text[start..].lines().next().map_or(0, str::len);
    let message = format!("this looks like {name} notation, which Spinney does not read");
    let error = Diagnostic::error(Kind::ForeignNotation, message);
    let error = error.label(Span { file, start, end }, "").note("it reads SDF, ANTLR 4, ABNF and plain BNF");
    Some(error.help("Spinney's `docs/coming-from.md` shows how to port it"))
}
