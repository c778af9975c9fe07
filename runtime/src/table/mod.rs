//! Table files: a header, then the normal form and the automata in bincode. Only this module knows bincode.

pub mod automaton;
mod validate;
mod version_1;

use alloc::vec::Vec;
use core::fmt;

use serde::{Deserialize, Serialize};

use self::automaton::Automaton;
use crate::syntax::Syntax;

pub const MAGIC: &[u8; 8] = b"\x89SPINNEY";
const VERSION: u32 = 2;
/// The magic number, the version, the length of the payload and its CRC-32.
const HEADER: usize = 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tables {
    pub syntax: Syntax,
    /// None for the GLL engine. A second automaton takes over for inputs that the first one's shortcuts do not fit.
    pub automata: Vec<Automaton>,
}

impl Tables {
    pub fn to_bytes(&self) -> Vec<u8> {
        let payload = bincode::serde::encode_to_vec(self, bincode::config::standard());
        seal(VERSION, &payload.expect("tables hold only numbers, strings and sequences of known length"))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, TableError> {
        Self::load(bytes, |version, payload| match version {
            1 => decode::<version_1::Tables>(payload).map(Self::from),
            _ => decode(payload),
        })
    }

    /// For embedded tables, which are of this very release. A binary that has only those needs no older format.
    pub(crate) fn from_current_bytes(bytes: &[u8]) -> Result<Self, TableError> {
        Self::load(bytes, |_, payload| decode(payload))
    }

    fn load(bytes: &[u8], decode: fn(u32, &[u8]) -> Result<Self, TableError>) -> Result<Self, TableError> {
        if !bytes.starts_with(MAGIC) {
            let cut = !bytes.is_empty() && MAGIC.starts_with(bytes);
            return Err(if cut { TableError::Truncated } else { TableError::Foreign });
        }
        let (header, payload) = bytes.split_at_checked(HEADER).ok_or(TableError::Truncated)?;
        let word = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
        match word(8) {
            1..=VERSION => {}
            0 => return Err(TableError::Damaged("the version")),
            version => return Err(TableError::Newer(version)),
        }
        if payload.len() < word(12) as usize {
            return Err(TableError::Truncated);
        }
        require(payload.len() == word(12) as usize, "the length")?;
        require(crc32fast::hash(payload) == word(16), "the checksum")?;
        let tables = decode(word(8), payload)?;
        tables.syntax.validate()?;
        require(tables.automata.len() <= 2, "the number of automata")?;
        tables.automata.iter().try_for_each(|automaton| automaton.validate(&tables.syntax))?;
        Ok(tables)
    }
}

fn decode<'bytes, T: Deserialize<'bytes>>(payload: &'bytes [u8]) -> Result<T, TableError> {
    let (decoded, read) = bincode::serde::borrow_decode_from_slice(payload, bincode::config::standard())
        .map_err(|_| TableError::Damaged("the encoding"))?;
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

pub(crate) fn require(holds: bool, part: &'static str) -> Result<(), TableError> {
    if holds { Ok(()) } else { Err(TableError::Damaged(part)) }
}

/// Why bytes could not be loaded as a parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableError {
    /// The bytes are not a Spinney table.
    Foreign,
    /// The table ends too soon.
    Truncated,
    /// The table has this format version, which only a later release reads.
    Newer(u32),
    /// The table was altered. The text names the part that is wrong, for people only.
    Damaged(&'static str),
    /// The table is for the GLL engine, and the `gll` feature is off.
    NeedsGll,
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("this is not a Spinney table"),
            Self::Truncated => f.write_str("the table is truncated; compile the grammar again"),
            Self::Newer(version) => write!(
                f,
                "the table has format version {version}, and this release reads up to {VERSION}; \
                 use a newer Spinney or compile the grammar again"
            ),
            Self::Damaged(part) => write!(f, "the table is damaged ({part} is wrong); compile the grammar again"),
            Self::NeedsGll => f.write_str("the table is for the GLL engine; turn on the `gll` feature of `spinney`"),
        }
    }
}

impl core::error::Error for TableError {}
