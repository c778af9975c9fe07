//! Table files and style files: a header, then the content in bincode. Only this module knows bincode.

mod header;
mod sections;
#[cfg(feature = "print")]
mod style_1;
mod version_1;
mod version_2;
mod version_3;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use bincode::enc::write::Writer;
use bincode::error::EncodeError;
use serde::{Deserialize, Serialize};

pub use self::header::checksum;
use self::header::{Format, HEADER, Sealed};
use self::sections::Payload;
use crate::automaton::Automaton;
use crate::fault::{Fault, require};
use crate::lexer::Lexer;
use crate::stored::stored;
use crate::style::Style;
use crate::syntax::{Order, Syntax, Title};

pub const MAGIC: &[u8; 8] = b"\x89SPINNEY";
pub const VERSION: u32 = 4;
pub const STYLE_MAGIC: &[u8; 8] = b"\x89SPSTYLE";
const TABLES: Format = Format { magic: MAGIC, version: VERSION };
const STYLE: Format = Format { magic: STYLE_MAGIC, version: 2 };

#[derive(Clone, Debug)]
pub struct Tables {
    pub syntax: Syntax,
    /// None for the GLL engine. A second automaton takes over for inputs that the first one's shortcuts do not fit.
    pub automata: Vec<Automaton>,
}
stored! { struct Tables { syntax, automata } }

/// What only some grammars have. Any number of these come after the tables, so the others store nothing for them.
enum Supplement {
    Titles(Vec<Title>),
}
stored! { enum Supplement { Titles(inner) } }

/// The same, with those supplements that a program decodes only if one of its grammars has them.
enum AnySupplement {
    Titles(Vec<Title>),
    /// One for each production.
    Orders(Vec<Option<Order>>),
    Lexer(Box<Lexer>),
}
stored! { enum AnySupplement { Titles(inner), Orders(inner), Lexer(inner) } }

impl From<Supplement> for AnySupplement {
    #[inline]
    fn from(Supplement::Titles(titles): Supplement) -> Self {
        Self::Titles(titles)
    }
}

// What is `#[inline]` here is compiled only into the programs that call it. Most need just `decode_plain`.
impl Tables {
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut payload = encode(self);
        self.automata.iter().for_each(|automaton| automaton.write_sections(&mut payload));
        let Syntax { titles, productions, lexer, .. } = &self.syntax;
        let supplements = [
            (!titles.is_empty()).then(|| AnySupplement::Titles(titles.clone())),
            self.syntax.has_orders().then(|| AnySupplement::Orders(productions.iter().map(|own| own.order).collect())),
            lexer.clone().map(AnySupplement::Lexer),
        ];
        supplements.iter().flatten().for_each(|supplement| payload.extend(encode(supplement)));
        lexer.iter().for_each(|lexer| lexer.scanners.write_sections(&mut payload));
        TABLES.seal(VERSION, &payload)
    }

    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        let Sealed { version, checksum, payload } = TABLES.open(bytes)?;
        require(crc32fast::hash(payload) == checksum, "the checksum")?;
        let mut tables = Self::any_decoder(version)(Payload { rest: payload, keep: |bytes| bytes.to_vec().into() })?;
        tables.validate()?;
        Ok(tables)
    }

    #[inline]
    const fn plain_decoder(version: u32) -> Decoder<Self> {
        match version {
            1 => |payload| decode::<version_1::Tables>(payload.rest).map(Self::from),
            2 => |payload| decode::<version_2::Tables>(payload.rest).map(Self::from),
            3 => version_3::decode_plain,
            _ => Self::decode_plain,
        }
    }

    #[inline]
    const fn any_decoder(version: u32) -> Decoder<Self> {
        match version {
            1 | 2 => Self::plain_decoder(version),
            3 => version_3::decode_any,
            _ => Self::decode_any,
        }
    }

    #[inline(never)]
    fn decode_plain(mut payload: Payload<'_>) -> Result<Self, Fault> {
        Self::take(&mut payload)?
            .with_supplements(payload, |payload| take::<Supplement>(&mut payload.rest).map(Into::into))
    }

    #[inline]
    fn decode_any(mut payload: Payload<'_>) -> Result<Self, Fault> {
        Self::take(&mut payload)?.with_supplements(payload, |payload| {
            let mut supplement = take(&mut payload.rest)?;
            if let AnySupplement::Lexer(lexer) = &mut supplement {
                lexer.scanners.read_sections(payload)?;
            }
            Ok(supplement)
        })
    }

    #[inline(never)]
    fn take(payload: &mut Payload<'_>) -> Result<Self, Fault> {
        let mut tables: Self = take(&mut payload.rest)?;
        tables.automata.iter_mut().try_for_each(|automaton| automaton.read_sections(payload))?;
        Ok(tables)
    }

    #[inline(never)]
    fn with_supplements(
        mut self,
        mut payload: Payload<'_>,
        next: fn(&mut Payload<'_>) -> Result<AnySupplement, Fault>,
    ) -> Result<Self, Fault> {
        while !payload.rest.is_empty() {
            match next(&mut payload)? {
                AnySupplement::Titles(titles) => self.syntax.titles = titles,
                AnySupplement::Orders(orders) => {
                    self.syntax.productions.iter_mut().zip(orders).for_each(|(own, order)| own.order = order);
                }
                AnySupplement::Lexer(lexer) => self.syntax.lexer = Some(lexer),
            }
        }
        Ok(self)
    }

    #[inline]
    fn validate(&mut self) -> Result<(), Fault> {
        self.syntax.validate()?;
        require(self.automata.len() <= 2, "the number of automata")?;
        self.automata.iter_mut().try_for_each(|automaton| automaton.validate(&self.syntax))
    }
}

