//! A lexer with modes, as it is stored. It takes the longest match, and then the first rule.
//!
//! Its meaning is that of a [`Network`]. Scanners are a shortcut: they report the number of an [`Effect`], counted from
//! [`TerminalId::FIRST_TOKEN`], or [`TerminalId::TOO_DEEP`] where only the network can tell.

mod network;

use alloc::vec::Vec;

pub use self::network::{Network, Path, Station, StationId, Walker};
use crate::automaton::{ScanId, Scanners, TerminalId};
use crate::fault::{Fault, require};
use crate::ids::{IdVec, stored_ids};
use crate::stored::stored;
use crate::syntax::Syntax;

stored_ids!(ModeId, EffectId);

impl ModeId {
    pub const DEFAULT: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub struct Lexer {
    pub modes: IdVec<ModeId, Mode>,
    pub effects: IdVec<EffectId, Effect>,
    pub scanners: Scanners,
    /// Empty if the scanners need none.
    pub network: Network,
    /// For each kind of token, all the kinds that it counts as, sorted. Those of a wildcard or a long list of keywords
    /// are among them. Empty if it counts only as itself.
    pub guises: Vec<Vec<u32>>,
}
stored! { struct Lexer { modes, effects, scanners, network, guises } }

#[derive(Clone, Debug, Default)]
pub struct Mode {
    pub scanner: ScanId,
    /// The first station of each of its rules, in order.
    pub rules: Vec<StationId>,
}
stored! { struct Mode { scanner, rules } }

/// What comes of a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub fate: Fate,
    /// Whether the token is hidden from the parser, if the rule says.
    pub hides: Option<bool>,
    pub switches: Vec<Switch>,
}
stored! { struct Effect { fate, hides, switches } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// A token of this kind.
    Token(u32),
    Skip,
    /// The text is the start of the next token.
    More,
}
stored! { enum Fate { Token(kind), Skip, More } }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Set(ModeId),
    Push(ModeId),
    Pop,
}
stored! { enum Switch { Set(mode), Push(mode), Pop } }

impl Lexer {
    #[inline]
    pub(crate) fn validate(&mut self, syntax: &Syntax) -> Result<(), Fault> {
        let is_kind = |kind: &u32| (*kind as usize) < syntax.tokens.len();
        require(!self.modes.is_empty(), "the modes")?;
        for mode in self.modes.iter() {
            let has_rules = mode.rules.iter().all(|&rule| self.network.stations.has(rule));
            require(has_rules && self.scanners.states.has(mode.scanner), "a mode")?;
        }
        for effect in self.effects.iter() {
            let is_known = |switch: &Switch| match *switch {
                Switch::Set(mode) | Switch::Push(mode) => self.modes.has(mode),
                Switch::Pop => true,
            };
            let has_kind = !matches!(effect.fate, Fate::Token(kind) if !is_kind(&kind));
            require(has_kind && effect.switches.iter().all(is_known), "an effect")?;
        }
        require(self.guises.len() == syntax.tokens.len() && self.guises.iter().flatten().all(is_kind), "a guise")?;
        self.scanners.validate(syntax, TerminalId::FIRST_TOKEN as usize + self.effects.len())?;
        self.network.validate(self.effects.len())
    }
}
