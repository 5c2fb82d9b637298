use serde_json::{Value, json};

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox, n64_song, pak};

fn inspect(sandbox: &Sandbox, file: &str) -> Value {
    serde_json::from_str(&sandbox.ok(&["inspect", file, "--json"]).stdout).unwrap()
}

#[test]
fn a_bank_shows_its_groups_and_samples() {
    let sandbox = Sandbox::new();
    let bank = &inspect(&sandbox, BANK)["banks"][0];
    assert_eq!(bank["macros"].as_array().unwrap().len(), 109);
    assert_eq!(bank["groups"][1]["setups"][1]["id"], 64);
    let sample = json!({"id": 35, "format": "ADPCM", "rate_hz": 22050, "root_key": 57,
        "length": 1812, "loop_start": 309, "loop_length": 1500});
    assert_eq!(bank["samples"][1], sample);

    let text = sandbox.ok(&["inspect", BANK, "--macros"]).stdout;
    for words in ["Song group 3", "MIDI setups: 24, 64", "Effects: 431-432, 438", "START"] {
        assert!(text.contains(words), "{words}");
    }
}

#[test]
fn every_kind_of_input_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("n64", n64_song(60));
    for (file, kind, banks, songs) in [
        ("@musyx/banks/main.prime2.agsc", "AGSC file", 1, 0),
        ("@musyx/banks/main.samp", "raw MusyX set", 1, 0),
        ("@archives/prime2/AudioGrp.pak", "pak", 2, 0),
        ("@archives/prime2", "folder", 2, 3),
        ("@archives/prime2.rvz", "GameCube disc", 2, 3),
        (SONG, "song file", 0, 1),
        (SCC_SONG, "song file", 0, 1),
        ("n64", "song file", 0, 1),
        (MIDI, "standard MIDI file", 0, 0),
        ("@musyx/cases/addnote.events.csv", "event list", 0, 0),
    ] {
        let report = inspect(&sandbox, file);
        let count = |key: &str| report[key].as_array().unwrap().len();
        assert_eq!((&report["kind"], count("banks"), count("songs")), (&json!(kind), banks, songs));
        assert!(sandbox.ok(&["inspect", file]).stdout.contains(kind));
    }
}

#[test]
fn songs_show_their_bank_loop_and_instruments() {
    let sandbox = Sandbox::new();
    let looped = &inspect(&sandbox, DISC)["songs"][1];
    let sound = json!({"group": 3, "setup": 64, "bank_id": "0000100B", "bank": "Main_AGSC"});
    assert_eq!(looped["sound"], sound);
    assert!(looped["loop"]["start_tick"].as_u64() < looped["loop"]["end_tick"].as_u64());
    let short = inspect(&sandbox, "@scc/SHORT.SNG");
    assert_eq!(short["songs"][0]["instruments"][47]["name"], "PULSE 48");
    assert!(short["warnings"][0].as_str().unwrap().contains("pattern 3"));
}

#[test]
fn a_damaged_member_does_not_hide_the_others() {
    let sandbox = Sandbox::new();
    let good = sandbox.read(BANK);
    let bad = sandbox.read(BANK)[..500].to_vec();
    sandbox.write("x.pak", pak(&[(b"AGSC", 1, "Bad", bad), (b"AGSC", 2, "", good)]));
    let run = sandbox.fails(&["inspect", "x.pak"], &["x.pak: Bad: ", "offset"]);
    assert!(run.stdout.contains("Bank main (ID 00000002)") && run.stdout.contains("damaged"));
}
