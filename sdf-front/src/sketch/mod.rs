//! A *sketch* is what an editor needs of a grammar file: what each word is, and which names stand where. Any text has
//! one, since it is read an item at a time, with the rules of the real reader, and what fits no rule is passed over.
//!
//! In `Exp.Add = Exp "+" Term`, there are five *marks*, to colour. Four of them are *mentions* of a name: the first
//! `Exp` and `Add` are definitions, and the other `Exp` and `Term` are uses.

mod bnf;

use std::ops::Range;

use spinney_tables::Notation;

use crate::classic::Frame;
use crate::dialect::{Dialect, defines_sort, is_sdf3_file, recognize};
use crate::source::{FileId, SourceFile};
use crate::{classic, modern};

#[derive(Clone, Debug)]
pub struct Sketch {
    pub notation: Notation,
    /// In order, and without overlap.
    pub marks: Vec<Mark>,
    /// They cover the text, and there is at least one.
    pub modules: Vec<ModuleSketch>,
    /// The number of pieces of text that fit no item.
    pub(crate) breaks: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub span: Range<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyword,
    Comment,
    Literal,
    Class,
    Number,
    Attribute,
    Label,
    Module,
    Sort,
    Constructor,
}

#[derive(Clone, Debug, Default)]
pub struct ModuleSketch {
    /// Empty if it has none.
    pub name: String,
    /// Up to its last item.
    pub span: Range<usize>,
    pub parameters: Vec<String>,
    pub imports: Vec<ImportSketch>,
    pub sections: Vec<Section>,
    pub mentions: Vec<Mention>,
}

/// Where a symbol is more than a sort, it is `None`.
#[derive(Clone, Debug, Default)]
pub struct ImportSketch {
    pub module: String,
    pub arguments: Vec<Option<String>>,
    pub renamings: Vec<(String, Option<String>)>,
}

#[derive(Clone, Debug)]
pub struct Section {
    pub topic: Topic,
    /// From its keyword to its last item.
    pub span: Range<usize>,
}

/// What the items of a section are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// After `module`.
    Header,
    Imports,
    Sorts,
    Starts,
    Aliases,
    Syntax,
    /// Context-free syntax, which in SDF3 may have templates.
    Templates,
    Variables,
    Priorities,
    Restrictions,
    /// `template options`.
    Options,
    /// `lexical options`.
    Lexing,
    /// The names for messages.
    Titles,
    /// After `exports` and the like, which only another keyword can follow.
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub name: Name,
    pub span: Range<usize>,
    pub usage: Usage,
    /// The production, alias or import that it is in; else its own span.
    pub item: Range<usize>,
    pub home: Home,
}

