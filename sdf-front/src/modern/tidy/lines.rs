//! Writes the words of a grammar as lines, and lines up their pivots.

use std::ops::Range;

use super::Shape;
use super::words::{Gap, Word, WordKind};

/// The columns of a tab in the source.
const TAB: usize = 4;

/// A formatted text.
pub(super) struct Page {
    pub text: String,
    /// The starts of items that start a line in both texts, as offsets in the old one and in the new.
    seams: Vec<[usize; 2]>,
}

#[derive(Default)]
struct Line {
    steps: usize,
    /// After its steps.
    spaces: usize,
    text: String,
    /// The offset in its text at which spaces go, if it starts an item and has its pivot.
    pivot: Option<usize>,
    /// The line whose pivot it moves with.
    leader: Option<usize>,
    /// Whether the pivots after it are not lined up with those before.
    ends_run: bool,
    /// If it starts an item: where that started a line of the source.
    seam: Option<usize>,
}

/// The item that is being written.
#[derive(Clone, Copy, Default)]
struct Item {
    steps: usize,
    hang: usize,
    line: usize,
    /// The offset of its first word. None for an empty production in SDF2, whose first word is moved as its pivot.
    start: Option<usize>,
    right_side: Option<RightSide>,
}

/// The first word after a pivot, if it is on the same line.
#[derive(Clone, Copy)]
struct RightSide {
    line: usize,
    offset: usize,
    /// From the steps of its line.
    new_column: usize,
}

struct Writer<'a> {
    source: &'a str,
    shape: Shape,
    lines: Vec<Line>,
    item: Item,
}

pub(super) fn write(source: &str, words: &[Word], shape: Shape) -> Page {
    let mut writer = Writer { source, shape, lines: Vec::new(), item: Item::default() };
    // Whether a pivot is the last word but for the rest of itself, as `-` is before `>`.
    let mut follows_pivot = false;
    let mut next_solid = 0;
    for (index, word) in words.iter().enumerate() {
        let previous = index.checked_sub(1).map(|before| &words[before]);
        let blank = &source[previous.map_or(0, |own| own.span.end)..word.span.start];
        let starts_line = previous.is_none() || blank.contains('\n');
        next_solid =
            (next_solid.max(index)..words.len()).find(|&at| words[at].kind != WordKind::Comment).unwrap_or(words.len());
        if previous.is_some() && blank.matches('\n').count() > 1 {
            writer.lines.push(Line { ends_run: true, ..Line::default() });
        }
        match word.gap {
            Gap::Item { steps, hang } => writer.start_item(word, Item { steps, hang, ..Item::default() }, starts_line),
            _ if starts_line && word.kind == WordKind::Comment => {
                writer.start_comment(word, blank, words.get(next_solid))
            }
            _ if starts_line => writer.continue_item(word),
            _ => writer.space(word, blank, previous.is_some_and(|own| own.kind == WordKind::Comment), follows_pivot),
        }
        follows_pivot = word.gap == Gap::Pivot || follows_pivot && blank.is_empty() && word.gap == Gap::AsWritten;
        writer.item.hang |= usize::from(follows_pivot);
        writer.word(word);
    }
    writer.line_up();
    writer.page()
}

