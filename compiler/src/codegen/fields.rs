//! Decides the fields of an alternative in ANTLR or ABNF.
//!
//! Subrules and loops have no types. What is inside them is *gathered* into fields of the alternative, by label or else
//! by symbol. So `ID ('AS' alias=ID)? (',' arg)* 'DISTINCT'?` has one `id`, perhaps an `alias`, some `args`, and a flag
//! `distinct`.

use std::collections::{BTreeMap, BTreeSet};

use spinney_front::foreign::Label;
use spinney_normalizer::rules::Part;
use spinney_tables::{Production, SymbolId, SymbolKind};

use super::model::{Accessor, Model, Type, plural};
use super::names::{Scope, snake, spell};

/// The way to a field's nodes, as `spinney::generated::v2` takes it.
pub(super) type Route = Vec<u32>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Gathering {
    pub count: Count,
    pub routes: Vec<Route>,
    /// One label may stand on several tokens.
    pub is_of_one_symbol: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    One,
    Optional,
    Each,
    /// Only whether it is there.
    Flag,
}

impl Count {
    /// The function that gathers so.
    pub fn function(self) -> &'static str {
        match self {
            Self::One => "one",
            Self::Optional => "optional",
            Self::Each => "each",
            Self::Flag => "flag",
        }
    }
}

/// What makes two parts one field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    naming: Naming,
    name: String,
    /// None for a text.
    sort: Option<SymbolId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    Label,
    ListLabel,
    Symbol,
    Flag,
}

/// One part that goes into a field.
struct Use {
    key: Key,
    /// How many of its key can come before it.
    ordinal: usize,
    symbol: SymbolId,
    route: Route,
    is_repeated: bool,
}

#[derive(Clone, Copy)]
struct Surroundings {
    is_repeated: bool,
    /// Whether a keyword here would tell something.
    wants_flag: bool,
}

/// Goes through the parts of the productions of one variant.
struct Survey<'a, 'b> {
    model: &'a Model<'b>,
    uses: Vec<Use>,
    route: Route,
    /// How many of each key can have come so far.
    counts: BTreeMap<Key, usize>,
}

/// The keys and ordinals that a part has in every text.
type Sure = BTreeSet<(Key, usize)>;

impl Model<'_> {
    /// Those of some alternatives that have one label.
    pub fn gathered(&self, productions: &[&Production]) -> Vec<Accessor> {
        let mut survey = Survey { model: self, uses: Vec::new(), route: Vec::new(), counts: BTreeMap::new() };
        let mut of_each = productions.iter().map(|production| {
            survey.counts.clear();
            survey.route = vec![production.origin.0];
            survey.sequence(&self.parts(production), Surroundings { is_repeated: false, wants_flag: false })
        });
        let first = of_each.next().unwrap_or_default();
        let sure = of_each.fold(first, |all, own| &all & &own);
        let mut fields: Vec<Vec<&Use>> = Vec::new();
        let is_list = |key: &Key| survey.uses.iter().any(|own| own.key == *key && own.is_list());
        for own in &survey.uses {
            let is_same = |other: &Use| other.key == own.key && (other.ordinal == own.ordinal || is_list(&own.key));
            match fields.iter_mut().find(|field| is_same(field[0])) {
                Some(field) => field.push(own),
                None => fields.push(vec![own]),
            }
        }
        let mut accessors: Vec<Accessor> = fields.iter().map(|field| accessor(field, &fields, &sure)).collect();
        // Labels have the first claim to their names.
        let mut order: Vec<usize> = (0..fields.len()).collect();
        order.sort_by_key(|&index| fields[index][0].key.naming);
        let mut scope = Scope::with(&["node", "span"]);
        for index in order {
            let name = &mut accessors[index].name;
            name.extend(["node", "span"].contains(&name.as_str()).then_some('_'));
            if fields[index][0].key.naming == Naming::Flag && scope.has(name) {
                name.insert_str(0, "has_");
            }
            *name = scope.claim(name, "child");
        }
        Self::name_spans(&mut accessors, &mut scope);
        accessors
    }

    /// A side of a choice that has a type has no declaration.
    fn parts(&self, production: &Production) -> Vec<Part> {
        let declared = &self.grammar.origins[production.origin].parts;
        let plain = |&symbol: &SymbolId| Part { symbol, label: None, inner: Vec::new() };
        if declared.is_empty() { production.symbols.iter().map(plain).collect() } else { declared.clone() }
    }
}

impl Use {
    fn is_list(&self) -> bool {
        self.key.naming == Naming::ListLabel || self.key.naming == Naming::Symbol && self.is_repeated
    }
}

fn accessor(uses: &[&Use], all: &[Vec<&Use>], sure: &Sure) -> Accessor {
    let Use { key, ordinal, symbol, .. } = uses[0];
    let item = key.sort.map_or(Type::Text, Type::Enum);
    let (count, ty) = match key.naming {
        Naming::Flag => (Count::Flag, Type::Flag),
        _ if uses.iter().any(|own| own.is_list()) => (Count::Each, Type::Each(item.into())),
        _ if sure.contains(&(key.clone(), *ordinal)) => (Count::One, item),
        _ => (Count::Optional, Type::Option(item.into())),
    };
    let name = match count {
        Count::Each if key.naming == Naming::Symbol && (key.name.ends_with("ch") || key.name.ends_with("sh")) => {
            format!("{}es", key.name)
        }
        Count::Each if key.naming == Naming::Symbol => plural(key.name.clone()),
        _ if all.iter().filter(|other| other[0].key == *key).count() > 1 => format!("{}{}", key.name, ordinal + 1),
        _ => key.name.clone(),
    };
    let routes = uses.iter().map(|own| own.route.clone()).collect();
    let gathering = Some(Gathering { count, routes, is_of_one_symbol: uses.iter().all(|own| own.symbol == *symbol) });
    Accessor { name: snake(&name), span: None, position: 0, symbol: *symbol, ty, gathering }
}

