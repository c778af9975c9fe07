//! What a user's crate pays: the processor time of a clean build, binary size, and the time of the build script.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::seconds;
use crate::{Result, inputs};

const ROUNDS: usize = 2;

fn create(name: &str, manifest: &str, build: &str, main: &str) -> Result<PathBuf> {
    let folder = inputs::home().join("target/footprint").join(name);
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(folder.join("src"))?;
    let head = "[package]\nname = \"user\"\nversion = \"0.0.0\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n";
    std::fs::write(folder.join("Cargo.toml"), format!("{head}{manifest}"))?;
    if !build.is_empty() {
        std::fs::write(folder.join("build.rs"), format!("fn main() {{ {build} }}"))?;
    }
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

/// The user and system time of all the processes that have been waited for.
fn processor_seconds() -> f64 {
    let mut usage = std::mem::MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to a `rusage`, for which all zeros is a value.
    let usage = unsafe {
        libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr());
        usage.assume_init()
    };
    [usage.ru_utime, usage.ru_stime].iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6).sum()
}

/// Builds the crates from clean, in turns, and reports the least processor time of each.
fn compare(crates: &[PathBuf]) -> Result {
    let mut least = vec![f64::MAX; crates.len()];
    for _ in 0..ROUNDS {
        for (folder, least) in crates.iter().zip(&mut least) {
            cargo(folder, &["clean"])?;
            let before = processor_seconds();
            cargo(folder, &["build", "--release"])?;
            *least = least.min(processor_seconds() - before);
        }
    }
    for (folder, time) in crates.iter().zip(least) {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let size = folder.join("target/release/user").metadata()?.len() / 1000;
        let tree = Command::new("cargo").args(["tree", "--prefix=none", "--no-dedupe"]).current_dir(folder).output()?;
        let count = String::from_utf8(tree.stdout)?.lines().collect::<BTreeSet<_>>().len() - 1;
        println!(
            "JSON with {name:<18} {count:>2} crates, clean release build {time:>5.1} CPU s, stripped binary {size:>5} KB"
        );
    }
    Ok(())
}

pub fn run() -> Result {
    let path = |relative: &str| inputs::home().join(relative);
    let runtime = format!("[dependencies]\nspinney = {{ path = {:?} }}", path("../runtime"));
    let ours = format!("{runtime}\n[build-dependencies]\nspinney-build = {{ path = {:?} }}", path("../build-support"));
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
        create("spinney-checked-in", &runtime, "", &main("mod json;", "json::parse(&text)"))?,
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
    spinney_build::Grammar::new(path("../grammars/sdf/Json.sdf")).generate()?.write(crates[2].join("src"))?;
    std::fs::copy(path("peers/json.lalrpop"), crates[4].join("src/json.lalrpop"))?;
    compare(&crates)?;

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
