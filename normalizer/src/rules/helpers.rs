//! The symbols for subrules and loops, named as their notation writes them.

use spinney_front::ast::Count;
use spinney_front::foreign::OPTIONAL;
use spinney_tables::{Growth, Notation, Order, Shape, SymbolId, SymbolKind};

use super::Builder;

/// A name is cut after so many characters.
const LONGEST_NAME: usize = 160;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    Group(Vec<SymbolId>),
    Alternative(Vec<SymbolId>),
    Repeat { item: SymbolId, count: Count, is_lazy: bool },
}

/// The order of a list's production that adds an item.
pub(super) fn one_more(is_lazy: bool) -> Order {
    Order { growth: if is_lazy { Growth::Lazy } else { Growth::Greedy }, place: 0 }
}

fn base(place: impl Into<u32>) -> Order {
    Order { growth: Growth::Base, place: place.into() }
}

impl Builder<'_> {
    pub(super) fn helper(&mut self, helper: Helper) -> SymbolId {
        if let Some(&known) = self.helpers.get(&helper) {
            return known;
        }
        let kind = match helper {
            Helper::Group(_) => SymbolKind::Group,
            Helper::Alternative(_) => SymbolKind::Alternative,
            Helper::Repeat { count: OPTIONAL, .. } => SymbolKind::Option,
            Helper::Repeat { .. } => SymbolKind::List,
        };
        let id = self.add_symbol(&self.name(&helper), kind, None);
        self.helpers.insert(helper.clone(), id);
        match helper {
            Helper::Group(members) => _ = self.add_production(id, members, Shape::Plain, base(0u32)),
            Helper::Alternative(sides) => {
                for (place, side) in (0u32..).zip(sides) {
                    self.add_production(id, vec![side], Shape::Choice, base(place));
                }
            }
            Helper::Repeat { item, count: OPTIONAL, is_lazy } => {
                self.add_production(id, Vec::new(), Shape::None, base(!is_lazy));
                self.add_production(id, vec![item], Shape::Some, base(is_lazy));
            }
            Helper::Repeat { item, count, is_lazy } => self.define_list(id, item, count, is_lazy),
        }
        id
    }

    /// Lists have the productions that they have in SDF.
    pub(super) fn define_list(&mut self, list: SymbolId, item: SymbolId, count: Count, is_lazy: bool) {
        if count.least == 0 {
            self.add_production(list, Vec::new(), Shape::ListStart, base(!is_lazy));
        }
        let parts = match count {
            Count { least: 0, most: None } => vec![Count::at_least(1)],
            Count { least, most: Some(most) } if least < most => (least.max(1)..=most).map(Count::exactly).collect(),
            Count { least, most } => {
                match self.exact_list(item, least - 1, is_lazy) {
                    Some(shorter) => self.add_production(list, vec![shorter, item], Shape::ListMore, one_more(is_lazy)),
                    None => self.add_production(list, vec![item], Shape::ListStart, base(is_lazy)),
                };
                if most.is_none() {
                    self.add_production(list, vec![list, item], Shape::ListMore, one_more(is_lazy));
                }
                return;
            }
        };
        for count in parts {
            let part = self.helper(Helper::Repeat { item, count, is_lazy });
            self.add_production(list, vec![part], Shape::ListMore, base(is_lazy));
        }
    }

    /// The list of just so many items, unless that is none. The shorter ones are made first, so nothing recurses far.
    fn exact_list(&mut self, item: SymbolId, length: u32, is_lazy: bool) -> Option<SymbolId> {
        let list = |length| Helper::Repeat { item, count: Count::exactly(length), is_lazy };
        let known = self.helpers.get(&list(length)).copied();
        known.or_else(|| (1..=length).fold(None, |_, length| Some(self.helper(list(length)))))
    }

    pub(super) fn name(&self, helper: &Helper) -> String {
        let name = |symbol: &SymbolId| &*self.grammar.syntax.symbols[*symbol].name;
        let join = |symbols: &[SymbolId], separator| symbols.iter().map(name).collect::<Vec<_>>().join(separator);
        let is_abnf = self.notation == Notation::Abnf;
        let whole = match helper {
            Helper::Group(members) => format!("({})", join(members, " ")),
            Helper::Alternative(sides) => format!("({})", join(sides, if is_abnf { " / " } else { " | " })),
            Helper::Repeat { item, count, .. } if is_abnf => abnf_repetition(name(item), *count),
            Helper::Repeat { item, count, is_lazy } => {
                let sign = match *count {
                    OPTIONAL => '?',
                    Count { least: 0, .. } => '*',
                    _ => '+',
                };
                format!("{}{sign}{}", name(item), if *is_lazy { "?" } else { "" })
            }
        };
        match whole.char_indices().nth(LONGEST_NAME) {
            Some((end, _)) => format!("{}…", &whole[..end]),
            None => whole,
        }
    }
}

pub(super) fn abnf_repetition(item: &str, count: Count) -> String {
    let number = |number: u32| if number == 0 { String::new() } else { number.to_string() };
    match count {
        OPTIONAL => format!("[{}]", item.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(item)),
        Count { least, most } if most == Some(least) => format!("{least}{item}"),
        Count { least, most } => format!("{}*{}{item}", number(least), number(most.unwrap_or(0))),
    }
}
