use bankshot_clips::{ChannelSetup, Clip, Options};
use bankshot_formats::song::{self, Song, musyx::Extent};

use crate::data;
use crate::exported::{Exported, clip, export};
use crate::musyx_builder::{Track, song, track};
use crate::synthetic::hex;

pub(crate) fn own(name: &str) -> Vec<u8> {
    data::bytes(data::own(&format!("musyx/songs/{name}.csng")))
}

/// The messages that a row of the console's log stands for, at ticks from its own.
fn logged_messages(kind: &str, channel: u8, [a, b, length]: [u32; 3]) -> Vec<(u32, [u8; 3])> {
    let byte = a as u8;
    let high = (a >> 7) as u8;
    let low = a as u8 & 0x7F;
    match kind {
        "note" => vec![(0, [0x90 | channel, byte, b as u8]), (length, [0x80 | channel, byte, 0])],
        "cc" => vec![(0, [0xB0 | channel, byte, b as u8])],
        "program" => vec![(0, [0xC0 | channel, byte, 0])],
        "pressure" => vec![(0, [0xD0 | channel, byte, 0])],
        "bend" => vec![(0, [0xE0 | channel, low, high])],
        "mod14" => vec![(0, [0xB0 | channel, 1, high]), (0, [0xB0 | channel, 33, low])],
        _ => panic!("{kind}"),
    }
}

fn check_against_log(name: &str, loops: u32) {
    let file = export(&own(name), loops);
    let end = file.markers.last().map_or(u32::MAX, |marker| marker.0);
    let mut expected = Vec::new();
    let mut tempos = Vec::new();
    let mut unrolling = [0; 65];
    for line in data::text(data::own(&format!("musyx/songs/{name}.sequencer.csv"))).lines().skip(1)
    {
        let fields: Vec<&str> = line.split(',').collect();
        let number = |column: usize| fields[column].parse::<u32>().unwrap_or(64);
        let unrolling = &mut unrolling[number(2) as usize];
        let tick = number(1) + *unrolling;
        match fields[4] {
            "loop" => *unrolling = tick - number(5),
            "tempo" => tempos.push((tick, (60e6 * 1024.0 / f64::from(number(5))).round() as u32)),
            _ if tick >= end => {}
            kind => {
                let messages = logged_messages(kind, number(3) as u8, [5, 6, 7].map(number));
                expected.extend(messages.into_iter().map(|(later, bytes)| (tick + later, bytes)));
            }
        }
    }
    expected.sort();
    let is_added =
        |row: &(u32, [u8; 3])| matches!(row.1, [0xB0..0xC0, 85 | 86, _] | [0xB0, 123, _]);
    assert_eq!(
        Vec::from_iter(file.rows().into_iter().filter(|row| !is_added(row))),
        expected,
        "{name}"
    );
    assert_eq!((file.ticks_per_beat, &file.tempos[1..]), (384, &tempos[..]), "{name}");
}

#[test]
fn clips_equal_the_consoles_logs() {
    let paths = data::files(data::own("musyx/songs"), ".csng");
    assert_eq!(paths.len(), 9);
    for path in paths {
        for loops in 1..=3 {
            check_against_log(path.file_stem().unwrap().to_str().unwrap(), loops);
        }
    }
}

#[test]
fn a_clip_lasts_as_long_as_the_sequencer_plays() {
    for (name, loops) in
        [("tempo", 1), ("tempo_fraction", 1), ("looped", 3), ("sections", 2), ("long_gap", 1)]
    {
        let Song::Musyx(song) = &song::read(&own(name)).unwrap().songs[0].song else { panic!() };
        let played = song.perform(Extent::Passes(loops)).unwrap().end_millisecond as f64;
        let clip = clip(&own(name), Options { loops, ..Options::default() });
        assert!((1000.0 * clip.seconds() - played).abs() < 2.5, "{name}");
    }
}

#[test]
fn a_clip_opens_with_the_setup_and_guards_program_changes() {
    let setup = ChannelSetup { program: 5, volume: 100, pan: 20, reverb: 30, chorus: 40 };
    let file = Exported::from(&clip(
        &own("regions"),
        Options { setup: Some([setup; 16]), ..Options::default() },
    ));
    assert_eq!(file.names, ["Tempo", "Channel 2"]);
    assert_eq!(
        [7, 10, 91, 93, 86].map(|number| file.controller(1, number)[0]),
        [100, 20, 30, 40, 2].map(|it| (0, it))
    );
    assert_eq!(file.programs(1), [(0, 5), (768, 79)]);
    assert_eq!(file.controller(1, 85), [(0, 5), (766, 5), (768, 79)]);
}

#[test]
fn every_step_is_guarded_only_on_request() {
    let setup = ChannelSetup { reverb: 30, ..ChannelSetup::default() };
    let mut clip =
        clip(&own("controllers"), Options { setup: Some([setup; 16]), ..Options::default() });
    assert_eq!(Exported::from(&clip).controller(0, 91), [(0, 30), (600, 53)]);
    clip.guards_every_step = true;
    assert_eq!(Exported::from(&clip).controller(0, 91), [(0, 30), (598, 30), (600, 53)]);
    assert_eq!(Exported::from(&clip.split().unwrap()[0].clip).controller(0, 91).len(), 3);
}

