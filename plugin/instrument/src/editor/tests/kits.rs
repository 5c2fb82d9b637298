//! Discs of sound effects: many banks, many silent effects, and kits that must keep their keys.

use bankshot_library::patch::Nameable;
use egui::Key;
use egui_kittest::kittest::Queryable;

use super::bench::{Bench, data};
use crate::editor::model::item::Origin;

fn with_banks(names: &[&str]) -> Bench {
    let mut bench = Bench::new();
    let folder = bench.folder.path().join("banks");
    std::fs::create_dir(&folder).unwrap();
    for name in names {
        let own = name.split(' ').next().unwrap();
        let (from, to) = (format!("mismatches/banks/{own}.agsc"), format!("{name}.agsc"));
        std::fs::copy(data(&from), folder.join(to)).unwrap();
    }
    bench.open(&folder);
    bench
}

fn kit(bench: &Bench, part: usize) -> Vec<u16> {
    bench.shared.patch().sound().of_part(part).kit_keys(part, 0)
}

#[test]
fn a_search_finds_named_effects_in_banks_that_were_never_clicked() {
    let mut bench = Bench::new();
    bench.open(&data("mismatches/echoes"));
    bench.enter("Search", "door close");
    assert!(bench.shows("door_close_00") && !bench.shows("door_open_00"));
    bench.click("door_close_00");
    bench.hear();
    bench.click("Put on part 1");
    bench.see("for part 1");
    assert_eq!(bench.shared.patch().of_part(0).name(Nameable::Effect(5)), Some("door_close_00"));
}

#[test]
fn banks_are_sorted_and_only_the_last_few_stay_in_memory() {
    let names = Vec::from_iter((1..=12).map(|number| format!("low {number}")));
    let mut bench = with_banks(&Vec::from_iter(names.iter().map(String::as_str)));
    assert!(Vec::from_iter(names.iter().map(|name| bench.place(name).top())).is_sorted());
    let in_memory = |bench: &Bench| {
        (0..12).filter(|&it| bench.ui.state().1.library.ready(Origin::Bank(it)).is_some()).count()
    };
    bench.click("low 1");
    bench.click("low 1");
    for _ in 1..12 {
        bench.keys(&[Key::ArrowDown]);
        bench.see("18 samples");
    }
    assert!(bench.ui.query_all_by_label("low 12").count() > 1 && in_memory(&bench) == 4);
}

#[test]
fn silent_effects_are_marked_and_left_out_of_a_new_kit_and_a_first_sound() {
    let mut bench = with_banks(&["silent-effects", "high"]);
    bench.click("silent-effects");
    bench.hear();
    bench.wait("marks", |bench| bench.ui.query_all_by_label("silent").count() == 4);
    bench.click("Load bank");
    bench.see("in place of the built-in bank");
    assert_eq!(kit(&bench, 0), [61, 65]);
}

#[test]
fn a_kit_keeps_its_keys_when_another_joins_it() {
    let mut bench = with_banks(&["high", "low"]);
    bench.click("Load high");
    bench.see("in place of the built-in bank");
    let first = kit(&bench, 0);
    assert_eq!(first, Vec::from_iter(2681..=2702));
    // As a project of the first release stores it.
    assert!(bench.shared.patch().kits.iter().all(Vec::is_empty));
    bench.select_part(2);
    bench.enter("Search", "group 1");
    bench.click("Effect group 1");
    bench.click("Put as a kit on part 2");
    bench.see("Added low for part 2");
    assert_eq!((kit(&bench, 0), kit(&bench, 1)), (first.clone(), Vec::from_iter(42..=59)));
    bench.click("Undo");
    bench.enter("Search", "low");
    bench.click("low");
    bench.click("Add to project");
    bench.see("Added low to the project");
    assert_eq!(kit(&bench, 0), first);
    bench.press("Banks in project", &[Key::Enter]);
    bench.click("Remove low");
    bench.see("Removed low");
    assert_eq!((kit(&bench, 0), kit(&bench, 1)), (first.clone(), first));
}

#[test]
fn a_bank_that_shares_a_sample_joins_the_project() {
    let mut bench = with_banks(&["shared-a", "shared-b"]);
    bench.click("Load shared-a");
    bench.see("in place of the built-in bank");
    bench.click("shared-b");
    bench.click("Add to project");
    bench.see("Added shared-b");
    assert_eq!(bench.banks(), ["shared-a", "shared-b"]);
}

#[test]
fn a_kit_can_play_one_shots() {
    let mut bench = with_banks(&["low"]);
    bench.select_part(3);
    bench.click("One-shot");
    let one_shots = bench.shared.patch().one_shots;
    assert_eq!(Vec::from_iter((0..16).filter(|&part| one_shots[part])), [2]);
    bench.click("Undo");
    assert_eq!(bench.shared.patch().one_shots, [false; 16]);
}
