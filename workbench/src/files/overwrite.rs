//! Gives a file new contents, and keeps its owner, group, mode, hard links and extended attributes.
//!
//! The new bytes first go into a *twin* beside the file. If the twin can be given all that the file has, it is renamed
//! over it, in one step. A file with a second name, or whose owner we cannot give to another, is written in place; the
//! twin is then a copy for the case that the machine stops halfway.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use self::identity::Identity;

/// `old` is what the file held when it was read. After an error it still holds that, unless the error says otherwise.
pub fn overwrite(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is no regular file"));
    }
    // The system would let its administrator write all the same.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = File::options().read(true).write(true).open(&path)?;
    let mut current = Vec::new();
    file.read_to_end(&mut current)?;
    if current == new {
        return Ok(());
    }
    if current != old {
        return Err(io::Error::other("it has changed since it was read"));
    }
    let identity = Identity::of(&file)?;
    let mut twin = tempfile::Builder::new().prefix(".spinney-").tempfile_in(path.with_file_name(""))?;
    twin.write_all(new)?;
    let is_alike = identity.has_one_name() && identity.give_to(twin.as_file());
    twin.as_file().sync_all()?;
    if is_alike {
        match twin.persist(&path) {
            Ok(_) => return Ok(()),
            // As for a file that is mounted into a container by itself.
            Err(refusal) => twin = refusal.file,
        }
    }
    if !identity.outlasts_writing(twin.as_file()) {
        return Err(io::Error::other("writing to it would drop privileges that it has"));
    }
    write_in_place(&mut file, old, new, twin)?;
    identity.give_to(&file);
    Ok(())
}

fn write_in_place(file: &mut File, old: &[u8], new: &[u8], twin: NamedTempFile) -> io::Result<()> {
    let Err(error) = fill(file, old.len(), new) else { return Ok(()) };
    if fill(file, old.len(), old).is_ok() {
        return Err(error);
    }
    let (_, copy) = twin.keep()?;
    Err(io::Error::other(format!("{error}; it may be damaged, and its new text is in {}", copy.display())))
}

/// What goes past the old length is written first, so a full disk shows before an old byte is gone.
fn fill(file: &mut File, old_length: usize, bytes: &[u8]) -> io::Result<()> {
    let (front, growth) = bytes.split_at(old_length.min(bytes.len()));
    file.seek(SeekFrom::Start(front.len() as u64))?;
    file.write_all(growth)?;
    file.rewind()?;
    file.write_all(front)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
mod identity {
    use std::collections::BTreeMap;
    use std::ffi::{OsStr, OsString};
    use std::fs::{File, Permissions};
    use std::io;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use xattr::FileExt;

    /// Set-user-ID and set-group-ID, and the attribute of the same use. Writing to a file takes these away.
    const PRIVILEGED_MODES: u32 = 0o6000;
    const PRIVILEGED_ATTRIBUTE: &str = "security.capability";

    /// What a file has besides its bytes.
    pub struct Identity {
        owner: u32,
        group: u32,
        mode: u32,
        names: u64,
        /// None for one that we may not read. Access control lists are among them.
        attributes: BTreeMap<OsString, Option<Vec<u8>>>,
    }

    impl Identity {
        pub fn of(file: &File) -> io::Result<Self> {
            let metadata = file.metadata()?;
            // A file system may have none at all.
            let names = file.list_xattr().into_iter().flatten();
            let attributes = names.map(|name| (name.clone(), file.get_xattr(name).ok().flatten())).collect();
            Ok(Self {
                owner: metadata.uid(),
                group: metadata.gid(),
                mode: metadata.mode(),
                names: metadata.nlink(),
                attributes,
            })
        }

        pub fn has_one_name(&self) -> bool {
            self.names == 1
        }

        /// Returns whether the file then has all of it, and no more.
        pub fn give_to(&self, file: &File) -> bool {
            // A new owner takes the privileges away too, so that comes first.
            _ = fchown(file, Some(self.owner), Some(self.group));
            let inherited = file.list_xattr().into_iter().flatten();
            for name in inherited.filter(|name| !self.attributes.contains_key(name)) {
                _ = file.remove_xattr(name);
            }
            for (name, value) in &self.attributes {
                let Some(value) = value else { return false };
                _ = file.set_xattr(name, value);
            }
            _ = file.set_permissions(Permissions::from_mode(self.mode));
            Self::of(file).is_ok_and(|own| {
                (own.owner, own.group, own.mode) == (self.owner, self.group, self.mode)
                    && own.attributes == self.attributes
            })
        }

        /// Whether writing takes nothing away that we could not give back, as a trial on another file shows.
        pub fn outlasts_writing(&self, trial: &File) -> bool {
            let is_privileged =
                self.mode & PRIVILEGED_MODES != 0 || self.attributes.contains_key(OsStr::new(PRIVILEGED_ATTRIBUTE));
            !is_privileged || self.give_to(trial)
        }
    }
}

/// The standard library does not tell of a file's other names or its access rights, so it is always written in place.
#[cfg(not(unix))]
mod identity {
    use std::fs::File;

    pub struct Identity;

    impl Identity {
        pub fn of(_: &File) -> std::io::Result<Self> {
            Ok(Self)
        }

        pub fn has_one_name(&self) -> bool {
            false
        }

        pub fn give_to(&self, _: &File) -> bool {
            false
        }

        pub fn outlasts_writing(&self, _: &File) -> bool {
            true
        }
    }
}
