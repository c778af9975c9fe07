//! Productions that spell out what a list is anyway, such as `E+ E+ -> E+`. They add no reading.

use spinney_front::ast::{Attribute, Level, Operator, Production, Term};
use spinney_tables::ProductionId;

use super::Lowering;
use super::symbols::resolve;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// `-> E*`
    Empty,
    /// `E -> E+`
    Single,
    /// `E+ -> E*`
    Chain,
    /// `E+ E* -> E+`, or `{E ","}+ "," E -> {E ","}+`
    Joined,
}

pub(super) struct ListRule<'a> {
    form: Form,
    level: Level,
    /// The item, and perhaps a separator.
    operands: &'a [Term],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Item,
    Plus,
    Star,
}

impl<'a> ListRule<'a> {
    pub fn of(section: Level, written: &'a Production) -> Option<Self> {
        let (level, Term::Compound(list @ (Operator::STAR | Operator::PLUS), operands)) =
            resolve(section, &written.result.term)
        else {
            return None;
        };
        let symbols = written.symbols.iter().map(|symbol| resolve(section, &symbol.term));
        let symbols: Vec<_> = symbols.filter(|&(_, term)| section != Level::Kernel || !term.is_layout()).collect();
        let separator = operands.get(1).map(|separator| resolve(level, separator));
        let is_separated = separator.is_none_or(|separator| {
            symbols.is_empty() || symbols.len() % 2 == 1 && symbols.iter().skip(1).step_by(2).all(|&s| s == separator)
        });
        if !is_separated || written.attributes.contains(&Attribute::Reject) {
            return None;
        }
        let part = |&symbol: &(Level, &Term)| match symbol {
            _ if symbol == resolve(level, &operands[0]) => Some(Part::Item),
            (own, Term::Compound(part @ Operator::List(count), same))
                if own == level && same == operands && count.most.is_none() =>
            {
                Some(if *part == Operator::STAR { Part::Star } else { Part::Plus })
            }
            _ => None,
        };
        let parts: Vec<Part> = symbols.iter().step_by(operands.len()).map(part).collect::<Option<_>>()?;
        let form = match parts[..] {
            // It would let `E+` be empty.
            _ if *list == Operator::PLUS && parts.iter().all(|&part| part == Part::Star) => return None,
            [] => Form::Empty,
            [Part::Item] => Form::Single,
            [Part::Plus] if *list == Operator::STAR => Form::Chain,
            _ => Form::Joined,
        };
        Some(Self { form, level, operands })
    }

    /// `E -> E+` is declared like any production of a list, where it is the same as the way in for a plain item. That
    /// gives priorities a place at which to forbid items.
    pub fn is_declared(&self) -> bool {
        self.form == Form::Single && self.level != Level::Lexical
    }
}

/// Whether a production is left out, because its list has one that says the same.
pub(super) fn is_implied(section: Level, written: &Production) -> bool {
    ListRule::of(section, written).is_some_and(|rule| !rule.is_declared())
}

impl Lowering<'_> {
    /// The list's own production that makes the same nodes as a rule.
    pub(super) fn counterpart(&mut self, rule: &ListRule<'_>) -> ProductionId {
        let operator = if matches!(rule.form, Form::Single | Form::Joined) { Operator::PLUS } else { Operator::STAR };
        let list = self.symbol(rule.level, &Term::Compound(operator, rule.operands.to_vec()));
        // `define_list` gives each list its start first, and then the production that makes it longer.
        self.grammar.syntax.symbols[list].productions[usize::from(matches!(rule.form, Form::Chain | Form::Joined))]
    }
}
