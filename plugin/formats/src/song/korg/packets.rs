//! A dump's event packets: joining them, and finding the tracks in them.

use std::collections::{BTreeMap, BTreeSet};

use super::record::{self, RECORD_SIZE, Record};
use super::settings::{Settings, TRACKS};
use super::{FileReading, StoredSong};
use crate::{Error, Result};

const FULL_PACKET_SIZE: usize = 24000;

pub(super) struct Packet {
    /// Unpacked.
    pub(super) data: Vec<u8>,
    /// Of the packed data, in the file.
    pub(super) offset: usize,
}

impl Packet {
    /// Without the padding that may fill the last group of seven.
    fn whole_records(&self) -> &[u8] {
        self.data.as_chunks::<RECORD_SIZE>().0.as_flattened()
    }
}

#[derive(Default)]
pub(super) struct JoinedPackets {
    data: Vec<u8>,
    /// Where each packet begins in `data` and in the file.
    origins: Vec<(usize, usize)>,
    /// Korg does not say which end of an event is sent first.
    is_reversed: bool,
}

impl JoinedPackets {
    pub(super) fn new<'a>(packets: impl IntoIterator<Item = &'a Packet>) -> Self {
        let mut joined = Self::default();
        for packet in packets {
            joined.origins.push((joined.data.len(), packet.offset));
            joined.data.extend(packet.whole_records());
        }
        let as_drawn = joined.plausibility();
        joined.is_reversed = true;
        joined.is_reversed = joined.plausibility() > as_drawn;
        joined
    }

    /// Joins a song's packets, unless one is missing or short.
    pub(super) fn in_order(packets: &BTreeMap<u8, Packet>) -> Result<Self> {
        for (place, (&number, packet)) in packets.iter().enumerate() {
            let size = packet.whole_records().len();
            if usize::from(number) != place {
                return Err(Error::malformed(
                    format!("packet {place} is missing before the one"),
                    packet.offset,
                ));
            }
            if place + 1 < packets.len() && size != FULL_PACKET_SIZE {
                let cause =
                    format!("packet {place} holds {size} bytes instead of {FULL_PACKET_SIZE}");
                return Err(Error::malformed(cause, packet.offset));
            }
        }
        Ok(Self::new(packets.values()))
    }

    fn records_from(&self, start: usize) -> impl DoubleEndedIterator<Item = Record> {
        let records = self.data.get(start..).unwrap_or_default().as_chunks().0.iter();
        records.enumerate().map(move |(index, &stored)| {
            let mut bytes: [u8; RECORD_SIZE] = stored;
            if self.is_reversed {
                bytes.reverse();
            }
            Record { bytes, offset: self.file_offset(start + index * RECORD_SIZE) }
        })
    }

    fn file_offset(&self, position: usize) -> usize {
        let packet = self.origins.partition_point(|&(start, _)| start <= position) - 1;
        let (start, offset) = self.origins[packet];
        offset + 1 + (position - start) * 8 / 7
    }

    fn plausibility(&self) -> usize {
        let records = || self.records_from(0);
        let opens = records().next().is_some_and(Record::opens_a_bar);
        let closes = records().next_back().is_some_and(|last| last.kind() == record::TRACK_END);
        records().filter(|record| record.is_known()).count()
            + usize::from(opens)
            + usize::from(closes)
    }

    /// The records from `start` to the track's end, inclusive.
    fn track_at(&self, start: usize, reading: &mut FileReading) -> Result<Vec<Record>> {
        if self.is_reversed {
            reading.warn("the events made sense only with their bytes reversed, and were read so");
        }
        let mut track = Vec::new();
        for record in self.records_from(start) {
            reading.count(1)?;
            track.push(record);
            if record.kind() == record::TRACK_END {
                return Ok(track);
            }
        }
        Err(Error::malformed(
            "the events stop before their track's end",
            self.file_offset(self.data.len()),
        ))
    }

    pub(super) fn split(&self, reading: &mut FileReading) -> Result<Vec<Vec<Record>>> {
        let mut tracks = Vec::new();
        let mut start = 0;
        while self.data[start..].iter().any(|&byte| byte != 0) {
            let track = self.track_at(start, reading)?;
            start += track.len() * RECORD_SIZE;
            tracks.push(track);
        }
        Ok(tracks)
    }

    pub(super) fn song(
        &self,
        settings: &Settings,
        reading: &mut FileReading,
    ) -> Result<StoredSong> {
        for is_little_endian in [true, false] {
            let settings = Settings { is_little_endian, ..settings.clone() };
            if let Some(stored) = self.song_by_offsets(settings, reading)? {
                return Ok(stored);
            }
        }
        reading.warn("the dump has no usable track offsets, so the order of its tracks is a guess");
        Ok(guess_roles(self.split(reading)?, settings.clone(), reading))
    }

    /// `None` unless the tracks' offsets are distinct and each lands on a track's start.
    fn song_by_offsets(
        &self,
        settings: Settings,
        reading: &mut FileReading,
    ) -> Result<Option<StoredSong>> {
        let offsets = settings.event_offsets();
        let mut seen = BTreeSet::new();
        let mut is_a_start = |&offset: &usize| {
            let first = self.records_from(offset).next();
            first.is_some_and(|it| it.opens_a_bar() || it.kind() == record::TRACK_END)
                && seen.insert(offset)
        };
        let mut tracks = offsets.tracks.iter().flatten().peekable();
        if tracks.peek().is_none() || !tracks.chain(&offsets.master).all(&mut is_a_start) {
            return Ok(None);
        }
        let patterns = offsets.patterns.into_iter().map(|it| it.filter(&mut is_a_start)).collect();
        let mut read_all = |offsets: Vec<Option<usize>>| -> Result<Vec<(usize, Vec<Record>)>> {
            let used =
                offsets.into_iter().enumerate().filter_map(|(number, it)| Some((number, it?)));
            used.map(|(number, offset)| Ok((number, self.track_at(offset, reading)?))).collect()
        };
        let tracks = read_all(offsets.tracks)?;
        let patterns = read_all(patterns)?;
        let master = read_all(vec![offsets.master])?.pop().unwrap_or_default().1;
        Ok(Some(StoredSong { settings, master, tracks, patterns }))
    }
}

