//! Looking at things and hearing them, which leaves the project alone.

use std::sync::Arc;

use bankshot_engine::Player;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::patch::Patch;
use bankshot_library::performance::Options;

use super::fit::Fit;
use super::item::{Item, Origin, Thing};
use super::{Model, Page};
use crate::editor::work::audition;
use crate::editor::work::worker::Task;

#[derive(Default)]
pub(super) struct Audition {
    /// What was asked for last. It may still have to be read.
    item: Option<Item>,
    is_started: bool,
    building: Option<Task<Option<Player>>>,
}

impl Model {
    /// The patch that holds the things of an origin, once it has been read.
    pub(crate) fn patch_of(&self, origin: Origin) -> Option<&Patch> {
        match self.home_of(origin) {
            Origin::Project => Some(&self.patch),
            _ => self.library.ready(origin)?.patch.as_ref(),
        }
    }

    /// A bank that the project holds shows the project's names.
    pub(crate) fn home_of(&self, origin: Origin) -> Origin {
        match origin {
            Origin::Bank(_) if self.library.fit(origin) == Some(Fit::Held) => Origin::Project,
            _ => origin,
        }
    }

    /// Has it read in the background, unless it has been.
    pub(crate) fn request(&mut self, origin: Origin) {
        self.library.request(origin, self.clip_options.tick_rate, &mut self.sound_worker);
    }

    pub(crate) fn select_part(&mut self, part: usize) {
        (self.part, self.inspected) = (part, None);
        if self.page != Page::Effects {
            self.page = Page::Sound;
        }
    }

    pub(crate) fn inspect(&mut self, item: Item) {
        match item {
            Item { origin: Origin::Song(index), thing: Thing::Song } => {
                (self.song, self.page) = (Some(index), Page::Song);
            }
            _ => (self.inspected, self.page) = (Some(item), Page::Sound),
        }
        // Each song holds its own copy of its bank.
        let shown = [self.song.map(Origin::Song), self.inspected.map(|item| item.origin)];
        self.library.keep(|it| matches!(it, Origin::Bank(_)) || shown.contains(&Some(it)));
    }

    pub(crate) fn set_tick_rate(&mut self, rate: TickRate) {
        self.clip_options.tick_rate = rate;
        self.library.keep(|origin| matches!(origin, Origin::Bank(_)));
        self.stop_preview();
    }

    pub(crate) fn audition(&mut self, item: Item) {
        self.audition = Audition { item: Some(item), ..Audition::default() };
        self.continue_audition();
    }

    pub(crate) fn stop_preview(&mut self) {
        self.audition = Audition::default();
        self.shared.preview(None);
    }

    /// How far into `item` the preview is, if that is what plays.
    pub(crate) fn preview_seconds(&self, item: Item) -> Option<f32> {
        let Audition { item: playing, is_started, building } = &self.audition;
        let is_playing = *playing == Some(item) && *is_started && building.is_none();
        let position = self.shared.preview_position().filter(|_| is_playing)?;
        Some(position as f32 / self.shared.sample_rate() as f32)
    }

    pub(super) fn continue_audition(&mut self) {
        match Task::take_finished(&mut self.audition.building) {
            Some(Ok(player)) => self.shared.preview(player.map(Box::new)),
            Some(Err(error)) => {
                self.stop_preview();
                self.notices.fail("Could not play it", &error);
            }
            None => {}
        }
        let Some(item) = self.audition.item.filter(|_| !self.audition.is_started) else { return };
        self.request(item.origin);
        if item.origin == Origin::Project || self.library.ready(item.origin).is_some() {
            self.audition.is_started = true;
            self.audition.building = Some(self.build_player(item));
        }
    }

    fn build_player(&mut self, Item { origin, thing }: Item) -> Task<Option<Player>> {
        let own = self.library.ready(origin).and_then(|source| source.patch.clone());
        let (project, settings) = (Arc::clone(&self.patch), self.settings);
        let (catalogue, rate_hz) = (Arc::clone(&self.library.catalogue), self.shared.sample_rate());
        let options =
            Options { rate_hz, tick_rate: self.clip_options.tick_rate, ..Options::default() };
        self.sound_worker.run(move |_| match (origin, thing) {
            (Origin::Song(index), Thing::Song) => {
                let play =
                    |song| audition::song(song, own.as_ref(), (&project, &settings), &options);
                catalogue.songs.get(index).map(play).transpose()
            }
            _ => Ok(audition::sound(thing, own.as_ref().unwrap_or(&project), &settings, rate_hz)),
        })
    }
}
