//! Text files as people save them.

/// UTF-16 or UTF-8. Letters of other encodings are lost, which does no harm to numbers.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |read: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes.as_chunks().0.iter().copied().map(read).collect::<Vec<u16>>(),
        )
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_matches(['\u{FEFF}', '\u{FFFD}', '\u{FFFF}', '\0', '\x1A']).to_owned()
}
