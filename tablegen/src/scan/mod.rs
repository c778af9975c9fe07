//! From regular symbols to scanners, by derivatives (Brzozowski, 1964) of expressions that can test the text ahead.

pub(crate) mod alphabet;
pub(crate) mod conditions;
pub(crate) mod dfa;
pub(crate) mod expressions;
pub(crate) mod patterns;
