//! Listing a disc image in any container, through the library and nod.

use bankshot_formats::detect::{Kind, identify_head};
use bankshot_library::catalogue::Catalogue;
use sha1::{Digest, Sha1};

/// Accepts an image from which a bank can be loaded.
pub fn disc(bytes: &[u8]) -> bool {
    if identify_head(bytes, 0) != Some(Ok(Kind::Disc)) {
        return false;
    }
    let mut image = bytes.to_vec();
    if matches!(&bytes[..3], b"RVZ" | b"WIA") && bytes.len() >= 0x124 {
        // Or no change to the header would get past its two checksums.
        for (covered, at) in [(0x48..0x124, 0x10), (0..0x34, 0x34)] {
            let checksum = Sha1::digest(&image[covered]);
            image[at..at + 20].copy_from_slice(&checksum);
        }
    }
    let file = tempfile::NamedTempFile::new().expect("no temporary file");
    std::fs::write(&file, image).expect("no room for the image");
    let catalogue = Catalogue::scan(&[&file]);
    let found = catalogue.banks.len() + catalogue.songs.len();
    assert!(found + catalogue.failures.len() > 0, "an image gives neither sound nor a reason");
    catalogue.banks.first().is_some_and(|bank| bank.load().is_ok())
}
