//! What `format --write`, `check --fix` and `test --update` do to a file, and the diffs of `format --check`.

use std::process::Command;

use crate::{Folder, WORDS};

const LUA: (&str, &[u8]) = ("Lua.sdf3", include_bytes!("../../../grammars/sdf/Lua.sdf3"));

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

#[test]
fn formatting_keeps_the_encoding_and_the_line_ends() {
    let cases: [(&str, &[u8], &[u8]); 5] = [
        ("", b"\xef\xbb\xbf\xc3\xa9+b", b"\xef\xbb\xbf\xc3\xa9 + b\n"),
        ("", &utf16("\u{feff}é+\r\nb"), &utf16("\u{feff}é +\r\nb\r\n")),
        ("", b"\xe9\xc3\xa9+\xc3\xa9\xe9", b"\xe9\xc3\xa9 + \xc3\xa9\xe9\n"),
        ("--encoding macintosh", b"\x8e+b", b"\x8e + b\n"),
        ("--encoding utf-16be", &utf16("é+b"), &utf16("é + b\n")),
    ];
    for (flag, before, after) in cases {
        let folder = Folder::new(&[("input", before), ("Crlf.sdf", WORDS.replace(r"\t", r"\t\r").as_bytes())]);
        assert_eq!(folder.run(&format!("format Crlf.sdf input --write {flag}")).0, 0);
        assert_eq!(folder.read("input"), after);
    }
}

#[test]
fn formatting_keeps_every_byte_of_tokens_and_comments() {
    let cases: [(&str, &[u8], &[u8]); 6] = [
        ("--encoding shift_jis", b"x=\"\x87\x90\xed\x40\" --\x87\x90\n", b"x = \"\x87\x90\xed\x40\" --\x87\x90\n"),
        ("--encoding iso-2022-jp", b"x=\"\x1b$@\x30\x21\x1b(J\"", b"x = \"\x1b$@\x30\x21\x1b(J\"\n"),
        ("", b"x=\"\xa0\xc2\xa0\"", b"x = \"\xa0\xc2\xa0\"\n"),
        // A line end inside one says nothing of the file's.
        ("", b"s = [[a\rb]]\nt  = 1\n", b"s = [[a\rb]]\nt = 1\n"),
        ("", b"--[[a\r\nb]]\nt  = 1\n", b"--[[a\r\nb]]\nt = 1\n"),
        ("", b"s = [[a\nb]]\r\nt  = 1\r\n", b"s = [[a\nb]]\r\nt = 1\r\n"),
    ];
    for (flag, before, after) in cases {
        let folder = Folder::new(&[LUA, ("input", before)]);
        assert_eq!(folder.run(&format!("format Lua.sdf3 input --write {flag}")).0, 0);
        assert_eq!(folder.read("input").escape_ascii().to_string(), after.escape_ascii().to_string());
    }
}

#[test]
fn updating_changes_only_the_results() {
    let text = |result: &str| format!("===\né\n===\né\n---\n\n  {result} \n\n\n===\nNext\n===\n+\n---\nerror");
    let latin = |text: &str| text.chars().map(|character| character as u8).collect();
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 5] = [
        ("", |text| text.replace('\n', "\r\n").into()),
        ("", |text| format!("\u{feff}{text}").into()),
        ("", |text| utf16(&format!("\u{feff}{text}"))),
        ("", latin),
        ("--encoding macintosh", |text| text.chars().map(|own| if own == 'é' { 0x8e } else { own as u8 }).collect()),
    ];
    for (flag, encode) in encodings {
        let folder = Folder::new(&[("cases", &encode(&text("error")))]);
        assert_eq!(folder.run(&format!("test Words.sdf cases --update {flag}")).1, "1 passed, 0 failed, 1 updated\n");
        assert_eq!(folder.read("cases"), encode(&text("\"é\"")));
    }
}

#[test]
fn a_result_that_the_encoding_cannot_hold_leaves_the_file_whole() {
    let cases = b"===\n\xe9\n===\na+b\n---\nerror\n";
    let folder = Folder::new(&[("cases", cases), ("Greek.sdf", WORDS.replace("Add", "Σ").as_bytes())]);
    let (status, _, error) = folder.run("test Greek.sdf cases --update");
    assert!(status == 2 && error.contains("encoding"), "{error}");
    assert_eq!(folder.read("cases"), cases);
}

