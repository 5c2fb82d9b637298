//! SoundFonts as rustysynth reads them. `tests/hosts` holds them against FluidSynth's playing.

use std::sync::Arc;

use rustysynth::{InstrumentRegion, LoopMode, SoundFont, Synthesizer, SynthesizerSettings};

use crate::sandbox::{BANK, SCC_SONG, SONG, Sandbox, n64_song};

fn load(sandbox: &Sandbox, name: &str) -> Arc<SoundFont> {
    Arc::new(SoundFont::new(&mut &sandbox.read(name)[..]).unwrap())
}

fn presets(font: &SoundFont) -> Vec<(i32, i32)> {
    font.get_presets().iter().map(|it| (it.get_bank_number(), it.get_patch_number())).collect()
}

fn zones<'a>(
    font: &'a SoundFont,
    name: &str,
    key: i32,
    velocity: i32,
) -> Vec<&'a InstrumentRegion> {
    let instrument = font.get_instruments().iter().find(|it| it.get_name() == name).unwrap();
    instrument.get_regions().iter().filter(|zone| zone.contains(key, velocity)).collect()
}

/// Of a quarter of a second.
fn peak(font: &Arc<SoundFont>, channel: i32, program: i32, key: i32) -> f32 {
    let mut player = Synthesizer::new(font, &SynthesizerSettings::new(32_000)).unwrap();
    player.process_midi_message(channel, 0xC0, program, 0);
    player.note_on(channel, key, 100);
    let mut sides = [vec![0.0; 8000], vec![0.0; 8000]];
    let [left, right] = &mut sides;
    player.render(left, right);
    sides.concat().into_iter().fold(0.0, f32::max)
}

#[test]
fn the_built_in_bank_keeps_its_numbers_names_and_zones() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["soundfont", "-o", "all.sf2"]);
    let recorded =
        run.stderr.lines().find(|line| line.contains("recorded from the engine")).unwrap();
    assert!(
        recorded.ends_with(": program 13 (Echo Pluck), program 14 (Chip Arpeggio)"),
        "{recorded}"
    );
    assert!(run.stderr.contains("without the glide from note to note: program 12 (Glide Lead)"));

    let font = load(&sandbox, "all.sf2");
    assert_eq!(presets(&font), Vec::from_iter((0..16).map(|it| (0, it)).chain([(128, 0)])));
    assert!((0..16).all(|program| peak(&font, 0, program, 60) > 0.002));
    assert!((35..=81).all(|key| peak(&font, 9, 0, key) > 0.002));
    assert_eq!(peak(&font, 9, 0, 34), 0.0);

    assert_eq!(zones(&font, "Brass", 60, 87)[0].get_velocity_range_end(), 87);
    let strings = zones(&font, "Strings", 60, 100);
    assert_eq!(strings.len(), 3);
    assert!(strings[1].get_pan() < -30.0 && strings[2].get_pan() > 30.0);
    assert!(strings.iter().all(|zone| (0.12..0.16).contains(&zone.get_attack_volume_envelope())));
    let flute = *zones(&font, "Flute", 72, 100)
        .iter()
        .find(|it| it.get_vibrato_lfo_to_pitch() != 0)
        .unwrap();
    assert!((flute.get_frequency_vibrato_lfo() - 1.0 / 0.195).abs() < 0.05);
    assert!(flute.get_delay_vibrato_lfo() > 0.25 && flute.get_sample_modes() != LoopMode::NoLoop);
    let kit = font.get_presets()[16].get_name();
    let groups = [42, 44, 46, 38].map(|key| zones(&font, kit, key, 100)[0].get_exclusive_class());
    assert_eq!(groups, [1, 1, 1, 0]);
}

#[test]
fn waves_kits_and_n64_banks_become_soundfonts_too() {
    let sandbox = Sandbox::new();
    for bank in [SCC_SONG, "@musyx/banks/sfxonly.proj", "@n64/main.ctl"] {
        sandbox.ok(&["soundfont", "-o", "sound.sf2", "--bank", bank]);
        let font = load(&sandbox, "sound.sf2");
        assert!(peak(&font, 0, presets(&font)[0].1, 36) > 0.002, "{bank}");
    }
    assert!(presets(&load(&sandbox, "sound.sf2")).contains(&(128, 0)));
}

/// One note after a CC 20, which is the attack of the built-in program 15.
fn knob_song(sandbox: &Sandbox, program: u8, attack: u8) {
    let track = [
        0, 0xC0, program, 0, 0xB0, 20, attack, 0, 0x90, 60, 100, 96, 0x80, 60, 0, 0, 0xFF, 0x2F, 0,
    ];
    sandbox
        .write("tune.mid", [b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x13", &track[..]].concat());
    sandbox.ok(&["import", "tune.mid", "-o", "tune.csng"]);
}

#[test]
fn a_songs_soundfont_has_its_programs_with_its_envelopes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["preset", "-o", "built-in.vstpreset"]);
    for (value, seconds) in [(5, 0.05), (33, 0.5)] {
        knob_song(&sandbox, 15, value);
        let flags = ["--soundfont", "--bank", "built-in.vstpreset"];
        sandbox.ok(&[&["export", "tune.csng", "-o", "clips"], &flags[..]].concat());
        assert_eq!(sandbox.list("clips", ""), ["tune.mid", "tune.sf2", "tune.vstpreset"]);
        let font = load(&sandbox, "clips/tune.sf2");
        assert_eq!(presets(&font), [(0, 15)]);
        let attack = zones(&font, "Knob Synth", 60, 100)[0].get_attack_volume_envelope();
        assert!((attack / seconds - 1.0).abs() < 0.1, "{attack} s for {seconds} s");
    }
}

#[test]
fn a_release_is_taken_from_after_a_macros_opening_steps() {
    let sandbox = Sandbox::new();
    knob_song(&sandbox, 0, 0);
    sandbox.ok(&["import", "tune.mid", "-o", "tune.csng", "--bank", BANK]);
    let run = sandbox.ok(&["export", "tune.csng", "-o", "clip.mid", "--soundfont", "--bank", BANK]);
    assert!(run.stderr.contains("released at once and not later: program 0"), "{}", run.stderr);
    let font = load(&sandbox, "clip.sf2");
    assert!(zones(&font, "Program 0", 60, 100)[0].get_release_volume_envelope() < 0.1);
}

#[test]
fn a_users_own_files_are_kept() {
    let sandbox = Sandbox::new();
    let export = ["export", SONG, "-o", "song.mid", "--soundfont", "--bank", BANK];
    sandbox.ok(&export);
    sandbox.edit("song.sf2", |bytes| *bytes.last_mut().unwrap() ^= 1);
    let edited = sandbox.read("song.sf2");
    assert!(sandbox.ok(&export).stderr.contains("song (2).sf2"));
    assert_eq!(sandbox.read("song.sf2"), edited);
    sandbox.fails(&["soundfont", "-o", "song.vstpreset"], &["song.vstpreset", "not replaced"]);
    sandbox.fails(&["soundfont", "-o", "new.wav"], &["new.wav", ".sf2"]);
}

#[test]
fn a_song_without_a_known_sound_gets_no_soundfont() {
    let sandbox = Sandbox::new();
    sandbox.write("alone.bin", n64_song(60));
    let run = sandbox.ok(&["export", "alone.bin", "-o", "clips", "--soundfont"]);
    assert!(run.stderr.contains("--soundfont has no effect"), "{}", run.stderr);
    assert_eq!(sandbox.list("clips", ""), ["alone.mid"]);
}
