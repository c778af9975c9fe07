//! Refuses deep nesting before the recursive parser sees it.

use crate::diagnostic::{Diagnostic, Kind};
use crate::source::{FileId, Span};

/// How deep brackets and operators may nest in a grammar.
pub const DEEPEST: usize = 64;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Kind::Limit, format!("the grammar nests more than {DEEPEST} levels deep"))
        .label(span, "the limit is passed here")
        .help("give the inner part a sort of its own")
}

/// Each nested call of the SDF2 grammar starts with an opening bracket, so counting those bounds the stack.
pub(crate) fn check(file: FileId, text: &str) -> Result<(), Diagnostic> {
    let bytes = text.as_bytes();
    let mut open: Vec<u8> = Vec::new();
    let mut at = 0;
    // Passes a literal or a comment, which ends with its line at the latest.
    let skip = |mut at: usize, end: u8, escapes: bool| {
        while at < bytes.len() && bytes[at] != end && (escapes || bytes[at] != b'\n') {
            at += 1 + usize::from(escapes && bytes[at] == b'\\');
        }
        at
    };
    while let Some(&byte) = bytes.get(at) {
        match byte {
            // In `/\`, the backslash escapes nothing.
            b'/' => at += usize::from(bytes.get(at + 1) == Some(&b'\\')),
            b'\\' => at += 1,
            b'`' => at += 1 + bytes[at + 1..].iter().take_while(|&&byte| byte != b'`').count(),
            b'"' | b'\'' => at = skip(at + 1, byte, true),
            b'%' if bytes.get(at + 1) == Some(&b'%') => at = skip(at, b'\n', false),
            b'%' => at = skip(at + 1, b'%', false),
            b'(' | b'[' | b'{' | b'<' => open.push(byte),
            b')' | b']' | b'}' | b'>' => {
                // A `<` that is still open here was a comparison, as in `layout(1.first.col < 2.first.col)`.
                while byte != b'>' && open.pop_if(|last| *last == b'<').is_some() {}
                let is_arrow = byte == b'>' && matches!(bytes[at.saturating_sub(1)], b'-' | b'=');
                let opener = b"([{<"[b")]}>".iter().position(|&closer| closer == byte).unwrap_or(0)];
                open.pop_if(|last| *last == opener && !is_arrow);
            }
            _ => {}
        }
        // A parameterised sort has two brackets for one level.
        if open.len() > 2 * DEEPEST {
            return Err(too_deep(Span { file, start: at, end: at + 1 }));
        }
        at += 1;
    }
    Ok(())
}
