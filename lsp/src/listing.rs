//! Finds the files of a workspace.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// The most entries that are looked at below one folder, the nearest first.
const MOST_ENTRIES: usize = 100_000;

/// All below a folder but for folders. What is hidden, links to folders, and Cargo's and npm's output are not entered.
pub fn files_below(root: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = VecDeque::from([root.to_owned()]);
    let mut count = 0;
    while let Some(folder) = pending.pop_front().filter(|_| count < MOST_ENTRIES) {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            count += 1;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                files.push(path);
            } else if !path.ends_with("node_modules") && !path.join("CACHEDIR.TAG").exists() {
                pending.push_back(path);
            }
        }
    }
    files
}
