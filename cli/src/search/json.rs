//! Shows a match as a line of JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;
use spinney_search::{Finding, Fragment, Match};

use super::{Listing, severity};

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    #[serde(flatten)]
    verdict: Option<Verdict<'a>>,
    #[serde(flatten)]
    whole: Part<'a>,
    holes: BTreeMap<&'a str, Part<'a>>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    rule: &'a str,
    severity: &'static str,
    message: String,
}

#[derive(Serialize)]
struct Part<'a> {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    span: [usize; 2],
    text: &'a str,
    /// Of a run.
    #[serde(skip_serializing_if = "Option::is_none")]
    items: Option<Vec<&'a str>>,
}

pub fn write_json(
    listing: &Listing<'_>,
    found: &Match<'_>,
    finding: Option<&Finding<'_>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let verdict = finding.map(|finding| Verdict {
        rule: finding.rule().name(),
        severity: severity(finding.rule()),
        message: finding.message(),
    });
    let holes = found.holes().map(|(name, fragment)| (name, part(listing, fragment))).collect();
    serde_json::to_writer(
        &mut *out,
        &Line { file: listing.name, verdict, whole: part(listing, found.whole()), holes },
    )?;
    writeln!(out)
}

fn part<'a>(listing: &Listing<'_>, fragment: &Fragment<'a>) -> Part<'a> {
    let span = fragment.span();
    let [start, end] = [span.start, span.end].map(|offset| listing.place(offset));
    Part {
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        span: [span.start, span.end],
        text: fragment.text(),
        items: fragment.is_run().then(|| fragment.texts().collect()),
    }
}
