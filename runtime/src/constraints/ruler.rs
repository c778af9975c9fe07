//! Lines and columns as layout constraints count them.
//!
//! A tab moves to the next multiple of 8. A carriage return, a form feed and a byte order mark have no width.

use alloc::vec::Vec;

/// The bytes between two known points.
const STRIDE: usize = 128;
const TAB: u32 = 8;

/// Both count from 1.
#[derive(Clone, Copy, Debug)]
struct Point {
    line: u32,
    column: u32,
}

/// Finds any point in constant time, however long the lines are.
#[derive(Debug, Default)]
pub(super) struct Ruler {
    known: Vec<Point>,
}

impl Ruler {
    pub fn line(&mut self, text: &str, offset: u32) -> u32 {
        self.point(text, offset as usize).line
    }

    #[inline]
    pub fn column(&mut self, text: &str, offset: u32) -> u32 {
        let before = text.as_bytes().get(..offset as usize).unwrap_or_default();
        let spaces = before.iter().rev().take(STRIDE).take_while(|&&byte| byte == b' ').count();
        match before[..before.len() - spaces].last() {
            Some(b'\n') => spaces as u32 + 1,
            _ => self.point(text, offset as usize).column,
        }
    }

    #[inline(never)]
    fn point(&mut self, text: &str, offset: usize) -> Point {
        let offset = offset.min(text.len());
        while self.known.len() <= offset / STRIDE {
            let end = self.known.len() * STRIDE;
            let next = self.known.last().map(|&last| advance(last, text.as_bytes(), end - STRIDE, end));
            self.known.push(next.unwrap_or(Point { line: 1, column: 1 }));
        }
        advance(self.known[offset / STRIDE], text.as_bytes(), offset - offset % STRIDE, offset)
    }
}

fn advance(mut point: Point, bytes: &[u8], from: usize, to: usize) -> Point {
    let stretch = &bytes[from..to];
    // Only the last line has columns that matter, unless a carriage return ends a line on its own.
    let last_line = stretch.iter().rposition(|&byte| byte == b'\n').filter(|_| !stretch.contains(&b'\r'));
    if let Some(at) = last_line {
        point.line += stretch[..at].iter().map(|&byte| u32::from(byte == b'\n')).sum::<u32>();
    }
    for at in from + last_line.unwrap_or(0)..to {
        match bytes[at..] {
            [b'\r', b'\n', ..] | [b'\x0C', ..] | [0x80..0xC0, ..] | [0xEF, 0xBB, 0xBF, ..] => {}
            [b'\n' | b'\r', ..] => point = Point { line: point.line + 1, column: 1 },
            [b'\t', ..] => point.column = point.column.next_multiple_of(TAB).min(u32::MAX - 2 * TAB) + 1,
            _ => point.column = point.column.min(u32::MAX - 2 * TAB) + 1,
        }
    }
    point
}

/// Whether there are only blanks before an offset on its line.
pub(super) fn starts_line(text: &str, offset: u32) -> bool {
    let before = text.as_bytes().get(..offset as usize).unwrap_or_default();
    let last = before.iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\x0C'));
    matches!(last, None | Some(b'\n' | b'\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_and_width_is_counted() {
        let long = "é".repeat(300);
        let cases = [
            ("\u{FEFF}", (1, 1)),
            ("a\n  ", (2, 3)),
            ("\r\n\r\n\r ", (4, 2)),
            ("\t", (1, 9)),
            ("1234567\t", (1, 9)),
            ("12345678\t\t", (1, 25)),
            ("\n\x0C ", (2, 2)),
            (&long, (1, 301)),
            (&"ab\n".repeat(300), (301, 1)),
            (&"ab\r\n".repeat(300), (301, 1)),
        ];
        for (before, expected) in cases {
            let (text, at, mut ruler) = ([before, "x"].concat(), before.len() as u32, Ruler::default());
            assert_eq!((ruler.line(&text, at), ruler.column(&text, at)), expected, "{before:?}");
        }
    }
}
