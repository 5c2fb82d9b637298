//! Working out, region by region, how a SoundFont can play a program.

use std::collections::BTreeSet;
use std::sync::Arc;

use bankshot_formats::bank::Opcode;
use bankshot_formats::midi::cc;
use bankshot_formats::n64::Mixer;

use super::description::{Description, Loss, RegionSound};
use super::layer::{
    Layer, Misses, Release, USUAL_EXPONENT, USUAL_NOTE_MS, known_levels, vibrato_of,
};
use super::probe::{Gesture, Probe};
use super::recording::RecordingPlan;
use super::regions::{self, Region};
use super::samples::SampleStore;
use super::stage::{Note, Subject};
use super::take::{FRAME_MS, Strand, Take, db, extent, level, peak};

const LONGEST_HOLD_MS: usize = 10_000;
const LONGEST_RELEASE_MS: usize = 2500;
/// A sample that starts later needs a delay, which players disagree about and a short note ends.
const LATEST_START_FRAME: usize = 2;
const MOST_LAYERS: usize = 8;
/// Strands this far below the loudest are left out.
const FAINTEST_DB: f32 = -50.0;
/// Shares of missed windows. Above the first a recording is better, and above the second it is
/// better even if one has to serve many keys.
const ROUGH: f32 = 0.1;
const UNLIKE: f32 = 0.45;
/// A region is halved if its edges miss this much more than its middle.
const WORSE: f32 = 0.09;
const NARROWEST_VELOCITIES: usize = 16;
/// A key-up that changes nothing for so long has been put off.
const PUT_OFF_FRAMES: usize = 30 / FRAME_MS;
const LONG_PUT_OFF_FRAMES: usize = 150 / FRAME_MS;
/// For trying a controller, which acts from the start.
const MOMENT_MS: usize = 30;
const MOVING_PAN: f32 = 0.25;

pub(super) fn describe(subject: Subject<'_>, store: &SampleStore) -> Description {
    let mut survey =
        Survey { probe: Probe::new(subject, store), sounds: Vec::new(), losses: BTreeSet::new() };
    regions::find(&mut survey.probe).into_iter().for_each(|region| survey.add(region));
    let bend_range_cents = survey.bend_range_cents();
    let (volume_exponent, expression_exponent) = match &subject.sound().n64 {
        Some(n64) if n64.playback.mixer == Mixer::Rare => (1.0, 0.0),
        Some(_) => (2.0, 0.0),
        None => (survey.exponent_of(cc::VOLUME), survey.exponent_of(cc::EXPRESSION)),
    };
    let Survey { sounds, losses, .. } = survey;
    Description { sounds, losses, volume_exponent, expression_exponent, bend_range_cents }
}

struct Survey<'a> {
    probe: Probe<'a>,
    sounds: Vec<RegionSound>,
    losses: BTreeSet<Loss>,
}

/// One note, held and let go.
struct Takes {
    note: Note,
    held: Take,
    key_up_frame: usize,
    released: Take,
}

impl Takes {
    fn misses(&self, layers: &[(usize, Layer)]) -> Misses {
        let of_layer = |(place, layer): &(usize, Layer)| {
            let layer = layer.on(self.note);
            let of = |take: &Take, key_up| {
                Some(layer.misses(strand_of(take, *place, &layer)?, take, key_up))
            };
            let unheard = Misses { level: 1.0, pitch: 0.0 };
            let held = of(&self.held, None).unwrap_or(unheard);
            // A SoundFont's pitch takes no notice of a release, and nor would a recording's.
            let released = of(&self.released, Some(self.key_up_frame)).unwrap_or_default();
            held.or_worse(Misses { pitch: 0.0, ..released })
        };
        layers.iter().map(of_layer).fold(Misses::default(), Misses::or_worse)
    }
}

/// The strand at a layer's place in another take, if it is the same sample.
fn strand_of<'a>(take: &'a Take, place: usize, layer: &Layer) -> Option<&'a Strand> {
    take.strands.get(place).filter(|strand| Arc::ptr_eq(&strand.sample, &layer.sample))
}

