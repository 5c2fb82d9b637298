use bankshot_engine::Source;
use egui::Key;

use super::bench::{Bench, DISC, data};
use crate::editor::work::dialog::Answer;

#[test]
fn a_disc_sounds_after_three_clicks_and_the_project_is_untouched() {
    let mut bench = Bench::new();
    bench.see("Play a game's instruments");
    *bench.answer.lock().unwrap() = Answer::Path(data(DISC));
    bench.click("Open a disc image or file…");
    bench.see("2 banks and 3 songs found");
    assert!(!bench.is_sounding());
    bench.click("Main_AGSC");
    bench.hear();
    assert_eq!((bench.shared.revision(), bench.gestures()), (0, vec![]));
}

#[test]
fn loading_a_bank_replaces_the_built_in_one_until_it_is_undone() {
    let mut bench = Bench::new();
    let built_in = bench.banks();
    bench.load_main_bank();
    bench.wait("mark", |bench| !bench.shows("Load Main_AGSC"));
    let loaded = bench.banks();
    assert!(loaded.len() == 1 && loaded != built_in);
    assert!(bench.gestures().contains(&"set Project changed".to_owned()));
    bench.note_on(0, 60);
    bench.hear();
    bench.click("Undo");
    assert_eq!(bench.banks(), built_in);
    bench.click("Redo");
    assert_eq!(bench.banks(), loaded);
}

#[test]
fn an_effect_of_another_bank_brings_its_bank_for_that_part_alone() {
    let mut bench = Bench::new();
    bench.load_main_bank();
    let (main, program) = (bench.banks(), bench.value("Part 1 program"));
    bench.click("SfxOnly_AGSC");
    bench.see("1 sample, 1 macro");
    bench.click("Effect 431");
    bench.see("Other parts keep their sounds");
    assert_eq!(bench.banks(), main);
    let (from, to) = (bench.place("Effect 431"), bench.place("Part 3 program"));
    bench.drag(from.center(), to.center());
    bench.see("Added SfxOnly_AGSC for part 3");
    let part = bench.shared.params.settings().parts[2];
    assert_eq!(
        (part.source, part.effect, bench.banks()),
        (Source::Effect, Some(431), main.clone())
    );
    assert_eq!(bench.value("Part 1 program"), program);
    bench.note_on(2, 60);
    bench.hear();

    bench.enter("Search", "harp");
    bench.click("Harp");
    bench.click("Put on part 3");
    bench.see("Added the built-in bank for part 3");
    let patch = bench.shared.patch();
    assert_eq!(Vec::from_iter(patch.sets().flat_map(|it| it.bank_names())).len(), 2);
    bench.wait("the harp", |bench| bench.value("Part 3 program") == "Harp #4");
    assert_eq!(bench.banks(), main);
}

#[test]
fn a_bank_whose_ids_clash_replaces_the_others_only_as_a_whole() {
    let mut bench = Bench::new();
    bench.load_main_bank();
    let main = bench.banks();
    bench.open(&bench.write_real_size_bank());
    bench.see("600 samples");
    bench.see(&format!("Loading it replaces {}", main[0]));
    let others = |bench: &mut Bench| {
        Vec::from_iter((2..=16).map(|it| bench.value(&format!("Part {it} program"))))
    };
    let before = others(&mut bench);
    bench.click("Programs");
    bench.click("Program 2");
    assert_eq!(bench.banks(), main);
    bench.click("Put on part 1");
    bench.see("Program of large on part 1");
    assert_eq!(bench.value("Part 1 program"), "Program 2");
    assert_eq!((others(&mut bench), bench.banks()), (before, main));
}

#[test]
fn a_double_click_puts_any_sound_on_the_selected_part() {
    let mut bench = Bench::new();
    bench.select_part(2);
    for (sound, has_drums, program) in [("Drum Kit", true, 0), ("Harp", false, 4)] {
        bench.enter("Search", sound);
        bench.double_click(sound);
        assert_eq!(bench.shared.params.settings().parts[1].program, Some(program));
        assert_eq!(bench.shared.params.controls().parts[1].has_drums, has_drums);
    }
}

