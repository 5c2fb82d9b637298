use midly::MidiMessage;

use crate::sandbox::{BANK, DISC, SCC_SONG, SONG, Sandbox, n64_song, pak};

#[test]
fn a_preset_goes_beside_the_clip_only_if_the_sound_is_known() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SONG, "-o", "bare.mid"]);
    sandbox.ok(&["export", SONG, "-o", "given.mid", "--bank", BANK]);
    sandbox.ok(&["export", SCC_SONG, "-o", "scc.MID"]);
    sandbox.ok(&["export", "@archives/prime1/MidiData.pak", "--song", "4001", "-o", "found.mid"]);
    assert_eq!(
        sandbox.list(".", ".vstpreset"),
        ["found.vstpreset", "given.vstpreset", "scc.vstpreset"]
    );
    assert_eq!(sandbox.notes("bare.mid").len(), 16);
    assert_eq!(sandbox.messages("found.mid"), sandbox.messages("given.mid"));
    assert_ne!(sandbox.messages("bare.mid"), sandbox.messages("given.mid"), "the setup is missing");
}

#[test]
fn a_preset_holds_the_songs_bank_alone_and_its_setup() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SONG, "-o", "song.mid", "--bank", DISC]);
    sandbox.ok(&[
        "preset",
        "-o",
        "same.vstpreset",
        "--bank",
        BANK,
        "--group",
        "3",
        "--setup",
        "64",
    ]);
    sandbox.ok(&["preset", "-o", "other.vstpreset", "--bank", BANK, "--setup", "24"]);
    assert!(sandbox.read("song.vstpreset") == sandbox.read("same.vstpreset"));
    assert!(sandbox.read("song.vstpreset") != sandbox.read("other.vstpreset"));
}

#[test]
fn an_scc_preset_has_the_songs_waves_and_the_chips_limits() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SCC_SONG, "-o", "song.mid"]);
    sandbox.ok(&["preset", "-o", "chip.vstpreset", "--bank", SCC_SONG, "--chip-limits"]);
    sandbox.ok(&["preset", "-o", "free.vstpreset", "--bank", SCC_SONG]);
    assert!(sandbox.read("song.vstpreset") == sandbox.read("chip.vstpreset"));
    assert!(sandbox.read("song.vstpreset") != sandbox.read("free.vstpreset"));
}

#[test]
fn loops_and_tick_rate_reach_the_clip() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SCC_SONG, "-o", "once.mid"]);
    sandbox.ok(&["export", SCC_SONG, "-o", "thrice.mid", "--loops", "3"]);
    sandbox.ok(&["export", SCC_SONG, "-o", "fast.mid", "--tick-rate", "60"]);
    assert!(sandbox.notes("thrice.mid").len() > sandbox.notes("once.mid").len());
    assert_eq!(sandbox.notes("fast.mid"), sandbox.notes("once.mid"));
    assert_ne!(sandbox.read("fast.mid"), sandbox.read("once.mid"));
}

#[test]
fn split_clips_share_out_the_notes_by_channel_and_program() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SONG, "-o", "parts", "--split", "--bank", BANK]);
    sandbox.ok(&["export", SONG, "-o", "plain.mid", "--split", "--bank", BANK]);
    let parts = sandbox.list("parts", ".mid");
    assert_eq!(sandbox.list(".", ".mid"), [&parts[..], &["plain.mid".into()]].concat());
    assert_eq!(sandbox.list("parts", ".vstpreset"), ["plain.vstpreset"]);
    let mut notes = Vec::new();
    for part in &parts {
        let messages = sandbox.messages(part);
        let is_program = |it: &&(_, _, _)| matches!(it.2, MidiMessage::ProgramChange { .. });
        assert!(messages.iter().all(|message| message.1 == messages[0].1));
        assert_eq!(messages.iter().filter(is_program).count(), 1);
        notes.extend(sandbox.notes(part));
    }
    notes.sort();
    assert_eq!(notes, sandbox.notes("plain.mid"));
}

