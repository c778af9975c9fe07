//! Prints an owned syntax tree: derives it, lays that out, and makes sure of the result.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use spinney_tables::{Entry, Lexicon, SymbolId, SymbolKind};

use super::caution::{Caution, until_good};
use super::derive::{Derivation, Deriver, Goal};
use super::source::Source;
use super::term::{self, PartId};
use super::{PrintError, Printer, refusal, verify};
use crate::ast::Ast;
use crate::ast::read::{DEPTH, to_ast};
use crate::error::Error;
use crate::parser::Parser;
use crate::tree::Tree;

/// About the most bytes that are parsed in the search for brackets that can be left out.
const MOST_SEARCH: usize = 50 << 20;

impl Printer {
    /// Prints an owned syntax tree, or any node of one, with just the brackets that it needs. No line end is added.
    ///
    /// If the node is of a start symbol, the text is parsed to make sure that it gives this tree.
    ///
    /// # Errors
    /// [`Error::Print`], if no text has this tree: a token is none of its sort, a list is too short, or brackets are
    /// needed that the grammar does not have.
    pub fn print<T: Ast + PartialEq>(&self, tree: &T) -> Result<String, Error> {
        let syntax = self.parser.syntax();
        let roots: Vec<Goal> = self.forms_of(self.symbol_of(tree)?).into_iter().map(Goal::root).collect();
        let mut deriver = Deriver::new(syntax, &self.style, term::flatten(tree));
        let Some((root, derivation)) = roots.iter().find_map(|&root| Some((root, deriver.derive(root, &[])?))) else {
            return Err(PrintError::new(refusal::explain(&mut deriver, roots[roots.len() - 1])).into());
        };
        let Some(parser) = self.parser_for(root.symbol) else {
            let source = self.built(&derivation);
            return self.lay_out(&self.plan(source), source, None, &Caution::default());
        };
        let is_same = |read: &Tree<'_>| {
            let top = read.data.top();
            let node = if top.symbol() == Some(root.symbol) { top } else { read.root_node() };
            to_ast::<T>(node, DEPTH).is_ok_and(|read| read == *tree)
        };
        let check = |derivation: &Derivation| self.print_checked(&parser, self.built(derivation), &is_same);
        check(&derivation).or_else(|fault| match fault {
            Error::Print(_) => search(&mut deriver, root, derivation.bare, &check).ok_or(fault),
            _ => Err(fault),
        })
    }

    fn print_checked(
        &self,
        parser: &Parser,
        source: Source<'_>,
        is_same: &dyn Fn(&Tree<'_>) -> bool,
    ) -> Result<String, Error> {
        let plan = self.plan(source);
        until_good(source.text.len(), |caution| {
            let text = self.lay_out(&plan, source, None, caution)?;
            let read = verify::Reread::new(parser, &text, source)?;
            // The parser may take another production of the same constructor.
            verify::compare(source, read.source()).or_else(|fault| is_same(&read.tree).then_some(()).ok_or(fault))?;
            drop(read);
            Ok(text)
        })
    }

    fn built<'a>(&'a self, Derivation { records, text, .. }: &'a Derivation) -> Source<'a> {
        Source {
            syntax: self.parser.syntax(),
            records,
            text,
            remarks: &[],
            is_written: false,
            frees_terminators: false,
        }
    }

    /// A value that is no generated type, such as a list, is taken to be of the start symbol.
    fn symbol_of(&self, tree: &dyn Ast) -> Result<SymbolId, Error> {
        let syntax = self.parser.syntax();
        let Some((number, name)) = tree.sort() else {
            let start = self.start_of(self.parser.entry());
            return start.ok_or_else(|| Error::usage("choose the start symbol of this value with `with_start`"));
        };
        let is_known = syntax.symbols.get(number as usize).is_some_and(|symbol| &*symbol.name == name);
        is_known.then_some(SymbolId(number)).ok_or_else(|| Error::usage(format!("this {name} is of another grammar")))
    }

    /// The symbols that stand for one in a text. With `line-end`, those are its copies, which come after the line gap.
    fn forms_of(&self, symbol: SymbolId) -> Vec<SymbolId> {
        let syntax = self.parser.syntax();
        let own = &syntax.symbols[symbol];
        let is_copy = |&id: &SymbolId| {
            syntax.line_gap().is_some_and(|gap| id > gap)
                && syntax.symbols[id].name == own.name
                && syntax.symbols[id].kind == own.kind
        };
        let copies: Vec<SymbolId> = syntax.symbols.ids().filter(is_copy).collect();
        if copies.is_empty() || own.kind == SymbolKind::Start { alloc::vec![symbol] } else { copies }
    }

    /// The start symbol of an entry that has just one.
    fn start_of(&self, entry: usize) -> Option<SymbolId> {
        let syntax = self.parser.syntax();
        let entry = Some(&syntax.entries[entry]).filter(|entry| !entry.name.is_empty())?;
        syntax.visible(syntax.productions_of(entry.symbol).next()?).next()
    }

    fn parser_for(&self, symbol: SymbolId) -> Option<Parser> {
        let syntax = self.parser.syntax();
        let starts = |&entry: &usize| {
            let Entry { name, symbol: top } = &syntax.entries[entry];
            *top == symbol || !name.is_empty() && syntax.productions_of(*top).any(|own| own.symbols.contains(&symbol))
        };
        let entry = (0..syntax.entries.len()).find(starts).filter(|_| syntax.lexicon != Lexicon::External)?;
        Some(self.parser.with_entry(entry))
    }
}

/// For what priorities do not say: `prefer`, a restriction, or a plain ambiguity. Puts brackets around all phrases that
/// can have them, and takes away as many as it can, in ever smaller batches.
fn search(
    deriver: &mut Deriver<'_>,
    root: Goal,
    mut bracketed: Vec<PartId>,
    check: &dyn Fn(&Derivation) -> Result<String, Error>,
) -> Option<String> {
    let mut attempt = |bracketed: &[PartId]| check(&deriver.derive(root, bracketed)?).ok();
    let mut best = attempt(&bracketed)?;
    let mut attempts = MOST_SEARCH / (20 * best.len() + 1000);
    let mut batch = bracketed.len();
    loop {
        batch = batch.div_ceil(2).max(1);
        let (count, mut start) = (bracketed.len(), 0);
        while start < bracketed.len() && attempts > 0 {
            attempts -= 1;
            let fewer = [&bracketed[..start], bracketed.get(start + batch..).unwrap_or_default()].concat();
            match attempt(&fewer) {
                Some(text) => (best, bracketed) = (text, fewer),
                None => start += batch,
            }
        }
        if batch == 1 && bracketed.len() == count {
            return Some(best);
        }
    }
}
