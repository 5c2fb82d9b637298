//! The types of file that a user names as an output, and what such a path may not be.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bankshot_formats::detect::{self, Kind};
use bankshot_formats::song::{self, Family};

use crate::{Error, Result};

const OTHER_AUDIO_ENDINGS: &[&str] = &[
    "aac", "ac3", "adx", "aif", "aifc", "aiff", "alac", "amr", "ape", "au", "brstm", "caf", "dsf",
    "dsp", "flac", "m4a", "m4b", "mid", "midi", "mka", "mp2", "mp3", "mp4", "mpc", "oga", "ogg",
    "opus", "snd", "spx", "tta", "voc", "w64", "webm", "wma", "wv",
];
/// Enough to recognise any song or bank by.
const HEAD_SIZE: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileType {
    Wav,
    Midi,
    Preset,
    SoundFont,
    /// Of MusyX, with or without its wrapper.
    Song,
}

impl FileType {
    /// Refuses a path that promises another audio format, or holds another kind of file.
    pub(crate) fn check(self, path: &Path) -> Result<()> {
        if self == Self::Wav && has_ending(path, OTHER_AUDIO_ENDINGS) {
            let cause =
                "only WAV audio is written; end the name in .wav, and convert it afterwards";
            return Err(Error::in_file(path, cause));
        }
        let is_audio =
            has_ending(path, OTHER_AUDIO_ENDINGS) || has_ending(path, Self::Wav.endings());
        if self == Self::Midi && is_audio && !has_ending(path, self.endings()) {
            return Err(Error::in_file(path, "a clip is no audio; end the name in .mid"));
        }
        if matches!(self, Self::SoundFont | Self::Song) && is_audio {
            let ending = self.endings()[0];
            let cause = format!("{} is written; end the name in .{ending}", self.name());
            return Err(Error::in_file(path, cause));
        }
        match self.other_content(path) {
            Some(what) => Err(Error::in_file(
                path,
                format_args!("holds {what}, and is not replaced by {}", self.name()),
            )),
            None => Ok(()),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Wav => "a WAV file",
            Self::Midi => "a MIDI file",
            Self::Preset => "a VST3 preset",
            Self::SoundFont => "a SoundFont",
            Self::Song => "a MusyX song",
        }
    }

    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Wav => &["wav", "wave"],
            Self::Midi => &["mid", "midi"],
            Self::Preset => &["vstpreset"],
            Self::SoundFont => &["sf2"],
            Self::Song => &["csng", "son", "song"],
        }
    }

    fn is_type_of(self, head: &[u8]) -> bool {
        match self {
            Self::Wav => head.get(8..12) == Some(b"WAVE"),
            Self::Midi => detect::is_midi_file(head),
            Self::Preset => head.starts_with(b"VST3"),
            Self::SoundFont => head.get(8..12) == Some(b"sfbk"),
            Self::Song => song::recognise(head) == Some(Family::Musyx),
        }
    }

    /// Content that nothing recognises goes by its ending, as it may be a damaged file of this type.
    fn other_content(self, path: &Path) -> Option<&'static str> {
        let mut head = Vec::new();
        // Opening a pipe would wait for a writer.
        File::open(Some(path).filter(|it| it.is_file())?)
            .ok()?
            .take(HEAD_SIZE)
            .read_to_end(&mut head)
            .ok()?;
        if head.is_empty() || self.is_type_of(&head) {
            return None;
        }
        let known = match detect::identify(&head) {
            Ok(Kind::Midi) => Some("a MIDI file"),
            Ok(Kind::Song(_)) => Some("a song"),
            Ok(Kind::EventList) => Some("an event list"),
            Ok(Kind::Agsc | Kind::RawChunk(_)) => Some("a bank"),
            Ok(Kind::Pak | Kind::Disc) => Some("a game's files"),
            // What follows the name is advice on opening such a file.
            Err(_) => detect::foreign_kind(&head).and_then(|what| what.split([';', ',']).next()),
        };
        known.or((!has_ending(path, self.endings())).then_some("another kind of file"))
    }
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|it| endings.iter().any(|ending| it.eq_ignore_ascii_case(ending)))
}
