//! Table files: a header, then the normal form and the automata in bincode. Only this module knows bincode.

mod version_1;
mod version_2;

use alloc::vec::Vec;

use bincode::enc::write::Writer;
use bincode::error::EncodeError;
use serde::{Deserialize, Serialize};

use crate::automaton::Automaton;
use crate::fault::{Fault, require};
use crate::stored::stored;
use crate::style::Style;
use crate::syntax::Syntax;

pub const MAGIC: &[u8; 8] = b"\x89SPINNEY";
pub const VERSION: u32 = 3;
/// The magic number, the version, the length of the payload and its CRC-32.
const HEADER: usize = 20;

#[derive(Clone, Debug)]
pub struct Tables {
    pub syntax: Syntax,
    /// None for the GLL engine. A second automaton takes over for inputs that the first one's shortcuts do not fit.
    pub automata: Vec<Automaton>,
}
stored! { struct Tables { syntax, automata } }

// What is `#[inline]` here is compiled only into the programs that call it. Most need just `from_embedded_bytes`.
impl Tables {
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        seal(VERSION, &encode(self))
    }

    #[inline]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        let Sealed { version, checksum, payload } = Sealed::open(bytes)?;
        require(crc32fast::hash(payload) == checksum, "the checksum")?;
        let tables = match version {
            1 => decode::<version_1::Tables>(payload)?.into(),
            2 => decode::<version_2::Tables>(payload)?.into(),
            _ => Self::decode_current(payload)?,
        };
        tables.validate()?;
        Ok(tables)
    }

    /// For tables that the build has just made. A binary that has only those needs no older format and no checks.
    pub fn from_embedded_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        let sealed = Sealed::open(bytes)?;
        require(sealed.version == VERSION, "the version")?;
        Self::decode_current(sealed.payload)
    }

    #[inline(never)]
    fn decode_current(payload: &[u8]) -> Result<Self, Fault> {
        decode(payload)
    }

    fn validate(&self) -> Result<(), Fault> {
        self.syntax.validate()?;
        require(self.automata.len() <= 2, "the number of automata")?;
        self.automata.iter().try_for_each(|automaton| automaton.validate(&self.syntax))
    }
}

/// A file whose header has been read.
struct Sealed<'bytes> {
    version: u32,
    checksum: u32,
    payload: &'bytes [u8],
}

impl<'bytes> Sealed<'bytes> {
    fn open(bytes: &'bytes [u8]) -> Result<Self, Fault> {
        if !bytes.starts_with(MAGIC) {
            let cut = !bytes.is_empty() && MAGIC.starts_with(bytes);
            return Err(if cut { Fault::Truncated } else { Fault::Foreign });
        }
        let (header, payload) = bytes.split_at_checked(HEADER).ok_or(Fault::Truncated)?;
        let word = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
        match word(8) {
            1..=VERSION => {}
            0 => return Err(Fault::Damaged("the version")),
            version => return Err(Fault::Newer(version)),
        }
        if payload.len() < word(12) as usize {
            return Err(Fault::Truncated);
        }
        require(payload.len() == word(12) as usize, "the length")?;
        Ok(Self { version: word(8), checksum: word(16), payload })
    }
}

impl Style {
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        encode(self)
    }

    #[cfg(feature = "print")]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        decode(bytes)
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

fn encode(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Bytes(Vec::new());
    let result = bincode::serde::encode_into_writer(value, &mut bytes, bincode::config::standard());
    result.expect("what is stored holds only numbers, strings and sequences of known length");
    bytes.0
}

fn decode<'bytes, T: Deserialize<'bytes>>(payload: &'bytes [u8]) -> Result<T, Fault> {
    let (decoded, read) = bincode::serde::borrow_decode_from_slice(payload, bincode::config::standard())
        .map_err(|_| Fault::Damaged("the encoding"))?;
    require(read == payload.len(), "the length")?;
    Ok(decoded)
}

/// Puts the header before a payload.
fn seal(version: u32, payload: &[u8]) -> Vec<u8> {
    let words = [version, payload.len() as u32, crc32fast::hash(payload)].map(u32::to_le_bytes);
    [MAGIC, words.as_flattened(), payload].concat()
}

/// For tests: an altered table with a header that fits it again, so that loading gets as far as the alteration.
pub fn reseal(table: &[u8]) -> Vec<u8> {
    let version = table.get(MAGIC.len()).map_or(VERSION, |&version| version.into());
    seal(version, table.get(HEADER..).unwrap_or_default())
}
