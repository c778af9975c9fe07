//! A folder with a registry and some crates, for Cargo to build.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const LIBRARY: &str = "[package.metadata.spinney]\ngrammars = \"sdf\"\n";

pub struct World(TempDir);

/// What a build did.
pub struct Build {
    /// The one word that the parser accepts.
    pub word: String,
    pub messages: String,
}

/// A module whose language is one word.
pub fn words(word: &str) -> String {
    format!("module Words exports context-free syntax {word:?} -> S")
}

impl World {
    /// The registry has the grammar library `xpath-words` at 1.0.0 and 1.1.0, whose word is its version.
    pub fn new() -> Self {
        let world = Self(tempfile::tempdir().unwrap());
        let source = "[source.crates-io]\nreplace-with = \"here\"\n[source.here]\ndirectory = \"registry\"\n";
        world.write(".cargo/config.toml", source);
        for version in ["1.0.0", "1.1.0"] {
            world.add_library(&format!("registry/words-{version}"), "xpath-words", version, version);
        }
        world
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, relative: &str, text: &str) {
        let path = self.path(relative);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// `rest` goes on from the `[package]` table.
    pub fn add_crate(&self, folder: &str, name: &str, version: &str, rest: &str) {
        let manifest = format!("[package]\nname = {name:?}\nversion = {version:?}\nedition = \"2021\"\n{rest}");
        self.write(&format!("{folder}/Cargo.toml"), &manifest);
        self.write(&format!("{folder}/src/lib.rs"), "");
        self.write(&format!("{folder}/.cargo-checksum.json"), r#"{"files": {}}"#);
    }

    pub fn add_library(&self, folder: &str, name: &str, version: &str, word: &str) {
        self.add_crate(folder, name, version, LIBRARY);
        self.write(&format!("{folder}/sdf/Words.sdf"), &words(word));
    }

    /// The crate `parser`, whose grammar imports `Words`. Its build script has this program do the work, which spares
    /// compiling the generator again. If there is a file `logging-cargo`, that is used for Cargo.
    pub fn add_parser(&self, folder: &str, rest: &str) {
        self.add_crate(folder, "parser", "1.0.0", rest);
        self.write(&format!("{folder}/Main.sdf"), "module Main imports Words exports context-free start-symbols S");
        let (program, cargo) = (std::env::current_exe().unwrap(), self.path("logging-cargo"));
        let script = format!(
            r#"fn main() {{
                let mut command = std::process::Command::new({program:?});
                if std::path::Path::new({cargo:?}).exists() {{ command.env("CARGO", {cargo:?}); }}
                assert!(command.args(["--exact", "build_needs_a_build_script", "--nocapture"]).status().unwrap().success());
            }}"#
        );
        self.write(&format!("{folder}/build.rs"), &script);
    }

    /// Returns Cargo's messages.
    pub fn cargo(&self, folder: &str, arguments: &str) -> String {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split(' ')).current_dir(self.path(folder)).env("PWD", self.path(folder));
        command.env_remove("CARGO_TARGET_DIR").env("CARGO_HOME", self.path("home")).env("WORD", self.path("word.tbl"));
        String::from_utf8(command.output().unwrap().stderr).unwrap()
    }

    /// Has a workspace take 1.0.0, where it would take 1.1.0.
    pub fn lock_old(&self, folder: &str) {
        self.cargo(folder, "generate-lockfile");
        let lock = format!("{folder}/Cargo.lock");
        self.write(&lock, &std::fs::read_to_string(self.path(&lock)).unwrap().replace("1.1.0", "1.0.0"));
    }

    #[track_caller]
    pub fn build(&self, folder: &str, arguments: &str) -> Build {
        _ = std::fs::remove_file(self.path("word.tbl"));
        let messages = self.cargo(folder, arguments);
        let table = std::fs::read(self.path("word.tbl")).unwrap_or_else(|_| panic!("no parser was made:\n{messages}"));
        let Err(spinney::Error::Syntax(error)) = spinney::Parser::from_bytes(&table).unwrap().parse("") else {
            panic!()
        };
        Build { word: error.expected().last().unwrap().name().trim_matches('"').to_owned(), messages }
    }
}

/// What the build script of `parser` does.
pub fn build_parser(copy: &Path) {
    // The test harness has begun a line.
    println!();
    spinney_build::Grammar::new("Main.sdf").build().unwrap();
    std::fs::copy(Path::new(&std::env::var("OUT_DIR").unwrap()).join("spinney/main.tbl"), copy).unwrap();
}
