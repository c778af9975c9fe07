//! Makes some instances of the parameterised nonterminals that only the GLL engine instantiates, so that they have
//! sentences. `Series[["a"]]` gets the productions of `Series[[x]]`, with `"a"` for each `x`.

use std::collections::BTreeMap;

use spinney_tables::{Application, Production, Symbol, SymbolId, SymbolKind, Syntax, TemplateId};

/// There may be no end of instances. Those past this many have no productions, and so are in no sentence.
const MOST_INSTANCES: usize = 5_000;

struct Unfolder {
    syntax: Syntax,
    known: BTreeMap<(TemplateId, Vec<SymbolId>), SymbolId>,
    /// Whether each symbol has a parameter in it.
    is_open: Vec<bool>,
}

/// A copy of a grammar in which the instances nearest to the declared ones have their productions.
pub fn unfolded(syntax: &Syntax) -> Syntax {
    let mut unfolder = Unfolder { syntax: syntax.clone(), known: BTreeMap::new(), is_open: Vec::new() };
    syntax.symbols.ids().for_each(|id| unfolder.note(id));
    let mut made = 0;
    let mut next = 0;
    while next < unfolder.is_open.len() && made < MOST_INSTANCES {
        made += usize::from(!unfolder.is_open[next] && unfolder.instantiate(SymbolId(next as u32)));
        next += 1;
    }
    unfolder.syntax
}

impl Unfolder {
    /// A symbol's arguments come before it.
    fn note(&mut self, id: SymbolId) {
        let Symbol { kind, application, .. } = &self.syntax.symbols[id];
        let mut arguments = application.iter().flat_map(|application| &application.arguments);
        let has_open_argument = arguments.any(|argument| self.is_open[argument.0 as usize]);
        self.is_open.push(has_open_argument || matches!(kind, SymbolKind::Parameter(_)));
        self.known.extend(application.as_ref().map(|own| ((own.template, own.arguments.clone()), id)));
    }

    /// Returns whether the symbol was waiting for its productions.
    fn instantiate(&mut self, result: SymbolId) -> bool {
        let application = self.syntax.symbols[result].application.clone();
        let Some(Application { template, arguments, pending: true }) = application else { return false };
        let patterns: Vec<Production> =
            self.syntax.productions_of(self.syntax.templates[template].pattern).cloned().collect();
        for pattern in patterns {
            let symbols = pattern.symbols.iter().map(|&symbol| self.substitute(symbol, &arguments)).collect();
            self.syntax.add_production(Production { result, symbols, ..pattern });
        }
        true
    }

    /// It recurses as deep as the symbol is written, which the reader bounds.
    fn substitute(&mut self, id: SymbolId, actual: &[SymbolId]) -> SymbolId {
        let symbol = &self.syntax.symbols[id];
        if let SymbolKind::Parameter(index) = symbol.kind {
            return actual.get(index as usize).copied().unwrap_or(id);
        }
        let open = symbol.application.clone().filter(|_| self.is_open[id.0 as usize]);
        let Some(Application { template, arguments, .. }) = open else { return id };
        let arguments: Vec<SymbolId> = arguments.iter().map(|&argument| self.substitute(argument, actual)).collect();
        if let Some(&known) = self.known.get(&(template, arguments.clone())) {
            return known;
        }
        let pattern = &self.syntax.symbols[self.syntax.templates[template].pattern];
        let application = Some(Application { template, arguments, pending: true });
        let instance = Symbol { application, ..Symbol::new(&pattern.name, pattern.kind.clone()) };
        let instance = self.syntax.symbols.push(instance);
        self.note(instance);
        instance
    }
}
