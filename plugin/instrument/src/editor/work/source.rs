//! Reading one bank or song of a catalogue, to look at and to hear.

use bankshot_clips::{Clip, Message, Options};
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::Result;
use bankshot_library::catalogue::{BankEntry, Catalogue, LoadedBank, SongEntry};
use bankshot_library::patch::Patch;

use crate::editor::widgets::piano_roll::{PianoRoll, RollNote};

/// More notes than this only paint over each other.
const MOST_DRAWN_NOTES: usize = 20_000;

pub(crate) struct Source {
    /// The sound by itself. `None` for a song that brings no instruments.
    pub(crate) patch: Option<Patch>,
    pub(crate) bank: Option<LoadedBank>,
    pub(crate) song: Option<Overview>,
    pub(crate) warnings: Vec<String>,
}

pub(crate) struct Overview {
    pub(crate) roll: PianoRoll,
    pub(crate) notes: usize,
    pub(crate) tempo_bpm: f64,
    /// Those that have notes, from 0.
    pub(crate) channels: Vec<u8>,
}

impl Source {
    pub(crate) fn of_bank(entry: &BankEntry) -> Result<Self> {
        let bank = entry.load()?;
        let (patch, warnings) = (Patch::with_banks([&bank])?, bank.bank.warnings.clone());
        Ok(Self { patch: Some(patch), bank: Some(bank), song: None, warnings })
    }

    /// A song whose bank is missing or damaged can still be looked at and saved.
    pub(crate) fn of_song(
        entry: &SongEntry,
        catalogue: &Catalogue,
        rate: TickRate,
    ) -> Result<Self> {
        let clip = entry.clip(&Options { tick_rate: rate, ..Options::default() })?;
        let mut source = Self { patch: None, bank: None, song: None, warnings: Vec::new() };
        match catalogue.bank_of(entry).map(Self::of_bank) {
            Some(Ok(bank)) => source = bank,
            Some(Err(error)) => source.warnings.push(error.to_string()),
            None => {}
        }
        if let Some((patch, sound)) = source.patch.as_mut().zip(entry.sound()) {
            (patch.group, patch.setup) = (Some(sound.group), Some(sound.setup));
        }
        if let Song::Musixx(song) = &*entry.load()? {
            source.patch.get_or_insert_default().set_waves_from(song);
        }
        source.song = Some(Overview::new(&clip));
        source.warnings.extend(clip.warnings);
        Ok(source)
    }
}

impl Overview {
    fn new(clip: &Clip) -> Self {
        let (count, clock) = (clip.note_count(), clip.clock());
        let seconds_at = |tick| clock(tick) as f32;
        let events =
            clip.tracks.iter().flat_map(|it| it.events.iter().map(|event| (it.channel, event)));
        let notes = events.filter_map(|(channel, event)| {
            let Message::Note { key, .. } = event.message else { return None };
            let seconds = seconds_at(event.tick)..seconds_at(event.end_tick());
            Some(RollNote { seconds, key, channel })
        });
        let notes: Vec<RollNote> = notes.step_by(1 + count / MOST_DRAWN_NOTES).collect();
        let channels = (0..16).filter(|&it| notes.iter().any(|note| note.channel == it)).collect();
        let loop_seconds =
            clip.loop_ticks.as_ref().map(|it| seconds_at(it.start)..seconds_at(it.end));
        let roll = PianoRoll { notes, seconds: seconds_at(clip.end_tick), loop_seconds };
        Self { roll, notes: count, tempo_bpm: clip.opening_bpm(), channels }
    }
}
