//! Audio, whatever the host does with rates, blocks and outputs.

use bankshot_engine::{AuxEffect, MULTI_OUTPUTS, Outputs, Quality, Settings};
use bankshot_formats::bank::writer::real_size_bank;
use bankshot_host::{Instance, LONGEST_BLOCK};
use bankshot_library::patch::Patch;
use bankshot_tests::data;
use bankshot_tests::measure::{Spectrum, largest_step, peak};

use crate::music::{self, automation, band, full_patch, midi, tones, tune};
use crate::rig::{self, RATE_HZ, Rig, SECOND, assert_same, assert_sounds, rendered};

#[test]
fn the_library_offers_the_stereo_plugin_first() {
    let plugins = [["bankshot.stereo", "Bankshot"], ["bankshot.multi", "Bankshot Multi"]];
    assert_eq!(Instance::list(&rig::library()).unwrap(), plugins);
}

#[test]
fn a_fresh_instance_plays_the_built_in_bank() {
    let sound = (&Patch::default(), &Settings::default());
    let audio = Rig::new(Outputs::Stereo, RATE_HZ).bounce(&tune(RATE_HZ), SECOND);
    assert_same(&audio, &rendered(sound, &tune(RATE_HZ), SECOND, RATE_HZ));
}

#[test]
fn every_rate_and_quality_equals_render_within_8_ms() {
    let (patch, mut rig) = (full_patch(), Rig::new(Outputs::Stereo, RATE_HZ));
    for rate_hz in [22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000] {
        rig = rig.reactivated(rate_hz);
        let (latency, length) = (rig.instance.latency().unwrap(), rate_hz as usize);
        assert!((1..=length * 8 / 1000).contains(&latency), "{latency} at {rate_hz} Hz");
        for quality in [Quality::Console, Quality::Clean] {
            let settings = Settings { quality, ..band() };
            rig.instance.load_state(&rig::stream(&patch, &settings)).unwrap();
            rig.processor.reset();
            let expected = rendered((&patch, &settings), &tune(rate_hz), length, rate_hz);
            assert_same(&rig.bounce(&tune(rate_hz), length), &expected);
            assert_eq!(rig.instance.latency().unwrap(), latency);
        }
    }
}

#[test]
fn a_bank_of_real_size_equals_render() {
    let (patch, settings) = (data::patch_of([real_size_bank().to_agsc()]), band());
    let audio = Rig::playing(&patch, &settings).bounce(&tune(RATE_HZ), SECOND);
    assert_same(&audio, &rendered((&patch, &settings), &tune(RATE_HZ), SECOND, RATE_HZ));
}

#[test]
fn block_sizes_change_nothing_even_under_automation() {
    let mut events = tune(RATE_HZ);
    events.extend([
        automation(7001, "level_1", 0.6),
        automation(9000, "pan_3", 0.9),
        automation(21_600, "program_1", 2.0),
        automation(30_011, "quality", 1.0),
    ]);
    events.sort_by_key(|timed| timed.sample);
    let bounce = |events: &[_], blocks: &[usize]| {
        Rig::playing(&full_patch(), &band()).bounce_all(events, SECOND, blocks).swap_remove(0)
    };
    let expected = bounce(&events, &[512]);
    assert!(expected != bounce(&tune(RATE_HZ), &[512]), "the automation did nothing");
    for blocks in [&[1][..], &[64], &[441], &[LONGEST_BLOCK], &[0, 17, 1, 1024, 239, 240, 999]] {
        assert_same(&bounce(&events, blocks), &expected);
    }
}

#[test]
fn a_reset_or_reactivation_leaves_nothing_but_programs_and_controllers() {
    let settled = [midi(0, [0xC0, 1, 0]), midi(0, [0xB0, 10, 20])];
    let notes = [0, 1, 2].map(|channel| midi(100, [0x90 | channel, 60, 100]));
    let short_notes = [notes, [0, 1, 2].map(|it| midi(4800, [0x80 | it, 60, 0]))].concat();
    let expected =
        Rig::playing(&full_patch(), &band()).bounce(&[&settled, &short_notes[..]].concat(), SECOND);
    let mut rig = Rig::playing(&full_patch(), &band());
    assert!(rig.bounce(&short_notes, SECOND) != expected, "the settings did nothing");
    let held = [midi(0, [0xB0, 64, 127]), midi(0, [0xE0, 0, 100])];
    let leave_a_mess =
        |rig: &mut Rig| assert_sounds(&rig.play(&[&settled, &held, &notes[..]].concat(), 23_456));
    leave_a_mess(&mut rig);
    rig.processor.reset();
    assert_same(&rig.bounce(&short_notes, SECOND), &expected);
    leave_a_mess(&mut rig);
    rig = rig.reactivated(96_000).reactivated(RATE_HZ);
    assert_same(&rig.bounce(&short_notes, SECOND), &expected);
}

