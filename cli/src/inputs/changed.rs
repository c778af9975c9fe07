//! Hands over the new text of an input: whole, as a diff, or in place of the file.

use std::io::{self, IsTerminal};

use spinney_workbench::internal::{Encoded, overwrite};

use super::{Files, Input};
use crate::diff;
use crate::terminal::{Failure, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    Print,
    Diff,
    Replace,
}

pub struct Revision<'a> {
    pub old: &'a Encoded,
    pub text: &'a str,
    /// The new text in the old one's encoding.
    pub bytes: &'a [u8],
}

impl Delivery {
    /// The files for a command that delivers in this way.
    pub fn admit(self, files: Files) -> Result<Files, Failure> {
        if self == Self::Replace && files.has_standard_input() {
            return Err(Failure::Message("`--write` needs files; standard input cannot be replaced".to_owned()));
        }
        Ok(if self == Self::Print { files } else { files.once_each() })
    }
}

impl Input<'_> {
    /// Fails only if the output cannot be written.
    pub fn deliver(&mut self, delivery: Delivery, Revision { old, text, bytes }: Revision<'_>) -> io::Result<Status> {
        match delivery {
            Delivery::Print => self.out.write_all(bytes)?,
            _ if text == old.text() => {}
            Delivery::Diff => {
                let name = if self.is_standard() { self.name.clone().into() } else { diff::name_of(self.path) };
                // A person reads the text, and a tool the bytes.
                let [old, new] = if io::stdout().is_terminal() {
                    [old.text(), text].map(str::as_bytes)
                } else {
                    [old.bytes(), bytes]
                };
                diff::write(self.out, &name, old, new)?;
            }
            Delivery::Replace => {
                if let Err(error) = overwrite(self.path, old.bytes(), bytes) {
                    return Ok(self.complain(Status::Failed, &format_args!("cannot replace it: {error}")));
                }
            }
        }
        Ok(Status::Success)
    }
}
