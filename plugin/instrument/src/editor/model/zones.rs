//! Which keys of an instrument start which macros or samples.

use std::ops::RangeInclusive;

use bankshot_formats::bank::{ObjectId, ObjectKind, Pool};
use bankshot_formats::limits;
use bankshot_formats::n64::Instrument;

/// Layers can contain themselves.
const MOST_ENTRIES: usize = 4096;

/// Keys that start one macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Zone {
    pub(crate) keys: RangeInclusive<u8>,
    pub(crate) macro_id: u16,
    pub(crate) transpose: i32,
    /// 127 leaves the velocity as it is.
    pub(crate) volume: u8,
}

pub(crate) fn of(pool: &Pool, object: ObjectId) -> Vec<Zone> {
    let mut walk = Walk { pool, zones: Vec::new(), entries_left: MOST_ENTRIES };
    walk.object(object, &Zone { keys: 0..=127, macro_id: 0, transpose: 0, volume: 127 }, 0);
    walk.zones
}

struct Walk<'a> {
    pool: &'a Pool,
    zones: Vec<Zone>,
    entries_left: usize,
}

impl Walk<'_> {
    fn object(&mut self, object: ObjectId, zone: &Zone, depth: usize) {
        let Some(entries_left) = self.entries_left.checked_sub(1) else { return };
        self.entries_left = entries_left;
        match object.kind() {
            _ if depth > limits::NESTING.most || zone.keys.is_empty() => {}
            ObjectKind::Macro if self.pool.macros.contains_key(&object.0) => {
                self.add(Zone { macro_id: object.0, ..zone.clone() });
            }
            ObjectKind::Keymap => self.keymap(object.0, zone, depth),
            ObjectKind::Layer => self.layer(object.0, zone, depth),
            ObjectKind::Macro | ObjectKind::Nothing => {}
        }
    }

    /// A zone that only carries on the one before joins it.
    fn add(&mut self, zone: Zone) {
        match self.zones.last_mut() {
            Some(last)
                if last.keys.end() + 1 == *zone.keys.start()
                    && *last == (Zone { keys: last.keys.clone(), ..zone }) =>
            {
                last.keys = *last.keys.start()..=*zone.keys.end();
            }
            _ => self.zones.push(zone),
        }
    }

    fn keymap(&mut self, id: u16, zone: &Zone, depth: usize) {
        let Some(entries) = self.pool.keymaps.get(&id) else { return };
        for key in zone.keys.clone() {
            let entry = entries.get((i32::from(key) + zone.transpose).clamp(0, 127) as usize);
            if let Some(entry) = entry.filter(|it| it.object.kind() != ObjectKind::Keymap) {
                let transpose = zone.transpose + i32::from(entry.transpose);
                self.object(entry.object, &Zone { keys: key..=key, transpose, ..*zone }, depth + 1);
            }
        }
    }

    fn layer(&mut self, id: u16, zone: &Zone, depth: usize) {
        for entry in self.pool.layers.get(&id).into_iter().flatten().take(self.entries_left) {
            let played = |key: u8| (i32::from(key) - zone.transpose).clamp(0, 127) as u8;
            let inner = Zone {
                keys: played(entry.lowest_key).max(*zone.keys.start())
                    ..=played(entry.highest_key).min(*zone.keys.end()),
                transpose: zone.transpose + i32::from(entry.transpose),
                volume: (u32::from(zone.volume) * u32::from(entry.volume) / 127).min(127) as u8,
                ..*zone
            };
            self.object(entry.object, &inner, depth + 1);
        }
    }
}

/// The keys that sound, cut wherever a zone starts or ends.
pub(crate) fn key_ranges(zones: &[Zone]) -> Vec<RangeInclusive<u8>> {
    let mut edges: Vec<u8> =
        zones.iter().flat_map(|it| [*it.keys.start(), it.keys.end() + 1]).collect();
    edges.sort_unstable();
    edges.dedup();
    let ranges = edges.windows(2).map(|pair| pair[0]..=pair[1] - 1);
    ranges.filter(|range| zones.iter().any(|zone| zone.keys.contains(range.start()))).collect()
}

/// The sounding key that is nearest to `wanted`.
pub(crate) fn nearest_key(zones: &[Zone], wanted: u8) -> u8 {
    let nearest = zones.iter().map(|zone| wanted.clamp(*zone.keys.start(), *zone.keys.end()));
    nearest.min_by_key(|key| key.abs_diff(wanted)).unwrap_or(wanted)
}

/// The keys that an N64 finds a zone for, cut wherever the zone changes.
pub(crate) fn n64_key_ranges(instrument: &Instrument) -> Vec<RangeInclusive<u8>> {
    let with_zone = |key: u8| {
        let zone = (1..128).rev().find_map(|velocity| instrument.zone_for(key, velocity));
        zone.map(|zone| (key, &zone.key_map.keys))
    };
    let sounding = Vec::from_iter((0..128).filter_map(with_zone));
    let runs = sounding.chunk_by(|one, next| one.0 + 1 == next.0 && one.1 == next.1);
    runs.map(|run| run[0].0..=run[run.len() - 1].0).collect()
}
