//! Opening, idling, closing and being removed.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Barrier};
use std::time::Duration;

use bankshot_library::preset::PATCH_FIELD;
use egui::{Key, Rect, pos2, vec2};
use egui_kittest::kittest::NodeT;
use nice_plug::prelude::Params;

use super::bench::{Bench, DISC, data, gesture};
use crate::editor::views::SMALLEST_SIZE;
use crate::editor::work::dialog::Answer;
use crate::editor::work::worker::Worker;

/// How often the editor asks for a repaint during half a second of processing.
fn wakes(bench: &mut Bench) -> usize {
    bench.wakes.store(0, Ordering::Relaxed);
    for _ in 0..50 {
        bench.render();
        std::thread::sleep(Duration::from_millis(10));
    }
    bench.wakes.load(Ordering::Relaxed)
}

#[test]
fn only_an_open_editor_with_something_to_show_repaints() {
    let mut bench = Bench::new();
    for page in ["Start", "Sound", "Song", "Aux", "Settings"] {
        bench.click(page);
        assert!(
            !bench.ui.ctx.has_requested_repaint(),
            "{page}: {:?}",
            bench.ui.ctx.repaint_causes()
        );
    }
    bench.wait("rest", |bench| wakes(bench) == 0);
    bench.note_on(2, 60);
    assert!(wakes(&mut bench) > 0);
    bench.close();
    bench.note_on(2, 64);
    assert_eq!(wakes(&mut bench), 0);
}

#[test]
fn closing_ends_gestures_notes_and_previews_however_often() {
    let mut bench = Bench::new();
    for round in 0..6 {
        bench.click("Flute");
        bench.hear();
        let place = bench.place(["Keyboard", "Part 1 level"][round % 2]).center();
        bench.button(place, true);
        bench.ui.hover_at(place + vec2(10.0, 0.0));
        bench.settle();
        bench.close();
        assert_eq!(bench.shared.preview_position(), None);
        let gestures = bench.gestures();
        assert_eq!(
            gestures.last().map(String::as_str),
            [None, Some("end Part 1 level")][round % 2]
        );
        assert!((0..100).any(|_| !bench.is_sounding()));
        bench.button(place, false);
        bench.reopen();
    }
}

#[test]
fn loads_that_finish_after_closing_take_effect() {
    let mut bench = Bench::new();
    let (built_in, path) = (bench.banks(), bench.write_real_size_bank());
    bench.ui.state_mut().1.open_path(path);
    bench.close();
    let mut waits = (0..3000).map(|_| std::thread::sleep(Duration::from_millis(10)));
    assert!(waits.any(|()| bench.banks() != built_in));
    let large = bench.banks();
    bench.reopen();
    bench.open(&data(DISC));
    bench.control("Load Main_AGSC").click();
    bench.ui.step();
    bench.close();
    assert!(bench.banks() != large && bench.banks() != built_in);
}

#[test]
fn a_scan_shows_its_progress_and_can_be_cancelled() {
    let mut bench = Bench::new();
    let gate = Arc::new(Barrier::new(2));
    let theirs = Arc::clone(&gate);
    let _holding_up = bench.ui.state_mut().1.file_worker.run(move |_| Ok(theirs.wait()));
    bench.enter("Path to open", data(DISC).to_str().unwrap());
    let showed_progress = bench.shows("Reading prime1.iso") && bench.shows("Progress");
    bench.click("Cancel");
    gate.wait();
    bench.open(&bench.folder.path().join("missing"));
    assert!(showed_progress && !bench.shows("Main_AGSC"));
}

#[test]
fn a_worker_cancels_its_job_when_dropped_and_survives_a_fault() {
    let mut worker = Worker::new(Arc::new(|| ()));
    let faulty = worker.run::<()>(|_| panic!("a fault"));
    assert!(faulty.wait(Duration::from_secs(30)).unwrap().is_err());
    let started = Arc::new(Barrier::new(2));
    let theirs = Arc::clone(&started);
    let endless = worker.run(move |is_cancelled| {
        theirs.wait();
        while !is_cancelled.load(Ordering::Relaxed) {
            std::thread::yield_now();
        }
        Ok(())
    });
    started.wait();
    drop((endless, worker));
    assert_eq!(Arc::strong_count(&started), 1);
}

