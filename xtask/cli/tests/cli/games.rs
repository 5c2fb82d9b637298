//! Every row of the expected listings in `tests/data/games`.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use crate::sandbox::{Sandbox, named, names};

type Row = HashMap<String, String>;

/// By input. The disc image has to list as its folder does.
fn rows(sandbox: &Sandbox, table: &str) -> BTreeMap<String, Vec<Row>> {
    let mut inputs: BTreeMap<String, Vec<Row>> = BTreeMap::new();
    let mut table = csv::Reader::from_path(sandbox.path(&format!("@games/{table}"))).unwrap();
    for row in table.deserialize::<Row>().map(Result::unwrap) {
        inputs.entry(format!("@games/{}", row["input"])).or_default().push(row);
    }
    if let Some(folder) = inputs.get("@games/star-fox").cloned() {
        inputs.insert("@games/star-fox.iso".into(), folder);
    }
    inputs
}

fn sorted_names(rows: &[Row]) -> Vec<&str> {
    let mut names = Vec::from_iter(rows.iter().map(|row| row["name"].as_str()));
    names.sort_unstable();
    names
}

/// As the tables spell values: lists with spaces, whole numbers bare, and nothing for `null`.
fn spelled(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(values) => Vec::from_iter(values.iter().map(spelled)).join(" "),
        Value::Object(aux) => format!("{} {}", spelled(&aux["effect"]), spelled(&aux["values"])),
        number => number.as_f64().unwrap().to_string(),
    }
}

#[test]
fn every_song_is_listed_under_its_name_with_its_pairing() {
    let sandbox = Sandbox::new();
    let inputs = rows(&sandbox, "songs.csv");
    assert_eq!(inputs.len(), 17);
    for (input, rows) in inputs {
        let report = sandbox.report(&input);
        assert_eq!(spelled(&report["errors"]), "", "{input}");
        assert_eq!(names(&report, "songs"), sorted_names(&rows));
        for row in rows {
            let song = named(&report, "songs", &row["name"]);
            let pairing = &song["pairing"];
            for key in ["banks", "group", "setup", "volume", "voices", "aux_a", "aux_b"] {
                let is_open = key == "setup" && row[key].is_empty();
                assert!(is_open || spelled(&pairing[key]) == row[key], "{key}: {row:?} {pairing}");
            }
            let streamed = if pairing["streamed"] == true { " streamed" } else { "" };
            assert_eq!(spelled(&pairing["by"]) + streamed, row["paired"], "{row:?}");
            let tempo_bpm: f64 = row["tempo_bpm"].parse().unwrap();
            assert!((song["tempo_bpm"].as_f64().unwrap() - tempo_bpm).abs() < 0.002, "{row:?}");
            let stored: u64 = row["notes"].parse().unwrap();
            let notes = song["notes"].as_u64().unwrap();
            assert!(
                if row["source"] == "sections" { notes > stored } else { notes == stored },
                "{row:?}"
            );
            let is_sure = ["table", "only"].contains(&&*row["paired"]);
            let warnings = report["warnings"].as_array().unwrap().iter().map(spelled);
            let mut own = warnings.filter(|warning| {
                warning.contains(&format!("{}: ", row["name"]))
                    || warning.replace('\\', "/").contains(&format!("/{}.", row["name"]))
            });
            assert_eq!(own.next().is_none(), is_sure, "{row:?}");
            assert_eq!(song["mark"].is_null(), is_sure, "{row:?}");
        }
    }
}

#[test]
fn every_bank_is_listed_with_its_groups_and_samples() {
    let sandbox = Sandbox::new();
    for (input, rows) in rows(&sandbox, "banks.csv") {
        let report = sandbox.report(&input);
        assert_eq!(names(&report, "banks"), sorted_names(&rows));
        for row in rows {
            let bank = named(&report, "banks", &row["name"]);
            let list = |key: &str| bank[key].as_array().unwrap().iter();
            let ids = |all: Vec<&Value>| spelled(&all.iter().map(|it| it["id"].clone()).collect());
            let groups = |kind: &str| ids(list("groups").filter(|it| it["kind"] == kind).collect());
            let setups = list("groups").filter_map(|group| group["setups"].as_array()).flatten();
            assert_eq!(groups("song"), row["song_groups"], "{row:?}");
            assert_eq!(groups("effects"), row["effect_groups"], "{row:?}");
            assert_eq!(setups.count().to_string(), row["setups"], "{row:?}");
            assert_eq!(list("macros").count().to_string(), row["macros"], "{row:?}");
            assert_eq!(ids(list("samples").collect()), row["samples"], "{row:?}");
        }
    }
}

#[test]
fn every_song_starts_the_samples_that_the_runtime_starts() {
    let sandbox = Sandbox::new();
    for (input, rows) in rows(&sandbox, "songs.csv") {
        for row in rows.iter().filter(|row| !row["first_samples"].is_empty()) {
            let starts = sandbox.starts(&[&input, "--song", &row["name"], "--ms", "6000"]);
            let firsts = starts.iter().rev().map(|it| (it[4].parse::<u8>().unwrap(), &it[7]));
            let firsts = BTreeMap::from_iter(firsts).into_iter();
            let firsts =
                Vec::from_iter(firsts.map(|(channel, sample)| format!("{channel}:{sample}")));
            assert_eq!(firsts.join(" "), row["first_samples"], "{row:?}");
        }
    }
}

