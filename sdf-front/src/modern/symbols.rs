//! Reads symbols.

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Count, Level, Operator, Symbol, Term};
use crate::diagnostic::{Diagnostic, Kind};
use crate::nesting::{DEEPEST, too_deep};

/// The greatest count, the most sequences of one restriction, and the longest one.
pub(super) const MOST: usize = 1000;

impl ModuleReader {
    pub(super) fn symbols(&self, node: &Node<'_>) -> Result<Vec<Symbol>> {
        node.all(Rule::symbol).map(|symbol| self.symbol(symbol)).collect()
    }

    pub(super) fn terms(&self, node: &Node<'_>) -> Result<Vec<Term>> {
        Ok(self.symbols(node)?.into_iter().map(|symbol| symbol.term).collect())
    }

    pub(super) fn symbol(&self, node: &Node<'_>) -> Result<Symbol> {
        let span = node.span;
        let first = node.children.first().filter(|first| first.rule == Rule::label);
        let label = first.map(|label| self.first_name(label)).transpose()?;
        let sides = node.all(Rule::product).map(|product| self.product(product)).collect::<Result<_>>()?;
        Ok(Symbol { term: Term::joined(Operator::Alternative, sides), label, span })
    }

    /// `A # B # C` is `<A, B, C>`.
    fn product(&self, node: &Node<'_>) -> Result<Term> {
        let members = node.all(Rule::operand).map(|operand| self.operand(operand)).collect::<Result<_>>()?;
        Ok(Term::joined(Operator::Tuple, members))
    }

    pub(super) fn operand(&self, node: &Node<'_>) -> Result<Term> {
        let (primary, postfixes) =
            node.children.split_first().expect("the pest grammar starts an operand with a primary");
        let mut term = self.primary(primary)?;
        if term.depth() + postfixes.len() > DEEPEST {
            return Err(too_deep(primary.span));
        }
        for postfix in postfixes {
            term = match postfix.rule {
                Rule::optional => Term::Compound(Operator::Optional, vec![term]),
                Rule::level_suffix => leveled(postfix.text, term),
                _ => Term::Compound(self.repeat(postfix)?, vec![term]),
            };
        }
        Ok(term)
    }

    fn repeat(&self, node: &Node<'_>) -> Result<Operator> {
        let number = |digits: &str| match digits.trim().parse() {
            Ok(number) if number as usize <= MOST => Ok(number),
            _ => Err(Diagnostic::error(Kind::Limit, format!("a count cannot be more than {MOST}"))
                .label(node.span, "")
                .help("write `+` or `*`, and check the length of the list after the parse")),
        };
        let bounds = node.text.trim_matches(['{', '}']);
        let count = match (bounds, bounds.split_once(',')) {
            ("*", _) => Count::at_least(0),
            ("+", _) => Count::at_least(1),
            _ if bounds.ends_with('+') => Count::at_least(number(bounds.trim_end_matches('+'))?),
            (_, None) => Count::exactly(number(bounds)?),
            (_, Some((least, most))) if most.trim().is_empty() => Count::at_least(number(least)?),
            (_, Some((least, most))) => Count { least: number(least)?, most: Some(number(most)?) },
        };
        if count.most.is_some_and(|most| most < count.least) {
            let error = Diagnostic::error(Kind::Syntax, "no list has this many items").label(node.span, "");
            return Err(error.help("write the smaller number first"));
        }
        Ok(Operator::List(count))
    }

    fn primary(&self, node: &Node<'_>) -> Result<Term> {
        let find = |rule| node.first(rule);
        let mut terms = self.terms(node)?;
        Ok(match node.rule {
            Rule::literal => Term::Literal(self.name(node)?),
            Rule::caseless => Term::CaseInsensitive(self.name(node)?),
            Rule::word => Term::Word(node.text.to_owned()),
            Rule::start if node.text == "<START>" => Term::Start,
            // `<Start>` is a whole file with its end, which only normalised grammars name. No parse starts there.
            Rule::start => Term::Sort(node.text.to_owned()),
            Rule::ellipsis => Term::Ellipsis,
            Rule::class => Term::Class(self.class(None, node)?),
            Rule::applied => match find(Rule::sort).map_or("", |sort| sort.text) {
                "LAYOUT" if terms.is_empty() => Term::Layout,
                name if terms.is_empty() => Term::Sort(name.to_owned()),
                name => Term::Applied(name.to_owned(), terms),
            },
            Rule::separated => {
                Term::Compound(find(Rule::repeat).map_or(Ok(Operator::STAR), |r| self.repeat(r))?, terms)
            }
            Rule::angled => match find(Rule::suffix) {
                Some(suffix) => leveled(suffix.text, terms.remove(0)),
                None => Term::Compound(Operator::Tuple, terms),
            },
            Rule::lifted => {
                let token = |token: &Node<'_>| match token.text {
                    name if name.starts_with(char::is_uppercase) => Term::Sort(name.to_owned()),
                    other => Term::Word(other.to_owned()),
                };
                Term::Compound(Operator::Lifted, node.children.iter().map(token).collect())
            }
            _ if find(Rule::class_operator).is_some() => match &terms[..] {
                [Term::Class(first)] => Term::Class(self.class(Some(first.clone()), node)?),
                _ => {
                    let error = Diagnostic::error(
                        Kind::Syntax,
                        "only character classes can be combined with `/`, `/\\` and `\\/`",
                    );
                    return Err(error
                        .label(node.span, "")
                        .help("use `|` for a choice, and a `{reject}` production for a difference"));
                }
            },
            _ if find(Rule::DOUBLE_ARROW).is_some() => Term::Compound(Operator::Function, terms),
            _ if find(Rule::ARROW).is_some() => Term::Compound(Operator::Strategy, terms),
            _ => Term::joined(Operator::Sequence, terms),
        })
    }

    /// A name, which may be quoted.
    pub(super) fn name(&self, node: &Node<'_>) -> Result<String> {
        match node.rule {
            Rule::literal | Rule::caseless => self.escapes.literal(node.written()),
            _ => Ok(node.text.to_owned()),
        }
    }

    /// The name that is a node's first child.
    pub(super) fn first_name(&self, node: &Node<'_>) -> Result<String> {
        node.children.first().map_or(Ok(String::new()), |name| self.name(name))
    }
}

/// `-CF`, `-LEX` or `-VAR`.
fn leveled(suffix: &str, term: Term) -> Term {
    let level = match suffix {
        "-CF" => Level::ContextFree,
        "-LEX" => Level::Lexical,
        _ => Level::Variable,
    };
    Term::Leveled(level, term.into())
}

pub(super) fn too_many(node: &Node<'_>, message: &str) -> Diagnostic {
    Diagnostic::error(Kind::Limit, message).label(node.span, "").help("split it into smaller ones")
}
