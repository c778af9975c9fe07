//! What the page has in common with an editor: colours, problems with their fixes, and formatting.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use spinney::{Limits, Parser, Position};
use spinney_build::Diagnostic;
use spinney_build::internal::diagnostics;
use spinney_compiler::{Analysis, with_room};
use spinney_front::sketch::Sketch;
use spinney_front::{FileId, SourceFile, Sources};
use spinney_lsp::internal::{Coloured, Language};
use spinney_workbench::Check;

use super::advice;
use crate::editor::grammars;

/// What a page can show and stay responsive.
const MOST_COLOURS: usize = 10_000;
const MOST_PROBLEMS: usize = 200;
/// The most productions of a grammar for which remedies can be tried at each keystroke.
const MOST_CHECKED: usize = 500;

pub fn limits() -> Limits {
    Limits::new().memory(256 << 20).time(Duration::from_secs(3))
}

pub fn grammar_colours(name: &str, text: &str) -> Value {
    listed(&grammars::colours(&with_room(|| Sketch::new(&SourceFile::new(name, None, text)))))
}

pub fn input_colours(parser: &Parser, text: &str) -> Value {
    let limits = limits().time(Duration::from_secs(1));
    listed(&Language::new(parser.clone()).with_limits(limits).colours(text, &Arc::default()))
}

fn listed(colours: &[Coloured]) -> Value {
    colours.iter().take(MOST_COLOURS).map(|own| json!([own.span.start, own.span.end, own.colour.name()])).collect()
}

/// Those of `check`; or those of a build, if that would take too long.
pub fn warnings(analysis: &Analysis, parser: &Parser) -> Vec<Diagnostic> {
    let is_small = analysis.normal.syntax.productions.len() <= MOST_CHECKED;
    let checked = is_small.then(|| Check::new().with_edits(analysis, parser, Arc::default()).ok()).flatten();
    checked
        .unwrap_or_else(|| diagnostics(analysis.warnings_with(&spinney_advice::probe(analysis, Some(parser.clone())))))
}

/// Errors come first. The page can mark and mend only the top module's text.
pub fn problems(diagnostics: &[Diagnostic]) -> Vec<Value> {
    let all = diagnostics.iter().rev().map(Diagnostic::report);
    let all = all.flat_map(|report| report.unfolded().iter().map(|own| problem(own, &report.sources)));
    let mut problems: Vec<Value> = all.take(MOST_PROBLEMS).collect();
    problems.sort_by_key(|value| (value["error"] != true, value["span"][0].as_u64().unwrap_or(u64::MAX)));
    problems
}

fn problem(diagnostic: &spinney_front::Diagnostic, sources: &Sources) -> Value {
    let in_top = |span: spinney_front::Span| (span.file == FileId(0)).then_some([span.start, span.end]);
    let place = diagnostic.span().map(|span| {
        let position = Position::of(&sources[span.file].text, span.start);
        if span.file == FileId(0) { position.to_string() } else { format!("{}:{position}", sources[span.file].shown()) }
    });
    let fixes = diagnostic.fixes.iter();
    let fixes = fixes.filter_map(|fix| Some(json!({"title": fix.title, "span": in_top(fix.span)?, "text": fix.text})));
    let notes = diagnostic.notes.iter().filter_map(|note| advice::for_page(diagnostic.kind, note));
    let sentences: Vec<String> = [diagnostic.message.to_string()].into_iter().chain(notes).collect();
    json!({
        "error": diagnostic.is_error,
        "message": sentences.join("; "),
        "remedy": diagnostic.help.as_deref().and_then(|help| advice::for_page(diagnostic.kind, help)),
        "span": diagnostic.span().and_then(in_top),
        "place": place,
        "fixes": fixes.collect::<Value>(),
    })
}

pub fn formatted(analysis: &Analysis, parser: &Parser, text: &str) -> Value {
    let printer = analysis.printer_with(parser.clone()).map_err(|_| "Only SDF says how to lay out a text.".to_owned());
    match printer.and_then(|printer| printer.format(text).map_err(|error| error.to_string())) {
        Ok(text) => json!({"colours": input_colours(parser, &text), "text": text}),
        Err(error) => json!({"text": format!("This text cannot be formatted.\n\n{error}")}),
    }
}
