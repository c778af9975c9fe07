//! The warnings that a grammar allows: by an option, or by a comment such as `%% spinney: allow(ambiguous)`.

use std::ops::RangeInclusive;

use spinney_front::{Diagnostic, FileId, Kind, Sources, Span};

const DIRECTIVE: &str = "spinney: allow(";
const COMMENT_OPENERS: [&str; 4] = ["%", "//", "/*", "--"];

#[derive(Clone, Debug)]
struct Allowance {
    kind: Kind,
    /// Without one, it holds for the whole grammar.
    place: Option<(FileId, RangeInclusive<usize>)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Allowances {
    all: Vec<Allowance>,
    /// The warnings about names that are no kinds.
    pub slips: Vec<Diagnostic>,
}

impl Allowances {
    pub fn new(sources: &Sources, options: &[String]) -> Self {
        let mut allowances = Self::default();
        options.iter().for_each(|name| allowances.add(name, None, None));
        for (file, source) in sources.pairs().filter(|(_, source)| source.text.contains(DIRECTIVE)) {
            allowances.read(file, &source.text);
        }
        allowances
    }

    /// A comment after code is about its line. One on a line of its own is about the next line of code. One before
    /// all code is about its file, and in the top module's file about the whole grammar.
    fn read(&mut self, file: FileId, text: &str) {
        let is_code = |line: &str| {
            !line.trim().is_empty() && !COMMENT_OPENERS.iter().any(|opener| line.trim_start().starts_with(opener))
        };
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        let code: Vec<usize> = (1..=lines.len()).filter(|number| is_code(lines[number - 1])).collect();
        let mut end = 0;
        for (number, line) in (1..).zip(&lines) {
            end += line.len();
            let Some((before, rest)) = line.split_once(DIRECTIVE) else { continue };
            if !COMMENT_OPENERS.iter().any(|opener| before.trim_end().ends_with(opener)) {
                continue;
            }
            let names = rest.split(')').next().unwrap_or(rest).trim_end();
            let span = Span { file, start: end - rest.len(), end: end - rest.len() + names.len() };
            let place = match code.partition_point(|&own| own < number) {
                0 if !is_code(line) => (file != FileId(0)).then_some((file, 1..=lines.len())),
                next => Some((file, number..=code.get(next).copied().unwrap_or(number))),
            };
            names.split(',').for_each(|name| self.add(name.trim(), place.clone(), Some(span)));
        }
    }

    fn add(&mut self, name: &str, place: Option<(FileId, RangeInclusive<usize>)>, span: Option<Span>) {
        if let Some(&kind) = Kind::ALL.iter().find(|kind| kind.code() == name) {
            return self.all.push(Allowance { kind, place });
        }
        let warning = Diagnostic::warning(Kind::UnknownWarning, format!("`{name}` is no kind of warning"));
        let help = "a warning's kind stands in brackets in its first line, as `unknown-warning` does here";
        self.slips.push(warning.label(span, "so this allows nothing").help(help));
    }

    /// Errors cannot be allowed.
    pub fn allow(&self, diagnostic: &Diagnostic, sources: &Sources) -> bool {
        let covers = |allowance: &Allowance| {
            let Some((file, lines)) = &allowance.place else { return true };
            let mut spans = diagnostic.labels.iter().map(|label| label.0).filter(|span| span.file == *file);
            spans.any(|span| {
                (sources[*file].line(span.start)..=sources[*file].line(span.end)).any(|line| lines.contains(&line))
            })
        };
        !diagnostic.is_error && self.all.iter().any(|allowance| allowance.kind == diagnostic.kind && covers(allowance))
    }
}
