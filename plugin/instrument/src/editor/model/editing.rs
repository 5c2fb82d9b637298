//! Changing the project.

use std::sync::Arc;
use std::time::Duration;

use bankshot_library::Result;
use bankshot_library::patch::Patch;

use super::change::{Change, Choice, Installed};
use super::host::AllSettings;
use super::item::{Item, Origin, Thing};
use super::notices::Severity;
use super::{Model, Page};
use crate::editor::work::source::Source;
use crate::shared::EditorEvent;

impl Model {
    /// For names, knobs and waves, which need no work in the background.
    pub(crate) fn edit_patch(&mut self, edit: impl FnOnce(&mut Patch)) {
        let mut patch = self.shared.patch();
        self.history.open.patch.get_or_insert_with(|| patch.clone());
        edit(&mut patch);
        self.shared.set_patch(patch);
        self.read_patch();
    }

    /// Puts a sound on a part, or makes a bank, setup or song's sound that of the rack.
    /// With `is_alone`, a bank becomes the rack's only one.
    pub(crate) fn use_item(&mut self, Item { origin, thing }: Item, part: usize, is_alone: bool) {
        if thing != Thing::Song {
            self.stop_audition_of_sound();
            self.inspected = None;
            self.page = Page::Sound;
        }
        if self.patch_of(origin).is_none_or(|patch| thing.is_for_a_part(patch.banks()))
            && thing.may_be_for_a_part()
        {
            self.select_part(part);
        }
        if let Origin::Project(set) = origin {
            let source = Source::of_patch(self.shared.patch().set(set).clone());
            return self.change_now(|change| change.take(&source, thing, part, is_alone));
        }
        let ready =
            self.library.ready(origin).filter(|_| !self.library.is_reading(origin)).cloned();
        let read = self.library.reader(origin, self.clip_options.tick_rate);
        self.change_later(move |change| {
            let source = ready.map_or_else(|| read().map(Arc::new), Ok)?;
            change.take(&source, thing, part, is_alone)
        });
        // So that the browser can tell that it is loaded.
        self.request(origin);
    }

    pub(crate) fn choose(&mut self, part: usize, choice: Choice) {
        self.change_now(|change| {
            change.choose(part, choice);
            Ok(())
        });
    }

    pub(crate) fn choose_setup(&mut self, group: u16, setup: Option<u16>) {
        self.change_now(|change| {
            change.choose_setup(group, setup);
            Ok(())
        });
    }

    pub(crate) fn remove_bank(&mut self, index: usize) {
        self.inspected = None;
        self.change_later(move |change| change.remove_bank(index));
    }

    fn change_now(&mut self, make: impl FnOnce(&mut Change) -> Result<()>) {
        self.finish(Change::make(&self.shared, make));
    }

    pub(super) fn change_later(
        &mut self,
        make: impl FnOnce(&mut Change) -> Result<()> + Send + 'static,
    ) {
        let shared = Arc::clone(&self.shared);
        self.changes.push_back(self.sound_worker.run(move |_| Change::make(&shared, make)));
    }

    pub(super) fn receive_changes(&mut self, patience: Duration) {
        while let Some(result) = self.changes.front().and_then(|task| task.wait(patience)) {
            self.changes.pop_front();
            self.finish(result);
        }
    }

    pub(super) fn finish(&mut self, result: Result<Installed>) {
        let installed = match result {
            Ok(installed) => installed,
            Err(error) => {
                return self.notices.fail("Could not load it. Nothing has changed.", &error);
            }
        };
        self.close_step();
        self.history.open.patch = installed.earlier_patch;
        self.apply_settings(&installed.before, &installed.after, installed.is_whole);
        self.close_step();
        self.read_patch();
        for part in installed.chosen_parts {
            self.shared.events.force_push(EditorEvent::ReturnToProgram { part });
        }
        if installed.is_for_a_song {
            self.shared.keyboard.decide();
        }
        if let Some(news) = installed.news {
            self.notices.add(Severity::News, news, Vec::new());
        }
        self.notices.warn("It was loaded, with warnings", installed.warnings);
    }

    /// A whole sound is set against what is there now, since another may have come in between.
    fn apply_settings(&mut self, before: &AllSettings, after: &AllSettings, is_whole: bool) {
        if !is_whole {
            return self.host.apply(before, after);
        }
        self.host.apply(&AllSettings::of(&self.shared.params), after);
        self.shared.return_to_setup();
        self.inspected = None;
        self.page = Page::Sound;
        self.part = after.controls.keyboard_part.map_or(self.part, usize::from);
    }
}
