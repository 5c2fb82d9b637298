//! What every control takes: the wheel, a typed value, a reset, MIDI learn and undo.

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};

use super::bench::{Bench, gesture};

fn turn_wheel(bench: &mut Bench, name: &str, notches: &[f32]) {
    let place = bench.place(name).center();
    bench.ui.hover_at(place);
    bench.settle();
    for &notch in notches {
        bench.ui.event(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: vec2(0.0, notch),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        });
        bench.ui.step();
    }
    bench.settle();
}

#[test]
fn the_wheel_turns_a_fader_in_one_gesture_and_steps_through_a_menu() {
    let mut bench = Bench::new();
    turn_wheel(&mut bench, "Part 2 level", &[-1.0, -1.0, -1.0, 1.0]);
    assert_eq!(bench.value("Part 2 level"), "-1.0 dB");
    let mut gestures = bench.gestures();
    gestures.dedup();
    assert_eq!(gestures, gesture("Part 2 level"));
    bench.click("Undo");
    assert_eq!(bench.value("Part 2 level"), "0.0 dB");
    turn_wheel(&mut bench, "Part 1 program", &[-1.0, -1.0, -1.0]);
    assert_eq!(bench.value("Part 1 program"), "Strings #2");
}

#[test]
fn values_are_typed_and_reset() {
    let mut bench = Bench::new();
    bench.select_part(1);
    for (name, typed, shown) in [
        ("Part 1 level", "-7,5", "-7.5 dB"),
        ("Part 1 low key", "c3", "C3"),
        ("Part 1 sample release", "1.5 s", "1500 ms"),
        ("Part 1 send A", "99", "99"),
        ("Part 1 level", "loud", "-7.5 dB"),
    ] {
        bench.type_value(name, typed);
        assert_eq!(bench.value(name), shown);
    }
    bench.right_click("Part 1 low key");
    bench.click("Reset");
    assert_eq!(bench.value("Part 1 low key"), "C-1");
    bench.double_click("Part 1 level");
    assert_eq!(bench.value("Part 1 level"), "0.0 dB");
    bench.press("Part 1 tune", &[Key::Enter]);
    bench.control("Type a value").type_text("-12");
    bench.keys(&[Key::Enter]);
    assert_eq!(bench.shared.params.controls().parts[0].tune_cents, -12);
    bench.click("Settings");
    bench.type_value("Song volume", "90");
    assert_eq!(bench.shared.patch().mix.volume, 90);
}

#[test]
fn sounds_and_faders_share_one_history() {
    let mut bench = Bench::new();
    bench.click("Part 1 program");
    bench.click("Strings #2");
    let from = bench.place("Part 1 level").center();
    bench.drag(from, from - vec2(30.0, 0.0));
    bench.click("Part 3 mute");
    let mut states = Vec::new();
    for key in [Key::Z, Key::Z, Key::Z, Key::Y, Key::Y] {
        bench.ui.key_press_modifiers(Modifiers::COMMAND, key);
        bench.settle();
        let [first, _, third, ..] = bench.shared.params.settings().parts;
        states.push((first.program, first.level_db.round(), third.mute));
    }
    let [chosen, lowered] = [0.0, -12.0].map(|level_db| (Some(2), level_db, false));
    assert_eq!(states, [lowered, chosen, (None, 0.0, false), chosen, lowered]);
}

#[test]
fn a_controller_is_learned_saved_and_forgotten() {
    let mut bench = Bench::new();
    bench.right_click("Part 2 pan");
    bench.click("MIDI learn");
    bench.render_with(&[[0xB0, 123, 0], [0xB3, 74, 10]]);
    bench.see("CC 74 now moves Part 2 pan");
    bench.render_with(&[[0xB3, 74, 127], [0xB0, 74, 0]]);
    assert_eq!(bench.shared.params.settings().parts[1].pan, 1.0);
    assert!(bench.shared.patch().to_saved().contains(r#""number":74,"parameter_id":"pan_2""#));
    bench.click("Settings");
    bench.see("CC 74 on channel 4");
    bench.right_click("Part 2 pan");
    bench.click("Forget CC 74");
    bench.render_with(&[[0xB3, 74, 0]]);
    assert!(
        bench.shared.params.settings().parts[1].pan == 1.0 && !bench.shows("CC 74 on channel 4")
    );
}
