//! What a host is told that programs and keys are called.

use std::sync::Arc;

use bankshot_engine::{KIT_KEYS, PartControls, Sound, Source};
use bankshot_formats::bank::{ObjectId, ObjectKind, Pool};
use bankshot_library::builtin::DRUM_PROGRAM_NAMES;
use bankshot_library::patch::{Nameable, NamedWave, Patch};
use bankshot_shims::KeyName;

/// An N64 key is named for the sample that a firm note plays.
const NAMING_VELOCITY: u8 = 100;
const FIRST_DRUM_KEY: u8 = 35;
/// General MIDI's drums, which the built-in kit follows.
#[rustfmt::skip]
const DRUM_NAMES: [&str; 47] = [
    "Low Kick", "Kick", "Side Stick", "Snare", "Clap", "Tight Snare", "Low Floor Tom",
    "Closed Hi-Hat", "High Floor Tom", "Pedal Hi-Hat", "Low Tom", "Open Hi-Hat", "Low Mid Tom",
    "High Mid Tom", "Crash", "High Tom", "Ride", "China", "Ride Bell", "Tambourine", "Splash",
    "Cowbell", "Crash 2", "Vibraslap", "Ride 2", "High Bongo", "Low Bongo", "Muted Conga",
    "High Conga", "Low Conga", "High Timbale", "Low Timbale", "High Agogo", "Low Agogo", "Cabasa",
    "Maracas", "Short Whistle", "Long Whistle", "Short Guiro", "Long Guiro", "Claves",
    "High Wood Block", "Low Wood Block", "Muted Cuica", "Open Cuica", "Muted Triangle",
    "Open Triangle",
];

/// One part, with the set of banks that it plays from.
pub(crate) struct PartNames<'a> {
    patch: &'a Patch,
    waves: &'a [NamedWave],
    sound: Arc<Sound>,
    part: usize,
    source: Source,
    has_drums: bool,
}

impl<'a> PartNames<'a> {
    pub(crate) fn new(whole: &'a Patch, part: usize, source: Source, has_drums: bool) -> Self {
        let patch = whole.of_part(part);
        let sound = patch.sound();
        let waves = &whole.set(whole.set_of_waves(part)).waves;
        Self { patch, waves, part, source: sound.true_source(source), has_drums, sound }
    }

    pub(crate) fn of_program(&self, program: u8) -> Option<String> {
        let Self { patch, sound, .. } = self;
        let name = match self.source {
            Source::Program => patch.name(Nameable::program_or_drums(
                sound.group()?.id,
                program,
                self.has_drums,
            ))?,
            Source::Kit => return None,
            Source::Effect => {
                patch.name(Nameable::Effect(sound.keyboard_effect(None, program)?.id))?
            }
            Source::Wave => self.waves.get(usize::from(program))?.name.trim(),
        };
        (!name.is_empty()).then(|| name.to_owned())
    }

    /// What the part plays until it is told otherwise.
    pub(crate) fn first_program(&self) -> u8 {
        self.sound.channel_setup(self.part, self.source, self.has_drums).program
    }

    /// By the keys that the part is played on. Empty unless it plays drums or a kit.
    pub(crate) fn of_keys(&self, program: u8, controls: &PartControls) -> Vec<KeyName> {
        let names = match self.source {
            Source::Kit => self.of_kit(program),
            Source::Program if self.has_drums => self.of_drums(program),
            _ => Vec::new(),
        };
        let played = |KeyName { key, name }| {
            let key = u8::checked_add_signed(key, -controls.transpose_semitones)?;
            (controls.low_key..=controls.high_key).contains(&key).then_some(KeyName { key, name })
        };
        names.into_iter().filter_map(played).collect()
    }

    fn of_kit(&self, page: u8) -> Vec<KeyName> {
        let name = |id| {
            self.patch.name(Nameable::Effect(id)).map_or(format!("Effect {id}"), str::to_owned)
        };
        let effects = KIT_KEYS.zip(self.sound.kit_keys(self.part, page));
        effects.map(|(key, id)| KeyName { key, name: name(id) }).collect()
    }

    /// A game's banks hold no names, so its drums go by what they start.
    fn of_drums(&self, program: u8) -> Vec<KeyName> {
        if let Some(bank) = self.patch.n64_outline() {
            let named = |key: u8| {
                let zone = bank.percussion.as_ref()?.zone_for(key, NAMING_VELOCITY)?;
                Some(KeyName { key, name: format!("Sample {}", zone.wave) })
            };
            return (0..128).filter_map(named).collect();
        }
        let Some(page) = self.sound.programs(true).and_then(|pages| pages.get(&program)) else {
            return Vec::new();
        };
        let named = |key: u8| {
            let object = object_on(self.sound.banks().pool(), page.object, key)?;
            let name = match (drum_name(self.patch, program, key), object.kind()) {
                (Some(name), _) => name.to_owned(),
                (None, ObjectKind::Macro) => format!("Macro {}", object.0),
                (None, _) => format!("Layer {}", object.0),
            };
            Some(KeyName { key, name })
        };
        (0..128).filter_map(named).collect()
    }
}

/// Only the built-in drums have names.
pub(crate) fn drum_name(patch: &Patch, program: u8, key: u8) -> Option<&'static str> {
    let is_built_in = usize::from(program) < DRUM_PROGRAM_NAMES.len()
        && patch.bank_names().take(1).eq(Patch::default().bank_names());
    DRUM_NAMES.get(usize::from(key.checked_sub(FIRST_DRUM_KEY)?)).copied().filter(|_| is_built_in)
}

/// The macro or layer that a key of a keymap or of a layer starts first.
fn object_on(pool: &Pool, object: ObjectId, key: u8) -> Option<ObjectId> {
    let of_keymap = |keymap: ObjectId| {
        let entry = pool.keymaps.get(&keymap.0)?.get(usize::from(key))?;
        matches!(entry.object.kind(), ObjectKind::Macro | ObjectKind::Layer).then_some(entry.object)
    };
    match object.kind() {
        ObjectKind::Keymap => of_keymap(object),
        ObjectKind::Layer => {
            let entries = pool.layers.get(&object.0)?.iter();
            let mut heard = entries.filter(|it| (it.lowest_key..=it.highest_key).contains(&key));
            heard.find_map(|entry| match entry.object.kind() {
                ObjectKind::Keymap => of_keymap(entry.object),
                ObjectKind::Nothing => None,
                _ => Some(entry.object),
            })
        }
        ObjectKind::Macro | ObjectKind::Nothing => None,
    }
}
