//! N64 control files and full-size ROMs, with made-up content.

use bankshot_formats::bank::writer::Recording;

const ROM_SIZE: usize = 64 << 20;
const ROM_HEADER: &[u8] = b"\x80\x37\x12\x40";
/// Half of the banks have their sample data far away, so that the whole ROM is searched for it.
pub(super) const BANKS: usize = 40;
pub(super) const SONGS: usize = 200;
const WAVES_IN_A_BANK: usize = 60;
const WAVE_BLOCKS: usize = 1000;
const NOTES_IN_A_SONG: usize = 3000;

/// What a hostile ROM repeats. Each passes the first tests of one search.
pub(super) const FALSE_SIGNATURES: [&[u8]; 10] = [
    b"B1",
    b"B1\0\x01\0\0\0\x08\x7F\xFF\0\0\0\0\x56\x22\0\0\0\0",
    b"\xA1\x4C\x60\x10\x18\x04\x02\x01\x08",
    b"S1\0\x01\0\0\0\x0C\0\0\x01\0",
    b"\x01\0\0\0\0\0\x08\x04",
    b"MThd\0\0\0\x06\0\x01\x7F\xFF\0\x60MTrk\0\0\0\0",
    b"\x11\x72",
    b"\x11\x72\x02\x08\x20\x80\0\x02\x08\x20\x80\0",
    b"\x1F\x8B\x08",
    b"\0\0\0\x44",
];

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

/// A control file while it is written. Each record is a multiple of four bytes.
struct ControlFile(Vec<u8>);

impl ControlFile {
    fn new() -> Self {
        Self(b"B1\0\x01\0\0\0\0".to_vec())
    }

    fn add(&mut self, record: impl IntoIterator<Item = usize>) -> usize {
        let offset = self.0.len();
        self.0.extend(words(record));
        offset
    }

    /// It has one wave on all keys, at full level until its release.
    fn add_instrument(&mut self, wave: usize, root_key: u8, release_ms: u16) -> usize {
        let envelope = self.add([0, 0, 1000 * usize::from(release_ms), 0x7F7F_0000]);
        let key_map = self.add([0x007F_007F, usize::from(root_key) << 24]);
        let sound = self.add([envelope, key_map, wave, 0x407F_0000]);
        self.add([0x7F40_0500, 0, 0, 200 << 16 | 1, sound])
    }

    fn finish(mut self, rate_hz: u32, instruments: &[usize]) -> Vec<u8> {
        let fields = [instruments.len() << 16, rate_hz as usize, 0];
        let bank = self.add(fields.into_iter().chain(instruments.iter().copied()));
        self.0.splice(4..8, words([bank]));
        self.0
    }
}

/// The control file and the sample data of one sample, all of which loops. Waves are decoded when
/// they are loaded, so their format has no bearing on the speed of playing.
pub(super) fn looped_bank(sample: &Recording, release_ms: u16) -> [Vec<u8>; 2] {
    let mut control = ControlFile::new();
    let looped = control.add([0, sample.pcm.len(), 0xFFFF_FFFF]);
    let wave = control.add([0, 2 * sample.pcm.len(), 1 << 24, looped]);
    let instrument = control.add_instrument(wave, sample.root_key, release_ms);
    let data = sample.pcm.iter().flat_map(|level| level.to_be_bytes()).collect();
    [control.finish(sample.rate_hz, &[instrument]), data]
}

fn noise(seed: usize, size: usize) -> Vec<u8> {
    let mut state = seed as u64;
    let bytes = (0..size).map(|_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    });
    bytes.collect()
}

/// Of VADPCM waves with four predictors. No two banks' sample data fit each other's waves.
fn vadpcm_bank(number: usize) -> [Vec<u8>; 2] {
    let mut control = ControlFile::new();
    let mut data = Vec::new();
    let codebook = control.add([2, 4].into_iter().chain([0; 32]));
    let instruments = Vec::from_iter((0..WAVES_IN_A_BANK).map(|index| {
        let mut blocks =
            noise(number * WAVES_IN_A_BANK + index, 9 * (WAVE_BLOCKS + 3 * number + index));
        blocks.iter_mut().step_by(9).for_each(|header| *header &= 0x73);
        let wave = control.add([data.len(), blocks.len(), 0, 0, codebook]);
        data.extend(blocks);
        data.resize(data.len().next_multiple_of(8), 0);
        control.add_instrument(wave, 60, 100)
    }));
    [control.finish(22_050, &instruments), data]
}

fn bank_of_songs() -> Vec<u8> {
    let notes = (0..NOTES_IN_A_SONG).flat_map(|note| [12, 0x90, 40 + (note % 41) as u8, 90, 10]);
    let mut song = words([0x44].into_iter().chain([0; 15]).chain([48]));
    song.extend(notes.chain([0, 0xFF, 0x2F, 0]));
    let table = (0..SONGS).flat_map(|it| [4 + 8 * SONGS + it * song.len(), song.len()]);
    [words([0x5331_0000 | SONGS]), words(table), song.repeat(SONGS)].concat()
}

/// Banks and songs amid noise, with the last eighth left as padding.
pub(super) fn game() -> Vec<u8> {
    let mut rom = ROM_HEADER.to_vec();
    let mut add = |bytes: &[u8]| {
        rom.resize(rom.len().next_multiple_of(16), 0);
        rom.extend(bytes);
    };
    for number in 0..BANKS {
        let [control, data] = vadpcm_bank(number);
        add(&control);
        add(&noise(number, if number.is_multiple_of(2) { 0 } else { 1 << 20 }));
        add(&data);
    }
    add(&bank_of_songs());
    rom.extend(noise(0, ROM_SIZE / 8 * 7 - rom.len()));
    rom.resize(ROM_SIZE, 0);
    rom
}

/// Each signature fills an equal share. The songs at the end give the listing something to find.
pub(super) fn hostile(signatures: &[&[u8]]) -> Vec<u8> {
    let mut rom = ROM_HEADER.to_vec();
    for signature in signatures {
        rom.extend(signature.iter().cycle().take(ROM_SIZE / signatures.len()));
    }
    rom.truncate(ROM_SIZE - (2 << 20));
    rom.extend(bank_of_songs().into_iter().take(2 << 20));
    rom.resize(ROM_SIZE, 0);
    rom
}
