//! Writes files so that no reader ever sees half of one.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};

/// Replaces a file in one step. After an error, what was there is still there.
///
/// A link is followed, and the file's permissions are kept. A device or a pipe is simply written to.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let temporary =
        path.with_file_name(format!(".spinney-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
    let mut file = std::fs::File::create_new(&temporary)?;
    let written = file
        .write_all(bytes)
        .and_then(|()| existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions())));
    let written = written.and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| std::fs::rename(&temporary, &path)).inspect_err(|_| _ = std::fs::remove_file(&temporary))
}
