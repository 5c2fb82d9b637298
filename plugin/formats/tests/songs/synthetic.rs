//! Builders of N64 and Korg files, for what no real file at hand shows.

use miniz_oxide::deflate::compress_to_vec;

pub(crate) fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

pub(crate) fn words(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect()
}

/// An N64 sequence at 96 ticks per beat, from each track's bytes in hex.
pub(crate) fn sequence(tracks: &[&str]) -> Vec<u8> {
    let mut header = [0; 17];
    let mut body = Vec::new();
    for (slot, track) in tracks.iter().enumerate() {
        header[slot] = 0x44 + body.len();
        body.extend(hex(track));
    }
    header[16] = 96;
    [words(&header), body].concat()
}

/// Three notes, one of them from a pattern, in a loop that repeats once.
pub(crate) fn repeated_phrase() -> Vec<u8> {
    sequence(&[
        "00 FF 51 07 A1 20  00 C0 05  00 FF 2E 00 FF  00 90 3C 50 60  60 3E 50 60  FE 00 04 04
                60 FF 2D 01 01 00 00 00 16  00 FF 2F",
    ])
}

pub(crate) fn deflated(prefix: &str, bytes: &[u8]) -> Vec<u8> {
    [hex(prefix), compress_to_vec(bytes, 6)].concat()
}

