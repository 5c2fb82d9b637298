//! A voice's pitch. Notes are summed in semitones with 16 bits of fraction.

use bankshot_formats::bank::Sample;

use super::UNITS_PER_MS;
use super::envelope::Envelope;
use super::input::{Input, InputSources, Inputs};
use super::oscillator::Oscillator;
use super::portamento::Portamento;
use super::tables::TABLES;
use crate::capacity::CONSOLE_RATE_HZ;
use crate::channel::CENTRE;

/// Pitch is worked out this often, unless the macro wakes in between.
pub(super) const UPDATE_MS: u32 = 15;
/// The console's speed that plays one source sample per output sample.
const UNIT_SPEED: u32 = 4096;

/// How fast a sample plays, for either renderer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Speed {
    /// Coarse, and limited to just under four times 32 kHz.
    pub(super) console: u16,
    /// Source samples per second, without those limits.
    pub(super) true_hz: f32,
    /// The macro changed the note, so that smoothing would turn an arpeggio into a slide.
    pub(super) is_jump: bool,
}

impl Speed {
    pub(super) fn in_16_16(self) -> u32 {
        u32::from(self.console) * (65536 / UNIT_SPEED)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Vibrato {
    pub(super) oscillator: Oscillator,
    /// Both in 1/256 semitone. The wheel adds up to `wheel_depth`.
    pub(super) depth: i32,
    pub(super) wheel_depth: i32,
    pub(super) follows_wheel: bool,
}

/// A sawtooth on the playback rate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sweep {
    length_ms: i32,
    left_ms: i32,
    /// In the console's units of speed. The offset has 16 more bits of fraction.
    per_16_ms: i32,
    offset: i32,
}

impl Sweep {
    pub(super) fn new(count: u8, hz_per_16_ms: i16) -> Self {
        let length_ms = 16 * i32::from(count);
        let per_16_ms = UNIT_SPEED as i32 * i32::from(hz_per_16_ms) / CONSOLE_RATE_HZ as i32;
        Self { length_ms, left_ms: length_ms, per_16_ms, offset: 0 }
    }

