//! What a part's channel means to the console's player.

use bankshot_formats::midi::cc;
use bankshot_formats::n64::Instrument;

use super::pitch;
use super::play::Controls;
use crate::channel::CENTRE;
use crate::part::Parts;
use crate::settings::{PartSettings, Source, limited};

const PRIORITY: u8 = 16;
pub(super) const MIX: u8 = cc::SENDS[0];
/// These two come with each instrument.
const LEVELS: [u8; 2] = [cc::VOLUME, cc::PAN];
/// For sound effects, which have no instrument.
const EFFECT_PRIORITY: u8 = 5;

/// What the player remembers of a channel, beyond its controllers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ChannelMemory {
    /// Worked out when a bend arrives, so a new range acts only from the next one.
    bend_cents: i32,
    /// The host sample at which each of [`LEVELS`] was last sent.
    levels_sent_at: [Option<u64>; 2],
}

/// `None` for a gap in the bank, and for a part that plays no N64 programs.
pub(super) fn instrument(parts: &Parts, part: usize) -> Option<&Instrument> {
    let bank = parts.n64_programs(part)?;
    match parts.all[part].instrument {
        Some(program) => bank.program(program.into()),
        None => bank.first_instrument(parts.has_drums(part)),
    }
}

pub(super) fn priority(parts: &Parts, part: usize) -> u8 {
    let channel = parts.channel(part);
    match instrument(parts, part) {
        _ if channel.was_written(PRIORITY) => channel.value(PRIORITY),
        Some(instrument) => instrument.priority,
        None => EFFECT_PRIORITY,
    }
}

impl ChannelMemory {
    pub(super) fn controls(&self, parts: &Parts, part: usize) -> Controls {
        let channel = parts.channel(part);
        let shift = (64.0 * limited(parts.settings.parts[part].pan, -1.0, 1.0)).round() as i8;
        let is_program = parts.source(part) == Source::Program;
        let master = if is_program { parts.sound_of(part).mix.fader() } else { 1.0 };
        Controls {
            master: (32_767.0 * master) as i32,
            volume: channel.value(cc::VOLUME),
            pan: channel.value(cc::PAN).saturating_add_signed(shift).min(127),
            mix: channel.value(MIX),
            bend_ratio: pitch::ratio(self.bend_cents),
            tune_ratio: pitch::exact_ratio(f64::from(channel.tuning.part_cents) / 100.0),
            fader: parts.settings.part_gain(part),
        }
    }

    /// The instrument's own range holds, unless the user has moved the part's.
    pub(super) fn take_bend(&mut self, parts: &Parts, part: usize) {
        let semitones = parts.settings.parts[part].bend_range_semitones;
        let is_moved = semitones != PartSettings::default().bend_range_semitones;
        let own = instrument(parts, part).filter(|_| !is_moved);
        let range_cents = own.map_or(100 * i32::from(semitones), |it| it.bend_range_cents.into());
        let bend = i32::from(parts.channel(part).bend) - i32::from(CENTRE);
        self.bend_cents = range_cents * bend / i32::from(CENTRE);
    }

    pub(super) fn note_controller(&mut self, number: u8, now: u64) {
        if let Some(which) = LEVELS.iter().position(|&level| level == number) {
            self.levels_sent_at[which] = Some(now);
        }
    }

    /// Gives the channel its instrument's volume, pan and priority. Where a host has lost the
    /// order within a sample, a controller is taken to have come after the program change.
    pub(super) fn take_instrument(&self, parts: &mut Parts, part: usize) {
        let Some(levels) = instrument(parts, part).map(|it| [it.volume, it.pan]) else { return };
        let unordered_now = Some(parts.now).filter(|_| !parts.keeps_controller_order);
        let channel = &mut parts.all[part].channel;
        for ((number, level), sent_at) in LEVELS.into_iter().zip(levels).zip(self.levels_sent_at) {
            if unordered_now.is_none() || sent_at != unordered_now {
                channel.store(number, level);
            }
        }
        channel.forget(PRIORITY);
    }
}
