//! Answers the requests about one document. This runs on a worker.

use std::sync::Arc;

use lsp_server::ErrorCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::client::{Client, Position, Stretch};
use super::{Reply, parameters, refusal, tokens};
use crate::document::{Document, Place};
use crate::preferences::Preferences;
use crate::service::{Answer, Edit, Feature, Layout, Query, Service};
use crate::uri;

/// A request's parameters go in, and its result comes out.
pub(super) type Handler = fn(&Asked<'_>, Value) -> Reply;

pub(super) struct Asked<'a> {
    pub service: &'a dyn Service,
    pub client: Client,
    pub query: &'a Query,
}

#[derive(Deserialize)]
struct AtPosition {
    position: Position,
}

#[derive(Deserialize)]
struct AtPositions {
    positions: Vec<Position>,
}

#[derive(Deserialize)]
struct InWindow {
    range: Option<Stretch>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Renaming {
    position: Position,
    new_name: String,
}

/// None if the service does not have the method.
pub(super) fn handler(service: &dyn Service, method: &str) -> Option<Handler> {
    let has = |feature| service.features().contains(&feature);
    Some(match method.strip_prefix("textDocument/")? {
        "semanticTokens/full" | "semanticTokens/range" => semantic_tokens,
        "foldingRange" => folding_ranges,
        "completion" => completion,
        "selectionRange" if has(Feature::Selections) => selection_ranges,
        "formatting" | "rangeFormatting" if has(Feature::Formatting) => formatting,
        "definition" if has(Feature::Names) => definition,
        "references" if has(Feature::Names) => references,
        "documentHighlight" if has(Feature::Names) => highlights,
        "hover" if has(Feature::Hover) => hover,
        "prepareRename" if has(Feature::Names) => prepare_rename,
        "rename" if has(Feature::Names) => rename,
        "documentSymbol" if has(Feature::Outline) => document_symbols,
        _ => return None,
    })
}

/// The document of a request about a file that is not open.
pub(super) fn saved(service: &dyn Service, uri: String) -> Result<Arc<Document>, lsp_server::ResponseError> {
    let path = uri::to_path(&uri).filter(|path| path.is_file());
    match path.and_then(|path| service.read(&path)) {
        Some(text) => Ok(Arc::new(Document::new(uri, None, text))),
        None => Err(refusal(ErrorCode::InvalidParams, format!("{uri} is not open, and cannot be read as text"))),
    }
}

impl Asked<'_> {
    fn document(&self) -> &Arc<Document> {
        &self.query.document
    }

    fn offset(&self, params: Value) -> Result<usize, lsp_server::ResponseError> {
        Ok(self.client.offset(self.document(), parameters::<AtPosition>(params)?.position))
    }

    fn locations(&self, places: Answer<Vec<Place>>) -> Reply {
        Ok(places.map_err(failed)?.iter().map(|place| self.client.location(place)).collect())
    }
}

fn failed(message: String) -> lsp_server::ResponseError {
    refusal(ErrorCode::RequestFailed, message)
}

fn semantic_tokens(asked: &Asked<'_>, params: Value) -> Reply {
    let InWindow { range } = parameters(params)?;
    let window = range.map_or(0..usize::MAX, |range| asked.client.span(asked.document(), range));
    let colours = asked.service.colours(asked.query);
    Ok(json!({"data": tokens::encode(&asked.client, asked.document(), &colours, &window)}))
}

fn folding_ranges(asked: &Asked<'_>, _: Value) -> Reply {
    Ok(asked.client.folding_ranges(asked.document(), asked.service.folds(asked.query)))
}

fn completion(asked: &Asked<'_>, params: Value) -> Reply {
    let completions = asked.service.complete(asked.query, asked.offset(params)?);
    Ok(asked.client.completions(asked.document(), &completions))
}

fn selection_ranges(asked: &Asked<'_>, params: Value) -> Reply {
    let AtPositions { positions } = parameters(params)?;
    let offsets: Vec<usize> = positions.into_iter().map(|own| asked.client.offset(asked.document(), own)).collect();
    let selections = offsets.iter().zip(asked.service.selections(asked.query, &offsets));
    Ok(selections.map(|(&offset, spans)| asked.client.selection_range(asked.document(), offset, &spans)).collect())
}

/// One edit, from the first line that changes to the last.
fn formatting(asked: &Asked<'_>, params: Value) -> Reply {
    let options = &params["options"];
    let number = |name: &str| options[name].as_u64().map(|number| number as usize).filter(|&number| number > 0);
    let has_tabs = options["insertSpaces"].as_bool().map(|has_spaces| !has_spaces);
    let requested = Preferences { indent: number("tabSize"), has_tabs, width: number("width") };
    let configured = asked.document().path().map(Preferences::of_file).transpose().map_err(failed)?;
    let InWindow { range } = parameters(params)?;
    let range = range.map(|range| asked.client.span(asked.document(), range));
    let layout = Layout { preferences: configured.unwrap_or_default().or(requested), range };
    let Some(new) = asked.service.format(asked.query, &layout).map_err(failed)? else { return Ok(Value::Null) };
    let old = asked.document().text();
    if old == new {
        return Ok(json!([]));
    }
    let start = shared_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let tail = shared_length(old[start..].split_inclusive('\n').rev(), new[start..].split_inclusive('\n').rev());
    let place = asked.document().place(start..old.len() - tail);
    let text = new[start..new.len() - tail].to_owned();
    Ok(json!([asked.client.text_edit(&Edit { place, text })]))
}

fn shared_length<'a>(lines: impl Iterator<Item = &'a str>, others: impl Iterator<Item = &'a str>) -> usize {
    lines.zip(others).take_while(|(line, other)| line == other).map(|(line, _)| line.len()).sum()
}

fn definition(asked: &Asked<'_>, params: Value) -> Reply {
    asked.locations(asked.service.definitions(asked.query, asked.offset(params)?))
}

fn references(asked: &Asked<'_>, params: Value) -> Reply {
    let with_definitions = params["context"]["includeDeclaration"] != false;
    asked.locations(asked.service.references(asked.query, asked.offset(params)?, with_definitions))
}

fn highlights(asked: &Asked<'_>, params: Value) -> Reply {
    let highlights = asked.service.highlights(asked.query, asked.offset(params)?);
    Ok(highlights.iter().map(|highlight| asked.client.highlight(asked.document(), highlight)).collect())
}

fn hover(asked: &Asked<'_>, params: Value) -> Reply {
    let hover = asked.service.hover(asked.query, asked.offset(params)?);
    Ok(hover.map(|hover| asked.client.hover(asked.document(), &hover)).into())
}

fn prepare_rename(asked: &Asked<'_>, params: Value) -> Reply {
    let span = asked.service.renamable(asked.query, asked.offset(params)?).map_err(failed)?;
    Ok(json!(span.map(|span| asked.client.stretch(asked.document(), &span))))
}

fn rename(asked: &Asked<'_>, params: Value) -> Reply {
    let Renaming { position, new_name } = parameters(params)?;
    let offset = asked.client.offset(asked.document(), position);
    let change = asked.service.rename(asked.query, offset, &new_name).map_err(failed)?;
    if !change.moves.is_empty() && !asked.client.moves_files {
        return Err(failed("its file would have to be renamed too, which this editor cannot do".to_owned()));
    }
    Ok(asked.client.workspace_edit(&change))
}

fn document_symbols(asked: &Asked<'_>, _: Value) -> Reply {
    Ok(asked.client.outline(asked.document(), &asked.service.outline(asked.query), "").into())
}
