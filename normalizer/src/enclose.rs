//! Makes one symbol, an enclosure, of each `...` and its closer.
//!
//! The closer is all that follows the `...`. If it names a label, the enclosure starts at the symbol with that label.

use spinney_front::ast::{Level, Operator, Production, Sections, Symbol, Term};
use spinney_front::{Diagnostic, Diagnostics, Kind, Span, cases};
use spinney_tables::{CharClass, CloserPart, Enclosure, Repeat};

use crate::expand_imports::each_term;

pub(crate) fn run(sections: &mut Sections, top: Span, diagnostics: &mut Diagnostics) -> Option<()> {
    let errors_before = diagnostics.len();
    let declared = sections.productions.iter_mut().map(|(level, production)| (*level, production));
    let variables = sections.variables.iter_mut().map(|(_, variable)| (Level::Lexical, variable));
    for (level, production) in declared.chain(variables) {
        diagnostics.extend(enclose(level, production).err());
    }
    let mut is_left_over = false;
    each_term(sections, &mut |term| is_left_over |= has_ellipsis(term));
    if is_left_over && diagnostics.len() == errors_before {
        diagnostics.push(misplaced(top, "in a priority, a restriction or a declaration of this grammar"));
    }
    (diagnostics.len() == errors_before).then_some(())
}

fn has_ellipsis(term: &Term) -> bool {
    term.any(&mut |part| *part == Term::Ellipsis)
}

fn misplaced(span: Span, place: &str) -> Diagnostic {
    Diagnostic::error(Kind::Syntax, "`...` can only stand among the symbols of a lexical production")
        .label(span, place)
        .help("give the token a production of its own under `lexical syntax`, with the symbols `\"/*\" ... \"*/\"`")
}

fn enclose(level: Level, production: &mut Production) -> Result<(), Diagnostic> {
    let symbols = &production.symbols;
    let Some(middle) = symbols.iter().position(|symbol| has_ellipsis(&symbol.term)) else { return Ok(()) };
    let span = symbols[middle].span;
    if level != Level::Lexical || symbols[middle].term != Term::Ellipsis {
        return Err(misplaced(span, ""));
    }
    let (before, after) = (&symbols[..middle], &symbols[middle + 1..]);
    let is_named = |label: &String| after.iter().any(|symbol| symbol.term == Term::Word(label.clone()));
    let start = before.iter().position(|symbol| symbol.label.as_ref().is_some_and(is_named)).unwrap_or(middle);
    let (tag, opener) = before[start..].split_at_checked(1).unwrap_or_default();
    let label = tag.first().and_then(|tag| tag.label.as_deref());
    let enclosure = Enclosure { tag: repeats(tag)?, opener: repeats(opener)?, closer: closer(after, label, span)? };
    let mut shown: Vec<String> = symbols[start..].iter().map(|symbol| symbol.term.to_string()).collect();
    if let Some(label) = label {
        shown[0] = format!("{label}:{}", shown[0]);
    }
    production.symbols.truncate(start);
    production.symbols.push(Symbol::new(Term::Enclosure(enclosure.into(), shown.join(" ")), span));
    Ok(())
}

fn closer(symbols: &[Symbol], label: Option<&str>, ellipsis: Span) -> Result<Vec<CloserPart>, Diagnostic> {
    let mut parts = Vec::new();
    for symbol in symbols {
        match &symbol.term {
            Term::Word(word) if Some(word.as_str()) == label => parts.push(CloserPart::Tag),
            _ => parts.extend(repeats(std::slice::from_ref(symbol))?.into_iter().map(CloserPart::Repeat)),
        }
    }
    let error = |message: &str| Diagnostic::error(Kind::Syntax, message).label(ellipsis, "");
    // Otherwise each character of a long run would start an attempt that reads the rest of the run.
    let repeats_first = |first: &Repeat| {
        parts.iter().any(|part| match part {
            CloserPart::Repeat(own) => own.most == Repeat::ENDLESS && !own.class.intersection(&first.class).is_empty(),
            CloserPart::Tag | CloserPart::SameLine => false,
        })
    };
    match parts.first() {
        None => Err(error("`...` has no closer").help("add what ends the token, as in `\"/*\" ... \"*/\"`")),
        Some(CloserPart::Repeat(first)) if first.least == 0 || repeats_first(first) => {
            Err(error("the closer of this `...` starts with something that it may leave out or repeat")
                .help("start the closer with the first character that it must have; `...` reads what is before that"))
        }
        Some(_) => Ok(parts),
    }
}

fn repeats(symbols: &[Symbol]) -> Result<Vec<Repeat>, Diagnostic> {
    let mut all = Vec::new();
    for symbol in symbols {
        all.extend(spell(&symbol.term).ok_or_else(|| {
            Diagnostic::error(Kind::Syntax, format!("`{}` cannot be part of a delimiter of `...`", symbol.term))
                .label(symbol.span, "")
                .note("a closer may name one label of its production; the limits below then hold from that label on")
                .help("use only literals and classes; a single character may have `?`, `*`, `+` or a count after it")
        })?);
    }
    Ok(all)
}

fn spell(term: &Term) -> Option<Vec<Repeat>> {
    let once = |class| Repeat { class, least: 1, most: 1 };
    let repeated = |item: &[Term], least, most| match &spell(item.first().filter(|_| item.len() == 1)?)?[..] {
        [Repeat { class, least: 1, most: 1 }] => Some(vec![Repeat { class: class.clone(), least, most }]),
        _ => None,
    };
    match term {
        Term::Class(class) => Some(vec![once(class.clone())]),
        Term::Literal(text) => Some(text.chars().map(|c| once(CharClass::of([c]))).collect()),
        Term::CaseInsensitive(text) => Some(text.chars().map(|c| once(cases(c))).collect()),
        Term::Compound(Operator::Sequence, members) => {
            Some(members.iter().map(spell).collect::<Option<Vec<_>>>()?.concat())
        }
        Term::Compound(Operator::Optional, item) => repeated(item, 0, 1),
        Term::Compound(Operator::List(count), item) => {
            repeated(item, count.least, count.most.unwrap_or(Repeat::ENDLESS))
        }
        _ => None,
    }
}
