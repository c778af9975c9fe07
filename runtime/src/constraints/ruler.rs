//! Lines and columns as layout constraints count them.
//!
//! A tab moves to the next multiple of 8. A carriage return, a form feed and a byte order mark have no width.
//! A carriage return with no line feed next to it ends a line. A grammar's [`Margin`] can add to these rules.

use alloc::vec::Vec;

use spinney_tables::Margin;

/// The bytes of a block.
const STRIDE: usize = 64;
pub(crate) const TAB: u32 = 8;

/// The line and the column, both from 1, of a character. Those after it are one byte and one column wide, up to the
/// next mark.
#[derive(Clone, Copy, Debug)]
struct Mark {
    offset: u32,
    line: u32,
    column: u32,
}

/// Finds any line and column in constant time, however long the lines are. It reads the text as far as it is asked.
#[derive(Debug, Default)]
pub(super) struct Ruler {
    margin: Margin,
    marks: Vec<Mark>,
    /// For each block that has been read, the index of a mark at or before its start.
    blocks: Vec<u32>,
}

impl Ruler {
    pub fn new(margin: Margin) -> Self {
        Self { margin, ..Self::default() }
    }

    #[inline]
    pub fn line(&mut self, text: &str, offset: u32) -> u32 {
        self.mark(text, offset).line
    }

    #[inline]
    pub fn column(&mut self, text: &str, offset: u32) -> u32 {
        // Indentation by spaces needs no marks.
        let before = text.as_bytes().get(..offset as usize).unwrap_or_default();
        let spaces = before.iter().rev().take(STRIDE).take_while(|&&byte| byte == b' ').count();
        let joiner = self.margin.joiner;
        match before[..before.len() - spaces] {
            [.., last, b'\r', b'\n'] | [.., last, b'\n'] if Some(last) == joiner => {}
            [.., b'\n'] => return spaces as u32 + 1,
            _ => {}
        }
        let lent = joiner.and_then(|joiner| self.lent_column(text, offset, joiner));
        lent.unwrap_or_else(|| self.mark(text, offset).column_of(offset))
    }

    /// Of the lines right above a token that have only a joiner, that of the first whose joiner is indented.
    fn lent_column(&mut self, text: &str, mut offset: u32, joiner: u8) -> Option<u32> {
        let mut lent = None;
        while let Some(above) = joiner_above(text, offset, joiner) {
            lent = Some(self.mark(text, above).column_of(above)).filter(|&column| column > 1).or(lent);
            offset = above;
        }
        lent
    }

    /// The last mark at or before an offset.
    #[inline]
    fn mark(&mut self, text: &str, offset: u32) -> Mark {
        let block = text.len().min(offset as usize) / STRIDE;
        while self.blocks.len() <= block {
            self.read_block(text.as_bytes());
        }
        let marks = &self.marks[self.blocks[block] as usize..];
        marks[marks[1..].iter().take_while(|mark| mark.offset <= offset).count()]
    }

    #[inline(never)]
    fn read_block(&mut self, bytes: &[u8]) {
        if self.marks.is_empty() {
            self.marks.push(Mark { offset: 0, line: 1, column: 1 });
        }
        let start = self.blocks.len() * STRIDE;
        // The last mark may lie after a character that reaches into this block.
        let reaches_in = self.marks.last().is_some_and(|mark| mark.offset as usize > start);
        self.blocks.push(self.marks.len() as u32 - 1 - u32::from(reaches_in));
        let restart = self.margin.restart;
        let is_marked = |&at: &usize| !matches!(bytes[at], b' '..0xC0) || Some(bytes[at]) == restart;
        for at in (start..bytes.len().min(start + STRIDE)).filter(is_marked) {
            let last = self.marks[self.marks.len() - 1];
            let column = last.column_of(at as u32);
            let (line, column) = match bytes[at..] {
                [first, ..] if Some(first) == restart => (last.line, 1),
                [b'\r', b'\n', ..] | [b'\x0C', ..] | [0xEF, 0xBB, 0xBF, ..] => (last.line, column),
                [b'\r', ..] if bytes[..at].ends_with(b"\n") => (last.line, column),
                [b'\n' | b'\r', ..] => (last.line + 1, 1),
                [b'\t', ..] => (last.line, column.div_ceil(TAB).saturating_mul(TAB).saturating_add(1)),
                _ => (last.line, column.saturating_add(1)),
            };
            self.marks.push(Mark { offset: at as u32 + bytes[at].leading_ones().max(1), line, column });
        }
    }
}

impl Mark {
    #[inline]
    fn column_of(self, offset: u32) -> u32 {
        self.column.saturating_add(offset.saturating_sub(self.offset))
    }
}

/// If an offset starts its line, and the line above has only a joiner: the offset of that.
fn joiner_above(text: &str, offset: u32, joiner: u8) -> Option<u32> {
    let line_start = text.get(..offset as usize)?.trim_end_matches([' ', '\t', '\x0C']);
    let above = line_start.strip_suffix("\r\n").or_else(|| line_start.strip_suffix(['\n', '\r']))?;
    let at = above.strip_suffix(char::from(joiner))?.len() as u32;
    starts_line(text, at).then_some(at)
}

/// Whether there are only blanks before an offset on its line.
pub(crate) fn starts_line(text: &str, offset: u32) -> bool {
    let before = text.as_bytes().get(..offset as usize).unwrap_or_default();
    let last = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\x0C'));
    matches!(last, None | Some(b'\n' | b'\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_margin_restarts_and_lends_columns() {
        let cases = [
            ("a\n   \x0C ", 2),
            ("a\n  \\\n", 3),
            ("a\r\n  \\\r\n     ", 3),
            ("a\r\t\\\r\t\t", 9),
            ("a\n\\\n  \\\n    \\\n ", 3),
            ("a\n\\\n ", 2),
            ("a\n  \x0C\\\n ", 2),
            ("  a \\\n ", 2),
            ("  \\\n\n ", 2),
        ];
        for (before, expected) in cases {
            let mut ruler = Ruler::new(Margin { restart: Some(b'\x0C'), joiner: Some(b'\\') });
            assert_eq!(ruler.column(&[before, "x"].concat(), before.len() as u32), expected, "{before:?}");
        }
    }

    #[test]
    fn every_line_end_and_width_is_counted() {
        let long = "é".repeat(300);
        let cases = [
            ("\u{FEFF}", (1, 1)),
            ("a\n  ", (2, 3)),
            ("\r\n\r\n\r ", (3, 2)),
            ("a\rb\r\r ", (4, 2)),
            ("\t", (1, 9)),
            ("1234567\t", (1, 9)),
            ("12345678\t\t", (1, 25)),
            ("\n\x0C ", (2, 2)),
            (&long, (1, 301)),
            (&["a", &long, "\tb"].concat(), (1, 306)),
            (&"ab\n".repeat(300), (301, 1)),
            (&"ab\r\n".repeat(300), (301, 1)),
        ];
        for (before, expected) in cases {
            let (text, at, mut ruler) = ([before, "x"].concat(), before.len() as u32, Ruler::default());
            assert_eq!((ruler.line(&text, at), ruler.column(&text, at)), expected, "{before:?}");
        }
    }
}
