//! Finding modules in folders and in other crates. `tests/cargo` does the same from build scripts.

use std::path::Path;

use spinney_build::Grammar;

const NUMBERS: &str = "module lib/Numbers[N] exports lexical syntax [0-9]+ -> N  [a-f]+ -> Unused";
const MAIN: &str = "module Main imports lib/Numbers[N] exports context-free start-symbols S context-free syntax N -> S";

fn write(path: &Path, text: &str) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, text).unwrap();
}

fn add_crate(root: &Path, name: &str, dependencies: &[&str], offers: bool) {
    let dependencies: String =
        dependencies.iter().map(|name| format!("{name} = {{ path = \"../{name}\" }}\n")).collect();
    let metadata = if offers { "[package.metadata.spinney]\ngrammars = \"sdf\"\n" } else { "" };
    let manifest = format!(
        "[package]\nname = \"{name}\"\nversion = \"1.0.0\"\nedition = \"2021\"\n{metadata}[dependencies]\n{dependencies}"
    );
    write(&root.join(name).join("Cargo.toml"), &manifest);
    write(&root.join(name).join("src/lib.rs"), "");
    if offers {
        write(&root.join(name).join("sdf/lib/Numbers.sdf"), NUMBERS);
    }
}

#[test]
fn a_module_name_implies_its_root_and_local_warnings_show() {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("lib/Numbers.sdf"), NUMBERS);
    write(&folder.path().join("app/deep/Main.sdf"), &MAIN.replace("Main", "app/deep/Main"));
    let warnings = Grammar::new(folder.path().join("app/deep/Main.sdf")).check().unwrap();
    assert_eq!(warnings.iter().map(|warning| warning.kind()).collect::<Vec<_>>(), ["unreachable-sort"]);
}

#[test]
fn a_library_offers_sdf3_modules_to_both_dialects() {
    let folder = tempfile::tempdir().unwrap();
    add_crate(folder.path(), "numbers", &[], true);
    add_crate(folder.path(), "app", &["numbers"], false);
    write(
        &folder.path().join("numbers/sdf/lib/Sum.sdf3"),
        "module lib/Sum imports lib/Numbers context-free syntax S.Sum = <<N>+<N>>",
    );
    for text in ["module Main imports lib/Sum exports", "module Main imports lib/Sum context-free syntax S.X = <x>"] {
        let parser = Grammar::from_text(text).start("S").libraries_of(folder.path().join("app")).parser().unwrap();
        assert_eq!(parser.parse("1+2").unwrap().to_aterm(), r#"Sum("1","2")"#);
    }
}

#[test]
fn a_transitive_dependency_offers_modules_quietly() {
    let folder = tempfile::tempdir().unwrap();
    add_crate(folder.path(), "numbers", &[], true);
    add_crate(folder.path(), "middle", &["numbers"], false);
    add_crate(folder.path(), "app", &["middle"], false);
    let grammar = Grammar::from_text(MAIN).libraries_of(folder.path().join("app/src"));
    assert!(grammar.check().unwrap().is_empty());
    assert_eq!(grammar.parser().unwrap().parse("12").unwrap().to_aterm(), r#""12""#);
    assert!(!folder.path().join("app/Cargo.lock").exists());
}

#[test]
fn two_offers_of_one_module_are_both_named() {
    let folder = tempfile::tempdir().unwrap();
    ["one", "two"].into_iter().for_each(|name| add_crate(folder.path(), name, &[], true));
    add_crate(folder.path(), "app", &["one", "two"], false);
    let error = Grammar::from_text(MAIN).libraries_of(folder.path().join("app")).check().unwrap_err();
    assert_eq!(error.diagnostics()[0].message(), "the module `lib/Numbers` is offered by one 1.0.0 and by two 1.0.0");
}

#[test]
fn a_workspace_member_sees_only_its_own_dependencies() {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("Cargo.toml"), "[workspace]\nmembers = [\"numbers\", \"app\"]\nresolver = \"2\"");
    add_crate(folder.path(), "numbers", &[], true);
    add_crate(folder.path(), "app", &[], false);
    let error = Grammar::from_text(MAIN).libraries_of(folder.path().join("app")).check().unwrap_err();
    assert_eq!(error.diagnostics()[0].kind(), "missing-module");
}

#[test]
fn common_modules_need_no_dependency_and_come_last() {
    let main = "module Main imports common/Naturals exports context-free start-symbols Natural";
    let accepted = |grammar: Grammar| {
        let parser = grammar.parser().unwrap();
        ["1", "local", "library"].into_iter().filter(|text| parser.parse(text).is_ok()).collect::<Vec<_>>()
    };
    let naturals = |word: &str| format!("module common/Naturals exports lexical syntax {word:?} -> Natural");
    assert_eq!(accepted(Grammar::from_text(main)), ["1"]);
    assert!(Grammar::from_text(main.replace("imports", "imports common/Numbers")).check().unwrap().is_empty());

    let folder = tempfile::tempdir().unwrap();
    add_crate(folder.path(), "numbers", &[], true);
    add_crate(folder.path(), "app", &["numbers"], false);
    let grammar = Grammar::from_text(main).libraries_of(folder.path().join("app")).include(folder.path());
    assert_eq!(accepted(grammar.clone()), ["1"]);
    write(&folder.path().join("numbers/sdf/common/Naturals.sdf"), &naturals("library"));
    assert_eq!(accepted(grammar.clone()), ["library"]);
    write(&folder.path().join("common/Naturals.sdf"), &naturals("local"));
    assert_eq!(accepted(grammar), ["local"]);
}

#[test]
fn a_pinned_grammar_that_uses_one_library_can_be_edited_to_use_another() {
    let folder = tempfile::tempdir().unwrap();
    add_crate(folder.path(), "other", &[], true);
    add_crate(folder.path(), "app", &["other"], true);
    write(&folder.path().join("other/sdf/Other.sdf"), r#"module Other exports context-free syntax "o" -> S"#);
    let (_, pinned) = Grammar::from_text(MAIN).libraries_of(folder.path().join("app")).pinned().unwrap();
    assert!(pinned.with_text(MAIN.replace("imports", "imports Other")).parser().unwrap().parse("o").is_ok());
}
