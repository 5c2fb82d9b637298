//! No output replaces a user's own work, or passes for another format.

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox};

const OWN_MIDI: &str = "@reports/own-work/THEME.mid";

/// Changes one byte, and neither the file's length nor its kind.
fn edit(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    let mut bytes = sandbox.read(name);
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    sandbox.write(name, &bytes);
    bytes
}

#[test]
fn an_export_into_the_songs_folder_spares_its_source_file() {
    let sandbox = Sandbox::new();
    sandbox.copy("@reports/own-work/THEME.SNG", "work/THEME.SNG");
    sandbox.copy(OWN_MIDI, "work/THEME.mid");
    for _ in 0..2 {
        let run = sandbox.ok(&["export", "work", "-o", "work"]);
        run.warns_once(&["THEME.mid", "THEME (2).mid"]);
        assert_eq!(sandbox.read("work/THEME.mid"), sandbox.read(OWN_MIDI));
        let expected = ["THEME (2).mid", "THEME (2).vstpreset", "THEME.SNG", "THEME.mid"];
        assert_eq!(sandbox.list("work", ""), expected);
    }
}

#[test]
fn an_export_replaces_its_own_files_until_they_are_edited() {
    let sandbox = Sandbox::new();
    let export = |flags: &[&str]| sandbox.ok(&[&["export", SCC_SONG, "-o", "out"], flags].concat());
    let both = || ["out/SCALE.mid", "out/SCALE.vstpreset"].map(|name| sandbox.read(name));
    export(&[]);
    let first = both();
    assert_eq!(export(&["--loops", "2", "--dry"]).stderr, "");
    assert!(both()[0] != first[0] && both()[1] != first[1] && sandbox.list("out", "").len() == 2);
    for name in ["out/SCALE.mid", "out/SCALE.vstpreset"] {
        let unedited = sandbox.read(name);
        let edited = edit(&sandbox, name);
        export(&[]).warns_once(&[&name[4..], "SCALE (2)"]);
        assert!(sandbox.read(name) == edited && sandbox.read("out/SCALE (2).mid") == first[0]);
        sandbox.write(name, unedited);
    }
}

#[test]
fn a_named_clip_is_replaced_but_not_the_edited_files_beside_it() {
    let sandbox = Sandbox::new();
    let arguments = ["export", SCC_SONG, "-o", "tune.mid", "--split-channels"];
    sandbox.ok(&arguments);
    let clip = sandbox.read("tune.mid");
    let edited = ["tune.vstpreset", "tune - Channel 1.mid"].map(|it| (it, edit(&sandbox, it)));
    sandbox.copy(OWN_MIDI, "tune.mid");
    let run = sandbox.ok(&arguments);
    assert!(sandbox.read("tune.mid") == clip);
    for (name, bytes) in edited {
        assert!(sandbox.read(name) == bytes && run.stderr.contains(name), "{name}");
        assert!(sandbox.path(&name.replace('.', " (2).")).is_file());
    }
}

#[test]
fn extracting_again_spares_edited_banks_songs_and_samples() {
    let sandbox = Sandbox::new();
    let arguments = ["extract", DISC, "-o", "out", "--samples"];
    let listed = || [sandbox.list("out", ""), sandbox.list("out/Main_AGSC samples", "")].concat();
    sandbox.ok(&arguments);
    let names = listed();
    assert_eq!((sandbox.ok(&arguments).stderr.as_str(), listed()), ("", names.clone()));
    let edited =
        ["Main_AGSC.0000100B.agsc", "Plain_CSNG.00004001.csng", "Main_AGSC samples/0049.wav"];
    let edited = edited.map(|name| (name, edit(&sandbox, &format!("out/{name}"))));
    let run = sandbox.ok(&arguments);
    assert_eq!((run.stderr.lines().count(), listed().len()), (3, names.len() + 3));
    assert!(edited.iter().all(|(name, bytes)| sandbox.read(&format!("out/{name}")) == *bytes));
}

#[test]
fn rendering_into_a_folder_again_spares_an_edited_wav() {
    let sandbox = Sandbox::new();
    let render = |seconds| sandbox.ok(&["render", DISC, "-o", "out", "--seconds", seconds]);
    render("0.3");
    let edited = edit(&sandbox, "out/Plain_CSNG.wav");
    render("0.4").warns_once(&["Plain_CSNG.wav", "Plain_CSNG (2).wav"]);
    assert!(sandbox.read("out/Plain_CSNG.wav") == edited && sandbox.list("out", "").len() == 4);
    assert!(sandbox.read("out/Looped_CSNG.wav").len() > edited.len());
}

#[test]
fn wav_data_never_gets_another_formats_ending() {
    let sandbox = Sandbox::new();
    for name in ["out.flac", "out.mp3", "OUT.OGG", "out.aiff", "out.m4a", "out.opus", "out.mid"] {
        for input in [MIDI, DISC] {
            sandbox.fails(&["render", input, "-o", name], &[name, "only WAV"]);
        }
    }
    assert!(sandbox.list(".", "").is_empty());
}

#[test]
fn a_named_path_is_replaced_only_by_its_like() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "Call the drummer");
    for (from, name) in
        [(SCC_SONG, "TUNE.SNG"), (BANK, "bank.wav"), (SONG, "song.mid"), (MIDI, "midi")]
    {
        sandbox.copy(from, name);
    }
    let contents = || Vec::from_iter(sandbox.list(".", "").iter().map(|name| sandbox.read(name)));
    let before = contents();
    for name in ["notes.txt", "TUNE.SNG", "bank.wav", "midi"] {
        sandbox.fails(&["render", MIDI, "-o", name], &[name, "is not replaced"]);
        sandbox.fails(&["preset", "-o", name], &[name, "is not replaced"]);
    }
    sandbox.fails(&["export", SCC_SONG, "-o", "song.mid"], &["holds a song"]);
    assert!(contents() == before);
    sandbox.copy("@musyx/samples/0049_kick.wav", "rendered.wav");
    assert_eq!(sandbox.render(&[MIDI, "--seconds", "0.5"]).len(), 48_000);
}
