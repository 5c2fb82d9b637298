//! Messages from a host keep their standard meaning.

use bankshot_engine::{ConsoleEvent, Event, MidiEvent, NoteMatch, Quality, Settings};
use bankshot_formats::bank::Command;
use bankshot_tests::measure::{largest_step, peak};

use crate::rig::{QUALITIES, Rig, assert_pitch, dry, instrument, moved_hz, sine_bank, sound_of};

fn voices(rig: &mut Rig) -> usize {
    rig.wait(30).rack.status().voices
}

#[test]
fn velocity_0_releases_the_oldest_note_of_its_key() {
    let mut rig = Rig::sine(Quality::Console);
    let soft =
        peak(&rig.on(60).wait(10).midi([0x90, 60, 40]).wait(10).midi([0x90, 60, 0]).settled());
    assert!((0.01..0.05).contains(&soft), "{soft}");
    assert_eq!(peak(&rig.off(60).settled()), 0.0);
}

#[test]
fn cc_123_releases_one_channel_and_respects_the_pedal() {
    let mut rig = Rig::sine(Quality::Console);
    assert_eq!(voices(rig.on(60).on(64).midi([0x91, 72, 127]).cc(64, 127).wait(10).cc(123, 0)), 3);
    assert_pitch(rig.cc(64, 0).pitch_hz(), moved_hz(12.0), 1.0);
    assert_eq!(voices(&mut rig), 1);
}

#[test]
fn cc_120_a_panic_and_a_reset_silence_a_drone_and_its_reverb() {
    let silencers: [fn(&mut Rig); 3] =
        [|rig| _ = rig.cc(120, 0), |rig| _ = rig.send(MidiEvent::Panic), |rig| rig.rack.reset()];
    for (silence, quality) in
        silencers.into_iter().flat_map(|silence| QUALITIES.map(|quality| (silence, quality)))
    {
        let mut bank = sine_bank();
        bank.add_macro([Command::start_sample(0), Command::wait_ms(1)]);
        let mut rig = Rig::new(sound_of(bank), &Settings { quality, ..Settings::default() });
        let drone = rig.cc(91, 127).on(60).wait(10).off(60).cc(123, 0).settled();
        assert!(peak(&drone) > 0.2);
        silence(&mut rig);
        assert!(largest_step(&rig.left(40)) < 1.5 * largest_step(&drone));
        assert!(peak(&rig.left(500)) < 1e-6 && rig.rack.is_silent());
    }
}

#[test]
fn wildcards_and_ids_pick_their_notes() {
    let chord = || {
        let mut rig = Rig::sine(Quality::Console);
        for (id, (channel, key)) in (0..).zip([(0, 60), (0, 60), (0, 64), (1, 60)]) {
            rig.send(MidiEvent::NoteOn { channel, key, velocity: 100, id: Some(id) });
        }
        rig
    };
    for (channel, key, id, left) in [
        (None, None, None, 0),
        (Some(0), None, None, 1),
        (None, Some(60), None, 1),
        (None, None, Some(2), 3),
        (Some(0), Some(60), Some(1), 3),
        (Some(5), None, None, 4),
    ] {
        let wanted = NoteMatch { channel, key, id };
        for event in [MidiEvent::NoteOff(wanted), MidiEvent::Choke(wanted)] {
            assert_eq!(voices(chord().wait(10).send(event)), left, "{event:?}");
        }
    }
}

#[test]
fn unwritten_envelope_controllers_make_a_live_note_audible_but_not_a_songs() {
    let rig =
        || Rig::new(instrument(sine_bank(), &[Command::controller_adsr()]), &dry(Quality::Console));
    let mut live = rig();
    assert!(peak(&live.on(60).settled()) > 0.33);
    assert_eq!(live.off(60).trace(200).len(), 80, "a release of 8 lasts 80 ms");
    assert_eq!(peak(&live.cc(23, 0).on(60).settled()), 0.0);
    let mut song = rig();
    song.rack.send(Event::Console(ConsoleEvent::NoteOn {
        note: 0,
        channel: 0,
        key: 60,
        velocity: 127,
        section: 0,
    }));
    assert_eq!(peak(&song.left(100)), 0.0);
}

#[test]
fn the_bend_range_arrives_in_any_order_within_a_sample() {
    let (select, deselect) = ([(101, 0), (100, 0)], [(101, 127), (100, 127)]);
    for (messages, semitones) in [
        ([&select[..], &[(6, 12), (38, 0)]].concat(), 12),
        ([&[(6, 12), (38, 0)], &select[..]].concat(), 12),
        ([&[(100, 0), (6, 7), (101, 0)][..]].concat(), 7),
        ([&select[..], &[(6, 5)], &deselect, &[(6, 9)]].concat(), 5),
        ([&select[..], &[(96, 0), (96, 0), (97, 0)]].concat(), 3),
        ([&select[..], &[(99, 1), (98, 8), (6, 12)]].concat(), 2),
        ([&[(86, 36)], &select[..], &[(6, 24)]].concat(), 36),
    ] {
        let mut rig = Rig::sine(Quality::Clean);
        messages.iter().for_each(|&(number, value)| _ = rig.cc(number, value));
        assert_pitch(rig.bend(0).on(72).pitch_hz(), moved_hz(f64::from(12 - semitones)), 0.1);
    }
}

