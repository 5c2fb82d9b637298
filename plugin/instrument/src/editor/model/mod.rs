//! What the editor knows and can do, apart from how it looks.

mod browsing;
pub(super) mod change;
mod converting;
pub(super) mod dragging;
mod editing;
mod files;
pub(super) mod fit;
mod history;
pub(super) mod host;
pub(super) mod item;
pub(super) mod keys;
mod kits;
mod learning;
mod library;
mod marks;
pub(crate) mod n64;
pub(super) mod notices;
pub(super) mod parts;
mod players;
pub(super) mod presets;
mod saving;
pub(super) mod script;
pub(super) mod shapes;
pub(super) mod tree;
pub(super) mod zones;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use bankshot_engine::Sound;
use bankshot_library::patch::Patch;
use bankshot_library::{Error, export};
use nice_plug::context::gui::GuiContext;

use super::work::Desktop;
use super::work::watcher::{Reading, Watcher};
use super::work::worker::{Task, Worker};
use crate::shared::Shared;
use browsing::Audition;
use change::Installed;
use dragging::Dragging;
use files::Files;
use history::History;
use host::{AllSettings, Host};
use item::Item;
use keys::Keys;
use library::Library;
use marks::Marks;
use notices::Notices;
use presets::Presets;
use saving::Saving;

/// How long closing waits for a load, so that its parameters can still be set.
const PATIENCE: Duration = Duration::from_secs(1);

/// The inspector's pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Page {
    Start,
    Sound,
    Song,
    Aux,
    Settings,
}

pub(super) struct Model {
    pub(super) shared: Arc<Shared>,
    pub(super) host: Host,
    /// These four are as of the start of the frame, or of the latest edit. The patch has the
    /// user's names in place of its own.
    pub(super) patch: Arc<Patch>,
    pub(super) sound: Arc<Sound>,
    pub(super) all: AllSettings,
    pub(super) reading: Reading,
    revision: u64,
    /// Moves whenever the browser's rows may have changed.
    pub(super) version: u64,

    pub(super) page: Page,
    pub(super) part: usize,
    /// What the sound page shows in place of the selected part.
    pub(super) inspected: Option<Item>,
    pub(super) song: Option<usize>,
    pub(super) preview_repeats: bool,
    pub(super) clip_options: export::Options,
    /// Whether a clip's preset holds only what its song plays.
    pub(super) is_preset_small: bool,
    /// Whether a saved clip is of type 0.
    pub(super) is_one_track: bool,
    /// Whether a SoundFont is saved beside a clip.
    pub(super) saves_soundfont: bool,
    /// Whether saving is for every song that is open.
    pub(super) saves_all_songs: bool,

    pub(super) library: Library,
    pub(super) notices: Notices,
    pub(super) files: Files,
    dragging: Dragging,
    pub(super) saving: Saving,
    pub(super) presets: Presets,
    pub(super) marks: Marks,
    history: History,
    /// Those that are still being made.
    changes: VecDeque<Task<Installed>>,
    audition: Audition,
    keys: Keys,
    finding_silent_effects: Option<Task<()>>,

    desktop: Desktop,
    openings: u64,
    watcher: Option<Watcher>,
    /// Last, so that every task is cancelled before they are joined. They are three so that a long
    /// scan holds up no audition, and neither holds up a name.
    pub(super) file_worker: Worker,
    sound_worker: Worker,
    mark_worker: Worker,
}

impl Model {
    pub(super) fn new(shared: Arc<Shared>, desktop: Desktop) -> Self {
        Self {
            host: Host::new(Arc::clone(&shared)),
            shared,
            patch: Arc::default(),
            sound: Arc::default(),
            all: AllSettings::default(),
            reading: Reading::default(),
            revision: 0,
            version: 0,
            page: Page::Start,
            part: 0,
            inspected: None,
            song: None,
            preview_repeats: false,
            clip_options: export::Options::default(),
            is_preset_small: false,
            is_one_track: true,
            saves_soundfont: false,
            saves_all_songs: false,
            library: Library::default(),
            notices: Notices::default(),
            files: Files::default(),
            dragging: Dragging::default(),
            saving: Saving::default(),
            presets: Presets::default(),
            marks: Marks::default(),
            history: History::default(),
            changes: VecDeque::new(),
            audition: Audition::default(),
            keys: Keys::default(),
            finding_silent_effects: None,
            openings: 0,
            watcher: None,
            file_worker: Worker::new(Arc::clone(&desktop.wake)),
            sound_worker: Worker::new(Arc::clone(&desktop.wake)),
            mark_worker: Worker::new(Arc::clone(&desktop.wake)),
            desktop,
        }
    }

