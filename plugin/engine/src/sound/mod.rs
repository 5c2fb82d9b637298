//! What a rack plays from: banks, the choice of group and setup, waves and knob positions.

mod n64;
mod prepared;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bankshot_formats::bank::{
    Bank, ChannelSetup, Effect, Group, Instruments, Page, Pool, Runtime, Sample, SampleFormat,
    SampleOutline, Setup, SongGroup,
};
use bankshot_formats::midi::DRUM_CHANNEL;
use bankshot_formats::n64::{Bank as N64Bank, Outline};
pub use bankshot_formats::song::musixx::Wave;

pub use n64::N64Sound;

use crate::capacity::PARTS;
use crate::sampler::Octaves;
use crate::settings::Source;

/// The keys of one page of a kit. Keys outside repeat the page, so that none is dead.
pub const KIT_KEYS: Range<u8> = 36..100;

/// Controller values that a part starts with, by controller number.
pub type Knobs = BTreeMap<u8, u8>;

/// The pitch of each key, in semitones on which equal temperament has the key's own number.
/// A key without one is silent.
pub type Tuning = [Option<f64>; 128];

/// Several banks as one. IDs are shared among them, and the first definition wins.
#[derive(Debug, Default)]
pub struct Banks {
    pool: Pool,
    /// In order of ID, as are the effects.
    samples: Vec<Sample>,
    effects: Vec<Effect>,
    groups: Vec<(Group, Runtime)>,
    /// By sample, once [`Sound::prepare`] has run.
    octaves: OnceLock<Vec<Option<Octaves>>>,
}

impl Banks {
    pub fn new(banks: Vec<Bank>) -> Self {
        let mut all = Self::default();
        for bank in banks {
            all.pool.add_missing(bank.pool);
            all.samples.extend(bank.samples);
            all.effects.extend(bank.groups.iter().flat_map(Group::effects));
            all.groups.extend(bank.groups.into_iter().map(|group| (group, bank.runtime)));
        }
        all.samples.sort_by_key(|sample| sample.id);
        all.samples.dedup_by_key(|sample| sample.id);
        all.effects.sort_by_key(|effect| effect.id);
        all.effects.dedup_by_key(|effect| effect.id);
        all
    }

    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().map(|(group, _)| group)
    }

    pub fn sample(&self, id: u16) -> Option<&Sample> {
        self.sample_index(id).map(|index| self.sample_at(index))
    }

    pub fn effect(&self, id: u16) -> Option<&Effect> {
        self.effects.get(self.effects.binary_search_by_key(&id, |effect| effect.id).ok()?)
    }

    /// Those of all groups, in order of ID.
    pub fn effects(&self) -> &[Effect] {
        &self.effects
    }

    pub(crate) fn sample_index(&self, id: u16) -> Option<usize> {
        self.samples.binary_search_by_key(&id, |sample| sample.id).ok()
    }

    pub(crate) fn sample_at(&self, index: usize) -> &Sample {
        &self.samples[index]
    }
}

impl Instruments for Banks {
    fn pool(&self) -> &Pool {
        &self.pool
    }

    fn sample_outline(&self, id: u16) -> Option<SampleOutline> {
        let Sample { root_key, format, .. } = *self.sample(id)?;
        Some(SampleOutline { root_key, is_streamed: format == SampleFormat::Streamed })
    }
}

/// How a game has the runtime play a song. The default is Metroid Prime's, at full volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GameMix {
    /// The song's fader and the music's master fader, from 0 to 127. They act on programs only,
    /// and before the volume law.
    pub volume: u8,
    pub master: u8,
    /// Whether voices are placed by a delay between the ears, unless their macro says otherwise.
    pub has_itd: bool,
    /// Slots beyond the ceiling on voices, in which sounds that have outlived their macros ring on.
    pub spare_slots: u8,
}

impl Default for GameMix {
    fn default() -> Self {
        Self { volume: 127, master: 127, has_itd: false, spare_slots: 0 }
    }
}

impl GameMix {
    pub(crate) fn fader(self) -> f32 {
        f32::from(self.volume.min(127)) / 127.0 * (f32::from(self.master.min(127)) / 127.0)
    }
}