#[test]
fn the_host_may_sleep_only_when_nothing_is_to_come() {
    let mut rig = Rig::playing(&tones(), &Settings::default());
    assert_eq!(peak(&rig.play(&[], 512)[0]), 0.0);
    assert!(rig.may_sleep());
    let late_note = [midi(0, [0xC0, music::AFTER_ONE_BEAT, 0]), midi(0, [0x90, 60, 127])];
    assert_eq!(peak(&rig.play(&late_note, SECOND / 4)[0]), 0.0);
    assert!(!rig.may_sleep(), "the note has yet to start");
    assert_sounds(&rig.play(&[midi(SECOND / 2, [0x80, 60, 0])], SECOND));
    assert!(rig.may_sleep());
}

#[test]
fn sleep_keeps_the_bend_and_a_reset_during_sleep_does_not() {
    let mut rig = Rig::playing(&tones(), &Settings::default());
    for (is_reset, octaves) in [(false, 2.0), (true, 1.0)] {
        let octave_up = [midi(0, [0xB0, 86, 12]), midi(0, [0xE0, 127, 127])];
        rig.play(&[&[midi(0, [0xB0, 120, 0])], &octave_up[..]].concat(), SECOND);
        assert!(rig.may_sleep());
        rig.processor.sleep();
        if is_reset {
            rig.processor.reset();
        }
        let [left, _] = rig.bounce(&[midi(0, [0x90, 60, 127])], SECOND / 4);
        let hz = Spectrum::of(&left, RATE_HZ).strongest_hz();
        assert!((hz - octaves * music::TONE_HZ).abs() < 2.0, "{hz} Hz");
    }
}

#[test]
fn a_change_of_bank_under_a_note_does_not_click() {
    let mut rig = Rig::playing(&tones(), &Settings::default());
    // The lengths put the change at different phases of the tone.
    let banks = [full_patch(), tones()];
    for length in [4800, 4824, 4871, 5003] {
        let [before, _] = rig.play(&[midi(0, [0x90, 60, 127])], length);
        for patch in &banks {
            rig.instance.load_state(&rig::stream(patch, &Settings::default())).unwrap();
        }
        let [after, _] = rig.play(&[], 4800);
        let steady = &before[2400..];
        assert!(peak(steady) > 0.05 && peak(&after[2400..]) == 0.0);
        assert!(largest_step(&[steady, &after].concat()) < 1.2 * largest_step(steady));
    }
}

#[test]
fn multi_has_a_named_output_for_each_part_and_return() {
    let parts = (1..=16).map(|part| format!("Part {part}"));
    let names: Vec<_> = parts.chain(["Aux A return".into(), "Aux B return".into()]).collect();
    assert_eq!(rig::instance(Outputs::Multi).output_names().unwrap(), names);
    let mut settings = Settings::default();
    settings.parts[9].source = bankshot_engine::Source::Wave;
    let mut rig = Rig::new(Outputs::Multi, RATE_HZ);
    rig.instance.load_state(&rig::stream(&tones(), &settings)).unwrap();
    for part in 0..16 {
        rig.processor.reset();
        let audio = rig.bounce_all(&[midi(0, [0x90 | part, 60, 127])], 2400, &[512]);
        let is_heard = |output: &usize| audio[*output].iter().flatten().any(|&it| it != 0.0);
        assert_eq!(Vec::from_iter((0..MULTI_OUTPUTS).filter(is_heard)), [usize::from(part)]);
    }
}

#[test]
fn the_outputs_of_multi_add_up_to_the_stereo_mix() {
    let mut settings = band();
    (settings.aux[1].effect, settings.parts[2].sends[1]) = (AuxEffect::Chorus, Some(100));
    let mut rig = Rig::new(Outputs::Multi, RATE_HZ);
    rig.instance.load_state(&rig::stream(&full_patch(), &settings)).unwrap();
    let audio = rig.bounce_all(&tune(RATE_HZ), SECOND, &[300]);
    [0, 1, 2, 16, 17].iter().for_each(|&output| assert_sounds(&audio[output]));
    let mix = rendered((&full_patch(), &settings), &tune(RATE_HZ), SECOND, RATE_HZ);
    for (side, mix) in mix.iter().enumerate() {
        for (sample, mixed) in mix.iter().enumerate() {
            let sum: f32 = audio.iter().map(|output| output[side][sample]).sum();
            assert!((sum - mixed).abs() < 1e-5, "{sum} and {mixed} at {sample}");
        }
    }
}
