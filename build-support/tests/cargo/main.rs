//! Grammar libraries as build scripts find them, under a real Cargo.

#![cfg(target_os = "linux")]

mod world;

use std::os::unix::fs::PermissionsExt;

use self::world::{LIBRARY, World, words};

const NEEDS_WORDS: &str = "[dependencies]\nxpath-words = \"1\"\n";
const GUESS: &str = "guessed-library";

/// The other tests run this one as the build script of their crates.
#[test]
fn build_needs_a_build_script() {
    match std::env::var_os("WORD") {
        Some(copy) => world::build_parser(copy.as_ref()),
        None => assert!(spinney_build::Grammar::new("Main.sdf").build().is_err()),
    }
}

/// `app` depends on `parser`, which has a lock file of its own with the older library.
fn app_and_parser(parser: &str, dependency: &str) -> World {
    let world = World::new();
    world.add_parser(parser, NEEDS_WORDS);
    world.lock_old(parser);
    world.add_crate("app", "app", "1.0.0", dependency);
    world
}

const BY_PATH: &str = "[dependencies]\nparser = { path = \"../parser\" }\n";

/// Puts a script between the build script and Cargo, which also hides how Cargo was run.
fn log_cargo(world: &World) {
    let script = format!("#!/bin/sh\necho \"$@\" >>{:?}\nexec {:?} \"$@\"\n", world.path("log"), env!("CARGO"));
    world.write("logging-cargo", &script);
    std::fs::set_permissions(world.path("logging-cargo"), std::fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_build_shows_traps_and_clashes_of_names() {
    let world = World::new();
    world.add_parser("parser", "");
    let productions = r#"S.Pair = "a" "b" | "c" "d"  S.Pair = "e" S"#;
    let text = format!("module Main context-free start-symbols S context-free syntax {productions}");
    world.write("parser/Main.sdf", &text);
    let messages = world.cargo("parser", "check");
    assert!(messages.contains("[unclear-alternative]") && messages.contains("`S::PairE`"), "{messages}");
}

#[test]
fn the_version_is_that_of_the_running_build() {
    let world = app_and_parser("parser", BY_PATH);
    let builds = [
        ("app", "check", "1.1.0"),
        ("app", "check --locked --manifest-path ../parser/Cargo.toml --target-dir target/other", "1.0.0"),
        ("parser", "check --locked --manifest-path=../app/Cargo.toml --target-dir ../elsewhere", "1.1.0"),
        // As docs.rs runs it.
        ("parser", "rustdoc --lib --config build.rustdocflags=[] --offline -j1 --target-dir ../pages", "1.0.0"),
    ];
    for (folder, arguments, version) in builds {
        let build = world.build(folder, arguments);
        assert!(build.word == version && !build.messages.contains(GUESS), "{arguments}: {}", build.messages);
    }
    world.lock_old("app");
    assert_eq!(world.build("app", "check").word, "1.0.0");
}

#[test]
fn two_applications_with_one_target_folder_each_get_their_version() {
    let world = app_and_parser("parser", BY_PATH);
    world.add_crate("older", "older", "1.0.0", BY_PATH);
    world.lock_old("older");
    assert_eq!(world.build("app", "check --target-dir ../shared").word, "1.1.0");
    assert_eq!(world.build("older", "check --target-dir ../shared").word, "1.0.0");
}

#[test]
fn a_packaged_crate_behind_a_feature_takes_the_applications_version() {
    let optional = "[dependencies]\nparser = { version = \"1\", optional = true }\n";
    let world = app_and_parser("registry/parser", optional);
    assert_eq!(world.build("app", "check --features parser").word, "1.1.0");
    world.lock_old("app");
    assert_eq!(world.build("app", "check --features parser").word, "1.0.0");
}

#[test]
fn a_crate_may_stand_in_a_workspace_that_it_is_no_member_of() {
    let optional = "[dependencies]\nparser = { version = \"1\", optional = true }\n";
    let world = app_and_parser("registry/parser", optional);
    world.write("Cargo.toml", "[workspace]\nmembers = [\"app\"]\nresolver = \"2\"\n");
    assert_eq!(world.build("app", "check --features parser").word, "1.1.0");
}

#[test]
fn a_guess_is_called_one() {
    let world = app_and_parser("parser", BY_PATH);
    world.write("parser/src/main.rs", "fn main() {}");
    let build = world.build("parser", "install --debug --path .");
    assert!(build.word == "1.1.0" && build.messages.contains(GUESS), "{}", build.messages);
    let build = world.build("parser", "install --debug --path . --locked --target-dir locked");
    assert!(build.word == "1.0.0" && !build.messages.contains(GUESS), "{}", build.messages);

    log_cargo(&world);
    let build = world.build("app", "check");
    assert!(build.word == "1.1.0" && !build.messages.contains(GUESS), "{}", build.messages);
    let build = world.build("app", "check --target-dir ../elsewhere");
    assert!(build.word == "1.1.0" && build.messages.contains(GUESS), "{}", build.messages);
}

#[test]
fn links_metadata_is_exact_and_needs_no_cargo() {
    let world = World::new();
    world.add_crate("registry/linked", "linked", "1.0.0", &format!("links = \"linked\"\n{LIBRARY}"));
    world.write("registry/linked/sdf/Words.sdf", &words("linked"));
    let script = r#"fn main() { println!("cargo::metadata=spinney_grammars={}/sdf", env!("CARGO_MANIFEST_DIR")); }"#;
    world.write("registry/linked/build.rs", script);
    world.add_parser("parser", "[dependencies]\nlinked = \"1\"\n");
    log_cargo(&world);
    let build = world.build("parser", "check --target-dir ../elsewhere");
    assert!(build.word == "linked" && !build.messages.contains(GUESS), "{}", build.messages);
    assert!(!world.path("log").exists());
}

#[test]
fn a_patch_holds_for_a_stand_in_and_nothing_is_downloaded() {
    let world = World::new();
    world.add_library("mended words", "xpath-words", "1.1.0", "patched");
    let optional = "[dependencies]\nxpath-words = { version = \"1\", optional = true }\n";
    let patch = "[patch.crates-io]\nxpath-words.path = '../mended words'\n";
    world.add_parser("parser", &format!("{optional}{patch}"));
    log_cargo(&world);
    assert_eq!(world.build("parser", "check --features xpath-words").word, "patched");

    world.write("parser/Main.sdf", "module Main imports Absent");
    assert!(world.cargo("parser", "check --frozen").contains("missing-module"));
    let log = std::fs::read_to_string(world.path("log")).unwrap();
    assert!(log.contains("spinney-libraries-"), "{log}");
    assert!(log.lines().filter(|call| call.starts_with("metadata")).all(|call| call.contains("--offline")), "{log}");
}

#[test]
fn each_dependency_counts_for_the_platform_that_it_is_built_for() {
    let world = World::new();
    world.add_library("other", "other", "1.0.0", "other");
    let for_host = "[target.'cfg(unix)'.build-dependencies]\nxpath-words = \"1\"\n";
    let not_for_target = "[target.'cfg(unix)'.dependencies]\nother = { path = \"../other\" }\n";
    world.add_parser("parser", &format!("{for_host}{not_for_target}"));
    // The build script runs whether or not the target's standard library is there.
    assert_eq!(world.build("parser", "check --target wasm32-unknown-unknown").word, "1.1.0");
}

#[test]
fn a_new_file_that_shadows_a_module_is_noticed_and_nothing_else_is() {
    let world = World::new();
    world.add_parser("parser", NEEDS_WORDS);
    world.write("aside.sdf", &words("local"));
    assert_eq!(world.build("parser", "check").word, "1.1.0");
    world.write("parser/notes.txt", "");
    let messages = world.cargo("parser", "check --verbose");
    assert!(messages.contains("Fresh parser"), "{messages}");

    // A file that is moved keeps its old time.
    std::fs::rename(world.path("aside.sdf"), world.path("parser/Words.sdf")).unwrap();
    assert_eq!(world.build("parser", "check").word, "local");
    std::fs::remove_file(world.path("parser/Words.sdf")).unwrap();
    assert_eq!(world.build("parser", "check").word, "1.1.0");
}

/// Bazel refuses an output that has one.
#[test]
fn no_link_is_left_in_the_output() {
    let world = World::new();
    world.add_parser("parser", NEEDS_WORDS);
    world.build("parser", "check");
    let runs = world.path("parser/target/debug/build").read_dir().unwrap();
    let mut pending: Vec<_> = runs.map(|run| run.unwrap().path().join("out")).filter(|out| out.exists()).collect();
    assert_eq!(pending.len(), 1);
    while let Some(path) = pending.pop() {
        assert!(!path.is_symlink(), "{}", path.display());
        pending.extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
    }
}