/// Everything a rack needs that is not a parameter. Build it off the audio thread.
///
/// Two games use the same IDs, so a part can play from a sound of its own in place of this one.
/// All but the tuning is to be read from [`Self::of_part`].
#[derive(Clone, Debug, Default)]
pub struct Sound {
    banks: Arc<Banks>,
    /// Positions in `banks`, never saved.
    group: Option<usize>,
    setup: Option<usize>,
    /// If there is one, it makes the sound, and `banks` only list its programs and effects.
    pub n64: Option<N64Sound>,
    /// By program number. A program past the end is silent.
    pub waves: Vec<Wave>,
    pub knobs: [Knobs; PARTS],
    pub mix: GameMix,
    /// The IDs of each part's kit, key by key, so that no other bank or kit can move them.
    /// A part without any plays [`Self::effects`].
    pub kits: [Vec<u16>; PARTS],
    /// Whether a part's effects play on when their keys come up.
    pub one_shots: [bool; PARTS],
    /// For every melodic part.
    pub tuning: Option<Arc<Tuning>>,
    /// The sounds that parts play from in place of this one, and each part's place among them.
    others: Vec<Sound>,
    other_of_part: [Option<usize>; PARTS],
}

impl Sound {
    /// A group or setup that is not given, or not there, becomes the first song group or setup.
    /// Sounds that share one `Arc` of banks can replace each other under held notes.
    pub fn new(banks: Arc<Banks>, group_id: Option<u16>, setup_id: Option<u16>) -> Self {
        let group = banks.groups().position(|group| Some(group.id) == group_id);
        let group = group.or_else(|| banks.groups().position(|group| group.song().is_some()));
        let mut sound = Self { banks, group, ..Self::default() };
        let setups = sound.song_group().map_or(&[][..], |song| &song.setups);
        sound.setup = Some(setups.iter().position(|setup| Some(setup.id) == setup_id).unwrap_or(0));
        sound
    }

    /// For instruments that are played by themselves, and not at the levels of some song.
    #[must_use]
    pub fn without_setup(self) -> Self {
        Self { setup: None, ..self }
    }

    /// Makes those parts play from `other`.
    pub fn give_parts(&mut self, parts: impl IntoIterator<Item = usize>, other: Self) {
        parts.into_iter().for_each(|part| self.other_of_part[part] = Some(self.others.len()));
        self.others.push(other);
    }

    /// The sound that a part plays from.
    pub fn of_part(&self, part: usize) -> &Self {
        self.other_of_part[part].map_or(self, |index| &self.others[index])
    }

    /// A number up to [`PARTS`] that the parts of one sound have in common.
    pub(crate) fn set_of_part(&self, part: usize) -> usize {
        self.other_of_part[part].map_or(0, |index| 1 + index % PARTS)
    }

    pub fn banks(&self) -> &Arc<Banks> {
        &self.banks
    }

    /// Those of all parts.
    pub(crate) fn n64_banks(&self) -> impl Iterator<Item = &N64Bank> {
        [self].into_iter().chain(&self.others).filter_map(|it| Some(&**it.n64.as_ref()?.bank()))
    }

    pub fn n64_outline(&self) -> Option<&Outline> {
        self.n64.as_ref().map(|n64| n64.bank().outline())
    }

    /// `None` if the banks hold only effects and none of their groups was asked for.
    pub fn group(&self) -> Option<&Group> {
        Some(&self.banks.groups.get(self.group?)?.0)
    }

    pub fn song_group(&self) -> Option<&SongGroup> {
        self.group()?.song()
    }

    pub fn setup(&self) -> Option<&Setup> {
        self.song_group()?.setups.get(self.setup?)
    }

    /// That of the bank which holds the chosen group, or else of the first bank.
    pub fn runtime(&self) -> Runtime {
        self.banks.groups.get(self.group.unwrap_or(0)).map_or(Runtime::Prime1, |group| group.1)
    }

    /// What a part with that source plays: without a song group, programs become kits.
    pub fn true_source(&self, source: Source) -> Source {
        if source == Source::Program && self.song_group().is_none() { Source::Kit } else { source }
    }

    /// Whether a program change to that number is followed. A gap in an N64 bank is, into silence.
    pub fn has_program(&self, are_drums: bool, program: u8) -> bool {
        match self.n64_outline() {
            Some(outline) => usize::from(program) < outline.programs.len(),
            None => self.programs(are_drums).is_some_and(|pages| pages.contains_key(&program)),
        }
    }

