//! The new commands and flags, with their exit statuses and output.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::building::WORDS;

const FILES: [(&str, &str); 7] = [
    ("Blocks.sdf3", include_str!("../sdf/Blocks.sdf3")),
    ("Words.sdf3", WORDS),
    ("Power.sdf", POWER),
    ("tidy", "show a ^ b\n"),
    ("untidy", "show   a^b\n"),
    ("broken", "show ^"),
    ("negative", "x^-x"),
];

const POWER: &str = r#"module Power exports context-free start-symbols E
context-free syntax "x" -> E {cons("X")}  E "^" E -> E {cons("Power"), right}  "-" E -> E {cons("Minus")}
context-free priorities E.Power > E.Minus"#;

/// The arguments, the exit status and the standard output of each call, in order.
const CALLS: [(&str, i32, &str); 17] = [
    ("format Blocks.sdf3 untidy tidy", 0, "show a ^ b\nshow a ^ b\n"),
    ("format Blocks.sdf3 untidy --width 40 --timeout 60s --encoding latin2", 0, "show a ^ b\n"),
    ("format Blocks.sdf3 tidy --check", 0, ""),
    ("format Blocks.sdf3 untidy --check", 1, "--- untidy\n+++ untidy\n@@ -1 +1 @@\n-show   a^b\n+show a ^ b\n"),
    ("format Blocks.sdf3 broken untidy --write", 1, ""),
    ("format Blocks.sdf3 untidy --check", 0, ""),
    ("format Blocks.sdf3 - --write", 2, ""),
    ("format Blocks.sdf3 absent", 2, ""),
    ("parse Blocks.sdf3 tidy --start Item --format aterm", 0, "Show(Power(Name(\"a\"),Name(\"b\")))\n"),
    ("parse Power.sdf negative --priorities dialect", 1, ""),
    ("parse Power.sdf negative --priorities complete --format aterm", 0, "Power(X(),Minus(X()))\n"),
    ("check Blocks.sdf3 tidy untidy", 0, ""),
    ("check Words.sdf3 --deny-warnings --allow unreachable-sort", 2, ""),
    ("check Words.sdf3 --fix", 0, ""),
    ("check Words.sdf3 --deny-warnings --allow unreachable-sort", 0, ""),
    ("lsp", 1, ""),
    ("lsp Absent.sdf3", 2, ""),
];

pub fn run(spinney: &Path) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FILES {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    for (arguments, status, printed) in CALLS {
        let mut command = Command::new(spinney);
        let output = command.args(arguments.split(' ')).current_dir(&folder).stdin(Stdio::null()).output().unwrap();
        let context = format!("{arguments}\n{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(output.status.code(), Some(status), "{context}");
        assert_eq!(String::from_utf8(output.stdout).unwrap(), printed, "{context}");
    }
}
