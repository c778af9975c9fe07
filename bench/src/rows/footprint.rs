//! What a user's crate pays: clean build time, binary size, and the time of the build script.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::seconds;
use crate::{Result, inputs};

fn create(name: &str, manifest: &str, build: &str, main: &str) -> Result<PathBuf> {
    let folder = inputs::home().join("target/footprint").join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(folder.join("src"))?;
    let head = "[package]\nname = \"user\"\nversion = \"0.0.0\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n";
    std::fs::write(folder.join("Cargo.toml"), format!("{head}{manifest}"))?;
    std::fs::write(folder.join("build.rs"), format!("fn main() {{ {build} }}"))?;
    std::fs::write(folder.join("src/main.rs"), main)?;
    cargo(&folder, &["fetch"])?;
    Ok(folder)
}

fn cargo(folder: &Path, arguments: &[&str]) -> Result<f64> {
    timed(Command::new("cargo").args(arguments).current_dir(folder).env_remove("CARGO_TARGET_DIR"))
}

fn timed(command: &mut Command) -> Result<f64> {
    let mut output = None;
    let time = seconds(|| output = Some(command.output()));
    let output = output.transpose()?.filter(|output| !output.status.success());
    output.map_or(Ok(time), |output| Err(String::from_utf8_lossy(&output.stderr).into()))
}

pub fn run() -> Result {
    let path = |relative: &str| inputs::home().join(relative);
    let ours = format!(
        "[dependencies]\nspinney = {{ path = {:?} }}\n[build-dependencies]\nspinney-build = {{ path = {:?} }}",
        path("../runtime"),
        path("../build-support")
    );
    let main = |items: &str, parse: &str| {
        format!(
            "{items}\nfn main() {{ let text = std::env::args().collect::<String>(); println!(\"{{}}\", {parse}.is_ok()); }}"
        )
    };
    let build =
        |grammar: PathBuf| format!("spinney_build::Grammar::new({grammar:?}).name(\"grammar\").build().unwrap();");
    let our_main = main("spinney::include_grammar!(grammar);", "grammar::parse(&text)");
    let pest = format!("#[derive(pest_derive::Parser)] #[grammar = {:?}] struct P;", path("peers/json.pest"));
    let lalrpop =
        format!("#[path = {:?}] mod json_value; lalrpop_util::lalrpop_mod!(json);", path("src/json_value.rs"));
    let lalrpop_manifest = "[dependencies]\nlalrpop-util = { version = \"0.23\", features = [\"lexer\", \"unicode\"] }\n[build-dependencies]\nlalrpop = \"0.23\"";
    let crates = [
        create("no-parser", "", "", &main("", "text.parse::<u8>()"))?,
        create("spinney", &ours, &build(path("../grammars/sdf/Json.sdf")), &our_main)?,
        create(
            "pest",
            "[dependencies]\npest = \"2.8\"\npest_derive = \"2.8\"",
            "",
            &main(&pest, "<P as pest::Parser<Rule>>::parse(Rule::document, &text)"),
        )?,
        create(
            "lalrpop",
            lalrpop_manifest,
            "lalrpop::process_src().unwrap();",
            &main(&lalrpop, "json::ValueParser::new().parse(&text)"),
        )?,
    ];
    std::fs::copy(path("peers/json.lalrpop"), crates[3].join("src/json.lalrpop"))?;
    for folder in &crates {
        let (time, name) =
            (cargo(folder, &["build", "--release"])?, folder.file_name().unwrap_or_default().to_string_lossy());
        println!(
            "JSON with {name:<10} clean release build {time:>5.1} s, stripped binary {:>5} KB",
            folder.join("target/release/user").metadata()?.len() / 1000
        );
    }

    let folder = create("java", &ours, &build(inputs::shared("java-front/Java-15.sdf")?), &our_main)?;
    cargo(&folder, &["build"])?;
    let builds = std::fs::read_dir(folder.join("target/debug/build"))?
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("user-"));
    let script = builds
        .map(|entry| entry.path().join("build-script-build"))
        .find(|script| script.exists())
        .ok_or("no build script")?;
    let time = timed(Command::new(&script).env("OUT_DIR", folder.join("out")))?;
    println!(
        "Java in an unoptimised build script: {time:.2} s; `cargo build` with nothing changed: {:.2} s",
        cargo(&folder, &["build"])?
    );
    cargo(&folder, &["clean", "-p", "user"])?;
    let whole = cargo(&folder, &["build"])?;
    println!("the whole user crate in a debug build, with script and typed tree: {whole:.2} s");
    Ok(())
}
