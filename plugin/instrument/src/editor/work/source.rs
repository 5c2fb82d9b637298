//! Reading one bank or song of a catalogue, to look at and to hear.

use std::sync::Arc;

use bankshot_clips::{Clip, Message, Options};
use bankshot_formats::song::Song;
use bankshot_formats::song::musixx::TickRate;
use bankshot_library::Result;
use bankshot_library::catalogue::{BankEntry, LoadedBank, SongEntry};
use bankshot_library::patch::Patch;

use crate::editor::widgets::piano_roll::{PianoRoll, RollNote};

/// More notes than this only paint over each other.
const MOST_DRAWN_NOTES: usize = 20_000;

#[derive(Default)]
pub(crate) struct Source {
    /// The sound by itself. `None` for a song that brings no instruments.
    pub(crate) patch: Option<Patch>,
    pub(crate) banks: Option<Arc<BankSet>>,
    pub(crate) song: Option<Overview>,
    pub(crate) warnings: Vec<String>,
}

/// Banks that their game loads together. Its songs mostly share one set.
pub(crate) struct BankSet {
    /// The one that was asked for comes last.
    pub(crate) members: Vec<(BankEntry, LoadedBank)>,
    pub(crate) patch: Patch,
}

pub(crate) struct Overview {
    pub(crate) entry: SongEntry,
    pub(crate) roll: PianoRoll,
    pub(crate) notes: usize,
    pub(crate) tempo_bpm: f64,
    /// Those that have notes, from 0.
    pub(crate) channels: Vec<u8>,
}

impl BankSet {
    fn load(entries: &[BankEntry], at_hand: &[Arc<Self>]) -> Result<Arc<Self>> {
        let places = || entries.iter().map(|entry| &entry.location);
        let is_same = |set: &&Arc<Self>| set.members.iter().map(|it| &it.0.location).eq(places());
        if let Some(set) = at_hand.iter().find(is_same) {
            return Ok(Arc::clone(set));
        }
        let members = entries.iter().map(|entry| {
            let mut loaded = entry.load()?;
            // The rack calls a bank what the browser does.
            loaded.bank.name.clone_from(&entry.name);
            Ok((entry.clone(), loaded))
        });
        let members = members.collect::<Result<Vec<_>>>()?;
        let mut patch = Patch::with_banks(members.iter().map(|(_, loaded)| loaded))?;
        entries.iter().for_each(|entry| entry.lend_names(&mut patch));
        patch.find_silent_effects();
        Ok(Arc::new(Self { members, patch }))
    }

    pub(crate) fn own(&self) -> Option<&LoadedBank> {
        self.members.last().map(|(_, loaded)| loaded)
    }
}

impl Source {
    /// The built-in sounds, or a set of the project.
    pub(crate) fn of_patch(patch: Patch) -> Self {
        Self { patch: Some(patch), ..Self::default() }
    }

    pub(crate) fn of_bank(entry: &BankEntry, at_hand: &[Arc<BankSet>]) -> Result<Self> {
        let entries = entry.with_needs();
        let mut source = Self::of_set(BankSet::load(&entries, at_hand)?);
        if let Some(patch) = source.patch.as_mut().filter(|_| entries.len() > 1) {
            let own = entry.groups().iter().min_by_key(|group| group.song().is_none());
            patch.group = own.map(|group| group.id);
        }
        Ok(source)
    }

    fn of_set(set: Arc<BankSet>) -> Self {
        let patch = set.patch.clone();
        let warnings = set.patch.warnings().to_vec();
        Self { patch: Some(patch), banks: Some(set), song: None, warnings }
    }

    /// A song whose bank is missing or damaged can still be looked at and saved.
    pub(crate) fn of_song(
        entry: &SongEntry,
        rate: TickRate,
        at_hand: &[Arc<BankSet>],
    ) -> Result<Self> {
        let clip = entry.clip(&Options { tick_rate: rate, ..Options::default() })?;
        let sound = entry.pairing().map(|pairing| pairing.sound());
        let mut source = match sound.map(|sound| BankSet::load(&sound.banks, at_hand)) {
            Some(Ok(set)) => Self::of_set(set),
            Some(Err(error)) => Self { warnings: vec![error.to_string()], ..Self::default() },
            None => Self::default(),
        };
        if let Some((patch, sound)) = source.patch.as_mut().zip(sound) {
            patch.group = Some(sound.group);
            patch.setup = Some(sound.setup);
            patch.mix = entry.game_mix();
        }
        if let Song::Musixx(song) = &*entry.load()? {
            source.patch.get_or_insert_default().set_waves_from(song);
        }
        source.song = Some(Overview::new(entry, &clip));
        source.warnings.splice(..0, entry.caveats());
        source.warnings.extend(clip.warnings);
        Ok(source)
    }
}

impl Overview {
    fn new(entry: &SongEntry, clip: &Clip) -> Self {
        let count = clip.note_count();
        let clock = clip.clock();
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
        Self { entry: entry.clone(), roll, notes: count, tempo_bpm: clip.opening_bpm(), channels }
    }
}
