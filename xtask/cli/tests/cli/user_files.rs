//! Files from users' reports play as the sound ones do, and whatever is ignored is named.

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox, n64_song};

const PLAIN: &str = "@reports/plain.mid";

fn report(name: &str) -> String {
    format!("@reports/{name}")
}

#[test]
fn each_reported_file_sounds_as_its_sound_twin() {
    let sandbox = Sandbox::new();
    let audio = |name: &str| sandbox.render(&[&report(name), "--dry"]);
    assert!(audio("bend.mid") != audio("bend-reset.mid"));
    let damaged = [
        "track-short.mid",
        "track-short-2.mid",
        "track-long.mid",
        "count-low.mid",
        "count-high.mid",
        "last-byte.mid",
        "value-255.mid",
        "smpte-offset.mid",
        "macbinary.mid",
    ];
    for (twin, names) in [
        ("bend.mid", &["rpn-null.mid", "rpn-after-nrpn.mid", "rpn-next.mid"][..]),
        ("bend-reset.mid", &["rpn-reset.mid"]),
        ("plain.mid", &damaged),
        ("plain.csv", &["two-line-cell.csv", "inch-mark.csv", "tick-column.csv"]),
    ] {
        let expected = audio(twin);
        names.iter().for_each(|name| assert!(audio(name) == expected, "{name}"));
    }
    for name in damaged {
        sandbox.ok(&["render", &report(name), "-o", "x.wav"]).warns_once(&[name]);
        sandbox.ok(&["inspect", &report(name)]).warns_once(&[name]);
    }
    sandbox.fails(&["render", &report("thousands.csv"), "-o", "x.wav"], &["thousands.csv: line 2"]);
}

#[test]
fn registered_parameters_give_the_consoles_pitches() {
    let sandbox = Sandbox::new();
    let pitch = |file: &str| {
        let csv = sandbox.ok(&["trace", file, "--ms", "600"]).stdout;
        let start = csv.lines().find(|row| row.contains("start")).unwrap();
        start.split(',').nth(9).unwrap().parse::<f64>().unwrap()
    };
    // The same note with nothing before it.
    let mut plain = sandbox.read("@mismatches/midi/coarse-tuning.mid");
    plain[33] = 64;
    sandbox.write("plain.mid", plain);
    for (name, semitones) in
        [("rpn", 12.0), ("nrpn-then-rpn", 12.0), ("reset-then-data", 2.0), ("coarse-tuning", 12.0)]
    {
        let ratio = pitch(&format!("@mismatches/midi/{name}.mid")) / pitch("plain.mid");
        assert!((12.0 * ratio.log2() - semitones).abs() < 0.02, "{name}: {ratio}");
    }
}

#[test]
fn keys_and_the_pedal_come_up_at_the_end_of_a_file() {
    let sandbox = Sandbox::new();
    for (name, word) in [("note-unended.mid", "never ends"), ("pedal-down.mid", "pedal")] {
        assert!(sandbox.render(&[&report(name), "--dry"]).len() < 4 * 2 * 48_000);
        sandbox.ok(&["render", &report(name), "-o", "x.wav"]).warns_once(&[name, word]);
    }
}

#[test]
fn what_cannot_be_played_is_named() {
    let sandbox = Sandbox::new();
    let render = |arguments: &[&str]| sandbox.ok(&[&["render", "-o", "x.wav"], arguments].concat());
    assert_eq!(render(&[PLAIN]).stderr, "");
    render(&["@reports/two-ports.mid"]).warns_once(&["ports"]);
    render(&["@reports/gs-drums.mid"]).warns_once(&["channel 11", "drum"]);
    let silent = render(&["@reports/program-73.mid", "--bank", SCC_SONG]).stderr;
    assert!(silent.contains("lacks program 73") && silent.contains("x.wav: the audio is silent"));
    let list = |rows: &str| sandbox.write("list.csv", format!("t_ms,kind,channel,a,b\n{rows}"));
    let note = "1,on,0,60,99\n99,off,0,60,0";
    for (rows, words) in [
        (
            format!("0,program,0,127,0\n{note}"),
            "program 127, whose notes play on the program before",
        ),
        (format!("0,sfx_on,0,9999,99\n{note}"), "lacks effect 9999"),
        (
            format!("0,on,9,1,99\n9,off,9,1,0\n{note}"),
            "channel 10: the instrument has nothing on key 1",
        ),
    ] {
        list(&rows);
        render(&["list.csv"]).warns_once(&["list.csv", words]);
    }
    list("0,on,5,60,99");
    render(&["list.csv", "--bank", SCC_SONG, "--rate", "8000"]).warns_once(&["was cut off"]);
}

