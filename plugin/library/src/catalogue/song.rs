//! One song of a catalogue.

use std::fmt::Display;
use std::sync::Arc;

use bankshot_clips::{Clip, Options};
use bankshot_formats::game::{Doubt, FoundSong, Mixing, PairingRule};
use bankshot_formats::song::{Family, Song, musixx, musyx};

use super::{Location, Pairing, describe_doubt};
use crate::wording::asset_name;
use crate::{Error, Result};

/// A song of any family. Songs are small, so they are read as they are found.
#[derive(Clone, Debug)]
pub struct SongEntry {
    /// Printable, never empty, and unique in its catalogue.
    pub name: String,
    /// From a pak's table, or from the end of a loose file's name.
    pub asset_id: Option<u32>,
    pub family: Family,
    pub location: Location,
    /// Each names the file. Of several songs in one file, the first carries them all.
    pub warnings: Vec<String>,
    found: Arc<FoundSong>,
    pairing: Option<Pairing>,
}

impl SongEntry {
    pub(super) fn new(name: String, found: FoundSong, pairing: Option<Pairing>) -> Self {
        let location = Location::new(&found.place);
        let warnings = found.warnings.iter().map(|it| location.error(it).to_string()).collect();
        let FoundSong { asset_id, family, .. } = found;
        Self { name, asset_id, family, location, warnings, found: Arc::new(found), pairing }
    }

    /// The song, or why it cannot be read. This touches no file.
    pub fn load(&self) -> Result<Arc<Song>> {
        self.found.song.clone().map_err(|cause| self.error(cause))
    }

    /// An error that names the file, and the song unless the file's name does.
    pub fn error(&self, cause: impl Display) -> Error {
        let place = self.location.to_string();
        let last_step = place.rsplit(['/', '\\', ':']).next().unwrap_or_default();
        match self.number() {
            Some(number) if self.family != Family::Musyx => {
                self.location.error(format_args!("song {number}: {cause}"))
            }
            None if last_step.contains(&self.found.name) => self.location.error(cause),
            _ => self.location.error(format_args!("{}: {cause}", self.name)),
        }
    }

    /// The song as a clip, under its title if it has one.
    /// Its warnings include the file's, and name the file.
    pub fn clip(&self, options: &Options) -> Result<Clip> {
        let mut clip = Clip::from_song(&*self.load()?, options).map_err(|it| self.error(it))?;
        // An ordinary MIDI file in a bank of songs does not know whose it is.
        if self.family == Family::N64 {
            clip.suit_n64();
        }
        let own = clip.warnings.iter().map(|warning| self.error(warning).to_string());
        clip.warnings = self.warnings.iter().cloned().chain(own).collect();
        // Not the file's name: a renamed file has to give the same clip.
        clip.name = self.found.title.clone().unwrap_or_default();
        Ok(clip)
    }

    /// The bank, group and setup that a CSNG names.
    pub fn sound(&self) -> Option<musyx::Sound> {
        self.musyx()?.sound
    }

    pub(crate) fn musyx(&self) -> Option<&musyx::Song> {
        self.found.musyx()
    }

    /// `None` for a MusyX or N64 song without a bank, and for a song of any other family.
    pub fn pairing(&self) -> Option<&Pairing> {
        self.pairing.as_ref()
    }

    /// The song with one of its [`Pairing::sounds`] as the only one, chosen by the user.
    #[must_use]
    pub fn with_sound(&self, index: usize) -> Self {
        let pairing = self.pairing.as_ref().map(|pairing| match pairing.sounds.get(index) {
            Some(sound) if index > 0 => {
                Pairing { rule: PairingRule::Table, sounds: [sound.clone()].into(), doubt: None }
            }
            _ => pairing.clone(),
        });
        Self { pairing, ..self.clone() }
    }

    /// Where an N64 song begins in its ROM.
    pub(crate) fn rom_position(&self) -> Option<usize> {
        self.found.rom_position
    }

    /// What its game sets up for it.
    pub fn mixing(&self) -> &Mixing {
        &self.found.mixing
    }

    /// From 0 to 127.
    pub fn volume(&self) -> u8 {
        self.found.volume
    }

    /// A word or two for a list, unless all is well with it.
    pub fn mark(&self) -> Option<&'static str> {
        match self.pairing() {
            _ if self.found.song.is_err() => Some("damaged"),
            None => self.describe_lack().map(|_| "no bank"),
            Some(Pairing { doubt: Some(Doubt::Streamed), .. }) => Some("streamed"),
            Some(Pairing { doubt: Some(_), .. }) => Some("incomplete"),
            Some(pairing) => pairing.rule.is_guess().then_some("guessed"),
        }
    }

    /// What its mark stands for, in warnings that name it.
    pub fn caveats(&self) -> Vec<String> {
        let guess = self.pairing().and_then(Pairing::describe_guess);
        let doubt = self.pairing().and_then(|it| it.doubt.as_ref()).map(describe_doubt);
        let all = [self.describe_lack(), guess, doubt].into_iter().flatten();
        all.map(|caveat| self.error(caveat).to_string()).collect()
    }

    /// `None` unless it is a MusyX song, or a song of a ROM, without a bank.
    pub(crate) fn describe_lack(&self) -> Option<String> {
        if self.rom_position().is_some() && self.pairing.is_none() {
            return Some("no bank for it was found".to_owned());
        }
        let song = self.musyx().filter(|_| self.pairing.is_none())?;
        Some(match (song.sound, self.found.setup) {
            (Some(sound), _) => format!("its bank {} was not found", asset_name(sound.bank_id)),
            (None, Some(setup)) => format!("no bank with its MIDI setup {setup} was found"),
            (None, None) => "no bank for it was found".to_owned(),
        })
    }

    /// The group and the setup that its game names, whether or not they were found.
    pub(crate) fn named_setup(&self) -> (Option<u16>, Option<u16>) {
        (self.found.group, self.found.setup)
    }

    /// Its number among its game's or its file's songs.
    pub(crate) fn number(&self) -> Option<usize> {
        self.found.number
    }

    /// What it would be called without its game's table of names.
    pub(super) fn plain_name(&self) -> &str {
        &self.found.plain_name
    }

    /// Whether the user named the file that it is in, and that holds nothing but songs.
    pub(crate) fn is_given(&self) -> bool {
        self.found.is_given
    }

    /// The 48 named waves of an SCC-Musixx song.
    pub fn waves(&self) -> Option<&[musixx::Instrument]> {
        match self.found.song.as_deref() {
            Ok(Song::Musixx(song)) => Some(&song.instruments),
            _ => None,
        }
    }
}
