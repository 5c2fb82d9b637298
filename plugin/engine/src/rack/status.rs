//! What a rack is doing, for a display.

use super::Rack;
use crate::capacity::PARTS;
use crate::engine::Activity;
use crate::settings::Source;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Status {
    pub voices: usize,
    pub parts: [PartStatus; PARTS],
}

/// What a part really plays, after setups and messages.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PartStatus {
    pub source: Source,
    /// The program, kit page or wave. `None` if a part has never had a program that exists.
    pub program: Option<u8>,
    /// The ID of the effect that plays across the keyboard.
    pub effect: Option<u16>,
    pub bend_range_semitones: u8,
    /// One bit for each key that is down.
    pub held_keys: u128,
    /// The gain of its loudest voice, with 1 as full scale.
    pub level: f32,
}

impl Rack {
    pub fn status(&self) -> Status {
        let mut activity = Activity::default();
        self.engines.all().iter().for_each(|it| it.add_activity(&self.mixer, &mut activity));
        let mut parts = std::array::from_fn(|part| self.part_status(part, activity.levels[part]));
        for held in self.held_keys.iter() {
            let part: &mut PartStatus = &mut parts[held.note.part];
            part.held_keys |= 1 << held.key;
        }
        Status { voices: activity.voices, parts }
    }

    fn part_status(&self, part: usize, level: f32) -> PartStatus {
        let source = self.parts.source(part);
        let own = &self.parts.all[part];
        let effect = self.parts.sound_of(part).keyboard_effect(own.effect, own.program);
        let instrument = own.instrument.or(self.parts.has_n64_percussion(part).then_some(0));
        PartStatus {
            source,
            program: if source == Source::Program { instrument } else { Some(own.program) },
            effect: effect.filter(|_| source == Source::Effect).map(|effect| effect.id),
            bend_range_semitones: own.channel.bend_range_semitones,
            held_keys: 0,
            level,
        }
    }
}
