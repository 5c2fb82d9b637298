use std::io::Cursor;

use bankshot_formats::archive::{Resource, ResourceKind, Window, disc_files, pak_resources};
use bankshot_formats::{Error, Result, limits};
use proptest::collection::vec;
use proptest::prelude::{any, proptest};
use proptest::sample::select;
use serde_json::Value;

use crate::{data, seeded};

fn window<'a, T>(bytes: &'a [u8], read: impl FnOnce(&mut Window<'_, Cursor<&'a [u8]>>) -> T) -> T {
    read(&mut Window::new(&mut Cursor::new(bytes), 0..bytes.len() as u64))
}

fn unpack(pak: &[u8]) -> Result<Vec<(Resource, Result<Vec<u8>>)>> {
    window(pak, |pak| {
        let resources = pak_resources(pak)?.into_iter();
        Ok(resources.map(|resource| (resource.clone(), resource.read(pak))).collect())
    })
}

/// A pak of one unnamed, compressed bank, whose data starts at 0x24.
fn compressed(size: u32, stream: &[u8]) -> Vec<u8> {
    let agsc = u32::from_be_bytes(*b"AGSC");
    let words = [0x3_0005, 0, 0, 1, 1, agsc, 7, stream.len() as u32 + 4, 0x24, size];
    words.into_iter().flat_map(u32::to_be_bytes).chain(stream.iter().copied()).collect()
}

fn offset_of<T>(result: &Result<T>) -> usize {
    match result {
        Err(Error::Malformed { offset, .. }) => *offset,
        _ => panic!("not reported as damage"),
    }
}

#[test]
fn every_row_of_both_games_yields_its_payload() {
    let manifest: Value = serde_json::from_slice(&data("archives/filler/manifest.json")).unwrap();
    for name in ["prime1.pak", "prime2.pak"] {
        let found = unpack(&data(&format!("archives/filler/{name}"))).unwrap();
        assert_eq!(found.len(), 5, "seven rows, less the texture and the copy");
        for row in manifest[name].as_array().unwrap().iter().filter(|row| row["type"] != "TXTR") {
            let entry = found.iter().find(|entry| row["id"] == format!("{:08x}", entry.0.id));
            let (resource, bytes) = entry.unwrap();
            let mut payload =
                data(&format!("archives/filler/{}", row["payload"].as_str().unwrap()));
            if row["compressed"] == false {
                payload.resize(payload.len().next_multiple_of(32), 0xFF);
            }
            assert!(bytes.as_ref() == Ok(&payload), "{row}");
            assert_eq!(resource.kind == ResourceKind::Bank, row["type"] == "AGSC");
            assert_eq!(resource.name.as_deref(), row["name"].as_str());
        }
    }
}

#[test]
fn a_header_alone_is_an_empty_pak() {
    assert_eq!(unpack(&[0, 3, 0, 5, 0, 0, 0, 0]), Ok(Vec::new()));
}

#[test]
fn a_cut_costs_only_the_resources_behind_it() {
    let found = unpack(&data("archives/filler/prime1.pak")[..20_100]).unwrap();
    assert!(found[0].1.is_ok() && found[1].1.is_ok());
    assert_eq!(offset_of(&found[2].1), 20_000);
}

#[test]
fn impossible_counts_and_lengths_are_refused_where_they_stand() {
    for offset in [8, 0x14, 0x39] {
        let mut pak = data("archives/prime1/AudioGrp.pak");
        pak[offset] = 0x7F;
        assert_eq!(offset_of(&unpack(&pak)), offset);
    }
}