#[test]
fn diffs_apply_with_patch_and_with_git() {
    let long =
        |gap: &str| (0..40).map(|n| if n % 13 == 0 { format!("a{gap}= {n}\n") } else { "b = 1\n".into() }).collect();
    let [loose, tidy]: [String; 2] = [long("   "), long(" ")];
    let cases: [(&str, &[u8], &[u8]); 11] = [
        ("marked", b"\xef\xbb\xbfa=1\n", b"\xef\xbb\xbfa = 1\n"),
        ("latin", b"--\xe9\na='\xe9'\n", b"--\xe9\na = '\xe9'\n"),
        ("wide", &utf16("\u{feff}a=1\nb = 2\n"), &utf16("\u{feff}a = 1\nb = 2\n")),
        ("windows", b"a=1\r\nb = 2\r\n", b"a = 1\r\nb = 2\r\n"),
        ("returns", b"a=1\rb = 2\r", b"a = 1\rb = 2\r"),
        ("unended", b"a = 1\nb = 2", b"a = 1\nb = 2\n"),
        ("blank", b"\n\n\n\na = 1\n\n\n\n", b"a = 1\n"),
        ("hunks", loose.as_bytes(), tidy.as_bytes()),
        ("a space", b"a=1\n", b"a = 1\n"),
        ("./née", b"a=1\n", b"a = 1\n"),
        (if cfg!(unix) { "\"a\"\t\\" } else { "plain" }, b"a=1\n", b"a = 1\n"),
    ];
    for tool in ["patch -p0 --fuzz=0 --batch -i diff", "git apply -p0 diff"] {
        let mut files = cases.map(|(name, before, _)| (name, before)).to_vec();
        files.extend([LUA, ("absolute", b"a=1\n")]);
        let folder = Folder::new(&files);
        let mut command = folder.command("format Lua.sdf3 --check");
        let output = command.args(cases.map(|case| case.0)).arg(folder.path("absolute")).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        std::fs::write(folder.path("diff"), output.stdout).unwrap();
        let mut words = tool.split(' ');
        let applied = Command::new(words.next().unwrap()).args(words).current_dir(&folder.0).output().expect(tool);
        assert!(applied.status.success(), "{tool}: {applied:?}");
        for (name, _, after) in cases {
            assert_eq!(folder.read(name), after, "{tool}: {name}");
        }
        assert_eq!(folder.read("absolute"), b"a = 1\n");
    }
}

#[cfg(unix)]
mod identities {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    const LAX: &[u8] =
        b"module Lax context-free start-symbols S context-free syntax S = Id+ lexical syntax Id = [a-z]+\n";

    /// Each command changes the file `own.sdf3`, which holds these bytes.
    const COMMANDS: [(&str, &[u8]); 3] = [
        ("format Words.sdf --write", b"a  +  b"),
        ("check --fix", LAX),
        ("test Words.sdf --update", b"===\nOne\n===\na\n---\nerror\n"),
    ];

    fn identity(folder: &Folder) -> (u32, u32, u32, u64, Option<Vec<u8>>) {
        let path = folder.path("own.sdf3");
        let metadata = path.metadata().unwrap();
        let attribute = xattr::get(path, "user.origin").ok().flatten();
        (metadata.uid(), metadata.gid(), metadata.mode(), metadata.nlink(), attribute)
    }

    #[test]
    fn a_file_keeps_its_owner_mode_links_and_attributes() {
        for ((command, bytes), is_linked) in COMMANDS.into_iter().flat_map(|own| [(own, false), (own, true)]) {
            let folder = Folder::new(&[("own.sdf3", bytes)]);
            let path = folder.path("own.sdf3");
            // Only root may give a file away, and not every file system has attributes. The rest is checked anyway.
            _ = chown(&path, Some(1234), Some(1234));
            _ = xattr::set(&path, "user.origin", b"kept");
            std::fs::set_permissions(&path, Permissions::from_mode(0o4740)).unwrap();
            symlink("own.sdf3", folder.path("link.sdf3")).unwrap();
            if is_linked {
                std::fs::hard_link(&path, folder.path("other")).unwrap();
            }
            let before = (identity(&folder), folder.0.path().read_dir().unwrap().count());
            assert_eq!(folder.run(&format!("{command} link.sdf3")).0, 0, "{command}");
            assert_ne!(folder.read("own.sdf3"), bytes, "{command}");
            assert_eq!((identity(&folder), folder.0.path().read_dir().unwrap().count()), before, "{command}");
            assert!(folder.path("link.sdf3").is_symlink());
            assert!(!is_linked || folder.read("other") == folder.read("own.sdf3"), "{command}");
        }
    }

    #[test]
    fn a_read_only_file_is_refused() {
        for (command, bytes) in COMMANDS {
            let folder = Folder::new(&[("own.sdf3", bytes)]);
            std::fs::set_permissions(folder.path("own.sdf3"), Permissions::from_mode(0o444)).unwrap();
            let (status, _, error) = folder.run(&format!("{command} own.sdf3"));
            assert!(status == 2 && error.contains("read-only"), "{command}: {error}");
            assert_eq!(folder.read("own.sdf3"), bytes);
        }
    }

    #[test]
    fn a_write_that_fails_leaves_the_file_whole() {
        let text = ["(1+2)"; 2000].join("+");
        for is_linked in [false, true] {
            let folder = Folder::new(&[LUA, ("input", format!("a={text}").as_bytes())]);
            if is_linked {
                std::fs::hard_link(folder.path("input"), folder.path("other")).unwrap();
            }
            let script = format!("trap '' XFSZ; ulimit -f 8; exec {:?} format Lua.sdf3 input --write", crate::SPINNEY);
            let output = Command::new("sh").args(["-c", &script]).current_dir(&folder.0).output().unwrap();
            assert_eq!(output.status.code(), Some(2), "{output:?}");
            assert_eq!(folder.read("input"), format!("a={text}").as_bytes());
            assert_eq!(folder.0.path().read_dir().unwrap().count(), 3 + usize::from(is_linked));
        }
    }
}
