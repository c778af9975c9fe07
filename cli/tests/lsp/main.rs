//! The language servers, as an editor sees them. `tests/editor` drives them with a real one.

mod client;
mod extension;
mod grammars;
mod language;
mod manners;
mod names;
mod protocol;
mod rules;
mod scripts;
mod sketches;
