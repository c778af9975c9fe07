//! Views of a grammar.

mod bnf;
mod conflicts;
mod graphs;
pub(crate) mod names;
mod sets;
mod table;
mod tokens;
mod yacc;

use serde_json::Value;
use spinney_build::{Engine, Grammar};
use spinney_compiler::{Analysis, Purpose};
use spinney_tables::{Automaton, StateId, SymbolId, Syntax};

use crate::Error;
use crate::escape::printable;

/// What to show of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The normal form.
    Bnf,
    /// The context-free part as a file for Bison, which says what it cannot express.
    Yacc,
    /// Nullable, FIRST, FOLLOW, each production's lookahead, and whether the grammar is LL(1).
    Sets,
    /// The action and goto table.
    Table,
    /// Each conflict, with its items and an example, and those that priorities settled.
    Conflicts,
    /// Which sorts use which.
    Graph,
    /// Which modules import which.
    Modules,
    /// The automaton of LR(0) items.
    Nfa,
    /// The automaton of item sets, whose states are those of the table.
    Dfa,
    /// What `longest-match` and `line-end` have derived.
    Tokens,
}

/// How to show a [`View`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people; the default, but for the four graphs.
    Text,
    /// For any view.
    Json,
    /// For the four graphs, and their default.
    Dot,
    /// For the four graphs.
    Svg,
}

/// A request for one [`View`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Inspection {
    view: View,
    format: Option<Format>,
    sort: Option<String>,
    state: Option<usize>,
}

/// A view that is text, in both its forms.
struct Listing {
    lines: Vec<String>,
    json: Value,
}

/// A grammar, and the part of it that was asked for.
struct Subject<'a> {
    analysis: &'a Analysis,
    syntax: &'a Syntax,
    sort: Option<&'a str>,
    state: Option<usize>,
}

impl Inspection {
    /// The whole view, in its default format.
    pub fn new(view: View) -> Self {
        Self { view, format: None, sort: None, state: None }
    }

    /// Chooses the format.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Cuts the view down to one sort.
    pub fn sort(mut self, name: impl Into<String>) -> Self {
        self.sort = Some(name.into());
        self
    }

    /// Cuts the table, the conflicts or the automaton of item sets down to one state.
    pub fn state(mut self, number: usize) -> Self {
        self.state = Some(number);
        self
    }

    /// Makes the view.
    ///
    /// # Errors
    /// The grammar has errors, or no such sort or state; or the view has no such format, or cannot be cut down so.
    pub fn run(&self, grammar: &Grammar) -> Result<String, Error> {
        let has_states = matches!(self.view, View::Table | View::Conflicts | View::Dfa);
        if self.state.is_some() && !has_states {
            return Err(Error::Other("only the views `table`, `conflicts` and `dfa` have states".to_owned()));
        }
        if self.sort.is_some() && matches!(self.view, View::Yacc | View::Modules) {
            return Err(Error::Other("the views `yacc` and `modules` cannot be cut down to a sort".to_owned()));
        }
        let needs_instances = !matches!(self.view, View::Bnf | View::Tokens | View::Graph | View::Modules);
        let analysis = if needs_instances { grammar.clone().engine(Engine::Glr) } else { grammar.clone() }
            .analyze(Purpose::Parsing)?;
        let subject = Subject {
            analysis: &analysis,
            syntax: &analysis.normal.syntax,
            sort: self.sort.as_deref(),
            state: self.state,
        };
        if let Some(sort) = subject.sort.filter(|_| !subject.syntax.symbols.ids().any(|id| subject.has(id))) {
            return Err(Error::Other(format!("the grammar has no sort `{sort}`")));
        }
        let listing = |Listing { lines, json }| match self.format {
            None | Some(Format::Text) => Ok(lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()),
            Some(Format::Json) => Ok(format!("{json:#}\n")),
            _ => Err(Error::Other("this view is text or JSON".to_owned())),
        };
        let diagram = |diagram: crate::diagram::Diagram| match self.format {
            None | Some(Format::Dot) => Ok(diagram.dot()),
            Some(Format::Svg) => Ok(diagram.svg()),
            Some(Format::Json) => Ok(format!("{:#}\n", diagram.json())),
            Some(Format::Text) => Err(Error::Other("this view is DOT, SVG or JSON".to_owned())),
        };
        match self.view {
            View::Bnf => listing(bnf::view(&subject)),
            View::Tokens => listing(tokens::view(&subject)),
            View::Yacc => listing(yacc::view(&subject)),
            View::Sets => listing(sets::view(&subject)),
            View::Table => listing(table::view(&subject, &subject.automaton()?)),
            View::Conflicts => listing(conflicts::view(&subject, &subject.automaton()?)?),
            View::Graph => diagram(graphs::sorts(&subject)),
            View::Modules => diagram(graphs::modules(&subject)),
            View::Nfa => diagram(graphs::items(&subject, &subject.automaton()?)),
            View::Dfa => diagram(graphs::states(&subject, &subject.automaton()?)),
        }
    }
}

impl Subject<'_> {
    fn automaton(&self) -> Result<Automaton, Error> {
        let automaton = self.analysis.automata(self.syntax)?.swap_remove(0);
        match self.state.filter(|&state| state >= automaton.states.len()) {
            Some(state) => {
                Err(Error::Other(format!("there is no state {state}; the last is {}", automaton.states.len() - 1)))
            }
            None => Ok(automaton),
        }
    }

    /// Whether a symbol was asked for.
    fn has(&self, symbol: SymbolId) -> bool {
        self.sort.is_none_or(|sort| sort == &*self.syntax.symbols[symbol].name)
    }

    /// Whether a state was asked for: by its number, or by a sort that it is in the middle of.
    fn has_state(&self, automaton: &Automaton, state: StateId) -> bool {
        let mut sorts = automaton.states[state]
            .items
            .iter()
            .map(|&(rule, _)| automaton.classes[automaton.rules[rule].class].symbol);
        self.state.is_none_or(|number| number == state.0 as usize)
            && (self.sort.is_none() || sorts.any(|sort| self.has(sort)))
    }

    /// The symbols that the start symbols lead to, in order, without looking into leaves.
    fn phrases(&self) -> Vec<SymbolId> {
        let (mut found, mut seen, mut next) =
            (vec![self.syntax.entries[0].symbol], self.syntax.symbols.parallel(false), 0);
        while let Some(&symbol) = found.get(next) {
            let children =
                self.syntax.productions_of(symbol).filter(|p| !p.reject && !self.syntax.symbols[symbol].kind.is_leaf());
            let children: Vec<SymbolId> = children.flat_map(|production| self.syntax.visible(production)).collect();
            found.extend(children.into_iter().filter(|&child| !std::mem::replace(&mut seen[child], true)));
            next += 1;
        }
        found
    }
}

/// Pads each column to its widest cell.
fn align(rows: &[Vec<String>]) -> Vec<String> {
    use unicode_width::UnicodeWidthStr;

    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths: Vec<usize> = (0..columns)
        .map(|column| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0))
        .collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2))).collect()
    };
    rows.iter().map(line).collect()
}
