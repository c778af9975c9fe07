//! Settles at which joints the line ends however much would fit, once it is known what the author wrote.

use spinney_tables::Flow;

use super::group::{Group, GroupKind};
use super::source::line_ends;
use super::stream::{Height, Inline, Stream};

/// The most characters of a phrase that stays on one line by its trait `inline`, where the width allows more.
const LONGEST_INLINE: u32 = 120;

pub(super) fn force(stream: &mut Stream<'_>) {
    for id in stream.groups.ids() {
        let group = &stream.groups[id];
        if group.kind == GroupKind::Enclosure && asks_for_block(stream, group) {
            stream.joints[group.tokens.start as usize + 1].is_forced = true;
            stream.joints[group.tokens.end as usize - 1].is_forced = true;
        }
    }
    for inline in core::mem::take(&mut stream.marks.inlines).iter().rev() {
        if stays_inline(stream, inline) {
            let joints = &mut stream.joints[inline.tokens.start as usize + 1..inline.tokens.end as usize];
            joints.iter_mut().for_each(|joint| joint.is_forced = false);
            inline.tightened.iter().for_each(|&joint| stream.joints[joint as usize].spaces = 0);
        }
    }
    for (token, joint) in stream.tokens.iter().zip(&mut stream.joints[1..]) {
        let can_break = joint.room.has_line_end || joint.written.width.is_none() && !joint.written.remarks.is_empty();
        joint.is_forced = joint.is_forced && can_break || token.text.ends_with(['\n', '\r']);
    }
    if stream.habits.frees_terminators && stream.source.syntax.line_gap().is_some() {
        drop_terminators(stream);
    }
}

/// Brackets do whose content ends in a separator, `{a, b,}`; and sticky ones that the author has opened.
fn asks_for_block(stream: &Stream<'_>, group: &Group) -> bool {
    let (opening, closing) = (group.tokens.start as usize + 1, group.tokens.end as usize - 1);
    let joints = &stream.joints[opening..=closing];
    let (last, is_opened) = (stream.tokens[closing - 1], joints[0].written.has_break);
    let is_block = match (group.flow, last.text) {
        (Flow::Keep, _) => false,
        _ if group.is_sticky && is_opened => true,
        (Flow::Wrap, ",") => group.items.is_some() || is_opened,
        (_, ",") => last.is_optional,
        (_, ";") => stream.tokens[closing].text == "}",
        _ => false,
    };
    let is_as_written =
        || joints[0].is_plain && (group.has_written_breaks || joints.iter().any(|joint| joint.written.has_break));
    is_block && !is_as_written()
}

fn stays_inline(stream: &Stream<'_>, inline: &Inline) -> bool {
    let limit = stream.habits.width.min(LONGEST_INLINE);
    let mut width = stream.tokens[inline.tokens.start as usize].width;
    (inline.tokens.start as usize + 1..inline.tokens.end as usize).all(|index| {
        let (joint, token) = (&stream.joints[index], &stream.tokens[index]);
        let gives_way = joint.is_inlined && stream.source.is_written && !joint.is_as_written;
        let is_one_line = line_ends(&stream.source.text[stream.span_of(index)]) == 0 && token.height == Height::OneLine;
        width += joint.width() + token.width;
        is_one_line && (!joint.is_forced || gives_way) && width <= limit
    })
}

/// The `;` of `a; b` goes if the line ends after it, since the line end is then the terminator.
fn drop_terminators(stream: &mut Stream<'_>) {
    let count = stream.tokens.len();
    for (index, token) in stream.tokens.iter_mut().enumerate() {
        let (before, after) = (&stream.joints[index], &stream.joints[index + 1]);
        let ends_line = after.is_forced || index + 1 == count;
        let is_free = !before.is_as_written && !after.is_as_written && after.written.copied == 0;
        if ends_line && is_free && stream.source.syntax.written_terminator(token.symbol).is_some() {
            token.is_dropped = true;
            token.width = 0;
        }
    }
}
