//! Exploring a song's preview, and saving all songs.

use egui::vec2;

use super::bench::{Bench, data};
use super::songs::{looped_song, notes_in};
use crate::editor::model::item::{Item, Origin, Thing};
use crate::editor::work::dialog::Answer;

fn seconds(bench: &Bench) -> Option<f32> {
    let model = &bench.ui.state().1;
    model.preview_seconds(Item { origin: Origin::Song(model.song?), thing: Thing::Song })
}

fn length_seconds(bench: &Bench) -> f32 {
    let model = &bench.ui.state().1;
    model
        .library
        .ready(Origin::Song(model.song.unwrap()))
        .unwrap()
        .song
        .as_ref()
        .unwrap()
        .roll
        .seconds
}

/// Waits for the new player, so that no audio is made meanwhile.
fn click_roll(bench: &mut Bench, share: f32) {
    let name = bench.texts().into_iter().find(|text| text.starts_with("Piano roll")).unwrap();
    let roll = bench.place(&name).shrink(8.0);
    let place = roll.left_center() + vec2(share * roll.width(), 0.0);
    bench.drag(place, place);
    bench.wait("a player", |bench| !bench.ui.state().1.is_preview_pending());
}

#[test]
fn a_click_in_the_roll_plays_from_there() {
    for (path, song) in [("archives/prime1.iso", "Looped_CSNG"), ("scc", "SCALE")] {
        let mut bench = Bench::new();
        bench.open(&data(path));
        bench.click("Songs");
        bench.click(song);
        bench.see("Piano roll");
        for share in [0.6, 0.2] {
            click_roll(&mut bench, share);
            assert!((seconds(&bench).unwrap() - share * length_seconds(&bench)).abs() < 0.02);
            assert!((0..3).fold(false, |is_heard, _| is_heard | bench.is_sounding()), "{song}");
        }
    }
}

#[test]
fn the_loop_repeats_only_when_asked_to() {
    let mut bench = looped_song();
    let blocks = (10.0 * length_seconds(&bench)) as usize;
    let is_heard_late = |bench: &mut Bench| {
        click_roll(bench, 0.0);
        (0..4 * blocks + 100).for_each(|_| _ = bench.render());
        (0..blocks).any(|_| bench.is_sounding())
    };
    assert!(!is_heard_late(&mut bench));
    bench.click("Repeat");
    assert!(is_heard_late(&mut bench));
    assert!(seconds(&bench).unwrap() <= length_seconds(&bench));
}

#[test]
fn mute_and_solo_reach_the_preview_and_the_rack_shows_it() {
    let mut bench = looped_song();
    assert!(bench.shows("The song uses part 10") && !bench.shows("The song uses part 16"));
    let heard = |bench: &mut Bench| {
        click_roll(bench, 0.0);
        let mut parts = std::collections::BTreeSet::new();
        for _ in 0..(10.0 * length_seconds(bench)) as usize {
            bench.render();
            let status = bench.shared.status();
            parts.extend(
                (1..=16).filter(|part| status.voices > 0 && status.parts[part - 1].level > 0.0),
            );
        }
        Vec::from_iter(parts)
    };
    assert_eq!(heard(&mut bench), [2, 10]);
    bench.click("Solo channel 10");
    assert_eq!(heard(&mut bench), [10]);
    bench.click("Part 10 solo");
    bench.click("Mute channel 10");
    assert_eq!(heard(&mut bench), [2]);
}

#[test]
fn all_songs_of_a_disc_are_saved_in_one_action_around_the_user_s_own() {
    let mut bench = looped_song();
    let folder = bench.folder.path().join("soundtrack");
    let clips = || {
        folder
            .read_dir()
            .unwrap()
            .flatten()
            .map(|it| it.path())
            .filter(|it| it.extension().unwrap() == "mid")
    };
    *bench.answer.lock().unwrap() = Answer::Path(folder.clone());
    bench.click("Save all songs…");
    bench.see("Saved 6 files");
    assert!(clips().count() == 3 && clips().all(|clip| notes_in(&clip) > 0));
    std::fs::write(folder.join("Looped_CSNG.mid"), "my remix").unwrap();
    bench.click("All songs");
    bench.enter("Path to save to", folder.to_str().unwrap());
    bench.see("so it was kept");
    assert_eq!(
        (clips().count(), std::fs::read(folder.join("Looped_CSNG.mid")).unwrap()),
        (4, b"my remix".to_vec())
    );
}
