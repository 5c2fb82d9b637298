//! Telling what a file is, and reading paks and the file tables of discs.

use std::io::Cursor;
use std::ops::Range;

use bankshot_formats::archive::{Window, disc_files, pak_resources};
use bankshot_formats::detect::{HEAD_SIZE, Kind, identify, identify_head};

/// A disc's files may all be the same pak, and more of them would reach no more code.
const MOST_FILES: usize = 4;

/// Accepts a pak or a plain disc image from which a bank or a song can be read.
pub fn archive(bytes: &[u8]) -> bool {
    let verdict = identify(bytes);
    let length = bytes.len() as u64;
    if let Some(early) = identify_head(&bytes[..bytes.len().min(HEAD_SIZE)], length) {
        assert_eq!(early, verdict, "the head and the whole file are identified differently");
    }
    let read_pak = |extent: Range<u64>| readable_resources(bytes, extent);
    match verdict {
        Ok(Kind::Pak) => read_pak(0..length) > 0,
        Ok(Kind::Disc) => {
            let files = disc_files(&mut Window::new(&mut Cursor::new(bytes), 0..length));
            let files = files.into_iter().flatten().take(MOST_FILES);
            files.map(|file| read_pak(file.extent)).sum::<usize>() > 0
        }
        _ => false,
    }
}

fn readable_resources(bytes: &[u8], extent: Range<u64>) -> usize {
    let mut stream = Cursor::new(bytes);
    let mut pak = Window::new(&mut stream, extent);
    let resources = pak_resources(&mut pak).unwrap_or_default();
    resources.iter().filter(|resource| resource.read(&mut pak).is_ok()).count()
}