impl Survey<'_> {
    fn add(&mut self, region: Region) {
        let note = region.typical_note();
        let held = self.probe.listen(note, Gesture::held(LONGEST_HOLD_MS));
        if held.peak() <= 0.0 {
            return;
        }
        let middle = self.let_go_when_heeded(note, held);
        let soft = self.glance(Note { velocity: region.soft_velocity(), ..note }, &middle);
        let edges = region.outer_keys().into_iter().filter(|&key| key != note.key);
        let edges = Vec::from_iter(edges.map(|key| self.glance(Note { key, ..note }, &middle)));
        let mut layers = layers_of(&middle, &soft, &edges);
        let misses = middle.misses(&layers);
        let is_described = !layers.is_empty() && misses.pitch <= ROUGH && misses.level <= UNLIKE;
        if is_described && let Some(halves) = self.halves(&region, &layers, &middle, &soft, &edges)
        {
            return halves.into_iter().for_each(|half| self.add(half));
        }
        layers.retain(|_| is_described);
        self.add_wheel(&mut layers, note);
        self.note_losses(&middle, is_described);
        let is_rough = !is_described || misses.level > ROUGH;
        let groups = self.probe.subject().commands(note.key, Opcode::SetKeyGroup);
        self.sounds.push(RegionSound {
            region,
            layers: layers.into_iter().map(|(_, layer)| layer).collect(),
            recording: is_rough.then(|| recording_of(&middle, &soft, &edges)),
            key_group: groups.map(|command| command.byte(1)).find(|&group| group > 0),
        });
    }

    fn let_go(&mut self, note: Note, key_up_frame: usize, held: Take) -> Takes {
        let frames = key_up_frame + LONGEST_RELEASE_MS / FRAME_MS;
        let gesture = Gesture { frames, key_up_frame: Some(key_up_frame), ..Gesture::default() };
        Takes { note, held, key_up_frame, released: self.probe.listen(note, gesture) }
    }

    /// A macro may be busy with other things at first. Most notes outlast those, so the release
    /// that counts is the one after them.
    fn let_go_when_heeded(&mut self, note: Note, held: Take) -> Takes {
        let early = self.let_go(note, key_up_frame(&held), held);
        let released = early.released.levels_to_its_end();
        let heeded = early.held.levels().iter().zip(released).position(|(held, it)| *held != it);
        let Some(heeded) = heeded.filter(|&it| it > early.key_up_frame + PUT_OFF_FRAMES) else {
            return early;
        };
        let is_late = heeded > early.key_up_frame + LONG_PUT_OFF_FRAMES;
        self.losses.extend(is_late.then_some(Loss::LateRelease));
        self.let_go(note, heeded, early.held)
    }

    fn glance(&mut self, note: Note, middle: &Takes) -> Takes {
        let held = self.probe.listen(note, Gesture::held(USUAL_NOTE_MS));
        self.let_go(note, middle.key_up_frame, held)
    }

    /// `None` if the layers suit the whole region as well as they do its middle.
    fn halves(
        &mut self,
        region: &Region,
        layers: &[(usize, Layer)],
        middle: &Takes,
        soft: &Takes,
        edges: &[Takes],
    ) -> Option<[Region; 2]> {
        if self.probe.is_hurried() {
            self.losses.insert(Loss::Detail);
            return None;
        }
        let usual = middle.misses(layers);
        let is_worse = |takes: &Takes| {
            let misses = takes.misses(layers);
            misses.level > usual.level + WORSE || misses.pitch > usual.pitch + WORSE
        };
        let Region { keys, velocities } = region.clone();
        if edges.iter().any(is_worse) {
            let key = middle.note.key;
            let halves = [*keys.start()..=key, key + 1..=*keys.end()];
            return Some(halves.map(|keys| Region { keys, ..region.clone() }));
        }
        let (softest, loudest) = velocities.clone().into_inner();
        let loud = Note { velocity: loudest, ..middle.note };
        let is_wide = velocities.len() >= 2 * NARROWEST_VELOCITIES - 1;
        (is_wide && (is_worse(soft) || is_worse(&self.glance(loud, middle)))).then(|| {
            let velocity = softest.midpoint(loudest);
            let halves = [softest..=velocity, velocity + 1..=loudest];
            halves.map(|velocities| Region { velocities, ..region.clone() })
        })
    }

    fn add_wheel(&mut self, layers: &mut [(usize, Layer)], note: Note) {
        if layers.is_empty()
            || self.probe.subject().commands(note.key, Opcode::Vibrato).next().is_none()
        {
            return;
        }
        let take = self.probe.listen(
            note,
            Gesture { controller: Some((cc::MODULATION, 127)), ..Gesture::held(USUAL_NOTE_MS) },
        );
        for (place, layer) in layers {
            layer.wheel_vibrato = strand_of(&take, *place, layer).and_then(vibrato_of);
        }
    }

    fn note_losses(&mut self, middle: &Takes, is_described: bool) {
        let subject = self.probe.subject();
        let has = |opcode| subject.commands(middle.note.key, opcode).next().is_some();
        let Takes { held, released, key_up_frame, .. } = middle;
        let starts_anew = |(place, strand): (usize, &Strand)| {
            strand.first_frame >= *key_up_frame
                && held.strands.get(place).is_none_or(|it| it.first_frame != strand.first_frame)
        };
        let moves =
            |strand: &Strand| extent(&strand.pans)[1] - extent(&strand.pans)[0] > MOVING_PAN;
        let losses = [
            (Loss::Glide, has(Opcode::Portamento)),
            (Loss::Chance, has(Opcode::SplitRandom) || has(Opcode::RandomNote)),
            (Loss::WheelSplit, has(Opcode::SplitModulation)),
            (Loss::KeyUpSound, released.strands.iter().enumerate().any(starts_anew)),
            (Loss::MovingPan, is_described && held.strands.iter().any(moves)),
            (
                Loss::OtherEnvelopes,
                subject.program.has_other_ways && has(Opcode::SetAdsrFromControllers),
            ),
        ];
        self.losses.extend(losses.into_iter().filter(|it| it.1).map(|it| it.0));
    }

    fn typical_note(&self) -> Option<Note> {
        Some(self.sounds.get(self.sounds.len() / 2)?.region.typical_note())
    }

    /// The power of a controller that the level goes with. A macro can choose not to hear it.
    fn exponent_of(&mut self, number: u8) -> f32 {
        let Some(note) = self.typical_note() else { return USUAL_EXPONENT };
        let [full, half] = [127, 64].map(|value| {
            let gesture = Gesture { controller: Some((number, value)), ..Gesture::held(MOMENT_MS) };
            self.probe.listen(note, gesture).strands.iter().map(|it| it.gain).sum::<f32>()
        });
        let exponent = (db(full) - db(half)) / db(127.0 / 64.0);
        if half > 0.0 { exponent.clamp(0.0, 4.0) } else { USUAL_EXPONENT }
    }

    /// `None` if it is the channel's.
    fn bend_range_cents(&mut self) -> Option<f32> {
        let subject = self.probe.subject();
        if subject.sound().n64.is_some() {
            return subject.n64_instrument().map(|it| it.bend_range_cents.into());
        }
        let note = self.typical_note()?;
        let [plain, bent] = [false, true].map(|is_bent_down| {
            let take =
                self.probe.listen(note, Gesture { is_bent_down, ..Gesture::held(MOMENT_MS) });
            take.strands.first()?.cents.last().copied()
        });
        Some(100.0 * ((plain? - bent?) / 100.0).round())
    }
}

