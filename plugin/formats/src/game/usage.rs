//! What a song asks of its bank and of its MIDI setup.

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::bank::{Instruments, ObjectId, Page, Setup, SongGroup};
use crate::midi::{DRUM_CHANNEL, cc};
use crate::song::musyx::{EventKind, Extent, Song};

/// What a setup gives a channel besides its program.
pub(super) const CONTROLLERS: [u8; 4] = [cc::VOLUME, cc::PAN, cc::SENDS[0], cc::SENDS[1]];
/// With fewer of its notes on programs that exist, a song may be of another group.
const LEAST_PERCENT_PLAYABLE: usize = 90;

/// The programs and keys that a song plays.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    channels: [ChannelUsage; 16],
    /// How many events it took to learn this.
    pub(super) events: usize,
}

#[derive(Clone, Debug, Default)]
struct ChannelUsage {
    stretches: Vec<ProgramStretch>,
    first_note_ms: Option<u64>,
    first_write_ms: [Option<u64>; CONTROLLERS.len()],
}

/// The notes from one program change to the next.
#[derive(Clone, Copy, Debug, Default)]
struct ProgramStretch {
    /// `None` before the first change.
    program: Option<u8>,
    keys: u128,
    notes: usize,
}

/// The keys that a channel plays with a program of the song's choosing, or else the setup's.
pub(super) type KeysByProgram = BTreeMap<Option<u8>, u128>;

/// Why a song may not sound as it should.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// It reaches samples whose audio the game streams from its disc.
    Streamed,
    /// With the programs that its group lacks, and the share of its notes on them.
    MissingPrograms { programs: Vec<u8>, percent: usize },
    /// With the share of its notes that reach no sample.
    MissingSamples { percent: usize },
}

pub(super) fn pages(group: &SongGroup, channel: usize) -> &BTreeMap<u8, Page> {
    if channel == DRUM_CHANNEL { &group.drum_pages } else { &group.pages }
}

pub(super) fn keys_of(keys: u128) -> impl Iterator<Item = u8> {
    (0..128).filter(move |key| keys >> key & 1 != 0)
}

impl Usage {
    /// `None` if the song cannot be played. A loop's second pass may begin on other programs.
    pub fn of(song: &Song) -> Option<Self> {
        let performance = match song.perform(Extent::Passes(2)) {
            // No real song comes near the limit, and reaching it twice would double the wait.
            Err(Error::OverLimit(_)) => return None,
            twice => twice.or_else(|_| song.perform(Extent::Passes(1))),
        };
        let events = performance.ok()?.events;
        let mut usage = Self { events: events.len(), ..Self::default() };
        for event in events {
            match event.kind {
                EventKind::NoteOn { channel, key, .. } => {
                    usage.channels[usize::from(channel)].play(key, event.millisecond);
                }
                EventKind::Program { channel, program } => {
                    usage.channels[usize::from(channel)].select(program);
                }
                EventKind::Controller { channel, number, .. } => {
                    let writes = &mut usage.channels[usize::from(channel)].first_write_ms;
                    if let Some(index) = CONTROLLERS.iter().position(|&it| it == number) {
                        writes[index].get_or_insert(event.millisecond);
                    }
                }
                _ => {}
            }
        }
        Some(usage)
    }

    /// A change to a program without a page keeps the one before, so this depends on the group.
    pub(super) fn keys_by_program(&self, group: &SongGroup, channel: usize) -> KeysByProgram {
        let mut keys = KeysByProgram::new();
        for (program, stretch) in self.channels[channel].playing(pages(group, channel)) {
            *keys.entry(program).or_default() |= stretch.keys;
        }
        keys
    }

    /// Whether a note sounds before the song has written each of [`CONTROLLERS`].
    pub(super) fn unset_controllers(&self, channel: usize) -> [bool; CONTROLLERS.len()] {
        let ChannelUsage { first_note_ms, first_write_ms, .. } = self.channels[channel];
        first_write_ms
            .map(|write| first_note_ms.is_some_and(|note| write.is_none_or(|it| it > note)))
    }

    /// The group with only this setup, and only the programs that play a note.
    pub fn cut_down(&self, group: &SongGroup, setup: &Setup) -> SongGroup {
        let mut kept = SongGroup { setups: vec![setup.clone()], ..SongGroup::default() };
        for channel in 0..self.channels.len() {
            let programs = self.keys_by_program(group, channel).into_keys();
            let programs = programs.map(|it| it.unwrap_or(setup.channels[channel].program));
            let used = programs.filter_map(|it| Some((it, *pages(group, channel).get(&it)?)));
            if channel == DRUM_CHANNEL { &mut kept.drum_pages } else { &mut kept.pages }
                .extend(used);
        }
        kept
    }