#[test]
fn segments_must_fill_the_stated_size_exactly() {
    let read = |size, stream: &[u8]| unpack(&compressed(size, stream)).unwrap().remove(0).1;
    assert_eq!(read(2, &[0xFF, 0xFE, 1, 2, 0xFF, 0xFF]), Ok(vec![1, 2]));
    assert_eq!(offset_of(&read(3, &[0xFF, 0xFE, 1, 2, 0xFF, 0xFF, 0xFF])), 0x28);
    assert_eq!(offset_of(&read(3, &[0, 0, 0, 0])), 0x28);
    assert_eq!(read(u32::MAX, &[0, 0]), Err(Error::OverLimit(limits::DECOMPRESSED_SIZE)));

    let zlib = miniz_oxide::deflate::compress_to_vec_zlib(&[9; 100], 6);
    assert_eq!(read(100, &zlib), Ok(vec![9; 100]));
    assert_eq!(read(100, &[&[0, zlib.len() as u8], &zlib[..]].concat()), Ok(vec![9; 100]));
    assert_eq!([offset_of(&read(99, &zlib)), offset_of(&read(101, &zlib))], [0x28; 2]);
}

#[test]
fn many_rows_cannot_multiply_one_resource_without_bound() {
    let pak = |rows: u32, size: u32| -> Vec<u8> {
        let row = |id| [1, u32::from_be_bytes(*b"AGSC"), id, 4, 16 + 20 * rows];
        let words = [0x3_0005, 0, 0, rows].into_iter().chain((0..rows).flat_map(row)).chain([size]);
        words.flat_map(u32::to_be_bytes).collect()
    };
    assert_eq!(unpack(&pak(3, 100 << 20)), Err(Error::OverLimit(limits::PAK_CONTENT)));
    assert_eq!(unpack(&pak(20_000, 0)), Err(Error::OverLimit(limits::PAK_RESOURCES)));
}

#[test]
fn wide_ids_mean_the_prime_3_prototype() {
    let row = [0, u32::from_be_bytes(*b"TXTR"), 0x9000_0001, 0x8000_0002, 32, 64];
    let words = [&[0x3_0005, 0, 0, 2][..], &row, &row].concat();
    let pak: Vec<u8> = words.into_iter().flat_map(u32::to_be_bytes).collect();
    assert!(unpack(&pak).unwrap_err().to_string().contains("Prime 3"));
}

#[test]
fn a_disc_lists_its_paks() {
    let disc = data("archives/prime2.iso");
    let files = window(&disc, disc_files).unwrap();
    for name in ["AudioGrp.pak", "MidiData.pak"] {
        let extent = &files.iter().find(|file| file.name == name).unwrap().extent;
        let pak = data(&format!("archives/prime2/{name}"));
        assert!(disc[extent.start as usize..extent.end as usize] == pak);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_pak_yields_no_more_than_the_limit(
        name in select(&["filler/prime1.pak", "filler/prime2.pak", "prime2/MidiData.pak"][..]),
        table_damage in vec((0..224usize, any::<u8>()), 0..3),
        data_damage in vec(any::<(usize, u8)>(), 0..40),
        kept in 0..60_000usize,
    ) {
        let mut pak = data(&format!("archives/{name}"));
        let length = pak.len();
        for (offset, byte) in table_damage.into_iter().chain(data_damage) {
            pak[offset % length] = byte;
        }
        pak.truncate(kept);
        for (_, bytes) in unpack(&pak).unwrap_or_default() {
            assert!(bytes.map_or(0, |bytes| bytes.len()) <= limits::DECOMPRESSED_SIZE.most);
        }
    }

    #[test]
    fn any_segment_yields_its_size_or_an_error(size in 0..300u32, stream in vec(any::<u8>(), 0..40)) {
        let segment = [&[0, stream.len() as u8], &stream[..]].concat();
        if let Ok(bytes) = &unpack(&compressed(size, &segment)).unwrap()[0].1 {
            assert_eq!(bytes.len(), size as usize);
        }
    }

    #[test]
    fn a_damaged_disc_lists_no_more_than_its_table_holds(
        damage in vec((0..64usize, any::<u8>()), 1..6),
    ) {
        let mut disc = data("archives/prime1.iso");
        let table = u32::from_be_bytes(*disc[0x424..].first_chunk().unwrap()) as usize;
        for (index, byte) in damage {
            disc[if index < 8 { 0x424 + index } else { table + index - 8 }] = byte;
        }
        let files = window(&disc, disc_files).unwrap_or_default();
        assert!(files.len() <= disc.len() / 12);
    }
}
