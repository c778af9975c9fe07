//! Between `file:` URIs and paths.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// None for another scheme, such as that of a buffer that was never saved.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let host = Some(host).filter(|host| !host.is_empty() && !host.eq_ignore_ascii_case("localhost"));
    system_path(host, percent_decode_str(path).collect())
}

/// The file that a URI of another scheme may be a version of, as `git:/a/B.sdf?ref=HEAD` is of `/a/B.sdf`.
pub(crate) fn to_original(uri: &str) -> Option<PathBuf> {
    let (_, rest) = uri.split(['?', '#']).next()?.split_once(':')?;
    to_path(&format!("file:{rest}")).filter(|path| path.is_absolute())
}

pub(crate) fn from_path(path: &Path) -> String {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        if component != Component::ParentDir {
            plain.push(component);
            continue;
        }
        // What lies above a link is what lies above its target.
        if plain.is_symlink() {
            plain = plain.canonicalize().unwrap_or(plain);
        }
        plain.pop();
    }
    format!("file://{}", percent_encode(&host_and_path(&plain), ESCAPED))
}

#[cfg(unix)]
fn system_path(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    host.is_none().then(|| std::ffi::OsString::from_vec(path).into())
}

#[cfg(unix)]
fn host_and_path(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_vec()
}

/// `/c:/a` is `c:\a`, and a host makes it `\\host\share\a`.
#[cfg(not(unix))]
fn system_path(host: Option<&str>, path: Vec<u8>) -> Option<PathBuf> {
    let path = String::from_utf8(path).ok()?.replace('/', "\\");
    Some(host.map_or_else(|| path.trim_start_matches('\\').into(), |host| format!(r"\\{host}{path}").into()))
}

#[cfg(not(unix))]
fn host_and_path(path: &Path) -> Vec<u8> {
    let path = path.to_string_lossy().replace('\\', "/").replace("//?/UNC/", "//").replace("//?/", "");
    path.strip_prefix("//").map_or_else(|| format!("/{path}"), str::to_owned).into_bytes()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn paths_are_percent_encoded() {
        let path = Path::new("/föld er/50%#?.sdf");
        assert_eq!(from_path(path), "file:///f%C3%B6ld%20er/50%25%23%3F.sdf");
        for uri in [&from_path(path), "FILE://localhost/f%c3%b6ld er/50%25%23%3f.sdf", "file:/föld%20er/50%25#?.sdf"] {
            assert_eq!(to_path(uri).as_deref(), Some(path), "{uri}");
        }
    }

    #[test]
    fn dots_are_resolved() {
        assert_eq!(from_path(Path::new("/a/./b/../../c/d.sdf")), "file:///c/d.sdf");
    }

    #[test]
    fn other_schemes_and_hosts_have_no_path() {
        for uri in ["untitled:Untitled-1", "file://elsewhere/a.sdf", "file://", "a.sdf"] {
            assert_eq!(to_path(uri), None, "{uri}");
        }
    }
}
