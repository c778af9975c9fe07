//! Ambiguity errors.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

use spinney_tables::{ProductionId, SymbolKind, Syntax};

use super::excerpt::{Excerpt, Lines, Position, push_visible};
use super::words::noun;
use crate::forest::graph::{Graph, Prefixes, Sequence, VertexKind};

/// The text has more than one reading. This describes the smallest ambiguous span.
///
/// The lines that speak of the grammar are only in the alternate form, `{:#}`:
///
/// ```text
/// 1:1: this Exp is ambiguous
///  1 | 1 + 2 + 3
///    | ^^^^^^^^^
///   reading 1: [1 + 2] + 3
///     by Exp "+" Exp -> Exp (Calc.sdf:9)
///   reading 2: 1 + [2 + 3]
///     by Exp "+" Exp -> Exp (Calc.sdf:9)
///   help: `spinney check Calc.sdf FILE`, with this text in FILE, tries remedies and shows those that work
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AmbiguityError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    span: Range<usize>,
    sort: String,
    /// What the writer of the text may call that.
    noun: String,
    readings: [String; 2],
    productions: [String; 2],
    remedy: String,
    excerpt: Excerpt,
}

impl AmbiguityError {
    /// Where the span starts.
    pub fn position(&self) -> Position {
        self.0.excerpt.position
    }

    /// The byte offsets of the span.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The symbol that has several readings there.
    pub fn sort(&self) -> &str {
        &self.0.sort
    }

    /// Two readings, each as the text with brackets around its children.
    pub fn readings(&self) -> [&str; 2] {
        self.0.readings.each_ref().map(String::as_str)
    }

    /// The production of each reading, with its file and line.
    pub fn productions(&self) -> [&str; 2] {
        self.0.productions.each_ref().map(String::as_str)
    }

    /// What to do about it. A parser cannot try a remedy, so this names the command that can.
    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    pub(super) fn message(&self) -> String {
        let [first, second] = self.readings();
        format!("this {} is ambiguous\nreading 1: {first}\nreading 2: {second}", self.0.noun)
    }

    /// The position is a placeholder until [`Self::located`], which costs a pass over the text.
    pub(crate) fn new(syntax: &Syntax, graph: &Graph, id: u32, text: &str) -> Self {
        let vertex = graph.vertex(id);
        let sort = match vertex.kind {
            VertexKind::Symbol(symbol) if syntax.symbols[symbol].kind != SymbolKind::Start => {
                &syntax.symbols[symbol].name
            }
            _ => "input",
        };
        let found: Vec<Sequence> = graph.sequences(syntax, id, Prefixes::Unambiguous).take(2).collect();
        let show = |sequence, sorts| bracketed(syntax, graph, sequence, text, sorts);
        let (readings, productions, remedy) = match &found[..] {
            [first, second] => {
                let [first, second] = &parting(syntax, graph, [first.clone(), second.clone()], text);
                let cores = [first, second].map(|sequence| essence(syntax, graph, sequence));
                let mut readings = [show(&cores[0], false), show(&cores[1], false)];
                if readings[0] == readings[1] {
                    readings = [show(first, true), show(second, true)];
                }
                let same = cores[0].production == cores[1].production && first.production != second.production;
                let named = if same { [first, second] } else { cores.each_ref() };
                let productions = named.map(|sequence| cite(syntax, sequence.production));
                (readings, productions, pointer(syntax))
            }
            _ => {
                let own = found.first().map(|sequence| (show(sequence, false), sequence.production));
                let (reading, production) = own.unwrap_or_default();
                let looping = vertex.looping.unwrap_or(production);
                let remedy = format!("break the cycle through {}", syntax.describe(&syntax.productions[looping]));
                let again = format!("{reading}, inside itself any number of times");
                ([reading, again], [cite(syntax, production), cite(syntax, looping)], remedy)
            }
        };
        let noun = vertex.kind.symbol().and_then(|symbol| noun(syntax, symbol)).unwrap_or("text").into();
        let span = vertex.start as usize..vertex.end as usize;
        let excerpt = Lines::new("").excerpt(0..0);
        Self(Box::new(Details { span, sort: sort.into(), noun, readings, productions, remedy, excerpt }))
    }

    pub(crate) fn located(mut self, lines: &mut Lines<'_>) -> Self {
        self.0.excerpt = lines.excerpt(self.span());
        self
    }
}

fn pointer(syntax: &Syntax) -> String {
    let grammar = syntax.files.first().map_or("GRAMMAR", |file| &file.name);
    format!("`spinney check {grammar} FILE`, with this text in FILE, tries remedies and shows those that work")
}