/// Controllers and their values, sample by sample.
type Samples<'a> = &'a [&'a [(u8, u8)]];

fn after(samples: Samples, keeps_order: bool, quality: Quality) -> Rig {
    let mut rig = Rig::sine(quality);
    rig.rack.keep_controller_order(keeps_order);
    for messages in samples {
        messages.iter().for_each(|&(number, value)| _ = rig.cc(number, value));
        rig.wait(1);
    }
    rig
}

fn bend_range_after(samples: Samples, keeps_order: bool) -> u8 {
    after(samples, keeps_order, Quality::Console).rack.status().parts[0].bend_range_semitones
}

#[test]
fn an_order_that_no_host_would_make_up_is_kept() {
    let cases: [Samples; 3] = [
        &[&[(101, 0)], &[(100, 0), (6, 12), (101, 127), (100, 127)]],
        &[&[(99, 1), (98, 8), (6, 64), (101, 0), (100, 0), (6, 12)]],
        &[&[(101, 0), (100, 0)], &[(6, 12), (101, 0), (100, 1), (6, 64)]],
    ];
    for samples in cases {
        assert_eq!([false, true].map(|keeps| bend_range_after(samples, keeps)), [12; 2]);
    }
}

#[test]
fn a_known_order_is_kept_whatever_it_is() {
    let data_first: Samples = &[&[(6, 12), (101, 0), (100, 0)]];
    assert_eq!([false, true].map(|keeps| bend_range_after(data_first, keeps)), [12, 2]);
    assert_eq!(bend_range_after(&[&[(101, 0), (100, 0)], &[(6, 12), (100, 1)]], true), 12);
    assert_eq!(bend_range_after(&[&[(101, 0), (100, 0), (121, 0), (6, 12)]], true), 2);
    assert_eq!(bend_range_after(&[&[(86, 36), (101, 0), (100, 0), (6, 24)]], true), 36);
}

#[test]
fn cc_121_deselects_the_parameter_and_keeps_its_value() {
    for keeps_order in [false, true] {
        let range = |samples| bend_range_after(samples, keeps_order);
        assert_eq!(range(&[&[(101, 0), (100, 0), (6, 12)], &[(121, 0)], &[(6, 64)]]), 12);
        assert_eq!(range(&[&[(101, 0), (100, 0)], &[(6, 12), (121, 0)], &[(6, 64)]]), 12);
        assert_eq!(range(&[&[(121, 0), (101, 0), (100, 0)], &[(6, 12)]]), 12);
    }
    let sorted_by_a_host: Samples = &[&[(100, 0), (101, 0), (121, 0)], &[(6, 12)]];
    assert_eq!(bend_range_after(sorted_by_a_host, false), 12);
}

#[test]
fn fine_and_coarse_tuning_add_up_and_outlast_cc_121() {
    let cases: [(Samples, f64); 5] = [
        (&[&[(101, 0), (100, 2), (6, 76)]], 12.0),
        (&[&[(101, 0), (100, 2), (6, 57), (96, 0), (96, 0), (97, 0)]], -6.0),
        (&[&[(101, 0), (100, 1), (6, 96)]], 0.5),
        (&[&[(101, 0), (100, 1), (38, 64), (6, 0)]], -1.0 + 64.0 / 8192.0),
        (&[&[(101, 0), (100, 1), (6, 48)], &[(100, 2), (6, 67)], &[(121, 0)]], 2.75),
    ];
    for (samples, semitones) in cases {
        for (quality, cents) in [(Quality::Clean, 0.1), (Quality::Console, 2.0)] {
            assert_pitch(
                after(samples, true, quality).on(60).pitch_hz(),
                moved_hz(semitones),
                cents,
            );
        }
    }
}

#[test]
fn tuning_reaches_a_held_note_of_its_own_channel_only() {
    let mut rig = Rig::sine(Quality::Clean);
    rig.on(60).wait(20).midi([0xB1, 101, 0]).midi([0xB1, 100, 2]).midi([0xB1, 6, 40]);
    assert_pitch(rig.pitch_hz(), moved_hz(0.0), 0.1);
    assert_pitch(rig.cc(101, 0).cc(100, 2).cc(6, 71).pitch_hz(), moved_hz(7.0), 0.1);
}

#[test]
fn cc_85_and_86_can_be_turned_off() {
    for (select_by_controller, program, range) in [(true, 1, 7), (false, 0, 2)] {
        let mut bank = sine_bank();
        (0..2).for_each(|_| _ = bank.add_macro(Command::held_note(0)));
        let mut rig =
            Rig::new(sound_of(bank), &Settings { select_by_controller, ..dry(Quality::Clean) });
        assert_pitch(
            rig.cc(85, 1).cc(86, 7).bend(0).on(60).pitch_hz(),
            moved_hz(-f64::from(range)),
            0.1,
        );
        assert_eq!(rig.rack.status().parts[0].program, Some(program));
    }
}

#[test]
fn with_portamento_on_a_note_that_begins_where_another_ends_is_legato() {
    for (gap_ms, starts) in [(0, 1), (2, 2)] {
        let mut rig = Rig::sine(Quality::Console);
        rig.cc(65, 127).on(60).wait(50).off(60).wait(gap_ms).on(72);
        assert_eq!(rig.trace(50).last().unwrap().play + 1, starts);
        assert_pitch(rig.wait(100).pitch_hz(), moved_hz(12.0), 1.0);
    }
}

#[test]
fn cc_121_reaches_sounding_voices() {
    let mut rig = Rig::sine(Quality::Clean);
    assert!(peak(&rig.bend(77).cc(11, 30).on(60).settled()) < 0.03);
    assert_pitch(rig.cc(121, 0).pitch_hz(), moved_hz(0.0), 0.1);
    assert!(peak(&rig.left(10)) > 0.33);
}

#[test]
fn more_keys_than_are_tracked_leave_no_voice_stuck() {
    let mut rig = Rig::sine(Quality::Console);
    (0..1500).for_each(|count| _ = rig.on((count % 100) as u8).wait(1));
    assert_eq!(voices(&mut rig), 48);
    (0..1500).for_each(|count| _ = rig.off((count % 100) as u8));
    assert_eq!(voices(&mut rig), 0);
}
