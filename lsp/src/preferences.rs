//! The indentation and the width that a user wants: by flags, in `.editorconfig`, or in an editor's request.

use std::path::{Component, Path, PathBuf};

use ec4rs::property::{IndentSize, IndentStyle, MaxLineLen, TabWidth};
use spinney::Printer;

/// What is None is left to the grammar.
#[derive(Clone, Copy, Default)]
pub struct Preferences {
    /// The columns of one step of indentation.
    pub indent: Option<usize>,
    pub has_tabs: Option<bool>,
    pub width: Option<usize>,
}

impl Preferences {
    /// What the `.editorconfig` files above a file say of it. A value that makes no sense counts as none, as their
    /// specification asks.
    pub fn of_file(path: &Path) -> Result<Self, String> {
        let complaint = |error| match error {
            ec4rs::Error::InFile(file, line, error) => format!("{}:{line}: {error}", file.display()),
            error => format!("an `.editorconfig` above it cannot be read: {error}"),
        };
        let mut properties = ec4rs::properties_of(without_dots(path)).map_err(complaint)?;
        properties.use_fallbacks();
        let has_tabs = properties.get().ok().map(|style: IndentStyle| style == IndentStyle::Tabs);
        let indent = match (properties.get(), properties.get()) {
            (_, Ok(TabWidth::Value(columns))) if has_tabs == Some(true) => Some(columns),
            (Ok(IndentSize::Value(columns)), _) => Some(columns),
            _ => None,
        };
        let width = properties.get().ok().map(|length| match length {
            MaxLineLen::Value(width) => width,
            MaxLineLen::Off => usize::MAX,
        });
        Ok(Self { indent: indent.filter(|&columns| columns > 0), has_tabs, width: width.filter(|&width| width > 0) })
    }

    /// These, and where they say nothing, others.
    #[must_use]
    pub fn or(self, others: Self) -> Self {
        Self {
            indent: self.indent.or(others.indent),
            has_tabs: self.has_tabs.or(others.has_tabs),
            width: self.width.or(others.width),
        }
    }

    pub fn apply(self, mut printer: Printer) -> Printer {
        printer = self.indent.into_iter().fold(printer, Printer::with_indent);
        printer = self.has_tabs.into_iter().fold(printer, Printer::with_tabs);
        self.width.into_iter().fold(printer, Printer::with_width)
    }
}

/// An absolute path without `..`, so that its ancestors are the folders that it lies in.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if part != Component::ParentDir {
            plain.push(part);
        } else {
            plain.pop();
        }
    }
    plain
}
