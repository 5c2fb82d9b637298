//! What a rack is doing, for a display.

use super::Rack;
use crate::capacity::PARTS;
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
        let sampled = self.musyx.activity();
        let waves = self.scc.activity();
        let mut parts = std::array::from_fn(|part| PartStatus {
            level: (sampled.1[part] * self.mixer.part_gain(part).1).max(waves.1[part]),
            ..self.part_status(part)
        });
        for held in self.held_keys.iter() {
            let part: &mut PartStatus = &mut parts[held.part];
            part.held_keys |= 1 << held.key;
        }
        Status { voices: sampled.0 + waves.0, parts }
    }

    fn part_status(&self, part: usize) -> PartStatus {
        let source = self.source(part);
        let program = self.programs[part];
        let channel = self.musyx.channel(part);
        let effect = self
            .sound
            .keyboard_effect(self.effects[part], program)
            .filter(|_| source == Source::Effect);
        PartStatus {
            source,
            program: match source {
                Source::Program => channel.instrument.map(|(program, _)| program),
                _ => Some(program),
            },
            effect: effect.map(|effect| effect.id),
            bend_range_semitones: channel.bend_range_semitones,
            ..PartStatus::default()
        }
    }
}
