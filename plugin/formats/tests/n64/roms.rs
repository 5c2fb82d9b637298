//! Searching ROMs.

use std::path::Path;
use std::sync::Arc;

use bankshot_formats::game::{Findings, Role, Watch};
use bankshot_formats::n64::Mixer;
use bankshot_formats::song::{self, Song};
use bankshot_formats::tree::{MemoryTree, Span, Tree};

use crate::{data, only_failure, search, table};

const HEADER: &[u8; 16] = b"\x80\x37\x12\x40\0\0\0\0\0\0\0\0\0\0\0\0";
const MICROCODE: &[u8] = b"\xF0\x00\x0F\x00\x00\xF0\x00\x0F\x00\x01\x00\x10\x01\x00\x10\x00";

/// Each piece starts at a multiple of 16.
fn rom_of(pieces: &[&[u8]]) -> Findings {
    let mut rom = HEADER.to_vec();
    for piece in pieces {
        rom.extend(*piece);
        rom.resize(rom.len().next_multiple_of(16), 0);
    }
    search(&[("game.z64", &rom)])
}

fn hex(position: Option<usize>) -> String {
    format!("{:#x}", position.unwrap())
}

#[test]
fn every_bank_and_song_is_found_and_paired_in_every_byte_order() {
    for name in ["plain.z64", "plain.v64", "plain.n64", "rare.z64", "packed.z64"] {
        let found = search(&[(name, &data(&format!("roms/{name}")))]);
        assert!(found.failures.is_empty() && found.warnings.is_empty(), "{found:?}");
        let rows = |file: &str| table(file).into_iter().filter(|row| name.starts_with(&row["rom"]));
        let banks = found.n64_banks.iter().map(|bank| {
            assert_eq!(bank.load().unwrap().1.warnings, [""; 0]);
            let instruments = bank.outline.programs.iter().flatten().count().to_string();
            let mixer = bank.playback.mixer.name().to_owned();
            [hex(bank.rom_position), hex(bank.rom_sample_position()), instruments, mixer]
        });
        let columns = ["control", "samples", "instruments", "mixer"];
        let expected = rows("roms/banks.csv").map(|row| columns.map(|it| row[it].clone()));
        assert_eq!(Vec::from_iter(banks), Vec::from_iter(expected), "{name}");
        let songs = found.songs.iter().map(|song| {
            assert!(song.song.is_ok());
            [hex(song.rom_position), song.n64_pairing.as_ref().unwrap().chosen.bank.to_string()]
        });
        let expected =
            rows("roms/songs.csv").map(|row| ["offset", "bank"].map(|it| row[it].clone()));
        assert_eq!(Vec::from_iter(songs), Vec::from_iter(expected), "{name}");
    }
}

#[test]
fn a_bank_is_the_same_in_every_byte_order_and_loose() {
    let loose = crate::loose(&data("main.ctl"), &data("main.tbl")).n64_banks[0].load().unwrap().0;
    for name in ["plain.z64", "plain.v64", "plain.n64"] {
        let found = search(&[("renamed.bin", &data(&format!("roms/{name}")))]);
        assert!(found.n64_banks[1].load().unwrap().0 == loose, "{name}");
    }
}

#[test]
fn a_rom_of_another_engine_says_so() {
    assert!(only_failure(&rom_of(&[&data("main.tbl")])).contains("another sound engine"));
}

#[test]
fn a_bank_without_its_sample_data_is_damaged_and_pairs_with_nothing() {
    let found = rom_of(&[&data("main.ctl"), &[0; 40_000], &data("songs.sbk")]);
    assert!(found.n64_banks[0].damage().unwrap().to_string().contains("was not found"));
    assert_eq!(
        Vec::from_iter(found.songs.iter().map(|song| song.n64_pairing.is_some())),
        [false; 3]
    );
}

#[test]
fn of_two_places_that_fit_the_nearer_is_taken_with_a_warning() {
    let samples = data("main.tbl");
    let found = rom_of(&[&samples, &data("main.ctl"), &[0xFF; 64], &samples]);
    let bank = &found.n64_banks[0];
    assert!(bank.rom_sample_position() > bank.rom_position);
    assert!(bank.warnings[0].contains("fits in 2 places"));
}

#[test]
fn the_microcode_tells_the_mixer() {
    let mixer = |words: [u32; 4]| {
        let words = words.map(u32::to_be_bytes);
        let pieces = [words.as_flattened(), MICROCODE, &data("main.ctl"), &data("main.tbl")];
        rom_of(&pieces).n64_banks[0].playback.mixer
    };
    assert_eq!(mixer([0, 0, 0x1E24_138C, 0]), Mixer::Curved);
    assert_eq!(mixer([0, 0, 0x1DC8_138C, 0]), Mixer::Straight);
    assert_eq!(mixer([0x127C, 0, 0, 0]), Mixer::Straight);
    assert_eq!(mixer([0x1AE8_143C, 0, 0x1DC8_138C, 0]), Mixer::Rare);
}

