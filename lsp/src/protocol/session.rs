//! The life of the server: its documents, and the requests that it still owes an answer.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use serde_json::{Value, json};

use super::client::{APPLY_FIX, Client, Fixes, Stretch};
use super::requests::{self, Asked, Handler};
use super::reviews::{Reviews, cancel};
use super::transport::Outgoing;
use super::workers::{Lane, Watcher};
use super::{Event, Reply, changes, parameters, refusal};
use crate::document::{Desk, Document, FileKey};
use crate::fault::guarded;
use crate::service::{Feature, News, Query, Service};
use crate::uri;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// Before `initialize`.
    Waiting,
    Serving,
    /// After `shutdown`.
    ShutDown,
    /// After `exit`, or the end of the input.
    Ended {
        is_orderly: bool,
    },
}

/// A request that has no answer yet.
struct Debt {
    cancel: Arc<AtomicBool>,
    /// Of a request for fixes, which waits for the document's last review: what it asks about.
    fixes_at: Option<(Arc<Document>, Stretch)>,
}

pub(super) struct Session {
    service: Arc<dyn Service>,
    phase: Phase,
    client: Client,
    desk: Arc<Desk>,
    debts: BTreeMap<RequestId, Debt>,
    /// The `shutdown` that is answered when the other requests have been.
    farewell: Option<RequestId>,
    requests: Lane,
    reviews: Reviews,
    watcher: Watcher,
    /// The number of requests that the server has made.
    asked: i32,
    outgoing: Vec<Outgoing>,
}

impl Session {
    pub fn new(service: Arc<dyn Service>, events: Sender<Event>) -> Self {
        Self {
            phase: Phase::Waiting,
            client: Client::new(&Value::Null),
            desk: Arc::default(),
            debts: BTreeMap::new(),
            farewell: None,
            requests: Lane::new(3, &events),
            reviews: Reviews::new(service.clone(), &events),
            watcher: Watcher::new(service.clone(), events),
            asked: 0,
            outgoing: Vec::new(),
            service,
        }
    }

    /// What is to be sent, since this was last asked.
    pub fn outgoing(&mut self) -> Vec<Outgoing> {
        std::mem::take(&mut self.outgoing)
    }

