use bankshot_engine::Source;
use bankshot_formats::bank::{Command, LayerEntry, ObjectId, Opcode, Pool};
use bankshot_library::patch::{Nameable, Patch};
use egui::{Key, vec2};

use super::bench::{Bench, data};
use crate::editor::model::script::{self, Script};
use crate::editor::model::zones;

fn saved(bench: &Bench) -> Patch {
    Patch::from_saved(&bench.shared.patch().to_saved()).unwrap()
}

#[test]
fn an_instrument_shows_its_sample_envelope_layers_and_macro() {
    let mut bench = Bench::new();
    bench.select_part(3);
    bench.see("Waveform, loop from");
    bench.see("Envelope, A ");
    bench.select_part(10);
    bench.see("Waveform, no loop");
    assert!(!bench.shows("Macro "));
    bench.click("Layers and macros");
    bench.control("Layers");
    bench.see("C4 High Bongo");
    let tab = bench.texts().into_iter().find(|text| text.starts_with("Macro ")).unwrap();
    bench.click(&tab);
    bench.see("STARTSAMPLE: ");
}

#[test]
fn the_controllers_of_an_envelope_are_knobs_that_are_saved() {
    let mut bench = Bench::new();
    bench.open(&bench.write_real_size_bank());
    bench.see("Envelope, A 0 ms");
    bench.press("Attack (CC 20)", &[Key::PageUp]);
    bench.see("Envelope, A 100 ms");
    assert_eq!(Vec::from_iter(saved(&bench).knobs[0].clone()), [(20, 10)]);
    bench.gestures();
    let from = bench.place("Sustain (CC 23)").center();
    bench.drag(from, from + vec2(0.0, 200.0));
    assert_eq!((saved(&bench).knobs[0][&23], bench.gestures().len()), (0, 3));
    bench.press("Attack (CC 20)", &[Key::Delete]);
    assert_eq!(Vec::from_iter(saved(&bench).knobs[0].clone()), [(23, 0)]);
}

#[test]
fn a_new_name_shows_everywhere_and_is_saved() {
    let mut bench = Bench::new();
    bench.click("Sound");
    bench.click("Rename");
    bench.control("Name").type_text("Ice Keys");
    bench.keys(&[Key::Enter]);
    assert_eq!(bench.value("Part 1 program"), "Ice Keys #0");
    bench.click("Rename");
    bench.control("Name").type_text("Second thoughts");
    bench.keys(&[Key::Escape]);
    bench.control("Ice Keys");
    assert_eq!(saved(&bench).name(Nameable::Program { group: 0, program: 0 }), Some("Ice Keys"));
}

#[test]
fn a_wave_is_drawn_under_a_held_note_and_each_stroke_is_undone_whole() {
    let mut bench = Bench::new();
    bench.press("Part 1 source", &[Key::Enter, Key::End, Key::Enter]);
    let wave = |bench: &Bench| saved(bench).waves[0].samples;
    let original = wave(&bench);
    bench.click("Hold note");
    bench.hear();
    let canvas = bench.place("Wave steps").shrink(2.0);
    bench.drag(canvas.left_top(), canvas.right_top());
    assert_eq!(wave(&bench), [127; 32]);
    // The chip's output blocks a constant level.
    bench.wait("silence", |bench| !bench.is_sounding());
    bench.click("Square");
    bench.hear();
    assert_eq!((wave(&bench)[15], wave(&bench)[16]), (127, -127));
    bench.press("Wave steps", &[Key::ArrowRight, Key::PageDown]);
    assert_eq!(wave(&bench)[..3], [127, 111, 127]);
    for _ in 0..3 {
        assert_ne!(wave(&bench), original);
        bench.click("Undo the last change");
    }
    assert_eq!(wave(&bench), original);
    bench.click("Aux");
    bench.wait("end of the note", |bench| !bench.is_sounding());
}

#[test]
fn a_wave_of_a_song_joins_those_of_the_project() {
    let mut bench = Bench::new();
    bench.open(&data("scc/SCALE.SNG"));
    bench.click("Waves");
    bench.press("Waves list", &[Key::ArrowDown, Key::ArrowDown, Key::ArrowDown]);
    bench.hear();
    bench.click("Put on part 1");
    bench.see("Wave 48 on part 1");
    let part = bench.shared.params.settings().parts[0];
    assert_eq!((part.source, part.program), (Source::Wave, Some(48)));
    assert_eq!(saved(&bench).waves[..48], Patch::default().waves);
}

#[test]
fn layers_and_macros_that_contain_themselves_are_read_to_an_end() {
    let entry = |object| LayerEntry {
        object,
        lowest_key: 40,
        highest_key: 50,
        transpose: 0,
        volume: 127,
        priority_offset: 0,
        pan: 64,
    };
    let (layer, mut pool) = (ObjectId(0x8000), Pool::default());
    pool.macros.insert(0, vec![Command::new(Opcode::Goto)]);
    pool.layers.insert(layer.0, [ObjectId(0), layer, layer, layer, layer].map(entry).to_vec());
    let zones = zones::of(&pool, layer);
    assert_eq!(zones::key_ranges(&zones), [40..=50]);
    assert_eq!(Script::new(&pool, [0]).0.len(), 1);
    assert_eq!(Script::played(&pool, 0, 60).0.len(), script::MOST_PLAYED);
}
