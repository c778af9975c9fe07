//! Parses either dialect with pest, into one kind of tree.

use pest::iterators::Pair;
use pest::{Parser, RuleType};
use spinney_tables::Notation;

use crate::diagnostic::Diagnostic;
use crate::escape::Written;
use crate::nesting::too_deep;
use crate::source::{FileId, Span};
use crate::syntax_error::{blame_template, offset, syntax_error};

pub(super) mod sdf2 {
    #[derive(pest_derive::Parser)]
    #[grammar = "modern/sdf2.pest"]
    #[grammar = "modern/shared.pest"]
    #[grammar = "escapes.pest"]
    #[cfg_attr(feature = "sketch", grammar = "modern/sketch/shared.pest", grammar = "modern/sketch/sdf2.pest")]
    pub struct Grammar;
}

pub(super) mod sdf3 {
    #[derive(pest_derive::Parser)]
    #[grammar = "modern/sdf3.pest"]
    #[grammar = "modern/shared.pest"]
    #[grammar = "escapes.pest"]
    #[cfg_attr(feature = "sketch", grammar = "modern/sketch/shared.pest", grammar = "modern/sketch/sdf3.pest")]
    pub struct Grammar;
}

/// Each pest parser has a type of its own for its rules. This makes one type of those that the reader asks for.
macro_rules! rules {
    (both { $($both:ident)* } sdf2 { $($sdf2:ident)* } sdf3 { $($sdf3:ident)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "they are named as in the pest files")]
        pub(super) enum Rule { $($both,)* $($sdf2,)* $($sdf3,)* other }

        impl From<sdf2::Rule> for Rule {
            fn from(rule: sdf2::Rule) -> Self {
                match rule { $(sdf2::Rule::$both => Self::$both,)* $(sdf2::Rule::$sdf2 => Self::$sdf2,)* _ => Self::other }
            }
        }

        impl From<sdf3::Rule> for Rule {
            fn from(rule: sdf3::Rule) -> Self {
                match rule { $(sdf3::Rule::$both => Self::$both,)* $(sdf3::Rule::$sdf3 => Self::$sdf3,)* _ => Self::other }
            }
        }
    };
}

rules! {
    both {
        module module_name imports import arguments renamings renaming
        leveled level sorts starts syntax variables aliases alias priorities restrictions
        production prefix function_name attributes attribute spacing veto atom
        symbol product label operand optional repeat applied round separated start ellipsis
        suffix sort word name literal caseless
        class inner_class complement class_operator simple_class range character
        priority group reference associativity number positions non_transitive restriction lookaheads lookahead
        MODULE SYNTAX ARROW DOUBLE_ARROW NOT_FOLLOWED CLOSE_ROUND CLOSE_SQUARE CLOSE_BRACE CLOSE_ANGLE TOO_DEEP
    }
    sdf2 { exports hiddens angled lifted EXPORTS }
    sdf3 {
        templates defined templated head level_suffix
        lenient_squares doubled special cut escaped space plain placeholder hint hint_name
        layout any_of all_of negated negation compared comparison sum multiple measure tree corner axis
        declaration declared
        options tokenize newlines keyword_restriction keyword_production
        KEYWORD EQUALS CLOSE_TEMPLATE_ANGLE CLOSE_TEMPLATE_SQUARE
    }
}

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

    pub fn new<R: RuleType + Into<Rule>>(file: FileId, pair: Pair<'text, R>) -> Self {
        let mut node = Self {
            rule: pair.as_rule().into(),
            text: pair.as_str(),
            span: Span::of(file, &pair),
            children: Vec::new(),
        };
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

/// The modules of a file.
pub(super) fn parse(file: FileId, text: &str, notation: Notation) -> Result<Vec<Node<'_>>, Diagnostic> {
    match notation {
        Notation::Sdf2 => parse_with::<sdf2::Grammar, _>(sdf2::Rule::file, file, text, notation),
        Notation::Sdf3 => parse_with::<sdf3::Grammar, _>(sdf3::Rule::file, file, text, notation),
    }
}

/// The tokens of `` `…` ``.
pub(super) fn parse_lifted(lifted: &str) -> Option<Vec<&str>> {
    let pairs = sdf2::Grammar::parse(sdf2::Rule::lifted, lifted).ok()?;
    Some(pairs.flat_map(Pair::into_inner).map(|token| token.as_str()).collect())
}

fn parse_with<P: Parser<R>, R: RuleType + Into<Rule>>(
    start: R,
    file: FileId,
    text: &str,
    notation: Notation,
) -> Result<Vec<Node<'_>>, Diagnostic> {
    let pairs = P::parse(start, text).map_err(|error| {
        let slip = syntax_error(file, text, notation, &error, |rule| describe(rule.into()));
        match (&error.variant, slip.span()) {
            (pest::error::ErrorVariant::ParsingError { negatives, .. }, Some(span))
                if negatives.iter().any(|&rule| rule.into() == Rule::TOO_DEEP) =>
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
            Some('<') => (sdf3::Rule::angles, '<', '>'),
            _ => (sdf3::Rule::squares, '[', ']'),
        };
        match sdf3::Grammar::parse(rule, &text[start..]) {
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
        Rule::any_of | Rule::all_of | Rule::negated | Rule::declared => "a layout constraint",
        Rule::sum | Rule::multiple | Rule::measure => "a number, or a measure such as `0.first.col`",
        Rule::comparison => "a comparison",
        Rule::tree => "a position, a label or a literal",
        Rule::corner => "`first`, `last`, `left` or `right`",
        Rule::axis => "`line` or `col`",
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
