//! How an audition or a song's preview gets from the editor to the audio thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use bankshot_engine::Player;

use crate::handover::Handover;

/// The position of a preview that is over.
const ENDED: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PreviewKind {
    /// It follows the rack's mutes and solos, and shows on the rack's meters.
    Song,
    /// One sound, which the keys can play.
    Instrument,
    /// A few notes and no more.
    Notes,
}

pub(crate) struct Preview {
    pub(crate) kind: PreviewKind,
    pub(crate) player: Box<Player>,
    pub(crate) position: Arc<AtomicU64>,
}

#[derive(Default)]
pub(crate) struct PreviewLink {
    handover: Handover<Option<Preview>, Preview>,
    /// That of the latest preview. Each has its own, so that an old one cannot speak for it.
    position: Mutex<Option<Arc<AtomicU64>>>,
    /// While this is set, an instrument stays, and the keys play it in place of the rack.
    pub(crate) takes_keys: AtomicBool,
}

impl PreviewLink {
    pub(crate) fn play(&self, player: Option<(Box<Player>, PreviewKind)>) {
        let preview = player.map(|(player, kind)| Preview {
            kind,
            position: Arc::new(player.position().into()),
            player,
        });
        let mut position = self.position.lock().unwrap_or_else(PoisonError::into_inner);
        *position = preview.as_ref().map(|preview| Arc::clone(&preview.position));
        self.handover.offer(preview);
    }

    pub(crate) fn position(&self) -> Option<u64> {
        let position = self.position.lock().unwrap_or_else(PoisonError::into_inner);
        Some(position.as_ref()?.load(Ordering::Relaxed)).filter(|&position| position != ENDED)
    }

    pub(crate) fn drop_spent(&self) {
        self.handover.drop_spent();
    }

    /// For the audio thread, as is [`Self::end`]. `Some(None)` asks it to stop.
    pub(crate) fn take(&self) -> Option<Option<Preview>> {
        self.handover.take()
    }

    pub(crate) fn end(&self, preview: Option<Preview>) {
        if let Some(preview) = &preview {
            preview.position.store(ENDED, Ordering::Relaxed);
        }
        self.handover.give_back(preview);
    }
}
