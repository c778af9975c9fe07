//! Decides the types of the owned syntax tree. They follow the views, and have their names.

use std::collections::{BTreeMap, BTreeSet};

use spinney_tables::{Production, SymbolId, SymbolKind};

use crate::codegen::fields::Gathering;
use crate::codegen::model::{Accessor, Enum, Form, Model, Payload, Type as ViewType};
use crate::codegen::names::{Scope, snake};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// With the lexical sort, if it is always of one.
    Text(Option<SymbolId>),
    Character,
    /// An optional literal.
    Flag,
    List(Box<Type>),
    /// A list whose separator is no literal: the item, and the separator.
    Separated(Box<Type>, Box<Type>),
    Option(Box<Type>),
    Tuple(Vec<Type>),
    Sort(SymbolId),
    Boxed(SymbolId),
}

/// A struct if it has one variant, and else an enum.
pub(super) struct Sort<'a> {
    pub name: String,
    /// The end of the names of its visiting methods.
    pub snake_name: String,
    pub variants: Vec<Variant<'a>>,
    pub brackets: Vec<(&'a Production, usize)>,
}

pub(super) struct Variant<'a> {
    pub name: String,
    pub productions: Vec<&'a Production>,
    pub fields: Vec<Field>,
    /// Whether it only holds another sort, and so has no span and no name for its field.
    pub is_wrapper: bool,
}

pub(super) struct Field {
    pub name: String,
    pub position: usize,
    pub symbol: SymbolId,
    pub ty: Type,
    pub gathering: Option<Gathering>,
    pub summary: String,
}

impl Field {
    fn new(model: &Model<'_>, accessor: Accessor) -> Self {
        let summary = accessor.summary();
        let Accessor { name, position, symbol, ty, gathering, .. } = accessor;
        let syntax = &model.grammar.syntax;
        let is_token = syntax.symbols[symbol].kind == SymbolKind::Lexical && syntax.is_named(symbol);
        let ty = match &gathering {
            Some(gathering) => Type::gathered(&ty, Some(symbol).filter(|_| is_token && gathering.is_of_one_symbol)),
            None => Type::of(model, symbol),
        };
        Self { name, position, symbol, ty, gathering, summary }
    }
}

pub(super) struct Owned<'a> {
    pub sorts: BTreeMap<SymbolId, Sort<'a>>,
    /// The lexical sorts that fields have, each with the end of the names of its visiting methods.
    pub tokens: BTreeMap<SymbolId, String>,
}

impl Type {
    pub fn of(model: &Model<'_>, symbol: SymbolId) -> Self {
        let syntax = &model.grammar.syntax;
        let is_literal = |symbol: SymbolId| syntax.symbols[symbol].kind == SymbolKind::Literal;
        let of = |symbol| Self::of(model, symbol);
        match model.form(symbol) {
            Form::Text(token) => Self::Text(Some(token).filter(|&token| syntax.is_named(token) && !is_literal(token))),
            Form::Character => Self::Character,
            Form::Unknown => Self::Text(None),
            Form::List { item, separator: Some(separator) } if !is_literal(separator) => {
                Self::Separated(of(item).into(), of(separator).into())
            }
            Form::List { item, .. } => Self::List(of(item).into()),
            Form::Option(Some(item)) if !is_literal(item) => Self::Option(of(item).into()),
            Form::Option(_) => Self::Flag,
            Form::Tuple(members) => Self::Tuple(members.into_iter().map(of).collect()),
            Form::Enum(sort) => Self::Sort(sort),
        }
    }

    /// That of a gathered field, from that of its accessor.
    fn gathered(view: &ViewType, token: Option<SymbolId>) -> Self {
        match view {
            ViewType::Flag => Self::Flag,
            ViewType::Each(item) => Self::List(Self::gathered(item, token).into()),
            ViewType::Option(item) => Self::Option(Self::gathered(item, token).into()),
            ViewType::Enum(sort) => Self::Sort(*sort),
            _ => Self::Text(token),
        }
    }

    /// Calls `visit` with each type in it that has no parts, and with whether that lies in a list.
    fn for_leaves(&mut self, in_list: bool, visit: &mut dyn FnMut(&mut Self, bool)) {
        match self {
            Self::List(item) => item.for_leaves(true, visit),
            Self::Separated(item, separator) => {
                [item, separator].into_iter().for_each(|own| own.for_leaves(true, visit))
            }
            Self::Option(item) => item.for_leaves(in_list, visit),
            Self::Tuple(members) => members.iter_mut().for_each(|member| member.for_leaves(in_list, visit)),
            leaf => visit(leaf, in_list),
        }
    }

