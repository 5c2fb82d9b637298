//! Naming sounds and starring them.

use std::path::Path;
use std::time::Duration;

use bankshot_library::names::printable;
use bankshot_library::patch::Patch;
use bankshot_library::{Error, Result};

use super::Model;
use super::item::{Item, Origin, Thing};
use crate::editor::work::marks::{self, GroupKeys, SoundKey, UsersMarks};
use crate::editor::work::worker::Task;

#[derive(Default)]
pub(crate) struct Marks {
    pub(crate) kept: UsersMarks,
    reading: Option<Task<UsersMarks>>,
    writing: Vec<Task<()>>,
}

fn key_of(thing: Thing, patch: &Patch) -> Option<SoundKey> {
    match thing {
        Thing::Wave(program) => {
            Some(SoundKey::of_wave(&patch.waves.get(usize::from(program))?.samples))
        }
        Thing::Named(thing) => {
            let mut groups = patch.banks().groups();
            let group = groups.find(|group| marks::nameables(group).any(|own| own == thing))?;
            Some(GroupKeys::new(group, patch.n64_outline()).of(thing))
        }
        _ => None,
    }
}

impl Model {
    pub(super) fn read_marks(&mut self) {
        let folder = self.desktop.config_folder.clone();
        self.marks.reading = Some(
            self.mark_worker
                .run(move |_| Ok(folder.map(|it| UsersMarks::read(&it)).unwrap_or_default())),
        );
    }

    pub(super) fn receive_marks(&mut self) {
        if let Some(Ok(kept)) = Task::take_finished(&mut self.marks.reading) {
            self.marks.kept = kept;
            self.read_patch();
        }
        while let Some(result) = self.marks.writing.first().and_then(|it| it.wait(Duration::ZERO)) {
            self.marks.writing.remove(0);
            if let Err(error) = result {
                self.notices.fail("Could not keep that for other projects", &error);
            }
        }
    }

    /// For the user, and in the project too if that holds it.
    pub(crate) fn rename(&mut self, Item { origin, thing }: Item, patch: &Patch, name: &str) {
        let name = printable(name.trim());
        let Some(key) =
            key_of(thing, patch).filter(|_| thing.given_name(patch).unwrap_or_default() != name)
        else {
            return;
        };
        self.history.open.users_name = Some(self.keep_name(key, name.clone()));
        let Origin::Project(set) = self.home_of(origin) else { return self.read_patch() };
        self.edit_patch(|patch| match thing {
            Thing::Named(nameable) => patch.set_mut(set).rename(nameable, &name),
            Thing::Wave(program) => {
                if let Some(wave) = patch.set_mut(set).waves.get_mut(usize::from(program)) {
                    wave.name = name;
                }
            }
            _ => {}
        });
    }

    /// Returns the name that was there, or an empty one.
    pub(super) fn keep_name(&mut self, key: SoundKey, name: String) -> (SoundKey, String) {
        let earlier = match name.is_empty() {
            true => self.marks.kept.names.remove(&key),
            false => self.marks.kept.names.insert(key.clone(), name.clone()),
        };
        let own = key.clone();
        self.write_mark(move |folder| marks::write_name(folder, &own, &name));
        (key, earlier.unwrap_or_default())
    }

    pub(crate) fn toggle_favourite(&mut self, key: SoundKey) {
        let favourites = &mut self.marks.kept.favourites;
        let is_favourite = !favourites.remove(&key) && favourites.insert(key.clone());
        self.write_mark(move |folder| marks::write_favourite(folder, &key, is_favourite));
        self.version += 1;
    }

    /// A reading that is under way would lack the mark, so another follows it.
    fn write_mark(&mut self, write: impl FnOnce(&Path) -> Result<()> + Send + 'static) {
        let folder = self.desktop.config_folder.clone();
        self.marks.writing.push(self.mark_worker.run_to_its_end(move || {
            write(&folder.ok_or_else(|| Error::new("there is no configuration folder"))?)
        }));
        if self.marks.reading.is_some() {
            self.read_marks();
        }
    }
}
