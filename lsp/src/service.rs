//! What a server knows about texts, in byte offsets and without a word of the protocol.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::answers::{Completion, Heading, Hover};
use crate::document::{Desk, Document, Place};
use crate::preferences::Preferences;

/// The error is a sentence for the user.
pub type Answer<T> = Result<T, String>;

/// Its methods run on worker threads, several at a time. Each after `colours` is called only if it has that feature.
pub trait Service: Send + Sync {
    fn name(&self) -> &str;

    fn features(&self) -> &[Feature];

    /// The characters after which an editor is to ask for completions.
    fn triggers(&self) -> &[char] {
        &[]
    }

    /// Looks whether files have changed under it. This is called several times a second, and `is_urged` after a save.
    fn refresh(&self, is_urged: bool) -> Option<News>;

    /// The text of a regular file that a request is about, and that is not open.
    fn read(&self, path: &Path) -> Option<String> {
        std::fs::read_to_string(path).ok()
    }

    /// A *review* finds a document's problems, and perhaps some in files that are not open.
    fn review(&self, query: &Query, depth: Depth) -> Vec<Problem>;

    /// In order, and without overlap.
    fn colours(&self, query: &Query) -> Vec<Coloured>;

    fn folds(&self, query: &Query) -> Vec<Fold>;

    fn complete(&self, query: &Query, offset: usize) -> Completions;

    /// For each offset, the spans around it from the smallest to the largest.
    fn selections(&self, _: &Query, _offsets: &[usize]) -> Vec<Vec<Range<usize>>> {
        Vec::new()
    }

    /// None if the text has errors, which its review shows.
    fn format(&self, _: &Query, _: &Layout) -> Answer<Option<String>> {
        Ok(None)
    }

    fn definitions(&self, _: &Query, _offset: usize) -> Answer<Vec<Place>> {
        Ok(Vec::new())
    }

    fn references(&self, _: &Query, _offset: usize, _with_definitions: bool) -> Answer<Vec<Place>> {
        Ok(Vec::new())
    }

    fn highlights(&self, _: &Query, _offset: usize) -> Vec<Highlight> {
        Vec::new()
    }

    fn hover(&self, _: &Query, _offset: usize) -> Option<Hover> {
        None
    }

    /// The name at an offset, if there is one.
    fn renamable(&self, _: &Query, _offset: usize) -> Answer<Option<Range<usize>>> {
        Ok(None)
    }

    fn rename(&self, _: &Query, _offset: usize, _name: &str) -> Answer<Change> {
        Ok(Change::default())
    }

    fn outline(&self, _: &Query) -> Vec<Heading> {
        Vec::new()
    }
}

/// What is asked of the formatter.
pub struct Layout {
    pub preferences: Preferences,
    /// Without one, all of the text is meant.
    pub range: Option<Range<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Selections,
    Formatting,
    /// Definitions, references, highlights and renaming.
    Names,
    Hover,
    Outline,
    /// The last review of a document has fixes.
    Fixes,
    /// A thorough review follows the quick one.
    Thorough,
    /// Documents bear on each other's problems.
    Dependents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// After each edit.
    Quick,
    /// Once typing pauses. Its problems replace the quick ones.
    Thorough,
}

/// What a question is about.
#[derive(Clone, Debug)]
pub struct Query {
    /// One of the desk's, unless it is not [open](Document::is_open).
    pub document: Arc<Document>,
    pub desk: Arc<Desk>,
    /// Set once nobody waits for the answer, which may then be anything.
    pub cancel: Arc<AtomicBool>,
}

impl Query {
    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

/// Files have changed, so all answers may have.
#[derive(Clone, Debug, Default)]
pub struct News {
    /// An error to show to the user.
    pub complaint: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub place: Place,
    pub is_error: bool,
    /// Its kind, such as `syntax`. It may be empty.
    pub code: String,
    pub message: String,
    pub remarks: Vec<Remark>,
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub fn error(place: Place, code: &str, message: String) -> Self {
        Self { place, is_error: true, code: code.to_owned(), message, remarks: Vec::new(), fixes: Vec::new() }
    }
}

/// What a problem says of another place.
#[derive(Clone, Debug)]
pub struct Remark {
    pub place: Place,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    /// Whether it leaves the user nothing to choose.
    pub is_sure: bool,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

/// The edits are made first.
#[derive(Clone, Debug, Default)]
pub struct Change {
    pub edits: Vec<Edit>,
    pub moves: Vec<Move>,
}

/// A new path for a file.
#[derive(Clone, Debug)]
pub struct Move {
    pub document: Arc<Document>,
    pub to: PathBuf,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coloured {
    pub span: Range<usize>,
    pub colour: Colour,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Comment,
    String,
    Number,
    Module,
    Sort,
    Constructor,
    Class,
    Label,
    Attribute,
}

impl Colour {
    /// The protocol's names for them, in their order.
    pub(crate) const NAMES: [&str; 10] =
        ["keyword", "comment", "string", "number", "namespace", "type", "enumMember", "regexp", "property", "macro"];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// Text that can be hidden behind its first line. Of those that start on one line, the last counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fold {
    pub span: Range<usize>,
    pub is_comment: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// What each of them replaces: the part of a word that has been typed. One such as `a-b` may take more.
    pub span: Range<usize>,
    pub items: Vec<Completion>,
}

/// A mention of the thing at the cursor, in the same document.
#[derive(Clone, Debug)]
pub struct Highlight {
    pub span: Range<usize>,
    pub is_definition: bool,
}
