//! The parsers that the examples and the tests of this crate use.

spinney::include_grammar!(pub pico_json);
spinney::include_grammar!(pub typedefs);
spinney::include_grammar!(pub english);
spinney::include_grammar!(pub settings);
spinney::include_grammar!(pub awkward);
spinney::include_grammar!(pub awkward_gll);
spinney::include_grammar!(pub nested);
