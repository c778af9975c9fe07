//! Reads corpus files, and lays out the terms in them.

use std::ops::Range;

pub(super) struct Case {
    pub title: String,
    pub line: usize,
    pub input: String,
    /// Where the expected result stands in the file, with the blank lines around it.
    pub expected: Range<usize>,
}

fn is_rule(line: &str, mark: char) -> bool {
    line.trim_end().len() >= 3 && line.trim_end().chars().all(|c| c == mark)
}

/// An error has a line and a message.
pub(super) fn cases(text: &str) -> Result<Vec<Case>, (usize, &'static str)> {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let offsets: Vec<usize> = [0]
        .into_iter()
        .chain(lines.iter().scan(0, |sum, line| Some(std::mem::replace(sum, *sum + line.len()) + line.len())))
        .collect();
    let Some(first) = lines.iter().position(|line| is_rule(line, '=')) else {
        return Err((1, "there is no case; each starts with a title between two lines of `===`"));
    };
    // Only rules as long as the first one start a case, so that inputs can have others.
    let is_fence = |index: usize| lines.get(index).is_some_and(|line| line.trim_end() == lines[first].trim_end());
    let mut starts = Vec::new();
    for index in (first..lines.len()).filter(|&index| is_fence(index)) {
        if starts.last().is_none_or(|&start| index > start + 2) {
            starts.push(
                Some(index)
                    .filter(|_| is_fence(index + 2))
                    .ok_or((index + 1, "a title is one line between two equal lines of `=`"))?,
            );
        }
    }
    let case = |(&start, &end): (&usize, &usize)| {
        let divider = (start + 3..end)
            .rfind(|&index| is_rule(lines[index], '-'))
            .ok_or((start + 2, "this case has no line of `---` before its expected result"))?;
        let input = lines[start + 3..divider].concat().replace("\r\n", "\n");
        let input = input.strip_suffix('\n').unwrap_or(&input).to_owned();
        Ok(Case {
            title: lines[start + 1].trim().to_owned(),
            line: start + 2,
            input,
            expected: offsets[divider + 1]..offsets[end],
        })
    };
    starts.iter().zip(starts.iter().skip(1).chain([&lines.len()])).map(case).collect()
}

/// Each character of a term, and whether it stands outside all strings.
fn characters(term: &str) -> impl Iterator<Item = (char, bool)> {
    let (mut quoted, mut escaped) = (false, false);
    term.chars().map(move |c| {
        let was_quoted = quoted;
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        (c, !was_quoted && !quoted)
    })
}

/// A term without the white space between its parts.
pub(super) fn squeeze(term: &str) -> String {
    characters(term).filter(|&(c, outside)| !(outside && c.is_whitespace())).map(|(c, _)| c).collect()
}

/// A squeezed term with each part that is too long for a line broken over several.
pub(super) fn lay_out(term: &str) -> String {
    const WIDTH: usize = 72;
    let characters: Vec<(char, bool)> = characters(term).collect();
    let (mut is_long, mut open) = (vec![false; characters.len()], Vec::new());
    for (index, character) in characters.iter().enumerate() {
        match character {
            ('(' | '[', true) => open.push(index),
            (')' | ']', true) => {
                if let Some(start) = open.pop() {
                    is_long[start] = index - start > WIDTH;
                }
            }
            _ => {}
        }
    }
    let (mut out, mut broken) = (String::new(), Vec::new());
    let new_line = |out: &mut String, depth: usize| out.extend(["\n", &"  ".repeat(depth.min(40))]);
    for (&(c, outside), is_long) in characters.iter().zip(is_long) {
        if outside && matches!(c, ')' | ']') && broken.pop() == Some(true) {
            new_line(&mut out, broken.len());
        }
        out.push(c);
        broken.extend((outside && matches!(c, '(' | '[')).then_some(is_long));
        match (outside, c) {
            (true, '(' | '[' | ',') if broken.last() == Some(&true) => new_line(&mut out, broken.len()),
            (true, ',') => out.push(' '),
            _ => {}
        }
    }
    out
}