#[test]
fn a_bank_of_effects_opens_as_a_kit() {
    let mut bench = Bench::new();
    bench.open(&data("musyx/banks/sfxonly.prime1.agsc"));
    bench.see("C2, Effect 431");
    assert_eq!(bench.value("Part 1 source"), "Kit");
    bench.note_on(0, 36);
    bench.hear();
}

#[test]
fn a_failed_load_says_why_and_changes_nothing() {
    let mut bench = Bench::new();
    bench.load_main_bank();
    let before = (bench.shared.revision(), bench.shared.params.settings());
    let whole = std::fs::read(data("musyx/banks/main.prime1.agsc")).unwrap();
    for (name, bytes) in [("empty.agsc", &[][..]), ("cut.agsc", &whole[..whole.len() / 2])] {
        let path = bench.folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        bench.open(&path);
        bench.see(&format!("Could not open {name}"));
        bench.see(&format!("{}: ", path.display()));
        bench.click("Dismiss");
        assert!(!bench.shows("Could not open"));
    }
    bench.open(&bench.folder.path().join("missing.iso"));
    bench.see("Could not open missing.iso");
    assert!(bench.shows("Main_AGSC"));
    assert_eq!((bench.shared.revision(), bench.shared.params.settings()), before);
}

#[test]
fn a_damaged_bank_in_a_folder_is_marked_and_cannot_be_loaded() {
    let mut bench = Bench::new();
    let (whole, folder) = (
        std::fs::read(data("musyx/banks/main.prime1.agsc")).unwrap(),
        bench.folder.path().to_owned(),
    );
    std::fs::write(folder.join("cut.agsc"), &whole[..whole.len() / 2]).unwrap();
    std::fs::write(folder.join("whole.agsc"), &whole).unwrap();
    *bench.answer.lock().unwrap() = Answer::Path(folder);
    bench.click("Folder…");
    bench.click("Load cut");
    bench.see("Nothing has changed");
    bench.click("cut");
    bench.see("Could not read it");
    assert_eq!((bench.shared.revision(), bench.gestures()), (0, vec![]));
}

#[test]
fn a_system_without_dialogs_is_told_to_type_a_path() {
    let mut bench = Bench::new();
    *bench.answer.lock().unwrap() = Answer::NoDialog;
    bench.click("Open file…");
    bench.see("Type or paste a path instead");
}

#[test]
fn recent_files_are_kept_outside_the_project_and_reopen() {
    let mut bench = Bench::new();
    let disc = data(DISC);
    bench.enter("Path to open", &format!(" \"{}\" ", disc.display()));
    bench.see("Main_AGSC");
    bench.open(&data("scc/SCALE.SNG"));
    let list = std::fs::read_to_string(bench.folder.path().join("config/recent.json")).unwrap();
    assert!(list.find("SCALE.SNG").unwrap() < list.find("prime1.iso").unwrap());
    assert!(!bench.shared.patch().to_saved().contains("prime1.iso"));
    bench.click("Recent files");
    bench.click(disc.to_str().unwrap());
    bench.see("Main_AGSC");
}

#[test]
fn a_search_narrows_the_list_and_the_keyboard_picks_from_it() {
    let mut bench = Bench::new();
    bench.enter("Search", "no such sound");
    bench.see("Nothing matches");
    bench.enter("Search", "LASER");
    assert!(bench.shows("Laser") && !bench.shows("Coin"));
    bench.press("Banks list", &[Key::End]);
    bench.hear();
    bench.keys(&[Key::Enter]);
    bench.see_live("Laser #1");
    assert_eq!(bench.shared.params.settings().parts[0].effect, Some(1));
}

#[test]
fn a_bank_of_real_size_lays_out_only_the_rows_in_view() {
    let mut bench = Bench::new();
    bench.open(&bench.write_real_size_bank());
    bench.enter("Search", "effect 2");
    let rows = |bench: &Bench| bench.texts().iter().filter(|it| it.starts_with("Effect ")).count();
    assert!((5..30).contains(&rows(&bench)), "{}", rows(&bench));
    assert!(!bench.shows("Effect 299"));
    bench.press("Banks list", &[Key::End]);
    bench.control("Effect 299");
}
