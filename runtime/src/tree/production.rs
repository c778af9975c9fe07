//! What users may ask about a production.

use core::fmt;

use spinney_tables::{ProductionId, Syntax};

/// A production of the grammar. It displays as SDF writes it: `Exp "+" Exp -> Exp`.
#[derive(Clone, Copy)]
pub struct Production<'grammar> {
    syntax: &'grammar Syntax,
    pub(crate) data: &'grammar spinney_tables::Production,
}

impl<'grammar> Production<'grammar> {
    pub(crate) fn new(syntax: &'grammar Syntax, id: ProductionId) -> Self {
        Self { syntax, data: &syntax.productions[id] }
    }

    /// The symbol that it produces.
    pub fn sort(&self) -> &'grammar str {
        &self.syntax.symbols[self.data.result].name
    }

    /// The name in its `cons` attribute.
    pub fn constructor(&self) -> Option<&'grammar str> {
        self.data.constructor()
    }

    /// The number of its symbols, literals included and layout not.
    pub fn arity(&self) -> usize {
        self.syntax.visible(self.data).count()
    }

    /// The attributes that Spinney gives no meaning, as written.
    pub fn attributes(&self) -> impl Iterator<Item = &'grammar str> + use<'grammar> {
        self.data.attributes.iter().map(|attribute| &**attribute)
    }

    /// Internal. The number of its declaration.
    #[doc(hidden)]
    pub fn origin(&self) -> u32 {
        self.data.origin.0
    }

    /// Internal. Whether it is an alternative in ANTLR or ABNF that has only its rule's name.
    #[doc(hidden)]
    pub fn is_unlabelled(&self) -> bool {
        self.syntax.notation_of(self.data).is_foreign() && self.constructor() == Some(self.sort())
    }

    /// The file, named from its search folder, and the line that declare it. Lists and the like have none.
    pub fn location(&self) -> Option<(&'grammar str, u32)> {
        self.syntax.place(self.data)
    }
}

impl fmt::Display for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.syntax.describe(self.data))
    }
}

impl fmt::Debug for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
