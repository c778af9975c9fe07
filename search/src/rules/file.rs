//! Reads a file of rules. Every key is used or refused, and every fault has its place in the file.

use std::ops::Range;

use spinney::Position;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::examples::Example;
use super::{Rule, holes_in};
use crate::error::PatternError;
use crate::language::Language;
use crate::pattern::Pattern;

type Result<T> = std::result::Result<T, PatternError>;
type Value<'a> = Spanned<DeValue<'a>>;
type Test = fn(Pattern, &str, &str) -> Result<Pattern>;
type Relation = fn(Pattern, Pattern) -> Result<Pattern>;

const TESTS: [(&str, Test); 2] = [("where", Pattern::matching), ("where-not", Pattern::not_matching)];
const RELATIONS: [(&str, Relation); 4] = [
    ("inside", Pattern::inside),
    ("not-inside", Pattern::not_inside),
    ("contains", Pattern::containing),
    ("not-contains", Pattern::not_containing),
];
const RULE_KEYS: [&str; 13] = [
    "name",
    "pattern",
    "message",
    "severity",
    "replacement",
    "sort",
    "where",
    "where-not",
    "inside",
    "not-inside",
    "contains",
    "not-contains",
    "example",
];

struct Reader<'a> {
    language: &'a Language,
    text: &'a str,
}

pub(super) fn read(language: &Language, text: &str) -> Result<Vec<Rule>> {
    let reader = Reader { language, text };
    let document =
        DeTable::parse(text).map_err(|error| reader.error(error.span().unwrap_or_default(), error.message()))?;
    let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
    let mut rules: Vec<Rule> = Vec::new();
    for value in each(reader.table(&document, &["rule"])?.get("rule")) {
        let rule = reader.rule(value)?;
        if rules.iter().any(|earlier| earlier.name == rule.name) {
            return Err(reader.error(value.span(), format!("an earlier rule has the name `{}` too", rule.name)));
        }
        rules.push(rule);
    }
    if rules.is_empty() {
        return Err(reader.error(0..0, "there is no rule").help("each starts with a line `[[rule]]`"));
    }
    Ok(rules)
}

fn message(pattern: &Pattern, text: &str) -> Result<String> {
    match holes_in(text).find(|(name, _)| pattern.name(name).is_none()) {
        Some((_, span)) => Err(pattern.lacks(&text[span.clone()], |message| PatternError::new(text, span, message))),
        None => Ok(text.trim().to_owned()),
    }
}

/// The members of an array, or else the one value.
fn each<'a, 'b>(value: Option<&'a Value<'b>>) -> &'a [Value<'b>] {
    match value.map(|value| (value, value.get_ref())) {
        Some((_, DeValue::Array(all))) => all,
        Some((one, _)) => std::slice::from_ref(one),
        None => &[],
    }
}

impl Reader<'_> {
    fn rule(&self, value: &Value<'_>) -> Result<Rule> {
        let table = self.table(value, &RULE_KEYS)?;
        let needed = |key| table.get(key).ok_or_else(|| self.error(value.span(), format!("this rule has no `{key}`")));
        let pattern = self.with_conditions(self.pattern(needed("pattern")?)?, table)?;
        let rewrite = table.get("replacement").map(|own| self.with_text(own, |text| pattern.replace_with(text)));
        let is_error = match table.get("severity").map(|own| (own.get_ref().as_str(), own.span())) {
            None | Some((Some("warning"), _)) => false,
            Some((Some("error"), _)) => true,
            Some((_, span)) => return Err(self.error(span, "the severity is \"warning\" or \"error\"")),
        };
        let examples = each(table.get("example")).iter().map(|own| self.example(own, rewrite.is_some()));
        let examples = examples.collect::<Result<_>>()?;
        Ok(Rule {
            name: self.line(needed("name")?)?,
            message: self.with_text(needed("message")?, |text| message(&pattern, text))?,
            is_error,
            rewrite: rewrite.transpose()?,
            pattern,
            examples,
        })
    }

    fn with_conditions(&self, mut pattern: Pattern, table: &DeTable<'_>) -> Result<Pattern> {
        if let Some(sort) = table.get("sort") {
            pattern = self.with_text(sort, |name| pattern.of_sort(name))?;
        }
        for (value, test) in TESTS.iter().filter_map(|(key, test)| Some((table.get(*key)?, test))) {
            let example = || self.error(value.span(), "this must be a table, such as `{ A = \"^get\" }`");
            for (hole, regex) in value.get_ref().as_table().ok_or_else(example)? {
                let place = hole.span().start..regex.span().end.max(hole.span().end);
                pattern =
                    test(pattern, hole.get_ref(), self.string(regex)?).map_err(|own| own.within(self.text, place))?;
            }
        }
        for (key, relate) in RELATIONS {
            for other in each(table.get(key)) {
                pattern = relate(pattern, self.pattern(other)?)?;
            }
        }
        Ok(pattern)
    }

    fn example(&self, value: &Value<'_>, has_replacement: bool) -> Result<Example> {
        let table = self.table(value, &["text", "matches", "becomes"])?;
        let text = table.get("text").ok_or_else(|| self.error(value.span(), "this example has no `text`"))?;
        let count = |own: &Value<'_>| {
            let number =
                own.get_ref().as_integer().and_then(|own| usize::from_str_radix(own.as_str(), own.radix()).ok());
            number.ok_or_else(|| self.error(own.span(), "this must be the number of matches"))
        };
        let becomes = |own: &Value<'_>| match has_replacement {
            true => self.string(own).map(str::to_owned),
            false => Err(self.error(own.span(), "the rule has no `replacement`")),
        };
        Ok(Example {
            line: Position::of(self.text, text.span().start).line(),
            text: self.string(text)?.to_owned(),
            matches: table.get("matches").map(count).transpose()?,
            becomes: table.get("becomes").map(becomes).transpose()?,
        })
    }

    fn pattern(&self, value: &Value<'_>) -> Result<Pattern> {
        self.with_text(value, |text| self.language.pattern(text))
    }

    /// Reads a string, and places the faults that are found in it.
    fn with_text<T>(&self, value: &Value<'_>, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        read(self.string(value)?).map_err(|error| error.within(self.text, value.span()))
    }

    fn table<'a, 'b>(&self, value: &'a Value<'b>, keys: &[&str]) -> Result<&'a DeTable<'b>> {
        let table = value.get_ref().as_table().ok_or_else(|| self.error(value.span(), "this must be a table"))?;
        match table.keys().find(|key| !keys.contains(&key.get_ref().as_ref())) {
            Some(key) => {
                let error = self.error(key.span(), format!("there is no key `{}` here", key.get_ref().escape_debug()));
                Err(error.help(format!("the keys are `{}`", keys.join("`, `"))))
            }
            None => Ok(table),
        }
    }

    fn string<'a>(&self, value: &'a Value<'_>) -> Result<&'a str> {
        value.get_ref().as_str().ok_or_else(|| self.error(value.span(), "this must be a string"))
    }

    fn line(&self, value: &Value<'_>) -> Result<String> {
        let text = self.string(value)?;
        if text.is_empty() || text.contains(char::is_control) {
            return Err(self.error(value.span(), "this must be one line that is not empty"));
        }
        Ok(text.to_owned())
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> PatternError {
        PatternError::new(self.text, span, message)
    }
}
