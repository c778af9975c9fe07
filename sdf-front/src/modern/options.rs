//! SDF3's `template options`, which hold for their own module. Those for the printer hold for the whole grammar.

use std::collections::BTreeSet;

use spinney_tables::CharClass;

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Attribute, Habit, Level, Production, Restriction, Sections, Symbol};
use crate::source::Span;

#[derive(Default)]
pub(super) struct TemplateOptions {
    tokenize: Option<String>,
    /// What may not follow a keyword.
    not_followed: Option<Vec<Vec<CharClass>>>,
    reservations: Vec<Reservation>,
    pub habits: Vec<Habit>,
}

/// `Id = keyword {reject}`.
struct Reservation {
    sort: Symbol,
    attributes: Vec<Attribute>,
    span: Span,
}

impl ModuleReader {
    pub(super) fn template_options(&self, module: &Node<'_>) -> Result<TemplateOptions> {
        let mut options = TemplateOptions::default();
        for node in module.all(Rule::options).flat_map(|section| &section.children) {
            match node.rule {
                Rule::tokenize => self.keep_first(&mut options.tokenize, self.first_name(node)?, node, "tokenize"),
                Rule::keyword_restriction => {
                    self.keep_first(&mut options.not_followed, self.not_followed(node)?, node, "keyword -/-");
                }
                Rule::keyword_production => {
                    let sort = self.symbol(&node.children[0])?;
                    options.reservations.push(Reservation {
                        sort,
                        attributes: self.attributes(node)?,
                        span: node.span,
                    });
                }
                Rule::habit => options.habits.extend(self.habits(node)?),
                Rule::newlines => {
                    let message = "Spinney has no use for the option `newlines`".to_owned();
                    self.ignore(node.span, message, "remove it; it never bears on parsing");
                }
                _ => {}
            }
        }
        Ok(options)
    }

    fn keep_first<T: PartialEq>(&self, option: &mut Option<T>, value: T, node: &Node<'_>, name: &str) {
        match option {
            None => *option = Some(value),
            Some(first) if *first == value => {}
            Some(_) => {
                let message = format!("only the first `{name}` of a module counts");
                self.ignore(node.span, message, "put all that you mean into the first");
            }
        }
    }
}

impl TemplateOptions {
    /// Whether a template's text is cut between two characters.
    pub fn cuts(&self, before: char, after: char) -> bool {
        let set = self.tokenize.as_deref().unwrap_or("()");
        set.contains(before) != set.contains(after)
    }

    /// Adds what the options say of the keywords in the module's templates.
    pub fn declare_keywords(&self, sections: &mut Sections) {
        let mut seen = BTreeSet::new();
        let keywords = sections.productions.iter().flat_map(|(_, production)| keywords(production));
        let keywords: Vec<Symbol> = keywords.filter(|keyword| seen.insert(&keyword.term)).cloned().collect();
        for Reservation { sort, attributes, span } in &self.reservations {
            let reserve = |keyword: &Symbol| Production {
                symbols: vec![keyword.clone()],
                result: sort.clone(),
                attributes: attributes.clone(),
                template: None,
                span: *span,
            };
            sections.productions.extend(keywords.iter().map(|keyword| (Level::Lexical, reserve(keyword))));
        }
        if let Some(lookaheads) = self.not_followed.clone() {
            sections.restrictions.push((Level::Lexical, Restriction { symbols: keywords, lookaheads }));
        }
    }
}

/// The pieces of a production's template that end in a letter, a digit or `_`.
fn keywords(production: &Production) -> impl Iterator<Item = &Symbol> {
    let slots = production.template.iter().flat_map(|template| &template.slots);
    let pieces = production.symbols.iter().zip(slots).filter(|(_, slot)| !slot.is_placeholder);
    let is_word = |text: &str| text.ends_with(|last: char| last.is_alphanumeric() || last == '_');
    pieces.map(|(symbol, _)| symbol).filter(move |symbol| symbol.term.text().is_some_and(is_word))
}
