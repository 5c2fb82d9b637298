use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, Sandbox};

/// Of each tenth of a second.
fn levels_db(audio: &[f32]) -> Vec<f32> {
    let level = |window: &[f32]| 10.0 * window.iter().map(|it| it * it).sum::<f32>().log10();
    audio.chunks_exact(9600).map(level).collect()
}

#[test]
fn the_new_song_sounds_as_the_midi_file_does() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", "@musyx/songs/controllers.csng", "-o", "clip.mid", "--bank", BANK]);
    for (midi, sound) in [(MIDI, &[][..]), ("clip.mid", &["--bank", BANK][..])] {
        sandbox.ok(&[&["import", midi, "-o", "new.csng"], sound].concat());
        let [before, after] =
            [midi, "new.csng"].map(|it| levels_db(&sandbox.render(&[&[it], sound].concat())));
        let loudest = before.iter().copied().fold(f32::MIN, f32::max);
        assert!(before.len() > 5 && before.len().abs_diff(after.len()) <= 1);
        for (before, after) in before.iter().zip(&after).filter(|(it, _)| **it > loudest - 40.0) {
            assert!((before - after).abs() < 1.0, "{midi}: {before} dB became {after}");
        }
    }
}

#[test]
fn the_wrapper_names_the_chosen_sound_and_bare_leaves_it_out() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["extract", DISC, "-o", "disc"]);
    let original = sandbox.read("disc/Plain_CSNG.00004001.csng");
    let [setup, group] = [7, 11].map(|offset| original[offset].to_string());
    let sound = ["--bank", DISC, "--group", &group, "--setup", &setup];
    sandbox.ok(&[&["import", MIDI, "-o", "new.csng"], &sound[..]].concat());
    sandbox.ok(&[&["import", MIDI, "-o", "new.song", "--bare"], &sound[..]].concat());
    let song = sandbox.read("new.csng");
    assert_eq!(song[..16], original[..16]);
    assert_eq!(song[16..20], (song.len() as u32 - 20).to_be_bytes());
    assert_eq!(song[20..], sandbox.read("new.song"));
    sandbox.ok(&["import", MIDI, "-o", "new.csng", "--bank-id", "12AB34CD"]);
    assert_eq!(sandbox.read("new.csng")[12..16], [0x12, 0xAB, 0x34, 0xCD]);
}

#[test]
fn a_program_without_a_page_gets_a_warning() {
    let run = Sandbox::new().ok(&["import", "@reports/program-73.mid", "-o", "new.csng"]);
    run.warns_once(&["program-73.mid", "lacks program 73"]);
}

#[test]
fn a_refusal_leaves_every_file_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.copy(MIDI, "tune.mid");
    sandbox.copy(BANK, "bank.agsc");
    sandbox.fails(&["import", "tune.mid", "-o", "tune.mid"], &["tune.mid", "input"]);
    sandbox.fails(&["import", "tune.mid", "-o", "bank.agsc"], &["bank.agsc", "a bank"]);
    sandbox.fails(&["import", "bank.agsc", "-o", "new.csng"], &["bank.agsc", "not a MIDI file"]);
    for bank in [SCC_SONG, "@n64/main.ctl", "@musyx/banks/sfxonly.proj"] {
        sandbox.fails(&["import", "tune.mid", "-o", "new.csng", "--bank", bank], &["song group"]);
    }
    assert_eq!(sandbox.list(".", ""), ["bank.agsc", "tune.mid"]);
    assert_eq!(sandbox.read("bank.agsc"), sandbox.read(BANK));
}
