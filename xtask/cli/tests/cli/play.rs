//! `render`, `trace` and `preset`. The engine's own tests judge the sound.

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox, n64_song};

const LOOPED: &str = "@musyx/songs/looped.csng";

#[test]
fn a_rendering_is_float_stereo_of_the_rate_and_length_asked_for() {
    let sandbox = Sandbox::new();
    for (flags, rate) in [(&[][..], 48_000), (&["--rate", "22050"], 22_050)] {
        let audio = sandbox.render(&[&[MIDI, "--seconds", "0.5"], flags].concat());
        let spec = hound::WavReader::open(sandbox.path("rendered.wav")).unwrap().spec();
        assert_eq!((spec.channels, spec.sample_rate, audio.len() as u32), (2, rate, rate));
        assert_eq!((spec.sample_format, spec.bits_per_sample), (hound::SampleFormat::Float, 32));
    }
}

#[cfg(unix)]
#[test]
fn a_rendering_can_go_into_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.render(&[MIDI, "--seconds", "0.5"]);
    let mut piped = sandbox.command(&["render", MIDI, "--seconds", "0.5", "-o", "/dev/stdout"]);
    assert!(piped.output().unwrap().stdout == sandbox.read("rendered.wav"));
}

#[test]
fn every_sound_flag_is_heard() {
    let sandbox = Sandbox::new();
    let render = |flags: &[&str]| sandbox.render(&[&[MIDI, "--seconds", "1"], flags].concat());
    let mut heard = vec![render(&[])];
    for flags in [
        &["--dry"][..],
        &["--quality", "clean"],
        &["--voices", "1"],
        &["--bank", BANK],
        &["--bank", BANK, "--group", "0x24"],
        &["--bank", SCC_SONG],
        &["--bank", SCC_SONG, "--chip-limits"],
    ] {
        let audio = render(flags);
        assert!(!heard.contains(&audio), "{flags:?}");
        heard.push(audio);
    }
}

#[test]
fn a_song_plays_on_its_own_bank_wherever_both_lie() {
    let sandbox = Sandbox::new();
    let render = |arguments: &[&str]| sandbox.render(&[arguments, &["--seconds", "0.6"]].concat());
    let loose = render(&[LOOPED, "--bank", BANK]);
    for arguments in [
        &[DISC, "--song", "looped"][..],
        &["@archives/prime1.rvz", "--song", "0x4002"],
        &["@archives/prime1", "--song", "Looped_CSNG"],
        &["@archives/prime1/MidiData.pak", "--song", "00004002"],
        &[LOOPED, "--bank", DISC],
        &[LOOPED, "--bank", "@archives/prime1/AudioGrp.pak", "--bank-name", "100b"],
        &[LOOPED, "--bank", "@musyx/banks/sfxonly.prime1.agsc", "--bank", BANK],
    ] {
        assert!(render(arguments) == loose, "{arguments:?}");
    }
    assert!(render(&[LOOPED, "--bank", BANK, "--setup", "24"]) != loose);
    let run = sandbox.ok(&["render", LOOPED, "-o", "x.wav", "--seconds", "0.1"]);
    assert!(run.stderr.contains("bank 0000100B was not found"));
}

#[test]
fn either_clock_times_a_song_however_its_length_is_given() {
    let sandbox = Sandbox::new();
    for song in [LOOPED, "@musyx/songs/sections.csng"] {
        let render = |flags: &[&str]| sandbox.render(&[&[song, "--bank", BANK], flags].concat());
        let console = render(&["--seconds", "9", "--clock", "console"]);
        let clip = render(&["--seconds", "9", "--clock", "clip"]);
        assert!(console != clip, "{song}");
        assert!(render(&["--seconds", "9", "--loops", "20", "--clock", "console"]) == console);
        assert!(render(&["--seconds", "9", "--loops", "20", "--clock", "clip"]) == clip);

        assert!(render(&["--seconds", "9"]) == console, "{song}");
        assert!(render(&["--seconds", "9", "--loops", "20"]) == clip, "{song}");
        let once = render(&[]);
        assert!(once.len() < clip.len(), "{song} has to loop within those seconds");
        assert!(render(&["--clock", "clip"]) == once, "{song}");
    }
}

