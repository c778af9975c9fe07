//! Finds the declaration that would settle an ambiguity.

use alloc::format;
use alloc::string::String;

use spinney_tables::{CharClass, Notation, Production, SymbolId, SymbolKind, Syntax};

use crate::forest::graph::{Graph, Prefixes, Sequence, VertexKind};

/// The first reading below a chain of injections.
pub(super) fn essence(syntax: &Syntax, graph: &Graph, sequence: &Sequence) -> Sequence {
    let mut sequence = sequence.clone();
    while let [only] = sequence.children[..]
        && let Some(inner) = graph.sequences(syntax, only, Prefixes::Unambiguous).next()
    {
        sequence = inner;
    }
    sequence
}

pub(super) fn remedy(
    syntax: &Syntax,
    graph: &Graph,
    tops: [&Sequence; 2],
    cores: &[Sequence; 2],
    text: &str,
) -> String {
    let [p, q] = cores.each_ref().map(|core| &syntax.productions[core.production]);
    if let Some(remedy) = lexical(syntax, graph, tops, syntax.notation_of(p), text) {
        return remedy;
    }
    if let Some(greedy) = greedy(syntax, graph, tops) {
        return format!("let the innermost list take all it can: {} {{longest-match}}", syntax.describe(greedy));
    }
    let first = syntax.describe(p);
    let priority = |high: &Production, low: &Production| {
        let notation = syntax.notation_of(high);
        format!("context-free priorities {} > {}", syntax.mention(high, notation), syntax.mention(low, notation))
    };
    let is_below = |outer: &Sequence, inner: &Production| {
        let readings =
            outer.children.iter().filter_map(|&child| graph.sequences(syntax, child, Prefixes::Unambiguous).next());
        readings
            .map(|reading| essence(syntax, graph, &reading))
            .any(|core| syntax.productions[core.production].origin == inner.origin)
    };
    let extends = |long: &Production, short: &Production| {
        let is_alike = |(&a, &b): (&SymbolId, &SymbolId)| syntax.symbols[a].name == syntax.symbols[b].name;
        long.symbols.len() > short.symbols.len() && long.symbols.iter().zip(&short.symbols).all(is_alike)
    };
    let nested = is_below(&cores[0], q) && is_below(&cores[1], p);
    if p.origin == q.origin && nested && p.place.is_some() {
        format!("give the production an associativity: {first} {{left}}")
    } else if nested && (extends(p, q) || extends(q, p)) {
        let (long, short) = if extends(p, q) { (p, q) } else { (q, p) };
        let declaration = if has_complete_priorities(syntax, long) {
            priority(long, short)
        } else {
            format!("{} {{prefer}}", syntax.describe(short))
        };
        format!("attach the optional part to the nearest candidate: {declaration}")
    } else if nested && p.place.is_some() && q.place.is_some() {
        format!("say which binds tighter, in this order or the other: {}", priority(p, q))
    } else {
        let [a, b] = tops.map(|top| &syntax.productions[top.production]);
        let choices = [(p, q), (q, p), (a, b), (b, a)];
        match choices.into_iter().find(|(own, other)| own.origin != other.origin && own.place.is_some()) {
            Some((own, _)) => {
                format!("choose one reading with `prefer` or `avoid`: {} {{prefer}}", syntax.describe(own))
            }
            None => format!("the children of {first} can be divided in two ways; put a literal between them"),
        }
    }
}

fn has_complete_priorities(syntax: &Syntax, production: &Production) -> bool {
    syntax.file_of(production).is_some_and(|file| file.has_complete_priorities)
}

/// Where two readings of a list differ in which items are its own: the production that ends an item with such a list.
fn greedy<'a>(syntax: &'a Syntax, graph: &Graph, tops: [&Sequence; 2]) -> Option<&'a Production> {
    let top = Some(&syntax.productions[tops[0].production]).filter(|top| top.is_list())?;
    let stem = |symbol: SymbolId| syntax.symbols[symbol].name.trim_end_matches(['*', '+']);
    let ends_in_list = |production: &&Production| {
        let last = syntax.visible(production).last().filter(|&last| syntax.symbols[last].kind == SymbolKind::List);
        production.place.is_some() && last.is_some_and(|last| stem(last) == stem(top.result))
    };
    let right_edge = |&item: &u32| {
        let first = |vertex: u32| graph.alternatives_of(vertex).first();
        core::iter::successors(first(item), move |reading| first(reading.children().next_back()?))
    };
    let inner_items = tops.into_iter().flat_map(|top| top.children.iter().rev().skip(1));
    let mut productions = inner_items.flat_map(right_edge).map(|reading| &syntax.productions[reading.production]);
    productions.find(ends_in_list).filter(|production| has_complete_priorities(syntax, production))
}

/// The remedy when two readings cut the text into different tokens.
fn lexical(syntax: &Syntax, graph: &Graph, tops: [&Sequence; 2], notation: Notation, text: &str) -> Option<String> {
    let [first, second] = tops.map(|top| graph.leaves(&top.children, 10_000));
    let (a, b) = first.iter().zip(&second).map(|(&a, &b)| (graph.vertex(a), graph.vertex(b))).find(|(a, b)| {
        let literal = |kind| matches!(kind, VertexKind::Leaf(s) if syntax.symbols[s].kind == SymbolKind::Literal);
        (a.start, a.end) != (b.start, b.end) || literal(a.kind) != literal(b.kind)
    })?;
    let (VertexKind::Leaf(a_symbol), VertexKind::Leaf(b_symbol)) = (a.kind, b.kind) else { return None };
    let (a_symbol, b_symbol) = (&syntax.symbols[a_symbol], &syntax.symbols[b_symbol]);
    if a.start != b.start {
        let early = if a.start < b.start { a_symbol } else { b_symbol };
        let class = class_of(text.get(a.start.min(b.start) as usize..)?.chars().next()?);
        return Some(format!("keep layout out of {}: context-free restrictions LAYOUT? -/- {class}", early.name));
    }
    if a.end == b.end {
        let (literal, sort) =
            if a_symbol.kind == SymbolKind::Literal { (a_symbol, b_symbol) } else { (b_symbol, a_symbol) };
        let production = notation.production(&[&*literal.name], &sort.name, None);
        return Some(format!("reserve the word: lexical syntax {production} {{reject}}"));
    }
    let short = if a.end < b.end { a_symbol } else { b_symbol };
    let class = class_of(text.get(a.end.min(b.end) as usize..)?.chars().next()?);
    Some(format!("take the longest match: lexical restrictions {} -/- {class}", short.name))
}

fn class_of(c: char) -> CharClass {
    let range = [('a', 'z'), ('A', 'Z'), ('0', '9')].into_iter().find(|&(low, high)| (low..=high).contains(&c));
    let (low, high) = range.unwrap_or((c, c));
    CharClass::new([(low as u32, high as u32)])
}