    /// None while the server goes on.
    pub fn status(&self) -> Option<ExitCode> {
        match self.phase {
            Phase::Ended { is_orderly: true } if self.farewell.is_none() => Some(ExitCode::SUCCESS),
            Phase::Ended { is_orderly: false } => Some(ExitCode::FAILURE),
            _ => None,
        }
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Received(Message::Request(request)) => {
                let id = request.id.clone();
                if let Some(reply) = self.request(request).transpose() {
                    self.respond(id.clone(), reply);
                }
            }
            Event::Received(Message::Notification(Notification { method, params })) => {
                if let Err(error) = self.notification(&method, params) {
                    let message = format!("{method} was ignored: {}", error.message);
                    self.notify("window/logMessage", json!({"type": 1, "message": message}));
                }
            }
            Event::Received(Message::Response(_)) => {}
            Event::Refused(malformed) => self.outgoing.push(Outgoing::Refusal(malformed)),
            Event::EndOfInput => self.end(),
            Event::Answered(id, reply) => self.settle(&id, reply),
            Event::Reviewed(review) => {
                let affected = self.reviews.accept(review);
                self.publish(affected);
            }
            Event::Refreshed(news) => self.hear(news),
        }
        self.offer_fixes();
        if let Some(id) = self.farewell.take_if(|_| self.debts.is_empty()) {
            self.respond(id, Ok(Value::Null));
        }
    }

    /// Returns the result, if that is known at once.
    fn request(&mut self, Request { id, method, params }: Request) -> Result<Option<Value>, ResponseError> {
        match (self.phase, &*method) {
            (Phase::Waiting, "initialize") => return Ok(Some(self.initialize(&params))),
            (Phase::Waiting, _) => return Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first")),
            (Phase::Serving, "initialize") => return Err(refusal(ErrorCode::InvalidRequest, "it is initialized")),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.farewell = Some(id);
                return Ok(None);
            }
            (Phase::Serving, _) if self.debts.contains_key(&id) => {
                return Err(refusal(ErrorCode::InvalidRequest, "another request has this id"));
            }
            (Phase::Serving, _) => {}
            _ => return Err(refusal(ErrorCode::InvalidRequest, "the server has shut down")),
        }
        let has_fixes = self.service.features().contains(&Feature::Fixes);
        match (&*method, requests::handler(&*self.service, &method)) {
            (_, Some(handler)) => self.delegate(id, handler, params).map(|()| None),
            ("textDocument/codeAction", _) if has_fixes => self.ask_for_fixes(id, &params),
            ("workspace/executeCommand", _) if has_fixes && self.client.takes_fixes == Fixes::AsCommands => {
                let edit =
                    Some(&params["arguments"][0]).filter(|edit| params["command"] == APPLY_FIX && edit.is_object());
                let edit = edit.ok_or_else(|| refusal(ErrorCode::InvalidParams, "the server has no such command"))?;
                self.ask("workspace/applyEdit", json!({"edit": edit}));
                Ok(Some(Value::Null))
            }
            _ => Err(refusal(ErrorCode::MethodNotFound, format!("the server has no method {method}"))),
        }
    }

    /// Has a worker answer a request.
    fn delegate(&mut self, id: RequestId, handler: Handler, params: Value) -> Result<(), ResponseError> {
        let uri = uri_in(&params)?;
        let cancel: Arc<AtomicBool> = Arc::default();
        self.debts.insert(id.clone(), Debt { cancel: cancel.clone(), fixes_at: None });
        let service = self.service.clone();
        let desk = self.desk.clone();
        let client = self.client;
        self.requests.push(move || {
            let document = match desk.find(&uri).cloned().map_or_else(|| requests::saved(&*service, uri), Ok) {
                Ok(document) => document,
                Err(error) => return Some(Event::Answered(id, Err(error))),
            };
            let query = Query { document, desk, cancel };
            let asked = Asked { service: &*service, client, query: &query };
            let reply = (!query.is_cancelled()).then(|| guarded(|| handler(&asked, params)))?;
            let reply = reply.unwrap_or_else(|fault| Err(refusal(ErrorCode::InternalError, fault)));
            (!query.is_cancelled()).then_some(Event::Answered(id, reply))
        });
        Ok(())
    }

    /// Returns them, unless a review of the document is to be waited for.
    fn ask_for_fixes(&mut self, id: RequestId, params: &Value) -> Result<Option<Value>, ResponseError> {
        let uri = uri_in(params)?;
        if params["context"]["only"].as_array().is_some_and(|kinds| kinds.iter().all(|kind| kind != "quickfix")) {
            return Ok(Some(json!([])));
        }
        let stretch = parameters(params["range"].clone())?;
        let Some(document) = self.desk.find(&uri).cloned() else {
            return Ok(Some(self.reviews.code_actions(&self.client, &uri, stretch)));
        };
        self.debts.insert(id, Debt { cancel: Arc::default(), fixes_at: Some((document, stretch)) });
        Ok(None)
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Serving;
        self.client = Client::new(params);
        let mut folders = folders(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(params["rootUri"].as_str().and_then(uri::to_path));
        }
        Arc::make_mut(&mut self.desk).folders = folders;
        self.watcher.urge();
        self.client.greeting(&*self.service)
    }

    fn notification(&mut self, method: &str, params: Value) -> Result<(), ResponseError> {
        let field = |path: &str| params.pointer(path).cloned().unwrap_or_default();
        match method {
            "exit" => self.end(),
            "$/cancelRequest" => {
                self.settle(&parameters(field("/id"))?, Err(refusal(ErrorCode::RequestCanceled, "cancelled")));
            }
            _ if self.phase != Phase::Serving => {}
            "textDocument/didOpen" => {
                let version = parameters(field("/textDocument/version"))?;
                self.put(Document::new(uri_in(&params)?, Some(version), parameters(field("/textDocument/text"))?));
                self.watcher.urge();
            }
            "textDocument/didChange" => {
                let old = self.document(&params)?;
                let version = parameters(field("/textDocument/version"))?;
                let text = changes::apply(&self.client, &old, parameters(field("/contentChanges"))?);
                self.put(Document::new(old.uri.clone(), Some(version), text));
            }
            "textDocument/didClose" => self.close(&*self.document(&params)?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.watcher.urge(),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(&field("/event/removed"));
                let own = &mut Arc::make_mut(&mut self.desk).folders;
                own.retain(|folder| !removed.contains(folder));
                own.extend(folders(&field("/event/added")));
                self.review_all_but("");
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self) {
        if !matches!(self.phase, Phase::Ended { .. }) {
            self.phase = Phase::Ended { is_orderly: self.phase == Phase::ShutDown };
        }
    }

    /// The open document that a message is about.
    fn document(&self, params: &Value) -> Result<Arc<Document>, ResponseError> {
        let uri = uri_in(params)?;
        self.desk.find(&uri).cloned().ok_or_else(|| refusal(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }

    /// Opens or changes a document.
    fn put(&mut self, document: Document) {
        let document = Arc::new(document);
        Arc::make_mut(&mut self.desk).documents.insert(document.uri.clone(), document.clone());
        self.reviews.start(&document, &self.desk);
        self.review_dependents(&document);
    }

    fn close(&mut self, document: &Document) {
        Arc::make_mut(&mut self.desk).documents.remove(&document.uri);
        let affected = self.reviews.forget(document);
        self.publish(affected);
        self.review_dependents(document);
    }

    fn review_dependents(&mut self, document: &Document) {
        if self.service.features().contains(&Feature::Dependents) && !document.is_old_version() {
            self.review_all_but(&document.uri);
        }
    }

    fn review_all_but(&mut self, uri: &str) {
        for document in self.desk.documents.values().filter(|document| document.uri != uri) {
            self.reviews.start(document, &self.desk);
        }
    }

    fn hear(&mut self, news: News) {
        if self.phase != Phase::Serving {
            return;
        }
        if let Some(message) = news.complaint {
            self.notify("window/showMessage", json!({"type": 1, "message": message}));
        }
        self.review_all_but("");
        if self.client.refreshes_colours {
            self.ask("workspace/semanticTokens/refresh", Value::Null);
        }
    }

    /// Answers the requests for fixes that have nothing more to wait for.
    fn offer_fixes(&mut self) {
        let reply = |debt: &Debt| {
            let (document, stretch) = debt.fixes_at.as_ref()?;
            let uri = &document.uri;
            if self.desk.documents.get(uri).is_none_or(|now| !Arc::ptr_eq(now, document)) {
                return Some(Err(refusal(ErrorCode::ContentModified, "the text has changed")));
            }
            let is_due = self.reviews.is_final(uri) || self.phase != Phase::Serving;
            is_due.then(|| Ok(self.reviews.code_actions(&self.client, uri, *stretch)))
        };
        let replies: Vec<_> = self.debts.iter().filter_map(|(id, debt)| Some((id.clone(), reply(debt)?))).collect();
        replies.into_iter().for_each(|(id, reply)| self.settle(&id, reply));
    }

    /// Answers a request, unless that has been done.
    fn settle(&mut self, id: &RequestId, reply: Reply) {
        if let Some(debt) = self.debts.remove(id) {
            cancel(&debt.cancel);
            self.respond(id.clone(), reply);
        }
    }

    fn publish(&mut self, files: BTreeSet<FileKey>) {
        if self.phase != Phase::Serving {
            return;
        }
        for file in files {
            for params in self.reviews.publications(&self.client, &file) {
                self.notify("textDocument/publishDiagnostics", params);
            }
        }
    }

    /// Makes a request, whose answer is not waited for.
    fn ask(&mut self, method: &str, params: Value) {
        self.asked += 1;
        self.send(Request::new(self.asked.into(), method.to_owned(), params));
    }

    fn respond(&mut self, id: RequestId, reply: Reply) {
        self.send(Response { id, response_result: reply });
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification { method: method.to_owned(), params });
    }

    fn send(&mut self, message: impl Into<Message>) {
        self.outgoing.push(Outgoing::Message(message.into()));
    }
}

fn uri_in(params: &Value) -> Result<String, ResponseError> {
    parameters(params["textDocument"]["uri"].clone())
}

fn folders(list: &Value) -> Vec<PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|folder| uri::to_path(folder["uri"].as_str()?)).collect()
}
