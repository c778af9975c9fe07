//! Closes the gap that a deleted item or an empty run leaves in a draft.
//!
//! One separator goes with it: the one after it, or else the one before. If it had a line of its own, that goes too.

use super::draft::Piece;
use super::template::{Neighbours, Role};

pub(super) fn close_gaps(mut pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    if !pieces.iter().any(|piece| matches!(piece, Piece::Vanished(_) | Piece::Parted)) {
        return pieces;
    }
    let mut done = Vec::with_capacity(pieces.len());
    for index in 0..pieces.len() {
        match pieces[index] {
            Piece::Vanished(neighbours) => close(&mut done, &mut pieces[index + 1..], neighbours),
            Piece::Parted => _ = strip_spare_separator(&mut pieces[index + 1..]),
            Piece::OldGap("") | Piece::NewGap("") => {}
            piece => done.push(piece),
        }
    }
    done
}

fn close<'a>(before: &mut Vec<Piece<'a>>, mut after: &mut [Piece<'a>], neighbours: Neighbours) {
    let next = after.iter().position(|piece| matches!(piece, Piece::Token(..) | Piece::Vanished(_)));
    let separator = next.filter(|&next| match after[next] {
        Piece::Token(text, role, _) => role == Role::Separator && neighbours.has_next || text == ",",
        _ => false,
    });
    if let Some(separator) = separator.filter(|_| neighbours.has_next || !neighbours.has_previous) {
        after[separator] = Piece::NewGap("");
        after[..separator].iter_mut().filter_map(gap).filter(|gap| gap.trim().is_empty()).for_each(|gap| *gap = "");
        after = &mut after[separator..];
    } else if !strip_spare_separator(after) && neighbours.has_previous && !neighbours.has_next {
        let previous = before.iter().rposition(|piece| matches!(piece, Piece::Token(..)));
        if let Some(previous) = previous.filter(|&own| matches!(before[own], Piece::Token(_, Role::Separator, _))) {
            before.remove(previous);
        }
    }
    // The layout of a replacement is only there for what it parts.
    let inwards = if neighbours.has_next { nearest(after.iter_mut()) } else { nearest(before.iter_mut().rev()) };
    if let Some(Piece::NewGap(gap)) = inwards.filter(|_| neighbours.has_next || neighbours.has_previous)
        && gap.trim().is_empty()
    {
        *gap = "";
        return;
    }
    let is_first = !before.iter().rev().any(|piece| matches!(piece, Piece::Token(..)));
    let before = nearest(before.iter_mut().rev()).and_then(gap);
    join(before, nearest(after.iter_mut()).and_then(gap), neighbours.has_next, is_first);
}

/// Returns whether the next gap started with a separator that may be left out.
fn strip_spare_separator(after: &mut [Piece<'_>]) -> bool {
    let Some(gap) = nearest(after.iter_mut()).and_then(gap) else { return false };
    gap.trim_start().strip_prefix([',', ';']).map(|rest| *gap = rest).is_some()
}

fn gap<'a, 'b>(piece: &'b mut Piece<'a>) -> Option<&'b mut &'a str> {
    match piece {
        Piece::OldGap(text) | Piece::NewGap(text) => Some(text),
        _ => None,
    }
}

/// The first gap that is not empty, unless a token or another vanished item comes before it.
fn nearest<'a: 'b, 'b>(pieces: impl Iterator<Item = &'b mut Piece<'a>>) -> Option<&'b mut Piece<'a>> {
    let is_written = |piece: &Piece<'_>| matches!(piece, Piece::Token(text, ..) if !text.is_empty());
    let mut near = pieces.take_while(|piece| !is_written(piece) && !matches!(piece, Piece::Vanished(_)));
    near.find(|piece| matches!(piece, Piece::OldGap(text) | Piece::NewGap(text) if !text.is_empty()))
}

/// Trims the gaps on both sides, so that they read as one. `is_first` if no token comes before them.
fn join<'a>(before: Option<&mut &'a str>, after: Option<&mut &'a str>, has_next: bool, is_first: bool) {
    let (mut no_before, mut no_after) = ("", "");
    let before = before.unwrap_or(&mut no_before);
    let after = after.unwrap_or(&mut no_after);
    let rest = after.trim_start_matches([' ', '\t']);
    let ends_line = rest.starts_with(['\r', '\n']);
    let without_spaces = before.trim_end_matches([' ', '\t']);
    match without_spaces.strip_suffix('\n') {
        Some(earlier) if ends_line => *before = earlier.strip_suffix('\r').unwrap_or(earlier),
        None if ends_line && is_first && without_spaces.is_empty() => {
            *before = "";
            *after = rest.split_once('\n').map_or("", |(_, later)| later);
        }
        None if ends_line || rest.is_empty() && !has_next && without_spaces.is_empty() => *before = without_spaces,
        _ => *after = rest,
    }
}
