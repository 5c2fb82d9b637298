//! A song's two settings objects: the timbre set and the song control. Either may be missing.

use std::ops::RangeInclusive;

use super::OASYS;
use crate::song::text;

pub(super) const TRACKS: usize = 16;
pub(super) const TIMBRE_SET_SIZE: usize = 7810;
const OASYS_TIMBRE_SET_SIZE: usize = 7766;
/// The offsets of the tempo and of the first track, and a track's size.
type TimbreLayout = (usize, usize, usize);
const KRONOS_LAYOUT: TimbreLayout = (1304, 4802, 188);
const OASYS_LAYOUT: TimbreLayout = (1292, 4790, 186);
/// What the instruments allow, in beats per minute times 100.
pub(super) const USUAL_TEMPI: RangeInclusive<u16> = 4000..=30000;
const NAME_SIZE: usize = 24;
const GLOBAL_CHANNEL: u8 = 16;

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) model: u8,
    /// Known only from a dump's messages.
    pub(super) global_channel: Option<u8>,
    /// From a song directory or a drum pattern, for when the timbre set has none.
    pub(super) name: String,
    pub(super) timbre_set: Vec<u8>,
    pub(super) control: Vec<u8>,
    /// The byte order of the control's numbers is not documented.
    pub(super) is_little_endian: bool,
}

pub(super) struct TrackSettings {
    pub(super) name: String,
    pub(super) channel: u8,
    /// Why the channel is a guess, if it is.
    pub(super) channel_doubt: Option<&'static str>,
    pub(super) sound: Option<Sound>,
    pub(super) is_muted: bool,
    pub(super) track_loop: Option<TrackLoop>,
}

#[derive(Clone, Copy)]
pub(super) struct Sound {
    pub(super) program: u8,
    pub(super) volume: u8,
    /// `None` is random.
    pub(super) pan: Option<u8>,
    pub(super) bend_range: Option<u8>,
}

pub(super) struct TrackLoop {
    pub(super) measures: RangeInclusive<u16>,
    pub(super) plays_intro: bool,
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

impl Settings {
    pub(super) fn ticks_per_beat(&self) -> u16 {
        if self.model == OASYS { 192 } else { 480 }
    }

    pub(super) fn song_name(&self) -> Option<String> {
        [name(&self.timbre_set), self.name.clone()].into_iter().find(|name| !name.is_empty())
    }

    /// The size of an OASYS's timbre set is not known. In a long one, the tempo's place tells.
    fn timbre_layout(&self) -> Option<TimbreLayout> {
        let fits = |layout| self.tempo_in(layout).is_some_and(|it| USUAL_TEMPI.contains(&it));
        match self.timbre_set.len() {
            ..OASYS_TIMBRE_SET_SIZE => None,
            OASYS_TIMBRE_SET_SIZE..TIMBRE_SET_SIZE => Some(OASYS_LAYOUT),
            _ if self.model == OASYS && fits(OASYS_LAYOUT) && !fits(KRONOS_LAYOUT) => {
                Some(OASYS_LAYOUT)
            }
            _ => Some(KRONOS_LAYOUT),
        }
    }

    /// In beats per minute times 100.
    pub(super) fn tempo(&self) -> Option<u16> {
        self.tempo_in(self.timbre_layout()?).filter(|&it| it != 0)
    }

    fn tempo_in(&self, (offset, ..): TimbreLayout) -> Option<u16> {
        Some(u16::from_be_bytes(*self.timbre_set.get(offset..)?.first_chunk()?))
    }

    pub(super) fn has_manual_tempo(&self) -> bool {
        matches!(self.control.get(3), Some(1..=3))
    }

    pub(super) fn meter(&self) -> Option<(u8, u8)> {
        super::record::meter(*self.control.get(2)?)
    }

    /// One of the control's numbers, most significant byte first.
    fn control_number<const N: usize>(&self, offset: usize) -> Option<[u8; N]> {
        let mut bytes = *self.control.get(offset..)?.first_chunk()?;
        if self.is_little_endian {
            bytes.reverse();
        }
        Some(bytes)
    }

    pub(super) fn event_offsets(&self) -> EventOffsets {
        let offset_at = |field: usize| {
            let offset = self.control_number(field).map(u32::from_be_bytes);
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
        let timbre = layout.map(|(_, first, size)| &self.timbre_set[first + size * number..]);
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
        let measure =
            |field: usize| self.control_number(entry + field).map_or(0, u16::from_be_bytes);
        let name = name(self.control.get(entry + 4..).unwrap_or_default());
        TrackSettings {
            name: if name.is_empty() { format!("Track {}", number + 1) } else { name },
            channel,
            channel_doubt,
            sound: timbre.map(|timbre| Sound {
                program: timbre[0] & 0x7F,
                volume: timbre[5] & 0x7F,
                pan: Some(timbre[14] & 0x7F).filter(|&pan| pan != 0),
                bend_range: Some(timbre[6]).filter(|range| (1..=24).contains(range)),
            }),
            is_muted: flags & 0x20 != 0 || timbre.is_some_and(|timbre| timbre[34] & 0x80 != 0),
            track_loop: (flags & 0x80 != 0).then(|| TrackLoop {
                measures: measure(32)..=measure(34),
                plays_intro: flags & 0x40 != 0,
            }),
        }
    }
}
