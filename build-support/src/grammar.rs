//! A grammar and its options. `compile`, `script` and `generated` add the methods that make something of it.

use std::path::PathBuf;
use std::sync::Arc;

use spinney_compiler::codegen::OwnedTree;
use spinney_compiler::{self as compiler, Libraries, Options};
use spinney_front::{Root, Unsaved};

use crate::rules::Rules;

/// A grammar in SDF2, SDF3, classic SDF, ANTLR 4, ABNF or plain BNF, and how to compile it. A file whose name ends in
/// `.sdf3`, `.g4` or `.abnf` is in that notation; otherwise the notation is recognised from the text.
///
/// ```no_run
/// use spinney_build::Grammar;
///
/// Grammar::new("grammar/Java.sdf").include("vendor/sdf").start("CompilationUnit").build().unwrap();
/// ```
#[derive(Clone, Debug)]
#[must_use = "a grammar does nothing until it is built or compiled"]
pub struct Grammar {
    /// Its libraries are those of an editor, if any.
    pub(crate) options: Options,
    pub(crate) name: Option<String>,
    pub(crate) owned_tree: OwnedTree,
    pub(crate) crate_folder: Option<PathBuf>,
}

/// What cuts a text into tokens. Without one, SDF2 and SDF3 are scannerless, and the other dialects use the generated
/// lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lexer {
    /// A lexer made from the lexical syntax, which must be regular. It takes the longest match and skips layout.
    Generated,
    /// Your own. The tokens are the literals, the lexical sorts, and the sorts that are declared and not defined.
    External,
}

/// The parsing algorithm. Both give the same trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Generalised LR, the fast one.
    #[default]
    Glr,
    /// Generalised LL: no tables to generate, any sort as the start, and parameterised nonterminals without end.
    /// The runtime needs its `gll` feature.
    Gll,
}

/// How the LR tables use the next token. All give the same trees; the stronger ones fork less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lookahead {
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr,
    /// LALR(1), but for states that differ in whether free text can follow, such as that of a template.
    #[default]
    Lalr,
    /// Canonical LR(1), which can have many more states.
    Lr1,
}

/// What priorities and associativity mean.
///
/// ```
/// use spinney_build::{Grammar, Priorities};
///
/// let grammar = Grammar::from_text(
///     r#"module Main exports
///        context-free syntax
///          "x"     -> E {cons("X")}
///          E "^" E -> E {cons("Power"), right}
///          "-" E   -> E {cons("Minus")}
///        context-free priorities E.Power > E.Minus"#,
/// );
/// assert!(grammar.parser()?.parse("x^-x").is_err());
/// let parser = grammar.priorities(Priorities::Complete).parser()?;
/// assert_eq!(parser.parse("x^-x")?.to_aterm(), "Power(X(),Minus(X()))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Priorities {
    /// What the dialect of each module says. In SDF2, a lower production is never the child of a higher one.
    #[default]
    Dialect,
    /// What they mean in SDF3, in every module: they choose among the readings of a text, however deep its conflict.
    /// `longest-match` and `non-nested` have their meaning too. SDF of 1987 keeps its own priorities, which are Yacc's.
    Complete,
}

