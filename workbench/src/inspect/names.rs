//! What the parts of an automaton are called.

use spinney_tables::{Automaton, ClassId, IdVec, Place, Production, RuleId, Syntax, TerminalId};

pub(crate) fn terminal(syntax: &Syntax, automaton: &Automaton, id: TerminalId) -> String {
    place(syntax, automaton, Place::Terminal(id))
}

pub(crate) fn place(syntax: &Syntax, automaton: &Automaton, place: Place) -> String {
    automaton.symbol_at(place).map_or_else(|| "$end".to_owned(), |symbol| syntax.symbols[symbol].name.to_string())
}

/// Where priorities or layout split a sort, its classes are numbered.
pub(crate) fn classes(syntax: &Syntax, automaton: &Automaton) -> IdVec<ClassId, String> {
    numbered(automaton.classes.iter().map(|class| syntax.symbols[class.symbol].name.to_string()).collect()).into()
}

/// Numbers the names that occur more than once.
pub(crate) fn numbered(names: Vec<String>) -> Vec<String> {
    let mut counts = std::collections::BTreeMap::<&str, (usize, usize)>::new();
    names.iter().for_each(|name| counts.entry(name).or_default().0 += 1);
    let number = |name: &String| match counts.get_mut(name.as_str()) {
        Some((2.., seen)) => format!("{name}/{}", std::mem::replace(seen, *seen + 1) + 1),
        _ => name.clone(),
    };
    names.iter().map(number).collect()
}

/// A rule, with a dot if one is given.
pub(crate) fn item(syntax: &Syntax, automaton: &Automaton, rule: RuleId, dot: Option<u32>) -> String {
    let rule = &automaton.rules[rule];
    let mut words: Vec<String> = rule.places.iter().map(|&own| place(syntax, automaton, own)).collect();
    if let Some(dot) = dot {
        words.insert(dot as usize, "•".to_owned());
    }
    let production = rule.production.map(|production| &syntax.productions[production]);
    let sort = &syntax.symbols[automaton.classes[rule.class].symbol].name;
    let notation = production.map_or(syntax.notation(), |production| syntax.notation_of(production));
    let text = notation.production(&words, sort, production.and_then(Production::constructor));
    if production.is_some_and(|production| production.reject) { text + " {reject}" } else { text }
}

pub(crate) fn source<'a>(syntax: &'a Syntax, automaton: &Automaton, rule: RuleId) -> Option<(&'a str, u32)> {
    syntax.place(&syntax.productions[automaton.rules[rule].production?])
}

/// An item with its file and line.
pub(crate) fn cited(syntax: &Syntax, automaton: &Automaton, rule: RuleId, dot: u32) -> String {
    let source = source(syntax, automaton, rule).map(|(file, line)| format!("  ({file}:{line})"));
    item(syntax, automaton, rule, Some(dot)) + &source.unwrap_or_default()
}
