//! Reading a `.vstpreset` back, whether Bankshot or a DAW saved it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use bankshot_engine::{
    AuxEffect, AuxSettings, MOST_VOICES, Outputs, PARTS, PartControls, PartSettings, Quality,
    RackControls, Settings, Source, VoiceMode,
};
use bankshot_formats::limits::FILE_SIZE;
use serde::Deserialize;

use crate::input::read_file;
use crate::patch::Patch;
use crate::preset::{PATCH_FIELD, UNSET, class_id};
use crate::wording::list;
use crate::{Error, Result};

const SIGNATURE: &[u8] = b"VST3";
const LIST_ENTRY_SIZE: usize = 20;
/// Above any time of an effect. The engine has narrower limits of its own.
const LONGEST_MS: i64 = 60_000;

/// The sound that a preset holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preset {
    pub patch: Patch,
    pub settings: Settings,
    pub controls: RackControls,
    /// What it holds that was left out.
    pub warnings: Vec<String>,
}

/// Whether `path` is a VST3 preset, of any plugin.
pub fn is_preset(path: &Path) -> bool {
    let mut head = [0; SIGNATURE.len()];
    // Opening a pipe would wait for a writer.
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
        && head == SIGNATURE
}

impl Preset {
    /// Errors and warnings name the file.
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = read_file(path)?;
        let mut preset = Self::read(&bytes).map_err(|error| error.within(path.display()))?;
        for warning in &mut preset.warnings {
            *warning = Error::in_file(path, &warning).to_string();
        }
        Ok(preset)
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        FILE_SIZE.check(bytes.len())?;
        let state = component_state(bytes)?;
        let State { params, fields } = serde_json::from_slice(state)
            .map_err(|cause| Error::new(format_args!("the preset is damaged: {cause}")))?;
        let saved = fields.get(PATCH_FIELD);
        let saved = saved.ok_or_else(|| Error::new("the preset holds no banks or waves"))?;
        let patch = Patch::from_saved(saved).map_err(Error::new)?;
        let mut parameters = Parameters { values: params, suffix: String::new() };
        let settings = parameters.settings();
        let controls = parameters.controls();
        let mut warnings = patch.all_warnings();
        if !parameters.values.is_empty() {
            let unused = list(parameters.values.keys());
            warnings.push(format!("these of its settings are ignored: {unused}"));
        }
        Ok(Self { patch, settings, controls, warnings })
    }
}

fn component_state(bytes: &[u8]) -> Result<&[u8]> {
    if !bytes.starts_with(SIGNATURE) {
        return Err(Error::new("this is not a VST3 preset"));
    }
    let cut_short = || Error::new("the preset is damaged or cut short");
    let class = bytes.get(8..40).ok_or_else(cut_short)?;
    let is_ours = [Outputs::Stereo, Outputs::Multi].into_iter().any(|outputs| {
        let own: String = class_id(outputs).iter().map(|byte| format!("{byte:02X}")).collect();
        class.eq_ignore_ascii_case(own.as_bytes())
    });
    if !is_ours {
        return Err(Error::new("this is a preset of another plugin"));
    }
    let number = |field: &[u8]| usize::try_from(u64::from_le_bytes(*field.first_chunk()?)).ok();
    let state = || {
        let entries = bytes.get(number(&bytes[40..])?..)?.strip_prefix(b"List")?.get(4..)?;
        let entry = entries.chunks_exact(LIST_ENTRY_SIZE).find(|it| it.starts_with(b"Comp"))?;
        bytes.get(number(&entry[4..])?..)?.get(..number(&entry[12..])?)
    };
    state().ok_or_else(cut_short)
}

#[derive(Deserialize)]
struct State {
    params: BTreeMap<String, Value>,
    fields: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Value {
    F32(f32),
    I32(i64),
    Bool(bool),
    String(String),
}

/// The values that have not been used yet. One that is missing or unfit leaves the default.
struct Parameters {
    values: BTreeMap<String, Value>,
    /// Says which part or bus is being read.
    suffix: String,
}

impl Parameters {
    fn take<T>(&mut self, id: &str, setting: &mut T, convert: impl Fn(&Value) -> Option<T>) {
        let id = format!("{id}{}", self.suffix);
        if let Some(value) = self.values.get(&id).and_then(convert) {
            *setting = value;
            self.values.remove(&id);
        }
    }

    fn float(&mut self, id: &str, setting: &mut f32) {
        self.take(id, setting, |value| match value {
            Value::F32(number) if number.is_finite() => Some(*number),
            _ => None,
        });
    }

    fn switch(&mut self, id: &str, setting: &mut bool) {
        self.take(id, setting, |value| match value {
            Value::Bool(is_on) => Some(*is_on),
            _ => None,
        });
    }

    fn whole<T: TryFrom<i64>>(&mut self, id: &str, setting: &mut T, most: i64) {
        self.take(id, setting, |value| whole_number(value, most));
    }

    fn optional<T: TryFrom<i64>>(&mut self, id: &str, setting: &mut Option<T>, most: i64) {
        self.take(id, setting, |value| match value {
            Value::I32(number) if *number == i64::from(UNSET) => Some(None),
            _ => whole_number(value, most).map(Some),
        });
    }

