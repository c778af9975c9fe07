//! The characters that stand for a class or a `...` in a sentence.

use fastrand::Rng;
use spinney_tables::{CharClass, CloserPart, Enclosure, Repeat};

/// The shortest opener, and its closer.
pub(super) fn empty_enclosure(enclosure: &Enclosure) -> Option<String> {
    let shortest = |repeat: &Repeat| Some(plainest(&repeat.class)?.to_string().repeat(repeat.least as usize));
    let tag: String = enclosure.tag.iter().map(shortest).collect::<Option<_>>()?;
    let closer = enclosure.closer.iter().map(|part| match part {
        CloserPart::Repeat(repeat) => shortest(repeat),
        CloserPart::Tag => Some(tag.clone()),
        CloserPart::SameLine => Some(String::new()),
    });
    [Some(tag.clone())].into_iter().chain(enclosure.opener.iter().map(shortest)).chain(closer).collect()
}

pub fn plainest(class: &CharClass) -> Option<char> {
    // Of a letter in both cases, the small one.
    if let [(capital, last), (small, end)] = class.ranges()[..]
        && (capital, small) == (last, end)
        && char::from_u32(small).is_some_and(char::is_lowercase)
    {
        return char::from_u32(small);
    }
    plain(class).chain(printable(class)).chain(ends(class)).next()
}

pub(super) fn any(class: &CharClass, rng: &mut Rng) -> Option<char> {
    let pool: Vec<char> = if rng.bool() { plain(class).take(2).collect() } else { printable(class).collect() };
    rng.choice(pool).filter(|_| rng.u8(..16) > 0).or_else(|| rng.choice(ends(class).collect::<Vec<_>>()))
}

fn plain(class: &CharClass) -> impl Iterator<Item = char> {
    "ab1A xz0_\n".chars().filter(|&c| class.contains(c as u32))
}

fn printable(class: &CharClass) -> impl Iterator<Item = char> {
    ('!'..='~').filter(|&c| class.contains(c as u32))
}

fn ends(class: &CharClass) -> impl Iterator<Item = char> {
    class.ranges().iter().flat_map(|&(low, high)| [low, high]).filter_map(char::from_u32)
}
