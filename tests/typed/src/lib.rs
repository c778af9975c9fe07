//! The parsers under test.

spinney::include_grammar!(pub awkward);
spinney::include_grammar!(pub awkward_gll);
spinney::include_grammar!(pub counted);
spinney::include_grammar!(pub nested);
spinney::include_grammar!(pub owned);
spinney::include_grammar!(pub preferred);
spinney::include_grammar!(pub templates);
