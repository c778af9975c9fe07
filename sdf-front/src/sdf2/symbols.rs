//! Reads SDF2's symbols, character classes and lookaheads.

use spinney_tables::CharClass;

use super::{Pair, Reader, Result, Rule, all};
use crate::ast::{Level, Operator, Symbol, Term};
use crate::diagnostic::{Diagnostic, Kind};
use crate::escape::{Range, is_unicode, widen};
use crate::nesting::{DEEPEST, too_deep};

/// The most that `A 2+` may ask for, the most sequences of one restriction, and the longest one.
const MOST: usize = 1000;

impl Reader {
    pub(super) fn symbols(&self, pair: Pair<'_>) -> Result<Vec<Symbol>> {
        all(pair, Rule::symbol).map(|symbol| self.symbol(symbol)).collect()
    }

    pub(super) fn terms(&self, pair: Pair<'_>) -> Result<Vec<Term>> {
        Ok(self.symbols(pair)?.into_iter().map(|symbol| symbol.term).collect())
    }

    pub(super) fn symbol(&self, pair: Pair<'_>) -> Result<Symbol> {
        let span = self.span(&pair);
        let first = pair.clone().into_inner().next().filter(|first| first.as_rule() == Rule::label);
        let label = first.map(|label| self.first_name(label)).transpose()?;
        let sides = all(pair, Rule::product).map(|product| self.product(product)).collect::<Result<_>>()?;
        Ok(Symbol { term: Term::joined(Operator::Alternative, sides), label, span })
    }

    /// `A # B # C` is `<A, B, C>`.
    fn product(&self, pair: Pair<'_>) -> Result<Term> {
        let members = all(pair, Rule::operand).map(|operand| self.operand(operand)).collect::<Result<_>>()?;
        Ok(Term::joined(Operator::Tuple, members))
    }

    fn operand(&self, pair: Pair<'_>) -> Result<Term> {
        let mut parts = pair.into_inner();
        let primary = parts.next().expect("the pest grammar starts an operand with a primary");
        let (span, mut term) = (self.span(&primary), self.primary(primary)?);
        let mut depth = term.depth();
        for postfix in parts.take(DEEPEST) {
            let operator =
                if postfix.as_rule() == Rule::optional { Operator::Optional } else { self.repeat(&postfix)? };
            (term, depth) = (Term::Compound(operator, vec![term]), depth + 1);
        }
        if depth > DEEPEST { Err(too_deep(span)) } else { Ok(term) }
    }

    fn repeat(&self, pair: &Pair<'_>) -> Result<Operator> {
        match pair.as_str() {
            "*" => Ok(Operator::List(0)),
            "+" => Ok(Operator::List(1)),
            text => match text.trim_end_matches('+').parse() {
                Ok(least) if least as usize <= MOST => Ok(Operator::List(least)),
                _ => Err(self.too_many(pair, "a list cannot ask for more than 1000 items")),
            },
        }
    }

    fn too_many(&self, pair: &Pair<'_>, message: &str) -> Diagnostic {
        Diagnostic::error(Kind::Limit, message).label(self.span(pair), "").help("split it into smaller ones")
    }

