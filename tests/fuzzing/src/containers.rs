//! Listing a zip archive, a gzip file or a floppy image, through the library.

use bankshot_formats::archive::is_floppy;
use bankshot_library::catalogue::Catalogue;

/// Accepts a container from which a song can be loaded.
pub fn container(bytes: &[u8]) -> bool {
    let is_packed = bytes.starts_with(b"PK") || bytes.starts_with(b"\x1F\x8B");
    if !is_packed && !is_floppy(bytes, bytes.len() as u64) {
        return false;
    }
    // A folder of its own, since the files beside one that is named are read too.
    let folder = tempfile::tempdir().expect("no temporary folder");
    let file = folder.path().join("download");
    std::fs::write(&file, bytes).expect("no room for the container");
    let catalogue = Catalogue::scan(&[&file]);
    let found = catalogue.banks.len() + catalogue.songs.len();
    assert!(found + catalogue.failures.len() > 0, "a container gives neither sound nor a reason");
    catalogue.songs.first().is_some_and(|song| song.load().is_ok())
}
