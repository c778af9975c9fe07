//! The syntax tree that every dialect is read into. It is SDF2's, with what SDF3 adds.

mod display;

use std::collections::BTreeMap;
use std::sync::Arc;

use spinney_tables::{CharClass, CommentGap, Constraint, Enclosure, Flow, Hint, Notation, Trait};

use crate::foreign::Rules;
use crate::source::{FileId, Span};

#[derive(Clone, Debug, Default)]
pub struct Module {
    pub name: String,
    pub span: Span,
    pub parameters: Vec<Term>,
    pub exports: Sections,
    pub hiddens: Sections,
    /// Of a file in ANTLR or ABNF. Its sections then have only what the search for modules and an importer need.
    pub foreign: Option<Arc<Rules>>,
}

/// Everything that a module declares, whatever section it stands in.
#[derive(Clone, Debug, Default)]
pub struct Sections {
    pub imports: Vec<Import>,
    pub sorts: Vec<Symbol>,
    pub aliases: Vec<Alias>,
    pub starts: Vec<(Level, Symbol)>,
    pub productions: Vec<(Level, Production)>,
    pub variables: Vec<(Level, Production)>,
    /// Productions that are written, but are no part of the language. A priority that names one does not declare it.
    pub absent: Vec<(Level, Production)>,
    pub priorities: Vec<(Level, Priority)>,
    pub restrictions: Vec<(Level, Restriction)>,
    pub longest_matches: Vec<LongestMatch>,
    pub line_ends: Vec<LineEnds>,
    pub titles: Vec<Title>,
    pub habits: Vec<Habit>,
    /// Where a section of SDF2 or SDF3 can be added to, by a title such as `lexical restrictions`.
    pub last_items: BTreeMap<String, Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Kernel,
    Lexical,
    ContextFree,
    /// Only in `<A-VAR>`.
    Variable,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: String,
    pub arguments: Vec<Term>,
    pub renamings: Vec<(Term, Term)>,
    pub production_renamings: Vec<(Production, Production)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub meaning: Term,
    pub name: Symbol,
}

/// A term where it stands in the text.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub term: Term,
    pub label: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Sort(String),
    /// `List[[A]]`.
    Applied(String, Vec<Term>),
    /// A word in lower case: a parameter of its production, or else a literal.
    Word(String),
    /// A parameter, by its number.
    Parameter(u32),
    Literal(String),
    CaseInsensitive(String),
    Class(CharClass),
    Layout,
    /// `<START>`.
    Start,
    Compound(Operator, Vec<Term>),
    /// `<A-CF>`, `<A-LEX>` or `<A-VAR>`.
    Leveled(Level, Box<Term>),
    /// `...`: any text up to the first place where the rest of its production matches.
    Ellipsis,
    /// What the normaliser makes of an ellipsis and the symbols around it, with their text.
    Enclosure(Box<Enclosure>, String),
    /// A rule of a file in ABNF: its place among the rules, and its name.
    Rule(FileId, usize, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Sequence,
    Tuple,
    Alternative,
    Optional,
    /// The operands are the item, and perhaps a separator.
    List(Count),
    /// `(A B => C)`. The last operand is the result.
    Function,
    /// `(A -> B)`.
    Strategy,
    /// `` `A` ``. The operands are its tokens: sorts, which imports can rename, and words.
    Lifted,
}

/// How many items a list may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub symbols: Vec<Symbol>,
    pub result: Symbol,
    pub attributes: Vec<Attribute>,
    pub template: Option<Template>,
    pub span: Span,
}

/// How an SDF3 template lays its symbols out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template {
    /// One for each symbol.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slot {
    /// The line ends and then the spaces or tabs before the symbol, less the indentation that all lines have.
    pub before: String,
    /// Whether the symbol stands in brackets, and is not a piece of the template's text.
    pub is_placeholder: bool,
    /// Of a list: its separator as written, with the white space.
    pub separator: Option<String>,
    pub hints: Vec<Hint>,
}

