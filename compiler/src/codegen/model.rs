//! Decides the types of the typed syntax tree, and their names.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::ast::{Attribute, Operator, Term};
use spinney_normalizer::Grammar;
use spinney_tables::{Production, Shape, SymbolId, SymbolKind};

use super::fields::{Count, Gathering};
use super::names::{Scope, camel, snake, spell};

/// What a symbol is to a program, one level deep. A sequence with one symbol that is no literal has that one's form.
pub(super) enum Form {
    /// A token, or a choice among tokens.
    Text(SymbolId),
    Character,
    Unknown,
    List {
        item: SymbolId,
        separator: Option<SymbolId>,
    },
    Option(Option<SymbolId>),
    Tuple(Vec<SymbolId>),
    Enum(SymbolId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Text,
    /// The byte offsets of a token.
    Span,
    Character,
    /// A node of which nothing is known before the parse, or that no text has.
    Node,
    List(Box<Type>),
    Option(Box<Type>),
    Tuple(Vec<Type>),
    Enum(SymbolId),
    /// These two are of gathered fields.
    Each(Box<Type>),
    Flag,
}

impl Type {
    /// The same with spans in place of tokens. It is this very type if that has no token.
    pub fn with_spans(&self) -> Self {
        match self {
            Self::Text | Self::Character => Self::Span,
            Self::List(item) => Self::List(item.with_spans().into()),
            Self::Option(item) => Self::Option(item.with_spans().into()),
            Self::Tuple(members) => Self::Tuple(members.iter().map(Self::with_spans).collect()),
            Self::Each(item) => Self::Each(item.with_spans().into()),
            Self::Span | Self::Node | Self::Enum(_) | Self::Flag => self.clone(),
        }
    }
}

pub(super) struct Enum<'a> {
    pub name: String,
    /// Where the types of its constructors are.
    pub module: String,
    pub variants: Vec<Variant<'a>>,
    /// Productions that only put brackets round the same sort, with the position of what is inside.
    pub brackets: Vec<(&'a Production, usize)>,
}

pub(super) struct Variant<'a> {
    pub name: String,
    /// Several, if they have one constructor and differ only in their literals.
    pub productions: Vec<&'a Production>,
    pub payload: Payload,
}

pub(super) enum Payload {
    /// The child at a position, which is of this enum.
    Child(usize, SymbolId),
    Constructor(Vec<Accessor>),
}

pub(super) struct Accessor {
    pub name: String,
    /// Tokens have no spans of their own. If it has any, the name of the accessor for those.
    pub span: Option<String>,
    pub position: usize,
    pub symbol: SymbolId,
    pub ty: Type,
    /// In ANTLR and ABNF, this takes the place of the position.
    pub gathering: Option<Gathering>,
}

impl Accessor {
    /// The start of its documentation, before its symbol.
    pub fn summary(&self) -> String {
        match self.gathering.as_ref().map(|gathering| gathering.count) {
            None => format!("Symbol {} of the production:", self.position + 1),
            Some(Count::One) => "What it has of:".to_owned(),
            Some(Count::Optional) => "What it has, if anything, of:".to_owned(),
            Some(Count::Each) => "All that it has of:".to_owned(),
            Some(Count::Flag) => "Whether it has:".to_owned(),
        }
    }
}

pub(super) struct Model<'a> {
    pub grammar: &'a Grammar,
    pub enums: BTreeMap<SymbolId, Enum<'a>>,
    pub has_orders: bool,
}

impl<'a> Model<'a> {
    /// `scope` has the names of the module that are taken already.
    pub fn new(grammar: &'a Grammar, roots: &[SymbolId], scope: &mut Scope) -> Self {
        let mut model = Self { grammar, enums: BTreeMap::new(), has_orders: grammar.syntax.has_orders() };
        let mut pending = roots.to_vec();
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop().map(|id| model.original(id)) {
            if !grammar.syntax.symbols[id].kind.is_leaf() && model.ty(id) != Type::Node && seen.insert(id) {
                pending.extend(model.productions(id).flat_map(|production| model.typed_children(production)));
            }
        }
        // The names that the author spelled as Rust would come first, so that no other can take them.
        let mut symbols: Vec<SymbolId> = seen.into_iter().filter(|&id| model.ty(id) == Type::Enum(id)).collect();
        symbols.sort_by_key(|&id| (*grammar.syntax.symbols[id].name != model.title(id), !grammar.syntax.is_named(id)));
        for id in symbols {
            let name = scope.claim(&model.title(id), "Sort");
            let own = Enum { module: scope.claim(&snake(&name), "sort"), name, ..model.variants(id) };
            model.enums.insert(id, own);
        }
        model
    }

