//! Writes and reads what is packed. Each list is a *section*: the lengths of its items, and then their bytes.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Bytes, decode, encode, take};
use crate::fault::Fault;
use crate::{Automaton, Id, Packed, Scanners};

/// What is left of a file.
pub(super) struct Payload<'bytes> {
    pub rest: &'bytes [u8],
    /// Keeps some of it for as long as the tables last. Only a file in the binary need not be copied.
    pub keep: fn(&'bytes [u8]) -> Cow<'static, [u8]>,
}

impl Automaton {
    #[inline]
    pub(super) fn write_sections(&self, out: &mut Vec<u8>) {
        write(&self.states, out);
        self.scanners.write_sections(out);
    }

    pub(super) fn read_sections(&mut self, payload: &mut Payload<'_>) -> Result<(), Fault> {
        self.states = read(payload)?;
        self.scanners.read_sections(payload)
    }
}

impl Scanners {
    #[inline]
    pub(super) fn write_sections(&self, out: &mut Vec<u8>) {
        write(&self.states, out);
        write(&self.steps, out);
    }

    pub(super) fn read_sections(&mut self, payload: &mut Payload<'_>) -> Result<(), Fault> {
        self.states = read(payload)?;
        self.steps = read(payload)?;
        Ok(())
    }
}

fn write<I: Id, T: Default + Serialize>(items: &Packed<I, T>, out: &mut Vec<u8>) {
    let mut bytes = Bytes(Vec::new());
    let lengths: Vec<u32> = items.iter().map(|item| bytes.add(item) as u32).collect();
    out.extend(encode(&lengths));
    out.extend(bytes.0);
}

fn read<I: Id, T: Default + DeserializeOwned>(payload: &mut Payload<'_>) -> Result<Packed<I, T>, Fault> {
    let lengths: Vec<u32> = take(&mut payload.rest)?;
    let length = lengths.iter().fold(0u32, |all, &length| all.saturating_add(length));
    let (bytes, rest) = payload.rest.split_at_checked(length as usize).ok_or(Fault::Damaged("the length"))?;
    payload.rest = rest;
    Ok(Packed::of_bytes(&lengths, (payload.keep)(bytes), |bytes| decode(bytes).ok()))
}