    fn advance(&mut self, elapsed_ms: u32) -> i32 {
        self.left_ms = self.left_ms.saturating_sub_unsigned(elapsed_ms);
        if self.left_ms <= 0 {
            self.left_ms = self.length_ms;
            self.offset = 0;
        } else {
            let growth = (self.per_16_ms << 12).wrapping_mul(elapsed_ms as i32);
            self.offset = self.offset.wrapping_add(growth);
        }
        self.offset
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pitch {
    /// The key that was played. Legato moves it.
    pub(super) original_key: u8,
    pub(super) key: i32,
    pub(super) detune_cents: i8,
    /// The channel's key before this one.
    pub(super) previous_key: i32,
    /// Up, then down.
    pub(super) bend_range_semitones: [u8; 2],
    pub(super) bends_after_release: bool,
    pub(super) vibrato: Vibrato,
    pub(super) sweeps: [Sweep; 2],
    /// With its depth in 1/256 semitone.
    pub(super) envelope: Option<(Envelope, i32)>,
    pub(super) portamento: Portamento,
    /// Set by commands that change the note outright.
    pub(super) has_jumped: bool,
    /// Moves a tuned note, or an effect across the keyboard, whatever its macro does to the key.
    shift: i32,
    bend: u16,
    fixed_hz: Option<u32>,
    /// The rate in hertz and the root key of the last sample started.
    sample: Option<(u32, u8)>,
}

impl Pitch {
    pub(super) fn new(key: u8, shift: i32) -> Self {
        Self {
            original_key: key,
            key: key.into(),
            detune_cents: 0,
            previous_key: key.into(),
            bend_range_semitones: [2; 2],
            bends_after_release: false,
            vibrato: Vibrato::default(),
            sweeps: [Sweep::default(); 2],
            envelope: None,
            portamento: Portamento::new(100 * UNITS_PER_MS),
            has_jumped: true,
            shift,
            bend: CENTRE,
            fixed_hz: None,
            sample: None,
        }
    }

    pub(super) fn set_key(&mut self, key: i32, detune_cents: i8) {
        self.key = key;
        self.detune_cents = detune_cents;
        self.has_jumped = true;
    }

    pub(super) fn set_sample(&mut self, sample: &Sample) {
        self.sample = Some((sample.rate_hz, sample.root_key));
        self.has_jumped = true;
        if let Some(rate_hz) = self.fixed_hz {
            self.fix_rate(rate_hz);
        }
    }

    /// Makes this and every later sample play at about `rate_hz`.
    pub(super) fn fix_rate(&mut self, rate_hz: u32) {
        if rate_hz == 0 {
            return;
        }
        self.fixed_hz = Some(rate_hz);
        if let Some((sample_hz @ 1.., root_key)) = self.sample {
            let (semitones, detune_cents) = interval(sample_hz, rate_hz);
            match i32::from(root_key) + semitones {
                ..0 => self.set_key(0, 0),
                key => self.set_key(key, detune_cents),
            }
        }
    }

    /// Hands the voice over to a new key, which it glides to from where it is.
    pub(super) fn take_over(&mut self, key: u8, shift: i32) {
        self.portamento.take_over(self.detuned_key() + self.shift - shift);
        self.shift = shift;
        self.previous_key = self.key;
        self.key += i32::from(key) - i32::from(self.original_key);
        self.original_key = key;
        self.detune_cents = 0;
    }

    pub(super) fn release_envelope(&mut self) {
        self.envelope.take_if(|(envelope, _)| !envelope.release());
    }

    /// `is_held` is true from the start of a sample until the macro releases it.
    pub(super) fn update(
        &mut self,
        elapsed_ms: u32,
        is_held: bool,
        inputs: &mut Inputs,
        sources: &InputSources<'_>,
    ) -> Speed {
        if is_held || self.bends_after_release {
            self.bend = inputs.read(Input::Bend, sources);
        }
        let bend = i32::from(self.bend) - i32::from(CENTRE);
        let range = i32::from(self.bend_range_semitones[usize::from(bend < 0)]);
        let note =
            self.detuned_key() + 8 * range * bend + self.vibrato(elapsed_ms, inputs, sources);
        self.portamento.follow_switch(sources.channel, self.previous_key);
        let note = self.portamento.glide(note, elapsed_ms) + self.envelope_offset();
        let sweep =
            self.sweeps[0].advance(elapsed_ms).wrapping_add(self.sweeps[1].advance(elapsed_ms));
        let doppler = inputs.read(Input::Doppler, sources);
        let shift = self.shift + sources.channel.tuning.in_16_16();
        let is_jump = std::mem::take(&mut self.has_jumped);
        let (rate_hz, root_key) = self.sample.unwrap_or((22_050, 64));
        let above_root = (note + shift).max(shift.min(0)) - (i32::from(root_key) << 16);
        Speed {
            console: console_speed(rate_hz, above_root, sweep, doppler),
            true_hz: true_speed_hz(rate_hz, above_root, sweep, doppler),
            is_jump,
        }
    }

    fn detuned_key(&self) -> i32 {
        (self.key.clamp(-512, 512) << 16) + i32::from(self.detune_cents) * 65536 / 100
    }

    fn vibrato(&mut self, elapsed_ms: u32, inputs: &mut Inputs, sources: &InputSources<'_>) -> i32 {
        let Vibrato { oscillator, depth, wheel_depth, follows_wheel } = &mut self.vibrato;
        if !oscillator.is_running() {
            return 0;
        }
        oscillator.advance(elapsed_ms);
        let wheel = i32::from(inputs.read(Input::Modulation, sources) >> 7);
        let swing = i32::from(oscillator.output);
        let swing = if *follows_wheel { (swing * wheel) >> 7 } else { swing };
        (*depth + ((*wheel_depth * wheel) >> 7)).wrapping_mul(swing) >> 4
    }

    /// The envelope moves on by a whole update, however little time has passed.
    fn envelope_offset(&mut self) -> i32 {
        let Some((envelope, depth)) = &mut self.envelope else { return 0 };
        (0..UPDATE_MS).for_each(|_| _ = envelope.step());
        (*depth * i32::from(envelope.level())) >> 7
    }
}

/// Straight lines between semitones, in 16-bit values that wrap before they are limited.
fn console_speed(rate_hz: u32, above_root: i32, sweep: i32, doppler: u16) -> u16 {
    let ratio = TABLES.semitones[((above_root >> 16).clamp(-128, 127) + 128) as usize];
    let lower =
        (UNIT_SPEED as f32 * (ratio * rate_hz as f32) / CONSOLE_RATE_HZ as f32) as u32 as u16;
    let upper = (1.059_463_1 * f32::from(lower)) as u32 as u16;
    let between = (above_root & 0xFFFF).wrapping_mul(i32::from(upper) - i32::from(lower));
    let speed = (u32::from(lower) << 16).wrapping_add_signed(between).wrapping_add_signed(sweep);
    ((((speed >> 16) * u32::from(doppler)) >> 13) as u16).min(4 * UNIT_SPEED as u16 - 1)
}

fn true_speed_hz(rate_hz: u32, above_root: i32, sweep: i32, doppler: u16) -> f32 {
    let ratio = (above_root as f32 / (12.0 * 65536.0)).min(20.0).exp2();
    let sweep_hz = sweep as f32 * (CONSOLE_RATE_HZ as f32 / UNIT_SPEED as f32 / 65536.0);
    (rate_hz as f32 * ratio + sweep_hz).max(0.0) * f32::from(doppler) / f32::from(CENTRE)
}

/// The semitones and cents from one rate to another, as the console finds them. Downward its
/// cents come out of an unsigned division, and can be more than a semitone off.
fn interval(from_hz: u32, to_hz: u32) -> (i32, i8) {
    const STEPS: [u32; 13] =
        [4096, 4339, 4597, 4871, 5160, 5467, 5792, 6137, 6502, 6888, 7298, 7732, 8192];
    let ratio = 4096 * u64::from(from_hz.max(to_hz)) / u64::from(from_hz.min(to_hz));
    let octaves = (ratio / 4096).ilog2();
    let within = (ratio >> octaves) as u32;
    let step = STEPS[..12].iter().rposition(|&step| step < within).unwrap_or(0);
    let over = 100 * (within - STEPS[step]);
    let width = STEPS[step + 1] - STEPS[step];
    let semitones = 12 * octaves as i32 + step as i32;
    if to_hz >= from_hz {
        (semitones, (over / width) as i8)
    } else {
        (-semitones, (over.wrapping_neg() / width) as i8)
    }
}
