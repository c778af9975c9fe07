//! The server that a language's author ships.

use std::io::{Read, Write};
use std::process::ExitCode;
use std::sync::Arc;

use spinney::{Limits, Parser, Printer};

use crate::language::{Language, LanguageService};
use crate::protocol;

/// A server for the Language Server Protocol, over a parser that reads text.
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
#[derive(Clone, Debug)]
#[must_use = "a server does nothing until it is run"]
pub struct Server {
    language: Language,
    name: String,
}

impl Server {
    /// A server that does all but format.
    pub fn new<S>(parser: Parser<S>) -> Self {
        Self { language: Language::new(parser.untyped()), name: "spinney".to_owned() }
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

    /// Serves standard input and output, until the editor ends it. The status is a success if it did so in order.
    pub fn run(self) -> ExitCode {
        self.serve(std::io::stdin(), std::io::stdout().lock())
    }

    /// The same over other streams, such as the two sides of a socket.
    pub fn serve(self, input: impl Read + Send + 'static, mut output: impl Write) -> ExitCode {
        let service = LanguageService::new(self.name, self.language);
        protocol::serve(Arc::new(service), Box::new(input), &mut output)
    }
}