    fn signed(&mut self, id: &str, setting: &mut i8, most: i64) {
        self.take(id, setting, |value| match value {
            Value::I32(number) if (-most..=most).contains(number) => i8::try_from(*number).ok(),
            _ => None,
        });
    }

    /// A channel or a part, which 0 leaves unchosen.
    fn counted_from_one(&mut self, id: &str, setting: &mut Option<u8>) {
        self.take(id, setting, |value| {
            Some(whole_number::<u8>(value, PARTS as i64)?.checked_sub(1))
        });
    }

    fn choice<T: Copy>(&mut self, id: &str, setting: &mut T, choices: &[(&str, T)]) {
        self.take(id, setting, |value| {
            let Value::String(name) = value else { return None };
            choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1)
        });
    }

    fn settings(&mut self) -> Settings {
        let mut settings = Settings::default();
        let qualities = [("console", Quality::Console), ("clean", Quality::Clean)];
        self.float("master_level", &mut settings.level_db);
        self.choice("quality", &mut settings.quality, &qualities);
        self.whole("voices", &mut settings.voices, MOST_VOICES as i64);
        self.switch("chip_limits", &mut settings.chip_limits);
        self.switch("select_by_cc", &mut settings.select_by_controller);
        // It only tells a host that there is something to save.
        self.values.remove("project_changed");
        for (number, part) in (1..).zip(&mut settings.parts) {
            self.suffix = format!("_{number}");
            self.part(part);
        }
        for (number, aux) in (1..).zip(&mut settings.aux) {
            self.suffix = format!("_{number}");
            self.aux(aux);
        }
        settings
    }

    fn controls(&mut self) -> RackControls {
        let mut controls = RackControls::default();
        self.suffix.clear();
        self.counted_from_one("keyboard_part", &mut controls.keyboard_part);
        for (number, part) in (1..).zip(&mut controls.parts) {
            self.suffix = format!("_{number}");
            self.part_controls(part);
        }
        controls
    }

    fn part_controls(&mut self, part: &mut PartControls) {
        self.counted_from_one("channel", &mut part.channel);
        self.whole("low_key", &mut part.low_key, 127);
        self.whole("high_key", &mut part.high_key, 127);
        self.signed("transpose", &mut part.transpose_semitones, 48);
        self.signed("tune", &mut part.tune_cents, 100);
        self.switch("drums", &mut part.has_drums);
        self.switch("lock", &mut part.is_locked);
        self.float("sample_attack", &mut part.attack_ms);
        self.float("sample_release", &mut part.release_ms);
    }

    fn part(&mut self, part: &mut PartSettings) {
        let sources = [
            ("program", Source::Program),
            ("kit", Source::Kit),
            ("effect", Source::Effect),
            ("wave", Source::Wave),
        ];
        let modes =
            [("poly", VoiceMode::Poly), ("mono", VoiceMode::Mono), ("legato", VoiceMode::Legato)];
        self.choice("source", &mut part.source, &sources);
        self.optional("program", &mut part.program, 127);
        self.optional("effect", &mut part.effect, u16::MAX.into());
        self.float("level", &mut part.level_db);
        self.float("pan", &mut part.pan);
        self.switch("mute", &mut part.mute);
        self.switch("solo", &mut part.solo);
        self.whole("bend_range", &mut part.bend_range_semitones, 127);
        self.optional("send_a", &mut part.sends[0], 127);
        self.optional("send_b", &mut part.sends[1], 127);
        self.float("attack", &mut part.wave.attack_ms);
        self.float("decay", &mut part.wave.decay_ms);
        self.float("sustain", &mut part.wave.sustain);
        self.float("release", &mut part.wave.release_ms);
        self.choice("mode", &mut part.wave.mode, &modes);
        self.float("glide", &mut part.wave.glide_ms);
    }

    fn aux(&mut self, AuxSettings { effect, reverb, chorus, delay }: &mut AuxSettings) {
        let effects = [
            ("off", AuxEffect::Off),
            ("reverb", AuxEffect::Reverb),
            ("hi_reverb", AuxEffect::HiReverb),
            ("chorus", AuxEffect::Chorus),
            ("delay", AuxEffect::Delay),
        ];
        self.choice("aux_effect", effect, &effects);
        self.float("reverb_coloration", &mut reverb.coloration);
        self.float("reverb_mix", &mut reverb.mix);
        self.float("reverb_time", &mut reverb.time_s);
        self.float("reverb_damping", &mut reverb.damping);
        self.float("reverb_pre_delay", &mut reverb.pre_delay_ms);
        self.float("reverb_crosstalk", &mut reverb.crosstalk);
        self.whole("chorus_delay", &mut chorus.delay_ms, LONGEST_MS);
        self.whole("chorus_variation", &mut chorus.variation_ms, LONGEST_MS);
        self.whole("chorus_period", &mut chorus.period_ms, LONGEST_MS);
        self.whole("delay_left", &mut delay.time_ms[0], LONGEST_MS);
        self.whole("delay_right", &mut delay.time_ms[1], LONGEST_MS);
        self.whole("delay_feedback", &mut delay.feedback_percent, 100);
        self.whole("delay_output", &mut delay.output_percent, 100);
    }
}

fn whole_number<T: TryFrom<i64>>(value: &Value, most: i64) -> Option<T> {
    match value {
        Value::I32(number) if (0..=most).contains(number) => T::try_from(*number).ok(),
        _ => None,
    }
}
