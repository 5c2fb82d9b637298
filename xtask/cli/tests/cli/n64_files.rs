//! Listing and extracting N64 banks and ROMs.

use std::io::Cursor;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

pub(crate) const CONTROL: &str = "@n64/main.ctl";

/// Each row of one of the data's CSV files, without the header.
pub(crate) fn rows(sandbox: &Sandbox, name: &str) -> Vec<Vec<String>> {
    let bytes = sandbox.read(&format!("@n64/{name}"));
    let records = csv::Reader::from_reader(&bytes[..]).into_records();
    records.map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

#[test]
fn a_control_file_lists_each_wave_with_its_loop() {
    let sandbox = Sandbox::new();
    let report = sandbox.report(CONTROL);
    assert_eq!([&report["kind"], &report["banks"][1]], [&json!("N64 control file"), &Value::Null]);
    let listed = report["banks"][0]["samples"].as_array().unwrap().iter().map(|sample| {
        ["offset", "length", "loop_start", "loop_length"].map(|key| sample[key].as_u64())
    });
    let expected = rows(&sandbox, "samples.csv").into_iter().map(|row| {
        let [offset, length, start, end] = [0, 3, 4, 5].map(|it| row[it].parse::<u64>().ok());
        [offset, length, start, end.zip(start).map(|(end, start)| end - start)]
    });
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(expected));
    assert!(
        sandbox.ok(&["inspect", CONTROL]).stdout.contains("Programs: 0-20, 23, and percussion")
    );
}

#[test]
fn a_rom_lists_its_banks_and_its_songs_with_their_pairings() {
    let sandbox = Sandbox::new();
    for rom in ["plain", "rare", "packed"] {
        let report = sandbox.report(&format!("@n64/roms/{rom}.z64"));
        assert_eq!(report["kind"], "N64 ROM");
        assert_eq!(report["banks"].as_array().unwrap().len(), 2);
        let listed = report["songs"].as_array().unwrap().iter();
        let listed =
            listed.map(|song| format!("{} {}", song["notes"], song["pairing"]["banks"][0]));
        let expected = rows(&sandbox, "roms/songs.csv").into_iter().filter(|row| row[0] == rom);
        let expected = expected.map(|row| format!("{} \"{rom} bank {}\"", row[5], row[6]));
        assert_eq!(Vec::from_iter(listed), Vec::from_iter(expected));
    }
}

#[test]
fn every_wave_is_extracted_as_it_decodes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["extract", CONTROL, "-o", "out", "--samples"]);
    let rows = rows(&sandbox, "samples.csv");
    assert_eq!(sandbox.list("out/main samples", ".wav").len(), rows.len());
    for row in rows {
        let file = sandbox.read(&format!("out/main samples/{:0>8}.wav", row[0]));
        let mut wav = hound::WavReader::new(Cursor::new(file)).unwrap();
        assert_eq!((wav.spec().channels, wav.spec().sample_rate), (1, 22_050));
        let pcm = Vec::from_iter(wav.samples::<i16>().flat_map(|it| it.unwrap().to_le_bytes()));
        assert_eq!(format!("{:08x}", crc32fast::hash(&pcm)), row[7], "{}", row[1]);
    }
}

#[test]
fn what_is_extracted_from_a_rom_opens_and_pairs_again() {
    let sandbox = Sandbox::new();
    for (rom, name) in [("plain.v64", "plain"), ("packed.z64", "packed")] {
        let rom = format!("@n64/roms/{rom}");
        sandbox.ok(&["extract", &rom, "-o", name]);
        let facts = |input: &str| {
            let songs = sandbox.report(input)["songs"].as_array().unwrap().clone();
            // An ordinary MIDI file is no song once it is loose.
            let songs = songs.into_iter().filter(|song| song["notes"] != 2);
            Vec::from_iter(songs.map(|it| json!([it["tracks"], it["pairing"]["banks"]])))
        };
        assert_eq!(facts(name), facts(&rom));
    }
}

#[test]
fn what_cannot_be_opened_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("mario.z64", [&b"\x80\x37\x12\x40"[..], &[7; 4092]].concat());
    sandbox.fails(&["inspect", "mario.z64"], &["mario.z64", "another sound engine"]);
    sandbox.copy(CONTROL, "music.ctl");
    sandbox.fails(&["inspect", "music.ctl"], &["music.ctl", "music.tbl"]);
    sandbox.write("MUSIC.TBL", &sandbox.read("@n64/main.tbl")[..9000]);
    sandbox.fails(&["inspect", "music.ctl"], &["MUSIC.TBL", "cut short"]);
}

#[test]
fn a_rom_with_a_midi_file_near_its_start_is_still_a_rom() {
    let sandbox = Sandbox::new();
    sandbox.write("game.z64", [&b"\x80\x37\x12\x40"[..], &sandbox.read("@n64/songs.sbk")].concat());
    assert_eq!(sandbox.report("game.z64")["songs"].as_array().unwrap().len(), 3);
}
