//! Internal to Spinney; use `spinney-build`. Nothing here is promised to stay.
//!
//! The files of an ANTLR 4 grammar go in, as `spinney-front` has read them. The normal form comes out.
//!
//! | Step | What holds after it |
//! |---|---|
//! | `book` | The rules of all files are in one book, each name once |
//! | `code` | The warnings about actions and predicates are out |
//! | `vocabulary` | Each token has a kind and a symbol |
//! | `parser` | Each parser rule is a sort with ordered productions, and the start rules are entries |
//! | `lexer` | The lexer rules are a network, and scanners |

#![doc(hidden)]

mod book;
mod code;
mod lexer;
mod parser;
mod vocabulary;

use spinney_front::{Definition, Diagnostics, Sources};
use spinney_normalizer::rules::Builder;
use spinney_normalizer::{Grammar, Options, classify_symbols};
use spinney_tables::{Lexicon, Notation};

use self::book::Book;
use self::vocabulary::Vocabulary;

/// Returns `None` after an error.
pub fn normalize(
    definition: &Definition,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let lexicon = options.lexicon.filter(|&own| own == Lexicon::External).unwrap_or(Lexicon::Modes);
    let book = Book::gather(definition, lexicon).map_err(|error| diagnostics.push(error)).ok()?;
    code::report(&book, sources, diagnostics);
    let mut grammar = Grammar::new(lexicon, sources, options);
    let mut builder = Builder::new(&mut grammar, sources, Notation::Antlr);
    let mut vocabulary = Vocabulary::new(&book, &mut builder);
    parser::lower(&book, &mut vocabulary, builder, options, diagnostics);
    if lexicon == Lexicon::Modes {
        let lexer = lexer::build(&book, &vocabulary).map_err(|error| diagnostics.push(error)).ok()?;
        grammar.syntax.lexer = Some(lexer.into());
    }
    grammar.syntax.tokens = vocabulary.symbols;
    grammar.imports = book.imports;
    classify_symbols(&mut grammar.syntax);
    diagnostics.iter().all(|diagnostic| !diagnostic.is_error).then_some(grammar)
}
