//! What the plugin and its window have told the host.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

static ENTRIES: Mutex<Vec<String>> = Mutex::new(Vec::new());
static WANTED_SIZE: Mutex<Option<[u32; 2]>> = Mutex::new(None);

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn note(entry: impl Into<String>) {
    lock(&ENTRIES).push(entry.into());
}

pub(crate) fn note_key(code: usize, has_ctrl: bool) {
    note(format!("key {}{code}", if has_ctrl { "ctrl+" } else { "" }));
}

/// For a call that the standard allows only on the main thread.
pub(crate) fn note_on_main_thread(entry: impl Into<String>) {
    let is_allowed = thread::current().name() == Some("main");
    note(entry.into() + if is_allowed { "" } else { " from another thread" });
}

pub(crate) fn take() -> Vec<String> {
    std::mem::take(&mut lock(&ENTRIES))
}

pub(crate) fn want_size(size: [u32; 2]) {
    *lock(&WANTED_SIZE) = Some(size);
}

pub(crate) fn take_wanted_size() -> Option<[u32; 2]> {
    lock(&WANTED_SIZE).take()
}
