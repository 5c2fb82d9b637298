//! What a game sets up for a song, in the terms of a patch and of the parameters.

use bankshot_engine::{
    AuxEffect, AuxSettings, ChorusSettings, DelaySettings, GameMix, ReverbSettings, Settings,
};
use bankshot_formats::game::AuxSetup;

use crate::catalogue::SongEntry;

impl SongEntry {
    /// Its faders, ITD and slots.
    pub fn game_mix(&self) -> GameMix {
        let mixing = self.mixing();
        let mut mix = GameMix::default();
        mix.volume = self.volume();
        mix.master = mixing.master;
        mix.has_itd = mixing.has_itd;
        mix.spare_slots =
            mixing.slots.map_or(0, |slots| slots.saturating_sub(self.voices().unwrap_or(slots)));
        mix
    }

    /// `settings` with the voices and the aux effects of its game, as far as those are known.
    pub fn game_settings(&self, settings: &Settings) -> Settings {
        let aux = std::array::from_fn(|bus| {
            self.mixing().aux[bus].map_or(settings.aux[bus], aux_settings)
        });
        Settings { voices: self.voices().map_or(settings.voices, usize::from), aux, ..*settings }
    }

    /// Where the ceiling is not known, music gets every slot.
    fn voices(&self) -> Option<u8> {
        self.mixing().voices.or(self.mixing().slots)
    }
}

/// Values are brought into the parameters' ranges, so that a preset sounds as a render does.
fn aux_settings(setup: AuxSetup) -> AuxSettings {
    let off = AuxSettings::default();
    let reverb = |[coloration, mix, time_s, damping, pre_delay_s]: [f32; 5], crosstalk| {
        let pre_delay_ms = (1000.0 * pre_delay_s).round();
        let time_s = (100.0 * time_s).round() / 100.0;
        ReverbSettings { coloration, mix, time_s, damping, pre_delay_ms, crosstalk }
    };
    match setup {
        AuxSetup::Standard(values) => {
            AuxSettings { effect: AuxEffect::Reverb, reverb: reverb(values, 0.0), ..off }
        }
        AuxSetup::Hi([values @ .., crosstalk]) => {
            AuxSettings { effect: AuxEffect::HiReverb, reverb: reverb(values, crosstalk), ..off }
        }
        AuxSetup::Chorus([delay_ms, variation_ms, period_ms]) => {
            let chorus = ChorusSettings {
                delay_ms: delay_ms.clamp(5, 15),
                variation_ms: variation_ms.min(5),
                period_ms: period_ms.clamp(500, 10_000),
            };
            AuxSettings { effect: AuxEffect::Chorus, chorus, ..off }
        }
        AuxSetup::Delay([left_ms, right_ms, _, feedback, _, _, output, ..]) => {
            let delay = DelaySettings {
                time_ms: [left_ms, right_ms].map(|ms| ms.clamp(10, 5000)),
                feedback_percent: feedback.min(100),
                output_percent: output.min(100),
            };
            AuxSettings { effect: AuxEffect::Delay, delay, ..off }
        }
        _ => off,
    }
}
