//! What is peculiar to Windows' paths and files.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;

use crate::sandbox::{BANK, MIDI, SCC_SONG, SONG, Sandbox};

/// `FILE_SHARE_READ` alone, as a DAW opens the audio on its timeline.
const OTHERS_MAY_ONLY_READ: u32 = 1;

fn text_of(sandbox: &Sandbox, name: &str) -> String {
    sandbox.path(name).to_str().unwrap().to_owned()
}

#[test]
fn every_spelling_of_a_path_leads_to_the_same_song() {
    let sandbox = Sandbox::new();
    sandbox.copy(SCC_SONG, r"Música 氷\Tune.sng");
    let expected = sandbox.render(&[SCC_SONG]);
    let whole = text_of(&sandbox, r"Música 氷\Tune.sng");
    let (drive, from_root) = whole.split_at(2);
    assert!(drive.ends_with(':'), "{whole}");
    for spelling in [
        &whole,
        from_root,
        &whole.replace('\\', "/"),
        &whole.to_uppercase(),
        &format!(r"\\?\{whole}"),
        &format!(r"{drive}Música 氷\Tune.sng"),
        r".\Música 氷\..\Música 氷/Tune.sng",
    ] {
        assert!(sandbox.render(&[spelling]) == expected, "{spelling}");
    }
}

#[test]
fn an_input_is_spared_however_its_path_is_spelt() {
    let sandbox = Sandbox::new();
    sandbox.copy(MIDI, "tune.mid");
    let verbatim = format!(r"\\?\{}", text_of(&sandbox, "tune.mid"));
    for spelling in ["TUNE.MID", r".\tune.mid", &verbatim] {
        sandbox.fails(&["render", "tune.mid", "-o", spelling], &["is also an input"]);
    }
    assert!(sandbox.read("tune.mid") == sandbox.read(MIDI));
}

#[test]
fn paths_of_over_260_letters_are_read_written_and_replaced() {
    let sandbox = Sandbox::new();
    let deep = ["a folder with a rather long name 谷"; 9].join(r"\");
    assert!(deep.chars().count() > 260);
    sandbox.copy(BANK, &format!(r"{deep}\main.agsc"));
    sandbox.copy(SONG, &format!(r"{deep}\plain.csng"));
    let clips = format!(r"{deep}\clips");
    for _ in 0..2 {
        sandbox.ok(&["export", &deep, "-o", &clips]);
        assert_eq!(sandbox.list(&clips, ""), ["plain.mid", "plain.vstpreset"]);
    }
    sandbox.notes(&format!(r"{clips}\plain.mid"));
}

#[test]
fn songs_with_the_names_of_devices_become_ordinary_files() {
    let sandbox = Sandbox::new();
    let songs = ["AUX.SNG", "com1.sng"].map(|name| (name, sandbox.read(SCC_SONG)));
    sandbox.write("songs.zip", crate::containers::zip(&songs));
    sandbox.ok(&["export", "songs.zip", "-o", "clips"]);
    assert_eq!(sandbox.list("clips", ".mid"), ["_AUX.mid", "_com1.mid"]);
    sandbox.notes(r"clips\_AUX.mid");
}

#[test]
fn a_file_that_another_program_holds_is_named_and_kept() {
    let sandbox = Sandbox::new();
    sandbox.render(&[SCC_SONG]);
    let before = sandbox.read("rendered.wav");
    let path = sandbox.path("rendered.wav");
    let held = File::options().read(true).share_mode(OTHERS_MAY_ONLY_READ).open(&path).unwrap();
    let cause = ["rendered.wav", "open in another program"];
    sandbox.fails(&["render", MIDI, "-o", "rendered.wav"], &cause);
    assert_eq!(sandbox.list("", ""), ["rendered.wav"]);
    assert!(sandbox.read("rendered.wav") == before);
    drop(held);
    sandbox.render(&[MIDI]);
    assert!(fs::read(path).unwrap() != before);
}

#[test]
fn what_is_not_a_console_gets_no_escape_codes() {
    let sandbox = Sandbox::new();
    let runs: [&[&str]; 4] =
        [&["--help"], &["--no-such-flag"], &["inspect", BANK], &["export", "missing", "-o", "x"]];
    for arguments in runs {
        let run = sandbox.run(arguments);
        let printed = run.stdout + &run.stderr;
        assert!(!printed.is_empty() && !printed.contains('\u{1b}'), "{arguments:?}: {printed}");
    }
}