/// Which module a mention's name is of. Each number is that of an import.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Own,
    /// The `E` of `imports M[E => F]`.
    Imported(usize),
    /// That of `imports M["-" E -> E => …]`, which is as some module below `M` writes it.
    Below(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Name {
    Module(String),
    Sort(String),
    Constructor { sort: String, name: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Use,
    /// In `sorts`, or as a parameter of its module.
    Declaration,
    Definition,
}

impl Sketch {
    /// Only the file's name and text are looked at. Offsets are those of the source's text. Of ANTLR and ABNF
    /// nothing is marked.
    pub fn new(source: &SourceFile) -> Self {
        let text = &source.text;
        let is_classic = |frame| classic::read(FileId(0), text, frame).is_ok();
        let is_sdf3 = || defines_sort(text) && !text.split_whitespace().any(|word| word == "exports");
        let mut sketch = match recognize(text) {
            _ if crate::foreign::notations::recognize(source).is_some() => Self::empty(Notation::Sdf2),
            _ if is_sdf3_file(&source.name) => modern::sketch(text, Notation::Sdf3),
            Dialect::Bnf => bnf::sketch(text),
            Dialect::Sdf1987 | Dialect::Sdf1989 if is_classic(Frame::Flat) || !is_sdf3() => {
                classic::sketch(text, Frame::Flat)
            }
            _ => match modern::sketch(text, Notation::Sdf2) {
                Self { breaks: 1.., .. } if is_classic(Frame::Modular) => classic::sketch(text, Frame::Modular),
                Self { breaks: 1.., .. } if is_sdf3() => modern::sketch(text, Notation::Sdf3),
                sketch => sketch,
            },
        };
        sketch.marks.sort_by_key(|mark| mark.span.start);
        sketch
    }

    /// The index of the module that an offset is in, or after.
    pub fn module_at(&self, offset: usize) -> usize {
        self.modules.partition_point(|module| module.span.start <= offset).saturating_sub(1)
    }

    pub(crate) fn empty(notation: Notation) -> Self {
        Self { notation, marks: Vec::new(), modules: vec![ModuleSketch::default()], breaks: 0 }
    }

    /// The one that is being read.
    pub(crate) fn module(&mut self) -> &mut ModuleSketch {
        self.modules.last_mut().expect("a sketch has a module")
    }

    pub(crate) fn topic(&self) -> Topic {
        self.modules.last().and_then(|module| module.sections.last()).map_or(Topic::Nothing, |section| section.topic)
    }

    pub(crate) fn begin_section(&mut self, topic: Topic, span: Range<usize>) {
        if topic == Topic::Header {
            let is_first = self.modules.len() == 1 && self.module().name.is_empty();
            self.modules.extend((!is_first).then(ModuleSketch::default));
            self.module().span = span.clone();
        }
        self.module().sections.push(Section { topic, span: span.clone() });
        self.reach(span.end);
    }

    /// Makes the module and its section end no earlier.
    pub(crate) fn reach(&mut self, end: usize) {
        let module = self.module();
        module.span.end = end;
        if let Some(section) = module.sections.last_mut() {
            section.span.end = end;
        }
    }

    /// The pieces of a template's text are joined.
    pub(crate) fn mark(&mut self, span: Range<usize>, role: Role) {
        match self.marks.last_mut() {
            Some(last) if role == Role::Literal && last.role == role && last.span.end == span.start => {
                last.span.end = span.end;
            }
            _ => self.marks.push(Mark { span, role }),
        }
    }

    pub(crate) fn mention(&mut self, mention: Mention) {
        let role = match &mention.name {
            Name::Module(_) => Role::Module,
            Name::Sort(_) => Role::Sort,
            Name::Constructor { .. } => Role::Constructor,
        };
        self.mark(mention.span.clone(), role);
        self.module().mentions.push(mention);
    }
}

impl Mention {
    /// One that is an item by itself.
    pub(crate) fn new(name: Name, span: Range<usize>, usage: Usage) -> Self {
        Self { name, item: span.clone(), span, usage, home: Home::Own }
    }
}

impl Name {
    /// As it is written.
    pub fn text(&self) -> &str {
        match self {
            Self::Module(name) | Self::Sort(name) | Self::Constructor { name, .. } => name,
        }
    }
}

impl Topic {
    /// `is_context_free` says whether that word came before the keyword.
    pub(crate) fn after(keyword: &str, is_context_free: bool) -> Self {
        match keyword.split_whitespace().next_back().unwrap_or(keyword) {
            "module" => Self::Header,
            "imports" => Self::Imports,
            "sorts" => Self::Sorts,
            "start-symbols" => Self::Starts,
            "aliases" => Self::Aliases,
            "templates" => Self::Templates,
            "syntax" if is_context_free => Self::Templates,
            "syntax" | "functions" => Self::Syntax,
            "variables" => Self::Variables,
            "priorities" => Self::Priorities,
            "restrictions" => Self::Restrictions,
            "options" if keyword == "options" => Self::Lexing,
            "options" => Self::Options,
            "names" => Self::Titles,
            _ => Self::Nothing,
        }
    }

    pub(crate) fn defines(self) -> bool {
        matches!(self, Self::Syntax | Self::Templates)
    }
}