impl Grammar {
    /// The grammar in a file. A build script runs in its crate's folder.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self::with_root(Root::File(path.into()))
    }

    /// The grammar in a string.
    pub fn from_text(text: impl Into<String>) -> Self {
        Self::with_root(Root::text(text.into()))
    }

    /// A grammar that was put together in code.
    pub fn from_rules(rules: &Rules) -> Self {
        Self::from_text(rules.to_string())
    }

    fn with_root(root: Root) -> Self {
        Self { options: Options::new(root), name: None, owned_tree: OwnedTree::None, crate_folder: None }
    }

    /// Adds a folder to search for imports, or a `definition` file to take them from.
    pub fn include(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.include.push(path.into());
        self
    }

    /// Adds modules in a string, for the grammar to import.
    pub fn include_text(mut self, text: impl Into<String>) -> Self {
        self.options.texts.push(text.into());
        self
    }

    /// Lets imports come from the grammar libraries that the crate in or above this folder depends on.
    ///
    /// This runs Cargo, and only if an import is not found elsewhere. [`Grammar::build`] does it for its own crate.
    pub fn libraries_of(mut self, folder: impl Into<PathBuf>) -> Self {
        self.crate_folder = Some(folder.into());
        self
    }

    /// Chooses the top module of a `definition` file.
    pub fn module(mut self, name: impl Into<String>) -> Self {
        self.options.module = Some(name.into());
        self
    }

    /// Makes a sort a start symbol, in place of the declared ones. Call it once for each.
    pub fn start(mut self, sort: impl Into<String>) -> Self {
        self.options.starts.push(sort.into());
        self
    }

    /// Names the generated module. The default is the file's name in lower case; a build script also offers it in
    /// snake case.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Also generates the module `ast`, with an owned syntax tree of plain structs and enums, and visitors for it.
    pub fn ast(mut self) -> Self {
        self.owned_tree = self.owned_tree.max(OwnedTree::Plain);
        self
    }

    /// As [`Grammar::ast`], with serde's `Serialize` and `Deserialize` for the types. Your crate need not depend on
    /// serde.
    pub fn ast_with_serde(mut self) -> Self {
        self.owned_tree = OwnedTree::WithSerde;
        self
    }

    /// Parses tokens from a lexer, not characters.
    pub fn lexer(mut self, lexer: Lexer) -> Self {
        self.options.lexer = Some(match lexer {
            Lexer::Generated => compiler::Lexer::Generated,
            Lexer::External => compiler::Lexer::External,
        });
        self
    }

    /// Chooses the parsing algorithm.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.options.engine = match engine {
            Engine::Glr => compiler::Engine::Glr,
            Engine::Gll => compiler::Engine::Gll,
        };
        self
    }

    /// Chooses the kind of LR table.
    pub fn lookahead(mut self, lookahead: Lookahead) -> Self {
        self.options.lookahead = match lookahead {
            Lookahead::Lr0 => compiler::Lookahead::Lr0,
            Lookahead::Slr => compiler::Lookahead::Slr,
            Lookahead::Lalr => compiler::Lookahead::Lalr,
            Lookahead::Lr1 => compiler::Lookahead::Lr1,
        };
        self
    }

    /// Chooses what priorities mean.
    pub fn priorities(mut self, priorities: Priorities) -> Self {
        self.options.has_complete_priorities = priorities == Priorities::Complete;
        self
    }

    /// Names the encoding of the grammar files that are not UTF-8 and have no byte-order mark, such as `latin2`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.options.encoding = Some(label.into());
        self
    }

    /// Bounds the states of the LR automaton, and those of the scanners. The default is 100,000 each, or six for
    /// each character of the grammar's literals if that is more.
    pub fn max_states(mut self, states: usize) -> Self {
        self.options.max_states = Some(states);
        self
    }

    /// Turns off a [kind](crate::Diagnostic::kind) of warning, such as `unreachable-sort`. Call it once for each.
    ///
    /// In a grammar, the comment `%% spinney: allow(unreachable-sort)` does so for one line, or before `module` for
    /// all. Allowing `predicate` makes each predicate of an ANTLR grammar count as true, and not as an error.
    pub fn allow(mut self, kind: impl Into<String>) -> Self {
        self.options.allowed.push(kind.into());
        self
    }

    /// Internal. For an editor: the texts that it has open, and libraries that remember what Cargo has said.
    #[doc(hidden)]
    pub fn in_editor(mut self, unsaved: Unsaved, libraries: Arc<dyn Libraries>) -> Self {
        self.options.unsaved = unsaved;
        self.options.libraries = Some(libraries);
        self
    }

    /// Internal. Texts that count as files.
    #[doc(hidden)]
    pub fn with_unsaved(mut self, unsaved: Unsaved) -> Self {
        self.options.unsaved = unsaved;
        self
    }

    /// Internal. The same options for another text.
    #[doc(hidden)]
    pub fn with_text(&self, text: String) -> Self {
        let mut grammar = self.clone();
        grammar.options.root = self.options.root.with_text(text);
        grammar
    }
}
