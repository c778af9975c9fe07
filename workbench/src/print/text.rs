//! The outline, JSON and XML.

use std::collections::HashSet;
use std::io::{self, Write};

use serde_json::json;

use super::walk::{Item, Reading, WalkEvent, walk};
use crate::escape::{self, printable};

/// Deeper than this, indentation stops growing, or a deep tree would take quadratic space.
const DEEPEST: usize = 32;

fn indent(depth: usize) -> &'static str {
    const SPACES: &str = "                                                                ";
    &SPACES[..2 * depth.min(DEEPEST)]
}

pub(super) fn outline(tops: &[Item<'_>], limit: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut shared = HashSet::new();
    if let [Item::Forest(_)] = tops {
        // Nothing is written yet, but at least this much will be.
        let mut length = 0usize;
        walk(tops, limit, |step, depth| {
            if let WalkEvent::Again(item) = step {
                shared.insert(item.id());
            }
            if !matches!(step, WalkEvent::Leave | WalkEvent::LeaveReading) {
                length = length.saturating_add(indent(depth).len() + "S 0..1\n".len());
            }
            if length > limit { Err(super::past_limit(limit)) } else { Ok(()) }
        })?;
    }
    walk(tops, limit, |step, depth| {
        let line = match step {
            WalkEvent::Enter(item, readings) => {
                let mark = if shared.contains(&item.id()) && !readings.is_empty() {
                    format!(" #{}", item.id())
                } else {
                    String::new()
                };
                let note = match readings.len() {
                    _ if !item.is_ambiguous() => String::new(),
                    1 => " (cyclic)".to_owned(),
                    count => format!(" (ambiguous: {count} readings)"),
                };
                format!("{} {:?}{mark}{note}", item.label(readings, usize::MAX), item.span())
            }
            WalkEvent::Again(item) if item.kind().is_leaf() => format!("{} {:?}", item.label(&[], 60), item.span()),
            WalkEvent::Again(item) => format!("{} {:?} = #{}", item.label(&[], 60), item.span(), item.id()),
            WalkEvent::EnterReading(number, production) => printable(&format!(
                "reading {number}: {}",
                production.constructor().map_or_else(|| production.to_string(), str::to_owned)
            )),
            WalkEvent::Leave | WalkEvent::LeaveReading => return Ok(()),
        };
        if depth > DEEPEST {
            writeln!(out, "{}[{depth}] {line}", indent(depth))
        } else {
            writeln!(out, "{}{line}", indent(depth))
        }
    })
}

/// The shape that `serde` gives a tree, with `readings` in place of `children` at an ambiguous node.
pub(super) fn json(root: Item<'_>, tops: &[Item<'_>], limit: usize, out: &mut dyn Write) -> io::Result<()> {
    fn fields(reading: &Reading<'_>, out: &mut dyn Write) -> io::Result<()> {
        if let Some(constructor) = reading.production.constructor() {
            write!(out, "\"constructor\":{},", json!(constructor))?;
        }
        let ids: Vec<usize> = reading.children.iter().map(|child| child.id()).collect();
        write!(
            out,
            "{}\"children\":{}",
            if reading.continues_list { "\"continues_list\":true," } else { "" },
            json!(ids)
        )
    }
    write!(out, "{{\"root\":{},\"nodes\":[", root.id())?;
    let mut separator = "";
    walk(tops, limit, |step, _| {
        let WalkEvent::Enter(item, readings) = step else { return Ok(()) };
        let (span, separator) = (item.span(), std::mem::replace(&mut separator, ","));
        write!(
            out,
            "{separator}{{\"id\":{},\"kind\":\"{}\",\"sort\":{},\"span\":[{},{}],",
            item.id(),
            item.kind().name(),
            json!(item.sort()),
            span.start,
            span.end
        )?;
        match readings {
            [] => write!(
                out,
                "{}\"text\":{}",
                if item.is_missing() { "\"missing\":true," } else { "" },
                json!(item.text())
            )?,
            [only] => write!(out, "{}", if item.is_ambiguous() { "\"cyclic\":true," } else { "" })
                .and_then(|()| fields(only, out))?,
            _ => {
                for (index, reading) in readings.iter().enumerate() {
                    write!(
                        out,
                        "{}{{\"production\":{},",
                        if index == 0 { "\"readings\":[" } else { "}," },
                        json!(reading.production.to_string())
                    )?;
                    fields(reading, out)?;
                }
                write!(out, "}}]")?;
            }
        }
        write!(out, "}}")
    })?;
    writeln!(out, "]}}")
}

pub(super) fn xml(tops: &[Item<'_>], limit: usize, out: &mut dyn Write) -> io::Result<()> {
    let constructor =
        |name: Option<&str>| name.map(|name| format!(" constructor=\"{}\"", escape::xml(name))).unwrap_or_default();
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<parse>")?;
    let mut after_leaf = false;
    walk(tops, limit, |step, depth| {
        let indent = indent(depth + 1);
        match step {
            WalkEvent::Enter(item, readings) => {
                let (span, sort, name) =
                    (item.span(), escape::xml(item.sort()), if readings.is_empty() { "leaf" } else { "node" });
                write!(
                    out,
                    "{indent}<{name} id=\"n{}\" kind=\"{}\" sort=\"{sort}\" start=\"{}\" end=\"{}\"",
                    item.id(),
                    item.kind().name(),
                    span.start,
                    span.end
                )?;
                after_leaf = readings.is_empty();
                match readings {
                    [] => writeln!(
                        out,
                        "{}>{}</leaf>",
                        if item.is_missing() { " missing=\"true\"" } else { "" },
                        escape::xml(item.text())
                    ),
                    [only] => writeln!(
                        out,
                        "{}{}>",
                        constructor(only.production.constructor()),
                        if item.is_ambiguous() { " cyclic=\"true\"" } else { "" }
                    ),
                    _ => writeln!(out, " ambiguous=\"true\">"),
                }
            }
            WalkEvent::Leave if std::mem::take(&mut after_leaf) => Ok(()),
            WalkEvent::Leave => writeln!(out, "{indent}</node>"),
            WalkEvent::EnterReading(_, production) => {
                writeln!(
                    out,
                    "{indent}<reading production=\"{}\"{}>",
                    escape::xml(&production.to_string()),
                    constructor(production.constructor())
                )
            }
            WalkEvent::LeaveReading => writeln!(out, "{indent}</reading>"),
            WalkEvent::Again(item) => writeln!(out, "{indent}<ref to=\"n{}\"/>", item.id()),
        }
    })?;
    writeln!(out, "</parse>")
}
