//! Adds to a planned stream what its author wrote between the tokens, and keeps the tokens apart.

use alloc::vec::Vec;

use super::lexis::{Filler, Lexis, Verdict};
use super::stream::{Say, Source, Stream, Token, Written};

impl<'a> Stream<'a> {
    /// A copy for a source that has the same tree, with the remarks and the line ends that are written there.
    pub fn for_source(&self, source: Source<'a>) -> Self {
        let starts = source.tokens().map(|(_, span)| span.start as u32);
        let mut stream = Self {
            source,
            tokens: self.tokens.iter().zip(starts).map(|(&token, start)| Token { start, ..token }).collect(),
            joints: self.joints.clone(),
            groups: self.groups.clone(),
            order: self.order.clone(),
            demands: self.demands.clone(),
            tokens_before: Vec::new(),
        };
        let mut remark = 0;
        for index in (0..stream.joints.len()).filter(|_| source.is_written) {
            remark = stream.read_joint(index, remark);
        }
        stream
    }

    /// Takes the index of the first remark that no joint has yet, and returns that.
    fn read_joint(&mut self, index: usize, first: usize) -> usize {
        let (Source { text, remarks, .. }, span) = (self.source, self.span_of(index));
        let next = first + remarks[first..].iter().take_while(|remark| remark.start < span.end).count();
        let start = remarks[first..next].first().map_or(span.end, |remark| remark.start);
        let mut written = self.source.line_ends_around(first..next, span.clone());
        let before = written.next().unwrap_or(0);
        let after: u32 = written.sum();
        let joint = &mut self.joints[index];
        let is_forced = after > 0 || before > u32::from(!joint.is_plain) && joint.room.has_line_end;
        joint.is_forced |= is_forced;
        joint.written = Written {
            remarks: first as u32..next as u32,
            width: (next > first && after == 0).then(|| text[start..span.end].chars().count() as u32),
            has_break: is_forced || before > 0 && joint.say != Say::Nothing,
        };
        if joint.say == Say::LineEndAndSpace && !joint.written.has_break {
            joint.spaces = u32::from(!span.is_empty());
        }
        self.groups[joint.owner].has_written_breaks |= joint.written.has_break;
        next
    }

    /// What becomes of the token before a joint with this filler. What the author had there is known to be good.
    pub fn judge(&self, lexis: &mut Lexis<'a>, joint: usize, filler: Filler) -> Verdict {
        let had = &self.source.text[self.span_of(joint)];
        let is_as_written = match filler {
            Filler::Nothing => had.is_empty(),
            Filler::Space => had.starts_with(' '),
            Filler::LineEnd => had.starts_with(['\n', '\r']),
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
