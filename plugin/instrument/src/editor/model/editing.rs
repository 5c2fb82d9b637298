//! Changing the project, and taking changes back.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use bankshot_engine::{MidiEvent, Source};
use bankshot_library::Result;
use bankshot_library::names::printable;
use bankshot_library::patch::Patch;

use super::change::{Change, Installed};
use super::host::{Choice, Routing};
use super::item::{Item, Origin, Thing};
use super::notices::Severity;
use super::{Model, Page};
use crate::editor::work::worker::Task;

const MOST_STEPS: usize = 64;
/// Steps can keep banks alive, so fewer of those are kept.
const MOST_BANK_CHANGES: usize = 4;

/// What to put back.
struct UndoStep {
    patch: Option<Patch>,
    routing: Routing,
}

#[derive(Default)]
pub(super) struct Edits {
    undo: VecDeque<UndoStep>,
    redo: Vec<UndoStep>,
    /// All that one drag does to the patch is one step.
    is_in_stroke: bool,
    waiting: VecDeque<Task<Installed>>,
}

impl Edits {
    pub(super) fn forget(&mut self) {
        self.undo.clear();
        self.redo.clear();
    }

    pub(super) fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn record(&mut self, step: UndoStep) {
        self.redo.clear();
        self.undo.push_back(step);
        while self.undo.len() > MOST_STEPS || self.bank_changes() > MOST_BANK_CHANGES {
            self.undo.pop_front();
        }
    }

    fn bank_changes(&self) -> usize {
        let banks = self.undo.iter().filter_map(|step| Some(step.patch.as_ref()?.banks()));
        banks.clone().zip(banks.skip(1)).filter(|(one, next)| !Arc::ptr_eq(one, next)).count()
    }
}

impl Model {
    /// For names, knobs and waves, which need no work in the background.
    pub(crate) fn edit_patch(&mut self, edit: impl FnOnce(&mut Patch)) {
        let mut patch = self.shared.patch();
        if !std::mem::replace(&mut self.edits.is_in_stroke, true) {
            self.edits.record(UndoStep { patch: Some(patch.clone()), routing: Routing::default() });
        }
        edit(&mut patch);
        self.shared.set_patch(patch);
        self.read_patch();
    }

    pub(super) fn end_stroke(&mut self) {
        if std::mem::take(&mut self.edits.is_in_stroke) {
            self.host.mark_changed();
        }
    }

    pub(crate) fn rename(&mut self, thing: Thing, name: &str) {
        if thing.given_name(&self.patch).unwrap_or_default() == name.trim() {
            return;
        }
        self.edit_patch(|patch| match thing {
            Thing::Named(nameable) => patch.rename(nameable, name),
            Thing::Wave(program) => {
                if let Some(wave) = patch.waves.get_mut(usize::from(program)) {
                    wave.name = printable(name.trim());
                }
            }
            _ => {}
        });
    }

    /// Puts a sound on a part, or makes a bank, setup or song's sound that of the rack.
    /// With `is_alone`, its bank becomes the only one.
    pub(crate) fn use_item(&mut self, Item { origin, thing }: Item, part: usize, is_alone: bool) {
        let part = thing.part(part);
        if self.patch_of(origin).is_some_and(|patch| thing.is_for_a_part(patch.banks())) {
            self.part = part;
        }
        if thing != Thing::Song {
            self.inspected = None;
            self.page = Page::Sound;
        }
        if origin == Origin::Project {
            return self.change_now(|change| change.assign(thing, part));
        }
        let ready =
            self.library.ready(origin).filter(|_| !self.library.is_reading(origin)).cloned();
        let read = self.library.reader(origin, self.clip_options.tick_rate);
        self.change_later(move |change| {
            let source = ready.map_or_else(|| read().map(Arc::new), Ok)?;
            let thing = change.take_from(&source, thing, is_alone)?;
            change.assign(thing, part);
            Ok(())
        });
        // So that the browser can tell that it is loaded.
        self.request(origin);
    }

    pub(crate) fn choose(&mut self, part: usize, choice: Choice) {
        self.change_now(|change| change.choose(part, choice));
    }

    pub(crate) fn choose_setup(&mut self, group: u16, setup: Option<u16>) {
        self.change_now(|change| change.choose_setup(group, setup));
    }

    pub(crate) fn remove_bank(&mut self, index: usize) {
        self.inspected = None;
        self.change_later(move |change| change.remove_bank(index));
    }

    fn change_now(&mut self, make: impl FnOnce(&mut Change)) {
        let mut change = Change::new(&self.shared);
        make(&mut change);
        self.finish(change.install(&self.shared));
    }

    fn change_later(&mut self, make: impl FnOnce(&mut Change) -> Result<()> + Send + 'static) {
        let shared = Arc::clone(&self.shared);
        self.edits.waiting.push_back(self.sound_worker.run(move |_| {
            let mut change = Change::new(&shared);
            make(&mut change)?;
            Ok(change.install(&shared))
        }));
    }

    pub(super) fn receive_changes(&mut self, patience: Duration) {
        while let Some(result) = self.edits.waiting.front().and_then(|task| task.wait(patience)) {
            self.edits.waiting.pop_front();
            match result {
                Ok(installed) => self.finish(installed),
                Err(error) => self.notices.fail("Could not load it. Nothing has changed.", &error),
            }
        }
    }

    pub(super) fn finish(&mut self, Installed { before, routing, news, warnings }: Installed) {
        self.read_patch();
        let step = UndoStep { patch: before, routing: self.host.route(&routing) };
        self.repeat_programs(&routing);
        if routing.all.is_some() {
            self.shared.return_to_setup();
        }
        if step.patch.is_some() {
            self.host.mark_changed();
        }
        if step.patch.is_some() || step.routing != Routing::default() {
            self.edits.record(step);
        }
        if let Some(news) = news {
            self.notices.add(Severity::News, news, Vec::new());
        }
        self.notices.warn("Parts of the bank are damaged. The rest plays.", warnings);
    }

    /// A program change outranks a parameter that has not moved since, so it takes another.
    fn repeat_programs(&self, routing: &Routing) {
        let Some(status) = self.reading.status else { return };
        for (part, choice) in routing.parts.iter().enumerate() {
            let Some(choice) = choice.filter(|it| it.source != Source::Effect) else { continue };
            let is_unmoved = choice == Choice::of(&self.settings.parts[part]);
            let program = self.expected(part).program;
            if let Some(program) =
                program.filter(|_| is_unmoved && program != status.parts[part].program)
            {
                self.shared.send(MidiEvent::Program { channel: part as u8, program });
            }
        }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.edits.undo.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.edits.redo.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        let back = self.edits.undo.pop_back().map(|step| self.restore(step));
        self.edits.redo.extend(back);
    }

    pub(crate) fn redo(&mut self) {
        let back = self.edits.redo.pop().map(|step| self.restore(step));
        self.edits.undo.extend(back);
    }

    /// Returns the step that leads back.
    fn restore(&mut self, UndoStep { patch, routing }: UndoStep) -> UndoStep {
        let patch = patch.map(|patch| {
            let present = self.shared.patch();
            self.shared.set_patch(patch);
            self.host.mark_changed();
            present
        });
        self.read_patch();
        self.notices.0.retain(|notice| notice.severity != Severity::News);
        UndoStep { patch, routing: self.host.route(&routing) }
    }
}
