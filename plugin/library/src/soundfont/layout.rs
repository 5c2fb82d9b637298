//! Sharing out a SoundFont's room among the recordings and the faded tails that programs want.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use bankshot_formats::soundfont::Sample;

use super::description::{Description, Loss, RegionSound};
use super::layer::{Layer, Release};
use super::programs::Program;
use super::recording::{LONGEST_MS, RecordingPlan};
use super::stage::Note;

/// From the best down. Each program goes down only as far as the room demands.
const THRIFTS: [Thrift; 12] = [
    Thrift { keys: 1, longest_ms: LONGEST_MS },
    Thrift { keys: 2, longest_ms: LONGEST_MS },
    Thrift { keys: 3, longest_ms: LONGEST_MS },
    Thrift { keys: 4, longest_ms: LONGEST_MS },
    Thrift { keys: 6, longest_ms: LONGEST_MS },
    Thrift { keys: 6, longest_ms: 3000 },
    Thrift { keys: 12, longest_ms: 3000 },
    Thrift { keys: 12, longest_ms: 1500 },
    Thrift { keys: 24, longest_ms: 1500 },
    Thrift { keys: 24, longest_ms: 700 },
    Thrift { keys: 128, longest_ms: 300 },
    Thrift { keys: 128, longest_ms: 60 },
];
/// With more keys to a recording, rough layers are better. With more to a tail, a curve is.
const MOST_KEYS_FOR_ROUGH: usize = 3;
const MOST_KEYS_FOR_TAILS: usize = 6;
const FEWEST_KEYS_FOR_TAILS: usize = 2;
/// A tail plays faster on higher keys. It is made anew before it is this far off.
const TAIL_SLACK_MS: f32 = 20.0;
/// Where there is no song to say which keys count.
const PLAYED_KEYS: RangeInclusive<u8> = 36..=96;
const FAR_KEYS: [u8; 4] = [24, 30, 102, 108];
/// With a dozen generators each, this many just fit a SoundFont's tables.
const MOST_ZONES: usize = 4500;

#[derive(Clone, Copy, Debug)]
struct Thrift {
    /// How many share one recording.
    keys: usize,
    longest_ms: usize,
}

pub(super) struct Layout<'a> {
    pub(super) zones: Vec<PlannedZone<'a>>,
    pub(super) losses: BTreeSet<Loss>,
    /// Of the samples that are made for it.
    bytes: usize,
    thrift: usize,
}

pub(super) struct PlannedZone<'a> {
    pub(super) sound: &'a RegionSound,
    pub(super) keys: RangeInclusive<u8>,
    pub(super) content: ZoneContent<'a>,
}

pub(super) enum ZoneContent<'a> {
    Layer { layer: &'a Layer, tail_points: Option<usize> },
    Recording { plan: &'a RecordingPlan, key: u8, longest_ms: usize },
}

/// The best layouts whose samples fit into `room_bytes` together.
pub(super) fn fit<'a>(
    programs: &[Program],
    descriptions: &'a [Description],
    room_bytes: usize,
) -> Vec<Layout<'a>> {
    let layers = descriptions.iter().flat_map(|it| &it.sounds).flat_map(|it| &it.layers);
    let own =
        BTreeMap::from_iter(layers.map(|it| (Arc::as_ptr(&it.sample), 2 * it.sample.pcm.len())));
    let room_bytes = room_bytes.saturating_sub(own.values().sum());
    let lay_out =
        |place: usize, thrift| Layout::new(&programs[place], &descriptions[place], thrift);
    let mut layouts = Vec::from_iter((0..descriptions.len()).map(|place| lay_out(place, 0)));
    loop {
        let is_too_large = layouts.iter().map(|it| it.bytes).sum::<usize>() > room_bytes;
        let has_too_many = layouts.iter().map(|it| it.zones.len()).sum::<usize>() > MOST_ZONES;
        let cost = |it: &Layout<'_>| if is_too_large { it.bytes } else { it.zones.len() };
        let can_save =
            |(_, it): &(usize, &Layout<'_>)| it.bytes > 0 && it.thrift + 1 < THRIFTS.len();
        let dearest = layouts.iter().enumerate().filter(can_save).max_by_key(|(_, it)| cost(it));
        match dearest.filter(|_| is_too_large || has_too_many) {
            Some((place, layout)) => layouts[place] = lay_out(place, layout.thrift + 1),
            None => return layouts,
        }
    }
}

impl<'a> Layout<'a> {
    fn new(program: &Program, description: &'a Description, thrift: usize) -> Self {
        let mut layout =
            Self { zones: Vec::new(), losses: description.losses.clone(), bytes: 0, thrift };
        let mut tails = BTreeSet::new();
        for sound in &description.sounds {
            let has_room = sound.layers.is_empty() || THRIFTS[thrift].keys <= MOST_KEYS_FOR_ROUGH;
            if let Some(plan) = sound.recording.as_ref().filter(|_| has_room) {
                layout.add_recordings(program, sound, plan);
            } else {
                layout.losses.extend(sound.recording.as_ref().map(|_| Loss::Envelope));
                sound
                    .layers
                    .iter()
                    .for_each(|layer| layout.add_layer(program, sound, layer, &mut tails));
            }
        }
        layout
    }

