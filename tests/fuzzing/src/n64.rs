//! Reading N64 instrument banks, searching ROMs for them, and playing them.
//!
//! A bank's input is a control file, a mark, and the sample data.

use std::path::Path;
use std::sync::Arc;

use bankshot_formats::game::{Findings, Role};
use bankshot_formats::n64::{Bank, ControlFile, Effect, Mixer, Playback};
use bankshot_formats::tree::{MemoryTree, Tree};
use bankshot_formats::{Error, Result};
use bankshot_library::catalogue::LoadedBank;
use bankshot_library::patch::Patch;

use crate::banks::sounds;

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

/// Accepts a bank that makes a sound, once it has been through a project. The input's length
/// picks the mixer and the effect.
pub fn n64_play(bytes: &[u8]) -> bool {
    let Some((saved, _)) = load_joined(bytes) else { return false };
    let bank = Bank::directory(&saved).expect("a bank that decodes has no directory");
    let Ok(mut patch) = Patch::with_banks([&LoadedBank { agsc: saved, bank }]) else {
        return false;
    };
    let mut playback = patch.n64_playback().expect("a patch does not know its N64 bank");
    playback.mixer = Mixer::ALL[bytes.len() % Mixer::ALL.len()];
    playback.effect = Effect::ALL[bytes.len() / Mixer::ALL.len() % Effect::ALL.len()];
    patch.set_n64_playback(playback);
    let again = Patch::from_saved(&patch.to_saved()).expect("a saved project does not open");
    assert!(again.n64_playback() == Some(playback), "a project would play in another way");
    sounds(&again.sound())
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
