//! Text that ends at its first closer.
//!
//! In `Long = "[" level:"="* "[" ... "]" level "]"`, all after the first `"["` is an *enclosure*. Its *tag* is `"="*`,
//! the rest of its *opener* is `"["`, and its *closer* is `"]"`, the text that the tag matched, and `"]"`.

use alloc::vec::Vec;

use super::CharClass;
use crate::stored::stored;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Enclosure {
    pub tag: Vec<Repeat>,
    pub opener: Vec<Repeat>,
    pub closer: Vec<CloserPart>,
}
stored! { struct Enclosure { tag, opener, closer } }

/// Characters of one class: as many as there are, up to `most`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Repeat {
    pub class: CharClass,
    pub least: u32,
    pub most: u32,
}
stored! { struct Repeat { class, least, most } }

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CloserPart {
    Repeat(Repeat),
    Tag,
    /// It matches no text. If there was a line end before it, the enclosure counts as never opened.
    SameLine,
}
stored! { enum CloserPart { Repeat(inner), Tag, SameLine } }

/// What an enclosure makes of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosed {
    Unopened,
    Unclosed,
    /// The offset after the closer, which lies beyond the start.
    Closed(usize),
}

impl Enclosure {
    pub fn read(&self, text: &str, at: usize) -> Enclosed {
        let Some((tag, body)) = text.get(at..).and_then(|rest| self.open(rest)) else { return Enclosed::Unopened };
        match self.after_first_closer(tag, body).map(|rest| text.len() - rest.len()) {
            Some(end) if self.closer.last() == Some(&CloserPart::SameLine) && text[at..end].contains('\n') => {
                Enclosed::Unopened
            }
            Some(end) if end > at => Enclosed::Closed(end),
            _ => Enclosed::Unclosed,
        }
    }

    /// The characters that it can start with.
    pub fn first(&self) -> CharClass {
        let mut first = CharClass::default();
        for repeat in self.tag.iter().chain(&self.opener) {
            first = first.union(&repeat.class);
            if repeat.least > 0 {
                return first;
            }
        }
        CharClass::default().complement()
    }

    /// The tag, and the text after the opener.
    fn open<'text>(&self, text: &'text str) -> Option<(&'text str, &'text str)> {
        let after_tag = self.tag.iter().try_fold(text, |rest, repeat| repeat.strip(rest))?;
        let body = self.opener.iter().try_fold(after_tag, |rest, repeat| repeat.strip(rest))?;
        Some((&text[..text.len() - after_tag.len()], body))
    }

    fn after_first_closer<'text>(&self, tag: &str, mut body: &'text str) -> Option<&'text str> {
        let mark = match self.closer.first() {
            Some(CloserPart::Repeat(first)) => first.only_character(),
            _ => tag.chars().next(),
        };
        loop {
            if let Some(mark) = mark {
                body = &body[body.find(mark)?..];
            }
            let closed = self.closer.iter().try_fold(body, |rest, part| match part {
                CloserPart::Repeat(repeat) => repeat.strip(rest),
                CloserPart::Tag => rest.strip_prefix(tag),
                CloserPart::SameLine => Some(rest),
            });
            if closed.is_some() {
                return closed;
            }
            body = &body[body.chars().next()?.len_utf8()..];
        }
    }
}

impl Repeat {
    pub const ENDLESS: u32 = u32::MAX;

    /// What is left of a text after it.
    fn strip<'text>(&self, text: &'text str) -> Option<&'text str> {
        let members = text.chars().take(self.most as usize).take_while(|&c| self.class.contains(c as u32));
        let (count, bytes) = members.fold((0, 0), |(count, bytes), c| (count + 1, bytes + c.len_utf8()));
        let meets_end = bytes == text.len() && self.class.contains(CharClass::END);
        (count >= self.least || meets_end).then(|| &text[bytes..])
    }

    /// The character that it must start with, if there is no choice.
    fn only_character(&self) -> Option<char> {
        match *self.class.ranges() {
            [(low, high)] if low == high && self.least > 0 => char::from_u32(low),
            _ => None,
        }
    }
}
