//! Has Cargo run the build script again when a file appears that is not there now.
//!
//! Cargo takes a missing file for a changed one, so naming it would make every build dirty. Naming the folder above
//! would too, where that holds `target`. But in a folder that it watches, Cargo follows links and passes over broken
//! ones: so a folder of links to the missing files changes just when one of them appears.
//!
//! Those links are broken by design, and Bazel refuses an output that has one. So they lie beside `OUT_DIR`, in the
//! folder that Cargo keeps for the script's run. Under another build system there are none.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The paths to name in `rerun-if-changed`, for the grammar `name` of the script whose `OUT_DIR` is `out`.
pub(crate) fn for_missing(files: &BTreeSet<PathBuf>, out: &Path, name: &str) -> BTreeSet<PathBuf> {
    let files = files.iter().filter(|file| !file.exists()).filter_map(|file| std::path::absolute(file).ok());
    let files: Vec<PathBuf> = files.collect();
    let is_cargos = out.ends_with("out");
    let links = out.with_file_name("spinney-missing").join(name);
    if is_cargos && !files.is_empty() && link_all(&files, &links).is_ok() {
        return BTreeSet::from([links]);
    }
    let folders = files.iter().filter_map(|file| file.ancestors().find(|folder| folder.is_dir()));
    folders.filter(|folder| !out.starts_with(folder)).map(Path::to_owned).collect()
}

fn link_all(files: &[PathBuf], links: &Path) -> io::Result<()> {
    _ = std::fs::remove_dir_all(links);
    std::fs::create_dir_all(links)?;
    for (index, file) in files.iter().enumerate() {
        link(file, &links.join(index.to_string()))?;
    }
    // Or the folder itself would count as changed since this build began.
    std::fs::File::open(links)?.set_modified(SystemTime::UNIX_EPOCH)
}

#[cfg(unix)]
fn link(file: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(file, link)
}

#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