impl Writer<'_> {
    fn line_start(&self, offset: usize) -> usize {
        self.source[..offset].rfind('\n').map_or(0, |end| end + 1)
    }

    fn column_at(&self, offset: usize) -> usize {
        let before = &self.source[self.line_start(offset)..offset];
        let tab = if self.shape.has_tabs { self.shape.indent } else { TAB };
        before.chars().fold(0, |column, c| if c == '\t' { (column / tab + 1) * tab } else { column + 1 })
    }

    fn start_item(&mut self, word: &Word, item: Item, starts_line: bool) {
        let ends_run = item.steps != self.item.steps;
        let is_empty = self.source[word.span.start..].starts_with("->");
        self.item = Item { line: self.lines.len(), start: (!is_empty).then_some(word.span.start), ..item };
        let seam = starts_line.then(|| self.line_start(word.span.start));
        self.lines.push(Line { steps: item.steps, pivot: is_empty.then_some(0), ends_run, seam, ..Line::default() });
    }

    /// A comment is indented as the item after it, unless the author has it as the last line of a deeper one.
    fn start_comment(&mut self, word: &Word, blank: &str, next: Option<&Word>) {
        let steps = match next.map(|next| next.gap) {
            Some(Gap::Item { steps, .. }) => steps,
            Some(_) => return self.continue_item(word),
            None => 0,
        };
        let is_deeper = self.column_at(word.span.start) > next.map_or(0, |next| self.column_at(next.span.start))
            && !blank.is_empty();
        let steps = if is_deeper { steps.max(self.item.steps) } else { steps };
        self.lines.push(Line { steps, ..Line::default() });
    }

    /// A further line stays where it was from the right side of its item, if it is under that; or else from its start.
    fn continue_item(&mut self, word: &Word) {
        let Item { steps, hang, start, right_side, .. } = self.item;
        let column = self.column_at(word.span.start);
        let line = match right_side.filter(|side| column + "| ".len() >= self.column_at(side.offset)) {
            Some(side) => {
                let spaces = (side.new_column + column).saturating_sub(self.column_at(side.offset));
                Line { steps, spaces, leader: Some(side.line), ..Line::default() }
            }
            None => {
                let spaces =
                    start.map_or(0, |start| column.saturating_sub(self.column_at(start) + hang * self.shape.indent));
                Line { steps: steps + hang, spaces, ..Line::default() }
            }
        };
        self.lines.push(line);
    }

    fn space(&mut self, word: &Word, blank: &str, follows_comment: bool, follows_pivot: bool) {
        let count = match word.gap {
            _ if word.kind == WordKind::Comment => blank.len().max(1),
            Gap::Spaces(count) if !follows_comment => count,
            Gap::Pivot => 1,
            _ => usize::from(!blank.is_empty()),
        };
        let (number, steps, indent) = (self.lines.len() - 1, self.item.steps, self.shape.indent);
        let line = &mut self.lines[number];
        line.text.extend(std::iter::repeat_n(' ', count));
        if word.gap == Gap::Pivot && number == self.item.line && !line.text.contains('\n') {
            line.pivot = Some(line.text.len());
        }
        if follows_pivot && count > 0 && word.kind != WordKind::Comment {
            let new_column = (line.steps - steps) * indent + line.spaces + line.text.chars().count();
            self.item.right_side = Some(RightSide { line: number, offset: word.span.start, new_column });
        }
    }

    fn word(&mut self, word: &Word) {
        let text = &self.source[word.span.clone()];
        // After `<\\>`, the spaces at the start of a line count as those inside one.
        let is_movable = word.kind == WordKind::Template && !text.contains("\\\\>") && !text.contains("\\\\]");
        let (first, rest) = text.split_once('\n').filter(|_| is_movable).unzip();
        let line = self.lines.last_mut().expect("the first word has started a line");
        line.text.push_str(first.map_or(text, str::trim_end));
        if let Some(rest) = rest {
            let steps = line.steps.max(self.item.steps);
            self.template(rest, steps);
        }
    }

    /// Writes the further lines of a template one step in, and a closing bracket that has a line to itself under its
    /// item.
    fn template(&mut self, rest: &str, steps: usize) {
        let mut lines: Vec<&str> = rest.split('\n').map(str::trim_end).collect();
        let closer = lines.pop_if(|last| last.trim_start().len() == 1);
        let indentation = |line: &&str| line.len() - line.trim_start().len();
        let common = lines.iter().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
        for line in lines {
            let text = line.get(common..).unwrap_or(line.trim_start()).to_owned();
            self.lines.push(Line { steps: steps + 1, text, ends_run: true, ..Line::default() });
        }
        let last =
            closer.map(|closer| Line { steps, text: closer.trim().to_owned(), ends_run: true, ..Line::default() });
        self.lines.extend(last);
        self.item.right_side = None;
    }

    /// Pads the pivots of each *run* of neighbouring items, as far as the width allows.
    fn line_up(&mut self) {
        let mut runs: Vec<Run> = Vec::new();
        let mut is_open = false;
        for (number, line) in self.lines.iter().enumerate() {
            is_open &= !line.ends_run;
            let Some(pivot) = line.pivot else { continue };
            let left = line.steps * self.shape.indent + line.spaces + line.text[..pivot].chars().count();
            let right = line.text[pivot..].lines().next().unwrap_or("").chars().count();
            match runs.last_mut().filter(|run| is_open && run.takes(left, right, self.shape.width)) {
                Some(run) => run.add(number, left, right),
                None => runs.push(Run { left, right, members: vec![(number, left)] }),
            }
            is_open = true;
        }
        let mut paddings = vec![0; self.lines.len()];
        for run in runs {
            run.members.iter().for_each(|&(number, left)| paddings[number] = run.left - left);
        }
        for (line, &padding) in self.lines.iter_mut().zip(&paddings) {
            line.text.insert_str(line.pivot.unwrap_or(0), &" ".repeat(padding));
            line.spaces += line.leader.map_or(0, |leader| paddings[leader]);
        }
    }

    fn page(self) -> Page {
        let line_end = if self.source.lines().next().is_some_and(|own| self.source[own.len()..].starts_with("\r\n")) {
            "\r\n"
        } else {
            "\n"
        };
        let step = if self.shape.has_tabs { "\t".to_owned() } else { " ".repeat(self.shape.indent) };
        let mut page = Page { text: String::new(), seams: vec![[0, 0]] };
        for line in &self.lines {
            page.seams.extend(line.seam.map(|old| [old, page.text.len()]));
            if !line.text.is_empty() {
                page.text.extend([step.repeat(line.steps), " ".repeat(line.spaces)]);
            }
            page.text.extend([&line.text, line_end]);
        }
        page.seams.push([self.source.len(), page.text.len()]);
        page
    }
}

/// Lines whose pivots are lined up.
struct Run {
    /// The most columns that any has before its pivot, and from there on.
    left: usize,
    right: usize,
    /// Each line, with its columns before the pivot.
    members: Vec<(usize, usize)>,
}

impl Run {
    fn takes(&self, left: usize, right: usize, width: usize) -> bool {
        left == self.left || self.left.max(left) + self.right.max(right) <= width
    }

    fn add(&mut self, line: usize, left: usize, right: usize) {
        self.left = self.left.max(left);
        self.right = self.right.max(right);
        self.members.push((line, left));
    }
}

impl Page {
    /// The old text, with the new one in place of the items that a range of it touches.
    pub fn within(&self, old: &str, range: Range<usize>) -> String {
        let start = self.seams.iter().rfind(|seam| seam[0] <= range.start).unwrap_or(&[0, 0]);
        let is_end = |seam: &&[usize; 2]| seam[0] >= range.end && seam[0] > start[0];
        let end = self.seams.iter().find(is_end).unwrap_or(&self.seams[self.seams.len() - 1]);
        [&old[..start[0]], &self.text[start[1]..end[1]], &old[end[0]..]].concat()
    }
}
