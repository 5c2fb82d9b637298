//! Names and favourites, which are the user's and not the project's.

use bankshot_formats::bank::Bank;
use bankshot_library::builtin;
use egui::Key;

use super::bench::{Bench, DISC, data};
use crate::editor::work::marks::{GroupKeys, UsersMarks, nameables, write_favourite, write_name};

fn rename(bench: &mut Bench, name: &str) {
    bench.click("Rename");
    bench.control("Name").type_text(name);
    bench.keys(&[Key::Enter]);
}

#[test]
fn a_name_and_a_star_go_with_the_bank_into_another_project() {
    let mut bench = Bench::new();
    bench.open(&data(DISC));
    bench.enter("Search", "effect 431");
    bench.click("Effect 431");
    rename(&mut bench, "Door");
    bench.enter("Search", "door");
    bench.click("Star Door");
    assert_eq!(bench.shared.revision(), 0);
    let mut other = bench.another();
    drop(bench);
    other.close();
    other.reopen();
    other.open(&data("musyx/banks/main.prime2.agsc"));
    other.click("Favourites only");
    other.click("Door");
    other.click("Put on part 1");
    other.wait("the name on the part", |it| it.value("Part 1 program").contains("Door"));
    assert!(other.shows("Unstar Door") && !other.shows("Drum programs"));
    other.click("Unstar Door");
    other.see("No favourites here");
}

#[test]
fn another_bank_with_the_same_ids_has_its_own_names_and_a_name_can_be_undone() {
    let mut bench = Bench::new();
    bench.click("Sound");
    rename(&mut bench, "Ice Keys");
    bench.open(&bench.write_real_size_bank());
    bench.see("in place of the built-in bank");
    assert!(!bench.value("Part 1 program").contains("Ice Keys"));
    bench.click("Undo");
    bench.click("Undo");
    assert_eq!(bench.value("Part 1 program"), "Electric Piano #0");
    let folder = bench.folder.path().join("config");
    bench.wait("the name's end", |_| UsersMarks::read(&folder).names.is_empty());
}

#[test]
fn concurrent_writes_lose_nothing_and_a_failed_one_loses_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let group = &Bank::from_agsc(builtin::BANK).unwrap().groups[0];
    let keys = Vec::from_iter(nameables(group).map(|thing| GroupKeys::new(group, None).of(thing)));
    std::thread::scope(|scope| {
        for key in &keys {
            scope.spawn(|| write_name(folder.path(), key, "Mine").unwrap());
            scope.spawn(|| write_name(folder.path(), key, "Yours").unwrap());
            scope.spawn(|| write_favourite(folder.path(), key, true).unwrap());
        }
    });
    let marks = UsersMarks::read(folder.path());
    assert!(keys.len() > 16 && marks.favourites.len() == keys.len());
    assert!(keys.iter().all(|key| ["Mine", "Yours"].contains(&&*marks.names[key])));

    let path = folder.path().join("names").read_dir().unwrap().next().unwrap().unwrap().path();
    std::fs::remove_file(&path).unwrap();
    std::fs::create_dir(&path).unwrap();
    let failures = keys.iter().filter(|key| write_name(folder.path(), key, "New").is_err());
    assert_eq!(failures.count(), 1);
    assert_eq!(UsersMarks::read(folder.path()).names.len(), keys.len() - 1);
}

#[test]
fn a_name_that_cannot_be_kept_says_so_and_stays_in_the_project() {
    let mut bench = Bench::new();
    std::fs::write(bench.folder.path().join("config"), "in the way").unwrap();
    bench.click("Sound");
    rename(&mut bench, "Ice Keys");
    bench.see("Could not keep that for other projects");
    assert!(bench.shared.patch().to_saved().contains("Ice Keys"));
}

/// Users' files are found by it.
#[test]
fn the_key_of_a_sound_is_frozen() {
    let group = &Bank::from_agsc(&std::fs::read(data("musyx/banks/sfxonly.prime1.agsc")).unwrap())
        .unwrap()
        .groups[0];
    let key = GroupKeys::new(group, None).of(nameables(group).next().unwrap());
    assert_eq!(format!("{key:?}"), r#"SoundKey("d2bd6af8 effect 431")"#);
}
