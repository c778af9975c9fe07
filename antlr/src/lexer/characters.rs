//! The characters that the elements of lexer rules match.

use std::collections::BTreeMap;

use spinney_front::foreign::{Alternative, Element, Form, Rule, Text};
use spinney_tables::CharClass;

use crate::book::Book;

/// How many rules deep a fixed text or a set is looked for.
const DEEPEST: u32 = 4;
/// A text of more characters does not count as fixed.
const LONGEST: usize = 200;

pub(crate) struct Characters<'a> {
    pub rules: BTreeMap<&'a str, &'a Rule>,
    ignores_case: bool,
}

impl<'a> Characters<'a> {
    pub fn new(book: &Book<'a>) -> Self {
        let rules = book.lexer_rules.iter().map(|&rule| (rule.name.text.as_str(), rule)).collect();
        Self { rules, ignores_case: book.ignores_case }
    }

    pub fn ignores_case(&self, rule: &Rule) -> bool {
        rule.ignores_case.unwrap_or(self.ignores_case)
    }

    pub fn of_text(&self, text: &Text, ignores_case: bool) -> Vec<CharClass> {
        text.codes.iter().map(|&code| CharClass::new(cases((code, code), ignores_case))).collect()
    }

    /// Those of an element that matches one character, and names no rule.
    pub fn of_element(&self, element: &Element, ignores_case: bool) -> Option<CharClass> {
        match &element.form {
            Form::Text(text) if text.codes.len() == 1 => self.of_text(text, ignores_case).pop(),
            Form::Set(set) => {
                let ranges = set.ranges.iter().flat_map(|&range| cases(range, ignores_case));
                Some(CharClass::new(ranges).union(&set.properties))
            }
            Form::Any => Some(CharClass::default().complement()),
            Form::Not(operand) => Some(self.of_element(operand, ignores_case)?.complement()),
            Form::Block(sides) => self.of_sides(sides, ignores_case),
            _ => None,
        }
    }

    fn of_sides(&self, sides: &[Alternative], ignores_case: bool) -> Option<CharClass> {
        sides.iter().try_fold(CharClass::default(), |all, side| match &side.elements[..] {
            [only] => Some(all.union(&self.of_element(only, ignores_case)?)),
            _ => None,
        })
    }

    /// The text of a rule that has only one, but for its case; and the characters that it may have at each place.
    pub fn spelling(&self, rule: &Rule) -> Option<(String, Vec<CharClass>)> {
        let mut letters = Vec::new();
        self.spell(&rule.alternatives, self.ignores_case(rule), DEEPEST, &mut letters)?;
        Some(letters.into_iter().unzip()).filter(|(text, _): &(String, _)| !text.is_empty())
    }

    fn spell(
        &self,
        sides: &[Alternative],
        ignores_case: bool,
        depth: u32,
        out: &mut Vec<(char, CharClass)>,
    ) -> Option<()> {
        let [only] = sides else {
            out.push(letter(self.of_sides(sides, ignores_case)?)?);
            return Some(());
        };
        for element in &only.elements {
            match &element.form {
                _ if out.len() > LONGEST => return None,
                Form::Text(text) => out.extend(text.spelling().chars().zip(self.of_text(text, ignores_case))),
                Form::Block(sides) => self.spell(sides, ignores_case, depth, out)?,
                Form::Name(name) => {
                    let rule = self.rules.get(name.as_str())?;
                    self.spell(&rule.alternatives, self.ignores_case(rule), depth.checked_sub(1)?, out)?;
                }
                _ => out.push(letter(self.of_element(element, ignores_case)?)?),
            }
        }
        Some(())
    }
}

/// The character that a class is, in one case or in both.
fn letter(class: CharClass) -> Option<(char, CharClass)> {
    let first = class.ranges().first()?.0;
    let is_letter = [false, true].iter().any(|&both| CharClass::new(cases((first, first), both)) == class);
    Some((char::from_u32(first).filter(|_| is_letter)?, class))
}

/// A range in both cases, if its ends are of one case and as far apart in the other.
fn cases((low, high): (u32, u32), ignores_case: bool) -> Vec<(u32, u32)> {
    let lower = (recased(low, char::to_lowercase), recased(high, char::to_lowercase));
    let upper = (recased(low, char::to_uppercase), recased(high, char::to_uppercase));
    let is_mixed = (lower.0 == low) != (lower.1 == high);
    let is_even = lower.1.checked_sub(lower.0).is_some_and(|length| upper.0 + length == upper.1);
    if ignores_case && lower != upper && !is_mixed && is_even { vec![lower, upper] } else { vec![(low, high)] }
}

/// A character that would become several stays as it is.
fn recased<Case: ExactSizeIterator<Item = char>>(code: u32, case: fn(char) -> Case) -> u32 {
    let other = char::from_u32(code).map(case).filter(|other| other.len() == 1);
    other.and_then(|mut other| other.next()).map_or(code, u32::from)
}
