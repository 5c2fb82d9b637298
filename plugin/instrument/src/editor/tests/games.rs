//! Discs with a soundtrack.

use bankshot_engine::AuxEffect;
use bankshot_library::catalogue::Catalogue;
use bankshot_library::selection::Selector;
use egui::Key;

use super::bench::{Bench, DISC, data};

fn song(disc: &str, name: &str) -> Bench {
    let mut bench = Bench::new();
    bench.open(&data(disc));
    bench.click("Songs");
    bench.enter("Search", name);
    bench.click(name);
    bench.see("Piano roll");
    bench
}

#[test]
fn a_game_opens_on_its_songs_and_prime_says_that_it_has_none() {
    let mut bench = Bench::new();
    bench.open(&data("games/star-fox.iso"));
    bench.see("Star Fox Adventures: 2 banks and 100 songs");
    bench.click("River_694");
    bench.hear();
    bench.open(&data(DISC));
    bench.see("is streamed");
    bench.see("Load Main_AGSC");
}

#[test]
fn a_songs_setup_brings_all_that_its_preset_does_and_can_be_undone() {
    for (disc, name) in [
        ("games/star-fox.iso", "Market 432"),
        ("games/paper-mario", "SE2_CANYON1"),
        ("games/symphonia", "bgm_market"),
    ] {
        let mut bench = song(disc, name);
        let before = bench.shared.params.settings();
        bench.click("Use this song's setup");
        bench.see("in place of the built-in bank");
        let catalogue = Catalogue::scan(&[data(disc)]);
        let entry = catalogue.songs.iter().find(|song| song.name == name).unwrap();
        let preset = Selector::default().select_or_built_in(Some((entry, &catalogue))).unwrap();
        let (patch, settings) = (bench.shared.patch(), bench.shared.params.settings());
        assert!(patch.bank_names().eq(preset.patch.bank_names()), "{name}");
        assert_eq!((patch.group, patch.setup), (preset.patch.group, preset.patch.setup));
        assert_eq!((patch.mix, settings.voices), (preset.patch.mix, preset.settings.voices));
        assert_eq!(format!("{:.3?}", settings.aux), format!("{:.3?}", preset.settings.aux));
        assert!(settings.aux[0].effect != AuxEffect::Off && settings != before);
        bench.click("Undo");
        assert_eq!(format!("{:.3?}", bench.shared.params.settings()), format!("{before:.3?}"));
        assert_eq!(bench.shared.patch().mix, Default::default());
    }
}

#[test]
fn a_songs_volume_can_be_changed() {
    let mut bench = song("games/star-fox.iso", "River_694");
    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    bench.click("Settings");
    assert_eq!(bench.value("Song volume"), "69");
    bench.press("Song volume", &[Key::ArrowUp]);
    assert_eq!(bench.shared.patch().mix.volume, 70);
}

#[test]
fn guesses_are_stepped_through_while_the_song_plays_on() {
    let mut bench = song("games/unknown", "river");
    bench.see("Guess 1 of 4: setup 74");
    assert!(bench.shows("guessed") && bench.shows("is a guess"));
    bench.wait("a second of it", |bench| {
        !bench.render().is_empty() && bench.shared.preview_position() > Some(48_000)
    });
    bench.click("Next guess");
    bench.see("Guess 2 of 4");
    bench.wait("the other setup", |bench| !bench.shows("setup 74"));
    let reached = bench.shared.preview_position().unwrap();
    bench.wait("the new preview", |bench| !bench.ui.state().1.is_preview_pending());
    bench.render();
    assert!(bench.shared.preview_position().unwrap() >= reached);
    bench.hear();

    bench.click("Use this song's setup");
    bench.see("in place of the built-in bank");
    let setup = bench.shared.patch().setup.unwrap();
    assert!(setup != 74 && bench.shows(&format!("Guess 2 of 4: setup {setup}")));
    let clip = bench.folder.path().join("river.mid");
    bench.enter("Path to save to", clip.to_str().unwrap());
    bench.see("Saved 2 files");
    let preset = std::fs::read(clip.with_extension("vstpreset")).unwrap();
    assert!(String::from_utf8_lossy(&preset).contains(&format!(r#"\"setup\":{setup},"#)));
}

#[test]
fn a_song_that_will_not_sound_is_marked_and_says_why() {
    let streamed = song("games/rogue-leader", "Canyon River");
    assert!(streamed.shows("streamed") && streamed.shows("streams from its disc"));
    let mut bench = Bench::new();
    bench.open(&data("mismatches/echoes/MidiData.pak"));
    bench.see("no bank");
    bench.see("its bank 00002FFF was not found");
}

#[test]
fn a_small_preset_is_smaller() {
    let mut bench = song("games/star-fox.iso", "Market 432");
    let mut size_of = |name: &str| {
        let clip = bench.folder.path().join(name);
        bench.enter("Path to save to", clip.to_str().unwrap());
        bench.see(&format!("{name}.vstpreset"));
        bench.click("Small preset");
        clip.with_extension("vstpreset").metadata().unwrap().len()
    };
    assert!(size_of("whole") > size_of("small"));
}
