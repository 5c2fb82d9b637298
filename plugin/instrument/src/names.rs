//! What a host is told that programs and keys are called.

use bankshot_engine::{KIT_KEYS, Sound, Source};
use bankshot_formats::bank::{ObjectId, ObjectKind, Pool};
use bankshot_formats::midi::DRUM_CHANNEL;
use bankshot_library::builtin::DRUM_PROGRAM_NAMES;
use bankshot_library::patch::{Nameable, Patch};
use bankshot_shims::KeyName;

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

pub(crate) fn of_program(
    patch: &Patch,
    source: Source,
    part: usize,
    program: u8,
) -> Option<String> {
    let sound = patch.sound();
    let name = match source {
        Source::Program => patch.name(Nameable::program(sound.group()?.id, program, part))?,
        Source::Kit => return None,
        Source::Effect => patch.name(Nameable::Effect(sound.keyboard_effect(None, program)?.id))?,
        Source::Wave => patch.waves.get(usize::from(program))?.name.trim(),
    };
    (!name.is_empty()).then(|| name.to_owned())
}

/// What a part plays until it is told otherwise.
pub(crate) fn first_program(patch: &Patch, source: Source, part: usize) -> u8 {
    let sound = patch.sound();
    let of_setup = sound.setup().map(|setup| setup.channels[part].program);
    let lowest = || sound.pages(part)?.keys().next().copied();
    of_setup.or_else(lowest).filter(|_| source == Source::Program).unwrap_or(0)
}

/// Empty unless the part plays drums or a kit.
pub(crate) fn of_keys(patch: &Patch, source: Source, part: usize, program: u8) -> Vec<KeyName> {
    let sound = patch.sound();
    match source {
        Source::Program if sound.song_group().is_none() => of_kit(patch, &sound, part, program),
        Source::Kit => of_kit(patch, &sound, part, program),
        Source::Program if part == DRUM_CHANNEL => of_drums(patch, &sound, program),
        _ => Vec::new(),
    }
}

fn of_kit(patch: &Patch, sound: &Sound, part: usize, page: u8) -> Vec<KeyName> {
    let name = |id| patch.name(Nameable::Effect(id)).map_or(format!("Effect {id}"), str::to_owned);
    KIT_KEYS
        .zip(sound.kit_keys(part, page))
        .map(|(key, id)| KeyName { key, name: name(id) })
        .collect()
}

/// A game's banks hold no names, so its drums go by what they start.
fn of_drums(patch: &Patch, sound: &Sound, program: u8) -> Vec<KeyName> {
    let Some(page) = sound.pages(DRUM_CHANNEL).and_then(|pages| pages.get(&program)) else {
        return Vec::new();
    };
    let name = of_program(patch, Source::Program, DRUM_CHANNEL, program);
    let is_built_in = name.as_deref() == DRUM_PROGRAM_NAMES.get(usize::from(program)).copied()
        && patch.bank_names().take(1).eq(Patch::default().bank_names());
    let named = |key: u8| {
        let object = object_on(sound.banks().pool(), page.object, key)?;
        let standard =
            key.checked_sub(FIRST_DRUM_KEY).and_then(|it| DRUM_NAMES.get(usize::from(it)));
        let name = match (standard.filter(|_| is_built_in), object.kind()) {
            (Some(&name), _) => name.to_owned(),
            (None, ObjectKind::Macro) => format!("Macro {}", object.0),
            (None, _) => format!("Layer {}", object.0),
        };
        Some(KeyName { key, name })
    };
    (0..128).filter_map(named).collect()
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
