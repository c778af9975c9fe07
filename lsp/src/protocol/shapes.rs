//! A service's answers, as the protocol's JSON.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::client::{APPLY_FIX, Client, Fixes};
use crate::answers::{Completion, Heading, Hover, Kind, Paragraph, typed_start};
use crate::document::{Document, Place};
use crate::service::{Change, Completions, Edit, Fix, Fold, Highlight, Problem};
use crate::uri;

/// Selection ranges nest in JSON, and readers of that have a limit.
const MOST_SELECTIONS: usize = 100;

impl Client {
    pub fn location(&self, Place { document, span }: &Place) -> Value {
        json!({"uri": document.uri, "range": self.stretch(document, span)})
    }

    pub fn diagnostic(&self, source: &str, problem: &Problem) -> Value {
        let mut diagnostic = json!({
            "range": self.stretch(&problem.place.document, &problem.place.span),
            "severity": if problem.is_error { 1 } else { 2 },
            "source": source,
            "message": problem.message,
        });
        if !problem.code.is_empty() {
            diagnostic["code"] = problem.code.as_str().into();
        }
        if self.shows_remarks && !problem.remarks.is_empty() {
            let remarks = problem.remarks.iter();
            diagnostic["relatedInformation"] = remarks
                .map(|remark| json!({"location": self.location(&remark.place), "message": remark.text}))
                .collect();
        }
        diagnostic
    }

    pub fn code_action(&self, diagnostic: Value, fix: &Fix) -> Option<Value> {
        let edit = self.workspace_edit(&Change { edits: fix.edits.clone(), moves: Vec::new() });
        match self.takes_fixes {
            Fixes::AsActions => Some(json!({
                "title": fix.title,
                "kind": "quickfix",
                "isPreferred": fix.is_sure,
                "diagnostics": [diagnostic],
                "edit": edit,
            })),
            Fixes::AsCommands => Some(json!({"title": fix.title, "command": APPLY_FIX, "arguments": [edit]})),
            Fixes::NotAtAll => None,
        }
    }

    pub fn text_edit(&self, Edit { place, text }: &Edit) -> Value {
        json!({"range": self.stretch(&place.document, &place.span), "newText": text})
    }

    pub fn workspace_edit(&self, change: &Change) -> Value {
        let mut files = BTreeMap::<_, Vec<Value>>::new();
        for edit in &change.edits {
            let document = &edit.place.document;
            files.entry((&document.uri, document.version)).or_default().push(self.text_edit(edit));
        }
        if !self.checks_versions && change.moves.is_empty() {
            let changes: Map<_, _> = files.into_iter().map(|((uri, _), edits)| (uri.clone(), edits.into())).collect();
            return json!({"changes": changes});
        }
        let edits = files.into_iter();
        let edits = edits
            .map(|((uri, version), edits)| json!({"textDocument": {"uri": uri, "version": version}, "edits": edits}));
        let moves = change.moves.iter();
        let moves =
            moves.map(|own| json!({"kind": "rename", "oldUri": own.document.uri, "newUri": uri::from_path(&own.to)}));
        json!({"documentChanges": edits.chain(moves).collect::<Value>()})
    }

    pub fn folding_ranges(&self, document: &Document, mut folds: Vec<Fold>) -> Value {
        folds.sort_by_key(|fold| fold.span.start);
        let mut by_line = BTreeMap::new();
        for Fold { span, is_comment } in folds {
            let [start, end] = [span.start, span.end].map(|offset| self.position(document, offset).line);
            if start < end {
                let mut range = json!({"startLine": start, "endLine": end});
                if is_comment {
                    range["kind"] = "comment".into();
                }
                by_line.insert(start, range);
            }
        }
        by_line.into_values().take(self.most_folds).collect()
    }

    /// Without any span, it is the offset itself.
    pub fn selection_range(&self, document: &Document, offset: usize, spans: &[Range<usize>]) -> Value {
        let mut outer = None;
        for span in spans.iter().take(MOST_SELECTIONS).rev() {
            let mut range = json!({"range": self.stretch(document, span)});
            if let Some(parent) = outer {
                range["parent"] = parent;
            }
            outer = Some(range);
        }
        outer.unwrap_or_else(|| json!({"range": self.stretch(document, &(offset..offset))}))
    }

    pub fn completions(&self, document: &Document, Completions { span, items }: &Completions) -> Value {
        let completion = |Completion { kind, text, detail }: &Completion| {
            let typed = typed_start(text, &document.text()[..span.end]);
            let range = self.stretch(document, &(typed.map_or(span.start, |start| start.min(span.start))..span.end));
            let edit = json!({"range": range, "newText": text});
            let mut item = json!({"label": text, "kind": Icons::of(*kind).completion, "textEdit": edit});
            if let Some(detail) = detail {
                item["detail"] = detail.as_str().into();
            }
            item
        };
        items.iter().map(completion).collect()
    }

    pub fn highlight(&self, document: &Document, Highlight { span, is_definition }: &Highlight) -> Value {
        // 2 is a read, and 3 a write.
        json!({"range": self.stretch(document, span), "kind": if *is_definition { 3 } else { 2 }})
    }

    pub fn hover(&self, document: &Document, Hover { span, paragraphs }: &Hover) -> Value {
        let written = |paragraph: &Paragraph| match paragraph {
            Paragraph::Code(text) if self.reads_markdown => fenced(text),
            Paragraph::Code(text) | Paragraph::Markdown(text) => text.clone(),
        };
        let value = paragraphs.iter().map(written).collect::<Vec<_>>().join("\n\n");
        let kind = if self.reads_markdown { "markdown" } else { "plaintext" };
        json!({"contents": {"kind": kind, "value": value}, "range": self.stretch(document, span)})
    }

    pub fn outline(&self, document: &Document, headings: &[Heading], container: &str) -> Vec<Value> {
        let mut symbols = Vec::new();
        for Heading { name, kind, span, name_span, children } in headings {
            // VS Code would refuse the whole outline.
            if name.trim().is_empty() {
                symbols.extend(self.outline(document, children, container));
                continue;
            }
            let kind = Icons::of(*kind).symbol;
            let range = self.stretch(document, span);
            let children = self.outline(document, children, name);
            if self.nests_outlines {
                let own = self.stretch(document, name_span);
                symbols.push(
                    json!({"name": name, "kind": kind, "range": range, "selectionRange": own, "children": children}),
                );
            } else {
                let location = json!({"uri": document.uri, "range": range});
                symbols.push(json!({"name": name, "kind": kind, "location": location, "containerName": container}));
                symbols.extend(children);
            }
        }
        symbols
    }
}

/// The protocol's two numbers for a kind.
struct Icons {
    completion: u8,
    symbol: u8,
}

impl Icons {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::Module => Self { completion: 9, symbol: 2 },
            Kind::Type => Self { completion: 7, symbol: 5 },
            Kind::Constructor => Self { completion: 4, symbol: 9 },
            Kind::Function => Self { completion: 3, symbol: 12 },
            Kind::Variable => Self { completion: 6, symbol: 13 },
            Kind::Constant => Self { completion: 21, symbol: 14 },
            Kind::Field => Self { completion: 5, symbol: 8 },
            Kind::Keyword => Self { completion: 14, symbol: 20 },
        }
    }
}

/// The fence is longer than any run of backticks in the text, so the text stays text.
fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
