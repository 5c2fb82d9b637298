//! Finding a slot for a new voice, and giving it back.

use std::cmp::Reverse;

use super::Synth;
use super::controllers::KeyHistory;
use super::voice::{MacroStart, Origin, Voice};
use crate::capacity::MOST_VOICES;
use crate::channel::Channel;
use crate::part::Part;
use crate::sound::Banks;

/// The console has at most 64 slots, so this limit never bites there, and must not here.
pub(super) const NO_VOICE_LIMIT: u8 = 255;

impl Synth {
    /// Voices in slots that no longer exist fade out.
    pub(super) fn set_voice_count(&mut self, ceiling: usize) {
        self.ceiling = ceiling.clamp(1, MOST_VOICES);
        let spare_slots = self.games.iter().map(|game| game.mix.spare_slots).fold(0, u8::max);
        let count = (self.ceiling + usize::from(spare_slots)).min(MOST_VOICES);
        (count..self.slot_count).for_each(|slot| self.silence(slot));
        self.free.retain(|&slot| slot < count);
        self.free.extend(self.slot_count..count);
        self.slot_count = count;
    }

    /// Starts a macro in a slot of its own. `private` is the controllers of a game's effect.
    pub(super) fn start_voice(
        &mut self,
        banks: &Banks,
        parts: &[Part],
        mut origin: Origin,
        mut start: MacroStart,
        private: Option<Channel>,
    ) -> Option<usize> {
        banks.pool().macros.get(&start.at.macro_id)?;
        if origin.section.is_some() {
            start.priority = parts[origin.part].channel.priority.unwrap_or(start.priority);
        }
        let slot = self.find_slot(&origin, &start)?;
        if let Some(channel) = private {
            origin.channel = self.effect_channels.open(slot, channel);
            self.key_histories[origin.channel] = KeyHistory::default();
        }
        let mut voice = Voice::new(origin, start, self.next_handle, Some(&self.voices[slot]));
        self.next_handle = self.next_handle.wrapping_add(1);
        voice.script.turn = self.next_turn();
        // A stolen slot keeps its place among the others of its priority.
        let stolen = Some(self.voices[slot].rank).filter(|_| self.live.contains(slot));
        let kept = stolen.filter(|rank| rank.priority == start.priority);
        voice.rank.turn = kept.map_or(voice.script.turn, |rank| rank.turn);
        self.voices[slot] = voice;
        for slots in [&mut self.live, &mut self.runnable, &mut self.active, &mut self.claimed] {
            slots.insert(slot);
        }
        Some(slot)
    }

    fn find_slot(&mut self, origin: &Origin, start: &MacroStart) -> Option<usize> {
        let limit = usize::from(start.voice_limit);
        if start.voice_limit != NO_VOICE_LIMIT && limit < self.ceiling {
            let is_alike = |slot: &usize| {
                self.voices[*slot].origin.allocation == origin.allocation
                    && self.game_in(*slot).set == self.games[origin.part].set
            };
            if self.live.into_iter().filter(is_alike).count() >= limit {
                return self.best_victim(self.live.into_iter().filter(is_alike), start.priority);
            }
        }
        if self.slot_count - self.free.len() < self.ceiling {
            self.free.pop_front()
        } else {
            self.best_victim(self.live.into_iter(), start.priority)
        }
    }

    fn best_victim(&self, slots: impl Iterator<Item = usize>, priority: u8) -> Option<usize> {
        slots
            .filter(|&slot| {
                !self.claimed.contains(slot) && self.voices[slot].first_step_ms.is_some()
            })
            .map(|slot| (slot, self.voices[slot].rank))
            .filter(|(_, rank)| rank.priority <= priority)
            .min_by_key(|(_, rank)| (rank.priority, rank.age, Reverse(rank.turn)))
            .map(|(slot, _)| slot)
    }

    pub(super) fn set_priority(&mut self, slot: usize, priority: u8) {
        if self.voices[slot].rank.priority != priority {
            self.voices[slot].rank.turn = self.next_turn();
            self.voices[slot].rank.priority = priority;
        }
    }

    /// Ends a macro. Its sample plays on until it is over or the slot is needed.
    pub(super) fn free(&mut self, slot: usize) {
        if self.live.contains(slot) {
            self.live.remove(slot);
            self.runnable.remove(slot);
            self.free.push_back(slot);
        }
    }

    /// Ends a macro and cuts its sample.
    pub(super) fn kill(&mut self, slot: usize) {
        self.free(slot);
        self.voices[slot].cue = None;
        self.playbacks[slot].cut(self.now_ms);
    }
}
