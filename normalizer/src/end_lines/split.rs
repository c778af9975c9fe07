//! Copies each phrase for the ways in which it can start and end: armed or not.

use rustc_hash::FxHashMap;
use spinney_front::{Diagnostic, Kind};
use spinney_tables::{IdVec, Production, Rank, SymbolId, Syntax};

use super::Role;
use super::symbols::add_armed_terminator;
use crate::Grammar;

/// The most copies of one production, for one way to start it.
const MOST_FORMS: usize = 1024;

/// A symbol, with whether the places before and after it are armed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    symbol: SymbolId,
    starts_armed: bool,
    /// None for either way.
    ends_armed: Option<bool>,
}

/// One way through a production.
#[derive(Clone)]
struct Form {
    children: Vec<Variant>,
    ends_armed: bool,
}

/// How symbols pass on whether a place is armed.
struct Passages<'a> {
    /// The normal form before this pass.
    base: &'a Syntax,
    roles: &'a IdVec<SymbolId, Role>,
    main: SymbolId,
    /// For each phrase, by whether it starts armed and whether it ends so: whether it can.
    possible: IdVec<SymbolId, [[bool; 2]; 2]>,
    /// Whether it matters how a symbol starts: it can be empty, or start with a gap or the terminator.
    is_sensitive: IdVec<SymbolId, bool>,
}

struct Splitter<'a> {
    passages: Passages<'a>,
    grammar: &'a mut Grammar,
    line_gap: SymbolId,
    copies: FxHashMap<Variant, SymbolId>,
    pending: Vec<Variant>,
}

pub(super) fn run(
    grammar: &mut Grammar,
    roles: &IdVec<SymbolId, Role>,
    main: SymbolId,
    line_gap: SymbolId,
) -> Result<(), Diagnostic> {
    let base = &grammar.syntax.clone();
    let passages = Passages::new(base, roles, main);
    let mut splitter = Splitter { passages, grammar, line_gap, copies: FxHashMap::default(), pending: Vec::new() };
    base.entries.iter().try_for_each(|entry| splitter.split_entry(entry.symbol))?;
    while let Some(variant) = splitter.pending.pop() {
        let result = splitter.copies[&variant];
        for production in base.productions_of(variant.symbol) {
            let fits = |form: &Form| production.reject || variant.ends_armed.is_none_or(|own| own == form.ends_armed);
            for form in splitter.forms(production, variant.starts_armed)?.into_iter().filter(fits) {
                let copy = Production { result, ..splitter.in_form(production, &form) };
                splitter.grammar.syntax.add_production(copy);
            }
        }
    }
    Ok(())
}

impl<'a> Passages<'a> {
    fn new(base: &'a Syntax, roles: &'a IdVec<SymbolId, Role>, main: SymbolId) -> Self {
        let is_sensitive = base.symbols.ids().map(|id| id == main || roles[id] == Role::Terminator).collect();
        let mut passages = Self { base, roles, main, possible: base.symbols.parallel([[false; 2]; 2]), is_sensitive };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in base.productions.iter().filter(|own| !base.symbols[own.result].kind.is_leaf()) {
                let is_sensitive = production.symbols.first().is_none_or(|&first| passages.is_sensitive[first]);
                changed |= is_sensitive && !std::mem::replace(&mut passages.is_sensitive[production.result], true);
                for starts_armed in [false, true].into_iter().filter(|_| !production.reject) {
                    for ends_armed in passages.through(&production.symbols, starts_armed) {
                        let known = &mut passages.possible[production.result][usize::from(starts_armed)];
                        changed |= !std::mem::replace(&mut known[usize::from(ends_armed)], true);
                    }
                }
            }
        }
        passages
    }

    /// The ways in which a symbol can end.
    fn ends(&self, symbol: SymbolId, starts_armed: bool) -> impl Iterator<Item = bool> {
        [false, true].into_iter().filter(move |&ends_armed| match symbol {
            _ if symbol == self.main => ends_armed == starts_armed,
            _ if self.base.symbols[symbol].kind.is_leaf() => ends_armed == (self.roles[symbol] == Role::Trigger),
            _ => self.possible[symbol][usize::from(starts_armed)][usize::from(ends_armed)],
        })
    }

    fn through(&self, symbols: &[SymbolId], starts_armed: bool) -> Vec<bool> {
        symbols.iter().fold(vec![starts_armed], |before, &symbol| {
            let mut after: Vec<bool> = before.into_iter().flat_map(|is_armed| self.ends(symbol, is_armed)).collect();
            after.sort_unstable();
            after.dedup();
            after
        })
    }
}

impl Splitter<'_> {
    /// At the end of the text, a line end is the terminator if one fits there, and else layout.
    fn split_entry(&mut self, entry: SymbolId) -> Result<(), Diagnostic> {
        let base = self.passages.base;
        for &id in &base.symbols[entry].productions {
            let production = &base.productions[id];
            let forms = self.forms(production, false)?;
            for (index, form) in forms.iter().enumerate() {
                let mut copy = self.in_form(production, form);
                if let Some(last) = copy.symbols.last_mut().filter(|last| **last == self.line_gap) {
                    *last = self.passages.main;
                }
                if form.ends_armed {
                    copy.rank = Rank::Avoid;
                }
                if index == 0 {
                    self.grammar.syntax.productions[id] = copy;
                } else {
                    self.grammar.syntax.add_production(copy);
                }
            }
        }
        Ok(())
    }

    fn forms(&self, production: &Production, starts_armed: bool) -> Result<Vec<Form>, Diagnostic> {
        let mut forms = vec![Form { children: Vec::new(), ends_armed: starts_armed }];
        for &symbol in &production.symbols {
            self.grammar.require_expanded(symbol, "line-end")?;
            let mut longer = Vec::new();
            for Form { children, ends_armed: starts_armed } in forms {
                for ends_armed in self.passages.ends(symbol, starts_armed) {
                    let child = Variant { symbol, starts_armed, ends_armed: Some(ends_armed) };
                    longer.push(Form { children: [&children[..], &[child]].concat(), ends_armed });
                }
            }
            if longer.len() > MOST_FORMS {
                let message = "too many symbols of this production may or may not end in a token that `line-end` names";
                let error =
                    Diagnostic::error(Kind::Limit, message).label(self.grammar.origins[production.origin].span, "");
                return Err(error.help("give a part of it a sort of its own"));
            }
            forms = longer;
        }
        Ok(forms)
    }

    fn in_form(&mut self, production: &Production, form: &Form) -> Production {
        let symbols = form.children.iter().map(|&child| self.place(child)).collect();
        let veto = production
            .veto
            .map(|symbol| self.place(Variant { symbol, starts_armed: form.ends_armed, ends_armed: None }));
        Production { symbols, veto, ..production.clone() }
    }

    fn place(&mut self, mut variant: Variant) -> SymbolId {
        let Passages { base, main, is_sensitive, .. } = &self.passages;
        let symbol = variant.symbol;
        variant.starts_armed &= is_sensitive[symbol];
        let is_leaf = base.symbols[symbol].kind.is_leaf();
        if is_leaf && !variant.starts_armed {
            return symbol;
        }
        if symbol == *main {
            return self.line_gap;
        }
        *self.copies.entry(variant).or_insert_with(|| match base.piece_of(*main).filter(|_| is_leaf) {
            Some(piece) => add_armed_terminator(self.grammar, symbol, piece),
            None => {
                self.pending.push(variant);
                self.grammar.add_bare_copy(symbol)
            }
        })
    }
}
