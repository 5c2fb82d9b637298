//! Playing, tracing and exporting with N64 banks.

use std::collections::BTreeMap;

use crate::n64_files::CONTROL;
use crate::sandbox::{BANK, Sandbox};

const ROM: &str = "@n64/roms/plain.z64";
const MIX: &str = "@n64/cases/mix.mid";

/// The rows of each note without its number, which depends on the order of a clip's tracks.
fn plays(trace: &str) -> Vec<Vec<String>> {
    let mut plays: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for row in trace.lines().skip(1) {
        let mut fields = Vec::from_iter(row.split(','));
        let play = fields.remove(2);
        plays.entry(play).or_default().push(fields.join(","));
    }
    let mut plays = Vec::from_iter(plays.into_values());
    plays.sort();
    plays
}

fn expected(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(&format!("@n64/{name}.trace.csv"))).unwrap()
}

#[test]
fn a_trace_shows_what_the_consoles_player_tells_its_voices() {
    let sandbox = Sandbox::new();
    for (case, ms, voices) in [("sustain", "2000", "48"), ("stealing", "2400", "3")] {
        let midi = format!("@n64/cases/{case}.mid");
        let run = sandbox.ok(&["trace", &midi, "--bank", CONTROL, "--ms", ms, "--voices", voices]);
        assert_eq!(run.stdout, expected(&sandbox, &format!("cases/{case}")));
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn a_roms_song_plays_on_its_bank() {
    let sandbox = Sandbox::new();
    for (rom, song) in [("plain", "0"), ("rare", "0"), ("packed", "1")] {
        let path = format!("@n64/roms/{rom}.z64");
        let trace = sandbox.ok(&["trace", &path, "--song", song, "--ms", "2000"]).stdout;
        assert_eq!(plays(&trace), plays(&expected(&sandbox, &format!("roms/{rom}-song{song}"))));
    }
}

#[test]
fn a_song_sounds_the_same_from_its_rom_from_loose_files_and_as_a_clip() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["export", ROM, "-o", "out"]);
    assert!(run.stdout.starts_with("Exported 4 songs to out (8 files)"), "{}", run.stdout);
    for song in ["0", "1", "2"] {
        let from_rom = sandbox.render(&[ROM, "--song", song]);
        assert!(sandbox.render(&["@n64/songs.sbk", "--song", song, "--bank", CONTROL]) == from_rom);
        assert!(sandbox.render(&[&format!("out/plain 0{song}.mid")]) == from_rom);
    }
}

#[test]
fn a_rom_brings_its_mixer() {
    let sandbox = Sandbox::new();
    let song = ["@n64/roms/rare.z64", "--song", "0"];
    let with = |mixer: &str| sandbox.render(&[&song[..], &["--n64-mixer", mixer]].concat());
    let own = sandbox.render(&song);
    assert!(own == with("straight") && own != with("curved") && own != with("rare"));
}

#[test]
fn the_effect_is_a_small_room_unless_another_is_asked_for() {
    let sandbox = Sandbox::new();
    let with = |flags: &[&str]| sandbox.render(&[&[MIX, "--bank", CONTROL], flags].concat());
    assert!(with(&[]) == with(&["--n64-effect", "small-room"]) && with(&[]) != with(&["--dry"]));
    assert!(with(&["--dry"]) == with(&["--n64-effect", "none"]));
    let run = sandbox.ok(&["render", MIX, "-o", "x.wav", "--n64-effect", "echo"]);
    run.warns_once(&["--n64-effect", "no N64 bank"]);
}

#[test]
fn a_preset_holds_the_bank_with_its_mixer_rate_and_effect() {
    let sandbox = Sandbox::new();
    let sound =
        ["--bank", CONTROL, "--n64-mixer", "rare", "--n64-rate", "32000", "--n64-effect", "echo"];
    sandbox.ok(&[&["preset", "-o", "a.vstpreset"], &sound[..]].concat());
    let from_flags = sandbox.render(&[&[MIX], &sound[..]].concat());
    assert!(sandbox.render(&[MIX, "--bank", "a.vstpreset"]) == from_flags);
    assert!(sandbox.render(&[MIX, "--bank", "a.vstpreset", "--dry"]) != from_flags);
    assert_eq!(sandbox.preset("a.vstpreset")["patch"]["format"], 2);
}

#[test]
fn of_several_banks_one_plays_and_a_guess_says_so() {
    let sandbox = Sandbox::new();
    let render = |flags: &[&str]| sandbox.ok(&[&["render", "-o", "x.wav"], flags].concat());
    render(&[MIX, "--bank", ROM]).warns_once(&["plain bank 1 plays", "--bank-name"]);
    assert!(
        sandbox.render(&[MIX, "--bank", ROM, "--bank-name", "1"])
            == sandbox.render(&[MIX, "--bank", CONTROL])
    );
    render(&[MIX, "--bank", BANK, "--bank", CONTROL]).warns_once(&["the MusyX banks play"]);
    let guessed = render(&["@n64/roms/packed.z64", "--song", "1"]);
    assert!(guessed.stderr.contains("packed bank 1 is a guess"), "{}", guessed.stderr);
}

#[test]
fn an_effect_bank_plays_as_a_kit_through_its_effect_group() {
    let sandbox = Sandbox::new();
    let kit = [MIX, "--bank", ROM, "--bank-name", "0", "--group", "1", "--ms", "1300"];
    let trace = sandbox.ok(&[&["trace"], &kit[..]].concat()).stdout;
    let steps = trace.lines().filter(|row| row.contains("start")).map(|row| row.split(',').nth(6));
    assert_eq!(Vec::from_iter(steps), [Some("32768"); 4]);
}

#[test]
fn keys_without_a_sound_or_above_the_octave_get_a_warning() {
    let sandbox = Sandbox::new();
    let warnings = |case: &str, quality: &str| {
        let midi = format!("@n64/cases/{case}.mid");
        sandbox
            .ok(&["render", &midi, "--bank", CONTROL, "-o", "x.wav", "--quality", quality])
            .stderr
    };
    assert!(warnings("keymap", "console").contains("the instrument has nothing on key"));
    assert!(warnings("pitch", "console").contains("at most an octave above"));
    assert!(!warnings("pitch", "clean").contains("octave"));
    assert!(warnings("drums", "console").contains("lacks program 99"));
}
