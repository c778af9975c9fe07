//! Counts the words of a text. For WebAssembly, `parse.test.mjs` calls the functions of `exports`.

#![cfg_attr(not(feature = "std"), no_std)]

use spinney::{Error, Limits, NodeKind, Parser};

// `run` has the command generate these, so that its Rust need not compile the generator.
include!("../../target/targets/parsers/all.rs");

/// With either engine.
pub fn count_words(text: &str, gll: bool, limits: Limits) -> Result<usize, Error> {
    fn count<S>(parser: Parser<S>, text: &str, limits: Limits) -> Result<usize, Error> {
        let tree = parser.with_limits(limits).parse(text)?;
        Ok(tree.walk().nodes().filter(|node| node.kind() == NodeKind::Token).count())
    }
    if gll { count(lists_gll::parser(), text, limits) } else { count(lists::parser(), text, limits) }
}

#[cfg(feature = "std")]
mod exports {
    use std::sync::Mutex;
    use std::time::Duration;

    use spinney::{Error, Limit, Limits};

    static INPUT: Mutex<Vec<u8>> = Mutex::new(Vec::new());

    /// Where the caller is to put a text of so many bytes.
    #[unsafe(no_mangle)]
    extern "C" fn input(length: usize) -> *mut u8 {
        let mut input = INPUT.lock().unwrap();
        *input = vec![0; length];
        input.as_mut_ptr()
    }

    /// The number of words; or -1 for a syntax error, -2 for the time limit and -3 for any other error.
    #[unsafe(no_mangle)]
    extern "C" fn count_words(gll: bool, milliseconds: u32) -> i32 {
        let input = INPUT.lock().unwrap();
        let limits = Limits::new().time(Duration::from_millis(milliseconds.into()));
        match super::count_words(spinney::decode(&input, None).unwrap().text(), gll, limits) {
            Ok(words) => words as i32,
            Err(Error::Syntax(_)) => -1,
            Err(Error::Limit(error)) if error.limit() == Limit::Time => -2,
            Err(_) => -3,
        }
    }
}
