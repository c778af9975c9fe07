//! Rust text, laid out as rustfmt would by default. It needs no formatter, so it is the same on every machine.

const WIDTH: usize = 100;
const INDENT: &str = "    ";
/// rustfmt keeps the fields of a struct's value or pattern on one line only up to this width.
const FIELDS_WIDTH: usize = 18;

#[derive(Default)]
pub(super) struct Code {
    text: String,
    /// The brackets that are open.
    depth: usize,
}

/// Adds a line to some code, as `format!` would make it.
macro_rules! write_line {
    ($code:expr, $($text:tt)*) => { $code.add_line(&format!($($text)*)) };
}
pub(super) use write_line as line;

impl Code {
    pub fn into_text(self) -> String {
        self.text
    }

    /// A line that ends in a bracket indents the next, up to one that starts with a bracket.
    pub fn add_line(&mut self, line: &str) {
        if line.starts_with(['}', ')', ']']) {
            self.depth -= 1;
        }
        self.add_indented(line);
        if line.ends_with(['{', '(', '[']) {
            self.depth += 1;
        }
    }

    pub fn close(&mut self) {
        self.add_line("}");
    }

    /// An empty line between two items; none before the first.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    /// Our own words, as a doc comment.
    pub fn doc(&mut self, summary: &str) {
        for line in summary.lines() {
            self.add_indented(&format!("/// {line}"));
        }
    }

    /// The same, and then the grammar's words in a block that nothing in them can end.
    pub fn doc_quoting(&mut self, summary: &str, quoted: &str) {
        let fence = "`".repeat(quoted.matches('`').count() + 3);
        self.doc(&format!("{summary}\n\n{fence}text\n{}\n{fence}", printable(quoted, "\n")));
    }

    /// Items between two brackets: on one line if they fit, and else on one each.
    pub fn list(&mut self, open: &str, items: &[impl AsRef<str>], close: &str) {
        let padding = if open.ends_with('{') && !items.is_empty() { " " } else { "" };
        let line = format!("{open}{padding}{}{padding}{close}", joined(items, ", "));
        if items.is_empty() || self.fits(&line) { self.add_line(&line) } else { self.tall_list(open, items, close) }
    }

    /// The same for the fields of a struct's value or pattern.
    pub fn fields(&mut self, path: &str, fields: &[String], after: &str) {
        let open = format!("{path} {{");
        let close = format!("}}{after}");
        let named = fields.iter().filter(|&field| field != "..").collect::<Vec<_>>();
        if joined(fields, ", ").len() <= FIELDS_WIDTH {
            self.list(&open, fields, &close);
        } else if joined(&named, ", ").len() <= FIELDS_WIDTH {
            for line in [open, joined(fields, ", "), close] {
                self.add_line(&line);
            }
        } else {
            self.tall_list(&open, fields, &close);
        }
    }

    /// The declaration of one field.
    pub fn field(&mut self, name: &str, ty: &str) {
        let line = format!("{name}: {ty},");
        if self.fits(&line) {
            return self.add_line(&line);
        }
        line!(self, "{name}:");
        line!(self, "{INDENT}{ty},");
    }

    /// Opens a function. `head` is all before the parameters, and `result` is empty if there is none.
    pub fn function(&mut self, head: &str, parameters: &[impl AsRef<str>], result: &str) {
        let arrow = if result.is_empty() { "" } else { " -> " };
        self.list(&format!("{head}("), parameters, &format!("){arrow}{result} {{"));
    }

    /// The same for what only ANTLR and ABNF need.
    pub fn implement_v2(&mut self) {
        self.gap();
        self.add_line(&format!("{}::implement! {{", super::V2));
    }

    /// Opens a call of the macro that implements traits.
    pub fn implement(&mut self) {
        self.gap();
        line!(self, "{}::implement! {{", super::V1);
    }

    fn tall_list(&mut self, open: &str, items: &[impl AsRef<str>], close: &str) {
        self.add_line(open);
        for item in items.iter().map(AsRef::as_ref) {
            line!(self, "{item}{}", if item == ".." { "" } else { "," });
        }
        self.add_line(close);
    }

    fn fits(&self, line: &str) -> bool {
        self.depth * INDENT.len() + line.len() <= WIDTH
    }

    fn add_indented(&mut self, line: &str) {
        self.text += &INDENT.repeat(self.depth);
        self.text += line.trim_end();
        self.text.push('\n');
    }
}

fn joined(items: &[impl AsRef<str>], separator: &str) -> String {
    items.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(separator)
}

/// Escapes what could end a comment or turn its text round, but for the characters of `kept`.
pub(super) fn printable(text: &str, kept: &str) -> String {
    let is_odd = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if is_odd(c) && !kept.contains(c) { c.escape_default().collect() } else { c.to_string() })
        .collect()
}

/// A string literal. `{:?}` would escape by the Unicode version of the Rust that built the generator.
pub(super) fn literal(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