#[test]
fn an_open_dialog_holds_up_neither_the_window_nor_removal() {
    let gate = Arc::new(Barrier::new(2));
    let theirs = Arc::clone(&gate);
    let mut bench = Bench::with_dialog(Arc::new(move |_, _| {
        theirs.wait();
        Answer::Path(data(DISC))
    }));
    bench.click("Open file…");
    bench.click("Part 1 mute");
    assert!(bench.shared.params.settings().parts[0].mute);
    bench.close();
    let shared = Arc::downgrade(&bench.shared);
    drop(bench);
    assert!(shared.upgrade().is_none());
    gate.wait();
}

#[test]
fn damaged_and_newer_states_are_reported_in_the_window() {
    let mut bench = Bench::new();
    for (state, words) in
        [("{", "The saved sound is damaged"), (r#"{"format":99}"#, "newer Bankshot")]
    {
        let fields = BTreeMap::from([(PATCH_FIELD.to_owned(), state.to_owned())]);
        bench.shared.state.deserialize_fields(&fields);
        bench.see(words);
        bench.click("Dismiss");
        assert!(!bench.shows(words));
    }
}

#[test]
fn every_page_fits_the_smallest_window() {
    let mut bench = Bench::new();
    bench.open(&bench.write_real_size_bank());
    bench.open(&data("scc/SCALE.SNG"));
    let window = Rect::from_min_size([8.0, 8.0].into(), SMALLEST_SIZE);
    for page in ["Start", "Sound", "Song", "Aux", "Settings"] {
        bench.click(page);
        let controls =
            bench.ui.root().children_recursive().filter(|it| it.accesskit_node().label().is_some());
        for control in controls.filter(|it| it.accesskit_node().role() != egui::Role::ListItem) {
            let (rect, name) = (control.rect(), control.accesskit_node().label());
            assert!(
                window.contains_rect(rect) && rect.size().min_elem() >= 4.0,
                "{page}: {name:?} {rect}"
            );
        }
    }
}

#[test]
fn the_window_can_be_zoomed() {
    let mut bench = Bench::new();
    bench.click("Zoom");
    bench.click("150%");
    assert_eq!(bench.ui.ctx.pixels_per_point(), 1.5);
}

#[test]
fn random_clicks_drags_and_keys_leave_every_gesture_whole() {
    use Key::{ArrowDown, ArrowLeft, ArrowUp, Delete, End, Enter, Escape, Tab};
    let mut seed = 1u32;
    let mut below = move |limit: f32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as f32 / (1 << 24) as f32 * limit
    };
    let mut bench = Bench::new();
    for folder in ["archives", "scc"] {
        bench.open(&data(folder));
        for _ in 0..300 {
            let [from, to] = [(); 2].map(|()| pos2(below(SMALLEST_SIZE.x), below(SMALLEST_SIZE.y)));
            let keys = [ArrowDown, ArrowLeft, ArrowUp, Delete, End, Enter, Escape, Tab];
            bench.button(from, true);
            bench.button(if below(1.0) < 0.2 { to } else { from }, false);
            bench.ui.ctx.set_zoom_factor(1.0);
            bench.ui.key_press(keys[below(keys.len() as f32) as usize]);
            assert!(bench.render().iter().all(|sample| sample.is_finite()));
        }
    }
    bench.close();
    let mut gestures = bench.gestures();
    gestures.dedup();
    assert!(gestures.len() > 100);
    for steps in gestures.chunks(3) {
        assert_eq!(steps, gesture(steps[0].trim_start_matches("begin ")));
    }
}

#[test]
fn a_fault_while_drawing_is_reported_and_spares_the_sound() {
    let mut bench = Bench::new();
    bench.load_main_bank();
    let (views, model) = bench.ui.state_mut();
    views.contained(model, |_, _| panic!("a fault"));
    bench.see("a fault in Bankshot");
    bench.note_on(0, 60);
    bench.hear();
    bench.click("Part 1 mute");
    assert!(bench.shared.params.settings().parts[0].mute);
}
