//! A voice's loudness and place. Volume and pan run to 127, with 16 bits of fraction.

use super::input::{Input, InputSources, Inputs};
use crate::capacity::SENDS;
use crate::channel::{CENTRE, FULL};
use crate::mixer::{pan_law, volume_law};

pub(super) const TOP: i32 = 127 << 16;

/// Left and right of the dry bus and of each aux bus, with 32767 as 1.
pub(super) type Gains = [i16; SENDS];

/// What the part and the song add to a voice's own volume and pan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PartStrip {
    pub(super) pan: i32,
    /// From 0 to 1.
    pub(super) fader: f32,
}

/// The volume on its way to a target.
#[derive(Clone, Copy, Debug)]
struct Fade {
    level: i32,
    target: i32,
    per_ms: i32,
}

/// The pan on its way to a target.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Placement {
    pub(super) position: i32,
    target: i32,
    per_ms: i32,
    left_ms: u32,
}

impl Placement {
    pub(super) fn fixed(position: i32) -> Self {
        Self { position, target: position, per_ms: 0, left_ms: 0 }
    }

    pub(super) fn moving(start: u8, width: i8, time_ms: u16) -> Self {
        let position = i32::from(start) << 16;
        let width = i32::from(width) << 16;
        let per_ms = width / i32::from(time_ms.max(1));
        Self { position, target: position + width, per_ms, left_ms: time_ms.into() }
    }

    /// The pan moves with the pitch, not with the gain.
    pub(super) fn advance(&mut self, elapsed_ms: u32) {
        if self.position == self.target {
            return;
        }
        self.left_ms = self.left_ms.saturating_sub(elapsed_ms);
        self.position = match self.left_ms {
            0 => self.target,
            left_ms => (self.target - left_ms as i32 * self.per_ms).clamp(0, TOP),
        };
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tremolo {
    /// Both with 4096 as 1.
    pub(super) scale: u16,
    pub(super) wheel_scale: u16,
    /// The level at the bottom of the swing, which follows the scales with a lag.
    pub(super) floor: f32,
}

impl Tremolo {
    fn is_on(&self) -> bool {
        self.scale != 0 || self.wheel_scale != 0
    }

    fn factor(&mut self, inputs: &mut Inputs, sources: &InputSources<'_>) -> f32 {
        if !self.is_on() {
            return 1.0;
        }
        let wheel = f32::from(inputs.read(Input::Modulation, sources)) / f32::from(FULL);
        let by_wheel = 1.0 - wheel * (4096.0 - f32::from(self.wheel_scale)) / 4096.0;
        let goal = f32::from(self.scale) / 4096.0 * by_wheel;
        self.floor = goal.clamp(self.floor - 0.2, self.floor + 0.2);
        1.0 - f32::from(inputs.read(Input::Tremolo, sources)) / 16384.0 * (1.0 - self.floor)
    }
}

/// Everything that the gains follow from, so that an unchanged voice costs one comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct GainInputs {
    before_fader: f32,
    fader: f32,
    /// Volume, then aux A and aux B before and after the fader.
    inputs: [u16; 5],
    reverb_scale_and_offset: [u8; 2],
    pan: i32,
    uses_dls_law: bool,
    has_itd: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Gain {
    pub(super) volume: i32,
    pub(super) velocity: u8,
    pub(super) uses_dls_law: bool,
    pub(super) reverb_scale_and_offset: [u8; 2],
    pub(super) tremolo: Tremolo,
    fade: Option<Fade>,
    last_mix: Option<GainInputs>,
    pub(super) pan: Placement,
}

impl Gain {
    pub(super) fn new(velocity: u8, pan: u8, tremolo: Tremolo) -> Self {
        Self {
            volume: i32::from(velocity) << 16,
            velocity,
            uses_dls_law: false,
            reverb_scale_and_offset: [128, 0],
            tremolo,
            fade: None,
            last_mix: None,
            pan: Placement::fixed(i32::from(pan) << 16),
        }
    }

    /// Whether the gains would change with time alone.
    pub(super) fn is_moving(&self) -> bool {
        self.fade.is_some() || self.tremolo.is_on() || self.pan.position != self.pan.target
    }

    pub(super) fn whole_volume(&self) -> u8 {
        (self.volume >> 16) as u8
    }

    pub(super) fn start_fade(&mut self, level: i32, target: i32, time_ms: u64) {
        let per_ms = (i64::from(target - level) / time_ms.max(1) as i64) as i32;
        self.volume = level;
        self.fade = Some(Fade { level, target, per_ms });
    }

    /// The new gains and the pan that they are for, if anything changed.
    pub(super) fn update(
        &mut self,
        elapsed_ms: u32,
        strip: PartStrip,
        has_itd: bool,
        inputs: &mut Inputs,
        sources: &InputSources<'_>,
    ) -> Option<(Gains, i32)> {
        self.advance_fade(elapsed_ms);
        let offset = i32::from(inputs.read(Input::Pan, sources)) - i32::from(CENTRE);
        let own_pan = (self.pan.position + (offset << 9)).clamp(0, TOP);
        let volume = self.volume as f32 * (1.0 / TOP as f32);
        let mix = GainInputs {
            before_fader: volume * self.tremolo.factor(inputs, sources),
            fader: strip.fader,
            inputs: [Input::Volume, Input::PreA, Input::PostA, Input::PreB, Input::PostB]
                .map(|input| inputs.read(input, sources)),
            reverb_scale_and_offset: self.reverb_scale_and_offset,
            pan: (own_pan + strip.pan).clamp(0, TOP),
            uses_dls_law: self.uses_dls_law,
            has_itd,
        };
        (self.last_mix.replace(mix) != Some(mix)).then(|| (mix.gains(), mix.pan))
    }

    fn advance_fade(&mut self, elapsed_ms: u32) {
        let Some(fade) = &mut self.fade else { return };
        fade.level = fade.level.saturating_add(fade.per_ms.saturating_mul(elapsed_ms as i32));
        self.volume = fade.level;
        if if fade.per_ms < 0 { fade.level <= fade.target } else { fade.level >= fade.target } {
            self.volume = fade.target;
            self.fade = None;
        }
    }
}

impl GainInputs {
    /// In the console's order of operations, which decides the last bit.
    fn gains(&self) -> Gains {
        let [volume, pre_a, post_a, pre_b, post_b] = self.inputs;
        let [scale, offset] = self.reverb_scale_and_offset.map(f32::from);
        let scaled = |level: f32, input: u16| level * f32::from(input) * (1.0 / f32::from(FULL));
        let pre = self.before_fader;
        let post = scaled(pre * self.fader, volume);
        let send_a = scaled(pre, pre_a) + scale * scaled(post, post_a) * (1.0 / 127.0);
        let send_b = scaled(pre, pre_b) + scaled(post, post_b);
        let levels = [post, offset * (1.0 / 127.0) + send_a, send_b];
        let levels = levels.map(|level| volume_law(level, self.uses_dls_law));
        let sides = pan_law(self.pan as f32 / 65536.0, self.has_itd);
        std::array::from_fn(|send| (32767.0 * (levels[send / 2] * sides[send % 2])) as i16)
    }
}