/// After the attack, but early in a short sound.
fn key_up_frame(held: &Take) -> usize {
    let levels = held.levels();
    let loud = 0.7 * peak(&levels);
    let risen = levels.iter().position(|&level| level >= loud).unwrap_or(0);
    (2 * risen).clamp(100 / FRAME_MS, 600 / FRAME_MS).min(held.audible_frames() / 6).max(2)
}

/// Each with its strand's place. None if the note is not one of a few samples that start together.
fn layers_of(middle: &Takes, soft: &Takes, edges: &[Takes]) -> Vec<(usize, Layer)> {
    let faintest = level(FAINTEST_DB) * middle.held.peak();
    let strands = middle.held.strands.iter().enumerate().filter(|it| peak(&it.1.levels) > faintest);
    if strands.clone().count() > MOST_LAYERS
        || strands.clone().any(|it| it.1.first_frame > LATEST_START_FRAME)
    {
        return Vec::new();
    }
    let fit = |(place, strand): (usize, &Strand)| {
        let mut layer = Layer::fit(strand, &middle.held, middle.note);
        if let Some(released) = strand_of(&middle.released, place, &layer) {
            let key_up = middle.key_up_frame.saturating_sub(strand.first_frame);
            let held = known_levels(strand, &middle.held);
            let at_key_up = held.get(key_up).copied().unwrap_or(0.0);
            let swing = |frame: usize| {
                layer.envelope.tremolo.map_or(0.0, |it| it.at((frame * FRAME_MS) as f32))
            };
            let unreleased = |frame: usize| at_key_up * level(swing(frame) - swing(key_up));
            layer.release =
                release_of(&held, &known_levels(released, &middle.released), key_up, unreleased);
        }
        if let Some(softer) =
            strand_of(&soft.held, place, &layer).filter(|_| soft.note != middle.note)
        {
            let steps = f32::from(middle.note.velocity) - f32::from(soft.note.velocity);
            layer.velocity_exponent =
                exponent(&strand.levels, middle.note, &softer.levels, soft.note);
            layer.points_per_velocity =
                (strand.first_point as f32 - softer.first_point as f32) / steps;
        }
        follow_keys(&mut layer, strand, place, edges);
        (place, layer)
    };
    strands.map(fit).collect()
}