#[test]
fn a_clip_of_one_track_plays_as_the_usual_one() {
    let sandbox = Sandbox::new();
    for song in [&[SONG, "--bank", BANK][..], &[SCC_SONG]] {
        for (name, flags, file_type) in [("usual", &[][..], 1), ("one", &["--one-track"], 0)] {
            let [clip, wav] = ["mid", "wav"].map(|ending| format!("{name}.{ending}"));
            sandbox.ok(&[&["export", "-o", &clip], song, flags].concat());
            sandbox.ok(&["render", &clip, "-o", &wav, "--seconds", "3"]);
            assert_eq!(sandbox.read(&clip)[9], file_type);
        }
        assert_eq!(sandbox.read("one.mid")[10..12], [0, 1], "the number of tracks");
        let sound = sandbox.read("usual.wav");
        assert!(sound[1000..].iter().any(|&byte| byte != 0) && sandbox.read("one.wav") == sound);
    }
}

#[test]
fn a_batch_writes_the_good_files_and_sums_up() {
    let sandbox = Sandbox::new();
    sandbox.write("in/cut.csng", &sandbox.read(SONG)[..300]);
    sandbox.write("in/notes.txt", "passed over");
    sandbox.write("in/deep/tune", n64_song(60));
    sandbox.write("in/TUNE.bin", n64_song(62));
    let arguments = ["export", "in", "gone.sng", DISC, "-o", "out/clips"];
    let run = sandbox.fails(&arguments, &["cut.csng", "offset", "gone.sng"]);
    assert_eq!(run.stdout, "Exported 5 songs to out/clips (8 files); 2 failed.\n");
    assert_eq!(run.stderr.lines().count(), 2);
    assert_eq!(sandbox.notes("out/clips/TUNE.mid"), [(0, 0, 62)]);
    assert_eq!(sandbox.notes("out/clips/tune (2).mid"), [(0, 0, 60)]);
}

#[test]
fn the_songs_of_an_n64_bank_are_numbered_and_can_be_chosen() {
    let sandbox = Sandbox::new();
    let first = n64_song(60);
    let second = n64_song(62);
    let table = [0x5331_0002, 20, first.len(), 20 + first.len(), second.len()];
    let table = table.map(|word| (word as u32).to_be_bytes()).concat();
    sandbox.write("game.sbk", [table, first, second].concat());
    sandbox.ok(&["export", "game.sbk", "-o", "all"]);
    assert_eq!(sandbox.list("all", ""), ["game 00.mid", "game 01.mid"]);
    sandbox.ok(&["export", "game.sbk", "--song", "1", "-o", "one.mid"]);
    assert_eq!(sandbox.notes("one.mid"), [(0, 0, 62)]);
}

#[test]
fn a_damaged_bank_that_was_only_found_costs_the_preset_but_not_the_clip() {
    let sandbox = Sandbox::new();
    let bank = sandbox.read(BANK)[..500].to_vec();
    let song = sandbox.read(SONG);
    sandbox.write("x.pak", pak(&[(b"AGSC", 0x100B, "Bank", bank), (b"CSNG", 1, "Song", song)]));
    assert!(sandbox.ok(&["export", "x.pak", "-o", "out"]).stderr.contains("gets no preset"));
    assert_eq!(sandbox.list("out", ""), ["Song.mid"]);
}

#[test]
fn a_folder_can_be_exported_into_itself_again_and_again() {
    let sandbox = Sandbox::new();
    sandbox.write("tune.mid", n64_song(60));
    for _ in 0..2 {
        sandbox.ok(&["export", ".", "-o", "."]);
        assert_eq!(sandbox.list(".", ""), ["tune (2).mid", "tune.mid"]);
        assert_eq!(sandbox.read("tune.mid"), n64_song(60));
    }
}
