use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};

use bankshot_library::catalogue::Catalogue;
use bankshot_library::patch::Patch;
use bankshot_library::selection::Selector;
use tempfile::tempdir;

use crate::data;

fn scan(names: &[&str]) -> Catalogue {
    let paths: Vec<_> = names.iter().map(|name| data(name)).collect();
    Catalogue::scan(&paths).complete().unwrap()
}

#[test]
fn every_container_yields_the_loose_banks_and_songs() {
    for game in ["prime1", "prime2"] {
        for ending in ["", ".iso", ".rvz"] {
            let catalogue = scan(&[&format!("archives/{game}{ending}")]);
            assert_eq!(catalogue.banks.len(), 2);
            for bank in ["main", "sfxonly"] {
                let loose = fs::read(data(&format!("musyx/banks/{bank}.{game}.agsc"))).unwrap();
                assert!(catalogue.bank_named(bank).unwrap().load().unwrap().agsc == loose);
            }
            let names: Vec<_> = catalogue.songs.iter().map(|song| song.name.as_str()).collect();
            assert_eq!(names, ["Plain_CSNG", "Looped_CSNG", "00004003"]);
            for (song, loose) in catalogue.songs.iter().zip(["plain", "looped", "controllers"]) {
                assert_eq!(
                    song.load(),
                    scan(&[&format!("musyx/songs/{loose}.csng")]).songs[0].load()
                );
                assert_eq!(catalogue.bank_of(song).unwrap().name, "Main_AGSC");
            }
        }
    }
}

#[test]
fn a_song_takes_the_bank_of_its_own_disc_or_folder() {
    let catalogue = scan(&["archives/prime1.iso", "archives/prime2.rvz", "archives/prime2"]);
    assert_eq!(catalogue.songs.len(), 9);
    for song in &catalogue.songs {
        let bank = catalogue.bank_of(song).unwrap().location.path();
        assert!(
            [song.location.path(), &song.location.path().with_file_name("AudioGrp.pak")]
                .contains(&bank)
        );
    }
}

#[test]
fn a_pak_of_songs_finds_its_banks_next_door_without_listing_them() {
    let catalogue = scan(&["archives/prime2/MidiData.pak"]);
    assert!(catalogue.banks.is_empty());
    assert_eq!(catalogue.bank_of(&catalogue.songs[0]).unwrap().asset_id, Some(0x100B));
}

#[test]
fn without_ids_a_song_takes_the_bank_that_holds_its_group() {
    let effects = "musyx/banks/sfxonly.pool";
    let song = "musyx/songs/plain.csng";
    let catalogue = scan(&[effects, "musyx/banks/main.samp", song]);
    assert_eq!(catalogue.bank_of(&catalogue.songs[0]).unwrap().name, "main");
    let catalogue = scan(&[effects, song]);
    assert!(catalogue.bank_of(&catalogue.songs[0]).is_none());
}

#[test]
fn a_folder_lists_a_raw_set_once_and_passes_over_other_files() {
    let catalogue = scan(&["musyx/banks", "scc"]);
    assert_eq!((catalogue.banks.len(), catalogue.wave_sets().count()), (6, 3));
}

#[test]
fn a_damaged_raw_set_names_the_file_at_fault() {
    for damaged in ["main.pool", "main.proj"] {
        let folder = tempdir().unwrap();
        for name in ["main.pool", "main.proj", "main.sdir", "main.samp"] {
            let bytes = fs::read(data(&format!("musyx/banks/{name}"))).unwrap();
            fs::write(folder.path().join(name), if name == damaged { &bytes[..6] } else { &bytes })
                .unwrap();
        }
        let catalogue = Catalogue::scan(&[folder.path().join("main.samp")]);
        let message = catalogue.banks[0].load().unwrap_err().to_string();
        assert!(message.contains(damaged) && message.contains("offset"), "{message}");
    }
}

#[test]
fn progress_counts_files_until_the_scan_is_cancelled() {
    let cancel = AtomicBool::new(false);
    let mut steps = Vec::new();
    let report = |progress: bankshot_library::catalogue::Progress<'_>| {
        steps.push((progress.done, progress.total));
        cancel.store(progress.done == 1, Ordering::Relaxed);
    };
    assert!(Catalogue::scan_with(&[data("scc")], report, &cancel).is_none());
    assert_eq!(steps, [(0, 6), (1, 6)]);
}

#[test]
fn a_catalogue_can_be_listed_on_one_thread_and_used_on_another() {
    let catalogue = std::sync::Arc::new(scan(&["archives/prime1.rvz"]));
    let name = std::thread::spawn(move || catalogue.banks[0].load().unwrap().bank.name);
    assert!(!name.join().unwrap().is_empty());
}

#[cfg(unix)]
#[test]
fn link_loops_and_pipes_do_not_hold_up_a_folder() {
    let folder = tempdir().unwrap();
    fs::copy(data("scc/SHORT.SNG"), folder.path().join("tune")).unwrap();
    for (target, link) in [(".", "here"), ("./", "again"), ("self", "self"), ("tune", "twin")] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let pipe = folder.path().join("pipe.agsc");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    assert_eq!(Catalogue::scan(&[folder.path()]).complete().unwrap().songs.len(), 1);
    assert!(Catalogue::scan(&[pipe]).failures[0].to_string().contains("pipe or a device"));
}

#[test]
fn released_types_cross_threads_and_catch_unwind() {
    let catalogue = scan(&["archives/prime1.iso"]);
    let sound = (Selector::default(), Patch::default());
    let count = || {
        std::panic::catch_unwind(|| {
            catalogue.banks.len() + sound.0.files().len() + sound.1.warnings().len()
        })
    };
    assert_eq!(std::thread::scope(|scope| scope.spawn(count).join()).unwrap().unwrap(), 2);
}
