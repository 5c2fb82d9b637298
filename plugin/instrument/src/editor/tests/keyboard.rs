//! A player whose keyboard sends only channel 1.

use bankshot_tests::measure::{Spectrum, cents};
use egui::{Key, vec2};

use super::bench::{Bench, data};

fn pitch_hz(bench: &mut Bench) -> f64 {
    bench.render();
    let audio = [bench.render(), bench.render()].concat();
    assert!(audio.iter().any(|sample| sample.abs() > 0.01));
    Spectrum::of(&audio, 48_000).strongest_hz()
}

/// A sine wave, which has one clear pitch.
fn with_sine_on_part_1() -> Bench {
    let mut bench = Bench::new();
    bench.click("Waves");
    bench.double_click("Sine");
    bench
}

#[test]
fn the_keys_play_the_selected_part_until_a_song_comes() {
    let mut bench = Bench::new();
    assert_eq!(bench.parts_played_by(0, 38), [1]);
    bench.select_part(10);
    assert_eq!(bench.parts_played_by(0, 38), [10]);
    bench.close();
    bench.render_with(&[[0x90, 38, 100]]);
    bench.reopen();
    bench.render_with(&[[0x80, 38, 0]]);
    assert!(bench.shows("Drum Kit") && !bench.ui.state().1.can_undo());
    assert_eq!(bench.parts_played_by(4, 38), [5]);
    bench.see("MIDI comes on several channels");
    bench.select_part(3);
    assert_eq!(
        (bench.parts_played_by(0, 38), bench.shared.params.controls().keyboard_part),
        (vec![1], None)
    );
    bench.click("MIDI keys play the selected part");
    assert_eq!(bench.parts_played_by(0, 38), [3]);
}

#[test]
fn looking_at_a_part_of_a_saved_project_does_not_move_its_clip() {
    let mut bench = Bench::new();
    bench.shared.load_state(|| bench.shared.set_patch(Default::default()));
    bench.select_part(2);
    assert_eq!(bench.parts_played_by(0, 60), [1]);
}

#[test]
fn a_layer_and_a_split_are_made_on_the_part_s_page() {
    let mut bench = Bench::new();
    bench.select_part(3);
    bench.type_value("Part 3 channel", "1");
    bench.see("On MIDI channel 1, with part 1");
    assert_eq!(bench.parts_played_by(0, 60), [1, 3]);
    bench.type_value("Part 3 high key", "B3");
    bench.select_part(1);
    bench.type_value("Part 1 low key", "C4");
    assert_eq!([59, 60].map(|key| bench.parts_played_by(0, key)), [[3], [1]]);
}

#[test]
fn drums_are_dropped_on_part_1_and_a_program_on_part_10() {
    let mut bench = Bench::new();
    for (sound, part) in [("Drum Kit", 1), ("Harp", 10)] {
        bench.enter("Search", sound);
        let [from, to] =
            [sound, &format!("Part {part} program")].map(|it| bench.place(it).center());
        bench.drag(from, to);
        assert!(bench.value(&format!("Part {part} program")).starts_with(sound));
        assert_eq!(bench.shared.params.controls().parts[part - 1].has_drums, part == 1);
    }
    bench.select_part(1);
    let c2 = bench.place("Keyboard");
    bench.ui.hover_at(c2.left_bottom() + vec2(c2.width() * 14.5 / 57.0, -4.0));
    bench.see("C2: Kick");
    bench.click("Lock");
    bench.render_with(&[[0xC0, 5, 0]]);
    assert!(bench.shared.params.controls().parts[0].is_locked);
}

#[test]
fn midi_and_letter_keys_play_what_is_auditioned_and_then_the_part_again() {
    let mut bench = Bench::new();
    bench.click("Waves");
    bench.click("Sine");
    bench.hear();
    bench.wait("end of the note", |bench| !bench.is_sounding());
    (0..90).for_each(|_| _ = bench.render());
    bench.render_with(&[[0x90, 69, 100]]);
    assert!(cents(pitch_hz(&mut bench), 440.0).abs() < 2.0);
    assert_eq!(bench.shared.status().parts[0].held_keys, 0);
    bench.render_with(&[[0x80, 69, 0]]);
    bench.wait("end of the note", |bench| !bench.is_sounding());
    bench.ui.key_down(Key::K);
    bench.settle();
    assert!(cents(pitch_hz(&mut bench), 523.25).abs() < 2.0);
    bench.ui.key_up(Key::K);
    bench.select_part(1);
    assert_eq!((bench.parts_played_by(0, 60), bench.shared.revision()), (vec![1], 0));
}

#[test]
fn the_bend_wheel_bends_and_springs_back() {
    let mut bench = with_sine_on_part_1();
    bench.render_with(&[[0x90, 69, 100]]);
    let top = bench.place("Bend wheel").center_top() + vec2(0.0, 1.0);
    bench.button(top, true);
    assert!((cents(pitch_hz(&mut bench), 440.0) - 200.0).abs() < 2.0);
    bench.button(top, false);
    assert!(cents(pitch_hz(&mut bench), 440.0).abs() < 2.0);
}

#[test]
fn a_scale_and_a_map_are_opened_heard_and_removed() {
    let mut bench = with_sine_on_part_1();
    let hz_of_key = |bench: &mut Bench, key| {
        bench.render_with(&[[0xB0, 120, 0], [0x90, key, 100]]);
        pitch_hz(bench)
    };
    bench.open(&data("scala/just-major.scl"));
    bench.see("just-major.scl, 7 notes");
    assert!(cents(hz_of_key(&mut bench, 64), 261.626 * 1.5).abs() < 1.0);
    bench.open(&data("scala/white-keys.kbm"));
    assert!(cents(hz_of_key(&mut bench, 69), 432.0).abs() < 1.0);
    let broken = bench.folder.path().join("broken.scl");
    std::fs::write(&broken, "Broken\n2\n3/0\n2/1\n").unwrap();
    bench.open(&broken);
    bench.see("broken.scl: line 3");
    assert!(cents(hz_of_key(&mut bench, 69), 432.0).abs() < 1.0);
    bench.click("Remove the scale");
    bench.click("Remove the keyboard map");
    assert!(cents(hz_of_key(&mut bench, 69), 440.0).abs() < 1.0);
}

#[test]
fn the_built_in_sounds_stay_in_the_browser_and_cards_do_not_pile_up() {
    let mut bench = Bench::new();
    bench.load_main_bank();
    bench.enter("Search", "marimba");
    bench.click("Marimba");
    bench.hear();
    for name in ["one.iso", "two.iso", "three.iso"] {
        bench.open(&bench.folder.path().join(name));
    }
    assert!(bench.shows("Could not open three.iso") && !bench.shows("Could not open two.iso"));
    bench.ui.run_steps(210);
    assert!(!bench.shows("Could not open"));
}
