//! What a plugin has to tell its host, from whichever thread it learns of it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use crate::edit::Edit;

/// A host as one of the formats reaches it. None of this is for the audio thread.
pub(crate) trait Host: Send + Sync {
    fn edit(&self, edit: Edit);

    /// Sees to it that the link's news are passed on, on the thread that the format asks for.
    fn pass_on(&self, link: &HostLink);

    fn wake(&self);
}

#[derive(Default)]
pub struct HostLink {
    host: RwLock<Option<Arc<dyn Host>>>,
    is_unsaved: AtomicBool,
    has_new_names: AtomicBool,
    has_new_values: AtomicBool,
    latency: AtomicU32,
}

impl HostLink {
    /// The sound has changed in a way that no parameter shows. For the editor's thread.
    pub fn mark_unsaved(&self) {
        self.is_unsaved.store(true, Ordering::Release);
        self.note_new_names();
        self.with_host(|host| host.pass_on(self));
    }

    /// Programs or keys have other names now. The audio thread may call this.
    pub fn note_new_names(&self) {
        self.has_new_names.store(true, Ordering::Release);
    }

    /// Parameters have moved without the host. The audio thread may call this.
    pub fn note_new_values(&self) {
        self.has_new_values.store(true, Ordering::Release);
    }

    /// Asks a host that has let the plugin sleep for blocks again. Not for the audio thread.
    pub fn wake(&self) {
        self.with_host(|host| host.wake());
    }

    /// In samples. Set it while activating, and the host is told when that is over.
    pub fn set_latency(&self, samples: u32) {
        self.latency.store(samples, Ordering::Release);
    }

    pub(crate) fn latency(&self) -> u32 {
        self.latency.load(Ordering::Acquire)
    }

    pub(crate) fn take_is_unsaved(&self) -> bool {
        self.is_unsaved.swap(false, Ordering::AcqRel)
    }

    /// Whether the audio thread has left anything to pass on.
    pub(crate) fn has_news(&self) -> bool {
        self.has_new_names.load(Ordering::Acquire) || self.has_new_values.load(Ordering::Acquire)
    }

    pub(crate) fn take_has_new_values(&self) -> bool {
        self.has_new_values.swap(false, Ordering::AcqRel)
    }

    pub(crate) fn take_has_new_names(&self) -> bool {
        self.has_new_names.swap(false, Ordering::AcqRel)
    }

    /// Waits for any call that is under way, so that none reaches a host that has gone.
    pub(crate) fn connect(&self, host: Option<Arc<dyn Host>>) {
        *self.host.write().unwrap_or_else(PoisonError::into_inner) = host;
    }

    pub(crate) fn with_host(&self, call: impl FnOnce(&dyn Host)) {
        if let Some(host) = &*self.host.read().unwrap_or_else(PoisonError::into_inner) {
            call(&**host);
        }
    }
}
