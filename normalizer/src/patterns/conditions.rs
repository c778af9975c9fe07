//! Tests on the text ahead, as decision trees over atoms. Equal tests have equal ids.

use rustc_hash::FxHashMap;
use spinney_tables::{CharClass, ConditionId, IdVec};

use super::alphabet::Alphabet;

const NEVER: ConditionId = ConditionId::NEVER;
const ALWAYS: ConditionId = ConditionId::ALWAYS;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    AndNot,
}

pub struct Conditions {
    pub rows: IdVec<ConditionId, Vec<ConditionId>>,
    atoms: usize,
    known: FxHashMap<Vec<ConditionId>, ConditionId>,
    combined: FxHashMap<(Connective, ConditionId, ConditionId), ConditionId>,
}

impl Conditions {
    pub fn new(atoms: usize) -> Self {
        Self { rows: vec![Vec::new(); 2].into(), atoms, known: FxHashMap::default(), combined: FxHashMap::default() }
    }

    /// What remains to be tested after an atom.
    #[inline]
    pub fn after(&self, condition: ConditionId, atom: usize) -> ConditionId {
        if condition.0 <= ALWAYS.0 { condition } else { self.rows[condition][atom] }
    }

    pub fn at_end(&mut self) -> ConditionId {
        self.intern((1..=self.atoms).map(|count| if count == self.atoms { ALWAYS } else { NEVER }).collect())
    }

    /// What `row` has for the next atom, or `at_end` if there is none.
    pub fn by_atom(&mut self, mut row: Vec<ConditionId>, at_end: ConditionId) -> ConditionId {
        row.push(at_end);
        self.intern(row)
    }

    /// That none of the sequences comes next.
    pub fn none_of(&mut self, alphabet: &Alphabet, sequences: &[Vec<CharClass>]) -> ConditionId {
        let mut all = ALWAYS;
        for sequence in sequences {
            let mut rest = NEVER;
            for class in sequence.iter().rev() {
                let mut row: Vec<ConditionId> =
                    alphabet.members(class).into_iter().map(|member| if member { rest } else { ALWAYS }).collect();
                // Nothing follows the end.
                row[self.atoms - 1] = row[self.atoms - 1].min(ALWAYS);
                rest = self.intern(row);
            }
            all = self.combine(Connective::And, all, rest);
        }
        all
    }

    pub fn combine(&mut self, connective: Connective, a: ConditionId, b: ConditionId) -> ConditionId {
        match (connective, a, b) {
            (Connective::And, NEVER, _)
            | (Connective::And, _, NEVER)
            | (Connective::AndNot, NEVER, _)
            | (Connective::AndNot, _, ALWAYS) => return NEVER,
            (Connective::Or, ALWAYS, _) | (Connective::Or, _, ALWAYS) => return ALWAYS,
            (Connective::And, ALWAYS, other)
            | (Connective::And, other, ALWAYS)
            | (Connective::Or, NEVER, other)
            | (_, other, NEVER) => return other,
            _ if a == b => return if connective == Connective::AndNot { NEVER } else { a },
            _ => {}
        }
        if let Some(&known) = self.combined.get(&(connective, a, b)) {
            return known;
        }
        let row =
            (0..self.atoms).map(|atom| self.combine(connective, self.after(a, atom), self.after(b, atom))).collect();
        let result = self.intern(row);
        self.combined.insert((connective, a, b), result);
        result
    }

    fn intern(&mut self, row: Vec<ConditionId>) -> ConditionId {
        if row[0] <= ALWAYS && row.iter().all(|&rest| rest == row[0]) {
            return row[0];
        }
        *self.known.entry(row).or_insert_with_key(|row| self.rows.push(row.clone()))
    }
}
