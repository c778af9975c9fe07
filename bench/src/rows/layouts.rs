//! How much the formatter leaves of code that the language's own formatter has laid out.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use similar::{ChangeTag, TextDiff};
use spinney::{Parser, Printer};
use spinney_grammars::{go, lua, python};

use crate::Result;
use crate::inputs::{self, Absent};

const DJANGO: &str = "5.2.20";

/// What squeezing may take from a language, besides runs of spaces.
#[derive(Clone, Copy)]
struct Freedom {
    /// Whether the lines in brackets can be joined.
    joins: bool,
    /// Whether a line outside brackets can lose its indentation.
    unindents: bool,
}

pub fn kept() -> Result {
    let mut files = Vec::new();
    let library = inputs::go_folder()?;
    for path in inputs::go()?.into_iter().filter(|path| path.starts_with(&library)) {
        files.extend(laid_out(&mut Command::new("gofmt"), &inputs::read(&path)?)?);
    }
    compare("Go, gofmt", &files, &go::parser(), &go::printer(), Freedom { joins: false, unindents: true })?;

    let printer = python::printer().with_width(88);
    compare("Django, Black", &django()?, &python::parser(), &printer, Freedom { joins: true, unindents: false })?;

    // StyLua writes one file that is no longer Lua.
    let mut files = Vec::new();
    for (_, text) in inputs::lua()?.0 {
        let text = laid_out(Command::new("stylua").args(["--syntax", "Lua54", "-"]), &text)?;
        files.extend(text.filter(|text| lua::parse(text).is_ok()));
    }
    compare("Lua, StyLua", &files, &lua::parser(), &lua::printer(), Freedom { joins: true, unindents: true })
}

/// None if the formatter refuses the text.
fn laid_out(formatter: &mut Command, text: &str) -> Result<Option<String>> {
    match inputs::ask(formatter.stderr(Stdio::null()), text.as_bytes()) {
        Ok(bytes) => Ok(Some(String::from_utf8(bytes)?)),
        Err(error) if error.is::<Absent>() => Err(error),
        Err(_) => Ok(None),
    }
}

/// Its files that are not empty, after Black.
fn django() -> Result<Vec<String>> {
    let folder = inputs::home().join("target/inputs/django");
    let wheel = folder.join(format!("django-{DJANGO}-py3-none-any.whl"));
    if !wheel.exists() {
        let download = ["-m", "pip", "download", "--quiet", "--no-deps", &format!("django=={DJANGO}"), "--dest"];
        run(Command::new("python3").args(download).arg(&folder), "Django from PyPI")?;
    }
    let mut archive = zip::ZipArchive::new(std::fs::File::open(wheel)?)?;
    let paths: Vec<PathBuf> = archive.file_names().filter(|name| name.ends_with(".py")).map(PathBuf::from).collect();
    archive.extract(&folder)?;
    run(Command::new("black").arg("--quiet").args(&paths).current_dir(&folder), "black")?;
    let texts = paths.iter().map(|path| inputs::read(&folder.join(path)));
    Ok(texts.collect::<Result<Vec<_>>>()?.into_iter().filter(|text| !text.is_empty()).collect())
}

fn run(command: &mut Command, needed: &str) -> Result {
    let has_run = command.stdout(Stdio::null()).status().is_ok_and(|status| status.success());
    if has_run { Ok(()) } else { Err(Absent(format!("this row needs {needed}")).into()) }
}

fn compare<S>(name: &str, files: &[String], parser: &Parser<S>, printer: &Printer, freedom: Freedom) -> Result {
    let lines: usize = files.iter().map(|text| text.lines().count()).sum();
    println!("{name}: {} files, {lines} lines", files.len());
    let squeezed = files.iter().map(|text| squeeze(parser, text, freedom)).collect::<Result<Vec<_>>>()?;
    for (how, inputs) in [("as laid out", files), ("squeezed", &squeezed)] {
        let (mut kept, mut whole, mut settled) = (0, 0, 0);
        for (wanted, input) in files.iter().zip(inputs) {
            let result = printer.format(input)?;
            kept += shared_lines(wanted, &result);
            whole += usize::from(result == *wanted);
            settled += usize::from(printer.format(&result)? == result);
        }
        let share = 100.0 * kept as f64 / lines as f64;
        println!("  {how}: {share:.2}% of the lines; {whole} whole files; {settled} are settled");
    }
    Ok(())
}

/// The lines of a text that a diff with another leaves alone.
fn shared_lines(wanted: &str, other: &str) -> usize {
    if wanted == other {
        return wanted.lines().count();
    }
    let diff = TextDiff::from_lines(wanted, other);
    diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Equal).count()
}

/// A token, a comment, or all the white space between two of those.
struct Part<'text> {
    text: &'text str,
    /// The part that opens the innermost brackets around it.
    opener: Option<usize>,
    /// Of an opener: whether its brackets hold a comment.
    has_comment: bool,
}

/// Makes each run of spaces one, removes the indentation that has no meaning, and joins the lines in brackets that
/// hold no comment.
fn squeeze<S>(parser: &Parser<S>, text: &str, freedom: Freedom) -> Result<String> {
    let tree = parser.parse(text)?;
    let (mut parts, mut open, mut end) = (Vec::<Part<'_>>::new(), Vec::<usize>::new(), 0);
    let is_solid = |piece: &spinney::Piece<'_>| !piece.text().trim().is_empty();
    for piece in tree.pieces_with_comments().filter(is_solid) {
        let span = piece.span();
        parts.push(Part { text: &text[end..span.start], opener: open.last().copied(), has_comment: false });
        match piece.text() {
            _ if piece.is_comment() => open.iter().for_each(|&opener| parts[opener].has_comment = true),
            "(" | "[" | "{" => open.push(parts.len()),
            ")" | "]" | "}" => drop(open.pop()),
            _ => {}
        }
        end = span.end;
        parts.push(Part { text: &text[span], opener: None, has_comment: false });
    }
    let squeezed = parts.iter().map(|part| match (part.text.matches('\n').count(), part.opener) {
        _ if part.text.is_empty() || !part.text.trim().is_empty() => part.text.to_owned(),
        (0, _) => " ".to_owned(),
        (_, Some(opener)) if freedom.joins && !parts[opener].has_comment => " ".to_owned(),
        (_, None) if !freedom.unindents => part.text.to_owned(),
        (line_ends, _) => "\n".repeat(line_ends),
    });
    Ok(squeezed.chain([text[end..].to_owned()]).collect())
}
