//! What outlives a pass, and is lent to each in turn.

use super::event::{Event, Observer};
use super::flights::{Flights, News};
use crate::cache::store::Cache;
use crate::support::bell::Bell;
use crate::support::files::Files;
use crate::watch::watcher::Watcher;
use std::time::Instant;

pub(crate) struct Runtime {
    pub cache: Cache,
    pub bell: Bell,
    pub files: Files,
    pub flights: Flights,
    pub watcher: Option<Watcher>,
}

impl Runtime {
    pub fn wait(&mut self, deadline: Option<Instant>) -> Vec<News> {
        let scan = self.watcher.as_ref().map(Watcher::deadline);
        self.flights.wait(&mut self.files, &self.bell, deadline.into_iter().chain(scan).min())
    }

    pub fn sees_change(&mut self, observer: Observer) -> bool {
        let Some(watcher) = &mut self.watcher else {
            return false;
        };
        let changed = watcher.check(&mut self.files);
        if let Some(trouble) = watcher.trouble.take() {
            observer(Event::Warning(None, &trouble));
        }
        if !changed.is_empty() {
            observer(Event::Changed(&changed));
        }
        !changed.is_empty()
    }
}
