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
    pub(crate) tempo_bpm: f32,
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
        let (count, seconds_at) = (clip.note_count(), clock(clip));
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
        let tempo_bpm = clip.tempos.first().map_or(0.0, |it| 6e7 / it.microseconds_per_beat as f32);
        let roll = PianoRoll { notes, seconds: seconds_at(clip.end_tick), loop_seconds };
        Self { roll, notes: count, tempo_bpm, channels }
    }
}

/// As [`Clip::seconds_at`], but without adding up every tempo again for each note.
fn clock(clip: &Clip) -> impl Fn(u32) -> f32 {
    let mut stretches: Vec<(u32, f64, f64)> = Vec::new();
    let at = |(start, seconds, per_tick): (u32, f64, f64), tick: u32| {
        seconds + per_tick * f64::from(tick.saturating_sub(start))
    };
    for tempo in &clip.tempos {
        let seconds = stretches.last().map_or(0.0, |&last| at(last, tempo.tick));
        let per_tick =
            f64::from(tempo.microseconds_per_beat) / 1e6 / f64::from(clip.ticks_per_beat);
        stretches.push((tempo.tick, seconds, per_tick));
    }
    move |tick| {
        let begun = &stretches[..stretches.partition_point(|stretch| stretch.0 <= tick)];
        begun.last().map_or(0.0, |&stretch| at(stretch, tick) as f32)
    }
}
