//! Synthesises the built-in bank and SCC waves.
//!
//! The results are committed, so that no platform's maths library can change a project's sound.

mod drums;
mod effects;
mod instruments;
mod macros;
mod percussion;
mod random;
mod scc;
mod studio;
mod tones;

use anyhow::Result;
use bankshot_formats::bank::{ChannelSetup, Effect, Page, Setup, SongGroup};

use crate::workspace;
pub(crate) use macros::wheel_vibrato;
use studio::Studio;

const DRUM_CHANNEL: u8 = 9;
const REVERB_SEND: u8 = 60;

pub(crate) fn write_assets() -> Result<()> {
    for (name, bytes) in [("builtin.agsc", bank()), ("builtin.waves", scc::waves())] {
        let path = workspace::root().join("plugin/library/assets").join(name);
        workspace::write(&path, &bytes)?;
        println!("Wrote {} ({} bytes)", path.display(), bytes.len());
    }
    Ok(())
}

fn bank() -> Vec<u8> {
    let mut studio = Studio::new();
    let programs = instruments::ALL.map(|add| add(&mut studio));
    let kit = drums::kit(&mut studio);
    let effects = effects::ALL.map(|add| add(&mut studio));
    let mut bank = studio.bank;
    bank.add_song_group(SongGroup {
        drum_pages: [(0, Page::new(kit))].into(),
        setups: vec![Setup { id: 0, channels: std::array::from_fn(|at| channel(at as u8)) }],
        ..SongGroup::with_programs(programs)
    });
    bank.add_effect_group((0..).zip(effects).map(|(id, object)| Effect::new(id, object)));
    bank.to_agsc()
}

/// The programs in their order, stepping over the drum channel.
fn channel(index: u8) -> ChannelSetup {
    let program = match index {
        DRUM_CHANNEL => 0,
        _ => index - u8::from(index > DRUM_CHANNEL),
    };
    ChannelSetup { program, reverb: REVERB_SEND, ..ChannelSetup::default() }
}

#[cfg(test)]
mod tests {
    use bankshot_library::builtin;

    #[test]
    fn the_committed_assets_are_what_the_generator_makes() {
        let waves = builtin::waves().concat().into_iter().map(i8::cast_unsigned);
        assert!(waves.eq(super::scc::waves()), "run `cargo xtask builtin`");
        assert!(super::bank() == builtin::BANK, "run `cargo xtask builtin`");
    }
}
