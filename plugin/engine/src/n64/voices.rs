//! The voices of all banks, the studios that they sound in, and who has to give way to whom.

use bankshot_formats::n64::Bank;

use super::studio::{Booking, Studio};
use super::voice::{Renderer, SoundPath, Voice, VoiceState};
use crate::capacity::{MOST_VOICES, PARTS};
use crate::clock::Clock;
use crate::mixer::Outputs;
use crate::sound::Sound;

/// Voices that have been cut keep their places until the end of the frame.
const PLACES: usize = 2 * MOST_VOICES;

pub(super) struct Voices {
    pub(super) all: Vec<Voice>,
    pub(super) studios: Vec<Studio>,
    pub(super) renderer: Box<Renderer>,
}

/// What a new note comes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    Free,
    Stolen,
    None,
}

/// By which a studio knows its bank, without keeping it alive.
pub(super) fn address(bank: &Bank) -> usize {
    std::ptr::from_ref(bank).addr()
}

fn bank_at<'a>(sounds: &[&'a Sound], wanted: usize) -> Option<&'a Bank> {
    sounds.iter().flat_map(|sound| sound.n64_banks()).find(|bank| address(bank) == wanted)
}

impl Voices {
    pub(super) fn new(clock: Clock, outputs: Outputs) -> Self {
        Self {
            all: Vec::with_capacity(PLACES),
            studios: (0..PARTS).map(|_| Studio::new(clock, outputs)).collect(),
            renderer: Box::new(Renderer::new(clock)),
        }
    }

    /// Acts on the voices that pass a test. One whose bank is in none of the sounds is cut.
    pub(super) fn each(
        &mut self,
        sounds: &[&Sound],
        test: impl Fn(&Voice) -> bool,
        mut act: impl FnMut(&mut Voice, &mut SoundPath<'_>),
    ) {
        for voice in self.all.iter_mut().filter(|voice| test(voice)) {
            let studio = &mut self.studios[voice.studio];
            match bank_at(sounds, studio.booking.bank) {
                Some(bank) => {
                    act(voice, &mut SoundPath { bank, studio, renderer: &mut self.renderer })
                }
                None => voice.state = VoiceState::Cut,
            }
        }
    }

    /// The same for those that are still playing once their timers have run.
    pub(super) fn each_playing(
        &mut self,
        sound: &Sound,
        now_us: u64,
        test: impl Fn(&Voice) -> bool,
        mut act: impl FnMut(&mut Voice, &mut SoundPath<'_>),
    ) {
        let is_wanted = |voice: &Voice| voice.is_playing() && test(voice);
        self.each(&[sound], is_wanted, |voice, path| {
            voice.catch_up(now_us, path);
            if voice.is_playing() {
                act(voice, path);
            }
        });
    }

    /// The place of the studio with that booking, which is opened if need be.
    pub(super) fn book(&mut self, booking: Booking, since_us: u64, clock: Clock) -> Option<usize> {
        let open = self.studios.iter().position(|it| it.is_open && it.booking == booking);
        let is_unused = |place: &usize| self.all.iter().all(|voice| voice.studio != *place);
        let place = open.or_else(|| {
            let unused = (0..self.studios.len()).filter(is_unused);
            unused.min_by_key(|&place| self.studios[place].is_open)
        })?;
        if open.is_none() {
            self.studios[place].open(booking, since_us, clock);
        }
        self.studios[place].is_hushed = false;
        Some(place)
    }

    /// A note steals the oldest voice of the lowest priority, if that is at most its own. A thief
    /// is never stolen from.
    pub(super) fn make_room(
        &mut self,
        priority: u8,
        most: usize,
        sound: &Sound,
        now_us: u64,
    ) -> Room {
        self.each_playing(sound, now_us, |voice| voice.play.has_timer_due(now_us), |_, _| ());
        self.drop_stopped(now_us);
        let taken = self.all.iter().filter(|voice| voice.is_taken(now_us)).count();
        if self.all.len() == PLACES {
            return Room::None;
        }
        if taken < most.clamp(1, MOST_VOICES) {
            return Room::Free;
        }
        let candidates = self.all.iter().filter(|voice| voice.is_playing() && !voice.is_thief);
        let rank = |it: &Voice| (it.rank(), it.number);
        let Some((_, victim)) = candidates.map(rank).min().filter(|it| it.0 <= priority) else {
            return Room::None;
        };
        self.each(&[sound], |it| it.number == victim, |voice, path| voice.give_way(now_us, path));
        self.all.retain(|voice| voice.number != victim);
        Room::Stolen
    }

    pub(super) fn drop_stopped(&mut self, now_us: u64) {
        self.all.retain(|voice| voice.state == VoiceState::Cut || voice.is_taken(now_us));
    }
}
