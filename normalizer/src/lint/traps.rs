//! Notation of other tools that is valid SDF too, where it takes the whole grammar to tell. The reader finds the rest.

use std::collections::BTreeSet;

use spinney_front::ast::{Attribute, Level, Operator, Production, Sections, Term};
use spinney_front::{Diagnostic, Kind, Span};

use super::{Linter, closest, respelling};

/// The attributes that have a meaning. An unknown one that is close to one of these is a slip.
const MEANINGFUL: [&str; 16] = [
    "as-written",
    "avoid",
    "bracket",
    "case-insensitive",
    "cons",
    "ignore-layout",
    "layout",
    "left",
    "lends-column",
    "longest-match",
    "non-assoc",
    "non-nested",
    "prefer",
    "reject",
    "restarts-column",
    "right",
];

/// Attributes of other SDF tools that are as close.
const KNOWN_ELSEWHERE: [&str; 4] = ["assoc", "const", "lex", "text"];

impl Linter<'_> {
    pub(super) fn check_traps(&mut self, sections: &Sections) {
        let results = sections.productions.iter().map(|(_, production)| &production.result.term);
        let sorts: BTreeSet<&str> = results.filter_map(name_of).collect();
        let has_layout = sections.productions.iter().any(|(_, production)| production.result.term.is_layout());
        for (level, production) in &sections.productions {
            self.check_attributes(production, &sorts);
            self.check_brackets(production, &sorts);
            if *level == Level::ContextFree && has_layout {
                self.check_spaced_characters(production);
            }
        }
    }

    fn warn(&mut self, span: Span, message: String, help: &str) {
        self.diagnostics.push(Diagnostic::warning(Kind::ForeignNotation, message).label(span, "").help(help));
    }

    fn check_attributes(&mut self, production: &Production, sorts: &BTreeSet<&str>) {
        for name in production.other_attributes().filter(|name| !KNOWN_ELSEWHERE.contains(name)) {
            let span = self.last_mention(production.span, name);
            if let Some(meant) = meant_by(name) {
                let warning =
                    Diagnostic::warning(Kind::IgnoredAttribute, format!("the attribute `{name}` has no effect"));
                let fixes = respelling(self.files, span, name, &meant).into_iter().collect();
                let warning = warning.label(span, "").help(format!("did you mean `{meant}`?"));
                self.diagnostics.push(Diagnostic { fixes, taints: [production.span].into(), ..warning });
            } else if sorts.contains(name) && production.attributes.contains(&Attribute::Other(name.to_owned())) {
                // `{Item}`: in EBNF a repetition, and in pest the body of a rule.
                let help = "braces hold attributes: for a repetition write `*`, and for a group parentheses";
                self.warn(span, format!("`{name}` is read as an attribute here, and matches no text"), help);
            }
        }
    }

    /// `[Item]`, in EBNF an option, and `<Item>`, in BNF a sort.
    fn check_brackets(&mut self, production: &Production, sorts: &BTreeSet<&str>) {
        let is_unnamed = production.attributes.iter().all(|attribute| attribute.name().is_none());
        for symbol in &production.symbols {
            let text = &self.files[symbol.span.file].text[symbol.span.start..symbol.span.end];
            let inner =
                text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or("", |(inner, _)| inner.trim());
            // `[Ee]` is a letter in both its cases.
            if inner.len() > 2 && sorts.contains(inner) {
                let help = "for an option write `?` after the sort; for the letters, put them in another order";
                self.warn(
                    symbol.span,
                    format!("`[{inner}]` is read as a class, which matches one of its letters"),
                    help,
                );
            } else if production.template.is_some()
                && production.symbols.len() == 1
                && is_unnamed
                && sorts.contains(text)
                && symbol.term.is_literal()
            {
                let help = "for the sort leave out the brackets; for the word write it in double quotes";
                self.warn(symbol.span, format!("this template is the word `{text}`, and not the sort"), help);
            }
        }
    }

    /// `Number = [0-9]+` is a token in a regular expression, but in context-free syntax it reads `1 2`.
    fn check_spaced_characters(&mut self, production: &Production) {
        let mut is_run = |term: &Term| match term {
            Term::Compound(Operator::List(_), operands) => matches!(operands[..], [Term::Class(_)]),
            _ => false,
        };
        let is_token = |term: &Term| matches!(term, Term::Leveled(..));
        let mut symbols = production.symbols.iter().filter(|symbol| !symbol.term.any(&mut |part| is_token(part)));
        let has_own_layout = production.attributes.iter().any(|attribute| matches!(attribute, Attribute::Spacing(_)));
        let is_phrase = !production.result.term.is_layout() && !production.attributes.contains(&Attribute::Reject);
        if let Some(symbol) =
            symbols.find(|symbol| symbol.term.any(&mut is_run)).filter(|_| is_phrase && !has_own_layout)
        {
            let help = "a token belongs in `lexical syntax`; if layout is meant, give the class a lexical sort";
            self.warn(
                symbol.span,
                "layout may stand between these characters, as they are in context-free syntax".to_owned(),
                help,
            );
        }
    }

    /// Where a word last stands in a span; else that span.
    fn last_mention(&self, span: Span, word: &str) -> Span {
        let found = self.files[span.file].text[span.start..span.end].rfind(word);
        found.map_or(span, |at| Span { start: span.start + at, end: span.start + at + word.len(), ..span })
    }
}

fn name_of(term: &Term) -> Option<&str> {
    match term {
        Term::Sort(name) => Some(name),
        Term::Leveled(_, inner) => name_of(inner),
        _ => None,
    }
}

/// The attribute that a name is a slip for, or another tool's spelling of: `braket`, `leftassoc`, `non_assoc`.
fn meant_by(name: &str) -> Option<String> {
    if MEANINGFUL.contains(&name) {
        return None;
    }
    let letters = name.to_lowercase().replace(['-', '_'], "");
    let side = ["left", "right"].into_iter().find(|side| letters.replace("assoc", "") == *side);
    side.map(str::to_owned).or_else(|| closest(name, MEANINGFUL.into_iter().map(str::to_owned)))
}
