//! Makes instances of parameterised nonterminals as a parse reaches them.
//!
//! A rule may call itself with ever longer arguments before reading anything. Two things end that: an instance is not
//! called where less input is left than its shortest sentence, and an argument longer than the whole input is replaced
//! by one symbol that matches nothing.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use spinney_tables::{Application, IdVec, Production, Symbol, SymbolId, SymbolKind, Syntax, TemplateId};

use super::grammar::{Grammar, Terminal};
use crate::map::FastMap;

const NEVER: u32 = 1 << 30;
/// Deeper than the front-end lets symbols nest.
const DEEPEST: usize = 256;
const LONGEST_NAME: usize = 120;

/// A lower bound on a length: a constant, then a factor for the length of each parameter.
type Bound = Vec<u32>;

#[derive(Clone, Debug, Default)]
pub(super) struct Instances {
    known: FastMap<(TemplateId, Vec<SymbolId>), SymbolId>,
    /// Whether a symbol has a parameter in it. Instances have none.
    open: Vec<bool>,
    bounds: IdVec<TemplateId, Bound>,
    /// A lower bound on the length of each symbol's sentences. Empty if the grammar has no templates.
    pub shortest: Vec<u32>,
    nothing: Option<SymbolId>,
    pub made: usize,
}

impl Instances {
    pub fn new(syntax: &Syntax, terminals: &[Terminal], nullable: &[bool]) -> Self {
        let mut instances = Self::default();
        if syntax.templates.is_empty() {
            return instances;
        }
        for (id, symbol) in syntax.symbols.pairs() {
            let arguments = symbol.application.iter().flat_map(|application| &application.arguments);
            let open = arguments.clone().any(|argument| instances.open[argument.0 as usize]);
            instances.open.push(open || matches!(symbol.kind, SymbolKind::Parameter(_)));
            instances.known.extend(symbol.application.as_ref().map(|a| ((a.template, a.arguments.clone()), id)));
        }
        let arity = |pattern| syntax.symbols[pattern].application.as_ref().map_or(0, |a| a.arguments.len());
        instances.bounds = syntax.templates.iter().map(|t| alloc::vec![NEVER; arity(t.pattern) + 1]).collect();
        let fixed = |(terminal, &nullable): (&Terminal, &bool)| match terminal {
            Terminal::Characters(classes) if classes.iter().all(|class| !class.is_empty()) => classes.len() as u32,
            Terminal::Enclosure(_) => 1,
            Terminal::Token(_) => u32::from(!nullable),
            _ => NEVER,
        };
        instances.shortest = terminals.iter().zip(nullable).map(fixed).collect();
        if (0..1000).all(|_| instances.lower_bounds(syntax)) {
            instances.shortest.fill(0);
            instances.bounds.iter_mut().for_each(|bound| bound.fill(0));
        }
        instances
    }

    /// One round towards the greatest bounds that every production respects. Returns whether any fell.
    fn lower_bounds(&mut self, syntax: &Syntax) -> bool {
        let mut changed = false;
        let mut lower = |old: &mut u32, new: u32| changed |= core::mem::replace(old, new.min(*old)) > new;
        let sum = |this: &Self, production: &Production, size| {
            let each = production.symbols.iter().map(|&symbol| this.bound(syntax, symbol, size, 0));
            each.fold(alloc::vec![0; size], |sum, bound| add(sum, 1, &bound))
        };
        for (id, template) in syntax.templates.pairs() {
            for production in syntax.productions_of(template.pattern).filter(|production| !production.reject) {
                let bound = sum(self, production, self.bounds[id].len());
                self.bounds[id].iter_mut().zip(bound).for_each(|(old, new)| lower(old, new));
            }
        }
        for (id, symbol) in syntax.symbols.pairs().rev() {
            let own = syntax.productions_of(id).filter(|production| !production.reject).map(|p| sum(self, p, 1)[0]);
            let applied = symbol.application.iter().filter(|a| a.pending).map(|a| self.apply(syntax, a, 1, 0)[0]);
            let least = own.chain(applied).min().unwrap_or(NEVER);
            lower(&mut self.shortest[id.0 as usize], least);
        }
        changed
    }

    fn bound(&self, syntax: &Syntax, id: SymbolId, size: usize, depth: usize) -> Bound {
        let mut bound = alloc::vec![0; size];
        match &syntax.symbols[id] {
            Symbol { kind: SymbolKind::Parameter(index), .. } => {
                bound.get_mut(*index as usize + 1).into_iter().for_each(|f| *f = 1)
            }
            _ if !self.is_open(id) => bound[0] = self.shortest[id.0 as usize],
            Symbol { application: Some(application), .. } if depth < 6 => {
                return self.apply(syntax, application, size, depth + 1);
            }
            _ => {}
        }
        bound
    }

