//! Finding the keys and velocities over which a program does the same, by playing them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bankshot_engine::{KIT_KEYS, Source};
use bankshot_formats::bank::Opcode;

use super::probe::{Gesture, Probe};
use super::stage::{Note, Subject};
use super::take::{Strand, db};

/// Long enough for a note's first samples and those of its children to start.
const GLANCE_MS: usize = 15;
/// For a macro that waits before its first sample.
const SECOND_GLANCE_MS: usize = 600;
const VELOCITY_STRIDE: u8 = 16;
/// How far the keys of one region may differ.
const LEVEL_SLACK_DB: f32 = 1.0;
const PAN_SLACK: f32 = 0.12;
const PITCH_SLACK_CENTS: f32 = 1.5;
/// Keys outside these are seldom played, so regions are judged by those inside.
const USUAL_KEYS: RangeInclusive<u8> = 24..=108;

#[derive(Clone, Debug)]
pub(super) struct Region {
    pub(super) keys: RangeInclusive<u8>,
    pub(super) velocities: RangeInclusive<u8>,
}

impl Region {
    /// The lowest and the highest of its usual keys, or twice the one that is nearest to them.
    pub(super) fn outer_keys(&self) -> [u8; 2] {
        let (low, high) = self.keys.clone().into_inner();
        [*USUAL_KEYS.start(), *USUAL_KEYS.end()].map(|key| key.clamp(low, high))
    }

    /// In the middle of its keys, at the velocity that a whole region has at 100.
    pub(super) fn typical_note(&self) -> Note {
        let [low, high] = self.outer_keys();
        Note { key: low.midpoint(high), velocity: self.velocity_at(0.79) }
    }

    pub(super) fn soft_velocity(&self) -> u8 {
        self.velocity_at(0.31)
    }

    fn velocity_at(&self, share: f32) -> u8 {
        let (soft, loud) = self.velocities.clone().into_inner();
        soft + (share * f32::from(loud - soft)).round() as u8
    }
}

/// How a note starts.
struct Opening {
    /// The way that it takes through the bank, for what differs only later in the note.
    path: Vec<usize>,
    strands: Vec<Strand>,
}

impl Opening {
    fn of(probe: &mut Probe<'_>, note: Note) -> Self {
        let subject = probe.subject();
        let mut strands = probe.listen(note, Gesture::held(GLANCE_MS)).strands;
        if strands.is_empty() && !subject.started_by(note.key).is_empty() {
            strands = probe.listen(note, Gesture::held(SECOND_GLANCE_MS)).strands;
        }
        Self { path: path(subject, note), strands }
    }

    fn has_samples_of(&self, other: &Self) -> bool {
        let samples =
            |it: &'_ Self| Vec::from_iter(it.strands.iter().map(|it| Arc::as_ptr(&it.sample)));
        self.path == other.path && samples(self) == samples(other)
    }

    /// Whether it goes on from a run of keys, with each strand at one pitch or following the key.
    fn continues(&self, run: &[Self]) -> bool {
        let (Some(first), Some(last)) = (run.first(), run.last()) else { return true };
        let continues = |((own, first), last): ((&Strand, &Strand), &Strand)| {
            let lies_above = |other: &Strand, cents: f32| {
                let slack = PITCH_SLACK_CENTS + own.grain_cents + other.grain_cents;
                (own.opening_cents() - other.opening_cents() - cents).abs() <= slack
            };
            let has_scale =
                |cents| lies_above(last, cents) && lies_above(first, cents * run.len() as f32);
            (has_scale(100.0) || has_scale(0.0))
                && (db(own.gain) - db(first.gain)).abs() <= LEVEL_SLACK_DB
                && (own.pan() - first.pan()).abs() <= PAN_SLACK
        };
        self.has_samples_of(first)
            && self.strands.iter().zip(&first.strands).zip(&last.strands).all(continues)
    }
}

fn path(subject: Subject<'_>, Note { key, velocity }: Note) -> Vec<usize> {
    if let Some(instrument) = subject.n64_instrument() {
        let played = instrument.zone_for(key, velocity);
        let zones =
            instrument.zones.iter().enumerate().filter(|it| it.1.key_map.keys.contains(&key));
        return zones
            .flat_map(|(place, zone)| [place, usize::from(played == Some(zone))])
            .collect();
    }
    let pool = subject.sound().banks().pool();
    let mut path = Vec::from_iter((subject.source() == Source::Kit).then_some(usize::from(key)));
    for started in subject.started_by(key) {
        path.push(started.macro_id.into());
        path.extend(pool.commands_reached([started.macro_id]).filter_map(|command| {
            let compared = match command.opcode()? {
                Opcode::SplitKey => started.key,
                Opcode::SplitVelocity => velocity,
                _ => return None,
            };
            Some(usize::from(compared >= command.byte(1)))
        }));
    }
    path
}

/// The regions in which anything is started.
pub(super) fn find(probe: &mut Probe<'_>) -> Vec<Region> {
    let subject = probe.subject();
    let Subject { program, .. } = subject;
    let kit_size = subject.sound().kit_keys(subject.part(), program.playing.program).len() as u8;
    // A kit repeats itself on the keys round its page, which only a song is given.
    let keys = match subject.source() {
        Source::Kit if program.keys.is_empty() => {
            KIT_KEYS.start..=KIT_KEYS.start + kit_size.max(1) - 1
        }
        _ => 0..=127,
    };
    let mut regions = Vec::new();
    let mut unsearched = vec![Region { keys, velocities: 1..=127 }];
    while let Some(Region { keys, velocities }) = unsearched.pop() {
        let loudest = *velocities.end();
        for (keys, sounds) in key_runs(probe, keys, loudest) {
            let whole = Region { keys: keys.clone(), velocities: velocities.clone() };
            let softest = if probe.is_hurried() { 1 } else { softest_alike(probe, &whole) };
            if softest > 1 {
                unsearched.push(Region { keys: keys.clone(), velocities: 1..=softest - 1 });
            }
            regions.extend(sounds.then_some(Region { keys, velocities: softest..=loudest }));
        }
    }
    regions
}

/// Each with whether it can sound.
fn key_runs(
    probe: &mut Probe<'_>,
    keys: RangeInclusive<u8>,
    velocity: u8,
) -> Vec<(RangeInclusive<u8>, bool)> {
    let mut runs: Vec<(u8, Vec<Opening>)> = Vec::new();
    for key in keys {
        let opening = Opening::of(probe, Note { key, velocity });
        match runs.last_mut() {
            Some((_, run)) if opening.continues(run) => run.push(opening),
            _ => runs.push((key, vec![opening])),
        }
    }
    let subject = probe.subject();
    let described = |(first, run): (u8, Vec<Opening>)| {
        let sounds = !run[0].strands.is_empty() || !subject.started_by(first).is_empty();
        (first..=first + (run.len() - 1) as u8, sounds)
    };
    runs.into_iter().map(described).collect()
}

/// The velocity down to which a region starts the samples that it does at its loudest.
fn softest_alike(probe: &mut Probe<'_>, region: &Region) -> u8 {
    let key = region.typical_note().key;
    let mut alike = *region.velocities.end();
    let loudest = Opening::of(probe, Note { key, velocity: alike });
    let mut stride = VELOCITY_STRIDE;
    while alike > 1 && stride > 0 {
        let velocity = alike.saturating_sub(stride).max(1);
        if Opening::of(probe, Note { key, velocity }).has_samples_of(&loudest) {
            alike = velocity;
        } else {
            stride /= 2;
        }
    }
    alike
}
