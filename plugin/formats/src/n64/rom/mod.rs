//! Searching a ROM, which has no directory, by the structure of what it holds.

mod control_files;
mod microcode;
mod packed;
mod sample_data;
mod sieve;

use super::control::ControlFile;
use super::playback::Mixer;
use crate::budget::Budget;
use crate::limits::{ROM_BANK_WORK, ROM_SAMPLE_WORK, ROM_SONG_WORK};
use crate::song::n64::{RomSong, SONG_SEARCHES, SongSearch};
use crate::{Error, Result};
use sample_data::Locator;

/// Plain control files, packed ones and sample data come before the songs.
const STAGES: usize = 3 + SONG_SEARCHES.len();

/// Is told how far the search of a ROM has come, and can end it.
pub(crate) trait RomWatch {
    fn step(&mut self, done: usize, total: usize);
    fn is_cancelled(&self) -> bool;
}

/// Banks and songs are in the order of their positions.
pub(crate) struct Contents {
    pub(crate) control_files: Vec<RomControlFile>,
    pub(crate) songs: Vec<RomSong>,
    pub(crate) mixer: Mixer,
    /// What was passed over, and the searches that were given up.
    pub(crate) warnings: Vec<Error>,
}

pub(crate) struct RomControlFile {
    pub(crate) position: usize,
    pub(crate) file: ControlFile,
    /// Where its sample data begins.
    pub(crate) sample_data: Result<usize>,
}

/// `rom` is in the console's byte order. Each kind of search has a budget of its own, so that
/// false signatures of one kind hide nothing of another.
pub(crate) fn search(rom: &[u8], watch: &mut dyn RomWatch) -> Contents {
    let mut warnings = Vec::new();
    let mut found = control_files::Found::default();
    for (stage, find) in [control_files::plain, control_files::packed].into_iter().enumerate() {
        watch.step(stage, STAGES);
        let is_cancelled = || watch.is_cancelled();
        warnings
            .extend(find(rom, &mut found, &mut Budget::new(ROM_BANK_WORK, &is_cancelled)).err());
    }
    watch.step(2, STAGES);
    let control_files = with_sample_data(rom, found, &|| watch.is_cancelled());
    let mut songs = SongSearch::new(rom);
    for (stage, find) in (3..).zip(SONG_SEARCHES) {
        watch.step(stage, STAGES);
        let is_cancelled = || watch.is_cancelled();
        warnings.extend(find(&mut songs, &mut Budget::new(ROM_SONG_WORK, &is_cancelled)).err());
    }
    let songs = songs.finish(&mut warnings);
    warnings.dedup();
    Contents { mixer: microcode::mixer(rom, &songs), control_files, songs, warnings }
}

fn with_sample_data(
    rom: &[u8],
    found: control_files::Found,
    is_cancelled: &dyn Fn() -> bool,
) -> Vec<RomControlFile> {
    let mut locator = Locator::new(rom, Budget::new(ROM_SAMPLE_WORK, is_cancelled));
    let locate = |(place, mut file): (std::ops::Range<usize>, ControlFile)| {
        let sample_data = locator.locate(&file.waves, place.end, &mut file.warnings);
        RomControlFile { position: place.start, file, sample_data }
    };
    found.in_order().into_iter().map(locate).collect()
}
