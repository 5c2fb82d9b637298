//! The patch of one instance: what is saved with a project, and how it reaches the audio thread.

mod incoming;
mod learned;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bankshot_engine::Sound;
use bankshot_library::patch::Patch;
use bankshot_library::preset::PATCH_FIELD;
use nice_plug::prelude::{ParamPtr, Params, nice_warn};

pub(crate) use incoming::vet;

use crate::handover::Handover;
use crate::params::{CurrentPatch, Parameters};
use incoming::Verdict;
use learned::LearnedTable;

type Fields = BTreeMap<String, String>;

/// All that a host saves.
#[derive(Params)]
pub(crate) struct State {
    #[nested]
    pub(crate) params: Arc<Parameters>,
    /// It has no parameters. Nesting hands it every field of a state, unknown ones included.
    #[nested]
    pub(crate) project: Arc<Project>,
}

impl Default for State {
    fn default() -> Self {
        let project = Arc::<Project>::default();
        let named = Arc::clone(&project);
        let patch: CurrentPatch = Arc::new(move || named.patch());
        Self { params: Arc::new(Parameters::new(&patch)), project }
    }
}

/// What the user should know about the last state that the host loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    /// With its cause. Nothing of the state was taken.
    Damaged(String),
    /// The state is saved back as it came, until the patch is changed.
    Newer { is_playing: bool },
    /// What the banks lack.
    Warnings(Vec<String>),
}

impl fmt::Display for Notice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Damaged(cause) => write!(
                formatter,
                "The saved sound is damaged, so the sound and settings were left as they were: \
                 {cause}"
            ),
            Self::Newer { is_playing } => write!(
                formatter,
                "This was saved by a newer Bankshot, and {}. It is kept as it was saved until you \
                 change the sound here.",
                if *is_playing { "may sound different" } else { "its sound cannot be played" }
            ),
            Self::Warnings(warnings) => {
                write!(formatter, "Some of the saved sound is damaged: {}", warnings.join("; "))
            }
        }
    }
}

/// The audio thread touches `sounds` and `learned` alone.
#[derive(Default)]
pub(crate) struct Project {
    contents: Mutex<Contents>,
    revision: AtomicU64,
    pub(crate) sounds: Handover<Arc<Sound>, Arc<Sound>>,
    pub(crate) learned: LearnedTable,
}

#[derive(Default)]
struct Contents {
    patch: Arc<Patch>,
    /// The fields of a newer version's state, which are saved in place of the patch.
    foreign: Option<Fields>,
    notice: Option<Notice>,
}

impl Project {
    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn patch(&self) -> Arc<Patch> {
        Arc::clone(&self.contents().patch)
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision.load(Ordering::Acquire)
    }

    pub(crate) fn notice(&self) -> Option<Notice> {
        self.contents().notice.clone()
    }

    pub(crate) fn dismiss_notice(&self) {
        self.contents().notice = None;
    }

    pub(crate) fn set_patch(&self, patch: Patch) {
        let mut contents = self.contents();
        self.install(&mut contents, patch);
        contents.foreign = None;
        contents.notice = None;
    }

    /// Runs the loading of a state, which leaves the patch alone if it holds the same one.
    pub(crate) fn keeping_same_patch(&self, load: impl FnOnce()) {
        incoming::compare_with(Some(self.patch()));
        load();
        incoming::compare_with(None);
    }

    /// Holding the lock keeps the patch and the sound in step when two threads change them.
    fn install(&self, contents: &mut Contents, patch: Patch) {
        let sound = patch.sound();
        sound.prepare();
        self.sounds.offer(sound);
        self.learned.follow(&patch.learned);
        contents.patch = Arc::new(patch);
        self.revision.fetch_add(1, Ordering::Release);
    }
}

/// What `#[derive(Params)]` calls on a nested field. A `#[persist]` field would see one field of
/// the state only, and so could not save the others back.
impl Project {
    pub(crate) fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        Vec::new()
    }

    pub(crate) fn serialize_fields(&self) -> Fields {
        self.sounds.drop_spent();
        let (patch, foreign) = {
            let contents = self.contents();
            (Arc::clone(&contents.patch), contents.foreign.clone())
        };
        foreign.unwrap_or_else(|| Fields::from([(PATCH_FIELD.to_owned(), patch.to_saved())]))
    }

    /// The sound is on its way before this returns, so that no bounce starts without it.
    pub(crate) fn deserialize_fields(&self, fields: &Fields) {
        let Verdict { patch, notice } = incoming::take_verdict(fields);
        if let Some(notice) = &notice {
            // For whoever never opens the editor, such as a script that bounces.
            nice_warn!("Bankshot: {notice}");
        }
        let mut contents = self.contents();
        match notice {
            Some(Notice::Damaged(_)) => {}
            Some(Notice::Newer { .. }) => contents.foreign = Some(fields.clone()),
            _ => contents.foreign = None,
        }
        if let Some(patch) = patch {
            self.install(&mut contents, patch);
        }
        contents.notice = notice;
    }
}
