//! Disc images in their containers, whole, damaged and made to cost too much.

use std::fs;

use bankshot_library::catalogue::Catalogue;
use proptest::collection::vec;
use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::test_runner::RngSeed;
use tempfile::{TempDir, tempdir};

use crate::data;
use crate::images::in_every_container;

fn iso() -> Vec<u8> {
    fs::read(data("archives/prime1.iso")).unwrap()
}

fn images() -> &'static [(String, Vec<u8>)] {
    static IMAGES: std::sync::OnceLock<Vec<(String, Vec<u8>)>> = std::sync::OnceLock::new();
    IMAGES.get_or_init(|| in_every_container(&iso()))
}

fn image(name: &str) -> Vec<u8> {
    images().iter().find(|image| image.0.starts_with(name)).unwrap().1.clone()
}

fn scan(image: &[u8]) -> (Catalogue, TempDir) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("image"), image).unwrap();
    (Catalogue::scan(&[folder.path().join("image")]), folder)
}

#[track_caller]
fn assert_refused(image: &[u8], cause: &str) {
    let failures = scan(image).0.failures;
    let message = failures.last().expect("not refused").to_string();
    assert!(message.contains("image: ") && message.contains(cause), "{message}");
}

fn word(bytes: &[u8], offset: usize) -> usize {
    u32::from_be_bytes(*bytes[offset..].first_chunk().unwrap()) as usize
}

