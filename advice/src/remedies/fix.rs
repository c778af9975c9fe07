//! Writes each declaration into the top module's last section of its kind, or else into a new one at the module's end.
//! Every other byte of the file stays as it is.

use std::fmt;
use std::ops::Range;

use spinney_compiler::{Amendment, Analysis, with_room};
use spinney_front::{FileId, SourceFile, Span};
use spinney_tables::Notation;

#[derive(Clone, PartialEq, Eq)]
pub struct Declaration {
    section: &'static str,
    text: String,
}

pub struct Insertion {
    pub offset: usize,
    pub text: String,
}

impl Declaration {
    pub fn of(amendment: Amendment) -> Option<Self> {
        let Amendment::Declare { section, declaration } = amendment else { return None };
        Some(Self { section, text: declaration })
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.section, self.text)
    }
}

/// In the order of their offsets.
pub fn insertions(analysis: &Analysis, declarations: &[Declaration]) -> Vec<Insertion> {
    let module = &analysis.definition.modules[&analysis.top];
    let mut sections: Vec<&str> = declarations.iter().map(|declaration| declaration.section).collect();
    sections.sort_unstable_by(|a, b| b.cmp(a));
    sections.dedup();
    let mut insertions = Vec::new();
    let mut new = Vec::new();
    for title in sections {
        let own = declarations.iter().filter(|declaration| declaration.section == title);
        let section = Section { title, items: own.map(|declaration| &*declaration.text).collect() };
        match module.exports.last_items.get(title) {
            Some(&last) => insertions.extend(section.after(&analysis.top_file().text, last)),
            None => new.push(section),
        }
    }
    insertions.extend((!new.is_empty()).then(|| at_end(analysis, &new)));
    insertions.sort_by_key(|insertion| insertion.offset);
    insertions
}

/// A stretch of a text, with the insertions that it has.
pub fn apply(insertions: &[Insertion], text: &str, stretch: Range<usize>) -> String {
    let mut changed = String::new();
    let mut copied = stretch.start;
    for insertion in insertions {
        changed += &text[copied..insertion.offset];
        changed += &insertion.text;
        copied = insertion.offset;
    }
    changed + &text[copied..stretch.end]
}

/// New items for one kind of section.
struct Section<'a> {
    title: &'a str,
    items: Vec<&'a str>,
}

impl Section<'_> {
    fn separator(&self) -> &'static str {
        if self.title.ends_with("priorities") { "," } else { "" }
    }

    /// Each item starts a new line.
    fn lines(&self, margin: &str) -> String {
        self.items.iter().map(|item| format!("\n{margin}{item}")).collect::<Vec<_>>().join(self.separator())
    }

    /// Goes on with a section that is there. A comment that ends the line of its last item stays on that line.
    fn after(&self, text: &str, last: Span) -> [Insertion; 2] {
        let before = text[..last.start].rsplit(['\n', '\r']).next().unwrap_or("");
        let step = if before.trim_start().starts_with(self.title) { "  " } else { "" };
        let rest = text[last.end..].split(['\n', '\r']).next().unwrap_or("");
        let ends_line = rest.trim().is_empty() || ["%%", "//"].iter().any(|mark| rest.trim_start().starts_with(mark));
        let offset = if ends_line { last.end + rest.len() } else { last.end };
        [
            Insertion { offset: last.end, text: self.separator().to_owned() },
            Insertion { offset, text: self.lines(&(margin(before) + step)) },
        ]
    }
}

fn at_end(analysis: &Analysis, sections: &[Section<'_>]) -> Insertion {
    let source = analysis.top_file();
    let start = analysis.definition.modules[&analysis.top].span.end;
    let offset = end_of_module(source, start);
    let module = &source.text[start..offset];
    let mut lines = String::from(if module.ends_with('\n') { "" } else { "\n" });
    let mut words = module.lines().filter_map(|line| line.split('%').next()).flat_map(str::split_whitespace);
    if source.notation == Notation::Sdf2 && words.rfind(|word| ["exports", "hiddens"].contains(word)) != Some("exports")
    {
        lines.push_str("exports\n");
    }
    let [outer, inner] = indentation(module, source.notation);
    for section in sections {
        lines += &format!("{outer}{}{}\n", section.title, section.lines(&inner));
    }
    Insertion { offset, text: lines }
}

/// The end of the file; or the line of the next module, less the comments and empty lines that lead up to it.
fn end_of_module(source: &SourceFile, start: usize) -> usize {
    let modules = with_room(|| spinney_front::read(FileId(0), source, &mut Vec::new())).unwrap_or_default().1;
    let next = modules.iter().map(|module| module.span.start).find(|&next| next > start);
    let Some(keyword) = next.and_then(|next| source.text[..next].rfind("module")) else { return source.text.len() };
    let is_preamble =
        |line: &&str| line.trim().is_empty() || ["%", "//"].iter().any(|own| line.trim_start().starts_with(own));
    keyword
        - source.text[start..keyword].split_inclusive('\n').rev().take_while(is_preamble).map(str::len).sum::<usize>()
}

/// That of the module's last section, and of the line after it.
fn indentation(module: &str, notation: Notation) -> [String; 2] {
    let lines: Vec<&str> = module.lines().skip(1).filter(|line| !line.trim().is_empty()).collect();
    let is_section = |line: &&str| ["lexical ", "context-free "].iter().any(|word| line.trim_start().starts_with(word));
    let section = lines.iter().rposition(is_section);
    let usual = if notation == Notation::Sdf2 { "  " } else { "" };
    let outer = section.map_or(usual.to_owned(), |index| margin(lines[index]));
    let inner = section.and_then(|index| lines.get(index + 1)).map(|line| margin(line));
    [outer.clone(), inner.filter(|inner| inner.len() > outer.len()).unwrap_or(outer + "  ")]
}

fn margin(line: &str) -> String {
    line[..line.len() - line.trim_start().len()].to_owned()
}
