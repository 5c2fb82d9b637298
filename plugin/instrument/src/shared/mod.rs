//! The one object between the host, the audio thread and the editor.

mod keyboard;
mod meters;
mod preview;
mod programs;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use bankshot_engine::{MidiEvent, Outputs, Player, Status};
use bankshot_library::patch::Patch;
use bankshot_shims::{HostLink, ParameterTable};
use crossbeam::queue::ArrayQueue;
use nice_plug::context::gui::ParamSetter;

pub(crate) use preview::{Preview, PreviewKind, PreviewLink};

use crate::params::Parameters;
use crate::state::{Notice, Project, State};
use keyboard::KeyboardNews;
use meters::Meters;
use programs::Programs;

const MOST_WAITING_EVENTS: usize = 256;
/// Until the host has named its own.
const ASSUMED_RATE_HZ: u32 = 48_000;

/// What the editor has the rack do.
#[derive(Clone, Copy, Debug)]
pub(crate) enum EditorEvent {
    Midi(MidiEvent),
    /// A program change outranks a parameter that has not moved since, so this is what undoes it.
    ReturnToProgram {
        part: usize,
    },
}

/// The methods are for any thread but the audio thread, and none waits for it.
pub(crate) struct Shared {
    /// The two below, as a host saves them.
    pub(crate) state: Arc<State>,
    pub(crate) params: Arc<Parameters>,
    pub(crate) project: Arc<Project>,
    pub(crate) table: ParameterTable,
    pub(crate) outputs: Outputs,
    pub(crate) events: ArrayQueue<EditorEvent>,
    pub(crate) keyboard: KeyboardNews,
    pub(crate) preview: PreviewLink,
    pub(crate) meters: Meters,
    pub(crate) programs: Programs,
    pub(crate) link: HostLink,
    pub(crate) rate_hz: AtomicU32,
    /// Whether another state has been loaded since the audio thread last looked.
    pub(crate) has_new_state: AtomicBool,
    is_editor_open: AtomicBool,
}

impl Shared {
    pub(crate) fn new(outputs: Outputs) -> Self {
        let state = Arc::<State>::default();
        Self {
            params: Arc::clone(&state.params),
            project: Arc::clone(&state.project),
            table: ParameterTable::new(state.clone()),
            state,
            outputs,
            keyboard: KeyboardNews::default(),
            events: ArrayQueue::new(MOST_WAITING_EVENTS),
            preview: PreviewLink::default(),
            meters: Meters::default(),
            programs: Programs::default(),
            link: HostLink::default(),
            rate_hz: AtomicU32::new(ASSUMED_RATE_HZ),
            has_new_state: AtomicBool::new(false),
            is_editor_open: AtomicBool::new(false),
        }
    }

    pub(crate) fn patch(&self) -> Patch {
        Patch::clone(&self.project.patch())
    }

    /// Moves whenever the patch changes, by [`Self::set_patch`] or by the host's loading a state.
    pub(crate) fn revision(&self) -> u64 {
        self.project.revision()
    }

    /// Takes effect in the next block, whenever that comes. Follow it with [`Self::mark_changed`].
    pub(crate) fn set_patch(&self, patch: Patch) {
        self.project.set_patch(patch);
    }

    /// Tells the host that the project needs saving.
    pub(crate) fn mark_changed(&self, setter: &ParamSetter<'_>) {
        let switch = &self.params.project_changed;
        setter.begin_set_parameter(switch);
        setter.set_parameter(switch, !switch.value());
        setter.end_set_parameter(switch);
        self.link.mark_unsaved();
    }

    /// Runs the host's loading of a state. One that is there already changes nothing that can be
    /// heard, and any other returns the parts to their setup.
    pub(crate) fn load_state(&self, load: impl FnOnce()) {
        let present = || (self.revision(), self.params.settings(), self.params.controls());
        let before = present();
        self.project.keeping_same_patch(load);
        if present() != before {
            self.return_to_setup();
        }
    }

    /// Makes the parts forget the programs and controllers that they have been sent.
    pub(crate) fn return_to_setup(&self) {
        self.has_new_state.store(true, Ordering::Release);
        self.keyboard.decide();
        self.programs.forget();
        self.link.note_new_names();
    }

    /// It stays until it is dismissed, the patch is changed or another state is loaded.
    pub(crate) fn notice(&self) -> Option<Notice> {
        self.project.notice()
    }

    pub(crate) fn dismiss_notice(&self) {
        self.project.dismiss_notice();
    }

    /// Plays an event in the next block. If too many wait, the oldest goes, so no note hangs.
    pub(crate) fn send(&self, event: MidiEvent) {
        self.events.force_push(EditorEvent::Midi(event));
    }

    /// The rate to build a preview at.
    pub(crate) fn sample_rate(&self) -> u32 {
        self.rate_hz.load(Ordering::Relaxed)
    }

    /// Mixes a player into the main output, in place of the one before.
    pub(crate) fn preview(&self, player: Player, kind: PreviewKind) {
        self.preview.play(Some((Box::new(player), kind)));
    }

    pub(crate) fn stop_preview(&self) {
        self.preview.play(None);
    }

    /// In samples. `None` once the preview has ended or been stopped.
    pub(crate) fn preview_position(&self) -> Option<u64> {
        self.preview.position()
    }

    /// While the editor is open the meters run and the host is asked not to let the plugin sleep.
    /// Closing it stops the preview.
    pub(crate) fn set_editor_open(&self, is_open: bool) {
        self.is_editor_open.store(is_open, Ordering::Relaxed);
        match is_open {
            true => self.link.wake(),
            false => self.stop_preview(),
        }
    }

    pub(crate) fn is_editor_open(&self) -> bool {
        self.is_editor_open.load(Ordering::Relaxed)
    }

    /// As of the last block that was processed with the editor open.
    /// Asking also frees the banks and previews that the audio thread has finished with.
    pub(crate) fn status(&self) -> Status {
        self.drop_spent();
        self.meters.status()
    }

    /// The highest left and right sample of any output since the last call.
    pub(crate) fn take_peaks(&self) -> [f32; 2] {
        self.meters.take_peaks()
    }

    pub(crate) fn drop_spent(&self) {
        self.project.sounds.drop_spent();
        self.preview.drop_spent();
    }
}
