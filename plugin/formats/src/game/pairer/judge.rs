//! Following a song's notes through banks, to rank setups and to find what is missing.

use std::collections::HashMap;

use crate::bank::{ChannelSetup, ObjectId, Outline, Setup, SongGroup};
use crate::game::usage::{CONTROLLERS, Doubt, KeysByProgram, Reach, Usage, keys_of, pages};
use crate::game::{Candidate, FoundBank};
use crate::limits::PAIRING_WORK;
use crate::song::musyx::Song;

/// A key this far from its sample's root, or further, counts as much as one without a sample.
const FURTHEST_SEMITONES: u8 = 24;
/// Songs come in runs that share their banks.
const MOST_KEPT_OUTLINES: usize = 16;

/// The notes that reach no sample, and how far the others lie from their root keys.
type Score = (usize, usize);

/// All that a setup contributes to one song. Setups that agree on it sound the same.
type Contribution = [(Option<u16>, [Option<u8>; CONTROLLERS.len()]); 16];

/// Setups of one group that sound the same for a song, the lowest first.
pub(super) struct AlikeSetups {
    pub(super) members: Vec<Candidate>,
    score: Score,
}

/// A bank with those that it needs, and what has been followed through them.
#[derive(Default)]
struct OutlinedBank {
    outline: Outline,
    reaches: HashMap<(u16, u8), Reach>,
}

pub(super) struct Judge<'a> {
    banks: &'a [FoundBank],
    loaded: HashMap<usize, OutlinedBank>,
    work: usize,
}

impl<'a> Judge<'a> {
    pub(super) fn new(banks: &'a [FoundBank]) -> Self {
        Self { banks, loaded: HashMap::new(), work: 0 }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work > PAIRING_WORK.most
    }

    pub(super) fn charge(&mut self, steps: usize) {
        self.work += steps;
    }

    pub(super) fn usage(&mut self, song: &Song) -> Option<Usage> {
        let usage = Some(song).filter(|_| !self.is_spent()).and_then(Usage::of);
        // A song fails late, at the limit on its events, or not at all.
        self.work += 16 * usage.as_ref().map_or(2 * crate::limits::EVENTS.most, |it| it.events);
        usage
    }

    fn group(&self, candidate: Candidate) -> Option<&'a SongGroup> {
        let mut groups = self.banks[candidate.bank].groups().iter();
        groups.find(|group| group.id == candidate.group && group.song().is_some())?.song()
    }

    pub(super) fn doubt(&mut self, usage: &Usage, candidate: Candidate) -> Option<Doubt> {
        let (group, setup) =
            self.banks[candidate.bank].setup(Some(candidate.group), candidate.setup)?;
        let doubt = usage
            .doubt_by(group.song()?, setup, |object, key| self.reach(candidate.bank, object, key));
        doubt.filter(|_| !self.is_spent())
    }

    /// The best first. `candidates` has those of each group together.
    pub(super) fn rank(&mut self, usage: &Usage, candidates: &[Candidate]) -> Vec<AlikeSetups> {
        let same_group =
            |one: &Candidate, other: &Candidate| (one.bank, one.group) == (other.bank, other.group);
        let groups = candidates.chunk_by(same_group);
        let mut classes: Vec<AlikeSetups> =
            groups.flat_map(|it| self.classes(usage, it[0])).collect();
        classes.sort_by_key(|class| (class.score, class.members[0].setup));
        classes
    }

    /// Of all the setups in the group of `first`.
    fn classes(&mut self, usage: &Usage, first: Candidate) -> Vec<AlikeSetups> {
        let Some(group) = self.group(first) else { return Vec::new() };
        self.work += usage.events + 64 * group.setups.len();
        let keys: [KeysByProgram; 16] = std::array::from_fn(|it| usage.keys_by_program(group, it));
        let mut setups = Vec::from_iter(&group.setups);
        setups.sort_by_key(|setup| setup.id);
        let mut places: HashMap<Contribution, usize> = HashMap::new();
        let mut classes: Vec<AlikeSetups> = Vec::new();
        for setup in setups {
            let contribution = contribution(usage, &keys, group, setup);
            let place = *places.entry(contribution).or_insert(classes.len());
            if place == classes.len() {
                let score = self.score(first.bank, &keys, group, setup);
                classes.push(AlikeSetups { members: Vec::new(), score });
            }
            classes[place].members.push(Candidate { setup: setup.id, ..first });
        }
        classes
    }

    fn score(
        &mut self,
        bank: usize,
        keys: &[KeysByProgram],
        group: &SongGroup,
        setup: &Setup,
    ) -> Score {
        let mut unheard = 0;
        let mut semitones = 0;
        for (channel, keys) in keys.iter().enumerate() {
            let mut keys = keys.clone();
            let on_setups = keys.remove(&None).unwrap_or(0);
            *keys.entry(Some(setup.channels[channel].program)).or_default() |= on_setups;
            for (program, keys) in keys {
                let page = program.and_then(|program| pages(group, channel).get(&program));
                for key in keys_of(keys) {
                    let distance = page.and_then(|it| self.reach(bank, it.object, key).distance);
                    unheard += usize::from(distance.is_none());
                    semitones += usize::from(distance.unwrap_or(u8::MAX).min(FURTHEST_SEMITONES));
                }
            }
        }
        (unheard, semitones)
    }

    fn reach(&mut self, bank: usize, object: ObjectId, key: u8) -> Reach {
        self.work += 1;
        if self.is_spent() {
            return Reach::default();
        }
        self.load(bank);
        let OutlinedBank { outline, reaches } = self.loaded.entry(bank).or_default();
        *reaches.entry((object.0, key)).or_insert_with(|| {
            let reach = Reach::of(object, key, outline);
            self.work += 64 + reach.steps;
            reach
        })
    }

    fn load(&mut self, bank: usize) {
        if self.loaded.contains_key(&bank) {
            return;
        }
        if self.loaded.len() >= MOST_KEPT_OUTLINES {
            self.loaded.clear();
        }
        let mut loaded = OutlinedBank::default();
        for &part in self.banks[bank].needs.iter().chain([&bank]) {
            if let Some((outline, bytes)) = self.banks[part].outline().filter(|_| !self.is_spent())
            {
                loaded.outline.add(outline);
                self.work += 1024 + bytes / 8;
            }
        }
        self.loaded.insert(bank, loaded);
    }
}

fn contribution(
    usage: &Usage,
    keys: &[KeysByProgram; 16],
    group: &SongGroup,
    setup: &Setup,
) -> Contribution {
    std::array::from_fn(|channel| {
        let ChannelSetup { program, volume, pan, reverb, chorus } = setup.channels[channel];
        let page =
            pages(group, channel).get(&program).filter(|_| keys[channel].contains_key(&None));
        let is_unset = usage.unset_controllers(channel);
        let levels = [volume, pan, reverb, chorus];
        (
            page.map(|page| page.object.0),
            std::array::from_fn(|it| is_unset[it].then_some(levels[it])),
        )
    })
}
