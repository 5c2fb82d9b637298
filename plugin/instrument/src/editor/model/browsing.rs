//! Looking at things and hearing them, which leaves the project alone.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use bankshot_engine::Player;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_library::performance::Options;

use super::item::{self, Item, Origin, Thing};
use super::players::{self, SongRack};
use super::{Model, Page};
use crate::editor::work::worker::Task;
use crate::shared::PreviewKind;

#[derive(Default)]
pub(super) struct Audition {
    /// What was asked for last. It may still have to be read.
    item: Option<Item>,
    is_started: bool,
    /// Where a song is to begin.
    from_seconds: f32,
    /// Whether the same song plays on until the new player takes over.
    takes_over: bool,
    building: Option<Task<Option<Player>>>,
}

impl Audition {
    fn kind(&self) -> Option<PreviewKind> {
        Some(match self.item?.thing {
            Thing::Song => PreviewKind::Song,
            Thing::Named(Nameable::Setup { .. }) => PreviewKind::Notes,
            _ => PreviewKind::Instrument,
        })
    }
}

impl Model {
    /// The patch that holds the things of an origin, once it has been read.
    pub(crate) fn patch_of(&self, origin: Origin) -> Option<&Patch> {
        match self.home_of(origin) {
            Origin::Project(set) => Some(self.patch.set(set)),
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
        self.play_song_from(item, self.preview_seconds(item).unwrap_or(0.0));
    }

    pub(crate) fn play_song_from(&mut self, item: Item, from_seconds: f32) {
        let takes_over = self.preview_seconds(item).is_some();
        self.audition =
            Audition { item: Some(item), from_seconds, takes_over, ..Audition::default() };
        self.continue_audition();
    }

    /// A preview plays on with it.
    pub(crate) fn set_preview_repeats(&mut self, item: Item, repeats: bool) {
        let seconds = self.preview_seconds(item);
        self.preview_repeats = repeats;
        seconds.inspect(|&seconds| self.play_song_from(item, seconds));
    }

    /// A bank that the project holds shows the project's names.
    pub(crate) fn home_of(&self, origin: Origin) -> Origin {
        let holder = self.library.holder(origin).filter(|_| matches!(origin, Origin::Bank(_)));
        holder.map_or(origin, Origin::Project)
    }

    /// Has it read in the background, unless it has been.
    pub(crate) fn request(&mut self, origin: Origin) {
        self.library.request(origin, self.clip_options.tick_rate, &mut self.sound_worker);
    }

    pub(crate) fn select_part(&mut self, part: usize) {
        self.part = part;
        self.inspected = None;
        if !matches!(self.page, Page::Aux | Page::Settings) {
            self.page = Page::Sound;
        }
        if self.does_keyboard_follow() {
            self.give_keyboard(Some(part));
        }
    }

    pub(crate) fn inspect(&mut self, item: Item) {
        match item {
            Item { origin: Origin::Song(index), thing: Thing::Song } => {
                self.song = Some(index);
                self.page = Page::Song;
            }
            _ => {
                self.inspected = Some(item);
                self.page = Page::Sound;
            }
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
        self.shared.stop_preview();
    }

    /// The browser's sound that the keys play, in place of the parts.
    pub(crate) fn keys_audition(&self) -> Option<Item> {
        let is_shown = self.page == Page::Sound && self.inspected == self.audition.item;
        self.audition
            .item
            .filter(|_| is_shown && self.audition.kind() == Some(PreviewKind::Instrument))
    }

    pub(super) fn offer_keys_to_audition(&mut self) {
        let takes_keys = self.keys_audition().is_some();
        let took_keys = self.shared.preview.takes_keys.swap(takes_keys, Ordering::Relaxed);
        if took_keys && !takes_keys {
            self.stop_audition_of_sound();
        }
    }

    /// A song plays on.
    pub(super) fn stop_audition_of_sound(&mut self) {
        if self.audition.kind() == Some(PreviewKind::Instrument) {
            self.stop_preview();
        }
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
        let seconds = position as f32 / self.shared.sample_rate() as f32;
        let song = self.library.ready(item.origin).and_then(|source| source.song.as_ref());
        let first_pass = song.and_then(|song| song.roll.loop_seconds.clone());
        let again = first_pass.filter(|first| self.preview_repeats && seconds >= first.end);
        Some(again.map_or(seconds, |first| seconds - (first.end - first.start)))
    }

    pub(super) fn continue_audition(&mut self) {
        match Task::take_finished(&mut self.audition.building) {
            Some(Ok(player)) => match player.zip(self.audition.kind()) {
                Some((player, kind)) => self.shared.preview(player, kind),
                None => self.shared.stop_preview(),
            },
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
        if matches!(item.origin, Origin::Project(_)) || is_read {
            self.audition.is_started = true;
            self.audition.building = Some(self.build_player(item));
        }
    }

    fn build_player(&mut self, Item { origin, thing }: Item) -> Task<Option<Player>> {
        let source = self.library.ready(origin).cloned().unwrap_or_default();
        let project = Arc::clone(&self.patch);
        let all = self.all;
        let rate_hz = self.shared.sample_rate();
        let options =
            Options { rate_hz, tick_rate: self.clip_options.tick_rate, ..Options::default() };
        let first_sample = (self.audition.from_seconds * rate_hz as f32) as u64;
        let repeats = self.preview_repeats;
        let mut own = source.patch.clone();
        if let Some((own, playback)) = own.as_mut().zip(self.chosen_playback(origin)) {
            own.set_n64_playback(playback);
        }
        self.sound_worker.run(move |_| {
            let own = own.as_ref();
            if let Some(song) = source.song.as_ref().filter(|_| thing == Thing::Song) {
                let rack = SongRack { own, project: &project, all: &all };
                let mut player = players::song(song, rack, options, repeats)?;
                player.skip_to(first_sample);
                return Ok(Some(player));
            }
            let held = if let Origin::Project(set) = origin { project.set(set) } else { &project };
            let patch = own.unwrap_or(held);
            let bank = source.banks.as_ref().and_then(|set| set.own());
            let first = item::first_sound(thing, bank.map_or(&[][..], |it| &it.bank.groups), patch);
            Ok(first.map(|thing| players::sound(thing, patch, &project, &all.settings, rate_hz)))
        })
    }
}