    fn typed_children(&self, production: &Production) -> Vec<SymbolId> {
        if !self.is_of_rules(production.result) {
            return production.symbols.clone();
        }
        let is_text = |field: &Accessor| field.ty == Type::Flag || field.ty.with_spans() != field.ty;
        self.gathered(&[production]).iter().filter(|field| !is_text(field)).map(|field| field.symbol).collect()
    }

    pub fn original(&self, id: SymbolId) -> SymbolId {
        self.grammar.symbols[id].original
    }

    /// One of each origin: priorities may have split a production into several forms.
    pub fn productions(&self, id: SymbolId) -> impl Iterator<Item = &'a Production> + use<'a> {
        let mut origins = BTreeSet::new();
        let all = self.grammar.syntax.productions_of(id);
        all.filter(move |production| !production.reject && origins.insert(production.origin))
    }

    /// The children that are no literals, with their positions among all children.
    fn members(&self, production: &Production) -> Vec<(usize, SymbolId)> {
        let syntax = &self.grammar.syntax;
        let children = syntax.visible(production).map(|child| self.original(child)).enumerate();
        children.filter(|&(_, child)| syntax.symbols[child].kind != SymbolKind::Literal).collect()
    }

    pub fn form(&self, id: SymbolId) -> Form {
        let id = self.original(id);
        let syntax = &self.grammar.syntax;
        let symbol = &syntax.symbols[id];
        let productions: Vec<&Production> =
            if symbol.kind.is_leaf() { Vec::new() } else { self.productions(id).collect() };
        let last = |production: &Production| syntax.visible(production).last();
        let is_text = |child: SymbolId| matches!(syntax.symbols[child].kind, SymbolKind::Literal | SymbolKind::Lexical);
        match (&symbol.kind, &productions[..]) {
            _ if self.is_of_rules(id) => Form::Enum(id),
            (SymbolKind::Class(_), _) => Form::Character,
            (SymbolKind::Literal | SymbolKind::Lexical | SymbolKind::Variable, _) => Form::Text(id),
            (_, all) if symbol.is_pending() || all.iter().all(|production| self.bracket(production).is_some()) => {
                Form::Unknown
            }
            (SymbolKind::List, all) if all.iter().any(|own| syntax.is_list_chain(own)) => all
                .iter()
                .find(|own| syntax.is_list_chain(own))
                .map_or(Form::Unknown, |longest| self.form(longest.symbols[0])),
            (SymbolKind::List, [.., more]) => {
                let separator = syntax.visible(more).nth(1).filter(|_| syntax.has_separators(id));
                more.symbols.last().map_or(Form::Unknown, |&item| Form::List { item, separator })
            }
            (SymbolKind::Option, [_, some]) if some.shape == Shape::Some => Form::Option(last(some)),
            (SymbolKind::Group, [only]) if syntax.is_plain_group(id) && self.members(only).len() <= 12 => {
                let members: Vec<SymbolId> = self.members(only).into_iter().map(|(_, member)| member).collect();
                if let [only] = members[..] { self.form(only) } else { Form::Tuple(members) }
            }
            (SymbolKind::Alternative, all)
                if all.iter().all(|side| side.shape == Shape::Choice && last(side).is_some_and(is_text)) =>
            {
                Form::Text(id)
            }
            _ => Form::Enum(id),
        }
    }

    pub fn ty(&self, id: SymbolId) -> Type {
        match self.form(id) {
            Form::Text(_) => Type::Text,
            Form::Character => Type::Character,
            Form::Unknown => Type::Node,
            Form::List { item, .. } => Type::List(self.ty(item).into()),
            Form::Option(item) => Type::Option(item.map_or(Type::Node, |item| self.ty(item)).into()),
            Form::Tuple(members) => Type::Tuple(members.into_iter().map(|member| self.ty(member)).collect()),
            Form::Enum(id) => Type::Enum(id),
        }
    }

    /// The child that a production adds no node to: that of an injection or of brackets.
    fn passed_child(&self, production: &Production) -> Option<(usize, SymbolId)> {
        if self.is_of_rules(production.result) {
            return self.only_rule(production).map(|only| (0, only));
        }
        let is_bracket = self.grammar.origins[production.origin].attributes.contains(&Attribute::Bracket);
        let [only] = self.members(production)[..] else { return None };
        (production.constructor().is_none() && (is_bracket || self.grammar.syntax.visible(production).count() == 1))
            .then_some(only)
    }

    fn bracket(&self, production: &Production) -> Option<usize> {
        self.passed_child(production)
            .filter(|&(_, child)| child == self.original(production.result))
            .map(|(position, _)| position)
    }

