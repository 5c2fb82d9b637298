//! A song's two settings objects: the timbre set and the song control. Either may be missing.

use std::ops::RangeInclusive;

use super::{NAUTILUS, OASYS};
use crate::song::text;

pub(super) const TRACKS: usize = 16;
pub(super) const TIMBRE_SET_SIZE: usize = 7810;
const OASYS_TIMBRE_SET_SIZE: usize = 7766;
const NAUTILUS_TIMBRE_SET_SIZE: usize = 5640;
const KRONOS_LAYOUT: TimbreLayout = TimbreLayout { tempo: 1304, tracks: 4802, track_size: 188 };
const OASYS_LAYOUT: TimbreLayout = TimbreLayout { tempo: 1292, tracks: 4790, track_size: 186 };
const NAUTILUS_LAYOUT: TimbreLayout = TimbreLayout { tempo: 1350, tracks: 2632, track_size: 188 };
const LAST_MEASURE: u16 = 999;
const WIDEST_TRANSPOSE: u8 = 60;
/// What the instruments allow, in beats per minute times 100.
pub(super) const USUAL_TEMPI: RangeInclusive<u16> = 4000..=30000;
const NAME_SIZE: usize = 24;
const GLOBAL_CHANNEL: u8 = 16;

/// Offsets and sizes in a timbre set.
#[derive(Clone, Copy)]
struct TimbreLayout {
    tempo: usize,
    tracks: usize,
    track_size: usize,
}

/// The song's own tempo.
#[derive(Clone, Copy)]
pub(super) struct SongTempo {
    /// Beats per minute times 100.
    pub(super) hundredths: u16,
    /// A KRONOS stores it little-endian, so this is a guess.
    pub(super) is_big_endian: bool,
}

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) model: u8,
    /// Known only from a dump's messages.
    pub(super) global_channel: Option<u8>,
    /// From a song directory or a drum pattern, for when the timbre set has none.
    pub(super) name: String,
    pub(super) timbre_set: Vec<u8>,
    pub(super) control: Vec<u8>,
    /// The byte order of the control's event offsets is not documented.
    pub(super) is_little_endian: bool,
}

pub(super) struct TrackSettings {
    pub(super) name: String,
    pub(super) channel: u8,
    /// Why the channel is a guess, if it is.
    pub(super) channel_doubt: Option<&'static str>,
    pub(super) sound: Option<TrackSound>,
    pub(super) is_muted: bool,
    pub(super) is_off: bool,
    pub(super) transpose_semitones: i8,
    pub(super) track_loop: Option<TrackLoop>,
}

#[derive(Clone, Copy)]
pub(super) struct TrackSound {
    pub(super) program: u8,
    pub(super) volume: u8,
    /// `None` is random.
    pub(super) pan: Option<u8>,
    pub(super) bend_range: Option<u8>,
}

pub(super) struct TrackLoop {
    /// The first and the last measure, from 1, in a byte order that is not documented.
    stored_measures: [[u8; 2]; 2],
    pub(super) plays_intro: bool,
}

impl TrackLoop {
    /// The looped measures from 0, in the first byte order by which they begin within the song.
    pub(super) fn measures(&self, measure_count: usize) -> Option<RangeInclusive<usize>> {
        let index = |measure: u16| usize::from(measure.saturating_sub(1));
        [u16::from_le_bytes, u16::from_be_bytes].into_iter().find_map(|read| {
            let [first, last] = self.stored_measures.map(read);
            let fits = first <= last && last <= LAST_MEASURE && index(first) < measure_count;
            fits.then(|| index(first)..=index(last))
        })
    }
}

/// Where tracks begin in a dump's joined packets; `None` for those without events.
pub(super) struct EventOffsets {
    pub(super) master: Option<usize>,
    pub(super) tracks: Vec<Option<usize>>,
    pub(super) patterns: Vec<Option<usize>>,
}

pub(super) fn name(field: &[u8]) -> String {
    text(field.get(..NAME_SIZE).unwrap_or_default())
}

fn field_at<const N: usize>(object: &[u8], offset: usize) -> Option<[u8; N]> {
    object.get(offset..)?.first_chunk().copied()
}

impl Settings {
    pub(super) fn ticks_per_beat(&self) -> u16 {
        if self.model == OASYS { 192 } else { 480 }
    }

    pub(super) fn song_name(&self) -> Option<String> {
        [name(&self.timbre_set), self.name.clone()].into_iter().find(|name| !name.is_empty())
    }

