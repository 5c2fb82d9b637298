//! Taking out the repeated values with which a clip guards its steps against a DAW's ramps.

use std::collections::BTreeMap;

use crate::midi::{FileEvent, guard_ticks};

/// The latest value of one controller, bend or pressure.
#[derive(Clone, Copy)]
struct LanePoint {
    index: usize,
    tick: u32,
    bytes: [u8; 3],
    is_repeat: bool,
}

pub(super) fn remove(events: &mut [(u32, FileEvent<'_>)], ticks_per_beat: u16) {
    let mut lanes: BTreeMap<[u8; 2], LanePoint> = BTreeMap::new();
    for index in 0..events.len() {
        let (tick, FileEvent::Channel(bytes)) = events[index] else { continue };
        let lane = match bytes {
            // Data entry, its selectors and the mode messages act when they are repeated.
            [0xB0..0xC0, 6 | 38 | 96..=101 | 120.., _] => continue,
            [status @ 0xB0..0xC0, number, _] => [status, number],
            [status @ 0xD0..0xF0, ..] => [status, 0],
            _ => continue,
        };
        let is_repeat = lanes.get(&lane).is_some_and(|last| last.bytes == bytes);
        if let Some(last) = lanes.insert(lane, LanePoint { index, tick, bytes, is_repeat })
            && last.is_repeat
            && !is_repeat
            && tick - last.tick == guard_ticks(ticks_per_beat)
        {
            events[last.index].1 = FileEvent::Unused;
        }
    }
}
