//! How messages write productions: in the dialect of the file that they are about.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Name, Production, Syntax};
use crate::stored::stored;

/// Classic SDF and BNF are shown as SDF2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Sdf2,
    Sdf3,
    Antlr,
    Abnf,
}
stored! { enum Notation { Sdf2, Sdf3, Antlr, Abnf } }

/// A file of the grammar.
#[derive(Clone, Debug)]
pub struct File {
    pub name: Name,
    pub notation: Notation,
    /// Whether its priorities mean what SDF3's do.
    pub has_complete_priorities: bool,
}
stored! { struct File { name, notation, has_complete_priorities } }

impl Notation {
    /// Whether it is another tool's, in which a text gets the first of its trees.
    #[inline]
    pub fn is_foreign(self) -> bool {
        matches!(self, Self::Antlr | Self::Abnf)
    }

    /// `Exp "+" Exp -> Exp`, `Exp.Add = Exp "+" Exp`, `exp : exp '+' exp # Add` or `exp = exp "+" exp`.
    pub fn production(self, symbols: &[impl AsRef<str>], sort: &str, constructor: Option<&str>) -> String {
        let mut text = String::new();
        match self {
            Self::Sdf2 => {
                symbols.iter().for_each(|symbol| text.extend([symbol.as_ref(), " "]));
                text.extend(["-> ", sort]);
            }
            Self::Sdf3 => {
                text.push_str(sort);
                text.extend(constructor.into_iter().flat_map(|name| [".", name]));
                text.push_str(" =");
                symbols.iter().for_each(|symbol| text.extend([" ", symbol.as_ref()]));
            }
            Self::Antlr | Self::Abnf => {
                text.extend([sort, if self == Self::Antlr { " :" } else { " =" }]);
                symbols.iter().for_each(|symbol| text.extend([" ", symbol.as_ref()]));
                text.extend(constructor.filter(|&name| name != sort).into_iter().flat_map(|name| [" # ", name]));
            }
        }
        text
    }

    /// `<Exp-CF>`, or `Exp-CF`.
    pub fn leveled(self, name: &str, level: &str) -> String {
        match self {
            Self::Sdf2 => format!("<{name}-{level}>"),
            Self::Sdf3 => format!("{name}-{level}"),
            Self::Antlr | Self::Abnf => name.into(),
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sdf2 => "SDF2",
            Self::Sdf3 => "SDF3",
            Self::Antlr => "ANTLR",
            Self::Abnf => "ABNF",
        })
    }
}

impl Syntax {
    /// The file that declares a production. For a list's and the like, that of the top module.
    pub fn file_of(&self, production: &Production) -> Option<&File> {
        self.files.get(production.place.map_or(0, |(file, _)| file as usize))
    }

    pub fn notation_of(&self, production: &Production) -> Notation {
        self.file_of(production).map(|file| file.notation).unwrap_or_default()
    }

    /// That of the top module.
    pub fn notation(&self) -> Notation {
        self.files.first().map(|file| file.notation).unwrap_or_default()
    }

    /// A production as its file's dialect writes it, without layout or attributes.
    pub fn describe(&self, production: &Production) -> String {
        self.write(production, self.notation_of(production))
    }

    /// A production as a priority in some dialect would name it.
    pub fn mention(&self, production: &Production, notation: Notation) -> String {
        match (notation, production.constructor()) {
            (Notation::Sdf3, Some(name)) => format!("{}.{name}", self.symbols[production.result].name),
            _ => self.write(production, notation),
        }
    }

    /// The file and line that declare a production.
    pub fn place(&self, production: &Production) -> Option<(&str, u32)> {
        production.place.map(|(file, line)| (&*self.files[file as usize].name, line))
    }

    fn write(&self, production: &Production, notation: Notation) -> String {
        let symbols: Vec<&str> = self.visible(production).map(|id| &*self.symbols[id].name).collect();
        notation.production(&symbols, &self.symbols[production.result].name, production.constructor())
    }
}
