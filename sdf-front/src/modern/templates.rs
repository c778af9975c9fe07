//! Cuts SDF3's templates into symbols, and keeps their spacing.
//!
//! `<f(<{Exp ", "}*>);>` is `"f" "(" {Exp ","}* ")" ";"`. Each stretch of text that becomes a literal is a *piece*.

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Operator, Production, Slot, Symbol, Template, Term};
use crate::diagnostic::{Diagnostic, Kind};
use crate::source::Span;

impl ModuleReader {
    pub(super) fn fill_from_template(&self, production: &mut Production, template: &Node<'_>) -> Result<()> {
        self.warn_of_class(template);
        self.warn_of_doubled(template);
        let mut slots: Vec<Slot> = Vec::new();
        // What has been read of the next symbol's slot: its white space, and the hints of a mark such as `<;break>`.
        let mut next = Slot::default();
        // Whether the last symbol is a piece that more text can join.
        let mut is_open = false;
        for part in &template.children {
            if let Some(character) = character(part)? {
                let last = production.symbols.last_mut().filter(|_| is_open);
                if !last.is_some_and(|piece| self.join(piece, character, part.span)) {
                    production.symbols.push(Symbol::new(Term::Literal(character.into()), part.span));
                    slots.push(std::mem::take(&mut next));
                }
                is_open = true;
                continue;
            }
            match part.rule {
                Rule::space => next.before.push_str(part.text),
                Rule::mark => self.add_hints(part, &mut next)?,
                Rule::placeholder => {
                    production.symbols.push(self.placeholder(part, &mut next)?);
                    slots.push(std::mem::take(&mut next));
                }
                Rule::cut => {}
                // A closing bracket. The one in `<\n>` cuts nothing.
                _ => continue,
            }
            is_open = false;
        }
        if let Some(mark) = template.all(Rule::mark).last().filter(|_| !next.hints.is_empty()) {
            self.ignore(mark.span, "no symbol comes after these hints".to_owned(), "put them before their symbol");
        }
        self.check_hints(production, &slots);
        dedent(&mut slots);
        production.template = Some(Template { slots });
        Ok(())
    }

    /// Adds a character to a piece, unless the text is cut there. Returns whether it did.
    fn join(&self, piece: &mut Symbol, character: char, span: Span) -> bool {
        let Term::Literal(text) = &mut piece.term else { return false };
        let joins = text.chars().next_back().is_some_and(|last| !self.options.cuts(last, character));
        if joins {
            text.push(character);
            piece.span.end = span.end;
        }
        joins
    }

    fn add_hints(&self, node: &Node<'_>, slot: &mut Slot) -> Result<()> {
        for hint in node.all(Rule::hint) {
            slot.hints.extend(self.hint(hint)?);
        }
        Ok(())
    }

    fn placeholder(&self, node: &Node<'_>, slot: &mut Slot) -> Result<Symbol> {
        let mut symbol = self.symbol(&node.children[0])?;
        slot.is_placeholder = true;
        self.add_hints(node, slot)?;
        for hint in node.all(Rule::hint) {
            match (hint.children[0].text, hint.first(Rule::literal), &mut symbol.term) {
                ("separator", Some(text), Term::Compound(Operator::List(_), operands)) => {
                    operands.truncate(1);
                    operands.push(Term::Literal(self.name(text)?));
                }
                ("separator", ..) => {
                    let message = "a separator needs a list and a text".to_owned();
                    self.ignore(hint.span, message, "write a list with its separator as `{Exp \", \"}*`");
                }
                _ => {}
            }
        }
        if let Term::Compound(Operator::List(_), operands) = &symbol.term {
            slot.separator = operands.get(1).and_then(Term::text).map(str::to_owned);
        }
        squeeze_separators(&mut symbol.term);
        Ok(symbol)
    }

    /// A template may stand between doubled brackets. So a slip in its only placeholder leaves a template of plain
    /// text.
    fn warn_of_doubled(&self, template: &Node<'_>) {
        if template.rule == Rule::doubled && template.first(Rule::placeholder).is_none() {
            let warning = Diagnostic::warning(Kind::UnquotedLiteral, "this is read as text between doubled brackets");
            let help = "if it is to be a placeholder, mend its symbol; if it is text, write single brackets";
            self.escapes.report(warning.label(template.span, "what is inside is no symbol").help(help));
        }
    }

    /// `[a-z]` as a whole right side is the literal `"a-z"`, which is never what was meant.
    fn warn_of_class(&self, template: &Node<'_>) {
        let Some(inner) = template.text.strip_prefix('[').and_then(|text| text.strip_suffix(']')) else { return };
        let is_range = |range: &[u8]| matches!(*range, [low, b'-', high] if low.is_ascii_alphanumeric() && low < high);
        let is_one_word = !inner.contains(['[', ']', ' ', '\n']);
        let is_escape = |pair: &[u8]| pair[0] == b'\\' && pair[1] != b'\\';
        let bytes = inner.as_bytes();
        let has_range =
            bytes.chunks(3).all(is_range) || ["a-z", "A-Z", "0-9"].iter().any(|range| inner.contains(range));
        if !inner.is_empty()
            && is_one_word
            && (has_range || bytes.len() >= 4 && bytes.len() % 2 == 0 && bytes.chunks(2).all(is_escape))
        {
            let warning = Diagnostic::warning(Kind::OddCharacter, format!("this is a template for the text `{inner}`"));
            let help =
                format!("for the class write `([{inner}])`, or use lexical syntax; for the text write `<{inner}>`");
            self.escapes.report(warning.label(template.span, "not a character class").help(help));
        }
    }
}

/// The character that a part of a template puts into a piece.
fn character(part: &Node<'_>) -> Result<Option<char>> {
    Ok(match (part.rule, part.text) {
        (Rule::special, "\\n") => Some('\n'),
        (Rule::special, "\\t") => Some('\t'),
        (Rule::special, "\\r") => Some('\r'),
        (Rule::special, text) if text.starts_with("\\u") => {
            let character = u32::from_str_radix(&text[2..], 16).ok().and_then(char::from_u32);
            let error = || Diagnostic::error(Kind::Syntax, format!("`{text}` is no character")).label(part.span, "");
            Some(character.ok_or_else(|| error().help("write the number of a whole character, as in `\\u1F600`"))?)
        }
        (Rule::special | Rule::escaped | Rule::plain, text) => text.chars().next_back(),
        _ => None,
    })
}

/// Takes the white space out of separators, and drops those that are nothing else.
fn squeeze_separators(term: &mut Term) {
    if let Term::Compound(Operator::List(_), operands) = term
        && let [_, Term::Literal(separator)] = &operands[..]
    {
        let text: String = separator.split_whitespace().collect();
        operands.truncate(1);
        operands.extend((!text.is_empty()).then_some(Term::Literal(text)));
    }
    term.operands_mut().iter_mut().for_each(squeeze_separators);
}

/// Takes off the blank first lines, the white space at the ends of lines, and the indentation that all lines have.
fn dedent(slots: &mut [Slot]) {
    let indentation = |slot: &Slot| slot.before.rsplit_once('\n').map(|(_, last)| last.len());
    let common = slots.iter().filter_map(indentation).min().unwrap_or(0);
    for (index, slot) in slots.iter_mut().enumerate() {
        let breaks = if index == 0 { 0 } else { slot.before.matches('\n').count() };
        let rest = slot.before.rsplit_once('\n').map_or(&*slot.before, |(_, last)| &last[common..]);
        slot.before = "\n".repeat(breaks) + rest;
    }
}
