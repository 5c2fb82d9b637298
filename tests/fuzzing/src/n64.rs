//! Reading N64 instrument banks, searching ROMs for them, and playing them.
//!
//! A bank's input is a control file, a mark, and the sample data.

use std::path::Path;
use std::sync::Arc;

use bankshot_formats::game::{Findings, Role};
use bankshot_formats::n64::{Bank, ControlFile, Mixer, Playback};
use bankshot_formats::tree::{MemoryTree, Tree};
use bankshot_formats::{Error, Result};

pub const N64_SAMPLE_MARK: &[u8] = b"\n=SAMPLES=\n";
const MOST_LOADED: usize = 4;

/// Reads a control file and decodes its first bank, which must survive being saved and extracted.
pub fn n64_bank(bytes: &[u8]) -> bool {
    let Some((saved, bank)) = load_joined(bytes) else { return false };
    let [control, samples] = Bank::loose_files(&saved).expect("a bank that loads is not extracted");
    let (_, again) = load(&control, &samples).expect("an extracted bank does not load");
    assert!(again.samples() == bank.samples(), "extracting changes the samples");
    assert!(again.effects() == bank.effects(), "extracting changes the sounds");
    true
}

/// Searches a ROM, and accepts one in which a song finds its bank.
pub fn n64_rom(bytes: &[u8]) -> bool {
    let files = [("game.z64".to_owned(), bytes.to_vec())];
    let tree: Arc<dyn Tree> = Arc::new(MemoryTree::new(Path::new("input"), files));
    let mut findings = Findings::default();
    findings.search(&tree, &[Role::Given], &mut ());
    findings.pair(&());
    for bank in findings.n64_banks.iter().filter(|it| it.damage().is_none()).take(MOST_LOADED) {
        let is_refused = bank.load().is_err_and(|it| !matches!(it.cause, Error::OverLimit(_)));
        assert!(!is_refused, "sample data that was said to fit does not decode");
    }
    findings.songs.iter().any(|song| song.n64_pairing.is_some())
}

fn load_joined(bytes: &[u8]) -> Option<(Vec<u8>, Bank)> {
    let mark = bytes.windows(N64_SAMPLE_MARK.len()).position(|it| it == N64_SAMPLE_MARK)?;
    load(&bytes[..mark], &bytes[mark + N64_SAMPLE_MARK.len()..]).ok()
}

fn load(control: &[u8], samples: &[u8]) -> Result<(Vec<u8>, Bank)> {
    let outline = ControlFile::read(control)?.banks.swap_remove(0);
    let read = |range| samples.get(range).map(<[u8]>::to_vec).ok_or(Error::malformed("short", 0));
    let saved = Bank::save(&outline, Playback::new(Mixer::Curved, outline.rate_hz), read)?;
    let bank = Bank::from_saved(&saved)?;
    Ok((saved, bank))
}