#[test]
fn a_rendering_that_passes_full_scale_says_by_how_much() {
    let sandbox = Sandbox::new();
    let chord = (0..30).map(|_| "0,on,0,60,127\n").collect::<String>();
    sandbox.write("loud.csv", format!("t_ms,kind,channel,a,b\n{chord}"));
    let arguments = ["loud.csv", "--bank", SCC_SONG, "--seconds", "0.2"];
    let peak = sandbox.render(&arguments).into_iter().map(f32::abs).fold(0.0, f32::max);
    let over = format!("full scale by {:.1} dB", (200.0 * peak.log10()).ceil() / 10.0);
    sandbox.ok(&[&["render", "-o", "x.wav"], &arguments[..]].concat()).warns_once(&[&over]);
}

#[test]
fn a_rendering_states_its_length_in_a_fact_chunk() {
    let sandbox = Sandbox::new();
    sandbox.render(&[PLAIN, "--seconds", "0.25"]);
    let wav = sandbox.read("rendered.wav");
    let fact = wav.windows(4).position(|tag| tag == b"fact").unwrap();
    assert_eq!(wav[fact + 4..fact + 12], *[4, 12_000].map(u32::to_le_bytes).as_flattened());
    assert_eq!(wav[4..8], (wav.len() as u32 - 8).to_le_bytes());
}

#[test]
fn a_flag_without_effect_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("n64", n64_song(60));
    let render = |input| ["render", input, "-o", "x.wav", "--seconds", "0.4"];
    let cases: [(&[&str], &[&str]); 17] = [
        (&render("@reports/loop-markers.mid"), &["--loops", "3"]),
        (&render(PLAIN), &["--song", "1"]),
        (&render(PLAIN), &["--tick-rate", "50"]),
        (&render(PLAIN), &["--chip-limits"]),
        (&render(PLAIN), &["--one-shot"]),
        (&render("n64"), &["--loops", "2"]),
        (&render(SCC_SONG), &["--bank", BANK]),
        (&render(SCC_SONG), &["--group", "3"]),
        (&render(SCC_SONG), &["--voices", "3"]),
        (&["preset", "-o", "x.vstpreset"], &["--skip-silent"]),
        (&["trace", PLAIN, "--ms", "10"], &["--quality", "clean"]),
        (&["trace", SCC_SONG, "--ticks", "10"], &["--dry"]),
        (&["export", "n64", "-o", "x.mid"], &["--dry"]),
        (&["export", DISC, "-o", "clips"], &["--tick-rate", "60"]),
        (&["export", SONG, "--bank", BANK, "-o", "x.mid"], &["--loops", "2"]),
        (&["inspect", SCC_SONG], &["--macros"]),
        (&["extract", SONG, "-o", "loose"], &["--samples"]),
    ];
    for (command, flag) in cases {
        let before = sandbox.ok(command).stderr;
        let mut run = sandbox.ok(&[command, flag].concat());
        run.stderr = run.stderr.replace(&before, "");
        run.warns_once(&[&format!("{} has no effect", flag[0])]);
    }
}

#[test]
fn a_flag_that_one_song_of_a_batch_heeds_gets_no_warning() {
    let flags = ["--loops", "2", "--tick-rate", "60", "--chip-limits", "--dry", "--voices", "9"];
    let run = Sandbox::new().ok(&[&["export", DISC, SCC_SONG, "-o", "out"], &flags[..]].concat());
    assert!(!run.stderr.contains("has no effect"), "{}", run.stderr);
}

#[test]
fn a_clip_plays_on_the_preset_beside_it_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", SONG, "--bank", BANK, "-o", "a.mid", "--split", "--quality", "clean"]);
    sandbox.copy("a.mid", "alone.mid");
    let render = |arguments: &[&str]| sandbox.render(&[arguments, &["--seconds", "0.5"]].concat());
    let on_preset = render(&["a.mid"]);
    assert!(on_preset == render(&["alone.mid", "--bank", "a.vstpreset"]));
    assert!(on_preset != render(&["alone.mid"]) && on_preset != render(&["a.mid", "--dry"]));
    assert!(on_preset != render(&["a.mid", "--quality", "console"]));
    assert!(render(&["a.mid", "--bank", SCC_SONG]) == render(&["alone.mid", "--bank", SCC_SONG]));
    for clip in ["a.mid", &sandbox.list(".", ".mid")[0]] {
        assert!(sandbox.ok(&["render", clip, "-o", "x.wav"]).stderr.contains("a.vstpreset"));
    }
    sandbox.write("alone.vstpreset", &sandbox.read("a.vstpreset")[..500]);
    let run = sandbox.ok(&["render", "alone.mid", "-o", "x.wav", "--seconds", "0.2"]);
    assert!(run.stderr.contains("alone.vstpreset: the preset is damaged"), "{}", run.stderr);
    sandbox.fails(&["render", MIDI, "-o", "x.wav", "--bank", "alone.vstpreset"], &["damaged"]);
    sandbox.fails(
        &["render", MIDI, "-o", "x.wav", "--bank", "a.vstpreset", "--bank", BANK],
        &["alone"],
    );
}

