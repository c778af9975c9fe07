//! Exit statuses, messages, colour and progress.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use spinney_build::Diagnostic;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Refused = 1,
    Failed = 2,
}

pub enum Failure {
    Grammar(spinney_build::Error),
    Message(String),
    /// Whoever reads the output has had enough.
    ClosedPipe,
}

pub type Outcome = Result<Status, Failure>;

impl Failure {
    pub fn about(subject: impl Display, error: impl Display) -> Self {
        Self::Message(format!("{subject}: {error}"))
    }
}

impl From<spinney_build::Error> for Failure {
    fn from(error: spinney_build::Error) -> Self {
        Self::Grammar(error)
    }
}

impl From<spinney_compiler::Refusal> for Failure {
    fn from(refusal: spinney_compiler::Refusal) -> Self {
        Self::Grammar(refusal.into())
    }
}

impl From<spinney_workbench::Error> for Failure {
    fn from(error: spinney_workbench::Error) -> Self {
        match error {
            spinney_workbench::Error::Grammar(error) => Self::Grammar(error),
            other => Self::Message(other.to_string()),
        }
    }
}

/// For errors in writing the output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::about("cannot write the output", error)
        }
    }
}

pub fn conclude(outcome: Outcome) -> ExitCode {
    let status = outcome.unwrap_or_else(|failure| {
        match failure {
            Failure::ClosedPipe => return Status::Success,
            Failure::Grammar(error) => show(error.diagnostics()),
            Failure::Message(message) => say(error(message)),
        }
        Status::Failed
    });
    ExitCode::from(status as u8)
}

fn is_interactive(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub fn has_color(stream: &impl IsTerminal) -> bool {
    is_interactive(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// `color` is the number of an ANSI colour.
fn tagged(tag: &str, color: u8, message: impl Display) -> String {
    if has_color(&io::stderr()) {
        format!("\x1b[1;3{color}m{tag}\x1b[0m: {message}")
    } else {
        format!("{tag}: {message}")
    }
}

pub fn error(message: impl Display) -> String {
    tagged("error", 1, message)
}

pub fn warning(message: impl Display) -> String {
    tagged("warning", 3, message)
}

/// A line of a user's text, with nothing that could control a terminal.
pub fn printable(text: &str) -> String {
    text.replace(|own: char| own.is_control() && own != '\t', "\u{fffd}")
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub fn show(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        say(format_args!("{}\n", if has_color(&io::stderr()) { diagnostic.colored() } else { diagnostic.to_string() }));
    }
}

/// Does `work`, with a bar on standard error once it has taken a while. Without a length, the bar is a spinner.
pub fn with_progress<T>(message: &'static str, length: Option<u64>, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden()).with_message(message);
    if !is_interactive(&io::stderr()) {
        return work(&bar);
    }
    let template =
        if length.is_some() { "{msg} [{bar:30}] {pos}/{len} {elapsed}" } else { "{spinner} {msg} {elapsed}" };
    bar.set_style(
        ProgressStyle::with_template(template)
            .map_or_else(|_| ProgressStyle::default_bar(), |style| style.progress_chars("=> ")),
    );
    let (done, waiting) = std::sync::mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        let bar = &bar;
        scope.spawn(move || {
            if waiting.recv_timeout(Duration::from_millis(400)) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            }
        });
        let result = work(bar);
        drop(done);
        result
    });
    bar.finish_and_clear();
    result
}
