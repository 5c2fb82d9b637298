//! SysEx dumps: messages, their 7-bit packing, and the songs that they add up to.

use std::collections::{BTreeMap, HashMap};

use super::packets::{JoinedPackets, Packet};
use super::record::{self, Record};
use super::settings::{self, Settings, TIMBRE_SET_SIZE};
use super::{FileReading, KRONOS, OASYS, StoredSong};
use crate::limits::SONGS;
use crate::midi::DRUM_CHANNEL;
use crate::song::{NamedSong, Song, SongAttempt};
use crate::{Error, Result};

const OBJECT_DUMP: u8 = 0x73;
const MIDI_FILE_DUMP: u8 = 0x7A;

const TIMBRE_SET: u8 = 0x02;
const CONTROL: u8 = 0x08;
const SONG_EVENTS: u8 = 0x09;
const DRUM_PATTERN: u8 = 0x0E;
const DRUM_EVENTS: u8 = 0x0F;
const BOTH_SETTINGS: u8 = 0x18;

const HEADER_SIZE: usize = 10;

/// Where each message that carries part of a song begins.
fn message_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..bytes.len()).filter(|&start| match bytes[start..] {
        [0xF0, 0x42, 0x30..0x40, KRONOS | OASYS, function, object, ..] => {
            let objects =
                [TIMBRE_SET, CONTROL, SONG_EVENTS, DRUM_PATTERN, DRUM_EVENTS, BOTH_SETTINGS];
            function == MIDI_FILE_DUMP || function == OBJECT_DUMP && objects.contains(&object)
        }
        _ => false,
    })
}

/// Clock and active sensing, which a capture may hold anywhere.
fn is_real_time(byte: u8) -> bool {
    byte >= 0xF8
}

pub(super) fn is_dump(bytes: &[u8]) -> bool {
    let opening = bytes.iter().take(4096).find(|&&byte| !is_real_time(byte));
    opening == Some(&0xF0) && message_starts(bytes).next().is_some()
}

/// The header and the unpacked data of the message at `start`.
fn read_message(bytes: &[u8], start: usize) -> Result<([u8; HEADER_SIZE], Packet)> {
    let is_status = |&byte: &u8| byte >= 0x80 && !is_real_time(byte);
    let end =
        bytes[start + 1..].iter().position(is_status).map_or(bytes.len(), |it| start + 1 + it);
    let body: Vec<u8> = bytes[start..end].iter().copied().filter(|&it| !is_real_time(it)).collect();
    let (header, packed) = body
        .split_first_chunk()
        .filter(|_| bytes.get(end) == Some(&0xF7))
        .ok_or_else(|| Error::malformed("a SysEx message is cut short", end))?;
    // The first of every eight bytes holds the top bits of the other seven.
    let groups = packed.chunks(8).filter_map(<[u8]>::split_first);
    let data = groups.flat_map(|(&top_bits, low_bits): (&u8, &[u8])| {
        low_bits.iter().enumerate().map(move |(place, low)| low | (top_bits >> place & 1) << 7)
    });
    Ok((*header, Packet { data: data.collect(), offset: start + HEADER_SIZE }))
}

/// The messages of one song.
#[derive(Default)]
struct Dump {
    number: usize,
    settings: Settings,
    packets: BTreeMap<u8, Packet>,
}

#[derive(Default)]
struct Capture {
    songs: Vec<Dump>,
    /// By song number, the place in `songs` of its latest dump.
    latest: HashMap<usize, usize>,
    drum_settings: Settings,
    drum_names: Vec<String>,
    drum_packets: Vec<Packet>,
    midi_files: Vec<Result<Vec<u8>>>,
}

