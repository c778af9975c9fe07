//! What ANTLR's `toStringTree` prints: `(rule child child)`, with no node for a subrule or a loop.

use std::io::{self, Write};

use spinney::{Node, NodeKind, Tree};

/// Prints a tree on one line.
pub fn print_lisp(tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
    // `None` closes a rule.
    let mut pending = vec![Some(tree.root_node())];
    let mut writer = Writer { out, length: tree.text().len(), rule: None, is_started: false };
    while let Some(next) = pending.pop() {
        match next {
            None => writer.close()?,
            Some(leaf) if leaf.kind().is_leaf() => writer.leaf(leaf)?,
            Some(node) => {
                if node.kind() == NodeKind::Sort {
                    writer.open(node.sort())?;
                    pending.push(None);
                }
                let first = pending.len();
                pending.extend(node.children().map(Some));
                pending[first..].reverse();
            }
        }
    }
    writeln!(writer.out)
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    /// That of the text.
    length: usize,
    /// One that has no child yet. It gets brackets only with one.
    rule: Option<&'a str>,
    is_started: bool,
}

impl<'a> Writer<'a> {
    fn open(&mut self, rule: &'a str) -> io::Result<()> {
        self.bracket()?;
        self.rule = Some(rule);
        Ok(())
    }

    fn close(&mut self) -> io::Result<()> {
        match self.rule.take() {
            Some(rule) => self.word(format_args!("{rule}")),
            None => write!(self.out, ")"),
        }
    }

    /// A run of no characters, as ABNF has for `*DIGIT`, leaves nothing.
    fn leaf(&mut self, leaf: Node<'_>) -> io::Result<()> {
        let text = match leaf.text() {
            _ if leaf.is_missing() => format!("<missing {}>", leaf.sort()),
            "" if leaf.sort().starts_with('*') => return Ok(()),
            "" if leaf.sort() == "EOF" || leaf.span().start == self.length => "<EOF>".to_owned(),
            text => text.replace('\t', "\\t").replace('\n', "\\n").replace('\r', "\\r"),
        };
        self.bracket()?;
        self.word(format_args!("{text}"))
    }

    fn bracket(&mut self) -> io::Result<()> {
        self.rule.take().map_or(Ok(()), |rule| self.word(format_args!("({rule}")))
    }

    fn word(&mut self, word: std::fmt::Arguments<'_>) -> io::Result<()> {
        let space = if std::mem::replace(&mut self.is_started, true) { " " } else { "" };
        write!(self.out, "{space}{word}")
    }
}