/// Only the master track and patterns have meters, and only the master has tempi.
fn guess_roles(
    mut lists: Vec<Vec<Record>>,
    settings: Settings,
    reading: &mut FileReading,
) -> StoredSong {
    let has_meter = |list: &Vec<Record>| {
        list.first()
            .is_some_and(|it| it.kind() == record::BAR && record::meter(it.bytes[3]).is_some())
            && list.iter().all(|record| record.kind() != record::PATTERN)
    };
    let may_be_master = |list: &Vec<Record>| {
        let fits =
            |it: &Record| it.may_be_tempo() || matches!(it.kind(), record::BAR | record::TRACK_END);
        has_meter(list) && list.iter().all(fits)
    };
    let with_tempi = lists.iter().position(|list| may_be_master(list) && record::has_events(list));
    let master = with_tempi.or_else(|| lists.iter().position(may_be_master));
    let master = master.map(|place| lists.remove(place)).unwrap_or_default();
    // A track's meter byte may hold anything, so it counts only where a pattern is needed.
    let needs_patterns = lists.iter().flatten().any(|record| record.plays_a_user_pattern());
    let (patterns, tracks): (Vec<_>, Vec<_>) =
        lists.into_iter().partition(|it| needs_patterns && has_meter(it));
    if !patterns.is_empty() {
        reading
            .warn("event lists with meters were taken for patterns, numbered in the dump's order");
    }
    if tracks.iter().skip(TRACKS).any(|track| record::has_events(track)) {
        reading.warn("event lists after the sixteenth were taken for automation, and left out");
    }
    StoredSong {
        settings,
        master,
        tracks: tracks.into_iter().take(TRACKS).enumerate().collect(),
        patterns: patterns.into_iter().enumerate().collect(),
    }
}
