//! Prints parts of the syntax tree, for messages and for the names of symbols.

use std::fmt;

use spinney_tables::Notation;

use super::{Level, Operator, Production, Reference, Term};
use crate::escape::quote;
use crate::unicode::show;

/// Prints SDF2.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |terms: &[Term], separator| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(separator);
        match self {
            Self::Sort(name) | Self::Word(name) | Self::Enclosure(_, name) | Self::Rule(.., name) => f.write_str(name),
            Self::Ellipsis => f.write_str("..."),
            Self::Applied(name, arguments) => write!(f, "{name}[[{}]]", join(arguments, ", ")),
            Self::Parameter(index) => write!(f, "${index}"),
            Self::Literal(text) => f.write_str(&quote(text, '"')),
            Self::CaseInsensitive(text) => f.write_str(&quote(text, '\'')),
            Self::Class(class) => f.write_str(&show(class)),
            Self::Layout => f.write_str("LAYOUT"),
            Self::Start => f.write_str("<START>"),
            Self::Leveled(Level::Lexical, inner) => write!(f, "<{inner}-LEX>"),
            Self::Leveled(Level::Variable, inner) => write!(f, "<{inner}-VAR>"),
            Self::Leveled(_, inner) => write!(f, "<{inner}-CF>"),
            Self::Compound(Operator::Sequence, members) => write!(f, "({})", join(members, " ")),
            Self::Compound(Operator::Tuple, members) => write!(f, "<{}>", join(members, ", ")),
            Self::Compound(Operator::Alternative, sides) => write!(f, "({})", join(sides, " | ")),
            Self::Compound(Operator::Optional, item) => write!(f, "{}?", join(item, "")),
            Self::Compound(Operator::Lifted, tokens) => write!(f, "`{}`", join(tokens, " ")),
            Self::Compound(Operator::Strategy, sides) => write!(f, "({})", join(sides, " -> ")),
            Self::Compound(Operator::Function, operands) => {
                let (arguments, result) = operands.split_at(operands.len().saturating_sub(1));
                write!(f, "({} => {})", join(arguments, " "), join(result, ""))
            }
            Self::Compound(Operator::List(count), operands) => {
                match &operands[..] {
                    [item] if count.least > 1 && count.most.is_none() => write!(f, "{item} ")?,
                    [item] => write!(f, "{item}")?,
                    _ => write!(f, "{{{}}}", join(operands, " "))?,
                }
                match (count.least, count.most) {
                    (0, None) => f.write_str("*"),
                    (1, None) => f.write_str("+"),
                    (least, None) => write!(f, "{least}+"),
                    (least, Some(most)) if least == most => write!(f, "{{{least}}}"),
                    (least, Some(most)) => write!(f, "{{{least},{most}}}"),
                }
            }
        }
    }
}

/// Prints SDF2, without labels or attributes.
impl fmt::Display for Production {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(Notation::Sdf2))
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.sort.term, self.constructor)
    }
}
