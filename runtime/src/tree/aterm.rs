//! Prints the abstract syntax of a tree as an ATerm.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use spinney_tables::{Production, Shape, Syntax};

use super::node::{Node, NodeKind};

impl Node<'_> {
    /// Its abstract syntax as an ATerm.
    pub fn to_aterm(&self) -> String {
        let mut text = String::new();
        write(*self, &mut text).expect("writing to a string succeeds");
        text
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(*self, f)
    }
}

enum Task<'tree> {
    Node(Node<'tree>),
    Text(&'static str),
}

pub(super) fn write(root: Node<'_>, out: &mut dyn Write) -> fmt::Result {
    let syntax = &*root.tree.syntax;
    let mut tasks = alloc::vec![Task::Node(root)];
    let mut children = Vec::new();
    while let Some(task) = tasks.pop() {
        let node = match task {
            Task::Node(node) => node,
            Task::Text(text) => {
                out.write_str(text)?;
                continue;
            }
        };
        let Some(production) = node.production() else {
            write_leaf(node.kind(), node.text(), out)?;
            continue;
        };
        children.extend(node.children().filter(|child| child.kind() != NodeKind::Error));
        let brackets = Brackets::open(syntax, production.data, &mut children, Node::kind, out)?;
        tasks.push(Task::Text(brackets.close));
        while let Some(child) = children.pop() {
            tasks.push(Task::Node(child));
            if !children.is_empty() {
                tasks.push(Task::Text(","));
            }
        }
    }
    Ok(())
}

/// The punctuation around a node's children.
pub(crate) struct Brackets {
    pub close: &'static str,
}

impl Brackets {
    /// Drops the children that the abstract syntax has no place for, and writes what comes before the others.
    pub fn open<Child>(
        syntax: &Syntax,
        production: &Production,
        children: &mut Vec<Child>,
        kind: impl Fn(&Child) -> NodeKind,
        out: &mut dyn Write,
    ) -> Result<Self, fmt::Error> {
        let separated = production.is_list() && syntax.has_separators(production.result);
        let mut position = 0;
        children.retain(|child| {
            position += 1;
            let is_item = production.is_list() && (!separated || position % 2 == 1);
            is_item || production.keeps_literals() || kind(child) != NodeKind::Literal
        });
        let (open, close) = match &production.shape {
            Shape::Constructor(name) | Shape::Rule(name) => {
                let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
                // Unquoted, a constructor called `amb` would read as an ambiguity.
                if plain && &**name != "amb" {
                    out.write_str(name)?
                } else {
                    write_string(name, out)?
                }
                ("(", ")")
            }
            Shape::ListStart | Shape::ListMore => ("[", "]"),
            Shape::Some => ("Some(", ")"),
            Shape::None => ("None(", ")"),
            Shape::Plain | Shape::Choice if children.len() == 1 => ("", ""),
            Shape::Plain | Shape::Choice => ("(", ")"),
        };
        out.write_str(open)?;
        Ok(Self { close })
    }
}

pub(crate) fn write_leaf(kind: NodeKind, text: &str, out: &mut dyn Write) -> fmt::Result {
    match kind {
        NodeKind::Character => write!(out, "{}", text.chars().next().map_or(0, u32::from)),
        NodeKind::Variable => {
            out.write_str("meta-var(")?;
            write_string(text, out)?;
            out.write_char(')')
        }
        _ => write_string(text, out),
    }
}

fn write_string(mut text: &str, out: &mut dyn Write) -> fmt::Result {
    out.write_char('"')?;
    while let Some(at) = text.bytes().position(|byte| matches!(byte, b'"' | b'\\' | b'\n' | b'\r' | b'\t')) {
        out.write_str(&text[..at])?;
        out.write_str(match text.as_bytes()[at] {
            b'"' => "\\\"",
            b'\\' => "\\\\",
            b'\n' => "\\n",
            b'\r' => "\\r",
            _ => "\\t",
        })?;
        text = &text[at + 1..];
    }
    out.write_str(text)?;
    out.write_char('"')
}
