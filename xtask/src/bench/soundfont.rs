//! Writes the smallest SoundFont that plays one looped sample on every channel.

use bankshot_formats::bank::writer::Recording;

const RELEASE: u16 = 38;
const INSTRUMENT: u16 = 41;
const SAMPLE: u16 = 53;
const LOOP_MODE: u16 = 54;
const DRUM_BANK: u16 = 128;
/// The format asks for this many silent samples after each real one.
const PADDING: usize = 46;

/// The whole of `sample` loops.
pub(super) fn write(sample: &Recording, release_ms: u16) -> Vec<u8> {
    let info = [
        chunk(b"ifil", &words(&[2, 1])),
        chunk(b"isng", b"EMU8000\0"),
        chunk(b"INAM", b"Benchmark\0"),
    ];
    let pcm = sample.pcm.iter().chain(&[0; PADDING]).flat_map(|level| level.to_le_bytes());
    let lists = [
        list(b"LIST", b"INFO", &info),
        list(b"LIST", b"sdta", &[chunk(b"smpl", &pcm.collect::<Vec<u8>>())]),
        list(b"LIST", b"pdta", &instrument_chunks(sample, release_ms)),
    ];
    list(b"RIFF", b"sfbk", &lists)
}

/// Every table ends with a record that only marks where the one before it stops.
fn instrument_chunks(sample: &Recording, release_ms: u16) -> [Vec<u8>; 9] {
    let preset = |name, bank, zone| named(name, &words(&[0, bank, zone, 0, 0, 0, 0, 0, 0]));
    let presets = [preset("Tone", 0, 0), preset("Drums", DRUM_BANK, 1), preset("EOP", 0, 2)];
    let time_cents = (1200.0 * (f64::from(release_ms) / 1000.0).log2()) as i16;
    let length = sample.pcm.len() as u32;
    let extent = [0, length, 0, length, sample.rate_hz].map(u32::to_le_bytes).concat();
    let mono_header = [extent, words(&[sample.root_key.into(), 0, 1])].concat();
    [
        chunk(b"phdr", &presets.concat()),
        chunk(b"pbag", &words(&[0, 0, 1, 0, 2, 0])),
        chunk(b"pmod", &[0; 10]),
        chunk(b"pgen", &words(&[INSTRUMENT, 0, INSTRUMENT, 0, 0, 0])),
        chunk(b"inst", &[named("Tone", &words(&[0])), named("EOI", &words(&[1]))].concat()),
        chunk(b"ibag", &words(&[0, 0, 3, 0])),
        chunk(b"imod", &[0; 10]),
        chunk(b"igen", &words(&[RELEASE, time_cents as u16, LOOP_MODE, 1, SAMPLE, 0, 0, 0])),
        chunk(b"shdr", &[named("Tone", &mono_header), named("EOS", &[0; 26])].concat()),
    ]
}

fn named(name: &str, fields: &[u8]) -> Vec<u8> {
    [format!("{name:\0<20}").as_bytes(), fields].concat()
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body].concat()
}

fn list(id: &[u8; 4], kind: &[u8; 4], chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(id, &[kind.as_slice(), &chunks.concat()].concat())
}