/// One of the `template options` that are for the printer.
#[derive(Clone, Copy, Debug)]
pub enum Habit {
    Tabs,
    Spaces(u32),
    Width(u32),
    Flow(Flow),
    Hang(u32),
    Floats(bool),
    Trims(bool),
    MostBlankLines(u32),
    CommentGap(CommentGap),
    FreesTerminators(bool),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Attribute {
    Constructor(String),
    /// A constructor that names its production, and makes no node in the abstract syntax.
    Name(String),
    /// The constructor of a BNF rule, which keeps its literals.
    Rule(String),
    Associativity(Associativity),
    Bracket,
    Reject,
    Prefer,
    Avoid,
    LongestMatch,
    /// One of the parts of a `layout(…)` that `&&` joins.
    Constraint(Constraint),
    /// `align-list`, with the position of the list.
    AlignList(u32),
    /// The same two with `pp-`, which only the printer heeds.
    PrintedConstraint(Constraint),
    PrintedAlignList(u32),
    /// `print(…)`.
    Traits(Vec<Trait>),
    IgnoreLayout,
    /// `LAYOUT = A`: one piece of the layout in the production and below it.
    Spacing(Term),
    /// `-/- A | B`: the tokens that may not come next, after layout.
    Veto(Term),
    /// Its module has the lexical option `longest-match`.
    LongestTokens,
    /// SDF 1987: the function may also stand in parentheses.
    Par,
    Other(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
    NonNested,
}

/// Groups from the highest to the lowest.
#[derive(Clone, Debug)]
pub struct Priority {
    pub groups: Vec<Group>,
    /// The file that declares it, whose dialect says what it means.
    pub file: FileId,
}

/// `Sort.Cons`, which stands for each production of that sort with that constructor.
#[derive(Clone, Debug)]
pub struct Reference {
    pub sort: Symbol,
    pub constructor: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub struct Group {
    pub productions: Vec<Production>,
    pub references: Vec<Reference>,
    pub associativity: Option<Associativity>,
    /// The positions at which it is above the next group; all, if none are listed.
    pub arguments: Option<Vec<u32>>,
    pub non_transitive: bool,
}

#[derive(Clone, Debug)]
pub struct Restriction {
    pub symbols: Vec<Symbol>,
    pub lookaheads: Vec<Vec<CharClass>>,
}

/// `longest-match except ">"`.
#[derive(Clone, Debug)]
pub struct LongestMatch {
    pub exempt: Vec<Symbol>,
    pub span: Span,
}

/// `line-end: ";" after Id ")"`. Its *triggers* are `Id` and `")"`.
#[derive(Clone, Debug)]
pub struct LineEnds {
    pub terminator: Symbol,
    pub triggers: Vec<Symbol>,
    pub span: Span,
}

/// `Exp = "an expression"`: what messages call a symbol.
#[derive(Clone, Debug)]
pub struct Title {
    pub symbol: Symbol,
    pub text: String,
}

impl Sections {
    /// The productions that priorities name, each with the level of its priority.
    pub fn ranked(&self) -> impl Iterator<Item = (Level, &Production)> {
        self.priorities.iter().flat_map(|(level, priority)| {
            priority.groups.iter().flat_map(|group| &group.productions).map(|production| (*level, production))
        })
    }

    pub fn append(&mut self, other: Self) {
        self.imports.extend(other.imports);
        self.sorts.extend(other.sorts);
        self.aliases.extend(other.aliases);
        self.starts.extend(other.starts);
        self.productions.extend(other.productions);
        self.variables.extend(other.variables);
        self.absent.extend(other.absent);
        self.priorities.extend(other.priorities);
        self.restrictions.extend(other.restrictions);
        self.longest_matches.extend(other.longest_matches);
        self.line_ends.extend(other.line_ends);
        self.titles.extend(other.titles);
        self.habits.extend(other.habits);
    }
}

impl Import {
    pub fn plain(module: &str, span: Span) -> Self {
        let (arguments, renamings, production_renamings) = Default::default();
        Self { module: module.to_owned(), arguments, renamings, production_renamings, span }
    }
}

impl Operator {
    pub const STAR: Self = Self::List(Count::at_least(0));
    pub const PLUS: Self = Self::List(Count::at_least(1));
}

impl Count {
    pub const fn at_least(least: u32) -> Self {
        Self { least, most: None }
    }

    pub const fn exactly(number: u32) -> Self {
        Self { least: number, most: Some(number) }
    }
}

impl Symbol {
    pub fn new(term: Term, span: Span) -> Self {
        Self { term, label: None, span }
    }

    /// `f(A, B)` is `"f" "(" A "," B ")"`.
    pub(crate) fn call(name: &str, arguments: impl IntoIterator<Item = Self>, span: Span) -> Vec<Self> {
        let literal = |text: &str| Self::new(Term::Literal(text.to_owned()), span);
        let separated = arguments.into_iter().flat_map(|argument| [literal(","), argument]).skip(1);
        [literal(name), literal("(")].into_iter().chain(separated).chain([literal(")")]).collect()
    }
}

impl Production {
    /// Whether the two are one production, whatever their labels and attributes.
    pub fn has_sides_of(&self, other: &Self) -> bool {
        let same = |(a, b): (&Symbol, &Symbol)| a.term == b.term;
        self.result.term == other.result.term
            && self.symbols.len() == other.symbols.len()
            && self.symbols.iter().zip(&other.symbols).all(same)
    }

    /// As a dialect writes it, without labels or attributes.
    pub fn describe(&self, notation: Notation) -> String {
        let symbols: Vec<String> = self.symbols.iter().map(|symbol| symbol.term.to_string()).collect();
        let constructor = self.attributes.iter().find_map(Attribute::name);
        notation.production(&symbols, &self.result.term.to_string(), constructor)
    }

    /// The names of the attributes that Spinney keeps as text: `layout` for `layout("…")`.
    pub fn other_attributes(&self) -> impl Iterator<Item = &str> {
        self.attributes.iter().filter_map(|attribute| match attribute {
            Attribute::Other(text) => text.split(['(', '{']).next().map(|name| name.trim().trim_matches('"')),
            _ => None,
        })
    }
}

impl Associativity {
    /// As an attribute, `non-nested` is kept as text until it is known whether the priorities are complete.
    pub(crate) fn in_group(name: &str) -> Option<Self> {
        if name == "non-nested" { Some(Self::NonNested) } else { Self::named(name) }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "left" | "assoc" => Some(Self::Left),
            "right" => Some(Self::Right),
            "non-assoc" => Some(Self::Neither),
            _ => None,
        }
    }
}

impl Attribute {
    /// The name by which `Sort.Cons` finds its production.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Constructor(name) | Self::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The symbol that it names.
    pub fn term_mut(&mut self) -> Option<&mut Term> {
        match self {
            Self::Spacing(term) | Self::Veto(term) => Some(term),
            _ => None,
        }
    }

    /// An attribute without arguments, or one that Spinney gives no meaning.
    pub(crate) fn named(name: &str) -> Self {
        match name {
            "bracket" => Self::Bracket,
            "reject" => Self::Reject,
            "prefer" => Self::Prefer,
            "avoid" => Self::Avoid,
            _ => Associativity::named(name).map_or_else(|| Self::Other(name.to_owned()), Self::Associativity),
        }
    }
}

impl Term {
    /// The operands under an operator, unless there is just one, which stands for itself.
    pub fn joined(operator: Operator, mut operands: Vec<Term>) -> Self {
        if operands.len() == 1 { operands.remove(0) } else { Self::Compound(operator, operands) }
    }

    pub fn operands(&self) -> &[Term] {
        match self {
            Self::Applied(_, operands) | Self::Compound(_, operands) => operands,
            Self::Leveled(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Term] {
        match self {
            Self::Applied(_, operands) | Self::Compound(_, operands) => operands,
            Self::Leveled(_, inner) => std::slice::from_mut(inner),
            _ => &mut [],
        }
    }

    /// Replaces the outermost parts for which `replacement` has something.
    pub fn replace(&mut self, replacement: &mut impl FnMut(&Term) -> Option<Term>) {
        match replacement(self) {
            Some(term) => *self = term,
            None => self.operands_mut().iter_mut().for_each(|operand| operand.replace(replacement)),
        }
    }

    pub fn any(&self, test: &mut impl FnMut(&Term) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    pub fn depth(&self) -> usize {
        1 + self.operands().iter().map(Self::depth).max().unwrap_or(0)
    }

    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// The text of a literal.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Literal(text) | Self::CaseInsensitive(text) => Some(text),
            _ => None,
        }
    }

    /// Whether it is made of nothing but `LAYOUT`.
    pub fn is_layout(&self) -> bool {
        match self {
            Self::Compound(_, operands) => !operands.is_empty() && operands.iter().all(Self::is_layout),
            Self::Leveled(_, inner) => inner.is_layout(),
            _ => *self == Self::Layout,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Literal(_) | Self::CaseInsensitive(_))
    }
}
