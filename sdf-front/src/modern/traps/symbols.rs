//! Traps in symbols and their operators.

use spinney_tables::Notation;

use super::{Node, Rule, Traps, primary_of};
use crate::source::Span;

impl Traps<'_> {
    /// `A*?` and `A++`: elsewhere a lazy and a possessive repetition.
    pub(super) fn check_postfixes(&mut self, operand: &Node<'_>) {
        let is_postfix = |node: &Node<'_>| matches!(node.rule, Rule::optional | Rule::repeat);
        let is_stacked = |pair: &&[Node<'_>]| pair.iter().all(is_postfix) && pair[0].span.end == pair[1].span.start;
        let Some([first, second]) = operand.children.windows(2).find(is_stacked) else { return };
        let span = Span { end: second.span.end, ..first.span };
        let (outer, help) = match second.rule {
            Rule::optional => (
                "an option",
                "no repetition is lazy: for the text up to a closer write `\"/*\" ... \"*/\"`; else write one operator",
            ),
            _ if second.text.starts_with('{') => return,
            _ => (
                "a list",
                "no repetition is possessive: for the longest match add a restriction; else write one operator",
            ),
        };
        let inner = if first.rule == Rule::optional { "an option" } else { "a list" };
        self.warn(span, format!("`{}` is read as {outer} of {inner}", self.text_at(span)), help);
    }

    /// `E "+" E # Add`: in ANTLR the name of an alternative. SDF3 never had this tuple of early SDF2.
    pub(super) fn check_tuple(&mut self, product: &Node<'_>) {
        if self.notation == Notation::Sdf3 && product.all(Rule::operand).count() > 1 {
            let help = "name a production with `Sort.Name =`, and start a comment with `//`; a tuple is `\"<\" A \",\" B \">\"`";
            self.warn(product.span, "`#` is read as a tuple, whose text is in angle brackets", help);
        }
    }

    /// `{"," Item}*`: in EBNF a repeated sequence.
    pub(super) fn check_separator(&mut self, list: &Node<'_>) {
        let mut primaries = list.all(Rule::symbol).map(primary_of);
        if let (Some(Some(item)), Some(Some(separator))) = (primaries.next(), primaries.next())
            && matches!(item.rule, Rule::literal | Rule::caseless)
            && separator.rule == Rule::applied
            && item.text.len() > 2
            && !item.text.contains(char::is_alphanumeric)
        {
            let message =
                format!("this is a list of {} with `{}` between them", item.text, self.text_at(separator.span));
            self.warn(
                list.span,
                message,
                "the separator comes second, as in `{Item \",\"}*`; a sequence is `(\",\" Item)*`",
            );
        }
    }

    pub(super) fn check_sequence(&mut self, sequence: &[&Node<'_>]) {
        // `"a" ~ [b]`: pest's sequence.
        for symbol in sequence.iter().skip(1) {
            let text = self.text_at(symbol.span);
            if text.starts_with("~ ") && self.text[..symbol.span.start].ends_with(' ') {
                let help =
                    "symbols follow each other without an operator; for a complement, leave out the space: `~[a]`";
                self.warn(symbol.span, "`~` is read as the complement of this class", help);
            }
        }
        // `"a"..."z"`: a range.
        let character = |symbol: &Node<'_>| match primary_of(symbol)?.text.as_bytes() {
            &[b'"' | b'\'', only, _] if only.is_ascii_alphanumeric() => Some(only),
            _ => None,
        };
        for triple in sequence.windows(3) {
            let ascends = character(triple[0]).zip(character(triple[2])).is_some_and(|(low, high)| low < high);
            if ascends && self.text_at(triple[1].span) == "..." {
                let span = Span { end: triple[2].span.end, ..triple[0].span };
                self.warn(span, "`...` is read as any text between these two", "write a range as a class: `[a-z]`");
            }
        }
    }

    pub(super) fn check_literal(&mut self, literal: &Node<'_>) {
        let bytes = literal.text.as_bytes();
        let is_range = |part: &[u8]| matches!(part, b"a-z" | b"A-Z" | b"0-9" | b"1-9");
        if literal.text.starts_with("\"[") && literal.text.contains(']') && bytes.windows(3).any(is_range) {
            let help = "a literal is no regular expression: write a class without quotes, in lexical syntax";
            self.warn(literal.span, format!("{} matches just this text", literal.text), help);
        }
        // `"\033"`: in C the escape character, and here a sign that nobody would write by its number.
        let mut rest = literal.text;
        while let Some((_, escape)) = rest.split_once('\\') {
            let digits =
                escape.get(..3).filter(|digits| digits.starts_with('0') && u8::from_str_radix(digits, 8).is_ok());
            if let Some(sign) = digits.and_then(|digits| digits.parse().ok()).filter(u8::is_ascii_graphic) {
                let message = format!("`\\0{sign}` is read as a decimal number, so it is `{}`", char::from(sign));
                self.warn(
                    literal.span,
                    message,
                    "a literal has no octal escapes: write a hexadecimal one, as in `\\x1B`",
                );
            }
            rest = escape.strip_prefix('\\').unwrap_or(escape);
        }
    }

    /// `'if'`: in ANTLR just a literal. Whoever also writes `'('`, or never a double quote, takes it for that.
    pub(super) fn check_single_quotes(&mut self, module: &Node<'_>) {
        let has_letters = |node: &Node<'_>| {
            node.text.split('\\').enumerate().any(|(index, part)| {
                part.chars()
                    .skip(usize::from(index > 0))
                    .any(|character| character.is_lowercase() || character.is_uppercase())
            })
        };
        let is_needless = |node: &Node<'_>| node.rule == Rule::caseless && !has_letters(node);
        let is_plain = |node: &Node<'_>| matches!(node.rule, Rule::literal | Rule::templated);
        let has_literals =
            module.find(&|node| node.rule == Rule::symbol && node.any(&is_plain) || node.rule == Rule::templated);
        let is_habit = module.any(&is_needless) || has_literals.is_none();
        if let Some(word) = module.find(&|node| node.rule == Rule::caseless && has_letters(node)).filter(|_| is_habit) {
            let message = format!("{}, like each literal in single quotes, matches in any letter case", word.text);
            self.warn(word.span, message, "for just these letters write double quotes");
        }
    }
}
