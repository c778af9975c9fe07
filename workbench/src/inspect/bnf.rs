//! The normal form, in the kernel notation of the top module's dialect.

use serde_json::{Value, json};
use spinney_front::ast::Level;
use spinney_front::quote;
use spinney_normalizer::reachable;
use spinney_tables::{
    Arithmetic, Axis, Comparison, Constraint, Measure, Notation, Operation, Production, Rank, SymbolId, SymbolKind,
};

use super::{Listing, Subject};

pub(super) fn view(subject: &Subject<'_>) -> Listing {
    let (syntax, normal) = (subject.syntax, &subject.analysis.normal);
    let notation = syntax.notation();
    let used = reachable(
        syntax,
        syntax.entries[..normal.start_entries]
            .iter()
            .map(|entry| entry.symbol)
            .chain(syntax.layout.filter(|_| !notation.is_foreign())),
    );
    let (mut lines, mut productions, mut restrictions) = (
        Vec::from_iter((!notation.is_foreign()).then(|| "syntax".to_owned())),
        Vec::<Value>::new(),
        Vec::<Value>::new(),
    );
    let mut restriction_lines = vec!["restrictions".to_owned()];
    let vetoes: Vec<SymbolId> = syntax.productions.iter().filter_map(|production| production.veto).collect();
    let by_origin: std::collections::BTreeMap<_, _> =
        syntax.productions.iter().rev().map(|production| (production.origin, production)).collect();
    for (id, symbol) in syntax.symbols.pairs().filter(|&(id, _)| used[id] && subject.has(id) && !vetoes.contains(&id)) {
        // That a literal is its characters goes without saying.
        for production in syntax.productions_of(id).filter(|production| {
            !matches!(symbol.kind, SymbolKind::Literal | SymbolKind::End) || production.place.is_some()
        }) {
            let symbols: Vec<String> = production.symbols.iter().map(|&child| name(subject, child)).collect();
            lines.push(format!("  {}", line(subject, production, &symbols, &name(subject, id))));
            let attributes = attributes(subject, production, production.constructor());
            let mut forbidden = Vec::new();
            for (position, &filter) in
                production.filters.iter().enumerate().filter(|(_, filter)| !syntax.filters[**filter].is_empty())
            {
                let children: Vec<String> = syntax.filters[filter]
                    .iter()
                    .filter_map(|origin| by_origin.get(origin))
                    .map(|child| syntax.mention(child, notation))
                    .collect();
                let comment = if notation == Notation::Sdf2 { "%%" } else { "//" };
                lines.push(format!("    {comment} not at {position}: {}", children.join(", ")));
                forbidden.push(json!({"position": position, "productions": children}));
            }
            let source = syntax.place(production).map(|(file, line)| json!({"file": file, "line": line}));
            productions.push(json!({"symbols": symbols, "result": name(subject, id), "attributes": attributes, "forbidden": forbidden, "source": source}));
        }
        for sequence in &symbol.restrictions {
            let classes: Vec<String> = sequence.iter().map(ToString::to_string).collect();
            restriction_lines.push(format!("  {} -/- {}", name(subject, id), classes.join(".")));
            restrictions.push(json!({"symbol": name(subject, id), "not_followed_by": classes}));
        }
    }
    lines.extend(restriction_lines.into_iter().filter(|_| !restrictions.is_empty()));
    Listing { lines, json: json!({"productions": productions, "restrictions": restrictions}) }
}

fn name(subject: &Subject<'_>, id: SymbolId) -> String {
    let (name, source) = (&subject.syntax.symbols[id].name, &subject.analysis.normal.symbols[id]);
    let is_piece = source.level == Level::ContextFree && &**name == "LAYOUT" && !source.term.operands().is_empty();
    let name = if source.original != id {
        format!("{name}-{}", id.0)
    } else if is_piece {
        "LAYOUT-PIECE".to_owned()
    } else {
        name.to_string()
    };
    let level = match source.level {
        Level::Kernel => return name,
        Level::Lexical => "LEX",
        Level::ContextFree => "CF",
        Level::Variable => "VAR",
    };
    subject.syntax.notation().leveled(&name, level)
}

fn line(subject: &Subject<'_>, production: &Production, symbols: &[String], result: &str) -> String {
    let notation = subject.syntax.notation();
    let is_plain =
        |name: &&str| name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let fits_head = |name: &&str| notation.is_foreign() || notation == Notation::Sdf3 && is_plain(name);
    let in_head = production.constructor().filter(fits_head);
    let attributes = attributes(subject, production, production.constructor().filter(|_| in_head.is_none()));
    let braces = if attributes.is_empty() { String::new() } else { format!(" {{{}}}", attributes.join(", ")) };
    notation.production(symbols, result, in_head) + &braces
}

fn attributes(subject: &Subject<'_>, production: &Production, constructor: Option<&str>) -> Vec<String> {
    let flags = [
        (production.reject, "reject"),
        (production.rank == Rank::Prefer, "prefer"),
        (production.rank == Rank::Avoid, "avoid"),
        (production.ignores_layout, "ignore-layout"),
    ];
    let constructor = constructor.map(|name| format!("cons({})", quote(name, '"')));
    let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_owned());
    let vetoed = production.veto.into_iter().flat_map(|veto| subject.syntax.productions_of(veto));
    let vetoed = vetoed.map(|own| format!("-/- {}", name(subject, own.vetoed())));
    let constraints = production.constraints.iter().map(|constraint| format!("layout({})", infix(constraint)));
    constructor
        .into_iter()
        .chain(flags)
        .chain(vetoed)
        .chain(constraints)
        .chain(production.attributes.iter().map(ToString::to_string))
        .collect()
}

fn infix(constraint: &Constraint) -> String {
    let mut operands: Vec<String> = Vec::new();
    for (index, operation) in constraint.0.iter().enumerate() {
        let mut pop = || operands.pop().unwrap_or_default();
        let mut binary = |operator: &str| {
            let (right, left) = (pop(), pop());
            if index + 1 == constraint.0.len() {
                format!("{left} {operator} {right}")
            } else {
                format!("({left} {operator} {right})")
            }
        };
        let text = match *operation {
            Operation::Number(number) => number.to_string(),
            Operation::Measure(Measure { child, corner, axis }) => {
                let tree = child.map_or("whole".to_owned(), |child| child.to_string());
                format!("{tree}.{corner:?}.{}", if axis == Axis::Line { "line" } else { "col" }).to_lowercase()
            }
            Operation::Arithmetic(Arithmetic::Add) => binary("+"),
            Operation::Arithmetic(Arithmetic::Subtract) => binary("-"),
            Operation::Arithmetic(Arithmetic::Multiply) => binary("*"),
            Operation::Arithmetic(Arithmetic::Divide) => binary("/"),
            Operation::Compare(Comparison::Less) => binary("<"),
            Operation::Compare(Comparison::AtMost) => binary("<="),
            Operation::Compare(Comparison::Equal) => binary("=="),
            Operation::Compare(Comparison::AtLeast) => binary(">="),
            Operation::Compare(Comparison::Greater) => binary(">"),
            Operation::And => binary("&&"),
            Operation::Or => binary("||"),
            Operation::Not => format!("!{}", pop()),
        };
        operands.push(text);
    }
    operands.concat()
}