    /// Whether a value of `outer` would hold one of `inner`, were every passed child a payload.
    pub fn holds(&self, outer: SymbolId, inner: SymbolId) -> bool {
        let mut pending = vec![outer];
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if let Type::Enum(id) = self.ty(id)
                && seen.insert(id)
            {
                pending.extend(self.productions(id).filter_map(|production| Some(self.passed_child(production)?.1)));
            }
        }
        seen.contains(&inner)
    }

    /// A symbol's name in camel case.
    pub fn title(&self, id: SymbolId) -> String {
        match self.grammar.syntax.symbols[id].kind {
            SymbolKind::Variable => "MetaVar".to_owned(),
            SymbolKind::Start => "Root".to_owned(),
            _ => self.nameless_title(id).unwrap_or_else(|| title(&self.grammar.symbols[id].term)),
        }
    }

    fn variants(&self, id: SymbolId) -> Enum<'a> {
        if self.is_of_rules(id) {
            return self.rule_variants(id);
        }
        let mut own = Enum { name: String::new(), module: String::new(), variants: Vec::new(), brackets: Vec::new() };
        let mut productions: Vec<&Production> = self.productions(id).collect();
        productions.retain(|&production| {
            self.bracket(production).map(|position| own.brackets.push((production, position))).is_none()
        });
        let mut twins: Vec<Vec<&Production>> = Vec::new();
        for production in productions {
            let is_twin = |other: &Production| {
                self.declared_name(production).is_some()
                    && other.shape == production.shape
                    && self.declared_name(other) == self.declared_name(production)
                    && self.signature(other) == self.signature(production)
            };
            match twins.iter_mut().find(|twins| is_twin(twins[0])) {
                Some(twins) => twins.push(production),
                None => twins.push(vec![production]),
            }
        }
        let productions: Vec<&Production> = twins.iter().map(|twins| twins[0]).collect();
        // Declared names are claimed first, so that no derived name can take them.
        let mut order: Vec<usize> = (0..productions.len()).collect();
        order.sort_by_key(|&index| self.declared_name(productions[index]).is_none());
        let mut scope = Scope::default();
        let mut names = vec![String::new(); productions.len()];
        for index in order {
            let production = productions[index];
            let mut name = self.declared_name(production).unwrap_or_else(|| self.derived_name(production));
            // A second production of one name is told apart by the first symbol that the other does not have.
            if let Some(other) = names.iter().position(|known| *known == name) {
                let titles = |production| self.grammar.syntax.visible(production).map(|child| self.title(child));
                let others: BTreeSet<String> = titles(productions[other]).collect();
                name.extend(titles(production).find(|title| !others.contains(title)));
            }
            names[index] = scope.claim(&name, "N");
        }
        for (productions, name) in twins.into_iter().zip(names) {
            let production = productions[0];
            let child = self.passed_child(production).and_then(|(position, child)| match self.ty(child) {
                Type::Enum(inner) if !self.holds(inner, id) => Some(Payload::Child(position, inner)),
                _ => None,
            });
            own.variants.push(Variant {
                name,
                productions,
                payload: child.unwrap_or_else(|| Payload::Constructor(self.accessors(production))),
            });
        }
        own
    }

    fn signature(&self, production: &Production) -> Vec<(String, usize, Type)> {
        self.accessors(production).into_iter().map(|accessor| (accessor.name, accessor.position, accessor.ty)).collect()
    }

    /// A constructor's name, unless it is only a pattern, as in classic SDF, or the sort's own, as in BNF.
    pub fn declared_name(&self, production: &Production) -> Option<String> {
        let name = match &production.shape {
            Shape::Constructor(name) => &**name,
            _ => self.grammar.origins[production.origin].attributes.iter().find_map(|attribute| match attribute {
                Attribute::Name(name) => Some(name.as_str()),
                _ => None,
            })?,
        };
        (!name.split(' ').any(|word| word == "_")).then(|| spell(name)).filter(|name| !name.is_empty())
    }

    /// After its words; else its punctuation, brackets last; else its children.
    fn derived_name(&self, production: &Production) -> String {
        let syntax = &self.grammar.syntax;
        let (literals, others): (Vec<SymbolId>, Vec<SymbolId>) =
            syntax.visible(production).partition(|&child| syntax.symbols[child].kind == SymbolKind::Literal);
        let having = |test: fn(char) -> bool| -> Vec<SymbolId> {
            literals
                .iter()
                .copied()
                .filter(|&literal| syntax.symbols[literal].name.trim_matches(['"', '\'']).contains(test))
                .collect()
        };
        let candidates = [
            having(char::is_alphanumeric),
            having(|c| !"()[]{},;".contains(c)),
            literals.iter().copied().take(1).collect(),
            others,
        ];
        let Some(chosen) = candidates.into_iter().find(|symbols| !symbols.is_empty()) else {
            return "Empty".to_owned();
        };
        let name: String = chosen.into_iter().take(4).map(|child| self.title(child)).collect();
        let pairs = [("LParen", "Parens"), ("LBracket", "Brackets"), ("LBrace", "Braces")];
        pairs.iter().find(|pair| pair.0 == name && literals.len() > 1).map_or(name, |pair| pair.1.to_owned())
    }

    pub fn accessors(&self, production: &Production) -> Vec<Accessor> {
        let syntax = &self.grammar.syntax;
        let labels = &self.grammar.origins[production.origin].labels;
        let children = production
            .symbols
            .iter()
            .enumerate()
            .filter(|&(_, &child)| syntax.symbols[child].kind != SymbolKind::Layout);
        let wanted = children.enumerate().filter_map(|(position, (index, &child))| {
            let label = labels.get(index).cloned().flatten().map(|label| snake(&spell(&label)));
            let is_literal = syntax.symbols[child].kind == SymbolKind::Literal;
            let name =
                label.clone().or_else(|| (!is_literal).then(|| snake(&field(&self.grammar.symbols[child].term))))?;
            Some((label.is_none(), name, position, child))
        });
        let mut wanted: Vec<(bool, String, usize, SymbolId)> = wanted.collect();
        let names: Vec<String> = wanted.iter().map(|own| own.1.clone()).collect();
        for (index, (is_derived, name, ..)) in wanted.iter_mut().enumerate() {
            let before = names[..index].iter().filter(|other| *other == name).count();
            if *is_derived && names.iter().filter(|other| *other == name).count() > 1 {
                name.push_str(&(before + 1).to_string());
            } else if ["node", "span"].contains(&name.as_str()) {
                name.push('_');
            }
        }
        wanted.sort_by_key(|own| own.0);
        let mut scope = Scope::with(&["node", "span"]);
        let accessor = |(_, name, position, symbol): (bool, String, usize, SymbolId)| Accessor {
            name: scope.claim(&name, "child"),
            span: None,
            position,
            symbol,
            ty: self.ty(symbol),
            gathering: None,
        };
        let mut accessors: Vec<Accessor> = wanted.into_iter().map(accessor).collect();
        accessors.sort_by_key(|accessor| accessor.position);
        Self::name_spans(&mut accessors, &mut scope);
        accessors
    }

    pub fn name_spans(accessors: &mut [Accessor], scope: &mut Scope) {
        let mut with_tokens: Vec<&mut Accessor> =
            accessors.iter_mut().filter(|accessor| accessor.ty.with_spans() != accessor.ty).collect();
        // Single tokens have the first claim to their names.
        with_tokens.sort_by_key(|accessor| accessor.ty.with_spans() != Type::Span);
        for accessor in with_tokens {
            let stem = accessor.name.trim_start_matches("r#").trim_end_matches('_');
            let suffix = if matches!(accessor.ty, Type::List(_) | Type::Each(_)) { "spans" } else { "span" };
            accessor.span = Some(scope.claim(&format!("{stem}_{suffix}"), ""));
        }
    }
}