#[test]
fn the_clock_is_only_for_musyx_songs() {
    let sandbox = Sandbox::new();
    for (input, is_idle) in [(MIDI, true), (SCC_SONG, true), (LOOPED, false)] {
        let run =
            sandbox.ok(&["render", input, "-o", "x.wav", "--seconds", "0.1", "--clock", "clip"]);
        assert_eq!(run.stderr.contains("--clock has no effect"), is_idle, "{input}");
    }
}

#[test]
fn loops_and_tick_rate_set_the_length() {
    let sandbox = Sandbox::new();
    let length = |arguments: &[&str]| sandbox.render(&[arguments, &["--dry"]].concat()).len();
    assert!(length(&[LOOPED, "--bank", BANK, "--loops", "3"]) > length(&[LOOPED, "--bank", BANK]));
    assert!(length(&[SCC_SONG, "--tick-rate", "60"]) < length(&[SCC_SONG]));
}

#[test]
fn an_n64_song_plays_as_its_clip() {
    let sandbox = Sandbox::new();
    sandbox.write("n64", n64_song(60));
    sandbox.ok(&["export", "n64", "-o", "clip.mid"]);
    assert!(sandbox.render(&["n64"]) == sandbox.render(&["clip.mid"]));
}

#[test]
fn an_scc_trace_equals_the_replayers() {
    let sandbox = Sandbox::new();
    let expected = String::from_utf8(sandbox.read("@scc/SCALE.csv")).unwrap();
    let run = sandbox.ok(&["trace", SCC_SONG, "--ticks", "392"]);
    assert_eq!(run.stdout, expected);
}

#[test]
fn a_musyx_trace_starts_the_consoles_voices() {
    let sandbox = Sandbox::new();
    let starts = |csv: &str| {
        let rows = csv.lines().map(|line| line.split(',').collect::<Vec<_>>());
        let starts = rows.filter(|row| row[2] != "set" && row[2] != "stop");
        let mut starts: Vec<_> =
            starts.map(|row| [row[0], row[4], row[5], row[7]].join(",")).collect();
        starts.sort();
        starts
    };
    for (input, trace) in
        [(SONG, "songs/plain"), ("@musyx/cases/addnote.events.csv", "cases/addnote")]
    {
        let expected =
            String::from_utf8(sandbox.read(&format!("@musyx/{trace}.trace.csv"))).unwrap();
        let run = sandbox.ok(&["trace", input, "--bank", DISC, "--ms", "3000"]);
        assert_eq!(run.stdout.lines().next(), expected.lines().next());
        assert_eq!(starts(&run.stdout), starts(&expected));
    }
}

#[test]
fn a_preset_names_its_plugin_and_holds_only_the_banks_in_use() {
    let sandbox = Sandbox::new();
    let preset = |flags: &[&str]| {
        sandbox.ok(&[&["preset", "-o", "x.vstpreset"], flags].concat());
        sandbox.read("x.vstpreset")
    };
    let stereo = preset(&[]);
    let multi = preset(&["--multi"]);
    assert!(
        stereo.starts_with(b"VST3") && stereo[8..40] != multi[8..40] && stereo[40..] == multi[40..]
    );

    let effects = "@musyx/banks/sfxonly.prime1.agsc";
    assert!(preset(&["--bank", DISC]) == preset(&["--bank", effects, "--bank", BANK]));
    assert!(preset(&["--bank", DISC, "--group", "3"]) == preset(&["--bank", BANK]));
    assert!(preset(&["--bank", DISC, "--bank-name", "sfxonly"]) == preset(&["--bank", effects]));
    assert!(preset(&["--bank", "@scc", "--bank-name", "scale"]) == preset(&["--bank", SCC_SONG]));
}