    fn add_recordings(
        &mut self,
        program: &Program,
        sound: &'a RegionSound,
        plan: &'a RecordingPlan,
    ) {
        let Thrift { keys: stride, longest_ms } = THRIFTS[self.thrift];
        self.losses.insert(Loss::Recorded);
        if matches!(plan.release, Release::Straight { ms, .. } if ms > 5.0 * TAIL_SLACK_MS) {
            self.losses.insert(Loss::CurvedRelease);
        }
        for (key, keys) in spans(program, sound, if plan.follows_key { stride } else { usize::MAX })
        {
            let points = plan.points(key, longest_ms);
            let is_shared = plan.follows_key && stride > 1 && keys.len() > 1;
            self.losses.extend(is_shared.then_some(Loss::SharedRecordings));
            self.losses.extend(
                (points < plan.points(key, usize::MAX / 1000)).then_some(Loss::ShortRecordings),
            );
            self.bytes += 2 * points * plan.sides();
            let content = ZoneContent::Recording { plan, key, longest_ms };
            self.zones.push(PlannedZone { sound, keys, content });
        }
    }

    fn add_layer(
        &mut self,
        program: &Program,
        sound: &'a RegionSound,
        layer: &'a Layer,
        tails: &mut BTreeSet<(*const Sample, usize)>,
    ) {
        let thrift = THRIFTS[self.thrift];
        let fade_ms = match layer.release {
            Release::Straight { ms, .. } => Some(ms),
            _ => None,
        };
        let has_tail = |key| tail_points(layer, key).filter(|_| thrift.keys <= MOST_KEYS_FOR_TAILS);
        let stride = match fade_ms
            .filter(|_| layer.follows_key && has_tail(*sound.region.keys.end()).is_some())
        {
            // A semitone is 6% in time, and a span reaches to both sides.
            Some(ms) => ((2.0 * TAIL_SLACK_MS / (0.06 * ms)) as usize)
                .clamp(thrift.keys.max(FEWEST_KEYS_FOR_TAILS), 12),
            None => usize::MAX,
        };
        for (key, keys) in spans(program, sound, stride) {
            let tail_points = has_tail(key);
            let is_new = |&points: &usize| tails.insert((Arc::as_ptr(&layer.sample), points));
            self.bytes +=
                tail_points.filter(is_new).map_or(0, |it| 2 * (layer.sample.pcm.len() + it));
            let is_lost = fade_ms.is_some() && tail_points.is_none() && PLAYED_KEYS.contains(&key);
            self.losses.extend(is_lost.then_some(Loss::CurvedRelease));
            self.zones.push(PlannedZone {
                sound,
                keys,
                content: ZoneContent::Layer { layer, tail_points },
            });
        }
    }
}

/// `None` unless the release is straight, and the loop so short that a player soon leaves it.
/// Lengths go by quarter tones, so that layers can share their tails.
fn tail_points(layer: &Layer, key: u8) -> Option<usize> {
    let Release::Straight { ms, .. } = layer.release else { return None };
    let speed = (layer.on(Note { key, ..layer.note }).cents / 1200.0).exp2();
    let points = ms / 1000.0 * layer.sample.rate_hz as f32 * speed;
    let points = ((24.0 * points.log2()).round() / 24.0).exp2().min(1e7) as usize;
    (4 * layer.sample.loop_range.as_ref()?.len() <= points).then_some(points)
}

/// A region's keys, cut into spans that each have the key for which their sample is made.
fn spans(program: &Program, sound: &RegionSound, stride: usize) -> Vec<(u8, RangeInclusive<u8>)> {
    let keys = &sound.region.keys;
    let counts = |key: &u8| match program.keys.is_empty() {
        true => PLAYED_KEYS.contains(key) || FAR_KEYS.contains(key),
        false => program.keys.contains(key),
    };
    let counted = Vec::from_iter(keys.clone().filter(counts));
    let group = |key: &u8| usize::from(key - counted[0]) / stride;
    let groups = counted.chunk_by(|a, b| group(a) == group(b));
    let mut roots = Vec::from_iter(groups.map(|keys| keys[(keys.len() - 1) / 2]));
    if roots.is_empty() {
        roots.push(sound.region.typical_note().key);
    }
    let span = |(place, &root): (usize, &u8)| {
        let low = place.checked_sub(1).map_or(*keys.start(), |it| roots[it].midpoint(root) + 1);
        (root, low..=roots.get(place + 1).map_or(*keys.end(), |&next| root.midpoint(next)))
    };
    roots.iter().enumerate().map(span).collect()
}