/// Literals, and a copy wherever the next three bytes have come before.
fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut bits = String::new();
    let mut done = 0;
    while done < bytes.len() {
        let source = (0..done).find(|&it| bytes.get(done..done + 3) == bytes.get(it..it + 3));
        match source.filter(|_| done > 3) {
            Some(source) => bits += &format!("0{:013b}000", source + 1),
            None => bits += &format!("1{:08b}", bytes[done]),
        }
        done += if source.is_some() && done > 3 { 3 } else { 1 };
    }
    bits += &"0".repeat(24);
    let byte = |bits: &[u8; 8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1);
    bits.as_bytes().as_chunks().0.iter().map(byte).collect()
}

#[test]
fn a_packed_control_file_is_unpacked() {
    let plain = rom_of(&[&data("main.ctl"), &data("main.tbl")]);
    let found = rom_of(&[&packed(&data("main.ctl")), &data("main.tbl")]);
    assert!(found.n64_banks[0].load().unwrap() == plain.n64_banks[0].load().unwrap());
}

#[test]
fn a_song_behind_padding_is_not_found_too_early() {
    // Four bytes too early, the last track's offset passes for the division. The true division
    // then reads as an event without a status, and as the first byte of a wait.
    let mut song = vec![0; 0x44];
    for (field, value) in [(0, 0x44), (0x3C, 0x44), (0x40, 0xC0)] {
        crate::set_word(&mut song, field, value);
    }
    song.extend(b"\x00\x90\x3C\x40\x10\x00\xFF\x2F");
    let found = rom_of(&[&[0; 64], &song]);
    assert_eq!(Vec::from_iter(found.songs.iter().map(|song| song.rom_position)), [Some(80)]);
}

#[test]
fn false_signatures_hide_nothing() {
    let signatures: [&[u8]; 9] = [
        b"B1",
        b"B1\0\x01\0\0\0\x08",
        b"S1\0\x01\0\0\0\x0C\0\0\x01\0",
        b"\0\x01\0\0\0\0\0\x0C\0\0\x01\0",
        b"MThd\0\0\0\x06",
        b"\x11\x72\x11\x73",
        b"\x1F\x8B\x08",
        b"\0\0\0\x44",
        b"\xA1\x4C\x60",
    ];
    let filler = signatures.map(|signature| signature.repeat(20_000)).concat();
    let found = rom_of(&[&filler, &data("roms/packed.z64")]);
    assert_eq!([found.n64_banks.len(), found.songs.len(), found.warnings.len()], [2, 3, 0]);
}

/// Cancels once it has been told of so many steps.
struct Impatient(usize);

impl Watch for Impatient {
    fn step(&mut self, _: &Span, done: usize, total: usize) {
        assert!(done < total);
        self.0 = self.0.saturating_sub(1);
    }

    fn is_cancelled(&self) -> bool {
        self.0 == 0
    }
}

#[test]
fn a_search_tells_its_progress_and_can_be_cancelled() {
    let files = [("plain.z64".to_owned(), data("roms/plain.z64"))];
    let tree: Arc<dyn Tree> = Arc::new(MemoryTree::new(Path::new("folder"), files));
    for (patience, songs) in [(3, 0), (100, 4)] {
        let mut findings = Findings::default();
        findings.search(&tree, &[Role::Given], &mut Impatient(patience));
        assert_eq!(findings.songs.len(), songs);
    }
}

#[test]
#[ignore = "needs BANKSHOT_PUBLIC_DATA"]
fn real_songs_are_found_among_each_other() {
    let folder = Path::new(&std::env::var_os("BANKSHOT_PUBLIC_DATA").unwrap()).join("n64");
    let mut paths = Vec::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    paths.retain(|it| {
        ["bin", "mid", "sbk"].iter().any(|ending| it.extension() == Some(ending.as_ref()))
    });
    paths.sort();
    let files = Vec::from_iter(paths.iter().map(|path| std::fs::read(path).unwrap()));
    let found = rom_of(&Vec::from_iter(files.iter().flat_map(|file| [&[0; 64], &file[..]])));
    let played = |song: &Song| match song {
        Song::N64(song) => Some(song.perform(2).unwrap()),
        _ => None,
    };
    let loose = files.iter().flat_map(|file| match song::read(file) {
        Ok(file) => Vec::from_iter(file.songs.iter().map(|member| played(&member.song))),
        Err(_) => vec![None],
    });
    let in_rom = found.songs.iter().map(|found| played(found.song.as_ref().unwrap()));
    assert_eq!([found.songs.len(), loose.clone().count()], [41; 2]);
    for (number, (in_rom, loose)) in in_rom.zip(loose).enumerate() {
        assert!(in_rom == loose, "song {number}");
    }
}
