//! Real inputs from Debian's packages, kept in `bench/target/inputs`, and generated ones.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use spinney_build::Grammar;

use crate::Result;

/// Something that a row needs is not on this machine.
#[derive(Debug)]
pub struct Absent(pub String);

impl std::fmt::Display for Absent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Absent {}

pub fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A third-party grammar, from the conformance suites beside the checkout.
pub fn shared(path: &str) -> Result<PathBuf> {
    let path = home().join("../../shared/conformance/grammars").join(path);
    if path.exists() { Ok(path) } else { Err(Absent("this row needs the grammars in ../shared".to_owned()).into()) }
}

/// Those inputs of a conformance suite that have one tree.
pub fn sentences_of_suite(path: &str, parser: &spinney::Parser) -> Result<Vec<String>> {
    let suite = std::fs::read_to_string(shared(&format!("../{path}"))?)?;
    let cases = suite.lines().map(serde_json::from_str).collect::<serde_json::Result<Vec<serde_json::Value>>>()?;
    let inputs = cases.iter().filter_map(|case| case["input"].as_str());
    Ok(inputs.filter(|input| parser.parse(input).is_ok()).map(str::to_owned).collect())
}

pub fn java_grammar() -> Result<Grammar> {
    Ok(Grammar::new(shared("java-front/Java-15.sdf")?).start("CompilationUnit"))
}

