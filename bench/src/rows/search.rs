//! Searches and rewrites by the command, as whole processes: against ast-grep for speed, and against the languages' own
//! tools for their results.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;
use crate::inputs::{self, Absent, home};
use crate::measure::{median, medians};

/// A library, and the patterns that are looked for in it: two with a common name, and two with none.
struct Library {
    ours: &'static str,
    theirs: &'static str,
    folder: PathBuf,
    left_out: &'static str,
    patterns: [&'static str; 4],
}

pub fn speed() -> Result {
    let spinney = inputs::command()?;
    Command::new("ast-grep").arg("--version").status().map_err(|_| Absent("this row needs ast-grep".to_owned()))?;
    let go = Library {
        ours: "Go",
        theirs: "go",
        folder: inputs::go_folder()?,
        left_out: "!testdata",
        patterns: ["fmt.Errorf($A, err)", "len($A)", "$A + $B * $C", "$A[$B] = $C"],
    };
    let python = Library {
        ours: "Python314",
        theirs: "python",
        folder: python_folder()?,
        left_out: "!site-packages",
        patterns: ["isinstance($A, $B)", "len($A)", "$A + $B * $C", "$F($A, $A)"],
    };
    for Library { ours, theirs, folder, left_out, patterns } in [go, python] {
        for pattern in patterns {
            let mut own = on_one_core(&spinney, &folder);
            own.args(["search", ours, pattern, "--format", "json", "--glob", left_out, "--no-ignore", "."]);
            let mut peer = on_one_core(Path::new("ast-grep"), &folder);
            peer.args(["run", "-j1", "-l", theirs, "-p", pattern, "--json=stream", "--globs", left_out, "."]);
            let (mut found, mut found_by_peer) = (0, 0);
            let times = medians(
                3,
                &mut [
                    ("spinney", &mut || found = lines_of(&mut own)),
                    ("ast-grep", &mut || found_by_peer = lines_of(&mut peer)),
                ],
            );
            println!(
                "{ours:<9} {pattern:<20} {found:>5} in {:.2} s; ast-grep {found_by_peer:>5} in {:.2} s: {:.1} times as fast",
                times[0],
                times[1],
                times[1] / times[0]
            );
        }
    }
    Ok(())
}

/// A new process on one of our samples.
pub fn small() -> Result {
    let spinney = inputs::command()?;
    for (language, pattern, sample) in [
        ("Go", "fmt.Println($$$)", "go.txt"),
        ("Python314", "print($$$)", "python314.txt"),
        ("Lua", "print($$$)", "lua.txt"),
        ("BibTeX", "year = $Y", "sample.bib"),
    ] {
        let mut command = on_one_core(&spinney, &home().join("../grammars/samples"));
        command.args(["search", language, pattern, sample]);
        println!("{language:<9} {:.1} ms", 1e3 * median(21, || lines_of(&mut command)));
    }
    Ok(())
}

pub fn against_python() -> Result {
    run(Command::new("python3.14").arg(home().join("peers/python_search.py")).arg(inputs::command()?))
}

pub fn against_gofmt() -> Result {
    let program = home().join("peers/go_search/main.go");
    run(Command::new("go").arg("run").arg(program).arg(inputs::command()?).arg(inputs::go_folder()?))
}

fn run(command: &mut Command) -> Result {
    print!("{}", String::from_utf8_lossy(&inputs::ask(command, &[])?));
    Ok(())
}

fn python_folder() -> Result<PathBuf> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    Ok(String::from_utf8(inputs::ask(Command::new("python3.14").args(["-c", script]), &[])?)?.trim_end().into())
}

fn on_one_core(program: &Path, folder: &Path) -> Command {
    let mut command = Command::new("taskset");
    command.args(["--cpu-list", "0"]).arg(program).current_dir(folder).stdin(Stdio::null());
    command
}

fn lines_of(command: &mut Command) -> usize {
    command.output().map_or(0, |output| output.stdout.iter().filter(|&&byte| byte == b'\n').count())
}
