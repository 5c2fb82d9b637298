//! The user's own files, opened and spared from the window.

use super::bench::{Bench, data};

#[test]
fn packed_songs_open_and_an_archive_that_does_not_is_named() {
    for name in ["download/songs.zip", "SCALE.SNG.gz", "songs.dsk"] {
        let mut bench = Bench::new();
        bench.open(&data(&format!("reports/{name}")));
        bench.see("188 BPM");
    }
    let mut bench = Bench::new();
    bench.open(&data("reports/songs.lzh"));
    bench.see("an LHA archive; unpack it first");
}

#[test]
fn saving_a_clip_spares_the_users_preset_and_takes_no_audio_ending() {
    let mut bench = Bench::new();
    bench.open(&data("scc/SCALE.SNG"));
    bench.see("188 BPM");
    let folder = bench.folder.path().to_owned();
    std::fs::write(folder.join("tune.vstpreset"), "my own").unwrap();
    bench.enter("Path to save to", folder.join("tune.mid").to_str().unwrap());
    bench.see("so it was kept");
    assert_eq!(std::fs::read(folder.join("tune.vstpreset")).unwrap(), b"my own");
    assert!(folder.join("tune (2).vstpreset").is_file());
    bench.enter("Path to save to", folder.join("tune.wav").to_str().unwrap());
    bench.see("end the name in .mid");
    assert!(!folder.join("tune.wav").exists());
}