    /// The size of an OASYS's timbre set is not known. In a long one, the tempo's place tells.
    fn timbre_layout(&self) -> Option<TimbreLayout> {
        let fits =
            |layout| self.tempo_in(layout).is_some_and(|it| USUAL_TEMPI.contains(&it.hundredths));
        match self.timbre_set.len() {
            NAUTILUS_TIMBRE_SET_SIZE => Some(NAUTILUS_LAYOUT),
            NAUTILUS_TIMBRE_SET_SIZE..TIMBRE_SET_SIZE if self.model == NAUTILUS => {
                Some(NAUTILUS_LAYOUT)
            }
            ..OASYS_TIMBRE_SET_SIZE => None,
            OASYS_TIMBRE_SET_SIZE..TIMBRE_SET_SIZE => Some(OASYS_LAYOUT),
            _ if self.model == OASYS && fits(OASYS_LAYOUT) && !fits(KRONOS_LAYOUT) => {
                Some(OASYS_LAYOUT)
            }
            _ => Some(KRONOS_LAYOUT),
        }
    }

    pub(super) fn tempo(&self) -> Option<SongTempo> {
        self.tempo_in(self.timbre_layout()?).filter(|it| it.hundredths != 0)
    }

    fn tempo_in(&self, layout: TimbreLayout) -> Option<SongTempo> {
        let stored = field_at(&self.timbre_set, layout.tempo)?;
        let little = u16::from_le_bytes(stored);
        let big = u16::from_be_bytes(stored);
        let is_big_endian = !USUAL_TEMPI.contains(&little) && USUAL_TEMPI.contains(&big);
        Some(SongTempo { hundredths: if is_big_endian { big } else { little }, is_big_endian })
    }

    pub(super) fn has_manual_tempo(&self) -> bool {
        matches!(self.control.get(3), Some(1..=3))
    }

    pub(super) fn meter(&self) -> Option<(u8, u8)> {
        super::record::meter(*self.control.get(2)?)
    }

    pub(super) fn event_offsets(&self) -> EventOffsets {
        let read = if self.is_little_endian { u32::from_le_bytes } else { u32::from_be_bytes };
        let offset_at = |field: usize| {
            let offset = field_at(&self.control, field).map(read);
            offset.filter(|&offset| offset != u32::MAX).map(|offset| offset as usize)
        };
        EventOffsets {
            master: offset_at(588),
            tracks: (0..TRACKS).map(|track| offset_at(12 + 36 * track)).collect(),
            patterns: (0..100).map(|pattern| offset_at(1552 + 32 * pattern + 28)).collect(),
        }
    }

    /// `number` is below 16.
    pub(super) fn track(&self, number: usize) -> TrackSettings {
        let layout = self.timbre_layout();
        let timbre = layout.map(|it| &self.timbre_set[it.tracks + it.track_size * number..]);
        let (channel, channel_doubt) = match (timbre.map(|it| it[2] & 31), self.global_channel) {
            (Some(channel @ ..GLOBAL_CHANNEL), _) | (Some(_), Some(channel)) => (channel, None),
            (Some(_), None) => {
                (0, Some("the global MIDI channel is not stored, and was taken as 1"))
            }
            (None, _) => (
                number as u8,
                Some("without readable track settings, track n was put on channel n"),
            ),
        };
        let entry = 12 + 36 * number;
        let flags = self.control.get(entry + 29).copied().unwrap_or(0);
        let measure = |field: usize| field_at(&self.control, entry + field).unwrap_or_default();
        let transpose = timbre.map(|timbre| timbre[7].cast_signed());
        let name = name(self.control.get(entry + 4..).unwrap_or_default());
        TrackSettings {
            name: if name.is_empty() { format!("Track {}", number + 1) } else { name },
            channel,
            channel_doubt,
            sound: timbre.map(|timbre| TrackSound {
                program: timbre[0] & 0x7F,
                volume: timbre[5] & 0x7F,
                pan: Some(timbre[14] & 0x7F).filter(|&pan| pan != 0),
                bend_range: Some(timbre[6]).filter(|range| (1..=24).contains(range)),
            }),
            is_muted: flags & 0x20 != 0 || timbre.is_some_and(|timbre| timbre[34] & 0x80 != 0),
            is_off: timbre.is_some_and(|timbre| timbre[2] >> 5 == 0),
            transpose_semitones: transpose
                .filter(|it| it.unsigned_abs() <= WIDEST_TRANSPOSE)
                .unwrap_or(0),
            track_loop: (flags & 0x80 != 0).then(|| TrackLoop {
                stored_measures: [measure(32), measure(34)],
                plays_intro: flags & 0x40 != 0,
            }),
        }
    }
}
