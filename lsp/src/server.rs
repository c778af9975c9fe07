//! The server that a language's author ships.

use std::fmt;
use std::io::{Read, Write};
use std::process::ExitCode;
use std::sync::Arc;

use spinney::{Limits, Parser, Printer};

use crate::answers::{Completion, Heading, Hover};
use crate::extension::{Diagnostic, ExtendedService, Hooks, Mention, Source};
use crate::language::Language;
use crate::protocol;

/// A server for the Language Server Protocol, over a parser that reads text.
///
/// The functions that you give it run on several threads at once, and only for a document that has a tree. A panic in
/// one costs that answer. Editors are told of a feature only if you have given its function.
///
/// ```
/// use spinney_grammars::calc;
///
/// let body = r#"{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}"#;
/// let input = format!("Content-Length: {}\r\n\r\n{body}", body.len());
/// let mut output = Vec::new();
/// spinney_lsp::Server::new(calc::parser()).serve(std::io::Cursor::new(input), &mut output);
/// assert!(String::from_utf8_lossy(&output).contains("foldingRangeProvider"));
/// ```
#[derive(Clone)]
#[must_use = "a server does nothing until it is run"]
pub struct Server {
    language: Language,
    name: String,
    hooks: Hooks,
}

impl Server {
    /// A server with all that needs only the parser.
    pub fn new<S>(parser: Parser<S>) -> Self {
        Self { language: Language::new(parser.untyped()), name: "spinney".to_owned(), hooks: Hooks::default() }
    }

    /// Formats with this printer.
    pub fn printer(mut self, printer: Printer) -> Self {
        self.language = self.language.with_printer(printer);
        self
    }

    /// Sets the name that editors show for the server and its diagnostics. The default is `spinney`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Sets the bounds on each parse, in place of the parser's own. The default is five seconds and 1 GiB.
    ///
    /// A flag for cancelling is not used: the server stops a parse when the editor no longer needs it.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.language = self.language.with_limits(limits);
        self
    }

    /// Shows your errors and warnings beside the syntax errors, with their quick fixes.
    ///
    /// It is called for each open document after any has changed. What it says of a token that recovery made up is not
    /// shown.
    pub fn diagnostics(mut self, diagnose: impl Fn(&Source) -> Vec<Diagnostic> + Send + Sync + 'static) -> Self {
        self.hooks.diagnostics = Some(Arc::new(diagnose));
        self
    }

    /// Says what to show for a byte offset.
    pub fn hover(mut self, describe: impl Fn(&Source, usize) -> Option<Hover> + Send + Sync + 'static) -> Self {
        self.hooks.hover = Some(Arc::new(describe));
        self
    }

    /// Offers your words for a byte offset, beside the keywords that fit there. It is not called in a comment.
    pub fn completion(mut self, offer: impl Fn(&Source, usize) -> Vec<Completion> + Send + Sync + 'static) -> Self {
        self.hooks.completion = Some(Arc::new(offer));
        self
    }

    /// Has editors ask for completions after these characters too, such as `.`, and not only in words.
    pub fn completion_after(mut self, characters: impl IntoIterator<Item = char>) -> Self {
        self.hooks.triggers = characters.into_iter().collect();
        self
    }

    /// Gives the outline of a document.
    pub fn outline(mut self, list: impl Fn(&Source) -> Vec<Heading> + Send + Sync + 'static) -> Self {
        self.hooks.outline = Some(Arc::new(list));
        self
    }

    /// Lists the names in a document. Of those the server makes definitions, references, highlights and renaming.
    ///
    /// A [shared](Mention::shared) name is also looked for in files that are not open: those of the workspace with the
    /// extension of an open one, and those that you have [read](Source::read).
    ///
    /// A rename is first tried on copies. It is refused if it changes a tree, makes a name mean something else, or
    /// causes one of your errors; and if a file that has the name has a syntax error.
    pub fn names(mut self, list: impl Fn(&Source) -> Vec<Mention> + Send + Sync + 'static) -> Self {
        self.hooks.names = Some(Arc::new(list));
        self
    }

    /// Serves standard input and output, until the editor ends it. The status is a success if it did so in order.
    ///
    /// Print with `eprintln!`, which editors keep as a log. On Unix, `println!` goes there too while it runs.
    pub fn run(self) -> ExitCode {
        protocol::serve_standard_streams(self.into_service())
    }

    /// The same over other streams, such as the two sides of a socket.
    pub fn serve(self, input: impl Read + Send + 'static, mut output: impl Write) -> ExitCode {
        protocol::serve(Arc::new(self.into_service()), Box::new(input), &mut output)
    }

    fn into_service(self) -> ExtendedService {
        ExtendedService::new(self.name, self.language, self.hooks)
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("language", &self.language).field("name", &self.name).finish_non_exhaustive()
    }
}

// A server has always been safe to unwind with, and it catches the panics of the functions that it is given.
impl std::panic::UnwindSafe for Hooks {}
impl std::panic::RefUnwindSafe for Hooks {}
