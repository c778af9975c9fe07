//! The abstract syntax as nested JSON, with the grammar's labels and with lines.
//!
//! With `Exp.Add = left:Exp "+" right:Exp` and `Exp.Var = Id`, the text `a + b` is
//!
//! ```text
//! {"node":"Exp.Add","line":1,"fields":{"left":{"node":"Exp.Var","line":1,"children":["a"]},"right":…}}
//! ```

use std::io::{self, Write};

use serde_json::json;
use spinney::{Columns, LineIndex, Node, NodeKind, Tree};
use spinney_tables::{IdVec, Origin, Production, Shape, SymbolKind, Syntax};

/// For each production, the label of each child. Tables have none.
#[derive(Debug, Default)]
pub struct Labels(IdVec<Origin, Vec<Option<String>>>);

enum Task<'a> {
    Node(Node<'a>),
    Label(&'a str),
    Text(&'static str),
}

struct Printer<'a> {
    tree: &'a Tree<'a>,
    labels: &'a Labels,
    lines: LineIndex,
    /// The last is next.
    tasks: Vec<Task<'a>>,
}

impl Labels {
    /// Those that a grammar declares.
    pub fn of(grammar: &spinney_normalizer::Grammar) -> Self {
        let mut labels = grammar.origins.parallel(Vec::new());
        for production in grammar.syntax.productions.iter() {
            let all = grammar.origins[production.origin].labels.iter().zip(&production.symbols);
            let visible = all.filter(|&(_, &symbol)| grammar.syntax.symbols[symbol].kind != SymbolKind::Layout);
            labels[production.origin] = visible.map(|(label, _)| label.clone()).collect();
        }
        Self(labels)
    }
}

/// Writes one value, without a line end.
pub fn print_compact(tree: &Tree<'_>, labels: &Labels, out: &mut dyn Write) -> io::Result<()> {
    let mut printer =
        Printer { tree, labels, lines: LineIndex::new(tree.text()), tasks: vec![Task::Node(tree.root_node())] };
    while let Some(task) = printer.tasks.pop() {
        match task {
            Task::Node(node) => printer.node(node, out)?,
            Task::Label(label) => write!(out, "{}:", json!(label))?,
            Task::Text(text) => out.write_all(text.as_bytes())?,
        }
    }
    Ok(())
}

impl<'a> Printer<'a> {
    /// Writes the start of a node, and leaves the rest as tasks.
    fn node(&mut self, node: Node<'a>, out: &mut dyn Write) -> io::Result<()> {
        let syntax = self.tree.syntax();
        let spinney::internal::Content::Node(id) = self.tree.records()[node.id()].content() else {
            return Ok(serde_json::to_writer(out, node.text())?);
        };
        let production = &syntax.productions[id];
        let (fields, children) = self.members(syntax, production, node);
        let first = self.tasks.len();
        match (node.kind(), node.constructor(), &children[..]) {
            (NodeKind::Option, None, []) if fields.is_empty() => out.write_all(b"null")?,
            (NodeKind::List, None, _) => self.array("[", children),
            (_, None, &[only]) if fields.is_empty() => self.tasks.push(Task::Node(only)),
            (NodeKind::Group, None, _) if fields.is_empty() => self.array("[", children),
            (_, constructor, _) => {
                let name =
                    constructor.filter(|&own| own != node.sort() || !syntax.notation_of(production).is_foreign());
                let name = name.map_or_else(|| node.sort().to_owned(), |name| format!("{}.{name}", node.sort()));
                let (line, _) = self.lines.line_column(node.span().start, Columns::Bytes).unwrap_or_default();
                write!(out, "{{\"node\":{},\"line\":{}", json!(name), line + 1)?;
                self.object(fields);
                if !children.is_empty() {
                    self.array(",\"children\":[", children);
                }
                self.tasks.push(Task::Text("}"));
            }
        }
        self.tasks[first..].reverse();
        Ok(())
    }

    /// The children that have labels, and those of the others that the abstract syntax has.
    fn members(
        &self,
        syntax: &Syntax,
        production: &Production,
        node: Node<'a>,
    ) -> (Vec<(&'a str, Node<'a>)>, Vec<Node<'a>>) {
        let labels = self.labels.0.get(production.origin.0 as usize).filter(|_| !production.is_list());
        let is_separated = production.is_list() && syntax.has_separators(production.result);
        let mut fields: Vec<(&str, Node<'_>)> = Vec::new();
        let mut children = Vec::new();
        for (index, child) in node.children().filter(|child| child.kind() != NodeKind::Error).enumerate() {
            let is_kept = match production.shape {
                Shape::ListStart | Shape::ListMore => !is_separated || index % 2 == 0,
                _ => production.keeps_literals() || child.kind() != NodeKind::Literal,
            };
            match labels.and_then(|labels| labels.get(index)?.as_deref()) {
                Some(label) if fields.iter().all(|field| field.0 != label) => fields.push((label, child)),
                _ => children.extend(is_kept.then_some(child)),
            }
        }
        (fields, children)
    }

    fn array(&mut self, open: &'static str, members: Vec<Node<'a>>) {
        self.tasks.push(Task::Text(open));
        for (index, member) in members.into_iter().enumerate() {
            self.tasks.extend((index > 0).then_some(Task::Text(",")).into_iter().chain([Task::Node(member)]));
        }
        self.tasks.push(Task::Text("]"));
    }

    fn object(&mut self, fields: Vec<(&'a str, Node<'a>)>) {
        let close = (!fields.is_empty()).then_some(Task::Text("}"));
        for (index, (label, value)) in fields.into_iter().enumerate() {
            let before = if index == 0 { ",\"fields\":{" } else { "," };
            self.tasks.extend([Task::Text(before), Task::Label(label), Task::Node(value)]);
        }
        self.tasks.extend(close);
    }
}
