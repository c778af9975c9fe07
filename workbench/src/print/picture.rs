//! DOT and SVG.

use std::collections::HashMap;
use std::io::{self, Write};

use spinney::NodeKind;
use unicode_width::UnicodeWidthStr;

use super::walk::{Item, WalkEvent, walk};
use crate::diagram::{CHARACTER, svg_start};
use crate::escape::{self, printable, shorten};

const LONGEST_LABEL: usize = 32;
const ROW: usize = 58;
const HEIGHT: usize = 26;
const GAP: usize = 10;

/// A node, or a reading of an ambiguous one, and the style that it is drawn in.
fn appearance(step: &WalkEvent<'_, '_>) -> Option<(String, &'static str)> {
    match *step {
        WalkEvent::Enter(item, readings) => Some((
            shorten(&item.label(readings, LONGEST_LABEL), 2 * LONGEST_LABEL),
            match item.kind() {
                _ if item.is_ambiguous() => "ambiguous",
                kind if kind == NodeKind::Error || item.is_missing() => "error",
                NodeKind::Literal => "literal",
                kind if kind.is_leaf() => "token",
                _ => "sort",
            },
        )),
        WalkEvent::EnterReading(number, production) => {
            let name = production.constructor().map(|name| format!(": {}", printable(&shorten(name, LONGEST_LABEL))));
            Some((format!("reading {number}{}", name.unwrap_or_default()), "reading"))
        }
        _ => None,
    }
}

pub(super) fn dot(tops: &[Item<'_>], limit: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph parse {{\n  ordering=out;\n  node [shape=box, fontname=monospace];")?;
    let mut parents: Vec<String> = Vec::new();
    walk(tops, limit, |step, depth| {
        parents.truncate(depth);
        let name = match step {
            WalkEvent::Enter(item, _) | WalkEvent::Again(item) => format!("n{}", item.id()),
            WalkEvent::EnterReading(number, _) => format!("{}r{number}", parents[depth - 1]),
            WalkEvent::Leave | WalkEvent::LeaveReading => return Ok(()),
        };
        if let Some((label, style)) = appearance(&step) {
            let attributes = match style {
                "ambiguous" => ", style=filled, fillcolor=orange",
                "error" => ", color=red",
                "reading" => ", shape=ellipse, color=orange",
                "literal" | "token" => ", shape=plaintext",
                _ => "",
            };
            writeln!(out, "  {name} [label=\"{}\"{attributes}];", escape::dot(&label))?;
        }
        parents.last().map_or(Ok(()), |parent| writeln!(out, "  {parent} -> {name};"))?;
        parents.push(name);
        Ok(())
    })?;
    writeln!(out, "}}")
}

struct Shape {
    label: String,
    style: &'static str,
    id: Option<usize>,
    parent: Option<usize>,
    depth: usize,
    /// The room that its children take together.
    below: usize,
    /// Where its room starts: first from that of its parent's children, then from the left edge.
    left: usize,
}

impl Shape {
    fn width(&self) -> usize {
        self.label.width() * CHARACTER + 16
    }

    fn room(&self) -> usize {
        self.below.max(self.width() + GAP)
    }

    fn middle(&self) -> usize {
        self.left + self.room() / 2
    }
}

/// Each subtree gets a column as wide as it needs. A shared node stands under its first parent, and the others point to it.
pub(super) fn svg(tops: &[Item<'_>], limit: usize, out: &mut dyn Write) -> io::Result<()> {
    let (mut shapes, mut path, mut width) = (Vec::<Shape>::new(), Vec::<usize>::new(), GAP);
    let (mut by_id, mut links) = (HashMap::new(), Vec::new());
    walk(tops, limit, |step, depth| {
        if let Some((label, style)) = appearance(&step) {
            let id = if let WalkEvent::Enter(item, _) = step { Some(item.id()) } else { None };
            by_id.extend(id.filter(|_| matches!(tops, [Item::Forest(_)])).map(|id| (id, shapes.len())));
            shapes.push(Shape { label, style, id, parent: path.last().copied(), depth, below: 0, left: 0 });
            path.push(shapes.len() - 1);
        } else if let WalkEvent::Again(item) = step {
            links.extend(path.last().map(|&parent| (parent, by_id[&item.id()])));
        } else if let Some(done) = path.pop() {
            let room = shapes[done].room();
            let used = path.last().map_or(&mut width, |&parent| &mut shapes[parent].below);
            *used += room;
            shapes[done].left = *used - room;
        }
        // Nothing has been written yet, but this much will be.
        if shapes.len() * 150 + links.len() * 48 > limit { Err(super::past_limit(limit)) } else { Ok(()) }
    })?;
    for index in 0..shapes.len() {
        shapes[index].left +=
            shapes[index].parent.map_or(0, |parent| shapes[parent].middle() - shapes[parent].below / 2);
    }
    let top = |shape: &Shape| GAP + shape.depth * ROW;
    out.write_all(svg_start(width + GAP, shapes.iter().map(top).max().unwrap_or(0) + ROW).as_bytes())?;
    let edges = shapes.iter().enumerate().filter_map(|(index, shape)| Some((shape.parent?, index, "edge")));
    for (parent, child, class) in edges.chain(links.into_iter().map(|(parent, child)| (parent, child, "edge shared"))) {
        let (x1, y1, x2, y2) =
            (shapes[parent].middle(), top(&shapes[parent]) + HEIGHT, shapes[child].middle(), top(&shapes[child]));
        writeln!(
            out,
            "<path class=\"{class}\" d=\"M{x1} {y1}C{x1} {} {x2} {} {x2} {y2}\"/>",
            y1 + 20,
            y2.saturating_sub(20)
        )?;
    }
    for shape in &shapes {
        let (x, y, id) =
            (shape.middle(), top(shape), shape.id.map(|id| format!(" data-id=\"{id}\"")).unwrap_or_default());
        write!(
            out,
            "<g class=\"{}\"{id}><rect x=\"{}\" y=\"{y}\" width=\"{}\" height=\"{HEIGHT}\" rx=\"6\"/>",
            shape.style,
            x - shape.width() / 2,
            shape.width()
        )?;
        writeln!(
            out,
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"middle\">{}</text></g>",
            y + 17,
            escape::xml(&shape.label)
        )?;
    }
    writeln!(out, "</svg>")
}
