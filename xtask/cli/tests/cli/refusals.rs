//! Bad input gets status 1, a message that names file and cause, and no output.

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox, pak};

/// Expects every command to refuse the file `bad` with `words`, and to write nothing.
fn refused_everywhere(sandbox: &Sandbox, bad: &str, words: &[&str]) {
    let before = sandbox.list(".", "");
    let words = [words, &[bad]].concat();
    for arguments in [
        &["inspect", bad][..],
        &["render", bad, "-o", "out.wav"],
        &["render", MIDI, "-o", "out.wav", "--bank", bad],
        &["trace", bad, "--ms", "10"],
        &["preset", "-o", "out.vstpreset", "--bank", bad],
        &["export", bad, "-o", "out"],
        &["extract", bad, "-o", "out"],
    ] {
        sandbox.fails(arguments, &words);
        assert_eq!(sandbox.list(".", ""), before, "{arguments:?}");
    }
}

#[test]
fn what_is_not_ours_is_named_for_what_it_is() {
    let sandbox = Sandbox::new();
    let mut wii = sandbox.read(DISC);
    wii[0x18..0x20].copy_from_slice(b"\x5D\x1C\x9E\xA3\0\0\0\0");
    let prime_3 = [&b"\0\0\0\x02\0\0\0\x40"[..], &[7; 56], b"\0\0\0\x03STRG"].concat();
    let mut purged = sandbox.read("@archives/prime1.rvz");
    purged[..3].copy_from_slice(b"WIA");
    purged[0x4F] = 1;
    for (bytes, cause) in [
        (purged, "\"purge\" compression; convert it"),
        (b"WII\x01DISC\0\0\0\x02".to_vec(), "a WDF disc image; convert it"),
        (Vec::new(), "empty"),
        (wii, "Wii"),
        (prime_3, "Prime 3"),
        (sandbox.read("@musyx/samples/0049_kick.wav"), "WAV"),
        (pak(&[(b"TXTR", 1, "", vec![0; 32])]), "no banks or songs"),
        (sandbox.read("@archives/prime1.rvz")[..300].to_vec(), "cut short"),
        (sandbox.read("@archives/prime1/AudioGrp.pak")[..100].to_vec(), "offset 0x39"),
    ] {
        sandbox.write("bad.agsc", bytes);
        refused_everywhere(&sandbox, "bad.agsc", &[cause]);
    }
    refused_everywhere(&sandbox, "absent.sng", &["cannot be read"]);
    std::fs::create_dir(sandbox.path("barren")).unwrap();
    refused_everywhere(&sandbox, "barren", &["no banks or songs"]);
}

#[test]
fn a_missing_sibling_is_named() {
    let sandbox = Sandbox::new();
    for ending in ["pool", "proj", "samp"] {
        sandbox.copy(&format!("@musyx/banks/main.{ending}"), &format!("set.{ending}"));
    }
    for given in ["set.proj", "set.samp"] {
        refused_everywhere(&sandbox, given, &["missing", "set.sdir"]);
    }
    sandbox.fails(&["inspect", "."], &["missing", "set.sdir"]);
}