    /// Returns the number to close this opening by.
    pub(super) fn open(&mut self, context: GuiContext) -> u64 {
        self.host.context = Some(context);
        self.shared.set_editor_open(true);
        let wake = Arc::clone(&self.desktop.wake);
        self.watcher = Some(Watcher::start(Arc::clone(&self.shared), wake));
        self.read_patch();
        self.read_recent();
        self.read_marks();
        self.list_presets();
        self.part = self.all.controls.keyboard_part.map_or(self.part, usize::from);
        if self.openings == 0 && !fit::is_built_in(&self.patch) {
            self.page = Page::Sound;
        }
        self.openings += 1;
        self.openings
    }

    /// Lets go of keys, gestures and memory. Loads and saves run on. A window that outlives the
    /// opening of the next one closes nothing.
    pub(super) fn close(&mut self, opening: u64) {
        if opening != self.openings {
            return;
        }
        self.receive_changes(PATIENCE);
        self.end_frame(false);
        self.release_keys();
        self.stop_preview();
        self.host.learn(None);
        self.history.forget();
        self.library.keep(|_| false);
        self.patch = Arc::default();
        self.sound = Arc::default();
        self.watcher = None;
        self.host.context = None;
        self.shared.set_editor_open(false);
    }

    pub(super) fn begin_frame(&mut self) {
        self.receive_files();
        self.receive_saved();
        self.receive_marks();
        self.receive_presets();
        self.receive_changes(Duration::ZERO);
        if self.shared.revision() != self.revision {
            if self.changes.is_empty() && !self.files.is_scanning() {
                // The host has loaded a state, which no earlier step belongs to.
                self.history.forget();
            }
            self.read_patch();
        }
        self.all = AllSettings::of(&self.shared.params);
        self.follow_learning();
        self.follow_channels();
        self.reading = self.watcher.as_ref().map(Watcher::reading).unwrap_or_default();
        self.version += u64::from(self.library.receive(&self.patch));
        self.version += u64::from(Task::take_finished(&mut self.finding_silent_effects).is_some());
        self.continue_audition();
    }

    /// A gesture lasts as long as the pointer's button is down, or its wheel turns.
    pub(super) fn end_frame(&mut self, is_in_gesture: bool) {
        self.offer_keys_to_audition();
        if !is_in_gesture {
            self.close_step();
            self.dragging = Dragging::default();
        }
    }

    /// Leaves whatever was being shown, since it would fail again, and lets go of keys and knobs.
    pub(super) fn recover_from_fault(&mut self) {
        self.page = Page::Start;
        self.inspected = None;
        self.song = None;
        self.end_frame(false);
        self.release_keys();
        let cause =
            Error::new("this is a fault in Bankshot; the sound and the project are unharmed");
        self.notices.fail("Could not show that.", &cause);
    }

    fn read_patch(&mut self) {
        self.revision = self.shared.revision();
        self.all = AllSettings::of(&self.shared.params);
        let mut patch = self.shared.patch();
        self.marks.kept.lend_names(&mut patch);
        self.host.learned.clone_from(&patch.learned);
        self.patch = Arc::new(patch);
        self.sound = self.patch.sound();
        self.library.refit(&self.patch);
        let is_untried = self.patch.sets().any(|set| set.silent_effects().is_none());
        self.finding_silent_effects = is_untried.then(|| {
            let patch = Arc::clone(&self.patch);
            self.file_worker.run(move |_| {
                patch.sets().for_each(Patch::find_silent_effects);
                Ok(())
            })
        });
        self.version += 1;
    }
}
