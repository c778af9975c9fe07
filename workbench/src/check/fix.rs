//! Writes declarations at the end of the top module, and leaves every other byte of its file as it is.

use std::fmt;

use spinney_build::internal::{Amendment, Analysis, replace};
use spinney_front::{FileId, SourceFile};
use spinney_tables::Notation;

use crate::Error;
use crate::corpus::about;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Declaration {
    section: &'static str,
    text: String,
}

/// Lines that go in at the start of a line, or at the end of the file.
pub(super) struct Insertion {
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

pub(super) fn insertion(analysis: &Analysis, declarations: &[Declaration]) -> Insertion {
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
    let modules = spinney_front::read(FileId(0), source, &mut Vec::new()).unwrap_or_default().1;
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

/// How lines that are added to a text are to end.
pub fn line_end_of(text: &str) -> &'static str {
    ["\r\n", "\n", "\r"].into_iter().find(|ending| text.contains(ending)).unwrap_or("\n")
}

impl Insertion {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.offset], &self.lines, &text[self.offset..]].concat()
    }

    /// The file's bytes are not decoded and encoded again. The lines are put between them in each likely form, and
    /// that one is saved which decodes to the right text.
    pub fn save(&self, analysis: &Analysis) -> Result<(), Error> {
        let source = analysis.top_file();
        let path = source.path.as_deref().ok_or_else(|| Error::Other("the grammar is in no file to fix".to_owned()))?;
        let metadata = std::fs::metadata(path).map_err(|error| about(path, &error))?;
        if !metadata.is_file() || metadata.permissions().readonly() {
            return Err(about(path, &"it cannot be written, so nothing was fixed"));
        }
        let bytes = std::fs::read(path).map_err(|error| about(path, &error))?;
        let decoded = |bytes: &[u8]| {
            let sure = spinney::decode(bytes, None).ok().filter(|decoded| decoded.warning().is_none());
            Some(sure.or_else(|| spinney::decode(bytes, analysis.encoding()).ok())?.into_text().into_owned())
        };
        let old = decoded(&bytes).filter(|old| SourceFile::new("", None, old).text == source.text);
        let old = old.ok_or_else(|| about(path, &"it has changed since it was read, so nothing was fixed"))?;
        let offset = self.offset + (old.len() - source.text.len());
        let own = Self { offset, lines: self.lines.replace('\n', line_end_of(&old)) };
        let mut forms =
            [Form::Bytes, Form::LittleEndian, Form::BigEndian].into_iter().map(|form| own.splice(&old, &bytes, form));
        let new = forms.find(|new| decoded(new).is_some_and(|text| text == own.apply(&old)));
        let new = new.ok_or_else(|| about(path, &"its encoding cannot hold the remedies; save it as UTF-8"))?;
        replace(path, &new).map_err(|error| about(path, &error))
    }

    /// Finds the place from the end of the bytes: what follows it has as many line ends there as in the text.
    fn splice(&self, text: &str, bytes: &[u8], form: Form) -> Vec<u8> {
        let line_ends = [form.encode("\n"), form.encode("\r")];
        let width = line_ends[0].len();
        let ends = bytes.chunks(width).enumerate().filter(|(_, unit)| line_ends.iter().any(|end| end == unit));
        let after = text[self.offset..].matches(['\n', '\r']).count();
        let before = ends.rev().nth(after).filter(|_| self.offset < text.len());
        let at = before.map_or(bytes.len(), |(index, _)| (index + 1) * width);
        [&bytes[..at], &form.encode(&self.lines), &bytes[at..]].concat()
    }
}

/// How characters are stored: as UTF-8, which most encodings agree with on ASCII, or as UTF-16.
#[derive(Clone, Copy)]
enum Form {
    Bytes,
    LittleEndian,
    BigEndian,
}

impl Form {
    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Bytes => text.as_bytes().to_vec(),
            Self::LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}
