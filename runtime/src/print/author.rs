//! Adds to a planned stream what its author wrote between the tokens, and keeps the tokens apart.

use alloc::vec::Vec;

use spinney_tables::Flow;

use super::joint::{Say, Written};
use super::lexis::{Filler, Lexis, Verdict};
use super::source::{Source, line_ends};
use super::stream::{Stream, Token};

impl<'a> Stream<'a> {
    /// Whether the plan serves for a source that has the same tree. It does not if terminators were dropped.
    pub fn has_tokens_of(&self, source: Source<'_>) -> bool {
        !source.frees_terminators || source.tokens().count() == self.tokens.len()
    }

    /// A copy for a source that has the same tree and the same tokens.
    pub fn for_source(&self, source: Source<'a>) -> Self {
        let starts = source.tokens().map(|span| span.start as u32);
        Self {
            source,
            habits: self.habits,
            tokens: self.tokens.iter().zip(starts).map(|(&token, start)| Token { start, ..token }).collect(),
            joints: self.joints.clone(),
            groups: self.groups.clone(),
            marks: self.marks.clone(),
            tokens_before: Vec::new(),
        }
    }

    /// Gives each joint the remarks and the line ends that are written there.
    pub fn read_joints(&mut self) {
        if !self.source.is_written {
            return;
        }
        let mut remark = 0;
        for index in 0..self.joints.len() {
            let (span, joint) = (self.span_of(index), &self.joints[index]);
            let is_bare = matches!(&self.source.text.as_bytes()[span], [] | [b' ']);
            // Most joints have nothing that the plan does not know.
            if !is_bare || joint.say == Say::LineEndAndSpace || joint.is_as_written || joint.written.copied > 0 {
                remark = self.read_joint(index, remark);
            }
        }
    }

    /// Takes the index of the first remark that no joint has yet, and returns that.
    fn read_joint(&mut self, index: usize, first: usize) -> usize {
        let (Source { text, remarks, .. }, span) = (self.source, self.rest_of(index));
        let count_before = |from: usize, end: usize| remarks[from..].iter().take_while(|own| own.start < end).count();
        let first = first + count_before(first, span.start);
        let next = first + count_before(first, span.end);
        let start = remarks[first..next].first().map_or(span.end, |remark| remark.start);
        let mut written = self.source.line_ends_around(first..next, span.clone());
        let before = written.next().unwrap_or(0);
        let after: u32 = written.sum();
        let joint = &mut self.joints[index];
        let copied = joint.written.copied;
        let is_kept = match before {
            0 => false,
            _ if joint.is_plain && joint.room.has_line_end => true,
            _ if self.groups[joint.owner].flow == Flow::Keep && joint.say != Say::Nothing => true,
            _ => before > 1,
        };
        let has_copied_break = line_ends(&text[span.start - copied as usize..span.start]) > 0;
        let is_forced =
            after > 0 || has_copied_break || (is_kept || before > 0 && joint.is_as_written) && joint.room.has_line_end;
        joint.is_forced |= is_forced;
        joint.written = Written {
            copied,
            remarks: first as u32..next as u32,
            width: (next > first && after == 0).then(|| text[start..span.end].chars().count() as u32),
            trailing: if before == 0 && next > first && (after > 0 || span.end == text.len()) {
                remarks[first].len() as u32 + 1
            } else {
                0
            },
            has_break: is_forced || before > 0 && (joint.say != Say::Nothing || joint.is_forced),
        };
        if joint.say == Say::LineEndAndSpace && !joint.written.has_break {
            joint.spaces = u32::from(!span.is_empty());
        }
        if joint.is_as_written && !joint.written.has_break {
            joint.room.has_line_end = false;
        }
        self.groups[joint.owner].has_written_breaks |= joint.written.has_break;
        next
    }

    /// What becomes of the token before a joint with this filler. What the author had there is known to be good.
    #[inline]
    pub fn judge(&self, lexis: &mut Lexis<'a>, joint: usize, filler: Filler) -> Verdict {
        let had = &self.source.text.as_bytes()[self.span_of(joint)];
        let is_as_written = match filler {
            Filler::Nothing => had.is_empty(),
            Filler::Space => had.starts_with(b" "),
            Filler::LineEnd => matches!(had, [b'\n' | b'\r', ..]),
        };
        match joint.checked_sub(1).map(|before| self.tokens[before]) {
            _ if self.source.is_written && is_as_written => Verdict::Apart,
            _ if !self.joints[joint].room.takes(filler) => Verdict::Lost,
            None => Verdict::Apart,
            Some(token) => {
                lexis.judge(token.symbol, token.text, filler, self.tokens.get(joint).map_or("", |own| own.text))
            }
        }
    }

    /// Changes the joints at which the planned spaces, or their absence, would change a token.
    pub fn keep_tokens_apart(&mut self, lexis: &mut Lexis<'a>) {
        for index in 0..self.joints.len() {
            let joint = &self.joints[index];
            if !joint.written.remarks.is_empty() || joint.is_forced && joint.written.has_break {
                continue;
            }
            let fillers = match joint.spaces {
                0 => [Filler::Nothing, Filler::Space, Filler::LineEnd],
                _ if self.source.is_written && self.span_of(index).is_empty() => {
                    [Filler::Space, Filler::Nothing, Filler::LineEnd]
                }
                _ => [Filler::Space, Filler::LineEnd, Filler::Nothing],
            };
            let worst = if joint.is_tight { Verdict::Doubtful } else { Verdict::Apart };
            if self.judge(lexis, index, fillers[0]) <= worst {
                continue;
            }
            let best = fillers.into_iter().min_by_key(|&filler| self.judge(lexis, index, filler));
            let joint = &mut self.joints[index];
            match best {
                Some(Filler::Space) if joint.room.has_space => joint.spaces = joint.spaces.max(1),
                Some(Filler::LineEnd) => joint.is_forced = true,
                _ => joint.spaces = 0,
            }
        }
    }
}
