//! Tells the user of the code in a grammar, which is never run.

use std::collections::BTreeMap;

use spinney_front::foreign::{Code, CodeKind};
use spinney_front::{Diagnostic, Diagnostics, Kind, Sources, Span};

use crate::book::Book;

/// So many places are shown in their lines. The others are listed.
const MOST_SHOWN: usize = 4;

/// A predicate gets a warning here. The compiler makes that an error, unless it is allowed.
pub(crate) fn report(book: &Book<'_>, sources: &Sources, diagnostics: &mut Diagnostics) {
    let mut others: Vec<&Code> = Vec::new();
    for &code in &book.code {
        match code.kind {
            CodeKind::Predicate(guarded) => diagnostics.push(predicate(book, code.span, guarded)),
            _ => others.push(code),
        }
    }
    others.sort_by_key(|code| code.span);
    diagnostics.extend((!others.is_empty()).then(|| ignored(&others, sources)));
}

fn predicate(book: &Book<'_>, span: Span, guarded: Span) -> Diagnostic {
    let names = book.parser_rules.iter().chain(&book.lexer_rules).map(|rule| &rule.name);
    let before = names.filter(|name| name.span.file == span.file && name.span.start < span.start);
    let rule = before.max_by_key(|name| name.span.start).map_or("", |name| &name.text);
    Diagnostic::warning(Kind::Predicate, format!("a predicate guards an alternative of `{rule}`, and cannot be run"))
        .label(span, "")
        .label(Some(guarded).filter(|&guarded| guarded != span), "this is to apply only where it holds")
        .note("if it counts as true, a text may be accepted or get a tree that ANTLR would not give")
        .help("to let it count as true, use `--allow predicate` or `Grammar::allow(\"predicate\")`, or put `// spinney: allow(predicate)` before it")
}

fn ignored(code: &[&Code], sources: &Sources) -> Diagnostic {
    let places = if code.len() == 1 { "one place".to_owned() } else { format!("{} places", code.len()) };
    let message = format!("the grammar has code for ANTLR's own parser in {places}, and it is not run");
    let mut warning = Diagnostic::warning(Kind::IgnoredCode, message);
    let (shown, listed) = code.split_at(code.len().min(MOST_SHOWN));
    for Code { kind, span } in shown {
        let text = &sources[span.file].text[span.start..span.end];
        let first_line =
            Span { end: span.start + text.lines().next().map_or(0, |line| line.trim_end().len()), ..*span };
        let what = match kind {
            CodeKind::Arguments => "arguments or results",
            CodeKind::Option => "an option",
            _ => "an action",
        };
        warning = warning.label(first_line, what);
    }
    let mut lines: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for Code { span, .. } in listed {
        let source = &sources[span.file];
        lines.entry(&source.name).or_default().push(source.line(span.start).to_string());
    }
    for (file, mut numbers) in lines {
        numbers.dedup();
        let noun = if numbers.len() == 1 { "line" } else { "lines" };
        warning = warning.note(format!("more is in {file}, {noun} {}", numbers.join(", ")));
    }
    warning.help("where it changes tokens or refuses texts, do that in your program; `--allow ignored-code` hides this")
}
