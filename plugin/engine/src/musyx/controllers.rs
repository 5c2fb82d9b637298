//! Which channel a voice reads, and how it learns of a change there.

use bankshot_formats::bank::Runtime;
use bankshot_formats::midi::cc;

use super::Synth;
use crate::capacity::{MOST_VOICES, PARTS};
use crate::channel::{Change, Channel};
use crate::part::Part;

/// The channels of a game's effects, one for each slot. They are numbered on from the parts'.
pub(super) struct EffectChannels(Vec<Channel>);

impl EffectChannels {
    pub(super) fn new() -> Self {
        Self(vec![Channel::default(); MOST_VOICES])
    }

    /// Returns its number.
    pub(super) fn open(&mut self, slot: usize, channel: Channel) -> usize {
        self.0[slot] = channel;
        PARTS + slot
    }

    #[inline]
    pub(super) fn or_of_part<'a>(&'a self, number: usize, parts: &'a [Part]) -> &'a Channel {
        parts.get(number).map_or_else(|| &self.0[number - PARTS], |part| &part.channel)
    }

    pub(super) fn or_of_part_mut<'a>(
        &'a mut self,
        number: usize,
        parts: &'a mut [Part],
    ) -> &'a mut Channel {
        parts.get_mut(number).map_or_else(|| &mut self.0[number - PARTS], |part| &mut part.channel)
    }
}

/// What portamento remembers of a channel's notes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct KeyHistory {
    pub(super) last_key: Option<i32>,
    pub(super) newest_slot: Option<usize>,
}

/// The controllers of an effect's child voice: its own, with a few copied from the parent.
pub(super) fn child_channel(parent: &Channel) -> Channel {
    let mut child = Channel::default();
    child.bend = parent.bend;
    child.doppler = parent.doppler;
    for number in [cc::VOLUME, cc::VOLUME + cc::FINE, cc::PAN, cc::PAN + cc::FINE, cc::SENDS[0]] {
        child.store(number, parent.value(number));
    }
    child
}

impl Synth {
    pub(super) fn follow_change(&mut self, channel: usize, change: Change) {
        match change {
            Change::Controller { is_new, .. }
            | Change::Bend { is_new }
            | Change::Pressure { is_new } => self.after_write(channel, is_new),
            Change::BendRange(semitones) => self.set_bend_range(channel, semitones),
            Change::Reset { is_heard } => {
                self.key_histories[channel].last_key = None;
                if is_heard {
                    self.refresh_voices(channel);
                }
            }
            Change::AllNotesOff => self.end_one_shots(|origin| origin.part == channel),
            Change::Program => {}
        }
    }

    pub(super) fn after_write(&mut self, channel: usize, is_new: bool) {
        // A game's effects are played on the first part.
        let game = self.games.get(channel).unwrap_or(&self.games[0]);
        if is_new || game.runtime == Runtime::Prime1 {
            self.refresh_voices(channel);
        }
    }

    fn set_bend_range(&mut self, channel: usize, semitones: u8) {
        for slot in self.active {
            let voice = &mut self.voices[slot];
            if voice.origin.channel == channel {
                voice.pitch.bend_range_semitones = [semitones; 2];
            }
        }
    }

    fn refresh_voices(&mut self, channel: usize) {
        for slot in self.active {
            if self.voices[slot].origin.channel == channel {
                self.voices[slot].inputs.refresh_all();
                self.keys_due.insert(slot);
            }
        }
    }
}