    /// The instruments of a part by program number: drum pages on MIDI channel 10.
    pub fn pages(&self, part: usize) -> Option<&BTreeMap<u8, Page>> {
        self.programs(part == DRUM_CHANNEL)
    }

    /// The instruments, or the drum programs, by number.
    pub fn programs(&self, are_drums: bool) -> Option<&BTreeMap<u8, Page>> {
        self.song_group().map(|song| if are_drums { &song.drum_pages } else { &song.pages })
    }

    /// What a part with that source starts with. A MIDI setup is meant for its own programs: it
    /// does not touch other sources, and its number means nothing once a part's drums are switched.
    pub fn channel_setup(&self, part: usize, source: Source, has_drums: bool) -> ChannelSetup {
        if self.true_source(source) != Source::Program {
            return ChannelSetup::default();
        }
        let first = self.programs(has_drums).and_then(|pages| pages.keys().next());
        let first_of_n64 = self.n64_outline().and_then(|it| it.first_program()?.try_into().ok());
        let program = first_of_n64.or(first.copied()).unwrap_or(0);
        match self.setup() {
            Some(setup) if has_drums == (part == DRUM_CHANNEL) => setup.channels[part],
            Some(setup) => ChannelSetup { program, ..setup.channels[part] },
            None => ChannelSetup { program, ..ChannelSetup::default() },
        }
    }

    /// The effects that kits are made of: the chosen effect group's, or else all of them.
    pub fn effects(&self) -> &[Effect] {
        let chosen = self.group().map(Group::effects).filter(|effects| !effects.is_empty());
        chosen.unwrap_or(&self.banks.effects)
    }

    /// One page of [`Self::effects`], from its lowest key up.
    pub fn kit_page(&self, page: u8) -> Option<&[Effect]> {
        page_of(self.effects(), page)
    }

    /// The IDs of a part's kit. Each page holds as many as there are [`KIT_KEYS`].
    pub fn kit(&self, part: usize) -> Vec<u16> {
        match &self.kits[part][..] {
            [] => self.effects().iter().map(|effect| effect.id).collect(),
            own => own.to_vec(),
        }
    }

    /// One page of [`Self::kit`], from its lowest key up.
    pub fn kit_keys(&self, part: usize, page: u8) -> Vec<u16> {
        match &self.kits[part][..] {
            [] => self.kit_page(page).into_iter().flatten().map(|effect| effect.id).collect(),
            own => page_of(own, page).unwrap_or_default().to_vec(),
        }
    }

    /// The effect on a key of a page of a part's kit.
    pub(crate) fn kit_effect(&self, part: usize, page: u8, key: u8) -> Option<&Effect> {
        match &self.kits[part][..] {
            [] => on_key(self.kit_page(page)?, key),
            own => self.banks.effect(*on_key(page_of(own, page)?, key)?),
        }
    }

    /// The effect that a part plays across the keyboard: by ID, or else by counting.
    pub fn keyboard_effect(&self, id: Option<u16>, program: u8) -> Option<&Effect> {
        let effects = self.effects();
        let counted = || effects.get(usize::from(program).checked_rem(effects.len())?);
        id.and_then(|id| self.banks.effect(id)).or_else(counted)
    }

    pub(crate) fn wave(&self, program: u8) -> Wave {
        self.waves.get(usize::from(program)).copied().unwrap_or_default()
    }

    pub(crate) fn has_banks_of(&self, other: &Self) -> bool {
        let n64 = |sound: &Self| sound.n64.as_ref().map(|it| Arc::as_ptr(it.bank()));
        Arc::ptr_eq(&self.banks, &other.banks) && n64(self) == n64(other)
    }

    pub(crate) fn has_setup_of(&self, other: &Self) -> bool {
        self.has_banks_of(other) && (self.group, self.setup) == (other.group, other.setup)
    }
}

/// The pages repeat, so that none is empty.
fn page_of<T>(kit: &[T], page: u8) -> Option<&[T]> {
    let mut pages = kit.chunks(KIT_KEYS.len());
    pages.nth(usize::from(page).checked_rem(pages.len())?)
}

fn on_key<T>(page: &[T], key: u8) -> Option<&T> {
    let slot = (isize::from(key) - isize::from(KIT_KEYS.start)).rem_euclid(page.len() as isize);
    page.get(slot as usize)
}
