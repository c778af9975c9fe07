//! The one total that `--stats` gives for all the files of a command.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

pub struct Tally {
    started: Instant,
    files: AtomicUsize,
    bytes: AtomicUsize,
    /// The files that were read and parsed.
    done: AtomicUsize,
    /// What the command looks for, and the files that have any.
    found: AtomicUsize,
    files_with_any: AtomicUsize,
}

impl Tally {
    pub fn start() -> Self {
        let [files, bytes, done, found, files_with_any] = Default::default();
        Self { started: Instant::now(), files, bytes, done, found, files_with_any }
    }

    pub fn begin_file(&self) {
        self.files.fetch_add(1, Relaxed);
    }

    /// Counts a file that was read and parsed.
    pub fn finish_file(&self, bytes: usize, found: usize) {
        self.done.fetch_add(1, Relaxed);
        self.bytes.fetch_add(bytes, Relaxed);
        self.found.fetch_add(found, Relaxed);
        self.files_with_any.fetch_add(usize::from(found > 0), Relaxed);
    }

    pub fn found(&self) -> usize {
        self.found.load(Relaxed)
    }

    /// `3 matches in 2 files`.
    pub fn matches(&self) -> String {
        format!(
            "{} in {}",
            counted(self.found(), "match", "matches"),
            counted(self.files_with_any.load(Relaxed), "file", "files")
        )
    }

    /// `outcome` says what was found.
    pub fn total(&self, outcome: &str) -> String {
        let [files, done, bytes] = [&self.files, &self.done, &self.bytes].map(|count| count.load(Relaxed));
        let seconds = self.started.elapsed().as_secs_f64();
        let refused = if done < files { format!(", {} refused", files - done) } else { String::new() };
        let speed = bytes as f64 / 1e6 / seconds.max(1e-9);
        let files = counted(files, "file", "files");
        format!("total: {files}{refused}; {outcome}; {bytes} bytes in {:.3} ms: {speed:.1} MB/s", seconds * 1e3)
    }
}

fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
