//! Reads ABNF.

use std::collections::BTreeMap;

use spinney_tables::CharClass;

use super::characters;
use super::{Alternative, Element, Form, Label, OPTIONAL, Rules, Set, Text, Word};
use crate::ast::{Alias, Count, Module, Symbol, Term};
use crate::diagnostic::{Diagnostic, Kind};
use crate::peg::{ABNF, Pair, Rule};
use crate::source::{FileId, Span};

/// The largest number in a repetition.
const MOST_REPEATS: u32 = 1000;

/// The rules that every grammar has.
const CORE: &str = r#"
ALPHA = %x61-7A / %x41-5A   BIT = %x30-31   CHAR = %x1-7F   CR = %xD   CRLF = %xD.A   CTL = %x7F / %x0-1F
DIGIT = %d48-57   DQUOTE = %d34   HEXDIG = %d48-57 / %x61-66 / %x41-46   HTAB = %x9   LF = %xA
LWSP = *([CRLF] WSP)   OCTET = %x0-FF   SP = " "   VCHAR = %d33-126   WSP = " " / %x9
"#;

#[derive(Clone, Copy)]
struct Reader {
    file: FileId,
}

pub(crate) fn read(file: FileId, text: &str) -> Result<Module, Diagnostic> {
    let mut rules = Reader { file }.rules(text)?;
    let span = rules[0].name.span;
    let mut module = Module { span, ..Module::default() };
    let alias = |(index, rule): (usize, &super::Rule)| Alias {
        meaning: Term::Rule(file, index, rule.name.text.clone()),
        name: Symbol::new(Term::Sort(sort_name(&rule.name.text)), rule.name.span),
    };
    module.exports.aliases = rules.iter().enumerate().map(alias).collect();
    for mut core in (Reader { file }).rules(CORE)? {
        core.is_fragment = true;
        forget_places(&mut core.alternatives, span);
        core.name.span = span;
        if !rules.iter().any(|own| own.name.text.eq_ignore_ascii_case(&core.name.text)) {
            rules.push(core);
        }
    }
    Ok(Module { foreign: Some(Rules { rules, ..Rules::default() }.into()), ..module })
}

/// What SDF calls a rule: `DateTime` for `date-time`, and `URIReference` for `URI-reference`.
fn sort_name(rule: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    rule.split(['-', '_']).map(capitalised).collect()
}

/// The core rules stand in no file.
fn forget_places(alternatives: &mut [Alternative], span: Span) {
    fn forget(element: &mut Element, span: Span) {
        element.span = span;
        match &mut element.form {
            Form::Repeat { item, .. } => forget(item, span),
            Form::Block(sides) => forget_places(sides, span),
            _ => {}
        }
    }
    for alternative in alternatives {
        alternative.span = span;
        alternative.elements.iter_mut().for_each(|element| forget(element, span));
    }
}

impl Reader {
    fn rules(self, text: &str) -> Result<Vec<super::Rule>, Diagnostic> {
        let parsed = ABNF.parse(Rule::file, text);
        let pairs = parsed.map_err(|error| super::refusal(self.file, text, &error, describe, help))?;
        let mut rules: Vec<super::Rule> = Vec::new();
        // For each name in lower case: its rule, and where that has its `=`.
        let mut known: BTreeMap<String, (usize, Option<Span>)> = BTreeMap::new();
        for pair in pairs.filter(|pair| pair.as_rule() == Rule::rule_spec) {
            let parts: Vec<Pair<'_>> = pair.clone().into_inner().collect();
            let name = Word { text: parts[0].as_str().to_owned(), span: Span::of(self.file, &parts[0]) };
            let (index, definition) = known.entry(name.text.to_ascii_lowercase()).or_insert_with(|| {
                rules.push(super::Rule { name: name.clone(), ..super::Rule::default() });
                (rules.len() - 1, None)
            });
            if parts[1].as_rule() == Rule::equals
                && let Some(first) = definition.replace(name.span)
            {
                return Err(Diagnostic::error(
                    Kind::DuplicateRule,
                    format!("the rule `{}` is defined twice", name.text),
                )
                .label(name.span, "")
                .label(first, "first here; the case of a name does not matter")
                .help("remove one, or write `=/` to add alternatives"));
            }
            rules[*index].alternatives.extend(self.sides(pair)?);
        }
        Ok(rules)
    }

