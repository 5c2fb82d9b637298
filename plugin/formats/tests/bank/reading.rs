//! Sound banks, against their known contents.

use std::path::PathBuf;

use bankshot_formats::bank::writer::Recording;
use bankshot_formats::bank::{
    Bank, Chunks, Command, Group, ObjectId, Page, Runtime, Sample, SampleFormat, is_agsc,
};
use serde_json::{Value, json};

use crate::writing::{bank_of, chime};

fn data_path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../tests/data/musyx", name].iter().collect()
}

pub(crate) fn data(name: &str) -> Vec<u8> {
    std::fs::read(data_path(name)).unwrap()
}

pub(crate) fn read_raw_set(files: &[Vec<u8>; 4]) -> bankshot_formats::Result<Bank> {
    Bank::from_chunks(&Chunks::from_raw_set("Raw", files.each_ref().map(Vec::as_slice)))
}

/// As a Prime 1 AGSC, a Prime 2 AGSC and a raw set.
fn every_form(name: &str) -> [Bank; 3] {
    let file = |ending: &str| data(&format!("banks/{name}.{ending}"));
    let raw_set = read_raw_set(&["pool", "proj", "sdir", "samp"].map(file));
    [Bank::from_agsc(&file("prime1.agsc")), Bank::from_agsc(&file("prime2.agsc")), raw_set]
        .map(Result::unwrap)
}

