//! Unified diffs that `patch -p0` and `git apply -p0` take.
//!
//! Both tools know nothing of encodings, so a diff is of bytes, and only a line feed ends a line.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use similar::{Algorithm, ChangeTag, capture_diff_slices_deadline, group_diff_ops};

const CONTEXT: usize = 3;
/// After this time, the diff is longer than it need be.
const PATIENCE: Duration = Duration::from_secs(2);

pub fn write(out: &mut dyn Write, name: &[u8], old: &[u8], new: &[u8]) -> io::Result<()> {
    let [old, new] = [old, new].map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let steps = capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + PATIENCE));
    out.write_all(&[b"--- ", name, b"\n+++ ", name, b"\n"].concat())?;
    // The steps of a hunk do not always agree on its numbers, so those are counted here.
    let mut growth = 0;
    for hunk in group_diff_ops(steps, CONTEXT) {
        let lines: Vec<_> = hunk.iter().flat_map(|step| step.iter_changes(&old, &new)).collect();
        let count_without = |tag| lines.iter().filter(|line| line.tag() != tag).count();
        let old_start = lines.iter().find_map(|line| line.old_index()).unwrap_or(0);
        let new_start = old_start.saturating_add_signed(growth);
        let old_lines = old_start..old_start + count_without(ChangeTag::Insert);
        let new_lines = new_start..new_start + count_without(ChangeTag::Delete);
        growth += new_lines.len() as isize - old_lines.len() as isize;
        writeln!(out, "@@ -{} +{} @@", numbers(old_lines), numbers(new_lines))?;
        for line in lines {
            write!(out, "{}", line.tag())?;
            out.write_all(line.value())?;
            if !line.value().ends_with(b"\n") {
                out.write_all(b"\n\\ No newline at end of file\n")?;
            }
        }
    }
    Ok(())
}

fn numbers(lines: Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => format!("{}", lines.start + 1),
        count => format!("{},{count}", lines.start + 1),
    }
}

/// A file's name for a diff's header. The tools take no link, no `.` and no absolute path, so a file at or below the
/// working folder is named from there.
pub fn name_of(path: &Path) -> Vec<u8> {
    let from_here = || {
        let here = std::env::current_dir().ok()?.canonicalize().ok()?;
        Some(path.canonicalize().ok()?.strip_prefix(here).ok()?.to_owned())
    };
    let name = from_here().unwrap_or_else(|| path.to_owned()).into_os_string().into_encoded_bytes();
    let with_slashes = |&byte: &u8| if std::path::is_separator(byte.into()) { b'/' } else { byte };
    quoted(name.iter().map(with_slashes).collect())
}

/// A name that is more than one plain word stands in C's quotes.
fn quoted(name: Vec<u8>) -> Vec<u8> {
    let needs_escape = |byte: u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if !name.iter().any(|&byte| needs_escape(byte) || byte == b' ') {
        return name;
    }
    let mut quoted = vec![b'"'];
    for byte in name {
        if needs_escape(byte) {
            quoted.extend(format!("\\{byte:03o}").bytes());
        } else {
            quoted.push(byte);
        }
    }
    quoted.push(b'"');
    quoted
}
