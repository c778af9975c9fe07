//! What Unicode's tables say of characters. Only the generator has them: a parser gets plain ranges.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use spinney_tables::CharClass;

/// A class of up to so many ranges is shown as those.
const FEW_RANGES: usize = 16;

/// The properties that a large class may be shown by.
static COMMON: LazyLock<Vec<(&str, CharClass)>> = LazyLock::new(|| {
    let names = "L Lu Ll M Mn N Nd Nl P S XID_Start XID_Continue ID_Start ID_Continue Alphabetic Uppercase Lowercase";
    names.split(' ').filter_map(|name| Some((name, property(name)?))).collect()
});

fn ranges(class: &ClassUnicode) -> CharClass {
    CharClass::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}

/// The characters of `\p{name}`.
pub(crate) fn property(name: &str) -> Option<CharClass> {
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(ranges(class)),
        HirKind::Literal(only) => Some(CharClass::of(std::str::from_utf8(&only.0).ok()?.chars())),
        _ => None,
    }
}

/// A character in all its cases, by simple case folding. An ASCII letter stays in ASCII: `k` is no Kelvin sign.
pub fn cases(character: char) -> CharClass {
    if character.is_ascii() {
        return CharClass::of([character.to_ascii_lowercase(), character.to_ascii_uppercase()]);
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    ranges(&class)
}

/// SDF that reads back as the class. `\p{L}` has hundreds of ranges, which no message should spell out.
pub fn show(class: &CharClass) -> String {
    let plain = class.to_string();
    if class.ranges().len() <= FEW_RANGES || class.contains(CharClass::END) {
        return plain;
    }
    let complement = by_properties(&class.complement()).map(|text| format!("~{text}"));
    let shortest = by_properties(class).into_iter().chain(complement).min_by_key(String::len);
    shortest.filter(|text| text.len() < plain.len() / 2).unwrap_or(plain)
}

/// Adds the property that helps most, for as long as one helps, and then lists what still differs.
fn by_properties(class: &CharClass) -> Option<String> {
    let misfit =
        |covered: &CharClass| class.difference(covered).ranges().len() + covered.difference(class).ranges().len();
    let mut covered = CharClass::default();
    let mut names = String::new();
    loop {
        let widened = COMMON.iter().map(|(name, members)| (name, covered.union(members)));
        let (name, best) = widened.min_by_key(|(_, union)| misfit(union))?;
        if misfit(&best) >= misfit(&covered) {
            break;
        }
        names += &format!("\\p{{{name}}}");
        covered = best;
    }
    let corrections = [("/", covered.difference(class)), ("\\/", class.difference(&covered))];
    let corrections = corrections.iter().filter(|(_, characters)| !characters.is_empty());
    let corrections: String = corrections.map(|(operator, characters)| format!(" {operator} {characters}")).collect();
    Some(if corrections.is_empty() { format!("[{names}]") } else { format!("([{names}]{corrections})") })
}