/// The SDK's bank or, with deflated members, Rare's.
pub(crate) fn bank(members: &[Vec<u8>], is_rare: bool) -> Vec<u8> {
    let mut table = vec![if is_rare { members.len() << 16 } else { 0x5331_0000 | members.len() }];
    let mut body = Vec::new();
    for member in members {
        let stored = if is_rare { deflated("11 72", member) } else { member.clone() };
        let unpacked = if is_rare { member.len() << 16 } else { 0 };
        table.extend([4 + 8 * members.len() + body.len(), unpacked | stored.len()]);
        body.extend(stored);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [words(&table), body].concat()
}

pub(crate) type Record = [u8; 8];

pub(crate) const TRACK_END: Record = [3, 0, 0, 0, 0, 0, 0, 0];

/// A Korg event: its kind, bytes 2 and 3, bytes 4 and 5, and its tick or measure.
pub(crate) fn record(kind: u8, [second, third]: [u8; 2], amount: u16, time: u16) -> Record {
    let [a, b] = amount.to_be_bytes();
    let [c, d] = time.to_be_bytes();
    [kind, 0, second, third, a, b, c, d]
}

pub(crate) fn bar(measure: u16, meter: u8) -> Record {
    record(1, [0, meter], 0, measure)
}

pub(crate) fn note(tick: u16, key: u8, length: u16) -> Record {
    record(9, [key, 100], length, tick)
}

/// A Korg song's event lists. Track n is named "Part n", and is on channel 15 - n.
#[derive(Clone, Default)]
pub(crate) struct KorgSong {
    pub(crate) master: Vec<Record>,
    pub(crate) tracks: Vec<Vec<Record>>,
    pub(crate) patterns: Vec<Vec<Record>>,
    /// Bytes to put into the song control, by offset.
    pub(crate) control_bytes: Vec<(usize, u8)>,
}

impl KorgSong {
    /// Bars of 4/4, 3/4 and 6/8, with every kind of event.
    pub(crate) fn example() -> Self {
        let tempo = |hundredths, tick| record(0x0B, [0, 0x6B], hundredths, tick);
        let lead = vec![
            bar(0, 0),
            note(0, 60, 240),
            record(0x0B, [0, 0x6B], 0x4007, 10),
            record(0x0A, [0, 0], 0x213C, 20),
            record(0x0C, [0, 0], 0x0228, 30),
            record(0x0D, [0, 0], 0x0133, 40),
            record(0x0E, [0, 0], 0x4102, 50),
            record(0x0F, [0, 0], 0, 60),
            [7, 0xF0, 1, 2, 3, 4, 5, 6],
            [7, 7, 0xF7, 0, 0, 0, 0, 0],
            [8, 0, 0, 0, 0, 0, 0, 0],
            note(1440, 62, 0xFFF),
            bar(1, 0),
            note(0xFFF, 62, 0xFFF),
            bar(2, 0),
            note(0xFFF, 62, 100),
            TRACK_END,
        ];
        Self {
            master: vec![
                bar(0, 0x13),
                tempo(12000, 0),
                bar(1, 0x12),
                tempo(15000, 480),
                bar(2, 0x25),
                TRACK_END,
            ],
            tracks: vec![lead, vec![bar(0, 0), record(2, [0, 1], 0, 1), bar(2, 0), TRACK_END]],
            patterns: vec![vec![
                bar(0, 0x12),
                note(0, 35, 10),
                bar(1, 0x12),
                note(5, 36, 10),
                TRACK_END,
            ]],
            control_bytes: Vec::new(),
        }
    }

    fn timbre_set() -> Vec<u8> {
        let mut object = vec![0; 7810];
        object[..6].copy_from_slice(b"Sketch");
        object[1304..1306].copy_from_slice(&9000_u16.to_le_bytes());
        for (number, track) in (0..).zip(object[4802..].chunks_mut(188)) {
            track[0] = 10 + number;
            track[2] = 0x20 | (15 - number);
            track[5] = 99;
            track[14] = 33;
        }
        object
    }

    /// The song control, and the events to which its offsets point.
    pub(crate) fn control_and_events(&self) -> (Vec<u8>, Vec<u8>) {
        let mut control = vec![0; 5264];
        let mut events = Vec::new();
        let tracks = (0..16).map(|number| (12 + 36 * number, self.tracks.get(number)));
        let patterns = (0..100).map(|number| (1580 + 32 * number, self.patterns.get(number)));
        for (field, list) in [(588, Some(&self.master))].into_iter().chain(tracks).chain(patterns) {
            let offset = list.map_or(0xFFFF_FFFF, |_| events.len());
            control[field..field + 4].copy_from_slice(&words(&[offset]));
            events.extend(list.into_iter().flatten().flatten());
        }
        for number in 0..9 {
            control[16 + 36 * number..][..6].copy_from_slice(format!("Part {number}").as_bytes());
        }
        self.control_bytes.iter().for_each(|&(offset, byte)| control[offset] = byte);
        (control, events)
    }

    pub(crate) fn dump(&self, number: u8) -> Vec<u8> {
        let (control, events) = self.control_and_events();
        let settings = [object(2, 0, number, &Self::timbre_set()), object(8, 0, number, &control)];
        [settings.concat(), packets(number, &events), hex("F0 42 30 68 76 02 00 F7")].concat()
    }

    pub(crate) fn sng_file(&self) -> Vec<u8> {
        let chunk = |tag: &str, parts: &[Vec<u8>]| {
            [tag.into(), words(&[parts.concat().len(), 0]), parts.concat()].concat()
        };
        let object = |tag, bytes: Vec<u8>| chunk(tag, &[words(&[1, bytes.len(), 0]), bytes]);
        let lists = |tag, lists: &[Vec<Record>]| {
            let list = |(index, list): (usize, &Vec<Record>)| {
                chunk(tag, &[words(&[list.len(), 8, index]), list.concat()])
            };
            Vec::from_iter(lists.iter().enumerate().map(list))
        };
        let master = chunk("TMA1", &lists("EVM1", std::slice::from_ref(&self.master)));
        let song = [
            object("SPR1", self.control_and_events().0),
            object("BMT1", Self::timbre_set()),
            chunk("BMT2", &[vec![0; 36]]),
            chunk("TRK1", &[chunk("MDT1", &[chunk("MTK1", &lists("MTE1", &self.tracks)), master])]),
            chunk("PTN1", &lists("PEV1", &self.patterns)),
        ];
        let root = chunk("SNG1", &[chunk("SGS1", &[chunk("SDT1", &song)])]);
        [hex("4B 4F 52 47 68 01 00 00"), words(&[0, 0, 0, 0, 0, 0, 8, 0, 1]), root].concat()
    }
}

/// A KRONOS object dump, with its data packed into seven bits.
pub(crate) fn object(kind: u8, bank: u8, number: u8, data: &[u8]) -> Vec<u8> {
    let mut message = vec![0xF0, 0x42, 0x30, 0x68, 0x73, kind, bank, 0, number, 0];
    for group in data.chunks(7) {
        message.push(group.iter().rev().fold(0, |bits, byte| bits << 1 | byte >> 7));
        message.extend(group.iter().map(|byte| byte & 0x7F));
    }
    [message, vec![0xF7]].concat()
}

pub(crate) fn packets(number: u8, events: &[u8]) -> Vec<u8> {
    (0..)
        .zip(events.chunks(24000))
        .flat_map(|(packet, data)| object(9, packet, number, data))
        .collect()
}

/// A file of each N64 and Korg container.
pub(crate) fn containers() -> Vec<Vec<u8>> {
    let phrase = repeated_phrase();
    let endless = sequence(&[
        "00 90 3C 50 60  60 FF 2D FF FF 00 00 00 0E",
        "00 91 30 50 10  18 FF 2D FF FF 00 00 00 0E",
    ]);
    vec![
        deflated("11 72", &phrase),
        deflated("1F 8B 08 08 00 00 00 00 00 03 61 00", &phrase),
        bank(&[phrase.clone(), endless.clone()], false),
        bank(&[phrase.clone(), endless.clone()], true),
        phrase,
        endless,
        KorgSong::example().dump(0),
        packets(0, &KorgSong::example().control_and_events().1),
        KorgSong::example().sng_file(),
    ]
}