    /// What would keep the song from sounding whole on this group and setup.
    pub fn doubt(
        &self,
        group: &SongGroup,
        setup: &Setup,
        banks: &impl Instruments,
    ) -> Option<Doubt> {
        self.doubt_by(group, setup, |object, key| Reach::of(object, key, banks))
    }

    pub(super) fn doubt_by(
        &self,
        group: &SongGroup,
        setup: &Setup,
        mut reach: impl FnMut(ObjectId, u8) -> Reach,
    ) -> Option<Doubt> {
        let mut tally = NoteTally::default();
        let mut known: BTreeMap<(ObjectId, u8), Reach> = BTreeMap::new();
        for (channel, usage) in self.channels.iter().enumerate() {
            let pages = pages(group, channel);
            let first = setup.channels[channel].program;
            for (playing, stretch) in usage.playing(pages) {
                let page = pages.get(&playing.unwrap_or(first));
                let reaches = keys_of(stretch.keys).filter_map(|key| {
                    let object = page?.object;
                    Some(*known.entry((object, key)).or_insert_with(|| reach(object, key)))
                });
                let asked = stretch.program.unwrap_or(first);
                tally.add(stretch, Some(asked).filter(|it| !pages.contains_key(it)), reaches);
            }
        }
        tally.verdict()
    }
}

impl ChannelUsage {
    fn select(&mut self, program: u8) {
        if self.stretches.last().is_none_or(|last| last.program != Some(program)) {
            self.stretches
                .push(ProgramStretch { program: Some(program), ..ProgramStretch::default() });
        }
    }

    fn play(&mut self, key: u8, millisecond: u64) {
        self.first_note_ms.get_or_insert(millisecond);
        let mut stretch = self.stretches.pop().unwrap_or_default();
        stretch.keys |= 1 << key;
        stretch.notes += 1;
        self.stretches.push(stretch);
    }

    /// The stretches that have notes, each with the last program of the song's that has a page.
    fn playing<'a>(
        &'a self,
        pages: &'a BTreeMap<u8, Page>,
    ) -> impl Iterator<Item = (Option<u8>, &'a ProgramStretch)> {
        let mut playing = None;
        self.stretches.iter().filter_map(move |stretch| {
            playing = stretch.program.filter(|it| pages.contains_key(it)).or(playing);
            (stretch.notes > 0).then_some((playing, stretch))
        })
    }
}

/// Where one key of an instrument leads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reach {
    /// In semitones, from the key to the nearest root key. `None` if no sample is reached.
    pub(super) distance: Option<u8>,
    is_streamed: bool,
    /// What finding this out took.
    pub(super) steps: usize,
}

impl Reach {
    pub(super) fn of(object: ObjectId, key: u8, banks: &impl Instruments) -> Self {
        /// More than the console has voices for.
        const MOST_MACROS: usize = 64;
        let mut reach = Self::default();
        for started in banks.pool().started_by(object, key).into_iter().take(MOST_MACROS) {
            let ids = banks.pool().samples_reached(started.macro_id);
            let samples: Vec<_> = ids.filter_map(|id| banks.sample_outline(id)).collect();
            let distance = samples.first().map(|sample| sample.root_key.abs_diff(started.key));
            reach.distance = reach.distance.into_iter().chain(distance).min();
            reach.is_streamed |= samples.iter().any(|sample| sample.is_streamed);
            reach.steps += banks.pool().commands_reached([started.macro_id]).count();
        }
        reach
    }
}

#[derive(Default)]
struct NoteTally {
    notes: usize,
    is_streamed: bool,
    missing_programs: BTreeSet<u8>,
    without_program: usize,
    without_sample: usize,
}

impl NoteTally {
    /// `reaches` has one for each of the stretch's keys, or none if nothing plays them.
    fn add(
        &mut self,
        stretch: &ProgramStretch,
        missing: Option<u8>,
        reaches: impl Iterator<Item = Reach>,
    ) {
        let mut heard_keys = 0;
        for reach in reaches {
            self.is_streamed |= reach.is_streamed;
            heard_keys += usize::from(reach.distance.is_some());
        }
        self.notes += stretch.notes;
        self.missing_programs.extend(missing);
        self.without_program += missing.map_or(0, |_| stretch.notes);
        self.without_sample +=
            stretch.notes - stretch.notes * heard_keys / stretch.keys.count_ones() as usize;
    }

    fn verdict(self) -> Option<Doubt> {
        let percent = |notes: usize| {
            let is_too_many = 100 * notes > (100 - LEAST_PERCENT_PLAYABLE) * self.notes;
            is_too_many.then(|| (100 * notes).div_ceil(self.notes))
        };
        if self.is_streamed {
            Some(Doubt::Streamed)
        } else if let Some(percent) = percent(self.without_program) {
            Some(Doubt::MissingPrograms {
                programs: Vec::from_iter(self.missing_programs),
                percent,
            })
        } else {
            percent(self.without_sample).map(|percent| Doubt::MissingSamples { percent })
        }
    }
}