    fn apply(&self, syntax: &Syntax, application: &Application, size: usize, depth: usize) -> Bound {
        let template = &self.bounds[application.template];
        let mut bound = alloc::vec![0; size];
        bound[0] = template[0];
        let arguments = application.arguments.iter().zip(&template[1..]).filter(|&(_, &factor)| factor > 0);
        arguments.fold(bound, |sum, (&argument, &factor)| add(sum, factor, &self.bound(syntax, argument, size, depth)))
    }

    fn is_open(&self, id: SymbolId) -> bool {
        self.open.get(id.0 as usize).is_some_and(|&open| open)
    }
}

fn add(mut sum: Bound, factor: u32, bound: &Bound) -> Bound {
    sum.iter_mut().zip(bound).for_each(|(sum, &own)| *sum = sum.saturating_add(own.saturating_mul(factor)).min(NEVER));
    sum
}

impl Grammar {
    /// Gives a pending symbol the productions of its template. `length` is that of the whole input.
    pub fn instantiate(&mut self, symbol: SymbolId, length: u32) {
        let Some(application) = Arc::make_mut(&mut self.syntax).symbols[symbol].application.as_mut() else { return };
        application.pending = false;
        let Application { template, arguments, .. } = application.clone();
        let pattern = self.syntax.symbols[self.syntax.templates[template].pattern].clone();
        let mut done = FastMap::default();
        for &id in &pattern.productions {
            let mut production = Production { result: symbol, ..self.syntax.productions[id].clone() };
            for symbol in &mut production.symbols {
                *symbol = self.substitute(*symbol, &arguments, length, &mut done, 0);
            }
            let id = Arc::make_mut(&mut self.syntax).add_production(production);
            self.add_slots(id, &[]);
        }
        Arc::make_mut(&mut self.syntax).symbols[symbol].restrictions.extend(pattern.restrictions);
    }

    fn substitute(
        &mut self,
        id: SymbolId,
        arguments: &[SymbolId],
        length: u32,
        done: &mut FastMap<SymbolId, SymbolId>,
        depth: usize,
    ) -> SymbolId {
        let symbol = &self.syntax.symbols[id];
        if let SymbolKind::Parameter(index) = symbol.kind {
            return arguments.get(index as usize).copied().unwrap_or(id);
        }
        let open = symbol.application.as_ref().filter(|_| self.instances.is_open(id) && depth < DEEPEST);
        let Some(mut application) = open.filter(|_| !done.contains_key(&id)).cloned() else {
            return *done.get(&id).unwrap_or(&id);
        };
        for argument in &mut application.arguments {
            *argument = self.substitute(*argument, arguments, length, done, depth + 1);
            if self.instances.shortest[argument.0 as usize] > length {
                *argument = self.nothing();
            }
        }
        let instance = self.instance(Application { pending: true, ..application });
        done.insert(id, instance);
        instance
    }

    fn nothing(&mut self) -> SymbolId {
        let nothing =
            self.instances.nothing.unwrap_or_else(|| self.add_symbol(Symbol::new("[]", SymbolKind::Sort), NEVER));
        *self.instances.nothing.insert(nothing)
    }

    fn instance(&mut self, application: Application) -> SymbolId {
        let key = (application.template, application.arguments.clone());
        if let Some(&known) = self.instances.known.get(&key) {
            return known;
        }
        let symbols = &self.syntax.symbols;
        let pattern = &symbols[self.syntax.templates[application.template].pattern];
        let arguments = || application.arguments.iter().map(|&argument| &symbols[argument]);
        let symbol = Symbol {
            order: arguments().map(|argument| argument.order).fold(pattern.order, u32::max).saturating_add(1),
            cyclic: true,
            rank: pattern.rank,
            application: Some(application.clone()),
            ..Symbol::new(&name(&pattern.name, &arguments().collect::<Vec<_>>()), pattern.kind.clone())
        };
        let id = self.add_symbol(symbol, self.instances.apply(&self.syntax, &application, 1, 0)[0]);
        self.instances.known.insert(key, id);
        self.instances.made += 1;
        id
    }

    fn add_symbol(&mut self, symbol: Symbol, shortest: u32) -> SymbolId {
        self.terminals.push(Terminal::No);
        self.rejectable.push(false);
        self.instances.shortest.push(shortest);
        Arc::make_mut(&mut self.syntax).symbols.push(symbol)
    }
}

/// A pattern's name has `$0`, `$1` and so on for its parameters.
fn name(pattern: &str, arguments: &[&Symbol]) -> String {
    let mut parts = pattern.split('$');
    let mut name = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (index, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        let argument = index.parse().ok().and_then(|index: usize| arguments.get(index));
        name.push_str(argument.filter(|argument| argument.name.len() <= LONGEST_NAME).map_or("…", |a| &a.name));
        name.push_str(rest);
    }
    name
}
