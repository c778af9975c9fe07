//! Table files: a header, then the normal form and the automata in bincode. Only this module knows bincode.

mod version_1;

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::automaton::Automaton;
use crate::fault::{Fault, require};
use crate::style::Style;
use crate::syntax::Syntax;

pub const MAGIC: &[u8; 8] = b"\x89SPINNEY";
pub const VERSION: u32 = 2;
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

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        Self::load(bytes, |version, payload| match version {
            1 => decode::<version_1::Tables>(payload).map(Self::from),
            _ => decode(payload),
        })
    }

    /// For embedded tables, which are of this very release. A binary that has only those needs no older format.
    pub fn from_current_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        Self::load(bytes, |_, payload| decode(payload))
    }

    fn load(bytes: &[u8], decode: fn(u32, &[u8]) -> Result<Self, Fault>) -> Result<Self, Fault> {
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
        require(crc32fast::hash(payload) == word(16), "the checksum")?;
        let tables = decode(word(8), payload)?;
        tables.syntax.validate()?;
        require(tables.automata.len() <= 2, "the number of automata")?;
        tables.automata.iter().try_for_each(|automaton| automaton.validate(&tables.syntax))?;
        Ok(tables)
    }
}

impl Style {
    pub fn to_bytes(&self) -> Vec<u8> {
        bincode::serde::encode_to_vec(self, bincode::config::standard()).expect("a style holds only numbers and lists")
    }

    #[cfg(feature = "print")]
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Fault> {
        decode(bytes)
    }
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
