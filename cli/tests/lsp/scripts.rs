//! What the servers take from a crate's build script.

use serde_json::json;

use crate::client::Editor;

const MANIFEST: (&str, &str) = ("app/Cargo.toml", "[package]\nname = \"app\"\nversion = \"0.1.0\"");
/// It has no start symbol, and its import is in no folder near it.
const MAIN: (&str, &str) = ("app/sdf/Main.sdf3", "module Main imports Items context-free syntax List.List = Item+");
const ITEMS: (&str, &str) = ("vendor/Items.sdf3", "module Items context-free syntax Item.A = <a> Spare.B = <b>");
const PLAIN: &str = r#"fn main() {
    spinney_build::Grammar::new("sdf/Main.sdf3").include("../vendor").start("List").build().unwrap();
}"#;

fn editor(arguments: &[&str], script: &str) -> Editor {
    Editor::of_command(arguments, &[MANIFEST, MAIN, ITEMS, ("app/build.rs", script)])
}

#[test]
fn a_grammar_is_checked_as_its_script_builds_it() {
    let mut editor = editor(&[], PLAIN);
    editor.open(ITEMS.0);
    let shown = editor.expect(ITEMS.0, &["unreachable-sort Spare.B = <b>"]);
    assert!(shown[0]["message"].as_str().unwrap().ends_with("checked as part of Main.sdf3"));
    editor.open(MAIN.0);
    editor.expect(MAIN.0, &[]);
    let definitions = editor.ask_at("definition", MAIN.0, "^Item+", json!({})).unwrap();
    assert_eq!(editor.places(&definitions), ["vendor/Items.sdf3:1 Item"]);

    editor.save("app/build.rs", &PLAIN.replace(".build()", ".allow(\"unreachable-sort\").build()"));
    editor.expect(ITEMS.0, &[]);
}

#[test]
fn a_script_is_followed_through_variables_loops_and_functions() {
    let scripts = [
        PLAIN,
        r#"const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../vendor");
        fn main() -> Result<(), Error> {
            let mut grammar = Grammar::new(Path::new("sdf").join("Main.sdf3")).ast();
            for folder in [LIBRARY] { grammar = grammar.include(folder); }
            if let Err(error) = grammar.start("List").engine(Engine::Glr).build() { panic!("{error}") }
            Ok(())
        }"#,
        r#"fn main() {
            for (name, start) in &[("Other", "Spare"), ("Main", "List")] { with_library(name).start(start).build()?; }
            main();
        }
        fn with_library(name: &str) -> Grammar {
            let root = PathBuf::from(std::env::var("CARGO_MANIFEST_DIR").unwrap());
            Grammar::new(format!("{}/{name}.sdf3", "sdf")).include(root.join("../vendor"))
        }"#,
    ];
    for script in scripts {
        let mut editor = editor(&[MAIN.0], script);
        editor.set("text", "aab");
        editor.expect("text", &["syntax b"]);
    }
}

#[test]
fn a_flag_overrides_the_script() {
    let mut editor = editor(&[MAIN.0, "--start", "Spare"], PLAIN);
    editor.set("text", "b");
    editor.expect("text", &[]);
    editor.set("text", "a");
    editor.expect("text", &["syntax a"]);
}

#[test]
fn what_cannot_be_worked_out_is_said() {
    let mut editor = editor(&[], &PLAIN.replace(r#""../vendor""#, "helper::folder()"));
    editor.open(MAIN.0);
    let shown = editor.expect(MAIN.0, &["missing-module Items"]);
    assert!(shown[0]["message"].as_str().unwrap().contains("build.rs computes an argument of `include`"));
}
