//! Songs of four families, told apart by content.

pub mod musixx;
pub mod musyx;

/// Whether `bytes` are only what copying tools pad a file with.
fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0 || byte == 0xFF)
}

/// A fixed-width name as printable ASCII, so that it cannot steer a terminal.
fn text(field: &[u8]) -> String {
    let name = field.iter().take_while(|&&byte| byte != 0);
    let printable = |&byte: &u8| if matches!(byte, 32..127) { char::from(byte) } else { '?' };
    name.map(printable).collect::<String>().trim_end().to_owned()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Musyx,
    Musixx,
    N64,
    Korg,
}

/// The family that `bytes` belong to, even if they are damaged or cut short.
pub fn recognise(bytes: &[u8]) -> Option<Family> {
    let musyx = musyx::is_song(bytes).then_some(Family::Musyx);
    musyx.or_else(|| musixx::is_song(bytes).then_some(Family::Musixx))
}
