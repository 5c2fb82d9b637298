//! The plugin's state and `.vstpreset` files, written without the plugin.
//!
//! The IDs here are the plugin's own, and fixed for good. A test holds the two together.

use std::collections::BTreeMap;

use bankshot_engine::{
    AuxEffect, AuxSettings, Outputs, PartControls, PartSettings, Quality, RackControls, Settings,
    Source, VoiceMode,
};
use serde::Serialize;

use crate::patch::Patch;

/// The field of the state that holds the patch.
pub const PATCH_FIELD: &str = "patch";
/// What a program, effect or send holds when the choice is left to the MIDI setup.
pub const UNSET: i32 = -1;

pub const fn class_id(outputs: Outputs) -> [u8; 16] {
    match outputs {
        Outputs::Stereo => *b"BankshotStereo01",
        Outputs::Multi => *b"BankshotMultiOut",
    }
}

pub const fn clap_id(outputs: Outputs) -> &'static str {
    match outputs {
        Outputs::Stereo => "bankshot.stereo",
        Outputs::Multi => "bankshot.multi",
    }
}

/// Laid out as nice-plug does it, so that both write the same bytes.
#[derive(Serialize)]
struct State {
    version: &'static str,
    params: BTreeMap<String, Value>,
    fields: BTreeMap<&'static str, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Value {
    F32(f32),
    I32(i64),
    Bool(bool),
    /// The ID of a choice.
    String(&'static str),
}

/// [`state_with`] each part on its own channel.
pub fn state(patch: &Patch, settings: &Settings) -> Vec<u8> {
    state_with(patch, settings, &RackControls::default())
}

/// The state as VST3 stores it. CLAP puts its length in front, as 64 bits, low byte first.
pub fn state_with(patch: &Patch, settings: &Settings, controls: &RackControls) -> Vec<u8> {
    let state = State {
        version: env!("CARGO_PKG_VERSION"),
        params: parameters(settings, controls).into_iter().collect(),
        fields: BTreeMap::from([(PATCH_FIELD, patch.to_saved())]),
    };
    // Only a map with keys that JSON cannot hold could fail, and there is none.
    serde_json::to_vec(&state).unwrap_or_default()
}

/// Every parameter's ID and value.
pub fn parameters(settings: &Settings, controls: &RackControls) -> Vec<(String, Value)> {
    let mut all =
        Vec::from(overall_parameters(settings, controls).map(|(id, it)| (id.to_owned(), it)));
    for ((number, part), controls) in (1..).zip(&settings.parts).zip(&controls.parts) {
        all.extend(numbered(number, part_parameters(part)));
        all.extend(numbered(number, control_parameters(controls)));
    }
    (1..)
        .zip(&settings.aux)
        .for_each(|(number, aux)| all.extend(numbered(number, aux_parameters(aux))));
    all
}

/// [`vstpreset_with`] each part on its own channel.
pub fn vstpreset(patch: &Patch, settings: &Settings, outputs: Outputs) -> Vec<u8> {
    vstpreset_with(patch, settings, &RackControls::default(), outputs)
}

pub fn vstpreset_with(
    patch: &Patch,
    settings: &Settings,
    controls: &RackControls,
    outputs: Outputs,
) -> Vec<u8> {
    const HEADER_SIZE: u64 = 48;
    let state = state_with(patch, settings, controls);
    let size = state.len() as u64;
    let one = 1u32.to_le_bytes();
    let class: String = class_id(outputs).iter().map(|byte| format!("{byte:02X}")).collect();
    let header: [&[u8]; 4] = [b"VST3", &one, class.as_bytes(), &(HEADER_SIZE + size).to_le_bytes()];
    let list: [&[u8]; 5] =
        [b"List", &one, b"Comp", &HEADER_SIZE.to_le_bytes(), &size.to_le_bytes()];
    [header.concat(), state, list.concat()].concat()
}

type Parameter = (&'static str, Value);

fn numbered<const N: usize>(number: u8, parameters: [Parameter; N]) -> [(String, Value); N] {
    parameters.map(|(id, value)| (format!("{id}_{number}"), value))
}

fn float(value: f32) -> Value {
    Value::F32(value)
}

fn whole(value: impl Into<i64>) -> Value {
    Value::I32(value.into())
}

fn optional(value: Option<impl Into<i32>>) -> Value {
    whole(value.map_or(UNSET, Into::into))
}

/// A channel or a part, which 0 leaves unchosen.
fn from_one(value: Option<u8>) -> Value {
    whole(value.map_or(0, |value| i64::from(value) + 1))
}

fn switch(is_on: bool) -> Value {
    Value::Bool(is_on)
}

fn choice(id: &'static str) -> Value {
    Value::String(id)
}

fn overall_parameters(settings: &Settings, controls: &RackControls) -> [Parameter; 7] {
    let quality = match settings.quality {
        Quality::Console => "console",
        Quality::Clean => "clean",
    };
    [
        ("master_level", float(settings.level_db)),
        ("quality", choice(quality)),
        ("voices", whole(settings.voices as i64)),
        ("chip_limits", switch(settings.chip_limits)),
        ("select_by_cc", switch(settings.select_by_controller)),
        ("project_changed", switch(false)),
        ("keyboard_part", from_one(controls.keyboard_part)),
    ]
}

fn part_parameters(part: &PartSettings) -> [Parameter; 16] {
    let source = match part.source {
        Source::Program => "program",
        Source::Kit => "kit",
        Source::Effect => "effect",
        Source::Wave => "wave",
    };
    let mode = match part.wave.mode {
        VoiceMode::Poly => "poly",
        VoiceMode::Mono => "mono",
        VoiceMode::Legato => "legato",
    };
    [
        ("source", choice(source)),
        ("program", optional(part.program)),
        ("effect", optional(part.effect)),
        ("level", float(part.level_db)),
        ("pan", float(part.pan)),
        ("mute", switch(part.mute)),
        ("solo", switch(part.solo)),
        ("bend_range", whole(part.bend_range_semitones)),
        ("send_a", optional(part.sends[0])),
        ("send_b", optional(part.sends[1])),
        ("attack", float(part.wave.attack_ms)),
        ("decay", float(part.wave.decay_ms)),
        ("sustain", float(part.wave.sustain)),
        ("release", float(part.wave.release_ms)),
        ("mode", choice(mode)),
        ("glide", float(part.wave.glide_ms)),
    ]
}

fn control_parameters(controls: &PartControls) -> [Parameter; 9] {
    [
        ("channel", from_one(controls.channel)),
        ("low_key", whole(controls.low_key)),
        ("high_key", whole(controls.high_key)),
        ("transpose", whole(controls.transpose_semitones)),
        ("tune", whole(controls.tune_cents)),
        ("drums", switch(controls.has_drums)),
        ("lock", switch(controls.is_locked)),
        ("sample_attack", float(controls.attack_ms)),
        ("sample_release", float(controls.release_ms)),
    ]
}

fn aux_parameters(AuxSettings { effect, reverb, chorus, delay }: &AuxSettings) -> [Parameter; 14] {
    let effect = match effect {
        AuxEffect::Off => "off",
        AuxEffect::Reverb => "reverb",
        AuxEffect::HiReverb => "hi_reverb",
        AuxEffect::Chorus => "chorus",
        AuxEffect::Delay => "delay",
    };
    [
        ("aux_effect", choice(effect)),
        ("reverb_coloration", float(reverb.coloration)),
        ("reverb_mix", float(reverb.mix)),
        ("reverb_time", float(reverb.time_s)),
        ("reverb_damping", float(reverb.damping)),
        ("reverb_pre_delay", float(reverb.pre_delay_ms)),
        ("reverb_crosstalk", float(reverb.crosstalk)),
        ("chorus_delay", whole(chorus.delay_ms)),
        ("chorus_variation", whole(chorus.variation_ms)),
        ("chorus_period", whole(chorus.period_ms)),
        ("delay_left", whole(delay.time_ms[0])),
        ("delay_right", whole(delay.time_ms[1])),
        ("delay_feedback", whole(delay.feedback_percent)),
        ("delay_output", whole(delay.output_percent)),
    ]
}
