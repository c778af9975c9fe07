//! Reads productions in their three forms, and their attributes.

use spinney_tables::Notation;

use super::node::{Node, Rule};
use super::{ModuleReader, Result};
use crate::ast::{Attribute, Count, Level, Operator, Production, Symbol, Term};
use crate::source::Span;

impl ModuleReader {
    /// Those among a node's children.
    pub(super) fn productions(&self, node: &Node<'_>, level: Level) -> Result<Vec<Production>> {
        let written = node.children.iter();
        let written = written.filter(|child| matches!(child.rule, Rule::production | Rule::defined | Rule::templated));
        written.map(|production| self.production(production, level)).collect()
    }

    fn production(&self, node: &Node<'_>, level: Level) -> Result<Production> {
        let mut symbols = match node.first(Rule::prefix) {
            Some(prefix) => Symbol::call(&self.first_name(prefix)?, self.symbols(prefix)?, prefix.span),
            None => Vec::new(),
        };
        symbols.extend(self.symbols(node)?);
        let head = node.first(Rule::head);
        let result = head.map_or_else(|| Ok(symbols.pop()), |head| self.symbols(head).map(|mut sort| sort.pop()))?;
        let mut result = result.expect("the pest grammar gives a production its result");
        let constructor = head.and_then(|head| head.first(Rule::name));
        let mut attributes: Vec<_> =
            constructor.map(|name| Attribute::Constructor(name.text.to_owned())).into_iter().collect();
        attributes.extend(self.attributes(node)?);
        attributes.extend(head.map_or_else(|| take_numbers(&mut result), |_| None));
        let mut production = Production { symbols, result, attributes, template: None, span: node.span };
        if node.rule == Rule::templated {
            self.fill_from_template(&mut production, &node.children[1])?;
        }
        if self.notation == Notation::Sdf3 {
            ignore_case(&mut production);
            make_token_of_classes(&mut production, level);
            for layout in node.all(Rule::attributes).flat_map(|braces| braces.all(Rule::layout)) {
                let demands = self.layout(layout, &production.symbols)?;
                production.attributes.extend(demands);
            }
        }
        Ok(production)
    }

    /// Those in the braces among a node's children.
    pub(super) fn attributes(&self, node: &Node<'_>) -> Result<Vec<Attribute>> {
        let written = node.all(Rule::attributes).flat_map(|braces| &braces.children);
        // A layout constraint is read last, since it names the symbols of its production.
        written
            .filter(|part| !matches!(part.rule, Rule::CLOSE_BRACE | Rule::layout))
            .map(|attribute| self.attribute(attribute))
            .collect()
    }

    fn attribute(&self, node: &Node<'_>) -> Result<Attribute> {
        Ok(match &node.children[..] {
            [layout] if node.rule == Rule::spacing => Attribute::Spacing(self.symbol(layout)?.term),
            [tokens] if node.rule == Rule::veto => Attribute::Veto(self.symbol(tokens)?.term),
            [name] if name.text == "ignore-layout" && self.notation == Notation::Sdf3 => Attribute::IgnoreLayout,
            [name] if name.rule == Rule::atom => Attribute::named(name.text),
            [name] if name.rule == Rule::literal && self.notation == Notation::Sdf3 => {
                Attribute::Constructor(self.name(name)?)
            }
            [name, argument, _] if name.text == "cons" => Attribute::Constructor(self.first_name(argument)?),
            [name, _, _, ..] if name.text == "print" => Attribute::Traits(self.traits(node)),
            _ => Attribute::Other(node.text.trim_end().to_owned()),
        })
    }
}

/// In `A -> B {4}`, the braces hold an attribute and no count.
fn take_numbers(result: &mut Symbol) -> Option<Attribute> {
    let Term::Compound(Operator::List(Count { least, most: Some(_) }), operands) = &result.term else { return None };
    let [sort] = &operands[..] else { return None };
    let attribute = Attribute::Other(least.to_string());
    result.term = sort.clone();
    Some(attribute)
}

/// `{case-insensitive}` holds for each literal that has a letter. Where there is none, it stays, to be warned of.
fn ignore_case(production: &mut Production) {
    let attribute = Attribute::Other("case-insensitive".to_owned());
    if !production.attributes.contains(&attribute) {
        return;
    }
    let mut has_effect = production.template.is_some();
    for symbol in &mut production.symbols {
        symbol.term.replace(&mut |part| {
            let word = part.text().filter(|text| text.contains(char::is_alphabetic))?;
            has_effect = true;
            Some(Term::CaseInsensitive(word.to_owned()))
        });
    }
    production.attributes.retain(|other| !has_effect || *other != attribute);
}

/// In SDF3, a production of nothing but classes yields its text, whatever its constructor. So `Exp.Var = [a-z]` becomes
/// the injection of a token, and its constructor only names it.
fn make_token_of_classes(production: &mut Production, section: Level) {
    let level = if let Term::Leveled(own, _) = production.result.term { own } else { section };
    let is_phrase =
        level != Level::Lexical && !production.result.term.any(&mut |part| *part == Term::Layout || part.is_literal());
    let is_classes = production.symbols.iter().all(|symbol| matches!(symbol.term, Term::Class(_)));
    let (Some(first), Some(last)) = (production.symbols.first(), production.symbols.last()) else { return };
    if !is_phrase || !is_classes || production.attributes.contains(&Attribute::Reject) {
        return;
    }
    let mut members = Vec::new();
    for symbol in &production.symbols {
        if section == Level::ContextFree && !members.is_empty() {
            let layout = Term::Compound(Operator::Optional, vec![Term::Layout]);
            members.push(Term::Leveled(Level::ContextFree, layout.into()));
        }
        members.push(symbol.term.clone());
    }
    let term = Term::Leveled(Level::Lexical, Term::Compound(Operator::Sequence, members).into());
    let span = Span { end: last.span.end, ..first.span };
    production.symbols = vec![Symbol { term, label: first.label.clone().or(Some("text".to_owned())), span }];
    production.template = None;
    for attribute in &mut production.attributes {
        if let Attribute::Constructor(name) = attribute {
            *attribute = Attribute::Name(std::mem::take(name));
        }
    }
}
