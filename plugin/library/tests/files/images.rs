//! A plain disc image in every container, as nod writes them.

use nod::common::{Compression, Format};
use nod::read::{DiscOptions, DiscReader};
use nod::write::{DiscWriter, FormatOptions, ProcessOptions};

/// Each with a name for messages.
pub(crate) fn in_every_container(iso: &[u8]) -> Vec<(String, Vec<u8>)> {
    let compressions = [
        Compression::None,
        Compression::Bzip2(1),
        Compression::Lzma(1),
        Compression::Lzma2(1),
        Compression::Zstandard(1),
    ];
    let plain = [Format::Ciso, Format::Gcz, Format::Wbfs, Format::Wia].map(FormatOptions::new);
    let rvz =
        |compression: Compression| FormatOptions { compression, ..FormatOptions::new(Format::Rvz) };
    let named = |it: FormatOptions| (format!("{} {}", it.format, it.compression), pack(iso, &it));
    let packed = plain.into_iter().chain(compressions.map(rvz)).map(named);
    packed.chain([("TGC".to_owned(), tgc(iso))]).collect()
}

fn pack(iso: &[u8], options: &FormatOptions) -> Vec<u8> {
    // The writer leaves too little room for the compressed tables of a very short disc.
    let tail = vec![0; if options.format == Format::Rvz { 8 << 20 } else { 0 }];
    let disc =
        DiscReader::new_stream(Box::new([iso, &tail].concat()), &DiscOptions::default()).unwrap();
    let mut image = Vec::new();
    let writer = DiscWriter::new(disc, options).unwrap();
    let finished = writer.process(
        |bytes, _, _| {
            image.extend_from_slice(&bytes);
            Ok(())
        },
        &ProcessOptions::default(),
    );
    let header = finished.unwrap().header;
    image[..header.len()].copy_from_slice(&header);
    image
}

/// nod's writer wants the program and banner of a real game, which the test discs lack.
fn tgc(iso: &[u8]) -> Vec<u8> {
    const HEADER_SIZE: u32 = 0x8000;
    const FILES_START: u32 = 0x2440;
    let word = |offset: usize| u32::from_be_bytes(*iso[offset..].first_chunk().unwrap());
    let mut header = [0; HEADER_SIZE as usize / 4];
    header[..6].copy_from_slice(&[
        0xAE0F_38A2,
        0,
        HEADER_SIZE,
        0,
        HEADER_SIZE + word(0x424),
        word(0x428),
    ]);
    header[9] = HEADER_SIZE + FILES_START;
    header[13] = FILES_START;
    header.into_iter().flat_map(u32::to_be_bytes).chain(iso.iter().copied()).collect()
}
