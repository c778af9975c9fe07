//! Why one stack was not enough, in the terms of the grammar; and what may help.

use spinney_tables::{Automaton, Notation, RuleId, StateId, SymbolKind, Syntax, TerminalId};

use crate::escape::printable;
use crate::inspect::names::{cited, terminal};

const MOST_ITEMS: usize = 6;
const MOST_NAMES: usize = 4;

/// Places that a reader would take for one have the same cause.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    /// A literal matches the same text as these sorts.
    Keyword(Vec<String>),
    /// These match the same text, and none is a literal.
    SameText(Vec<String>),
    /// These start in one place, and end in several.
    Lengths(Vec<String>),
    /// One token allows all of these items.
    Choice { kind: Choice, token: String, items: Vec<String> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Choice {
    /// Only a layout constraint can tell, or a reject or a restriction.
    Constraint,
    Test,
    /// Whether an empty phrase comes before the token.
    Empty,
    /// Whether an operator takes its last operand, or the token does.
    Operator,
    /// Which sort a finished phrase is of, or whether it is finished.
    Sort,
}

/// The literals among some terminals.
pub(super) fn keywords(syntax: &Syntax, automaton: &Automaton, terminals: &[TerminalId]) -> Vec<String> {
    names(syntax, automaton, terminals.iter().copied().filter(|&own| is_literal(syntax, automaton, own)))
}

fn is_literal(syntax: &Syntax, automaton: &Automaton, terminal: TerminalId) -> bool {
    automaton.terminals[terminal].symbol.is_some_and(|symbol| syntax.symbols[symbol].kind == SymbolKind::Literal)
}

fn names(syntax: &Syntax, automaton: &Automaton, terminals: impl Iterator<Item = TerminalId>) -> Vec<String> {
    let mut names: Vec<String> = terminals.map(|id| printable(&terminal(syntax, automaton, id)).to_string()).collect();
    names.sort();
    names.dedup();
    names
}

impl Cause {
    /// None where no token fits: the text then has an error, and no fork.
    pub fn of(
        syntax: &Syntax,
        automaton: &Automaton,
        state: StateId,
        terminals: &[TerminalId],
        are_alike: bool,
    ) -> Option<Self> {
        let own = &automaton.states[state];
        let is_usable = |&terminal: &TerminalId| {
            own.shift(terminal).is_some()
                || own.reductions.iter().any(|&(_, set)| automaton.sets[set].contains(&terminal))
        };
        let usable: Vec<TerminalId> = terminals.iter().copied().filter(is_usable).collect();
        let sorts = usable.iter().copied().filter(|&terminal| !is_literal(syntax, automaton, terminal));
        let cause = match usable[..] {
            [] => return None,
            [only] => Self::choice(syntax, automaton, state, only),
            _ if !are_alike => Self::Lengths(names(syntax, automaton, usable.iter().copied())),
            _ if (1..usable.len()).contains(&sorts.clone().count()) => Self::Keyword(names(syntax, automaton, sorts)),
            _ => Self::SameText(names(syntax, automaton, usable.iter().copied())),
        };
        Some(cause)
    }

    fn choice(syntax: &Syntax, automaton: &Automaton, state: StateId, lookahead: TerminalId) -> Self {
        let state = &automaton.states[state];
        let applying = state.reductions.iter().filter(|&&(_, set)| automaton.sets[set].contains(&lookahead));
        let finished: Vec<RuleId> = applying.map(|&(rule, _)| rule).collect();
        let after = state.shift(lookahead).into_iter().flat_map(|target| &automaton.states[target].items);
        let shifting: Vec<(RuleId, u32)> = after.map(|&(rule, dot)| (rule, dot.saturating_sub(1))).collect();
        let places = |rule: RuleId| &automaton.rules[rule].places;
        let sort = |rule: RuleId| Some(automaton.classes[automaton.rules[rule].class].symbol);
        let is_operator = |&rule: &RuleId| {
            let ends_in_itself = places(rule).last().and_then(|&last| automaton.symbol_at(last)) == sort(rule);
            ends_in_itself && shifting.iter().any(|&(other, _)| sort(other) == sort(rule))
        };
        let kind = if state.guards.iter().any(|guard| automaton.sets[guard.terminals].contains(&lookahead)) {
            Choice::Constraint
        } else if finished.len() + usize::from(!shifting.is_empty()) == 1 {
            Choice::Test
        } else if finished.iter().any(|&rule| places(rule).is_empty()) {
            Choice::Empty
        } else if finished.iter().any(is_operator) {
            Choice::Operator
        } else {
            Choice::Sort
        };
        let items = finished.iter().map(|&rule| (rule, places(rule).len() as u32)).chain(shifting.iter().copied());
        let cite = |(rule, dot)| printable(&cited(syntax, automaton, rule, dot)).to_string();
        let token = printable(&terminal(syntax, automaton, lookahead)).to_string();
        Self::Choice { kind, token, items: items.take(MOST_ITEMS).map(cite).collect() }
    }

    /// In lines. `keywords` has the most frequent first.
    pub fn describe(&self, keywords: &[&str]) -> String {
        match self {
            Self::Keyword(sorts) => format!("where {} can also be {}\n", list(keywords, "or"), list(sorts, "or")),
            Self::SameText(tokens) => format!("where {} match the same text\n", list(tokens, "and")),
            Self::Lengths(tokens) => format!("where {} can end in more than one place\n", list(tokens, "or")),
            Self::Choice { kind, token, items } => {
                let link = if items.len() == 1 || *kind == Choice::Test { "at" } else { "between" };
                items.iter().fold(format!("before {token}, {link}\n"), |text, item| format!("{text}    {item}\n"))
            }
        }
    }

    /// Nothing has tried it, so it is worded as a thing to try. `is_long` says that the readings have mostly lasted.
    pub fn remedy(&self, notation: Notation, is_long: bool) -> &'static str {
        let is_ordered = matches!(notation, Notation::Antlr | Notation::Abnf);
        match self {
            Self::Choice { kind: Choice::Operator, .. } if !is_ordered => {
                "if one of these should bind tighter, a priority or an associativity would settle that in the tables"
            }
            _ if is_long && is_ordered => "several readings last; it may help to let just one rule read such a text",
            _ if is_long => {
                "several readings last, as they do until `prefer` or `avoid` can choose; a priority, a reject or a \
                 restriction that ends one sooner may help, and `spinney check` looks for those"
            }
            Self::Keyword(_) | Self::SameText(_) | Self::Lengths(_) if is_ordered => {
                "a token that fits several rules there costs a look ahead; fewer such rules may help"
            }
            Self::Keyword(_) => {
                "if the language reserves such a word, reject it from the sort, so that it is one token"
            }
            Self::SameText(_) => "if these are all names, one lexical sort in their place would make one token of each",
            Self::Lengths(_) => "if the longest is always meant, add `lexical options longest-match`, or a restriction",
            Self::Choice { kind: Choice::Constraint, .. } => {
                "a layout constraint decides here; that costs little as long as the grammar compares only first columns"
            }
            Self::Choice { kind: Choice::Test, .. } => {
                "probably a reject, a restriction or a constraint is tested; on a lexical sort, the first two are free"
            }
            Self::Choice { kind: Choice::Empty, .. } => {
                "the parser must know whether an empty phrase is there; a production with it and one without may help"
            }
            Self::Choice { kind: Choice::Operator | Choice::Sort, .. } => {
                "these read the same text, and only what follows tells them apart; it may help to merge their sorts"
            }
        }
    }
}

/// `a`, `a or b`, `a, b or c`; and past a few, `a, b, c, d or 7 more`.
fn list(names: &[impl AsRef<str>], link: &str) -> String {
    let mut words: Vec<String> = names.iter().map(|name| name.as_ref().to_owned()).collect();
    if words.len() > MOST_NAMES + 1 {
        words.splice(MOST_NAMES.., [format!("{} more", names.len() - MOST_NAMES)]);
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} {link} {last}", words.join(", ")) }
}