fn follow_keys(layer: &mut Layer, strand: &Strand, place: usize, edges: &[Takes]) {
    let mut moments = 0.0;
    let mut weight = 0.0;
    for edge in edges {
        let Some(other) = strand_of(&edge.held, place, layer) else { continue };
        let keys = f32::from(edge.note.key) - f32::from(layer.note.key);
        layer.follows_key = (other.opening_cents() - strand.opening_cents()) / keys > 50.0;
        let common = other.levels.len().min(strand.levels.len());
        let is_alike = |(a, b): (&f32, &f32)| (a - b).abs() <= 0.02 * a.max(*b);
        let gain = strand.gain / other.gain.max(f32::EPSILON);
        let levels = Vec::from_iter(other.levels.iter().map(|level| level * gain));
        if !levels.iter().zip(&strand.levels).all(is_alike) {
            let own = layer.envelope.decay_change(&strand.levels[..common]);
            moments += keys * (layer.envelope.decay_change(&levels[..common]) - own);
        }
        weight += keys * keys;
    }
    if weight > 0.0 && layer.envelope.sustain_db > 1.0 {
        layer.decay_octaves_per_key = moments / weight;
    }
}

fn recording_of(middle: &Takes, soft: &Takes, edges: &[Takes]) -> RecordingPlan {
    let mut plan = RecordingPlan::of(&middle.held, middle.note);
    let held = middle.held.levels();
    let released = middle.released.levels_to_its_end();
    // The recording goes on under the player's release.
    let unreleased = |frame: usize| held.get(frame).or(held.last()).copied().unwrap_or(0.0);
    plan.release = release_of(&held, &released, middle.key_up_frame, unreleased);
    plan.velocity_exponent = exponent(&held, middle.note, &soft.held.levels(), soft.note);
    let pitches =
        |takes: &Takes| Vec::from_iter(takes.held.strands.iter().map(Strand::opening_cents));
    let differs =
        |edge: &Takes| pitches(edge).iter().zip(pitches(middle)).any(|(a, b)| (a - b).abs() > 50.0);
    plan.follows_key = edges.is_empty() || edges.iter().any(differs);
    plan
}

/// `unreleased` is the level at a frame that a player's release would act on.
fn release_of(
    held: &[f32],
    released: &[f32],
    key_up: usize,
    unreleased: impl Fn(usize) -> f32,
) -> Release {
    let floor = level(FAINTEST_DB) * peak(held);
    let is_alike = |(a, b): (&f32, &f32)| (a - b).abs() <= 0.05 * a + floor;
    if held.iter().zip(released).all(is_alike) {
        return Release::RingsOut;
    }
    let mut last = 1.0;
    let fade = released.iter().enumerate().skip(key_up).map(|(frame, level)| {
        if unreleased(frame) > floor {
            last = level / unreleased(frame);
        }
        last
    });
    Release::of(&Vec::from_iter(fade))
}

fn exponent(loud: &[f32], loud_note: Note, soft: &[f32], soft_note: Note) -> f32 {
    let frames = loud.len().min(soft.len());
    let fall_db = db(peak(&loud[..frames])) - db(peak(&soft[..frames]));
    let exponent = fall_db / db(f32::from(loud_note.velocity) / f32::from(soft_note.velocity));
    if exponent.is_finite() && frames > 0 { exponent.clamp(0.0, 4.0) } else { USUAL_EXPONENT }
}