    fn sides(self, pair: Pair<'_>) -> Result<Vec<Alternative>, Diagnostic> {
        let side = |side: Pair<'_>| {
            let elements = side.into_inner().map(|own| self.element(own)).collect::<Result<Vec<_>, _>>()?;
            let span = Span { end: elements[elements.len() - 1].span.end, ..elements[0].span };
            Ok(Alternative { elements, span, ..Alternative::default() })
        };
        pair.into_inner().filter(|own| own.as_rule() == Rule::side).map(side).collect()
    }

    fn element(self, pair: Pair<'_>) -> Result<Element, Diagnostic> {
        let parts: Vec<Pair<'_>> = pair.clone().into_inner().collect();
        let atom = self.atom(parts[parts.len() - 1].clone())?;
        let [repetition, _] = &parts[..] else { return Ok(atom) };
        let span = Span { start: pair.as_span().start(), ..atom.span };
        let count = count(repetition.as_str(), span)?;
        let repeated = if repetition.as_str().contains('#') { comma_list(atom, count) } else { atom.repeated(count) };
        Ok(Element { span, ..repeated })
    }

    fn atom(self, pair: Pair<'_>) -> Result<Element, Diagnostic> {
        let span = Span::of(self.file, &pair);
        let written = pair.as_str();
        let form = match pair.as_rule() {
            Rule::subrule => Form::Block(self.sides(pair)?),
            Rule::optional => return Ok(Element::new(Form::Block(self.sides(pair)?), span).repeated(OPTIONAL)),
            Rule::quoted => {
                let codes = written.split('"').nth(1).unwrap_or_default().chars().map(u32::from).collect();
                Form::Text(Text { codes, ignores_case: !written.to_ascii_lowercase().starts_with("%s") })
            }
            Rule::code_string => Form::Text(Text { codes: codes(written, span)?, ignores_case: false }),
            Rule::code_range => {
                let ends = codes(written, span)?;
                let (low, high) = characters::range(ends[0], ends[1], span)?;
                // A grammar that was written for bytes then reads UTF-8.
                let high = if low <= 0x80 && high >= 0xFF { CharClass::TOP } else { high };
                Form::Set(Set { ranges: vec![(low, high)], ..Set::default() })
            }
            Rule::prose => Form::Prose,
            _ => Form::Name(written.to_owned()),
        };
        Ok(Element::new(form, span))
    }
}

/// The numbers of `%x41.42` or `%d48-57`.
fn codes(written: &str, span: Span) -> Result<Vec<u32>, Diagnostic> {
    let radix = match written.as_bytes()[1].to_ascii_lowercase() {
        b'x' => 16,
        b'd' => 10,
        _ => 2,
    };
    let code = |digits: &str| {
        u32::from_str_radix(digits, radix).ok().filter(|&code| code <= CharClass::TOP).ok_or_else(|| {
            let message = format!("`{digits}` is not the code of a character in base {radix}");
            Diagnostic::error(Kind::Syntax, message).label(span, "").help("the last character is `%x10FFFF`")
        })
    };
    written[2..].split(['.', '-']).map(code).collect()
}

fn count(written: &str, span: Span) -> Result<Count, Diagnostic> {
    let number = |digits: &str| match digits.parse::<u32>() {
        _ if digits.is_empty() => Ok(None),
        Ok(number @ ..=MOST_REPEATS) => Ok(Some(number)),
        _ => Err(Diagnostic::error(Kind::Limit, format!("a repetition counts up to {MOST_REPEATS} at most"))
            .label(span, "")
            .help("leave the number out, and check the length in your program")),
    };
    let (least, most) = written.split_once(['*', '#']).unwrap_or((written, written));
    let count = Count { least: number(least)?.unwrap_or(0), most: number(most)? };
    if count.most.is_some_and(|most| most < count.least) {
        return Err(Diagnostic::error(Kind::Syntax, "the repetition has the greater number first").label(span, ""));
    }
    Ok(count)
}

/// `1#item` is `[commas] item *(commas item) [commas]`. Empty items are passed over, and do not count.
fn comma_list(item: Element, count: Count) -> Element {
    let span = item.span;
    let set = |characters: &str| {
        let ranges = characters.chars().map(|own| (own.into(), own.into())).collect();
        Element::new(Form::Set(Set { ranges, ..Set::default() }), span)
    };
    let any = Count::at_least(0);
    let commas = Element::sequence(vec![set(" \t").repeated(any), set(","), set(" \t,").repeated(any)], span);
    let commas = Element { label: Some(Label::SEPARATOR), ..commas };
    let margin = commas.clone().repeated(OPTIONAL);
    if count.most == Some(0) {
        return margin;
    }
    let later = Count { least: count.least.saturating_sub(1), most: count.most.map(|most| most - 1) };
    let more = Element::sequence(vec![commas, item.clone()], span).repeated(later);
    let items = Element::sequence(vec![item, more, margin.clone()], span);
    Element::sequence(vec![margin, if count.least == 0 { items.repeated(OPTIONAL) } else { items }], span)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::rule_spec => "a rule",
        Rule::element | Rule::side | Rule::quoted => "an element",
        Rule::equals => "`=`",
        Rule::bar => "`/`",
        Rule::close => "`)`",
        Rule::close_bracket => "`]`",
        _ => return None,
    })
}

/// `rest` is the text from the error on.
fn help(rest: &str) -> &'static str {
    match rest.chars().next() {
        Some('|') => "ABNF has `/` between alternatives",
        Some('\'') => "a string has double quotes",
        Some('"') => "close the string on its line; a quote inside one is `DQUOTE`",
        Some('%') => "a character is `%x41`, a range `%x41-5A`, and a string `%x41.42` or `%s\"AB\"`",
        Some('+' | '?') => "one or more is `1*a`, and an option is `[a]`",
        _ => "a rule is `name = alternative / alternative`, and a comment starts with `;`",
    }
}