/// The files of a package whose names pass a test, sorted.
fn package(name: &str, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<PathBuf>> {
    let folder = home().join("target/inputs").join(name);
    if !folder.join("files").exists() {
        std::fs::create_dir_all(&folder)?;
        let script = r#"apt-get download "$0" && dpkg-deb -x ./*.deb partial && rm ./*.deb && mv partial files"#;
        let status =
            Command::new("sh").args(["-c", script, name]).current_dir(&folder).stdout(Stdio::null()).status()?;
        if !status.success() {
            return Err(Absent(format!("Debian's package {name} could not be fetched; try `apt-get update`")).into());
        }
    }
    let (mut pending, mut found) = (vec![folder.join("files")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_symlink() {
        } else if path.is_dir() {
            pending.extend(std::fs::read_dir(path)?.flatten().map(|entry| entry.path()));
        } else if wanted(&path.file_name().unwrap_or_default().to_string_lossy()) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

pub fn read(path: &Path) -> Result<String> {
    Ok(spinney::decode(&std::fs::read(path)?, None)?.into_text().into_owned())
}

fn only(name: &str, file: &str) -> Result<PathBuf> {
    Ok(package(name, &|other| other == file)?.pop().ok_or(format!("{name} has no {file}"))?)
}

pub fn tugboat() -> Result<String> {
    read(&only("texlive-bibtex-extra", "tugboat.bib")?)
}

pub fn bibliographies() -> Result<Vec<PathBuf>> {
    let is_bib = |name: &str| name.ends_with(".bib");
    Ok([package("texlive-base", &is_bib)?, package("texlive-bibtex-extra", &is_bib)?].concat())
}

/// The Lua files of three packages that the reference compiler accepts, and how many there are in all.
pub fn lua() -> Result<(Vec<(PathBuf, String)>, usize)> {
    let mut paths = Vec::new();
    for name in ["nmap-common", "lua-penlight", "luarocks"] {
        paths.extend(package(name, &|file| file.ends_with(".lua"))?);
    }
    let (mut accepted, total) = (Vec::new(), paths.len());
    for path in paths {
        let status = Command::new("luac5.4").arg("-p").arg(&path).stderr(Stdio::null()).status();
        if status.map_err(|_| Absent("this row needs luac5.4, from Debian's lua5.4".to_owned()))?.success() {
            accepted.push((path.clone(), read(&path)?));
        }
    }
    Ok((accepted, total))
}

/// The files of Go 1.19 outside `testdata`.
pub fn go() -> Result<Vec<PathBuf>> {
    let mut paths = package("golang-1.19-src", &|name| name.ends_with(".go"))?;
    paths.retain(|path| path.iter().all(|folder| folder != "testdata"));
    Ok(paths)
}

/// The texts of its library and compiler.
pub fn go_library() -> Result<Vec<String>> {
    let folder = go_folder()?;
    go()?.iter().filter(|path| path.starts_with(&folder)).map(|path| read(path)).collect()
}

pub fn python_projects() -> Result<Vec<String>> {
    let is_python = |name: &str| name.ends_with(".py");
    let paths = [package("python3-django", &is_python)?, package("python3-sympy", &is_python)?].concat();
    paths.iter().map(|path| read(path)).collect()
}

/// The folder of Go 1.19's library and compiler.
pub fn go_folder() -> Result<PathBuf> {
    go().map(|_| home().join("target/inputs/golang-1.19-src/files/usr/share/go-1.19/src"))
}

/// The `spinney` command, built for release.
pub fn command() -> Result<PathBuf> {
    let root = home().join("..");
    let build = ["build", "--quiet", "--release", "--target-dir", "target", "--package", "spinney-cli"];
    if !Command::new("cargo").args(build).current_dir(&root).status()?.success() {
        return Err("the command does not build".into());
    }
    Ok(root.join("target/release/spinney"))
}

/// What a language's own tool prints for an input.
pub fn ask(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let name = command.get_program().display().to_string();
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|_| Absent(format!("this row needs {name}")))?;
    let mut pipe = child.stdin.take().ok_or("no pipe")?;
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output()
    })?;
    if output.status.success() { Ok(output.stdout) } else { Err(format!("{name} failed").into()) }
}

pub fn languages() -> Result<String> {
    read(&only("iso-codes", "iso_639-3.json")?)
}

/// The texts in a folder of samples beside the checkout.
pub fn samples(folder: &str) -> Result<Vec<String>> {
    let entries = std::fs::read_dir(shared(&format!("../../samples/{folder}"))?)?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.iter().map(|path| read(path)).collect()
}

/// Documentation, data and stylesheets, but for those whose `DOCTYPE` has declarations, which ANTLR's grammar lacks.
pub fn xml() -> Result<Vec<String>> {
    let is_xml = |name: &str| name.ends_with(".xml") || name.ends_with(".xsl");
    let paths = [package("docbook-xsl", &is_xml)?, package("xkb-data", &is_xml)?].concat();
    let texts = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    Ok(texts.into_iter().filter(|text| !text.contains("<!ENTITY") && !text.contains("<!ELEMENT")).collect())
}

/// A document without its XML declaration, unless it has a `DOCTYPE`.
pub fn xml_root(document: &str) -> Option<&str> {
    Some(document.strip_prefix("<?xml ")?.split_once("?>")?.1).filter(|root| !root.contains("<!DOCTYPE"))
}

/// Those files of `javax/swing` that are Java 5, and how many there are in all.
pub fn swing() -> Result<(Vec<String>, usize)> {
    let parser = java_grammar()?.parser()?;
    let mut archive = zip::ZipArchive::new(std::fs::File::open(only("openjdk-17-source", "src.zip")?)?)?;
    let mut names: Vec<String> = archive
        .file_names()
        .filter(|name| name.contains("/javax/swing/") && name.ends_with(".java"))
        .map(str::to_owned)
        .collect();
    names.sort();
    let mut files = Vec::new();
    for name in &names {
        let mut text = String::new();
        archive.by_name(name)?.read_to_string(&mut text)?;
        if parser.parse_first(&text).is_ok() {
            files.push(text);
        }
    }
    Ok((files, names.len()))
}

/// Rows of coordinates and counts, as a map or a sensor log has them.
pub fn numbers() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |_| format!("[{:.6},{:.6},{}]", rng.f64() * 360.0 - 180.0, rng.f64() * 180.0 - 90.0, rng.u32(..10_000));
    format!("[{}]", (0..60_000).map(row).collect::<Vec<_>>().join(",\n"))
}

/// Copies of a unit of code, each with its own names.
pub fn repeated(unit: &str, copies: usize) -> String {
    (0..copies).map(|index| unit.replace('N', &index.to_string())).collect()
}