#[test]
fn a_preset_given_as_the_bank_sounds_as_the_flags_that_made_it() {
    let sandbox = Sandbox::new();
    for flags in [
        &["--bank", BANK, "--setup", "64", "--voices", "2"][..],
        &["--bank", SCC_SONG, "--chip-limits"],
    ] {
        sandbox.ok(&[&["preset", "-o", "x.vstpreset"], flags].concat());
        let render =
            |flags: &[&str]| sandbox.render(&[&[MIDI, "--seconds", "0.7"], flags].concat());
        assert!(render(flags) == render(&["--bank", "x.vstpreset"]), "{flags:?}");
    }
}

#[test]
fn a_disc_renders_into_a_folder_song_by_song() {
    let sandbox = Sandbox::new();
    let run = sandbox.ok(&["render", DISC, "-o", "out", "--seconds", "0.5"]);
    assert!(run.stdout.starts_with("Rendered 3 songs to out"), "{}", run.stdout);
    assert_eq!(sandbox.list("out", ""), ["00004003.wav", "Looped_CSNG.wav", "Plain_CSNG.wav"]);
    sandbox.render(&[DISC, "--song", "looped", "--seconds", "0.5"]);
    assert!(sandbox.read("rendered.wav") == sandbox.read("out/Looped_CSNG.wav"));
    sandbox.ok(&["render", PLAIN, "-o", "out"]);
    sandbox.ok(&["render", SCC_SONG, "-o", "new/", "--seconds", "0.1"]);
    assert!(sandbox.path("out/plain.wav").is_file() && sandbox.path("new/SCALE.wav").is_file());
}

#[test]
fn splitting_by_channel_gives_one_clip_for_each() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["export", "@scc/ALLCMDS.SNG", "-o", "whole.mid"]);
    sandbox.ok(&["export", "@scc/ALLCMDS.SNG", "-o", "out", "--split-channels"]);
    let whole = sandbox.notes("whole.mid");
    let channels = std::collections::BTreeSet::from_iter(whole.iter().map(|note| note.1));
    assert_eq!(sandbox.list("out", ".mid").len(), channels.len());
    for channel in channels {
        let own = Vec::from_iter(whole.iter().copied().filter(|note| note.1 == channel));
        assert_eq!(sandbox.notes(&format!("out/ALLCMDS - Channel {}.mid", channel + 1)), own);
    }
}

#[test]
fn a_file_alone_is_inspected() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok(&[DISC]).stdout, sandbox.ok(&["inspect", DISC]).stdout);
    assert_eq!(
        sandbox.ok(&["--json", MIDI]).stdout,
        sandbox.ok(&["inspect", MIDI, "--json"]).stdout
    );
    sandbox.fails(&["missing.iso"], &["missing.iso", "cannot be read"]);
    let typo = sandbox.run(&["rendr", MIDI]);
    assert!(typo.status == Some(2) && typo.stderr.contains("render"));
}

#[test]
fn a_later_song_of_a_korg_file_gets_its_warnings_too() {
    let sandbox = Sandbox::new();
    let bar = [1, 0, 0, 0x13, 0, 0, 0, 0];
    let events = [bar, [9, 0, 60, 100, 1, 0, 0, 0], [3, 0, 0, 0, 0, 0, 0, 0]].concat();
    let packed = Vec::from_iter(events.chunks(7).flat_map(|group| [&[0], group].concat()));
    let dump =
        |song| [&[0xF0, 0x42, 0x30, 0x68, 0x73, 9, 0, 0, song, 0], &packed[..], &[0xF7]].concat();
    sandbox.write("two.syx", [dump(0), dump(1)].concat());
    for arguments in [["export", "-o", "x.mid"], ["render", "-o", "x.wav"]] {
        let run = sandbox.ok(&[&arguments[..], &["two.syx", "--song", "1"]].concat());
        assert_eq!(run.stderr.matches("120 BPM was assumed").count(), 1, "{}", run.stderr);
    }
}