pub(super) fn read(bytes: &[u8], reading: &mut FileReading) -> Result<Vec<SongAttempt>> {
    let mut capture = Capture::default();
    for start in message_starts(bytes) {
        let (header, packet) = read_message(bytes, start)?;
        reading.count(1)?;
        capture.add(header, packet);
        SONGS.check(capture.songs.len() + capture.midi_files.len())?;
    }
    let mut attempts: Vec<SongAttempt> = Vec::new();
    for dump in capture.songs.iter().filter(|dump| !dump.packets.is_empty()) {
        let stored =
            JoinedPackets::in_order(&dump.packets).and_then(|it| it.song(&dump.settings, reading));
        reading.song_number = (capture.songs.len() > 1).then_some(dump.number);
        attempts.push((dump.number, stored.and_then(|stored| stored.arrange(reading))));
    }
    reading.song_number = None;
    let mut others = capture.drum_patterns(reading)?;
    others.extend(capture.midi_files.into_iter().map(|file| Ok((None, Song::Midi(file?)))));
    let next_number = attempts.iter().map(|(number, _)| number + 1).max().unwrap_or(0);
    attempts.extend((next_number..).zip(others));
    if attempts.is_empty() {
        let cause = "this Korg dump holds settings but no song events; a current KRONOS sends \
                     none, so save a .SNG file instead";
        return Err(Error::Unsupported(cause.into()));
    }
    Ok(attempts)
}

impl Capture {
    fn add(&mut self, header: [u8; HEADER_SIZE], packet: Packet) {
        let [_, _, channel, model, function, object, bank, high, low, _] = header;
        let settings =
            Settings { model, global_channel: Some(channel & 15), ..Settings::default() };
        let index = usize::from(high) << 7 | usize::from(low);
        match (function, object) {
            (MIDI_FILE_DUMP, error) => {
                self.midi_files.push(midi_file(error, usize::from(bank) << 14 | index, packet));
            }
            (_, DRUM_PATTERN) => self.drum_names.push(settings::name(&packet.data)),
            (_, DRUM_EVENTS) => {
                self.drum_settings = settings;
                self.drum_packets.push(packet);
            }
            _ => self.add_to_song(
                Dump { number: index, settings, ..Dump::default() },
                object,
                bank,
                packet,
            ),
        }
    }

    fn add_to_song(&mut self, blank: Dump, object: u8, packet_number: u8, mut packet: Packet) {
        // An object that comes twice belongs to a second dump of the same song.
        let has_room = |&place: &usize| match (&self.songs[place], object) {
            (dump, SONG_EVENTS) => !dump.packets.contains_key(&packet_number),
            (dump, CONTROL) => dump.settings.control.is_empty() || dump.packets.is_empty(),
            (dump, _) => dump.settings.timbre_set.is_empty() || dump.packets.is_empty(),
        };
        let place =
            self.latest.get(&blank.number).copied().filter(has_room).unwrap_or(self.songs.len());
        self.latest.insert(blank.number, place);
        if place == self.songs.len() {
            self.songs.push(blank);
        }
        let Dump { settings, packets, .. } = &mut self.songs[place];
        match object {
            SONG_EVENTS => drop(packets.insert(packet_number, packet)),
            CONTROL => settings.control = packet.data,
            TIMBRE_SET => settings.timbre_set = packet.data,
            _ => {
                settings.control =
                    packet.data.split_off(packet.data.len().min(TIMBRE_SET_SIZE + 2));
                settings.timbre_set = packet.data;
            }
        }
    }

    /// Each drum-track pattern as a song of one track.
    fn drum_patterns(&self, reading: &mut FileReading) -> Result<Vec<Result<NamedSong>>> {
        let patterns = JoinedPackets::new(&self.drum_packets).split(reading)?;
        SONGS.check(patterns.len())?;
        let names =
            if self.drum_names.len() == patterns.len() { &self.drum_names[..] } else { &[] };
        let arrange = |(place, records): (usize, Vec<Record>)| {
            reading
                .warn("drum-track patterns were taken in the order of their messages, as track 10");
            let name = names.get(place).cloned().unwrap_or_default();
            let stored = StoredSong {
                settings: Settings { name, ..self.drum_settings.clone() },
                master: records.iter().copied().filter(|it| it.kind() == record::BAR).collect(),
                tracks: vec![(DRUM_CHANNEL, records)],
                patterns: Vec::new(),
            };
            stored.arrange(reading)
        };
        Ok(patterns.into_iter().enumerate().map(arrange).collect())
    }
}

fn midi_file(error: u8, size: usize, Packet { mut data, offset }: Packet) -> Result<Vec<u8>> {
    if error != 0 {
        return Err(Error::Unsupported(format!(
            "the instrument sent error {error} instead of a MIDI file"
        )));
    }
    if data.len() < size {
        return Err(Error::malformed("the dumped MIDI file is cut short", offset));
    }
    data.truncate(size);
    Ok(data)
}
