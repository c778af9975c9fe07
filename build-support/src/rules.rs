//! A grammar put together in code. It is written out as SDF2, so it means exactly what that text would.

use std::fmt;
use std::ops::RangeInclusive;

use spinney_front::ast::{Count, Operator, Term};
use spinney_front::quote;
use spinney_tables::CharClass;

/// A scannerless grammar for [`Grammar::from_rules`](crate::Grammar::from_rules). It displays as SDF2.
///
/// ```
/// use spinney_build::{Grammar, Rule, Rules, Symbol};
///
/// let (exp, number, digit) = (Symbol::sort("Exp"), Symbol::sort("Number"), Symbol::chars(['0'..='9']));
/// let operator = |text, name| Rule::new("Exp", [exp.clone(), Symbol::literal(text), exp.clone()]).constructor(name).left();
/// let rules = Rules::new("Exp")
///     .layout([' '..=' '])
///     .rule(Rule::lexical("Number", [digit.plus()]))
///     .not_followed_by(number.clone(), ['0'..='9'])
///     .rule(Rule::new("Exp", [number]))
///     .rule(operator("*", "Mul"))
///     .rule(operator("+", "Add"))
///     .priority(&operator("*", "Mul"), &operator("+", "Add"));
/// let parser = Grammar::from_rules(&rules).parser()?;
/// assert_eq!(parser.parse("1 + 2 * 30")?.to_aterm(), r#"Add("1",Mul("2","30"))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rules {
    sections: Vec<String>,
}

/// A production for [`Rules`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    level: &'static str,
    sides: String,
    attributes: Vec<String>,
}

/// A symbol for a [`Rule`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Symbol(Term);

impl Rules {
    /// A grammar with this start symbol and no rules yet.
    pub fn new(start: &str) -> Self {
        Self { sections: vec![format!("context-free start-symbols {}", Symbol::sort(start).0)] }
    }

    /// Adds a production.
    pub fn rule(self, rule: Rule) -> Self {
        self.section(format!("{} syntax {} {{{}}}", rule.level, rule.sides, rule.attributes.join(", ")))
    }

    /// Allows any run of these characters between the symbols of context-free rules.
    pub fn layout(self, characters: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let class = Symbol::chars(characters).0;
        self.section(format!("lexical syntax {class} -> LAYOUT"))
            .section(format!("context-free restrictions LAYOUT? -/- {class}"))
    }

    /// Forbids these characters right after a lexical sort or a literal, which gives it the longest match.
    pub fn not_followed_by(self, symbol: Symbol, characters: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        self.section(format!("lexical restrictions {} -/- {}", symbol.0, Symbol::chars(characters).0))
    }

    /// Makes one rule bind tighter than another. Priorities are transitive.
    pub fn priority(self, tighter: &Rule, looser: &Rule) -> Self {
        self.section(format!("{} priorities {} > {}", tighter.level, tighter.sides, looser.sides))
    }

    fn section(mut self, text: String) -> Self {
        self.sections.push(text);
        self
    }
}

impl fmt::Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "module Main\nexports")?;
        self.sections.iter().try_for_each(|section| writeln!(f, "  {section}"))
    }
}

impl Rule {
    /// A context-free production, which allows layout between its symbols.
    pub fn new(sort: &str, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        // In parentheses, a first literal cannot be taken for the name of a function with the symbol after it.
        let symbols: String = symbols.into_iter().map(|symbol| format!("({}) ", symbol.0)).collect();
        Self { level: "context-free", sides: format!("{symbols}-> {}", Symbol::sort(sort).0), attributes: Vec::new() }
    }

    /// A lexical production, which makes a token.
    pub fn lexical(sort: &str, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        Self { level: "lexical", ..Self::new(sort, symbols) }
    }

    /// Names its nodes.
    pub fn constructor(self, name: &str) -> Self {
        self.attribute(&format!("cons({})", quote(name, '"')))
    }

    /// Makes it left-associative.
    pub fn left(self) -> Self {
        self.attribute("left")
    }

    /// Makes it right-associative.
    pub fn right(self) -> Self {
        self.attribute("right")
    }

    /// Forbids it as its own first or last child.
    pub fn non_assoc(self) -> Self {
        self.attribute("non-assoc")
    }

    /// Makes its readings win over others of the same text.
    pub fn prefer(self) -> Self {
        self.attribute("prefer")
    }

    /// Makes its readings lose to others of the same text.
    pub fn avoid(self) -> Self {
        self.attribute("avoid")
    }

    /// Removes what it matches from its sort, as for a reserved word.
    pub fn reject(self) -> Self {
        self.attribute("reject")
    }

    fn attribute(mut self, text: &str) -> Self {
        self.attributes.push(text.to_owned());
        self
    }
}

impl Symbol {
    /// A sort. Its name is a capital, then letters, digits, `_` and inner `-`; any other is an error in the grammar.
    pub fn sort(name: &str) -> Self {
        let is_valid =
            name.starts_with(char::is_uppercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-');
        // `!` is no SDF, so the name is shown in a syntax error and never read as anything else.
        Self(Term::Sort(if is_valid && !name.ends_with('-') {
            name.to_owned()
        } else {
            format!("!{}", quote(name, '"'))
        }))
    }

    /// Exactly this text.
    pub fn literal(text: &str) -> Self {
        Self(Term::Literal(text.to_owned()))
    }

    /// One character from these ranges.
    pub fn chars(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        Self(Term::Class(CharClass::new(ranges.into_iter().map(|range| (*range.start() as u32, *range.end() as u32)))))
    }

    /// This or nothing.
    pub fn optional(self) -> Self {
        Self(Term::Compound(Operator::Optional, vec![self.0]))
    }

    /// Any number of these.
    pub fn star(self) -> Self {
        Self(Term::Compound(Operator::STAR, vec![self.0]))
    }

    /// One or more of these.
    pub fn plus(self) -> Self {
        Self(Term::Compound(Operator::PLUS, vec![self.0]))
    }

    /// At least so many of these, with a separator between them.
    pub fn separated_by(self, separator: Self, at_least: u32) -> Self {
        Self(Term::Compound(Operator::List(Count::at_least(at_least)), vec![self.0, separator.0]))
    }
}
