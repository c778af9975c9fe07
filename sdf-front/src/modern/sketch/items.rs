//! Adds the marks and the mentions of one item to a sketch.

use std::ops::Range;

use spinney_tables::Notation;

use crate::modern::node::{Node, Rule};
use crate::sketch::{Home, ImportSketch, Mention, Name, Role, Sketch, Topic, Usage};

pub(super) struct Item<'a> {
    sketch: &'a mut Sketch,
    /// The offset from which the spans of its nodes count.
    base: usize,
    span: Range<usize>,
    /// That of the names where the walk is.
    home: Home,
    /// The sort of the production that the walk is in, and whether that defines its constructor.
    owner: Option<(String, Usage)>,
    /// The sort that is no plain use, by its offset.
    subject: Option<(usize, Usage)>,
}

impl<'a> Item<'a> {
    pub fn new(sketch: &'a mut Sketch, base: usize, node: &Node<'_>) -> Self {
        let is_declared = sketch.topic() == Topic::Sorts && node.rule == Rule::symbol;
        let subject = plain_sort(node).filter(|_| is_declared).map(|sort| (sort.span.start, Usage::Declaration));
        Self { sketch, base, span: base..base + node.span.end, home: Home::Own, owner: None, subject }
    }

    pub fn sketch(&mut self, node: &Node<'_>) {
        match node.rule {
            Rule::import => self.import(node),
            _ if node.first(Rule::module_name).is_some() => self.header(node),
            Rule::alias => {
                self.single_out(node.all(Rule::symbol).last(), Usage::Definition);
                self.children(node);
            }
            _ if node.rule == Rule::production || node.first(Rule::head).is_some() => self.production(node),
            Rule::head | Rule::reference => self.qualified(node),
            Rule::attributes => node.children.iter().for_each(|attribute| self.attribute(attribute)),
            Rule::sort if node.text == "LAYOUT" => self.mark(node, Role::Keyword),
            Rule::sort => self.sort(node),
            Rule::lifted => {
                let is_sort = |token: &Node<'_>| token.text.starts_with(char::is_uppercase);
                node.children
                    .iter()
                    .for_each(|own| if is_sort(own) { self.sort(own) } else { self.mark(own, Role::Literal) });
            }
            Rule::label => node.children.iter().for_each(|name| self.mark(name, Role::Label)),
            Rule::word => self.mark(node, Role::Label),
            Rule::literal | Rule::caseless | Rule::function_name | Rule::plain | Rule::escaped | Rule::special => {
                self.mark(node, Role::Literal);
            }
            Rule::simple_class => self.mark(node, Role::Class),
            Rule::number => self.mark(node, Role::Number),
            Rule::associativity | Rule::hint_name | Rule::habit_value => self.mark(node, Role::Attribute),
            Rule::start | Rule::KEYWORD | Rule::LONGEST_MATCH | Rule::EXCEPT | Rule::LINE_END | Rule::AFTER => {
                self.mark(node, Role::Keyword)
            }
            Rule::habit_name => self.mark(node, Role::Keyword),
            Rule::tokenize | Rule::newlines | Rule::keyword_restriction => {
                self.mark_first_word(node, Role::Keyword);
                self.children(node);
            }
            _ => self.children(node),
        }
    }

    fn children(&mut self, node: &Node<'_>) {
        node.children.iter().for_each(|child| self.sketch(child));
    }

    fn header(&mut self, node: &Node<'_>) {
        for name in node.all(Rule::module_name) {
            name.text.clone_into(&mut self.sketch.module().name);
            self.mention(Name::Module(name.text.to_owned()), self.place(name), Usage::Definition);
        }
        for parameter in arguments(node) {
            self.sketch.module().parameters.push(sort_name(parameter).unwrap_or_default());
            self.single_out(Some(parameter), Usage::Declaration);
            self.sketch(parameter);
        }
    }

    fn import(&mut self, node: &Node<'_>) {
        let mut import = ImportSketch { arguments: arguments(node).map(sort_name).collect(), ..Default::default() };
        for name in node.all(Rule::module_name) {
            name.text.clone_into(&mut import.module);
            self.mention(Name::Module(name.text.to_owned()), self.place(name), Usage::Use);
        }
        arguments(node).for_each(|argument| self.sketch(argument));
        for renaming in node.all(Rule::renamings).flat_map(|renamings| renamings.all(Rule::renaming)) {
            let [from, _, to] = &renaming.children[..] else { continue };
            import.renamings.extend(sort_name(from).map(|from| (from, sort_name(to))));
            let index = self.sketch.module().imports.len();
            self.home = if from.rule == Rule::symbol { Home::Imported(index) } else { Home::Below(index) };
            self.sketch(from);
            self.home = Home::Own;
            self.single_out(Some(to), Usage::Definition);
            self.sketch(to);
        }
        self.sketch.module().imports.push(import);
    }

