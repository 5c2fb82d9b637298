//! Files as people keep them give the same result as clean ones.

use midly::{
    Format, Fps, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind,
};

use crate::sandbox::{BANK, DISC, MIDI, SCC_SONG, SONG, Sandbox, n64_song, pak};

const NAMES: [&str; 5] =
    ["wrong.wav", "bare", "LOUD.AGSC", "misleading.pro", "my música/氷 の 谷.mid"];
const PADDINGS: [&[u8]; 4] = [&[0; 13], &[0xFF; 13], &[0; 40_000], &[0xFF; 40_000]];

/// Calls `result` on `file` and on each disguise of it, and expects the same every time.
fn same_in_every_disguise<T: PartialEq>(sandbox: &Sandbox, file: &str, result: impl Fn(&str) -> T) {
    let clean = result(file);
    for name in NAMES {
        sandbox.copy(file, name);
        assert!(result(name) == clean, "{file} as {name}");
    }
    for padding in PADDINGS {
        sandbox.write("padded", [&sandbox.read(file), padding].concat());
        assert!(result("padded") == clean, "{file} with {} of {}", padding.len(), padding[0]);
    }
}

fn render(sandbox: &Sandbox, input: &str, bank: &str) -> Vec<f32> {
    sandbox.render(&[input, "--bank", bank, "--seconds", "0.4"])
}

#[test]
fn banks_sound_the_same_in_every_disguise() {
    let sandbox = Sandbox::new();
    for bank in [
        BANK,
        "@musyx/banks/main.prime2.agsc",
        "@archives/prime2/AudioGrp.pak",
        DISC,
        "@archives/prime1.rvz",
    ] {
        same_in_every_disguise(&sandbox, bank, |bank| render(&sandbox, SONG, bank));
    }
}

#[test]
fn songs_export_the_same_in_every_disguise() {
    let sandbox = Sandbox::new();
    sandbox.write("n64", n64_song(60));
    // Away from its bank, whose setup would open the clip.
    sandbox.copy("@musyx/other-writer/song.sng", "bare.sng");
    for song in [SONG, "bare.sng", SCC_SONG, "@scc/SHORT.SNG", "n64"] {
        same_in_every_disguise(&sandbox, song, |song| {
            sandbox.ok(&["export", song, "-o", "out.mid"]);
            (sandbox.notes("out.mid"), sandbox.read("out.mid"))
        });
    }
}

#[test]
fn midi_files_and_event_lists_sound_the_same_in_every_disguise() {
    let sandbox = Sandbox::new();
    for input in [MIDI, "@musyx/cases/addnote.events.csv"] {
        same_in_every_disguise(&sandbox, input, |input| render(&sandbox, input, BANK));
    }
}

#[test]
fn a_raw_set_is_found_from_any_file_in_any_spelling() {
    let clean = render(&Sandbox::new(), SONG, BANK);
    for names in [
        ["a.pool", "a.proj", "a.sdir", "a.samp"],
        ["A.POO", "A.PRO", "A.SDI", "A.SAM"],
        ["é v1.2.Pool", "É V1.2.pro", "é v1.2.SDIR", "é v1.2.sAm"],
    ] {
        let sandbox = Sandbox::new();
        for ((name, ending), padding) in
            names.iter().zip(["pool", "proj", "sdir", "samp"]).zip(PADDINGS)
        {
            sandbox.write(
                name,
                [&sandbox.read(&format!("@musyx/banks/main.{ending}")), padding].concat(),
            );
        }
        assert!(names.iter().all(|name| render(&sandbox, SONG, name) == clean), "{names:?}");
    }
}

/// A note from 0.1 s to 0.3 s, after a name that is not UTF-8.
fn one_note(format: Format, timing: Timing, ticks_per_tenth: u32) -> Vec<u8> {
    let event = |delta: u32, kind| TrackEvent { delta: delta.into(), kind };
    let midi = |message| TrackEventKind::Midi { channel: 0.into(), message };
    let end = event(0, TrackEventKind::Meta(MetaMessage::EndOfTrack));
    let name = event(0, TrackEventKind::Meta(MetaMessage::TrackName(b"\x95\x58\xE9\xFF")));
    let on = event(ticks_per_tenth, midi(MidiMessage::NoteOn { key: 60.into(), vel: 99.into() }));
    let off =
        event(2 * ticks_per_tenth, midi(MidiMessage::NoteOff { key: 60.into(), vel: 0.into() }));
    let tracks = match format {
        Format::SingleTrack => vec![vec![name, on, off, end]],
        _ => vec![vec![name, end], vec![on, off, end]],
    };
    let mut bytes = Vec::new();
    Smf { header: Header::new(format, timing), tracks }.write_std(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_form_of_midi_file_sounds_the_same() {
    let sandbox = Sandbox::new();
    let plain = one_note(Format::SingleTrack, Timing::Metrical(480.into()), 96);
    let size = |extra: usize| ((plain.len() + extra) as u32).to_le_bytes();
    let riff = [b"RIFF", &size(12)[..], b"RMIDdata", &size(0), &plain].concat();
    let type_1 = one_note(Format::Parallel, Timing::Metrical(100.into()), 20);
    let smpte = one_note(Format::Parallel, Timing::Timecode(Fps::Fps25, 40), 100);
    let audio = [plain, riff, type_1, smpte].map(|bytes| {
        sandbox.write("in.mid", bytes);
        sandbox.render(&["in.mid", "--seconds", "0.5"])
    });
    assert!(audio.iter().all(|other| *other == audio[0]));
}

#[test]
fn names_inside_files_steer_neither_a_path_nor_a_terminal() {
    let sandbox = Sandbox::new();
    let long = "x".repeat(400);
    let names = ["../up", "/rooted", "..\\up", "\x1b[2J\x07\r", "nul", "NUL", ".", &long];
    let song = |(id, name)| (b"CSNG", id, name, sandbox.read(SONG));
    let mut resources: Vec<_> = (1..).zip(names).map(song).collect();
    let mut bank = sandbox.read(BANK);
    bank[7..11].copy_from_slice(b"../\x1b");
    resources.extend([(b"AGSC", 0x100B, "", bank), (b"CSNG", 99, "\x1b]0;", vec![1; 64])]);
    sandbox.write("x.pak", pak(&resources));
    for arguments in [
        &["inspect", "x.pak"][..],
        &["inspect", "x.pak", "--json"],
        &["render", "x.pak", "-o", "x.wav"],
        &["export", "x.pak", "-o", "out/clips"],
        &["extract", "x.pak", "-o", "out/loose", "--samples"],
    ] {
        let run = sandbox.run(arguments);
        let text = run.stdout + &run.stderr;
        assert!(!text.is_empty() && !text.contains(|it: char| it.is_control() && it != '\n'));
    }
    assert_eq!(sandbox.list(".", ""), ["out", "x.pak"]);
    assert_eq!(sandbox.list("out", ""), ["clips", "loose"]);
    assert_eq!(sandbox.list("out/clips", ".mid").len(), names.len());
    assert_eq!(sandbox.list("out/loose", ".csng").len(), names.len() + 1);
}