fn title(term: &Term) -> String {
    let joined = |terms: &[Term], separator| terms.iter().map(title).collect::<Vec<_>>().join(separator);
    match term {
        Term::Sort(name) | Term::Word(name) | Term::Literal(name) | Term::CaseInsensitive(name) => spell(name),
        Term::Rule(.., name) => spell(name),
        Term::Applied(name, arguments) => camel(name) + &joined(arguments, ""),
        Term::Class(_) | Term::Ellipsis | Term::Enclosure(..) => "Char".to_owned(),
        Term::Parameter(_) | Term::Layout | Term::Start => camel(&term.to_string()),
        Term::Leveled(_, inner) => title(inner),
        // The item of a list that has productions of its own.
        Term::Compound(Operator::Alternative, only) if only.len() == 1 => joined(only, "") + "Item",
        Term::Compound(Operator::Alternative, sides) => joined(sides, "Or"),
        Term::Compound(Operator::Optional, item) => "Optional".to_owned() + &joined(item, ""),
        Term::Compound(Operator::List(_), operands) => joined(&operands[..1], "") + "List",
        Term::Compound(_, members) => joined(members, ""),
    }
}

/// What to call a child that has no label: after its sort, in the plural for a list.
fn field(term: &Term) -> String {
    match term {
        Term::Leveled(_, inner) => field(inner),
        Term::Compound(Operator::Optional, item) => field(&item[0]),
        Term::Compound(Operator::List(_), operands) => plural(field(&operands[0])),
        Term::Compound(Operator::Sequence | Operator::Tuple, members)
            if members.iter().any(|member| !member.is_literal()) =>
        {
            members.iter().filter(|member| !member.is_literal()).map(field).collect()
        }
        Term::Compound(Operator::Alternative, sides) if sides.len() > 3 => "Choice".to_owned(),
        _ => title(term),
    }
}

pub(super) fn plural(item: String) -> String {
    match item.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if item.ends_with(['s', 'x']) => item + "List",
        _ => item + "s",
    }
}