fn contents(name: &str) -> Value {
    serde_json::from_slice(&data(&format!("banks/{name}.json"))).unwrap()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn by_id<I: ToString, T>(items: impl IntoIterator<Item = (I, T)>, f: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(|(id, item)| (id.to_string(), f(item))).collect()
}

fn list<T>(items: impl IntoIterator<Item = T>, describe: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(describe).collect()
}

fn describe_group(group: &Group) -> Value {
    let Some(song) = group.song() else {
        let entries = list(group.effects(), |effect| {
            json!({"id": effect.id, "object": effect.page.object.0, "key": effect.key,
                "max_voices": effect.page.voice_limit, "priority": effect.page.priority,
                "velocity": effect.velocity, "pan": effect.pan})
        });
        return json!({"id": group.id, "type": "sfx", "entries": entries});
    };
    let page = |(program, page): (&u8, &Page)| {
        json!({"program": program, "object": page.object.0, "priority": page.priority,
            "max_voices": page.voice_limit})
    };
    let setups = by_id(song.setups.iter().map(|setup| (setup.id, setup.channels)), |channels| {
        list(channels, |channel| {
            json!({"program": channel.program, "volume": channel.volume, "pan": channel.pan,
                "reverb": channel.reverb, "chorus": channel.chorus})
        })
    });
    json!({"id": group.id, "type": "song", "pages": list(&song.pages, page),
        "drum_pages": list(&song.drum_pages, page), "midi_setups": setups})
}

fn describe_sample(sample: &Sample) -> Value {
    let range = sample.loop_range().unwrap_or_default();
    json!({"id": sample.id, "format": sample.format as u8, "rate": sample.rate_hz,
        "base_note": sample.root_key, "length": sample.pcm().len(),
        "loop_start": range.start, "loop_length": range.len()})
}

fn describe(bank: &Bank) -> Value {
    let keymaps = by_id(&bank.pool.keymaps, |keys| {
        let sounding = keys.iter().enumerate().filter(|(_, key)| key.object != ObjectId(0xFFFF));
        by_id(sounding, |key| {
            json!({"object": key.object.0, "transpose": key.transpose, "pan": key.pan,
                "priority_offset": key.priority_offset})
        })
    });
    let layers = by_id(&bank.pool.layers, |entries| {
        list(entries, |entry| {
            json!({"object": entry.object.0, "key_low": entry.lowest_key, "pan": entry.pan,
                "key_high": entry.highest_key, "transpose": entry.transpose,
                "volume": entry.volume, "priority_offset": entry.priority_offset})
        })
    });
    let command = |command: &Command| hex(&command.0).into();
    json!({
        "groups": list(&bank.groups, describe_group),
        "samples": list(&bank.samples, describe_sample),
        "tables": by_id(&bank.pool.tables, |table| json!({"hex": hex(&table.0)})),
        "keymaps": keymaps,
        "layers": layers,
        "macros": by_id(&bank.pool.macros, |commands| list(commands, command)),
    })
}

/// Drops the labels that the contents files add for their readers.
fn without_labels(mut contents: Value) -> Value {
    for sample in contents["samples"].as_array_mut().unwrap() {
        sample.as_object_mut().unwrap().remove("name");
    }
    for table in contents["tables"].as_object_mut().unwrap().values_mut() {
        table.as_object_mut().unwrap().remove("kind");
    }
    for commands in contents["macros"].as_object_mut().unwrap().values_mut() {
        *commands = list(commands.as_array().unwrap(), |line| line.as_str().unwrap()[..16].into());
    }
    contents
}

#[test]
fn every_form_of_a_bank_holds_its_known_contents() {
    for name in ["main", "sfxonly"] {
        let banks = every_form(name);
        let expected = without_labels(contents(name));
        for bank in &banks {
            for (part, expected) in expected.as_object().unwrap() {
                assert_eq!(&describe(bank)[part], expected, "{part} of {name}");
            }
            assert_eq!(bank.warnings, [""; 0]);
        }
        let runtimes = [Runtime::Prime1, Runtime::Prime2, Runtime::Prime1];
        assert_eq!(banks.map(|bank| bank.runtime), runtimes);
    }
}

#[test]
fn decoded_samples_equal_their_recordings() {
    let contents = contents("main");
    for bank in every_form("main") {
        assert_eq!(bank.samples.len(), 8);
        for (sample, entry) in bank.samples.iter().zip(contents["samples"].as_array().unwrap()) {
            let name = format!("samples/{:04}_{}.wav", sample.id, entry["name"].as_str().unwrap());
            let wav = hound::WavReader::open(data_path(&name)).unwrap();
            let expected: Vec<i16> = wav.into_samples().map(Result::unwrap).collect();
            assert!(sample.pcm() == expected, "{name}");
        }
    }
}

#[test]
fn a_bank_from_another_writer_loads_whole() {
    let bank = Bank::from_agsc(&data("other-writer/bank.agsc")).unwrap();
    let [original, ..] = every_form("main");
    assert_eq!(bank.warnings, [""; 0]);
    let counts = |bank: &Bank| {
        let song = bank.groups.iter().find_map(Group::song).unwrap();
        [bank.pool.macros.len(), song.pages.len(), song.setups.len()]
    };
    assert_eq!(counts(&bank), counts(&original));
    // That writer stored every sample twice.
    let lengths = |bank: &Bank| -> Vec<usize> {
        bank.samples.iter().map(|sample| sample.pcm().len()).collect()
    };
    assert_eq!(
        lengths(&bank),
        lengths(&original).iter().flat_map(|&length| [length; 2]).collect::<Vec<_>>()
    );
}

#[test]
fn banks_are_told_from_other_files_and_padding_changes_nothing() {
    for name in ["banks/main.prime1.agsc", "banks/main.prime2.agsc", "other-writer/bank.agsc"] {
        for filler in [0, 0xFF] {
            let padded = [data(name), vec![filler; 31]].concat();
            assert!(is_agsc(&padded));
            assert!(Bank::from_agsc(&padded).unwrap() == Bank::from_agsc(&data(name)).unwrap());
        }
    }
    for name in ["banks/main.json", "banks/main.pool", "other-writer/song.mid"] {
        assert!(!is_agsc(&data(name)), "{name}");
    }
}

#[test]
fn later_passes_of_a_loop_start_from_the_stored_history() {
    let recording = Recording::new(chime(900)).looped_from(33).stored_as(SampleFormat::Adpcm);
    let mut files = bank_of(recording).to_raw_set();
    let natural = read_raw_set(&files).unwrap().samples.remove(0);
    // The decoder's block follows the one entry and the end mark.
    let block = 0x24;
    let history = [1000_i16, 2000];
    files[2][block + 4..block + 8].copy_from_slice(&history.map(i16::to_be_bytes).concat());
    let altered = read_raw_set(&files).unwrap().samples.remove(0);
    let (first_pass, later_passes) = altered.passes(false);
    assert_eq!((first_pass, later_passes.len()), (natural.pcm(), 900 - 33));

    // The code is the same, so the first sample differs by just the change in the prediction.
    let weights = &files[2][block + 8 + 4 * usize::from(files[2][block + 3] >> 4)..];
    let weight = |at: usize| i32::from(i16::from_be_bytes([weights[at], weights[at + 1]]));
    let predict = |past: &[i16]| {
        (weight(0) * i32::from(past[1]) + weight(2) * i32::from(past[0]) + 1024) >> 11
    };
    let change = predict(&history) - predict(&first_pass[31..]);
    assert_ne!(change, 0);
    assert_eq!(i32::from(later_passes[0]), i32::from(first_pass[33]) + change);
}

#[test]
fn a_short_loop_is_stored_as_whole_repeats() {
    let file = bank_of(Recording::new(vec![9, 1, 2, 3]).looped_from(1)).to_agsc();
    let bank = Bank::from_agsc(&file).unwrap();
    let (first_pass, later_passes) = bank.samples[0].passes(false);
    assert_eq!(first_pass, [9, 1, 2, 3]);
    assert!(later_passes.len() > 3 && later_passes.chunks(3).all(|pass| pass == [1, 2, 3]));
}

#[test]
fn each_format_treats_a_start_offset_in_its_own_way() {
    let [bank, ..] = every_form("main");
    let starts: Vec<usize> = bank.samples.iter().map(|sample| sample.start_index(30)).collect();
    assert_eq!(starts, [0, 0, 0, 42, 30, 30, 30, 0]);
}
