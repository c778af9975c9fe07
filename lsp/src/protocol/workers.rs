//! The threads on which a service is asked. None is waited for when the server ends.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::Event;
use crate::fault::guarded;
use crate::service::Service;

/// A service may recurse on the nesting of a grammar or a text. Only what is used costs memory.
const STACK: usize = 64 << 20;
const BETWEEN_REFRESHES: Duration = Duration::from_millis(300);

type Job = Box<dyn FnOnce() -> Option<Event> + Send>;

/// A queue of jobs with threads of its own, so that one kind of work never waits for another.
pub(super) struct Lane(Sender<Job>);

impl Lane {
    pub fn new(threads: usize, events: &Sender<Event>) -> Self {
        let (sender, jobs) = mpsc::channel::<Job>();
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..threads {
            let jobs = jobs.clone();
            let events = events.clone();
            spawn(move || {
                let next = || jobs.lock().ok()?.recv().ok();
                while let Some(job) = next() {
                    if let Some(event) = job() {
                        _ = events.send(event);
                    }
                }
            });
        }
        Self(sender)
    }

    pub fn push(&self, job: impl FnOnce() -> Option<Event> + Send + 'static) {
        _ = self.0.send(Box::new(job));
    }
}

/// Refreshes a service from time to time.
pub(super) struct Watcher(Sender<()>);

impl Watcher {
    pub fn new(service: Arc<dyn Service>, events: Sender<Event>) -> Self {
        let (sender, urges) = mpsc::channel();
        spawn(move || {
            let mut waited = Ok(());
            while waited != Err(RecvTimeoutError::Disconnected) {
                if let Ok(Some(news)) = guarded(|| service.refresh(waited.is_ok())) {
                    _ = events.send(Event::Refreshed(news));
                }
                waited = urges.recv_timeout(BETWEEN_REFRESHES);
            }
        });
        Self(sender)
    }

    /// Has it look at once.
    pub fn urge(&self) {
        _ = self.0.send(());
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK).spawn(work).expect("the system has no thread for the server");
}