#[test]
fn limits_are_named() {
    let sandbox = Sandbox::new();
    sandbox.copy(BANK, "huge.agsc");
    let huge = std::fs::File::options().write(true).open(sandbox.path("huge.agsc")).unwrap();
    huge.set_len(200 << 20).unwrap();
    refused_everywhere(&sandbox, "huge.agsc", &["limit on file size"]);

    let mut bomb = pak(&[(b"AGSC", 1, "", b"\xFF\xFF\xFF\xFF\x78\x9C".to_vec())]);
    bomb[0x1F] = 1;
    sandbox.write("bomb.pak", bomb);
    sandbox.fails(&["extract", "bomb.pak", "-o", "out"], &["limit on decompressed size"]);

    sandbox.copy(SONG, &format!("deep/{}song", "a/".repeat(17)));
    sandbox.fails(&["export", "deep", "-o", "out"], &["limit on nesting"]);

    let looped = "@musyx/songs/looped.csng";
    sandbox.fails(
        &["export", looped, "-o", "out", "--loops", "4000000000"],
        &["looped.csng", "limit"],
    );
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_choice_that_does_not_exist_lists_those_that_do() {
    let sandbox = Sandbox::new();
    for (choice, words) in [
        (
            &["--bank", BANK, "--group", "9"][..],
            "no group 9; the groups are: 36 (effects), 3 (songs)",
        ),
        (&["--bank", BANK, "--setup", "9"], "no MIDI setup 9; the setups are: 24, 64"),
        (&["--bank", DISC, "--bank-name", "x"], "the banks are: SfxOnly_AGSC, Main_AGSC"),
        (&["--bank", "@scc"], "ALLCMDS, SCALE, SHORT"),
        (&["--bank", SONG], "no bank"),
        (&["--group", "9"], "built-in bank: there is no group 9"),
    ] {
        sandbox.fails(&[&["preset", "-o", "x.vstpreset"], choice].concat(), &[words]);
    }
    let songs = "Plain_CSNG, Looped_CSNG, 00004003";
    sandbox.fails(&["render", DISC, "-o", "x.wav"], &["--song", songs]);
    sandbox.fails(&["export", DISC, "-o", "x", "--song", "x"], &[songs]);
    sandbox.fails(&["export", BANK, "-o", "x"], &["no songs"]);
    sandbox.fails(&["render", BANK, "-o", "x.wav"], &["no song", "--bank"]);
    sandbox.fails(&["trace", SONG, "--ticks", "9"], &["--ms"]);
    sandbox.fails(&["trace", SCC_SONG, "--ms", "9"], &["--ticks"]);
    assert!(sandbox.list(".", "").is_empty());
}

#[test]
fn no_command_writes_over_an_input() {
    let sandbox = Sandbox::new();
    let files = [(SONG, "song.mid"), (MIDI, "tune.mid"), (BANK, "bank.vstpreset")];
    files.iter().for_each(|(from, to)| sandbox.copy(from, to));
    for ending in ["pool", "proj", "sdir", "samp"] {
        sandbox.copy(&format!("@musyx/banks/main.{ending}"), &format!("set.{ending}"));
    }
    for arguments in [
        &["export", "song.mid", "-o", "./song.mid"][..],
        &["export", "song.mid", "-o", "bank.mid", "--bank", "bank.vstpreset"],
        &["render", "tune.mid", "-o", "tune.mid"],
        &["render", "tune.mid", "-o", "set.samp", "--bank", "set.pool"],
        &["preset", "-o", "bank.vstpreset", "--bank", "bank.vstpreset"],
    ] {
        sandbox.fails(arguments, &["also an input"]);
    }
    assert!(files.iter().all(|(from, to)| sandbox.read(from) == sandbox.read(to)));
    assert_eq!(sandbox.list(".", "").len(), 7);
}

#[test]
fn a_failure_leaves_an_earlier_output_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.csng", &sandbox.read(SONG)[..300]);
    sandbox.write("old.mid", "earlier work");
    sandbox.fails(&["export", "cut.csng", "-o", "old.mid"], &["cut.csng", "offset"]);
    assert_eq!(sandbox.read("old.mid"), b"earlier work");
    sandbox.fails(&["export", SONG, "-o", "nowhere/x.mid"], &["x.mid", "cannot be written"]);
    sandbox.fails(&["extract", DISC, "-o", "old.mid"], &["old.mid", "folder"]);
    assert_eq!(sandbox.list(".", ""), ["cut.csng", "old.mid"]);
}

#[test]
fn the_empty_lines_of_an_event_list_count_towards_its_limit() {
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", ["t_ms,kind,channel,a,b", &"\n".repeat(2_000_000)].concat());
    sandbox.fails(&["inspect", "long.csv"], &["long.csv", "event count"]);
}

#[test]
fn a_number_with_a_thousands_mark_is_not_cut_short() {
    let sandbox = Sandbox::new();
    for number in ["16,383", "1,000", "1.000"] {
        sandbox.write("list.csv", format!("t_ms,kind,channel,a,b\n0,bend,0,\"{number}\",0"));
        sandbox.fails(&["inspect", "list.csv"], &["line 2", number, "plain digits"]);
    }
}
