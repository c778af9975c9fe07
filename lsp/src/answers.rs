//! The answers that an author gives just as our own services do.

use std::ops::Range;

use spinney::Spanned;

/// What a completion or a heading names. Editors choose an icon by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A module, a package or a section.
    Module,
    /// A type or a class.
    Type,
    /// A constructor or a variant.
    Constructor,
    /// A function or a method.
    Function,
    /// A variable or a parameter.
    Variable,
    /// A constant.
    Constant,
    /// A field, a property or a key.
    Field,
    /// A keyword.
    Keyword,
}

/// A word to offer. It replaces as much of itself as has been typed, and editors sort out those that do not fit that.
#[derive(Clone, Debug)]
#[must_use]
pub struct Completion {
    pub(crate) kind: Kind,
    pub(crate) text: String,
    pub(crate) detail: Option<String>,
}

impl Completion {
    /// One without details.
    pub fn new(text: impl Into<String>, kind: Kind) -> Self {
        Self { kind, text: text.into(), detail: None }
    }

    /// Sets a few words that are shown beside it, such as its type.
    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }
}

/// Where the start of a word begins, if a text ends with one: 2 for `max-width` after `a max-w`.
pub(crate) fn typed_start(word: &str, before: &str) -> Option<usize> {
    let ends = word.char_indices().map(|(end, _)| end).chain([word.len()]);
    let typed = ends.map(|end| &word[..end]).rfind(|typed| before.ends_with(typed))?;
    let start = before.len() - typed.len();
    (!before[..start].ends_with(char::is_alphanumeric)).then_some(start)
}

/// What is shown when the pointer rests on a stretch of text: paragraphs, in the order in which they are added.
#[derive(Clone, Debug)]
#[must_use]
pub struct Hover {
    pub(crate) span: Range<usize>,
    pub(crate) paragraphs: Vec<Paragraph>,
}

#[derive(Clone, Debug)]
pub(crate) enum Paragraph {
    Markdown(String),
    Code(String),
}

impl Hover {
    /// One that says nothing yet.
    pub fn new(place: impl Spanned) -> Self {
        Self { span: place.byte_range(), paragraphs: Vec::new() }
    }

    /// Adds Markdown. An editor that cannot render it shows it as it is.
    pub fn markdown(mut self, markdown: impl Into<String>) -> Self {
        self.paragraphs.push(Paragraph::Markdown(markdown.into()));
        self
    }

    /// Adds a block of code, in which nothing is read as Markdown. Use it for text from the document.
    pub fn code(mut self, text: impl Into<String>) -> Self {
        self.paragraphs.push(Paragraph::Code(text.into()));
        self
    }
}

/// An entry of an outline. One whose name is blank is left out, and its children take its place.
#[derive(Clone, Debug)]
#[must_use]
pub struct Heading {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) span: Range<usize>,
    /// Lies in `span`.
    pub(crate) name_span: Range<usize>,
    pub(crate) children: Vec<Heading>,
}

impl Heading {
    /// One for a whole definition.
    pub fn new(name: impl Into<String>, kind: Kind, place: impl Spanned) -> Self {
        let span = place.byte_range();
        Self { name: name.into(), kind, name_span: span.clone(), span, children: Vec::new() }
    }

    /// Sets where choosing it leads. The default is the whole definition.
    pub fn named_at(self, place: impl Spanned) -> Self {
        let name_span = place.byte_range();
        let span = self.span.start.min(name_span.start)..self.span.end.max(name_span.end);
        Self { span, name_span, ..self }
    }

    /// Adds entries below it.
    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }
}