impl Survey<'_, '_> {
    fn kind(&self, part: &Part) -> &SymbolKind {
        &self.model.grammar.syntax.symbols[part.symbol].kind
    }

    fn is_keyword(&self, part: &Part) -> bool {
        part.label.is_none() && matches!(self.kind(part), SymbolKind::Literal | SymbolKind::End)
    }

    /// Of its keywords, only the first can be a flag. That is named after those that come right after it too.
    fn sequence(&mut self, parts: &[Part], around: Surroundings) -> Sure {
        let mut sure = Sure::new();
        let first_keyword = parts.iter().position(|part| self.is_keyword(part)).filter(|_| around.wants_flag);
        for (position, part) in parts.iter().enumerate() {
            self.route.push(position as u32);
            if first_keyword == Some(position) {
                let keywords = parts[position..].iter().take_while(|part| self.is_keyword(part));
                self.add_flag(&keywords.collect::<Vec<_>>());
            }
            sure.extend(self.part(part, Surroundings { wants_flag: false, ..around }));
            self.route.pop();
        }
        sure
    }

    fn part(&mut self, part: &Part, around: Surroundings) -> Sure {
        if part.label == Some(Label::SEPARATOR) {
            return Sure::new();
        }
        if let Some(key) = self.key(part, around) {
            return self.add(key, part.symbol, around.is_repeated);
        }
        let syntax = &self.model.grammar.syntax;
        match (self.kind(part).clone(), &part.inner[..]) {
            (kind @ (SymbolKind::Option | SymbolKind::List), [item]) => {
                let is_repeated = around.is_repeated || kind == SymbolKind::List;
                let has_only_keywords = self.is_keyword(item) || item.inner.iter().all(|own| self.is_keyword(own));
                let sure = self.part(item, Surroundings { is_repeated, wants_flag: has_only_keywords && !is_repeated });
                let may_be_empty = syntax.productions_of(part.symbol).any(|own| own.symbols.is_empty());
                if may_be_empty { Sure::new() } else { sure }
            }
            (SymbolKind::Alternative, sides) => self.choice(sides, Surroundings { wants_flag: true, ..around }),
            (SymbolKind::Group, members) => self.sequence(members, around),
            _ => {
                if around.wants_flag {
                    self.add_flag(&[part]);
                }
                Sure::new()
            }
        }
    }

    fn choice(&mut self, sides: &[Part], around: Surroundings) -> Sure {
        let before = self.counts.clone();
        let mut after = BTreeMap::new();
        let mut sure: Option<Sure> = None;
        for (number, side) in (0..).zip(sides) {
            self.route.push(number);
            let own = self.part(side, around);
            self.route.pop();
            sure = Some(sure.map_or(own.clone(), |all| &all & &own));
            for (key, count) in std::mem::replace(&mut self.counts, before.clone()) {
                after.entry(key).and_modify(|most: &mut usize| *most = count.max(*most)).or_insert(count);
            }
        }
        self.counts = after;
        sure.unwrap_or_default()
    }

    /// That of a part that is a field as a whole.
    fn key(&self, part: &Part, around: Surroundings) -> Option<Key> {
        let sort = (*self.kind(part) == SymbolKind::Sort).then(|| self.model.original(part.symbol));
        let key = |naming, name: &str, sort| Some(Key { naming, name: name.to_owned(), sort });
        let is_simple =
            |side: &Part| side.label.is_none() && (self.kind(side).is_leaf() || *self.kind(side) == SymbolKind::Sort);
        let is_sign = |side: &Part| self.is_keyword(side) && !self.model.is_word(side.symbol);
        let sides = &part.inner;
        match (&part.label, self.kind(part)) {
            (Some(label), _) => {
                key(if label.is_list { Naming::ListLabel } else { Naming::Label }, &spell(&label.name), sort)
            }
            (_, SymbolKind::Sort | SymbolKind::Lexical) => key(Naming::Symbol, &self.model.title(part.symbol), sort),
            (_, SymbolKind::Alternative) if sides.is_empty() => key(Naming::Symbol, "Token", None),
            (_, SymbolKind::Alternative) if sides.iter().all(is_sign) => key(Naming::Symbol, "Op", None),
            // In a loop, their order matters.
            (_, SymbolKind::Alternative) if around.is_repeated && sides.iter().all(is_simple) => {
                match sides.iter().all(|side| self.kind(side).is_leaf()) {
                    true => key(Naming::Symbol, "Token", None),
                    false => key(Naming::Symbol, "Item", Some(part.symbol)),
                }
            }
            _ => None,
        }
    }

    fn add(&mut self, key: Key, symbol: SymbolId, is_repeated: bool) -> Sure {
        let count = self.counts.entry(key.clone()).or_default();
        let ordinal = *count;
        *count += usize::from(key.naming == Naming::Symbol);
        self.uses.push(Use { key: key.clone(), ordinal, symbol, route: self.route.clone(), is_repeated });
        Sure::from([(key, ordinal)])
    }

    fn add_flag(&mut self, keywords: &[&Part]) {
        let words = keywords.iter().take_while(|own| self.model.is_word(own.symbol)).count().clamp(1, 3);
        let name = keywords[..words].iter().map(|own| self.model.title(own.symbol)).collect();
        self.add(Key { naming: Naming::Flag, name, sort: None }, keywords[0].symbol, false);
    }
}