/// Goes down two readings until they look different. `{ f () }` can be `{ Term }` twice, once with the last space
/// inside the `Term`, before something empty; then it is the two `Term`s that tell the readings apart.
fn parting(syntax: &Syntax, graph: &Graph, mut pair: [Sequence; 2], text: &str) -> [Sequence; 2] {
    let look = |sequence: &Sequence| (sequence.production, bracketed(syntax, graph, sequence, text, true));
    let below = |id| graph.sequences(syntax, id, Prefixes::Unambiguous).next().filter(|_| !graph.is_ambiguous(id));
    while look(&pair[0]) == look(&pair[1])
        && let Some((&left, &right)) = pair[0].children.iter().zip(&pair[1].children).find(|(a, b)| a != b)
        && let Some((left, right)) = below(left).zip(below(right))
    {
        pair = [left, right];
    }
    pair
}

/// The first reading below a chain of injections.
fn essence(syntax: &Syntax, graph: &Graph, sequence: &Sequence) -> Sequence {
    let mut sequence = sequence.clone();
    while let [only] = sequence.children[..]
        && let Some(inner) = graph.sequences(syntax, only, Prefixes::Unambiguous).next()
    {
        sequence = inner;
    }
    sequence
}

pub(crate) fn cite(syntax: &Syntax, production: ProductionId) -> String {
    let production = &syntax.productions[production];
    match syntax.place(production) {
        Some((file, line)) => format!("{} ({file}:{line})", syntax.describe(production)),
        None => syntax.describe(production),
    }
}

/// A reading's text, with brackets around its children of several tokens, or with the sort of every child.
pub(crate) fn bracketed(syntax: &Syntax, graph: &Graph, sequence: &Sequence, text: &str, sorts: bool) -> String {
    /// The most children shown, and the most characters shown at either end of one.
    const MOST: usize = 24;
    let mut out = String::new();
    let hidden = sequence.children.len().saturating_sub(MOST);
    out.push_str(if hidden > 0 { "…" } else { "" });
    for &child in &sequence.children[hidden..] {
        let vertex = graph.vertex(child);
        let symbol = vertex.kind.symbol().map(|symbol| &syntax.symbols[symbol]);
        let name = symbol.filter(|symbol| sorts && symbol.kind != SymbolKind::Literal).map(|symbol| &symbol.name);
        let own = text.get(vertex.start as usize..vertex.end as usize).unwrap_or("");
        if vertex.start == vertex.end && name.is_none() {
            continue;
        }
        let is_item =
            syntax.productions[sequence.production].is_list() && symbol.is_none_or(|s| s.kind != SymbolKind::Literal);
        let compound = graph.leaves(&[child], 2).len() > 1 || own.contains(char::is_whitespace);
        let wrapped = name.is_some() || compound || is_item;
        out.push_str(if out.is_empty() { "" } else { " " });
        out.extend(name.map(|name| &**name));
        out.push_str(if wrapped { "[" } else { "" });
        if let (Some((head, _)), Some((tail, _))) = (own.char_indices().nth(MOST), own.char_indices().nth_back(MOST))
            && head + 4 < tail
        {
            push_line(&mut out, &own[..head]);
            out.push('…');
            push_line(&mut out, &own[tail..]);
        } else if text.is_empty() && vertex.start < vertex.end {
            _ = write!(out, "{}..{}", vertex.start, vertex.end);
        } else {
            push_line(&mut out, own);
        }
        out.push_str(if wrapped { "]" } else { "" });
    }
    out
}

fn push_line(out: &mut String, text: &str) {
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\t' | ' ' if out.ends_with(' ') => {}
            '\n' | '\r' | '\t' => out.push(' '),
            c => push_visible(out, c),
        }
    }
}

impl fmt::Display for AmbiguityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { sort, noun, readings, productions, remedy, excerpt, .. } = &*self.0;
        excerpt.write_place(f)?;
        let noun = if f.alternate() { sort } else { noun };
        write!(f, ": this {noun} is ambiguous{excerpt}")?;
        for (number, (reading, production)) in (1..).zip(readings.iter().zip(productions)) {
            write!(f, "\n  reading {number}: {reading}")?;
            if f.alternate() {
                write!(f, "\n    by {production}")?;
            }
        }
        if f.alternate() { write!(f, "\n  help: {remedy}") } else { Ok(()) }
    }
}

impl core::error::Error for AmbiguityError {}
