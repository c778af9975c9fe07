//! Notices that files have changed. Not every editor says so, and none does of a file that it does not show us.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

/// Files and folders, as they were when they were read. One that was not there has no stamp.
#[derive(Clone, Default)]
pub struct Stamps(BTreeMap<PathBuf, Option<Stamp>>);

impl Stamps {
    pub fn watch(&mut self, path: &Path) {
        if !self.0.contains_key(path) {
            self.0.insert(path.to_owned(), stamp(path));
        }
    }

    pub fn forget(&mut self, path: &Path) {
        self.0.remove(path);
    }

    /// Those that have changed since this was last asked.
    pub fn changed(&mut self) -> Vec<PathBuf> {
        let has_changed = |(path, old): (&PathBuf, &mut Option<Stamp>)| {
            let new = stamp(path);
            (std::mem::replace(old, new) != new).then(|| path.clone())
        };
        self.0.iter_mut().filter_map(has_changed).collect()
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok()?;
    Some(Stamp { modified: metadata.modified().ok(), length: metadata.len() })
}