    fn primary(&self, pair: Pair<'_>) -> Result<Term> {
        let find = |rule| all(pair.clone(), rule).next();
        let mut terms = self.terms(pair.clone())?;
        Ok(match pair.as_rule() {
            Rule::literal => Term::Literal(self.literal(&pair)?),
            Rule::caseless => Term::CaseInsensitive(self.literal(&pair)?),
            Rule::word => Term::Word(pair.as_str().to_owned()),
            Rule::start if pair.as_str() == "<START>" => Term::Start,
            // `<Start>` is a whole file with its end, which only normalised grammars name. No parse starts there.
            Rule::start => Term::Sort(pair.as_str().to_owned()),
            Rule::class => Term::Class(self.class(None, pair)?),
            Rule::applied => match find(Rule::sort).map_or("", |sort| sort.as_str()) {
                "LAYOUT" if terms.is_empty() => Term::Layout,
                name if terms.is_empty() => Term::Sort(name.to_owned()),
                name => Term::Applied(name.to_owned(), terms),
            },
            Rule::separated => {
                Term::Compound(find(Rule::repeat).map_or(Ok(Operator::List(0)), |r| self.repeat(&r))?, terms)
            }
            Rule::angled => match find(Rule::suffix).map(|suffix| suffix.as_str()) {
                Some("-CF") => Term::Leveled(Level::ContextFree, terms.remove(0).into()),
                Some("-LEX") => Term::Leveled(Level::Lexical, terms.remove(0).into()),
                Some(_) => Term::Leveled(Level::Variable, terms.remove(0).into()),
                None => Term::Compound(Operator::Tuple, terms),
            },
            Rule::lifted => {
                let token = |token: Pair<'_>| match token.as_str() {
                    name if name.starts_with(char::is_uppercase) => Term::Sort(name.to_owned()),
                    other => Term::Word(other.to_owned()),
                };
                Term::Compound(Operator::Lifted, pair.into_inner().map(token).collect())
            }
            _ if find(Rule::class_operator).is_some() => match &terms[..] {
                [Term::Class(first)] => Term::Class(self.class(Some(first.clone()), pair)?),
                _ => {
                    let error = Diagnostic::error(
                        Kind::Syntax,
                        "only character classes can be combined with `/`, `/\\` and `\\/`",
                    );
                    return Err(error
                        .label(self.span(&pair), "")
                        .help("use `|` for a choice, and a `{reject}` production for a difference"));
                }
            },
            _ if find(Rule::DOUBLE_ARROW).is_some() => Term::Compound(Operator::Function, terms),
            _ if find(Rule::ARROW).is_some() => Term::Compound(Operator::Strategy, terms),
            _ => Term::joined(Operator::Sequence, terms),
        })
    }

    /// Evaluates the operators among a pair's children. `first` is the first operand, if it is not among them.
    fn class(&self, first: Option<CharClass>, pair: Pair<'_>) -> Result<CharClass> {
        let mut operands: Vec<(&str, CharClass)> = first.into_iter().map(|first| ("", first)).collect();
        let (mut operator, mut complement) = ("", false);
        for part in pair.clone().into_inner() {
            let class = match part.as_rule() {
                Rule::simple_class => self.simple_class(part)?,
                Rule::inner_class => self.class(None, part)?,
                rule => {
                    complement ^= rule == Rule::complement;
                    operator = if rule == Rule::class_operator { part.as_str() } else { operator };
                    continue;
                }
            };
            operands.push((operator, if std::mem::take(&mut complement) { class.complement() } else { class }));
        }
        let union = |a: &CharClass, b: &CharClass| {
            let is_bytes = |class: &CharClass| class.ranges().last().is_none_or(|range| range.1 <= 255);
            let has_unicode = || {
                let mut parts = pair.clone().into_inner().flatten();
                parts.any(|part| part.as_rule() == Rule::character && is_unicode(part.as_str()))
            };
            let plain = a.union(b);
            let widened = widen(plain.clone());
            if plain != widened && is_bytes(a) && is_bytes(b) && !has_unicode() { widened } else { plain }
        };
        type Combine<'a> = &'a dyn Fn(&CharClass, &CharClass) -> CharClass;
        let by_precedence: [(&str, Combine<'_>); 3] =
            [("/", &CharClass::difference), ("/\\", &CharClass::intersection), ("\\/", &union)];
        for (name, combine) in by_precedence {
            operands.dedup_by(|right, left| {
                if right.0 == name {
                    left.1 = combine(&left.1, &right.1);
                }
                right.0 == name
            });
        }
        Ok(operands.pop().unwrap_or_default().1)
    }

    fn simple_class(&self, pair: Pair<'_>) -> Result<CharClass> {
        let class = self.escapes.class(all(pair.clone(), Rule::range).map(|range| Range::of(self.file, range)))?;
        // Elsewhere a space may only set ranges apart. Among tabs and line ends, it was meant to be one of them.
        if pair.as_str().contains(' ') && class.difference(&CharClass::new([(9, 13)])).is_empty() {
            let warning = Diagnostic::warning(Kind::IgnoredSpace, "this class does not hold a space");
            let warning = warning.label(self.span(&pair), "SDF2 skips white space in a class");
            self.escapes.report(warning.help("for a space write `\\ `; else leave it out"));
        }
        Ok(class)
    }

    /// Every sequence of classes that a lookahead expression stands for.
    pub(super) fn lookaheads(&self, pair: Pair<'_>) -> Result<Vec<Vec<CharClass>>> {
        let is_sequence = match pair.as_rule() {
            Rule::class => return Ok(vec![vec![self.class(None, pair)?]]),
            rule => rule == Rule::lookahead,
        };
        let mut sequences = if is_sequence { vec![Vec::new()] } else { Vec::new() };
        for part in
            pair.clone().into_inner().filter(|part| !matches!(part.as_rule(), Rule::CLOSE_ROUND | Rule::CLOSE_SQUARE))
        {
            let more = self.lookaheads(part)?;
            if is_sequence {
                let joined =
                    sequences.iter().flat_map(|front| more.iter().map(move |back| [&front[..], back].concat()));
                sequences = joined.take(MOST + 1).collect();
            } else {
                sequences.extend(more);
            }
            if sequences.len() > MOST || sequences.iter().any(|sequence| sequence.len() > MOST) {
                return Err(
                    self.too_many(&pair, "a restriction cannot have more than 1000 sequences, or one longer than that")
                );
            }
        }
        Ok(sequences)
    }
}
