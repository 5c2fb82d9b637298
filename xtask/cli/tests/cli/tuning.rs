//! `--tuning`, `--keyboard-map`, and presets with layers.

use bankshot_engine::Outputs;
use bankshot_library::{builtin_presets, preset};

use crate::sandbox::Sandbox;

const SCALE: [&str; 2] = ["--tuning", "just-major.scl"];
const MAP: [&str; 2] = ["--keyboard-map", "white-keys.kbm"];

/// With a MIDI file of one key for each of `keys`, under its number.
fn sandbox(keys: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in [SCALE[1], MAP[1]] {
        sandbox.copy(&format!("@scala/{name}"), name);
    }
    for &key in keys {
        let track = [0, 0x90, key, 100, 96, 0x80, key, 0, 0, 0xFF, 0x2F, 0];
        sandbox.write(
            &format!("{key}.mid"),
            [&b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0C"[..], &track].concat(),
        );
    }
    sandbox
}

fn sounding(audio: Vec<f32>) -> Vec<f32> {
    assert!(audio.iter().any(|sample| sample.abs() > 0.01));
    audio
}

#[test]
fn a_scale_starts_on_key_60_and_a_preset_keeps_it() {
    let sandbox = sandbox(&[60, 67, 72]);
    let render = |arguments: &[&[&str]]| sounding(sandbox.render(&arguments.concat()));
    assert!(render(&[&["60.mid"], &SCALE]) == render(&[&["60.mid"]]));
    assert!(render(&[&["67.mid"], &SCALE]) == render(&[&["72.mid"]]));
    sandbox.ok(&[&["preset", "-o", "tuned.vstpreset"][..], &SCALE, &MAP].concat());
    let tuned = render(&[&["67.mid", "--bank", "tuned.vstpreset"]]);
    assert!(
        tuned == render(&[&["67.mid"], &SCALE, &MAP]) && tuned != render(&[&["67.mid"], &SCALE])
    );
}

#[test]
fn a_bad_tuning_is_named_and_an_idle_one_is_warned_of() {
    let sandbox = sandbox(&[60]);
    sandbox.fails(&["render", "60.mid", "-o", "out.wav", "--tuning", "60.mid"], &["60.mid"]);
    sandbox.fails(&["render", "60.mid", "-o", "out.wav", "--keyboard-map", "no.kbm"], &["no.kbm"]);
    sandbox.copy("@scc/SCALE.SNG", "SCALE.SNG");
    let run = sandbox.ok(&[
        &["render", "SCALE.SNG", "-o", "out.wav", "--seconds", "1"][..],
        &SCALE,
    ]
    .concat());
    run.warns_once(&["--tuning has no effect"]);
}

#[test]
fn a_preset_s_split_is_rendered_and_survives_being_written_again() {
    let sandbox = sandbox(&[40]);
    let split = builtin_presets::preset("Bass and Piano Split").unwrap();
    let bytes =
        |controls| preset::vstpreset_with(&split.patch, &split.settings, controls, Outputs::Stereo);
    let plain = Default::default();
    sandbox.write("split.vstpreset", bytes(&split.controls));
    sandbox.write("plain.vstpreset", bytes(&plain));
    sandbox.ok(&["preset", "--bank", "split.vstpreset", "-o", "again.vstpreset"]);
    let [split, plain, again] = ["split", "plain", "again"]
        .map(|name| sounding(sandbox.render(&["40.mid", "--bank", &format!("{name}.vstpreset")])));
    assert!(split == again && split != plain);
}
