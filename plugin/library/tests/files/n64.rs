//! N64 banks in catalogues and patches.

use std::sync::Arc;

use bankshot_formats::n64::{Effect, Mixer};
use bankshot_library::catalogue::{Catalogue, LoadedBank};
use bankshot_library::patch::{Fit, Patch, RestoreError};

use crate::data;

fn banks(name: &str) -> Vec<LoadedBank> {
    Catalogue::scan(&[data(name)]).banks.iter().map(|entry| entry.load().unwrap()).collect()
}

#[test]
fn a_bank_lists_its_programs_and_effects_as_groups() {
    let catalogue = Catalogue::scan(&[data("n64/roms/plain.z64")]);
    let [effects, music] = &catalogue.banks[..] else { panic!() };
    assert_eq!(effects.groups()[1].effects().len(), effects.n64_outline().unwrap().zones().count());
    let [group] = music.groups() else { panic!() };
    let song = group.song().unwrap();
    assert_eq!([song.pages.len(), song.drum_pages.len()], [22, 1]);
    assert_eq!(catalogue.bank_of(&catalogue.songs[0]).unwrap().name, music.name);
}

#[test]
fn a_guessed_song_can_be_given_the_other_bank() {
    let catalogue = Catalogue::scan(&[data("n64/roms/packed.z64")]);
    let song = &catalogue.songs[0];
    assert_eq!(song.mark(), Some("guessed"));
    assert_eq!(catalogue.bank_of(&song.with_sound(1)).unwrap().name, "packed bank 1");
}

#[test]
fn a_bank_plays_alone_in_its_set() {
    let [first, second] = &banks("n64/roms/packed.z64")[..] else { panic!() };
    let musyx = &banks("musyx/banks/sfxonly.prime1.agsc")[0];
    let patch = Patch::with_banks([first]).unwrap();
    let fits = [first, second, musyx].map(|loaded| Fit::of(&loaded.bank, patch.banks()));
    assert_eq!(fits, [Fit::Held, Fit::Instead, Fit::Instead]);
    assert_eq!(Fit::of(&first.bank, Patch::default().banks()), Fit::Instead);
    assert!(patch.with_added_bank(musyx).unwrap_err().to_string().contains("together with"));
    assert!(patch.without_bank(0).unwrap().n64_bank().is_none());
}

#[test]
fn each_set_keeps_its_own_playback_and_a_shared_bank_is_saved_once() {
    let mut n64 = Patch::with_banks(&banks("n64/main.ctl")).unwrap();
    let size = n64.to_saved().len();
    let mut playback = n64.n64_playback().unwrap();
    let plain = playback;
    playback.mixer = Mixer::Rare;
    playback.effect = Effect::Echo;
    playback.rate_hz = 32_000;
    let set = n64.add_set(n64.banks_alone());
    n64.set_mut(set).set_n64_playback(playback);
    n64.give_part(3, set);
    let saved = n64.to_saved();
    assert!(saved.len() < size + 1000);
    let restored = Patch::from_saved(&saved).unwrap();
    let playbacks = [0, 3].map(|part| restored.of_part(part).n64_playback());
    assert_eq!(playbacks, [Some(plain), Some(playback)]);
    let again = restored.restore_beside(&saved).unwrap();
    assert!(Arc::ptr_eq(again.n64_bank().unwrap(), restored.n64_bank().unwrap()));
    let damaged = Patch::from_saved(&saved.replace("\"rate_hz\":32000", "\"rate_hz\":0"));
    assert!(matches!(damaged, Err(RestoreError::Damaged(_))));
}
