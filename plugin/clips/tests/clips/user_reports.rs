//! One test for each way in which users report that other converters fail.

use bankshot_clips::Options;

use crate::exported::{clip, export};
use crate::synthetic::sequence;
use crate::{data, musixx, musyx};

/// A note every 24 ticks on channel 2, for ever.
const BONGO: &str = "00 91 30 50 10  18 FF 2D FF FF 00 00 00 0E";
/// An intro note, then a loop from tick 48 to 120.
const TUNE: &str = "00 90 3C 50 10  30 FF 2E 00 FF  00 90 3E 50 10  48 FF 2D FF FF 00 00 00 0E";

#[test]
fn a_short_loop_repeats_under_a_long_one() {
    assert_eq!(export(&sequence(&[TUNE, BONGO]), 1).starts(1), [0, 24, 48, 72, 96]);
    assert_eq!(export(&musyx::own("sections"), 1).starts(1), [0, 384, 768, 1152]);
}

#[test]
fn the_intro_comes_once_and_before_the_loop() {
    assert_eq!(export(&sequence(&[TUNE]), 3).starts(0), [0, 48, 120, 192]);
}

#[test]
fn loops_are_marked_in_every_family() {
    assert_eq!(export(&sequence(&[TUNE, BONGO]), 1).loop_ticks(), (48, 120));
    assert_eq!(export(&musyx::own("sections"), 1).loop_ticks(), (768, 1536));
    assert_eq!(export(&musyx::own("looped"), 2).loop_ticks(), (384, 1920));
    assert_eq!(export(&data::bytes(data::own("scc/SCALE.SNG")), 1).loop_ticks(), (0, 96 * 480));
}

#[test]
fn a_melody_that_outlasts_the_loops_is_not_cut_off() {
    let file = export(&sequence(&["40 90 3C 50 10  00 FF 2F", BONGO]), 1);
    assert_eq!((file.starts(0), file.starts(1)), (vec![64], vec![0]));
}

#[test]
fn stacked_notes_are_not_tidied() {
    let file = export(&sequence(&["00 90 3C 50 30  00 3C 50 30  10 3C 50 30  00 FF 2F"]), 1);
    assert_eq!(file.notes(0), [(0, 60, 48), (0, 60, 48), (16, 60, 48)]);
}

#[test]
fn bends_are_kept_and_a_full_one_does_not_flip() {
    assert_eq!(
        export(&sequence(&["00 E0 05 41  10 00 80  00 FF 2F"]), 1).bends(0),
        [(0, 8325), (16, 16383)]
    );
}

#[test]
fn a_wide_slide_states_its_range_and_does_not_clip() {
    // From C-4 up by 255 period units, which is 15.6 semitones.
    let file = export(&musixx::song(&[(0x1AC, 1, 0xF1, 255)]), 1);
    assert_eq!(
        [101, 100, 6, 86].map(|number| file.controller(0, number)),
        [0, 0, 16, 16].map(|it| [(0, it)])
    );
    let cents = f64::from(file.bends(0).last().unwrap().1 - 8192) / 8192.0 * 1600.0;
    assert!((cents - 1556.4).abs() < 0.5, "{cents}");
}

#[test]
fn rows_stay_on_the_grid_whatever_the_speed() {
    let file =
        export(&musixx::song(&[(0x1AC, 1, 0xFF, 7), (0x1AC, 0, 0xFF, 3), (0x1AC, 0, 0xF0, 0)]), 40);
    assert!(
        file.notes(0).len() == 120
            && file.notes(0).iter().all(|note| note.0 % 480 == 0 && note.2 == 480)
    );
    assert_eq!(file.tempos[..2], [(0, 560_000), (480, 240_000)]);
}

#[test]
fn a_tempo_in_any_track_times_the_whole_clip() {
    let bytes = sequence(&["81 40 90 3C 50 60  00 FF 2F", "60 FF 51 0F 42 40  00 FF 2F"]);
    assert_eq!(export(&bytes, 1).tempos, [(0, 500_000), (96, 1_000_000)]);
    assert_eq!(clip(&bytes, Options::default()).playback().unwrap().end_seconds, 2.5);
}

#[test]
fn channel_ten_and_its_programs_are_left_alone() {
    let file = export(&sequence(&["00 C9 21  00 99 3C 50 10  10 C9 00  00 FF 2F"]), 1);
    assert_eq!((file.programs(9), file.notes(9)), (vec![(0, 33), (16, 0)], vec![(0, 60, 16)]));
}

#[test]
fn program_changes_survive_vst3_as_a_controller() {
    assert_eq!(export(&musyx::own("controllers"), 1).controller(2, 85), [(596, 47)]);
}
