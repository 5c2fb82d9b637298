//! What a host's messages mean.

use bankshot_engine::Settings;
use bankshot_host::{Message, Notes, Timed};
use bankshot_tests::measure::{Spectrum, cents, peak};

use crate::music::{AFTER_ONE_BEAT, DRONE, OCTAVE_UP, TONE_HZ, automation, midi, tones};
use crate::rig::{RATE_HZ, Rig, SECOND, assert_same, assert_sounds};

const MIDDLE_C: [u8; 3] = [0x90, 60, 127];

fn rig() -> Rig {
    Rig::playing(&tones(), &Settings::default())
}

fn at_start(message: Message) -> Timed {
    Timed { sample: 0, message }
}

/// How far middle C sounds from program 0's, in semitones, after these events.
fn semitones_after(events: &[Timed]) -> f64 {
    let audio = rig().bounce(&[events, &[midi(100, MIDDLE_C)]].concat(), SECOND / 2);
    assert_sounds(&audio);
    let hz = Spectrum::of(&audio[0][SECOND / 10..], RATE_HZ).strongest_hz();
    (cents(hz, TONE_HZ) / 10.0).round() / 10.0
}

/// Which of three notes, an octave apart, outlast a message. The first two share channel 0.
fn survivors(message: Message) -> [bool; 3] {
    let notes = [(0, 48, 7), (0, 60, 8), (1, 72, 9)].map(|(channel, key, id)| {
        let notes = Notes { channel: Some(channel), key: Some(key), id: Some(id) };
        at_start(Message::NoteOn(notes, 1.0))
    });
    let mut rig = rig();
    assert_sounds(&rig.play(&notes, SECOND / 10));
    let [left, _] = rig.play(&[at_start(message)], SECOND / 2);
    let spectrum = Spectrum::of(&left[SECOND / 4..], RATE_HZ);
    [0.5, 1.0, 2.0].map(|ratio| spectrum.at(ratio * TONE_HZ) > 1e-3)
}

#[test]
fn clap_notes_equal_midi_notes() {
    let notes = Notes { channel: Some(2), key: Some(64), id: Some(5) };
    let off = Timed { sample: 5000, message: Message::NoteOff(notes) };
    let clap = rig().bounce(&[at_start(Message::NoteOn(notes, 100.0 / 127.0)), off], 9600);
    assert_same(&clap, &rig().bounce(&[midi(0, [0x92, 64, 100]), midi(5000, [0x82, 64, 0])], 9600));
}

#[test]
fn wildcards_end_exactly_the_notes_that_they_match() {
    let any = Notes::default();
    for end in [Message::NoteOff, Message::Choke] {
        assert_eq!(survivors(end(any)), [false; 3]);
        assert_eq!(survivors(end(Notes { channel: Some(0), ..any })), [false, false, true]);
        assert_eq!(survivors(end(Notes { key: Some(60), ..any })), [true, false, true]);
        assert_eq!(survivors(end(Notes { id: Some(9), ..any })), [true, true, false]);
        assert_eq!(survivors(end(Notes { channel: Some(5), ..any })), [true; 3]);
    }
}

#[test]
fn velocity_0_and_all_notes_off_keep_their_standard_meaning() {
    let note = Notes { channel: Some(0), key: Some(60), id: None };
    assert_eq!(survivors(Message::Midi([0x90, 60, 0])), [true, false, true]);
    assert_eq!(survivors(Message::NoteOn(note, 0.0)), [true, false, true]);
    assert_eq!(survivors(Message::Midi([0xB0, 123, 0])), [false, false, true]);
}

#[test]
fn all_sound_off_and_a_reset_silence_even_a_drone() {
    let drone = [midi(0, [0xC0, DRONE, 0]), midi(0, MIDDLE_C), midi(100, [0xB0, 123, 0])];
    let silencers: [fn(&mut Rig); 2] =
        [|rig| drop(rig.play(&[midi(0, [0xB0, 120, 0])], 1200)), |rig| rig.processor.reset()];
    for silence in silencers {
        let mut rig = rig();
        assert!(peak(&rig.play(&drone, SECOND)[0][SECOND - 480..]) > 0.05);
        silence(&mut rig);
        assert_eq!(peak(&rig.play(&[], SECOND / 2)[0]), 0.0);
        assert!(rig.may_sleep());
    }
}

#[test]
fn a_message_a_controller_or_a_parameter_selects_the_program() {
    let by_controller = midi(0, [0xB0, 85, OCTAVE_UP]);
    assert_eq!(semitones_after(&[]), 0.0);
    assert_eq!(semitones_after(&[midi(0, [0xC0, OCTAVE_UP, 0])]), 12.0);
    assert_eq!(semitones_after(&[by_controller]), 12.0);
    assert_eq!(semitones_after(&[automation(100, "program_1", f64::from(OCTAVE_UP + 1))]), 12.0);
    assert_eq!(semitones_after(&[automation(0, "select_by_cc", 0.0), by_controller]), 0.0);
    assert_eq!(semitones_after(&[by_controller, automation(50, "program_1", 1.0)]), 0.0);
}

#[test]
fn the_bend_range_follows_a_parameter_cc_86_and_an_rpn() {
    let bent = |events: &[Timed]| semitones_after(&[events, &[midi(50, [0xE0, 0, 0])]].concat());
    let [coarse, fine, data] = [[0xB0, 101, 0], [0xB0, 100, 0], [0xB0, 6, 7]].map(|it| midi(0, it));
    assert_eq!(bent(&[]), -2.0);
    assert_eq!(bent(&[automation(0, "bend_range_1", 5.0)]), -5.0);
    assert_eq!(bent(&[midi(0, [0xB0, 86, 12])]), -12.0);
    assert_eq!(bent(&[coarse, fine, data]), -7.0);
    // CLAP keeps the order, and data that comes before any selection belongs to no parameter.
    assert_eq!(bent(&[data, fine, coarse]), -2.0);
}

#[test]
fn tick_waits_follow_the_tempo_which_is_120_if_the_host_has_none() {
    let tempo = |bpm| vec![at_start(Message::Tempo(bpm))];
    let cases = [(vec![], 500), (tempo(60.0), 1000), (tempo(240.0), 250), (tempo(f64::NAN), 500)];
    for (mut events, beat_ms) in cases {
        events.extend([midi(0, [0xC0, AFTER_ONE_BEAT, 0]), midi(0, MIDDLE_C)]);
        let [left, _] = rig().bounce(&events, 2 * SECOND);
        let onset_ms = left.iter().position(|sample| sample.abs() > 0.01).unwrap() * 1000 / SECOND;
        assert!(onset_ms.abs_diff(beat_ms) <= 6, "{onset_ms} ms for {beat_ms} ms");
    }
}

#[test]
fn an_empty_block_carries_parameters_and_takes_no_time() {
    let (mut flushed, level) = (rig(), automation(0, "level_1", 0.7));
    flushed.processor.process([level], 0).unwrap();
    let note = midi(0, MIDDLE_C);
    assert_same(&flushed.bounce(&[note], 4800), &rig().bounce(&[level, note], 4800));
}
