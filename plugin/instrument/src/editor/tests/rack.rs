use bankshot_engine::{AuxEffect, MidiEvent, Quality, Source};
use egui::{Key, vec2};
use egui_kittest::kittest::NodeT;

use super::bench::{Bench, gesture};

#[test]
fn a_drag_is_one_gesture_and_a_key_press_another() {
    let mut bench = Bench::new();
    let from = bench.place("Part 2 level").center();
    bench.drag(from, from - vec2(30.0, 0.0));
    let mut gestures = bench.gestures();
    assert!(gestures.len() > 3);
    gestures.dedup();
    assert_eq!(gestures, gesture("Part 2 level"));
    assert_eq!(bench.value("Part 2 level"), "-12.0 dB");

    bench.press("Part 2 level", &[Key::ArrowUp]);
    assert_eq!(bench.gestures(), gesture("Part 2 level"));
    assert_eq!(bench.value("Part 2 level"), "-11.5 dB");
    bench.keys(&[Key::Delete]);
    assert_eq!(bench.shared.params.settings().parts[1].level_db, 0.0);
}

#[test]
fn pan_bend_mute_and_solo_reach_their_part() {
    let mut bench = Bench::new();
    bench.press("Part 4 pan", &[Key::Home]);
    bench.press("Part 4 bend range", &[Key::PageUp]);
    bench.click("Part 4 mute");
    bench.press("Part 5 solo", &[Key::Enter]);
    let [.., fourth, fifth] = bench.shared.params.settings().parts[..5] else { unreachable!() };
    assert_eq!((fourth.pan, fourth.bend_range_semitones, fourth.mute), (-1.0, 12, true));
    assert!(fifth.solo && !fifth.mute);
    bench.note_on(0, 60);
    assert!(!bench.is_sounding());
    bench.note_on(4, 60);
    bench.hear();
}

#[test]
fn the_rack_shows_a_program_change_and_its_menu_wins_again() {
    let mut bench = Bench::new();
    bench.click("Part 1 program");
    bench.click("Strings #2");
    assert_eq!(bench.gestures(), [gesture("Keyboard plays"), gesture("Part 1 program")].concat());
    bench.shared.send(MidiEvent::Program { channel: 0, program: 15 });
    bench.see_live("Knob Synth #15");
    assert_eq!(bench.value("Part 1 program"), "Knob Synth #15");

    bench.click("Part 1 program");
    bench.render();
    bench.click("Strings #2");
    bench.wait("strings", |it| {
        !it.render().is_empty() && it.shared.status().parts[0].program == Some(2)
    });
}

#[test]
fn menus_work_from_the_keyboard() {
    let mut bench = Bench::new();
    bench.press("Part 2 source", &[Key::Enter, Key::End, Key::Enter]);
    bench.press("Part 2 program", &[Key::ArrowDown]);
    let part = bench.shared.params.settings().parts[1];
    assert_eq!((part.source, part.program), (Source::Wave, Some(1)));
    assert_eq!(bench.value("Part 2 program"), "Square #1");
}

#[test]
fn choosing_a_setup_hands_programs_and_sends_back_to_it() {
    let mut bench = Bench::new();
    bench.open(&bench.write_real_size_bank());
    bench.press("Part 1 program", &[Key::ArrowDown, Key::ArrowDown]);
    assert_eq!(bench.value("Part 1 send A"), "Setup 30");
    bench.press("Part 1 send A", &[Key::ArrowUp]);
    let part = bench.shared.params.settings().parts[0];
    assert_eq!((part.program, part.sends[0]), (Some(1), Some(31)));
    bench.click("MIDI setup");
    bench.click("Setup 5");
    let (part, sound) = (bench.shared.params.settings().parts[0], bench.shared.patch().sound());
    let setup = sound.setup().unwrap();
    assert_eq!((part.program, part.sends[0], setup.id), (None, None, 5));
    assert_eq!(bench.value("Part 1 program"), format!("Program {}", setup.channels[0].program));
}

#[test]
fn the_keyboard_plays_the_selected_part_and_panic_silences_it() {
    let mut bench = Bench::new();
    bench.select_part(6);
    let key = bench.place("Keyboard").center_bottom() - vec2(0.0, 4.0);
    bench.button(key, true);
    bench.hear();
    assert_eq!(bench.shared.status().parts[5].held_keys, 1 << 60);
    for meter in ["Part 6 activity", "Left output"] {
        let level = |bench: &mut Bench| bench.control(meter).accesskit_node().numeric_value();
        bench.wait(meter, |bench| bench.is_sounding() && level(bench) > Some(0.2));
    }
    bench.see_live(&format!("{} / 48", bench.shared.status().voices));
    bench.button(key, false);
    bench.ui.key_down(Key::D);
    bench.settle();
    bench.render();
    assert_eq!(bench.shared.status().parts[5].held_keys, 1 << 64);
    bench.ui.key_up(Key::D);

    bench.note_on(5, 48);
    bench.click("Panic");
    bench.render();
    assert!(!bench.is_sounding());
}

#[test]
fn quality_effects_and_engine_settings_are_parameters() {
    let mut bench = Bench::new();
    bench.click("Quality: Clean");
    assert_eq!(bench.gestures(), gesture("Quality"));
    bench.click("Aux");
    for effect in ["Hi reverb", "Chorus", "Delay"] {
        bench.click(&format!("Aux B effect: {effect}"));
    }
    bench.press("Aux B delay feedback", &[Key::ArrowUp]);
    bench.press("Aux A pre-delay", &[Key::Home, Key::ArrowUp, Key::ArrowUp]);
    bench.click("Settings");
    bench.press("Voices", &[Key::End]);
    bench.click("SCC chip limits");
    let settings = bench.shared.params.settings();
    assert_eq!(
        (settings.quality, settings.voices, settings.chip_limits),
        (Quality::Clean, 256, true)
    );
    assert_eq!(
        (settings.aux[1].effect, settings.aux[1].delay.feedback_percent),
        (AuxEffect::Delay, 36)
    );
    assert_eq!(settings.aux[0].reverb.pre_delay_ms, 2.0);
}