    /// The type as Rust sees it, to which all tokens are alike.
    fn without_tokens(&self) -> Self {
        let mut plain = self.clone();
        plain.for_leaves(false, &mut |leaf, _| {
            if let Self::Text(token) = leaf {
                *token = None;
            }
        });
        plain
    }
}

impl<'a> Owned<'a> {
    pub fn new(model: &Model<'a>) -> Self {
        let mut names = Scope::default();
        let mut claim = |name: &str| names.claim(&format!("visit_{}", snake(name)), "")["visit_".len()..].to_owned();
        let sort = |(&id, view): (&SymbolId, &Enum<'a>)| {
            let variants = variants(model, view);
            (
                id,
                Sort {
                    name: view.name.clone(),
                    snake_name: claim(&view.name),
                    variants,
                    brackets: view.brackets.clone(),
                },
            )
        };
        let mut owned = Self { sorts: model.enums.iter().map(sort).collect(), tokens: BTreeMap::new() };
        owned.box_cycles();
        // Kernel syntax has a symbol of its own for a lexical sort.
        let mut by_name = BTreeMap::new();
        for field in owned.sorts.values_mut().flat_map(|sort| &mut sort.variants).flat_map(|own| &mut own.fields) {
            field.ty.for_leaves(false, &mut |leaf, _| {
                if let Type::Text(Some(token)) = leaf {
                    *token = *by_name.entry(&*model.grammar.syntax.symbols[*token].name).or_insert(*token);
                    owned.tokens.entry(*token).or_insert_with(|| claim(&model.title(*token)));
                }
            });
        }
        owned
    }

    /// Boxes each field that could hold its own sort with no list between. Wrappers alone make no cycle, and stay as
    /// they are, so that patterns can go through them.
    fn box_cycles(&mut self) {
        let mut holds = BTreeMap::<SymbolId, Vec<SymbolId>>::new();
        for (&id, sort) in &mut self.sorts {
            for field in sort.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                field.ty.for_leaves(false, &mut |leaf, in_list| {
                    if let (Type::Sort(inner), false) = (leaf, in_list) {
                        holds.entry(*inner).or_default().push(id);
                    }
                });
            }
        }
        for (&id, sort) in &mut self.sorts {
            let mut pending = vec![id];
            let mut holders = BTreeSet::new();
            while let Some(holder) = pending.pop() {
                if holders.insert(holder) {
                    pending.extend(holds.get(&holder).into_iter().flatten());
                }
            }
            for field in sort.variants.iter_mut().filter(|own| !own.is_wrapper).flat_map(|own| &mut own.fields) {
                field.ty.for_leaves(false, &mut |leaf, in_list| match *leaf {
                    Type::Sort(inner) if !in_list && holders.contains(&inner) => *leaf = Type::Boxed(inner),
                    _ => {}
                });
            }
        }
    }
}

/// Those of the view. One is split if its productions differ in what a view leaves out, such as a separator.
fn variants<'a>(model: &Model<'a>, view: &Enum<'a>) -> Vec<Variant<'a>> {
    let names: Vec<&str> = view.variants.iter().map(|variant| variant.name.as_str()).collect();
    let mut scope = Scope::with(&names);
    let mut variants: Vec<Variant<'a>> = Vec::new();
    for own in &view.variants {
        let first = variants.len();
        let field = |accessor| Field::new(model, accessor);
        if model.is_of_rules(own.productions[0].result) {
            let fields = model.gathered(&own.productions).into_iter().map(field).collect();
            let is_wrapper = matches!(own.payload, Payload::Child(..));
            variants.push(Variant { name: own.name.clone(), productions: own.productions.clone(), fields, is_wrapper });
            continue;
        }
        for &production in &own.productions {
            let mut fields: Vec<Field> = model.accessors(production).into_iter().map(field).collect();
            let is_wrapper = matches!(own.payload, Payload::Child(..)) && view.variants.len() > 1;
            fields.retain(|field| !is_wrapper || matches!(field.ty, Type::Sort(_)));
            let types = |fields: &[Field]| fields.iter().map(|field| field.ty.without_tokens()).collect::<Vec<_>>();
            match variants[first..].iter().position(|twin| types(&twin.fields) == types(&fields)) {
                Some(twin) => variants[first + twin].productions.push(production),
                None => {
                    let name = if variants.len() == first { own.name.clone() } else { scope.claim(&own.name, "") };
                    variants.push(Variant { name, productions: vec![production], fields, is_wrapper });
                }
            }
        }
    }
    variants
}