fn words(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

fn patched(mut image: Vec<u8>, offset: usize, bytes: &[u8]) -> Vec<u8> {
    image[offset..offset + bytes.len()].copy_from_slice(bytes);
    image
}

/// A disc with `content` from 0x440, and a pak at each of the extents, which count from there.
fn disc(content: &[u8], paks: &[(usize, usize)]) -> Vec<u8> {
    let nodes = paks.iter().flat_map(|&(start, length)| [0, 0x440 + start, length]);
    let table = [words([1 << 24, 0, 1 + paks.len()]), words(nodes), b"a.pak\0".into()].concat();
    let header =
        patched(iso()[..0x440].into(), 0x424, &words([0x440 + content.len(), table.len()]));
    [&header, content, &table].concat()
}

/// A pak whose rows, with IDs from `first_id`, all point to the same bytes.
fn pak(kind: &[u8; 4], first_id: usize, rows: usize, is_compressed: bool, bytes: &[u8]) -> Vec<u8> {
    let row = |id| [is_compressed.into(), word(kind, 0), id, bytes.len(), 16 + 20 * rows];
    let rows_words = (first_id..first_id + rows).flat_map(row);
    [words([0x3_0005, 0, 0, rows]), words(rows_words), bytes.into()].concat()
}

fn disc_of_paks(count: usize, pak: impl Fn(usize) -> Vec<u8>) -> Vec<u8> {
    let paks: Vec<_> = (0..count).map(pak).collect();
    let extents: Vec<_> = (0..count).map(|index| (index * paks[0].len(), paks[0].len())).collect();
    disc(&paks.concat(), &extents)
}

#[test]
fn every_container_holds_the_same_sound_with_or_without_padding() {
    let bank = fs::read(data("musyx/banks/main.prime1.agsc")).unwrap();
    let song = scan(&iso()).0.songs[2].load().unwrap();
    for (name, image) in images() {
        for padding in [&[][..], &[0; 77], &[0xFF; 40_000]] {
            let (catalogue, _folder) = scan(&[image, padding].concat());
            assert_eq!(catalogue.failures, [], "{name}");
            assert!(catalogue.bank_named("main").unwrap().load().unwrap().agsc == bank, "{name}");
            assert_eq!(catalogue.songs[2].load().unwrap(), song, "{name}");
        }
    }
}

#[test]
fn a_wii_disc_is_named_in_every_container() {
    let magic = b"\x5D\x1C\x9E\xA3";
    for name in ["CISO", "WBFS", "WIA", "RVZ"] {
        let image = image(name);
        let header = image.windows(4).rposition(|it| it == b"\xC2\x33\x9F\x3D").unwrap();
        let header = if matches!(name, "WIA" | "RVZ") { 0x74 } else { header };
        assert_refused(&patched(image, header - 4, magic), "Wii");
    }
    let block = patched(iso(), 0x18, magic);
    let block = miniz_oxide::deflate::compress_to_vec_zlib(&block[..0x8000], 6);
    let gcz = image("GCZ");
    let blocks = usize::from(gcz[0x1C]);
    assert_refused(&[&gcz[..0x20 + 12 * blocks], &block].concat(), "Wii");
}

#[test]
fn a_header_cannot_ask_for_any_amount_of_memory() {
    for (name, offset, what) in [
        ("RVZ", 0x0C, "header size"),
        ("RVZ", 0x54, "block size"),
        ("RVZ", 0xD8, "partition count"),
        ("RVZ", 0xFC, "range count"),
        ("WIA", 0x10C, "block count"),
        ("WIA", 0x118, "table size"),
        ("CISO", 4, "block size"),
        ("GCZ", 0x18, "block size"),
        ("GCZ", 0x1C, "block count"),
        ("WBFS", 8, "sector size"),
    ] {
        let cause = format!("impossible {what} at offset {offset:#x}");
        assert_refused(&patched(image(name), offset, &[0x7F; 4]), &cause);
    }
}

#[test]
fn nor_can_a_block() {
    let plain = image("RVZ None");
    let first_size = word(&plain, 0x114) + 4;
    assert_refused(&patched(plain, first_size, &[0x7F; 4]), "block table is damaged");

    // A Zstandard frame that claims 2^62 bytes.
    let packed = image("RVZ Zstandard");
    let frame = packed.windows(4).rposition(|it| it == b"\x28\xB5\x2F\xFD").unwrap();
    assert!(![0x104, 0x114].map(|table| word(&packed, table)).contains(&frame));
    assert_refused(&patched(packed, frame + 4, b"\xE0\0\0\0\0\0\0\0\x40"), "impossible size");
}

#[test]
fn many_paks_cannot_multiply_what_one_may_cost() {
    let tables = pak(b"TXTR", 0, 1, false, &[]);
    let far_apart = [tables.clone(), vec![0; 3 << 20], tables.clone()].concat();
    let ends = [0, far_apart.len() - tables.len()].map(|start| (start, tables.len()));
    let to_and_fro = disc(&far_apart, &ends.repeat(5000));
    assert_refused(&in_every_container(&to_and_fro)[1].1, "limit on reading of one disc");

    let banks = disc_of_paks(3, |index| pak(b"AGSC", index << 16, 6000, false, &[]));
    assert_refused(&banks, "limit on banks and songs in one pak or disc");

    let bombs = disc_of_paks(9, |index| pak(b"AGSC", index, 1, true, &words([120 << 20])));
    assert_refused(&bombs, "limit on decompressed size of a disc's sound");
}

#[test]
fn songs_that_take_long_to_fail_end_the_listing() {
    let cut = &fs::read(data("musyx/songs/plain.csng")).unwrap()[..300];
    let (catalogue, _folder) = scan(&pak(b"CSNG", 0, 16_000, false, cut));
    assert!((100..1000).contains(&catalogue.songs.len()));
    assert!(catalogue.failures[0].to_string().contains("limit on memory for listed songs"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_image_yields_sound_or_a_reason(
        index in 0..10_usize,
        head_damage in vec((0..0x240_usize, any::<u8>()), 0..3),
        data_damage in vec(any::<(usize, u8)>(), 0..3),
    ) {
        let mut image = images()[index].1.clone();
        let length = image.len();
        for (offset, byte) in head_damage.into_iter().chain(data_damage) {
            image[offset % length] = byte;
        }
        let (catalogue, _folder) = scan(&image);
        assert!(catalogue.banks.len() + catalogue.songs.len() + catalogue.failures.len() > 0);
        for failure in catalogue.banks.iter().filter_map(|bank| bank.load().err()) {
            assert!(failure.to_string().contains("image: "));
        }
    }
}
