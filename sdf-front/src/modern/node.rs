//! Parses either dialect with pest, into one kind of tree.

use spinney_tables::Notation;

use crate::diagnostic::Diagnostic;
use crate::escape::Written;
use crate::nesting::too_deep;
pub(super) use crate::peg::Rule;
use crate::peg::{Grammar, Pair, SDF2, SDF3};
use crate::source::{FileId, Span};
use crate::syntax_error::{blame_template, offset, syntax_error};

/// A match of a rule.
pub(super) struct Node<'text> {
    pub rule: Rule,
    pub text: &'text str,
    /// Without the white space and comments at its end.
    pub span: Span,
    pub children: Vec<Node<'text>>,
}

impl<'text> Node<'text> {
    /// The children that are of one rule.
    pub fn all(&self, rule: Rule) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.rule == rule)
    }

    pub fn first(&self, rule: Rule) -> Option<&Self> {
        self.all(rule).next()
    }

    /// The first that passes a test, of it and the nodes anywhere below it.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) { Some(self) } else { self.children.iter().find_map(|child| child.find(test)) }
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        self.find(test).is_some()
    }

    pub fn written(&self) -> Written<'text> {
        Written::new(self.text, Span { end: self.span.start + self.text.len(), ..self.span })
    }

    pub fn new(file: FileId, pair: Pair<'text>) -> Self {
        let mut node =
            Self { rule: pair.as_rule(), text: pair.as_str(), span: Span::of(file, &pair), children: Vec::new() };
        node.children = pair.into_inner().map(|child| Self::new(file, child)).collect();
        // A rule that ends in an optional part has passed the comments after it, so its last child says where it ends.
        if let Some(last) = node.children.last()
            && !matches!(node.rule, Rule::attribute | Rule::lifted | Rule::doubled | Rule::lenient_squares)
        {
            node.span.end = last.span.end;
        }
        node
    }
}

pub(super) fn grammar(notation: Notation) -> &'static Grammar {
    match notation {
        Notation::Sdf3 => &SDF3,
        _ => &SDF2,
    }
}

/// The tokens of `` `…` ``.
pub(super) fn parse_lifted(lifted: &str) -> Option<Vec<&str>> {
    let pairs = SDF2.parse(Rule::lifted, lifted).ok()?;
    Some(pairs.flat_map(Pair::into_inner).map(|token| token.as_str()).collect())
}

/// The modules of a file.
pub(super) fn parse(file: FileId, text: &str, notation: Notation) -> Result<Vec<Node<'_>>, Diagnostic> {
    let pairs = grammar(notation).parse(Rule::file, text).map_err(|error| {
        let slip = syntax_error(file, text, notation, &error, describe);
        match (&error.variant, slip.span()) {
            (pest::error::ErrorVariant::ParsingError { negatives, .. }, Some(span))
                if negatives.contains(&Rule::TOO_DEEP) =>
            {
                too_deep(span)
            }
            (_, Some(span)) if notation == Notation::Sdf3 => match broken_template(text, offset(&error)) {
                Some(start) => blame_template(slip, text, Span { start, end: start + 1, ..span }),
                None => slip,
            },
            _ => slip,
        }
    })?;
    Ok(pairs.map(|pair| Node::new(file, pair)).filter(|node| node.rule == Rule::module).collect())
}

/// The start of the template that an error lies in, or that a stray bracket has closed just before it.
fn broken_template(text: &str, error: usize) -> Option<usize> {
    /// Each is parsed up to the error at most, so this bounds the time.
    const MOST_TRIED: usize = 50;
    let after_equals = text[..error].rmatch_indices('=').map(|(at, _)| text.len() - text[at + 1..].trim_start().len());
    let is_broken = |&start: &usize| {
        let (rule, open, close) = match text[start..].chars().next() {
            Some('<') => (Rule::angles, '<', '>'),
            _ => (Rule::squares, '[', ']'),
        };
        match SDF3.parse(rule, &text[start..]) {
            Err(own) => start + offset(&own) == error,
            Ok(template) => {
                let end = start + template.as_str().len();
                let line = text[end..].lines().next().unwrap_or("");
                (end..=end + line.len()).contains(&error) && line.matches(close).count() > line.matches(open).count()
            }
        }
    };
    let starts = after_equals.filter(|&start| start < error && text[start..].starts_with(['<', '[']));
    starts.take(MOST_TRIED).find(is_broken)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::module | Rule::MODULE => "`module`",
        Rule::exports | Rule::EXPORTS => "`exports`",
        Rule::module_name | Rule::import => "a module name",
        Rule::leveled | Rule::sorts | Rule::level | Rule::templates => "a section",
        Rule::syntax | Rule::SYNTAX => "`syntax`",
        Rule::priorities => "`priorities`",
        Rule::restrictions => "`restrictions`",
        Rule::starts => "`start-symbols`",
        Rule::production | Rule::head | Rule::templated | Rule::defined | Rule::group | Rule::priority => {
            "a production"
        }
        Rule::symbol | Rule::product | Rule::operand | Rule::placeholder => "a symbol",
        Rule::attribute | Rule::spacing | Rule::veto | Rule::layout => "an attribute",
        Rule::range | Rule::character => "a character",
        Rule::simple_class | Rule::lookaheads | Rule::lookahead => "a character class",
        Rule::hint | Rule::hint_name => "an option of a placeholder",
        Rule::habit | Rule::habit_name => "an option",
        Rule::habit_value => "a word or a number",
        Rule::any_of | Rule::all_of | Rule::negated | Rule::declared => "a layout constraint",
        Rule::sum | Rule::multiple | Rule::measure => "a number, or a measure such as `0.first.col`",
        Rule::comparison => "a comparison",
        Rule::tree => "a position, a label or a literal",
        Rule::corner => "`first`, `last`, `left` or `right`",
        Rule::axis => "`line` or `col`",
        Rule::lexing => "`options`",
        Rule::titles => "`names`",
        Rule::longest_match | Rule::LONGEST_MATCH => "`longest-match`",
        Rule::EXCEPT => "`except`",
        Rule::line_ends | Rule::LINE_END => "`line-end`",
        Rule::COLON => "`:`",
        Rule::AFTER => "`after`",
        Rule::title => "a symbol",
        Rule::KEYWORD => "`keyword`",
        Rule::EQUALS => "`=`",
        Rule::CLOSE_TEMPLATE_ANGLE | Rule::CLOSE_TEMPLATE_SQUARE => "the end of the template",
        Rule::ARROW => "`->`",
        Rule::DOUBLE_ARROW => "`=>`",
        Rule::NOT_FOLLOWED => "`-/-`",
        Rule::CLOSE_ROUND => "`)`",
        Rule::CLOSE_SQUARE => "`]`",
        Rule::CLOSE_BRACE => "`}`",
        Rule::CLOSE_ANGLE => "`>`",
        _ => return None,
    })
}
