//! The Metroid Prime discs as they are: banks of sound effects, many of them silent.

use serde_json::{Value, json};

use crate::sandbox::{DISC, Sandbox, names};

const ECHOES: &str = "@mismatches/echoes";
const KEY_36: &str = "@mismatches/banks/key36.csv";
const SIX_KEYS: &str = "@mismatches/banks/keys36-41.csv";

fn bank(name: &str) -> String {
    format!("@mismatches/banks/{name}.agsc")
}

fn effects(report: &Value) -> Vec<&Value> {
    let groups =
        report["banks"].as_array().unwrap().iter().flat_map(|it| it["groups"].as_array().unwrap());
    let mut effects: Vec<&Value> =
        groups.filter_map(|it| it["effects"].as_array()).flatten().collect();
    effects.sort_by_key(|effect| effect["id"].as_u64());
    effects
}

fn effect_names(report: &Value) -> Value {
    effects(report).into_iter().map(|effect| effect["name"].clone()).collect()
}

#[test]
fn prime_2_names_its_effects_in_listings_presets_and_samples() {
    let sandbox = Sandbox::new();
    let expected = json!([
        "menu_move_00",
        "theme_lp_00L_looped",
        "theme_lp_00R_looped",
        null,
        "door_open_00",
        "door_close_00"
    ]);
    assert_eq!(effect_names(&sandbox.report(ECHOES)), expected);
    let loose = effect_names(&sandbox.report(&format!("{ECHOES}/Metroid2.pak")));
    assert!(loose.as_array().unwrap().contains(&expected[4]), "{loose}");
    assert!(sandbox.ok(&["inspect", ECHOES]).stdout.contains("door_close_00"));

    sandbox.ok(&["preset", "--bank", ECHOES, "-o", "all.vstpreset"]);
    assert_eq!(sandbox.preset("all.vstpreset")["patch"]["names"]["effect 4"], "door_open_00");
    sandbox.ok(&["extract", ECHOES, "-o", "out", "--samples"]);
    let folders = sandbox.list("out", " samples").into_iter();
    let mut samples = folders.flat_map(|folder| sandbox.list(&format!("out/{folder}"), ".wav"));
    assert!(samples.any(|name| name.ends_with(" menu_move_00.wav")));
}

#[test]
fn prime_1_takes_no_names_from_prime_2() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder(ECHOES, "trilogy/MP2");
    let agsc = sandbox.read(&bank("low"));
    sandbox.edit("trilogy/MP2/AudioGrp.pak", |pak| {
        // Its table then reaches the IDs of the other game's effects.
        let table = pak.windows(7).position(|it| it == b"SFXmenu").unwrap();
        pak[table - 1] = 0xFF;
    });
    sandbox.write("trilogy/MP1/AudioGrp.pak", crate::sandbox::pak(&[(b"AGSC", 7, "Low", agsc)]));
    let report = sandbox.report("trilogy");
    let low = json!({"banks": [crate::sandbox::named(&report, "banks", "Low")]});
    assert!(effects(&low).iter().all(|effect| effect["name"].is_null()));
    assert!(effects(&report).iter().any(|effect| effect["name"] == "door_open_00"));
}

#[test]
fn inspect_says_that_the_music_is_streamed() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok(&["inspect", DISC]).stdout.contains("is streamed"));
    assert!(!sandbox.ok(&["inspect", "@games/star-fox.iso"]).stdout.contains("is streamed"));
}

#[test]
fn silent_effects_are_marked_and_can_be_left_out() {
    let sandbox = Sandbox::new();
    let silent = bank("silent-effects");
    let marks: Value =
        effects(&sandbox.report(&silent)).iter().map(|it| it["silent"].clone()).collect();
    assert_eq!(marks, json!([true, false, true, true, true, false]));
    let started = |flags: &[&str]| {
        sandbox.starts(&[&[SIX_KEYS, "--bank", &silent, "--ms", "600"], flags].concat())
    };
    let macros =
        |flags: &[&str]| Vec::from_iter(started(flags).into_iter().map(|row| row[6].clone()));
    let [one, _, other] = &macros(&[])[..] else { panic!("effects 61, 62 and 65 start") };
    assert_eq!(macros(&["--skip-silent"])[..4], [one, other, one, other].map(String::clone));
    assert!(sandbox.starts(&[KEY_36, "--bank", &bank("stub-loop"), "--ms", "500"]).is_empty());
}

#[test]
fn a_second_bank_moves_no_key_of_the_first() {
    let sandbox = Sandbox::new();
    let high = bank("high");
    let low = bank("low");
    let on_36 =
        |flags: &[&str]| sandbox.starts(&[&[KEY_36, "--ms", "5"], flags].concat())[0][6].clone();
    assert_ne!(on_36(&["--bank", &high]), on_36(&["--bank", &low]));
    assert_eq!(on_36(&["--bank", &high, "--bank", &low]), on_36(&["--bank", &high]));
    assert_eq!(
        on_36(&["--bank", &low, "--bank", &high, "--group", "54"]),
        on_36(&["--bank", &high])
    );
}

#[test]
fn one_shots_reach_the_preset() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["preset", "--bank", &bank("low"), "--one-shot", "-o", "a.vstpreset"]);
    assert_eq!(sandbox.preset("a.vstpreset")["patch"]["one_shots"], json!([true; 16].to_vec()));
}

#[test]
fn an_extracted_disc_and_an_old_gcz_open_without_a_message() {
    let sandbox = Sandbox::new();
    sandbox.copy_folder("@mismatches/extracted/files", "files");
    for input in ["@mismatches/extracted", "files", "@mismatches/blocks-16k.gcz"] {
        let report = sandbox.report(input);
        assert_eq!(["banks", "songs"].map(|kind| names(&report, kind).len()), [1, 1]);
        assert_eq!(sandbox.ok(&["preset", "--bank", input, "-o", "a.vstpreset"]).stderr, "");
        sandbox.render(&[input]);
    }
}

#[test]
fn a_song_whose_bank_is_not_on_the_disc_says_so() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["render", ECHOES, "-o", "a.wav"]);
    assert!(run.stderr.contains("its bank 00002FFF was not found"), "{}", run.stderr);
    let song = &sandbox.report(ECHOES)["songs"][0];
    assert!(song["sound"]["bank"].is_null() && song["mark"] == "no bank");
}

#[test]
fn banks_that_clash_get_a_warning_and_copies_of_a_sample_do_not() {
    let sandbox = Sandbox::new();
    let warnings = |first: &str, second: &str| {
        sandbox
            .ok(&["preset", "-o", "a.vstpreset", "--bank", &bank(first), "--bank", &bank(second)])
            .stderr
    };
    assert!(warnings("low", "other-game").contains("other-game: IDs clash"));
    assert_eq!(warnings("shared-a", "shared-b") + &warnings("low", "high"), "");
}

#[test]
fn a_wii_disc_says_what_to_open_instead() {
    let sandbox = Sandbox::new();
    sandbox.copy(DISC, "trilogy.iso");
    sandbox
        .edit("trilogy.iso", |disc| disc[0x18..0x20].copy_from_slice(b"\x5D\x1C\x9E\xA3\0\0\0\0"));
    sandbox.fails(&["inspect", "trilogy.iso"], &["Wii", "MP1 or MP2 folder"]);
}