#[test]
fn n64_and_pc_samples_decode_to_the_bit() {
    let sandbox = Sandbox::new();
    for (input, rows) in rows(&sandbox, "samples.csv") {
        let report = sandbox.report(&input);
        let bank = &report["banks"][0];
        sandbox.ok(&["extract", &input, "-o", "out", "--samples"]);
        for (row, facts) in rows.iter().zip(bank["samples"].as_array().unwrap()) {
            let keys =
                [("sample", "id"), ("root", "root_key"), ("rate", "rate_hz"), ("length", "length")];
            keys.iter().for_each(|&(column, key)| assert_eq!(spelled(&facts[key]), row[column]));
            for key in ["loop_start", "loop_length"] {
                assert_eq!(facts[key].as_u64().unwrap_or(0).to_string(), row[key]);
            }
            let wav = format!("out/{} samples/{:0>4}.wav", spelled(&bank["name"]), row["sample"]);
            let pcm = hound::WavReader::open(sandbox.path(&wav)).unwrap().into_samples::<i16>();
            let bytes: Vec<u8> = pcm.flat_map(|sample| sample.unwrap().to_le_bytes()).collect();
            assert_eq!(format!("{:08x}", crc32fast::hash(&bytes)), row["crc32"], "{row:?}");
        }
    }
}

#[test]
fn every_song_exports_with_a_preset_that_holds_its_games_settings() {
    let sandbox = Sandbox::new();
    for (index, (input, rows)) in rows(&sandbox, "songs.csv").into_iter().enumerate() {
        sandbox.ok(&["export", &input, "-o", &index.to_string()]);
        assert_eq!(sandbox.list(&index.to_string(), "").len(), 2 * rows.len(), "{input}");
        for row in rows {
            let preset =
                sandbox.preset(&format!("{index}/{}.vstpreset", row["name"].replace('?', "_")));
            let patch = &preset["patch"];
            let params = &preset["params"];
            let banks = patch["banks"].as_array().unwrap().iter().map(|it| it["name"].clone());
            assert_eq!(spelled(&banks.collect()), row["banks"]);
            assert_eq!(spelled(&patch["group"]), row["group"]);
            assert!(row["setup"].is_empty() || spelled(&patch["setup"]) == row["setup"]);
            assert_eq!(patch["mix"]["volume"].as_u64().unwrap_or(127).to_string(), row["volume"]);
            assert!(row["voices"].is_empty() || spelled(&params["voices"]["i32"]) == row["voices"]);
            if !row["aux_a"].is_empty() {
                assert_eq!(
                    [aux_of(params, 1), aux_of(params, 2)],
                    [&*row["aux_a"], &*row["aux_b"]]
                );
            }
        }
    }
}

/// A bus's parameters, as the table spells its effect.
fn aux_of(params: &Value, bus: usize) -> String {
    let value = |id: &str| {
        let value = params[format!("{id}_{bus}")].as_object().unwrap().values().next().unwrap();
        if id == "reverb_pre_delay" {
            (value.as_f64().unwrap() / 1000.0).to_string()
        } else {
            spelled(value)
        }
    };
    let reverb = ["coloration", "mix", "time", "damping", "pre_delay"]
        .map(|it| value(&format!("reverb_{it}")));
    let chorus = ["delay", "variation", "period"].map(|it| value(&format!("chorus_{it}")));
    match &*value("aux_effect") {
        "reverb" => format!("standard {}", reverb.join(" ")),
        "hi_reverb" => format!("hi {} {}", reverb.join(" "), value("reverb_crosstalk")),
        "chorus" => format!("chorus {}", chorus.join(" ")),
        other => other.replace("off", ""),
    }
}

#[test]
fn a_small_preset_is_smaller_and_plays_its_song_to_the_bit() {
    use bankshot_library::catalogue::Catalogue;
    use bankshot_library::performance::{Input, Options, Performance};
    use bankshot_library::selection::{Extras, Selector};

    let sandbox = Sandbox::new();
    let mut extras = Extras::default();
    extras.is_small = true;
    let inputs =
        ["games/mario-party-4", "games/rogue-leader", "games/paper-mario", "archives/prime2"];
    let catalogue = Catalogue::scan(&inputs.map(|input| sandbox.path(&format!("@{input}"))));
    for song in catalogue.songs.iter().filter(|song| song.mark() != Some("streamed")) {
        let [whole, small] = [Extras::default(), extras].map(|extras| {
            let sound = Selector::default()
                .with_extras(extras)
                .select_or_built_in(Some((song, &catalogue)))
                .unwrap();
            let options = Options { loops: Some(3), rate_hz: 32_000, ..Options::default() };
            let performance =
                Performance::new(Input::Song(&song.load().unwrap()), &options).unwrap();
            let audio =
                bankshot_library::render::render(performance, sound.patch.sound(), &sound.settings);
            (sound.patch.to_saved().len(), audio)
        });
        assert!(whole.1[0].iter().any(|sample| sample.abs() > 0.002), "{} is silent", song.name);
        assert!(small.0 < whole.0 && small.1 == whole.1, "{}", song.name);
    }
    let run = sandbox.ok(&["export", "@games/paper-mario", "-o", "out", "--small-presets"]);
    assert!(run.stdout.contains("5 presets") && run.stdout.contains("only the instruments"));
}