#[test]
fn bend_range_steps_go_out_as_their_result() {
    let commands =
        "00 00 85 86  00 00 80 E5  00 00 80 E4  00 10 8C 86  00 10 80 E0  00 10 80 E1  00 10 E3 86";
    let file = export(&song(&[track(0, commands)], &[]), 1);
    let steps =
        [(0, 2), (14, 2), (16, 12), (30, 12), (32, 11), (46, 11), (48, 12), (62, 12), (64, 24)];
    assert_eq!(file.controller(0, 86), steps);
    assert_eq!(file.controller(0, 6), [(0, 5), (16, 12), (32, 11), (48, 12), (64, 24)]);
    assert_eq!([file.controller(0, 96), file.controller(0, 97)], [[], []]);
}

#[test]
fn registered_parameters_mean_in_the_clip_what_they_do_on_the_console() {
    let tuning = "00 00 80 E5  00 00 82 E4  00 00 CC 86  00 00 3C 50 00 60";
    let tuned = clip(&song(&[track(0, tuning)], &[]), Options::default());
    assert!(
        Exported::from(&tuned).controller(0, 6).is_empty() && tuned.warnings[0].contains("RPN")
    );
    let after_reset = "00 00 80 E5  00 00 80 E4  00 01 80 F9  00 01 8C 86";
    let file = export(&song(&[track(0, after_reset)], &[]), 1);
    assert_eq!(file.controller(0, 101), [(0, 0), (2, 0)]);
}

#[test]
fn controllers_that_the_console_ignores_are_left_out() {
    let commands =
        "00 00 3C 00 00 60  00 01 80 F8  00 01 89 D5  00 01 89 D6  00 01 80 FE  00 01 85 E9";
    let clip = clip(&song(&[track(0, commands)], &[]), Options::default());
    let expected =
        [(0, [0x90, 60, 1]), (0, [0xB0, 86, 2]), (5, [0xB0, 105, 5]), (96, [0x80, 60, 0])];
    assert_eq!((Exported::from(&clip).rows(), clip.warnings.len()), (expected.into(), 4));
}

#[test]
fn all_notes_off_reaches_every_channel_and_spares_later_notes() {
    let held = "00 00 3C 64 01 00  00 00 3E 64 01 00  00 40 3C 64 01 00";
    let file = export(
        &song(&[track(0, "00 20 80 FB"), track(1, held), track(2, "00 00 3C 64 00 10")], &[]),
        1,
    );
    assert_eq!([0, 1, 2].map(|channel| file.controller(channel, 123).len()), [1, 1, 0]);
    assert_eq!(file.notes(1), [(0, 60, 32), (0, 62, 256), (64, 60, 256)]);
}

#[test]
fn the_console_holds_at_most_256_notes() {
    assert_eq!(
        export(&song(&[track(0, &"00 00 3C 64 00 10 ".repeat(300))], &[]), 1).notes(0).len(),
        256
    );
}

#[test]
fn a_section_keeps_its_own_tempo() {
    // Only the long section gets as far as the doubling, after which its ticks pass twice as fast.
    let long = Track { loop_end: Some(1536), ..track(0, "00 00 3C 64 00 10") };
    let short = Track { section: 1, loop_end: Some(256), ..track(1, "00 00 3C 64 00 10") };
    let file = export(&song(&[long, short], &[512, 240]), 1);
    assert_eq!(file.notes(1), [(0, 60, 16), (256, 60, 16), (512, 60, 32), (1024, 60, 32)]);
    assert_eq!(file.tempos, [(0, 500_000), (512, 250_000)]);
}

#[test]
fn a_later_track_that_ends_cancels_the_loop() {
    let looped = Track { loop_end: Some(256), ..track(0, "00 00 3C 64 00 10") };
    let file = export(&song(&[looped, track(1, "02 00 3C 64 00 10")], &[]), 3);
    assert_eq!((file.starts(0), file.starts(1), file.markers.len()), (vec![0], vec![512], 0));
}

#[test]
fn a_tempo_of_zero_ends_the_song() {
    let clip = clip(
        &song(&[track(0, "00 00 3C 64 01 00  02 00 3E 64 00 10")], &[100, 0]),
        Options::default(),
    );
    assert_eq!(Exported::from(&clip).notes(0), [(0, 60, 256)]);
    assert!(clip.warnings[0].contains("tempo"));
}

#[test]
fn runaway_loops_are_refused() {
    let refusal = |loop_end, loops| {
        let bytes =
            song(&[Track { loop_end: Some(loop_end), ..track(0, "00 00 3C 64 00 01") }], &[]);
        let options = Options { loops, ..Options::default() };
        Clip::from_song(&song::read(&bytes).unwrap().songs[0].song, &options)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(0, 1).starts_with("a loop takes no time"));
    assert!(refusal(4, u32::MAX).contains("event count"));
    assert!(refusal(0x4000_0000, 1).contains("clip length"));
}

#[test]
fn the_older_revision_is_read_in_either_byte_order() {
    let mut bytes =
        song(&[track(3, "00 00 00 10 00 00 85 00  00 00 00 20 00 30 3C 64  00 00 00 50")], &[]);
    for _ in 0..2 {
        assert!(song::read(&bytes).unwrap().warnings[0].contains("older"));
        let file = export(&bytes, 1);
        assert_eq!((file.programs(3), file.notes(3)), (vec![(16, 5)], vec![(32, 60, 48)]));
        bytes[..0x258].chunks_mut(4).for_each(<[u8]>::reverse);
        bytes.truncate(0x2DC);
        bytes.extend(hex(
            "00 00 00 00 FF FF 00 00 00 00 00 00  00 00 00 00 00 00 00 00 FF FF 00 00",
        ));
        bytes.extend([8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        bytes.extend(hex(
            "10 00 00 00 00 00 85 00  20 00 00 00 30 00 3C 64  50 00 00 00 00 00 FF FF",
        ));
    }
}
