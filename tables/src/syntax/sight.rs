//! What layout constraints may fail to see of a symbol.

use super::{SymbolId, Syntax};
use crate::ids::IdVec;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sight {
    /// They may see nothing of it: it is empty, or has `{ignore-layout}`.
    pub is_hollow: bool,
    /// How far below it an `{ignore-layout}` may hide its first token: 1 if it has one itself, and 0 if none can.
    pub hiding_depth: u8,
}

impl Sight {
    /// Stands for that depth, and any greater.
    pub const DEEP: u8 = 8;
}

impl Syntax {
    pub fn sights(&self) -> IdVec<SymbolId, Sight> {
        let mut sights = self.symbols.parallel(Sight::default());
        let mut changed = true;
        while core::mem::take(&mut changed) {
            for production in self.productions.iter() {
                let mut own = Sight { is_hollow: true, hiding_depth: u8::from(production.ignores_layout) };
                for child in self.visible(production).map(|child| sights[child]) {
                    if production.ignores_layout || !own.is_hollow {
                        break;
                    }
                    let depth = if child.hiding_depth == 0 { 0 } else { (child.hiding_depth + 1).min(Sight::DEEP) };
                    own = Sight { is_hollow: child.is_hollow, hiding_depth: own.hiding_depth.max(depth) };
                }
                let known = sights[production.result];
                let hiding_depth = known.hiding_depth.max(own.hiding_depth);
                sights[production.result] = Sight { is_hollow: known.is_hollow || own.is_hollow, hiding_depth };
                changed |= sights[production.result] != known;
            }
        }
        sights
    }
}
