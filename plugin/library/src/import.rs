//! Saving a MIDI file as a song for a game.

use std::path::Path;

use bankshot_clips::ImportOptions;
use bankshot_engine::{Settings, Source};
use bankshot_formats::detect::Kind;
use bankshot_formats::song::{Song, musyx};

use crate::catalogue::{BankEntry, Catalogue, identify};
use crate::file_type::FileType;
use crate::output::{Output, Written};
use crate::patch::{Fit, Patch};
use crate::performance::{self, Input, Performance};
use crate::selection::Selection;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The song without the CSNG wrapper.
    pub is_bare: bool,
    /// The asset ID by which Metroid Prime finds the bank. 0 is written for an unknown one.
    pub bank_id: Option<u32>,
    /// These two are as in [`ImportOptions`].
    pub keeps_exact_tempo: bool,
    pub keeps_console_controllers: bool,
}

/// Writes the MIDI file at `midi` as a song for the group and setup of `sound`. The warnings
/// tell all that the console cannot play. Not for the interface thread.
pub fn import(
    midi: &Path,
    sound: &Selection,
    options: &Options,
    path: &Path,
    output: &Output,
) -> Result<Written> {
    output.check_for(path, FileType::Song)?;
    let (kind, bytes) = identify(midi)?;
    if kind.map_err(|cause| Error::in_file(midi, cause))? != Kind::Midi {
        return Err(Error::in_file(midi, "is not a MIDI file"));
    }
    let (song, warnings) =
        to_song(&bytes, sound, options).map_err(|it| it.within(midi.display()))?;
    let warnings = warnings.into_iter().map(|warning| Error::in_file(midi, warning).to_string());
    let mut written = Written { files: Vec::new(), warnings: warnings.collect() };
    written.write(output, path.to_owned(), &song)?;
    Ok(written)
}

/// Whether a song can be made for this sound: it has a MusyX song group with a setup.
pub fn suits(patch: &Patch) -> bool {
    game_sound(patch, 0).is_some()
}

/// The asset ID of the patch's bank, if that is among a game's files. Not for the interface thread.
pub fn bank_id_in(catalogue: &Catalogue, patch: &Patch) -> Option<u32> {
    let group = patch.sound().group()?.id;
    let is_loaded = |entry: &&BankEntry| {
        entry.load().is_ok_and(|loaded| Fit::of(&loaded.bank, patch.banks()) == Fit::Held)
    };
    catalogue.banks.iter().filter(|entry| entry.has_group(group)).find(is_loaded)?.asset_id
}

fn game_sound(patch: &Patch, bank_id: u32) -> Option<musyx::Sound> {
    let mut patch = patch.clone();
    patch.follows_setup = true;
    let sound = Some(patch.sound()).filter(|sound| sound.n64.is_none())?;
    Some(musyx::Sound { group: sound.group()?.id, setup: sound.setup()?.id, bank_id })
}

fn to_song(midi: &[u8], sound: &Selection, options: &Options) -> Result<(Vec<u8>, Vec<String>)> {
    let Selection { patch, settings } = sound;
    let has_programs = settings.parts.iter().any(|part| part.source == Source::Program);
    let wrapper = game_sound(patch, options.bank_id.unwrap_or(0)).filter(|_| has_programs);
    let wrapper = wrapper.ok_or_else(|| {
        Error::new("a song needs a MusyX song group with a setup, and the chosen sound has none")
    })?;
    let mut choices = ImportOptions::default();
    choices.setup = Some(opening_of(sound));
    choices.keeps_exact_tempo = options.keeps_exact_tempo;
    choices.keeps_console_controllers = options.keeps_console_controllers;
    let (arrangement, mut warnings) = bankshot_clips::import(midi, &choices)?;
    let bytes = arrangement.to_bytes((!options.is_bare).then_some(wrapper))?;

    let mut in_game = patch.clone();
    in_game.gather_parts();
    let song = Song::Musyx(musyx::Song::read(&bytes)?);
    let performance = Performance::new(Input::Song(&song), &performance::Options::default())?;
    warnings.extend(performance.unplayable(&in_game.sound(), &Settings::default()));
    warnings.extend(describe_rack(sound));
    Ok((bytes, warnings))
}

/// What each part starts with, so that the song opens as the MIDI file does on this sound.
fn opening_of(Selection { patch, settings }: &Selection) -> [bankshot_clips::ChannelSetup; 16] {
    let sound = patch.sound();
    std::array::from_fn(|part| {
        let has_drums = part == bankshot_formats::midi::DRUM_CHANNEL;
        let mut setup = sound.channel_setup(part, Source::Program, has_drums);
        let own = &settings.parts[part];
        setup.program = own.program.unwrap_or(setup.program);
        setup.reverb = own.sends[0].unwrap_or(setup.reverb);
        setup.chorus = own.sends[1].unwrap_or(setup.chorus);
        setup
    })
}

/// What the sound has that a song cannot carry into a game.
fn describe_rack(Selection { patch, settings }: &Selection) -> impl Iterator<Item = String> {
    let has_others = patch.sets().count() > 1
        || settings.parts.iter().any(|part| part.source != Source::Program);
    let lost = [
        (has_others, "parts that play waves, effects or other banks play the song group in a game"),
        (patch.sound().tuning.is_some(), "the sound's tuning is not part of a song"),
        (
            patch.knobs.iter().any(|knobs| !knobs.is_empty()),
            "the sound's knobs are not part of a song; send their controllers in the MIDI file",
        ),
    ];
    lost.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, warning)| warning.to_owned())
}
