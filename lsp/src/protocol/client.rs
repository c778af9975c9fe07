//! What the editor and the server have agreed on, and positions as the editor counts them.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use spinney::{Columns, LineIndex};

use crate::document::Document;
use crate::service::{Colour, Feature, Service};

const ENCODINGS: [(&str, Columns); 3] =
    [("utf-8", Columns::Bytes), ("utf-16", Columns::Utf16), ("utf-32", Columns::Characters)];

/// The command that applies a fix, for [`Fixes::AsCommands`]. Its argument is the edit.
pub(super) const APPLY_FIX: &str = "spinney.applyFix";

/// How an editor takes quick fixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fixes {
    /// With their edits.
    AsActions,
    /// It sends one back, and is then asked to make the edit.
    AsCommands,
    NotAtAll,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Client {
    pub columns: Columns,
    pub takes_fixes: Fixes,
    pub reads_markdown: bool,
    pub nests_outlines: bool,
    pub shows_remarks: bool,
    pub checks_versions: bool,
    pub moves_files: bool,
    pub prepares_renames: bool,
    pub refreshes_colours: bool,
    pub most_folds: usize,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

/// What the protocol calls a range.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Stretch {
    pub start: Position,
    pub end: Position,
}

impl Client {
    /// What the editor does not state, or states in a way that is not understood, it cannot do.
    pub fn new(greeting: &Value) -> Self {
        let capabilities = &greeting["capabilities"];
        let has = |path: &str| capabilities.pointer(path).is_some_and(|value| value == true);
        let list = |path: &str| capabilities.pointer(path).and_then(Value::as_array).into_iter().flatten();
        let known = |offered: &Value| ENCODINGS.into_iter().find(|(name, _)| offered == name);
        let most_folds = capabilities.pointer("/textDocument/foldingRange/rangeLimit").and_then(Value::as_u64);
        let takes_fixes = if capabilities["textDocument"]["codeAction"]["codeActionLiteralSupport"].is_object() {
            Fixes::AsActions
        } else if has("/workspace/applyEdit") {
            Fixes::AsCommands
        } else {
            Fixes::NotAtAll
        };
        let checks_versions = has("/workspace/workspaceEdit/documentChanges");
        // A move can only be sent among `documentChanges`. Neovim reads those, but says only that it can move files.
        let reads_moves = checks_versions || greeting["clientInfo"]["name"] == "Neovim";
        Self {
            takes_fixes,
            columns: list("/general/positionEncodings").find_map(known).map_or(Columns::Utf16, |(_, columns)| columns),
            reads_markdown: list("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            nests_outlines: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            shows_remarks: has("/textDocument/publishDiagnostics/relatedInformation"),
            checks_versions,
            moves_files: reads_moves
                && list("/workspace/workspaceEdit/resourceOperations").any(|operation| operation == "rename"),
            prepares_renames: has("/textDocument/rename/prepareSupport"),
            refreshes_colours: has("/workspace/semanticTokens/refreshSupport"),
            most_folds: most_folds.and_then(|most| most.try_into().ok()).unwrap_or(usize::MAX),
        }
    }

    /// The answer to `initialize`.
    pub fn greeting(&self, service: &dyn Service) -> Value {
        let has = |feature| service.features().contains(&feature);
        let names = has(Feature::Names);
        let encoding = ENCODINGS.into_iter().find(|&(_, columns)| columns == self.columns).map(|(name, _)| name);
        let mut capabilities = json!({
            "positionEncoding": encoding,
            // 2 is incremental.
            "textDocumentSync": {"openClose": true, "change": 2, "save": true},
            "semanticTokensProvider": {
                "legend": {"tokenTypes": Colour::NAMES, "tokenModifiers": []},
                "full": true,
                "range": true,
            },
            "completionProvider": {"triggerCharacters": service.triggers()},
            "foldingRangeProvider": true,
            "selectionRangeProvider": has(Feature::Selections),
            "documentFormattingProvider": has(Feature::Formatting),
            "documentRangeFormattingProvider": has(Feature::Formatting),
            "codeActionProvider": has(Feature::Fixes) && self.takes_fixes != Fixes::NotAtAll,
            "definitionProvider": names,
            "referencesProvider": names,
            "documentHighlightProvider": names,
            "hoverProvider": has(Feature::Hover),
            "documentSymbolProvider": has(Feature::Outline),
            "renameProvider": if names && self.prepares_renames { json!({"prepareProvider": true}) } else { json!(names) },
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        });
        if has(Feature::Fixes) && self.takes_fixes == Fixes::AsCommands {
            capabilities["executeCommandProvider"] = json!({"commands": [APPLY_FIX]});
        }
        json!({"capabilities": capabilities, "serverInfo": {"name": service.name()}})
    }

    /// An author's offset may lie past the end, or inside a character.
    pub fn position(&self, document: &Document, offset: usize) -> Position {
        let offset = document.margin() + offset.min(document.text().len());
        let offset = (0..=offset).rfind(|&offset| document.whole.is_char_boundary(offset)).unwrap_or_default();
        let (line, character) = document.lines().line_column(offset, self.columns).unwrap_or_default();
        Position { line, character }
    }

    pub fn stretch(&self, document: &Document, span: &Range<usize>) -> Stretch {
        Stretch { start: self.position(document, span.start), end: self.position(document, span.end.max(span.start)) }
    }

    pub fn offset(&self, document: &Document, position: Position) -> usize {
        let offset = self.offset_in(document.lines(), position);
        offset.saturating_sub(document.margin())
    }

    pub fn span(&self, document: &Document, stretch: Stretch) -> Range<usize> {
        self.offset(document, stretch.start)..self.offset(document, stretch.end)
    }

    /// A position past the end of a line, or of the text, is that end.
    pub fn offset_in(&self, lines: &LineIndex, position: Position) -> usize {
        let end = || lines.line(lines.line_count() - 1).map_or(0, |line| line.end);
        lines.offset(position.line, position.character, self.columns).unwrap_or_else(end)
    }
}
