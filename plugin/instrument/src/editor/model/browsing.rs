//! Looking at things and hearing them, which leaves the project alone.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use bankshot_engine::Player;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::patch::Patch;
use bankshot_library::performance::Options;

use super::fit::Fit;
use super::item::{self, Item, Origin, Thing};
use super::{Model, Page};
use crate::editor::work::audition;
use crate::editor::work::worker::Task;

#[derive(Default)]
pub(super) struct Audition {
    /// What was asked for last. It may still have to be read.
    item: Option<Item>,
    is_started: bool,
    /// Whether it takes over from the preview that plays, at the same place.
    takes_over: bool,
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

    pub(crate) fn survey(&mut self, origin: Origin) {
        self.library.survey(origin, &mut self.sound_worker);
    }

    /// Gives the song that is shown another of its guessed sounds. A preview plays on with it.
    pub(crate) fn set_guess(&mut self, guess: usize) {
        let Some(song) = self.song else { return };
        self.library.set_guess(song, guess, self.clip_options.tick_rate, &mut self.sound_worker);
        let item = Item { origin: Origin::Song(song), thing: Thing::Song };
        let takes_over = self.preview_seconds(item).is_some();
        self.audition = Audition { item: Some(item), takes_over, ..Audition::default() };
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
        self.part = part;
        self.inspected = None;
        if self.page != Page::Effects {
            self.page = Page::Sound;
        }
    }

    pub(crate) fn inspect(&mut self, item: Item) {
        match item {
            Item { origin: Origin::Song(index), thing: Thing::Song } => {
                self.song = Some(index);
                self.page = Page::Song;
            }
            _ => (self.inspected, self.page) = (Some(item), Page::Sound),
        }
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

    /// Whether what was asked for last is still to be read or built.
    pub(crate) fn is_preview_pending(&self) -> bool {
        !self.audition.is_started || self.audition.building.is_some()
    }

    /// How far into `item` the preview is, if that is what plays.
    pub(crate) fn preview_seconds(&self, item: Item) -> Option<f32> {
        let is_playing = self.audition.item == Some(item)
            && (self.audition.takes_over || !self.is_preview_pending());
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
        let is_read =
            self.library.ready(item.origin).is_some() && !self.library.is_reading(item.origin);
        if item.origin == Origin::Project || is_read {
            self.audition.is_started = true;
            self.audition.building = Some(self.build_player(item));
        }
    }

    fn build_player(&mut self, Item { origin, thing }: Item) -> Task<Option<Player>> {
        let source = self.library.ready(origin).cloned().unwrap_or_default();
        let project = Arc::clone(&self.patch);
        let settings = self.settings;
        let shared = Arc::clone(&self.shared);
        let rate_hz = self.shared.sample_rate();
        let options =
            Options { rate_hz, tick_rate: self.clip_options.tick_rate, ..Options::default() };
        let takes_over = self.audition.takes_over;
        self.sound_worker.run(move |cancel| {
            let own = source.patch.as_ref();
            if let Some(song) = source.song.as_ref().filter(|_| thing == Thing::Song) {
                let mut player = audition::song(&song.entry, own, &project, &settings, &options)?;
                let is_following = || takes_over && !cancel.load(Ordering::Relaxed);
                audition::catch_up(&mut player, || {
                    shared.preview_position().filter(|_| is_following())
                });
                return Ok(Some(player));
            }
            let patch = own.unwrap_or(&project);
            let bank = source.banks.as_ref().and_then(|set| set.own());
            let groups = bank.map_or(&[][..], |it| &it.bank.groups);
            let first = item::first_sound(thing, groups, patch);
            Ok(first.map(|thing| audition::sound(thing, patch, &settings, rate_hz)))
        })
    }
}