impl Style {
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        STYLE.seal(STYLE.version, &encode(self))
    }
}

/// A file in the binary. It was made by the generator, so its content is not checked.
pub struct Embedded<T> {
    payload: &'static [u8],
    decoder: Decoder<T>,
}

type Decoder<T> = fn(Payload<'_>) -> Result<T, Fault>;

impl Embedded<Tables> {
    /// Panics unless the header is right. In a static, that is an error in the build.
    #[inline]
    pub const fn tables(bytes: &'static [u8], checksum: u32) -> Self {
        let Sealed { version, payload, .. } = TABLES.open_embedded(bytes, checksum);
        Self { payload, decoder: Tables::plain_decoder(version) }
    }

    /// The same for tables that may have orders or a lexer with modes.
    #[inline]
    pub const fn extended_tables(bytes: &'static [u8], checksum: u32) -> Self {
        let Sealed { version, payload, .. } = TABLES.open_embedded(bytes, checksum);
        Self { payload, decoder: Tables::any_decoder(version) }
    }
}

#[cfg(feature = "print")]
impl Embedded<Style> {
    /// Panics unless the header is right.
    pub const fn style(bytes: &'static [u8], checksum: u32) -> Self {
        let Sealed { version, payload, .. } = STYLE.open_embedded(bytes, checksum);
        let decoder: Decoder<Style> = match version {
            1 => |payload| decode::<style_1::Style>(payload.rest).map(Style::from),
            _ => |payload| decode(payload.rest),
        };
        Self { payload, decoder }
    }
}

impl<T> Embedded<T> {
    pub fn decode(&self) -> Result<T, Fault> {
        (self.decoder)(Payload { rest: self.payload, keep: Cow::Borrowed })
    }
}

struct Bytes(Vec<u8>);

impl Writer for Bytes {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

impl Bytes {
    /// Returns the number of bytes that it has added.
    fn add(&mut self, value: &impl Serialize) -> usize {
        let before = self.0.len();
        let result = bincode::serde::encode_into_writer(value, &mut *self, bincode::config::standard());
        result.expect("what is stored holds only numbers, strings and sequences of known length");
        self.0.len() - before
    }
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Bytes(Vec::new());
    bytes.add(value);
    bytes.0
}

fn decode<'bytes, T: Deserialize<'bytes>>(mut payload: &'bytes [u8]) -> Result<T, Fault> {
    let decoded = take(&mut payload)?;
    require(payload.is_empty(), "the length")?;
    Ok(decoded)
}

/// Decodes the start of a payload, and leaves the rest.
fn take<'bytes, T: Deserialize<'bytes>>(payload: &mut &'bytes [u8]) -> Result<T, Fault> {
    let (decoded, read) = bincode::serde::borrow_decode_from_slice(payload, bincode::config::standard())
        .map_err(|_| Fault::Damaged("the encoding"))?;
    *payload = &payload[read..];
    Ok(decoded)
}

/// For tests: an altered table with a header that fits it again, so that loading gets as far as the alteration.
pub fn reseal(table: &[u8]) -> Vec<u8> {
    let version = table.get(MAGIC.len()).map_or(VERSION, |&version| version.into());
    TABLES.seal(version, table.get(HEADER..).unwrap_or_default())
}
