//! Keeps standard output for the protocol. One `println!` in an author's code would else end the connection.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;

/// The real standard output. While this lives, all else that is printed goes to standard error.
pub(super) struct Reserved(File);

impl Reserved {
    pub fn new() -> io::Result<Self> {
        let real = io::stdout().as_fd().try_clone_to_owned()?;
        rustix::stdio::dup2_stdout(io::stderr())?;
        Ok(Self(real.into()))
    }

    pub fn stream(&self) -> impl Write {
        &self.0
    }
}

impl Drop for Reserved {
    fn drop(&mut self) {
        _ = io::stdout().flush();
        _ = rustix::stdio::dup2_stdout(&self.0);
    }
}