    fn production(&mut self, node: &Node<'_>) {
        let result = node.first(Rule::head).unwrap_or(node).all(Rule::symbol).last();
        let mut attributes = node.all(Rule::attributes).flat_map(|braces| &braces.children);
        let defines = self.sketch.topic().defines() && !attributes.any(|attribute| attribute.text.trim() == "reject");
        let usage = if defines { Usage::Definition } else { Usage::Use };
        self.single_out(result, usage);
        self.owner = result.map(|result| (owner_name(result), usage));
        self.children(node);
        self.owner = None;
    }

    /// `Sort.Constructor`, at the head of a production or in a priority.
    fn qualified(&mut self, node: &Node<'_>) {
        let Some((sort, rest)) = node.children.split_first() else { return };
        self.sketch(sort);
        let usage = self.owner.as_ref().map_or(Usage::Use, |(_, usage)| *usage);
        for name in rest.iter().filter(|own| own.rule != Rule::EQUALS) {
            self.constructor(name, owner_name(sort), usage);
        }
    }

    fn attribute(&mut self, node: &Node<'_>) {
        let is_sdf3 = self.sketch.notation == Notation::Sdf3;
        match (node.rule, &node.children[..], self.owner.clone()) {
            (Rule::CLOSE_BRACE, ..) => {}
            (Rule::spacing, ..) => {
                self.mark_first_word(node, Role::Keyword);
                self.children(node);
            }
            (Rule::veto, ..) => self.children(node),
            (_, [name], Some((sort, usage))) if name.rule == Rule::literal && is_sdf3 => {
                self.constructor(name, sort, usage)
            }
            (_, [cons, argument, _], Some((sort, usage))) if cons.text == "cons" && !argument.children.is_empty() => {
                self.mark(cons, Role::Attribute);
                self.constructor(&argument.children[0], sort, usage);
            }
            _ => self.mark(node, Role::Attribute),
        }
    }

    /// The mention is the name without its quotes.
    fn constructor(&mut self, node: &Node<'_>, sort: String, usage: Usage) {
        let quote = usize::from(node.rule == Rule::literal);
        let name = node.text[quote..node.text.len() - quote].to_owned();
        let start = self.base + node.span.start + quote;
        if name.is_empty() {
            return self.mark(node, Role::Literal);
        }
        let span = start..start + name.len();
        self.mention(Name::Constructor { sort, name }, span, usage);
    }

    fn sort(&mut self, node: &Node<'_>) {
        let usage = self.subject.filter(|&(start, _)| start == node.span.start).map_or(Usage::Use, |(_, usage)| usage);
        self.mention(Name::Sort(node.text.to_owned()), self.place(node), usage);
    }

    fn single_out(&mut self, symbol: Option<&Node<'_>>, usage: Usage) {
        self.subject = symbol.and_then(plain_sort).map(|sort| (sort.span.start, usage));
    }

    fn mention(&mut self, name: Name, span: Range<usize>, usage: Usage) {
        self.sketch.mention(Mention { name, span, usage, item: self.span.clone(), home: self.home });
    }

    fn mark(&mut self, node: &Node<'_>, role: Role) {
        self.sketch.mark(self.place(node), role);
    }

    fn mark_first_word(&mut self, node: &Node<'_>, role: Role) {
        let start = self.base + node.span.start;
        self.sketch.mark(start..start + node.text.find(|c: char| !c.is_alphabetic()).unwrap_or(0), role);
    }

    fn place(&self, node: &Node<'_>) -> Range<usize> {
        let end = if node.children.is_empty() { node.span.start + node.text.len() } else { node.span.end };
        self.base + node.span.start..self.base + end
    }
}

fn arguments<'node, 'text>(node: &'node Node<'text>) -> impl Iterator<Item = &'node Node<'text>> {
    node.all(Rule::arguments).flat_map(|arguments| arguments.all(Rule::symbol))
}

/// The sort that a symbol is, at whatever level and with whatever arguments: `Exp`, `<Exp-CF>` or `List[[x]]`.
fn plain_sort<'node, 'text>(node: &'node Node<'text>) -> Option<&'node Node<'text>> {
    let is_level = |own: &&Node<'_>| matches!(own.rule, Rule::suffix | Rule::level_suffix | Rule::CLOSE_ANGLE);
    let mut parts = node.children.iter().filter(|own| !is_level(own));
    match node.rule {
        Rule::applied => node.first(Rule::sort),
        Rule::symbol | Rule::product | Rule::operand | Rule::angled => {
            parts.next().filter(|_| parts.next().is_none()).and_then(plain_sort)
        }
        _ => None,
    }
}

fn sort_name(symbol: &Node<'_>) -> Option<String> {
    plain_sort(symbol).map(|sort| sort.text.to_owned())
}

fn owner_name(result: &Node<'_>) -> String {
    sort_name(result).unwrap_or_else(|| result.text.trim_end().to_owned())
}
