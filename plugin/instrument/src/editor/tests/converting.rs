//! Saving SoundFonts, and making a game's song of a MIDI file.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use bankshot_formats::song::musyx::Song;
use tempfile::TempDir;

use super::bench::{Bench, data};
use crate::editor::work::dialog::{Answer, Question};

const SAVE_SOUNDFONT: &str = "Save as a SoundFont…";
const IMPORT: &str = "Turn a MIDI file into a game's song…";

/// Its dialogs open a MIDI file of the test data, and save to `path`.
fn bench_saving_to(path: PathBuf) -> Bench {
    Bench::with_dialog(Arc::new(move |question, _| match question {
        Question::MidiFile => Answer::Path(data("reports/program-73.mid")),
        _ => Answer::Path(path.clone()),
    }))
}

fn choose(bench: &mut Bench, entry: &str) {
    bench.click("Preset");
    bench.click(entry);
}

fn holds(file: &[u8], text: &str) -> bool {
    file.windows(text.len()).any(|bytes| bytes == text.as_bytes())
}

#[test]
fn the_sound_is_saved_as_a_soundfont_and_replaces_nothing_unasked() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("mine.sf2");
    fs::write(&path, "mine").unwrap();
    let mut bench = bench_saving_to(folder.path().join("mine"));
    bench.open(&data("musyx/banks/sfxonly.prime1.agsc"));
    bench.see("C2, Effect 431");
    choose(&mut bench, SAVE_SOUNDFONT);
    bench.see("mine.sf2 is already there");
    assert_eq!(fs::read(&path).unwrap(), b"mine");
    choose(&mut bench, SAVE_SOUNDFONT);
    bench.see("Saved 1 file");
    let font = fs::read(&path).unwrap();
    assert!(&font[8..12] == b"sfbk" && holds(&font, "Kit 0"));
}

#[test]
fn a_songs_soundfont_goes_beside_its_clip() {
    let mut bench = Bench::new();
    bench.open(&data("scc/SCALE.SNG"));
    bench.click("SoundFont");
    let clip = bench.folder.path().join("scale.mid");
    bench.enter("Path to save to", clip.to_str().unwrap());
    bench.see("Saved 3 files");
    assert_eq!(&fs::read(clip.with_extension("sf2")).unwrap()[8..12], b"sfbk");
}

#[test]
fn a_midi_file_becomes_a_song_for_the_loaded_bank() {
    let folder = TempDir::new().unwrap();
    for (name, bank_id) in [("remix.csng", Some(0x100B)), ("remix.song", None)] {
        let path = folder.path().join(name);
        let mut bench = bench_saving_to(path.clone());
        bench.load_main_bank();
        choose(&mut bench, IMPORT);
        bench.see("Saved 1 file");
        let song = Song::read(&fs::read(path).unwrap()).unwrap();
        assert_eq!(song.sound.map(|sound| sound.bank_id), bank_id);
    }
}

#[test]
fn what_the_console_cannot_play_is_shown() {
    let folder = TempDir::new().unwrap();
    let mut bench = bench_saving_to(folder.path().join("remix"));
    choose(&mut bench, IMPORT);
    bench.see("lacks program 73");
    assert!(folder.path().join("remix.csng").is_file());
}
