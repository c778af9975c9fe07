//! Writes declarations at the end of the top module, and leaves every other byte of its file as it is.

use std::fmt;

use spinney_compiler::{Amendment, Analysis, with_room};
use spinney_front::{FileId, SourceFile};
use spinney_tables::Notation;

#[derive(Clone, PartialEq, Eq)]
pub struct Declaration {
    section: &'static str,
    text: String,
}

/// Lines that go in at the start of a line, or at the end of the file.
pub struct Insertion {
    pub offset: usize,
    pub lines: String,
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

pub fn insertion(analysis: &Analysis, declarations: &[Declaration]) -> Insertion {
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
    let mut sections: Vec<&str> = declarations.iter().map(|declaration| declaration.section).collect();
    sections.sort_unstable_by(|a, b| b.cmp(a));
    sections.dedup();
    for section in sections {
        lines += &format!("{outer}{section}\n");
        for declaration in declarations.iter().filter(|declaration| declaration.section == section) {
            lines += &format!("{inner}{}\n", declaration.text);
        }
    }
    Insertion { offset, lines }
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
    let margin = |line: &str| line[..line.len() - line.trim_start().len()].to_owned();
    let lines: Vec<&str> = module.lines().skip(1).filter(|line| !line.trim().is_empty()).collect();
    let is_section = |line: &&str| ["lexical ", "context-free "].iter().any(|word| line.trim_start().starts_with(word));
    let section = lines.iter().rposition(is_section);
    let usual = if notation == Notation::Sdf2 { "  " } else { "" };
    let outer = section.map_or(usual.to_owned(), |index| margin(lines[index]));
    let inner = section.and_then(|index| lines.get(index + 1)).map(|line| margin(line));
    [outer.clone(), inner.filter(|inner| inner.len() > outer.len()).unwrap_or(outer + "  ")]
}

impl Insertion {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.offset], &self.lines, &text[self.offset..]].concat()
    }
}
