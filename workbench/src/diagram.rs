//! Directed graphs as DOT, JSON or SVG. The SVG is laid out in columns by distance from the first node.

use std::collections::VecDeque;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::escape::{self, printable, shorten};

/// The width of a character, in pixels.
pub(crate) const CHARACTER: usize = 8;
const LINE: usize = 17;
const MARGIN: usize = 36;
const MOST_LINES: usize = 24;

pub(crate) fn svg_start(width: usize, height: usize) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"spinney\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <style>{}</style>\n<rect class=\"paper\" width=\"100%\" height=\"100%\"/>\n",
        include_str!("diagram.css")
    )
}

#[derive(Default)]
pub(crate) struct Diagram {
    /// The lines of each node, and whether it is marked.
    pub nodes: Vec<(Vec<String>, bool)>,
    pub edges: Vec<(usize, usize, String)>,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

impl Diagram {
    /// Keeps the nodes within `steps` edges after `centre`, and those one edge before it. `centre` becomes the first.
    pub fn around(&self, centres: &[usize], steps: usize) -> Self {
        let distances = self.distances(centres);
        let is_before = |node| self.edges.iter().any(|edge| edge.0 == node && centres.contains(&edge.1));
        let others = (0..self.nodes.len()).filter(|node| !centres.contains(node));
        let kept: Vec<usize> = centres
            .iter()
            .copied()
            .chain(others.filter(|&node| distances[node].is_some_and(|d| d <= steps) || is_before(node)))
            .collect();
        let place = |node| kept.iter().position(|&other| other == node);
        let near = self
            .edges
            .iter()
            .filter(|edge| centres.contains(&edge.1) || distances[edge.0].is_some_and(|distance| distance < steps));
        let edges = near.filter_map(|(from, to, label)| Some((place(*from)?, place(*to)?, label.clone()))).collect();
        Self { nodes: kept.iter().map(|&node| self.nodes[node].clone()).collect(), edges }
    }

    fn distances(&self, starts: &[usize]) -> Vec<Option<usize>> {
        let mut distances = vec![None; self.nodes.len()];
        self.spread(starts, &self.successors(), &mut distances);
        distances
    }

    fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.nodes.len()];
        self.edges.iter().for_each(|edge| successors[edge.0].push(edge.1));
        successors
    }

    /// Breadth first. Returns the nodes that it reached, in order.
    fn spread(&self, starts: &[usize], successors: &[Vec<usize>], distances: &mut [Option<usize>]) -> Vec<usize> {
        let (mut queue, mut order): (VecDeque<_>, _) = (starts.iter().map(|&start| (start, 0)).collect(), Vec::new());
        while let Some((node, distance)) = queue.pop_front() {
            if distances[node].is_none() {
                distances[node] = Some(distance);
                order.push(node);
                queue.extend(successors[node].iter().map(|&next| (next, distance + 1)));
            }
        }
        order
    }

    pub fn dot(&self) -> String {
        let mut out = String::from("digraph {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n");
        for (index, (lines, marked)) in self.nodes.iter().enumerate() {
            let label: String = lines.iter().map(|line| escape::dot(line) + "\\l").collect();
            out += &format!(
                "  n{index} [label=\"{label}\"{}];\n",
                if *marked { ", style=filled, fillcolor=orange" } else { "" }
            );
        }
        for (from, to, label) in &self.edges {
            out += &format!(
                "  n{from} -> n{to}{};\n",
                if label.is_empty() { String::new() } else { format!(" [label=\"{}\"]", escape::dot(label)) }
            );
        }
        out + "}\n"
    }

    pub fn json(&self) -> Value {
        let nodes: Vec<Value> = self
            .nodes
            .iter()
            .enumerate()
            .map(|(id, (lines, marked))| json!({"id": id, "lines": lines, "marked": marked}))
            .collect();
        let edges: Vec<Value> =
            self.edges.iter().map(|(from, to, label)| json!({"from": from, "to": to, "label": label})).collect();
        json!({"nodes": nodes, "edges": edges})
    }

    fn shown_lines(&self, node: usize) -> Vec<String> {
        let lines = &self.nodes[node].0;
        let more = (lines.len() > MOST_LINES).then(|| format!("… {} more", lines.len() - MOST_LINES));
        lines.iter().take(MOST_LINES).map(|line| printable(&shorten(line, 72))).chain(more).collect()
    }

    /// Breadth-first order keeps the children of one node together, and near it.
    fn arrange(&self) -> Vec<Frame> {
        let (successors, mut distances) = (self.successors(), vec![None; self.nodes.len()]);
        let mut columns: Vec<Vec<usize>> = Vec::new();
        for start in 0..self.nodes.len() {
            for node in self.spread(&[start], &successors, &mut distances) {
                let column = distances[node].unwrap_or(0);
                columns.resize(columns.len().max(column + 1), Vec::new());
                columns[column].push(node);
            }
        }
        let frame = |node| {
            let lines = self.shown_lines(node);
            Frame {
                x: 0,
                y: 0,
                width: lines.iter().map(|line| line.width()).max().unwrap_or(0) * CHARACTER + 20,
                height: lines.len() * LINE + 12,
            }
        };
        let mut frames: Vec<Frame> = (0..self.nodes.len()).map(frame).collect();
        let heights: Vec<usize> =
            columns.iter().map(|column| column.iter().map(|&node| frames[node].height + MARGIN).sum()).collect();
        // Short columns are centred, but stay on the first screen.
        let tallest = heights.iter().copied().max().unwrap_or(0).min(900);
        let label = self.edges.iter().map(|edge| edge.2.width().min(20)).max().unwrap_or(0) * CHARACTER;
        let mut x = MARGIN;
        for (column, height) in columns.iter().zip(heights) {
            let mut y = MARGIN + tallest.saturating_sub(height) / 2;
            for &node in column {
                frames[node].x = x;
                frames[node].y = y;
                y += frames[node].height + MARGIN;
            }
            x += column.iter().map(|&node| frames[node].width).max().unwrap_or(0) + 90 + label;
        }
        frames
    }

    pub fn svg(&self) -> String {
        let frames = self.arrange();
        let extent = |end: fn(&Frame) -> usize| frames.iter().map(end).max().unwrap_or(0) + 3 * MARGIN;
        let mut out = svg_start(extent(|frame| frame.x + frame.width), extent(|frame| frame.y + frame.height));
        out += "<marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"7\" markerHeight=\"7\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\"/></marker>\n";
        let mut labels = String::new();
        for (from, to, label) in &self.edges {
            let (a, b) = (frames[*from], frames[*to]);
            let (right, middle) = (|f: Frame| f.x + f.width, |f: Frame| f.y + f.height / 2);
            // A curve's ends and control points: a loop on top, forward, within a column, or backward.
            let points = match a.x.cmp(&b.x) {
                _ if from == to => [(a.x + 26, a.y), (a.x + 34, a.y - 28), (a.x + 2, a.y - 28), (a.x + 10, a.y)],
                std::cmp::Ordering::Less => {
                    [(right(a), middle(a)), (right(a) + 70, middle(a)), (b.x - 70, middle(b)), (b.x, middle(b))]
                }
                std::cmp::Ordering::Equal => [
                    (right(a), middle(a)),
                    (right(a) + 70, middle(a)),
                    (right(b) + 70, middle(b) + 6),
                    (right(b), middle(b) + 6),
                ],
                std::cmp::Ordering::Greater => [
                    (a.x, middle(a) + 8),
                    (a.x - 70, middle(a) + 8),
                    (right(b) + 70, middle(b) + 8),
                    (right(b), middle(b) + 8),
                ],
            };
            let [p, q, r, s] = points.map(|(x, y)| format!("{x} {y}"));
            let class = if b.x < a.x { "edge shared" } else { "edge" };
            out += &format!("<path class=\"{class}\" marker-end=\"url(#arrow)\" d=\"M{p}C{q} {r} {s}\"/>\n");
            // Two thirds of the way along, where the edges of one node have fanned out.
            let along = |pick: fn((usize, usize)) -> usize| {
                points.into_iter().map(pick).zip([1, 6, 12, 8]).map(|(value, weight)| value * weight).sum::<usize>()
                    / 27
            };
            if !label.is_empty() {
                let text = escape::xml(&printable(&shorten(label, 20)));
                labels += &format!(
                    "<text class=\"label\" x=\"{}\" y=\"{}\" text-anchor=\"middle\">{text}</text>\n",
                    along(|p| p.0),
                    along(|p| p.1) - 3
                );
            }
        }
        for (node, &Frame { x, y, width, height }) in frames.iter().enumerate() {
            let class = if self.nodes[node].1 { "ambiguous" } else { "sort" };
            out += &format!(
                "<g class=\"{class}\"><rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"6\"/>"
            );
            for (index, line) in self.shown_lines(node).iter().enumerate() {
                out += &format!("<text x=\"{}\" y=\"{}\">{}</text>", x + 10, y + 19 + index * LINE, escape::xml(line));
            }
            out += "</g>\n";
        }
        out + &labels + "</svg>\n"
    }
}
